#pragma once

#include "ui/run/shown_plan.h"

#include <QMenu>

namespace gridwright {

/// Requires or forbids circuits in a corridor, as an undoable edit of its limits, and runs the study again.
/// It offers the selected corridors, those of the shown plan, and those that already have a requirement.
class JudgementMenu : public QMenu {
    Q_OBJECT

public:
    JudgementMenu(Document& document, const ShownPlan& shown, RunWorker& worker, QWidget* parent);

private:
    void rebuild();
    void addChoices(QMenu& menu, int corridor);
    int plannedIn(int corridor) const;

    Document& document_;
    const ShownPlan& shown_;
    RunWorker& worker_;
};

} // namespace gridwright
