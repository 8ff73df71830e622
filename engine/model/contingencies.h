#pragma once

#include "engine/model/case.h"
#include "engine/model/settings.h"

#include <span>

namespace gridwright {

/// A named set of equipment that fails together. A lost bus brings its circuits, generators and links into the set.
struct Contingency {
    struct LostCircuits {
        int corridor = 0;
        int count = 1;
    };
    /// More than any corridor or link can have.
    static constexpr int all = 1000;

    std::string name;
    std::vector<LostCircuits> circuits; ///< Each corridor at most once.
    std::vector<int> generators;
    std::vector<int> links; ///< A row stands here once for each of its links that is lost.
    std::vector<int> buses;

    /// Whether it takes out more than circuits, so that injections change.
    bool movesPower() const { return !generators.empty() || !links.empty() || !buses.empty(); }
    bool isOneCircuit() const { return circuits.size() == 1 && circuits.front().count == 1 && !movesPower(); }
    /// Whether the network has anything for it to take out.
    bool strikes(std::span<const int> standing) const;
    /// Leaves the circuits that stay in service.
    void takeOut(std::span<int> standing) const;
    int lostIn(int corridor) const;
};

/// Every contingency of a valid case; a Situation names one by its place here. First comes the loss of one circuit (or
/// one whole transformer) of each project, in the project's place. The listed ones follow, by their first rows.
std::vector<Contingency> contingenciesOf(const Case& network);
/// The size of that list.
int contingencyCount(const Case& network);
/// The labels of the listed ones.
std::vector<std::string> listedContingencies(const Case& network);
/// "a circuit of 2-6", "transformer 1-2-3", or "contingency Tower 7".
std::string outageLabel(const Case& network, int outage);

/// The places of those that a plan must withstand, in rising order.
std::vector<int> studiedOutages(const Case& network, const Settings& settings);

/// Of one circuit during an outage; infinite if there is no limit.
double outageRatingMw(const Corridor& corridor, const Settings& settings);

/// The row of the equipment that the item means, from 0.
std::optional<int> findEquipment(const Case& network, const ContingencyItem& item);
/// Its name, or else its buses.
std::string equipmentLabel(const Case& network, EquipmentKind kind, int row);

struct ItemFault {
    std::string key; ///< The column.
    std::string message;
};
/// Why the item means no equipment, if it does not.
std::optional<ItemFault> faultOf(const Case& network, const ContingencyItem& item);

} // namespace gridwright
