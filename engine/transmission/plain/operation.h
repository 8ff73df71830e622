#pragma once

#include "engine/lp/linear_program.h"
#include "engine/transmission/controls.h"
#include "engine/transmission/problem.h"

#include <memory>

namespace gridwright {

/// Running a given network, solved on GLPK. It shares nothing with the fast evaluator but the problem.
class PlainOperation {
public:
    using Outcome = LinearProgram::Outcome;

    enum class Goal {
        LeastShedding, ///< Within every limit.
        LeastOverload, ///< Serves all it can reach, with the least overload and then the lowest peak loading.
    };
    struct Solution {
        std::vector<Control> controls;
        std::vector<double> settingsMw; ///< Of each control.
        std::vector<double> flowsMw;    ///< By corridor.
        std::optional<int> bottleneck;  ///< The corridor whose limit causes most of the shedding, if any does.
        double sheddingMw = 0;          ///< Over all buses.

        double totalMw(Control::Kind kind) const;
        std::vector<double> byBus(Control::Kind kind, int busCount) const;
    };

    static constexpr int mostBusesOfPlainLp = 100;
    /// The plain LP for a small network, and the screened one for a large.
    static std::unique_ptr<PlainOperation> of(const Problem& problem, Goal goal);

    PlainOperation() = default;
    PlainOperation(const PlainOperation&) = delete;
    PlainOperation& operator=(const PlainOperation&) = delete;
    virtual ~PlainOperation() = default;

    /// `circuits` are those of the intact network.
    Outcome solve(std::span<const int> circuits, const Situation& situation, const std::stop_token& stop);
    /// From now on, a peak loading need not be brought below this share of the rating.
    virtual void acceptLoading(double /*share*/) {}
    /// From now on, any dispatch will do that sheds nothing and keeps the limits, or the accepted loading.
    virtual void acceptAnyDispatch() {}
    /// While this is on, it may end as unknown where such a dispatch is not quickly found.
    virtual void setHasty(bool /*isHasty*/) {}

    /// Infinite unless the outcome was optimal.
    double sheddingMw() const;
    /// After an optimal outcome.
    const Solution& solution() const { return solution_; }

private:
    virtual Outcome find(std::span<const int> circuits, const Situation& situation, Solution& solution,
                         const std::stop_token& stop) = 0;

    Solution solution_;
    bool solved_ = false;
};

} // namespace gridwright
