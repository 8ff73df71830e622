#include "engine/formats/open.h"
#include "engine/transmission/flow_report.h"
#include "tests/bench/bench.h"
#include "tests/support/paths.h"

namespace gridwright::bench {
namespace {

/// Reading a MATPOWER case and solving its DC flow should grow with the network, and no faster.
void measureImport() {
    const QStringList names{"case1354pegase", "case9241pegase"};
    const auto pathOf = [](const QString& name) { return test::sharedPath("formats/matpower/" + name + ".m"); };
    if (!QFileInfo::exists(pathOf(names.back())))
        return;
    struct Timing {
        int buses = 0;
        std::vector<double> reading;
        std::vector<double> whole;
    };
    std::vector<Timing> timings(names.size());
    for (int round = 0; round < 15; ++round) {
        for (int row = 0; row < names.size(); ++row) {
            const double start = cpuSeconds();
            const Study study = openStudy(pathOf(names[row])).study;
            timings[row].reading.push_back(cpuSeconds() - start);
            flowReport(study.network, study.settings, {}, {});
            timings[row].whole.push_back(cpuSeconds() - start);
            timings[row].buses = countOf(study.network.buses);
        }
    }
    printHeader({"Case", "Buses", "Reading, ms", "With DC flow, ms", "Ratio (at most 12)"});
    for (int row = 0; row < names.size(); ++row) {
        const Timing& own = timings[row];
        printRow({names[row], QString::number(own.buses), figure(1000 * median(own.reading)),
                  figure(1000 * median(own.whole)), figure(median(own.whole) / median(timings.front().whole)) + "×"});
    }
}

GRIDWRIGHT_BENCHMARK("import", measureImport)

} // namespace
} // namespace gridwright::bench
