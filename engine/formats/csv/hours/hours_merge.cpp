#include "engine/formats/csv/hours/hours_merge.h"

#include "engine/formats/csv/hours/hours_header.h"
#include "engine/model/hours_edits.h"
#include "engine/model/hours_validation.h"
#include "engine/model/spelling.h"
#include "engine/model/text.h"

namespace gridwright {
namespace {

/// Gives each profile of the table the name that it will have in the hours.
void nameProfiles(HoursTable& table, const Hours& hours, int firstProfile) {
    Hours named;
    for (const HourlyProfile& own : hours.profiles)
        named.profiles.push_back({own.name});
    std::vector<std::string> given;
    for (HourlyProfile& profile : table.hours.profiles) {
        const auto alike = std::ranges::find_if(hours.profiles, [&](const HourlyProfile& own) {
            return plainSpelling(own.name) == plainSpelling(profile.name) && !table.hours.findProfile(own.name);
        });
        if (!table.hasHeader && firstProfile < countOf(hours.profiles))
            profile.name = hours.profiles[firstProfile++].name;
        else if (!table.hasHeader)
            profile.name = named.profiles.emplace_back(HourlyProfile{freeProfileName(named)}).name;
        else if (alike != hours.profiles.end() && !hours.findProfile(profile.name))
            profile.name = alike->name;
        if (const std::optional<std::string> fault = faultOfProfileName(profile.name, given))
            throw InputError(concat(table.name, ": ", *fault));
        given.push_back(profile.name);
    }
}

void mergeRows(std::vector<Hour>& rows, const HoursTable& table) {
    const HourColumns& given = table.given;
    for (int row = 0; row < countOf(rows); ++row) {
        Hour& own = rows[row];
        const Hour& other = table.hours.rows[row];
        if (given.period)
            own.period = other.period;
        if (given.time)
            own.time = other.time;
        // A weight that was merely the row's duration follows it.
        if (given.weight || ((given.time || given.duration) && own.weight == own.duration))
            own.weight = other.weight;
        if (given.time || given.duration)
            own.duration = other.duration;
    }
}

} // namespace

bool describesOwnColumns(const QByteArray& text, const Case& network) {
    const HoursLayout layout = findHoursLayout({text.constData(), static_cast<std::size_t>(text.size())},
                                               profileUsersOf(network), HoursSource::Clipboard);
    const auto count = [&](HoursColumn::Role role) {
        return std::ranges::count(layout.columns, role, &HoursColumn::role);
    };
    if (layout.headerLine > 0)
        return count(HoursColumn::Role::Ignored) < countOf(layout.columns) && text.trimmed().contains('\n');
    return count(HoursColumn::Role::Time) > 0 && count(HoursColumn::Role::Profile) > 0;
}

void mergeHours(Hours& hours, HoursTable table, int firstProfile) {
    nameProfiles(table, hours, firstProfile);
    if (table.hours.rows.size() == hours.rows.size()) {
        mergeRows(hours.rows, table);
        for (HourlyProfile& profile : table.hours.profiles) {
            const std::optional<int> known = hours.findProfile(profile.name);
            (known ? hours.profiles[*known] : hours.profiles.emplace_back()) = std::move(profile);
        }
        return;
    }
    std::vector<std::string> lost;
    for (const HourlyProfile& profile : hours.profiles) {
        if (!table.hours.findProfile(profile.name))
            lost.push_back(profile.name);
    }
    if (!lost.empty())
        throw InputError(concat(table.name, " has ", countInWords(countOf(table.hours.rows), "row"),
                                ", and the hours have ", hours.rows.size(), ". Give as many, or give ",
                                listInWords(lost, 4), " too. To begin anew, remove all the rows first."));
    hours = std::move(table.hours);
}

} // namespace gridwright
