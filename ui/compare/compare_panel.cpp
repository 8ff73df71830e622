#include "ui/compare/compare_panel.h"

#include "engine/report/comparison_tables.h"
#include "ui/common/inputs.h"
#include "ui/common/report_table.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/compare/campaign_dialog.h"
#include "ui/compare/comparison_plots.h"
#include "ui/compare/plan_diagrams.h"
#include "ui/compare/plan_dialog.h"
#include "ui/compare/runs_tree.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QHeaderView>
#include <QMenu>
#include <QProgressBar>
#include <QPushButton>
#include <QScrollBar>
#include <QSplitter>
#include <QToolButton>

namespace gridwright {
namespace {

enum Page { ConvergencePage, BoxPage, TargetPage, PlansPage, DiagramsPage };

} // namespace

ComparePanel::ComparePanel(Document& document, RunWorker& single, ShownPlan& shown)
    : document_(document), single_(single), shown_(shown), worker_(document), exportMenu_(new QMenu(this)),
      tree_(new RunsTree(document, worker_)), warnings_(new Notice), plans_(new ReportTable("plans")),
      diagrams_(new PlanDiagrams(document)), standings_(new ReportTable("standings")), basis_(mutedLabel()) {
    makeActions();
    allowSorting(*standings_);
    warnings_->setObjectName("comparisonWarnings");
    basis_->setObjectName("comparisonBasis");
    auto* middle = new QSplitter;
    middle->addWidget(treeColumn());
    middle->addWidget(pages());
    middle->setChildrenCollapsible(false);
    middle->setStretchFactor(1, 1);
    middle->setSizes({13 * fontMetrics().height(), 1});
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(4, 4, 4, 4);
    layout->setSpacing(4);
    layout->addLayout(topBar());
    layout->addWidget(warnings_);
    layout->addWidget(middle, 1);
    layout->addWidget(standings_);
    layout->addWidget(basis_);

    refreshTimer_.setSingleShot(true);
    connect(&refreshTimer_, &QTimer::timeout, this, &ComparePanel::refresh);
    for (const auto changed : {&Document::wasReset, &Document::runsChanged, &Document::conditionChanged})
        connect(&document, changed, this, &ComparePanel::refreshSoon);
    connect(&document, &Document::caseChanged, this, &ComparePanel::refreshSoon);
    connect(&document, &Document::wasReset, this, [this] {
        failure_.clear();
        pages_->setTabVisible(DiagramsPage, document_.kind().hasNetwork());
    });
    connect(&worker_, &CampaignWorker::changed, this, &ComparePanel::refreshSoon);
    connect(&worker_, &CampaignWorker::changed, this, &ComparePanel::refreshProgress);
    connect(&worker_, &CampaignWorker::failed, this, [this](const QString& message) { failure_ = message; });
    connect(&worker_, &CampaignWorker::finished, this, [this] {
        if (isVisible() && !shown_.isLive())
            showBestRun();
    });
    connect(tree_, &RunsTree::ticksChanged, this, &ComparePanel::refreshSoon);
    connect(tree_, &RunsTree::repeatRequested, this, &ComparePanel::repeat);
    connect(tree_, &RunsTree::showRequested, this, [this](const std::shared_ptr<const Run>& run) {
        shown_.showRun(run);
        emit runShown();
    });
    connect(standings_, &ReportTable::rowChosen, this,
            [this](int row) { shown_.showRun(comparison_.standings[row].bestRun); });
    connect(plans_, &ReportTable::rowOpened, this, &ComparePanel::showProject);
    refreshProgress();
}

void ComparePanel::makeActions() {
    start_ = new QAction(tr("&Compare algorithms…"), this);
    start_->setObjectName("newCampaign");
    start_->setShortcut(Qt::Key_F6);
    start_->setToolTip(tr("Run several algorithms on many seeds, with an equal budget (F6)"));
    connect(start_, &QAction::triggered, this, &ComparePanel::askForCampaign);
    checkPlan_ = new QAction(tr("Chec&k a plan…"), this);
    checkPlan_->setObjectName("checkPlan");
    checkPlan_->setToolTip(tr("Verify a plan that you type or read from CSV, and compare it like any run"));
    connect(checkPlan_, &QAction::triggered, this, [this] { askForPlan(nullptr); });
}

QLayout* ComparePanel::topBar() {
    progress_ = new QProgressBar;
    progress_->setObjectName("campaignProgress");
    stop_ = new QPushButton(tr("Stop"));
    stop_->setObjectName("stopCampaign");
    stop_->setToolTip(tr("Keep the finished runs, and drop those in progress"));
    connect(stop_, &QPushButton::clicked, &worker_, &CampaignWorker::stop);
    resume_ = new QPushButton;
    resume_->setObjectName("resumeCampaign");
    connect(resume_, &QPushButton::clicked, this, [this] {
        if (const std::shared_ptr<const Run> run = unfinished())
            worker_.start(run->network, run->settings, run->campaign);
    });
    auto* exports = new QPushButton(tr("Export"));
    exports->setObjectName("exportComparison");
    exports->setMenu(exportMenu_);
    auto* bar = new QHBoxLayout;
    for (QPushButton* button : {buttonFor(start_), buttonFor(checkPlan_), resume_})
        bar->addWidget(button);
    bar->addWidget(progress_, 100);
    bar->addWidget(stop_);
    bar->addStretch(1);
    bar->addWidget(exports);
    return bar;
}

QWidget* ComparePanel::treeColumn() {
    auto* column = new QWidget;
    auto* grid = new QGridLayout(column);
    grid->setContentsMargins({});
    grid->setSpacing(2);
    grid->addWidget(tree_, 0, 0, 1, countOf(tree_->buttonActions()));
    int place = 0;
    for (QAction* action : tree_->buttonActions()) {
        auto* button = new QToolButton;
        button->setDefaultAction(action);
        button->setObjectName(action->objectName());
        button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
        grid->addWidget(button, 1, place++);
    }
    return column;
}

QWidget* ComparePanel::pages() {
    pages_ = new QTabWidget;
    pages_->setObjectName("comparePages");
    pages_->addTab(makeComparisonPlot(Product::Convergence), tr("Convergence"));
    pages_->addTab(makeComparisonPlot(Product::BoxPlot), tr("Final results"));
    pages_->addTab(makeComparisonPlot(Product::TimeToTarget), tr("Time to target"));
    pages_->addTab(plans_, tr("Plans"));
    pages_->addTab(diagrams_, tr("Two diagrams"));
    plans_->setPlaceholder(tr("What each algorithm's best plan builds is listed here."));
    connect(pages_, &QTabWidget::currentChanged, this, &ComparePanel::refresh);
    auto* column = new QWidget;
    auto* layout = new QVBoxLayout(column);
    layout->setContentsMargins({});
    layout->setSpacing(2);
    layout->addWidget(pages_, 1);
    layout->addWidget(plotControls());
    return column;
}

QWidget* ComparePanel::plotControls() {
    plotControls_ = new QWidget;
    auto* row = new QHBoxLayout(plotControls_);
    row->setContentsMargins({});
    const auto add = [row](auto* control, const QString& name, const QString& help) {
        control->setObjectName(name);
        control->setToolTip(help);
        control->setAccessibleDescription(help);
        row->addWidget(control);
        return control;
    };
    effort_ = add(new Choice({tr("Against time"), tr("Against evaluations"), tr("Against iterations")}), "effort",
                  tr("The horizontal axis. An iteration is more work in one algorithm than in another."));
    logEffort_ = add(new QCheckBox(tr("Log scale")), "logEffort", tr("Make the axis of effort logarithmic"));
    logValue_ = add(new QCheckBox(tr("Log cost")), "logValue", tr("Make the axis of cost logarithmic"));
    band_ = add(new Choice({tr("Band: middle half"), tr("Band: all runs")}), "band",
                tr("The line is the median of the runs, and the band their spread"));
    row->addStretch(1);
    for (Choice* choice : {effort_, band_}) {
        choice->setSizeAdjustPolicy(QComboBox::AdjustToContents);
        connect(choice, &QComboBox::activated, this, &ComparePanel::refreshPage);
    }
    logEffort_->setChecked(PlotOptions().logEffort);
    logValue_->setChecked(PlotOptions().logValue);
    for (QCheckBox* box : {logEffort_, logValue_})
        connect(box, &QCheckBox::toggled, this, &ComparePanel::refreshPage);
    return plotControls_;
}

Comparison ComparePanel::comparison() const {
    return compare(seriesOf(tree_->tickedRuns()), document_.runs());
}

void ComparePanel::showBestRun() {
    if (const std::shared_ptr<const Run> best = comparison().bestRun())
        shown_.showRun(best);
}

PlotOptions ComparePanel::plotOptions() const {
    return {static_cast<Effort>(effort_->currentIndex()), logEffort_->isChecked(), logValue_->isChecked(),
            band_->currentIndex() == 1};
}

void ComparePanel::askForCampaign() {
    finishTyping();
    emit wantsAttention();
    auto* dialog = new CampaignDialog(document_, this);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(dialog, &QDialog::accepted, this,
            [this, dialog] { begin(document_.settings(), dialog->campaign(), dialog->threads()); });
    dialog->open();
}

void ComparePanel::askForPlan(const Run* earlier) {
    finishTyping();
    auto* dialog = new PlanDialog(document_, earlier, this);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(dialog, &QDialog::accepted, this, [this] { shown_.showRun(document_.runs().back()); });
    dialog->open();
}

void ComparePanel::begin(const Settings& settings, Campaign campaign, int threads) {
    campaign.name = nextCampaignName(document_.runs());
    campaign.parts = 1;
    const Run sample{.network = document_.snapshot(),
                     .settings = settings,
                     .campaign = std::make_shared<const Campaign>(std::move(campaign))};
    failure_.clear();
    tree_->tickOnly(sample);
    worker_.start(sample.network, settings, sample.campaign, threads);
}

void ComparePanel::repeat(const std::shared_ptr<const Run>& run, bool whole) {
    if (whole)
        return begin(run->settings, *run->campaign, 0);
    const bool given = run->request.algorithm.empty();
    if (!given && single_.isRunning())
        return announce(this, tr("Another run is in progress. Wait for it, or stop it."));
    document_.useSettingsOf(*run);
    given ? askForPlan(run.get()) : single_.start();
}

std::shared_ptr<const Run> ComparePanel::unfinished() const {
    const RunList ticked = tree_->tickedRuns();
    for (const auto& campaign : campaignsOf(ticked)) {
        if (!missingTasks(*campaign, document_.runs()).empty())
            return runsOf(*campaign, ticked).front();
    }
    return nullptr;
}

void ComparePanel::showEvent(QShowEvent* event) {
    QWidget::showEvent(event);
    refresh();
}

void ComparePanel::resizeEvent(QResizeEvent* event) {
    QWidget::resizeEvent(event);
    fitStandings();
}

void ComparePanel::fitStandings() {
    standings_->fitHeight(std::max(3, height() / 3 / standings_->verticalHeader()->defaultSectionSize()));
    if (standings_->horizontalHeader()->length() > width() - 12)
        standings_->setFixedHeight(standings_->height() + standings_->horizontalScrollBar()->sizeHint().height());
}

void ComparePanel::refreshSoon() {
    if (isVisible())
        refreshTimer_.start();
}

void ComparePanel::refresh() {
    tree_->refresh();
    comparison_ = comparison();
    QStringList warnings = toQt(comparison_.warnings);
    if (comparison_.reference && document_.isOutdated(*comparison_.reference))
        warnings << tr("The data have changed since the ranked runs.");
    warnings_->say(failure_.isEmpty() ? warnings.join(' ') : tr("The comparison failed. %1").arg(failure_),
                   failure_.isEmpty() ? Tone::Caution : Tone::Bad);

    const bool tabulated = comparison_.reference && pages_->currentIndex() < PlansPage;
    standings_->showTable(standingsTable(comparison_), [this](int row) -> std::optional<Tone> {
        if (row < countOf(comparison_.standings) && !comparison_.standings[row].isRanked())
            return Tone::Caution;
        return comparison_.leader == row ? std::optional(Tone::Good) : std::nullopt;
    });
    fitStandings();
    standings_->setVisible(tabulated);
    basis_->setText(
        comparison_.reference
            ? tr("%1 Time and evaluations count up to each run's best plan.").arg(toQt(comparison_.basisInWords()))
            : tr("Press “Compare algorithms” to run several of them on this study."));
    basis_->setVisible(tabulated || !(comparison_.reference || worker_.isRunning()));
    refreshProgress();
    refreshPage();
}

void ComparePanel::refreshProgress() {
    const bool running = worker_.isRunning();
    start_->setEnabled(!running);
    stop_->setVisible(running);
    stop_->setEnabled(!worker_.isStopping());
    progress_->setVisible(running);
    const std::shared_ptr<const Run> lacking = running ? nullptr : unfinished();
    resume_->setVisible(lacking != nullptr);
    if (lacking) {
        const int missing = countOf(missingTasks(*lacking->campaign, document_.runs()));
        resume_->setText(tr("Do the %1").arg(toQt(countInWords(missing, "missing run"))));
        resume_->setToolTip(
            asRichText(tr("Finish %1, on the data that it began with").arg(toQt(lacking->campaign->name))));
    }
    if (!running)
        return;
    progress_->setMaximum(worker_.campaign()->taskCount());
    progress_->setValue(worker_.finishedCount());
    const std::optional<double> left = worker_.secondsLeft();
    progress_->setFormat(worker_.isStopping() ? tr("Stopping…")
                         : left               ? tr("%v of %m runs, about %1 left").arg(durationText(std::ceil(*left)))
                                              : tr("%v of %m runs"));
}

void ComparePanel::listPlans() {
    const ResultTable table = plansForReaders(comparison_);
    std::vector<std::optional<Tone>> tones;
    for (const std::vector<ResultCell>& cells : table.rows) {
        const bool differs = std::ranges::adjacent_find(cells.begin() + 1, cells.end(), std::not_equal_to(),
                                                        &ResultCell::text) != cells.end();
        tones.push_back(differs ? std::optional(Tone::Accent) : std::nullopt);
    }
    planLabels_.clear();
    for (const std::vector<ResultCell>& cells : table.rows)
        planLabels_.push_back(cells.front().text);
    plans_->showTable(table, [tones](int row) { return tones[row]; });
}

/// Draws the best of the plans that build it.
void ComparePanel::showProject(int row) {
    for (const Standing& standing : comparison_.standings) {
        const std::shared_ptr<const Run> run = standing.bestRun;
        if (!run || !run->plan || !document_.kind().hasNetwork())
            continue;
        const StudyKind& kind = kindOf(*run->network);
        const ProjectLabels labelOf = kind.projectLabels(*run->network);
        for (const Addition& addition : run->plan->additions()) {
            if (labelOf(addition.project) + kind.stageSuffix(*run->network, addition.stage) != planLabels_[row])
                continue;
            shown_.showRun(run);
            document_.showCondition(std::max(addition.stage, document_.stage()), document_.scenario());
            return shown_.pointAtCorridor(addition.project);
        }
    }
}

void ComparePanel::refreshPage() {
    const int page = pages_->currentIndex();
    plotControls_->setVisible(page < PlansPage);
    effort_->setVisible(page != BoxPage);
    logEffort_->setVisible(page != BoxPage);
    logValue_->setVisible(page != TargetPage && !comparison_.countsYears());
    band_->setVisible(page == ConvergencePage);
    if (page == PlansPage)
        listPlans();
    else if (page == DiagramsPage)
        diagrams_->present(comparison_);
    else
        static_cast<ComparisonPlot*>(pages_->currentWidget())->present(comparison_, plotOptions(), worker_.live());
}

} // namespace gridwright
