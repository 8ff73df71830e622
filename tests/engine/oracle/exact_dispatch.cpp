#include "tests/engine/oracle/exact_dispatch.h"

#include <numeric>
#include <stdexcept>

namespace gridwright::oracle {
namespace {

std::vector<Rational> netLoadsMw(const Case& network, int condition) {
    std::vector<Rational> loadsMw;
    loadsMw.reserve(network.buses.size());
    for (const Bus& bus : network.buses)
        loadsMw.push_back(decimal(bus.inService ? bus.shuntMw : 0));
    for (const Load& load : network.loads) {
        if (network.isLive(load))
            loadsMw[load.bus] += decimal(valueAt(load.mw, condition));
    }
    return loadsMw;
}

/// The flagged bus, or else the one whose generators are scheduled highest.
std::optional<int> balancingBus(const Case& network, const std::vector<Rational>& scheduleMw) {
    if (std::ranges::count(network.buses, true, &Bus::reference) > 1)
        throw std::invalid_argument("The oracle knows only one reference bus.");
    std::optional<int> largest;
    for (int bus = 0; bus < countOf(network.buses); ++bus) {
        if (network.buses[bus].reference && network.buses[bus].inService)
            return bus;
        const auto isHere = [&](const Generator& own) { return own.bus == bus && network.isLive(own); };
        if (std::ranges::any_of(network.generators, isHere) && (!largest || scheduleMw[bus] > scheduleMw[*largest]))
            largest = bus;
    }
    return largest;
}

/// By bus, after the reference has taken up as much of the difference from the load as the maximums allow.
std::vector<Rational> balancedScheduleMw(const Case& network, int condition, const std::vector<Rational>& loadsMw) {
    std::vector<Rational> scheduleMw(network.buses.size());
    Rational missingMw = std::accumulate(loadsMw.begin(), loadsMw.end(), Rational());
    Rational spareMw;
    bool limited = true;
    for (const Generator& generator : network.generators) {
        if (!network.isLive(generator))
            continue;
        const Rational mw = decimal(valueAt(generator.scheduledMw, condition));
        scheduleMw[generator.bus] += mw;
        missingMw -= mw;
        limited = limited && !generator.maxMw.empty();
        spareMw += std::max(decimal(valueAt(generator.maxMw, condition)), mw) - mw;
    }
    if (const std::optional<int> reference = balancingBus(network, scheduleMw))
        scheduleMw[*reference] += limited ? std::min(missingMw, spareMw) : missingMw;
    return scheduleMw;
}

void addScheduledUnits(Injections& injections, const std::vector<Rational>& scheduleMw) {
    for (int bus = 0; bus < countOf(scheduleMw); ++bus) {
        if (scheduleMw[bus] > 0)
            injections.units.push_back({bus, 0, scheduleMw[bus]});
        else
            injections.demandMw[bus] -= scheduleMw[bus];
    }
}

void addAdjustableUnits(Injections& injections, const Case& network, int condition) {
    for (const Generator& generator : network.generators) {
        if (!network.isLive(generator))
            continue;
        const Rational minMw = decimal(valueAt(generator.minMw, condition));
        const Rational maxMw =
            decimal(valueAt(generator.maxMw.empty() ? generator.scheduledMw : generator.maxMw, condition));
        if (maxMw <= 0 && minMw < 0)
            injections.demandMw[generator.bus] -= minMw;
        else
            injections.units.push_back({generator.bus, minMw, maxMw});
    }
}

} // namespace

Injections injectionsOf(const Case& network, Dispatch dispatch, int condition) {
    const std::vector<Rational> loadsMw = netLoadsMw(network, condition);
    Injections injections{.demandMw = std::vector<Rational>(loadsMw.size())};
    if (dispatch == Dispatch::Fixed)
        addScheduledUnits(injections, balancedScheduleMw(network, condition, loadsMw));
    else
        addAdjustableUnits(injections, network, condition);
    for (int bus = 0; bus < countOf(loadsMw); ++bus) {
        if (loadsMw[bus] >= 0)
            injections.demandMw[bus] += loadsMw[bus];
        else
            injections.units.push_back({bus, dispatch == Dispatch::Fixed ? Rational() : -loadsMw[bus], -loadsMw[bus]});
    }
    return injections;
}

// Where an island's minimums add up to no more than its demand, each of its units finds room, and none trips.
std::vector<Unit> unitsAfterTrips(const Injections& injections, const std::vector<int>& islandOf) {
    std::vector<Rational> roomMw(islandOf.size());
    for (int bus = 0; bus < countOf(islandOf); ++bus)
        roomMw[islandOf[bus]] += injections.demandMw[bus];
    std::vector<Unit> kept;
    std::vector<const Unit*> mustRun;
    for (const Unit& unit : injections.units) {
        if (unit.minMw > 0) {
            mustRun.push_back(&unit);
        } else {
            roomMw[islandOf[unit.bus]] -= unit.minMw;
            kept.push_back(unit);
        }
    }
    std::ranges::stable_sort(mustRun, [](const Unit* a, const Unit* b) { return a->maxMw > b->maxMw; });
    for (const Unit* unit : mustRun) {
        if (Rational& room = roomMw[islandOf[unit->bus]]; unit->minMw <= room) {
            room -= unit->minMw;
            kept.push_back(*unit);
        }
    }
    return kept;
}

} // namespace gridwright::oracle
