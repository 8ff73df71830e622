#include "tests/engine/oracle/trial.h"

#include "engine/study/runner.h"
#include "tests/engine/oracle/exact_check.h"
#include "tests/engine/oracle/explanations.h"
#include "tests/engine/oracle/hard_networks.h"
#include "tests/engine/oracle/study_text.h"

#include <cmath>

namespace gridwright::oracle {
namespace {

/// A claim that a plan is feasible must hold for the lenient judge, and a claim that it is not, for the strict one.
struct Judges {
    ExactCheck& lenient;
    ExactCheck& strict;
};

/// 10 W, and a billionth of the highest total load, to two digits.
double hairOf(const Case& network, const Settings& settings) {
    Rational mostMw;
    for (int condition = 0; condition < network.conditionCount(); ++condition) {
        Rational totalMw;
        for (const Rational& mw : injectionsOf(network, settings, condition, Outage(network)).demandMw)
            totalMw += mw;
        mostMw = std::max(mostMw, totalMw);
    }
    return std::floor(10 + mostMw.get_d() / 1e3) / 1e6;
}

double megawattsOf(const Shedding& shedding) {
    return shedding ? shedding->get_d() : infinity;
}

/// By more than one part in 1e8, and the rounding of a sum of costs.
bool exceedsOptimum(double cost, double optimum) {
    return !(cost * (1 - 1.0001e-8) <= optimum);
}

QString costFault(const Run& run, const Plan& plan, const ExactCheck& exact) {
    const double cost = exact.cost(plan).get_d();
    if (!run.verdict)
        return "a plan without a verdict";
    if (!(std::abs(run.verdict->cost - cost) <= 1e-12 * cost))
        return QString("a cost of %1 for a plan that costs %2").arg(numberText(run.verdict->cost), numberText(cost));
    return {};
}

/// Empty if there is none.
QString solveFault(const Run& run, double highestBound, const Judges& judges) {
    if (run.status == Status::Optimal && !run.plan)
        return "optimal without a plan";
    if (run.plan) {
        if (!judges.lenient.isFeasible(*run.plan))
            return QString("infeasible plan %1, which sheds %2 MW")
                .arg(planText(*run.plan), numberText(megawattsOf(judges.lenient.worstShedding(*run.plan))));
        if (QString fault = costFault(run, *run.plan, judges.lenient); !fault.isEmpty())
            return fault;
    }
    const std::optional<Plan>& best = judges.strict.cheapestPlan();
    if (!best)
        return {};
    const double optimum = judges.strict.cost(*best).get_d();
    const QString truth = QString(", but %1 is feasible at %2").arg(planText(*best), numberText(optimum));
    if (run.status == Status::Infeasible)
        return "no plan can exist" + truth;
    if (run.status == Status::Optimal && run.plan) {
        if (const double cost = judges.strict.cost(*run.plan).get_d(); exceedsOptimum(cost, optimum))
            return QString("optimal %1 at %2").arg(planText(*run.plan), numberText(cost)) + truth;
    }
    return exceedsOptimum(highestBound, optimum) ? "bound " + numberText(highestBound) + truth : QString();
}

QString checkFault(const Run& run, const Plan& plan, double hairMw, const Judges& judges) {
    if (QString fault = costFault(run, plan, judges.lenient); !fault.isEmpty() || !run.verdict)
        return fault;
    const double shedMw = run.verdict->shedMw;
    const double leastMw = megawattsOf(judges.lenient.worstShedding(plan));
    const double mostMw = megawattsOf(judges.strict.worstShedding(plan));
    const QString amounts = QString(" %1 MW, but it sheds %2 MW").arg(numberText(shedMw), numberText(leastMw));
    if (run.status == Status::Feasible && !judges.lenient.isFeasible(plan))
        return "feasible with" + amounts;
    if (run.status == Status::Infeasible && judges.strict.isFeasible(plan))
        return "infeasible with" + amounts;
    if (!(shedMw >= leastMw * (1 - 1e-6) - hairMw && shedMw <= mostMw * (1 + 1e-6) + hairMw))
        return "shedding of" + amounts;
    return {};
}

class Examiner {
public:
    Examiner(const test::RandomStudy& study, const FurtherQuestions& further)
        : study_(study), further_(further), hairMw_(hairOf(*study.network, study.settings)),
          exact_(*study.network, study.settings) {}

    Trial run(std::uint64_t seed) && {
        std::vector<Plan> plans;
        if (const std::optional<Plan>& best = exact_.cheapestPlan()) {
            trial_.need = best->additions().empty() ? Need::Nothing : Need::Circuits;
            plans.push_back(*best);
        } else {
            trial_.need = Need::NoPlan;
        }
        Random random(~seed);
        for (int draw = 0; draw < 2; ++draw) {
            if (Plan plan = randomPlan(withProjectsOnly(*study_.network), random);
                std::ranges::find(plans, plan) == plans.end())
                plans.push_back(std::move(plan));
        }
        for (const char* algorithm : {"exact", "auto"})
            attempt(algorithm, [&] { trySolve(algorithm); });
        if (further_.heuristic)
            attempt(further_.heuristic, [&] { tryHeuristic(); });
        for (const Plan& plan : plans)
            attempt("check " + planText(plan), [&] { tryCheck(plan); });
        return std::move(trial_);
    }

private:
    /// A solver that gives up has not answered, but every study here is valid, and may not be refused.
    template <class Question>
    void attempt(const QString& name, Question ask) {
        question_ = name + ": ";
        try {
            ask();
        } catch (const InputError& error) {
            trial_.wrong << question_ + "refused: " + error.what();
        } catch (const std::runtime_error& error) {
            trial_.unknown << question_ + "failed: " + error.what();
        }
    }

    template <class FindFault>
    void judge(FindFault findFault) {
        const QString fault = findFault(Judges{exact_, exact_});
        if (fault.isEmpty())
            return;
        ExactCheck lenient(*study_.network, study_.settings, hairMw_);
        ExactCheck strict(*study_.network, study_.settings, -hairMw_);
        (findFault(Judges{lenient, strict}).isEmpty() ? trial_.excused : trial_.wrong) << question_ + fault;
    }

    void trySolve(const char* algorithm) {
        double highestBound = 0;
        const auto noteBound = [&](const std::optional<double>& bound) {
            highestBound = std::max(highestBound, bound.value_or(0));
        };
        const Run run =
            solve(study_.network, study_.settings, {.algorithm = algorithm, .threads = 1, .maxEvaluations = 200'000},
                  {}, [&](const Progress& progress) { noteBound(progress.bound); });
        noteBound(run.bound);
        if (run.status != Status::Optimal && run.status != Status::Infeasible)
            trial_.unknown << question_ + (run.plan ? "a plan without a proof" : "neither a plan nor a proof");
        judge([&](const Judges& judges) { return solveFault(run, highestBound, judges); });
        trial_.hasPartialPlan = trial_.hasPartialPlan && run.partial;
        judgeExplanations(run);
    }

    void tryHeuristic() {
        const Run run = solve(study_.network, study_.settings,
                              {.algorithm = further_.heuristic, .threads = 1, .maxEvaluations = 300});
        judge([&](const Judges& judges) { return solveFault(run, run.bound.value_or(0), judges); });
        judgeExplanations(run);
    }

    void judgeExplanations(const Run& run) {
        if (!further_.explanations)
            return;
        for (const QString& fault : {driverFault(run, exact_), partialPlanFault(run)}) {
            if (!fault.isEmpty())
                trial_.wrong << question_ + fault;
        }
    }

    void tryCheck(const Plan& plan) {
        const Run run = check(study_.network, study_.settings, plan);
        if (run.status != Status::Feasible && run.status != Status::Infeasible)
            trial_.unknown << question_ + "undecided";
        else
            judge([&](const Judges& judges) { return checkFault(run, plan, hairMw_, judges); });
        judgeExplanations(run);
    }

    const test::RandomStudy& study_;
    FurtherQuestions further_;
    double hairMw_;
    ExactCheck exact_;
    QString question_;
    Trial trial_;
};

} // namespace

Trial tryStudy(const test::RandomStudy& study, std::uint64_t seed, const FurtherQuestions& further) {
    return Examiner(study, further).run(seed);
}

} // namespace gridwright::oracle
