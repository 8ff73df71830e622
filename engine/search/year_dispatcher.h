#pragma once

#include "engine/economy/fast/period_dispatch.h"
#include "engine/search/thread_pool.h"

namespace gridwright {

/// Dispatches a plan's years within their caps, in blocks of hours on all threads.
class YearDispatcher {
public:
    using HourSink = std::function<void(int block, int hour, const DispatchedHour&, const NetworkLimits&)>;
    using BlockSink = std::function<void(int block, int firstHour, int endHour)>;

    YearDispatcher(const Economy& economy, int threads, std::stop_token stop);

    /// Turns to one year, and finds the prices of its caps. The plan is over the problem's stages.
    void start(const Plan& plan, int stage, int scenario);
    std::span<const int> circuits() const { return circuits_; }
    std::span<const double> counts() const { return setup_.counts; }
    ByCap capPrices() const { return blend_ ? blend_->prices : ByCap(); }

    int blockCount() const { return countOf(starts_) - 1; }
    /// One thread takes each block's hours in their order, and then its end. After a stop, the hours are undecided.
    void dispatch(int firstBlock, int count, const HourSink& takeHour, const BlockSink& endBlock);

private:
    PeriodDispatch& started(int thread, int place, const ByCap& capPrices);
    std::optional<CapTrial> tryPrices(const ByCap& prices);
    void dispatchBlock(int thread, int block, const HourSink& takeHour);

    const Economy& economy_;
    std::stop_token stop_;
    ThreadPool pool_;
    std::vector<int> starts_;
    std::vector<std::deque<PeriodDispatch>>
        dispatches_; ///< By thread: for the caps' prices, and for each part of the blend.
    std::vector<int> circuits_;
    DispatchSetup setup_;
    std::optional<CapBlend> blend_; ///< Nothing if no dispatch within the caps was found.
};

} // namespace gridwright
