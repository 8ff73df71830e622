#pragma once

#include "engine/economy/fast/hour_dispatch.h"
#include "engine/study/simulation.h"

namespace gridwright {

/// Makes room for a year's hours.
void prepareYear(SimulatedYear& year, const Case& network, bool keepsHourlyValues);

/// Adds up dispatched hours.
class YearLedger {
public:
    YearLedger(const Case& network, const Economy& economy, const Market& market);

    /// Writes the hour's own figures to the year, and keeps the sums.
    void enter(int hour, HourDispatch::Outcome outcome, HourDispatch& dispatch, SimulatedYear& year);
    void add(const YearLedger& other);
    /// Gives the year the sums.
    YearCost close(SimulatedYear& year);

private:
    void findPrices(const HourDispatch& dispatch);
    void enterOffers(int hour, const HourDispatch& dispatch, SimulatedYear& year);
    void enterCorridors(int hour, HourDispatch& dispatch, SimulatedYear& year);
    bool isAboveRounding(double price) const;

    const Economy* economy_;
    const Market* market_;
    YearCost cost_;
    double weight_ = 0; ///< Of the dispatched hours.
    std::vector<BusYear> buses_;
    std::vector<GeneratorYear> generators_;
    std::vector<FlowYear> corridors_;
    std::vector<FlowYear> links_;

    // Of the hour in hand.
    std::vector<double> prices_;
    std::vector<int> congested_;
};

} // namespace gridwright
