#include "ui/run/overloads_panel.h"

#include "engine/model/text.h"
#include "engine/study/examination.h"
#include "engine/study/wording.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/run/place_table.h"

#include <QCheckBox>

namespace gridwright {

OverloadsPanel::OverloadsPanel(Document& document, ShownPlan& shown)
    : document_(document), shown_(shown), outages_(new QCheckBox(tr("With outages (N-1)"))), summary_(plainLabel()),
      table_(new PlaceTable("overloads", document,
                            [this](int row) { return Selection{.corridors = loadings_.corridors[row].rows}; })) {
    outages_->setObjectName("overloadsInOutages");
    outages_->setToolTip(asRichText(tr("Also finds each corridor's worst loading after the loss of any one circuit, or "
                                       "in a listed contingency. It does not change the study.")));
    summary_->setObjectName("overloadSummary");
    table_->fill(*this, {outages_}, summary_);

    connect(&shown, &ShownPlan::pictureChanged, this, &OverloadsPanel::refresh);
    connect(outages_, &QCheckBox::clicked, this, &OverloadsPanel::refresh);
    connect(&document, &Document::caseChanged, this, &OverloadsPanel::refresh);
    connect(table_, &ReportTable::rearranged, this, &OverloadsPanel::summarise);
    connect(table_, &ReportTable::rowChosen, this, &OverloadsPanel::showWorst);
    connect(table_->selectionModel(), &QItemSelectionModel::currentChanged, this,
            [this](const QModelIndex& now, const QModelIndex& before) {
                if (const std::optional<int> row = table_->chosenRow(); row && now.row() == before.row())
                    showWorst(*row);
            });
}

void OverloadsPanel::showEvent(QShowEvent* event) {
    QWidget::showEvent(event);
    refresh();
}

void OverloadsPanel::hideEvent(QHideEvent* event) {
    QWidget::hideEvent(event);
    if (job_.busy())
        showNothing({});
}

void OverloadsPanel::showNothing(const QString& reason) {
    job_.cancel();
    subject_ = {};
    table_->clearReport();
    loadings_ = {};
    table_->setPlaceholder(reason);
}

void OverloadsPanel::refresh() {
    if (!document_.kind().hasNetwork())
        return showNothing({});
    const std::shared_ptr<const Plan> plan = shown_.isLive() ? nullptr : shown_.ownPlan();
    FlowSubject now{document_.snapshot(), shown_.flowSettings(), plan ? *plan : Plan(), document_.stage()};
    // A plan is judged by what its study asked for. Before there is one, outages are what a planner looks at first.
    const bool suggested = !plan || now.settings.security == Security::SingleOutage;
    if (std::exchange(outagesSuggested_, suggested) != suggested)
        outages_->setChecked(suggested);
    now.settings.security = outages_->isChecked() ? Security::SingleOutage : Security::None;
    if (now.hasSameFlows(subject_)) {
        if (std::exchange(subject_.network, now.network) != now.network && !job_.busy())
            list();
        return;
    }
    showNothing(outages_->isChecked() ? tr("Computing the flows of every outage…") : tr("Computing the flows…"));
    if (!isVisible())
        return;
    subject_ = std::move(now);
    job_.start(
        [subject = subject_](const std::stop_token& stop) {
            return checkedLoadings(*subject.network, subject.settings, subject.plan, subject.stage, stop);
        },
        [this](CorridorLoadings loadings) {
            loadings_ = std::move(loadings);
            table_->setPlaceholder(tr("No corridor has both a circuit and a rating."));
            list();
        },
        [this](const QString& message) { showNothing(tr("There are no flows to show. %1").arg(message)); });
}

void OverloadsPanel::list() {
    using enum ReportColumn::Kind;
    if (loadings_.corridors.empty())
        return;
    const std::shared_ptr<const Case> network = subject_.network;
    const auto corridorOf = [this](int row) { return loadings_.corridors[row].rows.front(); };
    std::vector<ReportColumn> columns{
        {tr("Corridor"), tr("With all the parallel circuits between its buses."), Label, [=](int row) {
             return ReportCell{toQt(branchLabel(*network, corridorOf(row))), corridorOf(row)};
         }}};
    PlaceTable::addFactColumns(columns, network, corridorOf);
    columns.push_back({tr("Circuits"), tr("In service, before and after the plan."), Number, [this](int row) {
                           const CorridorStrain& own = loadings_.corridors[row];
                           return circuitsCell(own.before.circuits, own.after.circuits);
                       }});
    columns.push_back({loadings_.hasPlan ? tr("Rating\n(MW)") : tr("Rating (MW)"),
                       tr("The normal rating of one circuit: the most loaded, if they differ."), Number,
                       [this](int row) {
                           const CorridorStrain& own = loadings_.corridors[row];
                           return numberCell(own.before.ratingMw ? own.before.ratingMw : own.after.ratingMw, 1);
                       }});
    if (loadings_.hasEmergencyRatings()) {
        columns.push_back({loadings_.hasPlan ? tr("Emergency\n(MW)") : tr("Emergency (MW)"),
                           tr("That circuit's rating during an outage, where it differs."), Number, [this](int row) {
                               const CorridorStrain& own = loadings_.corridors[row];
                               return numberCell((own.before.ratingMw ? own.before : own.after).emergencyMw, 1);
                           }});
    }
    firstColumnBefore_ = countOf(columns);
    addStrainColumns(columns, &CorridorStrain::before, loadings_.hasPlan ? tr("%1\nbefore") : "%1");
    firstColumnAfter_ = countOf(columns);
    if (loadings_.hasPlan)
        addStrainColumns(columns, &CorridorStrain::after, tr("%1\nafter"));
    const std::optional<int> chosen = table_->chosenRow();
    table_->setReport(std::move(columns), countOf(loadings_.corridors));
    table_->markRow(chosen);
}

void OverloadsPanel::addStrainColumns(std::vector<ReportColumn>& columns, Strain CorridorStrain::*when,
                                      const QString& heading) {
    using enum ReportColumn::Kind;
    const std::shared_ptr<const Case> network = subject_.network;
    const auto strain = [this, when](int row) { return loadings_.corridors[row].*when; };
    const auto percent = [](std::optional<double> loading) {
        return loadingCell(loading, CorridorFlow{.loading = loading}.overloaded());
    };
    columns.push_back(
        highestFirst({withUnit(heading.arg(tr("Intact")), "%"),
                      tr("The flow as a share of the rating, with nothing out. An overload is marked with !."), Number,
                      [=](int row) { return percent(strain(row).intact); }}));
    if (loadings_.hasOutages) {
        columns.push_back(
            highestFirst({withUnit(heading.arg(tr("Worst")), "%"),
                          tr("The highest loading, intact or in any outage. There the emergency rating counts."),
                          Number, [=](int row) { return percent(strain(row).worst); }}));
        columns.push_back(
            {heading.arg(tr("Outage")), tr("The outage that causes the worst loading."), Label, [=](int row) {
                 const std::optional<int> outage = strain(row).worstIn.outage;
                 return outage ? ReportCell{toQt(outageName(*network, *outage)), *outage}
                               : ReportCell{strain(row).circuits > 0 ? tr("none") : QString(), -1, Tone::Muted};
             }});
    }
    if (network->scenarios.size() > 1) {
        columns.push_back({heading.arg(tr("Scenario")), tr("That of the worst loading."), Label, [=](int row) {
                               const Strain own = strain(row);
                               return ReportCell{own.circuits > 0 ? toQt(network->scenarios[own.worstIn.scenario].name)
                                                                  : QString()};
                           }});
    }
}

void OverloadsPanel::summarise() {
    const std::vector<int>& rows = table_->admittedRows();
    if (rows.empty())
        return summary_->clear();
    const auto overloaded = [&](Strain CorridorStrain::*when) {
        const auto count =
            std::ranges::count_if(rows, [&](int row) { return (loadings_.corridors[row].*when).overloaded(); });
        return count == 0 ? tr("none") : QString::number(count);
    };
    QString text = tr("Overloaded%1: %2 of %3")
                       .arg(subject_.network->stages.size() > 1 ? tr(" in stage %1").arg(subject_.stage + 1) : "",
                            overloaded(&CorridorStrain::before), toQt(countInWords(countOf(rows), "corridor")));
    text += loadings_.hasPlan ? tr(" before the plan, and %1 after.").arg(overloaded(&CorridorStrain::after)) : ".";
    if (loadings_.hasPlan && loadings_.hasOutages && shown_.flowSettings().security == Security::None)
        text += ' ' + tr("The plan was not made for outages.");
    else if (loadings_.beforeRescheduling)
        text += ' ' + tr("Generators are not yet rescheduled after the outage.");
    summary_->setText(loadings_.omission.empty() ? text : text + ' ' + toQt(loadings_.omission));
}

/// A cell of a loading shows that very loading. Any other shows the overload that is left, or else the one before.
void OverloadsPanel::showWorst(int row) {
    const CorridorStrain own = loadings_.corridors[row];
    const int column = table_->currentIndex().column();
    const bool after = !loadings_.hasPlan || own.before.circuits == 0 || column >= firstColumnAfter_ ||
                       (column < firstColumnBefore_ && (own.after.overloaded() || !own.before.overloaded()));
    Situation situation = (after ? own.after : own.before).worstIn;
    if (column == firstColumnBefore_ || column == firstColumnAfter_)
        situation.outage.reset();
    shown_.showSituation(situation, after ? ShownPlan::FlowView::WithPlan : ShownPlan::FlowView::WithoutPlan);
    document_.pointAt({.corridors = own.rows});
}

} // namespace gridwright
