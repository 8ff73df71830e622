#include "ui/tables/hours_spec.h"

#include "engine/model/finding.h"
#include "engine/model/hours_edits.h"
#include "engine/model/text.h"
#include "ui/common/text.h"
#include "ui/tables/plain_spec.h"

#include <QObject>

#include <array>

namespace gridwright {
namespace {

Column hourTextColumn(std::string_view key, const QString& title, std::string Hour::*member, const QString& help) {
    return {.key = key,
            .title = title,
            .help = help,
            .read = [member](const Case& network, RowAt at) { return toQt(network.hours.rows[at.row].*member); },
            .write =
                [member](Case& network, RowAt at, const QString& typed) {
                    network.hours.rows[at.row].*member = typed.trimmed().toStdString();
                }};
}

Column hourNumberColumn(std::string_view key, const QString& title, double Hour::*member, const QString& help) {
    return {.key = key,
            .title = title,
            .unit = "h",
            .help = help,
            .kind = Column::Kind::Number,
            .read = [member](const Case& network, RowAt at) { return network.hours.rows[at.row].*member; },
            .write = [member](Case& network, RowAt at,
                              const QString& typed) { network.hours.rows[at.row].*member = readNumber(typed); }};
}

template <class Value>
auto differsInSomeHour(Value Hour::*member) {
    return [member](const Case& network) {
        return std::ranges::count(network.hours.rows, Hour().*member, member) < countOf(network.hours.rows);
    };
}

Column profileColumn(const Case& shown, int profile) {
    const std::string& name = shown.hours.profiles[profile].name;
    return {.key = name,
            .title = toQt(name),
            .help = QObject::tr("What the loads and generators that name this profile are multiplied by: 0.8 is 80 %."),
            .kind = Column::Kind::Number,
            .read = [profile](const Case& network, RowAt at) { return network.hours.profiles[profile].shares[at.row]; },
            .write =
                [profile](Case& network, RowAt at, const QString& typed) {
                    const QString text = typed.trimmed();
                    network.hours.profiles[profile].shares[at.row] =
                        text.endsWith('%') ? roundToDigits(readNumber(text.chopped(1)) / 100, 15) : readNumber(text);
                }};
}

std::vector<Column> hourColumns(const Case& network) {
    std::vector<Column> columns{
        hourTextColumn("time", QObject::tr("Time"), &Hour::time,
                       QObject::tr("When the row begins. It labels results, and changes none.")),
        hourTextColumn(
            "period", QObject::tr("Period"), &Hour::period,
            QObject::tr("Neighbouring rows with the same label follow one another in time: a day, a week or a year.")),
        hourNumberColumn("weight", QObject::tr("Weight"), &Hour::weight,
                         QObject::tr("The hours of the year that the row stands for. They should add up to 8760.")),
        hourNumberColumn("duration", QObject::tr("Duration"), &Hour::duration, QObject::tr("How long the row lasts."))};
    columns[0].inUse = differsInSomeHour(&Hour::time);
    columns[2].summed = true;
    columns[3].inUse = differsInSomeHour(&Hour::duration);
    for (int profile = 0; profile < countOf(network.hours.profiles); ++profile)
        columns.push_back(profileColumn(network, profile));
    return columns;
}

} // namespace

TableSpec hoursSpec() {
    return {.table = Table::Hours,
            .title = QObject::tr("Hours"),
            .rowName = QObject::tr("hour"),
            .whenEmpty = QObject::tr("Without hours, the case is one hour that stands for the year. Paste columns from "
                                     "a spreadsheet, one for each profile of load, wind or sun, or import a CSV file."),
            .isRare = true,
            .columns = hourColumns({}),
            .columnsIn = hourColumns,
            .rowCount = [](const Case& network) { return countOf(network.hours.rows); },
            .addRow = [](Case& network, const Selection&) { addHour(network.hours); },
            .moveLastRow =
                [](Case& network, int place) {
                    moveLastTo(network.hours.rows, place);
                    if (place + 1 < countOf(network.hours.rows))
                        network.hours.rows[place].period = network.hours.rows[place + 1].period;
                    for (HourlyProfile& profile : network.hours.profiles)
                        moveLastTo(profile.shares, place);
                },
            .removeRows = removeHours};
}

void tieToHours(Column& column) {
    constexpr std::array<std::string_view, 7> keys{"load_profile",  "profile", "cost_per_mwh", "fuel",
                                                   "co2_t_per_mwh", "years",   "probability"};
    if (!column.inUse || std::ranges::count(keys, column.key) == 0)
        return;
    column.inUse = [isFilled = column.inUse](const Case& network) {
        return !network.hours.empty() || isFilled(network);
    };
    if (!column.key.ends_with("profile"))
        return;
    column.choicesIn = [](const Case& network) {
        QStringList names;
        for (const HourlyProfile& profile : network.hours.profiles)
            names << toQt(profile.name);
        return names.isEmpty() ? names : QStringList{QString()} + names;
    };
}

} // namespace gridwright
