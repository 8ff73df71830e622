#pragma once

#include <QIcon>

namespace gridwright::diagram {

enum class Glyph {
    Select,
    Pan,
    Bus,
    Generator,
    Load,
    Circuit,
    Candidate,
    ZoomIn,
    ZoomOut,
    Fit,
    Find,
    Layers,
    Arrange,
    Properties
};

QIcon glyphIcon(Glyph glyph);

} // namespace gridwright::diagram
