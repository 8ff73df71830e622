// As in the screened LP, a limit gets its row only once a solution has passed it. A corridor that is overloaded in many
// outages gets the row of the worst alone, which most often mends the others too.
#include "engine/transmission/plain/proposal.h"

#include <cmath>
#include <numeric>
#include <utility>

namespace gridwright {

Proposal::Proposal(const Problem& problem, DcFactors& factors, std::span<const Control> controls,
                   std::vector<double> startMw, std::vector<double> injectionsMw, Limits limits)
    : problem_(problem), factors_(factors), controls_(controls), limits_(std::move(limits)), settingsMw_(startMw),
      injectionsMw_(std::move(injectionsMw)), lp_(controls, std::move(startMw)), worst_(problem.corridorCount()) {
    lp_.addBalances(factors.islands(), injectionsMw_, 0);
}

bool Proposal::solve() {
    constexpr int mostRows = 3000;
    if (lp_.rowCount() > mostRows || lp_.solve() != DualSimplex::Outcome::Optimal)
        return false;
    const std::vector<double> beforeMw = std::exchange(settingsMw_, lp_.settingsMw());
    for (int index = 0; index < countOf(controls_); ++index)
        controls_[index].feed(injectionsMw_, settingsMw_[index] - beforeMw[index]);
    return true;
}

void Proposal::noteExcesses(std::span<const int> inService, std::span<const Situation> situations, int index,
                            std::span<const double> flowsMw, double aim) {
    for (int corridor = 0; corridor < countOf(inService); ++corridor) {
        if (inService[corridor] == 0)
            continue;
        const double mw = flowsMw[corridor] / inService[corridor];
        const double excessMw = limits_(corridor, situations[index]).excessMw(mw / aim);
        if (const double share = excessMw / std::max(std::abs(mw), excessMw);
            excessMw > 1e-8 && share > worst_[corridor].share && !enforced_.contains({corridor, index}))
            worst_[corridor] = {share, corridor, index, mw};
    }
}

/// The first rows move much, and so come a few at a time.
std::vector<Proposal::Excess> Proposal::takeWorst() {
    std::vector<Excess> found;
    for (Excess& excess : worst_) {
        if (excess.share > 0)
            found.push_back(std::exchange(excess, {}));
    }
    std::ranges::stable_sort(found, std::greater(), &Excess::share);
    found.resize(std::min(countOf(found), 2 + lp_.rowCount() / 2));
    return found;
}

/// The factors must be those of the situation.
void Proposal::enforce(const Excess& excess, const Situation& situation, double margin) {
    std::vector<double> shares = factors_.transfer(excess.corridor).anglesRad;
    for (double& share : shares)
        share *= problem_.branch(excess.corridor).susceptanceMw;
    lp_.addFlow(shares, excess.flowMw, limits_(excess.corridor, situation), margin);
    enforced_.emplace(excess.corridor, excess.situation);
}

bool Proposal::serve(std::span<const int> inService, const Situation& situation, double aim) {
    while (solve()) {
        noteExcesses(inService, {&situation, 1}, 0, corridorFlowsMw(inService, factors_.flow(injectionsMw_)), aim);
        const std::vector<Excess> found = takeWorst();
        if (found.empty())
            return true;
        for (const Excess& excess : found)
            enforce(excess, situation, std::max(1 - aim, 0.002));
    }
    return false;
}

bool Proposal::serveAll(std::span<const int> circuits, std::span<const Situation> situations,
                        const std::stop_token& stop) {
    std::vector<int> all(situations.size());
    std::iota(all.begin(), all.end(), 0);
    std::set<int> suspects;
    std::vector<double> flowsMw;
    while (!stop.stop_requested() && solve() && factors_.takeOut(circuits)) {
        const std::vector<double> intactRad = factors_.flow(injectionsMw_).anglesRad;
        const auto screen = [&](const auto& indexes) {
            for (const int index : indexes) {
                const std::vector<int> inService = problem_.inService(circuits, situations[index]);
                if (stop.stop_requested() || !factors_.takeOut(inService))
                    continue;
                if (!factors_.flowsFromIntact(intactRad, flowsMw))
                    flowsMw = corridorFlowsMw(inService, factors_.flow(injectionsMw_));
                noteExcesses(inService, situations, index, flowsMw, 1);
            }
            for (const Excess& excess : worst_)
                suspects.insert(excess.situation);
            return takeWorst();
        };
        std::vector<Excess> found = screen(std::vector(suspects.begin(), suspects.end()));
        if (found.empty())
            found = screen(all);
        if (found.empty())
            return true;
        for (const Excess& excess : found) {
            factors_.takeOut(problem_.inService(circuits, situations[excess.situation]));
            enforce(excess, situations[excess.situation], 0.009);
        }
    }
    return false;
}

} // namespace gridwright
