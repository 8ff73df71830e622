#include "app/cli/run_output.h"

#include "app/cli/text_table.h"
#include "engine/formats/study/run_json.h"
#include "engine/formats/study/settings_json.h"
#include "engine/study/run_names.h"
#include "engine/study/study_kind.h"
#include "engine/study/wording.h"

#include <iostream>
#include <utility>

namespace gridwright::cli {
namespace {

std::string describeStep(const Case& network, const ConstructionStep& step) {
    std::string text = concat(nameOf(step.action), " ", network.corridorLabel(step.corridor));
    if (network.stages.size() > 1)
        text += concat(step.action == ConstructionStep::Action::Postpone ? " to" : " in", " stage ", step.stage + 1);
    text += concat(", cost so far ", step.costSoFar);
    if (step.action == ConstructionStep::Action::Add) {
        std::vector<std::string> parts;
        parts.reserve(step.fractional.size());
        for (const FractionalCircuits& part : step.fractional)
            parts.push_back(concat(network.corridorLabel(part.corridor), " = ", part.circuits));
        text += concat(" (LP ", step.relaxedCost, ": ", listInWords(parts, 5), ")");
    }
    return text;
}

} // namespace

Json::Members summaryToJson(const Run& run) {
    const std::optional<Verdict>& verdict = run.verdict;
    Json::Members members{{"status", run.status},
                          {"cost", verdict ? Json(parseNumber(formatNumber(verdict->cost, 9))) : Json()},
                          {"bound", run.bound ? Json(parseNumber(formatNumber(*run.bound, 9))) : Json()},
                          {"shed_mw", verdict ? Json(verdict->shedMw) : Json()}};
    if (run.settings.objective == Objective::Adequacy)
        members.emplace_back("adequate_years", verdict ? Json(verdict->adequateYears) : Json());
    members.insert(members.end(), {{"seconds", run.seconds},
                                   {"seconds_to_best", run.plan ? Json(run.secondsToBest) : Json()},
                                   {"evaluations", run.evaluations},
                                   {"evaluations_to_best", run.plan ? Json(run.evaluationsToBest) : Json()},
                                   {"additions", run.plan ? planToJson(*run.network, *run.plan) : Json::list({})},
                                   {"summary", statusInWords(run)},
                                   {"ending", run.ending},
                                   {"cost_unit", run.network->costUnit},
                                   {"settings", settingsToJson(run.settings)},
                                   {"request", run.request.algorithm.empty() ? Json() : requestToJson(run.request)},
                                   {"verification", verdict ? verdictToJson(*verdict) : Json()},
                                   {"notes", Json::list({run.notes.begin(), run.notes.end()})}});
    return members;
}

void printSummary(const Run& run) {
    const Case& network = *run.network;
    std::cout << network.name << ", " << settingsInWords(network, run.settings) << "\n\n";
    if (run.plan && run.verdict) {
        const StudyKind& kind = kindOf(network);
        for (const char* gap = ""; const Listing& listing : kind.planListings(network, *run.plan, *run.verdict))
            print(std::cout << std::exchange(gap, "\n"), listing.rows, listing.alignment);
        const bool discounted = kind.discountsCost(network, run.settings);
        std::cout << (discounted ? "\nDiscounted cost: " : "\nCost: ") << network.costText(run.verdict->cost) << ". ";
    }
    std::cout << statusInWords(run) << ".\n";
    if (run.verdict) {
        for (const std::string& sentence : verdictInWords(network, run.settings, *run.verdict))
            std::cout << sentence << '\n';
    }
    if (run.evaluations > 0 && !run.request.algorithm.empty())
        std::cout << concat(run.request.algorithm, ": ", countInWords(run.evaluations, "evaluation"), " in ",
                            run.seconds, " s", run.ending == Ending::Finished ? "" : ", ", endingInWords(run.ending),
                            ".\n");
}

ProgressSink progressPrinter(std::shared_ptr<const Case> network) {
    return [network = std::move(network), lastSeconds = -infinity,
            lastBest = std::optional<double>()](const Progress& progress) mutable {
        std::string line;
        if (progress.step) {
            line = describeStep(*network, *progress.step);
        } else if (progress.seconds - lastSeconds >= (progress.best != lastBest ? 0.2 : 2)) {
            line = progress.best ? concat("best ", *progress.best) : "no plan yet";
            if (progress.mean)
                line += concat(", mean ", *progress.mean);
            if (progress.bound)
                line += concat(", bound ", *progress.bound);
        } else {
            return;
        }
        lastSeconds = progress.seconds;
        lastBest = progress.best;
        std::cerr << concat(progress.seconds, " s, iteration ", progress.iteration, ": ", line, "\n");
    };
}

} // namespace gridwright::cli
