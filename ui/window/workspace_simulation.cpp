// How the views of the simulation join the workspace, and which tabs a study has.
#include "ui/window/workspace.h"

#include "ui/diagram/diagram_panel.h"
#include "ui/run/areas_panel.h"
#include "ui/run/result_panel.h"
#include "ui/run/run_controls.h"
#include "ui/simulation/appraisal_panel.h"
#include "ui/simulation/cost_views.h"
#include "ui/simulation/hour_bar.h"
#include "ui/simulation/operation_panel.h"
#include "ui/simulation/simulate_controls.h"
#include "ui/simulation/simulation_panel.h"
#include "ui/window/problems_list.h"

#include <QAction>

namespace gridwright {

void Workspace::addSimulation() {
    Simulator& simulator = studio_.simulator;
    simulation->setProperty("key", QKeySequence(Qt::Key_F3));
    centre->addTab(simulation, tr("Simulation"));
    operation_ = new OperationPanel(studio_.document, studio_.year);
    operation_->setProperty("key", QKeySequence(Qt::SHIFT | Qt::Key_F3));
    bottom->insertTab(bottom->indexOf(areas_) + 1, operation_, tr("Operation"));
    appraisal->setProperty("key", QKeySequence(Qt::SHIFT | Qt::Key_F8));
    bottom->insertTab(bottom->indexOf(operation_) + 1, appraisal, tr("Appraisal"));
    diagram->addBelow(new HourBar(studio_.year, HourBar::Under::Diagram));
    result->offerCosts(new CostSummary(studio_.shown, simulator));
    controls->offerSimulation(simulating->simulateAction(), simulating);

    connect(controls->stopAction(), &QAction::triggered, &simulator, &Simulator::stop);
    connect(&simulator, &Simulator::changed, this, [this] {
        controls->setSimulating(studio_.simulator.isBusy());
        offerTabs();
    });
    // Later simulations leave the user where they are.
    connect(simulating->simulateAction(), &QAction::triggered, this, [this] {
        if (studio_.simulator.result())
            return;
        centre->setCurrentWidget(simulation);
        bottom->setCurrentWidget(operation_);
    });
    connect(&studio_.year, &ShownYear::pictureChanged, this, &Workspace::drawOverlay);
    // The diagram shows what the table under it is about.
    connect(bottom, &QTabWidget::currentChanged, this, [this] {
        if (QWidget* tab = bottom->currentWidget(); tab == operation_ || peakTabs_.contains(tab))
            studio_.year.preferHours(tab == operation_);
    });
    offerTabs();
}

void Workspace::drawOverlay() {
    diagram->setOverlay(studio_.year.overlay());
}

/// Between Progress and Problems, all tabs are about networks.
void Workspace::offerTabs() {
    const bool hasHours = studio_.simulator.isOffered();
    const auto isOfUse = [&](QWidget* tab) {
        if (tab == operation_ || tab == appraisal)
            return hasHours;
        if (!studio_.document.kind().hasNetwork() || (peakTabs_.contains(tab) && studio_.shown.isOfTotalCost()))
            return false;
        if (tab == budget_)
            return !studio_.shown.isOfTotalCost() && studio_.document.settings().objective != Objective::TotalCost;
        return tab != areas_ || AreasPanel::isOfUse(studio_.document.network());
    };
    bool changed = false;
    const auto offer = [&](QTabWidget& tabs, int tab, bool visible) {
        if (visible == tabs.isTabVisible(tab))
            return;
        if (tab == tabs.currentIndex())
            tabs.setCurrentIndex(0);
        tabs.setTabVisible(tab, visible);
        changed = true;
    };
    offer(*centre, centre->indexOf(simulation), hasHours);
    for (int tab = 1; tab < bottom->indexOf(problems_); ++tab)
        offer(*bottom, tab, isOfUse(bottom->widget(tab)));
    if (!changed)
        return;
    // With the tabs of both the peak and the hours, a small screen has no room for the long titles.
    const bool isCrowded = hasHours && !studio_.shown.isOfTotalCost();
    for (int tab = 0; tab < bottom->count(); ++tab) {
        if (const QStringList titles = bottom->widget(tab)->property("titles").toStringList(); !titles.isEmpty())
            bottom->setTabText(tab, titles[isCrowded ? 1 : 0]);
    }
    emit tabsChanged();
}

} // namespace gridwright
