#include "engine/formats/matpower/m_value.h"

#include "engine/model/basics.h"
#include "engine/model/limits.h"
#include "engine/model/text.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

namespace gridwright::matpower {
namespace {

/// A text takes about as much memory as this many numbers, before its characters.
constexpr int numbersForText = 4;

struct Operator {
    double (*apply)(double, double);
    bool logical = false;
};

const Operator& operatorOf(std::string_view symbol) {
    static const std::map<std::string_view, Operator> all{
        {"+", {[](double a, double b) { return a + b; }}},
        {"-", {[](double a, double b) { return a - b; }}},
        {"*", {[](double a, double b) { return a * b; }}},
        {"/", {[](double a, double b) { return a / b; }}},
        {"^", {[](double a, double b) { return std::pow(a, b); }}},
        {"==", {[](double a, double b) -> double { return a == b; }, true}},
        {"~=", {[](double a, double b) -> double { return a != b; }, true}},
        {"<", {[](double a, double b) -> double { return a < b; }, true}},
        {"<=", {[](double a, double b) -> double { return a <= b; }, true}},
        {">", {[](double a, double b) -> double { return a > b; }, true}},
        {">=", {[](double a, double b) -> double { return a >= b; }, true}},
        {"&", {[](double a, double b) -> double { return a != 0 && b != 0; }, true}},
        {"|", {[](double a, double b) -> double { return a != 0 || b != 0; }, true}},
        {"min", {[](double a, double b) { return std::fmin(a, b); }}},
        {"max", {[](double a, double b) { return std::fmax(a, b); }}}};
    if (symbol.starts_with('.') || symbol == "&&" || symbol == "||")
        symbol.remove_prefix(1);
    return all.at(symbol == "!=" ? "~=" : symbol);
}

const std::map<std::string_view, double (*)(double)>& elementFunctions() {
    static const std::map<std::string_view, double (*)(double)> all{
        {"abs", [](double x) { return std::abs(x); }},
        {"sqrt", [](double x) { return std::sqrt(x); }},
        {"exp", [](double x) { return std::exp(x); }},
        {"log", [](double x) { return std::log(x); }},
        {"log10", [](double x) { return std::log10(x); }},
        {"sin", [](double x) { return std::sin(x); }},
        {"cos", [](double x) { return std::cos(x); }},
        {"tan", [](double x) { return std::tan(x); }},
        {"asin", [](double x) { return std::asin(x); }},
        {"acos", [](double x) { return std::acos(x); }},
        {"atan", [](double x) { return std::atan(x); }},
        {"deg2rad", [](double x) { return x * radiansPerDegree; }},
        {"rad2deg", [](double x) { return x / radiansPerDegree; }},
        {"round", [](double x) { return std::round(x); }},
        {"floor", [](double x) { return std::floor(x); }},
        {"ceil", [](double x) { return std::ceil(x); }},
        {"isinf", [](double x) -> double { return std::isinf(x); }},
        {"isnan", [](double x) -> double { return std::isnan(x); }}};
    return all;
}

std::string shapeOf(const Value& value) {
    return concat(value.rows, "×", value.columns);
}

/// Numbers among texts become texts: only names are ever taken from a cell array.
void appendCells(Value& target, const Value& source, int first, int count) {
    if (target.texts.empty() && source.texts.empty()) {
        target.numbers.insert(target.numbers.end(), source.numbers.begin() + first,
                              source.numbers.begin() + first + count);
        return;
    }
    std::ranges::transform(target.numbers, std::back_inserter(target.texts), formatExact);
    target.numbers.clear();
    for (int cell = first; cell < first + count; ++cell)
        target.texts.push_back(source.texts.empty() ? formatExact(source.numbers[cell]) : source.texts[cell]);
}

/// What the numbers of both cost once they have become texts.
double conversionWeight(const Value& a, const Value& b) {
    return a.texts.empty() && b.texts.empty() ? 0 : numbersForText * (countOf(a.numbers) + countOf(b.numbers));
}

} // namespace

void failBeyondLimit(const std::string& excess) {
    Fault fault(concat("The file ", excess, ", the most that Gridwright reads. Check that it is the right file."));
    fault.fatal = true;
    throw Fault(fault);
}

const Value& Value::numeric() const {
    if (!texts.empty())
        throw Fault("There is text where numbers belong. Write numbers alone.");
    return *this;
}

double Value::weight() const {
    double total = countOf(numbers);
    for (const std::string& text : texts)
        total += numbersForText + static_cast<double>(text.size()) / sizeof(double);
    return total;
}

double Value::asScalar() const {
    if (numeric().size() != 1)
        throw Fault(concat("There is a ", shapeOf(*this), " table where one number belongs. Give one number."));
    return numbers.front();
}

void Arithmetic::spend(double count) {
    spent_ += count;
    if (!(spent_ <= limits::values))
        failBeyondLimit(concat("holds or works out more than ", limits::values, " values"));
}

Value Arithmetic::filled(double rows, double columns, double number) {
    rows = std::max(std::floor(rows), 0.0);
    columns = std::max(std::floor(columns), 0.0);
    spend(std::max(rows, 1.0) * std::max(columns, 1.0));
    Value value{static_cast<int>(rows), static_cast<int>(columns)};
    value.numbers.assign(value.size(), number);
    return value;
}

Value Arithmetic::combine(std::string_view symbol, const Value& left, const Value& right) {
    const bool leftIsOne = left.numeric().size() == 1;
    const bool rightIsOne = right.numeric().size() == 1;
    if ((symbol == "*" && !leftIsOne && !rightIsOne) || (symbol == "/" && !rightIsOne) ||
        (symbol == "^" && !(leftIsOne && rightIsOne)))
        throw Fault(concat("Gridwright does no matrix algebra. Write .", symbol, " to work element by element."));
    const auto extent = [&](int a, int b) {
        if (a != b && a != 1 && b != 1)
            throw Fault(concat("A ", shapeOf(left), " and a ", shapeOf(right), " table do not fit together in \"",
                               symbol, "\". Check their sizes."));
        return a == 1 ? b : a;
    };
    const Operator& operation = operatorOf(symbol);
    Value result = filled(extent(left.rows, right.rows), extent(left.columns, right.columns));
    result.logical = operation.logical;
    for (int cell = 0; cell < result.size(); ++cell) {
        const int row = cell / result.columns;
        const int column = cell % result.columns;
        result.numbers[cell] = operation.apply(left.at(row % left.rows, column % left.columns),
                                               right.at(row % right.rows, column % right.columns));
    }
    return result;
}

Value Arithmetic::range(double first, double step, double last) {
    Value result = filled(1, step == 0 ? 0 : (last - first) / step + 1 + 1e-10);
    for (int cell = 0; cell < result.size(); ++cell)
        result.numbers[cell] = first + cell * step;
    return result;
}

Value Arithmetic::transposed(const Value& value) {
    if (!value.texts.empty() && std::min(value.rows, value.columns) == 1) {
        spend(value.weight());
        return {.rows = value.columns, .columns = value.rows, .texts = value.texts};
    }
    Value result = filled(value.numeric().columns, value.rows);
    result.logical = value.logical;
    for (int cell = 0; cell < result.size(); ++cell)
        result.numbers[cell] = value.at(cell % result.columns, cell / result.columns);
    return result;
}

std::optional<Value> Arithmetic::callOnTable(std::string_view function, const Value& table) {
    if (function == "size")
        return Value{1, 2, {static_cast<double>(table.rows), static_cast<double>(table.columns)}};
    if (function == "numel" || function == "length")
        return Value::scalar(function == "numel" || table.size() == 0 ? table.size()
                                                                      : std::max(table.rows, table.columns));
    if (const auto found = elementFunctions().find(function); found != elementFunctions().end()) {
        Value result = filled(table.numeric().rows, table.columns);
        std::ranges::transform(table.numbers, result.numbers.begin(), found->second);
        result.logical = function.starts_with("is");
        return result;
    }
    if (std::min(table.rows, table.columns) != 1 || !table.texts.empty())
        return std::nullopt;
    spend(table.size());
    if (function == "sum")
        return Value::scalar(std::accumulate(table.numbers.begin(), table.numbers.end(), 0.0));
    if (function == "min" || function == "max")
        return Value::scalar(
            std::accumulate(table.numbers.begin(), table.numbers.end(), table.numbers[0], operatorOf(function).apply));
    if (function != "find")
        return std::nullopt;
    Value found{0, 1};
    for (int cell = 0; cell < table.size(); ++cell) {
        if (table.numbers[cell] != 0)
            found.numbers.push_back(cell + 1);
    }
    found.rows = countOf(found.numbers);
    return table.rows == 1 ? transposed(found) : found;
}

bool Arithmetic::takesArguments(std::string_view function) {
    static const std::set<std::string_view> onTables{"size", "numel", "length", "sum",  "min",
                                                     "max",  "find",  "zeros",  "ones", "struct"};
    return onTables.contains(function) || elementFunctions().contains(function);
}

std::optional<Value> Arithmetic::call(std::string_view function, std::span<const Value> arguments) {
    if (arguments.empty()) {
        static const std::map<std::string_view, Value> constants{
            {"Inf", Value::scalar(infinity)},
            {"inf", Value::scalar(infinity)},
            {"NaN", Value::scalar(std::nan(""))},
            {"nan", Value::scalar(std::nan(""))},
            {"pi", Value::scalar(std::numbers::pi)},
            {"eps", Value::scalar(std::numeric_limits<double>::epsilon())},
            {"true", {1, 1, {1}, {}, true}},
            {"false", {1, 1, {0}, {}, true}},
            {"struct", {}}};
        const auto found = constants.find(function);
        return found == constants.end() ? std::nullopt : std::optional(found->second);
    }
    if ((function == "zeros" || function == "ones") && arguments.size() <= 2) {
        const Value& first = arguments.front().numeric();
        const double number = function == "ones" ? 1 : 0;
        return arguments.size() == 1 && first.size() == 2
                   ? filled(first.numbers[0], first.numbers[1], number)
                   : filled(first.asScalar(), arguments.back().asScalar(), number);
    }
    if (arguments.size() == 1)
        return callOnTable(function, arguments[0]);
    if (arguments.size() == 2 && (function == "min" || function == "max"))
        return combine(function, arguments[0], arguments[1]);
    if (arguments.size() == 2 && function == "size") {
        const double dimension = arguments[1].asScalar();
        return Value::scalar(dimension == 1 ? arguments[0].rows : dimension == 2 ? arguments[0].columns : 1);
    }
    return std::nullopt;
}

std::vector<int> Arithmetic::positions(const Subscript& subscript, int extent, bool mayGrow) {
    spend(subscript ? subscript->size() : extent);
    std::vector<int> chosen(subscript ? 0 : extent);
    std::iota(chosen.begin(), chosen.end(), 0);
    if (!subscript)
        return chosen;
    if (std::min(subscript->numeric().rows, subscript->columns) > 1)
        throw Fault("Gridwright takes no table as a subscript. Give rows and columns as lists.");
    for (int cell = 0; cell < subscript->size(); ++cell) {
        if (subscript->logical && subscript->numbers[cell] == 0)
            continue;
        const double position = subscript->logical ? cell + 1 : subscript->numbers[cell];
        if (!(position >= 1 && position <= (mayGrow ? limits::rows : extent)) || position != std::floor(position))
            throw Fault(
                concat("The subscript ", position, " is not a whole number from 1 to ", extent, ". Correct it."));
        chosen.push_back(static_cast<int>(position) - 1);
    }
    return chosen;
}

Arithmetic::Selection Arithmetic::selection(const Value& table, std::span<const Subscript> subscripts, bool mayGrow) {
    if (subscripts.size() == 2)
        return {positions(subscripts[0], table.numeric().rows, mayGrow),
                positions(subscripts[1], table.columns, mayGrow)};
    if (subscripts.size() != 1 || std::min(table.numeric().rows, table.columns) > 1)
        throw Fault("A table takes two subscripts here. Give its rows and its columns.");
    if (table.rows > 1)
        return {positions(subscripts[0], table.size(), mayGrow), {0}};
    return {{0}, positions(subscripts[0], table.size(), mayGrow)};
}

Value Arithmetic::pick(const Value& table, const Selection& chosen) {
    Value result = filled(countOf(chosen.rows), countOf(chosen.columns));
    result.logical = table.logical;
    for (int cell = 0; cell < result.size(); ++cell)
        result.numbers[cell] = table.at(chosen.rows[cell / result.columns], chosen.columns[cell % result.columns]);
    for (const int row : chosen.rows)
        result.lines.push_back(row < countOf(table.lines) ? table.lines[row] : 0);
    return result;
}

Value Arithmetic::select(const Value& table, std::span<const Subscript> subscripts) {
    Value result = pick(table, selection(table, subscripts, false));
    const bool asColumn = subscripts.size() == 1 && result.rows == 1 &&
                          (!subscripts[0] || (table.size() == 1 && subscripts[0]->rows > 1));
    return asColumn ? transposed(result) : result;
}

void Arithmetic::assign(Value& table, std::span<const Subscript> subscripts, const Value& source) {
    const bool deletes = source.numeric().rows == 0 && source.columns == 0 && subscripts.size() == 2 && !subscripts[1];
    Selection chosen = selection(table, subscripts, !deletes);
    if (deletes) {
        std::ranges::sort(chosen.rows);
        std::vector<int> kept = positions(std::nullopt, table.rows, false);
        std::erase_if(kept, [&](int row) { return std::ranges::binary_search(chosen.rows, row); });
        table = pick(table, {kept, chosen.columns});
        return;
    }
    if (table.size() == 0 && subscripts.size() == 2 && !subscripts[1] && chosen.columns.empty())
        chosen.columns = positions(std::nullopt, chosen.rows.size() == 1 ? source.size() : source.columns, false);
    const int rows = countOf(chosen.rows);
    const int columns = countOf(chosen.columns);
    spend(static_cast<double>(rows) * columns);
    const bool bothLists = std::min(rows, columns) <= 1 && std::min(source.rows, source.columns) <= 1;
    if (source.size() != 1 && (source.size() != rows * columns || (!bothLists && source.rows != rows)))
        throw Fault(
            concat("A ", shapeOf(source), " table is assigned to ", rows, "×", columns, " cells. Check the sizes."));
    if (rows * columns == 0)
        return;
    if (const int wider = std::ranges::max(chosen.columns) + 1 - table.columns; wider > 0) {
        if (table.size() == 0)
            table = filled(table.rows, table.columns + wider);
        else
            appendRight(table, filled(table.rows, wider));
    }
    if (const int longer = std::ranges::max(chosen.rows) + 1 - table.rows; longer > 0)
        appendBelow(table, filled(longer, table.columns));
    table.logical = table.logical && source.logical;
    for (int cell = 0; cell < rows * columns; ++cell)
        table.numbers[chosen.rows[cell / columns] * table.columns + chosen.columns[cell % columns]] =
            source.numbers[cell % source.size()];
}

void Arithmetic::appendRight(Value& left, const Value& right) {
    if (right.size() == 0)
        return;
    if (left.size() == 0)
        left = {.rows = right.rows, .logical = right.logical, .lines = right.lines};
    if (left.rows != right.rows)
        throw Fault(
            concat("Tables of ", left.rows, " and ", right.rows, " rows stand side by side. Make them as long."));
    spend(right.weight() + conversionWeight(left, right));
    if (left.rows == 1) {
        appendCells(left, right, 0, right.columns);
    } else {
        spend(left.weight());
        Value joined;
        for (int row = 0; row < left.rows; ++row) {
            appendCells(joined, left, row * left.columns, left.columns);
            appendCells(joined, right, row * right.columns, right.columns);
        }
        left.numbers = std::move(joined.numbers);
        left.texts = std::move(joined.texts);
    }
    left.columns += right.columns;
    left.logical = left.logical && right.logical;
}

void Arithmetic::appendBelow(Value& upper, const Value& lower) {
    if (lower.size() == 0)
        return;
    if (upper.size() == 0)
        upper = {.columns = lower.columns, .logical = lower.logical};
    if (upper.columns != lower.columns)
        throw Fault(concat("This row has ", countInWords(lower.columns, "value"), ", but the rows above have ",
                           upper.columns, ". Give every row as many."));
    if (upper.rows + lower.rows > limits::rows)
        failBeyondLimit(concat("has a table of more than ", limits::rows, " rows"));
    spend(conversionWeight(upper, lower));
    appendCells(upper, lower, 0, lower.size());
    upper.lines.resize(upper.rows);
    upper.lines.insert(upper.lines.end(), lower.lines.begin(), lower.lines.end());
    upper.rows += lower.rows;
    upper.logical = upper.logical && lower.logical;
}

} // namespace gridwright::matpower
