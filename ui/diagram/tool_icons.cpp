#include "ui/diagram/tool_icons.h"

#include "ui/common/icons.h"
#include "ui/diagram/marks.h"

namespace gridwright::diagram {
namespace {

void paintGlyphBar(QPainter& painter, double left, double y, double length) {
    painter.fillRect(QRectF(left, y - 1, length, 2), painter.pen().color());
}

void paintLinkGlyph(QPainter& painter, bool isCandidate) {
    paintGlyphBar(painter, 0, 2, 8);
    paintGlyphBar(painter, 8, 14, 8);
    QPen pen(painter.pen().color(), 1.2, Qt::SolidLine, Qt::FlatCap);
    if (isCandidate)
        pen.setDashPattern({1.3, 1.3});
    painter.setPen(pen);
    painter.drawPolyline(QPolygonF({{4, 3}, {4, 5.5}, {12, 10.5}, {12, 13}}));
}

void paintMagnifier(QPainter& painter) {
    painter.drawEllipse(QPointF(6.5, 6.5), 5, 5);
    painter.drawLine(QLineF(10.3, 10.3, 14.5, 14.5));
}

/// Paints the same shape in four directions about the middle.
void paintFourWays(QPainter& painter, const std::vector<QPolygonF>& lines) {
    painter.translate(8, 8);
    for (int turn = 0; turn < 4; ++turn) {
        for (const QPolygonF& line : lines)
            painter.drawPolyline(line);
        painter.rotate(90);
    }
}

void paintGlyph(QPainter& painter, Glyph glyph) {
    QPen pen = painter.pen();
    pen.setWidthF(1.2);
    painter.setPen(pen);
    switch (glyph) {
    case Glyph::Select:
        return painter.drawPolygon(
            QPolygonF({{3.5, 1.5}, {12.5, 9.5}, {8.5, 10}, {10.5, 14}, {8.5, 15}, {6.5, 11}, {3.5, 13.5}}));
    case Glyph::Pan:
        return paintFourWays(painter, {QPolygonF{QPointF(0, 0), QPointF(7, 0)}, QPolygonF({{5, -2}, {7, 0}, {5, 2}})});
    case Glyph::Bus:
        painter.fillRect(QRectF(1, 9, 14, 3), pen.color());
        return painter.drawLines({QLineF(11.5, 1.5, 11.5, 6.5), QLineF(9, 4, 14, 4)});
    case Glyph::Generator:
        return paintGenerator(painter, {8, 8}, 6.3, pen, Qt::transparent);
    case Glyph::Load:
        paintGlyphBar(painter, 3, 2, 10);
        painter.drawLine(QLineF(8, 2, 8, 10));
        return paintArrowHead(painter, {8, 11}, {0, 1}, 4, pen.color());
    case Glyph::Circuit:
    case Glyph::Candidate:
        return paintLinkGlyph(painter, glyph == Glyph::Candidate);
    case Glyph::ZoomIn:
        painter.drawLine(QLineF(6.5, 4, 6.5, 9));
        [[fallthrough]];
    case Glyph::ZoomOut:
        painter.drawLine(QLineF(4, 6.5, 9, 6.5));
        return paintMagnifier(painter);
    case Glyph::Fit:
        return paintFourWays(painter, {QPolygonF({{2.5, 6.5}, {6.5, 6.5}, {6.5, 2.5}})});
    case Glyph::Find:
        painter.drawEllipse(QPointF(8, 8), 4.7, 4.7);
        return paintFourWays(painter, {QPolygonF{QPointF(2.8, 0), QPointF(7.2, 0)}});
    case Glyph::Layers:
        painter.drawPolygon(QPolygonF({{8, 1.5}, {14.5, 5}, {8, 8.5}, {1.5, 5}}));
        painter.drawPolyline(QPolygonF({{1.5, 8}, {8, 11.5}, {14.5, 8}}));
        return painter.drawPolyline(QPolygonF({{1.5, 11}, {8, 14.5}, {14.5, 11}}));
    case Glyph::Properties:
        for (const double y : {3.5, 8.0, 12.5}) {
            painter.drawLine(QLineF(1.5, y, 4.5, y));
            painter.drawRect(QRectF(7.5, y - 1.3, 7, 2.6));
        }
        return;
    case Glyph::Arrange:
        paintGlyphBar(painter, 4, 2, 8);
        paintGlyphBar(painter, 0, 14, 6);
        paintGlyphBar(painter, 10, 14, 6);
        painter.drawPolyline(QPolygonF({{6, 3}, {6, 8}, {3, 8}, {3, 13}}));
        return painter.drawPolyline(QPolygonF({{10, 3}, {10, 8}, {13, 8}, {13, 13}}));
    }
}

} // namespace

QIcon glyphIcon(Glyph glyph) {
    return paintedIcon([glyph](QPainter& painter, QPalette::ColorGroup) { paintGlyph(painter, glyph); });
}

} // namespace gridwright::diagram
