#pragma once

#include "engine/study/corridor_loadings.h"
#include "ui/common/report_column.h"
#include "ui/run/flow_subject.h"
#include "ui/run/shown_plan.h"

#include <QWidget>

class QCheckBox;
class QLabel;

namespace gridwright {

class PlaceTable;

/// Each corridor's loading when intact and in its worst outage, before and after the shown plan, worst first.
/// It is computed in the background, while the panel is in view.
class OverloadsPanel : public QWidget {
    Q_OBJECT

public:
    OverloadsPanel(Document& document, ShownPlan& shown);

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    void refresh();
    void showNothing(const QString& reason);
    void list();
    void addStrainColumns(std::vector<ReportColumn>& columns, Strain CorridorStrain::*when, const QString& heading);
    void summarise();
    void showWorst(int row);

    Document& document_;
    ShownPlan& shown_;
    QCheckBox* outages_;
    QLabel* summary_;
    PlaceTable* table_;
    bool outagesSuggested_ = false; ///< The box takes each new suggestion, and stays as the user sets it in between.
    FlowSubject subject_;
    CorridorLoadings loadings_;
    int firstColumnBefore_ = 0;
    int firstColumnAfter_ = 0;
    LatestJob job_;
};

} // namespace gridwright
