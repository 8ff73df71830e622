#pragma once

#include "ui/diagram/sheet.h"
#include "ui/document/selection.h"

namespace gridwright::diagram {

bool includes(const Selection& whole, const Selection& part);
Selection united(Selection a, const Selection& b);
/// Takes `part` out if all of it is in, and adds it otherwise.
Selection toggled(Selection whole, const Selection& part);

Selection rowsOf(const Symbol& symbol);
/// The buses and symbols in a box of the sheet, and the corridors that lie wholly in it.
Selection itemsWithin(const Sheet& sheet, const QRectF& box);
/// Empty if none of the items is drawn.
QRectF boundsOf(const Sheet& sheet, const Selection& items);
/// The buses among the items, and those that the others hang on, in ascending order.
std::vector<int> busesTouched(const Case& network, const Selection& items);

/// The nearest bus that lies in that direction from a point.
std::optional<int> busTowards(const Sheet& sheet, QPointF from, QPointF direction);
/// The bus itself, its symbols and its corridors, one by one.
std::vector<Selection> itemsOfBus(const Case& network, const Sheet& sheet, int bus);

} // namespace gridwright::diagram
