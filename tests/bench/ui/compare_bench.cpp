// The longest stall of the window's event loop, and the peak memory, while a comparison keeps every core busy.
#include "tests/bench/bench.h"
#include "ui/compare/compare_panel.h"
#include "ui/window/main_window.h"

#include <QTabWidget>
#include <QTest>

#include <sys/resource.h>

namespace gridwright::bench {
namespace {

/// The gaps between the ticks of a timer, in ms, until `done`.
std::vector<double> gapsUntil(const std::function<bool()>& done) {
    std::vector<double> gaps;
    QEventLoop loop;
    QElapsedTimer clock;
    QTimer ticker;
    ticker.setTimerType(Qt::PreciseTimer);
    QObject::connect(&ticker, &QTimer::timeout, &loop, [&] {
        gaps.push_back(static_cast<double>(clock.nsecsElapsed()) / 1e6);
        clock.start();
        if (done())
            loop.quit();
    });
    clock.start();
    ticker.start(2);
    loop.exec();
    std::ranges::sort(gaps);
    return gaps;
}

void comparisonInTheWindow() {
    MainWindow window;
    window.resize(1366, 740);
    window.show();
    window.files().open("south46");
    gapsUntil([&] { return !window.files().isOpening(); });
    ComparePanel& panel = *window.workspace().compare;
    window.workspace().centre->setCurrentWidget(&panel);
    QTest::qWait(500);

    // Like a user, it turns from page to page.
    auto* pages = panel.findChild<QTabWidget*>("comparePages");
    QTimer turner;
    QObject::connect(&turner, &QTimer::timeout, pages,
                     [pages] { pages->setCurrentIndex((pages->currentIndex() + 1) % pages->count()); });
    turner.start(2000);

    printHeader({"south46, 7 algorithms × 20 seeds of 1 s", "Runs", "Seconds", "Longest stall (ms)",
                 "Stalls over 50 ms", "Peak memory (MB)"});
    const auto measure = [&](const QString& row, const std::function<bool()>& done) {
        const std::vector<double> gaps = gapsUntil(done);
        rusage usage{};
        getrusage(RUSAGE_SELF, &usage);
        printRow({row, QString::number(window.studio().document.runs().size()),
                  figure(std::reduce(gaps.begin(), gaps.end()) / 1000), figure(gaps.back()),
                  QString::number(gaps.end() - std::ranges::upper_bound(gaps, 50)),
                  figure(static_cast<double>(usage.ru_maxrss) / 1024)});
    };
    const Campaign campaign{.name = "Benchmark",
                            .configurations = {{"vgs"}, {"ega"}, {"cbga"}, {"ga"}, {"dica"}, {"dpso"}, {"adpso"}},
                            .seeds = 20,
                            .timeLimitSeconds = 1};
    const Document& document = window.studio().document;
    panel.worker().start(document.snapshot(), document.settings(), std::make_shared<const Campaign>(campaign));
    measure("While they run", [&] { return !panel.worker().isRunning(); });
    const QDeadlineTimer deadline(11'000);
    measure("Afterwards, with the cores idle", [&] { return deadline.hasExpired(); });
}

} // namespace

GRIDWRIGHT_BENCHMARK("compare", comparisonInTheWindow)

} // namespace gridwright::bench
