#include "engine/study/generation_wording.h"

#include "engine/generation/conventions.h"
#include "engine/model/text.h"

#include <algorithm>
#include <array>
#include <charconv>

namespace gridwright {

std::string unitsInWords(const Case& system, const Plan& plan, int stage) {
    std::string text;
    for (int type = 0; type < plan.projects(); ++type) {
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
        for (int type = 0; type < plan.projects(); ++type)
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

std::vector<Listing> scheduleListings(const Case& system, const Plan& plan, const Verdict& verdict) {
    const FigureTable table = scheduleTable(system, plan, verdict);
    std::vector<std::vector<std::string>> rows(table.rows.size() + 2);
    for (int column = 0; column < countOf(table.headings); ++column) {
        rows[0].push_back(table.headings[column].title);
        rows[1].push_back(table.headings[column].unit);
        for (int row = 0; row < countOf(table.rows); ++row)
            rows[row + 2].push_back(table.text(row, column));
    }
    std::vector<std::vector<std::string>> costs;
    for (const NamedCost& part : costBreakdown(verdict))
        costs.push_back({part.name, system.costText(part.millions)});
    return {{rows, std::string(table.headings.size(), 'r')}, {costs, "lr"}};
}

std::vector<Assumption> generationAssumptions(const Case& system, const GenerationRules& rules) {
    const auto each = [](const auto& rows, const auto& inWords) {
        std::vector<std::string> items;
        std::ranges::transform(rows, std::back_inserter(items), inWords);
        return listInWords(items, 30);
    };
    const auto typeInWords = [](const PlantType& type) {
        return concat(type.name, " (", type.unitMw, " MW, at most ", type.maxNewPerStage, " a stage)");
    };
    const auto fuelInWords = [](const Fuel& fuel) {
        return concat(fuel.name, " ", shareText(fuel.minShare), " to ", shareText(fuel.maxShare));
    };
    std::vector<Assumption> all;
    const auto add = [&](const std::string& item, const std::string& text) { all.push_back({item, text}); };
    add("Plants", countInWords(countOf(system.plants), "existing or committed plant"));
    add("Candidates", each(system.plantTypes, typeInWords));
    add("Peak demand", each(system.demand, [](const Demand& own) { return concat(own.peakMw, " MW in ", own.year); }));
    add("Load curve", system.loadCurve.empty()
                          ? concat("A straight line down to ", shareText(rules.baseLoadFraction), " of the peak")
                          : concat("Given, with ", countInWords(countOf(system.loadCurve), "point")));
    add("Limits", rulesInWords(rules));
    add("Fuel shares", each(system.fuels, fuelInWords));
    add("Objective", concat("Least investment, fixed and expected running cost, less salvage, discounted to ",
                            rules.baseYear, " at ", shareText(rules.discountRate), " a year"));
    add("Unserved energy", concat("Priced at ", rules.unservedCostPerKwh, " a kWh"));
    return all;
}

} // namespace gridwright
