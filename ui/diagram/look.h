#pragma once

#include "ui/diagram/colouring.h"

#include <QFont>
#include <QPalette>
#include <QPen>

namespace gridwright::diagram {

/// In the order of painting. An existing circuit takes its colour from the colouring.
enum class Stroke { Candidate, Idle, Existing, Link, Overloaded, Added };

/// Below this zoom, substations are single nodes and corridors single lines. Those of a dense grid stay so for longer.
inline constexpr double symbolZoom = 0.36;

/// In pixels, by which a spotlight is wider than the halo of a selection.
inline constexpr double spotlightMargin = 5;

/// The colours, pens, fonts and amount of detail of a diagram at one zoom.
struct Look {
    /// `baseFont` is the window's; `zoom` is in pixels to a unit of the sheet.
    Look(const QPalette& palette, const QFont& baseFont, double zoom, double openingZoom = symbolZoom);

    double zoom;
    double openingZoom; ///< From it on, busbars and symbols are drawn.
    QColor paper;
    QColor ink;
    QColor muted;
    QColor faint;
    QColor accent;
    QColor alarm;
    QColor link;
    QColor selection;
    QColor marker;
    QColor spotlight;
    QFont font;
    QFont boldFont;

    bool isDark() const { return paper.lightness() < 128; }
    bool showsSymbols() const { return zoom >= openingZoom; }
    bool showsPower() const { return showsSymbols() && zoom >= 0.55; }
    bool showsNames() const { return zoom >= 0.9; }
    bool showsFlowValues() const { return zoom >= 1.25; }

    /// Pens and marks follow the zoom only so far.
    double weight() const { return std::clamp(zoom, 0.5, 1.6); }
    double barWidth(double heft = 1) const { return 4.2 * weight() * std::sqrt(std::max(1.0, heft)); }
    double arrowSize() const { return 4.2 * weight(); }
    double haloWidth() const { return 2 + 2.5 * weight(); }
    /// Of a bus or substation in the overview.
    double nodeRadius(double heft) const { return std::min(3.0, 13 * zoom) * std::sqrt(heft); }
    /// Of the sign on an overload or an addition in the overview.
    double signRadius() const { return std::clamp(3.2 + 12 * zoom, 3.8, 5.5); }

    QColor colourOf(const Swatch& swatch) const { return isDark() ? swatch.onDark : swatch.onLight; }
    /// Mixed with the paper, of which `share` shows. It stays opaque, so that crossings do not darken.
    QColor faded(const QColor& colour, float share = 0.62F) const;
    /// Of a voltage level that has no room. A thin line is lost on dark paper much sooner than on light.
    QColor receded(const QColor& colour) const { return faded(colour, isDark() ? 0.25F : 0.5F); }
    QPen pen(Stroke stroke, double heft = 1) const;
    QPen pen(const Swatch& swatch, double heft) const;
};

} // namespace gridwright::diagram
