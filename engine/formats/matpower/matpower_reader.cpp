#include "engine/formats/common/area_labels.h"
#include "engine/formats/common/corridor_kinds.h"
#include "engine/formats/common/plain_text.h"
#include "engine/formats/matpower/cost_curves.h"
#include "engine/formats/matpower/dc_lines.h"
#include "engine/formats/matpower/m_script.h"
#include "engine/formats/matpower/matpower.h"
#include "engine/model/limits.h"
#include "engine/model/text.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>

namespace gridwright::matpower {
namespace {

/// PowerModels' names for the columns of `branch`, and then its price of a candidate.
const std::vector<std::string> branchColumns{
    "f_bus",  "t_bus", "br_r",  "br_x",      "br_b",   "rate_a", "rate_b",
    "rate_c", "tap",   "shift", "br_status", "angmin", "angmax", "construction_cost"};

std::vector<std::string> wordsOf(const std::string& text) {
    std::istringstream stream(text);
    std::vector<std::string> words;
    constexpr int mostColumns = 1000;
    for (std::string word; countOf(words) < mostColumns && stream >> word;)
        words.push_back(word);
    return words;
}

/// The first comment that says something, without the function's name that MATLAB's help puts before it.
std::string firstComment(std::string_view source, const std::string& functionName) {
    std::istringstream lines{std::string(source.substr(0, 4000))};
    for (std::string line; std::getline(lines, line) && !lines.eof() && !unpadded(line).starts_with("mpc.");) {
        std::string_view text = unpadded(line);
        if (!text.starts_with('%'))
            continue;
        text = unpadded(text.substr(std::min(text.find_first_not_of("%-={"), text.size())));
        const std::string_view word = text.substr(0, text.find_first_of(" \t"));
        if (std::ranges::equal(word, functionName, [](char a, char b) { return (a | 0x20) == (b | 0x20); }))
            text = unpadded(text.substr(word.size()));
        if (!text.empty() && !text.starts_with("MATPOWER Case Format"))
            return std::string(text.substr(0, text.find_last_not_of("% \t") + 1));
    }
    return {};
}

/// A list of texts that a file may lack is empty.
std::string textAt(const std::vector<std::string>& texts, int row) {
    return texts.empty() ? "" : texts[row];
}

class Reader {
public:
    Reader(std::string_view source, const std::string& file, EmergencyFrom emergencyFrom)
        : case_(runCaseFile(source, file)), import_(file, emergencyFrom) {
        import_.network().description = firstComment(source, case_.functionName);
    }

    ImportedCase run() && {
        const std::vector<std::string> version = texts("version", 1);
        // Version 1 has results where version 2 has its angle limits.
        const bool isFirstVersion = version.empty() ? !case_.isStruct : version.front() == "1";
        readBuses();
        readBase();
        readGenerators();
        readDcLines();
        readBranches(isFirstVersion);
        readCandidates();
        const std::vector<std::string> dispatch = texts("gridwright_dispatch", 1);
        if (const std::vector<std::string> unit = texts("gridwright_cost_unit", 1); !unit.empty())
            import_.network().costUnit = unit.front();
        nameUnusedFields();
        ImportedCase imported =
            std::move(import_).finish(isFirstVersion ? "MATPOWER case, version 1" : "MATPOWER case");
        if (!dispatch.empty() && imported.network.hasSchedule())
            imported.settings.dispatch = dispatch.front() == "fixed" ? Dispatch::Fixed : Dispatch::Reschedule;
        return imported;
    }

private:
    /// A row of a table. Columns count from 1, as in MATPOWER's manual.
    struct Row {
        const CaseImport& import;
        const Value& table;
        int row;

        double operator()(int column, double absent = 0) const {
            const double number = column >= 1 && column <= table.columns ? table.at(row, column - 1) : absent;
            if (std::isnan(number))
                import.fail(concat("Column ", column, " is not a number (NaN). Give it a value."));
            return number;
        }
        /// No result depends on an area or zone, so one that is not a number is merely missing.
        std::string area(int column) const {
            const double number = table.at(row, column - 1);
            return std::isfinite(number) ? areaLabel(number) : "";
        }
    };

    const Variable* find(const std::string& name) {
        used_.insert(name);
        const auto found = case_.fields.find(name);
        return found == case_.fields.end() ? nullptr : &found->second;
    }

    const Variable& require(const std::string& name, int leastColumns) {
        const Variable* variable = find(name);
        import_.setLine(!variable ? 0 : variable->unknown ? variable->unknown->line : variable->line);
        if (!variable)
            import_.fail(concat("There is no mpc.", name,
                                ". A MATPOWER case sets mpc.baseMVA, mpc.bus, mpc.gen and mpc.branch; check that this "
                                "is the right file."));
        if (variable->unknown)
            import_.fail(variable->unknown->what());
        const Value& table = variable->value;
        if (!table.texts.empty())
            import_.fail(concat("mpc.", name, " holds text. Write numbers alone."));
        if (table.size() > 0 && table.columns < leastColumns)
            import_.fail(concat("mpc.", name, " has ", countInWords(table.columns, "column"), " but needs ",
                                leastColumns, ". Add the missing ones; MATPOWER's caseformat lists them."));
        return *variable;
    }

    template <class Visitor>
    void forEachRow(const Variable& variable, Visitor visit) {
        const Value& table = variable.value;
        for (int row = 0; table.columns > 0 && row < table.rows; ++row) {
            import_.setLine(row < countOf(table.lines) && table.lines[row] > 0 ? table.lines[row] : variable.line);
            visit(Row{import_, table, row});
        }
    }

    /// One text for each of `count` rows, or none at all.
    std::vector<std::string> texts(const std::string& name, int count) {
        const Variable* variable = find(name);
        if (!variable)
            return {};
        const Value& cells = variable->value;
        if (variable->unknown || cells.size() == 0 || (cells.rows != count && cells.size() != count)) {
            used_.erase(name);
            return {};
        }
        std::vector<std::string> found;
        for (int cell = 0; cell < cells.size(); cell += cells.size() / count)
            found.emplace_back(cells.texts.empty() ? formatExact(cells.numbers[cell]) : unpadded(cells.texts[cell]));
        return found;
    }

    void readBase() {
        const Value& base = require("baseMVA", 1).value;
        if (base.size() != 1 || !(base.numbers[0] > 0))
            import_.fail("mpc.baseMVA must be one positive number, usually 100.");
        import_.network().baseMva = base.numbers[0];
    }

    void readBuses() {
        const Variable& table = require("bus", 13);
        const std::vector<std::string> names = texts("bus_name", table.value.rows);
        const auto column = [&](const char* key) { return texts(concat("gridwright_bus_", key), table.value.rows); };
        const std::vector<std::string> areas = column("area");
        const std::vector<std::string> zones = column("zone");
        const std::vector<std::string> latitudes = column("latitude");
        const std::vector<std::string> longitudes = column("longitude");
        forEachRow(table, [&](const Row& at) {
            const int bus = import_.addBus(at(1), at(2),
                                           {.name = textAt(names, at.row),
                                            .baseKv = at(10),
                                            .shuntMw = at(5),
                                            .shuntMvar = at(6),
                                            .minVoltagePu = at(13),
                                            .maxVoltagePu = at(12),
                                            .voltagePu = at(8),
                                            .angleDeg = at(9),
                                            .latitude = parseNumber(textAt(latitudes, at.row)),
                                            .longitude = parseNumber(textAt(longitudes, at.row)),
                                            .area = areas.empty() ? at.area(7) : areas[at.row],
                                            .zone = zones.empty() ? at.area(11) : zones[at.row]});
            if (at(3) != 0 || at(4) != 0)
                import_.addLoad({.bus = bus, .mw = {at(3)}, .mvar = {at(4)}});
        });
    }

    void readGenerators() {
        const Variable& table = require("gen", 10);
        const std::vector<std::string> names = texts("gen_name", table.value.rows);
        const std::vector<std::string> units = texts("gridwright_gen_unit", table.value.rows);
        const std::vector<std::string> fuels = texts("genfuel", table.value.rows);
        CostCurves curves(import_);
        const Variable* costs = find("gencost");
        if (costs && (costs->unknown || !costs->value.texts.empty() || costs->value.columns < 4 ||
                      costs->value.rows < table.value.rows)) {
            used_.erase("gencost");
            costs = nullptr;
        }
        forEachRow(table, [&](const Row& at) {
            UnitRecord unit{.bus = import_.busAt(at(1), "The generator"),
                            .name = textAt(names, at.row),
                            .mw = at(2),
                            .mvar = at(3),
                            .minMw = at(10),
                            .maxMw = at(9),
                            .minMvar = at(5),
                            .maxMvar = at(4),
                            .voltagePu = at(6),
                            .inService = at(8) > 0,
                            .unit = textAt(units, at.row),
                            .fuel = textAt(fuels, at.row) == "unknown" ? "" : textAt(fuels, at.row)};
            if (costs)
                curves.read(std::span(costs->value.numbers)
                                .subspan(static_cast<std::size_t>(at.row) * costs->value.columns, costs->value.columns),
                            unit);
            import_.addUnit(std::move(unit));
        });
        if (costs)
            curves.summarise();
    }

    void readDcLines() {
        if (!find("dcline"))
            return;
        const Variable& table = require("dcline", 9);
        const std::vector<std::string> names = texts("dcline_name", table.value.rows);
        forEachRow(table, [&](const Row& at) { addDcLine(import_, at, textAt(names, at.row), case_.dcLinesOn); });
    }

    /// What Gridwright's export says of a table's branches, beyond MATPOWER's columns.
    struct BranchLabels {
        std::vector<std::string> names;
        std::vector<std::string> kinds;
        std::vector<std::string> outages;
        std::vector<std::string> circuits;
        std::vector<std::string> transformers;
        std::vector<std::string> lengthsKm;
    };

    BranchLabels labelsOf(const std::string& table, int rows) {
        const auto column = [&](const char* key) { return texts(concat("gridwright_", table, "_", key), rows); };
        return {texts(table + "_name", rows), column("kind"),     column("outage"), column("circuit"),
                column("transformer"),        column("length_km")};
    }

    void applyLabels(Corridor& corridor, const BranchLabels& labels, int row) {
        corridor.name = textAt(labels.names, row);
        corridor.circuit = textAt(labels.circuits, row);
        corridor.transformer = textAt(labels.transformers, row);
        corridor.lengthKm = parseNumber(textAt(labels.lengthsKm, row));
        setKind(corridor,
                fromName<CorridorKind>(textAt(labels.kinds, row)).value_or(likelyKind(import_.network(), corridor)));
        if (const std::string outage = textAt(labels.outages, row); !outage.empty())
            corridor.outage = outage != "0";
    }

    /// `columns` has the place of each of branchColumns, or 0.
    Corridor corridorOf(const Row& at, const std::vector<int>& columns, const char* who) const {
        const auto cell = [&](int standard, double absent = 0) { return at(columns[standard - 1], absent); };
        Corridor corridor{.from = import_.busAt(cell(1), who),
                          .to = import_.busAt(cell(2), who),
                          .reactancePu = cell(4),
                          .cost = cell(14),
                          .resistancePu = cell(3),
                          .chargingPu = cell(5),
                          .tap = cell(9) == 0 ? 1 : cell(9),
                          .shiftDeg = cell(10),
                          .inService = cell(11, 1) != 0};
        if (const double least = cell(12, -360), most = cell(13, 360); least != 0 || most != 0) {
            corridor.minAngleDeg = least > -360 ? std::optional(least) : std::nullopt;
            corridor.maxAngleDeg = most < 360 ? std::optional(most) : std::nullopt;
        }
        return corridor;
    }

    static std::vector<int> firstColumns(int count) {
        std::vector<int> columns(branchColumns.size());
        for (int column = 0; column < count; ++column)
            columns[column] = column + 1;
        return columns;
    }

    void readBranches(bool isFirstVersion) {
        const Variable& table = require("branch", 11);
        const BranchLabels labels = labelsOf("branch", table.value.rows);
        const std::vector<int> columns = firstColumns(isFirstVersion ? 11 : 13);
        forEachRow(table, [&](const Row& at) {
            Corridor corridor = corridorOf(at, columns, "An end of the branch");
            applyLabels(corridor, labels, at.row);
            corridor.existing = 1;
            import_.addCorridor(std::move(corridor), {at(6), at(7), at(8)});
        });
    }

    std::vector<int> candidateColumns(const std::vector<std::string>& names, const Value& table) const {
        if (names.empty())
            return firstColumns(countOf(branchColumns));
        if (table.size() > 0 && countOf(names) != table.columns)
            import_.fail(concat("%column_names% names ", countInWords(countOf(names), "column"),
                                ", but mpc.ne_branch has ", table.columns, ". Name each column once."));
        std::vector<int> columns;
        for (const std::string& name : branchColumns) {
            const auto found = std::ranges::find(names, name);
            columns.push_back(found == names.end() ? 0 : static_cast<int>(found - names.begin()) + 1);
            if (found == names.end() && (name.ends_with("_bus") || name == "br_x" || name == "construction_cost"))
                import_.fail(concat("mpc.ne_branch has no column ", name, ". Add it, and name it in %column_names%."));
        }
        return columns;
    }

    /// Like rows that follow one another share a corridor, which spares the search their permutations.
    void readCandidates() {
        const Variable* found = find("ne_branch");
        if (!found)
            return;
        const std::vector<std::string> names = wordsOf(found->columnNames);
        const Variable& table = require("ne_branch", names.empty() ? countOf(branchColumns) : 1);
        const std::vector<int> columns = candidateColumns(names, table.value);
        for (const std::string& name : names) {
            if (std::ranges::count(branchColumns, name) == 0)
                import_.leaveOut("Not used of mpc.ne_branch", "column", name);
        }
        std::vector<Corridor>& corridors = import_.network().corridors;
        const BranchLabels labels = labelsOf("ne_branch", table.value.rows);
        std::optional<std::pair<Corridor, BranchRatings>> previous;
        forEachRow(table, [&](const Row& at) {
            std::pair row(corridorOf(at, columns, "An end of the candidate"),
                          BranchRatings{at(columns[5]), at(columns[6]), at(columns[7])});
            applyLabels(row.first, labels, at.row);
            row.first.maxNew = 1;
            if (row == previous && row.first.from != row.first.to && row.first.transformer.empty() &&
                corridors.back().maxNew < limits::circuitsInCorridor)
                ++corridors.back().maxNew;
            else
                import_.addCorridor(row.first, row.second);
            previous = std::move(row);
        });
    }

    void nameUnusedFields() {
        const std::set<std::string_view> descriptive{"areas", "gentype", "genfuel", "dclinecost"};
        std::vector<std::string> harmless;
        for (const auto& [name, variable] : case_.fields) {
            if (used_.contains(name) || (variable.value.size() == 0 && !variable.unknown))
                continue;
            if (descriptive.contains(name))
                harmless.push_back("mpc." + name);
            else if (name == "storage" || name == "switch")
                import_.notes().leftOut.push_back(concat("PowerModels' mpc.", name, " is left out, as in MATPOWER: ",
                                                         countInWords(variable.value.rows, "row"),
                                                         ". Flows may differ from PowerModels'."));
            else
                import_.leaveOut("Not used", "field", "mpc." + name);
        }
        if (!harmless.empty())
            import_.notes().leftOut.push_back(
                concat("Not used, and without effect on flows: ", listInWords(harmless), "."));
    }

    CaseFields case_;
    CaseImport import_;
    std::set<std::string> used_;
};

} // namespace
} // namespace gridwright::matpower

namespace gridwright {

ImportedCase readMatpower(std::string_view text, const std::string& file, EmergencyFrom emergencyFrom) {
    return matpower::Reader(text, file, emergencyFrom).run();
}

} // namespace gridwright
