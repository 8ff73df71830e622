#pragma once

#include "engine/economy/economy.h"
#include "engine/transmission/plain/dc_model.h"

namespace gridwright {

/// The plain statement of one hour: a column for each step of each offer, and the DC model of each situation.
class HourModel {
public:
    /// Adds the offers, with their costs times `weight`. Names end in `suffix`, unless that is empty.
    HourModel(LinearModel& model, const Market& market, std::span<const double> shares, double weight,
              const std::string& suffix = {});

    /// What the offers cost beyond the model's objective, times the weight.
    double fixedCost() const { return fixedCost_; }
    /// Each offer's MW, in the same order.
    int firstOffer() const { return firstOffer_; }

    /// Feeds the situation's buses, and adds their balances.
    void balance(DcModel& network, std::optional<int> outage, int busCount) const;

private:
    const Market& market_;
    int firstOffer_;
    double fixedCost_ = 0;
};

} // namespace gridwright
