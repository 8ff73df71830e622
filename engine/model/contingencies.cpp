#include "engine/model/contingencies.h"

#include "engine/model/names.h"
#include "engine/model/projects.h"
#include "engine/model/radial.h"

#include <map>
#include <set>

namespace gridwright {
namespace {

void loseCircuits(Contingency& contingency, int corridor, int count) {
    const auto found = std::ranges::find(contingency.circuits, corridor, &Contingency::LostCircuits::corridor);
    if (found == contingency.circuits.end())
        contingency.circuits.push_back({corridor, count});
    else
        found->count = std::min(found->count + count, Contingency::all);
}

void loseGenerator(Contingency& contingency, const Case& network, int row) {
    const Generator& own = network.generators[row];
    if ((network.isLive(own) || own.maxNew > 0) && std::ranges::count(contingency.generators, row) == 0)
        contingency.generators.push_back(row);
}

void loseLinks(Contingency& contingency, const Case& network, int row, int count) {
    const Link& link = network.links[row];
    const int links = network.isLive(link) ? link.existing : std::min(link.maxNew, 1);
    for (; count > 0 && std::ranges::count(contingency.links, row) < links; --count)
        contingency.links.push_back(row);
}

void loseBus(Contingency& contingency, const Case& network, int bus) {
    if (!network.buses[bus].inService || std::ranges::count(contingency.buses, bus) > 0)
        return;
    contingency.buses.push_back(bus);
    for (int row = 0; row < countOf(network.corridors); ++row) {
        if (network.corridors[row].from == bus || network.corridors[row].to == bus)
            loseCircuits(contingency, row, Contingency::all);
    }
    for (int row = 0; row < countOf(network.generators); ++row) {
        if (network.generators[row].bus == bus)
            loseGenerator(contingency, network, row);
    }
    for (int row = 0; row < countOf(network.links); ++row) {
        if (network.links[row].from == bus || network.links[row].to == bus)
            loseLinks(contingency, network, row, Contingency::all);
    }
}

void lose(Contingency& contingency, const Case& network, EquipmentKind kind, int row) {
    switch (kind) {
    case EquipmentKind::Corridor:
        for (const int corridor : corridorsOf(network, projectOf(network, row)))
            loseCircuits(contingency, corridor, 1);
        return;
    case EquipmentKind::Generator:
        return loseGenerator(contingency, network, row);
    case EquipmentKind::Link:
        return loseLinks(contingency, network, row, 1);
    case EquipmentKind::Bus:
        return loseBus(contingency, network, row);
    }
}

} // namespace

bool Contingency::strikes(std::span<const int> standing) const {
    return movesPower() ||
           std::ranges::any_of(circuits, [&](const LostCircuits& lost) { return standing[lost.corridor] > 0; });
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
    std::vector<Contingency> contingencies(network.corridors.size());
    for (int row = 0; row < countOf(network.corridors); ++row) {
        Contingency& own = contingencies[row];
        own.name = equipmentLabel(network, EquipmentKind::Corridor, row);
        lose(own, network, EquipmentKind::Corridor, row);
    }
    std::map<std::string_view, int> places;
    for (const ContingencyItem& item : network.contingencies) {
        const auto [place, isNew] = places.try_emplace(item.contingency, countOf(contingencies));
        if (isNew)
            contingencies.push_back({item.contingency});
        const std::optional<EquipmentKind> kind = fromName<EquipmentKind>(item.kind);
        if (const std::optional<int> row = findEquipment(network, item); kind && row)
            lose(contingencies[place->second], network, *kind, *row);
    }
    return contingencies;
}

std::vector<std::string> listedContingencies(const Case& network) {
    std::vector<std::string> labels;
    std::set<std::string_view> seen;
    for (const ContingencyItem& item : network.contingencies) {
        if (seen.insert(item.contingency).second)
            labels.push_back(item.contingency);
    }
    return labels;
}

int contingencyCount(const Case& network) {
    return countOf(network.corridors) + countOf(listedContingencies(network));
}

std::string outageLabel(const Case& network, int outage) {
    if (const int listed = outage - countOf(network.corridors); listed >= 0)
        return "contingency " + listedContingencies(network).at(listed);
    return (network.corridors[outage].transformer.empty() ? "a circuit of " : "transformer ") +
           equipmentLabel(network, EquipmentKind::Corridor, outage);
}

std::vector<int> studiedOutages(const Case& network, const Settings& settings) {
    std::vector<int> outages;
    if (settings.security == Security::None)
        return outages;
    const std::vector<bool> spared =
        settings.outages == Outages::Meshed ? radialProjects(network) : std::vector<bool>(network.corridors.size());
    for (int row = 0; row < countOf(network.corridors) && settings.outages != Outages::Listed; ++row) {
        if (network.corridors[row].outage && projectOf(network, row) == row && !spared[row])
            outages.push_back(row);
    }
    for (int place = countOf(network.corridors), end = contingencyCount(network); place < end; ++place)
        outages.push_back(place);
    return outages;
}

double outageRatingMw(const Corridor& corridor, const Settings& settings) {
    if (settings.emergencyRatings && corridor.emergencyMw)
        return *corridor.emergencyMw;
    return corridor.capacityMw.value_or(infinity) * settings.emergencyFactor;
}

} // namespace gridwright
