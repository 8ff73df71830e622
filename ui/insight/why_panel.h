#pragma once

#include "ui/insight/inquiry.h"
#include "ui/run/shown_plan.h"

namespace gridwright {

class PlaceTable;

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
    /// The run's drivers, which are there at once, beside the roles that have been checked so far.
    void list();
    void take(const CircuitRole& role);
    Addition additionAt(int row) const;
    void conclude();
    void showWithout(int row);

    Document& document_;
    ShownPlan& shown_;
    Inquiry* inquiry_;
    PlaceTable* table_;
    std::vector<Driver> drivers_; ///< Both in the order of the plan's additions.
    std::vector<CircuitRole> roles_;
    bool due_ = false; ///< The shown plan is yet to be explained, which waits until the panel is in view.
};

} // namespace gridwright
