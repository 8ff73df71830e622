#pragma once

#include "ui/diagram/geometry.h"
#include "ui/diagram/scene.h"

// Changes to how a case is drawn. Points are in the case's own x and y.
namespace gridwright::diagram {

/// Gives their entry in `positions` to the buses that have no position.
void placeMissing(Case& network, const std::vector<QPointF>& positions);

/// Puts every bus that is not pinned at its entry in `positions`, and forgets the shapes that suited the old places.
void applyArrangement(Case& network, const std::vector<QPointF>& positions);

/// The bends of a corridor go along when both its buses move. `buses` is in ascending order.
void moveBuses(Case& network, const std::vector<int>& buses, QPointF shift);

enum class Alignment { Row, Column, EvenlyAcross, EvenlyDown, Grid };

/// A row or column forms on the grid line nearest to the middle of the buses. Even spacing keeps the outer two.
void alignBuses(Case& network, const std::vector<int>& buses, Alignment alignment, double gridStep);

} // namespace gridwright::diagram
