#pragma once

#include "engine/study/appraisal.h"
#include "ui/simulation/simulator.h"

#include <QWidget>

class QLabel;
class QPushButton;

namespace gridwright {

class Choice;
class PlaceTable;
struct ResultTable;

/// What each project of the shown plan costs and saves in a year. It is worked out in the background once it is in
/// view, and always for the present data.
class AppraisalPanel : public QWidget {
    Q_OBJECT

public:
    AppraisalPanel(Document& document, ShownPlan& shown, const Simulator& simulator);

    /// With every column, for a file. Nothing until there is an appraisal.
    std::optional<ResultTable> wholeTable() const;

protected:
    void showEvent(QShowEvent* event) override;

private:
    HoursQuestion question() const;
    void follow();
    void start();
    void showNothing(const QString& reason);
    void list();
    Selection placeOf(int row) const;

    Document& document_;
    ShownPlan& shown_;
    const Simulator& simulator_;
    Choice* page_;
    QPushButton* button_;
    QLabel* caption_;
    PlaceTable* table_;
    HoursQuestion asked_;
    std::optional<Appraisal> appraisal_;
    std::shared_ptr<std::atomic<double>> share_;
    QTimer ticker_;
    LatestJob job_;
};

} // namespace gridwright
