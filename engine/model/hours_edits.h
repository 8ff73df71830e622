#pragma once

#include "engine/model/case.h"

// Changes to the hours that keep their profiles whole, and the loads and generators that name them in step.
// What cannot be done throws InputError.
namespace gridwright {

/// Appends a copy of the last row, without its time. The first row stands for the year.
void addHour(Hours& hours);
/// The profiles go with the last row.
void removeHours(Case& network, const std::vector<int>& rows);

/// "profile 1", or the next that is free.
std::string freeProfileName(const Hours& hours);
/// It is 1 in every row. Hours without rows get one.
void addProfile(Hours& hours, const std::string& name);
void renameProfile(Case& network, int profile, const std::string& name);
/// Its loads and generators are left without a profile.
void removeProfile(Case& network, int profile);

} // namespace gridwright
