#include "engine/transmission/plain/verifier.h"

#include "engine/transmission/plain/preventive_check.h"

#include <cmath>
#include <utility>

namespace gridwright {
namespace {

using Outcome = LinearProgram::Outcome;

/// Calls visit(circuits, situation) until it returns false, and says whether it never did.
template <class Visit>
bool forEachSituation(const Problem& problem, const Plan& plan, Visit visit) {
    std::vector<int> circuits;
    for (int stage = 0; stage < problem.stageCount(); ++stage) {
        problem.circuitsIn(plan, stage, circuits);
        for (int scenario = 0; scenario < problem.scenarioCount(); ++scenario) {
            if (!visit(circuits, Situation{stage, scenario}))
                return false;
            for (const int outage : problem.outages()) {
                if (problem.contingency(outage).strikes(circuits) &&
                    !visit(circuits, Situation{stage, scenario, outage}))
                    return false;
            }
        }
    }
    return true;
}

/// The least shedding is convex in the growth, so what a network serves is an interval, and bisection finds its end.
class GrowthProbe {
public:
    GrowthProbe(const Problem& problem, const Plan& plan, PlainOperation& lp, std::stop_token stop)
        : problem_(problem), lp_(lp), stop_(std::move(stop)) {
        problem.circuitsIn(plan, problem.horizon(), circuits_);
    }

    int adequateYears() {
        int served = 0;
        for (int failed = problem_.mostYears() + 1; failed - served > 1;) {
            const int years = (served + failed) / 2;
            (serves(problem_.growthAfter(years)) ? served : failed) = years;
        }
        return served;
    }

    /// Showing that a large grid must shed is slow. So the bisection first takes a doubt for a failure, and only its
    /// last failure is proven.
    std::optional<FirstOverload> firstOverload() {
        lp_.setHasty(true);
        std::optional<Bracket> found = bracket();
        lp_.setHasty(false);
        if (std::exchange(undecided_, 0) > 0 && found && serves(found->failed))
            found = bracket();
        return found && bottleneck_ && undecided_ == 0 && !stop_.stop_requested()
                   ? std::optional(FirstOverload{*bottleneck_, found->served})
                   : std::nullopt;
    }

    int undecided() const { return undecided_; }

private:
    struct Bracket {
        double served = 1;
        double failed = 1 + 1.0 / 64;
    };

    std::optional<Bracket> bracket() {
        constexpr double mostGrowth = 100;
        Bracket growth;
        while (serves(growth.failed)) {
            growth = {growth.failed, 1 + (growth.failed - 1) * 4};
            if (growth.served > mostGrowth)
                return std::nullopt;
        }
        while (growth.failed / growth.served > 1 + 1e-4) {
            const double middle = (growth.served + growth.failed) / 2;
            (serves(middle) ? growth.served : growth.failed) = middle;
        }
        return growth;
    }

    bool serves(double growth) {
        for (int scenario = 0; scenario < problem_.scenarioCount(); ++scenario) {
            if (lp_.solve(circuits_, {problem_.horizon(), scenario, {}, growth}, stop_) == Outcome::Unknown)
                ++undecided_;
            if (lp_.sheddingMw() > problem_.allowedSheddingMw()) {
                bottleneck_ = lp_.solution().bottleneck;
                return false;
            }
        }
        return true;
    }

    const Problem& problem_;
    PlainOperation& lp_;
    std::stop_token stop_;
    std::vector<int> circuits_;
    std::optional<int> bottleneck_;
    int undecided_ = 0;
};

void findPeakLoading(const Problem& problem, std::span<const int> circuits, const Situation& situation,
                     const PlainOperation& lp, WorstOutage& outage) {
    const std::vector<int> inService = problem.inService(circuits, situation);
    for (int corridor = 0; corridor < problem.corridorCount(); ++corridor) {
        const double ratingMw = inService[corridor] * problem.ratingMw(corridor, situation);
        const double loading = inService[corridor] > 0 ? std::abs(lp.solution().flowsMw[corridor]) / ratingMw : 0;
        if (loading > outage.loading + 1e-9) {
            outage.corridor = corridor;
            outage.loading = loading;
        }
    }
}

std::optional<WorstOutage> findWorstOutage(const Problem& problem, const Plan& plan, bool shedsAnywhere,
                                           const std::stop_token& stop) {
    const auto shedding = PlainOperation::of(problem, PlainOperation::Goal::LeastShedding);
    const auto loading = PlainOperation::of(problem, PlainOperation::Goal::LeastOverload);
    shedding->acceptAnyDispatch();
    loading->acceptAnyDispatch();
    std::optional<WorstOutage> worst;
    const auto strain = [&](const WorstOutage& outage) {
        return std::pair(outage.shedMw > problem.allowedSheddingMw() ? outage.shedMw : 0, outage.loading);
    };
    const bool finished =
        forEachSituation(problem, plan, [&](std::span<const int> circuits, const Situation& situation) {
            if (!situation.outage && problem.settings().isPreventive()) {
                const std::optional<WorstOutage> held = checkPreventive(problem, circuits, situation, {}, stop).worst;
                if (held && (!worst || strain(*held) > strain(*worst)))
                    worst = held;
            }
            if (shedsAnywhere && shedding->solve(circuits, situation, stop) == Outcome::Unknown)
                return false;
            if (!situation.outage) {
                loading->solve(circuits, situation, stop); // Its outages start from this dispatch.
                return true;
            }
            WorstOutage outage{problem.toCaseSituation(situation), shedsAnywhere ? shedding->sheddingMw() : 0};
            if (worst && strain(outage).first < strain(*worst).first)
                return !stop.stop_requested();
            loading->acceptLoading(worst && strain(outage).first == 0 ? worst->loading * (1 - 1e-6) : 0);
            if (loading->solve(circuits, situation, stop) == Outcome::Optimal)
                findPeakLoading(problem, circuits, situation, *loading, outage);
            if (!worst || strain(outage) > strain(*worst))
                worst = outage;
            return !stop.stop_requested();
        });
    return finished ? worst : std::nullopt;
}

} // namespace

std::optional<Verdict> verify(const Problem& problem, const Plan& plan, const std::stop_token& stop) {
    Verdict verdict{.cost = problem.cost(plan), .worst = problem.toCaseSituation({})};
    verdict.withinBudget = verdict.cost <= problem.mostCost();
    verdict.withinCircuitLimits = problem.withinCircuitLimits(plan);
    const auto lp = PlainOperation::of(problem, PlainOperation::Goal::LeastShedding);
    lp->acceptAnyDispatch();
    const auto record = [&](Outcome outcome, double shedMw, const Situation& situation) {
        if (outcome == Outcome::Unknown) {
            if (++verdict.undecided == 1 && verdict.shedMw <= problem.allowedSheddingMw())
                verdict.worst = situation;
        } else if (shedMw > verdict.shedMw + 1e-9) {
            verdict.shedMw = shedMw;
            if (verdict.undecided == 0 || shedMw > problem.allowedSheddingMw())
                verdict.worst = situation;
        }
        return outcome != Outcome::Stopped;
    };
    const bool finished =
        forEachSituation(problem, plan, [&](std::span<const int> circuits, const Situation& situation) {
            const Outcome outcome = lp->solve(circuits, situation, stop);
            ++verdict.situations;
            if (!record(outcome, lp->sheddingMw(), problem.toCaseSituation(situation)))
                return false;
            if (situation.outage || !problem.settings().isPreventive())
                return true;
            const PreventiveCheck held = checkPreventive(problem, circuits, situation, {}, stop);
            return record(held.outcome, held.sheddingMw(),
                          held.worst ? held.worst->situation : problem.toCaseSituation(situation));
        });
    if (!finished)
        return std::nullopt;
    const bool served = verdict.shedMw <= problem.allowedSheddingMw() && verdict.undecided == 0;
    verdict.feasible = served && verdict.withinBudget && verdict.withinCircuitLimits;
    const int leastYears = problem.restrictions().leastYears;
    if (served && (problem.pursuesAdequacy() || leastYears > 0)) {
        GrowthProbe probe(problem, plan, *lp, stop);
        const int years = probe.adequateYears();
        verdict.undecided = probe.undecided();
        if (verdict.undecided == 0)
            verdict.adequateYears = years;
        verdict.feasible = verdict.feasible && verdict.adequateYears >= leastYears;
        if (stop.stop_requested())
            return std::nullopt;
    }
    return verdict;
}

void findWeakPoints(const Problem& problem, const Plan& plan, Verdict& verdict, const std::stop_token& stop) {
    if (verdict.undecided > 0)
        return;
    if (verdict.shedMw <= problem.allowedSheddingMw()) {
        const auto lp = PlainOperation::of(problem, PlainOperation::Goal::LeastShedding);
        lp->acceptAnyDispatch();
        verdict.firstOverload = GrowthProbe(problem, plan, *lp, stop).firstOverload();
    }
    if (problem.hasOutages())
        verdict.worstOutage = findWorstOutage(problem, plan, verdict.shedMw > 0, stop);
}

} // namespace gridwright
