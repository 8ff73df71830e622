#pragma once

#include "engine/study/area_transfers.h"
#include "ui/run/shown_plan.h"

#include <QWidget>

class QLabel;

namespace gridwright {

class Choice;
class PlaceTable;
class ReportTable;

/// What each area or zone generates and takes, and the transfers between them, in the flows on the diagram.
/// Choosing an area shows it by itself, and choosing a transfer shows its ties.
class AreasPanel : public QWidget {
    Q_OBJECT

public:
    AreasPanel(Document& document, const ShownPlan& shown);

    /// Whether the case has several areas, or several zones.
    static bool isOfUse(const Case& network);

protected:
    void showEvent(QShowEvent* event) override;

private:
    bool isByZone() const;
    void refresh();
    void listBalances();
    void listTransfers();
    Selection tiesOf(int row) const;
    void showAlone(int row);
    void markFiltered();

    Document& document_;
    const ShownPlan& shown_;
    Choice* division_;
    QLabel* caption_;
    ReportTable* balancesTable_;
    PlaceTable* transfersTable_;
    std::vector<AreaBalance> balances_;
    std::vector<AreaTransfer> transfers_; ///< Each in the direction of its flow.
};

} // namespace gridwright
