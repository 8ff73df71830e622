#pragma once

#include "engine/transmission/fast/answer_cache.h"
#include "engine/transmission/fast/preventive_lp.h"

#include <memory>
#include <stop_token>

namespace gridwright {

enum class Answer {
    NotServed,
    Served,
    Unknown, ///< No method could decide. This rules nothing out.
};

/// Checks plans in microseconds. Its answers never depend on what it was asked before.
/// Each thread needs its own copy; copies share their cache. After a stop, they mean nothing.
class Evaluator {
public:
    explicit Evaluator(const Problem& problem, std::stop_token stop = {});

    const Problem& problem() const { return *problem_; }
    ReducedLp& lp() { return lp_; }
    PreventiveLp preventiveLp() { return {*problem_, lp_, screen_, stop_}; }
    bool stopped() const { return stop_.stop_requested(); }

    /// Whether the circuits serve every situation of the stage. At the horizon, the intact network must also serve the
    /// demand of `years` later.
    Answer examine(std::span<const int> circuits, int stage, int years = 0);
    Answer examine(const Plan& plan, int years = 0);
    /// Whether they are known to. Only a heuristic may take false for "not served".
    bool serves(std::span<const int> circuits, int stage, int years = 0) {
        return examine(circuits, stage, years) == Answer::Served;
    }
    bool serves(const Plan& plan, int years = 0) { return examine(plan, years) == Answer::Served; }
    /// The same for circuits that served until the project was built once less. It looks first at the outage for whose
    /// sake the project was last needed.
    bool servesWithOneFewer(std::span<const int> circuits, int project, int stage, int years);
    void noteNeed(int project, const Situation& situation) { neededFor_[project] = situation; }

    /// The first situation of the stage that is not known to be served, going round from `start`. If each
    /// has a dispatch but preventive security finds none for all, it is the outage that is most to blame.
    std::optional<Situation> findViolation(std::span<const int> circuits, const Situation& start, int years = 0);
    /// Up to `most` of them.
    std::vector<Situation> findViolations(std::span<const int> circuits, const Situation& start, int years, int most);

    /// The sum over all situations that are not served; 0 for a plan that serves all.
    double totalSheddingMw(const Plan& plan);
    /// In one situation; see ReducedLp::leastSheddingMw. Infinite if no dispatch keeps within the limits, and nothing
    /// if that is unknown.
    std::optional<double> sheddingMw(std::span<const int> circuits, const Situation& situation,
                                     double cutoffMw = infinity);

    /// For how long the intact network of a plan that serves the horizon lasts. The whole part is exact.
    double adequateYears(const Plan& plan);

    /// Networks checked and hybrid LPs solved, whether or not the answer was remembered.
    std::int64_t evaluations() const { return evaluations_; }
    void countEvaluation() { ++evaluations_; }

private:
    enum class Question { Serves, Shedding, Years };

    template <class Compute>
    double remembered(Question question, std::span<const int> circuits, int stage, int years, Compute compute);
    template <class Visit>
    void forEachViolation(std::span<const int> circuits, const Situation& start, int years, double cutoffMw,
                          Visit visit);
    bool servesGrowth(std::span<const int> circuits, double years);
    std::optional<double> heldSheddingMw(std::span<const int> circuits, Situation& situation, double cutoffMw);

    const Problem* problem_;
    std::stop_token stop_;
    ReducedLp lp_;
    OutageScreen screen_;
    std::shared_ptr<AnswerCache> cache_;
    std::vector<std::uint64_t> corridorKeys_;
    std::vector<std::optional<Situation>> lastViolated_; ///< By stage.
    std::vector<Situation> neededFor_;                   ///< By project.
    std::vector<int> circuits_;
    bool anglesAreValid_ = false;
    std::int64_t evaluations_ = 0;
};

} // namespace gridwright
