#pragma once

#include "engine/model/case.h"

// MATPOWER and PSS/E number their areas and zones, whereas a case gives them labels.
namespace gridwright {

/// "2", or "2 NORTH" for one that has a name. Empty for 0, which stands for none.
std::string areaLabel(double number, const std::string& name = {});

/// A file that does not use areas, or zones, has all its buses in number 1. This leaves them without.
void dropUnusedAreas(Case& network);

/// For each bus, the number that its label begins with. Other labels, and later ones with the same number, get numbers
/// that are free.
std::vector<double> areaNumbers(const Case& network, std::string Bus::*label);

} // namespace gridwright
