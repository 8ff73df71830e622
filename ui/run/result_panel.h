#pragma once

#include "ui/run/shown_plan.h"

#include <QWidget>

class QLabel;
class QMenu;
class QProgressBar;
class QPushButton;

namespace gridwright {

class Notice;
class ReasonsView;
class ReportTable;

/// The shown run's cost, how sure it is, a summary of its plan, and what the verifier found.
class ResultPanel : public QWidget {
    Q_OBJECT

public:
    ResultPanel(Document& document, ShownPlan& shown, const RunWorker& worker);

    QAction* exportAction() const { return export_; }
    /// Under its Export button, to be filled.
    QMenu& exportMenu() const { return *exportMenu_; }
    /// Gives the menu a button beside Export.
    void offerMenu(QMenu* menu);
    /// Puts the widget above the summary of the plan.
    void offerCosts(QWidget* costs);

signals:
    /// The user wants to see the shown run's partial plan on the diagram.
    void partialPlanWanted();
    void projectsWanted();

private:
    void refresh();
    void describeProgress(const Run& run);
    void describeResult(const Run& run);
    void summarisePlan();
    void describeExisting();

    Document& document_;
    ShownPlan& shown_;
    const RunWorker& worker_;
    QAction* export_;
    QMenu* exportMenu_;
    QLabel* title_;
    QLabel* outcome_;
    Notice* status_;
    QProgressBar* mended_;
    Notice* outdated_;
    QLabel* summary_;
    QPushButton* list_;
    ReportTable* units_;
    QWidget* buttons_;
    QPushButton* keep_;
    ReasonsView* reasons_;
    QLabel* verification_;
    QLabel* effort_;
    std::vector<Addition> additions_;
};

} // namespace gridwright
