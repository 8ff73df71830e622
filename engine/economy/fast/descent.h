#pragma once

#include "engine/economy/fast/plan_pricer.h"

namespace gridwright {

/// Lowers a plan's cost one unit at a time. The bus prices say which moves are worth pricing.
class Descent {
public:
    struct Options {
        HourChoice hours = HourChoice::Samples;
        /// Also tries what the prices do not favour but cannot rule out, and exchanges of one unit for another.
        bool isThorough = false;
        /// By project, they distort the charges that adding and removing see. Empty for none.
        std::span<const double> addFactors;
        std::span<const double> removeFactors;
        std::int64_t mostEvaluations = 1'000'000;
    };

    Descent(PlanPricer& pricer, const Options& options, std::stop_token stop)
        : pricer_(pricer), options_(options), stop_(std::move(stop)) {}

    /// The plan is within its projects' limits. Returns false if it ran out of evaluations before it was done.
    bool improve(Plan& plan);

private:
    /// Builds the project once more from `stage` until the next stage that builds it, or undoes that.
    struct Move {
        int stage = 0;
        int project = 0;
        double gain = 0; ///< The likely saving, less the charges.
        double rank = 0;
    };

    std::vector<Move> additionsTo(const Plan& plan, bool isThorough);
    std::vector<Move> removalsFrom(const Plan& plan);
    bool takeIfBetter(Plan& plan, const Plan& other, double extraCharge = 0);
    bool add(Plan& plan, bool isThorough);
    bool remove(Plan& plan);
    bool exchange(Plan& plan);
    bool isSpent() const;
    const Portfolio& portfolio() const { return pricer_.model().portfolio(); }

    PlanPricer& pricer_;
    Options options_;
    std::stop_token stop_;
    std::int64_t lastEvaluation_ = 0;
    PlanValue value_;
};

} // namespace gridwright
