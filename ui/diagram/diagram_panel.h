#pragma once

#include "ui/diagram/overlay.h"
#include "ui/document/document.h"

#include <QWidget>

namespace gridwright {

namespace diagram {
class DiagramEditor;
}

/// The one-line diagram of the document's case, with its tools and legend.
class DiagramPanel : public QWidget {
    Q_OBJECT

public:
    explicit DiagramPanel(Document& document, QWidget* parent = nullptr);

    void setOverlay(Overlay overlay);
    const Overlay& overlay() const;
    diagram::DiagramEditor& editor() const { return *editor_; }

    /// Zoom in, zoom out, fit and arrange.
    QList<QAction*> viewActions() const { return viewActions_; }
    /// Select, pan, and a tool for each thing that can be drawn.
    QList<QAction*> toolActions() const { return toolActions_; }
    /// The corridors that are drawn with added circuits.
    QList<int> highlightedCorridors() const;

signals:
    /// The user asks to edit the selection, by a double click or Enter.
    void editRequested();

private:
    /// An action whose keys work while the diagram has the focus.
    QAction* addEditorAction(const QString& name, const QString& text, const QList<QKeySequence>& keys);
    void addToolActions();
    void addViewActions();

    diagram::DiagramEditor* editor_;
    QList<QAction*> viewActions_;
    QList<QAction*> toolActions_;
};

} // namespace gridwright
