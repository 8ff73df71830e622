#pragma once

#include "ui/insight/inquiry.h"
#include "ui/run/shown_plan.h"

namespace gridwright {

class ReportTable;

/// The next-best plans after a run's own. Choosing a row shows that plan as a result.
class AlternativesPanel : public QWidget {
    Q_OBJECT

public:
    AlternativesPanel(Document& document, ShownPlan& shown);

private:
    void startOver();
    void followRun();
    void find();
    void list();
    void conclude(int wanted);

    ShownPlan& shown_;
    Inquiry* inquiry_;
    NumberEdit* count_;
    NumberEdit* seconds_;
    ReportTable* table_;
    RunList plans_; ///< The run that was asked about, then its alternatives.
};

} // namespace gridwright
