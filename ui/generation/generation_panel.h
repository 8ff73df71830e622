#pragma once

#include "ui/run/shown_plan.h"

#include <QWidget>

class QLabel;

namespace gridwright {

class ReportTable;
class StageChart;

/// What a generation study has in place of the diagram: the shown plan or, without one, the plants as they are.
class GenerationPanel : public QWidget {
    Q_OBJECT

public:
    GenerationPanel(const Document& document, const ShownPlan& shown, const RunWorker& worker);

private:
    struct Picture {
        std::shared_ptr<const Case> system;
        Plan plan;
        Verdict verdict; ///< Without stages if the case is not valid.
    };

    void follow();
    void present(const Picture& picture);
    void listCosts(const Picture& picture);

    const Document& document_;
    const ShownPlan& shown_;
    QLabel* caption_;
    ReportTable* schedule_;
    ReportTable* fuelMix_;
    ReportTable* costs_;
    std::vector<StageChart*> charts_;
    std::shared_ptr<const Case> wantedSystem_;
    Plan wantedPlan_;
    LatestJob job_;
};

} // namespace gridwright
