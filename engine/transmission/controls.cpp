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

} // namespace

std::vector<Control> controlsOf(const OperatingPoint& point, double growth) {
    std::vector<Control> controls;
    controls.reserve(2 * point.demandMw.size());
    for (int bus = 0; bus < countOf(point.demandMw); ++bus) {
        for (const auto controlAt : {generationAt, sheddingAt})
            controls.push_back(controlAt(bus, point, growth));
    }
    return controls;
}

} // namespace gridwright
