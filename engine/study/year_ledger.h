#pragma once

#include "engine/economy/fast/dispatched_hour.h"
#include "engine/study/simulation.h"

namespace gridwright {

/// Makes room for a year's hours.
void prepareYear(SimulatedYear& year, const Case& network, bool keepsHourlyValues);

/// Adds up dispatched hours.
class YearLedger {
public:
    YearLedger(const Case& network, const Economy& economy);

    /// Writes the hour's own figures to the year, and keeps the sums.
    void enter(int hour, const DispatchedHour& dispatch, const NetworkLimits& limits, SimulatedYear& year);
    void add(const YearLedger& other);
    /// Gives the year the sums.
    YearCost close(SimulatedYear& year);

private:
    void findPrices(const DispatchedHour& dispatch);
    void enterOffers(int hour, const DispatchedHour& dispatch, SimulatedYear& year);
    void enterCorridors(int hour, const DispatchedHour& dispatch, SimulatedYear& year);
    void enterStores(int hour, const DispatchedHour& dispatch, SimulatedYear& year);
    void enterLinks(int hour, SimulatedYear& year);
    void enterCongestion(int hour, const DispatchedHour& dispatch, SimulatedYear& year);
    bool isAboveRounding(double price) const;

    const Economy* economy_;
    YearCost cost_;
    double weight_ = 0; ///< Of the dispatched hours.
    std::vector<BusYear> buses_;
    std::vector<GeneratorYear> generators_;
    std::vector<FlowYear> corridors_;
    std::vector<FlowYear> links_;
    std::vector<StoreYear> storage_;

    // Of the hour in hand.
    const NetworkLimits* limits_ = nullptr;
    const Market* market_ = nullptr;
    std::vector<double> prices_;
    std::vector<int> congested_;
    struct LinkHour {
        double mw = 0;
        double rent = 0;
        bool isCongested = false;
    };
    std::vector<LinkHour> linkHours_;
    std::vector<double> flowsMw_; ///< By row of the corridors.
};

} // namespace gridwright
