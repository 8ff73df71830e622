#include "ui/insight/why_panel.h"

#include "engine/model/text.h"
#include "ui/common/report_table.h"
#include "ui/common/text.h"
#include "ui/run/run_text.h"

#include <QHideEvent>

namespace gridwright {

WhyPanel::WhyPanel(Document& document, ShownPlan& shown)
    : document_(document), shown_(shown), inquiry_(new Inquiry("why", tr("Explain"))),
      table_(new ReportTable("roles")) {
    inquiry_->fill(*this, {table_});
    connect(inquiry_, &Inquiry::asked, this, &WhyPanel::explain);
    connect(&shown, &ShownPlan::runChanged, this, &WhyPanel::followRun);
    connect(&shown, &ShownPlan::viewChanged, this, [this] {
        if (!shown_.variant())
            table_->markRow({});
    });
    connect(table_, &ReportTable::rowChosen, this, [this](int row) { showWithout(roles_[row]); });
    followRun();
}

void WhyPanel::followRun() {
    inquiry_->cancel();
    table_->clearReport();
    const bool hasPlan = shown_.hasFinishedPlan();
    due_ = hasPlan && !shown_.run()->plan.value_or(Plan()).additions().empty();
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
    inquiry_->start([run = shown_.run()](const std::stop_token& stop) { return explainPlan(*run, stop); },
                    [this](std::vector<CircuitRole> roles) { list(std::move(roles)); });
}

void WhyPanel::list(std::vector<CircuitRole> roles) {
    using enum ReportColumn::Kind;
    const std::shared_ptr<const Case> network = shown_.run()->network;
    table_->clearReport();
    roles_ = std::move(roles);
    const auto circuit = [this, network](int row) { return ReportCell{additionText(*network, roles_[row].addition)}; };
    const auto reason = [this, network](int row) {
        return ReportCell{.text = toQt(roleInWords(*network, roles_[row])),
                          .tone = roles_[row].needed ? std::nullopt : std::optional(Tone::Caution)};
    };
    table_->setReport({{tr("Added"), {}, Label, circuit}, {tr("Why it is there"), {}, Prose, reason}}, countOf(roles_));
    inquiry_->setPossible(inquiry_->wasStopped());
    const auto spare = std::ranges::count(roles_, false, &CircuitRole::needed);
    const QString finding = inquiry_->wasStopped() ? tr("Stopped: the list may be incomplete.")
                            : spare == 0
                                ? tr("No circuit of this plan can be spared.")
                                : tr("The plan could spare a circuit in %1.").arg(toQt(countInWords(spare, "row")));
    inquiry_->say(finding + ' ' + tr("Choose a row to see the flows without that circuit on the diagram."));
}

void WhyPanel::showWithout(const CircuitRole& role) {
    if (!shown_.fitsDocument())
        return inquiry_->say(tr("Corridors or stages have changed since this run, so its plan cannot be drawn."));
    const Run& run = *shown_.run();
    Plan fewer = run.plan.value_or(Plan());
    --fewer.at(role.addition.stage, role.addition.project);
    const bool sheds = role.shedMw > 0;
    if (sheds)
        document_.showCondition(role.situation.stage, role.situation.scenario);
    shown_.showVariant({{fewer,
                         tr("%1 with one circuit fewer in %2")
                             .arg(toQt(run.name), toQt(run.network->corridorLabel(role.addition.project))),
                         sheds ? role.situation.outage : std::nullopt}});
    shown_.selectCorridor(role.addition.project);
}

} // namespace gridwright
