#include "engine/formats/csv/hours/timestamps.h"

#include "engine/model/spelling.h"
#include "engine/model/text.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>

namespace gridwright {
namespace {

/// The numbers and words of a timestamp.
struct TimeParts {
    std::array<int, 8> numbers{};
    int count = 0;
    int firstDigits = 0;
    int clockAt = -1; ///< The number before the first colon.
    int monthAt = -1; ///< The number that was given as a month's name.
    int zoneMinutes = 0;
    std::optional<bool> isAfternoon;

    void add(int number) { numbers[count++] = number; }
};

bool isDigit(char letter) {
    return letter >= '0' && letter <= '9';
}

bool isLetter(char letter) {
    return (letter | 0x20) >= 'a' && (letter | 0x20) <= 'z';
}

/// "+01:00", "-0500" or "+01"
int zoneMinutesOf(std::string_view zone) {
    const std::string digits = plainSpelling(zone).substr(0, 4);
    const auto number = static_cast<int>(parseNumber(digits).value_or(0) * (digits.find('e') == digits.npos ? 1 : 0));
    return (zone.front() == '-' ? -1 : 1) * (digits.size() > 2 ? number / 100 * 60 + number % 100 : number * 60);
}

void addWord(TimeParts& parts, const std::string& word) {
    static constexpr std::array<std::string_view, 12> months{"jan", "feb", "mar", "apr", "may", "jun",
                                                             "jul", "aug", "sep", "oct", "nov", "dec"};
    if (const auto* month = std::ranges::find(months, word.substr(0, 3)); month != months.end()) {
        parts.monthAt = parts.count;
        parts.add(static_cast<int>(month - months.begin()) + 1);
    } else if (word == "am" || word == "pm") {
        parts.isAfternoon = word == "pm";
    }
}

TimeParts partsOf(std::string_view text) {
    TimeParts parts;
    while (!text.empty() && parts.count < std::ssize(parts.numbers)) {
        const char first = text.front();
        std::size_t length = 1;
        if (isDigit(first)) {
            length = std::min<std::size_t>(std::ranges::find_if_not(text, isDigit) - text.begin(), 8);
            int number = 0;
            for (const char digit : text.substr(0, length))
                number = 10 * number + (digit - '0');
            if (parts.count == 0)
                parts.firstDigits = static_cast<int>(length);
            if (parts.count == 0 && length == 8) {
                parts = {.numbers = {number / 10000, number / 100 % 100, number % 100}, .count = 3, .firstDigits = 4};
            } else if (parts.count == 3 && length == 4) {
                parts.add(number / 100);
                parts.add(number % 100);
            } else {
                parts.add(number);
            }
        } else if (isLetter(first)) {
            length = std::ranges::find_if_not(text, isLetter) - text.begin();
            addWord(parts, plainSpelling(text.substr(0, length)));
        } else if (first == ':' && parts.clockAt < 0) {
            parts.clockAt = parts.count - 1;
        } else if ((first == '+' || first == '-') && parts.clockAt >= 0) {
            // After a space comes the end of an interval, not a zone.
            parts.zoneMinutes = text.size() > 1 && isDigit(text[1]) && parts.clockAt > 0 ? zoneMinutesOf(text) : 0;
            break;
        }
        text.remove_prefix(length);
    }
    return parts;
}

std::optional<std::chrono::year_month_day> dateOf(const TimeParts& parts, DateOrder order) {
    const bool yearLeads = parts.firstDigits == 4 && parts.monthAt != 0;
    const bool monthLeads = parts.monthAt < 0 ? order == DateOrder::MonthFirst : parts.monthAt == 0;
    const int year = parts.numbers[yearLeads ? 0 : 2];
    const int month = parts.numbers[!yearLeads && monthLeads ? 0 : 1];
    const int day = parts.numbers[yearLeads ? 2 : monthLeads ? 1 : 0];
    if (year > 9999 || month > 12 || day > 31)
        return std::nullopt;
    const std::chrono::year_month_day date(std::chrono::year(year < 100 ? 2000 + year : year),
                                           std::chrono::month(month), std::chrono::day(day));
    return date.ok() ? std::optional(date) : std::nullopt;
}

Timestamp timestampAt(std::chrono::sys_days day, int minuteOfDay, int zoneMinutes) {
    const auto month = static_cast<unsigned>(std::chrono::year_month_day(day).month());
    const bool isWeekend = std::chrono::weekday(day).iso_encoding() >= 5;
    return {Timestamp::Kind::Date, day.time_since_epoch().count() * minutesInDay + minuteOfDay - zoneMinutes,
            isWeekend && minuteOfDay < 5 * 60 && (month == 3 || month == 4 || (month >= 9 && month <= 11))};
}

} // namespace

std::optional<Timestamp> readTimestamp(std::string_view text, DateOrder order) {
    const TimeParts parts = partsOf(text);
    if (parts.count == 1 && std::ranges::all_of(text, isDigit))
        return Timestamp{Timestamp::Kind::Count, std::int64_t{60} * parts.numbers[0]};
    const int clockAt = parts.clockAt == 0 ? 0 : 3;
    const int written = parts.numbers[clockAt];
    const int hour = parts.isAfternoon ? written % 12 + (*parts.isAfternoon ? 12 : 0) : written;
    const int minute = parts.numbers[clockAt + 1];
    if (parts.count < std::max(clockAt, 2) || hour > 24 || minute > 59 || (parts.clockAt > 0 && parts.clockAt < 3))
        return std::nullopt;
    const int ofDay = 60 * hour + minute;
    if (clockAt == 0)
        return Timestamp{Timestamp::Kind::Clock, ofDay};
    const auto date = dateOf(parts, order);
    if (!date)
        return std::nullopt;
    // Columns of month, day and hour have been joined by spaces, and are no date with a short year.
    const bool isBare = parts.monthAt < 0 && text.find_first_of("-./") == std::string_view::npos;
    if (isBare && parts.firstDigits != 4 && parts.numbers[2] < 100)
        return std::nullopt;
    return timestampAt(*date, ofDay, parts.zoneMinutes);
}

std::optional<Timestamp> readSerialDate(std::string_view text) {
    std::string number(text);
    std::ranges::replace(number, ',', '.');
    const double serial = parseNumber(number).value_or(0);
    if (serial < 20000 || serial >= 80000)
        return std::nullopt;
    constexpr int serialOf1970 = 25569;
    const auto minutes = static_cast<int>(std::lround(serial * minutesInDay));
    return timestampAt(std::chrono::sys_days(std::chrono::days(minutes / minutesInDay - serialOf1970)),
                       minutes % minutesInDay, 0);
}

bool looksLikeTime(std::string_view text) {
    return !parseNumber(text) && std::ranges::count_if(text, isLetter) < std::ranges::count_if(text, isDigit) + 3 &&
           text.find('_') == std::string_view::npos &&
           (readTimestamp(text, DateOrder::DayFirst) || readTimestamp(text, DateOrder::MonthFirst));
}

} // namespace gridwright
