#pragma once

#include "engine/formats/matpower/m_expression.h"

namespace gridwright::matpower {

/// What a case file leaves behind.
struct CaseFields {
    std::string functionName;
    Variables fields;       ///< "bus", "gen" and so on.
    bool isStruct = true;   ///< Version 1 returns its tables one by one.
    bool dcLinesOn = false; ///< By toggle_dcline.
};

/// Carries out the file's assignments and conditions. A value that cannot be worked out is marked as unknown, so that
/// it matters only if the case needs it; a statement whose effect is unknown is an InputError.
CaseFields runCaseFile(std::string_view source, const std::string& file);

/// The same for a file that returns a change table. It may use MATPOWER's constants without defining them.
Variable runChangeTableFile(std::string_view source, const std::string& file);

} // namespace gridwright::matpower
