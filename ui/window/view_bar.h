#pragma once

#include "ui/run/shown_plan.h"

#include <QWidget>

class QPushButton;

namespace gridwright {

class Choice;

/// Chooses the stage and scenario that diagram and tables show, and the flows that the diagram draws.
class ViewBar : public QWidget {
    Q_OBJECT

public:
    ViewBar(Document& document, ShownPlan& shown);

    void setFlowChoiceOffered(bool offered);

private:
    Choice* addChoice(const QString& name, const QString& title, const QString& help);
    void refresh();

    Document& document_;
    ShownPlan& shown_;
    QPushButton* back_;
    Choice* stage_;
    Choice* scenario_;
    Choice* flows_;
    std::vector<ShownPlan::FlowView> flowViews_; ///< By item.
};

} // namespace gridwright
