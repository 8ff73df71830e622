#include "ui/run/areas_panel.h"

#include "engine/model/portfolio.h"
#include "engine/model/text.h"
#include "engine/study/project_list.h"
#include "engine/study/wording.h"
#include "ui/common/inputs.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/run/place_table.h"

#include <QBoxLayout>

namespace gridwright {
namespace {

bool isDivided(const Case& network, std::string Bus::*label) {
    return std::ranges::adjacent_find(network.buses, std::not_equal_to(), label) != network.buses.end();
}

ReportCell areaCell(const std::string& label) {
    return label.empty() ? ReportCell{.text = QObject::tr("none"), .tone = Tone::Muted}
                         : ReportCell{toQt(label), parseNumber(label)};
}

} // namespace

AreasPanel::AreasPanel(Document& document, const ShownPlan& shown)
    : document_(document), shown_(shown), division_(new Choice({tr("Areas"), tr("Zones")})), caption_(plainLabel()),
      balancesTable_(new ReportTable("balances")),
      transfersTable_(new PlaceTable("transfers", document, [this](int row) { return tiesOf(row); })) {
    division_->setObjectName("division");
    division_->setAccessibleName(tr("Areas or zones"));
    division_->setToolTip(tr("What the network is divided into"));
    caption_->setObjectName("transfersCaption");
    allowSorting(*balancesTable_);
    auto* left = new QWidget;
    auto* column = new QVBoxLayout(left);
    column->setContentsMargins({});
    column->addWidget(balancesTable_);
    auto* right = new QWidget;
    transfersTable_->fill(*right, {division_}, caption_);
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(left, 3);
    layout->addWidget(right, 5);
    setFocusProxy(balancesTable_);

    connect(&shown, &ShownPlan::pictureChanged, this, &AreasPanel::refresh);
    connect(&document, &Document::caseChanged, this, &AreasPanel::refresh);
    connect(&document, &Document::filterChanged, this, &AreasPanel::markFiltered);
    connect(division_, &Choice::activated, this, &AreasPanel::refresh);
    connect(balancesTable_, &ReportTable::rowChosen, this, &AreasPanel::showAlone);
    connect(transfersTable_, &ReportTable::rowChosen, this, [this](int row) { document_.pointAt(tiesOf(row)); });
}

bool AreasPanel::isOfUse(const Case& network) {
    return isDivided(network, &Bus::area) || isDivided(network, &Bus::zone);
}

bool AreasPanel::isByZone() const {
    return division_->currentIndex() == 1;
}

void AreasPanel::showEvent(QShowEvent* event) {
    QWidget::showEvent(event);
    refresh();
}

void AreasPanel::refresh() {
    balancesTable_->clearReport();
    transfersTable_->clearReport();
    balances_.clear();
    transfers_.clear();
    caption_->clear();
    const std::shared_ptr<const FlowComparison> flows = shown_.flows();
    transfersTable_->setPlaceholder(flows ? tr("No circuit joins two of them.") : shown_.whyNoFlows());
    if (!flows || !isVisible())
        return;
    const Case& network = document_.network();
    const bool hasAreas = isDivided(network, &Bus::area);
    const bool hasBoth = hasAreas && isDivided(network, &Bus::zone);
    division_->setVisible(hasBoth);
    if (!hasBoth)
        division_->setCurrentIndex(hasAreas ? 0 : 1);
    const std::shared_ptr<const Plan> plan = shown_.drawnPlan();
    const bool buildsOthers = plan && !buildsOnlyCircuits(network, *plan);
    const bool planned =
        (flows->hasNewCircuits() || buildsOthers) && shown_.flowView() != ShownPlan::FlowView::WithoutPlan;
    const FlowReport& report = planned ? flows->after : flows->before;
    const auto label = isByZone() ? &Bus::zone : &Bus::area;
    balances_ = areaBalances(network, report, label);
    transfers_ = planned && buildsOthers
                     ? areaTransfers(asBuilt(network, *plan, document_.stage()).network, report, label)
                     : areaTransfers(network, report, label);
    for (AreaTransfer& transfer : transfers_) {
        if (transfer.flowMw < 0)
            std::swap(transfer.from, transfer.to);
        transfer.flowMw = std::abs(transfer.flowMw);
    }
    const std::string situation = situationInWords(network, shown_.situation());
    caption_->setText(tr("Transfers %1%2.")
                          .arg(planned ? tr("with the plan") : tr("in the existing network"),
                               situation.empty() ? QString() : ", " + toQt(situation)));
    listBalances();
    listTransfers();
}

void AreasPanel::listBalances() {
    using enum ReportColumn::Kind;
    const auto power = [this](double AreaBalance::*mw) {
        return [this, mw](int row) { return numberCell(balances_[row].*mw, 0); };
    };
    balancesTable_->setReport({{isByZone() ? tr("Zone") : tr("Area"), tr("Choose one to see it by itself."), Label,
                                [this](int row) { return areaCell(balances_[row].area); }},
                               {tr("Generation (MW)"), {}, Number, power(&AreaBalance::generationMw)},
                               {tr("Load (MW)"), tr("What is served."), Number, power(&AreaBalance::loadMw)},
                               {tr("Export (MW)"), tr("Generation less load; negative for an import."), Number,
                                power(&AreaBalance::exportMw)}},
                              countOf(balances_));
    markFiltered();
}

void AreasPanel::listTransfers() {
    using enum ReportColumn::Kind;
    const auto peak = [this](int row) {
        const std::optional<double> loading = transfers_[row].peakLoading;
        return loadingCell(loading, CorridorFlow{.loading = loading}.overloaded());
    };
    const auto mostLoaded = [this, network = document_.snapshot()](int row) {
        const std::optional<int> corridor = transfers_[row].mostLoaded;
        return corridor ? ReportCell{toQt(branchLabel(*network, *corridor)), *corridor} : ReportCell();
    };
    transfersTable_->setReport(
        {{tr("From"), {}, Label, [this](int row) { return areaCell(transfers_[row].from); }},
         {tr("To"), {}, Label, [this](int row) { return areaCell(transfers_[row].to); }},
         {tr("Transfer (MW)"), tr("The net flow over all their ties."), Number,
          [this](int row) { return numberCell(transfers_[row].flowMw, 1); }},
         {tr("Circuits"), tr("In service, with DC links."), Number,
          [this](int row) { return numberCell(transfers_[row].circuits); }},
         {tr("Ratings (MW)"), tr("Added up. The ties do not share a flow evenly, so they can carry less than this."),
          Number, [this](int row) { return numberCell(transfers_[row].ratingMw, 0); }},
         highestFirst({tr("Peak (%)"), tr("The highest loading of a tie."), Number, peak}),
         {tr("In"), tr("The tie with that loading."), Label, mostLoaded}},
        countOf(transfers_));
    const Selection& selected = document_.selection();
    transfersTable_->markRow(placeIn(transfers_, [&](const AreaTransfer& own) {
        return own.corridors == selected.corridors && own.links == selected.links;
    }));
}

Selection AreasPanel::tiesOf(int row) const {
    return {.corridors = transfers_[row].corridors, .links = transfers_[row].links};
}

void AreasPanel::showAlone(int row) {
    BusFilter filter{.voltagesKv = document_.filter().voltagesKv};
    (isByZone() ? filter.zones : filter.areas) = {balances_[row].area};
    document_.setFilter(std::move(filter));
}

void AreasPanel::markFiltered() {
    const std::set<std::string>& labels = isByZone() ? document_.filter().zones : document_.filter().areas;
    balancesTable_->markRow(placeIn(balances_, [&](const AreaBalance& own) { return labels == std::set{own.area}; }));
}

} // namespace gridwright
