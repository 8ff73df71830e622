#include "engine/transmission/held_dispatch.h"

namespace gridwright {
namespace {

bool isLostIn(const Contingency& contingency, std::optional<int> generator) {
    return generator && std::ranges::count(contingency.generators, *generator) > 0;
}

/// Whether the corridor is a winding whose star bus has nothing on it that could be cut off.
bool isBareStar(const Problem& problem, const OperatingPoint& point, int winding) {
    const int star = problem.branch(winding).to;
    const auto endsThere = [&](const LinkFlow& link) { return link.from == star || link.to == star; };
    return problem.project(problem.projects().ofCorridor(winding)).corridors.size() > 1 && point.loadMw[star] == 0 &&
           std::ranges::count(point.units, star, &Unit::bus) == 0 && std::ranges::none_of(point.links, endsThere);
}

} // namespace

std::vector<Control> sharedControlsOf(const OperatingPoint& point) {
    std::vector<Control> controls;
    for (const Unit& unit : point.units) {
        if (!unit.isLoad())
            controls.push_back(
                {Control::Kind::Generation, unit.bus, {unit.minMw, unit.maxMw}, unit.scheduledMw, {}, unit.row});
    }
    std::ranges::copy_if(controlsOf(point, 1), std::back_inserter(controls), [](const Control& control) {
        return control.kind == Control::Kind::Link ||
               (control.kind == Control::Kind::Shedding && control.range.maxMw > 0);
    });
    return controls;
}

std::vector<double> netDemandsMw(const OperatingPoint& point) {
    std::vector<double> demandsMw = point.demandMw;
    for (int bus = 0; bus < countOf(demandsMw); ++bus)
        demandsMw[bus] += std::min(point.loadMw[bus], 0.0);
    return demandsMw;
}

Response responseOf(const Control& control, const OperatingPoint& point, const Contingency& contingency) {
    if (control.kind == Control::Kind::Link)
        return {std::ranges::find(point.links, control.row, &LinkFlow::row)->shareLeftBy(contingency)};
    if (control.kind == Control::Kind::Shedding || contingency.generators.empty())
        return {};
    return isLostIn(contingency, control.row) ? Response{0} : Response{1, true};
}

bool keepsDispatch(const Problem& problem, const Situation& situation, std::span<const int> standing,
                   std::span<const int> islands) {
    if (!situation.outage)
        return true;
    const Contingency& contingency = problem.contingency(*situation.outage);
    const OperatingPoint& point = problem.intactPoint(situation);
    const auto splits = [&](const Contingency::LostCircuits& lost) {
        const Branch& branch = problem.branch(lost.corridor);
        if (standing[lost.corridor] == 0 || islands[branch.from] == islands[branch.to])
            return false;
        // A lost transformer always strands its star bus. It splits the network only if its other buses are parted.
        const auto isApart = [&](int winding) {
            return standing[winding] > 0 && islands[problem.branch(winding).from] != islands[branch.from];
        };
        return !isBareStar(problem, point, lost.corridor) ||
               std::ranges::any_of(problem.project(problem.projects().ofCorridor(lost.corridor)).corridors, isApart);
    };
    const auto parts = [&](const LinkFlow& link) {
        return link.shareLeftBy(contingency) < 1 && islands[link.from] != islands[link.to];
    };
    const auto consumes = [&](const Unit& unit) { return unit.minMw < 0 && isLostIn(contingency, unit.row); };
    return contingency.buses.empty() && std::ranges::none_of(contingency.circuits, splits) &&
           std::ranges::none_of(point.links, parts) &&
           (contingency.generators.empty() || std::ranges::none_of(point.units, consumes));
}

} // namespace gridwright
