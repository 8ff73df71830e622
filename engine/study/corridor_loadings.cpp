#include "engine/study/corridor_loadings.h"

#include "engine/model/parallels.h"
#include "engine/transmission/flow_study.h"

#include <cmath>
#include <future>

namespace gridwright {
namespace {

/// Takes in a row's or a scenario's strain. Rounding errors do not decide between equals, and the first stays.
void keepWorst(Strain& kept, const Strain& other) {
    kept.intact = std::max(kept.intact, other.intact);
    if (other.worst && (!kept.worst || *other.worst > *kept.worst + 1e-9)) {
        kept.corridor = other.corridor;
        kept.ratingMw = other.ratingMw;
        kept.emergencyMw = other.emergencyMw;
        kept.worst = other.worst;
        kept.worstIn = other.worstIn;
    }
}

/// One network, with a strain for each row of its corridors.
struct StrainedNetwork {
    std::vector<int> circuits;
    std::vector<Strain> strains = std::vector<Strain>(circuits.size());

    void addScenario(const Case& network, const FlowStudy& study, const FlowReport& dispatch, Situation situation,
                     const std::stop_token& stop) {
        const FlowReport intact = study.withFlows(dispatch, circuits, {});
        const std::vector<OutagePeak> peaks = outagePeaks(network, study, situation.scenario, intact, stop);
        for (int row = 0; row < countOf(peaks); ++row) {
            const CorridorFlow& flow = intact.corridors[row];
            const bool isWorseInOutage = peaks[row].outage && peaks[row].loading > flow.loading.value_or(-1) + 1e-9;
            situation.outage = isWorseInOutage ? peaks[row].outage : std::nullopt;
            const double outageMw = study.problem().ratingMw(row, {.outage = 0});
            const bool differs =
                study.problem().hasOutages() && flow.ratingMw && std::isfinite(outageMw) && outageMw != flow.ratingMw;
            keepWorst(strains[row], {.corridor = row,
                                     .ratingMw = flow.ratingMw,
                                     .emergencyMw = differs ? std::optional(outageMw) : std::nullopt,
                                     .intact = flow.loading,
                                     .worst = isWorseInOutage ? peaks[row].loading : flow.loading,
                                     .worstIn = situation});
        }
    }

    Strain together(const std::vector<int>& rows) const {
        Strain all{.corridor = rows.front()};
        for (const int row : rows) {
            all.circuits += circuits[row];
            keepWorst(all, strains[row]);
        }
        return all;
    }
};

std::vector<CorridorStrain> worstFirst(const Case& network, const StrainedNetwork& before,
                                       const StrainedNetwork& after) {
    std::vector<CorridorStrain> corridors;
    for (std::vector<int>& rows : parallelRows(network)) {
        std::erase_if(rows, [&](int row) { return after.circuits[row] == 0; });
        if (rows.empty())
            continue;
        if (CorridorStrain own{rows, before.together(rows), after.together(rows)}; own.before.worst || own.after.worst)
            corridors.push_back(std::move(own));
    }
    std::ranges::stable_sort(corridors, std::greater(), [](const CorridorStrain& own) {
        const auto rounded = [](std::optional<double> loading) { return std::round(1e7 * loading.value_or(0)); };
        return std::pair(own.after.overloaded() ? rounded(own.after.worst) : 0,
                         rounded(std::max(own.before.worst, own.after.worst)));
    });
    return corridors;
}

} // namespace

bool CorridorLoadings::hasEmergencyRatings() const {
    return std::ranges::any_of(corridors, [](const CorridorStrain& own) { return own.after.emergencyMw.has_value(); });
}

int CorridorLoadings::overloadedBefore() const {
    return static_cast<int>(std::ranges::count_if(corridors, &Strain::overloaded, &CorridorStrain::before));
}

int CorridorLoadings::overloadedAfter() const {
    return static_cast<int>(std::ranges::count_if(corridors, &Strain::overloaded, &CorridorStrain::after));
}

CorridorLoadings corridorLoadings(const Case& network, const Settings& settings, const Plan& plan, int stage,
                                  std::optional<int> scenario, const std::stop_token& stop) {
    const FlowStudy first(network, settings, {stage});
    StrainedNetwork before{first.circuitsOf(Plan())};
    StrainedNetwork after{first.circuitsOf(plan)};
    CorridorLoadings found{.hasPlan = before.circuits != after.circuits, .hasOutages = first.problem().hasOutages()};
    found.beforeRescheduling = found.hasOutages && settings.dispatch != Dispatch::Fixed && !settings.isPreventive();
    if (found.hasOutages && settings.outages != Outages::All)
        found.omission = settings.outages == Outages::Listed ? "Only the listed contingencies are studied."
                                                             : "Outages in radial corridors are not studied.";
    for (int own = 0; own < countOf(network.scenarios); ++own) {
        if (own != scenario.value_or(own))
            continue;
        const Situation situation{stage, own};
        const FlowStudy study(network, settings, situation);
        const std::optional<FlowReport> dispatch = study.dispatch(after.circuits, {}, AfterOutage::Hold, stop);
        if (!dispatch)
            return {};
        std::future<void> planned = std::async(std::launch::async, [&] {
            if (found.hasPlan)
                after.addScenario(network, study, *dispatch, situation, stop);
        });
        before.addScenario(network, study, *dispatch, situation, stop);
        planned.get();
        if (stop.stop_requested())
            return {};
    }
    found.corridors = worstFirst(network, before, found.hasPlan ? after : before);
    return found;
}

} // namespace gridwright
