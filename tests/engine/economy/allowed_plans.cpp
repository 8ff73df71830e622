#include "engine/model/projects.h"
#include "tests/engine/economy/textbook_economy.h"

namespace gridwright::test {
namespace {

bool keepsToRules(const RandomStudy& study, const Plan& plan) {
    const Case& network = *study.network;
    const std::vector<Asset> assets = projectAssets(network);
    const auto isBuiltBy = [&](int stage, const std::string& name) {
        const auto own = std::ranges::find(assets, name, [&](Asset asset) { return assetName(network, asset); });
        return plan.builtBy(stage, static_cast<int>(own - assets.begin())) > 0;
    };
    double discounted = 0;
    for (int stage = 0; stage < plan.stages(); ++stage) {
        double spent = 0;
        for (int project = 0; project < plan.projects(); ++project)
            spent += plan.at(stage, project) * projectCost(network, project);
        discounted += spent * network.discountFactor(stage);
        const auto isBroken = [&](const ProjectRule& rule) {
            return isBuiltBy(stage, rule.project) && isBuiltBy(stage, rule.other) == (rule.rule == "excludes");
        };
        if (spent > network.stages[stage].budget.value_or(infinity) || std::ranges::any_of(network.rules, isBroken))
            return false;
    }
    for (int project = 0; const Asset asset : assets) {
        const int count = plan.total(project++);
        if ((asset.kind == ProjectKind::Corridor && count < network.corridors[asset.row].minNew) ||
            (asset.kind == ProjectKind::Uprating && count > 0 && plan.total(asset.row) > 0))
            return false;
    }
    return discounted <= study.settings.budget.value_or(infinity);
}

} // namespace

std::vector<Plan> allowedPlans(const RandomStudy& study) {
    const Case& network = *study.network;
    const bool isPeak = study.settings.objective == Objective::Cost;
    std::vector<Plan> plans{Plan(countOf(network.stages), projectCountOf(network))};
    for (int project = 0; const Asset asset : projectAssets(network)) {
        const bool isInjection = asset.kind == ProjectKind::Generator || asset.kind == ProjectKind::Link;
        const bool isLeftOut = isPeak && (asset.kind == ProjectKind::Storage ||
                                          (isInjection && study.settings.dispatch == Dispatch::Fixed));
        visitRow(network, asset, [&](const auto& row) {
            const int most = isLeftOut || !row.inService ? 0 : asset.kind == ProjectKind::Uprating ? 1 : row.maxNew;
            for (int stage = row.earliestStage - 1; stage < countOf(network.stages); ++stage) {
                for (int index = 0, count = countOf(plans); index < count; ++index) {
                    for (Plan plan = plans[index]; plan.total(project) < most;) {
                        ++plan.at(stage, project);
                        plans.push_back(plan);
                    }
                }
            }
        });
        ++project;
    }
    std::erase_if(plans, [&](const Plan& plan) { return !keepsToRules(study, plan); });
    return plans;
}

Case builtOut(Case network, const Plan& plan, int stage) {
    for (int project = 0; const Asset asset : projectAssets(network)) {
        const int count = plan.builtBy(stage, project++);
        visitRow(network, asset, [&](auto& row) { row.existing += asset.kind == ProjectKind::Uprating ? 0 : count; });
        if (asset.kind == ProjectKind::Uprating && count > 0) {
            Corridor& own = network.corridors[asset.row];
            own.capacityMw = own.uprateMw;
            own.reactancePu = own.uprateReactancePu.value_or(own.reactancePu);
        }
    }
    for (Corridor& own : network.corridors)
        own.minNew = 0;
    return network;
}

} // namespace gridwright::test
