#include "engine/study/wording.h"

#include "engine/model/contingencies.h"
#include "engine/model/parallels.h"
#include "engine/model/projects.h"
#include "engine/model/text.h"
#include "engine/study/study_kind.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gridwright {
namespace {

bool meetsBound(double cost, double bound) {
    return cost - bound <= 1e-9 * std::abs(cost);
}

bool isWeakBound(double bound, double cost) {
    return 2 * bound < cost;
}

/// Each setting in words. One that the study does not use has no effect on its result.
struct SettingPhrase {
    std::string text;
    bool isUsed = true;
};

std::vector<SettingPhrase> phrasesOf(const Case& network, const Settings& own) {
    const bool fixed = own.dispatch == Dispatch::Fixed;
    const bool secure = own.security == Security::SingleOutage;
    const bool adequacy = own.objective == Objective::Adequacy;
    const auto exactPercent = [](double share) { return formatNumber(100 * share, 6) + " %"; };
    return {{fixed ? "fixed dispatch" : "rescheduling"},
            {own.slack == Slack::Distributed ? "distributed slack" : "slack at the reference bus", fixed},
            {secure ? "N-1" : "the intact network alone"},
            {own.outages == Outages::All      ? "all outages"
             : own.outages == Outages::Meshed ? "meshed outages"
                                              : "only the listed contingencies",
             secure},
            {"an emergency factor of " + exactPercent(own.emergencyFactor), secure},
            {own.emergencyRatings ? "emergency ratings on" : "emergency ratings off", secure},
            {own.redispatch == Redispatch::Preventive ? "preventive redispatch" : "corrective redispatch",
             secure && !fixed},
            {own.onlyStage ? concat("stage ", *own.onlyStage + 1, " alone") : "all stages"},
            {concat("a shedding tolerance of ", formatExact(own.shedToleranceMw), " MW"),
             own.objective != Objective::TotalCost},
            {adequacy                                ? "most adequate years"
             : own.objective == Objective::TotalCost ? "least total cost"
                                                     : "least cost"},
            {exactPercent(own.growthRate) + " growth a year", adequacy},
            {own.budget ? "a budget of " + network.costText(*own.budget) : "no budget"}};
}

std::string gapInWords(const Run& run) {
    if (const std::optional<int> years = run.verdict->adequateYears; run.settings.objective == Objective::Adequacy) {
        const auto missing = std::llround(*run.bound) - years.value_or(0);
        return missing <= 0 ? "No plan lasts longer, though one may be cheaper"
                            : concat("At most ", countInWords(missing, "year"), " short of the optimum");
    }
    const double cost = run.verdict->cost;
    if (meetsBound(cost, *run.bound))
        return "Proven optimal";
    if (*run.bound <= 0)
        return "Feasible, not proven optimal";
    if (isWeakBound(*run.bound, cost))
        return "Verified, not proven cheapest";
    // Rounded up, so that the claim holds.
    return concat("At most ", percentInWords(std::ceil(1000 * (cost / *run.bound - 1) - 1e-9) / 1000),
                  " above the optimum");
}

} // namespace

std::string percentInWords(double share) {
    return formatNumber(100 * share, 1) + " %";
}

std::string planInWords(const Case& network, const Plan& plan) {
    return kindOf(network).planInWords(network, plan);
}

std::string branchLabel(const Case& network, int corridor) {
    const Corridor& own = network.corridors[corridor];
    const int project = projectOf(network, corridor);
    if (own.transformer.empty() || corridorsOf(network, project).size() < 2)
        return network.corridorLabel(corridor);
    return concat(projectLabel(network, project), " (winding at ", network.buses[own.from].label, ")");
}

std::string outageName(const Case& network, int outage) {
    const int listed = outage - countOf(network.corridors);
    return listed < 0 ? projectLabel(network, projectOf(network, outage)) : listedContingencies(network).at(listed);
}

std::string situationInWords(const Case& network, const Situation& situation) {
    std::string text = network.conditionLabel(situation.stage, situation.scenario);
    if (situation.outage)
        text += concat(text.empty() ? "" : ", ", "with ", outageLabel(network, *situation.outage), " out");
    return text;
}

std::string statusInWords(const Run& run) {
    switch (run.status) {
    case Status::Optimal:
        return "Proven optimal";
    case Status::Feasible:
        return run.bound && run.verdict ? gapInWords(run) : "Feasible, not proven optimal";
    case Status::Infeasible:
        return run.plan ? "Not feasible" : "No plan can exist";
    case Status::Unknown:
        return "Not known to be feasible";
    case Status::NoPlan:
        break;
    }
    return "No plan found";
}

std::string boundInWords(const Run& run) {
    if (!run.verdict || !run.verdict->feasible || run.settings.objective == Objective::Adequacy)
        return "";
    const double cost = run.verdict->cost;
    const bool isTotal = run.settings.objective == Objective::TotalCost;
    // No investment is below 0, but a total cost can be, where plants are paid to run.
    const double bound = run.bound.value_or(isTotal ? -infinity : 0);
    if (run.status == Status::Optimal || meetsBound(cost, bound))
        return concat("It is proven that no choice among the candidates ",
                      isTotal ? "has a lower total cost." : "costs less.");
    if (bound <= 0)
        return "Whether a cheaper plan exists is not known.";
    const std::string least = run.network->costText(bound);
    if (!isWeakBound(bound, cost))
        return concat("No plan can cost less than ", least, ", so a better one would save at most ",
                      run.network->costText(cost - bound), ".");
    return concat("A cheaper plan may exist. The search proved only that none costs less than ", least,
                  ", which is a floor and not an estimate of what could be saved.");
}

std::vector<std::string> verdictInWords(const Case& network, const Settings& settings, const Verdict& verdict) {
    return kindOf(network).verdictInWords(network, settings, verdict);
}

std::string consequenceInWords(const OutageEffect& effect) {
    if (!effect.determined)
        return "the reactances that are left cancel, so the flows are not determined";
    std::string text;
    const auto addIf = [&](bool holds, const std::string& part) {
        text += holds ? concat(text.empty() ? "" : ", ", part) : "";
    };
    addIf(effect.busesCutOff > 0, concat("splits off ", countInWords(effect.busesCutOff, "bus", "buses")));
    addIf(effect.leavesLoadShort(), concat(formatNumber(effect.shortfallMw, 1), " MW short"));
    addIf(effect.newOverloads > 0, countInWords(effect.newOverloads, "new overload"));
    addIf(effect.overloads > effect.newOverloads, concat(effect.overloads - effect.newOverloads, " still overloaded"));
    return text.empty() ? "within the ratings" : text;
}

std::string loadingsInWords(const Case& network, std::span<const CorridorLoading> loadings, int most,
                            std::string_view verb, int unlisted) {
    std::vector<std::string> parts;
    int others = unlisted;
    for (const std::vector<CorridorLoading>& group :
         groupedBy(loadings, [&](const CorridorLoading& own) { return busPairOf(network.corridors[own.corridor]); })) {
        if (countOf(parts) == most)
            others += countOf(group);
        else
            parts.push_back(concat(withParallelCount(branchLabel(network, group.front().corridor), countOf(group)),
                                   parts.empty() ? verb : " ", percentInWords(group.front().loading)));
    }
    if (others > 0)
        parts.push_back(concat(others, " more"));
    return listInWords(parts, countOf(parts));
}

std::string overloadsInWords(const Case& network, const OutageEffect& effect, int most) {
    const auto named = [&](const std::vector<CorridorLoading>& listed, int counted) {
        return loadingsInWords(network, listed, most, " at ", counted - countOf(listed));
    };
    const std::string fresh = named(effect.newlyOverloaded, effect.newOverloads);
    const std::string old = named(effect.stillOverloaded, effect.overloads - effect.newOverloads);
    return old.empty() ? fresh : concat(fresh, fresh.empty() ? "" : "; ", "still ", old);
}

std::string strainInWords(const FlowReport& report) {
    const auto overloads = std::ranges::count_if(report.corridors, &CorridorFlow::overloaded);
    const double unservedMw = std::reduce(report.unservedMw.begin(), report.unservedMw.end());
    return concat(overloads == 0 ? "no overload" : concat(countInWords(overloads, "corridor"), " overloaded"),
                  unservedMw >= 0.05 ? concat(", ", formatNumber(unservedMw, 1), " MW unserved") : "");
}

std::string settingsInWords(const Case& network, const Settings& settings) {
    return kindOf(network).settingsInWords(network, settings);
}

std::string settingsDifferenceInWords(const Case& network, const Settings& own, const Settings& other) {
    const std::vector<SettingPhrase> ours = phrasesOf(network, own);
    const std::vector<SettingPhrase> theirs = phrasesOf(network, other);
    std::vector<std::string> used;
    std::vector<std::string> unused;
    for (int place = 0; place < countOf(ours); ++place) {
        if (ours[place].text != theirs[place].text)
            (ours[place].isUsed || theirs[place].isUsed ? used : unused)
                .push_back(concat(ours[place].text, " instead of ", theirs[place].text));
    }
    return used.empty() && !unused.empty() ? listInWords(unused) + ", which neither run uses" : listInWords(used);
}

std::string endingInWords(Ending ending) {
    switch (ending) {
    case Ending::Stopped:
        return "stopped";
    case Ending::TimeLimit:
        return "time limit reached";
    case Ending::EvaluationLimit:
        return "limit on evaluations reached";
    case Ending::TargetReached:
        return "target reached";
    case Ending::Failed:
        return "failed";
    case Ending::Finished:
        break;
    }
    return "";
}

} // namespace gridwright
