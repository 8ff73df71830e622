// First come the waivers that are proven necessary: the hybrid LP fails in a situation although it may use every
// candidate, and send any flow through each. The voltage law can still leave limits that no whole circuits mend, so
// construction is tried next, and what it fails on is waived too. On a large grid both take too long, and what the
// local search cannot mend is waived instead.
#include "engine/transmission/fast/waivers.h"

#include "engine/transmission/fast/construction.h"
#include "engine/transmission/fast/violations.h"
#include "engine/transmission/large/dispatch_search.h"
#include "engine/transmission/large/stage_search.h"

#include <cmath>
#include <functional>
#include <map>
#include <utility>

namespace gridwright {
namespace {

constexpr int allSituations = std::numeric_limits<int>::max();

class Easing {
public:
    Easing(EasedStudy& eased, const Settings& settings, const std::stop_token& stop)
        : eased_(eased), problem_(eased.network, settings, {.waivers = eased.waivers}), evaluator_(problem_, stop) {}

    /// False if nothing more could be waived, or needs to be. `furthest` lets one call go on from the last.
    bool advance(Plan& furthest) {
        if (isLargeGridStudy(problem_) && problem_.settings().dispatch == Dispatch::Fixed)
            searchLocally<StageSearch>(furthest);
        else if (isLargeGridStudy(problem_) && problem_.hasOutages())
            searchLocally<DispatchSearch>(furthest);
        else if (!waiveProven())
            construct();
        return changed_;
    }

private:
    bool waiveProven() {
        std::vector<double> spare(problem_.corridorCount());
        std::ranges::transform(problem_.grid().branches, spare.begin(), &Branch::maxNew);
        const std::vector<double> costs(spare.size(), 1);
        const std::vector<int> circuits = problem_.grid().existingCircuits();
        ReducedLp& lp = evaluator_.lp();
        for (int stage = problem_.horizon(); stage >= 0; --stage) {
            for (const Situation& situation : evaluator_.findViolations(circuits, {stage}, 0, allSituations)) {
                lp.setSituation(circuits, situation);
                lp.allowAnyTrip();
                if (evaluator_.stopped() || lp.cheapestExpansion({spare, costs}, problem_.allowedSheddingMw()) !=
                                                ReducedLp::Outcome::Infeasible)
                    continue;
                Certificate certificate;
                lp.certificate(certificate);
                waiveCulprit(circuits, situation, certificate);
                if (!situation.outage)
                    return true; // Its outages would only repeat it.
            }
        }
        return changed_;
    }

    void waiveCulprit(std::span<const int> circuits, const Situation& situation, const Certificate& certificate) {
        const auto weight = [](double price) { return std::abs(price); };
        const auto culprit = std::ranges::max_element(certificate.limitPrices, {}, weight);
        if (culprit != certificate.limitPrices.end() && *culprit != 0)
            return waive(
                {.situation = situation, .corridor = static_cast<int>(culprit - certificate.limitPrices.begin())});
        if (const std::optional<int> candidate = situation.outage ? std::nullopt : weakCandidateOf(certificate))
            return waive({.situation = situation, .corridor = candidate});
        // Of several islands, the certificate prices the ones that the candidates cannot reach.
        const std::vector<Violation> violations = violationsIn(evaluator_, circuits, situation);
        const std::vector<int> islands =
            problem_.grid().islands(problem_.inService(problem_.grid().mostCircuits(), situation));
        const auto isolation = [&](const Violation& violation) {
            return violation.buses.empty() ? countOf(islands)
                                           : std::ranges::count(islands, islands[violation.buses.front()]);
        };
        waive(*std::ranges::min_element(violations, {}, isolation), circuits);
    }

    /// The candidate that would connect an island, but for its limit.
    std::optional<int> weakCandidateOf(const Certificate& certificate) const {
        std::optional<int> best;
        double mostGain = 1e-6;
        for (int corridor = 0; corridor < problem_.corridorCount(); ++corridor) {
            const Branch& branch = problem_.branch(corridor);
            const double gain = std::abs(certificate.busPrices[branch.from] - certificate.busPrices[branch.to]) *
                                branch.maxNew * branch.ratingMw;
            if (branch.maxNew > 0 && gain > mostGain && !eased_.waivers.limits.contains(corridor)) {
                best = corridor;
                mostGain = gain;
            }
        }
        return best;
    }

    /// `circuits` say which buses belong to an island that is cut off.
    void waive(const Violation& violation, std::span<const int> circuits = {}) {
        const std::optional<int> outage = violation.situation.outage;
        if (violation.corridor) {
            changed_ =
                (outage ? eased_.waivers.outageLimits : eased_.waivers.limits).insert(*violation.corridor).second ||
                changed_;
        } else if (outage) {
            changed_ = eased_.waivers.outages.insert(*outage).second || changed_;
        } else if (!violation.buses.empty() && eased_.network.buses[violation.buses.front()].inService) {
            const std::vector<int> islands = problem_.grid().islands(circuits);
            for (int bus = 0; bus < countOf(islands); ++bus)
                eased_.network.buses[bus].inService &= islands[bus] != islands[violation.buses.front()];
            eased_.unconnected.push_back(violation);
            changed_ = true;
        }
    }

    template <class Search>
    void searchLocally(Plan& plan) {
        const bool isFirst = plan.stages() == 0;
        const Plan last = std::exchange(plan, problem_.emptyPlan());
        Random random(1);
        for (int stage = 0; stage < problem_.stageCount() && !changed_; ++stage) {
            StageCounts counts;
            for (int project = 0; const Project& own : problem_.projects()) {
                counts.least.push_back(std::max(plan.total(project), stage == problem_.horizon() ? own.least : 0));
                counts.most.push_back(own.most);
                counts.built.push_back(std::clamp(isFirst ? 0 : last.builtBy(stage, project),
                                                  std::min(counts.least.back(), own.most), own.most));
                ++project;
            }
            Search search(problem_, stage, std::move(counts), evaluator_.stopToken());
            if constexpr (std::same_as<Search, StageSearch>) {
                if (isFirst)
                    search.roughIn();
            }
            for (int round = 0; !changed_ && !search.mend(300, random); ++round) {
                if (evaluator_.stopped() || (!waiveResisting(search) && round == 100))
                    return;
            }
            for (int project = 0; project < problem_.projectCount(); ++project)
                plan.at(stage, project) = search.counts().built[project] - plan.total(project);
        }
        if (!changed_)
            eased_.plan = plan;
    }

    template <class Search>
    bool waiveResisting(const Search& search) {
        std::vector<int> circuits;
        problem_.projects().standingCircuits([&](int project) { return search.counts().built[project]; }, circuits);
        for (const auto& [situation, corridor, resists] : search.violations()) {
            if (resists && corridor)
                waive({.situation = situation, .corridor = corridor});
            else if (resists)
                waive(violationsIn(evaluator_, circuits, situation).front(), circuits);
        }
        return changed_;
    }

    void construct() {
        // Construction takes circuits back at a dead end. What it had built up to the first one shows the obstacle.
        Plan furthest = problem_.emptyPlan();
        for (int project = 0; project < problem_.projectCount(); ++project)
            furthest.at(problem_.horizon(), project) = problem_.project(project).least;
        bool isStuck = false;
        Construction construction(evaluator_, [&](const ConstructionStep& step, const Plan& sofar) {
            isStuck = isStuck || step.action == ConstructionStep::Action::Remove;
            if (!isStuck)
                furthest = sofar;
        });
        if (Plan plan = problem_.emptyPlan(); construction.repair(plan) && !evaluator_.stopped()) {
            eased_.plan = std::move(plan);
            return;
        }
        std::vector<int> circuits;
        for (int stage = 0; stage < problem_.stageCount() && !evaluator_.stopped(); ++stage) {
            problem_.circuitsIn(furthest, stage, circuits);
            if (const std::optional<Situation> situation = evaluator_.findViolation(circuits, {stage}))
                return waive(violationsIn(evaluator_, circuits, *situation).front(), circuits);
        }
    }

    EasedStudy& eased_;
    Problem problem_;
    Evaluator evaluator_;
    bool changed_ = false;
};

/// One violation can hide others: an island hides the overloads of its outage, and a limit that sheds load hides those
/// that would bind next. So what is found is waived, and the plan is tried again until nothing more goes wrong.
class ExceptionList {
public:
    ExceptionList(const EasedStudy& eased, const Settings& settings) : eased_(eased), settings_(settings) {}

    /// False if it found nothing new.
    bool extend(const Plan& plan, const std::stop_token& stop) {
        const Problem problem(eased_.network, settings_, {.waivers = listed_});
        Evaluator evaluator(problem, stop);
        std::vector<int> circuits;
        for (int stage = problem.horizon(); stage >= 0; --stage) {
            problem.circuitsIn(plan, stage, circuits);
            for (const Situation& situation : evaluator.findViolations(circuits, {stage}, 0, allSituations))
                add(violationsIn(evaluator, circuits, situation));
        }
        return listed_ != problem.restrictions().waivers && !evaluator.stopped();
    }

    std::vector<Violation> worstFirst() const {
        std::vector<Violation> exceptions = eased_.unconnected;
        for (const auto& [outage, violation] : imbalances_)
            exceptions.push_back(violation);
        const auto firstOverload = countOf(exceptions);
        for (const auto& [corridor, violation] : overloads_)
            exceptions.push_back(violation);
        std::ranges::stable_sort(exceptions.begin() + firstOverload, exceptions.end(), std::greater(), severityOf);
        return exceptions;
    }

private:
    /// An overload of the intact network is named as such, whatever the outages add.
    static std::tuple<bool, double, double> severityOf(const Violation& own) {
        return {!own.situation.outage, own.loading, std::abs(own.mw)};
    }

    static void keepWorst(std::map<int, Violation>& worst, int key, const Violation& violation) {
        if (Violation& known = worst.try_emplace(key, violation).first->second;
            severityOf(violation) > severityOf(known))
            known = violation;
    }

    /// Of the limits that bind together, those are named that could not be mended. An outage that was waived whole may
    /// have none of them.
    void add(std::vector<Violation> violations) {
        const auto wasWaived = [&](const Violation& own) {
            return own.corridor && (eased_.waivers.limits.contains(*own.corridor) ||
                                    (own.situation.outage && eased_.waivers.outageLimits.contains(*own.corridor)));
        };
        if (std::ranges::any_of(violations, wasWaived))
            std::erase_if(violations, std::not_fn(wasWaived));
        else
            violations.resize(1);
        for (const Violation& violation : violations) {
            const std::optional<int> outage = violation.situation.outage;
            if (violation.corridor) {
                (outage ? listed_.outageLimits : listed_.limits).insert(*violation.corridor);
                keepWorst(overloads_, *violation.corridor, violation);
            } else if (outage) {
                listed_.outages.insert(*outage);
                keepWorst(imbalances_, *outage, violation);
            }
        }
    }

    const EasedStudy& eased_;
    const Settings& settings_;
    Waivers listed_;
    std::map<int, Violation> imbalances_; ///< By outage.
    std::map<int, Violation> overloads_;  ///< By corridor.
};

} // namespace

EasedStudy easeStudy(const Case& network, const Settings& settings, const std::stop_token& stop) {
    EasedStudy eased{network};
    for (Plan furthest; !stop.stop_requested() && Easing(eased, settings, stop).advance(furthest);) {
    }
    return eased;
}

std::vector<Violation> exceptionsOf(const EasedStudy& eased, const Settings& settings, const Plan& plan,
                                    const std::stop_token& stop) {
    ExceptionList list(eased, settings);
    while (list.extend(plan, stop)) {
    }
    return list.worstFirst();
}

} // namespace gridwright
