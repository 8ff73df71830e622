// Newton-Raphson in polar form on   S_i = V_i · conj(Σ_k Y_ik V_k) = injection_i + share_i · λ.
// With t_ik = V_i · conj(Y_ik V_k):
//   ∂S_i/∂θ_k = −j·t_ik + [i = k]·j·S_i,     ∂S_i/∂|V_k| = (t_ik + [i = k]·S_i) / |V_k|.
// Bus i has equations 2i (active) and 2i + 1 (reactive), and unknowns 2i (angle) and 2i + 1 (magnitude). At a slack bus
// the island's imbalance λ takes the angle's place. What is fixed gets the equation "its step is 0".
#include "engine/flow/ac_flow.h"

#include <Eigen/SparseLU>

#include <algorithm>

namespace gridwright {
namespace {

constexpr int mostNewtonSteps = 30;
constexpr double settledMismatch = 1e-8;
// Longer steps leave the region where the linearisation means anything.
constexpr double mostAngleStep = 0.8;
constexpr double mostMagnitudeStep = 0.25;

class NewtonRaphson {
public:
    NewtonRaphson(std::span<const AcBus> buses, std::span<const AcBranch> branches, std::vector<AcVoltage> start)
        : buses_(buses), imbalances_(buses.size()), mismatches_(2 * countOf(buses)),
          jacobian_(mismatches_.size(), mismatches_.size()) {
        solution_.voltages = std::move(start);
        for (int bus = 0; bus < countOf(buses); ++bus)
            addAdmittance(bus, bus, buses[bus].shunt);
        for (const AcBranch& branch : branches) {
            addAdmittance(branch.from, branch.from, branch.fromFrom);
            addAdmittance(branch.from, branch.to, branch.fromTo);
            addAdmittance(branch.to, branch.from, branch.toFrom);
            addAdmittance(branch.to, branch.to, branch.toTo);
        }
    }

    AcSolution solve(const std::stop_token& stop) {
        while (measure() && !solution_.converged && solution_.iterations < mostNewtonSteps && !stop.stop_requested()) {
            linearise();
            if (solution_.iterations++ == 0)
                factors_.analyzePattern(jacobian_);
            factors_.factorize(jacobian_);
            if (factors_.info() != Eigen::Success)
                break;
            advance(factors_.solve(mismatches_));
        }
        return std::move(solution_);
    }

private:
    struct Admittance {
        int row = 0;
        int column = 0;
        Complex value;
        Complex power; ///< t_ik
    };

    static int active(int bus) { return 2 * bus; }
    static int reactive(int bus) { return 2 * bus + 1; }

    void addAdmittance(int row, int column, Complex value) {
        if (buses_[row].slack)
            admittances_.push_back({row, column, value});
    }

    /// False once the numbers are no longer finite.
    bool measure() {
        std::vector<Complex> phasors(buses_.size());
        std::ranges::transform(solution_.voltages, phasors.begin(), &AcVoltage::phasor);
        solution_.injections.assign(buses_.size(), 0);
        for (Admittance& entry : admittances_) {
            entry.power = phasors[entry.row] * std::conj(entry.value * phasors[entry.column]);
            solution_.injections[entry.row] += entry.power;
        }
        mismatches_.setZero();
        for (int bus = 0; bus < countOf(buses_); ++bus) {
            if (const AcBus& own = buses_[bus]; own.slack) {
                const Complex open = own.injection + own.slackShare * imbalances_[*own.slack];
                mismatches_[active(bus)] = (open - solution_.injections[bus]).real();
                mismatches_[reactive(bus)] = own.holdsVoltage ? 0 : (open - solution_.injections[bus]).imag();
            }
        }
        if (!mismatches_.allFinite())
            return false;
        if (const double mismatch = mismatches_.lpNorm<Eigen::Infinity>(); mismatch < solution_.mismatch) {
            const auto lowest = std::ranges::min_element(solution_.voltages, {}, &AcVoltage::magnitude);
            solution_.mismatch = mismatch;
            solution_.weakestBus = static_cast<int>(lowest - solution_.voltages.begin());
        }
        solution_.converged = solution_.mismatch < settledMismatch;
        return true;
    }

    void linearise() {
        std::vector<Eigen::Triplet<double>> entries;
        entries.reserve(4 * (admittances_.size() + 2 * buses_.size()));
        const auto addDerivative = [&](int bus, int unknown, Complex derivative) {
            entries.emplace_back(active(bus), unknown, derivative.real());
            if (!buses_[bus].holdsVoltage)
                entries.emplace_back(reactive(bus), unknown, derivative.imag());
        };
        const auto addDependence = [&](int bus, int other, Complex byAngle, Complex power) {
            if (buses_[other].slack != other)
                addDerivative(bus, active(other), byAngle);
            if (!buses_[other].holdsVoltage)
                addDerivative(bus, reactive(other), power / solution_.voltages[other].magnitude);
        };
        constexpr Complex j(0, 1);
        for (const Admittance& entry : admittances_)
            addDependence(entry.row, entry.column, -j * entry.power, entry.power);
        for (int bus = 0; bus < countOf(buses_); ++bus) {
            const AcBus& own = buses_[bus];
            if (own.holdsVoltage || !own.slack)
                entries.emplace_back(reactive(bus), reactive(bus), 1);
            if (!own.slack) {
                entries.emplace_back(active(bus), active(bus), 1);
                continue;
            }
            addDependence(bus, bus, j * solution_.injections[bus], solution_.injections[bus]);
            if (own.slackShare != 0)
                entries.emplace_back(active(bus), active(*own.slack), -own.slackShare);
        }
        jacobian_.setFromTriplets(entries.begin(), entries.end());
    }

    void advance(const Eigen::VectorXd& step) {
        double excess = 1;
        for (int bus = 0; bus < countOf(buses_); ++bus) {
            excess = std::max(excess, std::abs(step[reactive(bus)]) / mostMagnitudeStep);
            if (buses_[bus].slack != bus)
                excess = std::max(excess, std::abs(step[active(bus)]) / mostAngleStep);
        }
        for (int bus = 0; bus < countOf(buses_); ++bus) {
            AcVoltage& voltage = solution_.voltages[bus];
            (buses_[bus].slack == bus ? imbalances_[bus] : voltage.angle) += step[active(bus)] / excess;
            // A negative magnitude would be the same solution turned by 180°, or a spurious one.
            voltage.magnitude = std::max(voltage.magnitude + step[reactive(bus)] / excess, voltage.magnitude / 2);
        }
    }

    std::span<const AcBus> buses_;
    std::vector<Admittance> admittances_;
    std::vector<double> imbalances_; ///< λ, by slack bus.
    Eigen::VectorXd mismatches_;
    Eigen::SparseMatrix<double> jacobian_;
    Eigen::SparseLU<Eigen::SparseMatrix<double>> factors_;
    AcSolution solution_;
};

} // namespace

AcBranch::AcBranch(const Corridor& corridor, int circuits) : from(corridor.from), to(corridor.to) {
    const Complex series = static_cast<double>(circuits) / Complex(corridor.resistancePu, corridor.reactancePu);
    const Complex ratio = std::polar(corridor.tap, corridor.shiftDeg * radiansPerDegree);
    toTo = series + Complex(0, circuits * corridor.chargingPu / 2);
    fromFrom = toTo / std::norm(ratio);
    fromTo = -series / std::conj(ratio);
    toFrom = -series / ratio;
}

AcSolution acPowerFlow(std::span<const AcBus> buses, std::span<const AcBranch> branches, std::vector<AcVoltage> start,
                       const std::stop_token& stop) {
    return NewtonRaphson(buses, branches, std::move(start)).solve(stop);
}

} // namespace gridwright
