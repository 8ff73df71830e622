#pragma once

#include "engine/study/appraisal.h"
#include "engine/study/run.h"

// What a plan of total cost does to the operation of a network, for its report.
namespace gridwright {

struct CostExamination {
    Simulation before; ///< With nothing built.
    Simulation after;
    std::vector<ProjectAppraisal> projects; ///< Empty if the appraisal would take too long.
    double appraisalSeconds = 0;            ///< An estimate of how long it takes.
};

/// It blocks, and appraises the projects unless `appraised` has them. Nothing if the run has no plan, or after a stop.
std::optional<CostExamination> examineCosts(const Case& network, const Run& run,
                                            std::span<const ProjectAppraisal> appraised, const std::stop_token& stop);

/// That stage and scenario or, if the stage was not simulated, the scenario in the last stage that was.
const SimulatedYear& simulatedYearOf(const Simulation& simulation, const Situation& situation);

/// Who pays and who earns in a year if all energy is traded at the bus prices. In the cost unit.
struct Payments {
    double byConsumers = 0;     ///< Unserved energy counts at its price too.
    double producersMargin = 0; ///< Revenue less the cost of fuel and CO2.
    double congestionRent = 0;  ///< Of corridors and links.
    double storageMargin = 0;   ///< What the stores sell less what they buy.
};

Payments paymentsIn(const Case& network, const SimulatedYear& year);

/// A step of a duration curve: the price is at least this high in so many hours of the year.
struct PriceStep {
    double hours = 0;
    double price = 0;
};

/// Of the mean price that the loads pay in each hour that has a dispatch, from the highest down.
std::vector<PriceStep> priceDurationOf(const Case& network, const SimulatedYear& year);

} // namespace gridwright
