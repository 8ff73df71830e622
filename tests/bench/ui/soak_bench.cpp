#include "tests/bench/bench.h"
#include "tests/ui/window/soak.h"

#include <malloc.h>

namespace gridwright::bench {
namespace {

/// Every 25 runs the soak comes back to the same study, so those moments compare.
void measureSoak() {
    printHeader({"Runs", "Stopped early", "Failures", "Heap in use, MB", "Ratio to the first row"});
    test::Soak soak;
    double firstMegabytes = 0;
    for (int run = 1; run <= 500; ++run) {
        soak.runOnce();
        if (run % 100 != 0)
            continue;
        QTest::qWait(1000);
        QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
        const struct mallinfo2 heap = mallinfo2();
        const double megabytes = static_cast<double>(heap.uordblks + heap.hblkhd) / 1e6;
        firstMegabytes = run == 100 ? megabytes : firstMegabytes;
        printRow({QString::number(soak.started), QString::number(soak.stopped), QString::number(soak.failures.size()),
                  figure(megabytes), figure(megabytes / firstMegabytes)});
    }
}

GRIDWRIGHT_BENCHMARK("soak", measureSoak)

} // namespace
} // namespace gridwright::bench
