#include "engine/study/wording.h"

#include "engine/model/text.h"
#include "engine/study/generation_wording.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace gridwright {
namespace {

std::string percent(double share) {
    return formatNumber(100 * share, 1) + " %";
}

/// " (stage 2, scenario B)", or nothing.
std::string inBrackets(const std::string& text) {
    return text.empty() ? "" : concat(" (", text, ")");
}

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
    return concat("At most ", percent(std::ceil(1000 * (cost / *run.bound - 1) - 1e-9) / 1000), " above the optimum");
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

} // namespace

std::string planInWords(const Case& network, const Plan& plan) {
    if (network.generation)
        return scheduleInWords(network, plan);
    std::string text;
    int stage = -1;
    for (const Addition& addition : plan.additions()) {
        const bool opensStage = std::exchange(stage, addition.stage) != addition.stage;
        text += concat(text.empty() ? ""
                       : opensStage ? "; "
                                    : ", ",
                       opensStage && plan.stages() > 1 ? concat("stage ", stage + 1, ": ") : "",
                       network.corridorLabel(addition.option), addition.count > 1 ? concat(" ×", addition.count) : "");
    }
    return text.empty() ? "no new circuits" : text;
}

std::string situationInWords(const Case& network, const Situation& situation) {
    std::string text = network.conditionLabel(situation.stage, situation.scenario);
    if (situation.outage)
        text +=
            concat(text.empty() ? "" : ", ", "with a circuit of ", network.corridorLabel(*situation.outage), " out");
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
    if (network.generation)
        return stagesInWords(verdict);
    std::vector<std::string> sentences{sheddingInWords(network, settings, verdict)};
    if (!verdict.withinBudget)
        sentences.push_back(
            concat("It costs more than the budget of ", network.costText(settings.budget.value_or(0)), "."));
    if (!verdict.withinCircuitLimits)
        sentences.emplace_back("It builds more circuits than max_new allows, or fewer than min_new requires.");
    if (verdict.adequateYears)
        sentences.push_back(concat("Adequate for ", countInWords(*verdict.adequateYears, "year"),
                                   " after the horizon, at ", percent(settings.growthRate), " growth a year."));
    if (const auto& outage = verdict.worstOutage; outage && outage->situation.outage) {
        std::string text =
            concat("Worst outage: a circuit of ", network.corridorLabel(*outage->situation.outage),
                   inBrackets(network.conditionLabel(outage->situation.stage, outage->situation.scenario)));
        if (outage->shedMw >= 5e-4 && std::isfinite(outage->shedMw))
            text += concat(", which sheds ", outage->shedMw, " MW");
        else if (outage->corridor)
            text +=
                concat(", which loads ", network.corridorLabel(*outage->corridor), " to ", percent(outage->loading));
        sentences.push_back(text + ".");
    }
    if (const auto& overload = verdict.firstOverload)
        sentences.push_back(concat("First to overload", verdict.worstOutage ? " with no circuit out" : "", ": ",
                                   network.corridorLabel(overload->corridor),
                                   overload->growth < 1.0005
                                       ? ", with any growth at all."
                                       : concat(", once demand has grown by ", percent(overload->growth - 1), ".")));
    return sentences;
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
    if (network.generation)
        return rulesInWords(*network.generation);
    std::string text = settings.dispatch == Dispatch::Fixed ? "fixed dispatch" : "rescheduling";
    if (settings.security == Security::SingleOutage)
        text += concat(", N-1", settings.emergencyFactor == 1 ? "" : concat(" at ", percent(settings.emergencyFactor)));
    if (settings.onlyStage && network.stages.size() > 1)
        text += concat(", stage ", *settings.onlyStage + 1, " alone");
    if (settings.shedToleranceMw != Settings().shedToleranceMw)
        text += concat(", ", settings.shedToleranceMw, " MW may be shed");
    if (settings.objective == Objective::Adequacy)
        text += concat(", adequacy at ", percent(settings.growthRate), " growth");
    if (settings.budget)
        text += concat(", budget ", network.costText(*settings.budget));
    return text;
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
