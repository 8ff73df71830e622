#pragma once

#include "engine/model/case.h"

#include <functional>

namespace gridwright::matpower {

/// A row of mpc.branch or mpc.ne_branch, which is one circuit.
struct BranchRow {
    int corridor = 0;
    int copy = 0; ///< Which of the corridor's circuits, from 0.
};

/// The rows for `circuits(corridor)` circuits of each corridor. The windings of each transformer stay together.
std::vector<BranchRow> branchRows(const Case& network, const std::function<int(int corridor)>& circuits);

} // namespace gridwright::matpower
