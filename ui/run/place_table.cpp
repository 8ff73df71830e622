#include "ui/run/place_table.h"

#include "engine/study/project_list.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/tables/equipment_filter.h"

#include <QBoxLayout>
#include <QLineEdit>

namespace gridwright {

PlaceTable::PlaceTable(const QString& name, const Document& document, PlaceOf placeOf)
    : ReportTable(name), document_(document), placeOf_(std::move(placeOf)) {
    allowSorting(*this);
    connect(&document, &Document::filterChanged, this, &PlaceTable::followFilter);
    connect(&document, &Document::wasReset, this, &PlaceTable::followFilter);
    connect(&document, &Document::wasReset, this, &PlaceTable::resetArrangement);
    connect(&document, &Document::caseChanged, this, [this](Document::Change change) {
        // An area or a voltage may have been edited. If rows came or went, the owner replaces the report.
        if (!change.rows && !document_.filter().isEmpty())
            followFilter();
    });
}

void PlaceTable::followFilter() {
    if (document_.filter().isEmpty())
        return setRowTest({});
    setRowTest([this](int row) { return admitsAnyOf(document_.filter(), document_.network(), placeOf_(row)); });
}

void PlaceTable::addFactColumns(std::vector<ReportColumn>& columns, const std::shared_ptr<const Case>& network,
                                const std::function<int(int row)>& corridorOf) {
    const auto isNamed = [](const auto& own) { return !own.name.empty(); };
    if (std::ranges::any_of(network->buses, isNamed) || std::ranges::any_of(network->corridors, isNamed)) {
        columns.push_back({tr("Name"), tr("The corridor's own, or those of its buses."), ReportColumn::Kind::Name,
                           [=](int row) { return ReportCell{toQt(factsOf(*network, corridorOf(row)).name)}; }});
    }
    if (std::ranges::any_of(network->buses, [](const Bus& bus) { return bus.baseKv > 0; })) {
        columns.push_back({tr("kV"), tr("The nominal voltage; for a transformer, that of each side."),
                           ReportColumn::Kind::Label, [=](int row) {
                               const CorridorFacts facts = factsOf(*network, corridorOf(row));
                               return ReportCell{toQt(facts.voltage), facts.kv};
                           }});
    }
}

void PlaceTable::fill(QWidget& panel, const QWidgetList& controls, QWidget* summary) {
    auto* bar = new QHBoxLayout;
    bar->setContentsMargins(6, 2, 4, 2);
    bar->setSpacing(8);
    for (QWidget* control : controls)
        bar->addWidget(control);
    bar->addWidget(summary, 1);
    bar->addWidget(makeFilterField());
    auto* layout = new QVBoxLayout(&panel);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addLayout(bar);
    layout->addWidget(this, 1);
    panel.setFocusProxy(this);
}

} // namespace gridwright
