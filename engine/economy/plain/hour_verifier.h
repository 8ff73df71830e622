#pragma once

#include "engine/economy/economy.h"
#include "engine/flow/power_flow.h"
#include "engine/lp/linear_program.h"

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
};

/// Prices a plan's hours by the plain model. It shares only the Economy with the fast dispatch.
class HourVerifier {
public:
    HourVerifier(const Economy& economy, const Market& market, std::span<const int> circuits);

    /// The claims are those of the hours from `first` on. A claim stands if the verifier's own power flows and dual
    /// value prove it. GLPK solves the other hours and, with `solvesAll`, checks those too. Nothing if stopped.
    std::optional<YearCost> price(int first, std::span<const ClaimedHour> claims, bool solvesAll,
                                  const std::stop_token& stop);

private:
    /// A claim, as far as the situations so far bear it out.
    struct Audit {
        bool holds = false;
        std::vector<double> offerPrices;
        double limitsDual = 0;
    };
    struct Solution {
        LinearProgram::Outcome outcome = LinearProgram::Outcome::Unknown;
        std::vector<double> dispatchMw;
    };

    bool turnTo(std::optional<int> outage);
    bool withstands(std::span<const double> dispatchMw) const;
    bool isWithinOffers(int hour, std::span<const double> dispatchMw) const;
    void addPrices(const ClaimedHour::Prices& claim, Audit& audit);
    double dualValue(int hour, const Audit& audit) const;
    Solution solve(int hour, std::set<int> outages, const std::stop_token& stop);

    const Economy& economy_;
    const Market& market_;
    std::vector<int> circuits_;
    DcFactors factors_;
    bool isDetermined_;
    double toleranceMw_;
    LinearProgram intactLp_;

    // Of the situation that the factors have been turned to.
    Situation situation_;
    std::vector<int> inService_;
    std::map<int, std::vector<double>> transfersRad_; ///< By corridor.
    std::vector<double> shiftedMw_;                   ///< Empty until asked for.
};

} // namespace gridwright
