#include "app/cli/hours_output.h"

#include "app/cli/run_output.h"
#include "app/cli/text_table.h"
#include "engine/formats/study/settings_json.h"
#include "engine/report/cost_tables.h"
#include "engine/report/simulation_tables.h"
#include "engine/study/total_cost_wording.h"
#include "engine/study/wording.h"

#include <chrono>
#include <iostream>
#include <unistd.h>

namespace gridwright::cli {
namespace {

Json::Members totalToJson(const TotalCost& cost) {
    Json::Members members{{"cost", cost.isComplete() ? figureToJson(cost.total()) : Json()}};
    std::ranges::move(costPartsToJson(cost), std::back_inserter(members));
    return members;
}

/// What `simulate` and `appraise` both begin with.
Json::Members pricedPlanToJson(const Case& network, const Settings& settings, const Plan& plan, const TotalCost& cost,
                               double seconds, const std::vector<std::string>& notes) {
    Json::Members members = totalToJson(cost);
    members.insert(members.end(), {{"hours", network.hours.count()},
                                   {"seconds", seconds},
                                   {"additions", additionsToJson(network, plan)},
                                   {"cost_unit", network.costUnit},
                                   {"settings", settingsToJson(settings)},
                                   {"notes", Json::list({notes.begin(), notes.end()})},
                                   {"years", yearsTable(network, cost).toJson()}});
    return members;
}

void printHeading(const Case& network, const Settings& settings) {
    std::cout << network.name << ", " << settingsInWords(network, settings) << '\n' << hoursInWords(network) << ".\n";
}

void printYears(const Case& network, const TotalCost& cost) {
    if (cost.years.size() > 1)
        print(std::cout << "\nOne year of each:\n", yearsTable(network, cost));
}

void printCongestion(const Case& network, const SimulatedYear& year) {
    constexpr int mostRows = 10;
    ResultTable all = corridorsTable(network, year);
    std::multimap<std::pair<double, double>, std::vector<ResultCell>, std::greater<>> byHours;
    for (int place = 0; const int row : standingCorridors(year)) {
        if (const FlowYear& own = year.corridors[row]; own.congestedHours > 0)
            byHours.insert({{own.congestedHours, own.congestionRent}, all.rows[place]});
        ++place;
    }
    all.rows.clear();
    for (auto row = byHours.begin(); row != byHours.end() && countOf(all.rows) < mostRows; ++row)
        all.rows.push_back(row->second);
    if (byHours.empty()) {
        std::cout << "\nNo corridor is congested in any hour.\n";
        return;
    }
    std::cout << '\n'
              << countInWords(countOf(byHours), "corridor is", "corridors are") << " congested"
              << (countOf(byHours) > mostRows ? ". Those with the most hours:\n" : ":\n");
    print(std::cout, all);
}

void printPrices(const Case& network, const SimulatedYear& year) {
    std::vector<int> served;
    for (int bus = 0; bus < countOf(year.buses); ++bus) {
        if (year.buses[bus].demandMwh > 0)
            served.push_back(bus);
    }
    if (served.empty())
        return;
    const auto [lowest, highest] = std::ranges::minmax(served, {}, [&](int bus) { return year.buses[bus].meanPrice; });
    const auto priceAt = [&](int bus) {
        return concat(formatNumber(year.buses[bus].meanPrice, 2), " ", priceUnit(network));
    };
    std::cout << "\nAt the buses with load, the year's mean price "
              << (priceAt(lowest) == priceAt(highest)
                      ? concat("is ", priceAt(lowest))
                      : concat("runs from ", priceAt(lowest), " (bus ", network.buses[lowest].label, ") to ",
                               priceAt(highest), " (bus ", network.buses[highest].label, ")"))
              << ".\n";
}

} // namespace

Json::Members costPartsToJson(const std::optional<TotalCost>& cost) {
    const TotalCost own = cost.value_or(TotalCost());
    const Operation& sums = own.operation;
    const auto ofPlan = [&](double value) { return cost ? figureToJson(value) : Json(); };
    const auto ofHours = [&](double value) { return own.isComplete() ? ofPlan(value) : Json(); };
    return {{"investment", ofPlan(own.investment)},
            {"charge", ofPlan(own.charge)},
            {"operating_cost", ofHours(sums.cost())},
            {"fuel_cost", ofHours(sums.fuelCost)},
            {"co2_cost", ofHours(sums.co2Cost)},
            {"unserved_cost", ofHours(sums.unservedCost)},
            {"must_run_cost", ofHours(sums.mustRunCost)},
            {"demand_mwh", ofHours(sums.demandMwh)},
            {"unserved_mwh", ofHours(sums.unservedMwh)},
            {"curtailed_mwh", ofHours(sums.curtailedMwh)},
            {"co2_t", ofHours(sums.co2T)},
            {"hours_without_dispatch", ofPlan(hoursWithoutDispatch(own))}};
}

Json::Members simulationToJson(const Simulation& simulation) {
    Json::Members members = pricedPlanToJson(*simulation.network, simulation.settings, simulation.plan, simulation.cost,
                                             simulation.seconds, simulation.notes);
    members.insert(members.end(), {{"fuels", ofAllYears(fuelsTable, simulation).toJson()},
                                   {"generators", ofAllYears(generatorsTable, simulation).toJson()},
                                   {"buses", ofAllYears(busesTable, simulation).toJson()},
                                   {"corridors", ofAllYears(corridorsTable, simulation).toJson()},
                                   {"links", ofAllYears(linksTable, simulation).toJson()},
                                   {"storage", ofAllYears(storageTable, simulation).toJson()}});
    return members;
}

void printSimulation(const Simulation& simulation) {
    const Case& network = *simulation.network;
    printHeading(network, simulation.settings);
    std::cout << "Plan: " << planInWords(network, simulation.plan) << ".\n\n";
    print(std::cout, costTable(network, simulation.cost).table);
    printYears(network, simulation.cost);
    for (const std::string& sentence : bindingCapsInWords(network, simulation.cost))
        std::cout << '\n' << sentence << '\n';
    const SimulatedYear& year = *(simulation.years.end() - countOf(network.scenarios));
    if (simulation.years.size() > 1)
        std::cout << "\nThe rest is for " << network.conditionLabel(year.stage, year.scenario)
                  << ". --csv FOLDER writes them all.\n";
    const std::shared_ptr<const Case> built = standingIn(simulation, year);
    print(std::cout << '\n', fuelsTable(*built, year));
    if (std::ranges::any_of(built->storage, [&](const Store& own) { return built->isLive(own); }))
        print(std::cout << '\n', storageTable(*built, year));
    printCongestion(*built, year);
    printPrices(network, year);
}

Json::Members appraisalToJson(const Case& network, const Settings& settings, const Plan& plan,
                              const Appraisal& appraisal, double seconds) {
    const TotalCost& before = appraisal.before;
    const TotalCost& after = appraisal.after;
    Json::Members members = pricedPlanToJson(network, settings, plan, after, seconds, appraisal.notes);
    const auto ifKnown = [&](double value) {
        return before.isComplete() && after.isComplete() ? figureToJson(value) : Json();
    };
    const double benefit = before.operation.cost() - after.operation.cost();
    members.insert(members.end(), {{"before", Json::block(totalToJson(before))},
                                   {"benefit", ifKnown(benefit)},
                                   {"net_benefit", ifKnown(before.total() - after.total())},
                                   {"ratio", after.charge > 0 ? ifKnown(benefit / after.charge) : Json()},
                                   {"projects", appraisalTable(network, appraisal.projects).toJson()}});
    return members;
}

void printAppraisal(const Case& network, const Settings& settings, const Appraisal& appraisal) {
    printHeading(network, settings);
    print(std::cout << '\n', costTable(network, appraisal.before, appraisal.after).table);
    if (appraisal.projects.empty()) {
        std::cout << "\nThe plan builds nothing, so there is no project to appraise.\n";
        return;
    }
    if (const std::string saving = savingInWords(network, appraisal.before, appraisal.after); !saving.empty())
        std::cout << '\n' << saving << '\n';
    print(std::cout << '\n', appraisalTable(network, appraisal.projects));
    std::cout << "\nTaken out: the rise in operating cost when the plan loses the project.\n"
                 "Put in: the fall in operating cost when the existing network gains it alone.\n"
                 "Each ratio is that benefit over the charge.\n";
    if (const std::string gaps = missingBenefitsInWords(appraisal.projects); !gaps.empty())
        std::cout << gaps << '\n';
}

ShareLine::ShareLine(const char* task, bool isQuiet) : task_(task), isWanted_(!isQuiet && isatty(STDERR_FILENO) != 0) {}

ShareLine::~ShareLine() {
    if (shownLength_ > 0)
        std::cerr << '\r' << std::string(shownLength_, ' ') << '\r';
}

ShareSink ShareLine::sink() {
    using Clock = std::chrono::steady_clock;
    constexpr std::chrono::milliseconds pause{300};
    if (!isWanted_)
        return {};
    return [this, pause, due = Clock::now() + pause](double share) mutable {
        if (Clock::now() < due)
            return;
        due = Clock::now() + pause;
        const std::string line = concat(task_, ": ", static_cast<int>(100 * share), " %");
        shownLength_ = std::max(shownLength_, line.size());
        std::cerr << '\r' + line;
    };
}

} // namespace gridwright::cli
