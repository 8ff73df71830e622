#include "engine/formats/study/run_json.h"

#include "engine/formats/study/schedule_json.h"
#include "engine/formats/study/settings_json.h"
#include "engine/generation/stage_verifier.h"
#include "engine/model/validation.h"
#include "engine/model/what_if.h"
#include "engine/study/run_names.h"

namespace gridwright {
namespace {

Json stepToJson(const ConstructionStep& step) {
    std::vector<Json> fractional;
    fractional.reserve(step.fractional.size());
    for (const FractionalCircuits& part : step.fractional)
        fractional.push_back(Json::row({{"corridor", part.corridor + 1}, {"circuits", part.circuits}}));
    return Json::row({{"action", step.action},
                      {"stage", step.stage + 1},
                      {"corridor", step.corridor + 1},
                      {"outage", positionToJson(step.outage)},
                      {"relaxed_cost", step.relaxedCost},
                      {"cost_so_far", step.costSoFar},
                      {"fractional", Json::values(fractional)}});
}

ConstructionStep stepFromJson(const JsonNode& node, const Case& network) {
    const int corridors = countOf(network.corridors);
    ConstructionStep step{.stage = node["stage"].position(countOf(network.stages)),
                          .corridor = node["corridor"].position(corridors),
                          .outage = outageFromJson(node["outage"], network)};
    node["action"].readInto(step.action);
    step.relaxedCost = unboundedFromJson(node["relaxed_cost"]);
    node["cost_so_far"].readInto(step.costSoFar);
    for (const JsonNode& part : node["fractional"].items())
        step.fractional.push_back({part["corridor"].position(corridors), unboundedFromJson(part["circuits"])});
    return step;
}

Json progressToJson(const Progress& point) {
    return Json::row({{"iteration", point.iteration},
                      {"seconds", point.seconds},
                      {"evaluations", point.evaluations},
                      {"best", point.best},
                      {"mean", point.mean},
                      {"bound", point.bound},
                      {"step", point.step ? stepToJson(*point.step) : Json()}});
}

Progress progressFromJson(const JsonNode& node, const Case& network) {
    Progress point;
    node["iteration"].readInto(point.iteration);
    node["seconds"].readInto(point.seconds);
    node["evaluations"].readInto(point.evaluations);
    node["best"].readInto(point.best);
    node["mean"].readInto(point.mean);
    node["bound"].readInto(point.bound);
    if (node["step"].given())
        point.step = stepFromJson(node["step"], network);
    return point;
}

PartialPlan partialPlanFromJson(const JsonNode& node, const Case& network) {
    PartialPlan partial{planFromJson(node["additions"], network), node["cost"].number()};
    for (const JsonNode& exception : node["exceptions"].items())
        partial.exceptions.push_back(violationFromJson(exception, network));
    return partial;
}

} // namespace

Plan planFromJson(const JsonNode& node, const Case& network) {
    Plan plan = planWith(network, {});
    for (const JsonNode& item : node.items()) {
        const auto [stage, project, count] = additionFromJson(item, network);
        plan.at(stage, project) = count;
    }
    return plan;
}

Json planToJson(const Case& network, const Plan& plan) {
    if (network.generation)
        return scheduleToJson(network, plan);
    return Json::list(plan.additions(),
                      [&](const Addition& addition) { return Json::row(additionToJson(network, addition)); });
}

Json partialPlanToJson(const Case& network, const PartialPlan& partial) {
    return Json::block({{"cost", partial.cost},
                        {"additions", planToJson(network, partial.plan)},
                        {"exceptions", Json::list(partial.exceptions, [&](const Violation& exception) {
                             return violationToJson(network, exception);
                         })}});
}

Json::Members runToJson(const Run& run) {
    return {{"name", run.name},
            {"settings", settingsToJson(run.settings)},
            {"request", requestToJson(run.request)},
            {"status", run.status},
            {"ending", run.ending},
            {"additions", run.plan ? planToJson(*run.network, *run.plan) : Json()},
            {"verification", run.verdict ? verdictToJson(*run.network, *run.verdict) : Json()},
            {"partial", run.partial ? partialPlanToJson(*run.network, *run.partial) : Json()},
            {"bound", run.bound},
            {"seconds", run.seconds},
            {"seconds_to_best", run.secondsToBest},
            {"evaluations", run.evaluations},
            {"evaluations_to_best", run.evaluationsToBest},
            {"notes", Json::list({run.notes.begin(), run.notes.end()})},
            {"curve", Json::list(run.curve, progressToJson)}};
}

Run runFromJson(const JsonNode& node, std::shared_ptr<const Case> network) {
    Run run{.network = std::move(network),
            .settings = settingsFromJson(node["settings"]),
            .request = requestFromJson(node["request"])};
    if (hasErrors(validateSettings(*run.network, run.settings)))
        node.fail("the run's settings are not valid, so it cannot have run on them. Remove the run.");
    node["name"].readInto(run.name);
    node["status"].readInto(run.status);
    node["ending"].readInto(run.ending);
    if (node["additions"].given() && run.network->generation) {
        // Verifying again is as quick as reading, and cannot disagree with the plan.
        run.plan = scheduleFromJson(node["additions"], *run.network);
        run.verdict = verifyGeneration(*run.network, *run.plan);
        if (!run.verdict->feasible)
            run.status = Status::Infeasible;
    } else if (node["additions"].given()) {
        run.plan = planFromJson(node["additions"], *run.network);
        run.verdict = verdictFromJson(node["verification"], *run.network);
    } else if (run.status == Status::Optimal || run.status == Status::Feasible) {
        node["additions"].fail("it is missing. Remove the run, or restore the file from a copy.");
    }
    if (node["partial"].given() && !run.network->generation)
        run.partial = partialPlanFromJson(node["partial"], *run.network);
    node["bound"].readInto(run.bound);
    node["seconds"].readInto(run.seconds);
    node["seconds_to_best"].readInto(run.secondsToBest);
    node["evaluations"].readInto(run.evaluations);
    node["evaluations_to_best"].readInto(run.evaluationsToBest);
    for (const JsonNode& note : node["notes"].items())
        run.notes.push_back(note.text());
    for (const JsonNode& point : node["curve"].items())
        run.curve.push_back(progressFromJson(point, *run.network));
    return run;
}

} // namespace gridwright
