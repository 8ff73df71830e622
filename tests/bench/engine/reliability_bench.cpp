#include "engine/study/reliability_wording.h"
#include "tests/bench/bench.h"
#include "tests/support/ieee_rts.h"

namespace gridwright::bench {
namespace {

/// The baseline is the samples that plain Monte Carlo needs for ±5 % of the hours alone: a share p takes
/// (1.96 / 0.05)² · (1 − p) / p of them.
void measureReliability() {
    printHeader({"Case", "Seeds", "Median to ±5 % (s)", "Samples", "Plain Monte Carlo needs", "Need an LP (%)",
                 "LOLE (h)", "EENS (MWh)", "Intervals that cover the convolution (%)"});
    for (const bool hasRatings : {false, true}) {
        const QString name = hasRatings ? "RTS with ratings" : "RTS without ratings";
        if (!isWanted(name))
            continue;
        const auto network = std::make_shared<const Case>(test::ieeeRts(hasRatings));
        const std::uint32_t seeds = hasRatings ? 20 : 400;
        std::vector<double> seconds;
        std::vector<double> samples;
        double lpShare = 0;
        double hours = 0;
        double energyMwh = 0;
        double covering = 0;
        for (std::uint32_t seed = 1; seed <= seeds; ++seed) {
            const Reliability result = estimateReliability(network, {}, {.seed = seed});
            const LossIndices& total = result.indices.total;
            seconds.push_back(result.seconds);
            samples.push_back(static_cast<double>(result.indices.samples));
            lpShare += static_cast<double>(result.indices.lpSamples) / samples.back() / seeds;
            hours += total.hours.value / seeds;
            energyMwh += total.energyMwh.value / seeds;
            for (const auto& [own, truth] :
                 {std::pair(total.hours, test::rtsLossHours), std::pair(total.energyMwh, test::rtsUnservedMwh)})
                covering += own.low <= truth && truth <= own.high ? 0.5 / seeds : 0;
        }
        const double plainSamples = std::pow(1.96 / 0.05, 2) * (hoursInYear / hours - 1);
        printRow({name, QString::number(seeds), figure(median(seconds)), figure(median(samples)),
                  figure(plainSamples / median(samples)) + "× as many", figure(100 * lpShare),
                  QString::number(hours, 'f', 3), QString::number(energyMwh, 'f', 1),
                  hasRatings ? QString() : figure(100 * covering)});
    }
}

} // namespace

GRIDWRIGHT_BENCHMARK("reliability", measureReliability)

} // namespace gridwright::bench
