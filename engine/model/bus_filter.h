#pragma once

#include "engine/model/case.h"

#include <set>

namespace gridwright {

/// A part of a network. A bus must be in each set that is not empty.
struct BusFilter {
    std::set<std::string> areas; ///< The empty label stands for the buses that have no area.
    std::set<std::string> zones;
    std::set<double> voltagesKv; ///< 0 stands for the buses whose voltage is not given.

    bool operator==(const BusFilter&) const = default;

    /// Whether it lets everything pass.
    bool isEmpty() const { return areas.empty() && zones.empty() && voltagesKv.empty(); }
    bool admits(const Bus& bus) const;
    /// A corridor or link passes if either end does, so that an area keeps its ties and a level its transformers.
    template <class Branch>
    bool admitsEitherEnd(const Case& network, const Branch& branch) const {
        return admits(network.buses[branch.from]) || admits(network.buses[branch.to]);
    }

    /// "area 2; 345 kV and 500 kV"; empty if the filter is.
    std::string inWords() const;
};

/// Labels in the order that people expect: "2" comes before "10", and the empty one last.
bool isLabelBefore(std::string_view a, std::string_view b);

/// The labels that the buses have, each once and in that order, without the empty one.
std::vector<std::string> areasOf(const Case& network);
std::vector<std::string> zonesOf(const Case& network);
/// The nominal voltages, highest first. The star points of transformers do not count.
std::vector<double> voltageLevelsOf(const Case& network);

} // namespace gridwright
