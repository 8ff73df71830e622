#include "ui/whatif/what_if_panel.h"

#include "engine/model/contingencies.h"
#include "engine/model/parallels.h"
#include "engine/model/portfolio.h"
#include "engine/model/text.h"
#include "engine/study/project_list.h"
#include "engine/study/wording.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/document/contingency_edits.h"
#include "ui/run/place_table.h"
#include "ui/whatif/what_if_actions.h"

#include <QAction>
#include <QCheckBox>
#include <QGridLayout>
#include <QLineEdit>
#include <QPushButton>
#include <QScrollArea>

namespace gridwright {
namespace {

QString rankingSummary(const std::vector<OutageEffect>& effects, const std::string& condition) {
    const auto harmful = std::ranges::count_if(effects, &OutageEffect::doesHarm);
    const auto splits = std::ranges::count_if(effects, [](const OutageEffect& own) { return own.busesCutOff > 0; });
    return QObject::tr("N-1%1: %2, %3 harmful%4. Click one to see it.")
        .arg(condition.empty() ? QString() : QObject::tr(" in %1").arg(toQt(condition)),
             toQt(countInWords(countOf(effects), "outage")),
             harmful == 0 ? QObject::tr("none") : QString::number(harmful),
             splits == 0 ? QString() : QObject::tr(", %1 splitting the network").arg(splits));
}

} // namespace

WhatIfPanel::WhatIfPanel(Document& document, ShownPlan& shown, const WhatIfActions& actions)
    : document_(document), shown_(shown), summary_(plainLabel()),
      reschedules_(new QCheckBox(tr("Draw it after rescheduling"))),
      table_(new PlaceTable("outages", document, [this](int row) { return placeOf(row); })) {
    summary_->setObjectName("outageSummary");
    summary_->setToolTip(tr("A harmful outage overloads another corridor, or leaves load short of generation"));
    reschedules_->setObjectName("rescheduleAfterOutage");
    reschedules_->setToolTip(asRichText(tr("The table holds the generators at their output before the outage. The "
                                           "diagram can show what is left once they have been rescheduled.")));
    reschedules_->hide();
    auto* ranking = new QWidget;
    table_->fill(*ranking, {reschedules_}, summary_);
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(makeControls(actions));
    layout->addWidget(ranking, 1);
    setFocusProxy(table_);

    connect(&shown, &ShownPlan::pictureChanged, this, &WhatIfPanel::followPicture);
    connect(&shown, &ShownPlan::viewChanged, this, &WhatIfPanel::markPlayed);
    connect(&document, &Document::caseChanged, this, [this] {
        // Renamed buses need no new ranking.
        if (subject_.network && sameElectricalData(*subject_.network, document_.network())) {
            subject_.network = document_.snapshot();
            table_->viewport()->update();
        }
    });
    connect(reschedules_, &QCheckBox::toggled, this,
            [this](bool on) { shown_.setAfterOutage(on ? AfterOutage::Reschedule : AfterOutage::Hold); });
    connect(table_, &ReportTable::rowChosen, this, [this](int row) {
        const int outage = effects_[row].outage;
        if (outage >= contingencyCount(document_.network()))
            return;
        shown_.playOutage(outage);
        document_.pointAt(equipmentOf(document_.network(), outage));
    });
}

QWidget* WhatIfPanel::makeControls(const WhatIfActions& actions) {
    auto* controls = new QWidget;
    auto* grid = new QGridLayout(controls);
    grid->setContentsMargins(8, 6, 8, 2);
    grid->setSpacing(4);
    auto* checking = new QPushButton;
    checking->setObjectName("checking");
    checking->setToolTip(tr("The what-if plan is verified after each edit, which takes time on a large grid"));
    int place = 0;
    for (QPushButton* button : {buttonFor(actions.add), buttonFor(actions.remove), buttonFor(actions.search),
                                buttonFor(actions.build), buttonFor(actions.startAfresh), checking}) {
        grid->addWidget(button, place / 2, place % 2);
        ++place;
    }
    QLabel* hint = mutedLabel();
    grid->addWidget(hint, 3, 0, 1, 2);
    const auto explain = [hint, outage = actions.outage] {
        hint->setText(
            tr("Select a corridor, and press + or - to change the plan shown%1. Your version is the run What-if, "
               "which is saved with the study.")
                .arg(outage->isVisible() ? tr(", or O for an outage") : QString()));
    };
    explain();
    connect(actions.outage, &QAction::visibleChanged, hint, explain);
    grid->setRowStretch(4, 1);

    WhatIfRun& whatIf = shown_.whatIf();
    const auto follow = [this, checking, &whatIf] {
        const bool due = shown_.isWhatIf() && !shown_.hasFinishedPlan() && !whatIf.isChecking();
        checking->setText(due ? tr("Check again") : tr("Stop checking"));
        checking->setEnabled(due || whatIf.isChecking());
    };
    follow();
    for (const auto changed : {&WhatIfRun::renewed, &WhatIfRun::checked})
        connect(&whatIf, changed, checking, follow);
    connect(&shown_, &ShownPlan::runChanged, checking, follow);
    connect(checking, &QPushButton::clicked, this,
            [&whatIf] { whatIf.isChecking() ? whatIf.stopChecking() : whatIf.checkAgain(); });

    QScrollArea* column = scrolling(controls);
    column->setFixedWidth(18 * fontMetrics().height());
    column->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    return column;
}

void WhatIfPanel::showEvent(QShowEvent* event) {
    QWidget::showEvent(event);
    followPicture();
}

void WhatIfPanel::hideEvent(QHideEvent* event) {
    QWidget::hideEvent(event);
    showNothing({});
}

void WhatIfPanel::showNothing(const QString& reason) {
    job_.cancel();
    table_->clearReport();
    subject_ = {};
    effects_.clear();
    table_->setPlaceholder(reason);
    summary_->clear();
}

void WhatIfPanel::followPicture() {
    if (!isVisible() || !document_.kind().hasNetwork())
        return showNothing({});
    if (shown_.isOfTotalCost()) {
        reschedules_->hide();
        return showNothing(
            tr("A total-cost plan is judged by all its hours, so outages are not ranked at the peak. "
               "With Security at N-1, every hour's dispatch withstands them, and the cost includes that."));
    }
    if (shown_.isLive())
        return showNothing(tr("The outages are ranked when the run has ended."));
    const std::shared_ptr<const Plan>& plan = shown_.overlay().plan;
    FlowSubject now{document_.snapshot(), shown_.flowSettings(), plan ? *plan : Plan(), document_.stage(),
                    document_.scenario()};
    if (now.hasSameFlows(subject_))
        return;
    // Otherwise the old rows stay for the moment, so that the table does not blink with each edit.
    if (!subject_.network || subject_.network->corridors.size() != now.network->corridors.size() ||
        subject_.network->contingencies != now.network->contingencies)
        showNothing({});
    subject_ = std::move(now);
    reschedules_->setVisible(subject_.settings.dispatch == Dispatch::Reschedule);
    summary_->setText(tr("Ranking the outages…"));
    job_.start(
        [subject = subject_](const std::stop_token& stop) {
            subject.validate();
            const auto rank = [&](const Case& network, const Plan& circuits) {
                return rankOutages(network, subject.settings, circuits, subject.stage, subject.scenario.value_or(0),
                                   stop);
            };
            if (buildsOnlyCircuits(*subject.network, subject.plan))
                return rank(*subject.network, subject.plan);
            const AsBuilt built = asBuilt(*subject.network, subject.plan, subject.stage);
            return rank(built.network, built.circuits);
        },
        [this](const std::vector<OutageEffect>& effects) { list(effects); },
        [this](const QString& message) { showNothing(tr("The outages cannot be ranked. %1").arg(message)); });
}

void WhatIfPanel::list(const std::vector<OutageEffect>& effects) {
    using enum ReportColumn::Kind;
    table_->clearReport();
    effects_ = withParallelsGrouped(*subject_.network, effects);
    const auto peak = [this](int row) {
        const OutageEffect& effect = effects_[row];
        return loadingCell(effect.mostLoaded ? std::optional(effect.peakLoading) : std::nullopt, effect.overloads > 0);
    };
    const auto severity = [this](int row) {
        return effects_[row].determined ? numberCell(effects_[row].severityMw(), 1) : ReportCell{"?", infinity};
    };
    const auto mostLoaded = [this](int row) {
        const std::optional<int> corridor = effects_[row].mostLoaded;
        return corridor ? ReportCell{toQt(branchLabel(*subject_.network, *corridor)), *corridor} : ReportCell();
    };
    const auto consequence = [this](int row) {
        const OutageEffect& effect = effects_[row];
        const auto inWords = [&](int mostNamed) {
            const Case& network = *subject_.network;
            const std::string named = effect.newOverloads > 0
                                          ? overloadsInWords(network, effect, mostNamed)
                                          : loadingsInWords(network, effect.stillOverloaded, mostNamed, " at ",
                                                            effect.overloads - countOf(effect.stillOverloaded));
            return capitalised(toQt(consequenceInWords(effect) + (effect.overloads > 0 ? ": " + named : "")));
        };
        return ReportCell{.text = inWords(6),
                          .tone = effect.doesHarm() ? std::optional(Tone::Bad) : std::nullopt,
                          .tip = inWords(40)};
    };
    table_->setReport(
        {{tr("Outage"),
          tr("The corridor that loses one circuit, or the listed contingency. Of parallel circuits, it is the one "
             "whose loss is worst."),
          Label,
          [this](int row) {
              const OutageEffect& effect = effects_[row];
              return ReportCell{toQt(withParallelCount(outageName(*subject_.network, effect.outage), effect.parallels)),
                                effect.outage};
          }},
         {tr("Flow (MW)"), tr("What the lost circuit, unit or link carried; of several, the most."), Number,
          [this](int row) { return numberCell(effects_[row].lostFlowMw, 1); }},
         highestFirst({tr("Severity (MW)"),
                       tr("The flows beyond the emergency ratings, added up, and the load that a split leaves short of "
                          "generation."),
                       Number, severity}),
         highestFirst({tr("Peak (%)"), tr("The highest loading during the outage, against the emergency rating."),
                       Number, peak}),
         {tr("In"), tr("The corridor with that loading."), Label, mostLoaded},
         {tr("Effect"), tr("With the generators at their output before the outage."), Prose, consequence}},
        countOf(effects_));
    table_->setPlaceholder(subject_.settings.outages == Outages::Listed
                               ? tr("No listed contingency takes anything out.")
                               : tr("No circuit is on the list of outages."));
    summary_->setText(effects_.empty() ? QString()
                                       : rankingSummary(effects, subject_.network->conditionLabel(
                                                                     subject_.stage, subject_.scenario.value_or(0))));
    markPlayed();
}

/// With the corridors that the outage overloads, since an area cares for what strikes it from outside too.
Selection WhatIfPanel::placeOf(int row) const {
    const OutageEffect& effect = effects_[row];
    if (effect.outage >= contingencyCount(document_.network()))
        return {};
    Selection place = equipmentOf(document_.network(), effect.outage);
    for (const CorridorLoading& overload : effect.newlyOverloaded)
        place.corridors.push_back(overload.corridor);
    return place;
}

void WhatIfPanel::markPlayed() {
    const std::optional<int> played = shown_.playedOutage();
    table_->markRow(placeIn(effects_, [&](const OutageEffect& effect) { return effect.outage == played; }));
}

} // namespace gridwright
