#include "engine/formats/matpower/branch_rows.h"

#include "engine/model/projects.h"

namespace gridwright::matpower {

std::vector<BranchRow> branchRows(const Case& network, const std::function<int(int corridor)>& circuits) {
    std::vector<BranchRow> rows;
    for (int project = 0; project < countOf(network.corridors); ++project) {
        const std::vector<int> corridors = corridorsOf(network, project);
        for (int copy = 0, copies = circuits(project); copy < copies; ++copy) {
            for (const int corridor : corridors)
                rows.push_back({corridor, copy});
        }
    }
    return rows;
}

} // namespace gridwright::matpower
