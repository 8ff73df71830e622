#pragma once

#include "engine/model/case.h"
#include "engine/model/plan.h"
#include "engine/model/settings.h"
#include "engine/model/verdict.h"

#include <algorithm>
#include <stop_token>

namespace gridwright {

struct CorridorFlow {
    int circuits = 0;               ///< In service.
    double flowMw = 0;              ///< At the from end, over all circuits.
    std::optional<double> loading;  ///< Flow over rating, 1 being full; nothing if unrated or without circuits.
    std::optional<double> ratingMw; ///< Of one circuit, in this situation.

    bool overloaded() const { return loading && *loading > 1 + 1e-5; }
};

struct CorridorLoading {
    int corridor = 0;
    double loading = 0;
};

struct FlowReport {
    std::vector<CorridorFlow> corridors;
    std::vector<double> generationMw; ///< By bus, with what each island's slack bus takes.
    std::vector<double> unservedMw;   ///< By bus: shed, or cut off from all generation.
    std::vector<std::string> notes;   ///< Islands and mismatches, in words.
    std::vector<double> injectionsMw; ///< By bus: generation less the load that is served, and what links bring.
    std::vector<double> spareMw;      ///< By bus: how much more rescheduling could generate. 0 with fixed dispatch.
    std::vector<double> linksMw;      ///< By row of the links' table, over all its links. Part of `injectionsMw`.
    std::vector<int> lostGenerators;  ///< The rows that the contingency takes out.
    std::vector<int> lostBuses;
};

struct FlowComparison {
    FlowReport before; ///< The existing circuits alone.
    FlowReport after;  ///< With what the plan has built by the stage.

    bool hasNewCircuits() const {
        return !std::ranges::equal(before.corridors, after.corridors, {}, &CorridorFlow::circuits,
                                   &CorridorFlow::circuits);
    }
};

/// What generators that may be rescheduled do about an outage.
enum class AfterOutage {
    Reschedule,
    Hold, ///< They keep the dispatch of the intact network, as in the first moment.
};

struct OperatingPoint;

/// The bus that balances an island: its reference bus, or else its largest generator. Without either it is dead.
std::optional<int> slackBus(const Case& network, const OperatingPoint& point, const std::vector<int>& island);

/// The DC power flow of a situation, overloads and all. With fixed dispatch, generators follow their schedule; with
/// rescheduling, the dispatch that serves the load with the least overload. An empty Plan() builds nothing.
/// The case must be valid. Throws InputError if the network is singular; after a stop, the report is empty.
FlowReport flowReport(const Case& network, const Settings& settings, const Plan& plan, const Situation& situation,
                      const std::stop_token& stop = {}, AfterOutage after = AfterOutage::Reschedule);

FlowComparison compareFlows(const Case& network, const Settings& settings, const Plan& plan, const Situation& situation,
                            const std::stop_token& stop = {}, AfterOutage after = AfterOutage::Reschedule);

} // namespace gridwright
