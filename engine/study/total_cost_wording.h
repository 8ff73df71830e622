#pragma once

#include "engine/study/appraisal.h"
#include "engine/study/study_kind.h"

// The study of the hours in words.
namespace gridwright {

/// The cost unit, or "millions" for a case that names none.
std::string moneyUnit(const Case& network);
/// "91.385 M$"
std::string moneyInWords(const Case& network, double amount);
/// "$/MWh", or "per MWh".
std::string priceUnit(const Case& network);
/// "$/t", or "per t".
std::string co2PriceUnit(const Case& network);

/// Whether the figures are sums over several stages, and not those of one year.
bool spansStages(const TotalCost& cost);
/// "a year", "a year (mean of the scenarios)" or "over 15 years (discounted)".
std::string spanInWords(const Case& network, const TotalCost& cost);
/// "91.385 M$ a year"
std::string totalInWords(const Case& network, const TotalCost& cost);

/// "48 hours in 2 periods, which stand for 8736 hours of the year"
std::string hoursInWords(const Case& network);

/// The rows of the hours that have no dispatch or could not be decided, in all stages and scenarios.
int hoursWithoutDispatch(const TotalCost& cost);
/// Which hours have no dispatch, and what to look for. Empty if all have one.
std::string missingHoursInWords(const Case& network, const TotalCost& cost);

/// A sentence for each year in which the cap on CO2 or the least renewable share raises the cost.
std::vector<std::string> bindingCapsInWords(const Case& network, const TotalCost& cost);

/// What the verifier priced, what the total is made of, and what is left unserved.
std::vector<std::string> pricingInWords(const Case& network, const TotalCost& cost);

/// What the plan saves against building nothing, and whether that pays for it. Empty if an hour has no dispatch.
std::string savingInWords(const Case& network, const TotalCost& before, const TotalCost& after);

/// Why some benefits are blank, or nothing if none is.
std::string missingBenefitsInWords(std::span<const ProjectAppraisal> projects);

/// The hours, the prices and the charge rate.
std::vector<Assumption> economicAssumptions(const Case& network);

} // namespace gridwright
