#include "ui/insight/alternatives_panel.h"

#include "engine/model/projects.h"
#include "engine/model/text.h"
#include "ui/common/report_table.h"
#include "ui/common/text.h"
#include "ui/document/project_places.h"
#include "ui/run/run_text.h"

namespace gridwright {
namespace {

/// The counts are negative where the other builds less.
std::vector<Addition> changesFrom(const Run& base, const Run& other) {
    const Plan from = base.plan.value_or(Plan());
    Plan change = other.plan.value_or(from);
    std::ranges::transform(change.counts(), from.counts(), change.counts().begin(), std::minus());
    return change.additions();
}

Selection differingPlaces(const Run& base, const Run& other) {
    std::vector<int> projects;
    for (const Addition& step : changesFrom(base, other))
        projects.push_back(step.project);
    return placeOfProjects(*base.network, projects);
}

/// "adds 2-3, 5-6 ×2; drops 3-5"
QString differenceText(const Run& base, const Run& other) {
    QStringList added;
    QStringList dropped;
    for (Addition step : changesFrom(base, other)) {
        QStringList& list = step.count > 0 ? added : dropped;
        step.count = std::abs(step.count);
        list << additionText(*base.network, step);
    }
    QStringList parts;
    if (!added.isEmpty())
        parts << QObject::tr("adds %1").arg(added.join(", "));
    if (!dropped.isEmpty())
        parts << QObject::tr("drops %1").arg(dropped.join(", "));
    return parts.join("; ");
}

} // namespace

AlternativesPanel::AlternativesPanel(Document& document, ShownPlan& shown)
    : shown_(shown), inquiry_(new Inquiry("alternatives", tr("Find alternatives"))),
      count_(inquiry_->addNumber("alternativeCount", tr("How many"), new NumberEdit({1, 100, true}, {}), 5,
                                 tr("The number of further plans to look for."))),
      seconds_(inquiry_->addPatience()), table_(new ReportTable("alternatives")) {
    inquiry_->fill(*this, {table_});
    connect(inquiry_, &Inquiry::asked, this, &AlternativesPanel::find);
    connect(&document, &Document::wasReset, this, &AlternativesPanel::startOver);
    connect(&shown, &ShownPlan::runChanged, this, &AlternativesPanel::followRun);
    connect(table_, &ReportTable::rowChosen, this, [this, &document](int row) {
        shown_.showRun(plans_[row]);
        if (row > 0 && shown_.fitsDocument())
            document.pointAt(differingPlaces(*plans_.front(), *plans_[row]));
    });
    startOver();
}

void AlternativesPanel::startOver() {
    inquiry_->cancel();
    table_->clearReport();
    plans_.clear();
    inquiry_->say(tr("The next-best plans after the one shown. None is an earlier one with circuits added."));
    followRun();
}

void AlternativesPanel::followRun() {
    const bool possible = shown_.hasFinishedPlan();
    inquiry_->setPossible(possible);
    table_->setPlaceholder(possible ? tr("Press Find alternatives.")
                                    : tr("Run the study first: alternatives follow a plan."));
    table_->markRow(placeIn(plans_, [this](const auto& plan) { return plan == shown_.run(); }));
}

void AlternativesPanel::find() {
    const bool showsOneOfThem = std::ranges::count(plans_, shown_.run()) > 0;
    const std::shared_ptr<const Run> subject = showsOneOfThem ? plans_.front() : shown_.run();
    const auto count = static_cast<int>(count_->value().value_or(1));
    table_->clearReport();
    plans_ = {subject};
    list();
    inquiry_->say(tr("Searching…"));
    inquiry_->search(
        [subject, count, seconds = seconds_->value().value_or(1)](const std::stop_token& stop, const RunSink& sink) {
            return findAlternatives(*subject, count, seconds, stop, sink);
        },
        [this](std::shared_ptr<const Run> found) {
            plans_.push_back(std::move(found));
            list();
        },
        [this, count](const RunList&) { conclude(count); });
}

void AlternativesPanel::conclude(int wanted) {
    const int found = countOf(plans_) - 1;
    const QString ending = inquiry_->wasStopped() ? tr(" before the stop")
                           : found < wanted       ? tr(", and no more")
                                                  : QString();
    inquiry_->say(tr("Found %1 to %2%3. Choose a row to show its plan.")
                      .arg(toQt(countInWords(found, "alternative")), toQt(plans_.front()->name), ending));
}

void AlternativesPanel::list() {
    using enum ReportColumn::Kind;
    const Run& subject = *plans_.front();
    const auto costOf = [this](int row) { return plans_[row]->verdict.value_or(Verdict()).cost; };
    const auto extra = [costOf](int row) {
        if (row == 0 || costOf(0) <= 0)
            return ReportCell();
        ReportCell cell = numberCell(100 * (costOf(row) / costOf(0) - 1), 1);
        cell.text.prepend(cell.number > 0 ? "+" : "");
        return cell;
    };
    table_->setReport({{tr("Plan"), {}, Label, [this](int row) { return ReportCell{toQt(plans_[row]->name)}; }},
                       {subject.settings.objective == Objective::Adequacy    ? tr("Adequacy and cost")
                        : subject.settings.objective == Objective::TotalCost ? tr("Total cost")
                                                                             : tr("Cost"),
                        {},
                        Number,
                        [this](int row) { return ReportCell{outcomeText(*plans_[row])}; }},
                       {tr("Extra (%)"), tr("Its cost against that of the first row."), Number, extra},
                       {tr("Difference from %1").arg(toQt(subject.name)),
                        {},
                        Prose,
                        [this](int row) { return ReportCell{differenceText(*plans_.front(), *plans_[row])}; }}},
                      countOf(plans_));
    followRun();
}

} // namespace gridwright
