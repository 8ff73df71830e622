#include "ui/run/result_panel.h"

#include "engine/model/projects.h"
#include "engine/model/text.h"
#include "engine/study/generation_wording.h"
#include "engine/study/project_list.h"
#include "engine/study/violation_wording.h"
#include "engine/study/wording.h"
#include "ui/common/report_table.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/run/ac_warning.h"
#include "ui/run/reasons_view.h"
#include "ui/run/run_text.h"

#include <QBoxLayout>
#include <QMenu>
#include <QProgressBar>
#include <QPushButton>

namespace gridwright {
namespace {

/// Fills a narrow table with a row for each stage that adds anything.
void listUnits(ReportTable& table, const Case& system, const Plan& plan) {
    std::vector<int> years;
    QStringList units;
    for (int stage = 0; stage < plan.stages(); ++stage) {
        if (const std::string added = unitsInWords(system, plan, stage); !added.empty()) {
            years.push_back(system.demand[stage].year);
            units << toQt(added);
        }
    }
    table.setReport(
        {{QObject::tr("Year"), {}, ReportColumn::Kind::Number, [years](int row) { return numberCell(years[row]); }},
         {QObject::tr("New units"),
          {},
          ReportColumn::Kind::Prose,
          [units](int row) { return ReportCell{units[row]}; }}},
        countOf(years));
    table.fitHeight(12);
}

/// What is built, and then the circuits themselves if they are few, or else the subtotals by voltage.
QString planSummary(const Run& run) {
    constexpr int mostNamed = 12;
    constexpr int mostLevels = 6;
    const Case& network = *run.network;
    const Plan plan = run.plan.value_or(Plan());
    const std::vector<PlannedProject> projects = listProjects(network, run.settings, plan, {});
    QStringList lines(
        QObject::tr("%1: %2.").arg(toQt(countInWords(countOf(projects), "project")), toQt(projectsInWords(projects))));
    const std::vector<ProjectGroup> levels = subtotals(network, projects, ProjectGrouping::Voltage);
    if (countOf(projects) <= mostNamed) {
        lines << toQt(planInWords(network, plan));
    } else if (countOf(levels) > 1 && countOf(levels) <= mostLevels) {
        for (const ProjectGroup& level : levels)
            lines << toQt(
                concat(level.title, ": ",
                       countInWords(level.circuits, buildsOnlyCircuits(network, plan) ? "circuit" : "addition"), ", ",
                       network.costText(level.cost)));
    }
    const auto isSpare = [](const Driver& driver) { return !driver.violation && !driver.required; };
    if (const auto spare = run.verdict ? std::ranges::count_if(run.verdict->drivers, isSpare) : 0; spare > 0)
        lines << QObject::tr("%1 could do with a circuit fewer.").arg(toQt(countInWords(spare, "project")));
    return lines.join('\n');
}

} // namespace

ResultPanel::ResultPanel(Document& document, ShownPlan& shown, const RunWorker& worker)
    : document_(document), shown_(shown), worker_(worker), export_(new QAction(tr("&Plan as CSV…"), this)),
      exportMenu_(new QMenu(this)), title_(headingLabel({}, 1)), outcome_(headingLabel({}, 1.7)), status_(new Notice),
      mended_(new QProgressBar), outdated_(new Notice), summary_(plainLabel()), list_(new QPushButton),
      units_(new ReportTable("units")), buttons_(new QWidget), keep_(new QPushButton(tr("Keep among the runs"))),
      reasons_(new ReasonsView), verification_(plainLabel()), effort_(mutedLabel()) {
    export_->setToolTip(tr("What the run builds."));
    export_->setShortcut(Qt::CTRL | Qt::Key_E);
    keep_->setObjectName("keep");
    keep_->setToolTip(tr("Add this plan to the list of runs, which is saved with the study"));
    outcome_->setObjectName("outcome");
    status_->setObjectName("status");
    effort_->setObjectName("resultNote");
    outdated_->setObjectName("outdated");
    verification_->setObjectName("verification");
    verification_->setTextFormat(Qt::RichText);
    for (QLabel* label : {outcome_, summary_, verification_, effort_})
        label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    units_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    (new QHBoxLayout(buttons_))->setContentsMargins({});
    auto* exports = new QPushButton(tr("Export"));
    exports->setObjectName("exportResult");
    exports->setToolTip(tr("Write a report, the plan or its diagram to a file"));
    exports->setMenu(exportMenu_);
    buttons_->layout()->addWidget(exports);
    summary_->setObjectName("planSummary");
    list_->setObjectName("listProjects");
    list_->setText(tr("List the projects"));
    list_->setToolTip(tr("What is built, where, at what voltage, and why"));
    mended_->setObjectName("mended");
    mended_->setFormat(tr("%p % of the overload mended"));

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    for (QWidget* part : QWidgetList{title_, outcome_, status_, mended_, outdated_, summary_, list_, units_, buttons_,
                                     keep_, new AcWarning(shown), reasons_, verification_, effort_})
        layout->addWidget(part);

    connect(export_, &QAction::enabledChanged, exports, &QWidget::setEnabled);
    connect(&shown, &ShownPlan::pictureChanged, this, [this] {
        if (!shown_.run())
            describeExisting();
    });
    connect(&shown, &ShownPlan::runChanged, this, &ResultPanel::summarisePlan);
    connect(list_, &QPushButton::clicked, this, &ResultPanel::projectsWanted);
    connect(&shown, &ShownPlan::assessed, this, &ResultPanel::refresh);
    connect(reasons_, &ReasonsView::partialPlanWanted, this, &ResultPanel::partialPlanWanted);
    connect(keep_, &QPushButton::clicked, this, [this] { shown_.keep(); });
    connect(&worker, &RunWorker::progressed, this, &ResultPanel::refresh);
    connect(&worker, &RunWorker::stateChanged, this, &ResultPanel::refresh);
    connect(&document, &Document::caseChanged, this, &ResultPanel::refresh);
    summarisePlan();
    refresh();
}

void ResultPanel::offerMenu(QMenu* menu) {
    auto* button = new QPushButton(menu->menuAction()->iconText());
    button->setMenu(menu);
    button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    buttons_->layout()->addWidget(button);
    connect(menu->menuAction(), &QAction::visibleChanged, button,
            [menu, button] { button->setVisible(menu->menuAction()->isVisible()); });
}

void ResultPanel::offerCosts(QWidget* costs) {
    auto* column = static_cast<QVBoxLayout*>(layout());
    column->insertWidget(column->indexOf(summary_), costs);
}

void ResultPanel::refresh() {
    const std::shared_ptr<const Run> run = shown_.run();
    export_->setEnabled(shown_.hasFinishedPlan());
    if (run && !shown_.isPending())
        reasons_->explain(*run, shown_.fitsDocument());
    else
        reasons_->hide();
    // They stay in place while a what-if plan is being checked, so that the panel holds still.
    const bool hasButtons = shown_.hasFinishedPlan() || shown_.isWhatIf();
    buttons_->setVisible(hasButtons);
    keep_->setVisible(hasButtons && !shown_.isKept());
    keep_->setEnabled(shown_.hasFinishedPlan());
    outcome_->setVisible(run != nullptr);
    mended_->setVisible(shown_.isLive() && worker_.activity().shareMended());
    verification_->setVisible(run && !shown_.isLive());
    outdated_->say(run && document_.isOutdated(*run) ? outdatedText(*run, document_.network()) : QString(),
                   Tone::Caution);
    if (!run) {
        title_->setText(tr("Result"));
        status_->dismiss();
        return describeExisting();
    }
    title_->setText(toQt(run->name) == outcomeText(*run) ? tr("Result") : tr("Result: %1").arg(toQt(run->name)));
    outcome_->setText(outcomeText(*run));
    if (shown_.isWhatIf() && !run->verdict) {
        status_->say(shown_.whatIf().whyUnchecked(), Tone::Muted);
        verification_->clear();
        return effort_->clear();
    }
    QString effort = tr("%1: %2").arg(methodText(*run), durationText(run->seconds));
    if (run->evaluations > 0)
        effort += ", " + toQt(countInWords(run->evaluations, "evaluation"));
    if (const std::string ending = endingInWords(run->ending); !ending.empty())
        effort += "; " + toQt(ending);
    effort_->setText(effort + '.');
    if (shown_.isLive())
        describeProgress(*run);
    else
        describeResult(shown_.assessment());
}

void ResultPanel::describeExisting() {
    QString text = tr("Press Run to find %1.").arg(toQt(std::string(document_.kind().goalInWords())));
    if (shown_.isOfTotalCost())
        text = tr(
            "Press Run to find the circuits that pay for themselves, or Simulate to see the existing network's year.");
    else if (!document_.network().hours.empty())
        text =
            tr("Press Run to find the circuits that the peak needs. For those that pay for themselves over the hours, "
               "choose Least total cost as the objective.");
    if (const auto& flows = shown_.flows(); flows && !flows->before.notes.empty())
        text += "\n\n" + tr("On the diagram: %1").arg(toQt(flows->before.notes).mid(0, 3).join(' '));
    effort_->setText(text);
}

void ResultPanel::describeProgress(const Run& run) {
    const bool found = !run.curve.empty() && run.curve.back().best;
    if (!found)
        outcome_->setText(tr("Searching…"));
    const RunActivity& activity = worker_.activity();
    mended_->setValue(static_cast<int>(100 * activity.shareMended().value_or(0)));
    QString status = activity.phase != Phase::Searching ? activity.inWords()
                     : found                            ? tr("The best so far. Still searching…")
                                                        : tr("No feasible plan so far.");
    if (worker_.isStopping())
        status = found && !worker_.isAbandoning()
                     ? tr("Stopping. This plan is being verified. A second Stop abandons that, and keeps the last "
                          "verified plan, if there is one.")
                     : tr("Stopping…");
    else if (run.bound)
        status += ' ' + tr("No plan can beat %1.").arg(objectiveText(run, *run.bound));
    status_->say(status, Tone::Muted);
    if (run.plan && run.plan->additions() != additions_)
        summarisePlan();
}

void ResultPanel::describeResult(const Run& run) {
    status_->say(toQt(statusInWords(run)), toneOf(run.status));
    QStringList sentences;
    if (const std::string bound = boundInWords(run); run.status == Status::Feasible && run.bound && !bound.empty())
        sentences << toQt(bound);
    if (run.verdict && run.verdict->feasible && additions_.empty())
        sentences << (!run.verdict->totalCost         ? tr("What exists is enough: there is nothing to build.")
                      : run.status == Status::Optimal ? tr("No project pays for itself.")
                                                      : tr("This plan builds nothing."));
    if (const std::optional<GenerationRules>& rules = run.network->generation; rules && run.verdict) {
        sentences << tr("Investment and operation less salvage, discounted to %1.").arg(rules->baseYear);
    } else if (run.verdict && !run.verdict->totalCost) {
        double spent = 0;
        for (const Addition& addition : additions_)
            spent += addition.count * projectCost(*run.network, addition.project);
        if (run.network->costText(spent) != run.network->costText(run.verdict->cost))
            sentences << tr("The cost is discounted from %1.").arg(toQt(run.network->costText(spent)));
    }
    if (run.verdict)
        sentences << toQt(verdictInWords(*run.network, run.settings, *run.verdict));
    const QString heading = reasons_->isHidden() ? QString() : tr("Notes");
    verification_->setText(asParagraphs(sentences + toQt(notesBesideRemedies(run)), heading));
}

void ResultPanel::summarisePlan() {
    const std::shared_ptr<const Run> run = shown_.run();
    additions_ = run && run->plan ? run->plan->additions() : std::vector<Addition>();
    const bool ofNetwork = !additions_.empty() && kindOf(*run->network).hasNetwork();
    const bool ofUnits = !additions_.empty() && !ofNetwork;
    summary_->setVisible(ofNetwork);
    list_->setVisible(ofNetwork);
    units_->setVisible(ofUnits);
    if (ofNetwork)
        summary_->setText(planSummary(*run));
    else if (ofUnits)
        listUnits(*units_, *run->network, run->plan.value_or(Plan()));
}

} // namespace gridwright
