#include "engine/export/simulation_export.h"

#include "engine/formats/common/files.h"
#include "engine/formats/csv/csv_writer.h"
#include "engine/model/finding.h"
#include "engine/model/text.h"
#include "engine/report/cost_tables.h"
#include "engine/report/simulation_tables.h"

#include <QDir>

#include <charconv>
#include <numeric>

namespace gridwright {
namespace {

/// What a file of hourly values has a column for.
struct HourlyColumns {
    HourlyValues SimulatedYear::*values;
    std::vector<std::string> labels; ///< Of every row of the case's table.
    std::vector<int> rows;           ///< Those that are written.
};

HourlyColumns hourlyColumnsOf(SimulationFile file, const Simulation& simulation) {
    const Case& network = *simulation.network;
    if (file == SimulationFile::Flows)
        return {&SimulatedYear::flowsMw, corridorLabels(network), standingCorridors(simulation.years.back())};
    HourlyColumns columns{file == SimulationFile::Prices ? &SimulatedYear::prices : &SimulatedYear::unservedMw};
    if (file == SimulationFile::LinkFlows)
        columns = {&SimulatedYear::linkFlowsMw, linkLabels(network)};
    else if (file == SimulationFile::Outputs)
        columns = {&SimulatedYear::outputsMw, generatorLabels(network)};
    else if (file == SimulationFile::StorageOutputs)
        columns = {&SimulatedYear::storageMw, storeLabels(network)};
    else if (file == SimulationFile::StorageLevels)
        columns = {&SimulatedYear::levelsMwh, storeLabels(network)};
    else
        std::ranges::transform(network.buses, std::back_inserter(columns.labels), &Bus::label);
    columns.rows.resize(columns.labels.size());
    std::iota(columns.rows.begin(), columns.rows.end(), 0);
    return columns;
}

/// To the kW or the tenth of a cent, which is about as much as the values hold. There may be tens of millions.
void appendHourlyValue(std::string& text, float value) {
    if (!(std::abs(value) < 1e12F)) {
        text += formatExact(value);
        return;
    }
    const long long thousandths = std::llround(std::abs(static_cast<double>(value)) * 1000);
    std::array<char, 32> digits{'-'};
    char* end =
        std::to_chars(digits.begin() + (value < 0 && thousandths > 0 ? 1 : 0), digits.end(), thousandths / 1000).ptr;
    if (long long rest = thousandths % 1000; rest > 0) {
        *end++ = '.';
        for (; rest > 0; rest = rest % 100 * 10)
            *end++ = static_cast<char>('0' + rest / 100);
    }
    text.append(digits.data(), end);
}

/// For each row of the hours, its cells from `hour` to `weight`.
std::vector<std::string> hourCellsOf(const Hours& hours) {
    std::vector<std::string> cells(hours.count());
    for (int hour = 0; hour < hours.count(); ++hour) {
        const Hour own = hours.empty() ? Hour() : hours.rows[hour];
        cells[hour] =
            concat(hour + 1, ",", csvCell(own.period), ",", csvCell(own.time), ",", formatExact(hours.weight(hour)));
    }
    return cells;
}

/// A row for each hour. It is written in pieces, since a year of a large grid takes hundreds of megabytes.
void writeHourlyValues(const HourlyColumns& columns, const Simulation& simulation, const QString& path,
                       const std::stop_token& stop) {
    constexpr std::size_t pieceBytes = 1 << 20;
    const Case& network = *simulation.network;
    if (!columns.rows.empty() && (simulation.years.front().*columns.values).empty())
        throw InputError("This simulation did not keep its hourly values. Simulate again with them.");
    std::string piece = "stage,scenario,hour,period,time,weight";
    for (const int row : columns.rows)
        piece += ',' + csvCell(columns.labels[row]);
    piece += '\n';
    const std::vector<std::string> hourCells = hourCellsOf(network.hours);
    std::string words = piece;
    for (const Scenario& scenario : network.scenarios)
        words += scenario.name;
    for (const std::string& cells : hourCells)
        words += cells;
    piece.insert(0, byteOrderMarkFor(words));

    writeFileInPieces(path, [&](const PieceWriter& write) {
        for (const SimulatedYear& year : simulation.years) {
            const std::string opening =
                concat(year.stage + 1, ",", csvCell(network.scenarios[year.scenario].name), ",");
            for (int hour = 0; hour < countOf(year.hours) && !stop.stop_requested(); ++hour) {
                piece += opening + hourCells[hour];
                const std::span<const float> values = (year.*columns.values).in(hour);
                for (const int row : columns.rows) {
                    piece += ',';
                    if (year.hours[hour].state == SystemHour::State::Dispatched)
                        appendHourlyValue(piece, values[row]);
                }
                piece += '\n';
                if (piece.size() >= pieceBytes) {
                    write(piece);
                    piece.clear();
                }
            }
        }
        write(piece);
        return !stop.stop_requested();
    });
}

ResultTable yearlyTableOf(SimulationFile file, const Simulation& simulation) {
    switch (file) {
    case SimulationFile::Summary:
        return costTable(*simulation.network, simulation.cost).table;
    case SimulationFile::Years:
        return yearsTable(*simulation.network, simulation.cost);
    case SimulationFile::Fuels:
        return ofAllYears(fuelsTable, simulation);
    case SimulationFile::Generators:
        return ofAllYears(generatorsTable, simulation);
    case SimulationFile::Buses:
        return ofAllYears(busesTable, simulation);
    case SimulationFile::Corridors:
        return ofAllYears(corridorsTable, simulation);
    case SimulationFile::Links:
        return ofAllYears(linksTable, simulation);
    case SimulationFile::Storage:
        return ofAllYears(storageTable, simulation);
    default:
        return ofAllYears(hoursTable, simulation);
    }
}

} // namespace

bool SimulationFileSpec::suits(const Case& network) const {
    using enum SimulationFile;
    if (file == Links || file == LinkFlows)
        return !network.links.empty();
    return !network.storage.empty() || (file != Storage && file != StorageOutputs && file != StorageLevels);
}

std::span<const SimulationFileSpec> simulationFiles() {
    using enum SimulationFile;
    static const std::vector<SimulationFileSpec> all{
        {Summary, "summary", "Summary", "The total cost and its parts, with energy and CO2."},
        {Years, "by-stage", "By stage and scenario", "The same for one year of each stage and scenario."},
        {Fuels, "by-fuel", "By fuel", "Each fuel's energy, curtailment, cost and CO2."},
        {Generators, "by-generator", "By generator", "The same for each generator."},
        {Buses, "by-bus", "By bus", "Each bus's prices and unserved energy."},
        {Corridors, "by-corridor", "By corridor", "Each corridor's flows, congested hours and congestion rent."},
        {Links, "by-link", "By link", "The same for each DC link."},
        {Storage, "by-store", "By store", "What each store charges, discharges and earns."},
        {Hours, "by-hour", "By hour", "The whole system's cost, demand and mean price in each hour."},
        {Prices, "hourly-prices", "Hourly prices", "The price at each bus in each hour."},
        {Flows, "hourly-flows", "Hourly flows", "The flow in each corridor in each hour, in MW."},
        {LinkFlows, "hourly-link-flows", "Hourly link flows", "The flow in each DC link in each hour, in MW."},
        {Outputs, "hourly-outputs", "Hourly outputs", "The output of each generator in each hour, in MW."},
        {Unserved, "hourly-unserved", "Hourly unserved load",
         "The load left unserved at each bus in each hour, in MW."},
        {StorageOutputs, "hourly-storage", "Hourly storage", "Each store's discharge less charge in each hour, in MW."},
        {StorageLevels, "hourly-levels", "Hourly storage levels",
         "Each store's level at the end of each hour, in MWh."}};
    return all;
}

void writeSimulationFile(SimulationFile file, const Simulation& simulation, const QString& path,
                         const std::stop_token& stop) {
    if (simulationFiles()[static_cast<std::size_t>(file)].needsHourlyValues())
        return writeHourlyValues(hourlyColumnsOf(file, simulation), simulation, path, stop);
    const ResultTable table = yearlyTableOf(file, simulation);
    if (!stop.stop_requested())
        table.saveAsCsv(path);
}

void writeSimulationFolder(const Simulation& simulation, const QString& folder, const std::stop_token& stop) {
    if (!QDir().mkpath(folder))
        throw InputError(concat(folder.toStdString(), ": the folder cannot be made. Check that no file has its name, "
                                                      "and that its place may be written to."));
    const bool hasHourlyValues = !simulation.years.front().prices.empty();
    for (const SimulationFileSpec& spec : simulationFiles()) {
        if (spec.suits(*simulation.network) && (hasHourlyValues || !spec.needsHourlyValues()) && !stop.stop_requested())
            writeSimulationFile(spec.file, simulation, QDir(folder).filePath(spec.fileName()), stop);
    }
}

} // namespace gridwright
