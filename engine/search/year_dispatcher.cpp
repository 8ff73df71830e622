#include "engine/search/year_dispatcher.h"

namespace gridwright {
namespace {

/// The hour keeps its multipliers. Its dispatch moves that share of the way to the other's.
void blendIn(DispatchedHour& hour, const DispatchedHour& other, double share) {
    hour.outcome = std::max(hour.outcome, other.outcome);
    if (hour.outcome != DispatchedHour::Outcome::Dispatched)
        return;
    for (const auto member : {&DispatchedHour::dispatchMw, &DispatchedHour::circuitFlowsMw, &DispatchedHour::levelsMwh})
        std::ranges::transform(hour.*member, other.*member, (hour.*member).begin(),
                               [&](double own, double to) { return own + share * (to - own); });
}

} // namespace

YearDispatcher::YearDispatcher(const Economy& economy, int threads, std::stop_token stop)
    : economy_(economy), stop_(std::move(stop)), pool_(threads), starts_(economy.hours().blockStarts()),
      dispatches_(pool_.size()) {}

void YearDispatcher::start(const Plan& plan, int stage, int scenario) {
    const std::vector<int> counts = countsIn(plan, stage);
    circuits_ = economy_.circuitsOf(counts);
    setup_ = {.market = &economy_.market(stage, scenario), .counts = {counts.begin(), counts.end()}};
    for (const int circuits : circuits_)
        setup_.corridors.push_back({circuits, circuits});
    blend_.emplace();
    if (const ByCap& caps = economy_.caps(stage, scenario); std::ranges::min(caps) < infinity)
        blend_ = blendWithinCaps(caps, setup_.market->unservedPrice(), economy_.mostInYear(*setup_.market),
                                 [this](const ByCap& prices) { return tryPrices(prices); });
}

PeriodDispatch& YearDispatcher::started(int thread, int place, const ByCap& capPrices) {
    std::deque<PeriodDispatch>& own = dispatches_[thread];
    while (countOf(own) <= place)
        own.emplace_back(economy_, PeriodDispatch::Candidates::Ignored, stop_);
    DispatchSetup setup = setup_;
    setup.capPrices = capPrices;
    own[place].start(setup);
    return own[place];
}

std::optional<CapTrial> YearDispatcher::tryPrices(const ByCap& prices) {
    std::vector<CapTrial> blocks(blockCount());
    std::atomic<bool> isWhole = true;
    pool_.forEach(blockCount(), [&](int thread, int block) {
        PeriodDispatch& dispatch = started(thread, 0, prices);
        for (int hour = starts_[block]; hour < starts_[block + 1];) {
            for (const DispatchedHour& own : dispatch.dispatch(economy_.hours(), hour)) {
                if (own.outcome != DispatchedHour::Outcome::Dispatched)
                    isWhole = false;
                blocks[block].add(own.cost, own.capAmounts, economy_.hours().weight(hour++));
            }
        }
    });
    CapTrial year{prices};
    for (const CapTrial& block : blocks)
        year.add(block.cost, block.amounts, 1);
    return isWhole ? std::optional(year) : std::nullopt;
}

void YearDispatcher::dispatchBlock(int thread, int block, const HourSink& takeHour) {
    PeriodDispatch& priced = started(thread, 0, capPrices());
    const bool isBlend =
        blend_ && blend_->isPossible() && (blend_->parts.size() > 1 || blend_->parts.front().prices != blend_->prices);
    const int parts = isBlend ? countOf(blend_->parts) : 0;
    for (int part = 0; part < parts; ++part)
        started(thread, part + 1, blend_->parts[part].prices);
    for (int hour = starts_[block]; hour < starts_[block + 1];) {
        const std::span<DispatchedHour> period = priced.dispatch(economy_.hours(), hour);
        double blended = 0;
        for (int part = 0; part < parts; ++part) {
            blended += blend_->parts[part].share;
            for (int place = 0;
                 const DispatchedHour& own : dispatches_[thread][part + 1].dispatch(economy_.hours(), hour))
                blendIn(period[place++], own, blend_->parts[part].share / blended);
        }
        for (DispatchedHour& own : period) {
            if (own.outcome == DispatchedHour::Outcome::Dispatched && !(blend_ && blend_->isPossible()))
                own.outcome = blend_ ? DispatchedHour::Outcome::Impossible : DispatchedHour::Outcome::Undecided;
            takeHour(block, hour++, own, priced.limits());
        }
    }
}

void YearDispatcher::dispatch(int firstBlock, int count, const HourSink& takeHour, const BlockSink& endBlock) {
    pool_.forEach(count, [&](int thread, int index) {
        const int block = firstBlock + index;
        dispatchBlock(thread, block, takeHour);
        endBlock(block, starts_[block], starts_[block + 1]);
    });
}

} // namespace gridwright
