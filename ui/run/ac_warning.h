#pragma once

#include "ui/common/widgets.h"
#include "ui/run/shown_plan.h"

namespace gridwright {

/// Warns that the shown run's plan fails its AC check with the network intact. Like the rest of a result, it depends
/// on the run alone, and not on the flows that the diagram draws.
class AcWarning : public Notice {
    Q_OBJECT

public:
    explicit AcWarning(const ShownPlan& shown);

private:
    void check(const std::shared_ptr<const Run>& run);

    std::shared_ptr<const Run> checked_;
    LatestJob job_;
};

} // namespace gridwright
