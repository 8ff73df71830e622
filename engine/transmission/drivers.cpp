#include "engine/transmission/drivers.h"

#include "engine/transmission/fast/violations.h"
#include "engine/transmission/large/dispatch_search.h"
#include "engine/transmission/large/stage_search.h"

#include <map>

namespace gridwright {
namespace {

/// Finds where a network that lacks one project fails worst.
class DriverSearch {
public:
    explicit DriverSearch(Evaluator& evaluator)
        : evaluator_(evaluator), problem_(evaluator.problem()), neighbours_(problem_.grid().busCount),
          screen_(problem_, evaluator.lp().factor()) {
        for (const Branch& branch : problem_.grid().branches) {
            neighbours_[branch.from].push_back(branch.to);
            neighbours_[branch.to].push_back(branch.from);
        }
    }

    /// The intact network comes first, since it needs no outage to explain it.
    std::optional<Situation> worstIn(std::span<const int> circuits, int stage, int project, int years) {
        worst_.reset();
        worstMw_ = problem_.allowedSheddingMw();
        for (int scenario = 0; scenario < problem_.scenarioCount(); ++scenario)
            consider(circuits, {stage, scenario});
        if (worst_)
            return worst_;
        // The outages that need a project are nearly always close to it, and a large network has thousands of others.
        const std::vector<int> outages = outagesNear(project);
        for (int scenario = 0; scenario < problem_.scenarioCount() && !outages.empty(); ++scenario) {
            ReducedLp& lp = evaluator_.lp();
            lp.setSituation(circuits, {stage, scenario});
            const bool hasDispatch = lp.leastSheddingMw(worstMw_).value_or(infinity) <= problem_.allowedSheddingMw();
            screen_.setIntact(circuits, hasDispatch ? lp.anglesRad() : std::span<const double>());
            int further = problem_.corridorCount() < 500 ? 24 : 4;
            for (const int outage : outages) {
                if (problem_.contingency(outage).strikes(circuits) && !screen_.passes(circuits, outage))
                    consider(circuits, {stage, scenario, outage});
                if ((worst_ && --further == 0) || evaluator_.stopped())
                    break;
            }
        }
        const bool asksMore = years > 0 || problem_.settings().isPreventive();
        return worst_ || !asksMore ? worst_ : evaluator_.findViolation(circuits, {stage}, years);
    }

private:
    void consider(std::span<const int> circuits, const Situation& situation) {
        // With fixed dispatch, the answer that comes at once is the worst overload, which ranks as well.
        const double cutoffMw =
            problem_.settings().dispatch == Dispatch::Fixed ? problem_.allowedSheddingMw() : infinity;
        if (const double mw = evaluator_.sheddingMw(circuits, situation, cutoffMw).value_or(0);
            mw > worstMw_ * (1 + 1e-9)) {
            worstMw_ = mw;
            worst_ = situation;
        }
    }

    std::vector<int> outagesNear(int project) const {
        std::vector<int> outages(problem_.outages().begin(), problem_.outages().end());
        if (outages.empty())
            return outages;
        const int far = problem_.grid().busCount;
        std::vector<int> hops(far, far);
        std::vector<int> reached{problem_.branch(project).from, problem_.branch(project).to};
        hops[reached[0]] = hops[reached[1]] = 0;
        for (int next = 0; next < countOf(reached); ++next) {
            for (const int bus : neighbours_[reached[next]]) {
                if (hops[bus] == far) {
                    hops[bus] = hops[reached[next]] + 1;
                    reached.push_back(bus);
                }
            }
        }
        std::ranges::stable_sort(outages, {}, [&](int outage) {
            const std::vector<Contingency::LostCircuits>& lost = problem_.contingency(outage).circuits;
            return lost.empty() ? 0
                                : hops[problem_.branch(lost.front().corridor).from] +
                                      hops[problem_.branch(lost.front().corridor).to];
        });
        return outages;
    }

    Evaluator& evaluator_;
    const Problem& problem_;
    std::vector<std::vector<int>> neighbours_;
    OutageScreen screen_;
    std::optional<Situation> worst_;
    double worstMw_ = 0;
};

/// On a large grid, the local searches find it without a pass over the outages for each project.
class WatchedStage {
public:
    WatchedStage(Evaluator& evaluator, const Plan& plan, int stage) : evaluator_(evaluator) {
        const Problem& problem = evaluator.problem();
        if (!isLargeGridStudy(problem) || (!problem.hasOutages() && problem.settings().dispatch == Dispatch::Fixed))
            return;
        StageCounts counts;
        for (int project = 0; project < problem.projectCount(); ++project)
            counts.built.push_back(plan.builtBy(stage, project));
        counts.least = counts.most = counts.built;
        if (problem.settings().dispatch == Dispatch::Fixed) {
            fixed_.emplace(problem, stage, std::move(counts), evaluator.stopToken()).watchClosely();
        } else {
            Random unused(0);
            rescheduled_.emplace(problem, stage, std::move(counts), evaluator.stopToken()).mend(0, unused);
        }
    }

    bool canAnswer() const { return fixed_ ? fixed_->serves() : rescheduled_ && rescheduled_->serves(); }

    /// `circuits` are those without the project.
    std::optional<Violation> violationWithout(int project, std::span<const int> circuits) {
        if (fixed_) {
            const std::optional<Situation> situation = fixed_->worstWithout(project);
            return situation ? std::optional(violationsIn(evaluator_, circuits, *situation).front()) : std::nullopt;
        }
        const std::optional<DispatchSearch::Failure> failure = rescheduled_->failureWithout(project);
        if (!failure)
            return std::nullopt;
        const Problem& problem = evaluator_.problem();
        Situation situation = failure->situation;
        const auto inOutage = [](const WeightedFlow& own) {
            return std::pair(own.outage.has_value(), std::abs(own.weight));
        };
        if (const auto limit = std::ranges::max_element(failure->shortfall.limits, {}, inOutage);
            !situation.outage && limit != failure->shortfall.limits.end() && limit->outage) {
            // No one dispatch holds in all outages. What it would have to shed takes seconds to find, and is left open.
            situation.outage = limit->outage;
            return Violation{.situation = problem.toCaseSituation(situation),
                             .corridor = limit->corridor,
                             .loading = 1,
                             .mw = infinity};
        }
        return violationsIn(evaluator_, circuits, situation, rescheduled_->generationMw(situation.scenario)).front();
    }

private:
    Evaluator& evaluator_;
    std::optional<StageSearch> fixed_;
    std::optional<DispatchSearch> rescheduled_;
};

} // namespace

std::vector<Driver> driversOf(Evaluator& evaluator, const Plan& plan, int years) {
    const Problem& problem = evaluator.problem();
    DriverSearch search(evaluator);
    std::map<int, WatchedStage> watches;
    std::vector<Driver> drivers;
    std::vector<int> circuits;
    for (const Addition& addition : plan.additions()) {
        Driver& driver = drivers.emplace_back(
            Driver{addition, plan.total(addition.project) <= problem.project(addition.project).least});
        driver.addition.stage = problem.caseStage(addition.stage);
        for (int stage = addition.stage; stage < problem.stageCount() && !driver.violation; ++stage) {
            problem.circuitsIn(plan, stage, circuits);
            problem.projects().build(addition.project, -1, circuits);
            if (WatchedStage& watch = watches.try_emplace(stage, evaluator, plan, stage).first->second;
                watch.canAnswer())
                driver.violation = watch.violationWithout(addition.project, circuits);
            else if (const std::optional<Situation> situation =
                         search.worstIn(circuits, stage, addition.project, years))
                driver.violation = violationsIn(evaluator, circuits, *situation).front();
        }
        if (evaluator.stopped())
            return {};
    }
    return drivers;
}

} // namespace gridwright
