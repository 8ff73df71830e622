#pragma once

#include "engine/model/case.h"

namespace gridwright {

/// By project: whether its single existing circuit is the only link to a part of the existing network. For a
/// transformer with three windings, an idle winding does not make it so: both parts must have load or generation.
std::vector<bool> radialProjects(const Case& network);

} // namespace gridwright
