#pragma once

#include "engine/report/products.h"
#include "ui/common/plot.h"

namespace gridwright {

/// A plot of a comparison. It takes its colours from its own palette, so it can be drawn for paper in any theme.
class ComparisonPlot : public Plot {
public:
    /// `live` are runs in progress.
    void present(const Comparison& comparison, const PlotOptions& options, const RunList& live = {});
    /// The values under the pointer, as plain text.
    virtual QString describe(QPointF pixel) const = 0;
    virtual QSize paperSize() const { return {760, 380}; }

protected:
    /// The colour is the algorithm's. Further series of one algorithm differ in shade, dashes and marker.
    struct SeriesLook {
        QPen pen;
        QCPScatterStyle marker;
        QColor wash;
    };

    ComparisonPlot(const QString& name, const QString& placeholder);

    /// Adds the graphs and sets the labels.
    virtual void draw() = 0;
    /// Called once the axes fit the graphs.
    virtual void adjustRanges() {}

    SeriesLook lookOf(const Run& run, int variant) const;
    SeriesLook lookOf(int row) const;
    QCPGraph* addSteps(const QPen& pen, const QString& name = {});
    /// A line across the plot at a value of that axis, with an entry in the legend.
    void addLevel(QCPAxis& axis, double value, const QPen& pen, const QString& name);
    /// The proven optimum or else the bound, and a target that was asked for.
    void addYardsticks(QCPAxis& axis);
    void setUpEffortAxis();
    void setUpValueAxis(QCPAxis& axis);
    QString effortText(double effort) const;
    QString valueText(std::optional<double> value) const;

    const Comparison& comparison() const { return comparison_; }
    const PlotOptions& projects() const { return options_; }
    const RunList& live() const { return live_; }

    void restyle() override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    void rebuild();
    void fitAxis(QCPAxis& axis);

    Comparison comparison_;
    PlotOptions options_;
    RunList live_;
    std::vector<std::pair<QCPAxis*, double>> levels_;
    bool zoomed_ = false;
};

/// For Product::Convergence, BoxPlot or TimeToTarget. The caller owns it.
ComparisonPlot* makeComparisonPlot(Product product);

} // namespace gridwright
