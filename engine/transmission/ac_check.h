#pragma once

#include "engine/transmission/flow_report.h"

#include <complex>

namespace gridwright {

struct AcBusState {
    std::optional<double> voltagePu; ///< Nothing if no generator reaches the bus.
    double angleDeg = 0;
    std::complex<double> generationMva;
};

struct AcCorridorState {
    int circuits = 0;
    std::complex<double> fromMva; ///< What enters at each end, over all circuits.
    std::complex<double> toMva;
    std::optional<double> loading; ///< Apparent power at the busier end over the rating, read as MVA.

    double lossMw() const { return (fromMva + toMva).real(); }
};

struct AcViolation {
    enum class Kind { Unserved, Overload, Angle, Voltage, ActiveOutput, ReactiveOutput };

    Kind kind = Kind::Unserved;
    int row = 0; ///< Of the corridor or bus.
    double value = 0;
    double limit = 0;

    bool isAtCorridor() const { return kind == Kind::Overload || kind == Kind::Angle; }
};

struct AcCheck {
    enum class Outcome { MissingData, NotConverged, LimitsBroken, WithinLimits };

    Outcome outcome = Outcome::MissingData;
    /// What the case lacks, in words: for a flow at all with MissingData, else for a complete check.
    std::vector<std::string> gaps;
    int iterations = 0;
    double mismatchMva = 0; ///< If it did not converge: how near it came,
    int weakestBus = 0;     ///< and where the voltage was lowest then.

    // Empty unless it converged.
    std::vector<AcBusState> buses;
    std::vector<AcCorridorState> corridors;
    std::vector<AcViolation> violations; ///< By kind, then worst first.
    std::optional<double> lossesMw;      ///< Nothing if no circuit has a resistance.
    int busesAtReactiveLimit = 0;

    bool fails() const { return outcome == Outcome::LimitsBroken || outcome == Outcome::NotConverged; }
    bool converged() const { return outcome == Outcome::LimitsBroken || outcome == Outcome::WithinLimits; }
};

enum class ReactiveLimits {
    Reported, ///< Generators hold their voltage whatever it takes.
    Enforced, ///< A generator at its limit lets the voltage go; the slack bus never does.
};

/// The AC power flow of the circuits and the dispatch that a DC flow of the same situation has. With fixed dispatch
/// each island's slack bus makes up the losses; with rescheduling, all generators do, in proportion to their spare
/// capacity.
AcCheck acCheck(const Case& network, const Situation& situation, const FlowReport& dc,
                ReactiveLimits limits = ReactiveLimits::Reported, const std::stop_token& stop = {});

} // namespace gridwright
