#pragma once

#include "ui/run/shown_plan.h"

#include <QWidget>

class QLabel;

namespace gridwright {

class PlaceTable;

/// Each corridor's flow and loading before and after the shown plan, in the stage and scenario that are shown.
class FlowsPanel : public QWidget {
    Q_OBJECT

public:
    FlowsPanel(Document& document, const ShownPlan& shown);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void refresh();
    void followSelection();
    QString summary(const FlowComparison& flows, bool planned) const;

    Document& document_;
    const ShownPlan& shown_;
    QLabel* summary_;
    PlaceTable* table_;
    std::vector<int> corridors_; ///< Those with a circuit in service, by row.
};

} // namespace gridwright
