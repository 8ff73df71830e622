// The editor's mouse and keyboard.
#include "ui/diagram/diagram_editor.h"

#include "ui/diagram/drawing_edits.h"
#include "ui/diagram/selections.h"

#include <QAction>
#include <QApplication>
#include <QMouseEvent>

namespace gridwright::diagram {
namespace {

bool extendsSelection(const QInputEvent& event) {
    return event.modifiers().testAnyFlags(Qt::ShiftModifier | Qt::ControlModifier);
}

bool drawsLinks(Tool tool) {
    return tool == Tool::Circuit || tool == Tool::Candidate;
}

} // namespace

Drag* DiagramEditor::liveDrag() {
    if (drag_ && drag_->isStale())
        drag_.reset();
    return drag_.get();
}

void DiagramEditor::cancelDrag() {
    if (liveDrag())
        std::exchange(drag_, nullptr)->cancel();
    update();
}

std::optional<int> DiagramEditor::busAt(QPointF inView) {
    // More forgiving than itemAt, since a tool that wants a bus has nothing else to hit.
    const Selection item = itemAt(inView);
    if (!item.empty() && item.corridors.empty() && item.links.empty())
        return busesTouched(document_.network(), item).front();
    const std::optional<int> nearest = busTowards(sheet(), camera().toSheet(inView), {});
    const bool isNear = nearest && lengthOf(camera().toView(sheet().bars[*nearest].centre) - inView) < 24;
    return isNear ? nearest : std::nullopt;
}

std::optional<Handle> DiagramEditor::handleAt(QPointF inView) const {
    for (const Handle& handle : handles()) {
        if (lengthOf(camera().toView(handle.point) - inView) < 6)
            return handle;
    }
    return std::nullopt;
}

void DiagramEditor::mousePressEvent(QMouseEvent* event) {
    say({});
    if (event->button() == Qt::MiddleButton || (event->button() == Qt::LeftButton && tool_ == Tool::Pan))
        return startPanning(*event);
    if (event->button() != Qt::LeftButton)
        return cancelDrag();
    // The second click of a corridor ends it on release.
    if ((drawsLinks(tool_) && liveDrag()) || !frame().content().contains(event->position()))
        return;
    pressPoint_ = event->position();
    clicked_ = {};
    if (tool_ == Tool::Select)
        pressToSelect(*event);
    else
        pressToDraw(event->position());
}

void DiagramEditor::pressToSelect(const QMouseEvent& event) {
    const QPointF start = toCase(event.position());
    const Selection item = itemAt(event.position());
    drag_.reset();
    if (const std::optional<Handle> handle = handleAt(event.position()); handle && !extendsSelection(event)) {
        drag_ = dragHandle(document_, sheet(), *handle);
        return;
    }
    if (item.empty()) {
        if (!extendsSelection(event))
            choose({});
        drag_ =
            std::make_unique<StretchDrag>(document_, StretchDrag::Shape::Box, start, [this](QPointF from, QPointF to) {
                const QRectF box = QRectF(from * sheet().spread, to * sheet().spread).normalized();
                choose(united(document_.selection(), itemsWithin(sheet(), box)));
            });
        return;
    }
    if (extendsSelection(event))
        return choose(toggled(document_.selection(), item));
    if (!includes(document_.selection(), item))
        choose(item);
    clicked_ = item;
    if (!item.links.empty())
        return;
    if (!scene().closerPositions.empty())
        drag_ =
            std::make_unique<ReshapeDrag>(document_, QString(), [this](Case&, QPointF, bool) { refusesReshaping(); });
    else if (item.corridors.empty())
        startMove(busesTouched(document_.network(), item).front(), start);
    else if (!document_.selection().buses.empty())
        startMove(document_.selection().buses.front(), start);
    else
        drag_ = dragNewBend(document_, sheet(), item.corridors.front(), start * sheet().spread);
}

void DiagramEditor::startMove(int grabbed, QPointF start) {
    const std::vector<int> buses = united({.buses = {grabbed}}, document_.selection()).buses;
    const QPointF origin = sheet().bars[grabbed].centre / sheet().spread;
    drag_ = std::make_unique<ReshapeDrag>(
        document_, buses.size() > 1 ? tr("Move buses") : tr("Move bus"),
        [buses, origin, start, step = gridStep()](Case& network, QPointF point, bool snaps) {
            const QPointF place = origin + point - start;
            moveBuses(network, buses, snapped(place, snaps ? step : step / 10) - origin);
        });
}

void DiagramEditor::pressToDraw(QPointF inView) {
    holdCamera();
    const std::optional<int> bus = busAt(inView);
    if (!bus) {
        if (tool_ == Tool::Bus)
            addBusAt(snapped(toCase(inView), gridStep()));
    } else if (tool_ == Tool::Bus) {
        choose({.buses = {*bus}});
    } else if (drawsLinks(tool_)) {
        startLink(*bus);
    } else {
        addSymbols({*bus});
    }
}

void DiagramEditor::startLink(int bus) {
    choose({.buses = {bus}});
    const QPointF start = sheet().bars[bus].centre / sheet().spread;
    drag_ =
        std::make_unique<StretchDrag>(document_, StretchDrag::Shape::Line, start, [this, bus](QPointF, QPointF end) {
            const std::optional<int> other = busAt(camera().toView(end * sheet().spread));
            if (other == bus)
                startLink(bus);
            else if (other)
                link(bus, *other);
        });
}

void DiagramEditor::mouseMoveEvent(QMouseEvent* event) {
    pointer_ = event->position();
    if (isPanning())
        return DiagramView::mouseMoveEvent(event);
    if (pressPoint_ && lengthOf(event->position() - *pressPoint_) < QApplication::startDragDistance() / 2.0)
        return;
    pressPoint_.reset();
    if (Drag* drag = liveDrag()) {
        holdCamera();
        drag->moveTo(toCase(event->position()), !event->modifiers().testFlag(Qt::AltModifier));
    }
    Selection hovered;
    if (tool_ == Tool::Select && !drag_) {
        hovered = itemAt(event->position());
        setCursor(handleAt(event->position()) ? Qt::SizeAllCursor : Qt::ArrowCursor);
    } else if (tool_ != Tool::Select && tool_ != Tool::Pan) {
        if (const std::optional<int> bus = busAt(event->position()))
            hovered.buses = {*bus};
    }
    if (hovered != std::exchange(hovered_, hovered))
        update();
}

void DiagramEditor::mouseReleaseEvent(QMouseEvent* event) {
    if (isPanning())
        return DiagramView::mouseReleaseEvent(event);
    if (event->button() != Qt::LeftButton)
        return;
    const bool isClick = std::exchange(pressPoint_, std::nullopt).has_value();
    if (!liveDrag())
        return;
    const std::unique_ptr<Drag> drag = std::move(drag_);
    if (drawsLinks(tool_))
        drag->moveTo(toCase(event->position()), false);
    if (isClick && !clicked_.empty())
        choose(clicked_);
    else
        drag->finish();
    update();
}

void DiagramEditor::mouseDoubleClickEvent(QMouseEvent* event) {
    if (event->button() != Qt::LeftButton)
        return;
    if (tool_ == Tool::Select && !extendsSelection(*event) && !itemAt(event->position()).empty()) {
        choose(itemAt(event->position()));
        emit editRequested();
    } else if (tool_ != Tool::Generator && tool_ != Tool::Load) {
        mousePressEvent(event);
    }
}

void DiagramEditor::contextMenuEvent(QContextMenuEvent* event) {
    if (isPanning())
        return;
    cancelDrag();
    QPointF place = event->pos();
    if (event->reason() == QContextMenuEvent::Mouse) {
        pointer_ = place;
        if (const Selection item = itemAt(place); item.empty() || !includes(document_.selection(), item))
            choose(item);
    } else {
        const QPointF middle = camera().toView(boundsOf(sheet(), document_.selection()).center());
        place =
            !document_.selection().empty() && frame().content().contains(middle) ? middle : frame().content().center();
    }
    emit menuRequested(mapToGlobal(place.toPoint()));
}

QAction* DiagramEditor::actionFor(const QKeyEvent& event) const {
    const QKeySequence keys(
        QKeyCombination(event.modifiers() & ~Qt::KeypadModifier, static_cast<Qt::Key>(event.key())));
    for (QAction* action : actions()) {
        if (action->isEnabled() && action->shortcuts().contains(keys))
            return action;
    }
    return nullptr;
}

bool DiagramEditor::event(QEvent* event) {
    if (event->type() == QEvent::ShortcutOverride) {
        // The diagram's own keys come before the window's while it has the focus.
        const auto& key = *static_cast<QKeyEvent*>(event);
        if (hasFocus() &&
            (actionFor(key) || key.key() == Qt::Key_Escape || (liveDrag() && key.matches(QKeySequence::Undo)))) {
            event->accept();
            return true;
        }
    } else if (event->type() == QEvent::Leave) {
        hovered_ = {};
        // The mouse also leaves for the context menu, whose Paste belongs where it was opened.
        if (!QApplication::activePopupWidget())
            pointer_.reset();
        update();
    }
    return DiagramView::event(event);
}

bool DiagramEditor::eventFilter(QObject* /*watched*/, QEvent* event) {
    // An open menu leaves the focus here, and the diagram's keys would take the menu's own letters.
    if (event->type() != QEvent::ShortcutOverride || !QApplication::activePopupWidget() ||
        !actionFor(*static_cast<QKeyEvent*>(event)))
        return false;
    event->accept();
    return true;
}

void DiagramEditor::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    if (QAction* action = actionFor(*event)) {
        action->trigger();
    } else if (const std::optional<QPointF> direction = arrowDirection(key)) {
        pressArrow(*direction, *event);
    } else if (key == Qt::Key_Return || key == Qt::Key_Enter) {
        pressEnter();
    } else if (key == Qt::Key_Escape || (liveDrag() && event->matches(QKeySequence::Undo))) {
        pressEscape();
    } else if ((key == Qt::Key_PageDown || key == Qt::Key_PageUp) && cursorBus_ >= 0 &&
               cursorBus_ < countOf(sheet().bars)) {
        const std::vector<Selection> items = itemsOfBus(document_.network(), sheet(), cursorBus_);
        const auto place = std::ranges::find(items, document_.selection()) - items.begin();
        document_.select(items[(place + (key == Qt::Key_PageDown ? 1 : countOf(items) - 1)) % countOf(items)]);
    } else {
        DiagramView::keyPressEvent(event);
    }
}

void DiagramEditor::pressArrow(QPointF direction, const QKeyEvent& event) {
    const Selection selection = document_.selection();
    if (event.modifiers().testFlag(Qt::ControlModifier)) {
        const bool continues = !selection.empty() && cursorBus_ >= 0 && cursorBus_ < countOf(sheet().bars);
        const std::optional<int> next = continues
                                            ? busTowards(sheet(), sheet().bars[cursorBus_].centre, direction)
                                            : busTowards(sheet(), camera().toSheet(frame().content().center()), {});
        if (next) {
            document_.select(
                united(event.modifiers().testFlag(Qt::ShiftModifier) ? selection : Selection(), {.buses = {*next}}));
            cursorBus_ = *next;
        }
    } else if (selection.buses.empty()) {
        panBy(direction * -60);
    } else if (!refusesReshaping()) {
        holdCamera();
        if (nudgeGesture_ == 0)
            nudgeGesture_ = document_.newGesture();
        const QPointF shift = direction * gridStep() * (event.modifiers().testFlag(Qt::ShiftModifier) ? 5 : 1);
        document_.edit(
            selection.buses.size() > 1 ? tr("Move buses") : tr("Move bus"),
            [&](Case& network) { moveBuses(network, selection.buses, shift); }, nudgeGesture_);
        bringSelectionIntoView();
    }
}

void DiagramEditor::pressEnter() {
    const std::vector<int> buses = document_.selection().buses;
    if (tool_ == Tool::Bus) {
        holdCamera();
        const QPointF wish = buses.empty() ? camera().toSheet(frame().content().center())
                                           : sheet().bars[buses.back()].centre + QPointF(3 * latticeStep, 0);
        addBusAt(freeSpotNear(sheet(), wish) / sheet().spread);
        bringSelectionIntoView();
    } else if (drawsLinks(tool_)) {
        if (buses.size() == 2)
            link(buses[0], buses[1]);
        else if (buses.empty() && !document_.selection().empty())
            emit editRequested();
        else
            say(tr("Select two buses to join them. Ctrl+Shift+arrow adds one."));
    } else if ((tool_ == Tool::Generator || tool_ == Tool::Load) && !buses.empty()) {
        addSymbols(buses);
    } else if (!document_.selection().empty()) {
        emit editRequested();
    }
}

void DiagramEditor::pressEscape() {
    if (liveDrag())
        cancelDrag();
    else if (isArranging() && !lacksPositions(document_.network()))
        stopArranging();
    else if (tool_ != Tool::Select)
        setTool(Tool::Select);
    else
        choose({});
}

} // namespace gridwright::diagram
