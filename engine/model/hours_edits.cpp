#include "engine/model/hours_edits.h"

#include "engine/model/edits.h"
#include "engine/model/hours_validation.h"
#include "engine/model/limits.h"
#include "engine/model/profile_users.h"
#include "engine/model/text.h"

#include <utility>

namespace gridwright {
namespace {

void requireFreeName(const Hours& hours, const std::string& name) {
    const std::vector<std::string> taken(hours.findProfile(name) ? 1 : 0, name);
    if (const std::optional<std::string> fault = faultOfProfileName(name, taken))
        throw InputError(*fault);
}

void redirectUsers(Case& network, const std::string& from, const std::string& to) {
    forEachProfileName(network, [&](std::string& name) {
        if (name == from)
            name = to;
    });
}

} // namespace

void addHour(Hours& hours) {
    if (countOf(hours.rows) >= limits::hours)
        throw InputError(concat("A case can have at most ", limits::hours, " rows of hours."));
    Hour next = hours.empty() ? Hour{.period = "1", .weight = hoursInYear} : hours.rows.back();
    next.time.clear();
    hours.rows.push_back(std::move(next));
    for (HourlyProfile& profile : hours.profiles)
        profile.shares.push_back(profile.shares.empty() ? 1 : profile.shares.back());
}

void removeHours(Case& network, const std::vector<int>& rows) {
    Hours& hours = network.hours;
    removeRows(hours.rows, rows);
    for (HourlyProfile& profile : hours.profiles)
        removeRows(profile.shares, rows);
    // Loads and generators keep their names, for the hours that take the place of these.
    if (hours.empty())
        hours.profiles.clear();
}

std::string freeProfileName(const Hours& hours) {
    int number = 1;
    while (hours.findProfile(concat("profile ", number)))
        ++number;
    return concat("profile ", number);
}

void addProfile(Hours& hours, const std::string& name) {
    requireFreeName(hours, name);
    if (hours.empty())
        addHour(hours);
    hours.profiles.push_back({name, std::vector<double>(hours.rows.size(), 1)});
}

void renameProfile(Case& network, int profile, const std::string& name) {
    std::string& own = network.hours.profiles[profile].name;
    if (name == own)
        return;
    requireFreeName(network.hours, name);
    redirectUsers(network, std::exchange(own, name), name);
}

void removeProfile(Case& network, int profile) {
    std::vector<HourlyProfile>& profiles = network.hours.profiles;
    redirectUsers(network, profiles[profile].name, "");
    profiles.erase(profiles.begin() + profile);
}

} // namespace gridwright
