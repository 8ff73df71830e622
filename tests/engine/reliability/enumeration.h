#pragma once

#include "engine/lp/linear_program.h"
#include "engine/model/case.h"
#include "engine/model/random.h"
#include "tests/support/cases.h"

#include <cmath>

// Full enumeration on the textbook LP, with angles and GLPK. It shares nothing with engine/reliability.
namespace gridwright::test {

/// For a case with one stage, one profile, and `existing` as the count in service. Nothing if there is no dispatch.
inline std::optional<double> textbookSheddingMw(const Case& network, int scenario, int hour) {
    const auto share = [&](const std::string& profile) {
        return profile.empty() ? 1 : network.hours.profiles[0].shares[hour];
    };
    LinearProgram lp;
    const int buses = countOf(network.buses);
    std::vector<std::vector<Term>> balances(buses);
    std::vector<double> demandsMw(buses);
    for (int bus = 0; bus < buses; ++bus)
        balances[bus].push_back({lp.addColumn(-100, 100), 0});
    for (const Load& load : network.loads) {
        const double mw = load.mw[scenario] * share(load.profile);
        demandsMw[load.bus] += mw;
        balances[load.bus].push_back({lp.addColumn(0, mw, 1), 1});
    }
    for (const Generator& own : network.generators)
        balances[own.bus].push_back({lp.addColumn(0, own.existing * own.maxMw[scenario] * share(own.profile)), 1});
    const auto carry = [&](int from, int to, double leastMw, double mostMw, double arriving) {
        const int flow = lp.addColumn(leastMw, mostMw);
        balances[from].push_back({flow, -1});
        balances[to].push_back({flow, arriving});
        return flow;
    };
    for (const Link& own : network.links) {
        carry(own.from, own.to, 0, own.existing * own.capacityMw, 1 - own.lossShare);
        carry(own.to, own.from, 0, own.existing * own.capacityMw, 1 - own.lossShare);
    }
    for (const Corridor& own : network.corridors) {
        if (own.existing == 0)
            continue;
        const double mostMw = own.existing * own.capacityMw.value_or(1e5);
        const double perRadian = own.existing * network.baseMva / own.reactancePu;
        const double shiftMw = -perRadian * own.shiftDeg * radiansPerDegree;
        lp.addRow({{carry(own.from, own.to, -mostMw, mostMw, 1), 1}, {own.from, -perRadian}, {own.to, perRadian}},
                  shiftMw, shiftMw);
    }
    for (int bus = 0; bus < buses; ++bus)
        lp.addRow(balances[bus], demandsMw[bus], demandsMw[bus]);
    return lp.solve() == LinearProgram::Outcome::Optimal ? std::optional(lp.objective()) : std::nullopt;
}

/// Calls `visit(network, chance)` for every combination of units in service.
inline void forEachOutcome(const Case& whole, const std::function<void(const Case&, double)>& visit) {
    Case network = whole;
    std::vector<std::pair<int*, double>> units;
    const auto collect = [&](auto& rows) {
        for (auto& row : rows)
            units.insert(units.end(), row.forcedOutageRate > 0 ? row.existing : 0,
                         {&row.existing, row.forcedOutageRate});
    };
    collect(network.generators);
    collect(network.corridors);
    collect(network.links);
    const std::function<void(int, double)> descend = [&](int next, double chance) {
        if (next == countOf(units))
            return visit(network, chance);
        const auto [count, rate] = units[next];
        descend(next + 1, chance * (1 - rate));
        --*count;
        descend(next + 1, chance * rate);
        ++*count;
    };
    descend(0, 1);
}

struct EnumeratedLoss {
    double hours = 0;
    double energyMwh = 0;
};

/// A state without a dispatch makes both figures NaN.
inline EnumeratedLoss enumeratedLoss(const Case& whole) {
    EnumeratedLoss loss;
    forEachOutcome(whole, [&](const Case& network, double chance) {
        for (int scenario = 0; scenario < countOf(network.scenarios); ++scenario) {
            for (int hour = 0; hour < network.hours.count(); ++hour) {
                const double mw = textbookSheddingMw(network, scenario, hour).value_or(NAN);
                const double hours =
                    chance * network.scenarios[scenario].probability.value_or(1) * network.hours.weight(hour);
                loss.hours += mw <= 0.001 ? 0 : std::isnan(mw) ? mw : hours;
                loss.energyMwh += hours * mw;
            }
        }
    });
    return loss;
}

/// Five buses, two hours and two scenarios, with parallel circuits, a radial bus, a lossy link, a profile on a
/// generator, and sometimes a phase shifter, a series capacitor or a bus that only the link reaches. Six units can
/// fail.
inline Case randomFailingNetwork(std::uint64_t seed) {
    Random random(seed);
    Case network = emptyBuses(5);
    network.scenarios = {{"low", 0.7}, {"high", 0.3}};
    network.hours = {{{.weight = 8000}, {.weight = 760}}, {{"demand", {random.uniform(0.4, 0.7), 1}}}};
    for (int bus = 1; bus < 5; ++bus) {
        const double mw = random.uniform(20, 60);
        network.loads.push_back({.bus = bus, .mw = {mw, 1.2 * mw}, .profile = bus == 2 ? "" : "demand"});
    }
    for (const int count : {2, 1, 1}) {
        const double mw = random.uniform(60, 130);
        network.generators.push_back({.bus = count == 2 ? 0 : random.below(5), .maxMw = {mw, mw}, .existing = count});
    }
    network.generators[0].forcedOutageRate = random.uniform(0.01, 0.1);
    network.generators[1].forcedOutageRate = random.uniform(0.01, 0.2);
    network.generators[1].profile = "demand";
    for (const auto& [from, to] : {std::pair(0, 1), {1, 2}, {2, 3}, {0, 3}, {0, 2}, {3, 4}}) {
        network.corridors.push_back({.from = from,
                                     .to = to,
                                     .existing = 1,
                                     .reactancePu = random.uniform(0.1, 0.4),
                                     .capacityMw = random.uniform(30, 80)});
    }
    network.corridors[1].shiftDeg = random.chance(0.3) ? 2 : 0;
    network.corridors[2].reactancePu *= random.chance(0.2) ? -0.2 : 1;
    network.corridors[5].existing = random.chance(0.8) ? 1 : 0;
    network.corridors[0].existing = random.between(1, 2);
    network.corridors[0].forcedOutageRate = random.uniform(0.005, 0.05);
    network.corridors[5].forcedOutageRate = network.corridors[0].existing == 1 ? 0.01 : 0;
    network.links = {{.from = random.below(3),
                      .to = 4,
                      .capacityMw = random.uniform(30, 90),
                      .lossShare = random.chance(0.5) ? 0.03 : 0,
                      .forcedOutageRate = 0.04}};
    return network;
}

} // namespace gridwright::test
