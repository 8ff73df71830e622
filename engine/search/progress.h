#pragma once

#include "engine/model/plan.h"
#include "engine/transmission/construction_step.h"

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>

namespace gridwright {

enum class Phase {
    Searching,
    Screening, ///< Finding the overloads of the network as it stands.
    Mending,   ///< Building the first plan.
    Verifying,
    Examining, ///< Finding the verified plan's weak points, and what each circuit is needed for.
    Easing,    ///< Looking for a plan with exceptions, since none was found without.
};

/// "Building a first plan"
std::string_view phaseInWords(Phase phase);

/// The state of a run, as every algorithm reports it.
/// `best`, `mean` and `bound` are costs or, with the adequacy objective, years.
struct Progress {
    std::int64_t iteration = 0;
    double seconds = 0;
    std::int64_t evaluations = 0;
    std::optional<double> best; ///< Nothing until there is a feasible plan.
    std::optional<double> mean; ///< Over the feasible members of the population.
    std::optional<double> bound;
    /// The best plan or, while there is none, the one under construction. It may be null, and stays the same
    /// pointer while it does not change.
    std::shared_ptr<const Plan> plan;
    std::optional<ConstructionStep> step;
    /// A record of any other phase than Searching is no iteration of its own, and the curve does not keep it.
    Phase phase = Phase::Searching;
    /// While mending: by how much the corridors are overloaded, each in its worst situation.
    std::optional<double> overloadMw;

    bool operator==(const Progress&) const = default;
};

/// Called from a thread of the run, never from two at once.
using ProgressSink = std::function<void(const Progress&)>;

} // namespace gridwright
