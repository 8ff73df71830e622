#pragma once

#include "ui/common/theme.h"

#include <qcustomplot.h>

namespace gridwright {

/// Colours that colour-blind readers can tell apart, on a dark or light ground. They repeat after the ninth.
QColor seriesColor(int series, bool dark = applicationIsDark());

/// Whether the axis counts things, and so has no tick between whole numbers.
void setWholeTicks(QCPAxis& axis, bool whole);

/// A QCustomPlot that follows the palette, and says so when it has nothing to show.
class Plot : public QCustomPlot {
public:
    Plot(const QString& name, const QString& placeholder);

protected:
    /// Gives the axes and the legend the palette's colours. Overrides colour their graphs too.
    virtual void restyle();
    /// A graph without a name has no entry in the legend.
    QCPGraph* addSeries(const QString& name = {});
    /// Sets the ranges to the visible data, with a margin, and redraws soon.
    void fitAndRedraw();
    /// For a plot that sets its own ranges: says this in place of the axes, unless it is empty.
    void sayInstead(const QString& text);
    /// Puts the legend in a row above the axes, where it hides no curve.
    void placeLegendAbove();

    void changeEvent(QEvent* event) override;
    void showEvent(QShowEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    QString placeholder_;
    bool empty_ = true;
};

} // namespace gridwright
