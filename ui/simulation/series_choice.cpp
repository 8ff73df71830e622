#include "ui/simulation/series_choice.h"

#include "engine/report/simulation_tables.h"
#include "ui/common/inputs.h"
#include "ui/common/report_table.h"
#include "ui/common/text.h"
#include "ui/diagram/label_texts.h"

#include <QBoxLayout>

namespace gridwright {
namespace {

struct OfferedRow {
    int row = 0;
    QString name;
    double interest = 0; ///< The highest is chosen until the user chooses.
};

std::vector<OfferedRow> offeredRows(HourlyQuantity::Of of, const ShownYear& shown) {
    using enum HourlyQuantity::Of;
    const Case& network = shown.network();
    const SimulatedYear& year = shown.year();
    std::vector<OfferedRow> rows;
    const auto addAll = [&](const std::vector<std::string>& labels, auto interest) {
        for (int row = 0; row < countOf(labels); ++row)
            rows.push_back({row, toQt(labels[row]).simplified(), interest(row)});
    };
    if (of == Bus) {
        for (int row = 0; row < countOf(network.buses); ++row)
            rows.push_back({row, diagram::labelWithName(network.buses[row]), year.buses[row].meanPrice});
    } else if (of == Corridor) {
        addAll(corridorLabels(network), [&](int row) { return year.corridors[row].congestedHours; });
        const SimulatedYear& last = shown.result()->after ? shown.yearOf(*shown.result()->after) : year;
        std::erase_if(rows, [&](const OfferedRow& own) { return last.circuits[own.row] == 0; });
    } else if (of == Link) {
        addAll(linkLabels(network), [&](int row) { return year.links[row].congestedHours; });
    } else if (of == Generator) {
        addAll(generatorLabels(network), [&](int row) { return year.generators[row].energyMwh; });
    }
    return rows;
}

} // namespace

SeriesChoice::SeriesChoice(const Document& document, const ShownYear& shown)
    : document_(document), shown_(shown), quantity_(new Choice), row_(new Choice) {
    quantity_->setObjectName("plottedQuantity");
    quantity_->setAccessibleName(tr("Quantity"));
    quantity_->setToolTip(tr("What is plotted. The mean price weighs the buses by their demand."));
    quantity_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    row_->setObjectName("plottedRow");
    row_->setAccessibleName(tr("Equipment"));
    row_->setToolTip(tr("It follows what you select on the diagram or in a table."));
    row_->setMinimumContentsLength(12);
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(quantity_);
    layout->addWidget(row_);

    connect(quantity_, &Choice::activated, this, [this](int item) {
        const bool isOfSame = std::exchange(series_.quantity, quantities_[item])->of == quantities_[item]->of;
        wantedRow_ = isOfSame ? wantedRow_ : selectedRow();
        offer();
    });
    connect(row_, &Choice::activated, this, [this](int item) {
        wantedRow_ = rows_[item];
        offer();
    });
    connect(&document, &Document::selectionChanged, this, [this] {
        if (const std::optional<int> row = selectedRow()) {
            wantedRow_ = row;
            offer();
        }
    });
    connect(&shown, &ShownYear::yearChanged, this, &SeriesChoice::offer);
}

std::optional<int> SeriesChoice::selectedRow() const {
    const Selection& items = document_.selection();
    const std::vector<int> none;
    const std::array lists{&none, &items.buses, &items.corridors, &items.links, &items.generators};
    const std::vector<int>& rows = *lists[static_cast<int>(series_.quantity->of)];
    return rows.empty() || !shown_.simulator().fitsDocument() ? std::nullopt : std::optional(rows.front());
}

void SeriesChoice::offer() {
    if (!shown_.result()) {
        series_ = {};
        wantedRow_.reset();
        return emit changed();
    }
    quantities_.clear();
    QStringList titles;
    for (const HourlyQuantity& quantity : hourlyQuantities()) {
        if (quantity.of != HourlyQuantity::Of::Link || !shown_.network().links.empty()) {
            quantities_.push_back(&quantity);
            titles << quantity.title;
        }
    }
    const int chosen = placeIn(quantities_, [this](auto* own) { return own == series_.quantity; }).value_or(0);
    quantity_->offer(titles, chosen);
    series_ = {quantities_[chosen]};

    const std::vector<OfferedRow> offered = offeredRows(series_.quantity->of, shown_);
    rows_.clear();
    QStringList names;
    for (const OfferedRow& own : offered) {
        rows_.push_back(own.row);
        names << own.name;
    }
    row_->setVisible(!offered.empty());
    if (!offered.empty()) {
        const auto usual =
            static_cast<int>(std::ranges::max_element(offered, {}, &OfferedRow::interest) - offered.begin());
        const int item = placeIn(rows_, [this](int row) { return row == wantedRow_; }).value_or(usual);
        row_->offer(names, item);
        wantedRow_ = series_.row = rows_[item];
        series_.rowName = names[item];
    }
    emit changed();
}

} // namespace gridwright
