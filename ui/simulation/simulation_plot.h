#pragma once

#include "ui/common/plot.h"
#include "ui/simulation/shown_year.h"

namespace gridwright {

/// A plot of the shown year. The wheel zooms, a drag pans and a click moves the hour; keys do the same.
class SimulationPlot : public Plot {
    Q_OBJECT

public:
    SimulationPlot(const QString& name, ShownYear& shown);

    bool isZoomed() const;
    void showAll();

signals:
    void zoomChanged();

protected:
    /// Fills the plot from a result, and calls setExtent. Returns why there is nothing to draw, if that is so.
    virtual QString draw() = 0;
    virtual void markHour() {}
    virtual std::optional<int> hourAt(QPointF /*coordinates*/) const { return std::nullopt; }
    /// What a tooltip says of the hour, after its time.
    virtual QStringList figuresAt(int /*hour*/) const { return {}; }

    const ShownYear& shown() const { return shown_; }
    bool isDrawn() const { return drawn_; }
    QColor ink() const { return palette().color(QPalette::Text); }
    bool isDark() const { return palette().color(QPalette::Base).lightness() < 128; }
    void allowZoom(Qt::Orientations directions);
    /// The whole of the axis. A zoom is kept while that stays the same.
    void setExtent(QCPAxis& axis, const QCPRange& whole);
    void placeLegendBeside();
    /// Draws again, at once or when the plot comes into view.
    void refresh();

    void restyle() override;
    bool event(QEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    std::optional<int> hourUnder(QPoint pixel) const;
    void keepWithinExtent(QCPAxis& axis);

    ShownYear& shown_;
    std::map<QCPAxis*, QCPRange> extents_;
    QPoint pressedAt_;
    bool drawn_ = false;
};

} // namespace gridwright
