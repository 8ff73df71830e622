#pragma once

#include "engine/report/html_writer.h"
#include "engine/study/cost_examination.h"

// The parts of a report that only a study of total cost has.
namespace gridwright {

/// What the plan saves and costs, part by part, without it and with it.
void writeCostSection(HtmlWriter& out, const CostExamination& found);

/// Each project's benefits by ENTSO-E's two tests, and how to read them.
void writeBenefitSection(HtmlWriter& out, const CostExamination& found);

/// Congestion, generation, prices and payments in one year, without the plan and with it. `drawPrices` gives the
/// duration curves of that year's prices.
void writeOperationSections(HtmlWriter& out, const CostExamination& found, const Situation& situation,
                            const std::function<HtmlWriter::Picture()>& drawPrices);

} // namespace gridwright
