#include "engine/economy/fast/cost_model.h"

#include <utility>

namespace gridwright {
namespace {

/// As many as can be priced in a few milliseconds. A case with not many more hours keeps them all.
int clustersFor(const Economy& economy) {
    const int clusters = std::clamp(20'000 / economy.problem().grid().busCount, 24, 240);
    return economy.hours().count() <= 2 * clusters ? economy.hours().count() : clusters;
}

} // namespace

CostModel::CostModel(const Economy& economy) : economy_(&economy), similar_(economy, clustersFor(economy)) {
    // More groups take fewer rounds of cuts, and make each round's master larger.
    constexpr int groupsInAll = 32;
    const int clusters = similar_.means.count();
    const int groups = std::clamp(groupsInAll / problem().scenarioCount(), 1, clusters);
    for (int group = 0; group <= groups; ++group)
        groupStarts_.push_back(group * clusters / groups);
    allBatches_ = batchesOf(HourChoice::All);
    reducedBatches_ = batchesOf(HourChoice::Means);

    double hoursInAll = 0;
    for (int cluster = 0; cluster < clusters; ++cluster)
        hoursInAll += similar_.means.weight(cluster);
    for (int stage = 0; stage < problem().stageCount(); ++stage) {
        for (int project = 0; project < problem().projectCount(); ++project)
            ceiling_ += economy.stageWeight(stage) * problem().project(project).most * economy.yearlyCharge(project);
        for (int scenario = 0; scenario < problem().scenarioCount(); ++scenario) {
            addFloors(stage, scenario);
            ceiling_ += economy.stageWeight(stage) * economy.probability(scenario) * hoursInAll *
                        economy.mostCurrency(economy.market(stage, scenario)) / economy.currencyPerCostUnit();
        }
    }
}

const HourSet& CostModel::hours(HourChoice choice) const {
    return choice == HourChoice::All ? similar_.all : choice == HourChoice::Means ? similar_.means : similar_.samples;
}

int CostModel::startOf(int group, HourChoice choice) const {
    return choice == HourChoice::All ? similar_.starts[groupStarts_[group]] : groupStarts_[group];
}

std::vector<CostModel::Batch> CostModel::batchesOf(HourChoice choice) const {
    constexpr int leastHours = 200; // So that starting afresh costs little.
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

void CostModel::addFloors(int stage, int scenario) {
    const std::span<const Offer> offers = economy_->market(stage, scenario).offers();
    const std::vector<double> ones(problem().grid().busCount, 1);
    PiecewiseSimplex lp;
    lp.clear(0, 1e-8);
    PiecewiseSimplex::Row balance;
    for (const Offer& offer : offers) {
        lp.addColumn(offer.pointsMw, offer.prices, offer.firstCost);
        balance.coefficients.push_back(offer.worthAt(ones));
    }
    lp.endSharedColumns();
    std::vector<double> sizes(offers.size());
    for (int group = 0; group < groupCount(); ++group) {
        double cost = 0;
        for (int cluster = groupStarts_[group]; cluster < groupStarts_[group + 1]; ++cluster) {
            std::ranges::transform(offers, sizes.begin(),
                                   [&](const Offer& offer) { return similar_.means.shares(cluster)[offer.profile]; });
            lp.resize(sizes);
            if (!lp.isWatched(balance))
                lp.watch(balance, 0);
            PiecewiseSimplex own = lp;
            if (own.solve() == PiecewiseSimplex::Outcome::Optimal)
                lp = std::move(own);
            cost += similar_.means.weight(cluster) * lp.dualValue().total;
        }
        cost *= economy_->stageWeight(stage) * economy_->probability(scenario) / economy_->currencyPerCostUnit();
        floors_.push_back(cost - 1e-10 * std::abs(cost));
    }
}

StageMix::StageMix(const Problem& problem, int ownStage, std::span<const CountRange> ranges,
                   std::span<const double> counts)
    : stage(ownStage), layout(std::make_shared<const CutLayout>(ranges)), corridors(problem.corridorCount()) {
    std::vector<int> least;
    std::vector<int> most;
    problem.projects().standingCircuits([&](int project) { return ranges[project].least; }, least);
    problem.projects().standingCircuits([&](int project) { return ranges[project].most; }, most);
    for (int corridor = 0; corridor < countOf(corridors); ++corridor) {
        const int project = problem.projects().ofCorridor(corridor);
        const double added = counts[project] - ranges[project].least;
        corridors[corridor] = {least[corridor], most[corridor],
                               least[corridor] < most[corridor] ? added / (most[corridor] - least[corridor]) : 0};
    }
}

BatchCost BatchPricer::price(const StageMix& mix, const CostModel::Batch& batch, HourChoice choice, Cuts cuts) {
    const Economy& economy = model_->economy();
    const Market& market = economy.market(mix.stage, batch.scenario);
    const HourSet& hours = model_->hours(choice);
    const double factor =
        economy.stageWeight(mix.stage) * economy.probability(batch.scenario) / economy.currencyPerCostUnit();
    BatchCost result;
    dispatch_.start(market, mix.corridors);
    for (int group = batch.firstGroup; group < batch.endGroup; ++group) {
        if (cuts == Cuts::ByGroup || group == batch.firstGroup)
            builder_.start(mix.layout);
        for (int hour = model_->startOf(group, choice); hour < model_->startOf(group + 1, choice); ++hour) {
            const double weight = factor * hours.weight(hour);
            const HourDispatch::Outcome outcome =
                stop_.stop_requested()
                    ? HourDispatch::Outcome::Undecided
                    : dispatch_.dispatch(hours.shares(hour), weight > 0 ? 4 * model_->ceiling() / weight : 0);
            if (outcome == HourDispatch::Outcome::Undecided) {
                ++result.undecidedHours;
                builder_.addConstant(-weight * dispatch_.mostCost());
                continue;
            }
            builder_.add(dispatch_, weight);
            if (outcome == HourDispatch::Outcome::Impossible)
                ++result.impossibleHours;
            else
                result.cost += weight * dispatch_.cost();
        }
        if (cuts == Cuts::ByGroup || group + 1 == batch.endGroup)
            result.cuts.push_back(builder_.finish());
    }
    if (cuts == Cuts::One)
        result.worths.assign(builder_.worths().begin(), builder_.worths().end());
    return result;
}

} // namespace gridwright
