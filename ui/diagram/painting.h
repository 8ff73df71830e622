#pragma once

#include "ui/diagram/labels.h"
#include "ui/document/selection.h"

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
/// A halo, to be painted under the network.
void paintHalo(QPainter& painter, const Sheet& sheet, const Look& look, const QRectF& area, const Selection& items,
               const QColor& colour);

void paintGenerator(QPainter& painter, QPointF centre, double radius, const QPen& pen, const QColor& fill);
void paintArrowHead(QPainter& painter, QPointF centre, QPointF direction, double size, const QColor& colour);
void paintOutageMark(QPainter& painter, QPointF centre, const Look& look);

} // namespace gridwright::diagram
