#pragma once

#include "engine/model/edits.h"
#include "ui/common/text.h"
#include "ui/tables/field_columns.h"

#include <algorithm>

namespace gridwright {

template <class Row>
void moveLastTo(std::vector<Row>& rows, int place) {
    std::rotate(rows.begin() + place, rows.end() - 1, rows.end());
}

/// A column for each field, and rows that nothing else depends on. It cannot add rows yet.
template <class Row>
TableSpec plainSpec(Table table, std::vector<Row> Case::*rows, const QString& rowName) {
    return {.table = table,
            .title = capitalised(toQt(tableKey(table)).replace('_', ' ')),
            .rowName = rowName,
            .columns = fieldColumns(table),
            .rowCount = [rows](const Case& network) { return countOf(network.*rows); },
            .moveLastRow = [rows](Case& network, int place) { moveLastTo(network.*rows, place); },
            .removeRows = [rows](Case& network, const std::vector<int>& doomed) { removeRows(network.*rows, doomed); }};
}

} // namespace gridwright
