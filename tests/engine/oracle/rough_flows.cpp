#include "tests/engine/oracle/rough_flows.h"

#include <cmath>

namespace gridwright::oracle {
namespace {

/// Gauss-Jordan elimination. The last column is the right side, and becomes the solution.
void solveInPlace(std::vector<std::vector<long double>>& rows) {
    const int size = countOf(rows);
    for (int step = 0; step < size; ++step) {
        for (int row = step + 1; row < size; ++row) {
            if (std::abs(rows[row][step]) > std::abs(rows[step][step]))
                rows[row].swap(rows[step]);
        }
        long double* const pivotRow = rows[step].data();
        for (int column = size; column >= step; --column)
            pivotRow[column] /= pivotRow[step];
        for (int row = 0; row < size; ++row) {
            long double* const target = rows[row].data();
            for (int column = size; row != step && column >= step; --column)
                target[column] -= target[step] * pivotRow[column];
        }
    }
}

} // namespace

std::vector<double> roughFlowsMw(const Case& network, const std::vector<int>& circuits) {
    constexpr long double leakMw = 1e-3L; // For each radian. It takes up what an island lacks or has over.
    const int buses = countOf(network.buses);
    const int condition = network.conditionCount() - 1;
    std::vector<std::vector<long double>> rows(buses, std::vector<long double>(buses + 1));
    for (int bus = 0; bus < buses; ++bus)
        rows[bus][bus] = leakMw;
    for (const Load& load : network.loads)
        rows[load.bus][buses] -= load.mw[condition];
    for (const Generator& generator : network.generators)
        rows[generator.bus][buses] += generator.scheduledMw[condition];
    const auto susceptance = [&](const Corridor& own) { return network.baseMva / (own.reactancePu * own.tap); };
    for (int index = 0; const Corridor& corridor : network.corridors) {
        const long double total = circuits[index++] * susceptance(corridor);
        rows[corridor.from][corridor.from] += total;
        rows[corridor.to][corridor.to] += total;
        rows[corridor.from][corridor.to] -= total;
        rows[corridor.to][corridor.from] -= total;
        rows[corridor.from][buses] += total * corridor.shiftDeg * radiansPerDegree;
        rows[corridor.to][buses] -= total * corridor.shiftDeg * radiansPerDegree;
    }
    solveInPlace(rows);
    std::vector<double> flowsMw;
    for (int index = 0; const Corridor& corridor : network.corridors) {
        const long double angle =
            rows[corridor.from][buses] - rows[corridor.to][buses] - corridor.shiftDeg * radiansPerDegree;
        flowsMw.push_back(circuits[index++] > 0 ? static_cast<double>(angle * susceptance(corridor)) : 0);
    }
    return flowsMw;
}

} // namespace gridwright::oracle
