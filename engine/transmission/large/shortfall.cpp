// The dual values of an LP without solution weight some limits, μ, and give each bus a price, π. A further circuit that
// carries φ lowers the weighted flows by about Δπ·φ (exact/cut.cpp).
#include "engine/transmission/large/shortfall.h"

#include <cmath>

namespace gridwright {

Shortfall Shortfall::of(const Problem& problem, ReducedLp& lp, const Situation& situation) {
    Shortfall shortfall{.needMw = std::max(lp.provenViolationMw(), 1e-9)};
    Certificate certificate;
    lp.certificate(certificate);
    const std::span<const int> islands = lp.factor().islands();
    shortfall.addGains(problem, situation, certificate.busPrices, [&](int corridor, double drop) {
        const Branch& branch = problem.branch(corridor);
        if (situation.outage && problem.contingency(*situation.outage).lostIn(corridor) == Contingency::all)
            return 0.0;
        return islands[branch.from] == islands[branch.to] ? branch.flowMw(lp.anglesRad()) : flowBetweenIslandsMw(drop);
    });
    for (int corridor = 0; corridor < problem.corridorCount(); ++corridor) {
        if (certificate.limitPrices[corridor] != 0)
            shortfall.limits.push_back({situation.outage, corridor, certificate.limitPrices[corridor]});
    }
    for (const int root : lp.factor().roots())
        shortfall.islandPrices.push_back({root, certificate.busPrices[root]});
    return shortfall;
}

void Shortfall::add(const Shortfall& other, double weight) {
    gainsMw.resize(other.gainsMw.size());
    for (int corridor = 0; corridor < countOf(gainsMw); ++corridor)
        gainsMw[corridor] += weight * other.gainsMw[corridor];
    for (const WeightedFlow& limit : other.limits)
        limits.push_back({limit.outage, limit.corridor, weight * limit.weight});
}

std::optional<Weakness> Shortfall::weakness(const Situation& situation) const {
    const auto main =
        std::ranges::max_element(limits, {}, [](const WeightedFlow& own) { return std::abs(own.weight); });
    const auto island =
        std::ranges::max_element(islandPrices, {}, [](const IslandPrice& own) { return std::abs(own.price); });
    const double islandPrice = island == islandPrices.end() ? 0 : island->price;
    if (main == limits.end() || std::abs(main->weight) < 1e-9 * std::abs(islandPrice)) {
        if (islandPrice == 0)
            return std::nullopt;
        return Weakness{Weakness::Kind::Island, island->bus, islandPrice > 0 ? 1 : -1, situation.scenario,
                        situation.outage};
    }
    const double scale = 1 / std::abs(main->weight);
    Weakness found{Weakness::Kind::Limit, main->corridor, main->weight > 0 ? 1 : -1, situation.scenario, main->outage};
    for (const WeightedFlow& limit : limits) {
        if (&limit != &*main && scale * std::abs(limit.weight) > 1e-6)
            found.companions.push_back({limit.outage, limit.corridor, scale * limit.weight});
    }
    std::ranges::sort(found.companions, {},
                      [](const WeightedFlow& own) { return std::pair(own.outage, own.corridor); });
    for (const auto& [bus, price] : islandPrices) {
        if (islandPrices.size() > 1 && price != 0)
            found.islandPrices.push_back({bus, scale * price});
    }
    return found;
}

} // namespace gridwright
