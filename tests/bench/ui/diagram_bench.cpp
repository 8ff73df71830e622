// Opening, panning and zooming large grids in the studio's own window.
#include "tests/bench/bench.h"
#include "tests/support/paths.h"
#include "ui/diagram/diagram_editor.h"
#include "ui/diagram/diagram_panel.h"
#include "ui/window/main_window.h"

#include <QDropEvent>
#include <QElapsedTimer>
#include <QMimeData>
#include <QStandardPaths>
#include <QThread>

#include <sys/resource.h>

using namespace gridwright;
using namespace gridwright::bench;

namespace {

/// The slowest of 40 frames, each after `step`.
double slowestFrameMs(diagram::DiagramView& view, const std::function<void(int frame)>& step) {
    double slowestMs = 0;
    for (int frame = 0; frame < 40; ++frame) {
        QElapsedTimer clock;
        clock.start();
        step(frame);
        view.repaint();
        slowestMs = std::max(slowestMs, static_cast<double>(clock.nsecsElapsed()) / 1e6);
    }
    return slowestMs;
}

/// Drops the folder on the window, and returns the longest stall of the event loop until the diagram is laid out.
double openAndLayOut(MainWindow& window, const diagram::DiagramView& view, const QString& folder) {
    QMimeData data;
    data.setUrls({QUrl::fromLocalFile(folder)});
    QDragEnterEvent enter({}, Qt::CopyAction, &data, {}, {});
    QDropEvent drop({}, Qt::CopyAction, &data, {}, {});
    QElapsedTimer sinceTurn;
    sinceTurn.start();
    QCoreApplication::sendEvent(&window, &enter);
    QCoreApplication::sendEvent(&window, &drop);
    double longestMs = 0;
    const QDeadlineTimer deadline(120'000);
    while ((view.sheet().bounds.isEmpty() || view.isArranging()) && !deadline.hasExpired()) {
        QThread::msleep(1);
        QCoreApplication::processEvents();
        longestMs = std::max(longestMs, static_cast<double>(sinceTurn.restart()));
    }
    return longestMs;
}

/// The bus with the most others within a screen's reach.
QPointF busiestSpot(const diagram::Sheet& sheet) {
    const auto crowd = [&](const diagram::Busbar& bar) {
        return std::ranges::count_if(sheet.bars, [&](const diagram::Busbar& other) {
            return diagram::lengthOf(other.centre - bar.centre) < 900;
        });
    };
    return std::ranges::max(sheet.bars, {}, crowd).centre;
}

void largeDiagrams() {
    QStandardPaths::setTestModeEnabled(true); // The window must not touch the user's own settings.
    printHeader({"Grid", "Open and lay out (s)", "Time per n log n, first row = 1", "Longest stall (ms)",
                 "Slowest zoom frame (ms)", "Slowest pan frame (ms)", "Peak memory (MB)"});
    double firstPerSize = 0;
    for (const QString name : {"grid300", "grid1354", "grid2383"}) {
        const QString folder = QFileInfo(test::sharedPath("data/" + name)).canonicalFilePath();
        if (!isWanted(name) || folder.isEmpty())
            continue;
        MainWindow window;
        window.resize(1366, 768);
        window.show();
        diagram::DiagramEditor& view = window.findChild<DiagramPanel*>()->editor();
        QElapsedTimer clock;
        clock.start();
        const double stallMs = openAndLayOut(window, view, folder);
        const double seconds = static_cast<double>(clock.elapsed()) / 1000;
        const int buses = countOf(view.sheet().bars);
        const double perSize = seconds / (buses * std::log(buses));
        firstPerSize = firstPerSize > 0 ? firstPerSize : perSize;
        QTest::qWait(1500); // for the flows

        // From the whole grid in to full detail where it is densest, then around at the farthest zoom with symbols.
        const QPointF target = view.camera().toView(busiestSpot(view.sheet()));
        const double factor = std::pow(1.5 / view.camera().zoom, 1.0 / 40);
        const double zoomMs = slowestFrameMs(view, [&](int) { view.zoomBy(factor, target); });
        view.zoomBy(0.37 / view.camera().zoom, target);
        const double panMs = slowestFrameMs(view, [&](int frame) { view.panBy({frame < 20 ? 25.0 : -25.0, 5}); });
        rusage usage{};
        getrusage(RUSAGE_SELF, &usage);
        printRow({name, figure(seconds), figure(perSize / firstPerSize), figure(stallMs), figure(zoomMs), figure(panMs),
                  figure(static_cast<double>(usage.ru_maxrss) / 1024)});
    }
}

} // namespace

GRIDWRIGHT_BENCHMARK("diagram", largeDiagrams)
