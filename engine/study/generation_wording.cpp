#include "engine/study/generation_wording.h"

#include "engine/generation/conventions.h"
#include "engine/model/text.h"

#include <algorithm>
#include <array>
#include <charconv>

namespace gridwright {

std::string unitsInWords(const Case& system, const Plan& plan, int stage) {
    std::string text;
    for (int type = 0; type < plan.options(); ++type) {
        if (const int count = plan.at(stage, type); count > 0)
            text +=
                concat(text.empty() ? "" : ", ", system.plantTypes[type].name, count > 1 ? concat(" ×", count) : "");
    }
    return text;
}

std::string scheduleInWords(const Case& system, const Plan& plan) {
    std::string text;
    for (int stage = 0; stage < plan.stages(); ++stage) {
        if (const std::string units = unitsInWords(system, plan, stage); !units.empty())
            text += concat(text.empty() ? "" : "; ", system.demand[stage].year, ": ", units);
    }
    return text.empty() ? "no new units" : text;
}

std::vector<std::string> stagesInWords(const Verdict& verdict) {
    std::vector<std::string> breaches;
    for (const StageOutcome& stage : verdict.stages)
        breaches.insert(breaches.end(), stage.breaches.begin(), stage.breaches.end());
    const std::string checked =
        concat("Checked by an independent costing of ", countInWords(countOf(verdict.stages), "stage"), ": ");
    if (breaches.empty())
        return {concat(checked, "every limit is met, and LOLP is at most ",
                       formatNumber(std::ranges::max(verdict.stages, {}, &StageOutcome::lolp).lolp, 7), ".")};
    breaches.insert(breaches.begin(),
                    concat(checked, countInWords(countOf(breaches), "limit is", "limits are"), " broken."));
    return breaches;
}

std::string rulesInWords(const GenerationRules& rules) {
    return concat("LOLP at most ", formatNumber(rules.lolpMax, 7), ", reserve ", shareText(rules.reserveMin), " to ",
                  shareText(rules.reserveMax));
}

CostParts discountedCosts(const Verdict& verdict) {
    CostParts sum;
    for (const StageOutcome& stage : verdict.stages) {
        for (const auto part : {&CostParts::investment, &CostParts::fixed, &CostParts::running, &CostParts::unserved,
                                &CostParts::salvage})
            sum.*part += stage.discounted.*part;
    }
    return sum;
}

std::vector<NamedCost> costBreakdown(const Verdict& verdict) {
    const CostParts sum = discountedCosts(verdict);
    std::vector<NamedCost> parts{{"Investment", sum.investment}, {"Fixed", sum.fixed}, {"Running", sum.running}};
    if (sum.unserved > 0)
        parts.push_back({"Unserved energy", sum.unserved});
    parts.push_back({"Salvage", 0 - sum.salvage});
    return parts;
}

std::string FigureTable::text(int row, int column) const {
    std::array<char, 400> digits{};
    return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), rows[row][column],
                                         std::chars_format::fixed, headings[column].decimals)
                               .ptr};
}

FigureTable scheduleTable(const Case& system, const Plan& plan, const Verdict& verdict) {
    FigureTable table{.headings = {{"year", "Year"}}};
    for (const PlantType& type : system.plantTypes)
        table.headings.push_back(
            {type.name + "_units", type.name, "units", 0, concat("Units of ", type.unitMw, " MW added in the stage.")});
    const std::string yearly = system.costUnit.empty() ? "a year" : system.costUnit + "/yr";
    table.headings.insert(
        table.headings.end(),
        {{"peak_mw", "Peak", "MW"},
         {"capacity_mw", "Capacity", "MW"},
         {"reserve_percent", "Reserve", "%", 1, "Capacity over the peak, less 100 %."},
         {"lolp", "LOLP", "", 5, "The share of the time for which load exceeds the available capacity."},
         {"unserved_gwh", "Unserved", "GWh/yr", 1, "The energy that is expected to go unserved."},
         {"operating_cost", "Operation", yearly, 1, "Fixed, running and unserved costs, undiscounted."},
         {"discounted_cost", "Discounted", system.costUnit, 1,
          "The stage's part of the total, with investment less salvage."}});
    for (int stage = 0; stage < plan.stages(); ++stage) {
        const StageOutcome& outcome = verdict.stages[stage];
        std::vector<double>& row = table.rows.emplace_back(1, system.demand[stage].year);
        for (int type = 0; type < plan.options(); ++type)
            row.push_back(plan.at(stage, type));
        row.insert(row.end(), {system.demand[stage].peakMw, outcome.capacityMw, 100 * outcome.reserve, outcome.lolp,
                               outcome.unservedGwh, outcome.yearlyCost, outcome.discounted.total()});
    }
    return table;
}

FigureTable fuelMixTable(const Case& system, const Verdict& verdict) {
    FigureTable table{.headings = {{"year", "Year"}}};
    for (const Fuel& fuel : system.fuels)
        table.headings.push_back({fuel.name + "_percent", fuel.name,
                                  concat(100 * fuel.minShare, " to ", shareText(fuel.maxShare)), 1,
                                  "Its share of the installed capacity, under its limits."});
    for (int stage = 0; const StageOutcome& outcome : verdict.stages) {
        std::vector<double>& row = table.rows.emplace_back(1, system.demand[stage++].year);
        for (const double mw : outcome.capacityByFuelMw)
            row.push_back(outcome.capacityMw > 0 ? 100 * mw / outcome.capacityMw : 0);
    }
    return table;
}

} // namespace gridwright
