// Real grids of thousands of buses, each as it comes and with its rows shuffled. These run on all cores, in wall time.
#include "engine/formats/open.h"
#include "engine/transmission/large/watch_list.h"
#include "tests/bench/bench.h"
#include "tests/bench/engine/peers.h"
#include "tests/support/cases.h"
#include "tests/support/paths.h"

#include <QTemporaryDir>

#include <numeric>

namespace gridwright::bench {
namespace {

Case withShuffledRows(Case network) {
    Random random(1);
    std::vector<int> places(network.buses.size());
    std::iota(places.begin(), places.end(), 0);
    random.shuffle(places);
    const std::vector<Bus> buses = network.buses;
    for (int bus = 0; bus < countOf(buses); ++bus)
        network.buses[places[bus]] = buses[bus];
    for (Load& load : network.loads)
        load.bus = places[load.bus];
    for (Generator& generator : network.generators)
        generator.bus = places[generator.bus];
    for (Corridor& corridor : network.corridors) {
        corridor.from = places[corridor.from];
        corridor.to = places[corridor.to];
    }
    random.shuffle(network.generators);
    random.shuffle(network.corridors);
    return network;
}

QString costText(std::optional<double> cost) {
    return cost ? QString::number(*cost, 'f', 2) : "none";
}

QStringList measureRealGrid(const Study& study, int seconds) {
    const QTemporaryDir folder;
    const QString file = folder.filePath("study.gridwright");
    writeStudy(study, file);
    const ProgramRun program = runSolve({file, "--time-limit", QString::number(seconds), "--output", file});
    const Run run = *openStudy(file).study.runs.back();
    const auto first = std::ranges::find_if(run.curve, [](const Progress& point) { return point.best.has_value(); });
    const std::optional<double> cost = run.verdict ? std::optional(run.verdict->cost) : std::nullopt;
    return {first == run.curve.end() ? "none" : figure(first->seconds),
            costText(cost),
            costText(run.bound),
            cost && run.bound ? figure(100 * (*cost / *run.bound - 1)) + " %" : "",
            figure(run.seconds),
            figure(program.peakMegabytes)};
}

void measureRealGrids() {
    struct Row {
        QString name;
        Security security;
        double bestKnown;
    };
    printHeader({"Case", "Rows", "Best known before", "First verified plan, s", "Plan", "Bound", "Gap", "Whole run, s",
                 "Peak memory, MB", "HiGHS's plan and bound"});
    for (const Row& row :
         {Row{"real500", Security::SingleOutage, 1349.34}, Row{"real1354", Security::SingleOutage, 16364.99},
          Row{"real2000", Security::SingleOutage, 10620.84}, Row{"real2869", Security::SingleOutage, 22526.85},
          Row{"real1354", Security::None, 1961.14}, Row{"real2869", Security::None, 2253.25}}) {
        const bool intact = row.security == Security::None;
        const QString name = row.name + (intact ? ", intact" : ", N-1");
        const auto network = isWanted(name) ? test::namedCase(row.name) : nullptr;
        for (const bool shuffled : network ? std::vector{false, true} : std::vector<bool>()) {
            const Study study{shuffled ? withShuffledRows(*network) : *network, {.security = row.security}};
            const int seconds = intact ? 60 : 40;
            QString peer;
            if (intact && !shuffled) {
                const std::optional<PeerRun> highs = runHighs(study, seconds);
                peer = highs ? costText(highs->cost) + "; " + costText(highs->bound) : "HiGHS is absent";
            }
            printRow(QStringList{name, shuffled ? "shuffled" : "as given", costText(row.bestKnown)} +
                     measureRealGrid(study, seconds) + QStringList{peer});
        }
    }
}

void measureRescheduling() {
    printHeader({"Case", "First verified plan, s", "Plan", "Bound", "Gap", "Whole run, s", "Peak memory, MB"});
    for (const QString name : {"real500", "real1354", "real2000", "real2869"}) {
        for (const Redispatch redispatch : {Redispatch::Corrective, Redispatch::Preventive}) {
            const QString row = name + (redispatch == Redispatch::Corrective ? ", corrective" : ", preventive");
            const Settings settings{
                .dispatch = Dispatch::Reschedule, .security = Security::SingleOutage, .redispatch = redispatch};
            if (const auto network = isWanted(row) ? test::namedCase(name) : nullptr)
                printRow(QStringList{row} + measureRealGrid({*network, settings}, 40));
        }
    }
}

template <class Work>
double secondsEach(Work work) {
    const double start = cpuSeconds();
    int count = 0;
    for (; cpuSeconds() - start < 0.5; ++count)
        work();
    return (cpuSeconds() - start) / count;
}

/// The screening reads both ends of every corridor for every outage, and the solves write every bus.
void measureSweeps() {
    printHeader(
        {"Case", "Sweep, ms", "One outage at a time, ms", "Ratio", "Angles moved, GB/s", "Copying memory, GB/s"});
    std::vector<double> from(16'000'000, 1);
    std::vector<double> to(from.size());
    const double copyRate = 16e-9 * countOf(from) / secondsEach([&] { std::ranges::copy(from, to.begin()); });
    for (const QString name : {"real500", "real1354", "real2000", "real2869"}) {
        const auto network = isWanted(name) ? test::namedCase(name) : nullptr;
        if (!network)
            continue;
        const Problem problem(*network, {.security = Security::SingleOutage});
        const std::vector<int> circuits = problem.grid().existingCircuits();
        std::vector<double> injectionsMw = problem.intactPoint({}).maxMw;
        std::ranges::transform(injectionsMw, problem.intactPoint({}).demandMw, injectionsMw.begin(), std::minus());
        NetworkFactor factor(problem.grid());
        WatchList list(problem, {}, injectionsMw, factor);
        const double sweep = secondsEach([&] { list.sweep(circuits); });
        const double singly = secondsEach([&] {
            for (const int outage : problem.outages())
                WatchList::holds(problem, {.outage = outage}, circuits, injectionsMw, factor);
        });
        const double bytes = 8.0 * problem.corridorCount() * (2 * problem.corridorCount() + problem.grid().busCount);
        printRow({name, figure(1e3 * sweep), figure(1e3 * singly), figure(singly / sweep) + "×",
                  figure(1e-9 * bytes / sweep), figure(copyRate)});
    }
}

GRIDWRIGHT_BENCHMARK("real-grids", measureRealGrids)
GRIDWRIGHT_BENCHMARK("rescheduling", measureRescheduling)
GRIDWRIGHT_BENCHMARK("sweep", measureSweeps)

} // namespace
} // namespace gridwright::bench
