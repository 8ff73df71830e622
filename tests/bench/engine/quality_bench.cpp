#include "engine/search/thread_pool.h"
#include "engine/study/runner.h"
#include "tests/bench/bench.h"
#include "tests/support/cases.h"

namespace gridwright::bench {
namespace {

constexpr int qualitySeeds = 20;

/// The verdicts of seeds 1 to 20, each run on one thread.
std::vector<std::optional<Verdict>> verdictsBySeed(const std::shared_ptr<const Case>& network, const Settings& settings,
                                                   const QString& algorithm, std::optional<double> target = {}) {
    std::vector<std::optional<Verdict>> verdicts(qualitySeeds);
    ThreadPool(0).forEach(qualitySeeds, [&](int, int index) {
        const RunRequest request{algorithm.toStdString(), {}, static_cast<std::uint32_t>(index + 1), 1, {}, target};
        verdicts[index] = solve(network, settings, request).verdict;
    });
    return verdicts;
}

/// "17", or "0 (best +2.1 %)". The target only saves time: the search does not know it.
QString successes(const test::KnownOptimum& row, const std::shared_ptr<const Case>& network, const QString& algorithm) {
    int hits = 0;
    int plans = 0;
    double best = infinity;
    for (const std::optional<Verdict>& verdict : verdictsBySeed(network, row.settings, algorithm, row.cost + 6e-4)) {
        if (verdict) {
            ++plans;
            hits += row.isMatchedBy(verdict->cost) ? 1 : 0;
            best = std::min(best, verdict->cost);
        }
    }
    return QString::number(hits) +
           (hits == 0 && plans > 0 ? QString(" (+%1 %)").arg(100 * (best / row.cost - 1), 0, 'f', 1) : "") +
           (plans < qualitySeeds ? QString(", %1 without a plan").arg(qualitySeeds - plans) : "");
}

void measureQuality() {
    const QStringList algorithms{"ega", "cbga", "ga", "dica", "dpso", "adpso"};
    printHeader(QStringList{"Case", "Optimum"} + algorithms);
    for (const test::KnownOptimum& row : test::knownOptima()) {
        const auto network = test::namedCase(row.caseName);
        if (!network || row.caseName.startsWith("grid"))
            continue;
        QStringList cells{row.name, QString::number(row.cost)};
        for (const QString& algorithm : algorithms)
            cells << (isWanted(row.name + " " + algorithm) ? successes(row, network, algorithm) : "");
        if (!cells.mid(2).join("").isEmpty())
            printRow(cells);
    }
}

void measureAdequacy() {
    const QStringList algorithms{"adpso", "dpso"};
    const auto garver = test::namedCase("garver6");
    printHeader(QStringList{"Security", "Budget", "Years"} + algorithms);
    for (const test::AdequacyStep& step : test::garverAdequacySteps()) {
        QStringList cells{step.security == Security::None ? "none" : "N-1", QString::number(step.cost),
                          QString::number(step.years)};
        for (const QString& algorithm : algorithms) {
            const auto lasts = [&](const std::optional<Verdict>& verdict) {
                return verdict && verdict->adequateYears >= step.years;
            };
            cells << (isWanted(algorithm) ? QString::number(std::ranges::count_if(
                                                verdictsBySeed(garver, step.settings(), algorithm), lasts))
                                          : "");
        }
        printRow(cells);
    }
}

GRIDWRIGHT_BENCHMARK("quality", measureQuality)
GRIDWRIGHT_BENCHMARK("adequacy", measureAdequacy)

} // namespace
} // namespace gridwright::bench
