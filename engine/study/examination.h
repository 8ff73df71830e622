#pragma once

#include "engine/study/area_transfers.h"
#include "engine/study/corridor_loadings.h"
#include "engine/study/cost_examination.h"
#include "engine/study/insight.h"
#include "engine/study/plan_maps.h"
#include "engine/transmission/ac_check.h"
#include "engine/transmission/outage_ranking.h"

// What a plan does to a network, for the studio's views and for reports alike. Each function blocks.
namespace gridwright {

/// The flows of that situation before and after the plan, of whatever kinds it builds. Throws InputError if the case is
/// not valid.
FlowComparison checkedFlows(const Case& network, const Settings& settings, const Plan& plan, const Situation& situation,
                            const std::stop_token& stop = {});

struct SituationFlows {
    Situation situation;
    FlowComparison flows;
};

/// The same for the intact network in each scenario of each stage that the settings plan for.
std::vector<SituationFlows> flowsOfEveryCondition(const Case& network, const Settings& settings, const Plan& plan,
                                                  const std::stop_token& stop = {});

/// The worst over the stage's scenarios. Throws InputError if the case is not valid.
CorridorLoadings checkedLoadings(const Case& network, const Settings& settings, const Plan& plan, int stage,
                                 const std::stop_token& stop = {});

/// Which limits a network breaks under the AC power flow, and whether its plan is to blame.
struct AcExamination {
    AcCheck check;
    AcCheck withoutPlan; ///< Solved only if the plan builds something and `check` has violations.
    bool ofPlan = false; ///< False if `check` is that of the existing network.
};

enum class AcNetwork { Planned, Existing };

AcExamination examineAc(const Case& network, const Situation& situation, const FlowComparison& flows, AcNetwork which,
                        ReactiveLimits limits, const std::stop_token& stop = {});

/// The same for a plan that may build more than circuits. `flows` are its checkedFlows.
AcExamination examineAc(const Case& network, const Plan& plan, const Situation& situation, const FlowComparison& flows,
                        AcNetwork which, ReactiveLimits limits, const std::stop_token& stop = {});

/// What can be said of a run's plan in one situation, beyond its verdict.
struct PlanExamination {
    FlowComparison flows;
    AcExamination ac;
    std::vector<OutageEffect> outages; ///< Both only for an N-1 study.
    std::vector<OutageEffect> outagesBefore;
    std::vector<CircuitRole> roles; ///< If the verdict has no drivers: of as many additions as half a minute allows.
    CorridorLoadings loadings;      ///< Over all scenarios of the situation's stage.
    std::vector<AreaTransfer> transfersBefore;
    std::vector<AreaTransfer> transfers;
    std::vector<PlannedProject> projects; ///< Of the run's plan or, failing one, of its partial plan.
    bool isLarge = false;                 ///< The network or the plan is too much to take in at a glance.
    std::vector<PlanMap> maps;            ///< Only for a network that does not fit on one.
    /// Of a plan of total cost. Such a run has nothing else but its projects and maps, since the rest is of the peak.
    std::optional<CostExamination> costs;
};

/// `network` has the run's electrical data, though its names may be newer. See examineCosts for `appraised`.
/// Throws InputError.
PlanExamination examinePlan(const Case& network, const Run& run, const Situation& situation,
                            const std::stop_token& stop = {}, std::span<const ProjectAppraisal> appraised = {});

} // namespace gridwright
