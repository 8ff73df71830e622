#pragma once

#include "engine/transmission/plain/operation.h"

namespace gridwright {

/// The plain LP, with a column for every angle and flow.
class OperationLp final : public PlainOperation {
public:
    OperationLp(const Problem& problem, Goal goal) : problem_(problem), goal_(goal) {}

private:
    Outcome find(std::span<const int> circuits, const Situation& situation, Solution& solution,
                 const std::stop_token& stop) override;

    const Problem& problem_;
    Goal goal_;
    LinearProgram lp_; ///< It has the same shape in every situation, so each starts from the last one's basis.
};

} // namespace gridwright
