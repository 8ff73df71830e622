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
class ReportTable;

/// The AC power flow of the shown plan and situation.
class AcPanel : public QWidget {
    Q_OBJECT

public:
    AcPanel(Document& document, const ShownPlan& shown);

signals:
    /// The headline if the check has failed, and otherwise nothing. `ofPlan` is false for the existing network.
    void failed(const QString& headline, bool ofPlan);

private:
    enum Page { Violations, Buses, Corridors };
    struct Answer {
        AcCheck check;
        std::vector<std::string> details;
        std::array<ResultTable, 3> pages;
        bool ofPlan = false;
    };

    static Answer layOut(const Case& network, const Situation& situation, const AcExamination& found);
    void followFlows();
    void solve();
    void clear(const QString& why);
    void present();
    void select(int row);

    Document& document_;
    const ShownPlan& shown_;
    QComboBox* page_;
    QCheckBox* reactiveLimits_;
    Notice* headline_;
    QLabel* details_;
    ReportTable* table_;
    std::shared_ptr<const FlowComparison> askedFlows_;
    bool askedBefore_ = false;
    std::optional<Answer> answer_;
    LatestJob job_;
};

} // namespace gridwright
