// B θ = p + Σ b·shift·(e_from − e_to), with θ = 0 at the first bus of each island.
// B has an entry for every corridor, even an empty one, so that its pattern is analysed once. LDLᵀ does not pivot,
// which is safe unless a reactance is negative; then a trial solve decides whether LU must take over.
// Where there are bus ties or negative reactances, every solution is refined.
//
// Losing one circuit takes b·a·aᵀ from B, with a = e_from − e_to. By Sherman and Morrison's formula, the angles θ from
// the intact factors then only need t·b·aᵀθ / (1 − b·aᵀt) added, where t = B⁻¹a.
#include "engine/flow/power_flow.h"

#include "engine/model/finding.h"

#include <Eigen/SparseCholesky>
#include <Eigen/SparseLU>

#include <algorithm>
#include <cmath>
#include <utility>

namespace gridwright {

namespace {

/// Flows that are this inexact may still be shown, though they decide nothing.
constexpr double mostShownError = 1e-5;

} // namespace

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
};

DcFactors::DcFactors(const Grid& grid)
    : grid_(grid), refines_(grid.stiffness() > mostPlainStiffness || grid.hasNegativeReactance()),
      intact_(std::make_unique<Solvers>()), afterOutage_(std::make_unique<Solvers>()) {}

DcFactors::~DcFactors() = default;

bool DcFactors::factorise(std::span<const int> circuits) {
    circuits_.assign(circuits.begin(), circuits.end());
    intactCircuits_ = circuits_;
    intactIsSound_ = factoriseInto(*intact_);
    intactIslands_ = islands_;
    return intactIsSound_;
}

bool DcFactors::takeOut(std::span<const int> inService) {
    circuits_.assign(inService.begin(), inService.end());
    islands_ = intactIslands_;
    solvers_ = intact_.get();
    lostCorridor_ = -1;
    const auto [intact, left] = std::ranges::mismatch(intactCircuits_, circuits_);
    if (intact == intactCircuits_.end())
        return intactIsSound_;
    if (intactIsSound_ && *intact == *left + 1 && std::equal(intact + 1, intactCircuits_.end(), left + 1)) {
        const auto corridor = static_cast<int>(left - circuits_.begin());
        const Branch& lost = grid_.branches[corridor];
        correction_.assign(grid_.busCount, 0);
        correction_[lost.from] = 1;
        correction_[lost.to] = -1;
        solveRoughly(correction_);
        const double detour = 1 - lost.susceptanceMw * (correction_[lost.from] - correction_[lost.to]);
        if (constexpr double leastDetour = 1e-3; std::abs(detour) > leastDetour) {
            for (double& angle : correction_)
                angle *= lost.susceptanceMw / detour;
            lostCorridor_ = corridor;
            return true;
        }
    }
    return factoriseInto(*afterOutage_);
}

bool DcFactors::factoriseInto(Solvers& own) {
    const std::vector<int>& circuits = circuits_;
    solvers_ = &own;
    lostCorridor_ = -1;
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

    own.matrix.resize(grid_.busCount, grid_.busCount);
    own.matrix.setFromTriplets(entries.begin(), entries.end());
    if (!std::exchange(own.analysed, true))
        own.ldlt.analyzePattern(own.matrix);
    own.ldlt.factorize(own.matrix);
    own.pivots = false;
    if (own.ldlt.info() == Eigen::Success && (!grid_.hasNegativeReactance() || trialError() < 1e-12))
        return true;
    own.pivots = true;
    own.lu.compute(own.matrix);
    return own.lu.info() == Eigen::Success && trialError() < mostShownError;
}

/// If the matrix is singular, no flows balance these injections, and the refinement does not settle.
double DcFactors::trialError() const {
    std::vector<double> injectionsMw(islands_.size());
    for (int bus = 0; bus < grid_.busCount; ++bus)
        injectionsMw[bus] = std::sqrt(2.0 + bus);
    return solve(injectionsMw, Shifters::Idle).error;
}

void DcFactors::solveRoughly(std::span<double> injectionsToAngles) const {
    for (int bus = 0; bus < grid_.busCount; ++bus)
        injectionsToAngles[bus] = islands_[bus] == bus ? 0 : injectionsToAngles[bus];
    Eigen::Map<Eigen::VectorXd> values(injectionsToAngles.data(), grid_.busCount);
    values = solvers_->solve(values);
    if (lostCorridor_ >= 0) {
        const double acrossRad = values[grid_.branches[lostCorridor_].from] - values[grid_.branches[lostCorridor_].to];
        values += acrossRad * Eigen::Map<const Eigen::VectorXd>(correction_.data(), grid_.busCount);
    }
}

RefinedFlow DcFactors::solve(std::span<const double> injectionsMw, Shifters shifters) const {
    if (refines_)
        return refinedFlow(grid_, circuits_, injectionsMw, shifters,
                           [this](std::span<double> values) { solveRoughly(values); });
    RefinedFlow flow{{injectionsMw.begin(), injectionsMw.end()}, std::vector<double>(circuits_.size()), 0};
    if (shifters == Shifters::Work)
        grid_.addShifterInjections(circuits_, flow.anglesRad);
    solveRoughly(flow.anglesRad);
    for (int corridor = 0; corridor < countOf(circuits_); ++corridor) {
        const Branch& branch = grid_.branches[corridor];
        const double idleMw = shifters == Shifters::Idle ? branch.susceptanceMw * branch.shiftRad : 0;
        flow.circuitFlowsMw[corridor] = circuits_[corridor] > 0 ? branch.flowMw(flow.anglesRad) + idleMw : 0;
    }
    return flow;
}

RefinedFlow DcFactors::flow(std::span<const double> injectionsMw) const {
    return solve(injectionsMw, Shifters::Work);
}

bool DcFactors::flowsFromIntact(std::span<const double> intactAnglesRad, std::vector<double>& flowsMw) const {
    if (lostCorridor_ < 0)
        return false;
    const Branch& lost = grid_.branches[lostCorridor_];
    const double acrossRad = intactAnglesRad[lost.from] - intactAnglesRad[lost.to] - lost.shiftRad;
    std::vector<double> anglesRad(intactAnglesRad.size());
    for (int bus = 0; bus < grid_.busCount; ++bus)
        anglesRad[bus] = intactAnglesRad[bus] + acrossRad * correction_[bus];
    flowsMw.resize(circuits_.size());
    for (int corridor = 0; corridor < countOf(circuits_); ++corridor)
        flowsMw[corridor] = circuits_[corridor] * grid_.branches[corridor].flowMw(anglesRad);
    return true;
}

RefinedFlow DcFactors::transfer(int corridor) const {
    std::vector<double> injectionsMw(islands_.size());
    injectionsMw[grid_.branches[corridor].from] = 1;
    injectionsMw[grid_.branches[corridor].to] = -1;
    return solve(injectionsMw, Shifters::Idle);
}

std::vector<double> corridorFlowsMw(std::span<const int> circuits, RefinedFlow flow) {
    for (int corridor = 0; corridor < countOf(circuits); ++corridor)
        flow.circuitFlowsMw[corridor] *= circuits[corridor];
    return std::move(flow.circuitFlowsMw);
}

bool balancesEveryBus(const Grid& grid, std::span<const double> flowsMw, std::vector<double> injectionsMw,
                      double toleranceMw) {
    for (int corridor = 0; corridor < countOf(flowsMw); ++corridor) {
        injectionsMw[grid.branches[corridor].from] -= flowsMw[corridor];
        injectionsMw[grid.branches[corridor].to] += flowsMw[corridor];
    }
    return std::ranges::all_of(injectionsMw, [&](double mw) { return std::abs(mw) <= toleranceMw; });
}

std::optional<std::vector<double>> dcPowerFlow(const Grid& grid, std::span<const int> circuits,
                                               std::span<const double> injectionsMw) {
    DcFactors factors(grid);
    if (!factors.factorise(circuits))
        return std::nullopt;
    RefinedFlow flow = factors.flow(injectionsMw);
    constexpr double absurdAngleRad = 1e9;
    if (flow.error > mostShownError ||
        !std::ranges::all_of(flow.anglesRad, [](double angle) { return std::abs(angle) <= absurdAngleRad; }))
        return std::nullopt;
    return corridorFlowsMw(circuits, std::move(flow));
}

void refuseCancellingReactances() {
    throw InputError("Positive and negative reactances cancel, so the flows are not determined. "
                     "Check the corridors with negative reactance.");
}

} // namespace gridwright
