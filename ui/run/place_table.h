#pragma once

#include "ui/common/report_table.h"
#include "ui/document/document.h"

namespace gridwright {

/// A table of results whose rows are about places in the network. It shows those in the document's filter.
class PlaceTable : public ReportTable {
    Q_OBJECT

public:
    /// The equipment that a row is about, by the document's rows; none if that is no longer there.
    using PlaceOf = std::function<Selection(int row)>;

    PlaceTable(const QString& name, const Document& document, PlaceOf placeOf);

    /// Appends the names and the voltages of the rows' corridors, each only if the case gives some.
    static void addFactColumns(std::vector<ReportColumn>& columns, const std::shared_ptr<const Case>& network,
                               const std::function<int(int row)>& corridorOf);

    /// Lays the panel out: the table under a bar with the controls, the summary and the filter's field.
    void fill(QWidget& panel, const QWidgetList& controls, QWidget* summary);

private:
    void followFilter();

    const Document& document_;
    PlaceOf placeOf_;
};

} // namespace gridwright
