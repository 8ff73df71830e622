// A lower bound on the operating cost of every plan in a node, from the prices of one dispatch.
//
// Let a corridor have n circuits that each carry φ = b · (θfrom − θto − shift), with φ within its limits. Price each
// bus's balance by λ, and each corridor's voltage law by ν. If the ν · b form a circulation, the angles drop out, and
// what is left falls apart into a term for each offer and one for each corridor:
//
//     cost ≥ Σ min (offer's cost − λ · its MW) + Σ min (n · g − ν) · φ + a constant for the shifters,
//
// where g = λfrom − λto. This holds for any such λ and ν, and for every n at which the voltage law applies. A dispatch
// on r circuits, with the multiplier w on their limit, supplies ν = r · g − w. So a corridor's term is
//
//     t(n) = min over φ of (w + (n − r) · g) · φ.
//
// A corridor that may stay empty has r = w = ν = 0: its circuits count as links that carry what they like. Under N-1
// each situation has its own λ and ν, and their terms add up.
//
// t is concave in n, so between a node's least and most circuits its chord is the best straight bound. The LP whose
// dual gives the best sum of chords is that of a mix: to the share 1 − s the corridor has its reference circuits, which
// carry φ₁, and to the share s the other number, which carry φ₂. Both are within the limits, and their mean is φ. With
// the column u = s · φ₂, the corridor carries r · φ + (other − r) · u, and its limit is on φ − u = (1 − s) · φ₁.
#include "engine/economy/fast/cost_cut.h"

#include <cmath>
#include <utility>

namespace gridwright {
namespace {

double leastProduct(double factor, const FlowRange& range) {
    return factor == 0 ? 0 : factor * (factor > 0 ? range.minMw : range.maxMw);
}

} // namespace

CutLayout::CutLayout(std::span<const CountRange> ranges) {
    for (int project = 0; project < countOf(ranges); ++project) {
        if (!ranges[project].isFixed()) {
            entries_.push_back({project, ranges[project], termCount_});
            termCount_ += ranges[project].most - ranges[project].least + 1;
        }
    }
}

void CutBuilder::start(std::shared_ptr<const CutLayout> layout) {
    layout_ = std::move(layout);
    constant_ = magnitude_ = 0;
    terms_.assign(layout_->termCount(), 0);
    worths_.assign(layout_->entries().size(), 0);
    multipliers_.resize(problem_->corridorCount());
}

void CutBuilder::add(HourDispatch& dispatch, double weight) {
    constant_ += weight * dispatch.offersDual();
    magnitude_ += weight * std::abs(dispatch.offersDual());
    for (std::span<const HourDispatch::Binding> rest = dispatch.bindings(); !rest.empty();) {
        const auto end = std::ranges::find_if(rest, [&](const HourDispatch::Binding& own) {
            return own.limit->situation != rest.front().limit->situation;
        });
        addSituation(dispatch, {rest.begin(), end}, weight);
        rest = {end, rest.end()};
    }
}

void CutBuilder::addSituation(HourDispatch& dispatch, std::span<const HourDispatch::Binding> bindings, double weight) {
    const NetworkLimits& limits = dispatch.limits();
    const Situation situation{.outage = limits.outageOf(bindings.front().limit->situation)};
    prices_.assign(problem_->grid().busCount, 0);
    HourDispatch::addPrices(bindings, prices_);
    for (const auto [limit, multiplier] : bindings) {
        if (!limit->corridor)
            continue;
        const CircuitMix& mix = limits.mixes()[*limit->corridor];
        constant_ -= weight * multiplier * limit->shiftedMw;
        if (mix.least < mix.most)
            multipliers_[*limit->corridor] = multiplier;
        else
            constant_ += weight * leastProduct(multiplier, problem_->flowRange(*limit->corridor, situation));
    }
    const double mostMw = hasNegativeReactance_ ? infinity : limits.mostFlowMw();
    const std::span<const double> flowsMw = limits.circuitFlowsMw();
    for (int place = 0; place < countOf(worths_); ++place) {
        const CutLayout::Entry& entry = layout_->entries()[place];
        for (const int corridor : problem_->project(entry.project).corridors) {
            const Branch& branch = problem_->branch(corridor);
            const double gap = prices_[branch.from] - prices_[branch.to];
            const double multiplier = std::exchange(multipliers_[corridor], 0);
            if (gap == 0 && multiplier == 0)
                continue;
            const CircuitMix& mix = limits.mixes()[corridor];
            const int lost = situation.outage ? problem_->contingency(*situation.outage).lostIn(corridor) : 0;
            const int reference = mix.without(lost).reference();
            const FlowRange& own = problem_->flowRange(corridor, situation);
            FlowRange range{std::max(own.minMw, -mostMw), std::min(own.maxMw, mostMw)};
            if (reference == 0)
                range = {std::min(range.minMw, 0.0), std::max(range.maxMw, 0.0)};
            double* term = &terms_[entry.first];
            for (int circuits = mix.least; circuits <= mix.most; ++circuits)
                *term++ += weight * leastProduct(multiplier + (std::max(circuits - lost, 0) - reference) * gap, range);
            if (reference == 0 || flowsMw.empty())
                worths_[place] -= mix.least < lost ? 0 : weight * leastProduct(gap, range);
            else
                worths_[place] -= weight * gap *
                                  (multiplier == 0  ? flowsMw[corridor]
                                   : multiplier > 0 ? range.minMw
                                                    : range.maxMw);
        }
    }
}

CostCut CutBuilder::finish() const {
    constexpr double roundingShare = 1e-12;
    constexpr double floatRoundingFactor = 1 + 0x1p-22;
    constexpr double lowestTerm = -1e30; // As good as no bound.
    CostCut cut{layout_, constant_ - roundingShare * magnitude_, std::vector<float>(terms_.size())};
    for (const CutLayout::Entry& entry : layout_->entries()) {
        const std::span<const double> own =
            std::span(terms_).subspan(entry.first, entry.range.most - entry.range.least + 1);
        const double highest = std::ranges::max(own);
        cut.constant += highest;
        std::ranges::transform(own, cut.terms.begin() + entry.first, [&](double term) {
            return static_cast<float>(std::max(lowestTerm, floatRoundingFactor * (term - highest)));
        });
    }
    return cut;
}

} // namespace gridwright
