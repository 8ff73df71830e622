#include "engine/formats/study/settings_json.h"

#include "engine/model/validation.h"

namespace gridwright {

Json settingsToJson(const Settings& settings) {
    return Json::row({{"dispatch", settings.dispatch},
                      {"security", settings.security},
                      {"emergency_factor", settings.emergencyFactor},
                      {"shed_tolerance_mw", settings.shedToleranceMw},
                      {"stage", settings.onlyStage ? Json(*settings.onlyStage + 1) : Json()},
                      {"objective", settings.objective},
                      {"budget", settings.budget},
                      {"growth_rate", settings.growthRate},
                      {"outages", settings.outages},
                      {"emergency_ratings", settings.emergencyRatings},
                      {"redispatch", settings.redispatch},
                      {"slack", settings.slack}});
}

Settings settingsFromJson(const JsonNode& node) {
    node.allowOnly({"dispatch", "security", "emergency_factor", "shed_tolerance_mw", "stage", "objective", "budget",
                    "growth_rate", "outages", "emergency_ratings", "redispatch", "slack"});
    Settings settings;
    node["dispatch"].readInto(settings.dispatch);
    node["security"].readInto(settings.security);
    node["emergency_factor"].readInto(settings.emergencyFactor);
    node["shed_tolerance_mw"].readInto(settings.shedToleranceMw);
    if (node["stage"].given())
        settings.onlyStage = node["stage"].position(limits::stages);
    node["objective"].readInto(settings.objective);
    node["budget"].readInto(settings.budget);
    node["growth_rate"].readInto(settings.growthRate);
    node["outages"].readInto(settings.outages);
    node["emergency_ratings"].readInto(settings.emergencyRatings);
    node["redispatch"].readInto(settings.redispatch);
    node["slack"].readInto(settings.slack);
    return settings;
}

Json requestToJson(const RunRequest& request) {
    return Json::row({{"algorithm", request.algorithm.empty() ? Json() : Json(request.algorithm)},
                      {"parameters", Json::row({request.parameters.begin(), request.parameters.end()})},
                      {"seed", request.seed},
                      {"threads", request.threads},
                      {"time_limit_seconds", request.timeLimitSeconds},
                      {"target_cost", request.targetCost},
                      {"max_evaluations", request.maxEvaluations}});
}

RunRequest requestFromJson(const JsonNode& node) {
    node.allowOnly(
        {"algorithm", "parameters", "seed", "threads", "time_limit_seconds", "target_cost", "max_evaluations"});
    RunRequest request;
    node["algorithm"].readInto(request.algorithm);
    for (const std::string& name : node["parameters"].keys())
        request.parameters[name] = node["parameters"][name].number();
    node["seed"].readInto(request.seed);
    node["threads"].readInto(request.threads);
    node["time_limit_seconds"].readInto(request.timeLimitSeconds);
    node["target_cost"].readInto(request.targetCost);
    node["max_evaluations"].readInto(request.maxEvaluations);
    return request;
}

} // namespace gridwright
