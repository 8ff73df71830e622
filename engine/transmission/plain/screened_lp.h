#pragma once

#include "engine/flow/power_flow.h"
#include "engine/transmission/plain/operation_lp.h"

namespace gridwright {

/// The operation LP for thousands of buses: it starts from a likely dispatch, and enforces only the limits that turn
/// out to be passed. Its answer is put back into the network's equations, and the plain LP takes over if they fail.
class ScreenedLp final : public PlainOperation {
public:
    ScreenedLp(const Problem& problem, Goal goal);

    void acceptLoading(double share) override { acceptedLoading_ = std::min(share, 1.0); }
    void acceptAnyDispatch() override { takesAny_ = problem_.settings().dispatch == Dispatch::Reschedule; }
    void setHasty(bool isHasty) override { isHasty_ = isHasty && takesAny_; }

private:
    class Relief;

    Outcome find(std::span<const int> circuits, const Situation& situation, Solution& solution,
                 const std::stop_token& stop) override;
    const OperatingPoint& point() const { return *point_; }
    bool intactDispatchHolds(Solution& solution);
    void chooseStart(Solution& solution);
    bool takeProposal(Solution& solution, double aim);
    Outcome screen(Solution& solution, const std::stop_token& stop);
    std::vector<double> injectionsMw(const Solution& solution) const;
    bool computeFlows(Solution& solution) const;
    double excessMw(int corridor, double flowMw, double peakLoading) const;
    bool decidesShedding(const Solution& solution) const;

    const Problem& problem_;
    Goal goal_;
    DcFactors factors_;
    OperationLp plain_;
    double acceptedLoading_ = 0;
    bool takesAny_ = false;
    bool isHasty_ = false;

    Situation situation_;
    std::vector<int> factorised_;
    std::vector<int> circuits_; ///< In service.
    std::shared_ptr<const OperatingPoint> point_;
    std::vector<double> surplusesMw_; ///< Of each island at the start, by its first bus.
    std::optional<Situation> intactSituation_;
    Solution intact_; ///< Where the outages of that situation start from.
    std::vector<double> intactInjectionsMw_;
    std::vector<double> intactAnglesRad_; ///< Empty unless that dispatch sheds nothing on the factorised network.
    bool showsIntactDispatch_ = false;    ///< Whether the last solution has its settings.
};

} // namespace gridwright
