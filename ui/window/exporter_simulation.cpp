// The exports of a simulation and of an appraisal.
#include "ui/window/exporter.h"

#include "engine/export/simulation_export.h"
#include "engine/report/cost_tables.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/simulation/appraisal_panel.h"
#include "ui/window/workspace.h"

#include <QMenu>

namespace gridwright {

void Exporter::exportTable(const QString& what, ResultTable table) {
    if (const QString path = askPath(what, "csv"); !path.isEmpty())
        writeWith(path, [path, table = std::move(table)](const std::stop_token&) { table.saveAsCsv(path); });
}

void Exporter::addSimulationExports(QMenu& menu) {
    menu.setToolTipsVisible(true);
    const ShownYear& shown = studio_.year;
    const auto add = [&](const QString& text, const QString& help, const std::function<void()>& act,
                         const std::function<bool()>& isPossible) {
        QAction* action = menu.addAction(text, this, act);
        action->setToolTip(asRichText(help));
        connect(&menu, &QMenu::aboutToShow, action, [action, isPossible] { action->setEnabled(isPossible()); });
        return action;
    };
    const auto hasResult = [&shown] { return shown.result() != nullptr; };
    add(
        tr("All tables as a CSV folder…"), tr("Every file below, for the network that the plots show."),
        [this, &shown] {
            const std::shared_ptr<const Simulation> simulation = shown.result() ? shown.simulation() : nullptr;
            if (const QString folder = simulation ? askCsvFolder() : QString(); !folder.isEmpty())
                writeWith(folder,
                          [=](const std::stop_token& stop) { writeSimulationFolder(*simulation, folder, stop); });
        },
        hasResult);
    for (const SimulationFileSpec& spec : simulationFiles()) {
        QAction* action = add(
            tr("%1 as CSV…").arg(spec.title), spec.help,
            [this, &shown, &spec] {
                const std::shared_ptr<const Simulation> simulation = shown.result() ? shown.simulation() : nullptr;
                if (const QString path = simulation ? askPath(spec.title, "csv") : QString(); !path.isEmpty())
                    writeWith(path, [=, file = spec.file](const std::stop_token& stop) {
                        writeSimulationFile(file, *simulation, path, stop);
                    });
            },
            [&shown, &spec] { return shown.result() && !(spec.needsHourlyValues() && shown.year().prices.empty()); });
        connect(&menu, &QMenu::aboutToShow, action,
                [this, action, &spec] { action->setVisible(spec.suits(studio_.document.network())); });
    }
    menu.addSeparator();
    const auto hasBoth = [&shown] { return shown.result() && shown.result()->after; };
    add(
        tr("Cost before and after as CSV…"), tr("Part by part. It needs a simulation with a plan."),
        [this, &shown, hasBoth] {
            if (hasBoth())
                exportTable(
                    tr("Cost before and after"),
                    costTable(shown.network(), shown.result()->before->cost, shown.result()->after->cost).table);
        },
        hasBoth);
    add(
        tr("Appraisal as CSV…"), tr("Each project's charge and benefits. Open the Appraisal tab to work them out."),
        [this] {
            if (std::optional<ResultTable> table = workspace_.appraisal->wholeTable())
                exportTable(tr("Appraisal"), std::move(*table));
        },
        [this] { return workspace_.appraisal->wholeTable().has_value(); });
}

} // namespace gridwright
