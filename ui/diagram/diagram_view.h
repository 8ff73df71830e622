#pragma once

#include "ui/common/latest_job.h"
#include "ui/diagram/frame.h"
#include "ui/diagram/labels.h"
#include "ui/diagram/layout.h"
#include "ui/document/selection.h"

#include <QTimer>
#include <QWidget>

namespace gridwright::diagram {

/// Shows a scene, with zoom, pan and tooltips, and edits nothing. It lays out buses that have no position.
class DiagramView : public QWidget {
    Q_OBJECT

public:
    explicit DiagramView(QWidget* parent = nullptr);

    /// The sheet of a very large scene is built in the background, and the last picture stays until then.
    void setScene(Scene scene);
    const Scene& scene() const { return scene_; }
    /// It may lag behind the scene while isDrawing(), but always has the same rows.
    const Sheet& sheet() const { return outline_ ? *outline_ : drawn_.sheet; }
    bool isDrawing() const { return builder_.busy(); }
    const Frame& frame() const { return frame_; }
    /// On the page; Camera::offset takes them to the widget.
    const std::vector<Label>& labels();

    const Camera& camera() const { return camera_; }
    /// Shows everything, and keeps doing so until the user zooms, pans or draws.
    void fit();
    void zoomBy(double factor, std::optional<QPointF> fixedPoint = {});
    void panBy(QPointF pixels);
    /// From now on both views zoom and pan as one.
    void linkWith(DiagramView& other);

    /// Gives a hidden widget the right end of the caption's line, for whenever it is shown.
    void setCaptionWidget(QWidget* widget);
    /// The same for the right end of the legend.
    void setLegendWidget(QWidget* widget);

    bool isArranging() const { return arranger_.busy(); }
    Selection itemAt(QPointF inView);

    QSize sizeHint() const override { return {760, 420}; }
    QSize minimumSizeHint() const override { return {200, 140}; }

signals:
    void sceneChanged();
    void cameraChanged();

protected:
    using Positions = std::vector<QPointF>;

    /// Lays out the scene's case in the background. If its buses or corridors change meanwhile, `done` is not called.
    void arrange(Arrangement arrangement, const std::function<void(const Positions&)>& done);
    void stopArranging();
    /// Acts once the sheet has caught up with the present scene, which is usually at once.
    void whenDrawn(const std::function<void()>& act);
    /// Changes only that part of the scene, which is much quicker than setScene.
    void setSpotlight(Selection items);
    void setCamera(Camera camera, bool fitted = false);
    void startPanning(const QMouseEvent& event);
    bool isPanning() const { return panPoint_.has_value(); }
    Look look() const;

    /// Takes the scene's case, with positions for the buses that had none.
    virtual void adoptPositions(Case placed);
    /// Both paint on the page, under and over the network.
    virtual void paintUnder(QPainter& /*painter*/, const Look& /*look*/, const QRectF& /*area*/) {}
    virtual void paintOver(QPainter& /*painter*/, const Look& /*look*/) {}
    /// What to say beside the caption, and in the middle of an empty page.
    virtual QString note() const { return {}; }
    virtual QString emptyText() const { return {}; }

    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    /// Positions, and the case that was laid out with the missing ones filled in.
    using Arranged = std::pair<Positions, Case>;

    struct Drawing {
        Scene scene;
        Sheet sheet;
        int number = 0; ///< The sceneNumber_ that it was built for.
    };

    void startBuilding();
    void adoptDrawing(Drawing drawing);
    void startArranging(Arrangement arrangement, const std::function<void(Arranged)>& done);
    void arrangeMissing();
    void reframe();

    Scene scene_;
    int sceneNumber_ = 0;
    Drawing drawn_;
    std::optional<Sheet> outline_; ///< Stands in for a drawing whose rows are no longer those of the scene.
    std::vector<std::pair<int, std::function<void()>>> waiting_; ///< Each with the sceneNumber_ that it waits for.
    Frame frame_;
    QWidget* captionWidget_ = nullptr;
    QWidget* legendWidget_ = nullptr;
    Camera camera_;
    bool fitted_ = true;
    std::vector<Label> labels_;
    QRectF labelledArea_; ///< Empty when the labels must be placed again.
    std::optional<QPointF> panPoint_;
    QCursor cursorBeforePanning_;
    std::shared_ptr<const Case> beingArranged_;
    std::shared_ptr<std::atomic<int>> arrangedPercent_;
    QString failure_;
    QTimer progressTimer_;
    LatestJob arranger_;
    LatestJob builder_;
};

/// The way that an arrow key points; nothing for other keys.
std::optional<QPointF> arrowDirection(int key);

} // namespace gridwright::diagram
