#include "engine/model/what_if.h"

#include "engine/model/names.h"
#include "engine/model/portfolio.h"

#include <algorithm>

namespace gridwright {
namespace {

/// The members that hold the row's buses.
template <class Row>
auto busMembersOf() {
    if constexpr (requires { &Row::bus; })
        return std::array{&Row::bus};
    else
        return std::array{&Row::from, &Row::to};
}

template <class Row>
std::optional<int> rowAfterEdit(std::vector<Row> Case::*table, int row, const Case& before, const Case& after) {
    if ((before.*table).size() == (after.*table).size())
        return row;
    const auto rowsAtItsBuses = [&](const Case& network) {
        std::vector<int> rows;
        for (int own = 0; own < countOf(network.*table); ++own) {
            if (std::ranges::all_of(busMembersOf<Row>(), [&](int Row::*bus) {
                    return network.buses[(network.*table)[own].*bus].label ==
                           before.buses[(before.*table)[row].*bus].label;
                }))
                rows.push_back(own);
        }
        return rows;
    };
    const std::vector<int> was = rowsAtItsBuses(before);
    const std::vector<int> now = rowsAtItsBuses(after);
    const auto isSame = [&](int old, int present) {
        Row renumbered = (before.*table)[old];
        for (int Row::*bus : busMembersOf<Row>())
            renumbered.*bus = (after.*table)[present].*bus;
        return renumbered == (after.*table)[present];
    };
    // Rows at the same buses keep their order, so each takes the next one that has its data.
    auto next = now.begin();
    for (const int old : was) {
        const auto match = std::find_if(next, now.end(), [&](int present) { return isSame(old, present); });
        if (match == now.end())
            continue;
        if (old == row)
            return *match;
        next = match + 1;
    }
    // A pasted block can change a row and add others at once.
    return now.size() >= was.size() ? std::optional(now[std::ranges::find(was, row) - was.begin()]) : std::nullopt;
}

std::optional<Asset> assetAfterEdit(Asset asset, const Case& before, const Case& after) {
    const std::optional<int> row =
        asset.kind == ProjectKind::Generator ? rowAfterEdit(&Case::generators, asset.row, before, after)
        : asset.kind == ProjectKind::Storage ? rowAfterEdit(&Case::storage, asset.row, before, after)
        : asset.kind == ProjectKind::Link    ? rowAfterEdit(&Case::links, asset.row, before, after)
                                             : rowAfterEdit(&Case::corridors, asset.row, before, after);
    return row ? std::optional(Asset{asset.kind, *row}) : std::nullopt;
}

int stageAfterEdit(int stage, const Case& before, const Case& after) {
    const std::optional<double> year = before.stages[stage].year;
    if (!year || before.stages.size() == after.stages.size())
        return std::min(stage, countOf(after.stages) - 1);
    const auto earlier = std::ranges::count_if(after.stages, [&](const Stage& own) { return own.year < year; });
    return std::min(static_cast<int>(earlier), countOf(after.stages) - 1);
}

void withdraw(Case& network, Asset asset) {
    if (asset.kind == ProjectKind::Uprating) {
        Corridor& corridor = network.corridors[asset.row];
        corridor.uprateMw = corridor.uprateReactancePu = std::nullopt;
        corridor.uprateCost = 0;
    } else if (asset.kind == ProjectKind::Corridor) {
        for (const int row : corridorsOf(network, asset.row))
            network.corridors[row].maxNew = network.corridors[row].minNew = 0;
    } else {
        visitRow(network, asset, [](auto& row) { row.maxNew = 0; });
    }
}

/// By project: whether the rules forbid it, once those that are `built` stand.
std::vector<bool> forbiddenProjects(const Portfolio& portfolio, const std::vector<bool>& built) {
    std::vector<bool> forbidden(built.size());
    for (bool grew = true; std::exchange(grew, false);) {
        const auto forbid = [&](int project, bool holds) {
            if (holds && !forbidden[project])
                forbidden[project] = grew = true;
        };
        for (const Portfolio::Rule& rule : portfolio.rules()) {
            const bool excludes = rule.kind == RuleKind::Excludes;
            forbid(rule.project, excludes ? built[rule.other] : forbidden[rule.other] && !built[rule.other]);
            forbid(rule.other, excludes && built[rule.project]);
        }
    }
    return forbidden;
}

void addToExisting(Case& network, Asset asset, int count) {
    const auto add = [count](auto& row) {
        row.existing += count;
        row.maxNew = std::max(row.maxNew - count, 0);
    };
    if (asset.kind == ProjectKind::Uprating) {
        uprate(network.corridors[asset.row]);
        withdraw(network, asset);
    } else if (asset.kind == ProjectKind::Corridor) {
        for (const int row : corridorsOf(network, asset.row)) {
            add(network.corridors[row]);
            network.corridors[row].minNew = std::max(network.corridors[row].minNew - count, 0);
        }
    } else {
        visitRow(network, asset, add);
    }
}

} // namespace

Plan planWith(const Case& network, std::span<const Addition> additions) {
    Plan plan(countOf(network.stages), projectCountOf(network));
    for (const Addition& addition : additions)
        plan.at(addition.stage, addition.project) += addition.count;
    return plan;
}

std::vector<Addition> carriedOver(std::span<const Addition> additions, const Case& before, const Case& after) {
    if (additions.empty())
        return {};
    const std::vector<Asset> assets = projectAssets(before);
    std::vector<Addition> carried;
    for (const Addition& addition : additions) {
        const std::optional<Asset> asset = assetAfterEdit(assets[addition.project], before, after);
        if (const std::optional<int> project = asset ? findProject(after, *asset) : std::nullopt)
            carried.push_back({stageAfterEdit(addition.stage, before, after), *project, addition.count});
    }
    return carried.empty() ? carried : planWith(after, carried).additions();
}

void keepRules(const Case& before, Case& after) {
    if (before.rules.empty() || before.rules != after.rules)
        return;
    const std::vector<Asset> assets = projectAssets(before);
    const auto follow = [&](std::string& name) {
        const std::vector<int> named = projectsNamed(before, name);
        if (named.size() != 1)
            return true;
        const std::optional<Asset> asset = assetAfterEdit(assets[named.front()], before, after);
        const std::optional<int> project = asset ? findProject(after, *asset) : std::nullopt;
        if (project && projectsNamed(after, name) != std::vector{*project})
            name = assetName(after, *asset).empty() ? assetLabel(after, *asset) : assetName(after, *asset);
        return asset.has_value();
    };
    after.rules.clear();
    for (ProjectRule rule : before.rules) {
        if (follow(rule.project) && follow(rule.other))
            after.rules.push_back(std::move(rule));
    }
}

std::vector<Addition> buildAsExisting(Case& network, const Plan& plan, int stage) {
    const Case before = network;
    const Portfolio portfolio(before, {});
    std::vector<bool> built(portfolio.count());
    std::vector<Addition> later;
    for (const Addition& addition : plan.additions()) {
        if (addition.stage > stage) {
            later.push_back(addition);
            continue;
        }
        built[addition.project] = true;
        addToExisting(network, portfolio[addition.project].asset, addition.count);
    }
    const std::vector<bool> forbidden = forbiddenProjects(portfolio, built);
    for (int project = 0; project < portfolio.count(); ++project) {
        if (forbidden[project])
            withdraw(network, portfolio[project].asset);
    }
    const auto isSettled = [&](const std::string& name) {
        return std::ranges::any_of(projectsNamed(before, name), [&](int own) { return built[own] || forbidden[own]; });
    };
    std::erase_if(network.rules,
                  [&](const ProjectRule& rule) { return isSettled(rule.project) || isSettled(rule.other); });
    return carriedOver(later, before, network);
}

} // namespace gridwright
