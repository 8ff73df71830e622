// A .con file holds blocks of CONTINGENCY, actions and END; specifications such as SINGLE BRANCH, which stand for many
// contingencies; and a last END.
#include "engine/formats/common/plain_text.h"
#include "engine/formats/psse/con_equipment.h"
#include "engine/formats/psse/psse.h"
#include "engine/model/projects.h"

namespace gridwright::psse {
namespace {

class ConReader {
public:
    ConReader(const std::string& file, const Case& network)
        : file_(file), network_(network), import_(file, network), equipment_(network) {}

    ContingencyFile read(std::string_view text) && {
        for (; !text.empty(); ++line_) {
            const std::size_t end = std::min(text.find('\n'), text.size());
            if (ConStatement statement(text.substr(0, end)); !statement.atEnd())
                readStatement(statement);
            text.remove_prefix(std::min(end + 1, text.size()));
        }
        if (!looksLikeCon_)
            failAtLine(file_, 0,
                       "The file has no line that begins with CONTINGENCY or SINGLE. Check that it is a "
                       "PSS/E contingency file.");
        if (open_)
            import_.refuse(*open_, line_ - 1, "the file ends before its END. Check that the file is whole.");
        for (const auto& [kind, line] : singles_)
            addSingles(kind, line);
        return std::move(import_).finish("a PSS/E contingency file");
    }

private:
    enum class Block { None, Dispatch, Skip };

    void readStatement(ConStatement& statement) {
        try {
            if (statement.accept({"CONTINGENCY"}))
                beginContingency(statement);
            else if (statement.nextIs({"END"}))
                endBlock();
            else if (block_ == Block::Skip)
                readSkipped(statement);
            else if (block_ == Block::None)
                open_ ? readAction(statement) : readSpecification(statement);
        } catch (const ConFault& fault) {
            if (open_)
                import_.refuse(*open_, line_, fault.what());
            else
                leaveOut(fault.what());
        }
    }

    void leaveOut(const std::string& reason) {
        if (constexpr int most = 100'000; countOf(import_.notes().leftOut) == most)
            failAtLine(file_, line_,
                       concat("More than ", most, " lines cannot be read. Check that it is the right file."));
        import_.notes().leftOut.push_back(import_.place(line_) + reason);
    }

    void beginContingency(ConStatement& statement) {
        looksLikeCon_ = true;
        if (open_)
            import_.remark(*open_, line_, "has no END, and is taken to end here.");
        block_ = Block::None;
        const std::string label = onOneLine(statement.takeRest());
        open_ = import_.begin(label.empty() ? concat("Line ", line_) : label, line_);
        requireBeforeLastEnd();
    }

    void requireBeforeLastEnd() const {
        if (lastEnd_)
            throw ConFault(concat("it stands after the END of the file in line ", *lastEnd_,
                                  ". Remove that END to have it read."));
    }

    void endBlock() {
        if (block_ != Block::None)
            block_ = Block::None;
        else if (open_)
            open_.reset();
        else
            lastEnd_ = lastEnd_.value_or(line_);
    }

    int readBus(ConStatement& statement) const {
        statement.accept({"BUS"});
        return equipment_.bus(statement.take());
    }

    /// FROM BUS i TO BUS j [TO BUS k] [CIRCUIT c]
    Equipment readCircuit(ConStatement& statement) const {
        statement.accept({"FROM", "AT"});
        std::vector<int> buses{readBus(statement)};
        statement.expect({"TO"});
        buses.push_back(readBus(statement));
        if (statement.accept({"TO"}))
            buses.push_back(readBus(statement));
        std::optional<std::string> identifier;
        if (statement.accept({"CKT", "CIRCUITS"}))
            identifier = statement.take().text;
        return equipment_.circuit(buses, identifier);
    }

    /// What follows OPEN or a word of that meaning.
    Equipment readEquipment(ConStatement& statement) {
        if (statement.nextIs({"BUS"}))
            return {EquipmentKind::Bus, readBus(statement)};
        if (statement.accept({"UNIT", "MACHINE", "GENERATOR"})) {
            const std::string identifier(statement.nextIs({"FROM", "AT"}) ? "1" : statement.take().text);
            statement.expect({"FROM", "AT"});
            return equipment_.unit(readBus(statement), identifier);
        }
        if (statement.accept({"TWOTERMDC", "VSCDC", "DCLINE", "DC"})) {
            statement.accept({"LINE"});
            return equipment_.link(statement.take().text);
        }
        if (statement.accept({"THREEWINDING"})) {
            import_.remark(*open_, line_, "takes out the whole transformer, not one winding.");
            return readCircuit(statement);
        }
        if (!statement.accept({"BRANCH", "LINE", "TRANSFORMER"}) && !statement.nextIs({"FROM"}))
            failAsNoOutage(statement);
        return readCircuit(statement);
    }

    [[noreturn]] static void failAsNoOutage(const ConStatement& statement) {
        throw ConFault(statement.quotation() + " is no outage of a branch, unit, DC line or bus.");
    }

    void readAction(ConStatement& statement) {
        const bool opensDispatch = statement.endsWith({"DISPATCH"});
        if (opensDispatch) {
            block_ = Block::Dispatch;
            import_.remark(*open_, line_,
                           "is studied without its DISPATCH: the study's rules say who makes up lost power.");
        }
        if (opensDispatch && statement.nextIs({"DISPATCH"}) && !statement.nextIs({"DISCONNECT"}))
            return;
        if (!statement.accept({"OPEN", "TRIP", "DISCONNECT", "REMOVE", "BLOCK"}))
            failAsNoOutage(statement);
        if (statement.nextIs({"SHUNT", "SWSHUNT"}))
            return import_.remark(*open_, line_,
                                  concat("is studied without ", statement.quotation(), ": shunts stay in service."));
        const Equipment lost = readEquipment(statement);
        statement.accept({"DISPATCH"});
        statement.expectEnd();
        import_.takeOut(*open_, lost);
    }

    void readSkipped(ConStatement& statement) {
        try {
            const Equipment circuit = readCircuit(statement);
            statement.expectEnd();
            skipped_.insert(circuit);
        } catch (const ConFault& fault) {
            leaveOut(concat("a line of SKIP is not used: ", fault.what()));
        }
    }

    void readSpecification(ConStatement& statement) {
        if (statement.accept({"BUSNAMES", "BUSNUMBERS", "BRANCHNAMES"}))
            return;
        if (statement.accept({"SKIP"})) {
            block_ = Block::Skip;
            return;
        }
        if (statement.accept({"DEFAULT"}) && statement.nextIs({"DISPATCH"})) {
            block_ = Block::Dispatch;
            throw ConFault("DEFAULT DISPATCH is left out: the study's rules say who makes up lost power.");
        }
        looksLikeCon_ = looksLikeCon_ || statement.nextIs({"SINGLE", "DOUBLE"});
        statement.expect({"SINGLE"});
        const EquipmentKind kind = statement.nextIs({"BRANCH", "LINE"}) ? EquipmentKind::Corridor
                                   : statement.nextIs({"BUS"})          ? EquipmentKind::Bus
                                                                        : EquipmentKind::Generator;
        statement.expect({"BRANCH", "LINE", "BUS", "UNIT", "MACHINE"});
        if (lastEnd_)
            throw ConFault(concat(statement.quotation(), " stands after the END of the file in line ", *lastEnd_, "."));
        singles_.try_emplace(kind, line_);
        import_.notes().adjusted.push_back(concat(import_.place(line_), statement.quotation(),
                                                  " is taken for the whole case, since subsystems are not read."));
    }

    void addSingles(EquipmentKind kind, int line) {
        const auto add = [&](int row, const std::string& label) {
            import_.takeOut(import_.begin(label, line), {kind, row});
        };
        UniqueLabels labels;
        const auto labelOf = [&](const char* noun, int row, const std::string& suffix = {}) {
            return labels.take(concat(noun, equipmentLabel(network_, kind, row), suffix));
        };
        for (int row = 0; kind == EquipmentKind::Corridor && row < countOf(network_.corridors); ++row) {
            const Corridor& own = network_.corridors[row];
            if (own.outage && own.existing > 0 && projectOf(network_, row) == row && !skipped_.contains({kind, row}) &&
                std::ranges::any_of(corridorsOf(network_, row),
                                    [&](int leg) { return network_.isLive(network_.corridors[leg]); }))
                add(row, labelOf("Branch ", row, own.circuit.empty() ? "" : concat(" (", own.circuit, ")")));
        }
        for (int row = 0; kind == EquipmentKind::Generator && row < countOf(network_.generators); ++row) {
            if (network_.isLive(network_.generators[row]))
                add(row, labelOf("Unit ", row));
        }
        const std::vector<bool> stars = network_.starBuses();
        for (int row = 0; kind == EquipmentKind::Bus && row < countOf(network_.buses); ++row) {
            if (network_.buses[row].inService && !stars[row])
                add(row, labelOf("Bus ", row));
        }
    }

    const std::string& file_;
    const Case& network_;
    ContingencyImport import_;
    ConEquipment equipment_;
    int line_ = 1;
    std::optional<int> open_; ///< The contingency that has not yet reached its END.
    Block block_ = Block::None;
    std::optional<int> lastEnd_;
    bool looksLikeCon_ = false;
    std::map<EquipmentKind, int> singles_; ///< With the line that asks for them.
    std::set<Equipment> skipped_;
};

} // namespace
} // namespace gridwright::psse

namespace gridwright {

ContingencyFile readPsseCon(std::string_view text, const std::string& file, const Case& network) {
    return psse::ConReader(file, network).read(text);
}

} // namespace gridwright
