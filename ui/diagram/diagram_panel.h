#pragma once

#include "ui/diagram/overlay.h"
#include "ui/document/document.h"

#include <QWidget>

namespace gridwright {

/// The one-line diagram of the document's case, with its tools and legend.
class DiagramPanel : public QWidget {
    Q_OBJECT

public:
    explicit DiagramPanel(Document& document, QWidget* parent = nullptr);

    void setOverlay(Overlay overlay);
    const Overlay& overlay() const { return overlay_; }

    /// Zoom in, zoom out, fit and arrange.
    QList<QAction*> viewActions() const { return viewActions_; }
    /// Select, add bus and draw corridor.
    QList<QAction*> toolActions() const { return toolActions_; }
    /// The corridors that are drawn with added circuits.
    QList<int> highlightedCorridors() const;

signals:
    /// The user asks to edit the selection, by a double click or Enter.
    void editRequested();

private:
    Document& document_;
    Overlay overlay_;
    QList<QAction*> viewActions_;
    QList<QAction*> toolActions_;
};

} // namespace gridwright
