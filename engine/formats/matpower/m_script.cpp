#include "engine/formats/matpower/m_script.h"

#include "engine/formats/common/case_import.h"
#include "engine/model/limits.h"
#include "engine/model/text.h"

#include <algorithm>
#include <sstream>

namespace gridwright::matpower {
namespace {

/// MATPOWER's named columns, in the order in which each function returns them.
const std::map<std::string_view, const char*> indexFunctions{
    {"idx_bus", "PQ 1 PV 2 REF 3 NONE 4 BUS_I 1 BUS_TYPE 2 PD 3 QD 4 GS 5 BS 6 BUS_AREA 7 VM 8 VA 9 BASE_KV 10 ZONE 11 "
                "VMAX 12 VMIN 13 LAM_P 14 LAM_Q 15 MU_VMAX 16 MU_VMIN 17"},
    {"idx_brch", "F_BUS 1 T_BUS 2 BR_R 3 BR_X 4 BR_B 5 RATE_A 6 RATE_B 7 RATE_C 8 TAP 9 SHIFT 10 BR_STATUS 11 PF 14 "
                 "QF 15 PT 16 QT 17 MU_SF 18 MU_ST 19 ANGMIN 12 ANGMAX 13 MU_ANGMIN 20 MU_ANGMAX 21"},
    {"idx_gen", "GEN_BUS 1 PG 2 QG 3 QMAX 4 QMIN 5 VG 6 MBASE 7 GEN_STATUS 8 PMAX 9 PMIN 10 MU_PMAX 22 MU_PMIN 23 "
                "MU_QMAX 24 MU_QMIN 25 PC1 11 PC2 12 QC1MIN 13 QC1MAX 14 QC2MIN 15 QC2MAX 16 RAMP_AGC 17 RAMP_10 18 "
                "RAMP_30 19 RAMP_Q 20 APF 21"},
    {"idx_cost", "PW_LINEAR 1 POLYNOMIAL 2 MODEL 1 STARTUP 2 SHUTDOWN 3 NCOST 4 COST 5"},
    {"idx_ct", "CT_LABEL 1 CT_PROB 2 CT_TABLE 3 CT_TBUS 1 CT_TGEN 2 CT_TBRCH 3 CT_TAREABUS 4 CT_TAREAGEN 5 "
               "CT_TAREABRCH 6 CT_ROW 4 CT_COL 5 CT_CHGTYPE 6 CT_REP 1 CT_REL 2 CT_ADD 3 CT_NEWVAL 7 CT_TLOAD 7 "
               "CT_TAREALOAD 8 CT_LOAD_ALL_PQ 1 CT_LOAD_FIX_PQ 2 CT_LOAD_DIS_PQ 3 CT_LOAD_ALL_P 4 CT_LOAD_FIX_P 5 "
               "CT_LOAD_DIS_P 6 CT_TGENCOST 9 CT_TAREAGENCOST 10 CT_MODCOST_F -1 CT_MODCOST_X -2"}};

std::vector<std::pair<std::string, int>> constantsIn(const char* list) {
    std::vector<std::pair<std::string, int>> constants;
    std::istringstream words(list);
    for (std::pair<std::string, int> constant; words >> constant.first >> constant.second;)
        constants.push_back(constant);
    return constants;
}

bool isOneOf(const Token& token, std::initializer_list<std::string_view> words) {
    return std::ranges::count(words, token.text) > 0;
}

Fault refusalOf(const Token& token) {
    Fault fault(concat("Gridwright does not run ", token.inWords(),
                       ", and it could change the data. Remove the statement, or run the file in MATPOWER and save it "
                       "with savecase."));
    fault.line = token.line;
    fault.fatal = true;
    return fault;
}

class Script {
public:
    explicit Script(std::string_view source) : lexer_(source) {}

    int line() const { return lexer_.token().line; }

    Variable changeTable() {
        defineConstants();
        runStatements();
        for (const std::string& name : {caseName(), std::string("chgtab"), std::string("contab")}) {
            if (auto entry = variables_.extract(name)) {
                if (entry.mapped().unknown)
                    throw Fault(*entry.mapped().unknown);
                return std::move(entry.mapped());
            }
        }
        throw Fault("The file returns no change table. Choose one that sets chgtab or contab.");
    }

    CaseFields run() {
        runStatements();
        const std::string prefix = caseName() + ".";
        result_.isStruct = variables_.contains(prefix + "bus") || (outputs_.size() < 4 && !variables_.contains("bus"));
        const std::vector<std::string> inOrder{"baseMVA", "bus", "gen", "branch", "areas", "gencost"};
        if (result_.isStruct) {
            for (auto& [name, variable] : variables_) {
                if (name.starts_with(prefix))
                    result_.fields[name.substr(prefix.size())] = std::move(variable);
            }
        }
        for (int at = 0; !result_.isStruct && at < countOf(inOrder); ++at) {
            const bool byPosition = outputs_.size() >= 4 && at < countOf(outputs_);
            if (auto entry = variables_.extract(byPosition ? outputs_[at] : inOrder[at]))
                result_.fields[inOrder[at]] = std::move(entry.mapped());
        }
        return std::move(result_);
    }

private:
    Evaluator evaluator() { return {lexer_, variables_, arithmetic_}; }
    std::string caseName() const { return outputs_.empty() ? "mpc" : outputs_.front(); }

    void runStatements() {
        if (nextStatement() && lexer_.accept("function"))
            readHeader();
        while (nextStatement() && !isOneOf(lexer_.token(), {"return", "function", "endfunction"}))
            statement();
    }

    void defineConstants() {
        for (const auto& [function, list] : indexFunctions) {
            for (const auto& [name, number] : constantsIn(list))
                set(name, {Value::scalar(number)});
        }
    }

    void countStatements(int count) {
        if ((statements_ += count) > limits::statements)
            failBeyondLimit(concat("has more than ", limits::statements, " statements"));
    }

    bool nextStatement() {
        while (lexer_.atStatementEnd() && lexer_.token().kind != TokenKind::End)
            lexer_.advance();
        countStatements(1);
        return lexer_.token().kind != TokenKind::End;
    }

    /// Moves to the end of the statement, which must not run text as code or leave a bracket open.
    void skipStatement() {
        const int first = line();
        for (; !lexer_.atStatementEnd(); lexer_.advance()) {
            arithmetic_.spend(1);
            if (isOneOf(lexer_.token(), {"eval", "evalc", "evalin", "assignin"}))
                throw refusalOf(lexer_.token());
        }
        if (lexer_.depth() > 0) {
            Fault fault("A bracket is never closed. Close it, or check that the file is whole.");
            fault.line = first;
            throw Fault(fault);
        }
    }

    bool isAssignment() {
        Lexer ahead = lexer_;
        for (; !ahead.atStatementEnd() && !(ahead.depth() == 0 && ahead.token().is("=")); ahead.advance())
            arithmetic_.spend(1);
        return ahead.token().is("=");
    }

    /// "name =" or "[a, b, ~] ="
    std::vector<std::string> targets() {
        std::vector<std::string> names;
        if (lexer_.accept("[")) {
            while (!lexer_.accept("]")) {
                countStatements(1);
                names.push_back(lexer_.accept("~") ? "~" : evaluator().name());
                lexer_.accept(",");
            }
        } else {
            names.push_back(evaluator().name());
        }
        evaluator().expect("=");
        return names;
    }

    void readHeader() {
        if (isAssignment())
            outputs_ = targets();
        result_.functionName = lexer_.token().kind == TokenKind::Name ? lexer_.token().text : "";
        skipStatement();
    }

    void statement() {
        const Token first = lexer_.token();
        if (lexer_.accept("if")) {
            enterBranch();
        } else if (isOneOf(first, {"else", "elseif"}) && openConditions_ > 0) {
            lexer_.advance();
            skipBranch(false);
            --openConditions_;
        } else if (lexer_.accept("end") || lexer_.accept("endif")) {
            openConditions_ = std::max(openConditions_ - 1, 0);
        } else if (lexer_.accept("define_constants")) {
            defineConstants();
        } else if (isOneOf(first, {"for", "parfor", "while", "switch", "try", "global", "persistent"})) {
            throw refusalOf(first);
        } else if (isAssignment()) {
            first.is("[") ? assignSeveral() : assign();
        } else if (isOneOf(first, {"disp", "display", "fprintf", "printf", "warning", "format", "clc", "close"}) ||
                   (first.is("clear") && variables_.empty())) {
            skipStatement();
        } else {
            if (first.kind == TokenKind::Name)
                throw refusalOf(first);
            throw Fault(concat("A statement cannot begin with ", first.inWords(),
                               ". Check that this is a MATPOWER case, and that no table above is closed too early."));
        }
    }

    /// After `if`: moves into the branch that holds, or past `end`.
    void enterBranch() {
        for (;;) {
            const Value condition = evaluator().expression();
            if (condition.numeric().size() > 0 && std::ranges::count(condition.numbers, 0) == 0)
                break;
            const std::string_view word = skipBranch(true);
            if (word == "else")
                break;
            if (word != "elseif")
                return;
        }
        ++openConditions_;
    }

    /// Moves past the word that ends a branch, and returns it.
    std::string_view skipBranch(bool toNextBranch) {
        const int first = line();
        for (int inner = 0; nextStatement();) {
            const Token word = lexer_.token();
            const bool ends = isOneOf(word, {"end", "endif", "endfor", "endwhile", "endswitch", "end_try_catch"});
            if (inner == 0 && (ends || (toNextBranch && isOneOf(word, {"else", "elseif"})))) {
                lexer_.advance();
                return word.text;
            }
            inner += ends ? -1 : isOneOf(word, {"if", "for", "parfor", "while", "switch", "try"}) ? 1 : 0;
            if (!lexer_.accept("else"))
                skipStatement();
        }
        Fault fault("This condition has no \"end\". Add one.");
        fault.line = first;
        throw Fault(fault);
    }

    void set(const std::string& name, Variable variable) {
        countStatements(1);
        variables_.erase(variables_.lower_bound(name + "."), variables_.lower_bound(name + "/"));
        variables_[name] = std::move(variable);
    }

    void assignSeveral() {
        const std::vector<std::string> names = targets();
        const Token function = lexer_.token();
        const auto found = indexFunctions.find(function.text);
        const auto constants = constantsIn(found == indexFunctions.end() ? "" : found->second);
        for (int at = 0; at < countOf(names); ++at) {
            if (names[at] == caseName())
                throw refusalOf(function);
            set(names[at], at < countOf(constants) ? Variable{Value::scalar(constants[at].second)}
                                                   : Variable{.unknown = refusalOf(function)});
        }
        skipStatement();
    }

    /// mpc = toggle_dcline(mpc, 'on')
    bool togglesDcLines() {
        Lexer ahead = lexer_;
        const std::string name = caseName();
        for (const char* word : {"=", "toggle_dcline", "(", name.c_str(), ","}) {
            if (!ahead.accept(word))
                return false;
        }
        result_.dcLinesOn = ahead.token().unquoted() == "on";
        skipStatement();
        return true;
    }

    void assign() {
        Evaluator reader = evaluator();
        Variable fresh{.line = line(), .columnNames = std::string(lexer_.takeColumnNames())};
        const std::string name = reader.name();
        if (name == caseName() && togglesDcLines())
            return;
        const Lexer bookmark = lexer_;
        try {
            const auto found = variables_.find(name);
            Variable& old = found == variables_.end() ? fresh : found->second;
            std::optional<std::vector<Subscript>> subscripts;
            if (lexer_.token().is("(")) {
                if (old.unknown)
                    throw Fault(*old.unknown);
                subscripts = reader.subscripts(&old.value);
            }
            reader.expect("=");
            Value value = reader.expression();
            if (!lexer_.atStatementEnd())
                reader.unexpected();
            if (subscripts)
                arithmetic_.assign(old.value, *subscripts, value);
            else
                fresh.value = std::move(value);
            if (subscripts && found != variables_.end())
                return;
            if (fresh.columnNames.empty() && found != variables_.end())
                fresh.columnNames = std::move(old.columnNames);
        } catch (Fault& fault) {
            if (fault.line == 0)
                fault.line = line();
            if (fault.fatal || name == caseName() || isOneOfTheTables(name))
                throw;
            fresh.unknown = fault;
            lexer_ = bookmark;
            skipStatement();
        }
        set(name, std::move(fresh));
    }

    /// A fault in one of these is reported at once, before a bracket that it left open hides the rest of the file.
    bool isOneOfTheTables(const std::string& name) const {
        return std::ranges::any_of(std::initializer_list<const char*>{".bus", ".gen", ".branch", ".ne_branch"},
                                   [&](const char* field) { return name == caseName() + field; });
    }

    Lexer lexer_;
    Arithmetic arithmetic_;
    Variables variables_;
    std::vector<std::string> outputs_;
    CaseFields result_;
    int statements_ = 0;
    int openConditions_ = 0;
};

template <class Result>
Result runScript(std::string_view source, const std::string& file, Result (Script::*run)()) {
    Script script(source);
    try {
        return (script.*run)();
    } catch (const Fault& fault) {
        failAtLine(file, fault.line > 0 ? fault.line : script.line(), fault.what());
    }
}

} // namespace

CaseFields runCaseFile(std::string_view source, const std::string& file) {
    return runScript(source, file, &Script::run);
}

Variable runChangeTableFile(std::string_view source, const std::string& file) {
    return runScript(source, file, &Script::changeTable);
}

} // namespace gridwright::matpower
