#include "tests/engine/oracle/exact_schedule.h"

#include <set>

namespace gridwright::oracle {
namespace {

struct ScheduledUnit {
    int bus = 0;
    std::optional<int> generator; ///< Nothing at a reference bus without one, whose limits are both 0.
    Rational mw;
    Rational minMw;
    Rational maxMw;
    bool hasMaximum = true;

    Rational roomMw(bool upward) const {
        if (maxMw <= 0 && minMw < 0)
            return 0;
        return std::max<Rational>(upward ? maxMw - mw : mw - minMw, 0);
    }
};
using UnitGroup = std::vector<ScheduledUnit*>;

/// Moves the units in proportion to their room, and returns what is left.
Rational shareByRoom(const UnitGroup& units, const Rational& changeMw) {
    const bool upward = changeMw > 0;
    Rational roomMw;
    for (const ScheduledUnit* unit : units)
        roomMw += unit->roomMw(upward);
    if (roomMw == 0)
        return changeMw;
    const Rational movedMw = std::clamp<Rational>(changeMw, -roomMw, roomMw);
    for (ScheduledUnit* unit : units)
        unit->mw += movedMw * unit->roomMw(upward) / roomMw;
    return changeMw - movedMw;
}

class Scheduler {
public:
    Scheduler(const Case& network, int condition) : network_(network), condition_(condition) {
        for (int row = 0; row < countOf(network.generators); ++row) {
            const Generator& own = network.generators[row];
            const auto at = [&](const Profile& profile) { return decimal(valueAt(profile, condition)); };
            if (network.isLive(own))
                units_.push_back({own.bus, row, at(own.scheduledMw), at(own.minMw),
                                  at(own.maxMw.empty() ? own.scheduledMw : own.maxMw), !own.maxMw.empty()});
        }
    }

    void shareSlack(Slack slack) {
        const bool hasSystems =
            std::ranges::count(network_.buses, true, &Bus::reference) > 1 ||
            std::ranges::any_of(network_.links, [&](const Link& own) { return network_.isLive(own); });
        areaOf_ =
            hasSystems ? islandsOf(network_, circuitsWithAllBuilt(network_)) : std::vector<int>(network_.buses.size());
        for (const int area : std::set(areaOf_.begin(), areaOf_.end())) {
            const std::optional<int> reference = referenceOf(area);
            const Rational missingMw = missingIn(area, Outage(network_));
            const Rational changeMw = slack == Slack::Reference
                                          ? withinMaximums(area, missingMw)
                                          : std::min<Rational>(shareByRoom(unitsIn(area), missingMw), 0);
            if (reference)
                giveToBus(*reference, changeMw);
        }
    }

    void makeUpFor(const Outage& outage) {
        std::vector<int> existing;
        for (const Corridor& corridor : network_.corridors)
            existing.push_back(network_.isLive(corridor) ? corridor.existing : 0);
        areaOf_ = islandsOf(network_, existing);
        std::vector<bool> selfSufficient;
        for (const int area : areaOf_)
            selfSufficient.push_back(missingIn(area, Outage(network_)) == 0);
        std::erase_if(units_, [&](const ScheduledUnit& unit) {
            return outage.buses[unit.bus] > 0 || (unit.generator && outage.generators[*unit.generator] > 0);
        });
        rebalance(outage, existing, selfSufficient);
        rebalance(outage, circuitsWithAllBuilt(network_), std::vector<bool>(areaOf_.size(), true));
    }

    /// Each island that the outage leaves of the circuits, if its buses are among those chosen.
    void rebalance(const Outage& outage, const std::vector<int>& circuits, const std::vector<bool>& chosen) {
        areaOf_ = islandsOf(network_, outage.circuitsLeft(circuits));
        for (const int area : std::set(areaOf_.begin(), areaOf_.end())) {
            if (!chosen[std::ranges::find(areaOf_, area) - areaOf_.begin()])
                continue;
            UnitGroup units = unitsIn(area);
            const Rational surplusMw = -shareByRoom(units, missingIn(area, outage));
            std::erase_if(units, [](const ScheduledUnit* unit) { return unit->mw <= 0; });
            Rational outputMw;
            for (const ScheduledUnit* unit : units)
                outputMw += unit->mw;
            for (ScheduledUnit* unit : units)
                unit->mw *= std::clamp<Rational>(1 - surplusMw / outputMw, 0, 1);
        }
    }

    std::vector<Rational> byBus() const {
        std::vector<Rational> mw(network_.buses.size());
        for (const ScheduledUnit& unit : units_)
            mw[unit.bus] += unit.mw;
        return mw;
    }

private:
    UnitGroup unitsIn(int area) {
        UnitGroup units;
        for (ScheduledUnit& unit : units_) {
            if (areaOf_[unit.bus] == area)
                units.push_back(&unit);
        }
        return units;
    }

    Rational missingIn(int area, const Outage& outage) const {
        std::vector<Rational> drawnMw = netLoadsMw(network_, condition_, outage);
        for (int row = 0; row < countOf(network_.links); ++row) {
            const Link& link = network_.links[row];
            const int running = network_.isLive(link) ? link.existing - outage.links[row] : 0;
            drawnMw[link.from] += running * decimal(valueAt(link.scheduledMw, condition_));
            drawnMw[link.to] -= running * decimal(valueAt(link.scheduledMw, condition_));
        }
        Rational missingMw;
        for (int bus = 0; const Rational& mw : byBus()) {
            if (areaOf_[bus] == area)
                missingMw += drawnMw[bus] - mw;
            ++bus;
        }
        return missingMw;
    }

    /// Of the flagged buses, or else of those with generators, the one that is scheduled highest.
    std::optional<int> referenceOf(int area) const {
        const std::vector<Rational> scheduleMw = byBus();
        for (const bool flagged : {true, false}) {
            std::optional<int> largest;
            for (int bus = 0; bus < countOf(network_.buses); ++bus) {
                const bool qualifies = flagged ? network_.buses[bus].reference && network_.buses[bus].inService
                                               : std::ranges::count(units_, bus, &ScheduledUnit::bus) > 0;
                if (areaOf_[bus] == area && qualifies && (!largest || scheduleMw[bus] > scheduleMw[*largest]))
                    largest = bus;
            }
            if (largest)
                return largest;
        }
        return std::nullopt;
    }

    /// The reference may pass its own maximum, but the area may not pass the sum of the maximums.
    Rational withinMaximums(int area, const Rational& missingMw) {
        Rational spareMw;
        for (const ScheduledUnit* unit : unitsIn(area)) {
            if (!unit->hasMaximum)
                return missingMw;
            spareMw += std::max(unit->maxMw, unit->mw) - unit->mw;
        }
        return std::min(missingMw, spareMw);
    }

    void giveToBus(int bus, const Rational& changeMw) {
        UnitGroup units = unitsIn(areaOf_[bus]);
        std::erase_if(units, [&](const ScheduledUnit* unit) { return unit->bus != bus; });
        const Rational restMw = shareByRoom(units, changeMw);
        if (units.empty())
            units_.push_back({.bus = bus, .mw = restMw});
        else
            (*std::ranges::max_element(units, {}, &ScheduledUnit::maxMw))->mw += restMw;
    }

    const Case& network_;
    int condition_;
    std::vector<ScheduledUnit> units_;
    std::vector<int> areaOf_; ///< By bus. Each area balances by itself.
};

} // namespace

std::vector<Rational> netLoadsMw(const Case& network, int condition, const Outage& outage) {
    std::vector<Rational> loadsMw;
    loadsMw.reserve(network.buses.size());
    for (const Bus& bus : network.buses)
        loadsMw.push_back(decimal(bus.inService ? bus.shuntMw : 0));
    for (const Load& load : network.loads) {
        if (network.isLive(load))
            loadsMw[load.bus] += decimal(valueAt(load.mw, condition));
    }
    for (const Link& link : network.links) {
        if (network.isLive(link))
            loadsMw[link.to] += link.existing * decimal(link.lossMw);
    }
    for (int bus = 0; bus < countOf(loadsMw); ++bus) {
        if (outage.buses[bus] > 0)
            loadsMw[bus] = 0;
    }
    return loadsMw;
}

std::vector<Rational> balancedScheduleMw(const Case& network, Slack slack, int condition, const Outage& outage) {
    Scheduler scheduler(network, condition);
    scheduler.shareSlack(slack);
    if (outage.takesMoreThanCircuits())
        scheduler.makeUpFor(outage);
    return scheduler.byBus();
}

} // namespace gridwright::oracle
