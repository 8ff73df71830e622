#include "engine/study/violation_wording.h"

#include "engine/model/contingencies.h"
#include "engine/model/parallels.h"
#include "engine/model/radial.h"
#include "engine/model/text.h"
#include "engine/study/study_kind.h"
#include "engine/study/wording.h"
#include "engine/transmission/diagnosis.h"

#include <cmath>

namespace gridwright {
namespace {

std::string megawattsInWords(double mw) {
    return concat(formatNumber(std::abs(mw), std::abs(mw) < 1 ? 3 : 1), " MW");
}

/// An overload never reads as 100 %.
std::string overloadInPercent(double loading) {
    return loading < 1.01 ? percentInWords(std::ceil(1000 * loading) / 1000) : formatNumber(100 * loading, 0) + " %";
}

/// Rescheduling holds the flow at its limit, and sheds load instead.
bool isHeldAtLimit(const Violation& violation) {
    return violation.loading <= 1;
}

const char* limitNoun(const Case& network, const Settings& settings, int row, bool inOutage) {
    const Corridor& corridor = network.corridors[row];
    const double normalMw = corridor.capacityMw.value_or(infinity);
    const double ratingMw = inOutage ? outageRatingMw(corridor, settings) : normalMw;
    // The flow at an angle difference θ is (θ − shift) / (x · tap), per unit.
    const auto isTighter = [&](std::optional<double> angleDeg) {
        return angleDeg && std::abs((*angleDeg - corridor.shiftDeg) * radiansPerDegree * network.baseMva) <
                               ratingMw * std::abs(corridor.reactancePu * corridor.tap);
    };
    if (isTighter(corridor.minAngleDeg) || isTighter(corridor.maxAngleDeg))
        return "angle or flow limit";
    return ratingMw == normalMw ? "rating" : "emergency rating";
}

/// "4-6 carries 118 % of its emergency rating"
std::string harmInWords(const Case& network, const Settings& settings, const Violation& violation, int parallels = 1) {
    const std::string place = withParallelCount(violationPlace(network, violation), parallels);
    const std::string mw = megawattsInWords(violation.mw);
    if (violation.corridor) {
        const char* limit = limitNoun(network, settings, *violation.corridor, violation.situation.outage.has_value());
        if (!isHeldAtLimit(violation))
            return concat(place, " carries ", overloadInPercent(violation.loading), " of its ", limit);
        return std::isinf(violation.mw) ? concat("no dispatch keeps ", place, " within its ", limit)
                                        : concat(mw, " must be shed to keep ", place, " within its ", limit);
    }
    if (violation.kind == Violation::Kind::CutOff) {
        const bool isOne = place.starts_with("bus ");
        return concat(place, isOne ? " is" : " are", " cut off and ",
                      violation.mw < 0 ? "cannot send out "
                      : isOne          ? "lacks "
                                       : "lack ",
                      mw);
    }
    if (std::isinf(violation.mw))
        return "no dispatch balances the load";
    return violation.mw < 0 ? concat(mw, " of generation cannot come down") : concat("generation is ", mw, " short");
}

/// " (stage 2, scenario B, after 12 % growth)", or nothing.
std::string circumstancesInWords(const Case& network, const Situation& situation) {
    std::string text = network.conditionLabel(situation.stage, situation.scenario);
    if (situation.growth > 1)
        text += concat(text.empty() ? "" : ", ", "after ", percentInWords(situation.growth - 1), " growth");
    return text.empty() ? "" : concat(" (", text, ")");
}

/// The rules that a planner might ease to be rid of the exception.
std::vector<std::string> easierRules(const Case& network, const Settings& settings, const Violation& exception,
                                     const std::vector<bool>& radial) {
    const std::optional<int> outage = exception.situation.outage;
    std::vector<std::string> rules;
    if (!exception.corridor) {
        if (outage && *outage < countOf(radial) && radial[*outage])
            rules.emplace_back("If a radial load may be lost with its only line, study only the meshed outages.");
        return rules;
    }
    const Corridor& corridor = network.corridors[*exception.corridor];
    if (outage && outageRatingMw(corridor, settings) == corridor.capacityMw)
        rules.emplace_back(corridor.emergencyMw && !settings.emergencyRatings
                               ? "Switch the emergency ratings on."
                               : "If circuits may carry more during an outage, give emergency ratings or raise the "
                                 "emergency factor.");
    const auto canMove = [](const Generator& own) { return own.inService && !own.maxMw.empty(); };
    if (settings.dispatch == Dispatch::Fixed && std::ranges::count_if(network.generators, canMove) > 1)
        rules.emplace_back("If generators may leave their schedule, allow rescheduling.");
    else if (outage && settings.isPreventive())
        rules.emplace_back("If generators may move after an outage, choose corrective redispatch.");
    return rules;
}

/// What gives a search that was cut short, or that is not the best at finding plans, a better chance.
std::vector<std::string> longerSearches(const Run& run) {
    std::vector<std::string> steps;
    if (run.ending == Ending::TimeLimit)
        steps.push_back(
            concat("Raise the time limit",
                   run.request.timeLimitSeconds ? concat(", which was ", *run.request.timeLimitSeconds, " s") : "",
                   ". The first verified plan of a large study can take minutes."));
    else if (run.ending == Ending::Stopped)
        steps.emplace_back("Run it again, and let it go on until it has a plan. A stop after that keeps the plan.");
    else if (run.ending == Ending::EvaluationLimit)
        steps.emplace_back("Raise the limit on evaluations, or remove it.");
    if (const std::string& usual = kindOf(*run.network).algorithms().front().name; run.request.algorithm != usual)
        steps.push_back(concat("Use the algorithm ", usual, ", which chooses its method to suit the study."));
    return steps;
}

/// Questions that are easier to answer, and show where the difficulty lies.
std::vector<std::string> easierStudies(const Run& run) {
    const Settings& settings = run.settings;
    if (!kindOf(*run.network).hasNetwork())
        return {"Allow more new plants in each stage, or ease the limits on reserve, loss of load or fuel mix."};
    std::vector<std::string> steps;
    if (settings.budget && run.status != Status::Infeasible)
        steps.emplace_back("Run without the budget, to see what a plan costs.");
    if (settings.security == Security::SingleOutage)
        steps.emplace_back("Plan for the intact network first. That is quicker, and shows whether the outages are what "
                           "stands in the way.");
    if (run.network->stages.size() > 1 && !settings.onlyStage)
        steps.emplace_back("Plan for one stage alone, to see which stage is the hard one.");
    return steps;
}

std::vector<std::string> remediesForNoPlan(const Run& run) {
    if (run.plan || run.request.algorithm.empty() || run.ending == Ending::Failed)
        return {};
    std::vector<std::string> steps =
        run.status == Status::Infeasible ? std::vector<std::string>() : longerSearches(run);
    // A generation study that merely ran out of time has no need of looser limits.
    if (kindOf(*run.network).hasNetwork() || run.ending == Ending::Finished)
        std::ranges::move(easierStudies(run), std::back_inserter(steps));
    return steps;
}

} // namespace

std::string violationPlace(const Case& network, const Violation& violation) {
    if (violation.corridor)
        return branchLabel(network, *violation.corridor);
    return violation.buses.empty()
               ? ""
               : busesInWords(network, violation.buses, violation.busCount - countOf(violation.buses));
}

std::string violationInWords(const Case& network, const Settings& settings, const Violation& violation, int parallels) {
    const std::optional<int> outage = violation.situation.outage;
    return concat("With ", outage ? outageLabel(network, *outage) + " out" : "the network intact", ", ",
                  harmInWords(network, settings, violation, parallels),
                  circumstancesInWords(network, violation.situation), ".");
}

const Driver* driverOf(const Verdict& verdict, const Addition& addition) {
    const auto found = std::ranges::find(verdict.drivers, addition, &Driver::addition);
    return found == verdict.drivers.end() ? nullptr : &*found;
}

std::string driverInWords(const Case& network, const Settings& settings, const Driver& driver) {
    const bool isOne = driver.addition.count == 1;
    if (!driver.violation)
        return concat("The plan would do ", isOne ? "without it" : "with one fewer",
                      driver.required ? ", but min_new requires it." : ".");
    const Situation& situation = driver.violation->situation;
    return concat(isOne ? "Without it, " : "With one fewer, ", harmInWords(network, settings, *driver.violation),
                  situation.outage ? concat(" when ", outageLabel(network, *situation.outage), " is out") : "",
                  circumstancesInWords(network, situation), driver.required ? ". min_new requires it too." : ".");
}

std::string driverInBrief(const Case& network, const Driver& driver) {
    if (!driver.violation)
        return driver.required ? "below min_new" : "not needed";
    const Violation& violation = *driver.violation;
    const std::string place = violationPlace(network, violation);
    std::string text;
    if (!violation.corridor)
        text = place.empty() ? harmInWords(network, {}, violation) : place + " cut off";
    else if (!isHeldAtLimit(violation))
        text = concat(place, " at ", overloadInPercent(violation.loading));
    else
        text = concat(place,
                      std::isinf(violation.mw) ? " overloaded" : " full, " + megawattsInWords(violation.mw) + " shed");
    if (const std::optional<int> outage = violation.situation.outage)
        text += concat(" with ", outageName(network, *outage), " out");
    return text + circumstancesInWords(network, violation.situation);
}

std::string partialPlanInWords(const Case& network, const PartialPlan& partial) {
    const std::string left = countInWords(countOf(partial.exceptions), "exception");
    return partial.plan.additions().empty()
               ? concat("Not secure: apart from ", left, ", the existing network is enough.")
               : concat("Not secure: a plan for ", network.costText(partial.cost), " mends all but ", left, ".");
}

std::vector<std::string> exceptionsInWords(const Run& run) {
    if (!run.partial)
        return {};
    const Case& network = *run.network;
    const auto placeOf = [&](const Violation& own) {
        return own.corridor ? std::pair(busPairOf(network.corridors[*own.corridor]), std::string())
                            : std::pair(BusPair(), violationInWords(network, run.settings, own));
    };
    std::vector<std::string> sentences;
    for (const std::vector<Violation>& group : groupedBy(run.partial->exceptions, placeOf)) {
        const Violation& worst = *std::ranges::max_element(group, {}, &Violation::loading);
        sentences.push_back(violationInWords(network, run.settings, worst, worst.corridor ? countOf(group) : 1));
    }
    return sentences;
}

std::vector<std::string> remediesInWords(const Run& run) {
    if (!run.partial)
        return remediesForNoPlan(run);
    const Case& network = *run.network;
    const std::vector<bool> radial = radialProjects(network);
    std::vector<std::string> remedies;
    const auto add = [&](const std::string& remedy) {
        if (std::ranges::count(remedies, remedy) == 0)
            remedies.push_back(remedy);
    };
    for (const Violation& exception : run.partial->exceptions) {
        if (const std::optional<int> row = exception.corridor)
            add(remedyAt(network, {network.corridors[*row].from, network.corridors[*row].to}));
        else if (exception.kind == Violation::Kind::CutOff)
            add(remedyAt(network, exception.buses));
        else
            add(exception.mw < 0 ? "Lower the generators' minimums." : "Add generation, or lower the load.");
    }
    for (const Violation& exception : run.partial->exceptions)
        std::ranges::for_each(easierRules(network, run.settings, exception, radial), add);
    return remedies;
}

std::vector<std::string> notesBesideRemedies(const Run& run) {
    std::vector<std::string> notes = run.notes;
    if (!run.partial)
        return notes;
    std::vector<std::string> remedies = remediesInWords(run);
    remedies.push_back(remedyAt(*run.network));
    for (const std::string& remedy : remedies) {
        for (std::string& note : notes) {
            if (const std::size_t at = note.find(' ' + remedy); at != std::string::npos)
                note.erase(at, remedy.size() + 1);
        }
    }
    return notes;
}

} // namespace gridwright
