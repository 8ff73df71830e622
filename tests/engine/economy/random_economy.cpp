#include "engine/model/economics.h"
#include "engine/model/projects.h"
#include "engine/model/random.h"
#include "engine/model/text.h"
#include "tests/engine/economy/textbook_economy.h"

namespace gridwright::test {
namespace {

void addRandomHours(Case& network, Random& random) {
    const int hours = random.between(0, 4);
    if (hours == 0)
        return;
    network.hours.profiles = {{"demand"}, {"wind"}};
    for (int hour = 0; hour < hours; ++hour) {
        network.hours.rows.push_back({.period = hour < 3 ? "a" : "b", .weight = random.uniform(500, 4000)});
        network.hours.profiles[0].shares.push_back(random.uniform(0.3, 1.2));
        network.hours.profiles[1].shares.push_back(random.chance(0.2) ? 0 : random.uniform());
    }
    for (Load& load : network.loads)
        load.profile = random.chance(0.8) ? "demand" : "";
    for (Generator& generator : network.generators)
        generator.profile = random.chance(0.3) ? "wind" : "";
}

void addRandomPrices(Generator& generator, Random& random) {
    // Few different prices, so that ties are common.
    generator.costPerMwh = 20 * random.between(random.chance(0.1) ? -1 : 0, 4);
    generator.co2TPerMwh = random.chance(0.5) ? 0 : 0.5;
    generator.mustRunMw = random.chance(0.1) ? 0.3 * std::ranges::min(generator.maxMw) : 0;
    if (random.chance(0.2))
        generator.costSteps =
            costStepsText({{random.uniform(10, 60), *generator.costPerMwh}, {100, *generator.costPerMwh + 25}});
}

Store randomStore(const Case& network, Random& random) {
    Store store{.bus = random.below(countOf(network.buses)),
                .powerMw = random.uniform(10, 60),
                .energyMwh = random.uniform(10, 150),
                .chargeEfficiency = random.chance(0.3) ? 1 : 0.9,
                .dischargeEfficiency = random.chance(0.3) ? 1 : 0.85,
                .existing = random.below(3),
                .inflowMw = random.chance(0.2) ? 15.0 : 0,
                .profile = network.hours.empty() ? "" : "wind",
                .lossShare = random.chance(0.3) ? 0.02 : 0};
    if (random.chance(0.25))
        store.startMwh = random.uniform(0, store.energyMwh);
    return store;
}

void addRandomCandidate(Case& network, Random& random) {
    const int buses = countOf(network.buses);
    const auto offer = [&](auto& row) {
        row.maxNew = network.stages.size() > 1 ? 1 : random.between(1, 2);
        row.cost = random.uniform(1, 40);
    };
    const int bus = random.below(buses);
    Corridor& corridor = network.corridors[random.below(countOf(network.corridors))];
    if (const int kind = random.below(4); kind == 0) {
        Generator& own = network.generators.emplace_back(
            Generator{.bus = bus, .maxMw = Profile(network.conditionCount(), random.uniform(20, 100))});
        own.existing = random.below(2);
        own.profile = network.hours.empty() || random.chance(0.5) ? "" : "wind";
        addRandomPrices(own, random);
        offer(own);
    } else if (kind == 1) {
        offer(network.storage.emplace_back(randomStore(network, random)));
    } else if (kind == 2 || corridor.existing == 0 || !corridor.capacityMw) {
        offer(network.links.emplace_back(Link{.from = bus,
                                              .to = (bus + random.between(1, buses - 1)) % buses,
                                              .capacityMw = random.uniform(20, 80),
                                              .existing = random.below(2)}));
    } else {
        corridor.uprateMw = *corridor.capacityMw * random.uniform(1.2, 2.5);
        corridor.uprateCost = random.uniform(1, 20);
        if (random.chance(0.5))
            corridor.uprateReactancePu = corridor.reactancePu * random.uniform(0.6, 1.1);
    }
}

void addRandomRules(Case& network, Random& random) {
    std::vector<std::string> names;
    for (const Asset asset : projectAssets(network)) {
        visitRow(network, asset, [&](auto& row) {
            if (asset.kind == ProjectKind::Uprating || row.maxNew > 0) {
                row.name = asset.kind == ProjectKind::Uprating && !row.name.empty() ? row.name
                                                                                    : concat("Project ", names.size());
                names.push_back(assetName(network, asset));
                row.earliestStage = random.chance(0.2) ? random.between(1, countOf(network.stages)) : row.earliestStage;
            }
        });
    }
    for (int rules = random.below(3); rules > 0 && names.size() > 1; --rules) {
        random.shuffle(names);
        network.rules.push_back({names[0], random.chance(0.5) ? "excludes" : "requires", names[1]});
    }
    for (Stage& stage : network.stages) {
        if (random.chance(0.15))
            stage.budget = random.uniform(0, 50);
        if (random.chance(0.15))
            stage.co2CapT = random.chance(0.3) ? 0 : random.uniform(0, 3e5);
        if (random.chance(0.1))
            stage.renewableShare = random.uniform(0.1, 0.6);
    }
}

} // namespace

RandomStudy randomPortfolio(std::uint64_t seed) {
    const RandomStudy plain = randomEconomy(seed, 6);
    Random random(seed + 0x100000);
    Case network = *plain.network;
    if (random.chance(0.4))
        network.storage.push_back(randomStore(network, random));
    for (int more = network.stages.size() > 1 ? 2 : random.between(2, 3); more > 0; --more)
        addRandomCandidate(network, random);
    for (Generator& generator : network.generators)
        generator.fuel = generator.profile.empty() ? "gas" : "wind";
    for (Hour& hour : network.hours.rows)
        hour.duration = random.chance(0.2) ? 2 : 1;
    addRandomRules(network, random);
    return {std::make_shared<const Case>(std::move(network)), plain.settings};
}

RandomStudy randomEconomy(std::uint64_t seed, double mostPlans) {
    const RandomStudy plain = randomStudy(seed, mostPlans);
    Random random(~seed);
    Case network = *plain.network;
    const int buses = countOf(network.buses);
    for (int more = random.between(1, 3); more > 0; --more)
        network.generators.push_back(
            {.bus = random.below(buses), .maxMw = Profile(network.conditionCount(), random.uniform(30, 250))});
    for (Generator& generator : network.generators) {
        if (generator.maxMw.empty())
            generator.maxMw = generator.scheduledMw;
        addRandomPrices(generator, random);
    }
    addRandomHours(network, random);
    if (random.chance(0.3)) {
        const int from = random.below(buses);
        network.links.push_back({.from = from,
                                 .to = (from + random.between(1, buses - 1)) % buses,
                                 .capacityMw = random.uniform(10, 60),
                                 .minMw = random.chance(0.3) ? std::optional(5.0 * random.below(2)) : std::nullopt,
                                 .lossShare = random.chance(0.5) ? 0 : 0.05});
    }
    network.costUnit = "M$";
    network.unservedCostPerMwh = random.chance(0.5) ? 300 : 5000;
    network.co2PricePerT = 30 * random.below(2);
    network.annualChargeRate = random.uniform(0.03, 0.3);
    for (Stage& stage : network.stages)
        stage.years = random.between(1, 5);
    if (network.scenarios.size() > 1)
        network.scenarios.front().probability = random.uniform(0.1, 0.9);
    Settings settings = forHours(plain.settings);
    if (random.chance(0.2))
        settings.budget = random.uniform(0, 80);
    return {std::make_shared<const Case>(std::move(network)), settings};
}

} // namespace gridwright::test
