#pragma once

#include "engine/model/fields.h"

#include <stdexcept>
#include <string>
#include <vector>

namespace gridwright {

enum class Severity {
    Error,   ///< No study can run.
    Warning, ///< A study can run, but perhaps not as meant.
};

/// A cell of a table; for Table::Case and Table::Settings, only `key` counts.
struct Place {
    Table table = Table::Case;
    int row = 0;
    std::string key; ///< Field::key; empty for the whole row.
    int condition = 0;

    bool operator==(const Place&) const = default;
};

struct Finding {
    Severity severity = Severity::Error;
    Place place;
    std::string message; ///< Names the element, the cause and the remedy.

    bool operator==(const Finding&) const = default;
};

/// Input that cannot be used. The message names the place, the cause and the remedy; it may have several lines.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

} // namespace gridwright
