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

/// "Feasible, not proven optimal", "Proven optimal", "At most 3.2 % above the optimum", "No plan can exist".
std::string statusInWords(const Run& run);

/// Sentences on the verification: what was checked and shed, the worst outage, the first corridor to overload.
std::vector<std::string> verdictInWords(const Case& network, const Settings& settings, const Verdict& verdict);

/// "splits off 1 bus, 2 new overloads"
std::string consequenceInWords(const OutageEffect& effect);

/// "3 corridors overloaded, 12 MW unserved"
std::string strainInWords(const FlowReport& report);

/// "fixed dispatch, N-1"
std::string settingsInWords(const Case& network, const Settings& settings);

/// "stopped", "time limit reached"; empty for a run that finished by itself.
std::string endingInWords(Ending ending);

} // namespace gridwright
