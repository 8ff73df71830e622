#include "ui/simulation/operation_panel.h"

#include "engine/report/simulation_tables.h"
#include "engine/study/total_cost_wording.h"
#include "ui/common/inputs.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/run/place_table.h"

#include <QHeaderView>

#include <array>

namespace gridwright {

OperationPanel::OperationPanel(Document& document, const ShownYear& shown)
    : document_(document), shown_(shown), choice_(new Choice), caption_(plainLabel()),
      table_(new PlaceTable("operation", document, [this](int row) { return placeOf(row); })) {
    choice_->setObjectName("operationOf");
    choice_->setAccessibleName(tr("Equipment"));
    choice_->setToolTip(tr("What the table lists"));
    choice_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    caption_->setObjectName("operationCaption");
    table_->fill(*this, {choice_}, caption_);
    table_->setPlaceholder(tr("Press Simulate, and each corridor's congestion, each bus's prices and each generator's "
                              "energy are listed here."));

    connect(choice_, &Choice::activated, this, [this] {
        table_->clearReport();
        table_->resetArrangement();
        places_.clear();
        list();
    });
    connect(&shown, &ShownYear::yearChanged, this, &OperationPanel::list);
    connect(&shown, &ShownYear::hourChanged, this, [this, hadHour = false]() mutable {
        if (std::exchange(hadHour, shown_.hour().has_value()) && hadHour)
            table_->viewport()->update();
        else
            list();
    });
    connect(&shown.simulator(), &Simulator::changed, this, &OperationPanel::describe);
    connect(table_, &ReportTable::rowChosen, this, [this](int row) {
        if (shown_.simulator().fitsDocument())
            document_.pointAt(placeOf(row));
        else
            announce(this, tr("Equipment has been added or removed since this simulation. Simulate again."));
    });
    connect(&document, &Document::selectionChanged, this, [this] {
        if (shown_.simulator().fitsDocument())
            table_->markRow(placeIn(places_, [this](const Selection& own) { return own == document_.selection(); }));
    });
}

void OperationPanel::showEvent(QShowEvent* event) {
    QWidget::showEvent(event);
    list();
}

Selection OperationPanel::placeOf(int row) const {
    return shown_.result() == shown_.simulator().result() && shown_.simulator().fitsDocument() && row < countOf(places_)
               ? places_[row]
               : Selection();
}

/// Its cells follow the hour without a new report.
std::optional<ReportColumn> OperationPanel::columnOfHour() const {
    if (!shown_.hour() || shown_.year().prices.empty())
        return std::nullopt;
    const auto cell = [this, simulation = shown_.simulation(), &year = shown_.year()](int row) {
        const std::optional<int> hour = shown_.hour();
        if (!hour || *hour >= countOf(year.hours) || year.hours[*hour].state != SystemHour::State::Dispatched)
            return numberCell({});
        double sum = 0;
        const Selection& place = places_[row];
        for (const auto& [rows, values] :
             {std::pair(&place.buses, &year.prices), std::pair(&place.corridors, &year.flowsMw),
              std::pair(&place.generators, &year.outputsMw), std::pair(&place.links, &year.linkFlowsMw)}) {
            for (const int own : *rows)
                sum += values->in(*hour)[own];
        }
        return numberCell(sum, 1);
    };
    return ReportColumn{withUnit(tr("This hour"), listed_ == Listed::Buses ? toQt(priceUnit(shown_.network())) : "MW"),
                        tr("The flow, price or output at the hour that the slider shows."), ReportColumn::Kind::Number,
                        cell};
}

void OperationPanel::list() {
    choice_->setVisible(shown_.result() != nullptr);
    describe();
    if (!shown_.result() || !isVisible()) {
        table_->clearReport();
        return places_.clear();
    }
    const Case& network = shown_.network();
    const SimulatedYear& year = shown_.year();
    QStringList kinds{tr("Corridors"), tr("Buses"), tr("Generators"), tr("Fuels")};
    if (!network.links.empty())
        kinds << tr("DC links");
    choice_->offer(kinds, choice_->currentIndex() < kinds.size() ? std::max(0, choice_->currentIndex()) : 0);
    listed_ = static_cast<Listed>(choice_->currentIndex());
    constexpr std::array<YearTable, 5> tables{corridorsTable, busesTable, generatorsTable, fuelsTable, linksTable};
    const ResultTable table = tables[choice_->currentIndex()](network, year);

    std::vector<Selection> places(table.rows.size());
    const std::vector<int> corridors = standingCorridors(year);
    const std::vector<FuelYear> fuels = fuelsOf(network, year);
    for (int row = 0; row < countOf(places); ++row) {
        Selection& place = places[row];
        if (listed_ == Listed::Corridors)
            place.corridors = {corridors[row]};
        else if (listed_ != Listed::Fuels)
            (listed_ == Listed::Buses   ? place.buses
             : listed_ == Listed::Links ? place.links
                                        : place.generators) = {row};
        for (int unit = 0; listed_ == Listed::Fuels && unit < countOf(network.generators); ++unit) {
            if (const std::string& fuel = network.generators[unit].fuel;
                (fuel.empty() ? "other" : fuel) == fuels[row].fuel)
                place.generators.push_back(unit);
        }
    }
    const bool isFresh = places_.empty() && table_->horizontalHeader()->sortIndicatorSection() < 0;
    if (places != places_)
        table_->clearReport();
    places_ = std::move(places);

    std::vector<ReportColumn> columns = columnsOf(table);
    if (std::optional<ReportColumn> ofHour = columnOfHour())
        columns.push_back(std::move(*ofHour));
    for (ReportColumn& column : columns)
        column.sortsDownFirst = column.kind == ReportColumn::Kind::Number;
    table_->renewReport(std::move(columns), countOf(places_));
    // The few congested corridors are what matters among very many.
    const auto isCongestion = [](const ResultColumn& own) { return own.key == "congested_hours"; };
    if (const std::optional<int> column = placeIn(table.forReaders().columns, isCongestion); column && isFresh)
        table_->sortByColumn(*column, Qt::DescendingOrder);
    table_->markRow(placeIn(places_, [this](const Selection& own) { return own == document_.selection(); }));
}

void OperationPanel::describe() {
    const Simulator& simulator = shown_.simulator();
    if (!shown_.result())
        return caption_->clear();
    caption_->setText((simulator.isOutdated()       ? tr("Outdated. %1, over a year.")
                       : !simulator.isOfShownPlan() ? tr("Not the plan shown. %1, over a year.")
                                                    : tr("%1, over a year."))
                          .arg(shown_.inWords()));
}

} // namespace gridwright
