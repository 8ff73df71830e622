#pragma once

#include "engine/model/finding.h"

#include <QIcon>

namespace gridwright {

enum class Symbol { Application, Run, Stop, Undo, Redo, Add, Remove, Error, Warning };

/// Painted on demand, so it is sharp at any scale and follows the palette.
QIcon symbolIcon(Symbol symbol);

inline QIcon severityIcon(Severity severity) {
    return symbolIcon(severity == Severity::Error ? Symbol::Error : Symbol::Warning);
}

} // namespace gridwright
