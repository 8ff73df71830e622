#pragma once

#include "engine/model/fields.h"
#include "engine/study/reliability.h"
#include "ui/run/shown_plan.h"

#include <QWidget>

class QCheckBox;
class QLabel;
class QPushButton;

namespace gridwright {

class Choice;
class Notice;
class NumberEdit;
class ReliabilityView;

/// Asks for the loss of load of the shown plan or the existing network, in the stage that is shown.
class ReliabilityPanel : public QWidget {
    Q_OBJECT

public:
    ReliabilityPanel(Document& document, const ShownPlan& shown);

    /// Whether its tab should be in sight: the case has outage rates, or the user has asked for it.
    bool isOffered() const;
    void summon();

signals:
    void offerChanged();
    /// The user wants to fill in the outage rates of that table.
    void ratesWanted(gridwright::Table table);

private:
    QWidget* makeControls();
    QWidget* makeInvitation();
    NumberEdit* addNumber(QLayout& row, const QString& name, const QString& label, NumberEdit* field, double value,
                          const QString& help);
    /// Plan() for the existing network.
    Plan askedPlan() const;
    void start();
    void take(Reliability result);
    void startOver();
    void refresh();
    QString whyStale() const;

    Document& document_;
    const ShownPlan& shown_;
    ReliabilityView* view_;
    Choice* network_;
    NumberEdit* precision_ = nullptr;
    NumberEdit* seconds_ = nullptr;
    NumberEdit* seed_ = nullptr;
    QCheckBox* storage_;
    QPushButton* start_;
    QPushButton* stop_;
    QLabel* words_;
    Notice* notice_;
    QWidget* study_;
    QWidget* invitation_;
    std::shared_ptr<const Reliability> result_;
    QString resultName_;
    QString failure_;
    bool isSummoned_ = false;
    bool wantsPlan_ = true;
    int round_ = 0; ///< Tells the reports of this estimate from those of one that was cancelled.
    LatestJob job_;
};

} // namespace gridwright
