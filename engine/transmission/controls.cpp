#include "engine/transmission/controls.h"

namespace gridwright {
namespace {

/// gmin ≤ g ≤ gmax
Control generationAt(int bus, const OperatingPoint& point, double growth) {
    return {Control::Kind::Generation,
            bus,
            {growth * point.minMw[bus], growth * point.maxMw[bus]},
            growth * point.preferredMw[bus]};
}

/// 0 ≤ r ≤ d
Control sheddingAt(int bus, const OperatingPoint& point, double growth) {
    return {Control::Kind::Shedding, bus, {0, growth * point.demandMw[bus]}};
}

/// min ≤ h ≤ max, and h leaves one bus and arrives at the other.
Control flowOn(const LinkFlow& link) {
    return {Control::Kind::Link, link.to, link.range, link.scheduledMw, link.from, link.row};
}

} // namespace

std::vector<Control> controlsOf(const OperatingPoint& point, double growth) {
    std::vector<Control> controls;
    controls.reserve(2 * point.demandMw.size() + point.links.size());
    for (int bus = 0; bus < countOf(point.demandMw); ++bus) {
        for (const auto controlAt : {generationAt, sheddingAt})
            controls.push_back(controlAt(bus, point, growth));
    }
    std::ranges::transform(point.links, std::back_inserter(controls), flowOn);
    return controls;
}

} // namespace gridwright
