#include "engine/study/transmission_wording.h"

#include "engine/generation/conventions.h"
#include "engine/model/contingencies.h"
#include "engine/model/economics.h"
#include "engine/model/limits.h"
#include "engine/model/portfolio.h"
#include "engine/model/text.h"
#include "engine/study/project_list.h"
#include "engine/study/total_cost_wording.h"
#include "engine/study/violation_wording.h"
#include "engine/study/wording.h"
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

namespace gridwright {
namespace {

/// " (stage 2, scenario B)", or nothing.
std::string inBrackets(const std::string& text) {
    return text.empty() ? "" : concat(" (", text, ")");
}

std::string sheddingInWords(const Case& network, const Settings& settings, const Verdict& verdict) {
    const std::string checked =
        concat("Checked by an independent LP",
               verdict.situations > 1 ? concat(" in ", verdict.situations, " situations") : "", ": ");
    const std::string where = inBrackets(situationInWords(network, verdict.worst));
    if (std::isinf(verdict.shedMw))
        return concat(checked, "no dispatch keeps within the limits, even by shedding load", where, ".");
    const bool tolerated = verdict.shedMw <= settings.allowedSheddingMw();
    if (tolerated && verdict.undecided > 0)
        return concat(checked, "the arithmetic could not decide ", countInWords(verdict.undecided, "situation"), where,
                      ". Look for negative reactances that cancel positive ones, and for extreme reactances, ratings "
                      "or loads.");
    const bool tiny = verdict.shedMw < 5e-4;
    if (tiny && tolerated)
        return checked + "no load is shed.";
    return concat(checked, formatNumber(verdict.shedMw, tiny ? 6 : 3), " MW must be shed", where,
                  tolerated ? ", which is within the tolerance." : ".");
}

int emergencyRatingCount(const Case& network) {
    return static_cast<int>(
        std::ranges::count_if(network.corridors, [](const Corridor& own) { return own.emergencyMw.has_value(); }));
}

std::string listedInWords(int count) {
    return countInWords(count, "listed contingency", "listed contingencies");
}

/// "N-1 at 110 %, meshed outages, emergency ratings"
std::string securityInBrief(const Case& network, const Settings& settings) {
    std::string text = settings.emergencyFactor == 1 ? "N-1" : "N-1 at " + percentInWords(settings.emergencyFactor);
    if (settings.outages == Outages::Meshed)
        text += ", meshed outages";
    if (const int listed = countOf(listedContingencies(network)); settings.outages == Outages::Listed)
        text += ", only " + listedInWords(listed);
    else if (listed > 0)
        text += " and " + listedInWords(listed);
    if (emergencyRatingCount(network) > 0)
        text += settings.emergencyRatings ? ", emergency ratings" : ", emergency ratings off";
    return text;
}

std::string outageListInWords(const Case& network, const Settings& settings) {
    const std::vector<std::string> listed = listedContingencies(network);
    const std::string named = concat(listedInWords(countOf(listed)), " (", listInWords(listed, 6), ")");
    if (settings.outages == Outages::Listed)
        return "N-1: only " + named;
    const auto exempt = std::ranges::count(network.corridors, false, &Corridor::outage);
    return concat("N-1: any one circuit may be out",
                  settings.outages == Outages::Meshed ? ", unless it is the only link to a part of the existing network"
                                                      : "",
                  exempt == 0 ? "" : concat("; the case exempts ", countInWords(exempt, "corridor")),
                  listed.empty() ? "" : "; also " + named);
}

std::string outageRatingsInWords(const Case& network, const Settings& settings) {
    const int own = emergencyRatingCount(network);
    const std::string scaled = concat(shareText(settings.emergencyFactor), " of the normal rating");
    if (own == 0 || !settings.emergencyRatings)
        return concat(scaled, own == 0 ? "" : "; the case's emergency ratings are not used");
    return concat("The emergency ratings of ", countInWords(own, "corridor"),
                  own == countOf(network.corridors) ? "" : "; elsewhere " + scaled);
}

std::vector<Assumption> operatingRules(const Case& network, const Settings& settings) {
    const bool fixed = settings.dispatch == Dispatch::Fixed;
    std::vector<Assumption> rules{
        {"Dispatch", settings.objective == Objective::TotalCost
                         ? "The cheapest in each hour, without start-up costs, minimum outputs or ramp limits"
                     : fixed ? "Generators keep their schedule"
                             : "Generators may be rescheduled within their limits"}};
    if (fixed)
        rules.push_back({"Slack", settings.slack == Slack::Reference
                                      ? "The reference bus takes any difference between schedule and load"
                                      : "Distributed: the units share any difference between schedule and load, in "
                                        "proportion to their room"});
    if (settings.security == Security::None) {
        rules.push_back({"Security", "The intact network only"});
        return rules;
    }
    rules.push_back({"Security", outageListInWords(network, settings)});
    rules.push_back({"Ratings in an outage", outageRatingsInWords(network, settings)});
    if (!fixed)
        rules.push_back({"Redispatch", settings.isPreventive()
                                           ? "Preventive: one dispatch holds for the intact network and its outages"
                                           : "Corrective: a new dispatch after each outage"});
    return rules;
}

/// The candidates other than circuits, and all that a plan must obey besides the network.
std::vector<Assumption> portfolioAssumptions(const Case& network, const Settings& settings) {
    std::vector<Assumption> all;
    const auto addList = [&](const char* item, const std::vector<std::string>& parts) {
        if (!parts.empty())
            all.push_back({item, listInWords(parts, 12)});
    };
    std::vector<std::string> offered;
    std::vector<std::string> late;
    for (const Asset asset : projectAssets(network)) {
        if (!Portfolio::canBuild(asset.kind, settings))
            continue;
        if (asset.kind != ProjectKind::Corridor)
            offered.push_back(concat(assetLabel(network, asset), " (", assetDetail(network, asset), ")"));
        visitRow(network, asset, [&](const auto& row) {
            if (row.earliestStage > 1 && (row.maxNew > 0 || asset.kind == ProjectKind::Uprating))
                late.push_back(concat(assetLabel(network, asset), " from stage ", row.earliestStage));
        });
    }
    addList("Other candidates", offered);
    addList("Earliest stages", late);
    std::vector<std::string> rules(network.rules.size());
    std::ranges::transform(network.rules, rules.begin(),
                           [](const ProjectRule& own) { return concat(own.project, " ", own.rule, " ", own.other); });
    addList("Rules", rules);
    const auto addByStage = [&](const char* item, std::optional<double> Stage::*limit, auto inWords) {
        std::vector<std::string> parts;
        for (int stage = 0; stage < countOf(network.stages); ++stage) {
            if (const std::optional<double> own = network.stages[stage].*limit)
                parts.push_back(inWords(*own) + (network.stages.size() > 1 ? concat(" in stage ", stage + 1) : ""));
        }
        addList(item, parts);
    };
    addByStage("Stage budget", &Stage::budget, [&](double cost) { return network.costText(cost); });
    if (settings.objective == Objective::TotalCost) {
        addByStage("CO2 cap", &Stage::co2CapT, [](double tonnes) { return concat(tonnes / 1000, " kt a year"); });
        addByStage("Least renewable share", &Stage::renewableShare, percentInWords);
    }
    return all;
}

} // namespace

ProjectLabels networkProjectLabels(const Case& network) {
    const auto endsOf = [](const Corridor& own) -> std::pair<int, int> { return std::minmax(own.from, own.to); };
    std::vector<std::pair<int, int>> ends(network.corridors.size());
    std::ranges::transform(network.corridors, ends.begin(), endsOf);
    std::ranges::sort(ends);
    std::vector<Asset> assets = projectAssets(network);
    std::multiset<std::string> others; // Of what its two buses do not name.
    for (const Asset asset : assets) {
        if (asset.kind != ProjectKind::Corridor ||
            (!network.corridors[asset.row].transformer.empty() && projectOf(network, asset.row) == asset.row))
            others.insert(assetLabel(network, asset));
    }
    return [&network, endsOf, ends = std::move(ends), assets = std::move(assets),
            others = std::move(others)](int project) {
        const Asset asset = assets[project];
        const std::string label = assetLabel(network, asset);
        bool isAlone = others.count(label) < 2;
        if (asset.kind == ProjectKind::Corridor || asset.kind == ProjectKind::Uprating) {
            const auto [first, last] = std::equal_range(ends.begin(), ends.end(), endsOf(network.corridors[asset.row]));
            isAlone = isAlone && last - first == 1;
        }
        return concat(label, isAlone ? "" : concat("#", asset.row + 1));
    };
}

std::string circuitsInWords(const Case& network, const Plan& plan) {
    std::string text;
    int stage = -1;
    for (const Addition& addition : plan.additions()) {
        const bool opensStage = std::exchange(stage, addition.stage) != addition.stage;
        text += concat(text.empty() ? ""
                       : opensStage ? "; "
                                    : ", ",
                       opensStage && plan.stages() > 1 ? concat("stage ", stage + 1, ": ") : "",
                       projectLabel(network, addition.project), addition.count > 1 ? concat(" ×", addition.count) : "");
    }
    return !text.empty() ? text : offersOnlyCircuits(network) ? "no new circuits" : "nothing new";
}

Listing circuitsListing(const Case& network, const Plan& plan, const Verdict& verdict) {
    const bool areCircuits = buildsOnlyCircuits(network, plan);
    std::vector<std::vector<std::string>> rows{
        {"Stage", areCircuits ? "Corridor" : "Project", areCircuits ? "Circuits" : "Units", "Unit cost", "Cost"}};
    const std::vector<Asset> assets = projectAssets(network);
    for (const Addition& addition : plan.additions()) {
        const double cost = projectCost(network, addition.project);
        rows.push_back({concat(addition.stage + 1), projectLabel(network, addition.project), concat(addition.count),
                        network.costText(cost), network.costText(cost * addition.count)});
        if (!areCircuits)
            rows.back().push_back(assetDetail(network, assets[addition.project]));
        if (const Driver* driver = driverOf(verdict, addition))
            rows.back().push_back(driverInBrief(network, *driver));
    }
    if (!areCircuits)
        rows.front().emplace_back("Each is");
    if (!verdict.drivers.empty())
        rows.front().emplace_back("With one fewer");
    if (rows.size() == 1)
        rows.front() = {offersOnlyCircuits(network) ? "No new circuits." : "Nothing new is built."};
    return {rows, rows.size() == 1 ? "l" : areCircuits ? "rlrrrl" : "rlrrrll"};
}

std::vector<std::string> networkVerdictInWords(const Case& network, const Settings& settings, const Verdict& verdict) {
    std::vector<std::string> sentences = verdict.totalCost ? pricingInWords(network, *verdict.totalCost)
                                                           : std::vector{sheddingInWords(network, settings, verdict)};
    if (!verdict.withinBudget)
        sentences.push_back(concat(verdict.totalCost ? "Its investment is" : "It costs", " more than the budget of ",
                                   network.costText(settings.budget.value_or(0)), "."));
    if (!verdict.withinCircuitLimits)
        sentences.emplace_back(offersOnlyCircuits(network)
                                   ? "It builds more circuits than max_new allows, or fewer than min_new requires."
                                   : "It builds more than max_new allows, less than min_new requires, or a kind of "
                                     "project that this study cannot build.");
    sentences.insert(sentences.end(), verdict.brokenRules.begin(), verdict.brokenRules.end());
    if (verdict.adequateYears)
        sentences.push_back(concat("Adequate for ", countInWords(*verdict.adequateYears, "year"),
                                   " after the horizon, at ", percentInWords(settings.growthRate), " growth a year."));
    if (const auto& outage = verdict.worstOutage; outage && outage->situation.outage) {
        std::string text =
            concat("Worst outage: ", outageLabel(network, *outage->situation.outage),
                   inBrackets(network.conditionLabel(outage->situation.stage, outage->situation.scenario)));
        if (outage->shedMw >= 5e-4 && std::isfinite(outage->shedMw))
            text += concat(", which sheds ", outage->shedMw, " MW");
        else if (outage->corridor)
            text += concat(
                ", which loads ", branchLabel(network, *outage->corridor), " to ", percentInWords(outage->loading),
                settings.dispatch == Dispatch::Fixed || settings.isPreventive() ? "" : " after rescheduling");
        sentences.push_back(text + ".");
    }
    if (const auto& overload = verdict.firstOverload)
        sentences.push_back(concat("First to overload", verdict.worstOutage ? " with no circuit out" : "", ": ",
                                   branchLabel(network, overload->corridor),
                                   overload->growth < 1.0005 ? ", with any growth at all."
                                                             : concat(", once demand has grown by ",
                                                                      percentInWords(overload->growth - 1), ".")));
    return sentences;
}

std::string networkSettingsInWords(const Case& network, const Settings& settings) {
    std::string text = settings.isPreventive() ? "preventive rescheduling" : "rescheduling";
    const bool isTotal = settings.objective == Objective::TotalCost;
    if (isTotal)
        text = "total cost";
    else if (settings.dispatch == Dispatch::Fixed)
        text = settings.slack == Slack::Distributed ? "fixed dispatch, distributed slack" : "fixed dispatch";
    if (settings.security == Security::SingleOutage)
        text += ", " + securityInBrief(network, settings);
    if (settings.onlyStage && network.stages.size() > 1)
        text += concat(", stage ", *settings.onlyStage + 1, " alone");
    if (!isTotal && settings.shedToleranceMw != Settings().shedToleranceMw)
        text += concat(", ", settings.shedToleranceMw, " MW may be shed");
    if (settings.objective == Objective::Adequacy)
        text += concat(", adequacy at ", percentInWords(settings.growthRate), " growth");
    if (settings.budget)
        text += concat(", budget ", network.costText(*settings.budget));
    return text;
}

std::vector<Assumption> networkAssumptions(const Case& network, const Settings& settings) {
    std::vector<Assumption> all;
    const auto add = [&](const std::string& item, const std::string& text) { all.push_back({item, text}); };
    int existing = 0;
    int candidates = 0;
    for (int row = 0; row < countOf(network.corridors); ++row) {
        const Corridor& corridor = network.corridors[row];
        if (corridor.inService && projectOf(network, row) == row) {
            existing += corridor.existing;
            candidates += corridor.maxNew > 0 ? 1 : 0;
        }
    }
    const auto standing = [](const auto& rows) {
        return std::ranges::count_if(rows, [](const auto& own) { return own.existing > 0; });
    };
    const std::vector<bool> stars = network.starBuses();
    add("Network", concat(countInWords(std::count(stars.begin(), stars.end(), false), "bus", "buses"), ", ",
                          countInWords(standing(network.generators), "generator"), ", ",
                          countInWords(existing, "existing circuit"),
                          standing(network.links) == 0 ? "" : ", " + countInWords(standing(network.links), "DC link"),
                          standing(network.storage) == 0 ? "" : ", " + countInWords(standing(network.storage), "store"),
                          "; ", countInWords(candidates, "corridor"), " open to new circuits"));
    std::vector<std::string> demands;
    for (int stage = 0; stage < countOf(network.stages); ++stage) {
        for (int scenario = 0; scenario < countOf(network.scenarios) && stage == settings.onlyStage.value_or(stage);
             ++scenario) {
            const std::vector<double> loadsMw = busLoadsMw(network, network.condition(stage, scenario));
            const std::string condition = network.conditionLabel(stage, scenario);
            demands.push_back(concat(formatNumber(std::reduce(loadsMw.begin(), loadsMw.end()), 1), " MW",
                                     condition.empty() ? "" : concat(" (", condition, ")")));
        }
    }
    const bool isTotal = settings.objective == Objective::TotalCost;
    add("Demand", listInWords(demands, 12) + (isTotal && !network.hours.empty() ? ", times the hourly profiles" : ""));
    add("Physics",
        concat("DC power flow on a base of ", network.baseMva, " MVA, without losses, voltage limits or stability"));
    add("Objective",
        isTotal ? "Least total cost: the yearly charge on the investment, plus the operating cost"
        : settings.objective == Objective::Cost
            ? "Least investment"
            : concat("Most years without overload, at ", shareText(settings.growthRate), " growth a year"));
    if (settings.budget)
        add("Budget", network.costText(*settings.budget) + (isTotal ? " of investment" : ""));
    std::ranges::move(portfolioAssumptions(network, settings), std::back_inserter(all));
    if (isTotal)
        std::ranges::move(economicAssumptions(network), std::back_inserter(all));
    std::ranges::move(operatingRules(network, isTotal ? forHours(settings) : settings), std::back_inserter(all));
    if (!isTotal)
        add("Shedding", concat("Up to ", settings.shedToleranceMw, " MW counts as served"));
    if (network.stages.size() > 1) {
        std::vector<std::string> factors;
        std::vector<std::string> years;
        for (int stage = 0; stage < countOf(network.stages); ++stage) {
            factors.push_back(formatNumber(network.discountFactor(stage), 4));
            years.push_back(formatNumber(yearsOf(network, stage)));
        }
        add("Stages",
            settings.onlyStage
                ? concat("Stage ", *settings.onlyStage + 1, " alone, undiscounted")
                : concat("Discounted by the factors ", listInWords(factors, limits::stages),
                         isTotal ? concat(", and lasting ", listInWords(years, limits::stages), " years") : ""));
    }
    return all;
}

} // namespace gridwright
