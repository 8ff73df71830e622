#pragma once

#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

// MATLAB's matrices, as far as case files use them.
namespace gridwright::matpower {

/// Why a statement cannot be carried out: cause and remedy.
struct Fault : std::runtime_error {
    using std::runtime_error::runtime_error;

    int line = 0;       ///< 0 until the script has placed it.
    bool fatal = false; ///< It ends the reading even if the case never uses the result.
};

/// Throws the Fault of a limit: "The file <excess>, the most that Gridwright reads."
[[noreturn]] void failBeyondLimit(const std::string& excess);

struct Value {
    int rows = 0;
    int columns = 0;
    std::vector<double> numbers;    ///< Row after row.
    std::vector<std::string> texts; ///< In their place, for a text or a cell array.
    bool logical = false;
    std::vector<int> lines; ///< Where each row was written; may be shorter than the rows.

    static Value scalar(double number) { return {1, 1, {number}}; }

    int size() const { return rows * columns; }
    double at(int row, int column) const { return numbers[row * columns + column]; }
    /// The memory that it takes, counted in numbers.
    double weight() const;
    /// These throw a Fault if the value is something else.
    const Value& numeric() const;
    double asScalar() const;
};

/// One subscript; nothing stands for ":".
using Subscript = std::optional<Value>;

/// The operations on values. It counts every number that it makes, which bounds a file's time and memory.
class Arithmetic {
public:
    void spend(double count);
    Value filled(double rows, double columns, double number = 0);

    /// `symbol` is an operator such as "+" or ".*".
    Value combine(std::string_view symbol, const Value& left, const Value& right);
    Value range(double first, double step, double last);
    Value transposed(const Value& value);
    static bool takesArguments(std::string_view function);
    /// Nothing if there is no such function, or none for these arguments.
    std::optional<Value> call(std::string_view function, std::span<const Value> arguments);

    Value select(const Value& table, std::span<const Subscript> subscripts);
    /// The table grows where it must; an empty source deletes rows.
    void assign(Value& table, std::span<const Subscript> subscripts, const Value& source);

    /// Both take an empty value as nothing to add.
    void appendRight(Value& left, const Value& right);
    void appendBelow(Value& upper, const Value& lower);

private:
    struct Selection {
        std::vector<int> rows;
        std::vector<int> columns;
    };

    std::vector<int> positions(const Subscript& subscript, int extent, bool mayGrow);
    Selection selection(const Value& table, std::span<const Subscript> subscripts, bool mayGrow);
    Value pick(const Value& table, const Selection& chosen);
    std::optional<Value> callOnTable(std::string_view function, const Value& table);

    double spent_ = 0;
};

} // namespace gridwright::matpower
