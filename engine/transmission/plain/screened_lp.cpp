// The plain model with its angles and flows eliminated, and most of its limits left out.
//
// The balances and the voltage law give θ = B⁻¹p for injections p that add up to 0 in each island. The flow on a
// corridor of n circuits is n·b·(e_from − e_to)ᵀθ, and B is symmetric, so a change Δp changes that flow by s·Δp with
//   s = n·b·B⁻¹(e_from − e_to).
// One solve therefore gives a corridor's whole row. Start from settings of the controls that balance each island as
// far as they can, with flows F⁰. The columns x ≥ 0 move a control up or down, and so make up Δp:
//   minimise Σ moves + price · Σ shedding
//   Σ Δp = −surplus                 in each island
//   F = F⁰ + s·Δp,  n·min ≤ F ≤ n·max    for each corridor that has been seen overloaded
// Leaving limits out can only lower the least cost. So once a solution passes none of them, it is optimal for the
// whole model; and if the rows so far have no solution, neither has the whole model.
//
// The first try sheds load only in islands that lack generation, which spares it most of its columns.
#include "engine/transmission/plain/screened_lp.h"

#include "engine/transmission/plain/proposal.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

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
    Relief(const ScreenedLp& owner, const Solution& start, bool shedsAnywhere)
        : owner_(owner), start_(start), shedsAnywhere_(shedsAnywhere), enforced_(start.flowsMw.size()) {
        const std::span<const int> islands = owner.factors_.islands();
        std::map<int, std::vector<Term>> balances;
        for (int bus = 0; bus < countOf(islands); ++bus) {
            if (std::abs(owner.surplusesMw_[bus]) > passedByMw)
                balances[bus];
        }
        for (int index = 0; index < countOf(start.controls); ++index) {
            const Control& control = start.controls[index];
            const bool sheds = control.kind == Control::Kind::Shedding;
            if (sheds && !shedsAnywhere && owner.surplusesMw_[islands[control.bus]] >= -passedByMw)
                continue;
            const double mw = start.settingsMw[index];
            for (const auto& [sign, mostMw] :
                 {std::pair(1.0, control.range.maxMw - mw), std::pair(-1.0, mw - control.range.minMw)}) {
                if (mostMw <= 1e-10)
                    continue;
                moves_.push_back({index, sign});
                const int column = lp_.addColumn(0, mostMw, sheds ? lostLoadPrice : 1);
                balances[islands[control.bus]].push_back({column, sign});
                if (control.fromBus)
                    balances[islands[*control.fromBus]].push_back({column, -sign});
            }
        }
        for (auto& [first, terms] : balances) {
            const double neededMw = std::abs(owner.surplusesMw_[first]) > passedByMw ? -owner.surplusesMw_[first] : 0;
            lp_.addRow(std::move(terms), neededMw, neededMw);
        }
        peak_ = lp_.addColumn(owner.acceptedLoading_, 1, peakLoadingPrice);
    }

    Outcome solve(Solution& solution, const std::stop_token& stop) {
        const auto refusal = shedsAnywhere_ ? LinearProgram::Refusal::Prove : LinearProgram::Refusal::GiveUp;
        enforceWorst(start_.flowsMw, owner_.acceptedLoading_);
        do {
            if (const Outcome outcome = isSharp_ ? lp_.solve(stop, refusal) : Outcome::Unknown;
                outcome != Outcome::Optimal)
                return outcome;
            solution.settingsMw = start_.settingsMw;
            for (int column = 0; const Move& move : moves_)
                solution.settingsMw[move.control] += move.sign * lp_.value(column++);
            if (!owner_.computeFlows(solution))
                return Outcome::Unknown;
        } while (enforceWorst(solution.flowsMw, lp_.value(peak_)));
        double highestRent = 1e-9 * lostLoadPrice;
        for (const auto& [corridor, column] : flowColumns_) {
            if (std::abs(solution.flowsMw[corridor] - lp_.value(column)) > residualMw)
                return Outcome::Unknown;
            if (const double rent = std::abs(lp_.reducedCost(column) * lp_.value(column)); rent > highestRent) {
                highestRent = rent;
                solution.bottleneck = corridor;
            }
        }
        return Outcome::Optimal;
    }

private:
    struct Move {
        int control = 0;
        double sign = 1;
    };

    bool enforceWorst(std::span<const double> flowsMw, double peakLoading) {
        std::vector<std::pair<double, int>> passed;
        for (int corridor = 0; corridor < countOf(enforced_); ++corridor) {
            const double mw = owner_.excessMw(corridor, flowsMw[corridor], peakLoading);
            if (mw > passedByMw && !enforced_[corridor])
                passed.emplace_back(-mw / std::max(std::abs(flowsMw[corridor]), mw), corridor);
        }
        const auto last = passed.begin() + std::min(countOf(passed), limitsEachRound);
        std::ranges::partial_sort(passed, last);
        std::for_each(passed.begin(), last, [&](const auto& entry) { enforce(entry.second); });
        return !passed.empty();
    }

    void enforce(int corridor) {
        enforced_[corridor] = true;
        const Problem& problem = owner_.problem_;
        const double circuits = owner_.circuits_[corridor];
        const FlowRange range =
            owner_.goal_ == Goal::LeastShedding ? problem.flowRange(corridor, owner_.situation_) : FlowRange();
        const int flow = lp_.addColumn(circuits * range.minMw, circuits * range.maxMw);
        flowColumns_.emplace_back(corridor, flow);

        const RefinedFlow transfer = owner_.factors_.transfer(corridor);
        isSharp_ = isSharp_ && transfer.isSharp();
        std::vector<Term> terms{{flow, 1}};
        for (int column = 0; column < countOf(moves_); ++column) {
            const double share = circuits * problem.branch(corridor).susceptanceMw *
                                 start_.controls[moves_[column].control].priceAt(transfer.anglesRad);
            if (std::abs(share) > 1e-13)
                terms.push_back({column, -moves_[column].sign * share});
        }
        lp_.addRow(std::move(terms), start_.flowsMw[corridor], start_.flowsMw[corridor]);
        if (owner_.goal_ == Goal::LeastOverload) {
            const int overload = lp_.addColumn(0, infinity, overloadPrice);
            for (const double sign : {1, -1})
                lp_.addRow(
                    {{flow, sign}, {overload, -1}, {peak_, -circuits * problem.ratingMw(corridor, owner_.situation_)}},
                    -infinity, 0);
        }
    }

    const ScreenedLp& owner_;
    const Solution& start_;
    bool shedsAnywhere_;
    bool isSharp_ = true; ///< Whether every row could be computed accurately.
    std::vector<bool> enforced_;
    LinearProgram lp_;
    std::vector<Move> moves_; ///< The first columns.
    int peak_ = 0;
    std::vector<std::pair<int, int>> flowColumns_; ///< Corridor and column.
};

ScreenedLp::ScreenedLp(const Problem& problem, Goal goal)
    : problem_(problem), goal_(goal), factors_(problem.grid()), plain_(problem, goal) {}

PlainOperation::Outcome ScreenedLp::find(std::span<const int> circuits, const Situation& situation, Solution& solution,
                                         const std::stop_token& stop) {
    situation_ = situation;
    circuits_ = problem_.inService(circuits, situation);
    Outcome outcome = Outcome::Unknown;
    if (!std::ranges::equal(circuits, factorised_)) {
        factorised_.assign(circuits.begin(), circuits.end());
        factors_.factorise(circuits);
        intactAnglesRad_.clear();
    }
    const bool isFactorised = factors_.takeOut(circuits_);
    if (isFactorised && intactDispatchHolds(solution))
        return Outcome::Optimal;
    showsIntactDispatch_ = false;
    if (isFactorised) {
        point_ = problem_.pointIn(situation, factors_.islands());
        outcome = screen(solution, stop);
    }
    if (outcome == Outcome::Unknown && isHasty_)
        return outcome;
    // The flows come from angles, so they obey the voltage law whatever the factors' errors.
    if (outcome == Outcome::Unknown ||
        (outcome == Outcome::Optimal &&
         !(balancesEveryBus(problem_.grid(), solution.flowsMw, injectionsMw(solution), residualMw) &&
           decidesShedding(solution)))) {
        outcome = plain_.solve(circuits, situation, stop);
        solution = plain_.solution();
    }
    if (outcome == Outcome::Optimal)
        solution.sheddingMw = solution.totalMw(Control::Kind::Shedding);
    if (outcome == Outcome::Optimal && !situation.outage) {
        intactSituation_ = situation;
        intact_ = solution;
        intactAnglesRad_.clear();
        if (isFactorised && solution.sheddingMw <= passedByMw) {
            intactInjectionsMw_ = injectionsMw(solution);
            intactAnglesRad_ = factors_.flow(intactInjectionsMw_).anglesRad;
        }
    }
    return outcome;
}

/// Most outages change nothing but the flows.
bool ScreenedLp::intactDispatchHolds(Solution& solution) {
    if (intactAnglesRad_.empty() || !situation_.outage || intactSituation_ != situation_.intact() ||
        problem_.contingency(*situation_.outage).movesPower() ||
        !factors_.flowsFromIntact(intactAnglesRad_, solution.flowsMw))
        return false;
    for (int corridor = 0; corridor < countOf(circuits_); ++corridor) {
        if (excessMw(corridor, solution.flowsMw[corridor], acceptedLoading_) > passedByMw)
            return false;
    }
    if (!balancesEveryBus(problem_.grid(), solution.flowsMw, intactInjectionsMw_, residualMw / 10))
        return false;
    if (!std::exchange(showsIntactDispatch_, true)) {
        solution.controls = intact_.controls;
        solution.settingsMw = intact_.settingsMw;
        solution.sheddingMw = intact_.sheddingMw;
    }
    return true;
}

/// Takes the intact network's dispatch or else the schedule, and balances each island as far as its generators can, all
/// by the same share of their range.
void ScreenedLp::chooseStart(Solution& solution) {
    const bool followsIntact = intactSituation_ == situation_.intact();
    const std::vector<Control>& controls = solution.controls = controlsOf(point(), situation_.growth);
    std::vector<double>& settingsMw = solution.settingsMw;
    settingsMw.resize(controls.size());
    for (int index = 0; index < countOf(controls); ++index) {
        const Control& control = controls[index];
        const bool follows = followsIntact && control.kind != Control::Kind::Shedding;
        settingsMw[index] = control.range.nearestTo(follows ? intact_.settingsMw[index] : control.preferredMw);
    }
    const std::span<const int> islands = factors_.islands();
    surplusesMw_.assign(islands.size(), 0);
    for (int bus = 0; const double mw : injectionsMw(solution))
        surplusesMw_[islands[bus++]] += mw;

    const auto usefulMw = [&](int index) {
        const Control& control = controls[index];
        const double limitMw = surplusesMw_[islands[control.bus]] > 0 ? control.range.minMw : control.range.maxMw;
        return control.kind == Control::Kind::Generation ? limitMw - settingsMw[index] : 0;
    };
    std::vector<double> reachesMw(islands.size());
    for (int index = 0; index < countOf(controls); ++index)
        reachesMw[islands[controls[index].bus]] += usefulMw(index);
    const auto shareIn = [&](int island) {
        return reachesMw[island] == 0 ? 0 : std::min(-surplusesMw_[island] / reachesMw[island], 1.0);
    };
    for (int index = 0; index < countOf(controls); ++index)
        settingsMw[index] += usefulMw(index) * shareIn(islands[controls[index].bus]);
    for (int island = 0; island < countOf(islands); ++island)
        surplusesMw_[island] += reachesMw[island] * shareIn(island);
}

bool ScreenedLp::takeProposal(Solution& solution, double aim) {
    const double peakLoading = situation_.outage ? acceptedLoading_ : 1;
    const auto limits = [&](int corridor, const Situation& situation) {
        const double ratingMw = problem_.ratingMw(corridor, situation);
        return goal_ == Goal::LeastShedding ? problem_.flowRange(corridor, situation)
               : std::isinf(ratingMw)       ? FlowRange()
                                            : FlowRange{-peakLoading * ratingMw, peakLoading * ratingMw};
    };
    Proposal proposal(problem_, factors_, solution.controls, solution.settingsMw, injectionsMw(solution), limits);
    if (!proposal.serve(circuits_, situation_, aim))
        return false;
    solution.settingsMw = proposal.settingsMw();
    bool holds = computeFlows(solution) && solution.totalMw(Control::Kind::Shedding) == 0;
    for (int corridor = 0; holds && corridor < countOf(circuits_); ++corridor)
        holds = excessMw(corridor, solution.flowsMw[corridor], peakLoading) <= passedByMw;
    return holds && balancesEveryBus(problem_.grid(), solution.flowsMw, injectionsMw(solution), residualMw / 10);
}

PlainOperation::Outcome ScreenedLp::screen(Solution& solution, const std::stop_token& stop) {
    chooseStart(solution);
    if (!computeFlows(solution))
        return Outcome::Unknown;
    bool holds = std::ranges::all_of(surplusesMw_, [](double mw) { return std::abs(mw) <= passedByMw; });
    for (int corridor = 0; holds && corridor < countOf(circuits_); ++corridor)
        holds = excessMw(corridor, solution.flowsMw[corridor], acceptedLoading_) <= passedByMw;
    // Room in the intact network lets most outages pass with its dispatch.
    const double aim = takesAny_ && !situation_.outage && situation_.growth == 1 && problem_.hasOutages() ? 0.9 : 1;
    if (holds && aim == 1)
        return Outcome::Optimal;
    const Solution start = solution;
    if (takesAny_ && takeProposal(solution, aim))
        return Outcome::Optimal;
    solution = start;
    if (holds || isHasty_)
        return holds ? Outcome::Optimal : Outcome::Unknown;
    const Outcome outcome = Relief(*this, start, false).solve(solution, stop);
    // Through a link, shedding in one island can spare more of it in another.
    const bool mayShedLess =
        outcome == Outcome::Optimal && !point().links.empty() && solution.totalMw(Control::Kind::Shedding) > passedByMw;
    return outcome == Outcome::Unknown || mayShedLess ? Relief(*this, start, true).solve(solution, stop) : outcome;
}

std::vector<double> ScreenedLp::injectionsMw(const Solution& solution) const {
    std::vector<double> injections(point().demandMw.size());
    std::ranges::transform(point().demandMw, injections.begin(), [&](double mw) { return -situation_.growth * mw; });
    for (int index = 0; const Control& control : solution.controls)
        control.feed(injections, solution.settingsMw[index++]);
    return injections;
}

bool ScreenedLp::computeFlows(Solution& solution) const {
    RefinedFlow flow = factors_.flow(injectionsMw(solution));
    const bool isSharp = flow.isSharp();
    solution.flowsMw = corridorFlowsMw(circuits_, std::move(flow));
    return isSharp;
}

double ScreenedLp::excessMw(int corridor, double flowMw, double peakLoading) const {
    const int circuits = circuits_[corridor];
    if (circuits == 0)
        return 0;
    if (goal_ == Goal::LeastShedding)
        return circuits * problem_.flowRange(corridor, situation_).excessMw(flowMw / circuits);
    const double ratingMw = problem_.ratingMw(corridor, situation_);
    return std::isinf(ratingMw) ? 0 : std::abs(flowMw) - peakLoading * circuits * ratingMw;
}

/// Moves have a price too, so a hair of shedding may have been bought to save a great many of them.
bool ScreenedLp::decidesShedding(const Solution& solution) const {
    const double excessMw = solution.totalMw(Control::Kind::Shedding) - problem_.allowedSheddingMw();
    if (goal_ != Goal::LeastShedding || excessMw <= 0)
        return true;
    const double demandMw = situation_.growth * std::reduce(point().demandMw.begin(), point().demandMw.end());
    return excessMw > 2 * demandMw / lostLoadPrice;
}

} // namespace gridwright
