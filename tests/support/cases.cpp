#include "tests/support/cases.h"

#include "engine/formats/csv/csv_table.h"
#include "engine/formats/open.h"
#include "engine/formats/study/examples.h"
#include "engine/model/names.h"
#include "engine/study/wording.h"
#include "tests/support/paths.h"

namespace gridwright::test {
namespace {

Profile randomProfile(const Case& network, double lastMw, Random& random) {
    Profile profile;
    for (int stage = 0; stage < countOf(network.stages); ++stage) {
        for (int scenario = 0; scenario < countOf(network.scenarios); ++scenario)
            profile.push_back(std::round(lastMw * (stage + 2) / (countOf(network.stages) + 1) *
                                         (scenario == 0 ? 1 : random.uniform(0.5, 1.2))));
    }
    return profile;
}

void addRandomPower(Case& network, Random& random) {
    double totalMw = 0;
    for (int bus = 1; bus < countOf(network.buses); ++bus) {
        if (bus == 1 || random.chance(0.7)) {
            const double mw = bus > 1 && random.chance(0.05) ? -10 : 10 * random.between(1, 8);
            network.loads.push_back({.bus = bus, .mw = randomProfile(network, mw, random)});
            totalMw += std::abs(mw);
        }
    }
    const int generators = random.between(1, 3);
    for (int index = 0; index < generators; ++index) {
        Generator& generator = network.generators.emplace_back();
        generator.bus = index == 0 ? 0 : random.below(countOf(network.buses));
        generator.scheduledMw = randomProfile(network, totalMw / generators, random);
        generator.maxMw.assign(network.conditionCount(), std::round(totalMw / generators * random.uniform(1.3, 2.5)));
        if (random.chance(0.15))
            generator.minMw.assign(network.conditionCount(), std::floor(generator.maxMw.front() / 8));
    }
}

Corridor randomCorridor(int buses, int index, Random& random) {
    Corridor corridor;
    // The first ones make a tree, so that most studies have a plan.
    corridor.to = index + 1 < buses ? index + 1 : random.below(buses);
    corridor.from = index + 1 < buses ? random.below(index + 1) : (corridor.to + 1 + random.below(buses - 1)) % buses;
    corridor.existing = random.chance(0.3) ? 0 : random.between(1, 2);
    corridor.reactancePu = random.chance(0.03) ? -0.05 * random.between(1, 2) : 0.05 * random.between(1, 8);
    corridor.cost = random.chance(0.03) ? 0 : random.chance(0.5) ? random.between(1, 40) : random.uniform(1, 40);
    if (random.chance(0.92))
        corridor.capacityMw = 10 * random.between(3, 10);
    if (random.chance(0.07))
        corridor.shiftDeg = random.between(-4, 4);
    if (random.chance(0.07))
        corridor.tap = random.uniform(0.9, 1.1);
    if (random.chance(0.1))
        corridor.minAngleDeg = -random.uniform(2, 10);
    if (random.chance(0.1))
        corridor.maxAngleDeg = random.uniform(2, 10);
    corridor.inService = random.chance(0.98);
    return corridor;
}

/// The ways of spreading up to `most` circuits over the stages.
double waysToBuild(int most, int stages) {
    double ways = 1;
    for (int stage = 1; stage <= stages; ++stage)
        ways = ways * (most + stage) / stage;
    return ways;
}

} // namespace

std::shared_ptr<const Case> namedCase(const QString& name) {
    if (exampleNames().contains(name))
        return std::make_shared<const Case>(loadExample(name).network);
    const QString folder = sharedPath("data/" + name);
    return QFileInfo::exists(folder) ? std::make_shared<const Case>(openStudy(folder).study.network) : nullptr;
}

Plan planOf(const Case& network, const QString& text) {
    Plan plan(countOf(network.stages), countOf(network.corridors));
    for (const QString& item : text.split(',', Qt::SkipEmptyParts)) {
        int corridor = 0;
        while (network.corridorLabel(corridor) != item.section('=', 0, 0).toStdString())
            if (++corridor == plan.projects())
                qFatal("There is no corridor %s.", qPrintable(item));
        plan.at(0, corridor) = item.contains('=') ? item.section('=', 1).toInt() : 1;
    }
    return plan;
}

Case emptyBuses(int count) {
    Case network;
    for (int bus = 1; bus <= count; ++bus)
        network.buses.push_back({.label = std::to_string(bus)});
    return network;
}

Case triangle() {
    Case network = emptyBuses(3);
    network.generators.push_back({.bus = 0, .scheduledMw = {150}, .maxMw = {400}});
    network.loads.push_back({.bus = 2, .mw = {150}});
    for (const auto& [from, to] : {std::pair(0, 2), std::pair(0, 1), std::pair(1, 2)})
        network.corridors.push_back(
            {.from = from, .to = to, .existing = 1, .capacityMw = 100, .cost = 10, .maxNew = 2});
    return network;
}

RandomStudy randomStudy(std::uint64_t seed, double mostPlans) {
    Random random(seed);
    const int buses = random.between(3, mostPlans > 1e6 ? 12 : 6);
    Case network = emptyBuses(buses);
    network.stages.resize(random.chance(0.3) ? random.between(2, 3) : 1);
    for (int stage = 1; stage < countOf(network.stages); ++stage)
        network.stages[stage].discountFactor = random.uniform(0.4, 1.1);
    if (random.chance(0.2))
        network.scenarios = {{"A"}, {"B"}};
    addRandomPower(network, random);
    for (int index = 0, count = buses + random.between(0, buses); index < count; ++index)
        network.corridors.push_back(randomCorridor(buses, index, random));

    double plans = 1;
    for (int attempt = 0; attempt < 3 * countOf(network.corridors); ++attempt) {
        Corridor& corridor = network.corridors[random.below(countOf(network.corridors))];
        const double more = plans * waysToBuild(corridor.maxNew + 1, countOf(network.stages)) /
                            waysToBuild(corridor.maxNew, countOf(network.stages));
        if (more <= mostPlans && corridor.inService) {
            plans = more;
            ++corridor.maxNew;
            corridor.minNew += random.chance(0.02) ? 1 : 0;
        }
    }
    Settings settings{.dispatch = random.chance(0.5) ? Dispatch::Fixed : Dispatch::Reschedule,
                      .security = random.chance(0.3) ? Security::SingleOutage : Security::None,
                      .emergencyFactor = random.chance(0.5) ? 1 : 1.3};
    if (random.chance(0.25))
        settings.shedToleranceMw = random.chance(0.5) ? 0 : random.uniform(0, 15);
    return {std::make_shared<const Case>(std::move(network)), settings};
}

std::vector<Plan> allPlans(const Case& network) {
    std::vector<Plan> plans{Plan(countOf(network.stages), countOf(network.corridors))};
    for (int corridor = 0; corridor < countOf(network.corridors); ++corridor) {
        for (int stage = 0; stage < countOf(network.stages); ++stage) {
            for (int index = 0, count = countOf(plans); index < count; ++index) {
                for (Plan plan = plans[index]; plan.total(corridor) < network.corridors[corridor].maxNew;) {
                    ++plan.at(stage, corridor);
                    plans.push_back(plan);
                }
            }
        }
        std::erase_if(plans,
                      [&](const Plan& plan) { return plan.total(corridor) < network.corridors[corridor].minNew; });
    }
    return plans;
}

std::vector<KnownOptimum> knownOptima() {
    std::vector<std::string> warnings;
    const CsvTable table(sourcePath("tests/validation/optima.csv"), {"case", "optimum"}, warnings);
    std::vector<KnownOptimum> rows(table.rowCount());
    for (int index = 0; KnownOptimum & row : rows) {
        row.caseName = QString::fromStdString(table.text(index, "case"));
        row.settings.dispatch = fromName<Dispatch>(table.text(index, "dispatch")).value();
        row.settings.security = fromName<Security>(table.text(index, "security")).value();
        row.settings.shedToleranceMw = table.number(index, "tolerance_mw");
        row.name = row.caseName + ", " + QString::fromStdString(settingsInWords({}, row.settings));
        row.cost = table.number(index, "optimum");
        row.firstLp = table.optionalNumber(index, "vgs_first_lp");
        row.quick = table.text(index++, "pace") == "quick";
    }
    return rows;
}

std::vector<AdequacyStep> garverAdequacySteps() {
    constexpr Security none = Security::None;
    constexpr Security outage = Security::SingleOutage;
    return {{none, 1, 200},   {none, 3, 250},   {none, 7, 280},    {none, 8, 310},    {none, 9, 348},
            {none, 10, 378},  {none, 11, 408},  {none, 12, 426},   {outage, 6, 298},  {outage, 7, 300},
            {outage, 8, 330}, {outage, 9, 348}, {outage, 10, 378}, {outage, 11, 408}, {outage, 12, 426}};
}

} // namespace gridwright::test
