#pragma once

#include "ui/diagram/labels.h"

#include <QPainter>

// All of these paint on the page: the sheet times the zoom.
namespace gridwright::diagram {

struct RouteStrokes {
    Stroke existing;
    Stroke other; ///< Of its added circuits or, if it has no circuit at all, of its one line.
};
RouteStrokes strokesOf(const Scene& scene, const Route& route);

/// Paints the part of the network that lies in `area`.
void paintSheet(QPainter& painter, const Scene& scene, const Sheet& sheet, const Look& look, const QRectF& area,
                const std::vector<Label>& labels);
/// A halo, to be painted under the network. It is `extra` pixels wider than usual on each side.
void paintHalo(QPainter& painter, const Sheet& sheet, const Look& look, const QRectF& area, const Selection& items,
               const QColor& colour, double extra = 0);

} // namespace gridwright::diagram
