#pragma once

#include "engine/lp/sparse_lp.h"

#include <string>

namespace gridwright {

/// A mixed-integer minimisation as plain data, to be written for another solver.
struct LinearModel {
    struct Column {
        std::string name;
        double lower = 0;
        double upper = 0;
        double cost = 0;
        bool integer = false;
    };
    enum class Sense { AtLeast, AtMost, Equal };
    struct Row {
        std::string name;
        std::vector<Term> terms; ///< Each column at most once.
        Sense sense = Sense::Equal;
        double side = 0;
    };

    std::vector<std::string> comments;
    std::vector<Column> columns;
    std::vector<Row> rows;

    int addColumn(Column column) {
        columns.push_back(std::move(column));
        return countOf(columns) - 1;
    }
};

/// CPLEX LP format.
std::string toLpText(const LinearModel& model);
/// Free MPS.
std::string toMpsText(const LinearModel& model);

} // namespace gridwright
