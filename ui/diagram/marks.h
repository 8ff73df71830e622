#pragma once

#include "ui/diagram/look.h"

#include <QPainter>

// The small shapes that the network, its legend and the tools' icons share.
namespace gridwright::diagram {

void paintGenerator(QPainter& painter, QPointF centre, double radius, const QPen& pen, const QColor& fill);
/// A square with the two plates of a cell.
void paintStore(QPainter& painter, QPointF centre, double radius, const QPen& pen, const QColor& fill);
/// A ring for each winding, in its colour. The first lies opposite to `direction`.
void paintTransformer(QPainter& painter, QPointF centre, QPointF direction, double radius,
                      std::span<const QColor> windings, const Look& look);
/// The end of a DC link: a square with a diagonal.
void paintConverter(QPainter& painter, QPointF centre, double radius, const QColor& colour, const Look& look);
void paintArrowHead(QPainter& painter, QPointF centre, QPointF direction, double size, const QColor& colour);
void paintOutageMark(QPainter& painter, QPointF centre, const Look& look);

/// A bus from far out, or a substation of several, which is hollow.
void paintNode(QPainter& painter, QPointF centre, double radius, NodeShape shape, bool isHollow, const QColor& colour,
               const Look& look);
/// A triangle with an exclamation mark.
void paintOverloadSign(QPainter& painter, QPointF centre, double radius, const Look& look);
/// A disc, with a plus if there is room.
void paintAdditionSign(QPainter& painter, QPointF centre, double radius, const Look& look);

/// Paths that share a pen. Painted together, thousands take a few milliseconds.
void paintPaths(QPainter& painter, const std::vector<QPolygonF>& paths, const QPen& pen);

} // namespace gridwright::diagram
