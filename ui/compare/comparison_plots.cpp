#include "ui/compare/comparison_plots.h"

#include "engine/model/text.h"
#include "ui/common/text.h"

namespace gridwright {
namespace {

class SpreadPlot : public ComparisonPlot {
public:
    SpreadPlot() : ComparisonPlot("compared convergence", tr("Curves appear here once runs have a feasible plan.")) {}

    QString describe(QPointF pixel) const override {
        const double effort = std::max(0.0, xAxis->pixelToCoord(pixel.x()));
        QStringList lines{tr("After %1").arg(effortText(effort))};
        for (const auto& [row, spread] : spreads_) {
            const Series& series = comparison().standings[row].series;
            const auto next = std::ranges::upper_bound(spread, effort, {}, &SpreadPoint::effort);
            const SpreadPoint point = next == spread.begin() ? SpreadPoint() : *std::prev(next);
            QString text = valueText(point.median);
            if (const auto [better, worse] = bandOf(point); series.runs.size() > 1 && worse)
                text =
                    tr("median %1").arg(text) +
                    (better == worse
                         ? QString()
                         : tr(" (%1 to %2)").arg(toQt(formatNumber(better.value_or(0))), toQt(formatNumber(*worse))));
            else if (series.runs.size() > 1 && point.withPlan > 0)
                text = tr("%1 of %2 runs have a plan").arg(point.withPlan).arg(series.runs.size()) +
                       (point.median ? tr(", median %1").arg(text) : QString());
            lines << QString("%1: %2").arg(toQt(series.name), text);
        }
        return spreads_.empty() ? QString() : lines.join('\n');
    }

private:
    using Band = std::pair<std::optional<double>, std::optional<double>>;

    Band bandOf(const SpreadPoint& point) const {
        return projects().wholeRange ? Band(point.best, point.worst) : Band(point.betterQuartile, point.worseQuartile);
    }

    void draw() override {
        setUpEffortAxis();
        setUpValueAxis(*yAxis);
        spreads_.clear();
        const std::vector<Standing>& standings = comparison().standings;
        for (int row = 0; row < countOf(standings); ++row) {
            if (const Series& series = standings[row].series; comparison().sharesAxis(series) && !series.isGivenPlan())
                spreads_[row] = spreadOf(series, projects().effort);
        }
        for (const auto& [row, spread] : spreads_)
            drawBand(spread, lookOf(row));
        for (const auto& run : live())
            drawLive(*run);
        for (const auto& [row, spread] : spreads_)
            drawMedian(spread, lookOf(row),
                       toQt(standings[row].series.name) + (standings[row].isRanked() ? QString() : tr(", not ranked")));
        for (int row = 0; row < countOf(standings); ++row) {
            const Standing& standing = standings[row];
            if (standing.series.isGivenPlan() && standing.best && comparison().sharesAxis(standing.series))
                addLevel(*yAxis, *standing.best, QPen(lookOf(row).pen.color(), 1, lookOf(row).pen.style()),
                         toQt(standing.series.name));
        }
        addYardsticks(*yAxis);
    }

    void add(QCPGraph* steps, double effort, std::optional<double> value) const {
        if (value && (effort > 0 || !projects().logEffort))
            steps->addData(effort, *value);
    }

    void drawBand(const std::vector<SpreadPoint>& spread, const SeriesLook& look) {
        QCPGraph* betterEdge = addSteps(Qt::NoPen);
        QCPGraph* worseEdge = addSteps(Qt::NoPen);
        for (const SpreadPoint& point : spread) {
            if (const auto [better, worse] = bandOf(point); worse) {
                add(betterEdge, point.effort, better);
                add(worseEdge, point.effort, worse);
            }
        }
        worseEdge->setBrush(look.wash);
        worseEdge->setChannelFillGraph(betterEdge);
    }

    void drawMedian(const std::vector<SpreadPoint>& spread, const SeriesLook& look, const QString& name) {
        QCPGraph* line = addSteps(look.pen, name);
        for (const SpreadPoint& point : spread)
            add(line, point.effort, point.median);
        if (line->data()->isEmpty())
            return;
        // The marker shows in the legend and at both ends, not at every step.
        line->setScatterStyle(look.marker);
        line->setScatterSkip(std::max(0, line->dataCount() - 2));
    }

    void drawLive(const Run& run) {
        QPen pen = lookOf(run, 0).pen;
        pen.setWidth(1);
        QCPGraph* line = addSteps(pen);
        for (const Progress& progress : run.curve)
            add(line, effortAt(progress, projects().effort), progress.best);
    }

    std::map<int, std::vector<SpreadPoint>> spreads_; ///< By row of the standings.
};

class BoxPlot : public ComparisonPlot {
public:
    BoxPlot() : ComparisonPlot("box plot", tr("The runs' results appear here once they have a feasible plan.")) {
        yAxis->setRangeReversed(true);
        yAxis->grid()->setVisible(false);
        axisRect()->setRangeDrag(Qt::Horizontal);
        axisRect()->setRangeZoom(Qt::Horizontal);
    }

    QSize paperSize() const override { return {760, 70 + 32 * std::max(3, countOf(rows_))}; }

    QString describe(QPointF pixel) const override {
        const int line = qRound(yAxis->pixelToCoord(pixel.y()));
        if (line < 0 || line >= countOf(rows_))
            return {};
        const Standing& standing = comparison().standings[rows_[line]];
        return tr("%1\nBest: %2\nQuartiles: %3 and %4\nMedian: %5\nWorst: %6")
            .arg(toQt(standing.series.name), valueText(standing.best), valueText(standing.betterQuartile),
                 valueText(standing.worseQuartile), valueText(standing.median), valueText(standing.worst));
    }

private:
    void draw() override {
        setUpValueAxis(*xAxis);
        rows_.clear();
        const auto names = QSharedPointer<QCPAxisTickerText>::create();
        for (int row = 0; row < countOf(comparison().standings); ++row) {
            const Standing& standing = comparison().standings[row];
            if (!comparison().sharesAxis(standing.series))
                continue;
            QString name =
                fontMetrics().elidedText(toQt(standing.series.name), Qt::ElideMiddle, 16 * fontMetrics().height());
            if (const int runs = countOf(standing.series.runs); standing.feasible < runs)
                name += runs == 1 ? tr(" (infeasible)") : tr(" (%1 of %2 feasible)").arg(standing.feasible).arg(runs);
            names->addTick(countOf(rows_), name);
            drawBox(standing, countOf(rows_), lookOf(row));
            rows_.push_back(row);
        }
        yAxis->setTicker(names);
        addYardsticks(*xAxis);
    }

    void drawBox(const Standing& standing, double line, const SeriesLook& look) {
        std::vector<double> values;
        for (const auto& run : standing.series.runs) {
            if (const std::optional<double> value = valueOf(*run))
                values.push_back(*value);
        }
        if (values.size() > 1 && standing.betterQuartile && standing.median && standing.worseQuartile) {
            const auto [least, most] = std::ranges::minmax(values);
            const auto [lower, upper] = std::minmax(*standing.betterQuartile, *standing.worseQuartile);
            const QPen pen(look.pen.color(), 1);
            auto* box = new QCPStatisticalBox(yAxis, xAxis);
            box->addData(line, least, lower, *standing.median, upper, most);
            box->setWidth(0.66);
            box->setWhiskerWidth(0.3);
            box->setPen(pen);
            box->setBrush(look.wash);
            box->setWhiskerPen(pen);
            box->setWhiskerBarPen(pen);
            box->setMedianPen(QPen(look.pen.color(), 3, Qt::SolidLine, Qt::FlatCap));
        }
        QCPGraph* dots = addSteps(Qt::NoPen);
        dots->setAdaptiveSampling(false);
        dots->setScatterStyle({look.marker.shape(), look.pen.color(), look.wash, 5});
        // Fanned out, so that equal results do not hide each other.
        for (int index = 0; index < countOf(values); ++index)
            dots->addData(values[index], line + 0.5 * ((index + 0.5) / countOf(values) - 0.5));
    }

    void adjustRanges() override { yAxis->setRange(-0.6, countOf(rows_) - 0.4); }

    std::vector<int> rows_; ///< Of the standings, by line.
};

class TargetPlot : public ComparisonPlot {
public:
    TargetPlot() : ComparisonPlot("time to target", tr("How soon the runs reach the best plan is plotted here.")) {}

    QString describe(QPointF pixel) const override {
        const double effort = std::max(0.0, xAxis->pixelToCoord(pixel.x()));
        QStringList lines{tr("After %1").arg(effortText(effort))};
        for (const auto& [row, efforts] : efforts_) {
            const Series& series = comparison().standings[row].series;
            lines << toQt(series.name) + tr(": %1 of %2 runs")
                                             .arg(std::ranges::upper_bound(efforts, effort) - efforts.begin())
                                             .arg(series.runs.size());
        }
        return efforts_.empty() ? QString() : lines.join('\n');
    }

private:
    void draw() override {
        setUpEffortAxis();
        efforts_.clear();
        if (!comparison().target)
            return;
        yAxis->setLabel(tr("Runs that reached %1 (%)").arg(valueText(comparison().target)));
        double start = projects().logEffort ? infinity : 0;
        double end = 0;
        for (int row = 0; row < countOf(comparison().standings); ++row) {
            const Standing& standing = comparison().standings[row];
            if (!standing.isRanked() || standing.series.isGivenPlan())
                continue;
            efforts_[row] = effortsToTarget(comparison(), standing.series, projects().effort);
            for (const double effort : efforts_[row])
                start = effort > 0 ? std::min(start, effort / 2) : start;
            for (const auto& run : standing.series.runs)
                end = std::max(end, run->curve.empty() ? 0 : effortAt(run->curve.back(), projects().effort));
        }
        for (const auto& [row, efforts] : efforts_) {
            const Series& series = comparison().standings[row].series;
            QCPGraph* line = addSteps(lookOf(row).pen, toQt(series.name));
            QVector<double> keys{std::min(start, end / 2)};
            QVector<double> percents{0};
            for (const double effort : efforts) {
                percents << 100.0 * countOf(keys) / countOf(series.runs);
                keys << std::max(effort, keys.front());
            }
            line->setData(keys << end, percents + QVector<double>{percents.back()}, true);
            line->setScatterStyle(lookOf(row).marker);
            line->setScatterSkip(countOf(efforts) / 25);
        }
    }

    void adjustRanges() override { yAxis->setRange(-4, 104); }

    std::map<int, std::vector<double>> efforts_; ///< By row of the standings.
};

} // namespace

ComparisonPlot* makeComparisonPlot(Product product) {
    if (product == Product::BoxPlot)
        return new BoxPlot;
    if (product == Product::TimeToTarget)
        return new TargetPlot;
    return new SpreadPlot;
}

} // namespace gridwright
