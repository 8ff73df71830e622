#pragma once

#include "engine/model/case.h"
#include "engine/model/plan.h"
#include "engine/model/settings.h"

namespace gridwright::oracle {

/// The row of the first winding of the corridor's transformer, or else its own.
int leadingRow(const Case& network, int corridor);
/// The case in which only the rows that a plan counts may be built.
Case withProjectsOnly(Case network);

/// The circuits in service, by corridor.
std::vector<int> existingCircuits(const Case& network);
std::vector<int> circuitsWithAllBuilt(const Case& network);
std::vector<int> circuitsUnder(const Case& network, const Plan& plan, int stage);

/// Gives the buses of each island the number of one of them. Links join nothing.
std::vector<int> islandsOf(const Case& network, const std::vector<int>& circuits);

/// How many of each row of each table fail together. Only equipment in service counts.
struct Outage {
    /// Takes out nothing.
    explicit Outage(const Case& network);

    std::optional<int> place; ///< As a Situation has it.
    std::vector<int> circuits;
    std::vector<int> generators;
    std::vector<int> links;
    std::vector<int> buses;

    bool takesGenerator() const;
    bool takesBus() const;
    bool takesMoreThanCircuits() const;
    std::vector<int> circuitsLeft(std::vector<int> standing) const;
};

/// Of the listed contingencies, by their first rows.
std::vector<std::string> contingencyLabels(const Case& network);

/// Those that a plan must withstand. Listed items must give their rows.
std::vector<Outage> outagesToWithstand(const Case& network, const Settings& settings);

} // namespace gridwright::oracle
