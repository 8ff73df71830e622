#include "ui/run/ac_panel.h"

#include "engine/study/wording.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/run/place_table.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QLineEdit>
#include <QScrollArea>

namespace gridwright {

AcPanel::AcPanel(Document& document, const ShownPlan& shown)
    : document_(document), shown_(shown), page_(new QComboBox),
      reactiveLimits_(new QCheckBox(tr("Keep generators within reactive limits"))), headline_(new Notice),
      details_(plainLabel()), table_(new PlaceTable("acTable", document, [this](int row) { return placeOf(row); })) {
    page_->setObjectName("acPage");
    page_->addItems({tr("Limits broken"), tr("Bus voltages"), tr("Flows and losses")});
    page_->setToolTip(tr("What the table lists."));
    reactiveLimits_->setObjectName("acReactiveLimits");
    reactiveLimits_->setToolTip(tr("A generator that reaches its reactive limit lets its voltage go. If this is off, "
                                   "it holds the voltage, and the limit is listed as broken."));
    headline_->setObjectName("acHeadline");
    details_->setObjectName("acDetails");
    details_->setAlignment(Qt::AlignTop);

    auto* choices = new QHBoxLayout;
    choices->setContentsMargins(4, 4, 4, 4);
    choices->setSpacing(10);
    choices->addWidget(page_);
    choices->addWidget(reactiveLimits_, 1);
    choices->addWidget(table_->makeFilterField());
    auto* listing = new QVBoxLayout;
    listing->addLayout(choices);
    listing->addWidget(table_, 1);
    auto* words = new QWidget;
    auto* column = new QVBoxLayout(words);
    column->addWidget(headline_);
    column->addWidget(details_, 1);
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addLayout(listing, 3);
    layout->addWidget(scrolling(words), 2);

    connect(&shown, &ShownPlan::pictureChanged, this, &AcPanel::followFlows);
    connect(reactiveLimits_, &QCheckBox::toggled, this, &AcPanel::solve);
    connect(page_, &QComboBox::currentIndexChanged, this, [this] {
        table_->clearReport();
        present();
    });
    connect(table_, &ReportTable::rowChosen, this, [this](int row) { document_.pointAt(placeOf(row)); });
}

void AcPanel::followFlows() {
    const bool before = shown_.flowView() == ShownPlan::FlowView::WithoutPlan;
    if (std::exchange(askedBefore_, before) != before || !askedFlows_ || askedFlows_ != shown_.flows())
        solve();
}

void AcPanel::clear(const QString& why) {
    table_->clearReport();
    answer_.reset();
    table_->setPlaceholder(why);
    headline_->dismiss();
    details_->clear();
    emit failed(false);
}

void AcPanel::solve() {
    job_.cancel();
    askedFlows_ = shown_.flows();
    clear(askedFlows_ ? tr("Solving the AC power flow…") : shown_.whyNoFlows());
    if (!askedFlows_)
        return;
    const auto limits = reactiveLimits_->isChecked() ? ReactiveLimits::Enforced : ReactiveLimits::Reported;
    const AcNetwork which = askedBefore_ ? AcNetwork::Existing : AcNetwork::Planned;
    job_.start(
        [network = document_.snapshot(), flows = askedFlows_, situation = shown_.situation(), which, limits,
         plan = shown_.overlay().plan](const std::stop_token& stop) {
            return layOut(*network, situation,
                          examineAc(*network, plan ? *plan : Plan(), situation, *flows, which, limits, stop));
        },
        [this](Answer answer) {
            answer_ = std::move(answer);
            present();
            emit failed(answer_->check.fails());
        },
        [this](const QString& message) { clear(message); });
}

AcPanel::Answer AcPanel::layOut(const Case& network, const Situation& situation, const AcExamination& found) {
    const auto& [check, withoutPlan, ofPlan] = found;
    Answer answer{check,
                  acDetails(network, check),
                  {acViolationsAgainst(network, check, withoutPlan), acBusesTable(network, check),
                   acCorridorsTable(network, check)}};
    const std::string when = situationInWords(network, situation);
    if (check.outcome != AcCheck::Outcome::MissingData)
        answer.details.insert(answer.details.begin(), concat(ofPlan ? "With the plan" : "The existing network",
                                                             when.empty() ? "" : ", ", when, "."));
    return answer;
}

void AcPanel::present() {
    if (!answer_)
        return;
    const AcCheck& check = answer_->check;
    const bool missing = check.outcome == AcCheck::Outcome::MissingData;
    const bool passed = check.outcome == AcCheck::Outcome::WithinLimits;
    headline_->say(toQt(acHeadline(check)), missing ? Tone::Caution : passed ? Tone::Good : Tone::Bad);
    details_->setText(toQt(answer_->details).join(' '));
    page_->setEnabled(check.converged());
    reactiveLimits_->setEnabled(!missing);
    table_->setPlaceholder(passed ? tr("No limit is broken.") : tr("There are no AC results."));
    if (!check.converged())
        return;
    const int page = page_->currentIndex();
    std::vector<bool> broken(answer_->pages[page].rows.size());
    for (const AcViolation& violation : check.violations) {
        if (page == (violation.isAtCorridor() ? Corridors : Buses))
            broken[violation.row] = true;
    }
    table_->showTable(answer_->pages[page],
                      [broken](int row) { return broken[row] ? std::optional(Tone::Bad) : std::nullopt; });
}

Selection AcPanel::placeOf(int row) const {
    if (!answer_)
        return {};
    bool corridor = page_->currentIndex() == Corridors;
    if (page_->currentIndex() == Violations) {
        corridor = answer_->check.violations[row].isAtCorridor();
        row = answer_->check.violations[row].row;
    }
    return corridor ? Selection{.corridors = {row}} : Selection{.buses = {row}};
}

} // namespace gridwright
