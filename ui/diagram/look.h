#pragma once

#include "engine/transmission/flow_report.h"

#include <QColor>
#include <QFont>
#include <QPalette>
#include <QPen>

namespace gridwright::diagram {

/// From this loading on, a corridor is drawn as heavily loaded.
inline constexpr double heavyLoading = 0.8;

enum class Stroke { Existing, Candidate, Added, Idle, Light, Heavy, Overloaded, Link };

/// The colours, pens, fonts and amount of detail of a diagram at one zoom.
struct Look {
    /// `baseFont` is the window's; `zoom` is in pixels to a unit of the sheet.
    Look(const QPalette& palette, const QFont& baseFont, double zoom);

    double zoom;
    QColor paper;
    QColor ink;
    QColor muted;
    QColor faint;
    QColor accent;
    QColor light;
    QColor heavy;
    QColor alarm;
    QColor link;
    QColor selection;
    QColor marker;
    QFont font;
    QFont boldFont;

    /// Below this zoom, buses are dots and corridors single lines.
    bool showsSymbols() const { return zoom >= 0.36; }
    bool showsPower() const { return zoom >= 0.55; }
    bool showsFlowValues() const { return zoom >= 1.25; }

    /// Pens and marks follow the zoom only so far.
    double weight() const { return std::clamp(zoom, 0.5, 1.6); }
    double barWidth() const { return 4.2 * weight(); }
    double arrowSize() const { return 4.2 * weight(); }
    QPen pen(Stroke stroke) const;
};

Stroke strokeOf(const CorridorFlow* flow);

} // namespace gridwright::diagram
