#pragma once

#include "engine/model/case.h"

// How a generation case is read (docs/generation.md). The fast costing and the verifier share this and nothing else.
namespace gridwright {

inline constexpr double hoursPerYear = 8760;
/// By this share of itself a limit may be missed, so that rounding does not decide a tie.
inline constexpr double limitTolerance = 1e-9;

/// The year after the stage's last.
int endYear(const Case& system, int stage);

/// The user's curve, or the straight line down to the base load.
std::vector<LoadPoint> loadDurationCurve(const Case& system);

/// The position of the unit's fuel in the table of fuels, or the table's size if it is not there.
int fuelOf(const Case& system, const UnitData& unit);

double highestPeakMw(const Case& system);

/// The resolution of production costing: the user's; else the greatest common divisor of the unit sizes; else, if that
/// takes more than 2,000 steps to the highest peak, the smallest of 1, 2, 5, 10… that does not.
double capacityStepMw(const Case& system);

/// A size in steps. One that lies between two steps takes either, with the odds that keep its mean.
struct SteppedSize {
    int steps = 0;
    double oddsOfOneMore = 0;
};
SteppedSize steppedSize(double unitMw, double stepMw);

/// "Stage 3 (2018)"
std::string stageLabel(const Case& system, int stage);

/// "15 %"
std::string shareText(double share);

} // namespace gridwright
