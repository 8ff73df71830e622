// MATPOWER's change table has the columns label, probability, table, row, column, type of change and value. Rows with
// one label belong together.
#include "engine/formats/matpower/branch_rows.h"
#include "engine/formats/matpower/m_script.h"
#include "engine/formats/matpower/matpower.h"
#include "engine/model/projects.h"

#include <cmath>

namespace gridwright {
namespace {

struct TableChange {
    double table;
    double row;
    double column;
    double type;
    double value;

    /// What it switches off, if that is all that it does.
    std::optional<EquipmentKind> outageKind() const {
        constexpr int busTable = 1, genTable = 2, branchTable = 3;
        constexpr int busType = 2, genStatus = 8, branchStatus = 11;
        constexpr int replace = 1, multiply = 2;
        const bool zeroes = (type == replace || type == multiply) && value == 0;
        if (table == branchTable && column == branchStatus && zeroes)
            return EquipmentKind::Corridor;
        if (table == genTable && column == genStatus && (zeroes || (type == replace && value < 0)))
            return EquipmentKind::Generator;
        if (table == busTable && column == busType && type == replace && value == static_cast<int>(BusType::Isolated))
            return EquipmentKind::Bus;
        return std::nullopt;
    }
};

class ChangeTableReader {
public:
    ChangeTableReader(const std::string& file, const Case& network)
        : network_(network), import_(file, network),
          branches_(matpower::branchRows(network, [&](int row) { return network.corridors[row].existing; })) {}

    ContingencyFile read(const matpower::Variable& variable) && {
        const matpower::Value& table = variable.value;
        std::map<std::string, int> places;
        for (int row = 0; table.columns > 0 && row < table.rows; ++row) {
            const int line = row < countOf(table.lines) && table.lines[row] > 0 ? table.lines[row] : variable.line;
            const auto [place, isNew] = places.try_emplace(formatExact(table.at(row, 0)));
            if (isNew)
                place->second = import_.begin(place->first, line);
            apply(place->second, line,
                  {table.at(row, 2), table.at(row, 3), table.at(row, 4), table.at(row, 5), table.at(row, 6)});
        }
        for (const auto& [whose, windings] : windings_) {
            const auto [contingency, project] = whose;
            if (windings.rows.size() < corridorsOf(network_, project).size())
                import_.remark(contingency, windings.line,
                               concat("takes out all of transformer ", projectLabel(network_, project),
                                      ", not only the windings that it names."));
        }
        return std::move(import_).finish("a MATPOWER change table");
    }

private:
    struct NamedWindings {
        int line = 0;
        std::set<int> rows;
    };

    void apply(int contingency, int line, const TableChange& change) {
        const std::optional<EquipmentKind> kind = change.outageKind();
        if (!kind)
            return import_.refuse(contingency, line,
                                  "it makes another change than to switch off a branch, a generator or a bus.");
        if (change.row == 0)
            return import_.refuse(contingency, line, "row 0 switches off every row of the table.");
        const bool isBranch = kind == EquipmentKind::Corridor;
        const int count = isBranch                     ? countOf(branches_)
                          : kind == EquipmentKind::Bus ? countOf(network_.buses)
                                                       : countOf(network_.generators);
        if (!(change.row >= 1 && change.row <= count && change.row == std::floor(change.row)))
            return import_.refuse(contingency, line,
                                  concat("there is no ", isBranch ? "branch" : nameOf(*kind), " in row ",
                                         formatExact(change.row), "; the case has ", count, "."));
        const int row = static_cast<int>(change.row) - 1;
        if (!isBranch)
            return import_.takeOut(contingency, {*kind, row});
        const auto [corridor, copy] = branches_[row];
        import_.takeOut(contingency, {*kind, corridor, copy});
        if (!network_.corridors[corridor].transformer.empty())
            windings_.try_emplace({contingency, projectOf(network_, corridor)}, NamedWindings{line})
                .first->second.rows.insert(corridor);
    }

    const Case& network_;
    ContingencyImport import_;
    std::vector<matpower::BranchRow> branches_;
    std::map<std::pair<int, int>, NamedWindings> windings_; ///< By contingency and project.
};

} // namespace

ContingencyFile readChangeTable(std::string_view text, const std::string& file, const Case& network) {
    const matpower::Variable variable = matpower::runChangeTableFile(text, file);
    if (constexpr int columns = 7;
        !variable.value.texts.empty() || (variable.value.size() > 0 && variable.value.columns != columns))
        failAtLine(file, variable.line,
                   "A change table has 7 columns of numbers: label, probability, table, row, column, type of change "
                   "and value. Check that this is the right file.");
    return ChangeTableReader(file, network).read(variable);
}

} // namespace gridwright
