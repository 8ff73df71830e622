#pragma once

#include "engine/model/projects.h"
#include "ui/document/selection.h"

#include <span>

namespace gridwright {

/// The equipment that the projects build or uprate. A number that the case has no project for is passed over.
Selection placeOfProjects(const Case& network, std::span<const int> projects);
Selection placeOfProject(const Case& network, int project);

/// The projects that build more of the selected generators, stores and links.
std::vector<int> unitProjectsIn(const Case& network, const Selection& items);
/// The upratings of the selected corridors.
std::vector<int> upratingsIn(const Case& network, const Selection& items);

} // namespace gridwright
