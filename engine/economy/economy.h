#pragma once

#include "engine/economy/hour_set.h"
#include "engine/economy/market.h"

namespace gridwright {

/// A valid case under the total-cost objective, as the solvers and the verifier need it. Stages are the problem's, and
/// costs are in the cost unit unless their names say otherwise.
class Economy {
public:
    Economy(const Case& network, const Settings& settings, Restrictions restrictions = {});

    const Problem& problem() const { return problem_; }
    const HourSet& hours() const { return hours_; }
    const Market& market(int stage, int scenario) const {
        return markets_[stage * problem_.scenarioCount() + scenario];
    }

    double years(int stage) const { return years_[stage]; }
    /// What a year of the stage counts for in the total: its years times its discount factor.
    double stageWeight(int stage) const { return years_[stage] * problem_.weight(stage); }
    double probability(int scenario) const { return probabilities_[scenario]; }
    /// Of building the project once.
    double yearlyCharge(int project) const { return chargeRate_ * problem_.project(project).cost; }
    double currencyPerCostUnit() const { return currencyPerCostUnit_; }

    /// The largest share that any hour gives the offer.
    double peakShare(const Offer& offer) const { return peakShares_[offer.profile]; }
    /// The most MW that the market's offers can come to in any hour, and the most that such an hour can cost or earn.
    double mostMw(const Market& market) const;
    double mostCurrency(const Market& market) const;

    /// The other corridors with the same buses, reactance and limits. They reach their limits together.
    std::span<const int> twinsOf(int corridor) const { return twins_[corridor]; }

    /// The weighted charges on all that the plan builds.
    double chargeOf(const Plan& plan) const;
    /// Gives the years their stages, scenarios and charges, and sums them up. They come by stage, and then by scenario.
    TotalCost totalOf(const Plan& plan, std::vector<YearCost> years) const;

private:
    Problem problem_;
    HourSet hours_;
    std::vector<Market> markets_;
    std::vector<double> years_;
    std::vector<double> probabilities_;
    std::vector<double> peakShares_;
    std::vector<std::vector<int>> twins_;
    double chargeRate_;
    double currencyPerCostUnit_;
};

} // namespace gridwright
