#include "ui/run/flows_panel.h"

#include "engine/model/contingencies.h"
#include "engine/model/text.h"
#include "engine/study/wording.h"
#include "ui/common/report_table.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"

#include <QBoxLayout>
#include <QScrollArea>

namespace gridwright {
namespace {

ReportCell loadingCell(const CorridorFlow& flow) {
    ReportCell cell = numberCell(flow.loading ? std::optional(100 * *flow.loading) : std::nullopt, 1);
    if (flow.overloaded()) {
        cell.tone = Tone::Bad;
        cell.text.prepend("! ");
    }
    return cell;
}

void addFlowColumns(std::vector<ReportColumn>& columns, const QString& when,
                    const std::function<CorridorFlow(int row)>& flowIn) {
    using enum ReportColumn::Kind;
    columns.push_back(
        {QObject::tr("Flow%1 (MW)").arg(when),
         QObject::tr("Over all the corridor's circuits; positive from its first bus to its second."), Number,
         [=](int row) { return flowIn(row).circuits ? numberCell(flowIn(row).flowMw, 1) : numberCell({}); }});
    columns.push_back({QObject::tr("Loading%1 (%)").arg(when),
                       QObject::tr("The flow as a share of the rating. An overload is marked with !."), Number,
                       [=](int row) { return loadingCell(flowIn(row)); }});
}

QString strainText(const FlowReport& report) {
    return (QStringList(toQt(strainInWords(report) + '.')) + toQt(report.notes)).join(' ');
}

} // namespace

FlowsPanel::FlowsPanel(Document& document, const ShownPlan& shown)
    : document_(document), shown_(shown), summary_(plainLabel()), table_(new ReportTable("flows")) {
    allowSorting(*table_);
    summary_->setObjectName("flowSummary");
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(table_, 1);
    layout->addWidget(sideNote(summary_));
    connect(&shown, &ShownPlan::pictureChanged, this, &FlowsPanel::refresh);
    connect(&document, &Document::selectionChanged, this, &FlowsPanel::followSelection);
    connect(table_, &ReportTable::rowChosen, this,
            [this](int row) { document_.select({.corridors = {corridors_[row]}}); });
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
        {tr("Corridor"), {}, ReportColumn::Kind::Label, [this](int row) {
             return ReportCell{toQt(branchLabel(document_.network(), corridors_[row])), row};
         }}};
    const bool planned = shown_.fitsDocument() && (shown_.variant() || shown_.run()->plan);
    columns.push_back({tr("Circuits"), tr("In service, before and after the plan."), ReportColumn::Kind::Number,
                       [this, flows](int row) {
                           const int before = flows->before.corridors[corridors_[row]].circuits;
                           const int after = flows->after.corridors[corridors_[row]].circuits;
                           return before == after ? numberCell(after)
                                                  : ReportCell{QString("%1 → %2").arg(before).arg(after), after + 0.5,
                                                               Tone::Accent};
                       }});
    addFlowColumns(columns, planned ? tr(" before") : QString(),
                   [this, flows](int row) { return flows->before.corridors[corridors_[row]]; });
    if (planned)
        addFlowColumns(columns, tr(" after"),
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
