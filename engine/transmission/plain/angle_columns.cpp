// An ordinary bus's column is its angle times the base power, which gives the voltage law coefficients of 1/x.
//
// Across a bus tie that would be up to 1e9, times a difference of two nearly equal angles. So the ties in service are
// gathered into a forest, the lowest reactances first, and the column u of a bus that hangs from its parent by a tie
// is the flow on that tie: θfrom − θto = shift + u / b. The tie's own law then reads F = n·u. A further tie closes a
// loop of ties whose reactances are no higher than its own, so none of its coefficients exceeds its n either.
#include "engine/transmission/plain/angle_columns.h"

#include <cmath>

namespace gridwright {

AngleColumns::AngleColumns(const Grid& grid, std::span<const int> circuits, int firstColumn)
    : grid_(grid), firstColumn_(firstColumn), places_(grid.busCount) {
    constexpr double mostTieReactancePu = 0.9e-4;
    const auto strength = [&](int corridor) { return std::abs(grid.branches[corridor].susceptanceMw); };
    std::vector<int> ties;
    for (int corridor = 0; corridor < countOf(grid.branches); ++corridor) {
        if (circuits[corridor] > 0 && strength(corridor) * mostTieReactancePu > grid.baseMva)
            ties.push_back(corridor);
    }
    if (ties.empty())
        return;
    std::ranges::stable_sort(ties, std::greater(), strength);

    BusGroups groups(grid_.busCount);
    std::vector<std::vector<int>> forest(grid_.busCount);
    for (const int tie : ties) {
        if (const Branch& branch = grid_.branches[tie]; groups.join(branch.from, branch.to)) {
            forest[branch.from].push_back(tie);
            forest[branch.to].push_back(tie);
        }
    }
    std::vector<int> reached;
    for (int bus = 0; bus < grid_.busCount; ++bus) {
        if (groups.firstOf(bus) == bus)
            reached.push_back(bus);
    }
    for (int next = 0; next < countOf(reached); ++next) {
        const int bus = reached[next];
        for (const int tie : forest[bus]) {
            if (tie == places_[bus].tie)
                continue;
            reached.push_back(grid_.branches[tie].from + grid_.branches[tie].to - bus);
            places_[reached.back()] = {tie, bus, places_[bus].depth + 1};
        }
    }
}

AngleColumns::Sum AngleColumns::across(const Branch& branch, double factor) const {
    Sum sum;
    sum.terms.reserve(4);
    double shiftRad = -branch.shiftRad;
    // Each end climbs toward its root, until the two meet.
    int from = branch.from;
    int to = branch.to;
    while (from != to && places_[from].depth + places_[to].depth > 0) {
        const bool fromClimbs = places_[from].depth >= places_[to].depth;
        int& bus = fromClimbs ? from : to;
        const Branch& tie = grid_.branches[places_[bus].tie];
        const double sign = fromClimbs == (tie.from == bus) ? 1 : -1;
        sum.terms.push_back({firstColumn_ + bus, sign * factor / tie.susceptanceMw});
        shiftRad += sign * tie.shiftRad;
        bus = places_[bus].parent;
    }
    if (from != to)
        sum.terms.insert(sum.terms.end(),
                         {{firstColumn_ + from, factor / grid_.baseMva}, {firstColumn_ + to, -factor / grid_.baseMva}});
    sum.constant = factor * shiftRad;
    return sum;
}

} // namespace gridwright
