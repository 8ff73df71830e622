#pragma once

#include "engine/formats/matpower/m_lexer.h"
#include "engine/formats/matpower/m_value.h"

#include <map>

namespace gridwright::matpower {

struct Variable {
    Value value;
    int line = 0;                 ///< Of its last whole assignment.
    std::string columnNames;      ///< From the %column_names% comment above it.
    std::optional<Fault> unknown; ///< Why its value could not be worked out.
};

/// By their whole names, such as "mpc.bus".
using Variables = std::map<std::string, Variable, std::less<>>;

/// Works out the expression at the lexer's token, and moves past it. Throws Fault.
class Evaluator {
public:
    Evaluator(Lexer& lexer, const Variables& variables, Arithmetic& arithmetic)
        : lexer_(lexer), variables_(variables), arithmetic_(arithmetic) {}

    Value expression() { return binary(0); }
    /// A name with its fields: "mpc.bus".
    std::string name();
    /// The list in round brackets. `table` is what `end` refers to; null for the arguments of a function.
    std::vector<Subscript> subscripts(const Value* table);
    void expect(std::string_view spelling);
    [[noreturn]] void unexpected() const;

private:
    bool startsElement() const;
    bool atOperator(int level) const;
    bool isLastSubscript() const;
    Value binary(int level);
    Value unary(bool inExponent);
    Value primary();
    Value named();
    Value table();
    bool takePlainNumber(Value& row);

    Lexer& lexer_;
    const Variables& variables_;
    Arithmetic& arithmetic_;
    bool inTable_ = false; ///< Directly within [] or {}, where a blank can separate values.
    std::optional<int> end_;
    int nesting_ = 0;
};

} // namespace gridwright::matpower
