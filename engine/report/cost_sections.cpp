#include "engine/report/cost_sections.h"

#include "engine/model/economics.h"
#include "engine/report/cost_tables.h"
#include "engine/report/figure_cells.h"
#include "engine/report/grid_tables.h"
#include "engine/report/simulation_tables.h"
#include "engine/study/total_cost_wording.h"

#include <numeric>

namespace gridwright {
namespace {

/// The same year of both simulations.
struct YearPair {
    const Case& network;
    const Case& built; ///< See standingIn.
    const SimulatedYear& before;
    const SimulatedYear& after;
    std::string inWords; ///< "in a year of stage 2, scenario B"
};

/// The first few rows by falling weight. Those without any weight are left out.
template <class WeightOf>
std::vector<int> weightiestRows(int count, int most, WeightOf weightOf) {
    std::vector<int> rows(count);
    std::iota(rows.begin(), rows.end(), 0);
    std::erase_if(rows, [&](int row) { return !(weightOf(row) > 0); });
    std::ranges::stable_sort(rows, std::greater(), weightOf);
    rows.resize(std::min(countOf(rows), most));
    return rows;
}

std::vector<ResultColumn> changeColumns(const std::string& first) {
    return {{"", first, "", false}, {"", "Without the plan"}, {"", "With the plan"}, {"", "Change"}};
}

std::vector<ResultCell> changeCells(const std::string& title, double before, double after, int decimals) {
    return {title, fixedCell(before, decimals), fixedCell(after, decimals), fixedCell(after - before, decimals)};
}

ResultTable yearsBeforeAndAfter(const Case& network, const TotalCost& before, const TotalCost& after) {
    const std::string unit = moneyUnit(network);
    const bool isStaged = spansStages(after);
    ResultTable table{{{"", "One year of", "", false},
                       {"", "Weight"},
                       {"", titleWithUnit("Operating cost without", unit)},
                       {"", titleWithUnit("Operating cost with", unit)},
                       {"", titleWithUnit("Charge", unit)},
                       {"", titleWithUnit("Net benefit", unit)}}};
    const std::vector<double> probabilities = probabilitiesOf(network);
    for (int place = 0; const YearCost& own : after.years) {
        const double without = before.years[place++].operation.cost();
        const double span = isStaged ? yearsOf(network, own.stage) * network.discountFactor(own.stage) : 1;
        table.rows.push_back({network.conditionLabel(own.stage, own.scenario),
                              fixedCell(span * probabilities[own.scenario], 4), moneyCell(without),
                              moneyCell(own.operation.cost()), moneyCell(own.charge),
                              moneyCell(without - own.operation.cost() - own.charge)});
    }
    return table;
}

/// "5 of the 6 projects pay when taken out, and 2 when put in."
std::string payersInWords(std::span<const ProjectAppraisal> projects) {
    const auto payers = [&](std::optional<Operation> ProjectAppraisal::*test) {
        const auto count = std::ranges::count_if(projects, [&](const ProjectAppraisal& own) {
            return own.*test && (own.*test)->cost() >= own.yearlyCharge;
        });
        return count == 0 ? "none" : count == std::ssize(projects) ? "all" : toText(count);
    };
    return concat("Of the ", projects.size(), " projects, the benefit covers the charge for ",
                  payers(&ProjectAppraisal::takenOut), " when taken out, and for ", payers(&ProjectAppraisal::putIn),
                  " when put in.");
}

/// Empty where the figures are not of the same year, or some are missing.
std::string sumsInWords(const CostExamination& found) {
    const Case& network = *found.after.network;
    const TotalCost& before = found.before.cost;
    const TotalCost& after = found.after.cost;
    if (spansStages(after) || !missingBenefitsInWords(found.projects).empty())
        return "";
    double takenOut = 0;
    double putIn = 0;
    for (const ProjectAppraisal& own : found.projects) {
        takenOut += own.takenOut.value_or(Operation()).cost();
        putIn += own.putIn.value_or(Operation()).cost();
    }
    return concat(" Here they come to ", moneyInWords(network, takenOut), " taken out and ",
                  moneyInWords(network, putIn), " put in, while the whole plan saves ",
                  moneyInWords(network, before.operation.cost() - after.operation.cost()), " a year.");
}

void writeWhyTestsDiffer(HtmlWriter& out, const CostExamination& found) {
    out.subheading("Why the two tests differ");
    out.paragraph("What a project is worth depends on what else stands. Two projects that relieve the same bottleneck "
                  "can stand in for each other: each is worth much when put in alone, and little when taken out while "
                  "the other stays. Two that form one path need each other: each is worth little alone, and much when "
                  "taken out. A benefit can even be negative, since a new circuit may draw power onto a weaker one.");
    out.paragraph("So the benefits of the projects do not add up to that of the plan, by either test." +
                  sumsInWords(found) +
                  " Judge the plan by its own net benefit. Taking a project out shows whether it earns its place in "
                  "the plan, and putting it in shows whether it would pay if nothing else were built.");
}

void writeCongestion(HtmlWriter& out, const YearPair& years) {
    constexpr int mostRows = 20;
    const Case& network = years.network;
    const auto congestedIn = [](const SimulatedYear& year) {
        const auto count =
            std::ranges::count_if(year.corridors, [](const FlowYear& own) { return own.congestedHours > 0; });
        return count == 0 ? "no corridor" : countInWords(count, "corridor");
    };
    out.heading("Congestion");
    out.paragraph(concat("A corridor is congested in an hour if its limit raises the cost. That happens on ",
                         congestedIn(years.before), " without the plan and on ", congestedIn(years.after), " with it, ",
                         years.inWords,
                         ". The congestion rent is the flow times the difference in price between the "
                         "two ends."));
    const std::string unit = moneyUnit(network);
    ResultTable table{{{"", "Most congested", "", false},
                       {"", "Circuits", "", true, true},
                       {"", "Hours without"},
                       {"", "Hours with"},
                       {"", titleWithUnit("Rent without", unit)},
                       {"", titleWithUnit("Rent with", unit)}}};
    const int corridors = countOf(network.corridors);
    const auto flowOf = [&](const SimulatedYear& year, int row) {
        return row < corridors ? year.corridors[row] : year.links[row - corridors];
    };
    const auto hoursOf = [&](int row) {
        return std::max(flowOf(years.before, row).congestedHours, flowOf(years.after, row).congestedHours);
    };
    const std::vector<std::string> labels = corridorLabels(network);
    const std::vector<std::string> links = linkLabels(network);
    for (const int row : weightiestRows(corridors + countOf(links), mostRows, hoursOf)) {
        const bool isLink = row >= corridors;
        const int before = isLink ? network.links[row - corridors].existing : years.before.circuits[row];
        const int after = isLink ? years.built.links[row - corridors].existing : years.after.circuits[row];
        const bool isUprated = !isLink && years.built.corridors[row].capacityMw != network.corridors[row].capacityMw;
        table.rows.push_back(
            {isLink ? "Link " + links[row - corridors] : labelWithName(labels[row], factsOf(network, row)),
             before == after ? concat(after, isUprated ? ", uprated" : "") : concat(before, " → ", after),
             fixedCell(flowOf(years.before, row).congestedHours, 0),
             fixedCell(flowOf(years.after, row).congestedHours, 0), moneyCell(flowOf(years.before, row).congestionRent),
             moneyCell(flowOf(years.after, row).congestionRent)});
    }
    if (!table.rows.empty())
        out.table(table);
}

void writeGeneration(HtmlWriter& out, const YearPair& years) {
    const std::vector<FuelYear> before = fuelsOf(years.network, years.before);
    const std::vector<FuelYear> after = fuelsOf(years.built, years.after);
    ResultTable table{changeColumns("Energy (GWh)")};
    for (const FuelYear& own : after) {
        const auto earlier = std::ranges::find(before, own.fuel, &FuelYear::fuel);
        table.rows.push_back(changeCells(own.fuel, earlier == before.end() ? 0 : earlier->sum.energyMwh / 1000,
                                         own.sum.energyMwh / 1000, 1));
    }
    const auto addStorage = [&](const char* title, double StoreYear::*part) {
        const auto gwhIn = [&](const SimulatedYear& year) {
            return std::transform_reduce(year.storage.begin(), year.storage.end(), 0.0, std::plus(),
                                         std::mem_fn(part)) /
                   1000;
        };
        if (gwhIn(years.before) + gwhIn(years.after) > 0)
            table.rows.push_back(changeCells(title, gwhIn(years.before), gwhIn(years.after), 1));
    };
    addStorage("Storage gives", &StoreYear::dischargedMwh);
    addStorage("Storage draws", &StoreYear::chargedMwh);
    if (table.rows.size() < 2)
        return;
    out.heading("Generation");
    out.paragraph(concat("What each fuel gives ", years.inWords, ":"));
    out.table(table);
}

double meanPricePaid(const Case& network, const SimulatedYear& year) {
    double demandMwh = 0;
    for (const BusYear& own : year.buses)
        demandMwh += own.demandMwh;
    return demandMwh > 0 ? paymentsIn(network, year).byConsumers * currencyPerCostUnit(network) / demandMwh : infinity;
}

void writePrices(HtmlWriter& out, const YearPair& years, const std::function<HtmlWriter::Picture()>& drawPrices) {
    constexpr int mostBuses = 12;
    const Case& network = years.network;
    out.heading("Prices");
    out.paragraph(concat("The price at a bus is what one more MWh of load there would cost. The table gives the mean "
                         "of all that the loads pay ",
                         years.inWords, ", and the mean over the hours at the buses with load where it changes most."));
    ResultTable table{changeColumns(titleWithUnit("Mean price", priceUnit(network)))};
    table.rows.push_back(
        changeCells("All loads", meanPricePaid(network, years.before), meanPricePaid(network, years.after), 2));
    const auto changeAt = [&](int bus) {
        const double change = std::abs(years.after.buses[bus].meanPrice - years.before.buses[bus].meanPrice);
        return years.after.buses[bus].demandMwh > 0 && change >= 0.005 ? change : 0;
    };
    for (const int bus : weightiestRows(countOf(network.buses), mostBuses, changeAt)) {
        const Bus& own = network.buses[bus];
        table.rows.push_back(changeCells(concat("Bus ", own.label, own.name.empty() ? "" : concat(" (", own.name, ")")),
                                         years.before.buses[bus].meanPrice, years.after.buses[bus].meanPrice, 2));
    }
    out.table(table, {0});
    if (network.hours.count() > 1)
        out.picture(drawPrices(), "Duration curves of the price",
                    "The mean price that the loads pay in each hour, from the dearest hour to the cheapest.");
}

const Operation& operationIn(const Simulation& simulation, const SimulatedYear& year) {
    return simulation.cost.years[&year - simulation.years.data()].operation;
}

void writePayments(HtmlWriter& out, const YearPair& years, const CostExamination& found) {
    const Payments before = paymentsIn(years.network, years.before);
    const Payments after = paymentsIn(years.network, years.after);
    const double saved = operationIn(found.before, years.before).cost() - operationIn(found.after, years.after).cost();
    ResultTable table{{{"", titleWithUnit("Who gains", moneyUnit(years.network)), "", false},
                       {"", "Without the plan"},
                       {"", "With the plan"},
                       {"", "Gain"}}};
    double unexplained = saved;
    const auto add = [&](const char* title, double Payments::*part, double sign) {
        const double gain = sign * (after.*part - before.*part);
        table.rows.push_back({std::string(title), moneyCell(before.*part), moneyCell(after.*part), moneyCell(gain)});
        unexplained -= gain;
    };
    add("Consumers pay, or lose by unserved energy", &Payments::byConsumers, -1);
    add("Producers earn beyond fuel and CO2", &Payments::producersMargin, 1);
    if (std::abs(before.storageMargin) + std::abs(after.storageMargin) >= 0.0005)
        add("Stores sell more than they buy", &Payments::storageMargin, 1);
    add("The grid collects as congestion rent", &Payments::congestionRent, 1);
    if (std::abs(unexplained) >= 0.0005)
        table.rows.push_back({std::string("Other, such as the price of a cap, negative loads and losses"),
                              {},
                              {},
                              moneyCell(unexplained)});
    table.rows.push_back({std::string("Saving in operating cost"), {}, {}, moneyCell(saved)});
    out.subheading("Who gains");
    out.paragraph(concat("If all energy were traded at these prices, the saving ", years.inWords,
                         " would be shared as follows, before anyone pays the charge on the investment."));
    out.table(table, {countOf(table.rows) - 1});
}

} // namespace

void writeCostSection(HtmlWriter& out, const CostExamination& found) {
    const Case& network = *found.after.network;
    const TotalCost& before = found.before.cost;
    const TotalCost& after = found.after.cost;
    const bool builds = !found.after.plan.additions().empty();
    out.heading(builds ? "Cost without the plan and with it" : "Cost");
    out.paragraph(builds ? savingInWords(network, before, after) : "");
    out.table(builds ? costTable(network, before, after) : costTable(network, after));
    if (builds && !before.isComplete())
        out.paragraph("Without the plan: " + missingHoursInWords(network, before), "warning");
    if (!after.isComplete())
        out.paragraph((builds ? "With the plan: " : "") + missingHoursInWords(network, after), "warning");
    if (builds && before.operation.unservedCost - after.operation.unservedCost >
                      std::max(before.operation.cost() - after.operation.cost(), 0.0) / 2)
        out.paragraph("Most of the saving is load that would otherwise go unserved, so it rests on the cost that the "
                      "study gives to unserved energy.",
                      "note");
    if (after.years.size() < 2 || !before.isComplete() || !after.isComplete())
        return;
    out.paragraph(concat("The costs above are those of the following years, each times its weight: ",
                         !spansStages(after)            ? "the scenario's probability."
                         : network.scenarios.size() > 1 ? "the stage's years and discount factor, and the scenario's "
                                                          "probability."
                                                        : "the stage's years and discount factor.",
                         spansStages(after) ? " Energy and CO2 are summed over the years without discounting." : ""));
    out.table(yearsBeforeAndAfter(network, before, after));
}

void writeBenefitSection(HtmlWriter& out, const CostExamination& found) {
    const Case& network = *found.after.network;
    const std::vector<ProjectAppraisal>& projects = found.projects;
    if (found.after.plan.additions().empty())
        return;
    out.heading("What each project is worth");
    if (projects.empty())
        return out.paragraph(concat("Appraising the projects one by one would take about ",
                                    formatNumber(found.appraisalSeconds / 60, 0),
                                    " minutes, so this report leaves it out. The command “gridwright-cli appraise” "
                                    "with --report writes one that has it."),
                             "note");
    out.paragraph(concat("A project's benefit is the operating cost that it saves in a year, by two tests that ENTSO-E "
                         "uses. “Taken out” is the rise in operating cost when the plan loses the project. “Put in” is "
                         "the fall when the existing network gains that project alone. Each ratio is that benefit over "
                         "the yearly charge, so a project pays if it is above 1.",
                         spansStages(found.after.cost) ? " The figures are means over the years in which the project "
                                                         "stands, weighted as in the total cost."
                                                       : ""));
    out.table(appraisalTable(network, projects));
    out.paragraph(projects.size() > 1 ? payersInWords(projects) : "With only one project, the two tests are the same.");
    out.paragraph(missingBenefitsInWords(projects), "warning");
    out.subheading(projects.size() > 1 ? "The savings when one is taken out" : "The savings");
    out.table(benefitTable(network, projects, BenefitTest::TakeOneOut));
    if (projects.size() > 1) {
        out.subheading("The savings when one is put in");
        out.table(benefitTable(network, projects, BenefitTest::PutOneIn));
    }
    out.subheading("CO2, unserved energy and curtailment");
    if (const ResultTable avoided = avoidedTable(network, projects).forReaders(); avoided.columns.size() > 1) {
        out.paragraph("CO2 and unserved energy are priced in the savings above, and energy that is no longer curtailed "
                      "shows there as fuel. These amounts are not to be counted again.");
        out.table(avoided);
    } else {
        out.paragraph("No project is found to change any of them.");
    }
    if (projects.size() > 1)
        writeWhyTestsDiffer(out, found);
}

void writeOperationSections(HtmlWriter& out, const CostExamination& found, const Situation& situation,
                            const std::function<HtmlWriter::Picture()>& drawPrices) {
    const Case& network = *found.after.network;
    const SimulatedYear& after = simulatedYearOf(found.after, situation);
    const std::string condition = network.conditionLabel(after.stage, after.scenario);
    const std::shared_ptr<const Case> built = standingIn(found.after, after);
    const YearPair years{network, *built, simulatedYearOf(found.before, situation), after,
                         condition.empty() ? "in a year" : "in a year of " + condition};
    writeCongestion(out, years);
    writeGeneration(out, years);
    writePrices(out, years, drawPrices);
    if (!found.after.plan.additions().empty() && found.before.cost.isComplete() && found.after.cost.isComplete())
        writePayments(out, years, found);
}

} // namespace gridwright
