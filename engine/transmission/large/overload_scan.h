#pragma once

#include "engine/flow/network_factor.h"
#include "engine/transmission/large/dispatch_range.h"

#include <stop_token>
#include <tuple>

namespace gridwright {

/// Something that a network may fail to do in one situation.
struct Weakness {
    enum class Kind { Limit, Island };

    Kind kind = Kind::Limit;
    int place = 0; ///< The corridor, or a bus of the island.
    int sign = 1;  ///< 1 for too much flow from the corridor's first bus, or too much power in the island; else −1.
    int scenario = 0;
    std::optional<int> outage;

    bool operator<(const Weakness& other) const {
        return std::tie(kind, place, sign, scenario, outage) <
               std::tie(other.kind, other.place, other.sign, other.scenario, other.outage);
    }
};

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
