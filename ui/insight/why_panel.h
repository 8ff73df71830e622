#pragma once

#include "ui/insight/inquiry.h"
#include "ui/run/shown_plan.h"

namespace gridwright {

class ReportTable;

/// What goes wrong without each circuit of the shown plan. Choosing a row draws the plan without it.
class WhyPanel : public QWidget {
    Q_OBJECT

public:
    WhyPanel(Document& document, ShownPlan& shown);

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    void followRun();
    void explain();
    void list(std::vector<CircuitRole> roles);
    void showWithout(const CircuitRole& role);

    Document& document_;
    ShownPlan& shown_;
    Inquiry* inquiry_;
    ReportTable* table_;
    std::vector<CircuitRole> roles_;
    bool due_ = false; ///< The shown plan is yet to be explained, which waits until the panel is in view.
};

} // namespace gridwright
