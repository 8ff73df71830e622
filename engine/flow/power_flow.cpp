// B θ = p + Σ b·shift·(e_from − e_to), with θ = 0 at the first bus of each island.
// B is indefinite where a reactance is negative, hence LU.
#include "engine/flow/power_flow.h"

#include <Eigen/SparseLU>

namespace gridwright {

std::optional<std::vector<double>> dcPowerFlow(const Grid& grid, std::span<const int> circuits,
                                               std::span<const double> injectionsMw) {
    const std::vector<int> islands = grid.islands(circuits);
    const auto isGround = [&](int bus) { return islands[bus] == bus; };
    Eigen::VectorXd injections = Eigen::Map<const Eigen::VectorXd>(injectionsMw.data(), grid.busCount);
    std::vector<Eigen::Triplet<double>> entries;
    const auto add = [&](int row, int column, double value) {
        if (!isGround(row) && !isGround(column))
            entries.emplace_back(row, column, value);
    };
    for (int corridor = 0; corridor < countOf(grid.branches); ++corridor) {
        if (circuits[corridor] == 0)
            continue;
        const Branch& branch = grid.branches[corridor];
        const double susceptance = circuits[corridor] * branch.susceptanceMw;
        add(branch.from, branch.from, susceptance);
        add(branch.to, branch.to, susceptance);
        add(branch.from, branch.to, -susceptance);
        add(branch.to, branch.from, -susceptance);
        injections[branch.from] += susceptance * branch.shiftRad;
        injections[branch.to] -= susceptance * branch.shiftRad;
    }
    for (int bus = 0; bus < grid.busCount; ++bus) {
        if (isGround(bus)) {
            entries.emplace_back(bus, bus, 1);
            injections[bus] = 0;
        }
    }
    Eigen::SparseMatrix<double> matrix(grid.busCount, grid.busCount);
    matrix.setFromTriplets(entries.begin(), entries.end());
    Eigen::SparseLU<Eigen::SparseMatrix<double>> factors(matrix);
    if (factors.info() != Eigen::Success)
        return std::nullopt;
    const Eigen::VectorXd angles = factors.solve(injections);
    constexpr double absurdAngleRad = 1e9;
    if (!angles.allFinite() || angles.lpNorm<Eigen::Infinity>() > absurdAngleRad)
        return std::nullopt;

    std::vector<double> flowsMw(grid.branches.size());
    for (int corridor = 0; corridor < countOf(flowsMw); ++corridor) {
        if (circuits[corridor] > 0)
            flowsMw[corridor] = circuits[corridor] * grid.branches[corridor].flowMw({angles.data(), islands.size()});
    }
    return flowsMw;
}

} // namespace gridwright
