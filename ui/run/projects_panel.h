#pragma once

#include "engine/study/project_list.h"
#include "ui/common/report_column.h"
#include "ui/run/shown_plan.h"

#include <QWidget>

class QCheckBox;
class QLabel;
class QMenu;

namespace gridwright {

class Choice;
class PlaceTable;

/// The shown plan as a list of projects, with subtotals. Choosing one shows it in the situation that calls for it.
class ProjectsPanel : public QWidget {
    Q_OBJECT

public:
    /// The menu becomes the table's context menu.
    ProjectsPanel(Document& document, ShownPlan& shown, const RunWorker& worker, QMenu* menu);

    /// Whether some lines are out of view for want of height.
    bool isCramped() const;

protected:
    void showEvent(QShowEvent* event) override;

private:
    void list();
    void followSearch();
    std::vector<ReportColumn> columns() const;
    void offerGroupings();
    void group();
    void summarise();
    std::vector<PlannedProject> projectsIn(std::span<const int> rows) const;
    Selection placeOf(std::span<const int> rows) const;
    void showProject(int row);
    void followSelection();

    Document& document_;
    ShownPlan& shown_;
    Choice* grouping_;
    QCheckBox* folded_;
    QLabel* summary_;
    PlaceTable* table_;
    std::shared_ptr<const Case> network_; ///< The run's, with the present names and areas unless it is outdated.
    bool fits_ = false;                   ///< Whether the projects' corridors are the document's.
    std::vector<PlannedProject> projects_;
    std::vector<std::optional<ProjectGrouping>> groupings_; ///< By item.
    std::optional<ProjectGrouping> chosenGrouping_;         ///< It outlasts a plan that does not offer it.
};

} // namespace gridwright
