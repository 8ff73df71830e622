#pragma once

#include "engine/economy/hour_set.h"
#include "engine/economy/market.h"

namespace gridwright {

/// A corridor that may be uprated. The problem has a further corridor for it, to which its circuits then move.
struct Uprating {
    int project = 0;
    int corridor = 0;
    int uprated = 0;
};

/// A valid case with all its kinds of project, as the solvers and the verifier need it. Under least investment it
/// serves only the studies that are not Portfolio::isPlain. Stages are the problem's, and costs are in the cost unit
/// unless their names say otherwise.
class Economy {
public:
    /// Under total cost, the settings have been through forHours.
    Economy(const Case& network, const Settings& settings, Restrictions restrictions = {});

    /// Whether the objective is least investment.
    bool isPeak() const { return problem_.settings().objective != Objective::TotalCost; }
    const Portfolio& portfolio() const { return portfolio_; }
    /// The network. Its own projects are of no use here.
    const Problem& problem() const { return problem_; }
    std::span<const Uprating> upratings() const { return upratings_; }
    /// The case's row of one of the problem's corridors.
    int rowOf(int corridor) const;
    /// The circuits in service in each of the problem's corridors, given how often each project has been built.
    std::vector<int> circuitsOf(std::span<const int> counts) const;
    /// The other corridors with the same buses, reactance and limits. They reach their limits together.
    std::span<const int> twinsOf(int corridor) const { return twins_[corridor]; }

    const HourSet& hours() const { return hours_; }
    /// An outage has a market of its own only at the peak.
    const Market& market(int stage, int scenario, std::optional<int> outage = {}) const;
    /// Infinite where there is none.
    const ByCap& caps(int stage, int scenario) const { return caps_[stage * problem_.scenarioCount() + scenario]; }
    bool hasCaps() const { return hasCaps_; }

    double years(int stage) const { return years_[stage]; }
    /// What a year of the stage counts for in the total: its years times its discount factor.
    double stageWeight(int stage) const { return years_[stage] * problem_.weight(stage); }
    double probability(int scenario) const { return probabilities_[scenario]; }
    /// What a unit of the currency in a year of that stage and scenario counts for in the total.
    double costFactor(int stage, int scenario) const {
        return stageWeight(stage) * probability(scenario) / currencyPerCostUnit_;
    }
    /// Of building the project once.
    double yearlyCharge(int project) const { return chargeRate_ * portfolio_[project].cost; }
    /// What the objective gains because one unit of the project stands in the stage.
    double chargeIn(int stage, int project) const;
    double currencyPerCostUnit() const { return currencyPerCostUnit_; }

    /// The most MW that the market's offers can come to in any hour, and the most that such an hour can cost or earn.
    double mostMw(const Market& market) const;
    double mostCurrency(const Market& market, const ByCap& capPrices = {}) const;

    /// The same for all the hours, by their weights.
    double mostInYear(const Market& market) const { return yearShares_.back() * mostCurrency(market); }

    /// The weighted charges on all that the plan builds.
    double chargeOf(const Plan& plan) const;
    /// Gives the years their stages, scenarios and charges, and sums them up. They come by stage, and then by scenario.
    TotalCost totalOf(const Plan& plan, std::vector<YearCost> years) const;

private:
    double mostSize(const Offer& offer) const;
    void addCondition(const Case& network, int stage, int scenario);

    Portfolio portfolio_;
    std::vector<Uprating> upratings_;
    Problem problem_;
    HourSet hours_;
    std::vector<Market> markets_;
    std::map<std::pair<int, int>, Market>
        outageMarkets_; ///< By condition and outage; −1 for all that lose only circuits.
    std::vector<ByCap> caps_;
    bool hasCaps_ = false;
    std::vector<double> years_;
    std::vector<double> probabilities_;
    std::vector<double> peakShares_;
    std::vector<double> yearShares_; ///< By profile: its shares times the hours' weights, added up.
    std::vector<std::vector<int>> twins_;
    double chargeRate_;
    double currencyPerCostUnit_;
};

/// How often the plan has built each project by the stage.
std::vector<int> countsIn(const Plan& plan, int stage);

} // namespace gridwright
