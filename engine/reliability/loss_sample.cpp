#include "engine/reliability/loss_sample.h"

#include <cmath>

namespace gridwright {
namespace {

/// Each trial may take an LP. Of more suspects, so many are drawn, and stand for the others too.
constexpr int mostTrials = 3;

} // namespace

void explainLoss(const AdequacyModel& model, const SystemState& state, LeastShedding& judge, Random& random,
                 LossSample& sample) {
    if (!sample.shedding)
        return;
    const double shedMw = sample.shedding->mw;
    for (const Lever& lever : judge.levers()) {
        if (lever.sheds && lever.mw > flowRoundingMw)
            sample.buses.push_back({lever.bus, lever.mw});
    }
    // No circuit mends a shortage of generation, and no unit helps at a bus where more power is of no use.
    const bool blamesNetwork = shedMw > sample.shedding->shortageMw + servedToleranceMw;
    std::vector<int> suspects;
    std::ranges::unique_copy(state.outages, std::back_inserter(suspects));
    std::erase_if(suspects, [&](int outage) {
        return outage < model.failingGeneratorRows() ? !judge.isShort(model.unitOf(outage, state.scenario).bus)
                                                     : !blamesNetwork;
    });
    const int trials = model.actsAsOneBus() ? countOf(suspects) : std::min(countOf(suspects), mostTrials);
    random.shuffle(suspects);
    for (const int suspect : std::span(suspects).first(trials)) {
        SystemState mended = state;
        std::erase(mended.outages, suspect);
        const std::optional<Shedding> left = judge.judge(mended);
        if (left && std::abs(shedMw - left->mw) > servedToleranceMw)
            sample.spared.push_back({suspect, (shedMw - left->mw) * countOf(suspects) / trials});
    }
}

} // namespace gridwright
