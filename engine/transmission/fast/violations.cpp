#include "engine/transmission/fast/violations.h"

#include "engine/transmission/large/stage_search.h"

#include <cmath>
#include <map>
#include <numeric>

namespace gridwright {
namespace {

/// The islands that cannot balance by themselves, but for the largest, which is the rest of the network.
std::vector<Violation> imbalancesOf(const Problem& problem, const OperatingPoint& point, const Situation& situation,
                                    std::span<const int> islands) {
    struct Island {
        std::vector<int> buses;
        FlowRange surplus{0, 0};
    };
    std::map<int, Island> parts;
    const bool fixed = problem.settings().dispatch == Dispatch::Fixed;
    for (int bus = 0; bus < countOf(islands); ++bus) {
        Island& island = parts[islands[bus]];
        island.buses.push_back(bus);
        island.surplus.minMw += situation.growth * ((fixed ? point.maxMw : point.minMw)[bus] - point.demandMw[bus]);
        island.surplus.maxMw += situation.growth * (point.maxMw[bus] - point.demandMw[bus]);
    }
    for (const LinkFlow& link : point.links) {
        if (islands[link.from] == islands[link.to])
            continue;
        FlowRange& sending = parts[islands[link.from]].surplus;
        FlowRange& receiving = parts[islands[link.to]].surplus;
        sending = {sending.minMw - link.range.maxMw, sending.maxMw - link.range.minMw};
        receiving = {receiving.minMw + link.range.minMw, receiving.maxMw + link.range.maxMw};
    }
    const auto largest = std::ranges::max_element(parts, {}, [](const auto& part) { return part.second.buses.size(); });
    std::vector<Violation> found;
    for (auto& [root, island] : parts) {
        const double lackMw = -island.surplus.nearestTo(0);
        if (root == largest->first || std::abs(lackMw) <= problem.allowedSheddingMw())
            continue;
        constexpr int mostNamed = 8;
        const int count = countOf(island.buses);
        island.buses.resize(std::min(count, mostNamed));
        found.push_back({.kind = Violation::Kind::CutOff, .buses = island.buses, .busCount = count, .mw = lackMw});
    }
    if (const double lackMw = -largest->second.surplus.nearestTo(0);
        found.empty() && std::abs(lackMw) > problem.allowedSheddingMw()) {
        // With rescheduling, a unit that the largest island needs may be the one that is cut off.
        found.push_back({.kind = Violation::Kind::Shortage, .mw = lackMw});
    }
    return found;
}

std::vector<Violation> bindingLimitsOf(const Problem& problem, const Situation& situation,
                                       const Certificate& certificate, double shedMw) {
    std::vector<int> corridors;
    for (int corridor = 0; corridor < problem.corridorCount(); ++corridor) {
        if (std::abs(certificate.limitPrices[corridor]) > 1e-5)
            corridors.push_back(corridor);
    }
    std::ranges::stable_sort(corridors, std::greater(),
                             [&](int corridor) { return std::abs(certificate.limitPrices[corridor]); });
    std::vector<Violation> found(corridors.size());
    std::ranges::transform(corridors, found.begin(), [&](int corridor) {
        return Violation{.situation = situation, .corridor = corridor, .loading = 1, .mw = shedMw};
    });
    return found;
}

std::vector<Violation> overloadsOf(Evaluator& evaluator, std::span<const int> circuits, const Situation& situation) {
    const Problem& problem = evaluator.problem();
    ReducedLp& lp = evaluator.lp();
    std::vector<Violation> found;
    if (problem.settings().dispatch == Dispatch::Fixed) {
        const std::vector<int> inService = problem.inService(circuits, situation);
        for (const int corridor : lp.initialOverloads()) {
            const double mw = lp.initialFlowMw(corridor);
            const FlowRange range = problem.flowRange(corridor, situation);
            found.push_back({.situation = situation,
                             .corridor = corridor,
                             .loading = std::abs(mw) / std::max(std::abs(range.nearestTo(mw)), 1e-6),
                             .mw = inService[corridor] * range.excessMw(mw)});
        }
        std::ranges::stable_sort(found, std::greater(), &Violation::loading);
        return found;
    }
    const double shedMw = lp.leastSheddingMw().value_or(infinity);
    if (shedMw > problem.allowedSheddingMw()) {
        Certificate certificate;
        lp.certificate(certificate);
        return bindingLimitsOf(problem, situation, certificate, shedMw);
    }
    if (!problem.settings().isPreventive())
        return found;
    PreventiveLp preventive = evaluator.preventiveLp();
    const double heldMw = preventive.leastSheddingMw(circuits, situation.intact(), infinity).value_or(0);
    if (heldMw <= problem.allowedSheddingMw())
        return found;
    for (const auto& [part, certificate] : preventive.refutation().parts)
        std::ranges::move(bindingLimitsOf(problem, part, certificate, heldMw), std::back_inserter(found));
    // A limit of the intact network binds only because the outages leave it no other dispatch.
    std::stable_partition(found.begin(), found.end(),
                          [](const Violation& violation) { return violation.situation.outage.has_value(); });
    return found;
}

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

} // namespace

std::vector<Violation> violationsIn(Evaluator& evaluator, std::span<const int> circuits, const Situation& situation) {
    const Problem& problem = evaluator.problem();
    ReducedLp& lp = evaluator.lp();
    lp.setSituation(circuits, situation);
    std::vector<Violation> found =
        imbalancesOf(problem, lp.point(), situation, problem.grid().islands(problem.inService(circuits, situation)));
    for (Violation& violation : found)
        violation.situation = situation;
    if (found.empty())
        found = overloadsOf(evaluator, circuits, situation);
    if (found.empty())
        found.push_back({.kind = Violation::Kind::Shortage,
                         .situation = situation,
                         .mw = evaluator.sheddingMw(circuits, situation).value_or(0)});
    for (Violation& violation : found)
        violation.situation.stage = problem.caseStage(violation.situation.stage);
    return found;
}

std::vector<Driver> driversOf(Evaluator& evaluator, const Plan& plan, int years) {
    const Problem& problem = evaluator.problem();
    DriverSearch search(evaluator);
    // On a large grid, the watched pairs answer without a pass over the outages.
    const bool isWatched =
        isLargeGridStudy(problem) && problem.settings().dispatch == Dispatch::Fixed && problem.hasOutages();
    std::vector<std::optional<StageSearch>> watches(problem.stageCount());
    const auto watchOf = [&](int stage) -> StageSearch& {
        if (watches[stage])
            return *watches[stage];
        StageCounts counts;
        for (int project = 0; project < problem.projectCount(); ++project)
            counts.built.push_back(plan.builtBy(stage, project));
        return watches[stage].emplace(problem, stage, std::move(counts), evaluator.stopToken());
    };
    std::vector<Driver> drivers;
    std::vector<int> circuits;
    for (const Addition& addition : plan.additions()) {
        Driver& driver = drivers.emplace_back(
            Driver{addition, plan.total(addition.project) <= problem.project(addition.project).least});
        driver.addition.stage = problem.caseStage(addition.stage);
        for (int stage = addition.stage; stage < problem.stageCount() && !driver.violation; ++stage) {
            problem.circuitsIn(plan, stage, circuits);
            problem.projects().build(addition.project, -1, circuits);
            if (const std::optional<Situation> situation =
                    isWatched && watchOf(stage).serves() ? watchOf(stage).worstWithout(addition.project)
                                                         : search.worstIn(circuits, stage, addition.project, years))
                driver.violation = violationsIn(evaluator, circuits, *situation).front();
        }
        if (evaluator.stopped())
            return {};
    }
    return drivers;
}

} // namespace gridwright
