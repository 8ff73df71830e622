#include "engine/model/economics.h"
#include "engine/model/random.h"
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

} // namespace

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
