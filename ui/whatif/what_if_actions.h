#pragma once

#include "ui/document/case_review.h"
#include "ui/run/shown_plan.h"

class QAction;

namespace gridwright {

class DiagramPanel;

/// The commands that change the shown plan by hand, play an outage, and carry the plan further.
/// It puts those for a corridor on the diagram: as keys, in the context menu, and as buttons by the caption.
class WhatIfActions : public QObject {
    Q_OBJECT

public:
    WhatIfActions(DiagramPanel& diagram, const CaseReview& review, RunWorker& worker, ShownPlan& shown);

    /// Makes the shown run's partial plan the what-if plan.
    void adoptPartialPlan();

    QAction* const add;
    QAction* const remove;
    QAction* const uprating;
    QAction* const outage;
    QAction* const startAfresh;
    QAction* const search;
    QAction* const build;

private:
    void refresh();
    void putOnDiagram();
    /// The plan on the diagram or, if it has none, the what-if plan.
    Plan startingPoint() const;
    /// The stage shown, but none after the one that the study plans alone.
    int stage() const;
    /// Those of the selected corridors, generators, stores and links.
    std::vector<int> selectedProjects() const;
    void addToPlan();
    void removeFromPlan();
    void toggleUprating();
    void toggleOutage();
    void buildPlan();
    /// One undo step, which also brings back what was shown. `edit` may be null.
    void replaceWhatIf(const QString& text, std::vector<Addition> additions,
                       const std::function<void(Case&)>& edit = {});
    void keepFormerWhatIf();

    DiagramPanel& diagram_;
    Document& document_;
    const CaseReview& review_;
    RunWorker& worker_;
    ShownPlan& shown_;
};

} // namespace gridwright
