#include "ui/insight/judgement_menu.h"

#include "engine/model/projects.h"
#include "engine/model/text.h"
#include "engine/model/validation.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"

namespace gridwright {

JudgementMenu::JudgementMenu(Document& document, const ShownPlan& shown, RunWorker& worker, QWidget* parent)
    : QMenu(tr("Require or &forbid"), parent), document_(document), shown_(shown), worker_(worker) {
    connect(this, &QMenu::aboutToShow, this, &JudgementMenu::rebuild);
}

int JudgementMenu::plannedIn(int corridor) const {
    if (!shown_.fitsDocument())
        return 0;
    const std::optional<Plan>& plan = shown_.run()->plan;
    return plan ? plan->total(corridor) : 0;
}

void JudgementMenu::rebuild() {
    clear();
    qDeleteAll(findChildren<QMenu*>(Qt::FindDirectChildrenOnly));
    if (worker_.isRunning())
        return addAction(tr("Stop the run in progress first"))->setEnabled(false);
    constexpr int mostSelected = 20;
    const Case& network = document_.network();
    const std::vector<int> selected = document_.selectedProjects();
    if (selected.size() == 1) {
        addChoices(*this, selected.front());
        addSeparator();
    }
    for (int corridor = 0; corridor < countOf(network.corridors); ++corridor) {
        if (projectOf(network, corridor) != corridor)
            continue;
        const bool isSelected = countOf(selected) <= mostSelected && std::ranges::binary_search(selected, corridor);
        if (isSelected ? selected.size() > 1 : plannedIn(corridor) > 0 || network.corridors[corridor].minNew > 0)
            addChoices(*addMenu(asMenuText(toQt(projectLabel(network, corridor)))), corridor);
    }
    addSeparator();
    addAction(tr("For any other corridor, select it first"))->setEnabled(false);
}

void JudgementMenu::addChoices(QMenu& menu, int corridor) {
    const Corridor& now = document_.network().corridors[corridor];
    const QString label = toQt(projectLabel(document_.network(), corridor));
    const auto offer = [&](const QString& text, int least, int most) {
        if ((least == now.minNew && most == now.maxNew) || most > limits::circuitsInCorridor)
            return;
        menu.addAction(tr("%1, and run again").arg(asMenuText(text)), this, [this, text, corridor, least, most] {
            document_.edit(asMenuText(text), [&](Case& network) {
                for (const int row : corridorsOf(network, corridor)) {
                    network.corridors[row].minNew = least;
                    network.corridors[row].maxNew = most;
                }
            });
            worker_.start();
            announce(parentWidget(), tr("%1. Undo takes this back; the limits are in the Corridors table.").arg(text));
        });
    };
    const auto circuits = [](int count) { return toQt(countInWords(count, "new circuit")); };
    const int planned = plannedIn(corridor);
    for (int least = std::max(1, planned); least <= planned + 1; ++least)
        offer(tr("Require %1 in %2").arg(circuits(least), label), least, std::max(least, now.maxNew));
    if (planned > 1)
        offer(tr("Allow at most %1 in %2").arg(circuits(planned - 1), label), std::min(now.minNew, planned - 1),
              planned - 1);
    offer(tr("Forbid new circuits in %1").arg(label), 0, 0);
    offer(tr("Lift the requirement on %1").arg(label), 0, now.maxNew);
}

} // namespace gridwright
