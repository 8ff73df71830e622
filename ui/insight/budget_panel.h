#pragma once

#include "ui/insight/inquiry.h"
#include "ui/run/shown_plan.h"

namespace gridwright {

class BudgetPlot;
class ReportTable;

/// Years of adequacy against investment. Choosing a point or its row shows that plan as a result.
class BudgetPanel : public QWidget {
    Q_OBJECT

public:
    BudgetPanel(const Document& document, ShownPlan& shown);

private:
    void startOver();
    void followGrowth();
    void trace();
    void take(std::shared_ptr<const Run> point);
    void list(RunList points);
    void markShown();
    void describe();

    const Document& document_;
    ShownPlan& shown_;
    Inquiry* inquiry_;
    NumberEdit* years_;
    NumberEdit* growth_;
    NumberEdit* seconds_;
    BudgetPlot* plot_;
    ReportTable* table_;
    RunList points_;
    double studyGrowth_ = 0; ///< The study's rate when the field last took it over.
};

} // namespace gridwright
