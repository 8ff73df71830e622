// The editor's tie to its document, and what it paints. Mouse and keyboard are in editor_input.cpp.
#include "ui/diagram/diagram_editor.h"

#include "engine/model/edits.h"
#include "engine/model/text.h"
#include "ui/common/text.h"
#include "ui/diagram/drawing_edits.h"
#include "ui/diagram/painting.h"
#include "ui/diagram/selections.h"

#include <QAction>
#include <QCoreApplication>
#include <QScopedValueRollback>

namespace gridwright::diagram {
namespace {

constexpr double firstPowerMw = 100;

} // namespace

DiagramEditor::DiagramEditor(Document& document, QWidget* parent) : DiagramView(parent), document_(document) {
    setMouseTracking(true);
    QCoreApplication::instance()->installEventFilter(this);
    connect(&document, &Document::wasReset, this, &DiagramEditor::startOver);
    connect(&document, &Document::caseChanged, this, [this] {
        message_.clear();
        refresh();
    });
    connect(&document, &Document::conditionChanged, this, &DiagramEditor::refresh);
    connect(&document, &Document::settingsChanged, this, &DiagramEditor::refresh);
    connect(&document, &Document::selectionChanged, this, &DiagramEditor::followSelection);
    connect(&document, &Document::filterChanged, this, &DiagramEditor::followFilter);
    connect(&document, &Document::pointedAt, this, [this] {
        setSpotlight(document_.selection());
        whenDrawn([this] { followSpotlight(); });
    });
    connect(&document, &Document::undoRequested, this, [this](bool& done) {
        done = done || liveDrag();
        cancelDrag();
    });
    refresh();
}

void DiagramEditor::refresh() {
    shown_.network = document_.snapshot();
    shown_.stage = document_.stage();
    shown_.scenario = document_.scenario();
    const Settings& settings = document_.settings();
    shown_.dispatch = settings.objective == Objective::TotalCost ? Dispatch::Reschedule : settings.dispatch;
    shown_.spotlight = scene().spotlight == document_.selection() ? scene().spotlight : Selection();
    choosePart();
    hovered_ = {};
    setScene(shown_);
}

void DiagramEditor::followSelection() {
    nudgeGesture_ = 0;
    if (document_.selection().buses.size() == 1)
        cursorBus_ = document_.selection().buses.front();
    if (!scene().spotlight.empty())
        setSpotlight({});
    reveal(document_.selection());
    if (!choosing_)
        whenDrawn([this] { bringSelectionIntoView(); });
    update();
}

void DiagramEditor::startOver() {
    stopArranging();
    shown_.overlay = {};
    shown_.colouring.clear();
    hiddenLabels_.clear();
    revealedLabels_.clear();
    cursorBus_ = -1;
    setTool(Tool::Select);
    refresh();
    fit();
}

void DiagramEditor::setOverlay(Overlay overlay) {
    const bool isOtherOutage = overlay.outage != shown_.overlay.outage;
    shown_.overlay = std::move(overlay);
    refresh();
    if (isOtherOutage && shown_.overlay.outage)
        whenDrawn([this] { followSpotlight(); });
}

void DiagramEditor::setTool(Tool tool) {
    cancelDrag();
    tool_ = tool;
    message_.clear();
    if (tool == Tool::Candidate && !shown_.layers.candidates)
        setLayers({shown_.layers.labels, shown_.layers.flows, true});
    setCursor(tool == Tool::Select ? Qt::ArrowCursor : tool == Tool::Pan ? Qt::OpenHandCursor : Qt::CrossCursor);
    update();
    emit toolChanged(tool);
}

void DiagramEditor::adoptPositions(Case placed) {
    document_.adoptPositions(std::move(placed));
    whenDrawn([this] { followSpotlight(); });
}

void DiagramEditor::rearrange(Arrangement arrangement) {
    if (refusesReshaping())
        return;
    arrange(arrangement, [this](const Positions& positions) {
        document_.edit(tr("Arrange"), [&](Case& network) { applyArrangement(network, positions); });
        fit();
    });
}

void DiagramEditor::choose(Selection selection) {
    const QScopedValueRollback choosing(choosing_, true);
    document_.select(std::move(selection));
}

void DiagramEditor::setLayers(Layers layers) {
    shown_.layers = layers;
    refresh();
    emit layersChanged();
}

void DiagramEditor::setColouring(const QString& name) {
    shown_.colouring = name;
    refresh();
}

void DiagramEditor::reshape(const QString& text, const std::function<void(Case&)>& change) {
    if (refusesReshaping())
        return;
    holdCamera();
    document_.edit(text, change);
}

void DiagramEditor::deleteSelection() {
    const std::shared_ptr<const Case> before = document_.snapshot();
    holdCamera();
    document_.deleteSelection();
    std::vector<std::string> gone;
    const auto count = [&](auto table, std::string_view singular, std::string_view plural = {}) {
        if (const int lost = countOf((*before).*table) - countOf(document_.network().*table); lost > 0)
            gone.push_back(countInWords(lost, singular, plural));
    };
    count(&Case::buses, "bus", "buses");
    count(&Case::generators, "generator");
    count(&Case::storage, "store");
    count(&Case::loads, "load");
    count(&Case::corridors, "corridor");
    count(&Case::links, "link");
    if (!gone.empty())
        say(tr("Deleted %1.").arg(toQt(listInWords(gone))));
}

QAction* DiagramEditor::addCommand(const QString& name, const QString& text, const QList<QKeySequence>& keys,
                                   const std::function<void()>& act) {
    auto* action = new QAction(text, this);
    action->setObjectName(name);
    action->setShortcuts(keys);
    action->setShortcutContext(Qt::WidgetShortcut);
    if (!keys.empty())
        action->setToolTip(QString("%1 (%2)").arg(action->toolTip(), keys.front().toString(QKeySequence::NativeText)));
    connect(action, &QAction::triggered, this, act);
    addAction(action);
    return action;
}

void DiagramEditor::say(const QString& message) {
    message_ = message;
    update();
}

std::optional<QPointF> DiagramEditor::pointer() const {
    return pointer_ && scene().closerPositions.empty() ? std::optional(toCase(*pointer_)) : std::nullopt;
}

std::vector<Handle> DiagramEditor::handles() const {
    return tool_ == Tool::Select && look().showsPower() && scene().closerPositions.empty()
               ? handlesOf(sheet(), document_.selection())
               : std::vector<Handle>();
}

void DiagramEditor::addBusAt(QPointF point) {
    if (refusesReshaping())
        return;
    int bus = 0;
    document_.edit(tr("Add bus"), [&](Case& network) {
        bus = addBus(network);
        setPosition(network.buses[bus], point);
    });
    choose({.buses = {bus}});
}

bool DiagramEditor::refusesStarBus(const std::vector<int>& buses) {
    const bool refuses = std::ranges::any_of(buses, [this](int bus) { return sheet().bars[bus].isStar; });
    if (refuses)
        say(tr("That is the star point of a transformer. Choose a real bus."));
    return refuses;
}

void DiagramEditor::addSymbols(const std::vector<int>& buses) {
    if (refusesStarBus(buses))
        return;
    Selection added;
    document_.edit(tool_ == Tool::Load ? tr("Add load") : tr("Add generator"), [&](Case& network) {
        const Profile power(network.conditionCount(), firstPowerMw);
        const bool isScheduled = network.generators.empty() || network.hasSchedule();
        for (const int bus : buses) {
            if (tool_ == Tool::Load) {
                added.loads.push_back(countOf(network.loads));
                network.loads.push_back({.bus = bus, .mw = power});
            } else {
                added.generators.push_back(countOf(network.generators));
                Generator& generator = network.generators.emplace_back(Generator{.bus = bus});
                (isScheduled ? generator.scheduledMw : generator.maxMw) = power;
            }
        }
    });
    choose(added);
}

void DiagramEditor::link(int from, int to) {
    if (refusesStarBus({from, to}))
        return;
    const std::vector<Corridor>& corridors = document_.network().corridors;
    const auto joinsThem = [&](const Corridor& corridor) {
        return std::minmax(corridor.from, corridor.to) == std::minmax(from, to);
    };
    auto row = static_cast<int>(std::ranges::find_if(corridors, joinsThem) - corridors.begin());
    document_.edit(tool_ == Tool::Circuit ? tr("Add circuit") : tr("Add corridor"), [&](Case& network) {
        if (tool_ == Tool::Candidate || row == countOf(network.corridors))
            row = addCorridor(network, from, to);
        if (tool_ == Tool::Circuit)
            ++network.corridors[row].existing;
    });
    choose({.corridors = {row}});
}

void DiagramEditor::paintUnder(QPainter& painter, const Look& look, const QRectF& area) {
    QColor hover = look.selection;
    hover.setAlpha(hover.alpha() / 2);
    paintHalo(painter, sheet(), look, area, hovered_, hover);
    if (scene().spotlight.empty())
        paintHalo(painter, sheet(), look, area, document_.selection(), look.selection);
}

void DiagramEditor::paintOver(QPainter& painter, const Look& look) {
    painter.setPen(QPen(look.paper, 1.2));
    painter.setBrush(look.ink);
    for (int bus = 0; bus < countOf(sheet().bars); ++bus) {
        if (scene().network->buses[bus].pinned && sheet().bars[bus].shown && look.showsSymbols())
            painter.drawEllipse(squareAround(sheet().bars[bus].centre * look.zoom, look.barWidth()));
    }
    painter.setPen(QPen(look.accent, 1.4));
    painter.setBrush(look.paper);
    for (const Handle& handle : handles())
        painter.drawRect(squareAround(handle.point * look.zoom, 3.2));
    if (const Drag* drag = liveDrag())
        drag->paint(painter, look, look.zoom * sheet().spread);
}

QString DiagramEditor::note() const {
    if (!message_.isEmpty())
        return message_;
    switch (tool_) {
    case Tool::Bus:
        return tr("Click to add a bus. Esc ends.");
    case Tool::Generator:
        return tr("Click a bus to give it a generator. Esc ends.");
    case Tool::Load:
        return tr("Click a bus to give it a load. Esc ends.");
    case Tool::Circuit:
        return tr("Click two buses to add an existing circuit. Esc ends.");
    case Tool::Candidate:
        return tr("Click two buses to add a candidate corridor. Esc ends.");
    default:
        break;
    }
    return partNote();
}

QString DiagramEditor::emptyText() const {
    if (!scene().network->buses.empty())
        return scene().onlyBuses && scene().onlyBuses->empty() ? tr("No bus passes the filter. Press A to show all.")
                                                               : QString();
    return tool_ == Tool::Bus
               ? tr("Click anywhere to add the first bus.")
               : tr("This case has no buses yet.\nChoose the bus tool at the left, or press B, and click here.");
}

} // namespace gridwright::diagram
