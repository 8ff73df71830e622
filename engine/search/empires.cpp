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

/// Who rules whom in an imperialist competitive algorithm. Countries are positions in a list of costs.
class Empires {
public:
    /// The cheapest countries become imperialists, and share the rest by their power.
    Empires(std::span<const double> costs, int count, Random& random);

    int count() const { return countOf(empires_); }
    /// The country itself for an imperialist.
    int imperialistOf(int country) const { return rulers_[country]; }
    /// In each empire, the dearest colonies, about `share` of them.
    std::vector<bool> weakestColonies(std::span<const double> costs, double share, Random& random) const;

    /// A colony that is cheaper than its imperialist takes its place.
    void exchange(std::span<const double> costs);
    /// The weakest empire loses its weakest colony to one drawn by power, and collapses when it has none left.
    /// An empire's cost is its imperialist's plus `colonyWeight` (ξ) times the mean of its colonies'.
    void compete(std::span<const double> costs, double colonyWeight, Random& random);

private:
    struct Empire {
        int imperialist = 0;
        std::vector<int> colonies;
    };

    void recordRulers();

    std::vector<Empire> empires_;
    std::vector<int> rulers_;
};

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

} // namespace

void runEmpires(Session& session, std::vector<ScoredPlan>& countries, const EmpireOperators& operators) {
    countries.resize(session.count("countries"));
    session.forEach(countOf(countries), [&](SearchProblem& problem, int country, Random& random) {
        countries[country] = operators.found(problem, country, random);
    });
    session.endIteration(countries);
    const auto costs = [&] {
        std::vector<double> penalised(countries.size());
        std::ranges::transform(countries, penalised.begin(),
                               [](const ScoredPlan& one) { return one.score.penalised(); });
        return penalised;
    };

    Empires empires(costs(), std::min(session.count("imperialists"), countOf(countries) / 2), session.random());
    for (int iteration = 1; iteration < session.count("iterations") && !session.shouldStop(); ++iteration) {
        const std::vector<bool> revolting =
            empires.weakestColonies(costs(), session.parameter("revolution"), session.random());
        session.forEach(countOf(countries), [&](SearchProblem& problem, int country, Random& random) {
            if (const int imperialist = empires.imperialistOf(country);
                imperialist != country && !session.interrupted())
                countries[country] = operators.move(problem, country, imperialist, revolting[country], random);
        });
        empires.exchange(costs());
        empires.compete(costs(), session.parameter("xi"), session.random());
        session.endIteration(countries);
    }
}

std::vector<ParameterSpec> empireParameters(const EmpireDefaults& defaults, const std::vector<ParameterSpec>& own) {
    using Type = ParameterSpec::Type;
    std::vector<ParameterSpec> all{
        {"countries", "Countries", Type::Integer, 4, 10000, defaults.countries, "How many plans there are."},
        {"imperialists", "Imperialists", Type::Integer, 1, 1000, defaults.imperialists,
         "How many of the best plans start an empire; at most half the countries."},
        {"iterations", "Iterations", Type::Integer, 1, 1e9, defaults.iterations,
         "How many rounds of assimilation and competition there are."},
        {"revolution", "Revolution rate", Type::Real, 0, 1, defaults.revolution,
         "The share of colonies, the weakest, that give way to new random plans in each round."},
        {"xi", "Weight of colonies (ξ)", Type::Real, 0, 1, always(0.05),
         "How much the colonies' mean cost counts in an empire's cost."}};
    all.insert(all.end(), own.begin(), own.end());
    return all;
}

} // namespace gridwright
