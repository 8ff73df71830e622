#pragma once

#include "engine/model/finding.h"
#include "engine/transmission/problem.h"

namespace gridwright {

/// Reasons, found without an LP, why no plan can exist. Each is a proof, and a warning at the data that it concerns.
std::vector<Finding> findObstacles(const Case& network, const Problem& problem);

/// Where the reference bus takes the difference between schedule and load.
std::vector<Finding> findScheduleGaps(const Case& network, const Problem& problem);

std::string scheduleGapInWords(const Case& network, const ScheduleGap& gap);

/// What to try where the candidates at these buses, or at any if none are given, do not suffice.
std::string remedyAt(const Case& network, const std::vector<int>& buses = {});

/// "bus 7", "buses 7, 8 and 9", or with `unnamed` ones, "buses 7, 8 and 12 more". Star buses are left out.
std::string busesInWords(const Case& network, const std::vector<int>& buses, int unnamed = 0);

} // namespace gridwright
