#pragma once

#include "engine/model/case.h"

#include <map>

namespace gridwright {

/// The loads, generators and stores that name one hourly profile.
struct ProfileUsers {
    std::vector<double> totalMw; ///< By condition: the loads, maxima and inflows of all the units that stand.
    double largestMw = 0;        ///< Of any one of them, in any condition.
    bool hasLoads = false;
};

/// By the name that they give, whether or not the hours have such a profile.
std::map<std::string, ProfileUsers, std::less<>> profileUsersOf(const Case& network);

/// Calls `visit` with the profile's name of each load, generator and store.
template <class Network, class Visitor>
void forEachProfileName(Network& network, Visitor visit) {
    for (auto& load : network.loads)
        visit(load.profile);
    for (auto& generator : network.generators)
        visit(generator.profile);
    for (auto& store : network.storage)
        visit(store.profile);
}

} // namespace gridwright
