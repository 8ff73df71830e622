#include "engine/model/portfolio.h"

#include "engine/model/names.h"
#include "engine/model/text.h"

namespace gridwright {
namespace {

constexpr double roomForRounding = 1 + 1e-9;

bool canStand(const Case& network, Asset asset) {
    const auto isAtLiveBus = [&](const auto& own) { return own.inService && network.buses[own.bus].inService; };
    switch (asset.kind) {
    case ProjectKind::Generator:
        return isAtLiveBus(network.generators[asset.row]);
    case ProjectKind::Storage:
        return isAtLiveBus(network.storage[asset.row]);
    case ProjectKind::Link: {
        const Link& own = network.links[asset.row];
        return own.inService && network.buses[own.from].inService && network.buses[own.to].inService;
    }
    case ProjectKind::Corridor:
    case ProjectKind::Uprating:
        break;
    }
    return network.isLive(network.corridors[asset.row]);
}

} // namespace

std::vector<int> projectsNamed(const Case& network, std::string_view name) {
    std::vector<int> named;
    std::vector<int> labelled;
    for (int project = 0; const Asset asset : projectAssets(network)) {
        if (asset.kind != ProjectKind::Corridor || projectOf(network, asset.row) == asset.row) {
            if (!name.empty() && assetName(network, asset) == name)
                named.push_back(project);
            if (assetLabel(network, asset) == name)
                labelled.push_back(project);
        }
        ++project;
    }
    return named.empty() ? labelled : named;
}

bool Portfolio::canBuild(ProjectKind kind, const Settings& settings) {
    return settings.objective == Objective::TotalCost || kind == ProjectKind::Corridor ||
           kind == ProjectKind::Uprating || (kind != ProjectKind::Storage && settings.dispatch == Dispatch::Reschedule);
}

Portfolio::Portfolio(const Case& network, const Settings& settings)
    : budget_(settings.budget.value_or(infinity)), onlyStage_(settings.onlyStage),
      caseStageCount_(countOf(network.stages)) {
    for (int stage = 0; stage < (onlyStage_ ? 1 : caseStageCount_); ++stage) {
        weights_.push_back(onlyStage_ ? 1 : network.discountFactor(stage));
        stageBudgets_.push_back(network.stages[stage].budget.value_or(infinity));
    }
    // A stage that is studied alone has all the money up to it.
    for (int stage = 1; stage <= onlyStage_.value_or(0); ++stage)
        stageBudgets_.front() += network.stages[stage].budget.value_or(infinity);
    const Projects circuits(network);
    for (const Asset asset : projectAssets(network)) {
        Entry entry{asset};
        visitRow(network, asset, [&](const auto& row) {
            entry = {asset, row.cost, 0, row.maxNew, std::max(row.earliestStage - 1, 0)};
        });
        if (asset.kind == ProjectKind::Corridor) {
            const Project& own = circuits[asset.row];
            entry = {asset, own.cost, own.least, own.most, entry.firstStage};
        } else if (asset.kind == ProjectKind::Uprating) {
            entry = {asset, network.corridors[asset.row].uprateCost, 0, 1, entry.firstStage};
            rules_.push_back({RuleKind::Excludes, count(), asset.row});
        }
        if (!canStand(network, asset) || !canBuild(asset.kind, settings))
            entry.most = 0;
        if (onlyStage_)
            entry.firstStage = entry.firstStage > *onlyStage_ ? 1 : 0;
        entries_.push_back(entry);
    }
    for (const ProjectRule& rule : network.rules) {
        const std::vector<int> first = projectsNamed(network, rule.project);
        const std::vector<int> other = projectsNamed(network, rule.other);
        const std::optional<RuleKind> kind = fromName<RuleKind>(rule.rule);
        if (kind && !first.empty() && !other.empty())
            rules_.push_back({*kind, first.front(), other.front()});
    }
}

bool Portfolio::isPlain() const {
    const auto isCircuits = [](const Entry& own) {
        return own.most == 0 || (own.asset.kind == ProjectKind::Corridor && own.firstStage == 0);
    };
    const auto isIdle = [&](const Rule& rule) {
        return entries_[rule.project].most == 0 || (rule.kind == RuleKind::Excludes && entries_[rule.other].most == 0);
    };
    return std::ranges::all_of(entries_, isCircuits) && std::ranges::all_of(rules_, isIdle) &&
           std::ranges::min(stageBudgets_) == infinity;
}

Plan Portfolio::toCasePlan(const Plan& plan) const {
    Plan whole(caseStageCount_, count());
    for (const Addition& addition : plan.additions())
        whole.at(onlyStage_.value_or(addition.stage), addition.project) = addition.count;
    return whole;
}

Plan Portfolio::fromCasePlan(const Plan& plan) const {
    Plan own = emptyPlan();
    for (const Addition& addition : plan.additions()) {
        if (addition.stage <= onlyStage_.value_or(caseStageCount_))
            own.at(onlyStage_ ? 0 : addition.stage, addition.project) += addition.count;
    }
    return own;
}

double Portfolio::investmentIn(const Plan& plan, int stage) const {
    double investment = 0;
    for (int project = 0; project < count(); ++project)
        investment += plan.at(stage, project) * entries_[project].cost;
    return investment;
}

double Portfolio::discountedInvestment(const Plan& plan) const {
    double total = 0;
    for (int stage = 0; stage < stageCount(); ++stage)
        total += weights_[stage] * investmentIn(plan, stage);
    return total;
}

bool Portfolio::withinCounts(const Plan& plan) const {
    for (int project = 0; project < count(); ++project) {
        if (plan.total(project) < entries_[project].least || plan.total(project) > entries_[project].most)
            return false;
    }
    return true;
}

double Portfolio::overspending(const Plan& plan) const {
    double excess = budget_ < infinity ? std::max(discountedInvestment(plan) - budget_ * roomForRounding, 0.0) : 0;
    for (int stage = 0; stage < stageCount(); ++stage) {
        if (stageBudgets_[stage] < infinity)
            excess += std::max(investmentIn(plan, stage) - stageBudgets_[stage] * roomForRounding, 0.0);
    }
    return excess;
}

bool Portfolio::obeys(const Plan& plan, const Rule& rule) const {
    for (int stage = 0; stage < stageCount(); ++stage) {
        if (plan.builtBy(stage, rule.project) > 0 &&
            (plan.builtBy(stage, rule.other) > 0) == (rule.kind == RuleKind::Excludes))
            return false;
    }
    return true;
}

std::vector<std::string> Portfolio::brokenRules(const Case& network, const Plan& plan) const {
    std::vector<std::string> broken;
    const auto nameOf = [&](int project) {
        const std::string name = assetName(network, entries_[project].asset);
        return name.empty() ? assetLabel(network, entries_[project].asset) : name;
    };
    for (const Rule& rule : rules_) {
        if (!obeys(plan, rule))
            broken.push_back(rule.kind == RuleKind::Excludes
                                 ? concat("The plan builds both ", nameOf(rule.project), " and ", nameOf(rule.other),
                                          ", which exclude each other.")
                                 : concat("The plan builds ", nameOf(rule.project), " without ", nameOf(rule.other),
                                          ", which it requires."));
    }
    for (const Addition& addition : plan.additions()) {
        if (addition.stage < entries_[addition.project].firstStage)
            broken.push_back(concat("The plan builds ", nameOf(addition.project), " before its earliest stage."));
    }
    for (int stage = 0; stage < stageCount(); ++stage) {
        if (const double spent = investmentIn(plan, stage); spent > stageBudgets_[stage] * roomForRounding)
            broken.push_back(concat("The plan invests ", network.costText(spent), " in stage ",
                                    onlyStage_.value_or(stage) + 1, ", whose budget is ",
                                    network.costText(stageBudgets_[stage]), "."));
    }
    return broken;
}

void uprate(Corridor& corridor) {
    if (corridor.emergencyMw && corridor.capacityMw && corridor.uprateMw)
        *corridor.emergencyMw *= *corridor.uprateMw / *corridor.capacityMw;
    corridor.capacityMw = corridor.uprateMw;
    corridor.reactancePu = corridor.uprateReactancePu.value_or(corridor.reactancePu);
}

AsBuilt asBuilt(const Case& network, const Plan& plan, int stage) {
    AsBuilt built{network, Plan(countOf(network.stages), countOf(network.corridors))};
    Case& own = built.network;
    const std::vector<Asset> assets = projectAssets(network);
    for (const Addition& addition : plan.additions()) {
        const Asset asset = assets[addition.project];
        if (asset.kind == ProjectKind::Corridor)
            built.circuits.at(addition.stage, addition.project) = addition.count;
        else if (addition.stage <= stage && asset.kind == ProjectKind::Uprating)
            uprate(own.corridors[asset.row]);
        else if (addition.stage <= stage)
            visitRow(own, asset, [&](auto& row) { row.existing += addition.count; });
    }
    for (const Asset asset : assets) {
        if (asset.kind == ProjectKind::Uprating) {
            own.corridors[asset.row].uprateMw = own.corridors[asset.row].uprateReactancePu = std::nullopt;
            own.corridors[asset.row].uprateCost = 0;
        } else if (asset.kind != ProjectKind::Corridor) {
            visitRow(own, asset, [](auto& row) { row.maxNew = 0; });
        }
    }
    own.rules.clear();
    return built;
}

} // namespace gridwright
