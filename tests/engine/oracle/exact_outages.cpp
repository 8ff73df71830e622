#include "tests/engine/oracle/exact_outages.h"

#include <numeric>
#include <stdexcept>

namespace gridwright::oracle {
namespace {

constexpr int everyCircuit = 1'000'000;

bool anyIsLost(const std::vector<int>& counts) {
    return std::ranges::any_of(counts, [](int count) { return count > 0; });
}

template <class Added>
std::vector<int> circuitsWith(const Case& network, Added added) {
    std::vector<int> circuits(network.corridors.size());
    for (int row = 0; row < countOf(circuits); ++row) {
        if (network.isLive(network.corridors[row]))
            circuits[row] = network.corridors[row].existing + added(leadingRow(network, row));
    }
    return circuits;
}

std::vector<int> rowsThatFailWith(const Case& network, int corridor) {
    std::vector<int> rows;
    for (int row = 0; row < countOf(network.corridors); ++row) {
        if (leadingRow(network, row) == leadingRow(network, corridor))
            rows.push_back(row);
    }
    return rows;
}

bool hasEquipment(const Case& network, const std::vector<int>& islandOf, int island) {
    const auto isHere = [&](const auto& own) { return network.isLive(own) && islandOf[own.bus] == island; };
    const auto endsHere = [&](const Link& own) {
        return network.isLive(own) && (islandOf[own.from] == island || islandOf[own.to] == island);
    };
    return std::ranges::any_of(network.loads, isHere) || std::ranges::any_of(network.generators, isHere) ||
           std::ranges::any_of(network.links, endsHere);
}

bool isOnlyConnection(const Case& network, int row) {
    std::vector<int> circuits = existingCircuits(network);
    if (circuits[row]-- != 1)
        return false;
    const std::vector<int> islandOf = islandsOf(network, circuits);
    const Corridor& own = network.corridors[row];
    if (islandOf[own.from] == islandOf[own.to])
        return false;
    return own.transformer.empty() ||
           (hasEquipment(network, islandOf, islandOf[own.from]) && hasEquipment(network, islandOf, islandOf[own.to]));
}

void loseCircuit(Outage& outage, const Case& network, int corridor) {
    for (const int row : rowsThatFailWith(network, corridor))
        ++outage.circuits[row];
}

/// A transformer with a winding at the bus keeps its other windings.
void loseBus(Outage& outage, const Case& network, int bus) {
    outage.buses[bus] = 1;
    for (int row = 0; row < countOf(network.corridors); ++row) {
        const Corridor& own = network.corridors[row];
        if (network.isLive(own) && (own.from == bus || own.to == bus))
            outage.circuits[row] = everyCircuit;
    }
    for (int row = 0; row < countOf(network.generators); ++row) {
        if (network.isLive(network.generators[row]) && network.generators[row].bus == bus)
            outage.generators[row] = 1;
    }
    for (int row = 0; row < countOf(network.links); ++row) {
        if (const Link& own = network.links[row]; network.isLive(own) && (own.from == bus || own.to == bus))
            outage.links[row] = own.existing;
    }
}

void loseItem(Outage& outage, const Case& network, const ContingencyItem& item) {
    const int row = item.row - 1;
    if (row < 0)
        throw std::invalid_argument("The oracle finds equipment only by its row.");
    if (item.kind == "corridor")
        loseCircuit(outage, network, row);
    else if (item.kind == "generator" && network.isLive(network.generators[row]))
        outage.generators[row] = 1;
    else if (item.kind == "link" && network.isLive(network.links[row]))
        outage.links[row] = std::min(outage.links[row] + 1, network.links[row].existing);
    else if (item.kind == "bus" && network.buses[row].inService)
        loseBus(outage, network, row);
}

} // namespace

int leadingRow(const Case& network, int corridor) {
    const std::string& label = network.corridors[corridor].transformer;
    while (!label.empty() && corridor > 0 && network.corridors[corridor - 1].transformer == label)
        --corridor;
    return corridor;
}

Case withProjectsOnly(Case network) {
    for (int row = 0; row < countOf(network.corridors); ++row) {
        if (leadingRow(network, row) != row)
            network.corridors[row].minNew = network.corridors[row].maxNew = 0;
    }
    return network;
}

std::vector<int> existingCircuits(const Case& network) {
    return circuitsWith(network, [](int) { return 0; });
}

std::vector<int> circuitsWithAllBuilt(const Case& network) {
    return circuitsWith(network, [&](int project) { return network.corridors[project].maxNew; });
}

std::vector<int> circuitsUnder(const Case& network, const Plan& plan, int stage) {
    return circuitsWith(network, [&](int project) { return plan.builtBy(stage, project); });
}

std::vector<int> islandsOf(const Case& network, const std::vector<int>& circuits) {
    std::vector<int> islandOf(network.buses.size());
    std::iota(islandOf.begin(), islandOf.end(), 0);
    for (int corridor = 0; corridor < countOf(circuits); ++corridor) {
        const int absorbed = islandOf[network.corridors[corridor].from];
        const int absorbing = islandOf[network.corridors[corridor].to];
        if (circuits[corridor] > 0)
            std::replace(islandOf.begin(), islandOf.end(), absorbed, absorbing);
    }
    return islandOf;
}

Outage::Outage(const Case& network)
    : circuits(network.corridors.size()), generators(network.generators.size()), links(network.links.size()),
      buses(network.buses.size()) {}

bool Outage::takesGenerator() const {
    return anyIsLost(generators);
}

bool Outage::takesBus() const {
    return anyIsLost(buses);
}

bool Outage::takesMoreThanCircuits() const {
    return takesGenerator() || takesBus() || anyIsLost(links);
}

std::vector<int> Outage::circuitsLeft(std::vector<int> standing) const {
    for (int row = 0; row < countOf(standing); ++row)
        standing[row] = std::max(standing[row] - circuits[row], 0);
    return standing;
}

std::vector<std::string> contingencyLabels(const Case& network) {
    std::vector<std::string> labels;
    for (const ContingencyItem& item : network.contingencies) {
        if (std::ranges::find(labels, item.contingency) == labels.end())
            labels.push_back(item.contingency);
    }
    return labels;
}

std::vector<Outage> outagesToWithstand(const Case& network, const Settings& settings) {
    std::vector<Outage> outages;
    if (settings.security == Security::None)
        return outages;
    for (int row = 0; settings.outages != Outages::Listed && row < countOf(network.corridors); ++row) {
        const bool isSpared = settings.outages == Outages::Meshed &&
                              std::ranges::any_of(rowsThatFailWith(network, row),
                                                  [&](int winding) { return isOnlyConnection(network, winding); });
        if (leadingRow(network, row) == row && network.corridors[row].outage && !isSpared) {
            outages.emplace_back(network).place = row;
            loseCircuit(outages.back(), network, row);
        }
    }
    for (int place = countOf(network.corridors); const std::string& label : contingencyLabels(network)) {
        outages.emplace_back(network).place = place++;
        for (const ContingencyItem& item : network.contingencies) {
            if (item.contingency == label)
                loseItem(outages.back(), network, item);
        }
    }
    return outages;
}

} // namespace gridwright::oracle
