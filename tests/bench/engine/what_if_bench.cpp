#include "engine/formats/csv/plan_csv.h"
#include "engine/formats/study/study_file.h"
#include "engine/study/runner.h"
#include "engine/transmission/outage_ranking.h"
#include "tests/bench/bench.h"
#include "tests/support/cases.h"

#include <QElapsedTimer>
#include <QTemporaryDir>

namespace gridwright::bench {
namespace {

double medianMs(const std::function<void()>& work) {
    std::vector<double> times;
    for (int round = 0; round < 3; ++round) {
        QElapsedTimer clock;
        clock.start();
        work();
        times.push_back(static_cast<double>(clock.nsecsElapsed()) / 1e6);
    }
    return median(times);
}

/// What follows an edit in the studio, and the two writes that its window waits for.
void measureWhatIf() {
    printHeader({"Case", "Flows (ms)", "Check (ms)", "Outages", "Ranking (ms)", "Each solved afresh (ms)", "Ratio",
                 "Save (ms)", "Plan as CSV (ms)"});
    const QTemporaryDir folder;
    for (const QString name : {"grid300", "grid1354", "grid2383"}) {
        const auto network = test::namedCase(name);
        if (!network || !isWanted(name))
            continue;
        const Settings settings{.dispatch = Dispatch::Reschedule};
        Plan plan(1, countOf(network->corridors));
        for (int corridor = 0; corridor < plan.projects(); corridor += 50)
            plan.at(0, corridor) = std::min(network->corridors[corridor].maxNew, 1);
        FlowReport flows;
        Run checked;
        std::vector<OutageEffect> effects;
        const double flowsMs = medianMs([&] { flows = flowReport(*network, settings, plan, {}); });
        const double checkMs = medianMs([&] { checked = check(network, settings, plan); });

        // The dispatch is made the schedule, so that neither side spends its time on finding one.
        Case scheduled = *network;
        scheduled.generators.clear();
        for (int bus = 0; bus < countOf(flows.generationMw); ++bus)
            scheduled.generators.push_back({.bus = bus, .scheduledMw = {flows.generationMw[bus]}});
        const double rankingMs = medianMs([&] { effects = rankOutages(scheduled, {}, plan, 0, 0); });
        const double afreshMs = countOf(effects) * medianMs([&] {
                                    flowReport(scheduled, {}, plan, {0, 0, effects.back().outage});
                                });

        const Study study{*network, settings, {}, {std::make_shared<const Run>(checked)}};
        printRow({name, figure(flowsMs), figure(checkMs), QString::number(effects.size()), figure(rankingMs),
                  figure(afreshMs), figure(afreshMs / rankingMs) + "×",
                  figure(medianMs([&] { saveStudy(study, folder.filePath("study.gridwright")); })),
                  figure(medianMs([&] { writePlanCsv(*network, plan, folder.filePath("plan.csv")); }))});
    }
}

GRIDWRIGHT_BENCHMARK("what-if", measureWhatIf)

} // namespace
} // namespace gridwright::bench
