#include "ui/diagram/legend.h"

#include "ui/diagram/marks.h"
#include "ui/diagram/painting.h"

#include <QFontMetricsF>

#include <array>
#include <set>

namespace gridwright::diagram {
namespace {

/// The classes that the shown buses and existing circuits have. `ofBus` may be empty.
std::set<int> classesShown(const Sheet& sheet, const std::vector<int>& ofCorridor, const std::vector<int>& ofBus) {
    std::set<int> classes;
    for (const Route& route : sheet.routes) {
        if (route.existing > 0)
            classes.insert(ofCorridor[route.corridor]);
    }
    for (int bus = 0; bus < countOf(ofBus); ++bus) {
        if (sheet.bars[bus].shown && !sheet.bars[bus].isStar)
            classes.insert(ofBus[bus]);
    }
    return classes;
}

} // namespace

Legend::Legend(const Scene& scene, const Sheet& sheet, const Look& look, Distance distance, double width)
    : look_(look), distance_(distance) {
    if (sheet.bounds.isEmpty())
        return;
    addEquipment(scene, sheet);
    addWeights(sheet);
    addColours(sheet);
    addRemarks(scene, sheet);

    const QFontMetricsF metrics(look_.font);
    const double rowHeight = metrics.height() + 4;
    QPointF next;
    for (Entry& entry : entries_) {
        entry.text = metrics.elidedText(entry.text, Qt::ElideRight, 18 * metrics.height());
        const double own = sampleWidth(entry) + metrics.horizontalAdvance(entry.text);
        if (next.x() + own > width && next.x() > 0)
            next = {0, next.y() + rowHeight};
        entry.box = QRectF(next, QSizeF(own, rowHeight));
        next.rx() += own + 11;
    }
}

void Legend::addEquipment(const Scene& scene, const Sheet& sheet) {
    const bool isNear = distance_ == Distance::Near;
    const auto hasSymbol = [&](Symbol::Kind kind) {
        return std::ranges::count(sheet.symbols, kind, &Symbol::kind) > 0;
    };
    if (isNear && hasSymbol(Symbol::Kind::Generator))
        entries_.push_back({tr("Generator"), Sample::Generator});
    if (isNear && hasSymbol(Symbol::Kind::Store))
        entries_.push_back({tr("Storage"), Sample::Store});
    if (isNear && hasSymbol(Symbol::Kind::Load))
        entries_.push_back({tr("Load"), Sample::Load});
    if (isNear && std::ranges::count(sheet.routes, CorridorKind::Transformer, &Route::kind) > 0)
        entries_.push_back({tr("Transformer"), Sample::Transformer});
    if (!isNear && std::ranges::any_of(sheet.bars, [](const Busbar& bar) { return bar.folded > 1; }))
        entries_.push_back({tr("Substation"), Sample::Substation});
    if (!sheet.links.empty())
        entries_.push_back({tr("DC link"), Sample::Link, look_.pen(Stroke::Link)});

    std::set<Stroke> strokes;
    for (const Route& route : sheet.routes) {
        const RouteStrokes own = strokesOf(scene, route);
        if (isNear || !sheet.isCrowded || route.existing > 0)
            strokes.insert(route.existing > 0 ? own.existing : own.other);
    }
    const auto isOnlyCandidate = [&](const Route& link) {
        return link.existing + link.added == 0 && scene.network->links[link.corridor].maxNew > 0;
    };
    if (strokes.contains(Stroke::Candidate) || std::ranges::any_of(sheet.links, isOnlyCandidate) ||
        (isNear && std::ranges::any_of(sheet.symbols, &Symbol::isCandidate)))
        entries_.push_back({tr("Candidate"), Sample::Line, look_.pen(Stroke::Candidate)});
    if (std::ranges::any_of(sheet.routes, &Route::isPlanned) || std::ranges::any_of(sheet.links, &Route::isPlanned) ||
        std::ranges::any_of(sheet.symbols, [](const Symbol& symbol) { return symbol.added > 0; }))
        entries_.push_back({scene.network->stages.size() > 1 ? tr("Added (S1: in stage 1)") : tr("Added"),
                            Sample::Added, look_.pen(Stroke::Added)});
    if (strokes.contains(Stroke::Idle))
        entries_.push_back({tr("Not in use"), Sample::Line, look_.pen(Stroke::Idle)});
}

void Legend::addWeights(const Sheet& sheet) {
    if (!sheet.levels.areSeveral() || sheet.key.swatches.front().level)
        return;
    for (const int level : classesShown(sheet, sheet.levels.ofCorridor, {})) {
        const VoltageLevels::Level& own = sheet.levels.levels[level];
        entries_.push_back(
            {own.text, Sample::Line, look_.pen(Stroke::Existing, own.heft), {}, sheet.levelZooms[level]});
    }
}

void Legend::addColours(const Sheet& sheet) {
    constexpr int mostSwatches = 28;
    const ColourKey& key = sheet.key;
    std::set<int> shown = classesShown(sheet, key.ofCorridor, key.ofBus);
    for (int swatch = 0; swatch < countOf(key.swatches) && !sheet.routes.empty(); ++swatch) {
        if (key.swatches[swatch].isAlwaysListed)
            shown.insert(swatch);
    }
    if (!key.title.isEmpty() && !shown.empty())
        entries_.push_back({key.title + ':'});
    int listed = 0;
    for (const int swatch : shown) {
        if (++listed > mostSwatches)
            return entries_.push_back({tr("and %1 more").arg(countOf(shown) - mostSwatches)});
        const Swatch& own = key.swatches[swatch];
        entries_.push_back({own.text, Sample::Line,
                            look_.pen(own, own.level ? sheet.levels.levels[*own.level].heft : 1.2), own.shape,
                            own.level ? sheet.levelZooms[*own.level] : 0});
    }
}

void Legend::addRemarks(const Scene& scene, const Sheet& sheet) {
    if (scene.flows() && !scene.simulated() && !sheet.routes.empty())
        entries_.push_back({distance_ == Distance::Near ? tr("! overload") : tr("Overload"), Sample::Overload,
                            look_.pen(Stroke::Overloaded)});
    if (!sheet.outageMarks.empty())
        entries_.push_back({tr("Outage"), Sample::Outage});
    if (std::ranges::any_of(sheet.routes, &Route::leadsOutside))
        entries_.push_back({tr("Tie to the outside"), Sample::Line, QPen(look_.faded(look_.muted), 1.5)});
    if (distance_ == Distance::Near &&
        std::ranges::any_of(sheet.bars, [](const Busbar& bar) { return bar.shown && bar.leadsOn; }))
        entries_.push_back({tr("› leads on to hidden buses")});
    if (!scene.marked.empty() && !scene.markedMeaning.isEmpty())
        entries_.push_back({scene.markedMeaning, Sample::Marked});
}

QStringList Legend::texts() const {
    QStringList all;
    for (const Entry& entry : entries_)
        all.append(entry.text);
    return all;
}

double Legend::sampleWidth(const Entry& entry) {
    switch (entry.sample) {
    case Sample::None:
        return 0;
    case Sample::Generator:
    case Sample::Store:
    case Sample::Load:
    case Sample::Substation:
    case Sample::Outage:
        return 16;
    default:
        return entry.shape ? 14 : 25;
    }
}

void Legend::paintSample(QPainter& painter, const Entry& entry, double zoom) const {
    const QPointF left(entry.box.left(), entry.box.center().y());
    const QLineF line(left, left + QPointF(sampleWidth(entry) - 4, 0));
    const QPointF middle = line.center();
    const auto paintLine = [&] {
        painter.setPen(zoom < entry.fadesBelow ? QPen(look_.receded(entry.pen.color()), 1) : entry.pen);
        painter.drawLine(line);
    };
    switch (entry.sample) {
    case Sample::Generator:
        return paintGenerator(painter, middle, 5.5, QPen(look_.ink, 1.1), look_.paper);
    case Sample::Store:
        return paintStore(painter, middle, 5.5, QPen(look_.ink, 1.1), look_.paper);
    case Sample::Load:
        painter.setPen(QPen(look_.ink, 1.2));
        painter.drawLine(middle - QPointF(0, 6), middle);
        return paintArrowHead(painter, middle + QPointF(0, 2), {0, 1}, 4, look_.ink);
    case Sample::Transformer:
        return paintTransformer(painter, middle, {1, 0}, 5, std::array{look_.ink, look_.ink}, look_);
    case Sample::Substation:
        return paintNode(painter, middle, 3.5, NodeShape::Circle, true, look_.ink, look_);
    case Sample::Line:
        return entry.shape ? paintNode(painter, middle, 4, *entry.shape, false, entry.pen.color(), look_) : paintLine();
    case Sample::Link:
        paintLine();
        return paintConverter(painter, middle, 4, look_.link, look_);
    case Sample::Added:
    case Sample::Overload:
        paintLine();
        if (distance_ == Distance::Far)
            (entry.sample == Sample::Added ? paintAdditionSign : paintOverloadSign)(painter, middle, 5.5, look_);
        return;
    case Sample::Outage:
        return paintOutageMark(painter, middle, look_);
    case Sample::Marked:
        return painter.fillRect(boxAround(middle, {line.length(), 9}), look_.marker);
    case Sample::None:
        return;
    }
}

void Legend::paint(QPainter& painter, QPointF corner, double zoom) const {
    painter.save();
    painter.translate(corner);
    painter.setFont(look_.font);
    for (const Entry& entry : entries_) {
        paintSample(painter, entry, zoom);
        painter.setPen(look_.muted);
        painter.drawText(entry.box.adjusted(sampleWidth(entry), 0, 4, 0), Qt::AlignVCenter | Qt::TextSingleLine,
                         entry.text);
    }
    painter.restore();
}

} // namespace gridwright::diagram
