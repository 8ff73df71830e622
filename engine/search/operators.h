#pragma once

#include "engine/search/session.h"

// What the population algorithms share.
namespace gridwright {

/// Brings every variable to zero or more and every total within its limits. Later stages give way first.
void confine(Plan& plan, const SearchProblem& problem);

/// Within the limits, with a share of its projects in use that is itself random.
Plan randomPlan(const SearchProblem& problem, Random& random);

/// Scored, on all threads. The session's start, if it has one, is the first member.
std::vector<ScoredPlan> randomPopulation(Session& session, int size);

/// The best of `rounds` members drawn at random, other than `barred`.
template <class Better>
int tournament(std::span<const ScoredPlan> population, int rounds, Random& random, Better better, int barred = -1) {
    int winner = -1;
    for (int round = 0; round < rounds; ++round) {
        int member = random.below(countOf(population) - (barred >= 0 ? 1 : 0));
        member += barred >= 0 && member >= barred ? 1 : 0;
        if (winner < 0 || better(population[member].score, population[winner].score))
            winner = member;
    }
    return winner;
}

/// One-point crossover in each stage, keeping one child.
Plan crossover(const Plan& first, const Plan& second, Random& random);

/// Two tournaments, and the crossover of their winners.
template <class Better>
Plan mate(std::span<const ScoredPlan> population, int rounds, Random& random, Better better) {
    const int first = tournament(population, rounds, random, better);
    const int second = tournament(population, rounds, random, better, population.size() > 1 ? first : -1);
    return crossover(population[first].plan, population[second].plan, random);
}

/// Adds or removes one unit in the stage, with even odds, where that is possible. Returns the project, if any.
std::optional<int> mutate(Plan& plan, int stage, const SearchProblem& problem, Random& random);

/// The number of variables that differ, counted up to `enough`.
int distance(const Plan& a, const Plan& b, int enough);

/// Says when a search has gone on for too long without a better score.
class StallWatch {
public:
    explicit StallWatch(int patience) : patience_(patience) {}

    void observe(const Score& score) {
        if (score.beats(best_)) {
            best_ = score;
            idle_ = 0;
        }
    }
    void advance(int steps) { idle_ += steps; }
    bool stalled() const { return idle_ >= patience_; }
    /// The share of the patience that is used up.
    double idleness() const { return static_cast<double>(idle_) / patience_; }

private:
    int patience_;
    std::int64_t idle_ = 0;
    Score best_{.violation = infinity};
};

/// A default that grows with the number of variables in a plan: `least`, up to `most`.
std::function<double(ProblemSize)> perVariable(double factor, int least, int most);

ParameterSpec tournamentParameter();
ParameterSpec penaltyParameter();

} // namespace gridwright
