// Taking out one circuit of corridor k, which carries f_k, acts like sending t = f_k / (1 − b_k·Δ_k) from one end of it
// to the other, where Δ are the angle differences that 1 MW so sent causes. A circuit of corridor l then carries
// f_l + b_l·Δ_l·t. Where b_k·Δ_k = 1, the circuit is the only way between its ends.
#include "engine/prepare/congestion.h"

#include "engine/flow/power_flow.h"

#include <Eigen/SparseCholesky>

#include <algorithm>
#include <cmath>

namespace gridwright {
namespace {

/// Outages are solved so many at a time, which is several times quicker than one by one.
constexpr int lanes = 16;
using Lanes = Eigen::Array<double, lanes, 1>;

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
        std::ranges::fill(angles_, Lanes::Zero());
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
            Lanes sum = angles_[column];
            for (Entry entry(lower, column); entry; ++entry)
                sum -= entry.value() * angles_[entry.index()];
            angles_[column] = sum;
        }
    }

    /// What one circuit carries of each transfer.
    Lanes shares(const Branch& branch) const {
        return branch.susceptanceMw * (angles_[placeOf(branch.from)] - angles_[placeOf(branch.to)]);
    }

private:
    int placeOf(int bus) const { return factors_.permutationP().indices()[bus]; }

    const Grid& grid_;
    Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> factors_;
    Eigen::VectorXd pivots_;
    std::vector<Lanes> angles_;
};

double loadingOf(const FlowRange& range, double leastMw, double mostMw) {
    constexpr double tinyMw = 1e-6;
    return std::max(mostMw / std::max(range.maxMw, tinyMw), leastMw / std::min(range.minMw, -tinyMw));
}

/// Raises the loadings to those under each outage of the batch, and adds the harmful outages to the list.
void screenBatch(const Grid& grid, const TransferSolver& solver, const std::vector<int>& circuits,
                 std::span<const int> batch, const std::vector<double>& circuitFlowsMw, double ratingFactor,
                 std::vector<WorstLoading>& loadings, std::vector<int>& harmful) {
    Lanes transfersMw = Lanes::Zero();
    for (int lane = 0; lane < countOf(batch); ++lane) {
        const int out = batch[lane];
        if (const double detour = 1 - solver.shares(grid.branches[out])[lane]; std::abs(detour) > 1e-8)
            transfersMw[lane] = circuitFlowsMw[out] / detour;
        else if (std::abs(circuitFlowsMw[out]) > 1e-4)
            loadings[out].cutsOff = true;
    }
    for (int corridor = 0; corridor < countOf(circuits); ++corridor) {
        if (circuits[corridor] == 0)
            continue;
        const Branch& branch = grid.branches[corridor];
        Lanes flowsMw = circuitFlowsMw[corridor] + solver.shares(branch) * transfersMw;
        if (circuits[corridor] == 1 && corridor >= batch.front() && corridor <= batch.back()) {
            if (const auto own = std::ranges::find(batch, corridor); own != batch.end())
                flowsMw[own - batch.begin()] = 0;
        }
        const FlowRange range = branch.flowRange(branch.ratingMw * ratingFactor);
        const double loading = loadingOf(range, flowsMw.minCoeff(), flowsMw.maxCoeff());
        loadings[corridor].loading = std::max(loadings[corridor].loading, loading);
        for (int lane = 0; loading > 1 && lane < countOf(batch); ++lane) {
            // What is overloaded anyway would make every outage look harmful.
            const double shiftedMw = std::abs(flowsMw[lane] - circuitFlowsMw[corridor]);
            if (loadingOf(range, flowsMw[lane], flowsMw[lane]) > 1 && shiftedMw > 0.02 * std::abs(flowsMw[lane]))
                harmful.push_back(batch[lane]);
        }
    }
}

} // namespace

Congestion::Congestion(const Grid& grid, std::vector<std::vector<double>> injectionsMw,
                       std::optional<double> emergencyFactor, std::stop_token stop)
    : grid_(grid), injectionsMw_(std::move(injectionsMw)), emergencyFactor_(emergencyFactor), stop_(std::move(stop)) {}

std::vector<WorstLoading> Congestion::worstLoadings(const std::vector<int>& circuits, std::vector<int>& outages) const {
    std::vector<WorstLoading> found(circuits.size());
    std::vector<std::vector<double>> circuitFlowsMw;
    for (const std::vector<double>& injectionsMw : injectionsMw_) {
        std::optional<std::vector<double>> flowsMw = dcPowerFlow(grid_, circuits, injectionsMw);
        if (!flowsMw)
            refuseCancellingReactances();
        for (int corridor = 0; corridor < countOf(circuits); ++corridor) {
            const double mw = (*flowsMw)[corridor] /= std::max(circuits[corridor], 1);
            found[corridor].loading =
                std::max(found[corridor].loading,
                         loadingOf(grid_.branches[corridor].flowRange(grid_.branches[corridor].ratingMw), mw, mw));
        }
        circuitFlowsMw.push_back(std::move(*flowsMw));
    }
    if (outages.empty())
        return found;
    TransferSolver solver(grid_, circuits);
    std::vector<int> harmful;
    for (int first = 0; first < countOf(outages) && !stop_.stop_requested(); first += lanes) {
        const auto batch = std::span<const int>(outages).subspan(first, std::min(lanes, countOf(outages) - first));
        solver.solve(batch);
        for (const std::vector<double>& flowsMw : circuitFlowsMw)
            screenBatch(grid_, solver, circuits, batch, flowsMw, *emergencyFactor_, found, harmful);
    }
    std::ranges::sort(harmful);
    harmful.erase(std::unique(harmful.begin(), harmful.end()), harmful.end());
    outages = std::move(harmful);
    return found;
}

Congestion::Relief Congestion::relieve(const std::vector<int>& twins, const std::vector<int>& room) const {
    std::vector<int> circuits = grid_.existingCircuits();
    std::vector<int> allOutages;
    for (int corridor = 0; emergencyFactor_ && corridor < countOf(circuits); ++corridor) {
        if (circuits[corridor] > 0)
            allOutages.push_back(corridor);
    }
    Relief relief{.added = std::vector<int>(circuits.size())};
    // Later rounds try only the outages that did harm, but the last one tries all.
    std::vector<int> outages = allOutages;
    constexpr int mostRounds = 200;
    for (int round = 0; round < mostRounds && !stop_.stop_requested(); ++round) {
        const bool triesAll = outages.size() == allOutages.size();
        const std::vector<WorstLoading> found = worstLoadings(circuits, outages);
        if (round == 0)
            relief.before = found;
        relief.unrelieved = static_cast<int>(std::ranges::count_if(found, &WorstLoading::isTooMuch));
        std::vector<int> steps(circuits.size());
        for (int corridor = 0; corridor < countOf(circuits); ++corridor) {
            const int twin = twins[corridor];
            const double wanted = std::max(std::ceil((found[corridor].loading - 1) * circuits[corridor] / 2), 1.0);
            if (found[corridor].isTooMuch())
                steps[twin] = static_cast<int>(std::min<double>(wanted, room[twin] - relief.added[twin]));
        }
        for (int corridor = 0; corridor < countOf(circuits); ++corridor) {
            circuits[corridor] += steps[corridor];
            relief.added[corridor] += steps[corridor];
        }
        if (std::ranges::count(steps, 0) < countOf(steps))
            continue;
        if (triesAll)
            return relief;
        outages = allOutages;
    }
    relief.unrelieved = std::max(relief.unrelieved, 1);
    relief.before.resize(circuits.size());
    return relief;
}

} // namespace gridwright
