#pragma once

#include "engine/report/result_table.h"
#include "engine/study/run.h"

// All that comparisons, exports and reports know about what a plan builds: circuits in corridors or, in a
// generation case, units of plants.
namespace gridwright {

/// The heading for a column of option labels.
ResultColumn optionColumn(const Case& network);

/// "2-6", or "1-2-3" for a transformer; with its row, "2-6#14", where several corridors join the same buses.
std::string optionLabel(const Case& network, int option);

/// Those that the text may mean, in any spelling that planFromText takes.
std::vector<int> projectsNamed(const Case& network, const std::string& text);

/// ", stage 2" or ", 2016"; empty if there is only one stage.
std::string stageSuffix(const Case& network, int stage);

/// "2-6=4, 3-5", and "stage 1: 2-6; stage 2: 3-5" where there are stages.
std::string planAsText(const Case& network, const Plan& plan);

/// Reads that, with ×, x or * for =, buses in either order, and semicolons or lines between. Throws InputError.
Plan planFromText(const Case& network, const std::string& text);

/// How to write it, for a user.
std::string planTextHelp(const Case& network);

/// The options in which `run` has built more than `other` by the stage. The cases may differ.
std::vector<int> builtOnlyBy(const Run& run, const Run& other, int stage);

} // namespace gridwright
