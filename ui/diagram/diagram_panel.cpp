#include "ui/diagram/diagram_panel.h"

#include "ui/diagram/diagram_editor.h"
#include "ui/diagram/selections.h"
#include "ui/diagram/tool_icons.h"

#include <QActionGroup>
#include <QHBoxLayout>
#include <QToolBar>

namespace gridwright {

using diagram::Glyph;
using diagram::Tool;

DiagramPanel::DiagramPanel(Document& document, QWidget* parent)
    : QWidget(parent), editor_(new diagram::DiagramEditor(document, this)) {
    addToolActions();
    addViewActions();
    QAction* remove = addEditorAction("diagramDelete", tr("&Delete"), {QKeySequence::Delete, Qt::Key_Backspace});
    connect(remove, &QAction::triggered, &document, &Document::deleteSelection);
    QAction* selectAll = addEditorAction("diagramSelectAll", tr("Select &All"), {QKeySequence::SelectAll});
    connect(selectAll, &QAction::triggered, this, [this, &document] {
        document.select(itemsWithin(editor_->sheet(), diagram::grown(editor_->sheet().bounds, 1000)));
    });
    connect(editor_, &diagram::DiagramEditor::editRequested, this, &DiagramPanel::editRequested);

    auto* tools = new QToolBar;
    tools->setOrientation(Qt::Vertical);
    tools->setIconSize({16, 16});
    tools->addActions(toolActions_);
    tools->addSeparator();
    tools->addActions(viewActions_);

    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->setSpacing(0);
    row->addWidget(tools);
    row->addWidget(editor_);
    setFocusProxy(editor_);
}

QAction* DiagramPanel::addEditorAction(const QString& name, const QString& text, const QList<QKeySequence>& keys) {
    auto* action = new QAction(text, this);
    action->setObjectName(name);
    action->setShortcuts(keys);
    action->setShortcutContext(Qt::WidgetShortcut);
    if (!keys.empty())
        action->setToolTip(QString("%1 (%2)").arg(action->toolTip(), keys.front().toString(QKeySequence::NativeText)));
    editor_->addAction(action);
    return action;
}

void DiagramPanel::addToolActions() {
    auto* group = new QActionGroup(this);
    const auto add = [&](Tool tool, Glyph glyph, const QString& name, const QString& text, Qt::Key key) {
        QAction* action = group->addAction(addEditorAction(name, text, {key}));
        action->setIcon(glyphIcon(glyph));
        action->setCheckable(true);
        action->setChecked(tool == editor_->tool());
        connect(action, &QAction::triggered, this, [this, tool] {
            editor_->setTool(tool);
            editor_->setFocus();
        });
        connect(editor_, &diagram::DiagramEditor::toolChanged, action,
                [action, tool](Tool now) { action->setChecked(now == tool); });
    };
    add(Tool::Select, Glyph::Select, "selectTool", tr("&Select and Move"), Qt::Key_S);
    add(Tool::Pan, Glyph::Pan, "panTool", tr("&Pan"), Qt::Key_H);
    add(Tool::Bus, Glyph::Bus, "busTool", tr("Add &Bus"), Qt::Key_B);
    add(Tool::Generator, Glyph::Generator, "generatorTool", tr("Add &Generator"), Qt::Key_G);
    add(Tool::Load, Glyph::Load, "loadTool", tr("Add &Load"), Qt::Key_L);
    add(Tool::Circuit, Glyph::Circuit, "circuitTool", tr("Draw &Existing Circuit"), Qt::Key_E);
    add(Tool::Candidate, Glyph::Candidate, "candidateTool", tr("Draw &Candidate Corridor"), Qt::Key_C);
    toolActions_ = group->actions();
}

void DiagramPanel::addViewActions() {
    const auto add = [&](Glyph glyph, const QString& name, const QString& text, const QList<QKeySequence>& keys,
                         auto act) {
        QAction* action = addEditorAction(name, text, keys);
        action->setIcon(glyphIcon(glyph));
        action->setShortcutContext(Qt::WindowShortcut);
        connect(action, &QAction::triggered, this, act);
        viewActions_.append(action);
    };
    add(Glyph::ZoomIn, "zoomIn", tr("Zoom &In"), {QKeySequence::ZoomIn, Qt::CTRL | Qt::Key_Equal},
        [this] { editor_->zoomBy(diagram::zoomStep); });
    add(Glyph::ZoomOut, "zoomOut", tr("Zoom &Out"), {QKeySequence::ZoomOut},
        [this] { editor_->zoomBy(1 / diagram::zoomStep); });
    add(Glyph::Fit, "fit", tr("&Fit Diagram"), {Qt::CTRL | Qt::Key_0}, [this] { editor_->fit(); });
    add(Glyph::Arrange, "arrange", tr("&Arrange Buses"), {},
        [this] { editor_->rearrange(diagram::Arrangement::Automatic); });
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
