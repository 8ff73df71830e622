#include "engine/transmission/trips.h"

namespace gridwright {
namespace {

/// By the bus that stands for each island: how far its minimums exceed its demand.
std::vector<double> forcedSurplusesMw(const OperatingPoint& point, std::span<const int> islands) {
    std::vector<double> surplusesMw(islands.size());
    for (int bus = 0; bus < countOf(islands); ++bus)
        surplusesMw[islands[bus]] += point.minMw[bus] - point.demandMw[bus];
    return surplusesMw;
}

constexpr double roundingMw = 1e-8;

} // namespace

std::optional<OperatingPoint> afterTrips(const OperatingPoint& point, std::span<const int> islands) {
    if (point.mustRun.empty())
        return std::nullopt;
    std::vector<double> surplusesMw = forcedSurplusesMw(point, islands);
    for (const LinkFlow& link : point.links) {
        if (islands[link.from] != islands[link.to]) {
            surplusesMw[islands[link.from]] -= std::max(link.range.maxMw, 0.0);
            surplusesMw[islands[link.to]] -= std::max(-link.range.minMw, 0.0);
        }
    }
    if (std::ranges::max(surplusesMw) <= roundingMw)
        return std::nullopt;
    for (const Unit& unit : point.mustRun)
        surplusesMw[islands[unit.bus]] -= unit.minMw;
    OperatingPoint after = point;
    for (const Unit& unit : point.mustRun) {
        if (double& surplusMw = surplusesMw[islands[unit.bus]]; surplusMw + unit.minMw <= roundingMw) {
            surplusMw += unit.minMw;
            continue;
        }
        const double minMw = after.minMw[unit.bus] -= unit.minMw;
        const double maxMw = after.maxMw[unit.bus] = std::max(after.maxMw[unit.bus] - unit.maxMw, minMw);
        after.preferredMw[unit.bus] = std::clamp(after.preferredMw[unit.bus], minMw, maxMw);
    }
    return after;
}

std::vector<bool> islandsThatMayTrip(const OperatingPoint& point, std::span<const int> islands) {
    const std::vector<double> surplusesMw = forcedSurplusesMw(point, islands);
    double allSurplusMw = 0;
    for (const double mw : surplusesMw)
        allSurplusMw += std::max(mw, 0.0);
    // At worst, an island is joined by all those that have a surplus.
    std::vector<bool> mayTrip(islands.size());
    for (int island = 0; island < countOf(islands); ++island)
        mayTrip[island] = std::min(surplusesMw[island], 0.0) + allSurplusMw > roundingMw / 2;
    return mayTrip;
}

std::optional<OperatingPoint> allowingAnyTrip(const OperatingPoint& point, std::span<const int> islands) {
    if (point.mustRun.empty())
        return std::nullopt;
    const std::vector<bool> mayTrip = islandsThatMayTrip(point, islands);
    std::optional<OperatingPoint> relaxed;
    for (const Unit& unit : point.mustRun) {
        if (mayTrip[islands[unit.bus]])
            (relaxed ? *relaxed : relaxed.emplace(point)).minMw[unit.bus] -= unit.minMw;
    }
    return relaxed;
}

} // namespace gridwright
