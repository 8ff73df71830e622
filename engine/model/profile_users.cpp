#include "engine/model/profile_users.h"

#include <cmath>

namespace gridwright {

std::map<std::string, ProfileUsers, std::less<>> profileUsersOf(const Case& network) {
    std::map<std::string, ProfileUsers, std::less<>> users;
    const auto add = [&](const auto& user, const Profile& mw, int units, bool isLoad) {
        if (user.profile.empty())
            return;
        ProfileUsers& own = users[user.profile];
        own.totalMw.resize(network.conditionCount());
        own.hasLoads |= isLoad;
        for (int condition = 0; user.inService && condition < countOf(mw); ++condition) {
            own.totalMw[condition] += units * std::abs(mw[condition]);
            own.largestMw = std::max(own.largestMw, std::abs(mw[condition]));
        }
    };
    for (const Load& load : network.loads)
        add(load, load.mw, 1, true);
    for (const Generator& generator : network.generators)
        add(generator, generator.maxMw.empty() ? generator.scheduledMw : generator.maxMw, generator.existing, false);
    for (const Store& store : network.storage)
        add(store, Profile(network.conditionCount(), store.inflowMw), store.existing, false);
    return users;
}

} // namespace gridwright
