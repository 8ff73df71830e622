#pragma once

#include "engine/transmission/outage_ranking.h"

namespace gridwright {

/// How hard the parallel circuits between two buses are worked. A loading is that of the most loaded of them.
struct Strain {
    int circuits = 0;                  ///< In service. If 0, the rest is empty.
    int corridor = 0;                  ///< The row that has the worst loading.
    std::optional<double> ratingMw;    ///< The normal rating of one circuit of that row.
    std::optional<double> emergencyMw; ///< Its rating in the studied outages, where that differs.
    std::optional<double> intact;      ///< Flow over rating, 1 being full.
    std::optional<double> worst;       ///< Intact or in any outage; there it is over the emergency rating.
    Situation worstIn;                 ///< It has no outage if none makes the loading worse.

    bool overloaded() const { return CorridorFlow{.loading = worst}.overloaded(); }
};

struct CorridorStrain {
    std::vector<int> rows; ///< Those between the same two buses that have a circuit before or after the plan.
    Strain before;
    Strain after;
};

struct CorridorLoadings {
    /// Each that has a rating and a circuit. Those that the plan leaves overloaded come first, then by worst loading.
    std::vector<CorridorStrain> corridors;
    bool hasPlan = false;    ///< If false, the plan builds nothing by the stage, and `after` repeats `before`.
    bool hasOutages = false; ///< If false, the worst loading is the intact one.
    /// The study may reschedule after an outage, but these loadings are those of the first moment. So a feasible plan
    /// may show overloads.
    bool beforeRescheduling = false;
    std::string omission; ///< A sentence on the outages that the study leaves out, if it does.

    bool hasEmergencyRatings() const;
    int overloadedBefore() const;
    int overloadedAfter() const;
};

/// The outages are those that the settings study: pass Security::SingleOutage to see N-1 in any study. Without a
/// scenario, it is the worst over all. The flows are those of compareFlows with AfterOutage::Hold. It blocks, and the
/// list is empty after a stop. The case must be valid; throws InputError if the intact network is singular.
CorridorLoadings corridorLoadings(const Case& network, const Settings& settings, const Plan& plan, int stage,
                                  std::optional<int> scenario, const std::stop_token& stop = {});

} // namespace gridwright
