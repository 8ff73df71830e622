#include "engine/model/contingencies.h"

#include <numeric>

namespace gridwright {

bool Contingency::strikes(std::span<const int> standing) const {
    return std::ranges::any_of(circuits, [&](const LostCircuits& lost) { return standing[lost.corridor] > 0; });
}

void Contingency::takeOut(std::span<int> standing) const {
    for (const LostCircuits& lost : circuits)
        standing[lost.corridor] = std::max(standing[lost.corridor] - lost.count, 0);
}

int Contingency::lostIn(int corridor) const {
    const auto found = std::ranges::find(circuits, corridor, &LostCircuits::corridor);
    return found == circuits.end() ? 0 : found->count;
}

std::vector<Contingency> contingenciesOf(const Case& network) {
    std::vector<Contingency> contingencies;
    contingencies.reserve(network.corridors.size());
    for (int row = 0; row < countOf(network.corridors); ++row)
        contingencies.push_back({network.corridorLabel(row), {{row}}});
    return contingencies;
}

std::vector<int> studiedOutages(const Case& network, const Settings& settings) {
    std::vector<int> outages(settings.security == Security::None ? 0 : network.corridors.size());
    std::iota(outages.begin(), outages.end(), 0);
    return outages;
}

} // namespace gridwright
