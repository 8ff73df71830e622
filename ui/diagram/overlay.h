#pragma once

#include "engine/model/plan.h"
#include "engine/transmission/flow_report.h"

#include <QString>

#include <memory>

namespace gridwright {

/// What the diagram draws over the document's case. Rows are those of the document's case.
struct Overlay {
    std::shared_ptr<const Plan> plan;        ///< Null for none. Shown as built by the document's stage.
    std::shared_ptr<const FlowReport> flows; ///< Null for none.
    std::optional<int> outage;               ///< The contingency to mark: a place in contingenciesOf.
    QString caption;                         ///< Plain text that says what is shown, such as "VGS: 200 k$".
};

} // namespace gridwright
