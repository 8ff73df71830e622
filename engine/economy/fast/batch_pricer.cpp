#include "engine/economy/fast/batch_pricer.h"

namespace gridwright {

StageMix::StageMix(const Economy& economy, int ownStage, std::span<const CountRange> ranges,
                   std::span<const double> counts)
    : stage(ownStage),
      layout(std::make_shared<const CutLayout>(ranges)), setup{.counts = {counts.begin(), counts.end()}} {
    std::vector<int> ends(ranges.size());
    std::ranges::transform(ranges, ends.begin(), &CountRange::least);
    const std::vector<int> least = economy.circuitsOf(ends);
    std::ranges::transform(ranges, ends.begin(), &CountRange::most);
    for (const Uprating& own : economy.upratings())
        ends[own.project] = ranges[own.project].least;
    const std::vector<int> most = economy.circuitsOf(ends);
    for (int corridor = 0; corridor < countOf(least); ++corridor) {
        CircuitMix& mix = setup.corridors.emplace_back(CircuitMix{least[corridor], most[corridor]});
        if (const int project = economy.problem().projects().ofCorridor(corridor); mix.least < mix.most)
            mix.share = (counts[project] - ranges[project].least) / (mix.most - mix.least);
    }
    for (const Uprating& own : economy.upratings()) {
        setup.corridors[own.corridor].uprated = own.uprated;
        setup.corridors[own.corridor].upratedShare = counts[own.project] - ranges[own.project].least;
    }
}

/// Within caps, the hours cost at least what they do at any prices of the caps, less those prices times the caps.
BatchCost BatchPricer::price(const StageMix& mix, const CostModel::Batch& batch, HourChoice choice, Cuts cuts) {
    const Economy& economy = model_->economy();
    setup_ = mix.setup;
    builder_.start(mix.layout);
    if (economy.isPeak())
        return pricePeak(mix, batch, cuts);
    setup_.market = &economy.market(mix.stage, batch.scenario);
    const ByCap& caps = economy.caps(mix.stage, batch.scenario);
    CapTrial trial;
    if (std::ranges::min(caps) == infinity)
        return priceHours(mix, batch, choice, cuts, trial);
    const double factor = economy.costFactor(mix.stage, batch.scenario);
    BatchCost best;
    double bestBound = -infinity;
    const std::optional<CapBlend> blend = blendWithinCaps(
        caps, setup_.market->unservedPrice(), economy.mostInYear(*setup_.market),
        [&](const ByCap& prices) -> std::optional<CapTrial> {
            trial = {setup_.capPrices = prices};
            BatchCost own = priceHours(mix, batch, choice, cuts, trial);
            own.cuts.front().constant -= factor * chargeAt(prices, caps);
            const bool isWhole = own.impossibleHours + own.undecidedHours == 0;
            if (const double bound = trial.cost + chargeAt(prices, trial.amounts) - chargeAt(prices, caps);
                bound > bestBound || !isWhole) {
                bestBound = bound;
                best = std::move(own);
            }
            return isWhole ? std::optional(trial) : std::nullopt;
        });
    if (blend && !blend->isPossible())
        ++best.impossibleHours;
    else if (blend)
        best.cost = factor * blend->cost;
    else if (best.impossibleHours == 0)
        ++best.undecidedHours;
    return best;
}

void BatchPricer::endGroup(int group, const CostModel::Batch& batch, Cuts cuts, BatchCost& result) {
    if (cuts == Cuts::One && group + 1 < batch.endGroup)
        return;
    result.cuts.push_back(builder_.finish());
    if (cuts == Cuts::One)
        result.worths.assign(builder_.worths().begin(), builder_.worths().end());
    builder_.start(result.cuts.back().layout);
}

BatchCost BatchPricer::priceHours(const StageMix& mix, const CostModel::Batch& batch, HourChoice choice, Cuts cuts,
                                  CapTrial& trial) {
    const HourSet& hours = model_->hours(choice);
    const double factor = model_->economy().costFactor(mix.stage, batch.scenario);
    const double impossibleCost = factor > 0 ? 4 * model_->ceiling() / factor : 0;
    BatchCost result;
    dispatch_.start(setup_);
    for (int group = batch.firstGroup; group < batch.endGroup; ++group) {
        for (int hour = model_->startOf(group, choice); hour < model_->startOf(group + 1, choice);) {
            for (const DispatchedHour& own : dispatch_.dispatch(hours, hour, impossibleCost)) {
                const double weight = hours.weight(hour++);
                if (own.outcome == DispatchedHour::Outcome::Undecided) {
                    ++result.undecidedHours;
                    builder_.addConstant(-factor * weight * dispatch_.mostCost());
                    continue;
                }
                builder_.add(own, dispatch_.limits(), factor * weight);
                if (own.outcome == DispatchedHour::Outcome::Impossible)
                    ++result.impossibleHours;
                else
                    trial.add(own.cost, own.capAmounts, weight);
            }
        }
        endGroup(group, batch, cuts, result);
    }
    result.cost = factor * trial.cost;
    return result;
}

/// A plan that serves sheds no more than the tolerance. So any multiple of a situation's bound on shedding, less the
/// tolerance, is a cut whose part costs nothing. A group's cut is that of its worst situation, and is made so steep
/// that the master cannot buy its way past it.
BatchCost BatchPricer::pricePeak(const StageMix& mix, const CostModel::Batch& batch, Cuts cuts) {
    const Economy& economy = model_->economy();
    const double steepCost = 1e3 * model_->ceiling();
    const double allowedMw = economy.problem().allowedSheddingMw();
    BatchCost result;
    for (int group = batch.firstGroup; group < batch.endGroup; ++group) {
        double worstMw = 0;
        for (int place = model_->startOf(group, HourChoice::All); place < model_->startOf(group + 1, HourChoice::All);
             ++place) {
            setup_.outage = place > 0 ? std::optional(economy.problem().outages()[place - 1]) : std::nullopt;
            setup_.market = &economy.market(mix.stage, batch.scenario, setup_.outage);
            dispatch_.start(setup_);
            const DispatchedHour& own = dispatch_.dispatch(economy.hours(), 0).front();
            result.undecidedHours += own.outcome == DispatchedHour::Outcome::Undecided ? 1 : 0;
            const double excessMw = own.outcome == DispatchedHour::Outcome::Impossible ? 2 * dispatch_.mostCost() + 1
                                                                                       : own.cost - allowedMw;
            if (own.outcome == DispatchedHour::Outcome::Undecided || excessMw <= 0)
                continue;
            ++result.impossibleHours;
            result.shedMw += excessMw;
            if (cuts == Cuts::ByGroup && excessMw <= worstMw)
                continue;
            if (cuts == Cuts::ByGroup)
                builder_.start(mix.layout);
            worstMw = excessMw;
            const double weight = steepCost / (cuts == Cuts::ByGroup ? std::max(excessMw, 1e-3) : 1);
            builder_.add(own, dispatch_.limits(), weight);
            builder_.addConstant(-weight * allowedMw);
        }
        endGroup(group, batch, cuts, result);
    }
    return result;
}

} // namespace gridwright
