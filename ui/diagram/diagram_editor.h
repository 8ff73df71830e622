#pragma once

#include "ui/diagram/diagram_view.h"
#include "ui/diagram/drags.h"

namespace gridwright::diagram {

enum class Tool { Select, Pan, Bus, Generator, Load, Circuit, Candidate };

/// The view of a document's case in which the user selects and draws, by mouse or keyboard.
class DiagramEditor : public DiagramView {
    Q_OBJECT

public:
    explicit DiagramEditor(Document& document, QWidget* parent = nullptr);

    Document& document() const { return document_; }
    void setOverlay(Overlay overlay);
    Tool tool() const { return tool_; }
    void setTool(Tool tool);
    /// Lays the case out anew in the background, as one undo step.
    void rearrange(Arrangement arrangement);

signals:
    void toolChanged(gridwright::diagram::Tool tool);
    void editRequested();

protected:
    void adoptPositions(const Positions& positions) override;
    void paintUnder(QPainter& painter, const Look& look, const QRectF& area) override;
    void paintOver(QPainter& painter, const Look& look) override;
    QString note() const override;
    QString emptyText() const override;

    bool event(QEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    void refresh();
    void startOver();
    /// Selects without scrolling to the selection.
    void choose(Selection selection);
    void bringSelectionIntoView();
    /// Stops refitting, so that the page holds still under the user's hand.
    void holdCamera() { setCamera(camera()); }

    QPointF toCase(QPointF inView) const { return camera().toSheet(inView) / sheet().spread; }
    double gridStep() const;
    std::optional<int> busAt(QPointF inView);
    Drag* liveDrag();
    void cancelDrag();

    void pressToSelect(const QMouseEvent& event);
    void pressToDraw(QPointF inView);
    void startLink(int bus);
    void addBusAt(QPointF point);
    void addSymbols(const std::vector<int>& buses);
    void link(int from, int to);

    QAction* actionFor(const QKeyEvent& event) const;
    void pressArrow(QPointF direction, const QKeyEvent& event);
    void pressEnter();
    void pressEscape();

    Document& document_;
    Scene shown_; ///< The next scene, which refresh() completes from the document.
    Tool tool_ = Tool::Select;
    Selection hovered_;
    std::unique_ptr<Drag> drag_;
    std::optional<QPointF> pressPoint_; ///< Until the mouse has moved far enough for a drag.
    Selection clicked_;                 ///< What alone stays selected if the press turns out to be a click.
    int cursorBus_ = -1;                ///< Where the keyboard's walk through the diagram stands.
    int nudgeGesture_ = 0;
    bool choosing_ = false;
};

} // namespace gridwright::diagram
