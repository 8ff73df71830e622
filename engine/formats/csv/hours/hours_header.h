#pragma once

#include "engine/formats/csv/hours/hours_table.h"
#include "engine/model/profile_users.h"

namespace gridwright {

struct HoursColumn {
    enum class Role { Profile, Period, Weight, Duration, Time, Ignored };

    Role role = Role::Profile;
    std::string header;
    std::string name; ///< Without its unit.
    std::string unit;
};

/// What the first lines of a table of hours tell about the rest.
struct HoursLayout {
    char separator = ',';
    char decimalMark = '.';
    int lastHeaderLine = 0; ///< That of the units, if they have a line. 0 without a header.
    int headerLine = 0;
    std::vector<HoursColumn> columns; ///< None if the text is blank.
};

using UsersByProfile = std::map<std::string, ProfileUsers, std::less<>>;

HoursLayout findHoursLayout(std::string_view text, const UsersByProfile& users, HoursSource source);

/// What a value in that unit is multiplied by to give MW, or nothing if it is no unit of power.
std::optional<double> megawattsPer(const std::string& unit);

/// The same for a weight or duration, to give hours. Without a unit it is 1.
std::optional<double> hoursPer(const std::string& unit);

bool isPerCent(const std::string& unit);

} // namespace gridwright
