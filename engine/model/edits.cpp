#include "engine/model/edits.h"

#include "engine/model/text.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace gridwright {
namespace {

struct ProfileSource {
    int stage = 0;
    int scenario = 0;
    double factor = 1;
};

/// Rebuilds every profile for new counts of stages and scenarios. Call it before changing those tables.
void reshapeProfiles(Case& network, int stages, int scenarios, const std::function<ProfileSource(int, int)>& sourceOf) {
    const auto reshape = [&](Profile& profile, bool grows = true) {
        if (profile.empty())
            return;
        Profile reshaped;
        for (int stage = 0; stage < stages; ++stage) {
            for (int scenario = 0; scenario < scenarios; ++scenario) {
                const ProfileSource source = sourceOf(stage, scenario);
                reshaped.push_back(profile[network.condition(source.stage, source.scenario)] *
                                   (grows ? source.factor : 1));
            }
        }
        profile = std::move(reshaped);
    };
    for (Load& load : network.loads) {
        reshape(load.mw);
        reshape(load.mvar);
    }
    for (Generator& generator : network.generators) {
        // A unit that is only on offer has the size that its price is for.
        for (Profile* profile : {&generator.scheduledMw, &generator.maxMw, &generator.minMw})
            reshape(*profile, generator.existing > 0);
    }
    for (Link& link : network.links)
        reshape(link.scheduledMw, false);
}

} // namespace

int addBus(Case& network) {
    int number = countOf(network.buses) + 1;
    while (network.findBus(std::to_string(number)))
        ++number;
    network.buses.push_back({.label = std::to_string(number)});
    return countOf(network.buses) - 1;
}

int addCorridor(Case& network, int from, int to) {
    std::vector<double> reactances;
    std::vector<double> ratings;
    std::vector<double> costs;
    for (const Corridor& corridor : network.corridors) {
        if (corridor.reactancePu > 0)
            reactances.push_back(corridor.reactancePu);
        if (corridor.capacityMw)
            ratings.push_back(*corridor.capacityMw);
        if (corridor.maxNew > 0)
            costs.push_back(corridor.cost);
    }
    network.corridors.push_back({.from = from,
                                 .to = to,
                                 .reactancePu = medianOr(reactances, 0.2),
                                 .capacityMw = medianOr(ratings, 100),
                                 .cost = medianOr(costs, 20),
                                 .maxNew = 5});
    return countOf(network.corridors) - 1;
}

void removeBuses(Case& network, const std::vector<int>& buses) {
    std::vector<int> newPosition(network.buses.size());
    for (const int bus : buses)
        newPosition[bus] = -1;
    int next = 0;
    for (int& position : newPosition)
        position = position < 0 ? -1 : next++;

    for (Load& load : network.loads)
        load.bus = newPosition[load.bus];
    for (Generator& generator : network.generators)
        generator.bus = newPosition[generator.bus];
    for (Store& store : network.storage)
        store.bus = newPosition[store.bus];
    for (Corridor& corridor : network.corridors) {
        corridor.from = newPosition[corridor.from];
        corridor.to = newPosition[corridor.to];
    }
    for (Link& link : network.links) {
        link.from = newPosition[link.from];
        link.to = newPosition[link.to];
    }
    std::erase_if(network.links, [](const Link& link) { return link.from < 0 || link.to < 0; });
    std::erase_if(network.storage, [](const Store& store) { return store.bus < 0; });
    std::erase_if(network.loads, [](const Load& load) { return load.bus < 0; });
    std::erase_if(network.generators, [](const Generator& generator) { return generator.bus < 0; });
    std::erase_if(network.corridors, [](const Corridor& corridor) { return corridor.from < 0 || corridor.to < 0; });
    removeRows(network.buses, buses);
}

void setProfileValue(const Case& network, Profile& profile, int condition, double value) {
    profile.resize(network.conditionCount(), value);
    profile[condition] = value;
}

void setBusLoad(Case& network, int bus, int condition, double loadMw) {
    const double presentMw = busLoadsMw(network, condition)[bus];
    if (presentMw == loadMw)
        return;
    std::vector<Load*> own;
    for (Load& load : network.loads) {
        if (load.bus == bus && load.inService)
            own.push_back(&load);
    }
    if (own.empty())
        own.push_back(&network.loads.emplace_back(Load{.bus = bus}));
    for (Load* load : own) {
        const double share = presentMw == 0 ? 1.0 / countOf(own) : valueAt(load->mw, condition) / presentMw;
        load->mw.resize(network.conditionCount());
        load->mw[condition] = loadMw * share;
    }
}

void addStage(Case& network) {
    const int last = countOf(network.stages) - 1;
    reshapeProfiles(network, last + 2, countOf(network.scenarios), [&](int stage, int scenario) {
        return ProfileSource{std::min(stage, last), scenario};
    });
    Stage next = network.stages.back();
    if (next.year)
        ++*next.year;
    network.stages.push_back(next);
}

void addScenario(Case& network) {
    const int last = countOf(network.scenarios) - 1;
    reshapeProfiles(network, countOf(network.stages), last + 2, [&](int stage, int scenario) {
        return ProfileSource{stage, std::min(scenario, last)};
    });
    network.scenarios.emplace_back();
    int number = 1;
    for (Scenario& scenario : network.scenarios) {
        while (scenario.name.empty()) {
            std::string name = std::to_string(number++);
            if (std::ranges::find(network.scenarios, name, &Scenario::name) == network.scenarios.end())
                scenario.name = std::move(name);
        }
    }
}

void removeStage(Case& network, int stage) {
    if (network.stages.size() < 2)
        return;
    reshapeProfiles(network, countOf(network.stages) - 1, countOf(network.scenarios), [&](int kept, int scenario) {
        return ProfileSource{kept < stage ? kept : kept + 1, scenario};
    });
    network.stages.erase(network.stages.begin() + stage);
    const auto renumber = [stage](auto& rows) {
        for (auto& row : rows)
            row.earliestStage -= row.earliestStage > stage + 1 ? 1 : 0;
    };
    renumber(network.corridors);
    renumber(network.generators);
    renumber(network.storage);
    renumber(network.links);
}

void removeScenario(Case& network, int scenario) {
    if (network.scenarios.size() < 2)
        return;
    reshapeProfiles(network, countOf(network.stages), countOf(network.scenarios) - 1, [&](int stage, int kept) {
        return ProfileSource{stage, kept < scenario ? kept : kept + 1};
    });
    network.scenarios.erase(network.scenarios.begin() + scenario);
}

void makeStages(Case& network, const StageGrowth& growth) {
    const int source = growth.dataAreHorizon ? countOf(network.stages) - 1 : 0;
    const int anchor = growth.dataAreHorizon ? growth.stageCount - 1 : 0;
    reshapeProfiles(network, growth.stageCount, countOf(network.scenarios), [&](int stage, int scenario) {
        return ProfileSource{source, scenario,
                             std::pow(1 + growth.growthRate, (stage - anchor) * growth.yearsPerStage)};
    });
    network.stages.clear();
    for (int stage = 0; stage < growth.stageCount; ++stage)
        network.stages.push_back({.year = growth.firstYear + stage * growth.yearsPerStage});
}

} // namespace gridwright
