#pragma once

#include "engine/study/study_kind.h"

// The study of a network in words and rows of text.
namespace gridwright {

/// See StudyKind::projectLabels.
ProjectLabels networkProjectLabels(const Case& network);

/// "2-6 ×4, 3-5, 4-6 ×2", by stage where there are several.
std::string circuitsInWords(const Case& network, const Plan& plan);

/// A row for each addition, with its cost and, where the verdict has it, what drives it.
Listing circuitsListing(const Case& network, const Plan& plan, const Verdict& verdict);

/// What was checked and shed, the worst outage, and the first corridor to overload.
std::vector<std::string> networkVerdictInWords(const Case& network, const Settings& settings, const Verdict& verdict);

/// "fixed dispatch, N-1"
std::string networkSettingsInWords(const Case& network, const Settings& settings);

std::vector<Assumption> networkAssumptions(const Case& network, const Settings& settings);

} // namespace gridwright
