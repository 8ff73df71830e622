// One LP over the shared controls z, and over the make-up u of each outage that loses generation:
//   minimise price · Σ shedding + Σ |z − schedule|
//   p = Σ share·z + u − demand,   u ≥ 0,   z + u ≤ maximum        in each situation
// with the DC model for each p. As in the screened LP, the angles are eliminated, and a limit gets its row only once a
// solution has passed it. Where the factors fail, a small network gets the plain model of every situation instead.
#include "engine/transmission/plain/preventive_check.h"

#include "engine/flow/power_flow.h"
#include "engine/transmission/held_dispatch.h"
#include "engine/transmission/plain/dc_model.h"
#include "engine/transmission/plain/proposal.h"

#include <cmath>
#include <map>
#include <set>

namespace gridwright {
namespace {

using LpOutcome = PlainOperation::Outcome;

class HeldModel {
public:
    HeldModel(const Problem& problem, std::span<const int> circuits, const Situation& intact,
              std::optional<int> shownOutage)
        : problem_(problem), shownOutage_(shownOutage), circuits_(circuits), point_(problem.intactPoint(intact)),
          controls_(sharedControlsOf(point_)), demandsMw_(netDemandsMw(point_)), factors_(problem.grid()) {
        held_.push_back({intact});
        for (const int outage : problem.outages()) {
            const Situation situation{intact.stage, intact.scenario, outage};
            if (problem.contingency(outage).strikes(circuits) &&
                keepsDispatch(problem, situation, circuits,
                              problem.grid().islands(problem.inService(circuits, situation))))
                held_.push_back({situation});
        }
    }

    /// `movePrice` draws the dispatch to the schedule. Without it, the shedding is exactly the least.
    PreventiveCheck solveScreened(double movePrice, const std::stop_token& stop) {
        if (!factors_.factorise(circuits_))
            return {};
        if (movePrice > 0 && problem_.grid().busCount > PlainOperation::mostBusesOfPlainLp)
            preferProposal(stop);
        addControls(movePrice);
        addBalances(held_.front());
        for (bool grew = true; grew;) {
            check_.outcome = solveLp(stop);
            if (check_.outcome != LpOutcome::Optimal)
                return check_;
            const std::size_t rows = model_.lp.rows.size();
            check_.worst.reset();
            for (Held& held : held_) {
                if (stop.stop_requested() || !enforce(held))
                    return {stop.stop_requested() ? LpOutcome::Stopped : LpOutcome::Unknown};
                if (model_.lp.rows.size() > rows + (held.situation.outage ? mostRowsEachRound : 0))
                    break;
            }
            grew = model_.lp.rows.size() > rows;
        }
        nameCostliestLimit();
        return check_;
    }

    PreventiveCheck solvePlainly(const std::stop_token& stop) {
        constexpr int mostBuses = 3000; // Over all situations.
        if (countOf(held_) * problem_.grid().busCount > mostBuses)
            return {};
        addControls(0);
        for (Held& held : held_) {
            const std::vector<int> inService = problem_.inService(circuits_, held.situation);
            addMakeUp(held);
            DcModel network(model_, problem_.grid(), inService);
            forEachInjection(held, [&](int bus, int column, double share) { network.feed(bus, column, share); });
            for (int corridor = 0; corridor < countOf(inService); ++corridor)
                network.addCircuits(corridor, inService[corridor], problem_.flowRange(corridor, held.situation));
            network.addBusBalances(demandsMw_, 1);
        }
        check_.outcome = solveLp(stop);
        return check_;
    }

private:
    static constexpr std::size_t mostRowsEachRound = 60;
    static constexpr double passedByMw = 1e-7;
    static constexpr double residualMw = 1e-5;

    struct Held {
        Situation situation;
        bool isBalanced = false;
        std::vector<std::pair<int, int>> makeUp; ///< Control and column.
        std::map<int, int> flowColumns;          ///< By corridor, where its limit is enforced.
    };

    /// The LP then starts from a dispatch that is likely to hold, and so needs few rows or none.
    void preferProposal(const std::stop_token& stop) {
        PlainOperation::Solution start{controls_};
        for (const Control& control : controls_)
            start.settingsMw.push_back(control.range.nearestTo(control.preferredMw));
        std::vector<Situation> situations;
        for (const Held& held : held_) {
            if (!held.situation.outage || !problem_.contingency(*held.situation.outage).movesPower())
                situations.push_back(held.situation);
        }
        Proposal proposal(problem_, factors_, controls_, start.settingsMw, injectionsMw(start),
                          [&](int corridor, const Situation& own) { return problem_.flowRange(corridor, own); });
        proposal.serveAll(circuits_, situations, stop);
        for (int index = 0; Control & control : controls_)
            control.preferredMw = proposal.settingsMw()[index++];
        factors_.takeOut(circuits_);
    }

    /// The first columns are the controls.
    void addControls(double movePrice) {
        for (const Control& control : controls_)
            model_.addColumn({}, control.range.minMw, control.range.maxMw,
                             control.kind == Control::Kind::Shedding ? 1 : 0);
        for (int index = 0; index < countOf(controls_) && movePrice > 0; ++index) {
            const Control& control = controls_[index];
            if (control.kind == Control::Kind::Shedding)
                continue;
            const double mw = control.range.nearestTo(control.preferredMw);
            const int up = model_.addColumn({}, 0, control.range.maxMw - mw, movePrice);
            const int down = model_.addColumn({}, 0, mw - control.range.minMw, movePrice);
            model_.addRow({}, {{index, 1}, {up, -1}, {down, 1}}, mw, mw);
        }
    }

    LpOutcome solveLp(const std::stop_token& stop) {
        lp_.replace(model_.lp);
        const LpOutcome outcome = lp_.solve(stop);
        check_.dispatch = {.controls = controls_};
        for (int index = 0; index < countOf(controls_) && outcome == LpOutcome::Optimal; ++index)
            check_.dispatch.settingsMw.push_back(lp_.value(index));
        return outcome;
    }

    Response responseIn(const Held& held, int control) const {
        return held.situation.outage
                   ? responseOf(controls_[control], point_, problem_.contingency(*held.situation.outage))
                   : Response();
    }

    void addMakeUp(Held& held) {
        for (int index = 0; index < countOf(controls_); ++index) {
            if (!responseIn(held, index).makesUp)
                continue;
            const FlowRange& range = controls_[index].range;
            const int column = model_.addColumn({}, 0, range.maxMw - range.minMw);
            model_.addRow({}, {{index, 1}, {column, 1}}, -infinity, range.maxMw);
            held.makeUp.emplace_back(index, column);
        }
    }

    /// Calls visit(bus, column, share).
    template <class Visit>
    void forEachInjection(const Held& held, Visit visit) const {
        for (int index = 0; index < countOf(controls_); ++index) {
            const double share = responseIn(held, index).share;
            visit(controls_[index].bus, index, share);
            if (const std::optional<int> from = controls_[index].fromBus)
                visit(*from, index, -share);
        }
        for (const auto& [control, column] : held.makeUp)
            visit(controls_[control].bus, column, 1.0);
    }

    /// weights · p, as terms and a constant.
    AngleColumns::Sum weighted(const Held& held, std::span<const double> weights) const {
        std::map<int, double> coefficients;
        forEachInjection(held,
                         [&](int bus, int column, double share) { coefficients[column] += share * weights[bus]; });
        AngleColumns::Sum sum;
        for (const auto& [column, coefficient] : coefficients) {
            if (std::abs(coefficient) > 1e-13)
                sum.terms.push_back({column, coefficient});
        }
        for (int bus = 0; bus < countOf(weights); ++bus)
            sum.constant -= weights[bus] * demandsMw_[bus];
        return sum;
    }

    /// No held outage changes the islands.
    void addBalances(Held& held) {
        held.isBalanced = true;
        const std::span<const int> islands = factors_.islands();
        std::vector<double> weights(islands.size());
        for (const int island : std::set(islands.begin(), islands.end())) {
            std::ranges::transform(islands, weights.begin(), [&](int own) { return own == island ? 1 : 0; });
            AngleColumns::Sum sum = weighted(held, weights);
            model_.addRow({}, std::move(sum.terms), -sum.constant, -sum.constant);
        }
    }

    /// The controls' settings in the situation. Until an outage has columns for its make-up, each unit is tried with
    /// the same share of its room. Nothing if they cannot balance every island so.
    std::optional<PlainOperation::Solution> settingsIn(const Held& held) const {
        PlainOperation::Solution own{controls_, std::vector<double>(controls_.size())};
        const std::span<const int> islands = factors_.islands();
        std::vector<double> roomsMw(controls_.size());
        std::vector<double> islandRoomsMw(islands.size());
        for (int index = 0; index < countOf(controls_); ++index) {
            const Response response = responseIn(held, index);
            own.settingsMw[index] = response.share * lp_.value(index);
            roomsMw[index] = response.makesUp && !held.isBalanced ? controls_[index].range.maxMw - lp_.value(index) : 0;
            islandRoomsMw[islands[controls_[index].bus]] += roomsMw[index];
        }
        for (const auto& [control, column] : held.makeUp)
            own.settingsMw[control] += lp_.value(column);
        std::vector<double> missingMw(islands.size());
        for (int bus = 0; const double mw : injectionsMw(own))
            missingMw[islands[bus++]] -= mw;
        for (int island = 0; island < countOf(islands); ++island) {
            if (missingMw[island] < -residualMw || missingMw[island] > islandRoomsMw[island] + residualMw)
                return std::nullopt;
        }
        for (int index = 0; index < countOf(controls_); ++index) {
            if (const int island = islands[controls_[index].bus]; roomsMw[index] > 1e-9)
                own.settingsMw[index] += roomsMw[index] * missingMw[island] / islandRoomsMw[island];
        }
        return own;
    }

    std::vector<double> injectionsMw(const PlainOperation::Solution& settings) const {
        std::vector<double> injections(demandsMw_.size());
        std::ranges::transform(demandsMw_, injections.begin(), std::negate());
        for (int index = 0; index < countOf(controls_); ++index)
            controls_[index].feed(injections, settings.settingsMw[index]);
        return injections;
    }

    /// False if it has its make-up already, or needs none.
    bool freeMakeUp(Held& held) {
        if (held.isBalanced || !held.situation.outage ||
            problem_.contingency(*held.situation.outage).generators.empty())
            return false;
        addMakeUp(held);
        addBalances(held);
        return true;
    }

    /// Adds a row for the worst limit that the situation passes, if any. False if the arithmetic fails.
    bool enforce(Held& held) {
        const std::vector<int> inService = problem_.inService(circuits_, held.situation);
        if (!factors_.takeOut(inService))
            return false;
        const std::optional<PlainOperation::Solution> settings = settingsIn(held);
        if (!settings)
            return freeMakeUp(held);
        if (held.situation.outage && held.situation.outage == shownOutage_)
            check_.shown = settings;
        const std::vector<double> injections = injectionsMw(*settings);
        const RefinedFlow flow = factors_.flow(injections);
        if (!flow.isSharp() ||
            !balancesEveryBus(problem_.grid(), corridorFlowsMw(inService, flow), injections, 2 * residualMw))
            return false;
        std::optional<int> worst;
        double worstMw = passedByMw;
        for (int corridor = 0; corridor < countOf(inService); ++corridor) {
            if (inService[corridor] == 0)
                continue;
            const double mw = flow.circuitFlowsMw[corridor];
            const double excessMw = inService[corridor] * problem_.flowRange(corridor, held.situation).excessMw(mw);
            if (excessMw > worstMw && held.flowColumns.contains(corridor) && excessMw > residualMw)
                return false;
            if (excessMw > worstMw && !held.flowColumns.contains(corridor)) {
                worst = corridor;
                worstMw = excessMw;
            }
            const double loading = std::abs(mw) / problem_.ratingMw(corridor, held.situation);
            if (held.situation.outage && (!check_.worst || loading > check_.worst->loading + 1e-9))
                check_.worst = {problem_.toCaseSituation(held.situation), 0, corridor, loading};
        }
        return !worst || freeMakeUp(held) || addLimit(held, *worst, inService[*worst]);
    }

    /// F = F(no injections) + n·b·B⁻¹(e_from − e_to)·p
    bool addLimit(Held& held, int corridor, int circuits) {
        RefinedFlow transfer = factors_.transfer(corridor);
        const RefinedFlow idle = factors_.flow(std::vector<double>(demandsMw_.size()));
        for (double& angle : transfer.anglesRad)
            angle *= circuits * problem_.branch(corridor).susceptanceMw;
        AngleColumns::Sum sum = weighted(held, transfer.anglesRad);
        const FlowRange range = problem_.flowRange(corridor, held.situation);
        const int column = held.flowColumns[corridor] =
            model_.addColumn({}, circuits * range.minMw, circuits * range.maxMw);
        sum.terms.push_back({column, -1});
        const double side = -sum.constant - circuits * idle.circuitFlowsMw[corridor];
        model_.addRow({}, std::move(sum.terms), side, side);
        return transfer.isSharp() && idle.isSharp();
    }

    void nameCostliestLimit() {
        double highestRent = 1e-9;
        for (const Held& held : held_) {
            for (const auto& [corridor, column] : held.flowColumns) {
                const double rent = std::abs(lp_.reducedCost(column) * lp_.value(column));
                if (held.situation.outage && rent > highestRent) {
                    highestRent = rent;
                    check_.worst = {problem_.toCaseSituation(held.situation), check_.sheddingMw(), corridor, 1};
                }
            }
        }
    }

    const Problem& problem_;
    std::optional<int> shownOutage_;
    std::span<const int> circuits_;
    const OperatingPoint& point_;
    std::vector<Control> controls_;
    std::vector<double> demandsMw_;
    DcFactors factors_;
    std::vector<Held> held_; ///< The intact network first.
    LinearModel model_;
    LinearProgram lp_;
    PreventiveCheck check_;
};

} // namespace

double PreventiveCheck::sheddingMw() const {
    const double totalMw = outcome == LpOutcome::Optimal ? dispatch.totalMw(Control::Kind::Shedding) : infinity;
    return totalMw < 1e-7 ? 0 : totalMw;
}

PreventiveCheck checkPreventive(const Problem& problem, std::span<const int> circuits, const Situation& intact,
                                std::optional<int> shownOutage, const std::stop_token& stop) {
    // Any shedding might have been bought to save moves, so it is found again without their price.
    PreventiveCheck check = HeldModel(problem, circuits, intact, shownOutage).solveScreened(1e-5, stop);
    if (check.outcome == LpOutcome::Optimal && check.sheddingMw() > 0)
        check = HeldModel(problem, circuits, intact, shownOutage).solveScreened(0, stop);
    return check.outcome == LpOutcome::Unknown ? HeldModel(problem, circuits, intact, shownOutage).solvePlainly(stop)
                                               : check;
}

} // namespace gridwright
