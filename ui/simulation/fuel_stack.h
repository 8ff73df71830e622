#pragma once

#include "engine/study/simulation.h"

#include <QColor>

namespace gridwright {

/// The generators of one fuel, or else unserved or curtailed power.
struct StackLayer {
    QString name;
    QColor onLight;
    QColor onDark;
    std::vector<double> mw; ///< By hour.
};

/// From the bottom up: the fuels from base load to sun in their usual colours, then unserved and curtailed power.
/// A layer that is empty all year is left out. The year must have its hourly values.
std::vector<StackLayer> fuelStack(const Case& network, const SimulatedYear& year);

} // namespace gridwright
