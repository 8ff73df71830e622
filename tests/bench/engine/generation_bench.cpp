#include "tests/bench/bench.h"

#include <algorithm>

namespace gridwright::bench {
namespace {

const QStringList generationCases{"generation-14y", "generation-24y"};

/// The run with the median processor time of three, on one thread.
ProgramRun typicalRun(const QStringList& arguments) {
    std::vector<ProgramRun> runs(3);
    std::ranges::generate(runs, [&] { return runSolve(arguments + QStringList{"--threads", "1"}); });
    std::ranges::sort(runs, {}, &ProgramRun::cpuSeconds);
    return runs[1];
}

void generationSpeed() {
    printHeader({"Case", "Algorithm", "Cost", "Evaluations", "CPU s", "Peak MB", "Speed-up"});
    for (const QString& name : generationCases) {
        if (!isWanted(name))
            continue;
        double baselineSeconds = 0;
        for (const QString algorithm : {"dp --set bounds=off", "dp", "tunnel-dp", "ica", "ga"}) {
            const ProgramRun run = typicalRun(QStringList{name, "--algorithm"} + algorithm.split(' '));
            baselineSeconds = baselineSeconds > 0 ? baselineSeconds : run.cpuSeconds;
            printRow({name, algorithm, QString::number(run.json()["cost"].toDouble(), 'f', 3),
                      QString::number(run.json()["evaluations"].toInteger()), figure(run.cpuSeconds),
                      figure(run.peakMegabytes), figure(baselineSeconds / run.cpuSeconds)});
        }
    }
}

void generationQuality() {
    printHeader({"Case", "Algorithm", "Best, % above", "Median", "Worst", "Optimal of 20"});
    for (const QString& name : generationCases) {
        const double optimum = runSolve({name, "--algorithm", "dp"}).json()["cost"].toDouble();
        for (const QString algorithm : {"ica", "ica --set unrest=off", "ga"}) {
            if (!isWanted(name + ' ' + algorithm))
                continue;
            std::vector<double> gaps;
            for (int seed = 1; seed <= 20; ++seed) {
                const QStringList words{name, "--seed", QString::number(seed), "--algorithm"};
                const QJsonValue cost = runSolve(words + algorithm.split(' ')).json()["cost"];
                gaps.push_back(100 * (cost.toDouble(std::numeric_limits<double>::infinity()) / optimum - 1));
            }
            const auto percent = [](double gap) { return QString::number(gap, 'f', 3); };
            printRow({name, algorithm, percent(std::ranges::min(gaps)), percent(median(gaps)),
                      percent(std::ranges::max(gaps)),
                      QString::number(std::ranges::count_if(gaps, [](double gap) { return gap < 1e-7; }))});
        }
    }
}

} // namespace

GRIDWRIGHT_BENCHMARK("generation-speed", generationSpeed)
GRIDWRIGHT_BENCHMARK("generation-quality", generationQuality)

} // namespace gridwright::bench
