#pragma once

#include "engine/transmission/outage_ranking.h"
#include "ui/run/flow_subject.h"
#include "ui/run/shown_plan.h"

#include <QWidget>

class QCheckBox;
class QLabel;

namespace gridwright {

class PlaceTable;
class WhatIfActions;

/// The what-if commands as buttons, and the outages of the network on the diagram, ranked while the panel is in view.
class WhatIfPanel : public QWidget {
    Q_OBJECT

public:
    WhatIfPanel(Document& document, ShownPlan& shown, const WhatIfActions& actions);

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    QWidget* makeControls(const WhatIfActions& actions);
    void followPicture();
    void showNothing(const QString& reason);
    void list(const std::vector<OutageEffect>& effects);
    Selection placeOf(int row) const;
    void markPlayed();

    Document& document_;
    ShownPlan& shown_;
    QLabel* summary_;
    QCheckBox* reschedules_;
    PlaceTable* table_;
    FlowSubject subject_; ///< Without a network while nothing is ranked.
    std::vector<OutageEffect> effects_;
    LatestJob job_;
};

} // namespace gridwright
