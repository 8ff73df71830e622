#pragma once

#include "engine/economy/plain/period_model.h"
#include "engine/flow/power_flow.h"

#include <stop_token>

namespace gridwright {

/// What someone claims of an hour. The verifier believes none of it.
struct ClaimedHour {
    struct Prices {
        std::optional<int> outage;
        std::vector<double> byBus;
        std::vector<std::pair<int, double>> byCorridor; ///< Of one circuit's limit; positive at the lower one.
    };

    std::vector<double> dispatchMw; ///< By offer; empty if none is claimed.
    std::vector<Prices> prices;     ///< Of the situations in which something binds.
    std::vector<double> levelsMwh;  ///< By reservoir. This and the next may be empty for zeros.
    std::vector<double> storedValues;
};

/// Finds what claims prove, by Eigen's power flows and plain sums.
class ClaimAudit {
public:
    /// Of one period, with costs in the currency and times the hours' weights.
    struct Finding {
        bool holds = false; ///< Whether the claimed dispatch keeps within every limit.
        double dual = 0;    ///< No dispatch costs less, with the caps' prices.
    };

    explicit ClaimAudit(const StudiedYear& year);

    /// The claims are those of whole periods, from that hour on. Returns a finding for each period.
    std::vector<Finding> audit(int first, std::span<const ClaimedHour> claims, const std::stop_token& stop);
    bool withstands(std::span<const double> dispatchMw, std::optional<int> outage) {
        return turnTo(outage) && isWithinLimits(dispatchMw);
    }

private:
    /// An hour's claim, as far as the situations so far bear it out.
    struct Tally {
        bool holds = false;
        std::vector<double> offerPrices;
        double limitsDual = 0;
    };

    bool turnTo(std::optional<int> outage);
    bool isWithinLimits(std::span<const double> dispatchMw) const;
    bool isWithinOffers(int hour, std::span<const double> dispatchMw) const;
    void addPrices(const ClaimedHour::Prices& claim, Tally& tally);
    void auditLevels(int place, int first, std::span<const ClaimedHour> period, std::span<Tally> tallies,
                     Finding& finding) const;

    const StudiedYear& year_;
    DcFactors factors_;
    bool isDetermined_;
    double toleranceMw_;

    // Of the situation that the factors have been turned to.
    Situation situation_;
    std::vector<int> inService_;
    std::map<int, std::vector<double>> transfersRad_; ///< By corridor.
    std::vector<double> shiftedMw_;                   ///< Empty until asked for.
};

} // namespace gridwright
