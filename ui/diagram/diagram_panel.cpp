#include "ui/diagram/diagram_panel.h"

#include "ui/diagram/bus_finder.h"
#include "ui/diagram/colouring_menu.h"
#include "ui/diagram/property_panel.h"
#include "ui/diagram/selection_menu.h"
#include "ui/diagram/selections.h"
#include "ui/diagram/tool_icons.h"

#include <QActionGroup>
#include <QHBoxLayout>
#include <QToolBar>
#include <QToolButton>

namespace gridwright {

using diagram::Arrangement;
using diagram::DiagramEditor;
using diagram::Glyph;
using diagram::Layers;
using diagram::PropertyPanel;
using diagram::Tool;

DiagramPanel::DiagramPanel(Document& document, QWidget* parent)
    : QWidget(parent), editor_(new DiagramEditor(document, this)), properties_(new PropertyPanel(document)),
      selectionMenu_(new diagram::SelectionMenu(*editor_, this)), middle_(new QVBoxLayout) {
    addToolActions();
    addViewActions();
    selectionMenu_->insertAction(selectionMenu_->actions().constFirst(), showProperties_);

    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->setSpacing(0);
    row->addWidget(makeToolBar());
    middle_->addWidget(editor_, 1);
    row->addLayout(middle_, 1);
    row->addWidget(properties_);
    properties_->hide();
    setFocusProxy(editor_);

    connect(editor_, &DiagramEditor::menuRequested, selectionMenu_,
            [this](QPoint place) { selectionMenu_->popup(place); });
    connect(editor_, &DiagramEditor::tablesRequested, this, &DiagramPanel::editRequested);
    connect(editor_, &DiagramEditor::editRequested, this, [this] {
        if (properties_->isVisible())
            properties_->focusFirstField();
        else
            emit editRequested();
    });
    connect(properties_, &PropertyPanel::left, editor_, qOverload<>(&QWidget::setFocus));
}

QWidget* DiagramPanel::makeToolBar() {
    auto* tools = new QToolBar;
    tools->setOrientation(Qt::Vertical);
    tools->setIconSize({16, 16});
    tools->addActions(toolActions_);
    tools->addSeparator();
    tools->addActions(viewActions_);
    for (QAction* action : std::as_const(viewActions_)) {
        if (action->menu())
            static_cast<QToolButton*>(tools->widgetForAction(action))->setPopupMode(QToolButton::InstantPopup);
    }
    return tools;
}

void DiagramPanel::addToolActions() {
    auto* group = new QActionGroup(this);
    const auto add = [&](Tool tool, Glyph glyph, const QString& name, const QString& text, Qt::Key key) {
        QAction* action = group->addAction(editor_->addCommand(name, text, {key}, [this, tool] {
            editor_->setTool(tool);
            editor_->setFocus();
            // Whatever is drawn needs its data next.
            if (tool != Tool::Select && tool != Tool::Pan)
                showProperties_->setChecked(true);
        }));
        action->setIcon(glyphIcon(glyph));
        action->setCheckable(true);
        action->setChecked(tool == editor_->tool());
        connect(editor_, &DiagramEditor::toolChanged, action,
                [action, tool](Tool now) { action->setChecked(now == tool); });
    };
    add(Tool::Select, Glyph::Select, "selectTool", tr("&Select and move"), Qt::Key_S);
    add(Tool::Pan, Glyph::Pan, "panTool", tr("&Pan"), Qt::Key_H);
    add(Tool::Bus, Glyph::Bus, "busTool", tr("Add a &bus"), Qt::Key_B);
    add(Tool::Generator, Glyph::Generator, "generatorTool", tr("Add a ge&nerator"), Qt::Key_G);
    add(Tool::Load, Glyph::Load, "loadTool", tr("Add a &load"), Qt::Key_L);
    add(Tool::Circuit, Glyph::Circuit, "circuitTool", tr("Draw an &existing circuit"), Qt::Key_E);
    add(Tool::Candidate, Glyph::Candidate, "candidateTool", tr("Draw a &candidate corridor"), Qt::Key_C);
    toolActions_ = group->actions();
}

void DiagramPanel::addViewActions() {
    const auto add = [&](Glyph glyph, QAction* action) {
        action->setIcon(glyphIcon(glyph));
        viewActions_.append(action);
        return action;
    };
    add(Glyph::ZoomIn, editor_->addCommand("zoomIn", tr("Zoom &in"), {QKeySequence::ZoomIn, Qt::CTRL | Qt::Key_Equal},
                                           [this] { editor_->zoomBy(diagram::zoomStep); }));
    add(Glyph::ZoomOut, editor_->addCommand("zoomOut", tr("Zoom &out"), {QKeySequence::ZoomOut},
                                            [this] { editor_->zoomBy(1 / diagram::zoomStep); }));
    add(Glyph::Fit,
        editor_->addCommand("fit", tr("&Fit the diagram"), {Qt::CTRL | Qt::Key_0}, [this] { editor_->fit(); }));
    add(Glyph::Find, editor_->addCommand("findBus", tr("Fi&nd a bus"), {QKeySequence::Find},
                                         [finder = new diagram::BusFinder(*editor_)] { finder->open(); }));
    for (QAction* action : std::as_const(viewActions_))
        action->setShortcutContext(Qt::WindowShortcut);
    add(Glyph::Layers, makeShowMenu()->menuAction());
    add(Glyph::Arrange, makeArrangeMenu()->menuAction());

    showProperties_ =
        add(Glyph::Properties, editor_->addCommand("showProperties", tr("Prop&erties"), {Qt::Key_I}, [] {}));
    showProperties_->setCheckable(true);
    connect(showProperties_, &QAction::toggled, properties_, &QWidget::setVisible);
}

QMenu* DiagramPanel::makeShowMenu() {
    auto* menu = new QMenu(tr("&Show on the diagram"), this);
    const auto addLayer = [&](const QString& name, const QString& text, Qt::Key key, bool Layers::*layer) {
        QAction* action = editor_->addCommand(name, text, {key}, [this, layer] {
            Layers layers = editor_->scene().layers;
            layers.*layer = !(layers.*layer);
            editor_->setLayers(layers);
        });
        action->setCheckable(true);
        action->setChecked(true);
        connect(editor_, &DiagramEditor::layersChanged, action,
                [this, action, layer] { action->setChecked(editor_->scene().layers.*layer); });
        menu->addAction(action);
    };
    addLayer("showLabels", tr("&Labels"), Qt::Key_1, &Layers::labels);
    addLayer("showFlows", tr("&Flows"), Qt::Key_2, &Layers::flows);
    addLayer("showCandidates", tr("&Candidates"), Qt::Key_3, &Layers::candidates);
    menu->addMenu(new diagram::ColouringMenu(*editor_, this));
    menu->addSeparator();

    QAction* nearSelection =
        editor_->addCommand("nearSelection", tr("Only the &neighbourhood of the selection"), {Qt::Key_N},
                            [this] { editor_->showNeighbourhood(editor_->subject(), tr("Select something first.")); });
    neighbourhoodActions_ = {
        nearSelection,
        editor_->addCommand("nearPlan", tr("Only the neighbourhood of the &plan"), {Qt::SHIFT | Qt::Key_N},
                            [this] {
                                const QList<int> added = highlightedCorridors();
                                editor_->showNeighbourhood({.corridors = {added.begin(), added.end()}},
                                                           tr("No added circuits are shown."));
                            }),
        editor_->addCommand(
            "widen", tr("A &wider neighbourhood"), {Qt::Key_W},
            [this] { editor_->showNeighbourhood(itemsWithin(editor_->sheet(), editor_->sheet().bounds), {}); }),
        editor_->addCommand("showAll", tr("&All buses"), {Qt::Key_A}, [this] { editor_->showAllBuses(); })};
    menu->addActions(neighbourhoodActions_);
    selectionMenu_->addSeparator();
    selectionMenu_->addAction(nearSelection);
    return menu;
}

QMenu* DiagramPanel::makeArrangeMenu() {
    auto* menu = new QMenu(tr("&Arrange the buses"), this);
    menu->addAction(editor_->addCommand("arrange", tr("&Automatically"), {},
                                        [this] { editor_->rearrange(Arrangement::Automatic); }));
    menu->addAction(editor_->addCommand("arrangeOnMap", tr("By &latitude and longitude"), {}, [this] {
        if (std::ranges::any_of(editor_->document().network().buses, diagram::isLocated))
            editor_->rearrange(Arrangement::Geographic);
        else
            editor_->say(tr("No bus has a latitude and a longitude. Give them in the Buses table."));
    }));
    return menu;
}

void DiagramPanel::addBelow(QWidget* bar) {
    middle_->addWidget(bar);
}

void DiagramPanel::setOverlay(Overlay overlay) {
    editor_->setOverlay(std::move(overlay));
}

const Overlay& DiagramPanel::overlay() const {
    return editor_->scene().overlay;
}

QList<int> DiagramPanel::highlightedCorridors() const {
    QList<int> corridors;
    for (int corridor = 0; corridor < countOf(editor_->scene().network->corridors); ++corridor) {
        if (editor_->scene().added(corridor) > 0)
            corridors.append(corridor);
    }
    return corridors;
}

} // namespace gridwright
