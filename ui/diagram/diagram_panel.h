#pragma once

#include "ui/diagram/overlay.h"
#include "ui/document/document.h"

#include <QWidget>

class QMenu;
class QVBoxLayout;

namespace gridwright {

namespace diagram {
class DiagramEditor;
class PropertyPanel;
} // namespace diagram

/// The one-line diagram of the document's case, with its tools and legend.
class DiagramPanel : public QWidget {
    Q_OBJECT

public:
    explicit DiagramPanel(Document& document, QWidget* parent = nullptr);

    /// Puts a bar of controls under the legend.
    void addBelow(QWidget* bar);
    void setOverlay(Overlay overlay);
    const Overlay& overlay() const;
    diagram::DiagramEditor& editor() const { return *editor_; }

    /// Zoom, fit, find, what to show, arrange and properties.
    QList<QAction*> viewActions() const { return viewActions_; }
    /// Select, pan, and a tool for each thing that can be drawn.
    QList<QAction*> toolActions() const { return toolActions_; }
    /// The keys that show less or more of the network, for other widgets to take as their own.
    QList<QAction*> neighbourhoodActions() const { return neighbourhoodActions_; }
    /// The commands for the selection, which are also the context menu. Others may add to it.
    QMenu* selectionMenu() const { return selectionMenu_; }
    /// The corridors that are drawn with added circuits.
    QList<int> highlightedCorridors() const;

signals:
    /// The user asks to edit the selection in the tables: by its command, or by a double click or Enter while the
    /// properties are closed.
    void editRequested();

private:
    void addToolActions();
    void addViewActions();
    QMenu* makeShowMenu();
    QMenu* makeArrangeMenu();
    QWidget* makeToolBar();

    diagram::DiagramEditor* editor_;
    diagram::PropertyPanel* properties_;
    QMenu* selectionMenu_;
    QVBoxLayout* middle_;
    QAction* showProperties_ = nullptr;
    QList<QAction*> viewActions_;
    QList<QAction*> toolActions_;
    QList<QAction*> neighbourhoodActions_;
};

} // namespace gridwright
