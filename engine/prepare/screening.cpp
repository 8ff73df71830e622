// Taking out one circuit of corridor k, which carries f_k, acts like sending t = f_k / (1 − b_k·Δ_k) from one end of it
// to the other, where Δ are the angle differences that 1 MW so sent causes. A circuit of corridor l then carries
// f_l + b_l·Δ_l·t. Where b_k·Δ_k = 1, the circuit is the only way between its ends.
// Any other contingency gets a power flow of its own.
#include "engine/prepare/screening.h"

#include "engine/flow/power_flow.h"
#include "engine/prepare/peak_flows.h"
#include "engine/prepare/schedule.h"

#include <Eigen/SparseCholesky>

#include <algorithm>
#include <cmath>

namespace gridwright {
namespace {

/// Outages are solved so many at a time, which is several times quicker than one by one.
constexpr int lanes = 16;
using OutageLanes = Eigen::Array<double, lanes, 1>;

class TransferSolver {
public:
    TransferSolver(const Grid& grid, const std::vector<int>& circuits) : grid_(grid), angles_(grid.busCount) {
        // Tying one bus of each island to ground changes no angle difference of a transfer within the island.
        std::vector<Eigen::Triplet<double>> entries;
        entries.reserve(grid.busCount + 4 * circuits.size());
        const std::vector<int> islands = grid.islands(circuits);
        for (int bus = 0; bus < grid.busCount; ++bus)
            entries.emplace_back(bus, bus, islands[bus] == bus ? 1e3 * grid.baseMva : 0);
        for (int corridor = 0; corridor < countOf(circuits); ++corridor) {
            if (circuits[corridor] == 0)
                continue;
            const Branch& branch = grid.branches[corridor];
            const double susceptance = circuits[corridor] * branch.susceptanceMw;
            entries.emplace_back(branch.from, branch.from, susceptance);
            entries.emplace_back(branch.to, branch.to, susceptance);
            entries.emplace_back(std::max(branch.from, branch.to), std::min(branch.from, branch.to), -susceptance);
        }
        Eigen::SparseMatrix<double> matrix(grid.busCount, grid.busCount);
        matrix.setFromTriplets(entries.begin(), entries.end());
        factors_.compute(matrix);
        if (factors_.info() != Eigen::Success)
            refuseCancellingReactances();
        pivots_ = factors_.vectorD();
    }

    /// Sends 1 MW along each of the corridors, in its own lane.
    void solve(std::span<const int> corridors) {
        using Entry = Eigen::SparseMatrix<double>::InnerIterator;
        std::ranges::fill(angles_, OutageLanes::Zero());
        for (int lane = 0; lane < countOf(corridors); ++lane) {
            angles_[placeOf(grid_.branches[corridors[lane]].from)][lane] = 1;
            angles_[placeOf(grid_.branches[corridors[lane]].to)][lane] = -1;
        }
        const Eigen::SparseMatrix<double>& lower = factors_.matrixL().nestedExpression();
        for (int column = 0; column < grid_.busCount; ++column) {
            if ((angles_[column] == 0).all())
                continue;
            for (Entry entry(lower, column); entry; ++entry)
                angles_[entry.index()] -= entry.value() * angles_[column];
            angles_[column] /= pivots_[column];
        }
        for (int column = grid_.busCount - 1; column >= 0; --column) {
            OutageLanes sum = angles_[column];
            for (Entry entry(lower, column); entry; ++entry)
                sum -= entry.value() * angles_[entry.index()];
            angles_[column] = sum;
        }
    }

    /// What one circuit carries of each transfer.
    OutageLanes shares(const Branch& branch) const {
        return branch.susceptanceMw * (angles_[placeOf(branch.from)] - angles_[placeOf(branch.to)]);
    }

private:
    int placeOf(int bus) const { return factors_.permutationP().indices()[bus]; }

    const Grid& grid_;
    Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> factors_;
    Eigen::VectorXd pivots_;
    std::vector<OutageLanes> angles_;
};

double loadingOf(const FlowRange& range, double leastMw, double mostMw) {
    constexpr double tinyMw = 1e-6;
    return std::max(mostMw / std::max(range.maxMw, tinyMw), leastMw / std::min(range.minMw, -tinyMw));
}

/// What is overloaded anyway would make every outage look harmful.
bool isHarmedBy(const FlowRange& range, double intactMw, double outageMw) {
    return loadingOf(range, outageMw, outageMw) > 1 && std::abs(outageMw - intactMw) > 0.02 * std::abs(outageMw);
}

std::vector<double> scheduledInjectionsMw(const OperatingPoint& point) {
    std::vector<double> injectionsMw(point.maxMw.size());
    std::ranges::transform(point.maxMw, point.demandMw, injectionsMw.begin(), std::minus());
    for (const LinkFlow& link : point.links) {
        injectionsMw[link.from] -= link.scheduledMw;
        injectionsMw[link.to] += link.scheduledMw;
    }
    return injectionsMw;
}

/// Raises the loadings to those under each outage of the batch, and adds the harmful outages to the list.
void screenBatch(const Grid& grid, const TransferSolver& solver, const std::vector<int>& circuits,
                 std::span<const int> batch, const std::vector<double>& circuitFlowsMw,
                 const std::vector<FlowRange>& ranges, Screening::Findings& found) {
    OutageLanes transfersMw = OutageLanes::Zero();
    for (int lane = 0; lane < countOf(batch); ++lane) {
        const int out = batch[lane];
        if (const double detour = 1 - solver.shares(grid.branches[out])[lane]; std::abs(detour) > 1e-8)
            transfersMw[lane] = circuitFlowsMw[out] / detour;
        else if (std::abs(circuitFlowsMw[out]) > 1e-4)
            found.loadings[out].cutsOff = true;
    }
    for (int corridor = 0; corridor < countOf(circuits); ++corridor) {
        if (circuits[corridor] == 0)
            continue;
        OutageLanes flowsMw = circuitFlowsMw[corridor] + solver.shares(grid.branches[corridor]) * transfersMw;
        if (circuits[corridor] == 1 && corridor >= batch.front() && corridor <= batch.back()) {
            if (const auto own = std::ranges::find(batch, corridor); own != batch.end())
                flowsMw[own - batch.begin()] = 0;
        }
        const double loading = loadingOf(ranges[corridor], flowsMw.minCoeff(), flowsMw.maxCoeff());
        found.loadings[corridor].loading = std::max(found.loadings[corridor].loading, loading);
        for (int lane = 0; loading > 1 && lane < countOf(batch); ++lane) {
            if (isHarmedBy(ranges[corridor], circuitFlowsMw[corridor], flowsMw[lane]))
                found.harmful.push_back(batch[lane]);
        }
    }
}

struct IslandBalance {
    std::vector<int> buses;
    double fedMw = 0;
    double drawnMw = 0;
    bool isLargest = false;
};

/// Sheds load or curtails generation until every island balances. Returns the islands that did not.
std::vector<IslandBalance> forceBalance(std::span<const int> islandOf, std::vector<double>& injectionsMw) {
    std::vector<IslandBalance> islands(islandOf.size());
    for (int bus = 0; bus < countOf(islandOf); ++bus) {
        IslandBalance& island = islands[islandOf[bus]];
        island.buses.push_back(bus);
        (injectionsMw[bus] > 0 ? island.fedMw : island.drawnMw) += std::abs(injectionsMw[bus]);
    }
    std::ranges::max_element(islands, {}, [](const IslandBalance& own) { return own.buses.size(); })->isLargest = true;
    std::erase_if(islands, [](const IslandBalance& island) {
        return std::abs(island.fedMw - island.drawnMw) < negligibleScheduleMw;
    });
    for (const IslandBalance& island : islands) {
        for (const int bus : island.buses) {
            if (double& mw = injectionsMw[bus]; mw != 0)
                mw *= std::min(island.fedMw, island.drawnMw) / (mw > 0 ? island.fedMw : island.drawnMw);
        }
    }
    return islands;
}

/// The largest island is the rest of the network.
void noteImbalances(std::vector<IslandBalance> islands, std::optional<int> outage, std::vector<Imbalance>& found) {
    for (IslandBalance& island : islands) {
        if (!island.isLargest)
            found.push_back({outage, std::move(island.buses)});
        else if (islands.size() == 1 && island.drawnMw > island.fedMw)
            found.push_back({outage});
    }
}

std::vector<double> flowsInOneCircuit(const DcFactors& factors, std::span<const int> circuits,
                                      std::span<const double> injectionsMw) {
    std::vector<double> flowsMw = corridorFlowsMw(circuits, factors.flow(injectionsMw));
    for (int corridor = 0; corridor < countOf(circuits); ++corridor)
        flowsMw[corridor] /= std::max(circuits[corridor], 1);
    return flowsMw;
}

} // namespace

Screening::Screening(const Case& network, const Settings& rules, std::stop_token stop)
    : grid_(network), contingencies_(contingenciesOf(network)), outages_(studiedOutages(network, rules)),
      stop_(std::move(stop)) {
    Case scheduled = network;
    balanceSchedules(scheduled);
    for (int scenario = 0, stage = heaviestStage(network); scenario < countOf(network.scenarios); ++scenario)
        points_.push_back(operatingPoint(scheduled, grid_, {.slack = rules.slack}, network.condition(stage, scenario)));
    for (int row = 0; row < countOf(network.corridors); ++row)
        outageRanges_.push_back(grid_.branches[row].flowRange(outageRatingMw(network.corridors[row], rules)));
}

Screening::Findings Screening::screen(const std::vector<int>& circuits, const std::vector<int>& outages) const {
    Findings found{std::vector<WorstLoading>(circuits.size())};
    DcFactors factors(grid_);
    if (!factors.factorise(circuits))
        refuseCancellingReactances();
    std::vector<IntactFlow> intact;
    for (const OperatingPoint& point : points_) {
        IntactFlow& own = intact.emplace_back(IntactFlow{&point, scheduledInjectionsMw(point)});
        noteImbalances(forceBalance(factors.islands(), own.injectionsMw), std::nullopt, found.imbalances);
        own.circuitFlowsMw = flowsInOneCircuit(factors, circuits, own.injectionsMw);
        for (int row = 0; row < countOf(circuits); ++row) {
            const double mw = own.circuitFlowsMw[row];
            const FlowRange range = grid_.branches[row].flowRange(grid_.branches[row].ratingMw);
            if (circuits[row] > 0)
                found.loadings[row].loading = std::max(found.loadings[row].loading, loadingOf(range, mw, mw));
        }
    }
    std::vector<int> singles;
    for (const int outage : outages) {
        if (stop_.stop_requested() || !contingencies_[outage].strikes(circuits))
            continue;
        if (outage < countOf(circuits) && contingencies_[outage].isOneCircuit())
            singles.push_back(outage);
        else
            screenByPowerFlow(outage, circuits, intact, factors, found);
    }
    screenSingles(singles, circuits, intact, found);
    std::ranges::sort(found.harmful);
    found.harmful.erase(std::unique(found.harmful.begin(), found.harmful.end()), found.harmful.end());
    return found;
}

void Screening::screenSingles(std::span<const int> outages, const std::vector<int>& circuits,
                              const std::vector<IntactFlow>& intact, Findings& found) const {
    if (outages.empty())
        return;
    TransferSolver solver(grid_, circuits);
    for (int first = 0; first < countOf(outages) && !stop_.stop_requested(); first += lanes) {
        const auto batch = outages.subspan(first, std::min(lanes, countOf(outages) - first));
        solver.solve(batch);
        for (const IntactFlow& own : intact)
            screenBatch(grid_, solver, circuits, batch, own.circuitFlowsMw, outageRanges_, found);
    }
}

void Screening::screenByPowerFlow(int outage, std::vector<int> circuits, const std::vector<IntactFlow>& intact,
                                  DcFactors& factors, Findings& found) const {
    const Contingency& lost = contingencies_[outage];
    lost.takeOut(circuits);
    if (!factors.factorise(circuits))
        refuseCancellingReactances();
    for (const IntactFlow& before : intact) {
        std::vector<double> injectionsMw =
            lost.movesPower() ? scheduledInjectionsMw(afterLosses(*before.point, grid_, Dispatch::Fixed, lost))
                              : before.injectionsMw;
        std::vector<IslandBalance> unbalanced = forceBalance(factors.islands(), injectionsMw);
        if (outage < countOf(circuits))
            found.loadings[outage].cutsOff |= !unbalanced.empty();
        else
            noteImbalances(std::move(unbalanced), outage, found.imbalances);
        const std::vector<double> flowsMw = flowsInOneCircuit(factors, circuits, injectionsMw);
        for (int row = 0; row < countOf(circuits); ++row) {
            if (circuits[row] == 0)
                continue;
            const double mw = flowsMw[row];
            found.loadings[row].loading = std::max(found.loadings[row].loading, loadingOf(outageRanges_[row], mw, mw));
            if (isHarmedBy(outageRanges_[row], before.circuitFlowsMw[row], mw))
                found.harmful.push_back(outage);
        }
    }
}

std::vector<Imbalance> Screening::cutOffBy(int project, std::vector<int> circuits) const {
    const std::vector<int> islandsBefore = grid_.islands(circuits);
    contingencies_[project].takeOut(circuits);
    const std::vector<int> islands = grid_.islands(circuits);
    std::vector<Imbalance> found;
    for (const OperatingPoint& point : points_) {
        std::vector<double> injectionsMw = scheduledInjectionsMw(point);
        forceBalance(islandsBefore, injectionsMw);
        noteImbalances(forceBalance(islands, injectionsMw), project, found);
        if (!found.empty())
            break;
    }
    return found;
}

} // namespace gridwright
