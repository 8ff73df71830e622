#pragma once

#include "engine/formats/common/case_import.h"
#include "engine/formats/common/contingency_import.h"

namespace gridwright {

/// Reads a RAW file of version 33, 34 or 35. The text is UTF-8 with \n line ends, and `file` names it in messages.
/// The corridors are the lines, the switching devices, the two-winding transformers and the legs of the others.
/// Throws InputError.
ImportedCase readPsseRaw(std::string_view text, const std::string& file,
                         EmergencyFrom emergencyFrom = EmergencyFrom::Second);

/// Reads a .con file for the case, from text of the same form. Throws InputError.
ContingencyFile readPsseCon(std::string_view text, const std::string& file, const Case& network);

} // namespace gridwright
