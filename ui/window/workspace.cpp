#include "ui/window/workspace.h"

#include "ui/common/icons.h"
#include "ui/common/report_table.h"
#include "ui/common/widgets.h"
#include "ui/compare/compare_panel.h"
#include "ui/compare/runs_tree.h"
#include "ui/diagram/diagram_panel.h"
#include "ui/generation/generation_panel.h"
#include "ui/insight/alternatives_panel.h"
#include "ui/insight/budget_panel.h"
#include "ui/insight/judgement_menu.h"
#include "ui/insight/why_panel.h"
#include "ui/run/ac_panel.h"
#include "ui/run/areas_panel.h"
#include "ui/run/flows_panel.h"
#include "ui/run/overloads_panel.h"
#include "ui/run/progress_panel.h"
#include "ui/run/projects_panel.h"
#include "ui/run/result_panel.h"
#include "ui/run/run_controls.h"
#include "ui/run/runs_list.h"
#include "ui/run/settings_form.h"
#include "ui/simulation/appraisal_panel.h"
#include "ui/simulation/simulate_controls.h"
#include "ui/simulation/simulation_panel.h"
#include "ui/tables/tables_panel.h"
#include "ui/whatif/what_if_actions.h"
#include "ui/whatif/what_if_panel.h"
#include "ui/window/exporter.h"
#include "ui/window/filter_panel.h"
#include "ui/window/problems_list.h"
#include "ui/window/view_bar.h"

#include <QAction>
#include <QBoxLayout>
#include <QPainter>
#include <QScrollArea>
#include <QSettings>
#include <QToolButton>

namespace gridwright {
namespace {

/// `side` keeps its size as the window grows, and `main` takes the rest.
void arrange(QSplitter& splitter, QWidget* main, QWidget* side, int sidePlace, int sideSize) {
    splitter.addWidget(main);
    splitter.insertWidget(sidePlace, side);
    splitter.setChildrenCollapsible(false);
    splitter.setStretchFactor(1 - sidePlace, 1);
    QList<int> sizes{1};
    sizes.insert(sidePlace, sideSize);
    splitter.setSizes(sizes);
}

/// Workspace::offerTabs chooses between the two.
void addWithBriefTitle(QTabWidget& tabs, QWidget* page, const QString& title, const QString& brief) {
    page->setProperty("titles", QStringList{title, brief});
    tabs.addTab(page, title);
}

QString layoutKey(int splitter) {
    return QString("layout/splitter%1").arg(splitter);
}

} // namespace

Workspace::Workspace(Studio& studio)
    : diagram(new DiagramPanel(studio.document)), tables(new TablesPanel(studio.document, studio.review)),
      compare(new ComparePanel(studio.document, studio.worker, studio.shown)),
      runs(new RunsList(studio.document, studio.shown, studio.worker)),
      controls(new RunControls(studio.document, studio.review, studio.worker)),
      result(new ResultPanel(studio.document, studio.shown, studio.worker)),
      judgement(new JudgementMenu(studio.document, studio.shown, studio.worker, this)),
      whatIf(new WhatIfActions(*diagram, studio.review, studio.worker, studio.shown)),
      simulating(new SimulateControls(studio.simulator, studio.year, studio.worker)),
      simulation(new SimulationPanel(studio.document, studio.year)),
      appraisal(new AppraisalPanel(studio.document, studio.shown, studio.simulator)), centre(new QTabWidget),
      bottom(new QTabWidget), taller(new QAction(tr("Ta&ller bottom panel"), this)), studio_(studio),
      settings_(new SettingsForm(studio.document, controls)), problems_(new ProblemsList(studio.review)) {
    fillCentre();
    fillBottom();
    addSimulation();
    result->offerMenu(judgement);
    connect(result, &ResultPanel::partialPlanWanted, this, [this] {
        centre->setCurrentWidget(diagram);
        whatIf->adoptPartialPlan();
    });
    auto* unmark = new QAction(this);
    unmark->setShortcut(Qt::Key_Escape);
    unmark->setShortcutContext(Qt::WidgetShortcut);
    connect(unmark, &QAction::triggered, this, [this] { studio_.document.select({}); });
    // A row of these selects its corridor, so the keys for a selected corridor work there too.
    for (ReportTable* table : bottom->findChildren<ReportTable*>()) {
        table->addActions({whatIf->add, whatIf->remove, whatIf->outage, unmark});
        table->addActions(diagram->neighbourhoodActions());
    }
    addCompare();
    addReliability();

    const int line = fontMetrics().height();
    // Compare alone needs more, and takes the room of the bottom panel for it.
    centre->setMinimumHeight(18 * line);
    auto* upper = new QSplitter;
    auto* stack = new QSplitter(Qt::Vertical);
    arrange(*upper, centre, leftPanel(), 0, 11 * line);
    arrange(*stack, upper, bottom, 1, 14 * line);
    arrange(*this, stack, rightPanel(), 1, 20 * line);
    setContentsMargins(4, 4, 0, 0);
    splitters_ = {this, stack, upper};
    for (int index = 0; index < countOf(splitters_); ++index)
        splitters_[index]->restoreState(QSettings().value(layoutKey(index)).toByteArray());
    if (QSettings().value("layout/bottomHidden").toBool())
        bottom->hide();
    offerTallerBottom(*stack);
}

/// The diagram keeps nearly half of the height, so that a chosen row can still be seen on it.
void Workspace::offerTallerBottom(QSplitter& stack) {
    taller->setObjectName("taller");
    taller->setCheckable(true);
    taller->setShortcut(Qt::SHIFT | Qt::Key_F9);
    taller->setToolTip(tr("Give the bottom panel more of the height, or give that back (Shift+F9)"));
    taller->setIcon(paintedIcon([this](QPainter& painter, QPalette::ColorGroup) {
        const double tip = taller->isChecked() ? 11 : 5;
        painter.drawPolyline(QPolygonF({{3, 16 - tip}, {8, tip}, {13, 16 - tip}}));
    }));
    taller->setIconVisibleInMenu(false);
    auto* button = new QToolButton;
    button->setObjectName(taller->objectName());
    button->setDefaultAction(taller);
    button->setAutoRaise(true);
    bottom->setCornerWidget(button);
    connect(taller, &QAction::toggled, &stack, [this, &stack](bool on) {
        if (on) {
            bottom->show();
            lowLayout_ = stack.saveState();
            stack.setSizes({stack.height() * 9 / 20, stack.height() * 11 / 20});
        } else {
            stack.restoreState(lowLayout_);
        }
    });
    connect(&stack, &QSplitter::splitterMoved, this, [this, &stack] {
        lowLayout_ = stack.saveState();
        taller->setChecked(false);
    });
}

void Workspace::saveLayout() const {
    taller->setChecked(false);
    for (int index = 0; index < countOf(splitters_); ++index)
        QSettings().setValue(layoutKey(index), splitters_[index]->saveState());
    QSettings().setValue("layout/bottomHidden", bottom->isHidden() && !hiddenForCompare_);
}

void Workspace::fillCentre() {
    auto* viewBar = new ViewBar(studio_.document, studio_.shown);
    centre->setObjectName("centre");
    centre->addTab(diagram, tr("Diagram"));
    centre->addTab(tables, tr("Tables"));
    centre->setCornerWidget(viewBar);
    connect(&studio_.document, &Document::pointedAt, this, [this] { centre->setCurrentWidget(diagram); });
    generation_ = new GenerationPanel(studio_.document, studio_.shown, studio_.worker);
    generation_->setParent(centre);
    generation_->hide();
    connect(&studio_.document, &Document::wasReset, this, &Workspace::followKind);
    connect(centre, &QTabWidget::currentChanged, viewBar,
            [this, viewBar] { viewBar->setFlowChoiceOffered(centre->currentWidget() == diagram); });
    connect(&studio_.shown, &ShownPlan::pictureChanged, this, &Workspace::drawOverlay);
    for (const QAction* tool : diagram->toolActions())
        connect(tool, &QAction::triggered, this, [this] { centre->setCurrentWidget(diagram); });
    connect(diagram, &DiagramPanel::editRequested, this, [this] {
        centre->setCurrentWidget(tables);
        tables->showSelection();
    });
}

/// Compare takes the room of the bottom panel, which is about a single run. The runs stay, or the tabs would move.
void Workspace::addCompare() {
    centre->insertTab(centre->indexOf(simulation), compare, tr("Compare"));
    exporter_ = new Exporter(studio_, *this);
    connect(compare, &ComparePanel::wantsAttention, this, [this] { centre->setCurrentWidget(compare); });
    connect(compare, &ComparePanel::runShown, this, [this] { centre->setCurrentIndex(0); });
    connect(centre, &QTabWidget::currentChanged, this, [this] {
        if (std::exchange(hiddenForCompare_, false))
            bottom->show();
        if (centre->currentWidget() == compare && !bottom->isHidden()) {
            bottom->hide();
            hiddenForCompare_ = true;
        }
    });
}

void Workspace::addNetworkTabs() {
    auto* overloads = new OverloadsPanel(studio_.document, studio_.shown);
    overloads->setProperty("key", QKeySequence(Qt::Key_F4));
    bottom->addTab(overloads, tr("Overloads"));
    auto* projects = new ProjectsPanel(studio_.document, studio_.shown, studio_.worker, judgement);
    projects->setProperty("key", QKeySequence(Qt::Key_F8));
    bottom->addTab(projects, tr("Projects"));
    connect(result, &ResultPanel::projectsWanted, this, [this, projects] {
        if (centre->currentWidget() == compare)
            centre->setCurrentWidget(diagram);
        bottom->show();
        bottom->setCurrentWidget(projects);
        projects->setFocus();
        if (projects->isCramped() && bottom->height() < height() / 2)
            taller->setChecked(true);
    });
    auto* flows = new FlowsPanel(studio_.document, studio_.shown);
    bottom->addTab(flows, tr("Flows"));
    areas_ = new AreasPanel(studio_.document, studio_.shown);
    areas_->setProperty("key", QKeySequence(Qt::SHIFT | Qt::Key_F4));
    bottom->addTab(areas_, tr("Areas"));
    auto* ac = new AcPanel(studio_.document, studio_.shown);
    // The icon's room is always kept, so that the later tabs hold still while the check comes and goes.
    const QIcon blank = paintedIcon([](QPainter&, QPalette::ColorGroup) {});
    bottom->addTab(ac, blank, tr("AC check"));
    connect(ac, &AcPanel::failed, this, [this, ac, blank](bool fails) {
        bottom->setTabIcon(bottom->indexOf(ac), fails ? severityIcon(Severity::Warning) : blank);
    });
    peakTabs_ = {overloads, flows, areas_, ac};
}

void Workspace::fillBottom() {
    auto* progress = new ProgressPanel(studio_.shown, studio_.worker);
    bottom->setObjectName("bottom");
    bottom->addTab(progress, tr("Progress"));
    addNetworkTabs();
    auto* outages = new WhatIfPanel(studio_.document, studio_.shown, *whatIf);
    outages->setProperty("key", QKeySequence(Qt::Key_F7));
    addWithBriefTitle(*bottom, outages, tr("What-if and N-1"), tr("What-if"));
    connect(&studio_.document, &Document::whatIfChanged, this, [this, progress, outages] {
        if (bottom->currentWidget() == progress && !studio_.worker.isRunning())
            bottom->setCurrentWidget(outages);
    });
    peakTabs_ << new WhyPanel(studio_.document, studio_.shown);
    addWithBriefTitle(*bottom, peakTabs_.back(), tr("Why this plan?"), tr("Why?"));
    bottom->addTab(new AlternativesPanel(studio_.document, studio_.shown), tr("Alternatives"));
    budget_ = new BudgetPanel(studio_.document, studio_.shown);
    addWithBriefTitle(*bottom, budget_, tr("Budget curve"), tr("Budget"));
    bottom->addTab(problems_, tr("Problems"));
    connect(&studio_.worker, &RunWorker::started, this, [this, progress] { bottom->setCurrentWidget(progress); });
    connect(problems_, &ProblemsList::placeOpened, this, &Workspace::showPlace);
    connect(problems_, &ProblemsList::rowOfCaseChosen, this, [this](const Place& place) {
        const bool amongTables = centre->currentWidget() == tables;
        if (Selection equipment = tables->equipmentAt(place); !equipment.empty())
            studio_.document.pointAt(std::move(equipment));
        if (amongTables)
            centre->setCurrentWidget(tables);
    });
    connect(problems_, &ProblemsList::countChanged, this, [this](int count, const QIcon& icon) {
        bottom->setTabText(bottom->indexOf(problems_), count == 0 ? tr("Problems") : tr("Problems (%1)").arg(count));
        bottom->setTabIcon(bottom->indexOf(problems_), icon);
    });
}

QWidget* Workspace::leftPanel() {
    auto* tabs = new QTabWidget;
    tabs->addTab(runs, tr("Runs"));
    runs->setFrameShape(QFrame::NoFrame);
    auto* filter = new FilterPanel(studio_.document);
    connect(centre, &QTabWidget::currentChanged, filter,
            [this, filter] { filter->setEnabled(centre->currentWidget() != compare); });
    auto* panel = new QWidget;
    auto* layout = new QVBoxLayout(panel);
    layout->setContentsMargins({});
    layout->addWidget(tabs, 1);
    layout->addWidget(filter);
    return panel;
}

QWidget* Workspace::rightPanel() {
    auto* panel = new QWidget;
    auto* layout = new QVBoxLayout(panel);
    layout->setContentsMargins(6, 4, 10, 6);
    layout->addWidget(settings_);
    layout->addSpacing(4);
    layout->addWidget(result);
    layout->addStretch(1);
    QScrollArea* area = scrolling(panel);
    area->setMinimumWidth(17 * fontMetrics().height());
    return area;
}

void Workspace::begin(const QStringList& readingWarnings) {
    problems_->setReadingWarnings(readingWarnings);
    bottom->setCurrentWidget(readingWarnings.isEmpty() ? bottom->widget(0) : problems_);
    if (!readingWarnings.isEmpty())
        bottom->show();
    centre->setCurrentIndex(0);
    centre->widget(0)->setFocus();
    if (const RunList& saved = studio_.document.runs(); !saved.empty() && saved.back()->campaign) {
        centre->setCurrentWidget(compare);
        compare->showBestRun();
    }
}

/// The first tab is the study's picture.
void Workspace::followKind() {
    const bool hasNetwork = studio_.document.kind().hasNetwork();
    if (QWidget* picture = hasNetwork ? static_cast<QWidget*>(diagram) : generation_; centre->widget(0) != picture) {
        centre->removeTab(0);
        centre->insertTab(0, picture, hasNetwork ? tr("Diagram") : tr("Plan"));
        centre->setCurrentIndex(0);
    }
}

void Workspace::showPlace(const Place& place) {
    if (place.table == Table::Settings)
        return settings_->showField(QString::fromStdString(place.key));
    centre->setCurrentWidget(tables);
    tables->showPlace(place);
}

void Workspace::showTable(Table table) {
    centre->setCurrentWidget(tables);
    tables->showTable(table);
}

void Workspace::deleteSelected() {
    // A row chosen in a result selects its corridor too, and Delete pressed there must not take it from the case.
    const QWidget* focused = window()->focusWidget();
    if (runs->isAncestorOf(focused))
        runs->deleteCurrent();
    else if (compare->tree().isAncestorOf(focused))
        compare->tree().deleteCurrent();
    else if (tables->isAncestorOf(focused))
        tables->deleteSelected();
    else if (diagram->isAncestorOf(focused))
        studio_.document.deleteSelection();
}

} // namespace gridwright
