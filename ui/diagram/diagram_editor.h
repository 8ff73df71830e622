#pragma once

#include "ui/diagram/diagram_view.h"
#include "ui/diagram/handles.h"

#include <set>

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
    /// An edit of the drawing, during which the page holds still.
    void reshape(const QString& text, const std::function<void(Case&)>& change);
    /// Deletes the selection, and says what went with it.
    void deleteSelection();

    void setLayers(Layers layers);
    void setColouring(const QString& name);
    /// The selection and, if a result points at it, the equipment that is out.
    Selection subject() const;
    /// Hides all buses but those of the items and their neighbours. Without items it says `otherwise`.
    void showNeighbourhood(const Selection& items, const QString& otherwise);
    /// Ends the neighbourhood or, if there is none, the filter.
    void showAllBuses();
    /// Selects the bus, and shows it in the middle, large enough to read.
    void goToBus(int bus);
    /// Selects without scrolling to the selection.
    void choose(Selection selection);

    /// An action whose keys work while the diagram has the focus.
    QAction* addCommand(const QString& name, const QString& text, const QList<QKeySequence>& keys,
                        const std::function<void()>& act);
    /// Shows a message beside the caption, until the next change or click.
    void say(const QString& message);
    QString note() const override;
    /// Where the user last pointed, in the case's x and y; nothing once the mouse has left.
    std::optional<QPointF> pointer() const;
    /// The grid's pitch in the case's x and y.
    double gridStep() const { return gridPitch / sheet().spread; }

signals:
    void toolChanged(gridwright::diagram::Tool tool);
    void layersChanged();
    void editRequested();
    void tablesRequested();
    void menuRequested(QPoint onScreen);

protected:
    void adoptPositions(Case placed) override;
    void paintUnder(QPainter& painter, const Look& look, const QRectF& area) override;
    void paintOver(QPainter& painter, const Look& look) override;
    QString emptyText() const override;

    bool event(QEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    void refresh();
    void startOver();
    void followSelection();

    /// Completes the next scene with the neighbourhood or the filter.
    void choosePart();
    void followFilter();
    void showNewPart();
    QString partNote() const;
    bool areShown(const Selection& items) const;
    /// Adds the items to what the neighbourhood or the filter shows.
    void reveal(const Selection& items);
    void bringSelectionIntoView();
    /// Frames the subject, or makes it the middle of the neighbourhood.
    void followSpotlight();
    void frameSubject();
    /// Says so if the buses are not drawn where they lie.
    bool refusesReshaping();
    /// Stops refitting, so that the page holds still under the user's hand.
    void holdCamera() { setCamera(camera()); }

    QPointF toCase(QPointF inView) const { return camera().toSheet(inView) / sheet().spread; }
    std::vector<Handle> handles() const;
    std::optional<Handle> handleAt(QPointF inView) const;
    std::optional<int> busAt(QPointF inView);
    Drag* liveDrag();
    void cancelDrag();

    void pressToSelect(const QMouseEvent& event);
    void startMove(int grabbed, QPointF start);
    void pressToDraw(QPointF inView);
    void startLink(int bus);
    void addBusAt(QPointF point);
    /// Says so if one of them is a star bus, where nothing can be built.
    bool refusesStarBus(const std::vector<int>& buses);
    void addSymbols(const std::vector<int>& buses);
    void link(int from, int to);

    QAction* actionFor(const QKeyEvent& event) const;
    void pressArrow(QPointF direction, const QKeyEvent& event);
    void pressEnter();
    void pressEscape();

    Document& document_;
    Scene shown_;                          ///< The next scene, which refresh() completes from the document.
    std::set<std::string> hiddenLabels_;   ///< By label, since edits renumber the buses.
    std::set<std::string> revealedLabels_; ///< Shown although the filter would hide them.
    QString message_;
    std::optional<QPointF> pointer_;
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
