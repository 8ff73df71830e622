#pragma once

#include "engine/economy/economy.h"
#include "engine/lp/linear_model.h"

namespace gridwright {

/// One year of a plan, as the verifier takes it.
struct StudiedYear {
    /// The plan is over the problem's stages. The caps' prices are part of the claims.
    StudiedYear(const Economy& ownEconomy, int stage, int scenario, const Plan& plan, const ByCap& claimedCapPrices);

    double sizeOf(const Offer& offer, int hour) const { return offer.sizeIn(economy.hours().shares(hour), counts); }
    bool isCapped() const { return std::ranges::min(caps) < infinity; }

    const Economy& economy;
    const Market& market;
    std::vector<double> counts;
    std::vector<int> circuits;
    ByCap caps;
    ByCap capPrices;
};

/// The plain statement of one period: a column for each step of each offer in each hour, the stores' levels, and the DC
/// model of each situation that is asked for.
class PeriodModel {
public:
    PeriodModel(const StudiedYear& year, int firstHour, int endHour);

    void addSituation(int hour, std::optional<int> outage);
    const SparseLp& lp() const { return model_.lp; }
    /// The column of the hour's first offer. The others follow in their order.
    int firstOffer(int hour) const { return firstOffers_[hour - firstHour_]; }

private:
    void addOffers(int hour, double weight);
    void addLevels(const Reservoir& reservoir);

    const StudiedYear& year_;
    int firstHour_;
    LinearModel model_;
    std::vector<int> firstOffers_;
};

} // namespace gridwright
