#include "ui/whatif/what_if_actions.h"

#include "engine/model/portfolio.h"
#include "engine/model/projects.h"
#include "engine/model/text.h"
#include "engine/model/what_if.h"
#include "engine/study/project_list.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/diagram/diagram_editor.h"
#include "ui/diagram/diagram_panel.h"
#include "ui/document/project_places.h"

#include <QBoxLayout>
#include <QMenu>
#include <QToolButton>

namespace gridwright {
namespace {

/// Turns to the what-if plan, and on Undo back to the run that it was made from.
class ShowWhatIfCommand : public QUndoCommand {
public:
    explicit ShowWhatIfCommand(ShownPlan& shown)
        : shown_(shown), before_(shown.run()), returns_(!shown.isWhatIf() && !shown.isLive()) {}

    void redo() override { shown_.showWhatIf(); }
    void undo() override { returns_ ? shown_.showRun(before_) : shown_.showWhatIf(); }

private:
    ShownPlan& shown_;
    std::shared_ptr<const Run> before_;
    bool returns_;
};

QAction* describedAction(QAction* action, const QString& name, const QString& buttonText, const QString& help) {
    action->setObjectName(name);
    action->setIconText(buttonText);
    action->setToolTip(asRichText(help));
    return action;
}

} // namespace

WhatIfActions::WhatIfActions(DiagramPanel& diagram, const CaseReview& review, RunWorker& worker, ShownPlan& shown)
    : QObject(&diagram),
      add(describedAction(new QAction(tr("Plan one circuit &more"), this), "planMore", tr("+ Circuit"),
                          tr("Plans one more of each selected candidate, in the stage shown (+)."))),
      remove(describedAction(new QAction(tr("Plan one circuit &fewer"), this), "planFewer", tr("− Circuit"),
                             tr("Takes the latest one of each selected candidate out of the plan (-)."))),
      uprating(
          describedAction(new QAction(tr("Plan the uprating"), this), "planUprating", tr("Uprate"),
                          tr("Uprates the selected corridors in the stage shown, or takes that out of the plan."))),
      outage(describedAction(new QAction(tr("Play an &outage"), this), "playOutage", tr("Outage"),
                             tr("Shows the flows with one circuit of the selected corridor out, or ends that (O)."))),
      startAfresh(describedAction(new QAction(tr("Start a &what-if from nothing"), this), "startAfresh",
                                  tr("Start afresh"),
                                  tr("Empties the what-if plan, and checks the existing network."))),
      search(describedAction(new QAction(tr("Searc&h from this plan"), this), "searchFromPlan", tr("Search from it"),
                             tr("Runs the study from the plan shown. If that is feasible, the result is no worse."))),
      build(describedAction(new QAction(tr("&Build this plan as existing"), this), "buildPlan", tr("Build as existing"),
                            tr("Makes all that is planned up to the stage shown exist."))),
      diagram_(diagram), document_(diagram.editor().document()), review_(review), worker_(worker), shown_(shown) {
    // Many keyboards need Shift for the plus sign, and have the equals sign without.
    add->setShortcuts({Qt::Key_Plus, Qt::SHIFT | Qt::Key_Plus, Qt::Key_Equal});
    remove->setShortcut(Qt::Key_Minus);
    outage->setShortcut(Qt::Key_O);
    outage->setCheckable(true);
    uprating->setCheckable(true);
    connect(uprating, &QAction::triggered, this, &WhatIfActions::toggleUprating);
    connect(add, &QAction::triggered, this, &WhatIfActions::addToPlan);
    connect(remove, &QAction::triggered, this, &WhatIfActions::removeFromPlan);
    connect(outage, &QAction::triggered, this, &WhatIfActions::toggleOutage);
    connect(build, &QAction::triggered, this, &WhatIfActions::buildPlan);
    connect(startAfresh, &QAction::triggered, this, [this] {
        if (document_.whatIf().empty())
            return shown_.showWhatIf();
        keepFormerWhatIf();
        replaceWhatIf(tr("Start the what-if afresh"), {});
    });
    connect(search, &QAction::triggered, this, [this] {
        finishTyping();
        worker_.start(startingPoint());
    });
    for (const auto changed : {&Document::wasReset, &Document::selectionChanged, &Document::conditionChanged})
        connect(&document_, changed, this, &WhatIfActions::refresh);
    for (const auto changed : {&ShownPlan::viewChanged, &ShownPlan::pictureChanged})
        connect(&shown, changed, this, &WhatIfActions::refresh);
    connect(&worker, &RunWorker::stateChanged, this, &WhatIfActions::refresh);
    connect(&review, &CaseReview::changed, this, &WhatIfActions::refresh);
    refresh();
    putOnDiagram();
}

void WhatIfActions::putOnDiagram() {
    QMenu& menu = *diagram_.selectionMenu();
    QAction* separator = menu.insertSeparator(menu.actions().constFirst());
    menu.insertActions(separator, {add, remove, uprating, outage});

    diagram::DiagramEditor& editor = diagram_.editor();
    auto* bar = new QWidget;
    bar->setObjectName("corridorButtons");
    bar->setAttribute(Qt::WA_NoMousePropagation);
    bar->setCursor(Qt::ArrowCursor);
    auto* buttons = new QHBoxLayout(bar);
    buttons->setContentsMargins({});
    buttons->setSpacing(2);
    for (QAction* action : {add, remove, uprating, outage}) {
        action->setShortcutContext(Qt::WidgetShortcut);
        editor.addAction(action);
        auto* button = new QToolButton;
        button->setDefaultAction(action);
        button->setFocusPolicy(Qt::NoFocus);
        button->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Ignored);
        buttons->addWidget(button);
        button->setVisible(action->isVisible());
        connect(action, &QAction::visibleChanged, button,
                [action, button] { button->setVisible(action->isVisible()); });
    }
    editor.setCaptionWidget(bar);
    const auto follow = [this, bar, &editor] {
        bar->setVisible(add->isEnabled() && editor.tool() == diagram::Tool::Select);
        editor.update();
    };
    connect(add, &QAction::enabledChanged, bar, follow);
    connect(&editor, &diagram::DiagramEditor::toolChanged, bar, follow);
}

void WhatIfActions::refresh() {
    // With buses in the selection, + and - go on zooming.
    const Selection& selection = document_.selection();
    const bool onCorridors = !selection.corridors.empty() && selection.buses.empty();
    const bool onUnits =
        !onCorridors && selection.buses.empty() && !unitProjectsIn(document_.network(), selection).empty();
    add->setEnabled(onCorridors || onUnits);
    add->setText(onUnits ? tr("Plan one unit &more") : tr("Plan one circuit &more"));
    add->setIconText(onUnits ? tr("+ Unit") : tr("+ Circuit"));
    remove->setEnabled(onCorridors || onUnits);
    remove->setText(onUnits ? tr("Plan one unit &fewer") : tr("Plan one circuit &fewer"));
    remove->setIconText(onUnits ? tr("− Unit") : tr("− Circuit"));
    const std::optional<int> played = shown_.playedOutage();
    const std::vector<int> projects = document_.selectedProjects();
    const bool onOne = onCorridors && projects.size() == 1;
    outage->setVisible(!shown_.isOfTotalCost());
    outage->setEnabled(onOne || played);
    outage->setChecked(played && (!onOne || played == projects.front()));
    const std::shared_ptr<const Plan> drawn = shown_.drawnPlan();
    const std::vector<Addition> additions = drawn && !shown_.isLive() ? drawn->additions() : std::vector<Addition>();
    const std::vector<int> upratings = upratingsIn(document_.network(), selection);
    uprating->setVisible(onCorridors && !upratings.empty());
    uprating->setChecked(drawn &&
                         std::ranges::any_of(upratings, [&](int project) { return drawn->total(project) > 0; }));
    search->setEnabled(!additions.empty() && !worker_.isRunning() && review_.errorCount() == 0);
    build->setEnabled(!additions.empty() && additions.front().stage <= document_.stage());
}

Plan WhatIfActions::startingPoint() const {
    const std::shared_ptr<const Plan> drawn = shown_.drawnPlan();
    return drawn ? *drawn : planWith(document_.network(), document_.whatIf());
}

int WhatIfActions::stage() const {
    return std::min(document_.stage(), document_.settings().onlyStage.value_or(document_.stage()));
}

std::vector<int> WhatIfActions::selectedProjects() const {
    std::vector<int> projects = document_.selectedProjects();
    std::ranges::copy(unitProjectsIn(document_.network(), document_.selection()), std::back_inserter(projects));
    return projects;
}

void WhatIfActions::addToPlan() {
    const Case& network = document_.network();
    Settings settings = document_.settings();
    settings.onlyStage.reset();
    const Portfolio portfolio(network, settings);
    Plan plan = startingPoint();
    QString refusal;
    bool changed = false;
    for (const int project : selectedProjects()) {
        const QString label = toQt(projectLabel(network, project));
        const Asset asset = portfolio[project].asset;
        const QString noun = asset.kind == ProjectKind::Corridor ? tr("new circuit") : tr("new unit");
        int most = 0;
        visitRow(network, asset, [&](const auto& row) { most = row.maxNew; });
        if (plan.total(project) < portfolio[project].most) {
            ++plan.at(stage(), project);
            changed = true;
        } else if (!Portfolio::canBuild(asset.kind, settings)) {
            refusal = (asset.kind == ProjectKind::Storage
                           ? tr("%1 can be built only in a study of total cost.")
                           : tr("%1 can be built only in a study of total cost, or with rescheduling."))
                          .arg(label);
        } else if (plan.total(project) < most) {
            refusal = tr("%1 is out of service, or one of its buses is.").arg(label);
        } else {
            refusal = tr("%1 may get %2. Raise that limit in its properties (I).")
                          .arg(label, most > 0 ? tr("at most %1").arg(toQt(countInWords(most, noun.toStdString())))
                                               : tr("no %1").arg(noun));
        }
    }
    if (changed)
        replaceWhatIf(document_.selection().corridors.empty() ? tr("Plan a unit more") : tr("Plan a circuit more"),
                      plan.additions());
    diagram_.editor().say(refusal);
}

void WhatIfActions::removeFromPlan() {
    const bool ofUnits = document_.selection().corridors.empty();
    Plan plan = startingPoint();
    bool changed = false;
    for (const int project : selectedProjects()) {
        int latest = document_.stage();
        while (latest >= 0 && plan.at(latest, project) == 0)
            --latest;
        if (latest >= 0) {
            --plan.at(latest, project);
            changed = true;
        }
    }
    if (changed)
        replaceWhatIf(ofUnits ? tr("Plan a unit fewer") : tr("Plan a circuit fewer"), plan.additions());
    diagram_.editor().say(changed   ? QString()
                          : ofUnits ? tr("No planned unit is shown there.")
                                    : tr("No planned circuit is shown there."));
}

void WhatIfActions::toggleUprating() {
    const bool plans = uprating->isChecked();
    Plan plan = startingPoint();
    for (const int project : upratingsIn(document_.network(), document_.selection())) {
        for (int own = 0; own < plan.stages(); ++own)
            plan.at(own, project) = plans && own == stage() ? 1 : 0;
    }
    replaceWhatIf(plans ? tr("Plan an uprating") : tr("Drop an uprating"), plan.additions());
}

void WhatIfActions::toggleOutage() {
    const std::vector<int> corridors = document_.selectedProjects();
    const bool plays = outage->isChecked() && !corridors.empty();
    const bool possible = !plays || shown_.hasCircuit(corridors.front());
    if (possible)
        shown_.playOutage(plays ? std::optional(corridors.front()) : std::nullopt);
    diagram_.editor().say(possible ? QString() : tr("This corridor has no circuit in service to lose."));
    refresh();
}

void WhatIfActions::adoptPartialPlan() {
    const std::shared_ptr<const Run> run = shown_.run();
    if (!shown_.fitsDocument() || !run->partial)
        return;
    std::vector<Addition> additions = run->partial->plan.additions();
    if (additions != document_.whatIf())
        keepFormerWhatIf();
    replaceWhatIf(tr("Show the plan with exceptions"), std::move(additions));
}

void WhatIfActions::buildPlan() {
    finishTyping();
    const Plan plan = startingPoint();
    Case built = document_.network();
    int circuits = 0;
    for (int corridor = 0; corridor < plan.projects(); ++corridor)
        circuits += plan.builtBy(document_.stage(), corridor);
    const char* noun = buildsOnlyCircuits(built, plan) ? "circuit" : "addition";
    std::vector<Addition> later = buildAsExisting(built, plan, document_.stage());
    replaceWhatIf(tr("Build the plan as existing"), std::move(later), [&](Case& network) { network = built; });
    diagram_.editor().say(tr("Built %1. Undo takes this back.").arg(toQt(countInWords(circuits, noun))));
}

void WhatIfActions::replaceWhatIf(const QString& text, std::vector<Addition> additions,
                                  const std::function<void(Case&)>& edit) {
    if (startingPoint().additions() != document_.whatIf())
        keepFormerWhatIf();
    QUndoStack& history = document_.undoStack();
    history.beginMacro(text);
    history.push(new ShowWhatIfCommand(shown_));
    if (edit)
        document_.edit(text, edit);
    document_.setWhatIf(text, std::move(additions));
    history.endMacro();
}

void WhatIfActions::keepFormerWhatIf() {
    if (document_.whatIf().empty() || shown_.whatIf().isKept())
        return;
    const std::optional<QString> name = shown_.whatIf().keep();
    // Later, since an edit of the case clears the status bar.
    QTimer::singleShot(0, this, [this, name] {
        announce(&diagram_, name ? tr("The earlier what-if plan is kept among the runs, as %1.").arg(*name)
                                 : tr("The earlier what-if plan was replaced. Undo brings it back."));
    });
}

} // namespace gridwright
