#pragma once

#include "engine/lp/linear_program.h"
#include "engine/transmission/problem.h"

#include <memory>

namespace gridwright {

/// Running a given network, solved on GLPK. It shares nothing with the fast evaluator but the problem.
class Operation {
public:
    enum class Goal {
        LeastShedding, ///< Within every limit.
        LeastOverload, ///< Serves all it can reach, with the least overload and then the lowest peak loading.
    };

    /// The plain LP for a small network, and the screened one for a large.
    static std::unique_ptr<Operation> of(const Problem& problem, Goal goal);

    Operation() = default;
    Operation(const Operation&) = delete;
    Operation& operator=(const Operation&) = delete;
    virtual ~Operation() = default;

    /// `circuits` are those of the intact network.
    virtual LinearProgram::Outcome solve(std::span<const int> circuits, const State& state,
                                         const std::stop_token& stop) = 0;
    /// From now on, a peak loading need not be brought below this share of the rating.
    virtual void acceptLoading(double /*share*/) {}

    /// Infinite unless the outcome was optimal; only then do the others have a value.
    virtual double sheddingMw() const = 0;
    virtual double sheddingMw(int bus) const = 0;
    virtual double generationMw(int bus) const = 0;
    virtual double flowMw(int corridor) const = 0;
    /// The corridor whose limit causes most of the shedding, if any does.
    virtual std::optional<int> bottleneck() const = 0;
};

} // namespace gridwright
