#include "ui/run/progress_panel.h"

#include "engine/model/projects.h"
#include "engine/model/text.h"
#include "engine/study/wording.h"
#include "ui/common/inputs.h"
#include "ui/common/report_table.h"
#include "ui/common/text.h"
#include "ui/run/convergence_plot.h"

#include <QScrollBar>

#include <cmath>

namespace gridwright {
namespace {

enum CurveContent : unsigned { Records = 1, Steps = 2, Means = 4, Bounds = 8 };

using RecordAt = std::function<const Progress&(int row)>;
using Kind = ReportColumn::Kind;

std::string stepInWords(const Case& network, const ConstructionStep& step) {
    constexpr std::array verbs{"Add ", "Remove ", "Postpone "};
    return concat(verbs[static_cast<int>(step.action)], projectLabel(network, projectOf(network, step.corridor)),
                  network.stages.size() > 1 ? concat(", stage ", step.stage + 1) : "");
}

std::string fractionsInWords(const Case& network, const ConstructionStep& step) {
    std::string text;
    for (const FractionalCircuits& part : step.fractional)
        text += concat(text.empty() ? "" : ",  ", projectLabel(network, projectOf(network, part.corridor)), ": ",
                       part.circuits);
    return step.outage ? concat("With ", outageName(network, *step.outage), " out:  ", text) : text;
}

std::vector<ReportColumn> stepColumns(const std::shared_ptr<const Case>& network, const RecordAt& record) {
    const auto step = [record](int row) { return record(row).step.value_or(ConstructionStep()); };
    const QString unit = toQt(network->costUnit);
    return {{QObject::tr("Step"), {}, Kind::Number, [](int row) { return numberCell(row + 1); }},
            {QObject::tr("Circuit"), QObject::tr("The circuit chosen, or one taken out again as needless."),
             Kind::Label, [=](int row) { return ReportCell{toQt(stepInWords(*network, step(row)))}; }},
            {withUnit(QObject::tr("So far"), unit), QObject::tr("The cost of the plan after this step."), Kind::Number,
             [=](int row) { return numberCell(step(row).costSoFar); }},
            {withUnit(QObject::tr("LP"), unit), QObject::tr("What the fractional circuits would cost."), Kind::Number,
             [=](int row) { return step(row).fractional.empty() ? ReportCell() : numberCell(step(row).relaxedCost); }},
            {QObject::tr("Fractional solution"),
             QObject::tr("The circuits that each corridor would still need if they could be built in fractions."),
             Kind::Prose, [=](int row) { return ReportCell{toQt(fractionsInWords(*network, step(row)))}; }}};
}

std::optional<double> gapPercent(const Progress& progress) {
    if (!progress.best || !progress.bound || *progress.bound <= 0)
        return std::nullopt;
    return 100 * std::abs(*progress.best - *progress.bound) / *progress.bound;
}

std::vector<ReportColumn> searchColumns(const Run& run, unsigned contents, const RecordAt& record) {
    const QString unit =
        run.settings.objective == Objective::Adequacy ? QObject::tr("years") : toQt(run.network->costUnit);
    std::vector<ReportColumn> columns;
    const auto add = [&](const QString& title, const QString& help, auto value, int decimals = 3) {
        columns.push_back({title, help, Kind::Number, [=](int row) {
                               return numberCell(std::optional<double>(std::invoke(value, record(row))), decimals);
                           }});
    };
    add(QObject::tr("Iteration"), {}, &Progress::iteration);
    add(QObject::tr("Time (s)"), {}, &Progress::seconds);
    add(QObject::tr("Evaluations"), QObject::tr("The plans checked so far."), &Progress::evaluations);
    add(withUnit(QObject::tr("Best"), unit), QObject::tr("The best feasible plan so far."), &Progress::best);
    if (contents & Means)
        add(withUnit(QObject::tr("Mean"), unit), QObject::tr("Of the population's feasible plans."), &Progress::mean);
    if (contents & Bounds) {
        add(withUnit(QObject::tr("Bound"), unit), QObject::tr("No plan can be better than this."), &Progress::bound);
        add(QObject::tr("Gap (%)"), QObject::tr("How far the best plan can be from the optimum."), gapPercent, 2);
    }
    return columns;
}

} // namespace

ProgressPanel::ProgressPanel(ShownPlan& shown, const RunWorker& worker)
    : shown_(shown), plot_(new ConvergencePlot),
      against_(new Choice({tr("Iterations"), tr("Time (s)"), tr("Evaluations")})),
      table_(new ReportTable("iterations")) {
    against_->setObjectName("against");
    against_->setAccessibleName(tr("Horizontal axis"));
    against_->setToolTip(tr("What the horizontal axis counts"));
    against_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    auto* chart = new QWidget;
    chart->setBackgroundRole(QPalette::Base);
    chart->setAutoFillBackground(true);
    auto* layout = new QVBoxLayout(chart);
    layout->setContentsMargins(0, 0, 0, 3);
    layout->setSpacing(0);
    layout->addWidget(plot_, 1);
    layout->addWidget(against_, 0, Qt::AlignHCenter);
    addWidget(chart);
    addWidget(table_);
    setSizes({4000, 6000});

    connect(&shown, &ShownPlan::runChanged, this, &ProgressPanel::startOver);
    connect(&shown, &ShownPlan::assessed, this, [this] {
        const bool borrowed = shown_.run() && shown_.assessment().bound != shown_.run()->bound && !shown_.isLive();
        plot_->setKnownBound(borrowed ? shown_.assessment().bound : std::nullopt);
    });
    connect(&worker, &RunWorker::progressed, this, [this, &worker] {
        if (shown_.isLive())
            table_->setPlaceholder(worker.activity().inWords());
        catchUp();
    });
    connect(against_, &Choice::activated, this, [this](int index) {
        axisChosen_ = true;
        plot_->showRun(shown_.run(), static_cast<ConvergencePlot::Against>(index));
    });
    connect(table_, &ReportTable::rowChosen, this, [this](int row) {
        followsEnd_ = false;
        if (const std::optional<ConstructionStep>& step = shown_.run()->curve[tabulated_[row]].step)
            shown_.pointAtCorridor(step->corridor);
    });
    // The table's height may settle after its rows have come.
    QScrollBar* scroll = table_->verticalScrollBar();
    connect(scroll, &QScrollBar::actionTriggered, this,
            [this, scroll] { followsEnd_ = scroll->sliderPosition() == scroll->maximum(); });
    connect(scroll, &QScrollBar::rangeChanged, this, [this, scroll] {
        if (followsEnd_)
            scroll->setValue(scroll->maximum());
    });
    startOver();
}

void ProgressPanel::startOver() {
    table_->clearReport();
    table_->setPlaceholder(shown_.run() && !shown_.isLive() ? tr("This result has no record of iterations.")
                                                            : tr("Each iteration gets a row here."));
    tabulated_.clear();
    recordsSeen_ = 0;
    contents_ = 0;
    plot_->showRun(nullptr, {});
    against_->hide();
    catchUp();
}

void ProgressPanel::catchUp() {
    const std::shared_ptr<const Run> run = shown_.run();
    if (!run || recordsSeen_ == countOf(run->curve))
        return;
    const bool follows = followsEnd_ || recordsSeen_ == 0;
    const unsigned before = contents_;
    for (const Progress& progress : std::span(run->curve).subspan(recordsSeen_)) {
        contents_ |=
            Records | (progress.step ? Steps : 0U) | (progress.mean ? Means : 0U) | (progress.bound ? Bounds : 0U);
    }
    // A construction is tabulated step by step, unless it is only the start of a search.
    const bool stepwise = (contents_ & Steps) && !(contents_ & Means);
    if (contents_ != before) {
        table_->clearReport();
        tabulated_.clear();
        recordsSeen_ = 0;
    }
    for (; recordsSeen_ < countOf(run->curve); ++recordsSeen_) {
        if (!stepwise || run->curve[recordsSeen_].step)
            tabulated_.push_back(recordsSeen_);
    }
    if (contents_ == before) {
        table_->growTo(countOf(tabulated_));
        plot_->catchUp();
    } else {
        const RecordAt record = [this, run](int row) -> const Progress& { return run->curve[tabulated_[row]]; };
        table_->setReport(stepwise ? stepColumns(run->network, record) : searchColumns(*run, contents_, record),
                          countOf(tabulated_));
        using enum ConvergencePlot::Against;
        if (!axisChosen_)
            against_->setCurrentIndex(static_cast<int>(!stepwise && (contents_ & Bounds) ? Seconds : Iterations));
        against_->show();
        plot_->showRun(run, static_cast<ConvergencePlot::Against>(against_->currentIndex()));
    }
    followsEnd_ = shown_.isLive() ? follows : !stepwise;
    if (followsEnd_)
        table_->scrollToBottom();
}

} // namespace gridwright
