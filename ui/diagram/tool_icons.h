#pragma once

#include <QIcon>

namespace gridwright::diagram {

enum class Glyph { Select, Pan, Bus, Generator, Load, Circuit, Candidate, ZoomIn, ZoomOut, Fit, Arrange };

QIcon glyphIcon(Glyph glyph);

} // namespace gridwright::diagram
