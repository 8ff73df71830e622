// From a dispatch with flows F⁰, the columns x move generation or shed load:
//   minimise Σ moves + price · Σ shedding
//   Σ ±x = −surplus                 in each island
//   F = F⁰ + n·b·(B⁻¹(e_from − e_to))·(±x)    and its limits, for each corridor that has been seen overloaded
// Load is shed only in islands that lack generation, unless that leaves no solution.
#include "engine/transmission/screened_lp.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace gridwright {
namespace {

constexpr double passedByMw = 1e-7;
/// The answer must satisfy the network's own equations this closely.
constexpr double residualMw = 1e-5;
constexpr int limitsEachRound = 12;
// Prices, against 1 for moving a megawatt of generation.
constexpr double peakLoadingPrice = 1e5;
constexpr double overloadPrice = 2e5;
constexpr double lostLoadPrice = 1e8;

} // namespace

/// One LP, which grows by the limits that its solutions pass.
class ScreenedLp::Relief {
public:
    Relief(ScreenedLp& owner, bool shedsAnywhere)
        : owner_(owner), shedsAnywhere_(shedsAnywhere), startMw_(owner.generationMw_), startFlowsMw_(owner.flowsMw_),
          enforced_(startFlowsMw_.size()) {
        const OperatingPoint& point = owner.point();
        const double growth = owner.state_.growth;
        std::map<int, std::vector<Term>> balances;
        for (int bus = 0; bus < countOf(startMw_); ++bus) {
            const int first = owner.factors_.islands()[bus];
            const auto addMove = [&](double sign, double mostMw, bool sheds) {
                if (mostMw <= 1e-10)
                    return;
                moves_.push_back({bus, sign, sheds});
                balances[first].push_back({lp_.addColumn(0, mostMw, sheds ? lostLoadPrice : 1), sign});
            };
            addMove(1, growth * point.maxMw[bus] - startMw_[bus], false);
            addMove(-1, startMw_[bus] - growth * point.minMw[bus], false);
            if (shedsAnywhere || owner.islands_[first].surplusMw < -passedByMw)
                addMove(1, growth * point.demandMw[bus], true);
        }
        for (auto& [first, terms] : balances) {
            const double surplusMw = owner.islands_[first].surplusMw;
            const double neededMw = std::abs(surplusMw) > passedByMw ? -surplusMw : 0;
            lp_.addRow(std::move(terms), neededMw, neededMw);
        }
        peak_ = lp_.addColumn(owner.acceptedLoading_, 1, peakLoadingPrice);
    }

    LinearProgram::Outcome solve(const std::stop_token& stop) {
        const auto refusal = shedsAnywhere_ ? LinearProgram::Refusal::Prove : LinearProgram::Refusal::GiveUp;
        enforceWorst(owner_.acceptedLoading_);
        do {
            if (!isSharp_)
                return LinearProgram::Outcome::Unknown;
            if (const auto outcome = lp_.solve(stop, refusal); outcome != LinearProgram::Outcome::Optimal)
                return outcome;
            if (!apply())
                return LinearProgram::Outcome::Unknown;
        } while (enforceWorst(lp_.value(peak_)));
        double highestRent = 1e-9 * lostLoadPrice;
        for (const auto& [corridor, column] : flowColumns_) {
            if (std::abs(owner_.flowsMw_[corridor] - lp_.value(column)) > residualMw)
                return LinearProgram::Outcome::Unknown;
            if (const double rent = std::abs(lp_.reducedCost(column) * lp_.value(column)); rent > highestRent) {
                highestRent = rent;
                owner_.bottleneck_ = corridor;
            }
        }
        return LinearProgram::Outcome::Optimal;
    }

    /// Puts the dispatch back where it started.
    void withdraw() {
        owner_.generationMw_ = startMw_;
        owner_.flowsMw_ = startFlowsMw_;
        std::ranges::fill(owner_.sheddingMw_, 0);
    }

private:
    struct Move {
        int bus = 0;
        double sign = 1;
        bool sheds = false;
    };

    bool apply() {
        withdraw();
        for (int column = 0; const Move& move : moves_)
            (move.sheds ? owner_.sheddingMw_ : owner_.generationMw_)[move.bus] += move.sign * lp_.value(column++);
        return owner_.computeFlows();
    }

    bool enforceWorst(double peakLoading) {
        std::vector<std::pair<double, int>> passed;
        for (int corridor = 0; corridor < countOf(enforced_); ++corridor) {
            if (const double mw = owner_.excessMw(corridor, peakLoading); mw > passedByMw && !enforced_[corridor])
                passed.emplace_back(-mw / std::max(std::abs(owner_.flowsMw_[corridor]), mw), corridor);
        }
        const auto last = passed.begin() + std::min(countOf(passed), limitsEachRound);
        std::ranges::partial_sort(passed, last);
        std::for_each(passed.begin(), last, [&](const auto& entry) { enforce(entry.second); });
        return !passed.empty();
    }

    void enforce(int corridor) {
        enforced_[corridor] = true;
        const Branch& branch = owner_.problem_.branch(corridor);
        const double circuits = owner_.circuits_[corridor];
        const double ratingFactor = owner_.problem_.ratingFactor(owner_.state_);
        const FlowRange range = owner_.goal_ == Goal::LeastShedding ? branch.flowRange(ratingFactor) : FlowRange();
        const int flow = lp_.addColumn(circuits * range.minMw, circuits * range.maxMw);
        flowColumns_.emplace_back(corridor, flow);

        const RefinedFlow transfer = owner_.factors_.transfer(corridor);
        isSharp_ = isSharp_ && transfer.isSharp();
        std::vector<Term> terms{{flow, 1}};
        for (int column = 0; column < countOf(moves_); ++column) {
            const double share = circuits * branch.susceptanceMw * transfer.anglesRad[moves_[column].bus];
            if (std::abs(share) > 1e-13)
                terms.push_back({column, -moves_[column].sign * share});
        }
        lp_.addRow(std::move(terms), startFlowsMw_[corridor], startFlowsMw_[corridor]);
        if (owner_.goal_ == Goal::LeastOverload) {
            const int overload = lp_.addColumn(0, infinity, overloadPrice);
            for (const double sign : {1, -1})
                lp_.addRow({{flow, sign}, {overload, -1}, {peak_, -circuits * branch.ratingMw * ratingFactor}},
                           -infinity, 0);
        }
    }

    ScreenedLp& owner_;
    bool shedsAnywhere_;
    bool isSharp_ = true; ///< Whether every row could be computed accurately.
    std::vector<double> startMw_;
    std::vector<double> startFlowsMw_;
    std::vector<bool> enforced_;
    LinearProgram lp_;
    std::vector<Move> moves_; ///< The first columns.
    int peak_ = 0;
    std::vector<std::pair<int, int>> flowColumns_; ///< Corridor and column.
};

std::unique_ptr<Operation> Operation::of(const Problem& problem, Goal goal) {
    constexpr int mostBusesOfPlainLp = 100;
    if (problem.grid().busCount <= mostBusesOfPlainLp)
        return std::make_unique<OperationLp>(problem, goal);
    return std::make_unique<ScreenedLp>(problem, goal);
}

ScreenedLp::ScreenedLp(const Problem& problem, Goal goal) : problem_(problem), goal_(goal), factors_(problem.grid()) {}

LinearProgram::Outcome ScreenedLp::solve(std::span<const int> circuits, const State& state,
                                         const std::stop_token& stop) {
    state_ = state;
    solved_ = false;
    bottleneck_.reset();
    if (stop.stop_requested())
        return LinearProgram::Outcome::Stopped;
    circuits_.assign(circuits.begin(), circuits.end());
    if (state.outage != noOutage && circuits_[state.outage] > 0)
        --circuits_[state.outage];
    auto outcome = LinearProgram::Outcome::Unknown;
    if (factors_.factorise(circuits_)) {
        tripped_ = state.outage == noOutage ? std::nullopt : afterTrips(problem_.point(state), factors_.islands());
        outcome = screen(stop);
    }
    if (outcome == LinearProgram::Outcome::Unknown ||
        (outcome == LinearProgram::Outcome::Optimal && !(balancesEveryBus() && decidesShedding())))
        outcome = solvePlainly(circuits, stop);
    solved_ = outcome == LinearProgram::Outcome::Optimal;
    if (solved_ && state.outage == noOutage) {
        intactState_ = state;
        intactGenerationMw_ = generationMw_;
    }
    return outcome;
}

/// Takes the intact network's dispatch or else the schedule, and balances each island as far as its generators can, all
/// by the same share of their room. False if they cannot come down far enough.
bool ScreenedLp::chooseStart() {
    const OperatingPoint& point = this->point();
    const std::span<const int> firstBuses = factors_.islands();
    const bool followsIntact =
        !tripped_ && intactState_ == State{state_.stage, state_.scenario, noOutage, state_.growth};
    generationMw_ = followsIntact ? intactGenerationMw_ : point.preferredMw;
    sheddingMw_.assign(firstBuses.size(), 0);
    islands_.assign(firstBuses.size(), {});
    const auto upMw = [&](int bus) { return state_.growth * point.maxMw[bus] - generationMw_[bus]; };
    const auto downMw = [&](int bus) { return generationMw_[bus] - state_.growth * point.minMw[bus]; };
    for (int bus = 0; bus < countOf(firstBuses); ++bus) {
        generationMw_[bus] *= followsIntact ? 1 : state_.growth;
        Island& island = islands_[firstBuses[bus]];
        island.surplusMw += injectionMw(bus);
        island.upMw += upMw(bus);
        island.downMw += downMw(bus);
    }
    for (int bus = 0; bus < countOf(firstBuses); ++bus) {
        if (const Island& island = islands_[firstBuses[bus]]; island.surplusMw > 0 && island.downMw > 0)
            generationMw_[bus] -= downMw(bus) * std::min(island.surplusMw / island.downMw, 1.0);
        else if (island.surplusMw < 0 && island.upMw > 0)
            generationMw_[bus] += upMw(bus) * std::min(-island.surplusMw / island.upMw, 1.0);
    }
    for (Island& island : islands_)
        island.surplusMw -= std::min(std::max(island.surplusMw, -island.upMw), island.downMw);
    return std::ranges::all_of(islands_, [](const Island& island) { return island.surplusMw <= passedByMw; });
}

LinearProgram::Outcome ScreenedLp::screen(const std::stop_token& stop) {
    if (!chooseStart())
        return LinearProgram::Outcome::Infeasible;
    if (!computeFlows())
        return LinearProgram::Outcome::Unknown;
    bool holds = std::ranges::all_of(islands_, [](const Island& island) { return island.surplusMw >= -passedByMw; });
    for (int corridor = 0; holds && corridor < countOf(circuits_); ++corridor)
        holds = excessMw(corridor, acceptedLoading_) <= passedByMw;
    if (holds)
        return LinearProgram::Outcome::Optimal;
    Relief rescheduling(*this, false);
    if (const auto outcome = rescheduling.solve(stop);
        outcome == LinearProgram::Outcome::Optimal || stop.stop_requested())
        return outcome == LinearProgram::Outcome::Optimal ? outcome : LinearProgram::Outcome::Stopped;
    rescheduling.withdraw();
    return Relief(*this, true).solve(stop);
}

LinearProgram::Outcome ScreenedLp::solvePlainly(std::span<const int> circuits, const std::stop_token& stop) {
    ++fallbacks_;
    OperationLp& plain = plain_ ? *plain_ : plain_.emplace(problem_, goal_);
    const LinearProgram::Outcome outcome = plain.solve(circuits, state_, stop);
    if (outcome != LinearProgram::Outcome::Optimal)
        return outcome;
    generationMw_.clear();
    sheddingMw_.clear();
    flowsMw_.clear();
    for (int bus = 0; bus < problem_.grid().busCount; ++bus) {
        generationMw_.push_back(plain.generationMw(bus));
        sheddingMw_.push_back(plain.sheddingMw(bus));
    }
    for (int corridor = 0; corridor < problem_.corridorCount(); ++corridor)
        flowsMw_.push_back(plain.flowMw(corridor));
    bottleneck_ = plain.bottleneck();
    return outcome;
}

double ScreenedLp::injectionMw(int bus) const {
    return generationMw_[bus] + sheddingMw_[bus] - state_.growth * point().demandMw[bus];
}

bool ScreenedLp::computeFlows() {
    std::vector<double> injectionsMw(generationMw_.size());
    for (int bus = 0; bus < countOf(injectionsMw); ++bus)
        injectionsMw[bus] = injectionMw(bus);
    RefinedFlow flow = factors_.flow(injectionsMw);
    const bool isSharp = flow.isSharp();
    flowsMw_ = corridorFlowsMw(circuits_, std::move(flow));
    return isSharp;
}

/// Moves have a price too, so a hair of shedding may have been bought to save a great many of them.
bool ScreenedLp::decidesShedding() const {
    const double excessMw = std::reduce(sheddingMw_.begin(), sheddingMw_.end()) - problem_.allowedSheddingMw();
    if (goal_ != Goal::LeastShedding || excessMw <= 0)
        return true;
    const double demandMw = state_.growth * std::reduce(point().demandMw.begin(), point().demandMw.end());
    return excessMw > 2 * demandMw / lostLoadPrice;
}

double ScreenedLp::excessMw(int corridor, double peakLoading) const {
    const int circuits = circuits_[corridor];
    const Branch& branch = problem_.branch(corridor);
    const double ratingFactor = problem_.ratingFactor(state_);
    if (circuits == 0 || (goal_ == Goal::LeastOverload && std::isinf(branch.ratingMw)))
        return 0;
    if (goal_ == Goal::LeastOverload)
        return std::abs(flowsMw_[corridor]) - peakLoading * circuits * branch.ratingMw * ratingFactor;
    const FlowRange range = branch.flowRange(ratingFactor);
    return std::max(flowsMw_[corridor] - circuits * range.maxMw, circuits * range.minMw - flowsMw_[corridor]);
}

/// The flows come from angles, so they obey the voltage law whatever the factors' errors. This is the current law.
bool ScreenedLp::balancesEveryBus() const {
    std::vector<double> leavingMw(generationMw_.size());
    for (int corridor = 0; corridor < countOf(flowsMw_); ++corridor) {
        leavingMw[problem_.branch(corridor).from] += flowsMw_[corridor];
        leavingMw[problem_.branch(corridor).to] -= flowsMw_[corridor];
    }
    for (int bus = 0; bus < countOf(leavingMw); ++bus) {
        if (!(std::abs(leavingMw[bus] - injectionMw(bus)) <= residualMw))
            return false;
    }
    return true;
}

double ScreenedLp::sheddingMw() const {
    const double totalMw = solved_ ? std::reduce(sheddingMw_.begin(), sheddingMw_.end()) : infinity;
    return totalMw < passedByMw ? 0 : totalMw;
}

} // namespace gridwright
