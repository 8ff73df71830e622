// y = 1 if a corridor's m-th new circuit stands in a stage. In each state:
//   existing circuits:  F = n·b·(θfrom − θto − shift),          n·min ≤ F ≤ n·max
//   each new circuit:   |f − b·(θfrom − θto − shift)| ≤ M·(1 − y),  y·min ≤ f ≤ y·max
//   each bus:           g + r − leaving + arriving = d,          Σ r ≤ tolerance
#include "engine/transmission/disjunctive_model.h"

#include "engine/model/finding.h"
#include "engine/model/text.h"
#include "engine/transmission/angle_bounds.h"
#include "engine/transmission/exact/box.h"

#include <cmath>

namespace gridwright {
namespace {

using Sense = LinearModel::Sense;

class ModelWriter {
public:
    explicit ModelWriter(const Problem& problem) : problem_(problem) {}

    LinearModel write() && {
        model_.comments = {"Transmission expansion planning, disjunctive model, written by Gridwright.",
                           "build_S_C_M is 1 if the M-th new circuit of corridor row C stands in stage S."};
        addInvestments();
        addBudget();
        for (int stage = 0; stage < problem_.stageCount(); ++stage) {
            for (int scenario = 0; scenario < problem_.scenarioCount(); ++scenario) {
                for (int outage = noOutage; outage < (problem_.hasOutages() ? problem_.corridorCount() : 0); ++outage)
                    addState({stage, scenario, outage});
            }
        }
        return std::move(model_);
    }

private:
    void addRow(std::string name, std::vector<Term> terms, Sense sense, double side) {
        std::erase_if(terms, [](const Term& term) { return term.coefficient == 0; });
        model_.rows.push_back({std::move(name), std::move(terms), sense, side});
    }

    int addColumn(std::string name, double lower, double upper) {
        return model_.addColumn({std::move(name), lower, upper});
    }

    void addInvestments() {
        const Box box(problem_);
        const int corridors = problem_.corridorCount();
        for (int cell = 0; cell < box.cellCount(); ++cell) {
            firstCircuits_.push_back(countOf(model_.columns));
            for (int circuit = 0; circuit < box.upper(cell); ++circuit) {
                const std::string name =
                    concat(problem_.caseStage(cell / corridors) + 1, "_", cell % corridors + 1, "_", circuit + 1);
                const int built = addColumn("build_" + name, circuit < box.lower(cell) ? 1 : 0, 1);
                model_.columns[built].cost = cellCost(problem_, cell);
                model_.columns[built].integer = true;
                if (circuit > 0)
                    addRow("order_" + name, {{built - 1, 1}, {built, -1}}, Sense::AtLeast, 0);
                if (cell >= corridors)
                    addRow("stays_" + name, {{built, 1}, {firstCircuits_[cell - corridors] + circuit, -1}},
                           Sense::AtLeast, 0);
            }
        }
    }

    void addBudget() {
        if (!problem_.settings().budget)
            return;
        std::vector<Term> costs(model_.columns.size());
        for (int column = 0; column < countOf(costs); ++column)
            costs[column] = {column, model_.columns[column].cost};
        addRow("budget", std::move(costs), Sense::AtMost, *problem_.settings().budget);
    }

    void addState(const State& state) {
        suffix_ = concat("_s", problem_.caseStage(state.stage) + 1, "w", state.scenario + 1, "o", state.outage + 1);
        addBuses(state);
        const std::vector<FlowRange> ranges = boundedFlowRanges(problem_, state);
        const std::vector<double> anglesRad = angleBoundsRad(problem_, state, ranges);
        for (int corridor = 0; corridor < problem_.corridorCount(); ++corridor) {
            const Branch& branch = problem_.branch(corridor);
            const int lost = corridor == state.outage ? 1 : 0;
            if (branch.existing > lost)
                addExistingCircuits(corridor, branch.existing - lost, ranges[corridor]);
            const int first = firstCircuits_[state.stage * problem_.corridorCount() + corridor];
            for (int circuit = branch.existing == 0 ? lost : 0; circuit < branch.maxNew; ++circuit)
                addNewCircuit(corridor, circuit, first + circuit, ranges[corridor], anglesRad[corridor]);
        }
        for (int bus = 0; bus < countOf(balances_); ++bus)
            addRow(concat("balance_", bus + 1, suffix_), std::move(balances_[bus]), Sense::Equal,
                   problem_.point(state).demandMw[bus]);
    }

    /// The default tolerance is no more than a solver's own, and is left out.
    void addBuses(const State& state) {
        OperatingPoint point = problem_.point(state);
        const double toleranceMw = problem_.settings().shedToleranceMw;
        balances_.assign(problem_.grid().busCount, {});
        firstAngle_ = countOf(model_.columns);
        for (int bus = 0; bus < countOf(balances_); ++bus)
            addColumn(concat("angle_", bus + 1, suffix_), bus == 0 ? 0 : -infinity, bus == 0 ? 0 : infinity);
        addTrips(state, point);
        std::vector<Term> shedding;
        for (int bus = 0; bus < countOf(balances_); ++bus) {
            if (point.minMw[bus] != 0 || point.maxMw[bus] != 0)
                balances_[bus].push_back(
                    {addColumn(concat("gen_", bus + 1, suffix_), point.minMw[bus], point.maxMw[bus]), 1});
            if (point.demandMw[bus] > 0 && toleranceMw > Settings().shedToleranceMw) {
                shedding.push_back({addColumn(concat("shed_", bus + 1, suffix_), 0, point.demandMw[bus]), 1});
                balances_[bus].push_back(shedding.back());
            }
        }
        if (!shedding.empty())
            addRow("tolerance" + suffix_, std::move(shedding), Sense::AtMost, toleranceMw);
    }

    /// A unit that the outage may cut off gets columns of its own, and leaves the point. It must run if a new circuit
    /// joins its island to one in which nothing can trip.
    void addTrips(const State& state, OperatingPoint& point) {
        std::vector<int> circuits = problem_.grid().existingCircuits();
        if (state.outage == noOutage || circuits[state.outage] > 1)
            return;
        circuits[state.outage] = 0;
        const std::vector<int> islands = problem_.grid().islands(circuits);
        const std::vector<bool> mayTrip = islandsThatMayTrip(point, islands);
        for (int number = 0; const MustRunUnit& unit : point.mustRun) {
            if (!mayTrip[islands[unit.bus]])
                continue;
            point.minMw[unit.bus] -= unit.minMw;
            point.maxMw[unit.bus] = std::max(point.maxMw[unit.bus] - unit.maxMw, point.minMw[unit.bus]);
            const std::string name = concat(++number, suffix_);
            const int runs = model_.addColumn({.name = "runs_" + name, .upper = 1, .integer = true});
            const int output = addColumn("unit_" + name, 0, unit.maxMw);
            balances_[unit.bus].push_back({output, 1});
            addRow("unitmin_" + name, {{output, 1}, {runs, -unit.minMw}}, Sense::AtLeast, 0);
            addRow("unitmax_" + name, {{output, 1}, {runs, -unit.maxMw}}, Sense::AtMost, 0);
            for (int corridor = 0; corridor < problem_.corridorCount(); ++corridor) {
                const Branch& branch = problem_.branch(corridor);
                const int own = islands[unit.bus];
                const int circuit = corridor == state.outage && branch.existing == 0 ? 1 : 0;
                if (circuit < branch.maxNew && (islands[branch.from] == own || islands[branch.to] == own) &&
                    !mayTrip[islands[branch.from] + islands[branch.to] - own])
                    addRow(
                        concat("joined_", corridor + 1, "_", name),
                        {{runs, 1}, {firstCircuits_[state.stage * problem_.corridorCount() + corridor] + circuit, -1}},
                        Sense::AtLeast, 0);
            }
        }
    }

    int addFlow(const Branch& branch, const std::string& name, double minMw, double maxMw) {
        const int flow = addColumn("flow_" + name, minMw, maxMw);
        balances_[branch.from].push_back({flow, -1});
        balances_[branch.to].push_back({flow, 1});
        return flow;
    }

    /// flow − susceptance · angle difference, with angles scaled by the base power.
    std::vector<Term> voltageLaw(const Branch& branch, int flow, int circuits) const {
        const double scaled = circuits * branch.susceptanceMw / problem_.grid().baseMva;
        return {{flow, 1}, {firstAngle_ + branch.from, -scaled}, {firstAngle_ + branch.to, scaled}};
    }

    void addExistingCircuits(int corridor, int circuits, const FlowRange& range) {
        const Branch& branch = problem_.branch(corridor);
        const std::string name = concat(corridor + 1, suffix_);
        const int flow = addFlow(branch, name, circuits * range.minMw, circuits * range.maxMw);
        addRow("law_" + name, voltageLaw(branch, flow, circuits), Sense::Equal,
               -circuits * branch.susceptanceMw * branch.shiftRad);
    }

    void addNewCircuit(int corridor, int circuit, int built, const FlowRange& range, double angleRad) {
        const Branch& branch = problem_.branch(corridor);
        const std::string name = concat(corridor + 1, "_", circuit + 1, suffix_);
        const int flow = addFlow(branch, name, std::min(range.minMw, 0.0), std::max(range.maxMw, 0.0));
        addRow("max_" + name, {{flow, 1}, {built, -range.maxMw}}, Sense::AtMost, 0);
        addRow("min_" + name, {{flow, 1}, {built, -range.minMw}}, Sense::AtLeast, 0);
        const double bigM = std::abs(branch.susceptanceMw) * (angleRad + std::abs(branch.shiftRad));
        for (const double sign : {1, -1}) {
            std::vector<Term> terms = voltageLaw(branch, flow, 1);
            terms.push_back({built, sign * bigM});
            addRow((sign > 0 ? "lawmax_" : "lawmin_") + name, std::move(terms),
                   sign > 0 ? Sense::AtMost : Sense::AtLeast, sign * bigM - branch.susceptanceMw * branch.shiftRad);
        }
    }

    const Problem& problem_;
    LinearModel model_;
    std::vector<int> firstCircuits_; ///< By cell, the column of its first new circuit.
    std::string suffix_;
    int firstAngle_ = 0;
    std::vector<std::vector<Term>> balances_;
};

} // namespace

LinearModel disjunctiveModel(const Problem& problem) {
    if (problem.pursuesAdequacy())
        throw InputError("The model is written for the objective of least cost. Choose that objective; for a number of "
                         "adequate years, add a stage with the grown demand.");
    double rows = problem.grid().busCount;
    for (const Branch& branch : problem.grid().branches)
        rows += 1 + 4 * branch.maxNew;
    rows *= problem.stageCount() * problem.scenarioCount() * (problem.hasOutages() ? 1.0 + problem.corridorCount() : 1);
    if (constexpr int mostRows = 2'000'000; rows > mostRows)
        throw InputError(concat("The model would have ", rows, " rows, and at most ", mostRows,
                                " are written. Choose one stage, or leave out N-1."));
    return ModelWriter(problem).write();
}

} // namespace gridwright
