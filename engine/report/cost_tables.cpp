#include "engine/report/cost_tables.h"

#include "engine/model/economics.h"
#include "engine/report/figure_cells.h"
#include "engine/report/grid_tables.h"
#include "engine/study/total_cost_wording.h"

namespace gridwright {
namespace {

/// A row of the cost table.
struct CostLine {
    enum class Shown { Always, Accented, UnlessZero };

    const char* key;
    std::string title;
    double value = 0;
    int decimals = 3;
    double per = 1;
    Shown shown = Shown::Always;

    ResultCell cell(double own) const { return fixedCell(own, decimals, per); }
    ResultCell cell() const { return value < infinity ? cell(value) : ResultCell("not known", infinity); }
};

/// Every sum over the hours is infinite, and so blank, if one of the hours is missing from it.
Operation knownSums(const Operation& sums, bool isComplete) {
    Operation known = sums;
    for (const auto sum : {&Operation::fuelCost, &Operation::co2Cost, &Operation::unservedCost, &Operation::mustRunCost,
                           &Operation::demandMwh, &Operation::unservedMwh, &Operation::curtailedMwh, &Operation::co2T})
        known.*sum = isComplete ? sums.*sum : infinity;
    return known;
}

std::vector<CostLine> costLinesOf(const Case& network, const TotalCost& cost) {
    using enum CostLine::Shown;
    const Operation own = knownSums(cost.operation, cost.isComplete());
    const auto money = [&](const char* key, const char* title, double value, CostLine::Shown shown = Always) {
        return CostLine{key, titleWithUnit(title, moneyUnit(network)), value, 3, 1, shown};
    };
    return {money("fuel_cost", "Fuel", own.fuelCost),
            money("co2_cost", "CO2", own.co2Cost),
            money("unserved_cost", "Unserved energy", own.unservedCost),
            money("must_run_cost", "Must-run output without a taker",
                  cost.operation.mustRunCost == 0 ? 0 : own.mustRunCost, UnlessZero),
            money("operating_cost", "Operating cost", own.cost(), Accented),
            money("charge", "Charge on the investment", cost.charge),
            money("cost", "Total cost", cost.charge + own.cost(), Accented),
            money("investment", "Investment, paid once", cost.investment),
            {"demand_mwh", "Demand (GWh)", own.demandMwh, 1, 1000},
            {"unserved_mwh", "Unserved energy (MWh)", own.unservedMwh, 1},
            {"curtailed_mwh", "Curtailed energy (GWh)", own.curtailedMwh, 1, 1000},
            {"co2_t", "CO2 (kt)", own.co2T, 1, 1000},
            {"hours_without_dispatch", "Hours without a dispatch", static_cast<double>(hoursWithoutDispatch(cost)), 0,
             1, UnlessZero}};
}

/// A column of figures for each cost, and their difference if there are two.
AccentedTable totalCostColumns(const Case& network, const std::vector<const TotalCost*>& costs,
                               const std::vector<ResultColumn>& columns) {
    std::string span = spanInWords(network, *costs.back());
    span = spansStages(*costs.back()) ? "O" + span.substr(1) : "In " + span;
    AccentedTable whole{{{{"", span, "", false}, {"item"}}}};
    whole.table.columns.insert(whole.table.columns.end(), columns.begin(), columns.end());
    const std::vector<CostLine> first = costLinesOf(network, *costs.front());
    const std::vector<CostLine> last = costLinesOf(network, *costs.back());
    for (int place = 0; place < countOf(first); ++place) {
        const CostLine& line = first[place];
        const double after = last[place].value;
        if (line.shown == CostLine::Shown::UnlessZero && line.value == 0 && after == 0)
            continue;
        if (line.shown == CostLine::Shown::Accented)
            whole.accented.insert(countOf(whole.table.rows));
        whole.table.rows.push_back({line.title, std::string(line.key), line.cell()});
        if (costs.size() > 1) {
            whole.table.rows.back().push_back(last[place].cell());
            whole.table.rows.back().push_back(line.cell(after - line.value));
        }
    }
    return whole;
}

std::optional<double> partOf(const std::optional<Operation>& benefit, double Operation::*part) {
    return benefit ? std::optional((*benefit).*part) : std::nullopt;
}

std::optional<double> sumOf(const std::optional<Operation>& benefit, double less = 0) {
    return benefit ? std::optional(benefit->cost() - less) : std::nullopt;
}

/// "2-6 ×3 (Alber – Allen), stage 2"
std::vector<std::string> appraisedLabels(const Case& network, std::span<const ProjectAppraisal> projects) {
    const ProjectLabels labelOf = transmissionKind().projectLabels(network);
    std::vector<std::string> labels(projects.size());
    std::ranges::transform(projects, labels.begin(), [&](const ProjectAppraisal& own) {
        const auto [stage, project, count] = own.addition;
        return labelWithName(concat(labelOf(project), count > 1 ? concat(" ×", count) : ""),
                             factsOf(network, project)) +
               transmissionKind().stageSuffix(network, stage);
    });
    return labels;
}

constexpr std::array<std::pair<const char*, double Operation::*>, 7> benefitParts{
    {{"fuel_cost", &Operation::fuelCost},
     {"co2_cost", &Operation::co2Cost},
     {"unserved_cost", &Operation::unservedCost},
     {"must_run_cost", &Operation::mustRunCost},
     {"unserved_mwh", &Operation::unservedMwh},
     {"curtailed_mwh", &Operation::curtailedMwh},
     {"co2_t", &Operation::co2T}}};

} // namespace

AccentedTable costTable(const Case& network, const TotalCost& cost) {
    return totalCostColumns(network, {&cost}, {{"value", "Amount", "", true, true}});
}

AccentedTable costTable(const Case& network, const TotalCost& before, const TotalCost& after) {
    return totalCostColumns(network, {&before, &after},
                            {{"before", "Without the plan", "", true, true},
                             {"after", "With the plan", "", true, true},
                             {"change", "Change", "", true, true}});
}

ResultTable yearsTable(const Case& network, const TotalCost& cost) {
    const auto titleIf = [](bool isShown, const char* title) { return isShown ? title : ""; };
    const std::string unit = moneyUnit(network);
    const bool isStaged = spansStages(cost);
    const bool hasScenarios = network.scenarios.size() > 1;
    const auto isLimited = [&](std::optional<double> Stage::*limit) {
        return std::ranges::any_of(network.stages, [&](const Stage& own) { return (own.*limit).has_value(); });
    };
    ResultTable table{
        {{"stage", titleIf(network.stages.size() > 1, "Stage")},
         {"scenario", titleIf(hasScenarios, "Scenario"), "", false},
         {"probability", titleIf(hasScenarios, "Probability")},
         {"years", titleIf(isStaged, "Years"), "How long the stage lasts."},
         {"discount_factor", titleIf(isStaged, "Discount factor")},
         {"charge", titleWithUnit("Charge", unit), "On all the investment that stands, in one year."},
         {"operating_cost", titleWithUnit("Operating cost", unit), "In one year."},
         {"cost", titleWithUnit("Total", unit), "In one year, undiscounted."},
         {"fuel_cost"},
         {"co2_cost"},
         {"unserved_cost"},
         {"must_run_cost"},
         {"demand_mwh"},
         {"unserved_mwh", "Unserved (MWh)"},
         {"curtailed_mwh", "Curtailed (GWh)"},
         {"co2_t", "CO2 (kt)"},
         {"renewable_share", titleIf(isLimited(&Stage::renewableShare), "Renewable (%)"),
          "The share of the demand that the generators which are not renewable leave to the others."},
         {"co2_cap_price", isLimited(&Stage::co2CapT) ? titleWithUnit("Price of the cap", co2PriceUnit(network)) : "",
          "What one more tonne under the cap would save."},
         {"renewable_share_price",
          isLimited(&Stage::renewableShare) ? titleWithUnit("Price of the share", priceUnit(network)) : "",
          "What one more MWh that need not be renewable would save."},
         {"hours_without_dispatch", titleIf(!cost.isComplete(), "Hours left out")}}};
    const std::vector<double> probabilities = probabilitiesOf(network);
    for (const YearCost& year : cost.years) {
        const Operation own = knownSums(year.operation, year.impossibleHours + year.undecidedHours == 0);
        table.rows.push_back(
            {{year.stage + 1, 0},
             network.scenarios[year.scenario].name,
             fixedCell(probabilities[year.scenario], 3),
             {isStaged ? yearsOf(network, year.stage) : 1, 2},
             fixedCell(isStaged ? network.discountFactor(year.stage) : 1, 4),
             moneyCell(year.charge),
             moneyCell(own.cost()),
             moneyCell(year.charge + own.cost()),
             moneyCell(own.fuelCost),
             moneyCell(own.co2Cost),
             moneyCell(own.unservedCost),
             moneyCell(own.mustRunCost),
             thousandsCell(own.demandMwh),
             fixedCell(own.unservedMwh, 1),
             thousandsCell(own.curtailedMwh),
             thousandsCell(own.co2T),
             fixedCell(own.demandMwh > 0 && own.demandMwh < infinity ? 1 - own.conventionalMwh / own.demandMwh
                                                                     : infinity,
                       1, 0.01),
             priceCell(year.co2CapPrice),
             priceCell(year.renewableSharePrice),
             {year.impossibleHours + year.undecidedHours, 0}});
    }
    return table;
}

ResultTable appraisalTable(const Case& network, std::span<const ProjectAppraisal> projects) {
    const std::string yearly = moneyUnit(network) + " a year";
    const char* const aboutRatio = "The benefit over the charge. Above 1, the project pays by this test.";
    ResultTable table{{{"", "Project", "", false},
                       {"kind"},
                       {"row"},
                       {"stage"},
                       {"from"},
                       {"to"},
                       {"name"},
                       {"count"},
                       {"investment", titleWithUnit("Investment", moneyUnit(network))},
                       {"yearly_charge", titleWithUnit("Charge", yearly), "The investment times the charge rate."},
                       {"benefit_taken_out", titleWithUnit("Taken out", yearly),
                        "The rise in operating cost when the plan loses this project."},
                       {"ratio_taken_out", "Ratio", aboutRatio},
                       {"benefit_put_in", titleWithUnit("Put in", yearly),
                        "The fall in operating cost when the existing network gains this project alone."},
                       {"ratio_put_in", "Ratio", aboutRatio}}};
    for (const char* test : {"taken_out", "put_in"}) {
        table.columns.push_back({concat("net_benefit_", test)});
        for (const auto& [key, part] : benefitParts)
            table.columns.push_back({concat("saved_", key, "_", test)});
    }
    const std::vector<std::string> labels = appraisedLabels(network, projects);
    const std::vector<Asset> assets = projectAssets(network);
    for (int place = 0; const ProjectAppraisal& own : projects) {
        const Asset asset = assets[own.addition.project];
        const std::vector<int> buses = assetBuses(network, asset);
        table.rows.push_back(
            {labels[place++],
             nameOf(asset.kind),
             {asset.row + 1, 0},
             {own.addition.stage + 1, 0},
             network.buses[buses.front()].label,
             buses.size() > 1 ? network.buses[buses[1]].label : "",
             asset.kind == ProjectKind::Corridor ? factsOf(network, asset.row).name : assetName(network, asset),
             {own.addition.count, 0},
             moneyCell(own.investment),
             moneyCell(own.yearlyCharge),
             moneyCell(sumOf(own.takenOut)),
             fixedCell(own.ratioOf(own.takenOut), 2),
             moneyCell(sumOf(own.putIn)),
             fixedCell(own.ratioOf(own.putIn), 2)});
        for (const std::optional<Operation>& benefit : {own.takenOut, own.putIn}) {
            table.rows.back().push_back(moneyCell(sumOf(benefit, own.yearlyCharge)));
            for (const auto& [key, part] : benefitParts)
                table.rows.back().push_back(moneyCell(partOf(benefit, part)));
        }
    }
    return table;
}

ResultTable benefitTable(const Case& network, std::span<const ProjectAppraisal> projects, BenefitTest test) {
    const auto benefitOf = test == BenefitTest::TakeOneOut ? &ProjectAppraisal::takenOut : &ProjectAppraisal::putIn;
    const bool hasMustRun = std::ranges::any_of(
        projects, [&](const ProjectAppraisal& own) { return (own.*benefitOf).value_or(Operation()).mustRunCost != 0; });
    ResultTable table{{{"", concat("Project (", moneyUnit(network), " a year)"), "", false},
                       {"", "Fuel"},
                       {"", "CO2"},
                       {"", "Unserved energy"},
                       {"", hasMustRun ? "Must-run output" : ""},
                       {"", "Benefit", "The sum of the savings."},
                       {"", "Charge"},
                       {"", "Net benefit", "The benefit less the charge."}}};
    const std::vector<std::string> labels = appraisedLabels(network, projects);
    for (int place = 0; const ProjectAppraisal& own : projects) {
        const std::optional<Operation>& benefit = own.*benefitOf;
        table.rows.push_back({labels[place++], moneyCell(partOf(benefit, &Operation::fuelCost)),
                              moneyCell(partOf(benefit, &Operation::co2Cost)),
                              moneyCell(partOf(benefit, &Operation::unservedCost)),
                              moneyCell(partOf(benefit, &Operation::mustRunCost)), moneyCell(sumOf(benefit)),
                              moneyCell(own.yearlyCharge), moneyCell(sumOf(benefit, own.yearlyCharge))});
    }
    return table;
}

ResultTable avoidedTable(const Case& network, std::span<const ProjectAppraisal> projects) {
    ResultTable table{{{"", "Avoided in a year by", "", false}}};
    for (const std::string& label : appraisedLabels(network, projects))
        table.rows.push_back({label});
    const auto addAmount = [&](const char* title, const char* unit, double Operation::*part, double per) {
        bool isAvoided = false;
        for (int place = 0; const ProjectAppraisal& own : projects) {
            for (const std::optional<Operation>& benefit : {own.takenOut, own.putIn}) {
                const std::optional<double> amount = partOf(benefit, part);
                table.rows[place].push_back(fixedCell(amount, 1, per));
                isAvoided = isAvoided || std::abs(amount.value_or(0)) >= 0.05 * per;
            }
            ++place;
        }
        for (const char* test : {", taken out", ", put in"})
            table.columns.push_back({"", isAvoided ? titleWithUnit(concat(title, test), unit) : ""});
    };
    addAmount("CO2", "kt", &Operation::co2T, 1000);
    addAmount("Unserved", "MWh", &Operation::unservedMwh, 1);
    addAmount("Curtailed", "GWh", &Operation::curtailedMwh, 1000);
    return table;
}

} // namespace gridwright
