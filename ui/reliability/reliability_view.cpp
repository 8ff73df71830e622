#include "ui/reliability/reliability_view.h"

#include "engine/report/reliability_tables.h"
#include "engine/study/reliability_wording.h"
#include "ui/common/report_table.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/reliability/interval_plot.h"

#include <QGridLayout>
#include <QTabWidget>
#include <QToolButton>

namespace gridwright {
namespace {

struct ShownIndex {
    Estimate LossIndices::*index;
    const char* name;
    const char* title;
    const char* unit;
};

constexpr std::array shownIndices{
    ShownIndex{&LossIndices::hours, "lossHours", QT_TRANSLATE_NOOP("ReliabilityView", "Loss of load (LOLE)"), "h"},
    ShownIndex{&LossIndices::energyMwh, "lossEnergy", QT_TRANSLATE_NOOP("ReliabilityView", "Unserved energy (EENS)"),
               "MWh"}};

} // namespace

ReliabilityView::ReliabilityView(Document& document) : document_(document), pages_(new QTabWidget) {
    pages_->setObjectName("reliabilityPages");
    pages_->setDocumentMode(true);
    pages_->addTab(makeIndices(), tr("Indices"));
    addTable(Causes, "lossCauses", tr("Causes"), tr("Too little generation, islanding, or the network's limits"));
    addTable(Buses, "lossBuses", tr("Buses"), tr("Where load is shed. A double click shows the bus."));
    addTable(Outages, "lossOutages", tr("Outages"),
             tr("The units and circuits whose outages cost most. A double click shows one."));
    addTable(Kept, "lossEstimates", tr("All estimates"), tr("Those since the study was opened, to compare plans"));
    auto* button = new QToolButton;
    button->setObjectName("exportReliability");
    button->setText(tr("Export as CSV…"));
    button->setToolTip(tr("Write what this page shows"));
    button->setAutoRaise(true);
    pages_->setCornerWidget(export_ = button);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(pages_);
    setFocusProxy(pages_);
    connect(pages_, &QTabWidget::currentChanged, this, &ReliabilityView::fillPage);
    connect(button, &QToolButton::clicked, this, &ReliabilityView::exportPage);
    forgetKept();
}

QWidget* ReliabilityView::makeIndices() {
    auto* page = new QWidget;
    auto* grid = new QGridLayout(page);
    grid->setContentsMargins(8, 4, 8, 4);
    grid->setVerticalSpacing(2);
    for (int column = 0; const ShownIndex& own : shownIndices) {
        grid->addWidget(figures_[column] = headingLabel({}), 0, column);
        grid->addWidget(intervals_[column] = mutedLabel(), 1, column);
        plots_[column] = new IntervalPlot(QString(own.name) + "Plot", tr("%1 a year").arg(own.unit), own.index);
        plots_[column]->setAccessibleName(tr(own.title));
        grid->addWidget(plots_[column], 2, column);
        figures_[column]->setObjectName(own.name);
        intervals_[column]->setObjectName(QString(own.name) + "Interval");
        grid->setColumnStretch(column++, 1);
    }
    grid->setRowStretch(2, 1);
    return page;
}

void ReliabilityView::addTable(Page page, const QString& name, const QString& title, const QString& help) {
    auto* table = tables_[page] = new ReportTable(name);
    allowSorting(*table);
    pages_->setTabToolTip(pages_->addTab(table, title), help);
    if (page != Buses && page != Outages)
        return;
    connect(table, &ReportTable::rowChosen, this, [this, page](int row) { document_.select(equipmentAt(page, row)); });
    connect(table, &ReportTable::activated, this, [this, page, table] {
        if (const Selection equipment = equipmentAt(page, table->chosenRow().value_or(-1)); !equipment.empty())
            document_.pointAt(equipment);
    });
}

void ReliabilityView::showResult(std::shared_ptr<const Reliability> result) {
    result_ = std::move(result);
    const bool hasFigures = result_ && result_->indices.samples > 0;
    for (int column = 0; const ShownIndex& own : shownIndices) {
        const Estimate estimate = hasFigures ? result_->indices.total.*own.index : Estimate();
        figures_[column]->setText(tr(own.title) + (hasFigures ? ": " + toQt(indexInWords(estimate, own.unit)) : ""));
        intervals_[column]->setText(
            hasFigures ? tr("95 % interval: %1 %2").arg(toQt(intervalInWords(estimate)), own.unit) : QString());
        plots_[column++]->showCurve(hasFigures ? result_->curve : std::vector<Reliability::Step>());
    }
    fillPage();
}

void ReliabilityView::keep(const QString& name) {
    kept_.rows.push_back({name.toStdString()});
    addLossCells(kept_.rows.back(), result_->indices.total);
    fillPage();
}

void ReliabilityView::forgetKept() {
    kept_ = {{{"network", tr("Network").toStdString(), "", false}}};
    addLossColumns(kept_.columns);
    pages_->setCurrentIndex(Indices);
    showResult(nullptr);
}

ResultTable ReliabilityView::tableOf(Page page) const {
    if (page == Kept)
        return kept_;
    if (!result_ || result_->indices.samples == 0)
        return {};
    return std::array{lossCurveTable, lossCausesTable, lossBusesTable, lossOutagesTable}[page](*result_);
}

/// Only the page in view, since a large grid has hundreds of rows and the result changes ten times a second.
void ReliabilityView::fillPage() {
    const auto page = static_cast<Page>(pages_->currentIndex());
    if (page == Indices)
        return export_->setEnabled(result_ && !result_->curve.empty());
    const ResultTable table = tableOf(page);
    export_->setEnabled(!table.rows.empty());
    tables_[page]->setPlaceholder(!result_ || page == Kept            ? tr("There is no estimate yet.")
                                  : result_->indices.lossSamples == 0 ? tr("No loss of load was found.")
                                                                      : tr("None adds to the loss of load."));
    tables_[page]->showTable(table, [sum = page == Causes ? countOf(table.rows) - 1 : -1](int row) {
        return row == sum ? std::optional(Tone::Accent) : std::nullopt;
    });
}

void ReliabilityView::exportPage() {
    const ResultTable table = tableOf(static_cast<Page>(pages_->currentIndex()));
    const QString name = tr("reliability %1").arg(pages_->tabText(pages_->currentIndex()).toLower());
    const QString path = askSavePath(this, tr("Export as CSV"), name, tr("CSV files"), "csv");
    if (path.isEmpty())
        return;
    try {
        table.saveAsCsv(path);
        announce(this, tr("Wrote %1").arg(path));
    } catch (const InputError& error) {
        tellUser(this, QMessageBox::Warning, tr("The file was not written."), error.what());
    }
}

/// None if the document's row is no longer the same equipment.
Selection ReliabilityView::equipmentAt(Page page, int row) const {
    if (!result_ || row < 0 ||
        row >= (page == Buses ? countOf(result_->indices.buses) : countOf(result_->indices.outages)))
        return {};
    const Case& then = *result_->network;
    const Case& now = document_.network();
    if (page == Buses) {
        const std::optional<int> bus = now.findBus(then.buses[result_->indices.buses[row].bus].label);
        return bus ? Selection{.buses = {*bus}} : Selection();
    }
    const OutageLoss& outage = result_->indices.outages[row];
    const auto ifSame = [&](auto rows, auto place) {
        const bool isSame = (now.*rows).size() == (then.*rows).size() &&
                            (now.*rows)[outage.row].*place == (then.*rows)[outage.row].*place;
        return isSame ? std::vector{outage.row} : std::vector<int>();
    };
    if (outage.kind == EquipmentKind::Generator)
        return {.generators = ifSame(&Case::generators, &Generator::bus)};
    if (outage.kind == EquipmentKind::Link)
        return {.links = ifSame(&Case::links, &Link::from)};
    return {.corridors = ifSame(&Case::corridors, &Corridor::from)};
}

} // namespace gridwright
