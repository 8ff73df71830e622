#pragma once

#include "engine/model/finding.h"

#include <QIcon>
#include <QPalette>

#include <functional>

namespace gridwright {

enum class Symbol { Application, Run, Stop, Undo, Redo, Add, Remove, Error, Warning };

/// Paints on a square of 16 by 16, and starts with a pen in the colour of button text.
using IconPainter = std::function<void(QPainter&, QPalette::ColorGroup)>;

/// Painted on demand, so it is sharp at any scale and follows the palette.
QIcon paintedIcon(IconPainter paint);
QIcon symbolIcon(Symbol symbol);

inline QIcon severityIcon(Severity severity) {
    return symbolIcon(severity == Severity::Error ? Symbol::Error : Symbol::Warning);
}

} // namespace gridwright
