// B θ = p + Σ b·shift·(e_from − e_to), with θ = 0 at the first bus of each island.
// B has an entry for every corridor, even an empty one, so that its pattern is analysed once. LDLᵀ does not pivot,
// which is safe unless a reactance is negative; then a trial solve decides whether LU must take over.
#include "engine/flow/power_flow.h"

#include "engine/model/finding.h"

#include <Eigen/SparseCholesky>
#include <Eigen/SparseLU>

#include <algorithm>
#include <utility>

namespace gridwright {

struct DcFactors::Solvers {
    using Matrix = Eigen::SparseMatrix<double>;

    Matrix matrix;
    Eigen::SimplicialLDLT<Matrix> ldlt;
    Eigen::SparseLU<Matrix> lu;
    bool analysed = false;
    bool pivots = false;

    Eigen::VectorXd solve(const Eigen::VectorXd& right) const {
        return pivots ? Eigen::VectorXd(lu.solve(right)) : Eigen::VectorXd(ldlt.solve(right));
    }
    /// The largest error in recovering known angles between 1 and 2.
    double trialError() const {
        const Eigen::VectorXd known = Eigen::VectorXd::LinSpaced(matrix.rows(), 1, 2);
        const Eigen::VectorXd found = solve(matrix * known);
        return found.allFinite() ? (found - known).lpNorm<Eigen::Infinity>() : infinity;
    }
};

DcFactors::DcFactors(const Grid& grid) : grid_(grid), solvers_(std::make_unique<Solvers>()) {}

DcFactors::~DcFactors() = default;

bool DcFactors::factorise(std::span<const int> circuits) {
    circuits_.assign(circuits.begin(), circuits.end());
    islands_ = grid_.islands(circuits);
    std::vector<Eigen::Triplet<double>> entries;
    entries.reserve(islands_.size() + 2 * circuits.size());
    std::vector<double> diagonal(islands_.size());
    for (int corridor = 0; corridor < countOf(circuits); ++corridor) {
        const Branch& branch = grid_.branches[corridor];
        const double susceptance = circuits[corridor] * branch.susceptanceMw;
        const bool grounded = islands_[branch.from] == branch.from || islands_[branch.to] == branch.to;
        diagonal[branch.from] += susceptance;
        diagonal[branch.to] += susceptance;
        entries.emplace_back(branch.from, branch.to, grounded ? 0 : -susceptance);
        entries.emplace_back(branch.to, branch.from, grounded ? 0 : -susceptance);
    }
    for (int bus = 0; bus < grid_.busCount; ++bus)
        entries.emplace_back(bus, bus, islands_[bus] == bus ? 1 : diagonal[bus]);

    Solvers& own = *solvers_;
    own.matrix.resize(grid_.busCount, grid_.busCount);
    own.matrix.setFromTriplets(entries.begin(), entries.end());
    if (!std::exchange(own.analysed, true))
        own.ldlt.analyzePattern(own.matrix);
    own.ldlt.factorize(own.matrix);
    own.pivots = false;
    if (own.ldlt.info() == Eigen::Success && (!grid_.hasNegativeReactance() || own.trialError() < 1e-9))
        return true;
    own.pivots = true;
    own.lu.compute(own.matrix);
    return own.lu.info() == Eigen::Success && own.trialError() < 1e-4;
}

std::vector<double> DcFactors::solve(std::vector<double> injectionsMw) const {
    for (int bus = 0; bus < grid_.busCount; ++bus)
        injectionsMw[bus] = islands_[bus] == bus ? 0 : injectionsMw[bus];
    Eigen::Map<Eigen::VectorXd> values(injectionsMw.data(), grid_.busCount);
    values = solvers_->solve(values);
    return injectionsMw;
}

std::vector<double> DcFactors::angles(std::span<const double> injectionsMw) const {
    std::vector<double> shiftedMw(injectionsMw.begin(), injectionsMw.end());
    for (int corridor = 0; corridor < countOf(circuits_); ++corridor) {
        const Branch& branch = grid_.branches[corridor];
        const double shiftMw = circuits_[corridor] * branch.susceptanceMw * branch.shiftRad;
        shiftedMw[branch.from] += shiftMw;
        shiftedMw[branch.to] -= shiftMw;
    }
    return solve(std::move(shiftedMw));
}

std::vector<double> DcFactors::transferAngles(int corridor) const {
    std::vector<double> injectionsMw(islands_.size());
    injectionsMw[grid_.branches[corridor].from] = 1;
    injectionsMw[grid_.branches[corridor].to] = -1;
    return solve(std::move(injectionsMw));
}

std::vector<double> corridorFlowsMw(const Grid& grid, std::span<const int> circuits,
                                    std::span<const double> anglesRad) {
    std::vector<double> flowsMw(grid.branches.size());
    for (int corridor = 0; corridor < countOf(flowsMw); ++corridor) {
        if (circuits[corridor] > 0)
            flowsMw[corridor] = circuits[corridor] * grid.branches[corridor].flowMw(anglesRad);
    }
    return flowsMw;
}

std::optional<std::vector<double>> dcPowerFlow(const Grid& grid, std::span<const int> circuits,
                                               std::span<const double> injectionsMw) {
    DcFactors factors(grid);
    if (!factors.factorise(circuits))
        return std::nullopt;
    const std::vector<double> anglesRad = factors.angles(injectionsMw);
    constexpr double absurdAngleRad = 1e9;
    if (!std::ranges::all_of(anglesRad, [](double angle) { return std::abs(angle) <= absurdAngleRad; }))
        return std::nullopt;
    return corridorFlowsMw(grid, circuits, anglesRad);
}

void refuseCancellingReactances() {
    throw InputError("Positive and negative reactances cancel, so the flows are not determined. "
                     "Check the corridors with negative reactance.");
}

} // namespace gridwright
