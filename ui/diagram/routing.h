#pragma once

#include "ui/diagram/sheet.h"

namespace gridwright::diagram {

/// Gives every route and symbol its own place on its busbars, lengthens the bars to suit, and draws the routes' paths.
void connectToBars(Sheet& sheet, const Case& network);

} // namespace gridwright::diagram
