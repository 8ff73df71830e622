#include "tests/engine/oracle/exact_dispatch.h"

#include "tests/engine/oracle/exact_schedule.h"

namespace gridwright::oracle {
namespace {

void addScheduledUnits(Injections& injections, const std::vector<Rational>& scheduleMw) {
    for (int bus = 0; bus < countOf(scheduleMw); ++bus) {
        if (scheduleMw[bus] > 0)
            injections.units.push_back({bus, 0, scheduleMw[bus]});
        else
            injections.demandMw[bus] -= scheduleMw[bus];
    }
}

void addAdjustableUnits(Injections& injections, const Case& network, int condition, const Outage& outage) {
    for (int row = 0; row < countOf(network.generators); ++row) {
        const Generator& generator = network.generators[row];
        if (!network.isLive(generator) || outage.generators[row] > 0)
            continue;
        const Rational minMw = decimal(valueAt(generator.minMw, condition));
        const Rational maxMw =
            decimal(valueAt(generator.maxMw.empty() ? generator.scheduledMw : generator.maxMw, condition));
        if (maxMw <= 0 && minMw < 0)
            injections.demandMw[generator.bus] -= minMw;
        else
            injections.units.push_back({generator.bus, minMw, maxMw, row});
    }
}

std::vector<Transfer> transfersOf(const Case& network, Dispatch dispatch, int condition, const Outage& outage) {
    std::vector<Transfer> transfers;
    for (int row = 0; row < countOf(network.links); ++row) {
        const Link& link = network.links[row];
        const int running = link.existing - outage.links[row];
        const double scheduledMw = valueAt(link.scheduledMw, condition);
        const double minMw = dispatch == Dispatch::Fixed ? scheduledMw : link.minMw.value_or(-link.capacityMw);
        const double maxMw = dispatch == Dispatch::Fixed ? scheduledMw : link.capacityMw;
        if (network.isLive(link))
            transfers.push_back({row, link.from, link.to, running * decimal(minMw), running * decimal(maxMw)});
    }
    return transfers;
}

} // namespace

Injections injectionsOf(const Case& network, const Settings& settings, int condition, const Outage& outage) {
    const Dispatch dispatch = settings.dispatch;
    const std::vector<Rational> loadsMw = netLoadsMw(network, condition, outage);
    Injections injections{.demandMw = std::vector<Rational>(loadsMw.size()),
                          .transfers = transfersOf(network, dispatch, condition, outage)};
    if (dispatch == Dispatch::Fixed)
        addScheduledUnits(injections, balancedScheduleMw(network, settings.slack, condition, outage));
    else
        addAdjustableUnits(injections, network, condition, outage);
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
    for (const Transfer& transfer : injections.transfers) {
        if (islandOf[transfer.from] != islandOf[transfer.to]) {
            roomMw[islandOf[transfer.from]] += std::max<Rational>(transfer.maxMw, 0);
            roomMw[islandOf[transfer.to]] += std::max<Rational>(-transfer.minMw, 0);
        }
    }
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
