#pragma once

#include "engine/reliability/least_shedding.h"
#include "engine/reliability/state_sampler.h"

namespace gridwright {

/// A sampled state that sheds load, or that cannot be decided.
struct LossSample {
    /// The MW of a bus, or of a failing row.
    struct Part {
        int place = 0;
        double mw = 0;
    };

    ByWay ratios{};
    std::optional<Shedding> shedding;
    double demandMw = 0;
    std::vector<Part> buses;
    std::vector<Part> spared; ///< If the row were back in service. It is right on average.
};

/// Completes the sample of the state that `judge` has just judged.
void explainLoss(const AdequacyModel& model, const SystemState& state, LeastShedding& judge, Random& random,
                 LossSample& sample);

} // namespace gridwright
