#pragma once

#include "ui/simulation/shown_year.h"

#include <QWidget>

class QCheckBox;
class QLabel;
class QMenu;
class QPushButton;
class QStackedWidget;
class QTabBar;

namespace gridwright {

class Choice;
class Notice;
class ReportTable;
class SeriesChoice;
class SimulationPlot;

/// The plots of the shown year, and the cost before and after the plan.
class SimulationPanel : public QWidget {
    Q_OBJECT

public:
    SimulationPanel(const Document& document, ShownYear& shown);

    /// Under its Export button, to be filled.
    QMenu& exportMenu() const { return *exportMenu_; }
    /// That of the page in view.
    SimulationPlot& plot() const;

private:
    QWidget* makeResults();
    QWidget* makeControls();
    QWidget* makeCostPage();
    void refresh();
    void offerControls();
    void tabulateCosts();

    ShownYear& shown_;
    QMenu* exportMenu_;
    Notice* stale_;
    Notice* notes_;
    QLabel* invitation_;
    QWidget* results_ = nullptr;
    QTabBar* tabs_;
    QStackedWidget* pages_;
    QList<SimulationPlot*> plots_; ///< By page.
    Choice* side_;
    SeriesChoice* series_;
    QCheckBox* compares_;
    QLabel* caption_;
    QPushButton* showAll_;
    ReportTable* costs_;
    QLabel* saving_;
};

} // namespace gridwright
