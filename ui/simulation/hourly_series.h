#pragma once

#include "engine/study/simulation.h"

#include <QString>

namespace gridwright {

/// Something that has a value in every hour. To add one, list it in hourly_series.cpp; the plots follow.
struct HourlyQuantity {
    enum class Of { System, Bus, Corridor, Link, Generator };

    QString title;
    Of of = Of::System;
    QString (*unit)(const Case& network) = nullptr;
    double (*value)(const SimulatedYear& year, int hour, int row) = nullptr;
};

std::span<const HourlyQuantity> hourlyQuantities();

/// A quantity of the system, or of one row of a table.
struct HourlySeries {
    const HourlyQuantity* quantity = &hourlyQuantities().front();
    int row = 0;
    QString rowName;

    bool operator==(const HourlySeries&) const = default;
    /// "Flow in corridor 2-6 (MW)"
    QString title(const Case& network) const;
    /// By hour, and not a number where there is no dispatch. Empty if the year has no such values.
    std::vector<double> valuesIn(const SimulatedYear& year) const;
    /// Of all the circuits of a corridor, or of a row of links.
    std::optional<double> ratingMw(const Case& network, const SimulatedYear& year) const;
};

struct DurationPoint {
    int hour = 0;
    double value = 0;
    double hoursSoFar = 0; ///< Of the year, with this one.
};

/// The values from the highest down, each lasting its hour's weight.
std::vector<DurationPoint> durationCurve(const std::vector<double>& values, const Hours& hours);

} // namespace gridwright
