// First come the waivers that are proven necessary: the hybrid LP fails in a situation although it may use every
// candidate, and send any flow through each. The voltage law can still leave limits that no whole circuits mend, so
// construction is tried next, and what it fails on is waived too.
#include "engine/transmission/fast/waivers.h"

#include "engine/transmission/fast/construction.h"
#include "engine/transmission/fast/violations.h"

#include <cmath>
#include <map>

namespace gridwright {
namespace {

constexpr int allSituations = std::numeric_limits<int>::max();

class Easing {
public:
    Easing(EasedStudy& eased, const Settings& settings, const std::stop_token& stop)
        : eased_(eased), problem_(eased.network, settings, {.waivers = eased.waivers}), evaluator_(problem_, stop) {}

    /// False if nothing more could be waived, or needs to be.
    bool advance() {
        if (!waiveProven())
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

    /// `circuits` say which buses belong to an island that is cut off.
    void waive(const Violation& violation, std::span<const int> circuits = {}) {
        const std::optional<int> outage = violation.situation.outage;
        if (violation.corridor) {
            changed_ =
                (outage ? eased_.waivers.outageLimits : eased_.waivers.limits).insert(*violation.corridor).second ||
                changed_;
        } else if (outage) {
            eased_.waivers.outages.insert(*outage);
            eased_.unconnected.push_back(violation);
            changed_ = true;
        } else if (!violation.buses.empty()) {
            const std::vector<int> islands = problem_.grid().islands(circuits);
            for (int bus = 0; bus < countOf(islands); ++bus)
                eased_.network.buses[bus].inService &= islands[bus] != islands[violation.buses.front()];
            eased_.unconnected.push_back(violation);
            changed_ = true;
        }
    }

    void construct() {
        // Construction takes circuits back at a dead end. What it had built up to the first one shows the obstacle.
        Plan furthest = problem_.emptyPlan();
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

} // namespace

EasedStudy easeStudy(const Case& network, const Settings& settings, const std::stop_token& stop) {
    EasedStudy eased{network};
    while (!stop.stop_requested() && Easing(eased, settings, stop).advance()) {
    }
    return eased;
}

std::vector<Violation> exceptionsOf(const EasedStudy& eased, const Settings& settings, const Plan& plan,
                                    const std::stop_token& stop) {
    std::vector<Violation> exceptions;
    std::vector<int> circuits;
    {
        // The plan may have mended a waived outage after all.
        const Problem whole(eased.network, settings,
                            {.waivers = {.limits = eased.waivers.limits, .outageLimits = eased.waivers.outageLimits}});
        Evaluator evaluator(whole, stop);
        for (const Violation& violation : eased.unconnected) {
            Situation situation = violation.situation;
            situation.stage = settings.onlyStage ? 0 : situation.stage;
            whole.circuitsIn(plan, situation.stage, circuits);
            if (!situation.outage)
                exceptions.push_back(violation);
            else if (!(evaluator.sheddingMw(circuits, situation, whole.allowedSheddingMw()).value_or(infinity) <=
                       whole.allowedSheddingMw()))
                exceptions.push_back(violationsIn(evaluator, circuits, situation).front());
        }
    }
    const Problem problem(eased.network, settings, {.waivers = {.outages = eased.waivers.outages}});
    Evaluator evaluator(problem, stop);
    // An overload of the intact network is named as such, whatever the outages add.
    const auto severity = [](const Violation& own) { return std::tuple(!own.situation.outage, own.loading, own.mw); };
    std::map<int, Violation> worst;
    for (int stage = 0; stage < problem.stageCount(); ++stage) {
        problem.circuitsIn(plan, stage, circuits);
        for (const Situation& situation : evaluator.findViolations(circuits, {stage}, 0, allSituations)) {
            for (const Violation& violation : violationsIn(evaluator, circuits, situation)) {
                const int corridor = violation.corridor.value_or(-1);
                if (!eased.waivers.limits.contains(corridor) && !eased.waivers.outageLimits.contains(corridor))
                    continue;
                if (const auto [known, isNew] = worst.try_emplace(corridor, violation);
                    severity(violation) > severity(known->second))
                    known->second = violation;
            }
        }
    }
    const auto firstOverload = countOf(exceptions);
    for (const auto& [corridor, violation] : worst)
        exceptions.push_back(violation);
    std::stable_sort(exceptions.begin() + firstOverload, exceptions.end(),
                     [&](const Violation& a, const Violation& b) { return severity(a) > severity(b); });
    return exceptions;
}

} // namespace gridwright
