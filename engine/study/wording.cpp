#include "engine/study/wording.h"

#include "engine/model/contingencies.h"
#include "engine/model/projects.h"
#include "engine/model/text.h"
#include "engine/study/study_kind.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gridwright {
namespace {

std::string gapInWords(const Run& run) {
    if (const std::optional<int> years = run.verdict->adequateYears; run.settings.objective == Objective::Adequacy) {
        const auto missing = std::llround(*run.bound) - years.value_or(0);
        return missing <= 0 ? "No plan lasts longer, though one may be cheaper"
                            : concat("At most ", countInWords(missing, "year"), " short of the optimum");
    }
    const double cost = run.verdict->cost;
    if (cost <= *run.bound * (1 + 1e-9))
        return "Proven optimal";
    if (*run.bound <= 0)
        return "Feasible, not proven optimal";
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

std::string strainInWords(const FlowReport& report) {
    const auto overloads = std::ranges::count_if(report.corridors, &CorridorFlow::overloaded);
    const double unservedMw = std::reduce(report.unservedMw.begin(), report.unservedMw.end());
    return concat(overloads == 0 ? "no overload" : concat(countInWords(overloads, "corridor"), " overloaded"),
                  unservedMw >= 0.05 ? concat(", ", formatNumber(unservedMw, 1), " MW unserved") : "");
}

std::string settingsInWords(const Case& network, const Settings& settings) {
    return kindOf(network).settingsInWords(network, settings);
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
