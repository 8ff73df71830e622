#pragma once

#include "engine/report/products.h"
#include "ui/compare/campaign_worker.h"
#include "ui/run/shown_plan.h"

#include <QWidget>

class QCheckBox;
class QLabel;
class QMenu;
class QProgressBar;
class QPushButton;
class QTabWidget;

namespace gridwright {

class Choice;
class ComparisonPlot;
class Notice;
class PlanDiagrams;
class ReportTable;
class RunsTree;

/// The Compare tab: campaigns, and the ticked runs as plots, tables and diagrams. It works only while it is in view.
class ComparePanel : public QWidget {
    Q_OBJECT

public:
    ComparePanel(Document& document, RunWorker& single, ShownPlan& shown);

    /// Of the ticked runs, as they are now.
    Comparison comparison() const;
    PlotOptions plotOptions() const;
    /// Makes the best of the ticked runs the shown one.
    void showBestRun();
    CampaignWorker& worker() { return worker_; }
    RunsTree& tree() const { return *tree_; }
    /// Empty, for the exporter to fill.
    QMenu& exportMenu() const { return *exportMenu_; }
    /// Compare algorithms, and check a plan.
    QList<QAction*> studyActions() const { return {start_, checkPlan_}; }

signals:
    /// The user has turned to this panel's work, or to the shown run.
    void wantsAttention();
    void runShown();

protected:
    void showEvent(QShowEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void makeActions();
    QLayout* topBar();
    QWidget* treeColumn();
    QWidget* pages();
    QWidget* plotControls();
    void askForCampaign();
    void askForPlan(const Run* earlier);
    void begin(const Settings& settings, Campaign campaign, int threads);
    void repeat(const std::shared_ptr<const Run>& run, bool whole);
    /// A ticked run whose campaign lacks runs; null if there is none.
    std::shared_ptr<const Run> unfinished() const;
    void fitStandings();
    void refreshSoon();
    void refresh();
    void refreshProgress();
    void refreshPage();
    void listPlans();
    void showProject(int row);

    Document& document_;
    RunWorker& single_;
    ShownPlan& shown_;
    CampaignWorker worker_;
    Comparison comparison_; ///< As it is shown.
    QTimer refreshTimer_;
    QString failure_;
    QAction* start_ = nullptr;
    QAction* checkPlan_ = nullptr;
    QPushButton* stop_ = nullptr;
    QPushButton* resume_ = nullptr;
    QProgressBar* progress_ = nullptr;
    QMenu* exportMenu_;
    RunsTree* tree_;
    Notice* warnings_;
    QTabWidget* pages_ = nullptr;
    QWidget* plotControls_ = nullptr;
    Choice* effort_ = nullptr;
    Choice* band_ = nullptr;
    QCheckBox* logEffort_ = nullptr;
    QCheckBox* logValue_ = nullptr;
    ReportTable* plans_;
    std::vector<std::string> planLabels_; ///< By row.
    PlanDiagrams* diagrams_;
    ReportTable* standings_;
    QLabel* basis_;
};

} // namespace gridwright
