#include "engine/formats/csv/hours/time_steps.h"

#include "engine/formats/csv/hours/timestamps.h"
#include "engine/model/finding.h"
#include "engine/model/text.h"

namespace gridwright {
namespace {

/// The times of a table, read in one order of day and month.
struct Timeline {
    std::vector<Timestamp> stamps; ///< Up to the first that cannot be read.
    /// By row: the minutes from the one before. Nothing where a period begins, or a count begins again.
    std::vector<std::optional<std::int64_t>> steps;
    std::int64_t usualStep = 60;
    std::ptrdiff_t usualSteps = 0;
};

Timeline timelineOf(const std::vector<Hour>& rows, DateOrder order) {
    Timeline line;
    std::vector<double> forward;
    // A count of hours may be as large, but has no fractions.
    const bool isSerial = readSerialDate(rows.front().time) && std::ranges::any_of(rows, [](const Hour& own) {
                              return own.time.find_first_of(".,") != std::string::npos;
                          });
    for (int row = 0; row < countOf(rows); ++row) {
        const std::optional<Timestamp> stamp =
            isSerial ? readSerialDate(rows[row].time) : readTimestamp(rows[row].time, order);
        if (!stamp || (row > 0 && stamp->kind != line.stamps.front().kind))
            break;
        std::optional<std::int64_t>& step = line.steps.emplace_back();
        if (row > 0 && rows[row].period == rows[row - 1].period)
            step = stamp->minutes - line.stamps.back().minutes;
        if (step && *step < 0 && stamp->kind != Timestamp::Kind::Date)
            step = stamp->kind == Timestamp::Kind::Clock ? std::optional(*step + minutesInDay) : std::nullopt;
        if (step && *step > 0)
            forward.push_back(static_cast<double>(-*step));
        line.stamps.push_back(*stamp);
    }
    // Of two middle steps the shorter counts, since the other is a gap.
    line.usualStep = -static_cast<std::int64_t>(medianOr(forward, -60));
    line.usualSteps = std::ranges::count(line.steps, line.usualStep);
    return line;
}

Timeline likelierTimeline(const std::vector<Hour>& rows) {
    Timeline dayFirst = timelineOf(rows, DateOrder::DayFirst);
    if (dayFirst.stamps.size() == rows.size() && dayFirst.usualSteps + 1 == countOf(rows))
        return dayFirst;
    Timeline monthFirst = timelineOf(rows, DateOrder::MonthFirst);
    const auto merit = [](const Timeline& own) { return std::pair(own.stamps.size(), own.usualSteps); };
    return merit(monthFirst) > merit(dayFirst) ? std::move(monthFirst) : std::move(dayFirst);
}

std::string minutesInWords(std::int64_t minutes) {
    return minutes % 60 == 0 ? countInWords(minutes / 60, "hour") : countInWords(minutes, "minute");
}

void noteBreaks(HoursTable& table, const Timeline& line, ImportNotes& notes) {
    std::vector<Hour>& rows = table.hours.rows;
    std::vector<std::string> gaps;
    std::vector<std::string> clockChanges;
    for (int row = 1, period = 1; row < countOf(rows); ++row) {
        const std::int64_t step = line.steps[row].value_or(line.usualStep);
        const bool isClockChange = std::abs(step - line.usualStep) == 60 && line.stamps[row].isNearClockChange;
        if (isClockChange) {
            clockChanges.push_back(concat("line ", table.lines[row]));
        } else if (step == 0) {
            throw InputError(concat(table.place(row, {}), ": the time ", rows[row].time, " stands in line ",
                                    table.lines[row - 1], " too. Remove one of the rows, or correct its time."));
        } else if (step != line.usualStep) {
            gaps.push_back(concat("from ", rows[row - 1].time, " to ", rows[row].time, " in line ", table.lines[row]));
            ++period;
        }
        if (!table.given.period)
            rows[row].period = toText(period);
    }
    if (!clockChanges.empty())
        notes.read.push_back(concat(table.shortName(), ": the clock changes for daylight saving in ",
                                    listInWords(clockChanges, 4), ". Every row counts."));
    if (!gaps.empty())
        notes.adjusted.push_back(
            concat(table.shortName(), ": the times go in steps of ", minutesInWords(line.usualStep), ", but jump ",
                   listInWords(gaps, 3), ". Only the rows that are there count",
                   table.given.period ? "" : ", and each jump begins a new period", ". Add any that are missing."));
}

} // namespace

void followTimes(HoursTable& table, ImportNotes& notes) {
    std::vector<Hour>& rows = table.hours.rows;
    if (!table.given.time || table.given.duration)
        return;
    const Timeline line = likelierTimeline(rows);
    if (const int read = countOf(line.stamps); read < countOf(rows)) {
        // Beside weights, labels such as t0001 need no word.
        if (read > 0 || !table.given.weight)
            notes.adjusted.push_back(concat(table.place(read, {}), ": \"", rows[read].time,
                                            "\" is not known as a time, so each row lasts one hour, and gaps are not "
                                            "looked for. Write times as in 2030-01-31 13:00."));
        return;
    }
    // Dates without hours repeat all day, and a count may be of anything.
    const auto repeats = std::ranges::count(line.steps, std::int64_t{0});
    if (repeats > line.usualSteps || (line.stamps.front().kind == Timestamp::Kind::Count && line.usualStep != 60))
        return;
    noteBreaks(table, line, notes);
    if (line.usualStep == 60)
        return;
    for (Hour& hour : rows)
        hour.duration = static_cast<double>(line.usualStep) / 60;
    notes.read.push_back(
        concat(table.shortName(), ": by its times, each row lasts ", minutesInWords(line.usualStep), "."));
}

} // namespace gridwright
