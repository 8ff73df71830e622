#pragma once

#include "engine/report/ac_tables.h"
#include "engine/study/examination.h"
#include "ui/run/shown_plan.h"

#include <QWidget>

class QCheckBox;
class QComboBox;
class QLabel;

namespace gridwright {

class Notice;
class PlaceTable;

/// The AC power flow of the shown plan and situation.
class AcPanel : public QWidget {
    Q_OBJECT

public:
    AcPanel(Document& document, const ShownPlan& shown);

signals:
    /// Whether the check that is shown has failed.
    void failed(bool fails);

private:
    enum Page { Violations, Buses, Corridors };
    struct Answer {
        AcCheck check;
        std::vector<std::string> details;
        std::array<ResultTable, 3> pages;
    };

    static Answer layOut(const Case& network, const Situation& situation, const AcExamination& found);
    void followFlows();
    void solve();
    void clear(const QString& why);
    void present();
    Selection placeOf(int row) const;

    Document& document_;
    const ShownPlan& shown_;
    QComboBox* page_;
    QCheckBox* reactiveLimits_;
    Notice* headline_;
    QLabel* details_;
    PlaceTable* table_;
    std::shared_ptr<const FlowComparison> askedFlows_;
    bool askedBefore_ = false;
    std::optional<Answer> answer_;
    LatestJob job_;
};

} // namespace gridwright
