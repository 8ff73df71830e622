#include "engine/economy/fast/mixed_network.h"

namespace gridwright {

FlowRange upratedRange(const Problem& problem, int corridor, int uprated, const Situation& situation) {
    const double ratio = problem.branch(corridor).susceptanceMw / problem.branch(uprated).susceptanceMw;
    const FlowRange& own = problem.flowRange(uprated, situation);
    return {std::min(ratio * own.minMw, ratio * own.maxMw), std::max(ratio * own.minMw, ratio * own.maxMw)};
}

void MixedNetwork::set(std::span<const CircuitMix> mixes, std::optional<int> outage, double mostMw) {
    circuits_.resize(mixes.size());
    ranges_.resize(mixes.size());
    differences_.clear();
    shifters_.clear();
    const Situation situation{.outage = outage};
    for (int corridor = 0; corridor < countOf(mixes); ++corridor) {
        const CircuitMix mix = mixes[corridor].without(outage ? problem_->contingency(*outage).lostIn(corridor) : 0);
        const int reference = circuits_[corridor] = mix.reference();
        FlowRange range = problem_->flowRange(corridor, situation);
        if (const double share = reference == mix.least ? mix.share : 1 - mix.share;
            mix.least < mix.most && share > 0) {
            range = {std::max(range.minMw, -mostMw), std::min(range.maxMw, mostMw)};
            FlowRange own{share * range.minMw, share * range.maxMw};
            if (reference == 0)
                own = {std::min(own.minMw, 0.0), std::max(own.maxMw, 0.0)};
            differences_.push_back({corridor, mix.least + mix.most - 2 * reference, own});
            range = {(1 - share) * range.minMw, (1 - share) * range.maxMw};
        }
        if (const double share = mixes[corridor].upratedShare; share > 0) {
            const FlowRange& before = problem_->flowRange(corridor, situation);
            const FlowRange after = upratedRange(*problem_, corridor, mixes[corridor].uprated, situation);
            range = {range.minMw + share * std::min(after.minMw - before.minMw, 0.0),
                     range.maxMw + share * std::max(after.maxMw - before.maxMw, 0.0)};
        }
        ranges_[corridor] = reference > 0 ? range : FlowRange();
        if (reference > 0 && problem_->branch(corridor).shiftRad != 0)
            shifters_.push_back(corridor);
    }
    factor_.setCircuits(circuits_);
    if (factor_.isReliable())
        return;
    pivoted_ = std::make_shared<DcFactors>(problem_->grid());
    isDetermined_ = pivoted_->factorise(circuits_);
    pivotedRoots_.clear();
    for (int bus = 0; bus < problem_->grid().busCount; ++bus) {
        if (pivoted_->islands()[bus] == bus)
            pivotedRoots_.push_back(bus);
    }
}

bool MixedNetwork::flow(std::span<double> injectionsToAngles, Shifters shifters, std::vector<double>& flowsMw,
                        std::vector<double>& surplusMw) const {
    if (factor_.needsRefinement() || !factor_.isReliable()) {
        if (!factor_.isReliable() && !isDetermined_)
            return false;
        RefinedFlow refined = factor_.isReliable() ? factor_.refine(injectionsToAngles, shifters)
                                                   : pivoted_->solve(injectionsToAngles, shifters);
        if (factor_.isReliable()) {
            factor_.solve(injectionsToAngles, &surplusMw);
        } else {
            surplusMw.assign(pivotedRoots_.size(), 0);
            for (int bus = 0; const int root : pivoted_->islands())
                surplusMw[std::ranges::lower_bound(pivotedRoots_, root) - pivotedRoots_.begin()] +=
                    injectionsToAngles[bus++];
        }
        // The dispatch is checked against its rows, and its cost against its dual value, so this need not be sharp.
        if (constexpr double mostError = 1e-9; !(refined.error <= mostError))
            return false;
        std::ranges::copy(refined.anglesRad, injectionsToAngles.begin());
        flowsMw = std::move(refined.circuitFlowsMw);
        return true;
    }
    const std::vector<Branch>& branches = problem_->grid().branches;
    const std::span<const int> working = shifters == Shifters::Work ? shifters_ : std::span<const int>();
    for (const int corridor : working) {
        const Branch& branch = branches[corridor];
        const double mw = circuits_[corridor] * branch.susceptanceMw * branch.shiftRad;
        injectionsToAngles[branch.from] += mw;
        injectionsToAngles[branch.to] -= mw;
    }
    factor_.solve(injectionsToAngles, &surplusMw);
    flowsMw.resize(branches.size());
    std::ranges::transform(branches, flowsMw.begin(), [&](const Branch& branch) {
        return branch.susceptanceMw * (injectionsToAngles[branch.from] - injectionsToAngles[branch.to]);
    });
    for (const int corridor : working)
        flowsMw[corridor] -= branches[corridor].susceptanceMw * branches[corridor].shiftRad;
    return true;
}

bool MixedNetwork::transfer(int corridor, std::vector<double>& anglesRad, std::vector<double>& flowsMw) const {
    anglesRad.assign(problem_->grid().busCount, 0);
    anglesRad[problem_->branch(corridor).from] = 1;
    anglesRad[problem_->branch(corridor).to] = -1;
    std::vector<double> surplusMw;
    return flow(anglesRad, Shifters::Idle, flowsMw, surplusMw);
}

double MixedNetwork::shiftedFlowMw(int corridor, std::span<const double> transferAnglesRad) const {
    double rad = -problem_->branch(corridor).shiftRad;
    for (const int shifter : shifters_) {
        const Branch& branch = problem_->branch(shifter);
        rad += circuits_[shifter] * branch.susceptanceMw * branch.shiftRad *
               (transferAnglesRad[branch.from] - transferAnglesRad[branch.to]);
    }
    return problem_->branch(corridor).susceptanceMw * rad;
}

} // namespace gridwright
