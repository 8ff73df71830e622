#include "engine/search/empires.h"

#include <algorithm>
#include <numeric>

namespace gridwright {
namespace {

/// Power is the highest cost less one's own, so the weakest has none. If all tie, all are equally likely.
int drawByPower(std::span<const double> costs, Random& random, int barred = -1) {
    const double highest = std::ranges::max(costs);
    double total = 0;
    for (const double cost : costs)
        total += highest - cost;
    double left = random.uniform() * total;
    for (int index = 0; index < countOf(costs) && total > 0; ++index) {
        left -= highest - costs[index];
        if (left < 0)
            return index;
    }
    const int drawn = random.below(countOf(costs) - (barred >= 0 ? 1 : 0));
    return drawn + (barred >= 0 && drawn >= barred ? 1 : 0);
}

} // namespace

Empires::Empires(std::span<const double> costs, int count, Random& random) : rulers_(costs.size()) {
    std::vector<int> ranking(costs.size());
    std::iota(ranking.begin(), ranking.end(), 0);
    std::ranges::stable_sort(ranking, {}, [&](int country) { return costs[country]; });
    std::vector<double> imperialistCosts;
    for (int rank = 0; rank < countOf(ranking); ++rank) {
        if (rank < count) {
            empires_.push_back({ranking[rank]});
            imperialistCosts.push_back(costs[ranking[rank]]);
        } else {
            // Each empire gets one colony first, or the weakest would collapse at once.
            const int empire = rank < 2 * count ? rank - count : drawByPower(imperialistCosts, random);
            empires_[empire].colonies.push_back(ranking[rank]);
        }
    }
    recordRulers();
}

void Empires::recordRulers() {
    for (const Empire& empire : empires_) {
        rulers_[empire.imperialist] = empire.imperialist;
        for (const int colony : empire.colonies)
            rulers_[colony] = empire.imperialist;
    }
}

std::vector<bool> Empires::weakestColonies(std::span<const double> costs, double share, Random& random) const {
    std::vector<bool> weakest(costs.size());
    for (const Empire& empire : empires_) {
        std::vector<int> colonies = empire.colonies;
        std::ranges::stable_sort(colonies, std::greater(), [&](int country) { return costs[country]; });
        const int count = std::min(static_cast<int>(share * countOf(colonies) + random.uniform()), countOf(colonies));
        for (int rank = 0; rank < count; ++rank)
            weakest[colonies[rank]] = true;
    }
    return weakest;
}

void Empires::exchange(std::span<const double> costs) {
    for (Empire& empire : empires_) {
        for (int& colony : empire.colonies) {
            if (costs[colony] < costs[empire.imperialist])
                std::swap(colony, empire.imperialist);
        }
    }
    recordRulers();
}

void Empires::compete(std::span<const double> costs, double colonyWeight, Random& random) {
    if (count() < 2)
        return;
    std::vector<double> totals;
    for (const Empire& empire : empires_) {
        double sum = 0;
        for (const int colony : empire.colonies)
            sum += costs[colony];
        totals.push_back(costs[empire.imperialist] + colonyWeight * sum / std::max(countOf(empire.colonies), 1));
    }
    const auto weakest = static_cast<int>(std::ranges::max_element(totals) - totals.begin());
    std::vector<int>& lost = empires_[weakest].colonies;
    std::vector<int>& won = empires_[drawByPower(totals, random, weakest)].colonies;
    if (!lost.empty()) {
        const auto colony = std::ranges::max_element(lost, {}, [&](int country) { return costs[country]; });
        won.push_back(*colony);
        lost.erase(colony);
    }
    if (lost.empty()) {
        won.push_back(empires_[weakest].imperialist);
        empires_.erase(empires_.begin() + weakest);
    }
    recordRulers();
}

} // namespace gridwright
