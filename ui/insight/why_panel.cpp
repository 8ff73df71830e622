#include "ui/insight/why_panel.h"

#include "engine/model/projects.h"
#include "engine/model/text.h"
#include "engine/study/violation_wording.h"
#include "ui/common/text.h"
#include "ui/document/project_places.h"
#include "ui/run/place_table.h"
#include "ui/run/run_text.h"

#include <QHideEvent>
#include <cmath>

namespace gridwright {

WhyPanel::WhyPanel(Document& document, ShownPlan& shown)
    : document_(document), shown_(shown), inquiry_(new Inquiry("why", tr("Explain"))),
      table_(new PlaceTable("roles", document, [this](int row) {
          return shown_.fitsDocument() ? placeOfProject(document_.network(), additionAt(row).project) : Selection();
      })) {
    inquiry_->fill(*this, {table_});
    connect(inquiry_, &Inquiry::asked, this, &WhyPanel::explain);
    connect(&shown, &ShownPlan::runChanged, this, &WhyPanel::followRun);
    connect(&shown, &ShownPlan::viewChanged, this, [this] {
        if (!shown_.variant())
            table_->markRow({});
    });
    connect(table_, &ReportTable::rowChosen, this, &WhyPanel::showWithout);
    followRun();
}

void WhyPanel::followRun() {
    inquiry_->cancel();
    table_->clearReport();
    const bool hasPlan = shown_.hasFinishedPlan();
    due_ = hasPlan && shown_.run()->settings.objective != Objective::TotalCost &&
           !shown_.run()->plan.value_or(Plan()).additions().empty();
    roles_.clear();
    drivers_ = due_ ? shown_.run()->verdict.value_or(Verdict()).drivers : std::vector<Driver>();
    if (!drivers_.empty())
        list();
    inquiry_->setPossible(due_);
    inquiry_->say(tr("Takes each added circuit out of the plan in turn, and checks what is left."));
    table_->setPlaceholder(due_      ? QString()
                           : hasPlan ? tr("This plan adds no circuit.")
                                     : tr("There is no plan to explain yet."));
    if (due_ && isVisible())
        explain();
}

void WhyPanel::showEvent(QShowEvent* event) {
    QWidget::showEvent(event);
    if (due_)
        explain();
}

void WhyPanel::hideEvent(QHideEvent* event) {
    QWidget::hideEvent(event);
    if (!event->spontaneous() && shown_.variant())
        shown_.showVariant({});
}

void WhyPanel::explain() {
    due_ = false;
    inquiry_->say(tr("Checking the plan without each circuit…"));
    table_->clearReport();
    roles_.clear();
    list();
    const RoleSink sink = inquiry_->sinkFor<CircuitRole>([this](const CircuitRole& role) { take(role); });
    inquiry_->start([run = shown_.run(), sink](const std::stop_token& stop) { return explainPlan(*run, stop, sink); },
                    [this](const std::vector<CircuitRole>&) { conclude(); });
}

void WhyPanel::take(const CircuitRole& role) {
    roles_.push_back(role);
    table_->growTo(countOf(roles_));
    table_->viewport()->update();
    if (!inquiry_->wasStopped()) {
        inquiry_->say(tr("Checking the plan without each circuit: %1 of %2…")
                          .arg(roles_.size())
                          .arg(shown_.run()->plan.value_or(Plan()).additions().size()));
    }
}

Addition WhyPanel::additionAt(int row) const {
    return row < countOf(drivers_) ? drivers_[row].addition : roles_[row].addition;
}

void WhyPanel::list() {
    using enum ReportColumn::Kind;
    const std::shared_ptr<const Run> run = shown_.run();
    const auto circuit = [this, run](int row) { return ReportCell{additionText(*run->network, additionAt(row)), row}; };
    const auto reason = [this, run](int row) {
        const bool isDriven = row < countOf(drivers_) && drivers_[row].violation;
        if (!isDriven && row < countOf(roles_))
            return ReportCell{.text = toQt(roleInWords(*run->network, roles_[row])),
                              .tone = roles_[row].needed ? std::nullopt : std::optional(Tone::Caution)};
        return ReportCell{toQt(driverInWords(*run->network, run->settings, drivers_[row]))};
    };
    const auto shed = [this](int row) {
        if (row >= countOf(roles_))
            return numberCell({});
        return std::isinf(roles_[row].shedMw) ? ReportCell{"∞", infinity} : numberCell(roles_[row].shedMw, 1);
    };
    table_->setReport({{tr("Added"), {}, Label, circuit},
                       {tr("Why it is there"), {}, Prose, reason},
                       {tr("Shed (MW)"),
                        tr("The most load that must be shed with one fewer. On a large grid under N-1, only the outage "
                           "that drives the circuit is solved."),
                        Number, shed}},
                      std::max(countOf(drivers_), countOf(roles_)));
}

void WhyPanel::conclude() {
    inquiry_->setPossible(inquiry_->wasStopped());
    const auto spare = std::ranges::count(roles_, false, &CircuitRole::needed);
    const QString finding = inquiry_->wasStopped() ? tr("Stopped: the list may be incomplete.")
                            : spare == 0
                                ? tr("No circuit of this plan can be spared.")
                                : tr("The plan could spare a circuit in %1.").arg(toQt(countInWords(spare, "row")));
    inquiry_->say(finding + ' ' + tr("Choose a row to see the flows without that circuit on the diagram."));
}

void WhyPanel::showWithout(int row) {
    if (!shown_.fitsDocument())
        return inquiry_->say(
            tr("Corridors, candidates or stages have changed since this run, so its plan cannot be drawn."));
    const Run& run = *shown_.run();
    Plan fewer = run.plan.value_or(Plan());
    const Addition addition = additionAt(row);
    --fewer.at(addition.stage, addition.project);
    std::optional<Situation> strained;
    if (const std::optional<Violation> violation = row < countOf(drivers_) ? drivers_[row].violation : std::nullopt)
        strained = violation->situation;
    else if (row < countOf(roles_) && roles_[row].shedMw > 0)
        strained = roles_[row].situation;
    if (strained)
        document_.showCondition(strained->stage, strained->scenario);
    shown_.showVariant({{fewer,
                         (addition.project < countOf(run.network->corridors) ? tr("%1 with one circuit fewer in %2")
                                                                             : tr("%1 with one fewer of %2"))
                             .arg(toQt(run.name), toQt(projectLabel(*run.network, addition.project))),
                         strained ? strained->outage : std::nullopt}});
    shown_.pointAtCorridor(addition.project);
}

} // namespace gridwright
