#include "engine/transmission/exact/separator.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gridwright {
namespace {

constexpr int mostSituations = 64; ///< In each stage of a node.
constexpr int mostOverloads = 4;   ///< In each situation.
constexpr int enoughCuts = 5;      ///< From LPs, in one round.

} // namespace

Separator::Separator(Evaluator& evaluator)
    : evaluator_(evaluator), problem_(evaluator.problem()), circuits_(problem_.stageCount()),
      spare_(problem_.corridorCount()), costs_(problem_.corridorCount()) {}

void Separator::enterNode(const PlanBounds& bounds, int years) {
    bounds_ = &bounds;
    years_ = years;
    surveyed_ = false;
}

/// Each overloaded corridor alone gives a cut, and these round best, since each has one cause.
void Separator::learnFromOverloads(const Situation& situation) {
    ReducedLp& lp = evaluator_.lp();
    lp.setSituation(circuits_[situation.stage], situation);
    std::ranges::fill(spare_, 0);
    std::vector<int> overloads = lp.initialOverloads();
    overloads.resize(std::min(countOf(overloads), mostOverloads));
    for (const int corridor : overloads) {
        if (std::optional<Cut> cut = cutFromLp(situation, corridor))
            pool_.push_back(std::move(*cut));
    }
}

std::optional<Cut> Separator::cutFromLp(const Situation& situation, std::optional<int> firstLimit) {
    // A small tolerance is left to cutFrom, which spares the LP its shedding columns.
    const double allowedMw = problem_.allowedSheddingMw() > 0.01 ? problem_.allowedSheddingMw() : 0;
    ReducedLp& lp = evaluator_.lp();
    evaluator_.countEvaluation();
    if (evaluator_.stopped() ||
        lp.cheapestExpansion({spare_, costs_}, allowedMw, firstLimit) != ReducedLp::Outcome::Infeasible)
        return std::nullopt;
    lp.certificate(certificate_);
    return cutFrom(problem_, *bounds_, situation, certificate_);
}

bool Separator::addIfViolated(const Master& master, const Cut& cut, CutList& cuts) const {
    std::optional<Cut> rounded = roundCut(cut, *bounds_, master.point());
    if (rounded)
        cuts.push_back(std::make_shared<const Cut>(std::move(*rounded)));
    return rounded.has_value();
}

/// Asks the hybrid LP whether the master's fractional circuits serve the situation. A fraction f of a circuit is a mix
/// of plans with and without it; in the share 1 − f without it, the other circuits must do, at most 1/(1 − f) times
/// over.
bool Separator::separateSituation(const Master& master, const Situation& situation, std::optional<int> roundedDown,
                                  CutList& cuts) {
    const int firstVariable = situation.stage * problem_.projectCount();
    const std::span<const double> point = master.point().subspan(firstVariable);
    const double share = roundedDown ? std::ceil(point[*roundedDown]) - point[*roundedDown] : 1;
    for (int corridor = 0; corridor < problem_.corridorCount(); ++corridor) {
        const int project = problem_.projects().ofCorridor(corridor);
        const double circuits = point[project] - bounds_->lower(firstVariable + project);
        spare_[corridor] = project == roundedDown ? std::floor(circuits) : circuits > 1e-9 ? circuits / share : 0;
    }
    const std::optional<Cut> cut = cutFromLp(situation, std::nullopt);
    return cut && addIfViolated(master, *cut, cuts);
}

void Separator::survey() {
    situations_.clear();
    pool_.clear();
    for (int stage = problem_.horizon(); stage >= 0; --stage) {
        bounds_->leastCircuits(problem_, stage, circuits_[stage]);
        const std::vector<Situation> situations =
            evaluator_.findViolations(circuits_[stage], {stage}, years_, mostSituations);
        situations_.insert(situations_.end(), situations.begin(), situations.end());
    }
    for (const Situation& situation : situations_)
        learnFromOverloads(situation);
}

CutList Separator::separate(const Master& master) {
    if (!std::exchange(surveyed_, true))
        survey();
    CutList cuts;
    for (const Cut& cut : pool_) {
        if (countOf(cuts) < 4 * enoughCuts)
            addIfViolated(master, cut, cuts);
    }
    if (!cuts.empty())
        return cuts;
    const CutList binding = master.tightCuts(1e-6);
    for (int turn = 0; turn < countOf(situations_) && countOf(cuts) < enoughCuts; ++turn) {
        const Situation situation = situations_.front();
        std::rotate(situations_.begin(), situations_.begin() + 1, situations_.end());
        evaluator_.lp().setSituation(circuits_[situation.stage], situation);
        if (separateSituation(master, situation, std::nullopt, cuts) ||
            std::ranges::none_of(binding, [&](const auto& cut) { return cut->situation == situation; }))
            continue;
        const std::span<const double> point = master.point().subspan(situation.stage * problem_.projectCount());
        for (int project = 0; project < problem_.projectCount(); ++project) {
            if (const double fraction = point[project] - std::floor(point[project]); fraction > 1e-4 && fraction < 0.99)
                separateSituation(master, situation, project, cuts);
        }
    }
    return cuts;
}

} // namespace gridwright
