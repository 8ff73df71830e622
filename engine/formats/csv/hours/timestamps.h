#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace gridwright {

inline constexpr int minutesInDay = 24 * 60;

/// Of a date that does not begin with its year and does not name its month.
enum class DateOrder { DayFirst, MonthFirst };

struct Timestamp {
    enum class Kind {
        Date,  ///< With or without a time of day.
        Clock, ///< A time of day alone.
        Count, ///< A whole number, taken for hours.
    };

    Kind kind = Kind::Date;
    std::int64_t minutes = 0; ///< From 1970, in UTC if it states its zone.
    /// In the night of a weekend in spring or autumn, when clocks may change.
    bool isNearClockChange = false;
};

/// 2030-01-31 13:00, 2030-01-31T13:00:00+01:00, 31.1.2030 13:00, 1/31/30 1:00 PM, 31-Jan-2030, 13:00 or 13.
std::optional<Timestamp> readTimestamp(std::string_view text, DateOrder order);

/// A date that a spreadsheet has saved as its number of days, such as 47484.25. Nothing outside 1954 to 2118.
std::optional<Timestamp> readSerialDate(std::string_view text);

/// Whether it is a date or a time of day, in either order.
bool looksLikeTime(std::string_view text);

} // namespace gridwright
