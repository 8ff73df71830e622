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
// An uprated corridor is one with other n and other limits, and a new generator, link or store adds the same for each
// unit.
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
    multipliers_.resize(economy_->problem().corridorCount() + 1);
}

void CutBuilder::add(const DispatchedHour& hour, const NetworkLimits& limits, double weight) {
    constant_ += weight * hour.offersDual;
    magnitude_ += weight * std::abs(hour.offersDual);
    addUnits(hour, limits.setup(), weight);
    const bool hasFlows = hour.outcome == DispatchedHour::Outcome::Dispatched;
    for (std::span<const DispatchedHour::Binding> rest = hour.bindings; !rest.empty();) {
        const int situation = rest.front().limit->situation;
        const auto end = std::ranges::find_if(rest, [&](const auto& own) { return own.limit->situation != situation; });
        addSituation({rest.begin(), end}, {limits,
                                           {.outage = limits.outageOf(situation)},
                                           hasFlows ? hour.circuitFlowsMw : std::span<const double>(),
                                           weight});
        rest = {end, rest.end()};
    }
}

void CutBuilder::addUnits(const DispatchedHour& hour, const DispatchSetup& setup, double weight) {
    const std::span<const CutLayout::Entry> entries = layout_->entries();
    for (int candidate = 0; const int offer : setup.market->candidates()) {
        const int project = *setup.market->offers()[offer].project;
        const double dual = weight * hour.unitDuals[candidate++];
        const auto entry = std::ranges::lower_bound(entries, project, {}, &CutLayout::Entry::project);
        if (entry == entries.end() || entry->project != project)
            continue;
        for (int count = entry->range.least; count <= entry->range.most; ++count)
            terms_[entry->first + count - entry->range.least] += (count - setup.counts[project]) * dual;
        worths_[entry - entries.begin()] -= dual;
    }
}

void CutBuilder::addSituation(std::span<const DispatchedHour::Binding> bindings, const Pricing& pricing) {
    const Problem& problem = economy_->problem();
    prices_.assign(problem.grid().busCount, 0);
    addBusPrices(bindings, prices_);
    for (const auto [limit, multiplier] : bindings) {
        if (!limit->corridor)
            continue;
        multipliers_[*limit->corridor] = multiplier;
        constant_ -= pricing.weight * multiplier * limit->shiftedMw;
        if (const CircuitMix& mix = pricing.limits.setup().corridors[*limit->corridor]; mix.least == mix.most)
            constant_ +=
                pricing.weight * leastProduct(multiplier, problem.flowRange(*limit->corridor, pricing.situation));
    }
    for (int place = 0; const CutLayout::Entry& entry : layout_->entries()) {
        const Asset asset = economy_->portfolio()[entry.project].asset;
        if (asset.kind == ProjectKind::Corridor) {
            for (const int corridor : problem.project(entry.project).corridors)
                addCorridor(place, corridor, pricing);
        } else if (asset.kind == ProjectKind::Uprating) {
            addUprating(place, asset.row, pricing);
        }
        ++place;
    }
    for (const DispatchedHour::Binding& binding : bindings)
        multipliers_[binding.limit->corridor.value_or(0)] = 0;
}

double CutBuilder::gapAcross(int corridor) const {
    const Branch& branch = economy_->problem().branch(corridor);
    return prices_[branch.from] - prices_[branch.to];
}

int CutBuilder::lostIn(int corridor, const Situation& situation) const {
    return situation.outage ? economy_->problem().contingency(*situation.outage).lostIn(corridor) : 0;
}

void CutBuilder::addCorridor(int place, int corridor, const Pricing& pricing) {
    const double gap = gapAcross(corridor);
    const double multiplier = multipliers_[corridor];
    if (gap == 0 && multiplier == 0)
        return;
    const CircuitMix& mix = pricing.limits.setup().corridors[corridor];
    const int lost = lostIn(corridor, pricing.situation);
    const int reference = mix.without(lost).reference();
    const double mostMw = hasNegativeReactance_ ? infinity : pricing.limits.mostFlowMw();
    const FlowRange& own = economy_->problem().flowRange(corridor, pricing.situation);
    FlowRange range{std::max(own.minMw, -mostMw), std::min(own.maxMw, mostMw)};
    if (reference == 0)
        range = {std::min(range.minMw, 0.0), std::max(range.maxMw, 0.0)};
    double* term = &terms_[layout_->entries()[place].first];
    for (int circuits = mix.least; circuits <= mix.most && mix.least < mix.most; ++circuits)
        *term++ += pricing.weight * leastProduct(multiplier + (std::max(circuits - lost, 0) - reference) * gap, range);
    if (reference == 0 || pricing.circuitFlowsMw.empty())
        worths_[place] -= mix.least < lost ? 0 : pricing.weight * leastProduct(gap, range);
    else
        worths_[place] -= pricing.weight * gap *
                          (multiplier == 0  ? pricing.circuitFlowsMw[corridor]
                           : multiplier > 0 ? range.minMw
                                            : range.maxMw);
}

/// An uprated corridor has no new circuits, so its term takes the place of that for the existing ones.
void CutBuilder::addUprating(int place, int corridor, const Pricing& pricing) {
    const Problem& problem = economy_->problem();
    const CircuitMix& mix = pricing.limits.setup().corridors[corridor];
    const CircuitMix left = mix.without(lostIn(corridor, pricing.situation));
    if (left.least == 0 || mix.least != problem.branch(corridor).existing)
        return;
    const double gap = gapAcross(corridor);
    const auto termOf = [&](double circuits, const FlowRange& range) {
        return leastProduct(multipliers_[corridor] + (circuits - left.reference()) * gap, range);
    };
    const double ratio = problem.branch(mix.uprated).susceptanceMw / problem.branch(corridor).susceptanceMw;
    const double change = termOf(left.least * ratio, upratedRange(problem, corridor, mix.uprated, pricing.situation)) -
                          termOf(left.least, problem.flowRange(corridor, pricing.situation));
    terms_[layout_->entries()[place].first + 1] += pricing.weight * change;
    worths_[place] -= pricing.weight * change;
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
