#pragma once

#include "ui/diagram/sheet.h"

// What a sheet becomes from far out: substations in place of buses, and the backbone before the rest.
namespace gridwright::diagram {

/// Folds the buses that transformers and ties join, and that lie close together, into one node. It gives every route
/// its line between the nodes, and every line and node the zoom from which there is room for it.
void prepareOverview(Sheet& sheet, const Case& network);

/// The zoom at which the overview gives way to busbars. It is later for a dense grid, unless a spotlight dims that.
double openingZoomOf(const Scene& scene, const Sheet& sheet);

/// The buses that are folded into the node of that bus, in ascending order.
std::vector<int> busesOfNode(const Sheet& sheet, int bus);

/// The words with which the names of its buses all begin, or else the name of its main bus. It may be empty.
QString nodeName(const Sheet& sheet, const Case& network, int bus);

} // namespace gridwright::diagram
