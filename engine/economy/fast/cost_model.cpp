#include "engine/economy/fast/cost_model.h"

#include <utility>

namespace gridwright {
namespace {

/// As many as can be priced in a few milliseconds. A case with not many more hours keeps them all.
int typicalHoursFor(const Economy& economy) {
    const int hours =
        std::max(std::clamp(20'000 / economy.problem().grid().busCount, 24, 240), 4 * economy.hours().endOfPeriod(0));
    return economy.hours().count() <= 2 * hours ? economy.hours().count() : hours;
}

} // namespace

CostModel::CostModel(const Economy& economy) : economy_(&economy), similar_(economy, typicalHoursFor(economy)) {
    // More groups take fewer rounds of cuts, and make each round's master larger. A cap ties the whole year together.
    const int groupsInAll = economy.hasCaps() ? 1 : economy.isPeak() ? 16 : 32;
    const int clusters = economy.isPeak() ? countOf(problem().outages()) + 1 : countOf(similar_.starts) - 1;
    const int groups = std::clamp(groupsInAll / problem().scenarioCount(), 1, clusters);
    for (int group = 0; group <= groups; ++group)
        groupStarts_.push_back(group * clusters / groups);
    allBatches_ = batchesOf(HourChoice::All);
    reducedBatches_ = batchesOf(HourChoice::Means);

    for (int stage = 0; stage < problem().stageCount(); ++stage) {
        for (int project = 0; project < portfolio().count(); ++project)
            ceiling_ += portfolio()[project].most * std::abs(economy.chargeIn(stage, project));
        for (int scenario = 0; scenario < problem().scenarioCount() && !economy.isPeak(); ++scenario) {
            addFloors(stage, scenario);
            ceiling_ += economy.costFactor(stage, scenario) * economy.mostInYear(economy.market(stage, scenario));
        }
    }
    floors_.resize(partOf(problem().stageCount(), 0, 0));
}

const HourSet& CostModel::hours(HourChoice choice) const {
    return choice == HourChoice::All ? similar_.all : choice == HourChoice::Means ? similar_.means : similar_.samples;
}

int CostModel::startOf(int group, HourChoice choice) const {
    const int cluster = groupStarts_[group];
    return economy_->isPeak() ? cluster
                              : (choice == HourChoice::All ? similar_.starts : similar_.reducedStarts)[cluster];
}

std::vector<CostModel::Batch> CostModel::batchesOf(HourChoice choice) const {
    // So many that starting afresh costs little.
    const int leastHours = economy_->market(0, 0).reservoirs().empty() && !economy_->isPeak() ? 200 : 24;
    std::vector<Batch> batches;
    for (int scenario = 0; scenario < problem().scenarioCount(); ++scenario) {
        for (int first = 0, end = 1; first < groupCount(); ++end) {
            const bool isFull = startOf(end, choice) - startOf(first, choice) >= leastHours &&
                                startOf(groupCount(), choice) - startOf(end, choice) >= leastHours;
            if (isFull || end == groupCount())
                batches.push_back({scenario, std::exchange(first, end), end});
        }
    }
    return batches;
}

/// Any one price for all buses gives a bound. The best is that of the hour with everything built and stores that give
/// what they like.
void CostModel::addFloors(int stage, int scenario) {
    const std::span<const Offer> offers = economy_->market(stage, scenario).offers();
    const std::vector<double> ones(problem().grid().busCount, 1);
    std::vector<double> counts(portfolio().count());
    for (int project = 0; project < portfolio().count(); ++project)
        counts[project] = portfolio()[project].most;
    PiecewiseSimplex unsolved;
    unsolved.clear(0, 1e-8);
    PiecewiseSimplex::Row balance;
    for (const Offer& offer : offers) {
        unsolved.addColumn(offer.pointsMw, offer.prices, offer.firstCost);
        balance.coefficients.push_back(offer.worthAt(ones));
    }
    unsolved.endSharedColumns();
    std::vector<double> sizes(offers.size());
    for (int group = 0; group < groupCount(); ++group) {
        double cost = 0;
        for (int hour = startOf(group, HourChoice::Means); hour < startOf(group + 1, HourChoice::Means); ++hour) {
            std::ranges::transform(offers, sizes.begin(), [&](const Offer& offer) {
                return offer.sizeIn(similar_.means.shares(hour), counts);
            });
            PiecewiseSimplex lp = unsolved;
            lp.resize(sizes);
            lp.watch(balance, 0);
            const double price = lp.solve() == PiecewiseSimplex::Outcome::Optimal ? lp.rows().front().multiplier : 0;
            for (int place = 0; place < countOf(offers); ++place) {
                const double own = sizes[place] * offers[place].leastNetCost(price * balance.coefficients[place]);
                cost += similar_.means.weight(hour) * (offers[place].project ? std::min(own, 0.0) : own);
            }
        }
        cost *= economy_->costFactor(stage, scenario);
        floors_.push_back(cost - 1e-10 * std::abs(cost));
    }
}

} // namespace gridwright
