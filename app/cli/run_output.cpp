#include "app/cli/run_output.h"

#include "app/cli/hours_output.h"
#include "app/cli/text_table.h"
#include "engine/formats/study/run_json.h"
#include "engine/formats/study/settings_json.h"
#include "engine/model/projects.h"
#include "engine/report/cost_tables.h"
#include "engine/study/run_names.h"
#include "engine/study/study_kind.h"
#include "engine/study/total_cost_wording.h"
#include "engine/study/violation_wording.h"
#include "engine/study/wording.h"

#include <iostream>
#include <utility>

namespace gridwright::cli {
namespace {

std::string describeStep(const Case& network, const ConstructionStep& step) {
    std::string text = concat(nameOf(step.action), " ", projectLabel(network, projectOf(network, step.corridor)));
    if (network.stages.size() > 1)
        text += concat(step.action == ConstructionStep::Action::Postpone ? " to" : " in", " stage ", step.stage + 1);
    text += concat(", cost so far ", step.costSoFar);
    if (step.action == ConstructionStep::Action::Add) {
        std::vector<std::string> parts;
        parts.reserve(step.fractional.size());
        for (const FractionalCircuits& part : step.fractional)
            parts.push_back(concat(projectLabel(network, projectOf(network, part.corridor)), " = ", part.circuits));
        text += concat(" (LP ", step.relaxedCost, ": ", listInWords(parts, 5), ")");
    }
    return text;
}

Json sentencesToJson(const std::vector<std::string>& sentences) {
    return Json::list({sentences.begin(), sentences.end()});
}

/// The reason for each addition, in their order.
Json reasonsToJson(const Run& run) {
    return Json::list(run.verdict.value_or(Verdict()).drivers,
                      [&](const Driver& driver) { return Json(driverInWords(*run.network, run.settings, driver)); });
}

void printSentences(std::string_view title, const std::vector<std::string>& sentences) {
    constexpr int mostPrinted = 25;
    std::cout << '\n' << title << ":\n";
    for (int line = 0; line < std::min(countOf(sentences), mostPrinted); ++line)
        std::cout << "  " << sentences[line] << '\n';
    if (countOf(sentences) > mostPrinted)
        std::cout << "  And " << countOf(sentences) - mostPrinted << " more, which --json lists.\n";
}

/// The status follows on its last line.
void printCost(const Run& run, const Verdict& verdict) {
    const Case& network = *run.network;
    if (!verdict.totalCost) {
        std::cout << (kindOf(network).discountsCost(network, run.settings) ? "\nDiscounted cost: " : "\nCost: ")
                  << network.costText(verdict.cost) << ". ";
        return;
    }
    print(std::cout << '\n', costTable(network, *verdict.totalCost).table);
    std::cout << '\n';
    if (verdict.totalCost->isComplete())
        std::cout << "Total cost: " << totalInWords(network, *verdict.totalCost) << ". ";
}

void printPartialPlan(const Run& run, const PartialPlan& partial) {
    const Case& network = *run.network;
    printSentences("Exceptions", exceptionsInWords(run));
    printSentences("What to try", remediesInWords(run));
    std::cout << '\n' << partialPlanInWords(network, partial) << '\n';
    if (partial.plan.additions().empty())
        return;
    for (const Listing& listing : kindOf(network).planListings(network, partial.plan, {}))
        print(std::cout << '\n', listing.rows, listing.alignment);
    std::cout << "\n--partial-csv PLAN.csv writes this plan.\n";
}

} // namespace

Json figureToJson(double value) {
    return parseNumber(formatNumber(value, 9));
}

Json additionsToJson(const Case& network, const Plan& plan) {
    if (!kindOf(network).hasNetwork())
        return planToJson(network, plan);
    return Json::list(plan.additions(), [&](const Addition& addition) {
        Json::Members members = additionToJson(network, addition);
        // The other kinds have both keys already.
        if (addition.project < countOf(network.corridors))
            members.insert(members.end(), {{"kind", "corridor"}, {"row", addition.project + 1}});
        return Json::row(members);
    });
}

Json::Members summaryToJson(const Run& run) {
    const std::optional<Verdict>& verdict = run.verdict;
    const bool hasCost = verdict && (!verdict->totalCost || verdict->totalCost->isComplete());
    Json::Members members{{"status", run.status},
                          {"cost", hasCost ? figureToJson(verdict->cost) : Json()},
                          {"bound", run.bound ? figureToJson(*run.bound) : Json()},
                          {"shed_mw", verdict ? Json(verdict->shedMw) : Json()}};
    if (run.settings.objective == Objective::Adequacy)
        members.emplace_back("adequate_years", verdict ? Json(verdict->adequateYears) : Json());
    if (run.settings.objective == Objective::TotalCost)
        std::ranges::move(costPartsToJson(verdict ? verdict->totalCost : std::nullopt), std::back_inserter(members));
    members.insert(members.end(), {{"seconds", run.seconds},
                                   {"seconds_to_best", run.plan ? Json(run.secondsToBest) : Json()},
                                   {"evaluations", run.evaluations},
                                   {"evaluations_to_best", run.plan ? Json(run.evaluationsToBest) : Json()},
                                   {"additions", run.plan ? additionsToJson(*run.network, *run.plan) : Json::list({})},
                                   {"summary", statusInWords(run)},
                                   {"ending", run.ending},
                                   {"cost_unit", run.network->costUnit},
                                   {"settings", settingsToJson(run.settings)},
                                   {"request", run.request.algorithm.empty() ? Json() : requestToJson(run.request)},
                                   {"verification", verdict ? verdictToJson(*run.network, *verdict) : Json()},
                                   {"reasons", reasonsToJson(run)},
                                   {"notes", sentencesToJson(run.notes)}});
    if (run.partial)
        members.insert(members.end(), {{"partial", partialPlanToJson(*run.network, *run.partial)},
                                       {"exceptions", Json::list(run.partial->exceptions, [&](const Violation& own) {
                                            return Json(violationInWords(*run.network, run.settings, own));
                                        })}});
    if (const std::vector<std::string> remedies = remediesInWords(run); !remedies.empty())
        members.emplace_back("remedies", sentencesToJson(remedies));
    return members;
}

void printSummary(const Run& run) {
    const Case& network = *run.network;
    std::cout << network.name << ", " << settingsInWords(network, run.settings) << "\n\n";
    if (run.plan && run.verdict) {
        const StudyKind& kind = kindOf(network);
        for (const char* gap = ""; const Listing& listing : kind.planListings(network, *run.plan, *run.verdict))
            print(std::cout << std::exchange(gap, "\n"), listing.rows, listing.alignment);
        printCost(run, *run.verdict);
    }
    std::cout << statusInWords(run) << ".\n";
    if (run.status == Status::Feasible && run.bound.value_or(0) > 0 && run.settings.objective != Objective::Adequacy)
        std::cout << boundInWords(run) << '\n';
    if (run.verdict) {
        for (const std::string& sentence : verdictInWords(network, run.settings, *run.verdict))
            std::cout << sentence << '\n';
    }
    if (run.partial)
        printPartialPlan(run, *run.partial);
    else if (const std::vector<std::string> remedies = remediesInWords(run); !remedies.empty())
        printSentences("What to try", remedies);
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
