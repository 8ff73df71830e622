#include "ui/diagram/frame.h"

#include "ui/diagram/painting.h"

#include <QFontMetricsF>

#include <set>

namespace gridwright::diagram {
namespace {

constexpr double framePadding = 8;

} // namespace

Camera Camera::fitting(const QRectF& bounds, const QRectF& view) {
    if (bounds.isEmpty())
        return centredOn({}, 1, view);
    constexpr double closest = 1.6;
    const double zoom = std::min(std::max(view.width() - 44, 20.0) / bounds.width(),
                                 std::max(view.height() - 20, 20.0) / bounds.height());
    return centredOn(bounds.center(), std::min(zoom, closest), view);
}

Frame::Frame(const Scene& scene, const Sheet& sheet, const QPalette& palette, const QFont& font, QSizeF size)
    : look_(palette, font, 1), captionFont_(look_.boldFont), caption_(scene.overlay.caption.simplified()), size_(size) {
    captionFont_.setPixelSize(QFontInfo(font).pixelSize());
    addEntries(scene, sheet);

    const QFontMetricsF metrics(look_.font);
    const double rowHeight = metrics.height() + 4;
    QPointF next(framePadding, 0);
    for (Entry& entry : entries_) {
        const double width = sampleWidth(entry) + metrics.horizontalAdvance(entry.text);
        if (next.x() + width > size.width() - framePadding / 2 && next.x() > framePadding)
            next = {framePadding, next.y() + rowHeight};
        entry.box = QRectF(next, QSizeF(width, rowHeight));
        next.rx() += width + 11;
    }
    const double legendTop = std::floor(size.height() - next.y() - rowHeight - 4);
    for (Entry& entry : entries_)
        entry.box.translate(0, legendTop + 2);
    const double captionHeight = captionFont_.pixelSize() + 8;
    content_ = QRectF(0, captionHeight, size.width(), std::max(1.0, legendTop - captionHeight));
}

void Frame::addEntries(const Scene& scene, const Sheet& sheet) {
    const auto hasSymbol = [&](Symbol::Kind kind) {
        return std::ranges::count(sheet.symbols, kind, &Symbol::kind) > 0;
    };
    if (hasSymbol(Symbol::Kind::Generator))
        entries_.push_back({tr("Generator"), Sample::Generator});
    if (hasSymbol(Symbol::Kind::Load))
        entries_.push_back({tr("Load"), Sample::Load});

    std::set<Stroke> strokes;
    for (const Route& route : sheet.routes) {
        const RouteStrokes own = strokesOf(scene, route);
        // A corridor whose only circuit is out has no flow, and is not unrated for that.
        if (route.lost == 0 || scene.flow(route.corridor))
            strokes.insert(route.existing > 0 ? own.existing : own.other);
        if (route.added > 0)
            strokes.insert(Stroke::Added);
    }
    const auto addLine = [&](Stroke stroke, const QString& text) {
        if (strokes.contains(stroke))
            entries_.push_back({text, Sample::Line, stroke});
    };
    addLine(Stroke::Existing, scene.flows() ? tr("Unrated") : tr("Existing"));
    addLine(Stroke::Candidate, tr("Candidate"));
    addLine(Stroke::Added, scene.network->stages.size() > 1 ? tr("Added (S1: in stage 1)") : tr("Added"));
    if (!sheet.links.empty())
        entries_.push_back({tr("DC link"), Sample::Line, Stroke::Link});
    addLine(Stroke::Idle, tr("Not in use"));
    if (scene.flows() && !sheet.routes.empty()) {
        const int percent = qRound(100 * heavyLoading);
        entries_.push_back({tr("Loading:"), Sample::None});
        entries_.push_back({tr("below %1 %").arg(percent), Sample::Arrow, Stroke::Light});
        entries_.push_back({tr("%1–100 %").arg(percent), Sample::Arrow, Stroke::Heavy});
        entries_.push_back({tr("! overload"), Sample::Arrow, Stroke::Overloaded});
    }
    if (!sheet.outageMarks.empty())
        entries_.push_back({tr("Outage"), Sample::Outage});
    if (std::ranges::any_of(sheet.bars, [](const Busbar& bar) { return bar.shown && bar.leadsOn; }))
        entries_.push_back({tr("› leads on to hidden buses"), Sample::None});
    if (!scene.marked.empty() && !scene.markedMeaning.isEmpty())
        entries_.push_back({scene.markedMeaning, Sample::Marked});
}

QStringList Frame::legendTexts() const {
    QStringList texts;
    for (const Entry& entry : entries_)
        texts.append(entry.text);
    return texts;
}

double Frame::sampleWidth(const Entry& entry) {
    if (entry.sample == Sample::None)
        return 0;
    return entry.sample == Sample::Line || entry.sample == Sample::Arrow || entry.sample == Sample::Marked ? 25 : 16;
}

void Frame::paintSample(QPainter& painter, const Entry& entry) const {
    const QPointF left(entry.box.left(), entry.box.center().y());
    const QLineF line(left, left + QPointF(sampleWidth(entry) - 4, 0));
    switch (entry.sample) {
    case Sample::Generator:
        paintGenerator(painter, line.center(), 5.5, QPen(look_.ink, 1.1), look_.paper);
        break;
    case Sample::Load:
        painter.setPen(QPen(look_.ink, 1.2));
        painter.drawLine(line.center() - QPointF(0, 6), line.center());
        paintArrowHead(painter, line.center() + QPointF(0, 2), {0, 1}, 4, look_.ink);
        break;
    case Sample::Line:
    case Sample::Arrow:
        painter.setPen(look_.pen(entry.stroke));
        painter.drawLine(line);
        if (entry.sample == Sample::Arrow)
            paintArrowHead(painter, line.center(), {1, 0}, look_.arrowSize(), look_.pen(entry.stroke).color());
        break;
    case Sample::Outage:
        paintOutageMark(painter, line.center(), look_);
        break;
    case Sample::Marked:
        painter.fillRect(boxAround(line.center(), {line.length(), 9}), look_.marker);
        break;
    case Sample::None:
        break;
    }
}

void Frame::paint(QPainter& painter, const QString& note, double takenAtRight) const {
    const QRectF top(0, 0, size_.width(), content_.top());
    painter.fillRect(top, look_.paper);
    painter.fillRect(QRectF(content_.bottomLeft(), QPointF(size_.width(), size_.height())), look_.paper);

    QRectF room = top.adjusted(framePadding, 2, -framePadding - takenAtRight, 0);
    const auto write = [&](const QString& text, const QFont& font, const QColor& colour, Qt::Alignment side) {
        const QFontMetricsF metrics(font);
        const QString fitted = metrics.elidedText(text, Qt::ElideRight, room.width());
        painter.setFont(font);
        painter.setPen(colour);
        painter.drawText(room, static_cast<int>(side | Qt::AlignVCenter) | Qt::TextSingleLine, fitted);
        return metrics.horizontalAdvance(fitted);
    };
    if (!note.isEmpty())
        room.setRight(room.right() - write(note, look_.font, look_.accent, Qt::AlignRight) - framePadding);
    write(caption_, captionFont_, look_.ink, Qt::AlignLeft);

    for (const Entry& entry : entries_) {
        paintSample(painter, entry);
        room = entry.box.adjusted(sampleWidth(entry), 0, 4, 0);
        write(entry.text, look_.font, look_.muted, Qt::AlignLeft);
    }
}

} // namespace gridwright::diagram
