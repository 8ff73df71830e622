#pragma once

#include "engine/model/case.h"

namespace gridwright {

/// How the electrical data of `to` differ from those of `from`: "coal: Greatest share 0.6 → 0.25". In one table it
/// names the first few changes and counts the rest; of several, it sums up each. Empty if there are none.
std::string changesInWords(const Case& from, const Case& to);

} // namespace gridwright
