// How the reliability panel joins the workspace.
#include "ui/window/workspace.h"

#include "ui/reliability/reliability_panel.h"

#include <QTabWidget>

namespace gridwright {

void Workspace::addReliability() {
    reliability_ = new ReliabilityPanel(studio_.document, studio_.shown);
    reliability_->setProperty("key", QKeySequence(Qt::SHIFT | Qt::Key_F7));
    centre->addTab(reliability_, tr("Reliability"));
    const auto offer = [this] {
        const int tab = centre->indexOf(reliability_);
        if (reliability_->isOffered() == centre->isTabVisible(tab))
            return;
        if (tab == centre->currentIndex())
            centre->setCurrentIndex(0);
        centre->setTabVisible(tab, reliability_->isOffered());
        emit tabsChanged();
    };
    connect(reliability_, &ReliabilityPanel::offerChanged, this, offer);
    connect(reliability_, &ReliabilityPanel::ratesWanted, this,
            [this](Table table) { showPlace({.table = table, .key = "forced_outage_rate"}); });
    offer();
}

void Workspace::showReliability() {
    reliability_->summon();
    centre->setCurrentWidget(reliability_);
    reliability_->setFocus();
}

} // namespace gridwright
