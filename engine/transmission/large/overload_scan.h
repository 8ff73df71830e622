#pragma once

#include "engine/flow/network_factor.h"
#include "engine/transmission/large/dispatch_range.h"
#include "engine/transmission/large/weakness.h"

#include <stop_token>

namespace gridwright {

/// Goes through all situations of a stage, a few at a time, and finds the worst ones for each limit of one network.
/// It only points to where cuts may be found, so no bound rests on its accuracy.
class OverloadScan {
public:
    OverloadScan(const Problem& problem, int stage);

    void start(std::vector<int> circuits);
    /// Goes on for about so many multiplications. Returns how many it took.
    std::int64_t advance(std::int64_t work, const std::stop_token& stop);
    bool isComplete() const { return next_ == situationCount(); }
    /// What has been found since the last call.
    std::vector<Weakness> takeFindings();

private:
    struct Finding {
        double excessMw = 0;
        Weakness weakness;
    };

    int situationCount() const { return problem_.scenarioCount() * (1 + countOf(problem_.outages())); }
    void solveAfresh(const Situation& situation, std::vector<double>& anglesRad);
    bool solveByTransfer(const Situation& situation);
    void noteOverloads(const Situation& situation, std::span<const double> anglesRad);

    const Problem& problem_;
    int stage_;
    NetworkFactor factor_;
    std::vector<int> circuits_;
    std::vector<int> inService_;
    bool isFactorIntact_ = false;
    int next_ = 0;
    std::vector<double> intactRad_;
    std::vector<double> anglesRad_;
    std::vector<std::vector<Finding>> worst_; ///< For each corridor and direction, the worst first.
    std::vector<Weakness> islands_;
    std::int64_t work_ = 0;
};

} // namespace gridwright
