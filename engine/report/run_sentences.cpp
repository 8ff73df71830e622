#include "engine/report/run_sentences.h"

#include "engine/model/text.h"
#include "engine/study/registry.h"
#include "engine/study/total_cost_wording.h"
#include "engine/study/wording.h"

namespace gridwright {

std::string algorithmInWords(const Run& run, bool withSeed) {
    const RunRequest& request = run.request;
    const Algorithm* algorithm = findAlgorithm(request.algorithm, kindOf(*run.network));
    std::vector<std::string> values;
    if (withSeed && (!algorithm || algorithm->usesSeed))
        values.push_back(concat("seed ", request.seed));
    for (const auto& [name, value] : request.parameters)
        values.push_back(concat(name, " ", formatExact(value)));
    return concat(request.algorithm, algorithm ? concat(" (", algorithm->title, ")") : "",
                  values.empty() ? "" : concat(", with ", listInWords(values, 50)));
}

std::string methodInWords(const Run& run) {
    if (run.request.algorithm.empty())
        return "The plan was given, and checked.";
    const auto duration = [](double seconds) { return seconds < 0.001 ? "less than 1 ms" : concat(seconds, " s"); };
    const std::string ending = endingInWords(run.ending);
    return concat("The algorithm was ", algorithmInWords(run, true), ". It made ",
                  countInWords(run.evaluations, "evaluation"), " in ", duration(run.seconds),
                  run.plan ? concat(", and found its plan after ", duration(run.secondsToBest)) : "",
                  ending.empty() ? "." : concat(" (", ending, ")."));
}

std::string outcomeInWords(const Run& run) {
    std::string outcome;
    if (run.verdict && run.verdict->adequateYears && run.verdict->feasible)
        outcome = concat(countInWords(*run.verdict->adequateYears, "year"), " of adequacy for ");
    if (run.verdict && run.verdict->totalCost)
        outcome = run.verdict->totalCost->isComplete()
                      ? concat("Total cost: ", totalInWords(*run.network, *run.verdict->totalCost), ". ")
                      : "";
    else if (run.verdict)
        outcome += run.network->costText(run.verdict->cost) + ". ";
    // The appraisal of a given plan does not ask whether another is better.
    if (run.verdict && run.verdict->totalCost && run.status == Status::Feasible && run.request.algorithm.empty() &&
        !run.bound)
        return outcome;
    return concat(outcome, statusInWords(run), ".");
}

} // namespace gridwright
