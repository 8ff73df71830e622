#pragma once

#include "engine/economy/fast/dispatched_hour.h"
#include "engine/lp/chain_lp.h"

namespace gridwright {

/// One hour of a period's LP. It has only the limits that are likely to bind, and only the offers' segments whose
/// prices are near the hour's. The other segments stay full or empty.
class PeriodStep {
public:
    /// Each MWh in or out of a store costs this share of the unserved energy's price, or stores would charge and
    /// discharge at once while energy is free. No result counts it.
    static constexpr double wearShare = 4e-10;

    /// `weight` multiplies its costs.
    void start(NetworkLimits& limits, const HourSet& hours, int hour, double weight);
    /// Returns whether it is new.
    bool addLimit(const NetworkLimit* limit);
    /// Opens the segments around the hour's dispatch with idle stores, or else all.
    void openAround(const DispatchedHour& idle, bool opensAll);

    /// Writes it with these reservoirs. `isFirst` marks the period's first hour.
    void write(std::span<const int> reservoirs, bool isFirst, ChainLp::Step& step) const;
    /// The same for stores that buy and sell at the hour's prices, and move nothing else.
    void writeAtPrices(const DispatchedHour& hour, std::span<const int> reservoirs, bool isFirst,
                       ChainLp::Step& step) const;

    /// Gives the hour the solver's dispatch and multipliers. Its `offersDual` leaves the stores out.
    void read(const ChainSolver& solver, int step, std::span<const int> reservoirs, DispatchedHour& hour);
    /// After read(): opens the segments that would lower the cost by more than `gain`, and adds the broken limits.
    /// Returns whether it changed. Clears `isSound` if the flows are not determined, or break a limit that it has.
    bool widen(DispatchedHour& hour, double gain, double toleranceMw, bool& isSound);
    /// What the limits and the differences add to the dual value.
    double networkDual(const DispatchedHour& hour) const;

private:
    /// The segments between these two points are columns.
    struct Opening {
        int from = 0;
        int to = 0;
    };
    class Writer;

    const DispatchSetup& setup() const { return limits_->setup(); }
    double sizeOf(const Offer& offer) const { return offer.sizeIn(shares_, setup().counts); }
    void findPrices(const DispatchedHour& hour);
    void writeStores(std::span<const int> reservoirs, bool isFirst, const DispatchedHour* priced, Writer& writer) const;
    /// Calls visit(situation, place, range) for each difference that is a column.
    template <class Visit>
    void forEachDifference(Visit visit) const;

    NetworkLimits* limits_ = nullptr;
    std::span<const double> shares_;
    double duration_ = 1;
    double weight_ = 1;
    std::vector<const NetworkLimit*> rows_; ///< By rising key.
    std::vector<Opening> openings_;         ///< By offer.
    std::vector<double> differencesMw_;     ///< Those of the rows' situations, one after another.
    std::vector<double> prices_;            ///< By offer, less the caps' prices.
};

} // namespace gridwright
