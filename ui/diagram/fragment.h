#pragma once

#include "ui/diagram/scene.h"
#include "ui/document/selection.h"

// Copy and paste. A fragment is a small case. Its buses that have a position were copied; those without one only say
// where a copied corridor, load or generator was connected.
namespace gridwright::diagram {

/// The items, with everything on the buses among them and the corridors between those.
Case copyFragment(const Case& network, const Selection& items);

/// The box around the copied buses; nothing if there are none.
std::optional<QRectF> extentOf(const Case& fragment);

/// Adds the fragment, shifted, and returns the new rows. Loads and generators that were copied on their own go to
/// each of `targets`, if there are any.
Selection pasteFragment(Case& network, const Case& fragment, QPointF shift, const std::vector<int>& targets);

} // namespace gridwright::diagram
