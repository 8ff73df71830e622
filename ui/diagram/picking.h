#pragma once

#include "ui/diagram/labels.h"
#include "ui/document/selection.h"

namespace gridwright::diagram {

/// What is drawn at a point of the sheet: one bus or substation, one corridor, the rows of one symbol, or nothing.
Selection itemOnSheet(const Sheet& sheet, const Look& look, const std::vector<Label>& labels, QPointF point);

/// Lines of plain text about what itemOnSheet found.
QString describeItem(const Scene& scene, const Selection& item);

} // namespace gridwright::diagram
