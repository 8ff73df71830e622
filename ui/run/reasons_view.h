#pragma once

#include "engine/study/run.h"

#include <QWidget>

class QLabel;
class QPushButton;

namespace gridwright {

class Notice;

/// The part of a result that says why there is no plan, what to try, and what is on offer instead.
class ReasonsView : public QWidget {
    Q_OBJECT

public:
    ReasonsView();

    /// Hides itself for a run that needs none of that. `canDraw` is whether the run's plans fit the present case.
    void explain(const Run& run, bool canDraw);

signals:
    void partialPlanWanted();

private:
    QLabel* reasons_;
    Notice* offer_;
    QPushButton* draw_;
    QLabel* remedies_;
};

} // namespace gridwright
