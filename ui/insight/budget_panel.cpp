#include "ui/insight/budget_panel.h"

#include "engine/study/wording.h"
#include "ui/common/plot.h"
#include "ui/common/report_table.h"
#include "ui/common/text.h"
#include "ui/run/run_text.h"

namespace gridwright {
namespace {

/// Cost and years.
QPointF budgetPoint(const Run& run) {
    const Verdict verdict = run.verdict.value_or(Verdict());
    return {verdict.cost, static_cast<double>(verdict.adequateYears.value_or(0))};
}

} // namespace

class BudgetPlot : public Plot {
public:
    explicit BudgetPlot(std::function<void(int point)> choose)
        : Plot("budgetCurve", tr("How many years of growth does each sum of money buy?")), choose_(std::move(choose)),
          steps_(addSeries()), chosen_(addSeries()) {
        steps_->setLineStyle(QCPGraph::lsStepLeft);
        yAxis->setLabel(tr("Adequate years"));
        setWholeTicks(*yAxis, true);
    }

    void showPoints(const RunList& points, std::optional<int> chosen) {
        points_ = points;
        steps_->data()->clear();
        chosen_->data()->clear();
        for (const auto& point : points)
            steps_->addData(budgetPoint(*point).x(), budgetPoint(*point).y());
        if (chosen)
            chosen_->addData(budgetPoint(*points[*chosen]).x(), budgetPoint(*points[*chosen]).y());
        if (!points.empty())
            xAxis->setLabel(withUnit(tr("Investment"), toQt(points.front()->network->costUnit)));
        fitAndRedraw();
    }

protected:
    void restyle() override {
        Plot::restyle();
        steps_->setPen(QPen(seriesColor(0), 2));
        steps_->setScatterStyle({QCPScatterStyle::ssDisc, seriesColor(0), 8});
        chosen_->setScatterStyle({QCPScatterStyle::ssCircle, QPen(seriesColor(1), 3), Qt::NoBrush, 15});
    }

    void mousePressEvent(QMouseEvent* event) override {
        if (const std::optional<int> point = pointNear(event->position()))
            choose_(*point);
    }

    void mouseMoveEvent(QMouseEvent* event) override {
        const std::optional<int> point = pointNear(event->position());
        setCursor(point ? Qt::PointingHandCursor : Qt::ArrowCursor);
        setToolTip(point ? asRichText(outcomeText(*points_[*point])) : QString());
    }

private:
    std::optional<int> pointNear(QPointF pixel) const {
        std::optional<int> nearest;
        double reach = 14;
        for (int point = 0; point < countOf(points_); ++point) {
            const QPointF at = budgetPoint(*points_[point]);
            if (const double distance = QLineF(pixel, steps_->coordsToPixels(at.x(), at.y())).length();
                distance < reach) {
                reach = distance;
                nearest = point;
            }
        }
        return nearest;
    }

    std::function<void(int)> choose_;
    QCPGraph* steps_;
    QCPGraph* chosen_;
    RunList points_;
};

BudgetPanel::BudgetPanel(const Document& document, ShownPlan& shown)
    : document_(document), shown_(shown), inquiry_(new Inquiry("budget", tr("Trace the curve"))),
      years_(inquiry_->addNumber("curveYears", tr("Up to"), new NumberEdit({1, mostAdequateYears, true}, tr("years")),
                                 12,
                                 tr("The most years without an overload, after the last stage, to find a plan for."))),
      growth_(inquiry_->addNumber("curveGrowth", tr("Growth"),
                                  new NumberEdit({.min = 0.001, .max = 100}, tr("% a year")), 0,
                                  tr("How fast load and generation keep growing after the last stage."))),
      seconds_(inquiry_->addPatience()), plot_(new BudgetPlot([this](int point) { shown_.showRun(points_[point]); })),
      table_(new ReportTable("budgets")) {
    inquiry_->fill(*this, {plot_, table_});
    table_->setPlaceholder(tr("The cheapest plan for each number of years."));
    connect(inquiry_, &Inquiry::asked, this, &BudgetPanel::trace);
    connect(&document, &Document::wasReset, this, &BudgetPanel::startOver);
    connect(&document, &Document::settingsChanged, this, &BudgetPanel::followGrowth);
    connect(&document, &Document::caseChanged, this, &BudgetPanel::describe);
    connect(&shown, &ShownPlan::runChanged, this, &BudgetPanel::markShown);
    connect(table_, &ReportTable::rowChosen, this, [this](int row) { shown_.showRun(points_[row]); });
    startOver();
}

void BudgetPanel::startOver() {
    inquiry_->cancel();
    inquiry_->say(tr("Uses the study's dispatch and security."));
    followGrowth();
    list({});
}

void BudgetPanel::followGrowth() {
    if (const double rate = document_.settings().growthRate; rate != std::exchange(studyGrowth_, rate))
        growth_->setValue(100 * rate);
}

void BudgetPanel::trace() {
    Settings settings = document_.settings();
    settings.growthRate = growth_->value().value_or(0) / 100;
    list({});
    inquiry_->say(tr("Searching…"));
    inquiry_->search(
        [network = document_.snapshot(), settings, years = static_cast<int>(years_->value().value_or(1)),
         seconds = seconds_->value().value_or(1)](const std::stop_token& stop, const RunSink& sink) {
            return budgetCurve(network, settings, years, seconds, stop, sink);
        },
        [this](std::shared_ptr<const Run> point) { take(std::move(point)); },
        [this](RunList points) {
            const std::optional<int> chosen = table_->chosenRow();
            list(std::move(points));
            // The finished point has its proof, which the one first shown lacked.
            if (chosen && *chosen < countOf(points_))
                shown_.showRun(points_[*chosen]);
            if (points_.empty())
                inquiry_->say(inquiry_->wasStopped() ? tr("Stopped before the first plan.")
                                                     : tr("No plan was found. Run the study to learn why."));
            describe();
        });
}

void BudgetPanel::take(std::shared_ptr<const Run> point) {
    RunList points = points_;
    std::erase_if(points, [&](const auto& shorter) { return budgetPoint(*shorter).x() >= budgetPoint(*point).x(); });
    points.push_back(std::move(point));
    list(std::move(points));
}

void BudgetPanel::list(RunList points) {
    using enum ReportColumn::Kind;
    table_->clearReport();
    points_ = std::move(points);
    const auto proof = [this](int row) {
        return points_[row]->status == Status::Optimal ? ReportCell{.text = tr("yes"), .tone = Tone::Good}
                                                       : ReportCell{inquiry_->busy() ? "…" : tr("no")};
    };
    const auto plan = [this](int row) {
        return ReportCell{toQt(planInWords(*points_[row]->network, points_[row]->plan.value_or(Plan())))};
    };
    if (!points_.empty()) {
        table_->setReport(
            {{tr("Years"), {}, Number, [this](int row) { return numberCell(budgetPoint(*points_[row]).y()); }},
             {withUnit(tr("Cost"), toQt(points_.front()->network->costUnit)),
              {},
              Number,
              [this](int row) { return numberCell(budgetPoint(*points_[row]).x()); }},
             {tr("Proven"), tr("Whether no plan at this cost can last longer, and none that lasts as long costs less."),
              Label, proof},
             {tr("Circuits"), {}, Prose, plan}},
            countOf(points_));
    }
    markShown();
}

void BudgetPanel::markShown() {
    const std::optional<int> chosen = placeIn(points_, [this](const auto& point) { return point == shown_.run(); });
    table_->markRow(chosen);
    plot_->showPoints(points_, chosen);
}

void BudgetPanel::describe() {
    if (points_.empty() || inquiry_->busy())
        return;
    Settings asked = points_.front()->settings;
    asked.budget.reset();
    inquiry_->say(document_.isOutdated(*points_.front())
                      ? tr("Outdated: the data have changed since this curve was traced.")
                      : tr("%1%2. Click a point.")
                            .arg(inquiry_->wasStopped() ? tr("Stopped. ") : QString(),
                                 capitalised(toQt(settingsInWords(*points_.front()->network, asked)))));
}

} // namespace gridwright
