#include "ui/common/icons.h"

#include "ui/common/theme.h"

#include <QApplication>
#include <QIconEngine>
#include <QPainter>
#include <QPainterPath>
#include <QPalette>

namespace gridwright {
namespace {

// Every symbol is drawn on a square of 16 by 16.

QPen symbolPen(const QColor& color, double width = 1.6) {
    return {color, width, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin};
}

void paintLogo(QPainter& painter) {
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(0x1f66c1));
    painter.drawRoundedRect(QRectF(0, 0, 16, 16), 3, 3);
    painter.setPen(QPen(QColor(0xffc857), 1.1, Qt::SolidLine, Qt::FlatCap));
    for (const double y : {4.9, 7.2, 9.5})
        painter.drawLine(QLineF(10, y, 10, y + 1.6));
    painter.setPen(symbolPen(Qt::white, 1.1));
    painter.drawLine(QLineF(6, 4, 6, 12));
    painter.setPen(symbolPen(Qt::white));
    painter.drawLines({QLineF(3.5, 4, 12.5, 4), QLineF(3.5, 12, 12.5, 12)});
}

void paintBackArrow(QPainter& painter) {
    QPainterPath path({3, 6});
    path.lineTo(9.5, 6);
    path.arcTo(QRectF(6, 6, 7, 7), 90, -180);
    path.lineTo(6, 13);
    painter.drawPath(path);
    painter.drawPolyline(QPolygonF({{6, 3}, {3, 6}, {6, 9}}));
}

void paintAlert(QPainter& painter, bool error) {
    const QColor color = toneColor(error ? Tone::Bad : Tone::Caution);
    painter.setPen(symbolPen(color));
    painter.setBrush(color);
    if (error)
        painter.drawEllipse(QRectF(2, 2, 12, 12));
    else
        painter.drawPolygon(QPolygonF({{8, 2}, {14.5, 13.5}, {1.5, 13.5}}));
    painter.setPen(symbolPen(QApplication::palette().color(QPalette::Base)));
    if (error)
        painter.drawLines({QLineF(5.7, 5.7, 10.3, 10.3), QLineF(5.7, 10.3, 10.3, 5.7)});
    else
        painter.drawLines({QLineF(8, 5.5, 8, 9), QLineF(8, 11.7, 8, 11.8)});
}

void paintSymbol(QPainter& painter, Symbol symbol, QPalette::ColorGroup group) {
    const QColor onAccent = group == QPalette::Disabled ? painter.pen().color() : Qt::white;
    switch (symbol) {
    case Symbol::Application:
        return paintLogo(painter);
    case Symbol::Run:
        painter.setPen(symbolPen(onAccent));
        painter.setBrush(onAccent);
        return painter.drawPolygon(QPolygonF({{3, 3.5}, {11, 8}, {3, 12.5}}));
    case Symbol::Stop:
        return painter.fillRect(QRectF(2, 3, 10, 10), onAccent);
    case Symbol::Redo:
        painter.setTransform(QTransform(-1, 0, 0, 1, 16, 0), true);
        [[fallthrough]];
    case Symbol::Undo:
        return paintBackArrow(painter);
    case Symbol::Add:
        painter.drawLine(QLineF(8, 3.5, 8, 12.5));
        [[fallthrough]];
    case Symbol::Remove:
        return painter.drawLine(QLineF(3.5, 8, 12.5, 8));
    case Symbol::Error:
    case Symbol::Warning:
        return paintAlert(painter, symbol == Symbol::Error);
    }
}

class SymbolEngine : public QIconEngine {
public:
    explicit SymbolEngine(IconPainter paint) : paint_(std::move(paint)) {}

    QIconEngine* clone() const override { return new SymbolEngine(paint_); }

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State /*state*/) override {
        painter->save();
        painter->setRenderHint(QPainter::Antialiasing);
        painter->translate(rect.topLeft());
        painter->scale(rect.width() / 16.0, rect.height() / 16.0);
        const QPalette::ColorGroup group = mode == QIcon::Disabled ? QPalette::Disabled : QPalette::Active;
        painter->setPen(symbolPen(QApplication::palette().color(group, QPalette::ButtonText)));
        painter->setBrush(Qt::NoBrush);
        paint_(*painter, group);
        painter->restore();
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
        QPixmap image(size);
        image.fill(Qt::transparent);
        QPainter painter(&image);
        paint(&painter, image.rect(), mode, state);
        return image;
    }

private:
    IconPainter paint_;
};

} // namespace

QIcon paintedIcon(IconPainter paint) {
    return QIcon(new SymbolEngine(std::move(paint)));
}

QIcon symbolIcon(Symbol symbol) {
    return paintedIcon(
        [symbol](QPainter& painter, QPalette::ColorGroup group) { paintSymbol(painter, symbol, group); });
}

} // namespace gridwright
