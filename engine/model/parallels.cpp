#include "engine/model/parallels.h"

#include "engine/model/text.h"

#include <numeric>

namespace gridwright {

std::vector<std::vector<int>> parallelRows(const Case& network) {
    std::vector<int> rows(network.corridors.size());
    std::iota(rows.begin(), rows.end(), 0);
    return groupedBy(rows, [&](int row) { return busPairOf(network.corridors[row]); });
}

std::string withParallelCount(const std::string& label, int count) {
    return count > 1 ? concat(label, " (", count, " in parallel)") : label;
}

} // namespace gridwright
