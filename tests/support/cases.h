#pragma once

#include "engine/model/random.h"
#include "engine/study/run.h"

#include <QString>

namespace gridwright::test {

/// A bundled example, or else a folder of ../shared/data. Null if it is neither.
std::shared_ptr<const Case> namedCase(const QString& name);

/// "2-6=4,3-5=1", all in the first stage.
Plan planOf(const Case& network, const QString& text);

/// Buses "1" to "count", with nothing on them.
Case emptyBuses(int count);

/// Bus 1 feeds 150 MW to bus 3, directly and through bus 2. Each corridor has one circuit of 0.1 pu and 100 MW and may
/// get two more at 10, so the direct one carries 100 MW and the other two 50.
Case triangle();

struct RandomStudy {
    std::shared_ptr<const Case> network;
    Settings settings;
};

/// A small, awkward study: islands, unconnected buses, parallel circuit types, unrated lines, angle limits, phase
/// shifters, negative reactance, minimum generation, stages, scenarios and N-1. It has at most `mostPlans` plans.
RandomStudy randomStudy(std::uint64_t seed, double mostPlans);

/// Every plan within the circuit limits.
std::vector<Plan> allPlans(const Case& network);

/// A row of tests/validation/optima.csv.
struct KnownOptimum {
    QString name; ///< Case and settings, in words.
    QString caseName;
    Settings settings;
    double cost = 0;
    std::optional<double> firstLp;
    bool quick = false;

    /// The reference is rounded to three decimals.
    bool isMatchedBy(double other) const { return std::abs(other - cost) < 6e-4; }
};

std::vector<KnownOptimum> knownOptima();

/// For Garver's system with fixed dispatch and 5 % growth: the least investment for at least so many adequate years.
struct AdequacyStep {
    Security security;
    int years;
    double cost;

    Settings settings() const { return {.security = security, .objective = Objective::Adequacy, .budget = cost}; }
};

std::vector<AdequacyStep> garverAdequacySteps();

} // namespace gridwright::test
