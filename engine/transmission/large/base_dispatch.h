#pragma once

#include "engine/transmission/controls.h"
#include "engine/transmission/large/shortfall.h"
#include "engine/transmission/large/watch_list.h"

namespace gridwright {

/// One dispatch of a scenario's intact network, with the flows that it gives. Under preventive security it is the
/// dispatch that must hold in the outages; otherwise it is where their own dispatches start from.
class BaseDispatch {
public:
    BaseDispatch(const Problem& problem, const Situation& intact, const NetworkFactor& factor);

    const WatchList& list() const { return list_; }
    /// Both take the standing circuits; see WatchList.
    void sweep(std::span<const int> circuits) { list_.sweep(circuits); }
    void follow(std::span<const int> circuits);

    const std::vector<double>& settingsMw() const { return settingsMw_; }
    void setSettings(std::vector<double> settingsMw);
    /// By bus, for ReducedLp::startFrom.
    std::span<const double> generationMw() const { return generationMw_; }

    /// Moves it until the intact network is served. Where it can, it also brings every loading down to `aim`.
    std::optional<Shortfall> serveIntact(double aim);
    /// Moves it until it holds in the watched pairs too, and in the contingencies that were added. The LP is scratch
    /// space. After a failure, the dispatch is the last that was tried.
    std::optional<Shortfall> hold(ReducedLp& lp);
    /// For a contingency that the list does not screen. False if it was added before, or if the dispatch holds in it.
    bool addIfBroken(ReducedLp& lp, int outage);

private:
    class Program;

    Situation situationIn(int outage) const { return {list_.situation().stage, list_.situation().scenario, outage}; }
    std::vector<double> injectionsMw() const;
    /// The LP is left as it ended.
    ReducedLp::Outcome tryIn(ReducedLp& lp, int outage) const;

    const Problem* problem_;
    std::vector<Control> controls_;
    std::vector<double> demandsMw_;
    std::vector<double> settingsMw_;
    std::vector<double> generationMw_;
    WatchList list_;
    std::vector<int> contingencies_;
};

} // namespace gridwright
