#pragma once

#include "ui/run/shown_plan.h"

#include <QSplitter>

namespace gridwright {

class Choice;
class ConvergencePlot;
class ReportTable;

/// The shown run's convergence plot beside its table of iterations. Both grow while it runs.
class ProgressPanel : public QSplitter {
    Q_OBJECT

public:
    ProgressPanel(ShownPlan& shown, const RunWorker& worker);

private:
    void startOver();
    void catchUp();

    ShownPlan& shown_;
    ConvergencePlot* plot_;
    Choice* against_;
    ReportTable* table_;
    int recordsSeen_ = 0;
    unsigned contents_ = 0;      ///< What the records so far have held; it decides the columns.
    std::vector<int> tabulated_; ///< The records that have a row.
    bool followsEnd_ = false;
    bool axisChosen_ = false;
};

} // namespace gridwright
