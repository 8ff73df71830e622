#pragma once

#include "ui/diagram/labels.h"

namespace gridwright::diagram {

/// "4 Harbour", but "Bus 4 HV".
QString labelWithName(const Bus& bus);
/// Its voltage, and its area or zone if that is what the colours show.
QString busDetail(const Scene& scene, const Sheet& sheet, int bus);
/// The badge's text for what the plan adds to a corridor, then shorter ones for where that has no room.
QStringList addedTexts(const Scene& scene, int corridor);
/// The tag that names the first of the items in the spotlight, which must not be empty.
Label spotlightLabel(const Scene& scene);

} // namespace gridwright::diagram
