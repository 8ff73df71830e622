#pragma once

#include "engine/formats/common/case_import.h"
#include "engine/formats/common/contingency_import.h"
#include "engine/model/plan.h"
#include "engine/model/verdict.h"

#include <stop_token>

namespace gridwright {

/// Reads a case of version 1 or 2, with PowerModels' candidates. The text is UTF-8 with \n line ends, and `file` names
/// it in messages. Corridors follow the file's branches in order and direction; candidates come after them.
/// Throws InputError.
ImportedCase readMatpower(std::string_view text, const std::string& file,
                          EmergencyFrom emergencyFrom = EmergencyFrom::Second);

/// Reads the outages in a change table for the case, from text of the same form. Throws InputError.
ContingencyFile readChangeTable(std::string_view text, const std::string& file, const Case& network);

struct MatpowerFile {
    std::string text;
    std::vector<std::string> remarks; ///< What the format could not hold.
};

/// One stage and scenario as a case of version 2. What the plan has built by then is among the branches, and the other
/// candidates are mpc.ne_branch. `name` is the file's, without its extension. Throws InputError.
MatpowerFile toMatpower(const Case& network, const Settings& settings, const Plan& plan, const Situation& situation,
                        const std::string& name, const std::stop_token& stop = {});

} // namespace gridwright
