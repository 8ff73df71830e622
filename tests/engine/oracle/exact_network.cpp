// minimise Σ shed
//   Σ output + shed − Σ n·flow(leaving) + Σ n·flow(arriving) = demand    at each bus, links included
//   reactance · flow − θfrom + θto = −shift                              in each corridor of n > 0 circuits
//   flow, output and shed within their ranges
#include "tests/engine/oracle/exact_network.h"

#include "tests/engine/oracle/rational_lp.h"

namespace gridwright::oracle {
namespace {

Rational radiansOf(double degrees) {
    return decimal(degrees) * Rational(radiansPerDegree);
}

Rational radiansPerMw(const Corridor& corridor, double baseMva) {
    return decimal(corridor.reactancePu) * decimal(corridor.tap) / decimal(baseMva);
}

Range angleLimitsAsFlows(const Corridor& corridor, const Rational& reactance) {
    const auto flowAt = [&](const std::optional<double>& degrees) -> std::optional<Rational> {
        if (!degrees)
            return std::nullopt;
        return Rational((radiansOf(*degrees) - radiansOf(corridor.shiftDeg)) / reactance);
    };
    Range range{flowAt(corridor.minAngleDeg), flowAt(corridor.maxAngleDeg)};
    if (reactance < 0)
        std::swap(range.least, range.most);
    return range;
}

Range flowLimits(Range range, const std::optional<double>& ratingMw, double factor, const Rational& marginMw) {
    if (ratingMw) {
        const Rational most = decimal(*ratingMw) * decimal(factor);
        const Rational least = -most;
        range = {std::max(range.least.value_or(least), least), std::min(range.most.value_or(most), most)};
    }
    if (range.least)
        *range.least -= marginMw;
    if (range.most)
        *range.most += marginMw;
    return range;
}

} // namespace

ExactNetwork::ExactNetwork(const Case& network, const Settings& settings, const Rational& marginMw)
    : network_(network), outages_(outagesToWithstand(network, settings)) {
    mpz_class unitsPerRadian = 1;
    for (const Corridor& corridor : network.corridors) {
        const Rational reactance = radiansPerMw(corridor, network.baseMva);
        const Range angleLimits = angleLimitsAsFlows(corridor, reactance);
        const bool hasOwnLimit = settings.emergencyRatings && corridor.emergencyMw;
        lines_.push_back({corridor.from, corridor.to, reactance, radiansOf(corridor.shiftDeg),
                          flowLimits(angleLimits, corridor.capacityMw, 1, marginMw),
                          hasOwnLimit
                              ? flowLimits(angleLimits, corridor.emergencyMw, 1, marginMw)
                              : flowLimits(angleLimits, corridor.capacityMw, settings.emergencyFactor, marginMw)});
        unitsPerRadian = lcm(unitsPerRadian, reactance.get_den());
    }
    for (Line& line : lines_) {
        line.reactance *= unitsPerRadian;
        line.shift *= unitsPerRadian;
    }
    outages_.emplace(outages_.begin(), network);
    for (int condition = 0; condition < network.conditionCount(); ++condition) {
        for (const Outage& outage : outages_) {
            if (!outage.place || outage.takesMoreThanCircuits())
                injections_[{condition, outage.place}] = injectionsOf(network, settings, condition, outage);
        }
    }
}

Shedding ExactNetwork::leastShedding(const Snapshot& snapshot) const {
    const Injections& injections = injections_.at({snapshot.condition, snapshot.powerLostIn});
    const int busCount = countOf(network_.buses);
    RationalLp lp;
    lp.columns.reserve(2 * injections.demandMw.size() + lines_.size() + injections.units.size());
    lp.equations.reserve(injections.demandMw.size() + lines_.size());

    // A bus's number is also that of its angle's column and of its balance.
    lp.columns.resize(busCount);
    lp.equations.resize(busCount);
    for (int corridor = 0; corridor < countOf(lines_); ++corridor) {
        const int circuits = snapshot.circuits[corridor];
        if (circuits == 0)
            continue;
        const Line& line = lines_[corridor];
        const int flow = lp.addColumn(snapshot.duringOutage ? line.emergencyMw : line.normalMw);
        lp.equations[line.from].terms.push_back({flow, -circuits});
        lp.equations[line.to].terms.push_back({flow, circuits});
        lp.equations.push_back({{{flow, line.reactance}, {line.from, -1}, {line.to, 1}}, -line.shift});
    }
    for (const Transfer& transfer : injections.transfers) {
        const int flow = lp.addColumn({transfer.minMw, transfer.maxMw});
        lp.equations[transfer.from].terms.push_back({flow, -1});
        lp.equations[transfer.to].terms.push_back({flow, 1});
    }
    for (const Unit& unit :
         snapshot.duringOutage ? unitsAfterTrips(injections, islandsOf(network_, snapshot.circuits)) : injections.units)
        lp.equations[unit.bus].terms.push_back({lp.addColumn({unit.minMw, unit.maxMw}), 1});
    for (int bus = 0; bus < busCount; ++bus) {
        if (const Rational& demandMw = injections.demandMw[bus]; demandMw > 0) {
            lp.equations[bus].terms.push_back({lp.addColumn({0, demandMw}, 1), 1});
            lp.equations[bus].rightSide = demandMw;
        }
    }
    return lp.minimum();
}

} // namespace gridwright::oracle
