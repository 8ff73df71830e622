#pragma once

#include "ui/run/shown_plan.h"

#include <QWidget>

class QLabel;
class QMenu;
class QPushButton;

namespace gridwright {

class Notice;
class ReportTable;

/// The shown run's cost, how sure it is, its circuits, and what the verifier found.
class ResultPanel : public QWidget {
    Q_OBJECT

public:
    ResultPanel(Document& document, ShownPlan& shown, const RunWorker& worker);

    QAction* exportAction() const { return export_; }
    /// Gives the menu a button under the circuits, and makes it their context menu.
    void offerMenu(QMenu* menu);

private:
    void refresh();
    void describeProgress(const Run& run);
    void describeResult(const Run& run);
    void listCircuits();
    void followSelection();
    void exportPlan();

    Document& document_;
    ShownPlan& shown_;
    const RunWorker& worker_;
    QAction* export_;
    QLabel* title_;
    QLabel* outcome_;
    Notice* status_;
    Notice* outdated_;
    ReportTable* circuits_;
    QWidget* buttons_;
    QPushButton* keep_;
    QLabel* verification_;
    QLabel* effort_;
    std::vector<Addition> additions_;
};

} // namespace gridwright
