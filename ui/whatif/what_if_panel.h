#pragma once

#include "engine/transmission/outage_ranking.h"
#include "ui/run/shown_plan.h"

#include <QWidget>

class QCheckBox;
class QLabel;

namespace gridwright {

class ReportTable;
class WhatIfActions;

/// The what-if commands as buttons, and the outages of the network on the diagram, ranked while the panel is in view.
class WhatIfPanel : public QWidget {
    Q_OBJECT

public:
    WhatIfPanel(Document& document, ShownPlan& shown, const WhatIfActions& actions);

signals:
    /// The user has picked an outage, and wants to see it.
    void diagramWanted();

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    /// All that a ranking depends on.
    struct Subject {
        std::shared_ptr<const Case> network;
        Settings settings;
        Plan plan;
        Situation situation;
    };

    QWidget* makeControls(const WhatIfActions& actions);
    void followPicture();
    void showNothing(const QString& reason);
    void list(std::vector<OutageEffect> effects);
    void markPlayed();

    Document& document_;
    ShownPlan& shown_;
    QLabel* summary_;
    QCheckBox* reschedules_;
    ReportTable* table_;
    Subject subject_; ///< Without a network while nothing is ranked.
    std::vector<OutageEffect> effects_;
    LatestJob job_;
};

} // namespace gridwright
