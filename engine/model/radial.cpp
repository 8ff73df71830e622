// Tarjan's bridges. In a depth-first search, the circuit by which a bus is reached is a bridge if no other circuit
// leads from that bus or its descendants to a bus that was reached earlier.
#include "engine/model/radial.h"

#include "engine/model/projects.h"

namespace gridwright {
namespace {

struct SearchedBus {
    std::vector<int> corridors;
    int next = 0;      ///< Of those, to follow.
    int arrival = -1;  ///< The corridor by which it was reached.
    int order = 0;     ///< From 1.
    int earliest = 0;  ///< The least order that it or a descendant has another circuit to.
    int equipment = 0; ///< Loads, generators and links at it and its descendants.
};

std::vector<SearchedBus> busesToSearch(const Case& network) {
    std::vector<SearchedBus> buses(network.buses.size());
    for (int row = 0; const Corridor& corridor : network.corridors) {
        if (network.isLive(corridor) && corridor.existing > 0) {
            buses[corridor.from].corridors.push_back(row);
            buses[corridor.to].corridors.push_back(row);
        }
        ++row;
    }
    for (const Load& load : network.loads)
        buses[load.bus].equipment += network.isLive(load) ? 1 : 0;
    for (const Generator& generator : network.generators)
        buses[generator.bus].equipment += network.isLive(generator) ? 1 : 0;
    for (const Link& link : network.links) {
        for (const int bus : {link.from, link.to})
            buses[bus].equipment += network.isLive(link) ? 1 : 0;
    }
    return buses;
}

/// Returns the buses beyond the bridges of the root's island.
std::vector<int> searchIsland(const Case& network, int root, std::vector<SearchedBus>& buses) {
    std::vector<int> beyond;
    int reached = buses[root].order = buses[root].earliest = 1;
    for (std::vector<int> path{root}; !path.empty();) {
        const int bus = path.back();
        SearchedBus& own = buses[bus];
        if (own.next == countOf(own.corridors)) {
            path.pop_back();
            if (path.empty())
                break;
            SearchedBus& parent = buses[path.back()];
            parent.earliest = std::min(parent.earliest, own.earliest);
            parent.equipment += own.equipment;
            if (own.earliest == own.order && network.corridors[own.arrival].existing == 1)
                beyond.push_back(bus);
        } else if (const int row = own.corridors[own.next++]; row != own.arrival) {
            const int other = network.corridors[row].from + network.corridors[row].to - bus;
            if (buses[other].order > 0) {
                own.earliest = std::min(own.earliest, buses[other].order);
                continue;
            }
            buses[other].arrival = row;
            buses[other].order = buses[other].earliest = ++reached;
            path.push_back(other);
        }
    }
    return beyond;
}

} // namespace

std::vector<bool> radialProjects(const Case& network) {
    std::vector<SearchedBus> buses = busesToSearch(network);
    std::vector<bool> radial(network.corridors.size());
    for (int root = 0; root < countOf(buses); ++root) {
        for (const int bus : buses[root].order == 0 ? searchIsland(network, root, buses) : std::vector<int>()) {
            const SearchedBus& own = buses[bus];
            if (network.corridors[own.arrival].transformer.empty() ||
                (own.equipment > 0 && own.equipment < buses[root].equipment))
                radial[projectOf(network, own.arrival)] = true;
        }
    }
    return radial;
}

} // namespace gridwright
