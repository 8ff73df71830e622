#pragma once

#include "engine/flow/power_flow.h"
#include "engine/transmission/operation_lp.h"

namespace gridwright {

/// The operation LP for thousands of buses: it starts from a likely dispatch, and enforces only the limits that turn
/// out to be passed. Its answer is put back into the network's equations, and the plain LP takes over if they fail.
class ScreenedLp final : public Operation {
public:
    ScreenedLp(const Problem& problem, Goal goal);

    LinearProgram::Outcome solve(std::span<const int> circuits, const State& state,
                                 const std::stop_token& stop) override;
    void acceptLoading(double share) override { acceptedLoading_ = std::min(share, 1.0); }

    double sheddingMw() const override;
    double sheddingMw(int bus) const override { return sheddingMw_[bus]; }
    double generationMw(int bus) const override { return generationMw_[bus]; }
    double flowMw(int corridor) const override { return flowsMw_[corridor]; }
    std::optional<int> bottleneck() const override { return bottleneck_; }

    /// How often the plain LP had to take over.
    int fallbacks() const { return fallbacks_; }

private:
    struct Island {
        double surplusMw = 0;
        double upMw = 0;
        double downMw = 0;
    };
    class Relief;

    bool chooseStart();
    LinearProgram::Outcome screen(const std::stop_token& stop);
    LinearProgram::Outcome solvePlainly(std::span<const int> circuits, const std::stop_token& stop);
    double injectionMw(int bus) const;
    const OperatingPoint& point() const { return tripped_ ? *tripped_ : problem_.point(state_); }
    bool computeFlows();
    bool decidesShedding() const;
    double excessMw(int corridor, double peakLoading) const;
    bool balancesEveryBus() const;

    const Problem& problem_;
    Goal goal_;
    DcFactors factors_;
    std::optional<OperationLp> plain_;
    double acceptedLoading_ = 0;
    int fallbacks_ = 0;

    State state_;
    std::vector<int> circuits_;
    std::optional<OperatingPoint> tripped_;
    std::vector<Island> islands_; ///< By first bus.
    std::optional<State> intactState_;
    std::vector<double> intactGenerationMw_; ///< Where that state's outages start from.

    bool solved_ = false;
    std::vector<double> generationMw_;
    std::vector<double> sheddingMw_;
    std::vector<double> flowsMw_;
    std::optional<int> bottleneck_;
};

} // namespace gridwright
