#pragma once

#include "engine/study/run.h"

// What goes wrong in a network, in plain text: the reasons for a plan's projects, and for having no plan.
namespace gridwright {

/// "With a circuit of 2-6 out, 4-6 carries 118 % of its emergency rating." It may speak for several parallel rows.
std::string violationInWords(const Case& network, const Settings& settings, const Violation& violation,
                             int parallels = 1);

/// Where it happens: "4-6", or "buses 7 and 8". Empty for a shortage.
std::string violationPlace(const Case& network, const Violation& violation);

/// Null if the verdict does not say why the plan has the addition.
const Driver* driverOf(const Verdict& verdict, const Addition& addition);

/// "Without it, 4-6 carries 118 % of its emergency rating when a circuit of 2-6 is out."
std::string driverInWords(const Case& network, const Settings& settings, const Driver& driver);

/// "4-6 at 118 % with 2-6 out"
std::string driverInBrief(const Case& network, const Driver& driver);

/// "Not secure: a plan for 20 M$ mends all but 2 exceptions."
std::string partialPlanInWords(const Case& network, const PartialPlan& partial);

/// A sentence for each exception of the run's partial plan, if it has one. Parallel circuits share a sentence.
std::vector<std::string> exceptionsInWords(const Run& run);

/// What to try about those exceptions or, failing them, about any search that ended without a plan.
std::vector<std::string> remediesInWords(const Run& run);

/// The run's notes, less the advice that those remedies repeat or make more exact.
std::vector<std::string> notesBesideRemedies(const Run& run);

} // namespace gridwright
