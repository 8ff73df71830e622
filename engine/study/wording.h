#pragma once

#include "engine/study/run.h"
#include "engine/transmission/outage_ranking.h"

// Results in words, the same in the studio and on the command line. All of it is plain text.
namespace gridwright {

/// "12.5 %" for 0.125.
std::string percentInWords(double share);

/// "2-6 ×4, 3-5, 4-6 ×2", by stage where there are several.
std::string planInWords(const Case& network, const Plan& plan);

/// "2-6", or for a winding of a transformer with three, "1-2-3 (winding at 2)".
std::string branchLabel(const Case& network, int corridor);

/// For a table: "2-6", "1-2-3", or a listed contingency's label. `outage` is a place in contingenciesOf.
std::string outageName(const Case& network, int outage);

/// "stage 2, scenario B, with a circuit of 2-6 out"; empty for the only situation of a plain case.
std::string situationInWords(const Case& network, const Situation& situation);

/// "Feasible, not proven optimal", "Proven optimal", "At most 3.2 % above the optimum", "No plan can exist". A bound
/// below half the cost says more of the proof than of the plan, and gives "Verified, not proven cheapest".
std::string statusInWords(const Run& run);

/// What the run's bound means for the cost of its plan, in a sentence or two. Empty if it has no feasible plan, or if
/// it pursues adequacy.
std::string boundInWords(const Run& run);

/// Sentences on the verification: what was checked and shed, the worst outage, the first corridor to overload.
std::vector<std::string> verdictInWords(const Case& network, const Settings& settings, const Verdict& verdict);

/// "splits off 1 bus, 2 new overloads"
std::string consequenceInWords(const OutageEffect& effect);

/// "4-6 at 118 %, 2-6 (2 in parallel) 110 % and 3 more", from a list that has the worst first. `verb` follows the first
/// name. `unlisted` further ones count among the rest.
std::string loadingsInWords(const Case& network, std::span<const CorridorLoading> loadings, int most,
                            std::string_view verb = " at ", int unlisted = 0);

/// The overloads that consequenceInWords counts, at most so many of either sort: "4-6 at 118 %; still 2-6 at 104 %".
std::string overloadsInWords(const Case& network, const OutageEffect& effect, int most);

/// "3 corridors overloaded, 12 MW unserved"
std::string strainInWords(const FlowReport& report);

/// "fixed dispatch, N-1"
std::string settingsInWords(const Case& network, const Settings& settings);

/// Only what differs: "N-1 instead of the intact network alone". Empty if the settings are equal.
std::string settingsDifferenceInWords(const Case& network, const Settings& own, const Settings& other);

/// "stopped", "time limit reached"; empty for a run that finished by itself.
std::string endingInWords(Ending ending);

} // namespace gridwright
