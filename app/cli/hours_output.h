#pragma once

#include "engine/formats/common/json_text.h"
#include "engine/study/appraisal.h"

// A simulation and an appraisal as the command line prints them.
namespace gridwright::cli {

/// The keys that stand beside `cost`. Without a cost they are null, as are the sums over hours if one has no dispatch.
Json::Members costPartsToJson(const std::optional<TotalCost>& cost);

Json::Members simulationToJson(const Simulation& simulation);
void printSimulation(const Simulation& simulation);

Json::Members appraisalToJson(const Case& network, const Settings& settings, const Plan& plan,
                              const Appraisal& appraisal, double seconds);
void printAppraisal(const Case& network, const Settings& settings, const Appraisal& appraisal);

/// While it lives, its sink shows on standard error how far a long task has come, if that is a terminal.
class ShareLine {
public:
    ShareLine(const char* task, bool isQuiet);
    ~ShareLine();
    ShareLine(const ShareLine&) = delete;
    ShareLine& operator=(const ShareLine&) = delete;

    ShareSink sink();

private:
    const char* task_;
    bool isWanted_;
    std::size_t shownLength_ = 0;
};

} // namespace gridwright::cli
