#include "engine/transmission/plain/operation.h"

#include "engine/transmission/plain/screened_lp.h"

namespace gridwright {

double PlainOperation::Solution::totalMw(Control::Kind kind) const {
    double total = 0;
    for (int control = 0; control < countOf(controls); ++control)
        total += controls[control].kind == kind ? settingsMw[control] : 0;
    return total;
}

std::vector<double> PlainOperation::Solution::byBus(Control::Kind kind, int busCount) const {
    std::vector<double> sumsMw(busCount);
    for (int control = 0; control < countOf(controls); ++control)
        sumsMw[controls[control].bus] += controls[control].kind == kind ? settingsMw[control] : 0;
    return sumsMw;
}

std::unique_ptr<PlainOperation> PlainOperation::of(const Problem& problem, Goal goal) {
    if (problem.grid().busCount <= mostBusesOfPlainLp)
        return std::make_unique<OperationLp>(problem, goal);
    return std::make_unique<ScreenedLp>(problem, goal);
}

PlainOperation::Outcome PlainOperation::solve(std::span<const int> circuits, const Situation& situation,
                                              const std::stop_token& stop) {
    solution_.bottleneck.reset();
    const Outcome outcome = stop.stop_requested() ? Outcome::Stopped : find(circuits, situation, solution_, stop);
    solved_ = outcome == Outcome::Optimal;
    return outcome;
}

double PlainOperation::sheddingMw() const {
    const double totalMw = solved_ ? solution_.sheddingMw : infinity;
    return totalMw < 1e-7 ? 0 : totalMw;
}

} // namespace gridwright
