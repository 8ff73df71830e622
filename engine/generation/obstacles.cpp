#include "engine/generation/obstacles.h"

#include "engine/generation/sweep.h"
#include "engine/model/text.h"

#include <numeric>

namespace gridwright {
namespace {

std::vector<double> mostByFuelMw(const Costing& costing, int stage) {
    const StageCosting& limits = costing.stage(stage);
    std::vector<double> byFuelMw = limits.existingByFuelMw;
    for (int type = 0; type < costing.types(); ++type)
        byFuelMw[costing.fuel(type)] += limits.mostBuilt[type] * costing.unitMw(type);
    return byFuelMw;
}

std::optional<Finding> capacityObstacle(const Costing& costing, int stage) {
    const Case& system = costing.system();
    const GenerationRules& rules = *system.generation;
    const StageCosting& limits = costing.stage(stage);
    const std::vector<double> byFuelMw = mostByFuelMw(costing, stage);
    const double mostMw = std::reduce(byFuelMw.begin(), byFuelMw.end());
    const Place peak{Table::Demand, stage, "peak_mw"};
    const auto at = [](Place place, const auto&... reason) {
        return Finding{Severity::Warning, std::move(place), concat(reason...)};
    };
    if (mostMw < limits.leastMw)
        return at(peak, "the least reserve of ", shareText(rules.reserveMin), " needs ", limits.leastMw,
                  " MW, and building all that is allowed gives ", mostMw,
                  " MW. Raise max_new_per_stage, add candidates, or lower reserve_min or the peak.");
    if (limits.existingMw > limits.mostMw)
        return at(peak, "the plants in service have ", limits.existingMw, " MW, and the greatest reserve of ",
                  shareText(rules.reserveMax), " allows ", limits.mostMw, " MW. Raise reserve_max, or retire a plant.");
    for (int row = 0; row < countOf(system.fuels); ++row) {
        const Fuel& fuel = system.fuels[row];
        if (const double neededMw = costing.leastShare(row) * std::max(limits.leastMw, limits.existingMw);
            byFuelMw[row] < neededMw)
            return at({Table::Fuels, row, "min_share"}, "the least share of ", fuel.name, ", ",
                      shareText(fuel.minShare), ", needs ", neededMw,
                      " MW or more, and building all that is allowed gives ", byFuelMw[row],
                      " MW. Lower its min_share, or allow more such units.");
        if (const double allowedMw = costing.mostShare(row) * std::min(limits.mostMw, mostMw);
            limits.existingByFuelMw[row] > allowedMw)
            return at({Table::Fuels, row, "max_share"}, "the greatest share of ", fuel.name, ", ",
                      shareText(fuel.maxShare), ", allows ", allowedMw, " MW at most, and the plants in service have ",
                      limits.existingByFuelMw[row], " MW. Raise its max_share, or retire a plant.");
    }
    return std::nullopt;
}

std::optional<Finding> lolpObstacle(const Costing& costing, int stage) {
    // No state within the reserve band has more units of any type than this.
    const StageCosting& limits = costing.stage(stage);
    Counts state = limits.mostBuilt;
    for (int type = 0; type < costing.types(); ++type)
        state[type] =
            static_cast<int>(std::min<double>(state[type], (limits.mostMw - limits.existingMw) / costing.unitMw(type)));
    Availability scratch;
    const double lolp = costing.costOf(stage, state, scratch).lolp;
    if (lolp <= costing.mostLolp())
        return std::nullopt;
    Place peak{Table::Demand, stage, "peak_mw"};
    return Finding{Severity::Warning, std::move(peak),
                   concat("with all that is allowed built, LOLP is still ", formatNumber(lolp, 7),
                          ", above the limit of ", formatExact(costing.system().generation->lolpMax),
                          ". Raise lolp_max, reserve_max or max_new_per_stage.")};
}

} // namespace

std::vector<Finding> findStageObstacles(const Costing& costing) {
    for (int stage = 0; stage < costing.stages(); ++stage) {
        std::optional<Finding> obstacle = capacityObstacle(costing, stage);
        if (!obstacle)
            obstacle = lolpObstacle(costing, stage);
        if (obstacle) {
            obstacle->message = concat(stageLabel(costing.system(), stage), " cannot be served: ", obstacle->message);
            return {*obstacle};
        }
    }
    return {};
}

std::string whyStageIsDead(const Costing& costing, int stage, const std::stop_token& stop) {
    const GenerationRules& rules = *costing.system().generation;
    const SweepTally tally = sweepStates(
        costing, stage, everyState(costing, stage), infinity, [](const Counts&, double) { return -infinity; }, stop);
    const std::string opening = stageLabel(costing.system(), stage) + " cannot be served";
    if (stop.stop_requested())
        return opening + ".";
    if (tally.costed == 0)
        return concat(opening, ": no whole numbers of units meet both the reserve band of ",
                      shareText(rules.reserveMin), " to ", shareText(rules.reserveMax),
                      " and the fuel shares. Widen one of them, or allow more or "
                      "smaller units.");
    if (tally.leastLolp > costing.mostLolp())
        return concat(opening, ": within the reserve band and the fuel shares, the lowest LOLP is ",
                      formatNumber(tally.leastLolp, 7), ", above the limit of ", formatExact(rules.lolpMax),
                      ". Raise lolp_max or reserve_max.");
    return concat(opening, ": no mix that meets its limits can be reached, within the construction limits, from one "
                           "that meets those of the stages before. Raise max_new_per_stage or reserve_max.");
}

std::optional<std::string> roundingNote(const Case& system) {
    const double stepMw = capacityStepMw(system);
    std::vector<std::string> rounded;
    const auto look = [&](const UnitData& unit) {
        if (steppedSize(unit.unitMw, stepMw).oddsOfOneMore > 0)
            rounded.push_back(concat(unit.name, " (", unit.unitMw, " MW)"));
    };
    std::ranges::for_each(system.plants, look);
    std::ranges::for_each(system.plantTypes, look);
    if (rounded.empty())
        return std::nullopt;
    return concat("For LOLP and energy, capacities are rounded to steps of ", stepMw,
                  " MW, up or down with the odds that keep their mean: ", listInWords(rounded, 4),
                  ". Reserve, shares and the other costs use the true sizes. Set capacity_step_mw for a finer step.");
}

std::optional<std::string> lifeNote(const Case& system, const Plan& plan) {
    const int horizon = endYear(system, plan.stages() - 1);
    std::vector<std::string> outlived;
    for (const Addition& addition : plan.additions()) {
        const PlantType& type = system.plantTypes[addition.project];
        if (const int year = system.demand[addition.stage].year; year + type.lifeYears < horizon)
            outlived.push_back(concat(type.name, " of ", year));
    }
    if (outlived.empty())
        return std::nullopt;
    return concat("New units stay in service until the study ends in ", horizon, ", which is beyond the life of ",
                  listInWords(outlived, 4), ". No replacement is paid for.");
}

} // namespace gridwright
