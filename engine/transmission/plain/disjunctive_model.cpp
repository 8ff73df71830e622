// Minimise the discounted investment. A column y is 1 if a project has been built an m-th time by a stage, and the DC
// model stands once for each situation, with a candidate circuit for each y and at most the tolerance shed.
#include "engine/transmission/plain/disjunctive_model.h"

#include "engine/model/finding.h"
#include "engine/model/text.h"
#include "engine/transmission/exact/plan_bounds.h"
#include "engine/transmission/exact/price_sum.h"
#include "engine/transmission/held_dispatch.h"
#include "engine/transmission/plain/angle_bounds.h"
#include "engine/transmission/plain/dc_model.h"
#include "engine/transmission/trips.h"

#include <cmath>

namespace gridwright {
namespace {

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
                addWithSecurity({stage, scenario});
                for (const int outage : problem_.outages())
                    addWithSecurity({stage, scenario, outage});
            }
        }
        return std::move(model_);
    }

private:
    void addInvestments() {
        const PlanBounds bounds(problem_);
        const int projects = problem_.projectCount();
        for (int variable = 0; variable < bounds.variableCount(); ++variable) {
            firstBuilds_.push_back(countOf(model_.lp.columns));
            for (int time = 0; time < bounds.upper(variable); ++time) {
                const std::string name =
                    concat(problem_.caseStage(variable / projects) + 1, "_", variable % projects + 1, "_", time + 1);
                const int built = model_.addIntegerColumn("build_" + name, time < bounds.lower(variable) ? 1 : 0, 1,
                                                          variableCost(problem_, variable));
                if (time > 0)
                    model_.addRow("order_" + name, {{built - 1, 1}, {built, -1}}, 0, infinity);
                if (variable >= projects)
                    model_.addRow("stays_" + name, {{built, 1}, {firstBuilds_[variable - projects] + time, -1}}, 0,
                                  infinity);
            }
        }
    }

    void addBudget() {
        if (!problem_.settings().budget)
            return;
        std::vector<Term> costs(model_.lp.columns.size());
        for (int column = 0; column < countOf(costs); ++column)
            costs[column] = {column, model_.lp.columns[column].cost};
        model_.addRow("budget", std::move(costs), -infinity, *problem_.settings().budget);
    }

    void nameSituation(const Situation& situation, const char* mark = "") {
        suffix_ = concat("_s", problem_.caseStage(situation.stage) + 1, "w", situation.scenario + 1, "o",
                         situation.outage.value_or(-1) + 1, mark);
    }

    void addSituation(const Situation& situation) {
        nameSituation(situation);
        const std::vector<int> existing = problem_.inService(problem_.grid().existingCircuits(), situation);
        OperatingPoint point = *problem_.pointIn(situation);
        DcModel network(model_, problem_.grid(), existing, suffix_);
        network.fixReferenceAngle();
        if (situation.outage)
            addTrips(network, situation, problem_.grid().islands(existing), point);
        addControls(network, controlsOf(point, 1));
        addCorridors(network, situation, existing);
        network.addBusBalances(point.demandMw, 1);
    }

    /// The intact network's controls, which the outages that must keep the dispatch share.
    void addSharedControls(DcModel& network, const OperatingPoint& point) {
        shared_.clear();
        const std::vector<Control> controls = sharedControlsOf(point);
        for (int index = 0; const std::optional<int> column : addControls(network, controls)) {
            if (const Control& control = controls[index++]; column)
                shared_.emplace_back(control, *column);
        }
    }

    void feedSharedControls(DcModel& network, const Situation& situation, const Contingency& contingency) {
        for (const auto& [control, column] : shared_) {
            const Response response = responseOf(control, problem_.intactPoint(situation), contingency);
            network.feed(control.bus, column, response.share);
            if (control.fromBus)
                network.feed(*control.fromBus, column, -response.share);
            if (!response.makesUp)
                continue;
            const std::string name = concat(control.row.value_or(0) + 1, suffix_);
            const int makeUp = model_.addColumn("makeup_" + name, 0, infinity);
            network.feed(control.bus, makeUp);
            model_.addRow("room_" + name, {{column, 1}, {makeUp, 1}}, -infinity, control.range.maxMw);
        }
    }

    /// A situation that keeps the dispatch. If its outage splits the existing network, `joining` has the columns of the
    /// new circuits that would prevent that.
    void addHeldSituation(const Situation& situation, std::span<const int> joining) {
        nameSituation(situation, "h");
        const std::vector<int> existing = problem_.inService(problem_.grid().existingCircuits(), situation);
        DcModel network(model_, problem_.grid(), existing, suffix_);
        network.fixReferenceAngle();
        if (!situation.outage) {
            addSharedControls(network, problem_.intactPoint(situation));
        } else {
            const Contingency& contingency = problem_.contingency(*situation.outage);
            feedSharedControls(network, situation, contingency);
            if (!joining.empty())
                addStandIn(network, situation, contingency.circuits.front().corridor, joining);
        }
        addCorridors(network, situation, existing);
        network.addBusBalances(netDemandsMw(problem_.intactPoint(situation)), 1);
    }

    /// Carries the lost circuit's flow until one of those is built, which makes the situation the intact one.
    void addStandIn(DcModel& network, const Situation& situation, int corridor, std::span<const int> joining) {
        const Branch& branch = problem_.branch(corridor);
        const FlowRange range = boundedFlowRanges(problem_, situation.intact())[corridor];
        const double mostMw = std::max(-range.minMw, range.maxMw);
        const int flow = model_.addColumn("standin" + suffix_, -mostMw, mostMw);
        network.feed(branch.from, flow, -1);
        network.feed(branch.to, flow);
        for (const int built : joining) {
            model_.addRow(concat("standinmax_", built, suffix_), {{flow, 1}, {built, mostMw}}, -infinity, mostMw);
            model_.addRow(concat("standinmin_", built, suffix_), {{flow, 1}, {built, -mostMw}}, -mostMw, infinity);
        }
    }

    void addWithSecurity(const Situation& situation) {
        if (!problem_.settings().isPreventive())
            return addSituation(situation);
        const Grid& grid = problem_.grid();
        const std::vector<int> islands = grid.islands(problem_.inService(grid.existingCircuits(), situation));
        if (keepsDispatch(problem_, situation, grid.mostCircuits(), islands))
            return addHeldSituation(situation, {});
        addSituation(situation);
        if (!situation.outage || !problem_.contingency(*situation.outage).isOneCircuit())
            return;
        const auto sides = [&](int corridor) -> std::pair<int, int> {
            return std::minmax(islands[grid.branches[corridor].from], islands[grid.branches[corridor].to]);
        };
        std::vector<int> joining;
        for (int corridor = 0; corridor < problem_.corridorCount(); ++corridor) {
            if (sides(corridor) == sides(problem_.contingency(*situation.outage).circuits.front().corridor) &&
                firstSurvivor(situation, corridor) < grid.branches[corridor].maxNew)
                joining.push_back(builtColumn(situation, corridor, firstSurvivor(situation, corridor)));
        }
        if (!joining.empty())
            addHeldSituation(situation, joining);
    }

    /// The default tolerance is no more than a solver's own, and is left out.
    std::vector<std::optional<int>> addControls(DcModel& network, const std::vector<Control>& controls) {
        const double toleranceMw = problem_.settings().shedToleranceMw;
        std::vector<std::optional<int>> columns;
        std::vector<Term> shedding;
        for (const Control& control : controls) {
            const bool sheds = control.kind == Control::Kind::Shedding;
            const bool isIdle = (control.range.minMw == 0 && control.range.maxMw == 0) ||
                                (sheds && toleranceMw <= Settings().shedToleranceMw);
            const std::optional<int> column =
                columns.emplace_back(isIdle ? std::nullopt : std::optional(network.addControl(control)));
            if (column && sheds)
                shedding.push_back({*column, 1});
        }
        if (!shedding.empty())
            model_.addRow("tolerance" + suffix_, std::move(shedding), -infinity, toleranceMw);
        return columns;
    }

    void addCorridors(DcModel& network, const Situation& situation, std::span<const int> existing) {
        const std::vector<FlowRange> ranges = boundedFlowRanges(problem_, situation);
        const std::vector<double> anglesRad = angleBoundsRad(problem_, situation, ranges);
        for (int corridor = 0; corridor < problem_.corridorCount(); ++corridor) {
            if (existing[corridor] > 0)
                network.addCircuits(corridor, existing[corridor], ranges[corridor]);
            for (int circuit = firstSurvivor(situation, corridor); circuit < problem_.branch(corridor).maxNew;
                 ++circuit)
                network.addCandidateCircuit(corridor, circuit, builtColumn(situation, corridor, circuit),
                                            ranges[corridor], anglesRad[corridor]);
        }
    }

    /// The first of the corridor's new circuits that the contingency leaves in service. It takes existing ones first.
    int firstSurvivor(const Situation& situation, int corridor) const {
        const int lost = situation.outage ? problem_.contingency(*situation.outage).lostIn(corridor) : 0;
        return std::max(lost - problem_.branch(corridor).existing, 0);
    }

    int builtColumn(const Situation& situation, int corridor, int circuit) const {
        return firstBuilds_[situation.stage * problem_.projectCount() + problem_.projects().ofCorridor(corridor)] +
               circuit;
    }

    /// A unit that the outage may cut off gets columns of its own, and leaves the point. It must run if a new circuit
    /// joins its island to one in which nothing can trip.
    void addTrips(DcModel& network, const Situation& situation, std::span<const int> islands, OperatingPoint& point) {
        const std::vector<bool> mayTrip = islandsThatMayTrip(point, islands);
        for (int number = 0; const Unit& unit : point.mustRun) {
            const int own = islands[unit.bus];
            if (!mayTrip[own])
                continue;
            point.minMw[unit.bus] -= unit.minMw;
            point.maxMw[unit.bus] = std::max(point.maxMw[unit.bus] - unit.maxMw, point.minMw[unit.bus]);
            const std::string name = concat(++number, suffix_);
            const int runs = model_.addIntegerColumn("runs_" + name, 0, 1);
            const int output = model_.addColumn("unit_" + name, 0, unit.maxMw);
            network.feed(unit.bus, output);
            model_.addRow("unitmin_" + name, {{output, 1}, {runs, -unit.minMw}}, 0, infinity);
            model_.addRow("unitmax_" + name, {{output, 1}, {runs, -unit.maxMw}}, -infinity, 0);
            for (int corridor = 0; corridor < problem_.corridorCount(); ++corridor) {
                const Branch& branch = problem_.branch(corridor);
                const int circuit = firstSurvivor(situation, corridor);
                if (circuit < branch.maxNew && (islands[branch.from] == own || islands[branch.to] == own) &&
                    !mayTrip[islands[branch.from] + islands[branch.to] - own])
                    model_.addRow(concat("joined_", corridor + 1, "_", name),
                                  {{runs, 1}, {builtColumn(situation, corridor, circuit), -1}}, 0, infinity);
            }
        }
    }

    const Problem& problem_;
    LinearModel model_;
    std::vector<int> firstBuilds_; ///< By variable, the column of its first y.
    std::string suffix_;
    std::vector<std::pair<Control, int>> shared_; ///< With their columns.
};

} // namespace

LinearModel disjunctiveModel(const Problem& problem) {
    if (problem.pursuesAdequacy())
        throw InputError("The model is written for the objective of least cost. Choose that objective; for a number of "
                         "adequate years, add a stage with the grown demand.");
    double rows = problem.grid().busCount;
    for (const Branch& branch : problem.grid().branches)
        rows += 1 + 4 * branch.maxNew;
    rows *= problem.stageCount() * problem.scenarioCount() * (1.0 + countOf(problem.outages()));
    if (constexpr int mostRows = 2'000'000; rows > mostRows)
        throw InputError(concat("The model would have ", rows, " rows, and at most ", mostRows,
                                " are written. Choose one stage, or leave out N-1."));
    return ModelWriter(problem).write();
}

} // namespace gridwright
