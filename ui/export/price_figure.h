#pragma once

#include "engine/study/cost_examination.h"
#include "ui/export/figure.h"

namespace gridwright {

/// The duration curves of the price that the loads pay, without the plan and with it. Only on the GUI thread.
Figure priceFigure(const CostExamination& found, const Situation& situation);

} // namespace gridwright
