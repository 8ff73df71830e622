#include "engine/model/validation.h"
#include "engine/transmission/large/covering_bound.h"
#include "engine/transmission/plain/verifier.h"
#include "tests/engine/oracle/hard_networks.h"
#include "tests/support/cases.h"
#include "tests/support/suite.h"

#include <QTest>

#include <thread>

using namespace gridwright;
using namespace gridwright::test;

/// The expected values are those of the plain verifier on every plan in turn.
class CoveringBoundTest : public QObject {
    Q_OBJECT

    struct Tally {
        QStringList faults;
        int costly = 0; ///< Studies whose best plan costs something.
        int met = 0;    ///< Those of them whose bound is that cost.
        int hopeless = 0;
        int refuted = 0;
    };

    /// GRIDWRIGHT_SEEDS=20 runs twenty times as many.
    static int seeds(int count) { return count * std::max(qEnvironmentVariableIntValue("GRIDWRIGHT_SEEDS"), 1); }

    static double finalBound(const Problem& problem, int stage = 0) {
        CoveringBound bound(problem, stage, {});
        while (!bound.finished())
            bound.step({});
        return bound.bound();
    }

    /// The least cost of the stage alone. Only the last stage has to build what `minNew` demands.
    static double bruteForce(Case network, Settings settings, int stage) {
        settings.onlyStage = stage;
        for (Corridor& corridor : network.corridors)
            corridor.minNew = stage + 1 == countOf(network.stages) ? corridor.minNew : 0;
        const Problem problem(network, settings);
        std::vector<Plan> plans{problem.emptyPlan()};
        for (int project = 0; project < problem.projectCount(); ++project) {
            for (int index = 0, count = countOf(plans); index < count; ++index) {
                for (Plan plan = plans[index]; plan.at(0, project)++ < problem.project(project).most;)
                    plans.push_back(plan);
            }
        }
        std::ranges::stable_sort(plans, {}, [&](const Plan& plan) { return problem.cost(plan); });
        for (const Plan& plan : plans) {
            if (problem.withinCircuitLimits(plan) && verify(problem, plan).value().feasible)
                return problem.cost(plan);
        }
        return infinity;
    }

    static void compare(const Case& network, const Settings& settings, int seed, Tally& tally) {
        const int stage = seed % countOf(network.stages);
        const double least = bruteForce(network, settings, stage);
        const double bound = finalBound(Problem(network, settings), stage);
        if (!(bound <= least * (1 + 1e-12)))
            tally.faults << QString("seed %1: the bound %2 passes %3").arg(seed).arg(bound).arg(least);
        if (std::isinf(least)) {
            ++tally.hopeless;
            tally.refuted += std::isinf(bound) ? 1 : 0;
        } else if (least > 0) {
            ++tally.costly;
            tally.met += bound > least * (1 - 1e-4) ? 1 : 0;
        }
    }

    static void check(const Tally& tally, int leastCostly, double leastShareMet) {
        QVERIFY2(tally.faults.empty(), qPrintable(tally.faults.join('\n')));
        QVERIFY(tally.costly >= leastCostly);
        QVERIFY(tally.met >= leastShareMet * tally.costly);
        QVERIFY(tally.refuted >= leastShareMet * tally.hopeless);
    }

    static void addTransformer(Case& network, Random& random) {
        const int star = countOf(network.buses);
        network.buses.push_back({.label = "star"});
        const int existing = random.between(0, 1);
        for (int winding = 0, first = random.below(star); winding < 3; ++winding)
            network.corridors.push_back(
                {.from = (first + winding) % star,
                 .to = star,
                 .existing = existing,
                 .reactancePu = winding == 1 && random.chance(0.3) ? -0.01 : random.uniform(0.05, 0.2),
                 .capacityMw = 10 * random.between(3, 9),
                 .cost = 4,
                 .maxNew = 2 - existing,
                 .transformer = "T"});
    }

    static void addSecurityRules(Case& network, Settings& settings, Random& random) {
        settings.security = Security::SingleOutage;
        settings.outages = static_cast<Outages>(random.below(3));
        settings.slack = random.chance(0.3) ? Slack::Distributed : Slack::Reference;
        settings.redispatch = random.chance(0.3) ? Redispatch::Preventive : Redispatch::Corrective;
        const int buses = countOf(network.buses);
        for (Corridor& corridor : network.corridors) {
            corridor.outage = random.chance(0.8);
            if (corridor.capacityMw && random.chance(0.4))
                corridor.emergencyMw = *corridor.capacityMw * random.uniform(0.8, 1.6);
        }
        if (random.chance(0.4))
            network.links.push_back({.from = 0,
                                     .to = random.between(1, buses - 1),
                                     .capacityMw = 20,
                                     .scheduledMw = Profile(network.conditionCount(), random.between(-10, 20)),
                                     .lossMw = random.uniform(0, 1),
                                     .existing = random.between(1, 2)});
        if (random.chance(0.3))
            addTransformer(network, random);
        const std::array<std::pair<const char*, int>, 5> tables{{{"corridor", countOf(network.corridors)},
                                                                 {"corridor", countOf(network.corridors)},
                                                                 {"generator", countOf(network.generators)},
                                                                 {"link", countOf(network.links)},
                                                                 {"bus", buses}}};
        for (int item = random.between(0, 4); item > 0; --item) {
            if (const auto& [kind, rows] = tables[random.below(5)]; rows > 0)
                network.contingencies.push_back({random.chance(0.5) ? "A" : "B", kind, "", random.between(1, rows)});
        }
    }

    /// A ring with chords, rated near its flows, so that the projects help and harm one another.
    static Case tightMesh(Random& random) {
        const int buses = random.between(5, 7);
        Case network = emptyBuses(buses);
        double totalMw = 0;
        for (int bus = 2; bus < buses; ++bus)
            totalMw += network.loads.emplace_back(Load{.bus = bus, .mw = {random.uniform(10, 60)}}).mw.front();
        for (int bus = 0; bus < 2; ++bus)
            network.generators.push_back({.bus = bus, .scheduledMw = {totalMw / 2}, .maxMw = {totalMw}});
        for (int index = 0; index < buses + 4; ++index) {
            const int from = index < buses ? index : random.below(buses);
            network.corridors.push_back({.from = from,
                                         .to = (from + (index < buses ? 1 : random.between(2, buses - 2))) % buses,
                                         .existing = index < buses + 2 ? 1 : 0,
                                         .reactancePu = random.uniform(0.05, 0.4),
                                         .capacityMw = totalMw * random.uniform(0.2, 0.6),
                                         .cost = random.uniform(5, 30),
                                         .maxNew = index == 1       ? 2
                                                   : index % 4 == 2 ? 0
                                                                    : 1,
                                         .shiftDeg = random.chance(0.1) ? random.uniform(-3, 3) : 0});
        }
        return network;
    }

private slots:
    /// 180 MW put 120 on the direct corridor. A second circuit there leaves each with 72.
    void oneCircuitMendsTheTriangle() {
        Case network = triangle();
        network.loads.front().mw = {180};
        const Problem problem(network, {});
        CoveringBound bound(problem, 0, {});
        QCOMPARE(bound.bound(), 0.0);
        const std::vector<int> best{1, 0, 0};
        for (int step = 0; step < 3; ++step)
            bound.step(best);
        QVERIFY(bound.finished());
        QVERIFY(bound.bound() <= 10 && bound.bound() > 9.999);
    }

    void neverPassesTheOptimum() {
        for (const Dispatch dispatch : {Dispatch::Fixed, Dispatch::Reschedule}) {
            Tally tally;
            for (int seed = 1; seed <= seeds(250); ++seed) {
                RandomStudy study = randomStudy(seed, 300);
                study.settings.dispatch = dispatch;
                compare(*study.network, study.settings, seed, tally);
            }
            check(tally, 50, dispatch == Dispatch::Fixed ? 0.95 : 0.85);
        }
    }

    void holdsUnderEverySecurityRule() {
        Tally tally;
        for (int seed = 1; seed <= seeds(400); ++seed) {
            RandomStudy study = randomStudy(4'000'000 + seed, 100);
            Case network = *study.network;
            Random random(seed);
            addSecurityRules(network, study.settings, random);
            if (!hasErrors(validateCase(network)))
                compare(network, study.settings, seed, tally);
        }
        check(tally, 50, 0.9);
    }

    void holdsWhereProjectsInteract() {
        Tally tally;
        for (int seed = 1; seed <= seeds(60); ++seed) {
            Random random(seed);
            compare(tightMesh(random), {.security = seed % 3 == 0 ? Security::None : Security::SingleOutage}, seed,
                    tally);
        }
        check(tally, 25, 0.9);
    }

    /// Three units with little room, so that limits bind together, and under preventive security in several outages.
    void holdsWhereTheDispatchTradesOneLimitForAnother() {
        for (const Redispatch redispatch : {Redispatch::Corrective, Redispatch::Preventive}) {
            Tally tally;
            for (int seed = 1; seed <= seeds(40); ++seed) {
                Random random(seed);
                Case network = tightMesh(random);
                const double totalMw = network.generators.front().maxMw.front();
                network.generators.push_back({.bus = 4, .scheduledMw = {0}, .maxMw = {0}});
                for (Generator& unit : network.generators) {
                    unit.minMw = {totalMw * random.uniform(0, 0.2)};
                    unit.maxMw = {totalMw * random.uniform(0.5, 0.7)};
                }
                for (Corridor& corridor : network.corridors)
                    corridor.capacityMw = 0.8 * corridor.capacityMw.value();
                compare(
                    network,
                    {.dispatch = Dispatch::Reschedule, .security = Security::SingleOutage, .redispatch = redispatch},
                    seed, tally);
            }
            check(tally, 15, 0.8);
        }
    }

    void holdsWithBusTiesAndExtremeNumbers() {
        Tally tally;
        for (int seed = 1; seed <= seeds(200); ++seed) {
            const RandomStudy study = oracle::hardStudy(seed);
            compare(*study.network, study.settings, seed, tally);
        }
        check(tally, 20, 0.8);
    }

    void waivedLimitsAndOutagesNeedNothing() {
        const Settings settings{.security = Security::SingleOutage};
        QVERIFY(finalBound(Problem(triangle(), settings)) > 9);
        QCOMPARE(finalBound(Problem(triangle(), settings, {.waivers = {.outageLimits = {0, 1, 2}}})), 0.0);
        QCOMPARE(finalBound(Problem(triangle(), settings, {.waivers = {.outages = {0, 1, 2}}})), 0.0);
    }

    void stepsAreTheSameOnAnyThreadAndEndAtAStop() {
        const Problem problem(*namedCase("ieee24-a"), {.security = Security::SingleOutage});
        std::stop_source source;
        CoveringBound here(problem, 0, {});
        CoveringBound there(problem, 0, source.get_token());
        for (int step = 0; step < 3; ++step) {
            here.step({});
            std::jthread([&] { there.step({}); }).join();
        }
        source.request_stop();
        there.step({});
        QVERIFY(here.bound() > 0 && here.bound() == there.bound());
        QVERIFY(std::ranges::equal(here.point(), there.point()));
    }

    /// The plain covering LP gives 9,654, and a plan for 16,364.99 is known.
    void passesThePlainCoveringBoundOnARealGrid() {
        const auto network = namedCase("real1354");
        if (!network)
            QSKIP("The shared cases are absent.");
        const Problem problem(*network, {.security = Security::SingleOutage});
        CoveringBound bound(problem, 0, {});
        for (int step = 0; step < 4; ++step)
            bound.step({});
        QVERIFY(bound.bound() > 9'654 && bound.bound() < 16'365);
    }
};

GRIDWRIGHT_TEST(CoveringBoundTest)
#include "covering_bound_test.moc"
