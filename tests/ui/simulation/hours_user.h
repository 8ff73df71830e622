#pragma once

#include "engine/formats/open.h"
#include "tests/ui/window/studio_driver.h"
#include "ui/diagram/diagram_editor.h"
#include "ui/diagram/diagram_panel.h"
#include "ui/diagram/picking.h"

#include <qcustomplot.h>

namespace gridwright::test {

/// Works a study that can be dispatched by hand. Wind and coal at 20 $/MWh stand at A, and gas at 50 and the load at B.
/// A circuit carries 60 MW, and a second costs 10 M$.
///
///     weight  load  wind | one circuit: flow  gas  $/h  price at B | two: $/h
///       1380    50   100 |                50    0    0           0 |        0
///       1380    80    30 |                60   20 1600          50 |     1000
///       3000   100     0 |                60   40 3200          50 |     2000
///       3000    40     0 |                40    0  800          20 |      800
///                                             14.208 M$ a year      9.78 M$
struct HoursUser : StudioDriver {
    static Study windyStudy(Objective objective) {
        Study study{.settings = {.dispatch = Dispatch::Reschedule, .objective = objective}};
        Case& network = study.network;
        network.costUnit = "M$";
        network.buses = {{.label = "A"}, {.label = "B"}};
        network.loads = {{.bus = 1, .mw = {100}, .profile = "demand"}};
        network.generators = {{.bus = 0, .maxMw = {100}, .costPerMwh = 0, .fuel = "wind", .profile = "wind"},
                              {.bus = 0, .maxMw = {200}, .costPerMwh = 20, .fuel = "coal"},
                              {.bus = 1, .maxMw = {200}, .costPerMwh = 50, .fuel = "gas"}};
        Corridor& line = network.corridors.emplace_back();
        std::tie(line.from, line.to, line.existing, line.maxNew) = std::tuple(0, 1, 1, 1);
        std::tie(line.reactancePu, line.capacityMw, line.cost) = std::tuple(0.1, 60.0, 10.0);
        network.hours = {{{"summer", 1380}, {"summer", 1380}, {"winter", 3000}, {"winter", 3000}},
                         {{"demand", {0.5, 0.8, 1, 0.4}}, {"wind", {1, 0.3, 0, 0}}}};
        return study;
    }

    explicit HoursUser(const Study& study) {
        writeStudy(study, folder.filePath("given.gridwright"));
        drop(folder.filePath("given.gridwright"));
        waitUntil([this] { return !editor.isArranging(); }, "the layout");
    }

    Simulator& simulator = window.studio().simulator;
    ShownYear& year = window.studio().year;
    diagram::DiagramEditor& editor = window.workspace().diagram->editor();

    void simulate() {
        click("simulate");
        awaitSimulation();
    }
    void awaitSimulation() {
        waitUntil([this] { return !simulator.isBusy() && simulator.result(); }, "the simulation");
    }
    QCustomPlot& plot(int page, const QString& name) {
        auto& pages = find<QTabBar>("simulationPages");
        reveal(pages);
        QTest::mouseClick(&pages, Qt::LeftButton, {}, pages.tabRect(page).center());
        auto& found = find<QCustomPlot>(name);
        reveal(found);
        found.replot();
        return found;
    }
    static void clickAt(QCustomPlot& plot, double x, double y) {
        QTest::mouseClick(&plot, Qt::LeftButton, {},
                          QPointF(plot.xAxis->coordToPixel(x), plot.yAxis->coordToPixel(y)).toPoint());
    }
    /// The height of the named curve's step over that place.
    static double heightOf(const QCustomPlot& plot, const QString& name, double x) {
        for (int index = 0; index < plot.graphCount(); ++index) {
            if (plot.graph(index)->name() == name)
                return std::round(plot.graph(index)->data()->findBegin(x)->value * 1000) / 1000;
        }
        return -1;
    }
    QString tooltip(const Selection& item) const { return diagram::describeItem(editor.scene(), item); }
    QString swatchOf(const std::vector<int>& classes, int row) const {
        return editor.sheet().key.swatches[classes[row]].text;
    }
    QString costs() { return QTextDocumentFragment::fromHtml(text("costSummary")).toPlainText().simplified(); }
    bool offersTab(const QString& title) { return menuItem("View/" + title).isVisible(); }
};

} // namespace gridwright::test
