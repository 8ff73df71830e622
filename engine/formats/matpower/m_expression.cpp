#include "engine/formats/matpower/m_expression.h"

#include "engine/model/basics.h"
#include "engine/model/limits.h"
#include "engine/model/text.h"

#include <algorithm>
#include <utility>

namespace gridwright::matpower {
namespace {

/// From the loosest to the tightest; signs and powers follow.
const std::vector<std::vector<std::string_view>> operatorLevels{
    {"||"}, {"&&"}, {"|"}, {"&"}, {"==", "~=", "!=", "<", "<=", ">", ">="}, {":"}, {"+", "-"}, {"*", "/", ".*", "./"}};

const char* const plainTablesRemedy = "Write the numbers out, or run the file in MATPOWER and save it with savecase.";

bool endsRow(const Token& token) {
    return token.kind == TokenKind::Newline || token.is(";") || token.is("]") || token.is("}");
}

} // namespace

void Evaluator::unexpected() const {
    throw Fault(concat("Gridwright does not expect ", lexer_.token().inWords(),
                       " here. Look for a slip of the pen, or an open bracket or quote."));
}

void Evaluator::expect(std::string_view spelling) {
    if (!lexer_.accept(spelling))
        unexpected();
}

bool Evaluator::startsElement() const {
    const Token& token = lexer_.token();
    if (!inTable_ || !token.spaceBefore)
        return false;
    if (token.is("+") || token.is("-"))
        return !token.spaceAfter;
    return token.kind != TokenKind::Symbol || token.opens() || token.is("~");
}

bool Evaluator::atOperator(int level) const {
    return lexer_.token().kind == TokenKind::Symbol && !startsElement() &&
           std::ranges::count(operatorLevels[level], lexer_.token().text) > 0;
}

Value Evaluator::binary(int level) {
    if (level == countOf(operatorLevels))
        return unary(false);
    Value left = binary(level + 1);
    while (atOperator(level)) {
        const std::string_view symbol = lexer_.token().text;
        lexer_.advance();
        const Value right = binary(level + 1);
        if (symbol != ":")
            left = arithmetic_.combine(symbol, left, right);
        else if (lexer_.accept(":"))
            left = arithmetic_.range(left.asScalar(), right.asScalar(), binary(level + 1).asScalar());
        else
            left = arithmetic_.range(left.asScalar(), 1, right.asScalar());
    }
    return left;
}

/// -2^2 is -4, 2^-1 is 0.5, and 2^3^2 is 64.
Value Evaluator::unary(bool inExponent) {
    if (++nesting_ > limits::nesting)
        failBeyondLimit(concat("nests more than ", limits::nesting, " brackets or signs"));
    arithmetic_.spend(4); // A step takes longer than a number does.
    Value value;
    if (lexer_.accept("-")) {
        value = arithmetic_.combine("*", Value::scalar(-1), unary(inExponent));
    } else if (lexer_.accept("+")) {
        value = unary(inExponent);
    } else if (lexer_.accept("~") || lexer_.accept("!")) {
        value = arithmetic_.combine("==", Value::scalar(0), unary(inExponent));
    } else {
        value = primary();
        while (!inExponent) {
            const std::string_view symbol = lexer_.token().text;
            if (!lexer_.token().spaceBefore && (lexer_.accept("'") || lexer_.accept(".'")))
                value = arithmetic_.transposed(value);
            else if (lexer_.accept("^") || lexer_.accept(".^"))
                value = arithmetic_.combine(symbol, value, unary(true));
            else
                break;
        }
    }
    --nesting_;
    return value;
}

Value Evaluator::primary() {
    const Token token = lexer_.token();
    if (token.kind == TokenKind::Name)
        return named();
    if (token.is("[") || token.is("{"))
        return table();
    if (lexer_.accept("(")) {
        const bool wasInTable = std::exchange(inTable_, false);
        Value value = expression();
        inTable_ = wasInTable;
        expect(")");
        return value;
    }
    if (token.kind != TokenKind::Number && token.kind != TokenKind::Text)
        unexpected();
    lexer_.advance();
    if (token.kind == TokenKind::Number)
        return Value::scalar(token.number);
    return {.rows = 1, .columns = 1, .texts = {token.unquoted()}};
}

std::string Evaluator::name() {
    std::string whole;
    do {
        if (lexer_.token().kind != TokenKind::Name)
            unexpected();
        whole += concat(whole.empty() ? "" : ".", lexer_.token().text);
        lexer_.advance();
        if (constexpr int longest = 200; countOf(whole) > longest)
            failBeyondLimit(concat("has a name of more than ", longest, " characters"));
    } while (lexer_.accept("."));
    return whole;
}

std::vector<Subscript> Evaluator::subscripts(const Value* table) {
    expect("(");
    const bool wasInTable = std::exchange(inTable_, false);
    const std::optional<int> outerEnd = end_;
    std::vector<Subscript> list;
    while (!lexer_.token().is(")")) {
        if (!list.empty())
            expect(",");
        if (constexpr int most = 8; countOf(list) == most)
            unexpected();
        if (table)
            end_ = !list.empty()                                                     ? table->columns
                   : std::min(table->rows, table->columns) == 1 && isLastSubscript() ? table->size()
                                                                                     : table->rows;
        list.push_back(table && lexer_.accept(":") ? Subscript() : expression());
    }
    lexer_.advance();
    inTable_ = wasInTable;
    end_ = outerEnd;
    return list;
}

/// Looks ahead, since `end` in a lone subscript counts all cells.
bool Evaluator::isLastSubscript() const {
    Lexer ahead = lexer_;
    while (ahead.token().kind != TokenKind::End &&
           (ahead.depth() > lexer_.depth() || !(ahead.token().is(",") || ahead.token().closes()))) {
        arithmetic_.spend(1);
        ahead.advance();
    }
    return ahead.token().closes();
}

Value Evaluator::named() {
    if (end_ && lexer_.accept("end"))
        return Value::scalar(*end_);
    const int line = lexer_.token().line;
    const std::string whole = name();
    const bool hasList = lexer_.token().is("(") && !startsElement();
    if (const auto found = variables_.find(whole); found != variables_.end()) {
        const Variable& variable = found->second;
        if (variable.unknown)
            throw Fault(*variable.unknown);
        if (hasList)
            return arithmetic_.select(variable.value, subscripts(&variable.value));
        arithmetic_.spend(variable.value.weight());
        return variable.value;
    }
    std::vector<Value> arguments;
    if (hasList && Arithmetic::takesArguments(whole)) {
        for (Subscript& argument : subscripts(nullptr))
            arguments.push_back(std::move(*argument));
    }
    if (std::optional<Value> result = arithmetic_.call(whole, arguments))
        return std::move(*result);
    Fault fault(concat("Gridwright cannot work out \"", whole, hasList ? "(…)" : "", "\". ", plainTablesRemedy));
    fault.line = line;
    throw Fault(fault);
}

/// Nearly every value of a table is a number with at most a sign, and needs none of the machinery above.
bool Evaluator::takePlainNumber(Value& row) {
    const Lexer bookmark = lexer_;
    const double sign = lexer_.accept("-") ? -1 : 1;
    if (lexer_.token().kind == TokenKind::Number && row.rows <= 1 && row.texts.empty()) {
        const double number = sign * lexer_.token().number;
        lexer_.advance();
        if (startsElement() || endsRow(lexer_.token()) || lexer_.token().is(",")) {
            arithmetic_.spend(1);
            row.numbers.push_back(number);
            row.rows = 1;
            ++row.columns;
            row.logical = false;
            return true;
        }
    }
    lexer_ = bookmark;
    return false;
}

Value Evaluator::table() {
    const Token opening = lexer_.token();
    lexer_.advance();
    const bool wasInTable = std::exchange(inTable_, true);
    Value whole;
    Value row;
    for (int line = 0;;) {
        const Token& token = lexer_.token();
        if (token.kind == TokenKind::End || token.is("=")) {
            Fault fault(concat("The table that begins here is never closed. End it with ", opening.is("[") ? "]" : "}",
                               ";, or check that the file is whole."));
            fault.line = opening.line;
            throw Fault(fault);
        }
        if (endsRow(token)) {
            if (row.rows == 1)
                row.lines = {line};
            arithmetic_.appendBelow(whole, row);
            row = {};
            if (token.closes())
                break;
            lexer_.advance();
            continue;
        }
        if (row.size() == 0)
            line = token.line;
        if (!takePlainNumber(row))
            arithmetic_.appendRight(row, expression());
        if (!lexer_.accept(",") && !startsElement() && !endsRow(token) && token.kind != TokenKind::End &&
            !token.is("="))
            unexpected();
    }
    expect(opening.is("[") ? "]" : "}");
    inTable_ = wasInTable;
    return whole;
}

} // namespace gridwright::matpower
