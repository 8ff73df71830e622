#pragma once

#include "ui/diagram/drags.h"
#include "ui/diagram/sheet.h"

namespace gridwright::diagram {

/// A point by which the user reshapes the one bus or corridor that is selected.
struct Handle {
    enum class Kind { BarEnd, Bend };

    Kind kind = Kind::Bend;
    int row = 0;
    int index = 0; ///< Which bend, or −1 and 1 for the ends of a bar.
    QPointF point; ///< On the sheet.
};

std::vector<Handle> handlesOf(const Sheet& sheet, const Selection& selection);

/// A bar's other end stays where it is. A bend goes when it is dropped in line with its neighbours.
std::unique_ptr<Drag> dragHandle(Document& document, const Sheet& sheet, const Handle& handle);

/// Pulls a new bend out of a corridor, from a point of the sheet.
std::unique_ptr<Drag> dragNewBend(Document& document, const Sheet& sheet, int corridor, QPointF from);

} // namespace gridwright::diagram
