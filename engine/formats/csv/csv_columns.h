#pragma once

#include "engine/formats/common/keys.h"

#include <string>
#include <vector>

// What people call the columns, and the units that they give them in.
namespace gridwright {

struct ColumnMeaning {
    std::string key;  ///< Empty if the header is not known.
    std::string unit; ///< As the file states it; empty if it states none.
    double factor = 1;
    std::string fault;  ///< Why the column cannot be read as `key`.
    bool exact = false; ///< The header is the key, but for letter case and punctuation.

    bool isUsable() const { return !key.empty() && fault.empty(); }
    /// No factor turns ohms into per unit; that takes the circuit's voltage.
    bool isInOhms() const { return unit == "ohm"; }
    /// Adds a statement of the unit, which must agree with any earlier one. An empty one says nothing.
    void stateUnit(const std::string& stated);
    /// In the key's own unit.
    double convert(double value) const;
};

/// The user's word on a column, which overrides its header.
struct ColumnChoice {
    std::string file;   ///< Without its folder; empty for any.
    std::string header; ///< Or "#3" for the third column.
    std::string key;    ///< Empty to leave the column out.
    std::string unit;   ///< Empty for the one that the file states.
};
using ColumnChoices = std::vector<ColumnChoice>;

/// "Demand (kW)" is load_mw with a factor of 0.001.
ColumnMeaning meaningOf(const std::string& header, const Keys& known);

/// "Load (MW)" is load_mw.
std::string headerKey(const std::string& header);

/// What stands in brackets or, if it is a unit, the last word. Empty if there is neither.
std::string unitIn(const std::string& header);

/// Whether the text is a physical unit or a currency, perhaps in brackets.
bool isUnit(const std::string& text);

/// The units in which a column can be given, its own first. Empty for text, counts and costs.
std::vector<std::string> unitsOf(std::string_view key);

bool holdsNumbers(std::string_view key);

/// The key that the text is most likely a misspelling of, if there is one.
std::optional<std::string_view> keyResembling(const std::string& text, const Keys& keys);

} // namespace gridwright
