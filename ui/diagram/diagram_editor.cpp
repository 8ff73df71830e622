// The editor's tie to its document, and what it paints. Mouse and keyboard are in editor_input.cpp.
#include "ui/diagram/diagram_editor.h"

#include "engine/model/edits.h"
#include "ui/diagram/drawing_edits.h"
#include "ui/diagram/painting.h"
#include "ui/diagram/selections.h"

#include <QScopedValueRollback>

namespace gridwright::diagram {
namespace {

constexpr double firstPowerMw = 100;

} // namespace

DiagramEditor::DiagramEditor(Document& document, QWidget* parent) : DiagramView(parent), document_(document) {
    setMouseTracking(true);
    connect(&document, &Document::wasReset, this, &DiagramEditor::startOver);
    connect(&document, &Document::caseChanged, this, &DiagramEditor::refresh);
    connect(&document, &Document::conditionChanged, this, &DiagramEditor::refresh);
    connect(&document, &Document::settingsChanged, this, &DiagramEditor::refresh);
    connect(&document, &Document::selectionChanged, this, [this] {
        nudgeGesture_ = 0;
        if (document_.selection().buses.size() == 1)
            cursorBus_ = document_.selection().buses.front();
        if (!choosing_)
            bringSelectionIntoView();
        update();
    });
    refresh();
}

void DiagramEditor::refresh() {
    shown_.network = document_.snapshot();
    shown_.stage = document_.stage();
    shown_.scenario = document_.scenario();
    shown_.dispatch = document_.settings().dispatch;
    hovered_ = {};
    setScene(shown_);
}

void DiagramEditor::startOver() {
    stopArranging();
    shown_.overlay = {};
    cursorBus_ = -1;
    setTool(Tool::Select);
    refresh();
    fit();
}

void DiagramEditor::setOverlay(Overlay overlay) {
    shown_.overlay = std::move(overlay);
    refresh();
}

void DiagramEditor::setTool(Tool tool) {
    cancelDrag();
    tool_ = tool;
    setCursor(tool == Tool::Select ? Qt::ArrowCursor : tool == Tool::Pan ? Qt::OpenHandCursor : Qt::CrossCursor);
    update();
    emit toolChanged(tool);
}

void DiagramEditor::adoptPositions(const Positions& positions) {
    document_.adoptPositions([&](Case& network) { placeMissing(network, positions); });
}

void DiagramEditor::rearrange(Arrangement arrangement) {
    arrange(arrangement, [this](const Positions& positions) {
        document_.edit(tr("Arrange"), [&](Case& network) { applyArrangement(network, positions); });
        fit();
    });
}

void DiagramEditor::choose(Selection selection) {
    const QScopedValueRollback choosing(choosing_, true);
    document_.select(std::move(selection));
}

void DiagramEditor::bringSelectionIntoView() {
    // A table may select a new row before the diagram has heard of it.
    if (scene().network != document_.snapshot())
        refresh();
    const QRectF bounds = boundsOf(sheet(), document_.selection());
    if (!bounds.isEmpty() && !frame().content().contains(camera().toView(bounds.center())))
        setCamera(Camera::centredOn(bounds.center(), camera().zoom, frame().content()));
}

double DiagramEditor::gridStep() const {
    return 10 / sheet().spread;
}

void DiagramEditor::addBusAt(QPointF point) {
    int bus = 0;
    document_.edit(tr("Add bus"), [&](Case& network) {
        bus = addBus(network);
        setPosition(network.buses[bus], point);
    });
    choose({.buses = {bus}});
}

void DiagramEditor::addSymbols(const std::vector<int>& buses) {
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
    paintHalo(painter, sheet(), look, area, document_.selection(), look.selection);
}

void DiagramEditor::paintOver(QPainter& painter, const Look& look) {
    if (const Drag* drag = liveDrag())
        drag->paint(painter, look, look.zoom * sheet().spread);
}

QString DiagramEditor::note() const {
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
        return {};
    }
}

QString DiagramEditor::emptyText() const {
    return tool_ == Tool::Bus
               ? tr("Click anywhere to add the first bus.")
               : tr("This case has no buses yet.\nChoose the bus tool at the left, or press B, and click here.");
}

} // namespace gridwright::diagram
