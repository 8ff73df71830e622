#pragma once

#include "ui/document/document.h"

namespace gridwright {

/// Rewrites the contingencies of `after` so that they mean the equipment that they meant in `before`, and removes the
/// rows whose equipment has gone. An edit that changed the contingencies itself is left as it is.
void keepContingencies(const Case& before, Case& after, const Selection& selected);

/// What an item calls that equipment: its name, or else its buses. Empty for a generator without a name.
std::string equipmentName(const Case& network, EquipmentKind kind, int row);

/// "a circuit of 2-6", "generator G1"
std::string equipmentInWords(const Case& network, EquipmentKind kind, int row);

/// Whether the selection holds anything that can fail.
bool canFail(const Selection& selection);

/// Lists the selected equipment as one contingency, in one undo step. Returns a sentence on what it did.
QString addSelectionAsContingency(Document& document);

/// The equipment that a contingency names. `outage` is a place in contingenciesOf.
Selection equipmentOf(const Case& network, int outage);

} // namespace gridwright
