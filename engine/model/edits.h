#pragma once

#include "engine/model/case.h"

// Changes that touch several tables at once, and keep the case's bus references and profiles in shape.
namespace gridwright {

/// Adds a bus labelled with the next free number, and returns its position.
int addBus(Case& network);

/// Adds a candidate corridor with typical data (the medians of the case's corridors), and returns its position.
int addCorridor(Case& network, int from, int to);

/// Removes the buses with their loads, generators and corridors.
void removeBuses(Case& network, const std::vector<int>& buses);

template <class Row>
void removeRows(std::vector<Row>& rows, const std::vector<int>& positions) {
    std::vector<bool> doomed(rows.size());
    for (const int position : positions)
        doomed[position] = true;
    std::vector<Row> kept;
    for (int row = 0; row < countOf(rows); ++row) {
        if (!doomed[row])
            kept.push_back(std::move(rows[row]));
    }
    rows = std::move(kept);
}

/// Sets one condition's value. A profile that was not given starts at that value in every condition.
void setProfileValue(const Case& network, Profile& profile, int condition, double value);

/// Makes the bus's in-service loads sum to `loadMw`: creates a load, or scales those that it has.
void setBusLoad(Case& network, int bus, int condition, double loadMw);

/// Appends a copy of the last stage, a year later.
void addStage(Case& network);
/// Appends a copy of the last scenario.
void addScenario(Case& network);
/// A case keeps at least one stage and one scenario.
void removeStage(Case& network, int stage);
void removeScenario(Case& network, int scenario);

struct StageGrowth {
    int stageCount = 3;
    double firstYear = 2030;
    double yearsPerStage = 5;
    double growthRate = 0.03;   ///< A year, for load and generation alike.
    bool dataAreHorizon = true; ///< The last stage keeps its data and earlier ones shrink; otherwise the first grows.
};

/// Replaces the stages by ones made from a growth rate.
void makeStages(Case& network, const StageGrowth& growth);

} // namespace gridwright
