#include "engine/study/total_cost_wording.h"

#include "engine/model/economics.h"
#include "engine/model/text.h"

namespace gridwright {
namespace {

/// "5000 $/MWh", or "5000 per MWh".
std::string rateInWords(const Case& network, double price, const char* per) {
    const std::string currency = currencyOf(network);
    return concat(price, " ", currency.empty() ? "per " : currency + "/", per);
}

} // namespace

std::string moneyUnit(const Case& network) {
    return network.costUnit.empty() ? "millions" : network.costUnit;
}

std::string moneyInWords(const Case& network, double amount) {
    return network.costText(amount) + (network.costUnit.empty() ? " million" : "");
}

std::string priceUnit(const Case& network) {
    const std::string currency = currencyOf(network);
    return currency.empty() ? "per MWh" : currency + "/MWh";
}

std::string co2PriceUnit(const Case& network) {
    const std::string currency = currencyOf(network);
    return currency.empty() ? "per t" : currency + "/t";
}

bool spansStages(const TotalCost& cost) {
    return !cost.years.empty() && cost.years.front().stage != cost.years.back().stage;
}

std::string spanInWords(const Case& network, const TotalCost& cost) {
    double years = 0;
    for (int stage = 0; stage < countOf(network.stages); ++stage)
        years += yearsOf(network, stage);
    const bool isMean = network.scenarios.size() > 1;
    if (spansStages(cost))
        return concat("over ", years, " years (discounted", isMean ? ", mean of the scenarios)" : ")");
    return isMean ? "a year (mean of the scenarios)" : "a year";
}

std::string totalInWords(const Case& network, const TotalCost& cost) {
    return concat(moneyInWords(network, cost.total()), " ", spanInWords(network, cost));
}

std::string hoursInWords(const Case& network) {
    const std::vector<Hour>& rows = network.hours.rows;
    if (rows.empty())
        return concat("One hour at the case's own loads, which stands for all ", hoursInYear, " hours of the year");
    int periods = 0;
    double weight = 0;
    for (int hour = 0; hour < countOf(rows); ++hour) {
        periods += hour == 0 || rows[hour].period != rows[hour - 1].period ? 1 : 0;
        weight += rows[hour].weight;
    }
    const bool areHours = std::ranges::all_of(rows, [](const Hour& own) { return own.duration == 1; });
    return concat(countInWords(countOf(rows), areHours ? "hour" : "time step"),
                  periods > 1 ? concat(" in ", periods, " periods") : "",
                  areHours && weight == countOf(rows)
                      ? ""
                      : concat(", standing for ", formatNumber(weight, 1), " hours of the year"));
}

int hoursWithoutDispatch(const TotalCost& cost) {
    int hours = 0;
    for (const YearCost& year : cost.years)
        hours += year.impossibleHours + year.undecidedHours;
    return hours;
}

std::string missingHoursInWords(const Case& network, const TotalCost& cost) {
    int impossible = 0;
    std::vector<std::string> conditions;
    for (const YearCost& year : cost.years) {
        impossible += year.impossibleHours;
        if (year.impossibleHours + year.undecidedHours > 0 && network.conditionCount() > 1)
            conditions.push_back(network.conditionLabel(year.stage, year.scenario));
    }
    const int undecided = hoursWithoutDispatch(cost) - impossible;
    std::string text;
    if (impossible > 0)
        text = concat("In ", countInWords(impossible, "hour"),
                      " no dispatch keeps within the limits, even by shedding load. Look for phase shifts, angle "
                      "limits, shunts, and links that must carry a flow. ");
    if (undecided > 0)
        text += concat("The arithmetic could not decide ", countInWords(undecided, "hour"),
                       ". Look for negative reactances that cancel positive ones, and for extreme reactances, ratings "
                       "or loads. ");
    if (!conditions.empty())
        text += concat("That is in ", listInWords(conditions, 4), ". ");
    return text.empty() ? "" : text + "So the total cost is not known, and the other figures leave those hours out.";
}

std::vector<std::string> bindingCapsInWords(const Case& network, const TotalCost& cost) {
    std::vector<std::string> sentences;
    for (const YearCost& year : cost.years) {
        const std::string condition = network.conditionLabel(year.stage, year.scenario);
        const auto add = [&](const char* limit, const char* easing, double price, const std::string& unit) {
            if (price >= 0.005)
                sentences.push_back(concat(limit, " binds", condition.empty() ? "" : " in " + condition, ". ", easing,
                                           " would save ", formatNumber(price, 2), " ", unit, "."));
        };
        add("The cap on CO2", "Raising it", year.co2CapPrice, co2PriceUnit(network));
        add("The least renewable share", "Lowering it", year.renewableSharePrice, priceUnit(network));
    }
    return sentences;
}

std::vector<std::string> pricingInWords(const Case& network, const TotalCost& cost) {
    if (!cost.isComplete())
        return {missingHoursInWords(network, cost)};
    const Operation& own = cost.operation;
    const int hours = network.hours.count();
    std::vector<std::string> sentences{
        concat("Priced by an independent LP in ", hours > 1 ? concat("all ", hours, " hours") : "one hour",
               cost.years.size() > 1 ? concat(" of ", cost.years.size(), " simulated years") : "", ": ",
               moneyInWords(network, own.cost()), " to operate, and a charge of ", moneyInWords(network, cost.charge),
               " on an investment of ", moneyInWords(network, cost.investment), "."),
        own.unservedMwh < 0.05 ? "All load is served."
                               : concat(formatNumber(own.unservedMwh, 1), " MWh are left unserved, and count at ",
                                        rateInWords(network, network.unservedCostPerMwh, "MWh"), ".")};
    std::ranges::move(bindingCapsInWords(network, cost), std::back_inserter(sentences));
    return sentences;
}

std::string savingInWords(const Case& network, const TotalCost& before, const TotalCost& after) {
    if (!before.isComplete() || !after.isComplete())
        return "";
    const double saved = before.operation.cost() - after.operation.cost();
    const double net = before.total() - after.total();
    return concat("The plan ", saved < 0 ? "raises" : "lowers", " the operating cost by ",
                  moneyInWords(network, std::abs(saved)), " ", spanInWords(network, after), ", against a charge of ",
                  moneyInWords(network, after.charge), ". That is a net ", net < 0 ? "loss" : "benefit", " of ",
                  moneyInWords(network, std::abs(net)),
                  after.charge > 0 && saved > 0
                      ? concat(", and a ratio of benefit to cost of ", formatNumber(saved / after.charge, 2), ".")
                      : ".");
}

std::string missingBenefitsInWords(std::span<const ProjectAppraisal> projects) {
    const auto isKnown = [](const ProjectAppraisal& own) { return own.takenOut && own.putIn; };
    return std::ranges::all_of(projects, isKnown)
               ? ""
               : "A benefit is blank where one of the two networks that it compares has an hour without a dispatch.";
}

std::vector<Assumption> economicAssumptions(const Case& network) {
    std::vector<Assumption> all{
        {"Hours", hoursInWords(network)},
        {"Charge rate", concat(100 * network.annualChargeRate, " % of the investment in each year that it stands")},
        {"Unserved energy", concat(rateInWords(network, network.unservedCostPerMwh, "MWh"), ", which is also the "
                                                                                            "highest price")},
        {"CO2 price", network.co2PricePerT == 0 ? "None" : rateInWords(network, network.co2PricePerT, "t")}};
    if (network.scenarios.size() > 1) {
        std::vector<std::string> weights;
        for (int scenario = 0; const double probability : probabilitiesOf(network))
            weights.push_back(
                concat(network.scenarios[scenario++].name, " ", formatNumber(100 * probability, 1), " %"));
        all.push_back({"Scenarios", "One plan for all, weighted as " + listInWords(weights, 12)});
    }
    return all;
}

} // namespace gridwright
