// Opening, panning, zooming and saving large grids in the studio's own window.
#include "engine/model/edits.h"
#include "tests/bench/bench.h"
#include "tests/support/paths.h"
#include "ui/diagram/diagram_editor.h"
#include "ui/diagram/diagram_panel.h"
#include "ui/diagram/drawing_edits.h"
#include "ui/diagram/overview.h"
#include "ui/tables/tables_panel.h"
#include "ui/window/main_window.h"

#include <QElapsedTimer>
#include <QLineEdit>
#include <QProcess>
#include <QTableView>
#include <QTemporaryDir>
#include <QThread>

#include <sys/resource.h>

using namespace gridwright;
using namespace gridwright::bench;

namespace {

double millisecondsOn(const QElapsedTimer& clock) {
    return static_cast<double>(clock.nsecsElapsed()) / 1e6;
}

/// The slowest of 40 frames, each after `step`.
double slowestFrameMs(diagram::DiagramView& view, const std::function<void(int frame)>& step) {
    double slowestMs = 0;
    for (int frame = 0; frame < 40; ++frame) {
        QElapsedTimer clock;
        clock.start();
        step(frame);
        view.repaint();
        slowestMs = std::max(slowestMs, millisecondsOn(clock));
    }
    return slowestMs;
}

/// The longest that the window is held, by the action itself or by a turn of the event loop, until `isDone`.
double longestStallMs(const std::function<void()>& act, const std::function<bool()>& isDone) {
    const QDeadlineTimer deadline(120'000);
    QElapsedTimer clock;
    clock.start();
    act();
    double longestMs = millisecondsOn(clock);
    for (bool wasDone = false; !wasDone && !deadline.hasExpired();) {
        wasDone = isDone();
        QThread::msleep(1);
        clock.restart();
        QCoreApplication::processEvents();
        longestMs = std::max(longestMs, millisecondsOn(clock));
    }
    return longestMs;
}

/// The same for the action and whatever it sets off within that time.
double longestStallMs(const std::function<void()>& act, int forMs = 250) {
    return longestStallMs(act, [end = QDeadlineTimer(forMs)] { return end.hasExpired(); });
}

/// A bus in the square of a screen's size that has the most.
int busiestBus(const diagram::Sheet& sheet) {
    std::map<std::pair<int, int>, std::vector<int>> squares;
    for (int bus = 0; bus < countOf(sheet.bars); ++bus)
        squares[{qRound(sheet.bars[bus].centre.x() / 1500), qRound(sheet.bars[bus].centre.y() / 1500)}].push_back(bus);
    const auto busiest = std::ranges::max_element(squares, {}, [](const auto& square) { return square.second.size(); });
    const QPointF middle = QPointF(busiest->first.first, busiest->first.second) * 1500;
    return std::ranges::min(busiest->second, {},
                            [&](int bus) { return diagram::lengthOf(sheet.bars[bus].centre - middle); });
}

/// How long another build of the studio works on the file before it rests, which is when its layout is done.
double secondsUntilIdle(const QString& studio, const QString& path) {
    QProcess process;
    QElapsedTimer clock;
    clock.start();
    process.start(studio, {path});
    double busyUntilMs = 0;
    for (qint64 before = 0; !process.waitForFinished(100) && process.state() == QProcess::Running &&
                            millisecondsOn(clock) < busyUntilMs + 1000;) {
        QFile stat(QString("/proc/%1/stat").arg(process.processId()));
        constexpr int userTicks = 13;
        const qint64 ticks =
            stat.open(QIODevice::ReadOnly) ? stat.readAll().split(' ').value(userTicks).toLongLong() : 0;
        if (ticks - std::exchange(before, ticks) > 2)
            busyUntilMs = millisecondsOn(clock);
    }
    process.kill();
    process.waitForFinished();
    return busyUntilMs / 1000;
}

/// From the whole grid in to full detail where it is densest.
double slowestZoomFrameMs(diagram::DiagramView& view, int bus) {
    view.fit();
    const QPointF target = view.camera().toView(view.sheet().bars[bus].centre);
    const double factor = std::pow(1.5 / view.camera().zoom, 1.0 / 40);
    return slowestFrameMs(view, [&](int) { view.zoomBy(factor, target); });
}

/// Across the whole grid, and where it is densest at the farthest zoom with symbols.
double slowestPanFrameMs(diagram::DiagramView& view, int bus) {
    const auto pan = [&](int frame) { view.panBy({frame < 20 ? 25.0 : -25.0, 5}); };
    view.fit();
    const double wholeMs = slowestFrameMs(view, pan);
    view.fit();
    view.zoomBy(1.02 * diagram::openingZoomOf(view.scene(), view.sheet()) / view.camera().zoom,
                view.camera().toView(view.sheet().bars[bus].centre));
    return std::max(wholeMs, slowestFrameMs(view, pan));
}

/// Pointing at a bus, its neighbourhood, another colouring, a filter, moving a bus step by step, and adding one.
double longestStallInUseMs(diagram::DiagramEditor& view, int bus) {
    Document& document = view.document();
    const double kv = document.network().buses[bus].baseKv.value_or(0);
    const auto move = [&, gesture = document.newGesture()] {
        document.edit(
            "Move",
            [&](Case& network) {
                diagram::moveBuses(network, {bus}, {10, 0});
            },
            gesture);
    };
    const auto add = [&] {
        view.reshape("Add", [](Case& network) { diagram::setPosition(network.buses[addBus(network)], {}); });
    };
    return std::max({longestStallMs([&] { document.pointAt({.buses = {bus}}); }),
                     longestStallMs([&] { view.showNeighbourhood(view.subject(), {}); }),
                     longestStallMs([&] { view.showAllBuses(); }),
                     longestStallMs([&] { view.setColouring("loading"); }),
                     longestStallMs([&] { document.setFilter({.voltagesKv = {kv}}); }),
                     longestStallMs([&] { view.showAllBuses(); }), longestStallMs(move), longestStallMs(move),
                     longestStallMs(add)});
}

/// Turning to the corridors, filtering them by a number, changing a value, and sorting.
double longestStallInTablesMs(MainWindow& window, Document& document) {
    auto* tables = window.findChild<TablesPanel*>();
    tables->showTable(Table::Corridors);
    auto* filter = tables->currentWidget()->findChild<QLineEdit*>("corridorsFilter");
    auto* table = tables->currentWidget()->findChild<QTableView*>();
    const auto edit = [&] { document.edit("Edit", [](Case& network) { network.corridors.front().cost += 1; }); };
    return std::max({longestStallMs([&] { window.findChild<QTabWidget*>("centre")->setCurrentWidget(tables); }),
                     longestStallMs([&] { filter->setText("1"); }), longestStallMs([&] { filter->setText("12"); }),
                     longestStallMs([&] { filter->clear(); }), longestStallMs(edit),
                     longestStallMs([&] { table->sortByColumn(1, Qt::DescendingOrder); })});
}

void largeDiagrams() {
    const QString baseline = qEnvironmentVariable("GRIDWRIGHT_BASELINE");
    printHeader({"Grid", "Open and lay out (s)", "Baseline (s)", "Slowest zoom frame (ms)", "Slowest pan frame (ms)",
                 "Longest stall in opening (ms)", "In use (ms)", "In the tables (ms)", "In saving (ms)",
                 "Peak memory (MB)"});
    for (const QString name : {"data/real500", "data/real2000", "formats/matpower/case9241pegase.m"}) {
        const QFileInfo file(test::sharedPath(name));
        if (!isWanted(name) || !file.exists())
            continue;
        const QString baselineSeconds =
            baseline.isEmpty() ? "–" : figure(secondsUntilIdle(baseline, file.canonicalFilePath()));
        MainWindow window;
        window.setWindowState(Qt::WindowNoState);
        window.resize(1366, 768);
        window.show();
        QCoreApplication::processEvents();
        diagram::DiagramEditor& view = window.findChild<DiagramPanel*>()->editor();
        QElapsedTimer clock;
        clock.start();
        double openingMs =
            longestStallMs([&] { window.files().open(file.canonicalFilePath()); },
                           [&] { return !view.sheet().bounds.isEmpty() && !view.isArranging() && !view.isDrawing(); });
        const double seconds = millisecondsOn(clock) / 1000;
        openingMs = std::max(openingMs, longestStallMs([] {}, 1500)); // for the flows

        const int bus = busiestBus(view.sheet());
        const double zoomMs = slowestZoomFrameMs(view, bus);
        const double panMs = slowestPanFrameMs(view, bus);
        const double inUseMs = longestStallInUseMs(view, bus);
        const double inTablesMs = longestStallInTablesMs(window, view.document());
        const QTemporaryDir folder;
        view.document().markSaved(folder.filePath("grid.gridwright"));
        const double savingMs =
            longestStallMs([&] { window.files().save(); }, [&] { return !window.files().isSaving(); });
        rusage usage{};
        getrusage(RUSAGE_SELF, &usage);
        printRow({file.baseName(), figure(seconds), baselineSeconds, figure(zoomMs), figure(panMs), figure(openingMs),
                  figure(inUseMs), figure(inTablesMs), figure(savingMs),
                  figure(static_cast<double>(usage.ru_maxrss) / 1024)});
    }
}

/// A year in which all loads follow the day and the season, with five fuels at differing costs.
void giveYearOfHours(Case& network) {
    network.hours = {std::vector<Hour>(8760), {{"demand", {}}}};
    for (int hour = 0; hour < network.hours.count(); ++hour)
        network.hours.profiles[0].shares.push_back(0.7 + 0.15 * std::sin(hour * 0.2618) +
                                                   0.1 * std::cos(hour * 0.000717));
    for (Load& load : network.loads)
        load.profile = "demand";
    constexpr std::array fuels{"hydro", "nuclear", "coal", "gas", "oil"};
    for (int row = 0; Generator & generator : network.generators) {
        generator.fuel = fuels[row % fuels.size()];
        generator.costPerMwh = 5 + 20 * (row % countOf(fuels)) + row % 13;
        ++row;
    }
}

void simulatedHours() {
    printHeader({"Grid", "Simulate (s)", "Longest stall meanwhile (ms)", "Turning to a plot (ms)",
                 "Slowest frame of the slider (ms)", "Slowest pan frame (ms)"});
    const QFileInfo file(test::sharedPath("data/real1354"));
    if (!file.exists())
        return;
    MainWindow window;
    window.setWindowState(Qt::WindowNoState);
    window.resize(1366, 768);
    window.show();
    Studio& studio = window.studio();
    diagram::DiagramEditor& view = window.findChild<DiagramPanel*>()->editor();
    longestStallMs([&] { window.files().open(file.canonicalFilePath()); },
                   [&] { return !view.sheet().bounds.isEmpty() && !view.isArranging(); });
    studio.document.edit("Hours", giveYearOfHours);
    longestStallMs([] {}, 1000);
    QElapsedTimer clock;
    clock.start();
    const double stallMs =
        longestStallMs([&] { studio.simulator.start(); }, [&] { return !studio.simulator.isBusy(); });
    const double seconds = millisecondsOn(clock) / 1000;
    const double sliderMs = slowestFrameMs(view, [&](int frame) { studio.year.showHour(211 * frame); });
    const double panMs = slowestFrameMs(view, [&](int frame) { view.panBy({frame < 20 ? 25.0 : -25.0, 5}); });
    double plotMs =
        longestStallMs([&] { window.workspace().centre->setCurrentIndex(window.workspace().centre->count() - 1); });
    auto* pages = window.findChild<QTabBar*>("simulationPages");
    for (int page = 1; page < pages->count(); ++page)
        plotMs = std::max(plotMs, longestStallMs([&] { pages->setCurrentIndex(page); }));
    printRow({file.baseName(), figure(seconds), figure(stallMs), figure(plotMs), figure(sliderMs), figure(panMs)});
}

} // namespace

GRIDWRIGHT_BENCHMARK("diagram", largeDiagrams)
GRIDWRIGHT_BENCHMARK("hour-slider", simulatedHours)
