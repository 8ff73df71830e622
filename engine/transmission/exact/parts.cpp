// A part as a problem of its own. Each step only lets more plans pass:
//   - All that hangs on one of the part's buses is merged into that bus, which drops its limits and its outages.
//   - The part may use the whole shedding tolerance, and the whole budget.
//   - A contingency keeps only its equipment in the part, or is left out where that could ask more than the whole does.
//   - No plan is excluded.
#include "engine/transmission/exact/parts.h"

#include <algorithm>
#include <numeric>

namespace gridwright {
namespace {

/// Only what Projects reads: the corridors' counts and prices.
Case candidatesIn(const Problem& whole, const Part& part) {
    Case network;
    network.buses.resize(1);
    std::vector<int> existing;
    std::vector<int> builtOnce;
    whole.projects().standingCircuits([](int) { return 0; }, existing);
    whole.projects().standingCircuits([](int) { return 1; }, builtOnce);
    const bool hasHorizon = part.stage.value_or(whole.horizon()) == whole.horizon();
    int previous = -1;
    for (const int corridor : part.corridors) {
        const int number = whole.projects().ofCorridor(corridor);
        const Project& project = whole.project(number);
        network.corridors.push_back({.existing = existing[corridor],
                                     .cost = number == previous ? 0 : project.cost,
                                     .maxNew = project.most,
                                     .minNew = hasHorizon ? project.least : 0,
                                     .inService = builtOnce[corridor] > existing[corridor],
                                     .transformer = std::to_string(number)});
        previous = number;
    }
    return network;
}

OperatingPoint pointSeenFrom(const Part& part, const OperatingPoint& whole) {
    OperatingPoint point;
    for (const auto values : {&OperatingPoint::loadMw, &OperatingPoint::demandMw, &OperatingPoint::minMw,
                              &OperatingPoint::maxMw, &OperatingPoint::preferredMw}) {
        (point.*values).resize(part.busCount);
        for (int bus = 0; bus < countOf(part.gateways); ++bus) {
            if (const int gateway = part.gateways[bus]; gateway >= 0)
                (point.*values)[gateway] += (whole.*values)[bus];
        }
    }
    for (const auto units : {&OperatingPoint::units, &OperatingPoint::mustRun}) {
        for (Unit unit : whole.*units) {
            unit.bus = part.gateways[unit.bus];
            if (unit.bus >= 0)
                (point.*units).push_back(unit);
        }
    }
    for (LinkFlow link : whole.links) {
        link.from = part.gateways[link.from];
        link.to = part.gateways[link.to];
        if (link.from != link.to)
            point.links.push_back(link);
    }
    return point;
}

/// `places` gives each corridor's number in the part, or −1. Generators and links keep their rows.
Contingency lossesIn(const Part& part, std::span<const int> places, const OperatingPoint& point,
                     const Contingency& whole) {
    Contingency own;
    for (const auto& [corridor, count] : whole.circuits) {
        if (places[corridor] >= 0)
            own.circuits.push_back({places[corridor], count});
    }
    for (const int row : whole.generators) {
        if (std::ranges::any_of(point.units, [&](const Unit& unit) { return unit.row == row; }))
            own.generators.push_back(row);
    }
    for (const int row : whole.links) {
        if (std::ranges::count(point.links, row, &LinkFlow::row) > 0)
            own.links.push_back(row);
    }
    for (const int bus : whole.buses) {
        if (part.gateways[bus] >= 0)
            own.buses.push_back(part.gateways[bus]);
    }
    return own;
}

std::size_t itemCount(const Contingency& contingency) {
    return contingency.circuits.size() + contingency.generators.size() + contingency.links.size() +
           contingency.buses.size();
}

/// Whether every plan that withstands the whole's contingency withstands what the part keeps of it.
bool asksNoMore(const Problem& part, const Contingency& own, const Contingency& whole) {
    // A loss elsewhere can free the dispatch: it may make an outage corrective, or have the units share anew.
    if (part.settings().isPreventive() ? itemCount(own) < itemCount(whole) : own.movesPower() != whole.movesPower())
        return false;
    // Units trip only in a network of several islands, which the part alone may not be. It takes a lost consumer to
    // give an unbroken island a surplus.
    for (int stage = 0; stage < part.stageCount() && !own.generators.empty(); ++stage) {
        for (int scenario = 0; scenario < part.scenarioCount(); ++scenario) {
            const OperatingPoint& point = part.intactPoint({stage, scenario});
            const auto isLostConsumer = [&](const Unit& unit) {
                return unit.minMw < 0 && unit.row && std::ranges::count(own.generators, *unit.row) > 0;
            };
            if (!point.mustRun.empty() && std::ranges::any_of(point.units, isLostConsumer))
                return false;
        }
    }
    return true;
}

} // namespace

Problem::Problem(const Problem& whole, const Part& part)
    : grid_(Case()), projects_(candidatesIn(whole, part)), contingencies_(part.corridors.size()),
      settings_(whole.settings_), caseStageCount_(part.stage ? 1 : whole.stageCount()),
      scenarioCount_(whole.scenarioCount_), weights_(part.stage ? std::vector{1.0} : whole.weights_) {
    settings_.onlyStage.reset();
    if (part.stage)
        settings_.budget.reset();
    if (part.stage.value_or(whole.horizon()) == whole.horizon())
        restrictions_.leastYears = whole.restrictions_.leastYears;
    grid_.busCount = part.busCount;
    grid_.baseMva = whole.grid_.baseMva;
    std::vector<int> places(whole.corridorCount(), -1);
    for (const int corridor : part.corridors) {
        places[corridor] = corridorCount();
        Branch& own = grid_.branches.emplace_back(whole.branch(corridor));
        own.from = part.gateways[own.from];
        own.to = part.gateways[own.to];
        normalLimits_.push_back(whole.normalLimits_[corridor]);
        outageLimits_.push_back(whole.outageLimits_[corridor]);
    }
    for (int stage = 0; stage < stageCount(); ++stage) {
        for (int scenario = 0; scenario < scenarioCount_; ++scenario)
            points_.push_back(pointSeenFrom(part, whole.intactPoint({part.stage.value_or(stage), scenario})));
    }
    for (const int outage : whole.outages_) {
        Contingency own = lossesIn(part, places, points_.front(), whole.contingency(outage));
        if (itemCount(own) == 0 || !asksNoMore(*this, own, whole.contingency(outage)))
            continue;
        const bool isListed = outage >= whole.corridorCount();
        outages_.push_back(isListed ? countOf(contingencies_) : projects_.ofCorridor(own.circuits.front().corridor));
        contingencies_.resize(contingencies_.size() + (isListed ? 1 : 0));
        contingencies_[outages_.back()] = std::move(own);
    }
}

Plan Part::shareOf(const Plan& whole) const {
    Plan own(stage ? 1 : whole.stages(), countOf(corridors));
    for (int place = 0; place < own.projects(); ++place) {
        for (int each = 0; each <= stage.value_or(whole.stages() - 1); ++each)
            own.at(stage ? 0 : each, place) += whole.at(each, corridors[place]);
    }
    return own;
}

void Part::place(const Plan& own, Plan& whole) const {
    for (int place = 0; place < own.projects(); ++place) {
        for (int each = 0; each < own.stages(); ++each)
            whole.at(each, corridors[place]) = own.at(each, place);
    }
}

const std::vector<Blocks::Group>& independentGroups(const Problem& problem, const Blocks& blocks) {
    const auto movesPower = [&](int outage) { return problem.contingency(outage).movesPower(); };
    const bool isRigid =
        problem.settings().dispatch == Dispatch::Fixed && std::ranges::none_of(problem.outages(), movesPower);
    return isRigid ? blocks.blocks() : blocks.islands();
}

Part partOf(const Blocks& blocks, const Blocks::Group& group) {
    return {group.corridors, countOf(group.buses), blocks.gatewaysTo(group)};
}

Part stageAlone(const Problem& problem, int stage) {
    const int buses = problem.grid().busCount;
    Part part{std::vector<int>(problem.corridorCount()), buses, std::vector<int>(buses), stage};
    std::iota(part.corridors.begin(), part.corridors.end(), 0);
    std::iota(part.gateways.begin(), part.gateways.end(), 0);
    return part;
}

} // namespace gridwright
