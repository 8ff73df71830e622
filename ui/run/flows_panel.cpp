#include "ui/run/flows_panel.h"

#include "engine/model/contingencies.h"
#include "engine/model/text.h"
#include "engine/study/wording.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/run/place_table.h"

#include <QBoxLayout>
#include <QLineEdit>
#include <QScrollArea>

namespace gridwright {
namespace {

void addFlowColumns(std::vector<ReportColumn>& columns, const QString& when,
                    const std::function<CorridorFlow(int row)>& flowIn) {
    using enum ReportColumn::Kind;
    columns.push_back(
        {QObject::tr("Flow%1 (MW)").arg(when),
         QObject::tr("Over all the corridor's circuits; positive from its first bus to its second."), Number,
         [=](int row) { return flowIn(row).circuits ? numberCell(flowIn(row).flowMw, 1) : numberCell({}); }});
    columns.push_back(
        highestFirst({QObject::tr("Loading%1 (%)").arg(when),
                      QObject::tr("The flow as a share of the rating. An overload is marked with !."), Number,
                      [=](int row) { return loadingCell(flowIn(row).loading, flowIn(row).overloaded()); }}));
}

QString strainText(const FlowReport& report) {
    return (QStringList(toQt(strainInWords(report) + '.')) + toQt(report.notes)).join(' ');
}

} // namespace

FlowsPanel::FlowsPanel(Document& document, const ShownPlan& shown)
    : document_(document), shown_(shown), summary_(plainLabel()),
      table_(new PlaceTable("flows", document, [this](int row) { return Selection{.corridors = {corridors_[row]}}; })) {
    summary_->setObjectName("flowSummary");
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(table_, 1);
    auto* side = new QVBoxLayout;
    side->setContentsMargins(4, 2, 4, 0);
    side->addWidget(table_->makeFilterField());
    side->addWidget(sideNote(summary_));
    layout->addLayout(side);
    setFocusProxy(table_);
    connect(&shown, &ShownPlan::pictureChanged, this, &FlowsPanel::refresh);
    connect(&document, &Document::caseChanged, this, [this](Document::Change change) {
        if (!change.electrical && isVisible())
            refresh();
    });
    connect(&document, &Document::selectionChanged, this, &FlowsPanel::followSelection);
    connect(table_, &ReportTable::rowChosen, this,
            [this](int row) { document_.pointAt({.corridors = {corridors_[row]}}); });
}

QString FlowsPanel::summary(const FlowComparison& flows, bool planned) const {
    QStringList parts;
    if (const std::string situation = situationInWords(document_.network(), shown_.situation()); !situation.empty())
        parts << capitalised(toQt(situation)) + '.';
    if (planned)
        parts << tr("After: %1").arg(strainText(flows.after)) << tr("Before: %1").arg(strainText(flows.before));
    else
        parts << tr("The existing network: %1").arg(strainText(flows.before));
    return parts.join("\n\n");
}

void FlowsPanel::showEvent(QShowEvent* event) {
    QWidget::showEvent(event);
    refresh();
}

void FlowsPanel::refresh() {
    const std::shared_ptr<const FlowComparison> flows = shown_.flows();
    table_->clearReport();
    table_->setPlaceholder(flows ? tr("No corridor has a circuit yet.") : shown_.whyNoFlows());
    summary_->clear();
    corridors_.clear();
    if (!flows)
        return;
    const std::optional<int> outage = shown_.situation().outage;
    const Contingency lost = outage ? contingenciesOf(document_.network())[*outage] : Contingency();
    for (int corridor = 0; corridor < countOf(flows->after.corridors); ++corridor) {
        const bool isOut = lost.lostIn(corridor) > 0 && shown_.hasCircuit(corridor);
        if (flows->after.corridors[corridor].circuits > 0 || isOut)
            corridors_.push_back(corridor);
    }
    std::vector<ReportColumn> columns{
        {tr("Corridor"), {}, ReportColumn::Kind::Label, [this, network = document_.snapshot()](int row) {
             return ReportCell{toQt(branchLabel(*network, corridors_[row])), row};
         }}};
    PlaceTable::addFactColumns(columns, document_.snapshot(), [this](int row) { return corridors_[row]; });
    const bool planned = shown_.fitsDocument() && (shown_.variant() || shown_.run()->plan);
    columns.push_back({tr("Circuits"), tr("In service, before and after the plan."), ReportColumn::Kind::Number,
                       [this, flows](int row) {
                           return circuitsCell(flows->before.corridors[corridors_[row]].circuits,
                                               flows->after.corridors[corridors_[row]].circuits);
                       }});
    addFlowColumns(columns, planned ? tr("\nbefore") : QString(),
                   [this, flows](int row) { return flows->before.corridors[corridors_[row]]; });
    if (planned)
        addFlowColumns(columns, tr("\nafter"),
                       [this, flows](int row) { return flows->after.corridors[corridors_[row]]; });
    table_->setReport(std::move(columns), countOf(corridors_));
    summary_->setText(summary(*flows, planned));
    followSelection();
}

void FlowsPanel::followSelection() {
    const std::vector<int>& selected = document_.selection().corridors;
    table_->markRow(placeIn(corridors_, [&](int corridor) { return std::ranges::binary_search(selected, corridor); }));
}

} // namespace gridwright
