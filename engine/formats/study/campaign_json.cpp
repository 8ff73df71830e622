#include "engine/formats/study/campaign_json.h"

namespace gridwright {

Json campaignToJson(const Campaign& campaign) {
    const auto configurationToJson = [](const Configuration& configuration) {
        return Json::row(
            {{"algorithm", configuration.algorithm},
             {"parameters", Json::row({configuration.parameters.begin(), configuration.parameters.end()})}});
    };
    return Json::block({{"name", campaign.name},
                        {"algorithms", Json::list(campaign.configurations, configurationToJson)},
                        {"seeds", campaign.seeds},
                        {"first_seed", campaign.firstSeed},
                        {"time_limit_seconds", campaign.timeLimitSeconds},
                        {"max_evaluations", campaign.maxEvaluations},
                        {"target_cost", campaign.targetCost},
                        {"parts", campaign.parts}});
}

Campaign campaignFromJson(const JsonNode& node) {
    node.allowOnly(
        {"name", "algorithms", "seeds", "first_seed", "time_limit_seconds", "max_evaluations", "target_cost", "parts"});
    Campaign campaign{.name = node["name"].text()};
    for (const JsonNode& item : node["algorithms"].items()) {
        Configuration& configuration = campaign.configurations.emplace_back(Configuration{item["algorithm"].text()});
        for (const std::string& name : item["parameters"].keys())
            configuration.parameters[name] = item["parameters"][name].number();
    }
    if (campaign.configurations.empty() || countOf(campaign.configurations) > Campaign::mostConfigurations)
        node["algorithms"].fail(concat("a comparison has from 1 to ", Campaign::mostConfigurations, " algorithms."));
    campaign.seeds = static_cast<int>(node["seeds"].integer(1, Campaign::mostSeeds));
    node["first_seed"].readInto(campaign.firstSeed);
    node["time_limit_seconds"].readInto(campaign.timeLimitSeconds);
    node["max_evaluations"].readInto(campaign.maxEvaluations);
    node["target_cost"].readInto(campaign.targetCost);
    campaign.parts = static_cast<int>(node["parts"].integer(1, campaign.taskCount()));
    return campaign;
}

} // namespace gridwright
