#pragma once

#include "engine/flow/power_flow.h"
#include "engine/transmission/move_lp.h"
#include "engine/transmission/problem.h"

#include <stop_token>

namespace gridwright {

/// A quick search for settings that keep a large network within its limits. It proves nothing either way: the caller
/// checks what it finds, and has a careful LP for the rest.
class Proposal {
public:
    /// One circuit's limits.
    using Limits = std::function<FlowRange(int corridor, const Situation&)>;

    /// `injectionsMw` are those at the start. The factors must be those of the situation, and all must outlive it.
    Proposal(const Problem& problem, DcFactors& factors, std::span<const Control> controls, std::vector<double> startMw,
             std::vector<double> injectionsMw, Limits limits);

    /// For one situation. Where it can, it also brings each flow down to `aim` times its limit.
    bool serve(std::span<const int> inService, const Situation& situation, double aim);
    /// For the intact network and these outages, which neither split it nor change its injections. The factors are left
    /// in any of them.
    bool serveAll(std::span<const int> circuits, std::span<const Situation> situations, const std::stop_token& stop);

    /// The last that were tried.
    const std::vector<double>& settingsMw() const { return settingsMw_; }

private:
    struct Excess {
        double share = 0; ///< Of the flow, beyond its aim.
        int corridor = 0;
        int situation = 0;
        double flowMw = 0; ///< Of one circuit.
    };

    bool solve();
    void noteExcesses(std::span<const int> inService, std::span<const Situation> situations, int index,
                      std::span<const double> flowsMw, double aim);
    std::vector<Excess> takeWorst();
    void enforce(const Excess& excess, const Situation& situation, double margin);

    const Problem& problem_;
    DcFactors& factors_;
    std::span<const Control> controls_;
    Limits limits_;
    std::vector<double> settingsMw_;
    std::vector<double> injectionsMw_;
    MoveLp lp_;
    std::vector<Excess> worst_;              ///< By corridor.
    std::set<std::pair<int, int>> enforced_; ///< Corridor and situation.
};

} // namespace gridwright
