#pragma once

#include "engine/lp/sparse_lp.h"

#include <string>

namespace gridwright {

/// An LP with what another solver needs besides: names, and which columns are whole numbers.
struct LinearModel {
    SparseLp lp;
    std::vector<std::string> comments;
    std::vector<std::string> columnNames;
    std::vector<std::string> rowNames;
    std::vector<bool> integers;

    int addColumn(std::string name, double lower, double upper, double cost = 0);
    int addIntegerColumn(std::string name, double lower, double upper, double cost = 0);
    /// Each column at most once. A row that is to be written has one finite bound, or two equal ones.
    void addRow(std::string name, std::vector<Term> terms, double lower, double upper);
};

/// CPLEX LP format.
std::string toLpText(const LinearModel& model);
/// Free MPS.
std::string toMpsText(const LinearModel& model);

} // namespace gridwright
