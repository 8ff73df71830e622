#pragma once

#include "engine/transmission/operating_point.h"

#include <stop_token>

namespace gridwright {

class DcFactors;

/// What a corridor bears at worst, as a share of its limit in that situation.
struct WorstLoading {
    double loading = 0;
    bool cutsOff = false; ///< Its outage parts buses that need it from the rest.

    bool isOverloaded() const { return loading > 1 + 1e-9; }
    bool isTooMuch() const { return cutsOff || isOverloaded(); }
};

/// Buses that are parted from the rest, and do not balance by themselves. Without buses, generation falls short.
struct Imbalance {
    std::optional<int> outage; ///< Its place in contingenciesOf; nothing for the intact network.
    std::vector<int> buses;

    bool operator==(const Imbalance&) const = default;
};

/// The DC flows of a balanced schedule in each scenario of the heaviest stage, intact and in the outages of the rules.
class Screening {
public:
    /// The case must be valid, and need not have a schedule.
    Screening(const Case& network, const Settings& rules, std::stop_token stop);

    struct Findings {
        std::vector<WorstLoading> loadings; ///< By corridor.
        std::vector<Imbalance> imbalances;  ///< Intact, and in listed contingencies.
        std::vector<int> harmful;           ///< The outages that overload something.
    };

    const Grid& grid() const { return grid_; }
    const std::vector<int>& outages() const { return outages_; }
    const Contingency& contingency(int outage) const { return contingencies_[outage]; }

    /// `outages` must rise. Throws InputError if flows are not determined. After a stop, the result means nothing.
    Findings screen(const std::vector<int>& circuits, const std::vector<int>& outages) const;
    /// What lies behind a project whose outage cuts off buses.
    std::vector<Imbalance> cutOffBy(int project, std::vector<int> circuits) const;

private:
    struct IntactFlow {
        const OperatingPoint* point = nullptr;
        std::vector<double> injectionsMw;
        std::vector<double> circuitFlowsMw;
    };

    void screenSingles(std::span<const int> outages, const std::vector<int>& circuits,
                       const std::vector<IntactFlow>& intact, Findings& found) const;
    void screenByPowerFlow(int outage, std::vector<int> circuits, const std::vector<IntactFlow>& intact,
                           DcFactors& factors, Findings& found) const;

    Grid grid_;

    std::vector<Contingency> contingencies_;
    std::vector<int> outages_;
    std::vector<OperatingPoint> points_;  ///< By scenario.
    std::vector<FlowRange> outageRanges_; ///< Of one circuit of each corridor.
    std::stop_token stop_;
};

} // namespace gridwright
