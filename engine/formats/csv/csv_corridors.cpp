#include "engine/formats/csv/csv_corridors.h"

#include "engine/model/names.h"

#include <set>

namespace gridwright {
namespace {

std::optional<CorridorKind> kindWritten(const std::string& cell) {
    using enum CorridorKind;
    static const std::map<std::string, CorridorKind> synonyms{
        {"cable", Line},  {"ohl", Line},   {"overhead_line", Line}, {"trafo", Transformer},
        {"breaker", Tie}, {"switch", Tie}, {"bus_tie", Tie}};
    const std::string word = headerKey(cell);
    return synonyms.contains(word) ? synonyms.at(word) : fromName<CorridorKind>(word);
}

/// Labels may be "1" too, but then they stand in several rows that all run to one bus.
bool saysYesOrNo(std::span<const Corridor> corridors, const CsvTable& file) {
    std::vector<int> ends;
    for (int row = 0; row < countOf(corridors); ++row) {
        if (corridors[row].transformer.empty())
            continue;
        try {
            ends.push_back(file.flag(row, "transformer") ? corridors[row].to : -1);
        } catch (const InputError&) {
            return false;
        }
    }
    return !ends.empty() && (ends.size() < 3 || ends[0] < 0 || std::ranges::count(ends, ends[0]) < countOf(ends));
}

} // namespace

void requireCorridorColumns(const CsvTable& file, std::vector<std::string>& warnings) {
    if (file.has("max_new"))
        file.require({"existing", "capacity_mw", "cost"});
    if (!file.has("capacity_mw") && file.hasUnknownNumbers()) {
        try {
            file.require({"capacity_mw"});
        } catch (const ColumnError& error) {
            file.askAboutColumns(error.question->reason + " Say what these columns hold, or leave them out.");
        }
    }
    if (file.has("cost"))
        file.require({"max_new"});
    if (!file.has("existing"))
        warnings.emplace_back("The corridors have no column existing, so each row is one existing circuit.");
    if (!file.has("capacity_mw"))
        warnings.emplace_back("The corridors have no column capacity_mw, so their flows have no limit.");
}

void completeCorridor(Corridor& corridor, const Case& network, const CsvTable& file, int row, CorridorRows kind) {
    if (kind == CorridorRows::Any)
        corridor.existing = file.has("existing") ? file.integer(row, "existing") : 1;
    else if (corridor.existing != 0)
        file.fail(row, "existing",
                  "a candidate has no existing circuits: those belong in the file of the corridors. Write 0 here, "
                  "and give the number of new circuits under max_new.");
    corridor.reactancePu = file.number(row, "reactance_pu");
    corridor.maxNew = file.has("max_new") ? file.integer(row, "max_new") : kind == CorridorRows::Candidates ? 1 : 0;
    if (corridor.maxNew > 0)
        corridor.cost = file.number(row, "cost");
    for (const auto& [key, member] :
         {std::pair("reactance_pu", &Corridor::reactancePu), std::pair("resistance_pu", &Corridor::resistancePu)}) {
        if (!file.meaning(key).isInOhms() || corridor.*member == 0)
            continue;
        const double kv = network.buses[corridor.from].baseKv.value_or(0);
        if (kv <= 0 || kv != network.buses[corridor.to].baseKv)
            file.fail(row, key,
                      "ohms can be converted only between two buses that have the same kv. Give the buses "
                      "their kv, or the column in per unit.");
        corridor.*member = corridor.*member * network.baseMva / (kv * kv);
    }
}

void settleKinds(std::span<Corridor> corridors, const CsvTable& file, ImportNotes& notes) {
    const bool hasFlags = saysYesOrNo(corridors, file);
    std::set<std::string> unknown;
    for (int row = 0; row < countOf(corridors); ++row) {
        Corridor& corridor = corridors[row];
        std::optional<CorridorKind> kind = kindWritten(corridor.kind);
        if (!kind && !corridor.kind.empty())
            unknown.insert(concat("\"", corridor.kind, "\""));
        if (hasFlags && !std::exchange(corridor.transformer, "").empty() && file.flag(row, "transformer"))
            kind = kind.value_or(CorridorKind::Transformer);
        corridor.kind = kind ? nameOf(*kind) : "";
        if (kind == CorridorKind::Tie && file.text(row, "outage").empty())
            corridor.outage = false;
    }
    if (hasFlags)
        notes.adjusted.push_back(concat(file.shortName(), ": the column transformer says yes or no, so it was read as "
                                                          "the kind, not as the labels of windings."));
    if (!unknown.empty())
        notes.leftOut.push_back(concat(
            file.shortName(), ": not known as a kind, and left out: ", listInWords({unknown.begin(), unknown.end()}),
            ". The kinds are ", listInWords(namesOf<CorridorKind>()), "."));
}

void adoptCostUnit(Case& network, const CsvTable& file) {
    const std::string unit = file.meaning("cost").unit;
    if (network.costUnit.empty())
        network.costUnit = unit;
    else if (!unit.empty() && unit != network.costUnit)
        throw InputError(concat(file.fileName(), ": the costs are in ", unit,
                                ", but case.csv or the corridors give them in ", network.costUnit,
                                ". Make them agree."));
}

} // namespace gridwright
