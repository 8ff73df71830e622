#pragma once

#include "engine/model/case.h"
#include "engine/model/settings.h"

#include <span>

namespace gridwright {

/// A named set of equipment that fails together.
struct Contingency {
    struct LostCircuits {
        int corridor = 0;
        int count = 1;
    };

    std::string name;
    std::vector<LostCircuits> circuits; ///< Each corridor at most once.

    /// Whether the network has anything for it to take out.
    bool strikes(std::span<const int> standing) const;
    /// Leaves the circuits that stay in service.
    void takeOut(std::span<int> standing) const;
    int lostIn(int corridor) const;
};

/// Every contingency of the case. A Situation names one by its place here, which for the loss of one circuit is the
/// number of its project.
std::vector<Contingency> contingenciesOf(const Case& network);

/// The places of those that a plan must withstand, in rising order.
std::vector<int> studiedOutages(const Case& network, const Settings& settings);

} // namespace gridwright
