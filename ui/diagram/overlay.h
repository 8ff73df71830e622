#pragma once

#include "engine/model/plan.h"
#include "engine/transmission/flow_report.h"

#include <QString>

#include <memory>

namespace gridwright {

inline constexpr int mostPriceSteps = 5;
/// Prices that differ by less are the same.
inline constexpr double priceNoise = 5e-4;

/// What a simulation knows beyond the flows: at one hour, or as means over the year.
struct SimulatedState {
    bool isMean = false;
    std::vector<double> prices;         ///< By bus.
    std::vector<double> loadsMw;        ///< By load.
    std::vector<double> outputsMw;      ///< By generator.
    std::vector<double> congestedHours; ///< By corridor, and always of the whole year.
    std::vector<double> priceSteps;     ///< The rising prices at which the colour changes; at most mostPriceSteps.
    QString priceUnit;
};

/// What the diagram draws over the document's case. Rows are those of the document's case.
struct Overlay {
    std::shared_ptr<const Plan> plan;                ///< Null for none. Shown as built by the document's stage.
    std::shared_ptr<const FlowReport> flows;         ///< Null for none.
    std::optional<int> outage;                       ///< The contingency to mark: a place in contingenciesOf.
    QString caption;                                 ///< Plain text that says what is shown, such as "VGS: 200 k$".
    std::shared_ptr<const SimulatedState> simulated; ///< Null unless the flows are a simulation's.
};

} // namespace gridwright
