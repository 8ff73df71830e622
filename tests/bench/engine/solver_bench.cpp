// Gridwright and CBC each run as a program of their own, and are timed from start to exit in processor seconds.
#include "engine/formats/open.h"
#include "engine/model/names.h"
#include "engine/search/thread_pool.h"
#include "tests/bench/bench.h"
#include "tests/support/cases.h"
#include "tests/support/paths.h"

#include <QTemporaryDir>

#include <cmath>
#include <numeric>

namespace gridwright::bench {
namespace {

using test::KnownOptimum;

constexpr int peerLimitSeconds = 60;

QStringList studyWords(const KnownOptimum& row) {
    const QString folder = test::sharedPath("data/" + row.caseName);
    return {QFileInfo::exists(folder) ? folder : row.caseName,     "--dispatch",
            QString::fromStdString(nameOf(row.settings.dispatch)), "--security",
            QString::fromStdString(nameOf(row.settings.security)), "--shed-tolerance",
            QString::number(row.settings.shedToleranceMw)};
}

/// A run that misses the optimum counts as endless.
double medianSecondsToOptimum(const KnownOptimum& row, const QString& algorithm, int seeds) {
    std::vector<double> seconds;
    for (int seed = 1; seed <= seeds; ++seed) {
        const ProgramRun run = runSolve(studyWords(row) + QStringList{"--algorithm", algorithm, "--threads", "1",
                                                                      "--seed", QString::number(seed), "--target",
                                                                      QString::number(row.cost + 6e-4, 'f', 4)});
        seconds.push_back(row.isMatchedBy(run.json()["cost"].toDouble()) ? run.cpuSeconds : infinity);
    }
    return median(seconds);
}

struct PeerRun {
    double cpuSeconds = 0;
    bool proved = false;

    /// Stands before a figure that is only a lower limit.
    QString above() const { return proved ? "" : "> "; }
};

PeerRun runCbc(const KnownOptimum& row, const Case& network, int limitSeconds) {
    const QTemporaryDir folder;
    const QString model = folder.filePath("model.lp");
    writeStudy({network, row.settings}, model);
    const ProgramRun run = runProgram("cbc", {model, "sec", QString::number(limitSeconds), "solve"});
    return {run.cpuSeconds, run.output.contains("Result - Optimal solution found")};
}

bool isLargeGrid(const KnownOptimum& row) {
    return row.caseName.startsWith("grid");
}

void measureLargeGrids() {
    printHeader({"Case", "CBC, s", "auto to the optimum, s", "Ratio", "auto to the proof, s", "Peak memory, MB"});
    for (const KnownOptimum& row : test::knownOptima()) {
        const auto network = isLargeGrid(row) && isWanted(row.name) ? test::namedCase(row.caseName) : nullptr;
        if (!network)
            continue;
        const PeerRun peer = runCbc(row, *network, 600);
        const double held = medianSecondsToOptimum(row, "auto", 3);
        const ProgramRun whole = runSolve(studyWords(row) + QStringList{"--threads", "1", "--time-limit", "600"});
        printRow({row.caseName, peer.above() + figure(peer.cpuSeconds), figure(held),
                  peer.above() + figure(peer.cpuSeconds / held) + "×",
                  whole.json()["status"] == "optimal" ? figure(whole.cpuSeconds) : "no proof",
                  figure(whole.peakMegabytes)});
    }
}

void measureAgainstCbc() {
    printHeader({"Case", "CBC, s", "exact, s", "Ratio", "ega to the optimum, s", "Ratio"});
    const std::vector<KnownOptimum> rows = test::knownOptima();
    std::vector<double> staticLogRatios;
    std::mutex mutex;
    ThreadPool(0).forEach(countOf(rows), [&](int, int index) {
        const KnownOptimum& row = rows[index];
        const auto network = test::namedCase(row.caseName);
        if (!network || isLargeGrid(row) || !isWanted(row.name))
            return;
        const QString limit = QString::number(peerLimitSeconds);
        const PeerRun peer = runCbc(row, *network, peerLimitSeconds);
        const QString above = peer.above();
        const ProgramRun exact =
            runSolve(studyWords(row) + QStringList{"--algorithm", "exact", "--threads", "1", "--time-limit", limit});
        const bool proved = exact.json()["status"] == "optimal" && row.isMatchedBy(exact.json()["cost"].toDouble());
        const double ega = medianSecondsToOptimum(row, "ega", 9);
        const std::scoped_lock lock(mutex);
        printRow({row.name, above + figure(peer.cpuSeconds), proved ? figure(exact.cpuSeconds) : "no proof",
                  proved ? above + figure(peer.cpuSeconds / exact.cpuSeconds) + "×" : "", figure(ega),
                  above + figure(peer.cpuSeconds / ega) + "×"});
        if (proved && peer.proved && network->conditionCount() == 1)
            staticLogRatios.push_back(std::log(peer.cpuSeconds / exact.cpuSeconds));
    });
    const double mean = std::reduce(staticLogRatios.begin(), staticLogRatios.end()) / countOf(staticLogRatios);
    printRow({"Geometric mean of the static rows that both proved", "", "", figure(std::exp(mean)) + "×", "", ""});
}

void measureAuto() {
    printHeader({"Case", "ega to the optimum, s", "auto to the optimum, s", "Ratio"});
    for (const KnownOptimum& row : test::knownOptima()) {
        if (row.caseName != "colombia93" || !test::namedCase(row.caseName) || !isWanted(row.name))
            continue;
        const double ega = medianSecondsToOptimum(row, "ega", 20);
        const double automatic = medianSecondsToOptimum(row, "auto", 20);
        printRow({row.name, figure(ega), figure(automatic), figure(automatic / ega)});
    }
}

void measureProofs() {
    printHeader({"Case", "Gap after 60 s", "Result within 600 s", "Cost", "Bound", "Seconds", "Peak memory, MB"});
    for (const KnownOptimum& row : test::knownOptima()) {
        if (row.quick || isLargeGrid(row) || !test::namedCase(row.caseName) || !isWanted(row.name))
            continue;
        const QTemporaryDir folder;
        const QString file = folder.filePath("run.gridwright");
        const ProgramRun program = runSolve(studyWords(row) + QStringList{"--time-limit", "600", "--output", file});
        const Run run = *openStudy(file).study.runs.back();
        double gap = infinity;
        for (const Progress& point : run.curve) {
            if (point.seconds <= 60 && point.best && point.bound)
                gap = *point.best / *point.bound - 1;
        }
        printRow({row.name, figure(100 * gap) + " %", program.json()["summary"].toString(),
                  QString::number(program.json()["cost"].toDouble()), QString::number(run.bound.value_or(0)),
                  figure(run.seconds), figure(program.peakMegabytes)});
    }
}

void measureThreads() {
    printHeader({"Case", "Evaluations", "One thread, s", "Two threads, s", "Ratio", "Peak memory, MB"});
    if (!test::namedCase("colombia93"))
        return;
    for (const QString evaluations : {"300000", "3000000"}) {
        const auto run = [&](const QString& threads) {
            return runSolve({test::sharedPath("data/colombia93"), "--algorithm", "ega", "--set", "stall=1000000000",
                             "--max-evaluations", evaluations, "--threads", threads});
        };
        const double alone = run("1").json()["seconds"].toDouble();
        const ProgramRun pair = run("2");
        const double together = pair.json()["seconds"].toDouble();
        printRow({"colombia93, ega", evaluations, figure(alone), figure(together), figure(alone / together) + "×",
                  figure(pair.peakMegabytes)});
    }
}

GRIDWRIGHT_BENCHMARK("cbc", measureAgainstCbc)
GRIDWRIGHT_BENCHMARK("grids", measureLargeGrids)
GRIDWRIGHT_BENCHMARK("auto", measureAuto)
GRIDWRIGHT_BENCHMARK("proofs", measureProofs)
GRIDWRIGHT_BENCHMARK("threads", measureThreads)

} // namespace
} // namespace gridwright::bench
