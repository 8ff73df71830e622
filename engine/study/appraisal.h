#pragma once

#include "engine/study/simulation.h"

namespace gridwright {

/// What one addition costs and brings in a year, by ENTSO-E's two tests. With several stages, that is the mean over the
/// years in which it stands, with costs weighted as in the total cost.
struct ProjectAppraisal {
    Addition addition;
    double investment = 0;
    double yearlyCharge = 0;
    /// Take one out: the operation of the plan without the addition, less that of the plan. Its cost() is the benefit.
    /// This and the next are nothing if one of the two networks has an hour without a dispatch.
    std::optional<Operation> takenOut;
    /// Put one in: the operation of the existing network, less that with this addition alone.
    std::optional<Operation> putIn;

    /// Benefit over charge. Nothing without a benefit or a charge.
    std::optional<double> ratioOf(const std::optional<Operation>& benefit) const {
        return benefit && yearlyCharge > 0 ? std::optional(benefit->cost() / yearlyCharge) : std::nullopt;
    }
};

struct Appraisal {
    TotalCost before; ///< With nothing built.
    TotalCost after;
    std::vector<ProjectAppraisal> projects; ///< In the order of the plan's additions.
    std::vector<std::string> notes;
};

/// Nothing if stopped. Throws InputError if the study is not valid.
std::optional<Appraisal> appraise(const std::shared_ptr<const Case>& network, const Settings& settings,
                                  const Plan& plan, const SimulationRequest& request = {});

} // namespace gridwright
