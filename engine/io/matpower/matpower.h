#pragma once

#include "engine/io/case_import.h"

namespace gridwright {

/// Reads a case of version 1 or 2, with PowerModels' candidates. The text is UTF-8 with \n line ends, and `file` names
/// it in messages. Corridors follow the file's branches in order and direction; candidates come after them.
/// Throws InputError.
ImportedCase readMatpower(std::string_view text, const std::string& file);

} // namespace gridwright
