#include "ui/whatif/what_if_actions.h"

#include "engine/model/projects.h"
#include "engine/model/text.h"
#include "engine/model/what_if.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/diagram/diagram_editor.h"
#include "ui/diagram/diagram_panel.h"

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
                          tr("Adds a circuit to the plan in each selected corridor, in the stage shown (+)."))),
      remove(describedAction(new QAction(tr("Plan one circuit &fewer"), this), "planFewer", tr("− Circuit"),
                             tr("Takes the latest planned circuit out of each selected corridor (-)."))),
      outage(describedAction(new QAction(tr("Play an &outage"), this), "playOutage", tr("Outage"),
                             tr("Shows the flows with one circuit of the selected corridor out, or ends that (O)."))),
      startAfresh(describedAction(new QAction(tr("Start a &what-if from nothing"), this), "startAfresh",
                                  tr("Start afresh"),
                                  tr("Empties the what-if plan, and checks the existing network."))),
      search(describedAction(new QAction(tr("Searc&h from this plan"), this), "searchFromPlan", tr("Search from it"),
                             tr("Runs the study from the plan shown. If that is feasible, the result is no worse."))),
      build(describedAction(new QAction(tr("&Build this plan as existing"), this), "buildPlan", tr("Build as existing"),
                            tr("Turns the circuits planned up to the stage shown into existing ones."))),
      diagram_(diagram), document_(diagram.editor().document()), review_(review), worker_(worker), shown_(shown) {
    // Many keyboards need Shift for the plus sign, and have the equals sign without.
    add->setShortcuts({Qt::Key_Plus, Qt::SHIFT | Qt::Key_Plus, Qt::Key_Equal});
    remove->setShortcut(Qt::Key_Minus);
    outage->setShortcut(Qt::Key_O);
    outage->setCheckable(true);
    connect(add, &QAction::triggered, this, &WhatIfActions::addCircuits);
    connect(remove, &QAction::triggered, this, &WhatIfActions::removeCircuits);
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
    menu.insertActions(separator, {add, remove, outage});

    diagram::DiagramEditor& editor = diagram_.editor();
    auto* bar = new QWidget;
    bar->setObjectName("corridorButtons");
    bar->setAttribute(Qt::WA_NoMousePropagation);
    bar->setCursor(Qt::ArrowCursor);
    auto* buttons = new QHBoxLayout(bar);
    buttons->setContentsMargins({});
    buttons->setSpacing(2);
    for (QAction* action : {add, remove, outage}) {
        action->setShortcutContext(Qt::WidgetShortcut);
        editor.addAction(action);
        auto* button = new QToolButton;
        button->setDefaultAction(action);
        button->setFocusPolicy(Qt::NoFocus);
        button->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Ignored);
        buttons->addWidget(button);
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
    add->setEnabled(onCorridors);
    remove->setEnabled(onCorridors);
    const std::optional<int> played = shown_.playedOutage();
    const std::vector<int> projects = document_.selectedProjects();
    const bool onOne = onCorridors && projects.size() == 1;
    outage->setVisible(!shown_.isOfTotalCost());
    outage->setEnabled(onOne || played);
    outage->setChecked(played && (!onOne || played == projects.front()));
    const std::shared_ptr<const Plan> drawn = shown_.drawnPlan();
    const std::vector<Addition> additions = drawn && !shown_.isLive() ? drawn->additions() : std::vector<Addition>();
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

void WhatIfActions::addCircuits() {
    const Case& network = document_.network();
    const Projects projects(network);
    Plan plan = startingPoint();
    QString refusal;
    bool changed = false;
    for (const int corridor : document_.selectedProjects()) {
        const QString label = toQt(projectLabel(network, corridor));
        const int most = network.corridors[corridor].maxNew;
        if (plan.total(corridor) < projects[corridor].most) {
            ++plan.at(stage(), corridor);
            changed = true;
        } else if (plan.total(corridor) < most) {
            refusal = tr("%1 is out of service, or one of its buses is.").arg(label);
        } else {
            refusal = tr("%1 may get %2. Raise that limit in its properties (I).")
                          .arg(label, most > 0 ? tr("at most %1").arg(toQt(countInWords(most, "new circuit")))
                                               : tr("no new circuit"));
        }
    }
    if (changed)
        replaceWhatIf(tr("Plan a circuit more"), plan.additions());
    diagram_.editor().say(refusal);
}

void WhatIfActions::removeCircuits() {
    Plan plan = startingPoint();
    bool changed = false;
    for (const int corridor : document_.selectedProjects()) {
        int latest = document_.stage();
        while (latest >= 0 && plan.at(latest, corridor) == 0)
            --latest;
        if (latest >= 0) {
            --plan.at(latest, corridor);
            changed = true;
        }
    }
    if (changed)
        replaceWhatIf(tr("Plan a circuit fewer"), plan.additions());
    diagram_.editor().say(changed ? QString() : tr("No planned circuit is shown there."));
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
    std::vector<Addition> later = buildAsExisting(built, plan, document_.stage());
    replaceWhatIf(tr("Build the plan as existing"), std::move(later), [&](Case& network) { network = built; });
    diagram_.editor().say(tr("Built %1. Undo takes this back.").arg(toQt(countInWords(circuits, "circuit"))));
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
