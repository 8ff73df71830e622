#pragma once

#include "engine/report/result_table.h"
#include "engine/study/simulation.h"

// The tables on one simulated year. Their files also have the columns stage and scenario.
namespace gridwright {

/// The case with the generators, stores, links and upratings that the plan has built by that year. Give it to the
/// functions below.
std::shared_ptr<const Case> standingIn(const Simulation& simulation, const SimulatedYear& year);

/// The generators of one fuel together.
struct FuelYear {
    std::string fuel; ///< "other" for those that name none.
    GeneratorYear sum;
};

/// By falling energy.
std::vector<FuelYear> fuelsOf(const Case& network, const SimulatedYear& year);
/// Those with a circuit in service.
std::vector<int> standingCorridors(const SimulatedYear& year);
/// Each one's name or else its place, with its row where that is needed to tell it from another: "Coal 3", "at 7#2".
std::vector<std::string> generatorLabels(const Case& network);
std::vector<std::string> storeLabels(const Case& network);
std::vector<std::string> linkLabels(const Case& network);
/// "2-6", "2-6#14" or "1-2-3 (winding at 2)", for each corridor.
std::vector<std::string> corridorLabels(const Case& network);

/// A row for each of fuelsOf.
ResultTable fuelsTable(const Case& network, const SimulatedYear& year);
/// A row for each of standingCorridors.
ResultTable corridorsTable(const Case& network, const SimulatedYear& year);
// These have a row for each row of the case's table.
ResultTable generatorsTable(const Case& network, const SimulatedYear& year);
ResultTable busesTable(const Case& network, const SimulatedYear& year);
ResultTable linksTable(const Case& network, const SimulatedYear& year);
ResultTable storageTable(const Case& network, const SimulatedYear& year);
ResultTable hoursTable(const Case& network, const SimulatedYear& year);

using YearTable = ResultTable (*)(const Case&, const SimulatedYear&);

/// The rows of every simulated year, one year after another.
ResultTable ofAllYears(YearTable tableOf, const Simulation& simulation);

} // namespace gridwright
