#pragma once

#include "engine/model/fields.h"

namespace gridwright {

template <class Row>
inline constexpr bool isGenerationRow =
    std::is_base_of_v<UnitData, Row> || std::is_same_v<Row, Demand> || std::is_same_v<Row, Fuel> ||
    std::is_same_v<Row, LoadPoint> || std::is_same_v<Row, GenerationRules>;

/// In a generation case, no other cell has a default that is safe to assume.
template <class Row>
bool isOptional(const Field<Row>& field) {
    return std::holds_alternative<std::optional<double> Row::*>(field.member);
}

/// Whether a file need not hold the cell.
template <class Row>
bool isBlank(const Field<Row>& field, const Row& row) {
    if constexpr (isGenerationRow<Row>)
        return isOptional(field) && !(row.*std::get<std::optional<double> Row::*>(field.member));
    else
        return field.isDefault(row);
}

template <class Row>
std::vector<std::string_view> requiredKeys() {
    std::vector<std::string_view> keys;
    for (const Field<Row>& field : fieldsOf<Row>()) {
        if (!isOptional(field))
            keys.push_back(field.key);
    }
    return keys;
}

} // namespace gridwright
