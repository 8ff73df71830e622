#pragma once

#include "engine/model/case.h"
#include "engine/model/plan.h"

// A plan as a line of text that people can type.
namespace gridwright {

/// "2-6=4, 3-5", and "stage 1: 2-6; stage 2: 3-5" where there are stages.
std::string planAsText(const Case& network, const Plan& plan);

/// Reads that, with ×, x or * for =, buses in either order, and semicolons or lines between. A project may also
/// go by its name, or by its kind and row, as in generator:5. Throws InputError.
Plan planFromText(const Case& network, const std::string& text);

/// The corridors that the text may mean, in any spelling that planFromText takes.
std::vector<int> corridorsSpelt(const Case& network, const std::string& text);

} // namespace gridwright
