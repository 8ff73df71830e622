// The enhanced genetic algorithm: Chu and Beasley's steady state, with a feasible first population from VGS, every
// child repaired and pruned, and a least distance between members.
#include "engine/search/ega.h"

#include <algorithm>
#include <cmath>

namespace gridwright {
namespace {

/// Fixed, so that the result does not depend on the number of threads.
constexpr int egaBatchSize = 32;

/// Each lies between e^−spread and e^spread.
std::vector<double> randomFactors(int count, double spread, Random& random) {
    std::vector<double> factors(count);
    const double widest = std::expm1(spread);
    for (double& factor : factors) {
        const double offset = random.uniform(-widest, widest);
        factor = offset >= 0 ? 1 + offset : 1 / (1 - offset);
    }
    return factors;
}

} // namespace

Ega::Ega(Session& session)
    : session_(session), size_(session.count("population")), tournament_(session.count("tournament")),
      diversity_(session.count("diversity")), noise_(session.parameter("repair_noise")),
      keepsMutation_(session.count("keep_mutation") != 0), watch_(session.count("stall")),
      firstPlan_(session.problem().emptyPlan()) {
    if (session.start())
        admit(*session.start());
}

void Ega::step() {
    if (founders_ == 0) {
        if (const std::optional<ScoredPlan> draft = session_.problem().draft()) {
            session_.endIteration({&*draft, 1});
            firstPlan_ = draft->plan;
        }
    }
    const bool founding = founders_ < size_ || population_.empty();
    // The very first plan comes alone, from the true costs, so that there is something to show at once.
    std::vector<ScoredPlan> batch(founders_ == 0 ? 1
                                  : founding     ? std::clamp(size_ - founders_, 1, egaBatchSize)
                                                 : egaBatchSize);
    session_.forEach(countOf(batch), [&](SearchProblem& problem, int index, Random& random) {
        batch[index] = founding ? found(problem, founders_ > 0, random) : breed(problem, random);
    });
    if (founding)
        founders_ += countOf(batch);
    else
        watch_.advance(countOf(batch));
    for (const ScoredPlan& child : batch) {
        session_.offer(child);
        admit(child);
    }
    session_.endIteration(population_);
}

ScoredPlan Ega::found(SearchProblem& problem, bool distorted, Random& random) const {
    ScoredPlan founder{distorted ? problem.emptyPlan() : firstPlan_};
    const std::vector<double> factors = randomFactors(founder.plan.projects(), distorted ? 1.5 : 0, random);
    founder.score = problem.improve(founder.plan, factors, {});
    return founder;
}

ScoredPlan Ega::breed(SearchProblem& problem, Random& random) const {
    ScoredPlan child{mate(population_, tournament_, random, std::mem_fn(&Score::beats))};
    Plan& plan = child.plan;
    confine(plan, problem);
    std::vector<double> repairFactors = randomFactors(plan.projects(), noise_ * random.uniform(), random);
    std::vector<double> pruneFactors(plan.projects(), 1);
    for (int stage = 0; stage < plan.stages(); ++stage) {
        const Plan before = plan;
        const std::optional<int> project = mutate(plan, stage, problem, random);
        if (!project || !keepsMutation_)
            continue;
        // Otherwise the repair mostly puts back a removed circuit, and the pruning takes out an added one.
        if (plan.at(stage, *project) < before.at(stage, *project))
            repairFactors[*project] *= 20;
        else
            pruneFactors[*project] = 0;
    }
    child.score = problem.improve(plan, repairFactors, pruneFactors);
    return child;
}

/// A child must differ enough from every member, or else beat all that it resembles and take their place.
void Ega::admit(const ScoredPlan& scored) {
    watch_.observe(scored.score);
    const auto byScore = [](const ScoredPlan& a, const ScoredPlan& b) { return a.score.beats(b.score); };
    if (countOf(population_) >= size_ && !byScore(scored, *std::ranges::max_element(population_, byScore)))
        return;
    const auto resembles = [&](const ScoredPlan& member) {
        return distance(member.plan, scored.plan, diversity_) < diversity_;
    };
    if (std::ranges::any_of(population_,
                            [&](const ScoredPlan& member) { return !byScore(scored, member) && resembles(member); }))
        return;
    std::erase_if(population_, resembles);
    if (countOf(population_) >= size_)
        *std::ranges::max_element(population_, byScore) = scored;
    else
        population_.push_back(scored);
}

std::vector<ParameterSpec> egaParameters() {
    using Type = ParameterSpec::Type;
    return {{"population", "Population", Type::Integer, 2, 10000, perVariable(0.65, 30, 130),
             "How many plans are kept. More is slower and surer."},
            tournamentParameter(),
            {"diversity", "Least difference", Type::Integer, 1, 100, always(3),
             "In how many corridors and stages each plan must differ from every other."},
            {"stall", "Patience", Type::Integer, 1, 1e9, perVariable(60, 1500, 15000),
             "The search ends after so many children without a better plan."},
            {"repair_noise", "Repair noise", Type::Real, 0, 3, always(1),
             "How far costs are distorted when a child is repaired, for variety. The paper has 0."},
            {"keep_mutation", "Keep the mutation", Type::Switch, 0, 1, always(1),
             "Repair and pruning undo a child's mutation only as a last resort. The paper has this off."}};
}

Planner<Session> egaPlanner() {
    return {{.name = "ega",
             .title = "Enhanced genetic algorithm",
             .description = "Breeds feasible plans, repairing and pruning every child (EGA). The strongest heuristic.",
             .parameters = egaParameters()},
            [](Session& session) {
                for (Ega ega(session); !ega.stalled() && !session.shouldStop();)
                    ega.step();
            }};
}

} // namespace gridwright
