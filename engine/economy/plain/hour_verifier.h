#pragma once

#include "engine/economy/plain/claim_audit.h"
#include "engine/lp/linear_program.h"

namespace gridwright {

struct PricedHours {
    YearCost year;
    double dual = 0; ///< See ClaimAudit::Finding.
};

/// Prices a plan's hours by the plain model. It shares only the Economy with the fast dispatch.
class HourVerifier {
public:
    HourVerifier(const StudiedYear& year, std::stop_token stop) : year_(year), stop_(std::move(stop)), audit_(year) {}

    /// The claims are those of whole periods, from that hour on. A claim stands if the audit proves it. GLPK solves the
    /// other periods and, with `solvesAll`, checks those too. Under a cap, only the whole year can be proven.
    PricedHours price(int first, std::span<const ClaimedHour> claims, bool solvesAll);

private:
    struct Solution {
        LinearProgram::Outcome outcome = LinearProgram::Outcome::Unknown;
        Operation operation;
    };

    Solution solve(int first, std::span<const ClaimedHour> period);
    void addHour(Operation& sum, int hour, std::span<const double> dispatchMw) const;

    const StudiedYear& year_;
    std::stop_token stop_;
    ClaimAudit audit_;
    LinearProgram hourLp_; ///< It keeps its basis from one intact hour to the next.
};

/// Adds up all the year's hours. Under a cap, they all count as undecided unless they keep within it at the least cost.
YearCost provenYear(const StudiedYear& year, std::span<const PricedHours> parts);

} // namespace gridwright
