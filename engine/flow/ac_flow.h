#pragma once

#include "engine/model/case.h"

#include <complex>
#include <span>
#include <stop_token>

// The AC power flow. Everything here is in per unit and radians.
namespace gridwright {

using Complex = std::complex<double>;

struct AcBus {
    Complex injection; ///< Generation less load. The reactive part is free where the bus holds its voltage.
    Complex shunt;
    bool holdsVoltage = false;
    std::optional<int> slack; ///< The bus that fixes the angles of its island. Nothing if the island is dead.
    double slackShare = 0;    ///< Its part of what the island's injections leave open, losses above all.
};

/// All the circuits of a corridor as one π section behind an ideal transformer at the from end.
struct AcBranch {
    AcBranch(const Corridor& corridor, int circuits);

    /// The power that enters the branch at each end.
    Complex atFrom(Complex vFrom, Complex vTo) const { return vFrom * std::conj(fromFrom * vFrom + fromTo * vTo); }
    Complex atTo(Complex vFrom, Complex vTo) const { return vTo * std::conj(toFrom * vFrom + toTo * vTo); }

    int from;
    int to;
    Complex fromFrom;
    Complex fromTo;
    Complex toFrom;
    Complex toTo;
};

struct AcVoltage {
    double magnitude = 1;
    double angle = 0;

    Complex phasor() const { return magnitude * std::polar(1.0, angle); }
};

struct AcSolution {
    bool converged = false;
    int iterations = 0;
    double mismatch = infinity;      ///< The largest at any bus, in the best iteration.
    int weakestBus = 0;              ///< Where the voltage was lowest then.
    std::vector<AcVoltage> voltages; ///< These two mean nothing unless it converged.
    std::vector<Complex> injections;
};

/// Buses that hold their voltage keep the magnitude of `start`, and slack buses its angle.
AcSolution acPowerFlow(std::span<const AcBus> buses, std::span<const AcBranch> branches, std::vector<AcVoltage> start,
                       const std::stop_token& stop = {});

} // namespace gridwright
