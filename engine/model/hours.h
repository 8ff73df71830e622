#pragma once

#include "engine/model/basics.h"

#include <optional>
#include <string>
#include <string_view>

namespace gridwright {

inline constexpr double hoursInYear = 8760;

/// A row of the hours table.
struct Hour {
    std::string period;  ///< Consecutive rows with the same label follow one another in time.
    double weight = 1;   ///< The hours of the year that it stands for.
    double duration = 1; ///< How many hours it lasts.
    std::string time;    ///< When it begins, as the user's file gave it. It may be empty, and changes no result.

    bool operator==(const Hour&) const = default;
};

/// What the loads and generators that name it are multiplied by.
struct HourlyProfile {
    std::string name;
    std::vector<double> shares; ///< One for each row of the hours; never negative.

    bool operator==(const HourlyProfile&) const = default;
};

/// A case without rows is one hour, at which every profile is 1, that stands for the year.
struct Hours {
    std::vector<Hour> rows;
    std::vector<HourlyProfile> profiles;

    bool empty() const { return rows.empty(); }
    /// This and the next count that one hour too.
    int count() const { return std::max(countOf(rows), 1); }
    double weight(int hour) const { return rows.empty() ? hoursInYear : rows[hour].weight; }
    std::optional<int> findProfile(std::string_view name) const {
        const auto found = std::ranges::find(profiles, name, &HourlyProfile::name);
        return found == profiles.end() ? std::nullopt : std::optional(static_cast<int>(found - profiles.begin()));
    }

    bool operator==(const Hours&) const = default;
};

} // namespace gridwright
