#pragma once

#include "engine/report/html_writer.h"
#include "engine/study/appraisal.h"

// The tables on a plan's total cost and on what its projects are worth.
namespace gridwright {

/// A row for each part of the cost, then for energy and CO2. The sums are accented.
AccentedTable costTable(const Case& network, const TotalCost& cost);
/// The same without the plan, with it, and the change.
AccentedTable costTable(const Case& network, const TotalCost& before, const TotalCost& after);

/// A row for one year of each scenario in each stage, undiscounted.
ResultTable yearsTable(const Case& network, const TotalCost& cost);

/// A row for each project: its investment, its charge, and both benefits with their ratios. Files get every part of the
/// benefits too.
ResultTable appraisalTable(const Case& network, std::span<const ProjectAppraisal> projects);

enum class BenefitTest { TakeOneOut, PutOneIn };

/// A row for each project: the parts of its yearly benefit by that test, and what is left after its charge.
ResultTable benefitTable(const Case& network, std::span<const ProjectAppraisal> projects, BenefitTest test);
/// A row for each project: the CO2, unserved energy and curtailment that it avoids in a year, by both tests. Readers
/// do not get those that no project changes.
ResultTable avoidedTable(const Case& network, std::span<const ProjectAppraisal> projects);

} // namespace gridwright
