#include "engine/model/what_if.h"

#include "engine/model/projects.h"

#include <algorithm>

namespace gridwright {
namespace {

std::vector<int> corridorsBetween(const Case& network, const std::string& from, const std::string& to) {
    std::vector<int> rows;
    for (int row = 0; row < countOf(network.corridors); ++row) {
        const Corridor& corridor = network.corridors[row];
        if (network.buses[corridor.from].label == from && network.buses[corridor.to].label == to)
            rows.push_back(row);
    }
    return rows;
}

std::optional<int> corridorAfterEdit(int row, const Case& before, const Case& after) {
    if (before.corridors.size() == after.corridors.size())
        return row;
    const std::string& from = before.buses[before.corridors[row].from].label;
    const std::string& to = before.buses[before.corridors[row].to].label;
    const std::vector<int> was = corridorsBetween(before, from, to);
    const std::vector<int> now = corridorsBetween(after, from, to);
    const auto isSame = [&](int old, int present) {
        Corridor renumbered = before.corridors[old];
        renumbered.from = after.corridors[present].from;
        renumbered.to = after.corridors[present].to;
        return renumbered == after.corridors[present];
    };
    // Parallel corridors keep their order, so each takes the next one that has its data.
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

int stageAfterEdit(int stage, const Case& before, const Case& after) {
    const std::optional<double> year = before.stages[stage].year;
    if (!year || before.stages.size() == after.stages.size())
        return std::min(stage, countOf(after.stages) - 1);
    const auto earlier = std::ranges::count_if(after.stages, [&](const Stage& own) { return own.year < year; });
    return std::min(static_cast<int>(earlier), countOf(after.stages) - 1);
}

} // namespace

Plan planWith(const Case& network, std::span<const Addition> additions) {
    Plan plan(countOf(network.stages), countOf(network.corridors));
    for (const Addition& addition : additions)
        plan.at(addition.stage, addition.project) += addition.count;
    return plan;
}

std::vector<Addition> carriedOver(std::span<const Addition> additions, const Case& before, const Case& after) {
    std::vector<Addition> carried;
    for (const Addition& addition : additions) {
        if (const std::optional<int> corridor = corridorAfterEdit(addition.project, before, after))
            carried.push_back({stageAfterEdit(addition.stage, before, after), *corridor, addition.count});
    }
    return carried.empty() ? carried : planWith(after, carried).additions();
}

std::vector<Addition> buildAsExisting(Case& network, const Plan& plan, int stage) {
    for (int row = 0; row < countOf(network.corridors); ++row) {
        const int added = newCircuits(network, plan, stage, row);
        Corridor& corridor = network.corridors[row];
        corridor.existing += added;
        corridor.maxNew = std::max(corridor.maxNew - added, 0);
        corridor.minNew = std::max(corridor.minNew - added, 0);
    }
    std::vector<Addition> later = plan.additions();
    std::erase_if(later, [&](const Addition& addition) { return addition.stage <= stage; });
    return later;
}

} // namespace gridwright
