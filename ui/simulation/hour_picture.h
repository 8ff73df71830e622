#pragma once

#include "engine/study/simulation.h"
#include "ui/diagram/overlay.h"
#include "ui/simulation/timeline.h"

// A simulated year as the diagram draws it.
namespace gridwright {

/// Without its price steps.
struct HourPicture {
    FlowReport flows;
    SimulatedState state;
};

/// The year must have its hourly values.
HourPicture pictureOfHour(const Case& network, const SimulatedYear& year, int hour);
/// The means by the hours' weights. A flow is the net one, while a loading counts both directions.
HourPicture pictureOfYear(const Case& network, const SimulatedYear& year, const Timeline& timeline);

/// Round prices that part the given ones into classes of like size. None if they are all alike.
std::vector<double> priceStepsFor(std::vector<double> prices);
std::vector<double> hourlyPriceSteps(const SimulatedYear& year, const Timeline& timeline);
std::vector<double> meanPriceSteps(const SimulatedYear& year);

} // namespace gridwright
