#include "engine/formats/open.h"
#include "engine/study/runner.h"
#include "engine/study/wording.h"
#include "engine/transmission/outage_ranking.h"
#include "tests/support/cases.h"
#include "tests/support/paths.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

/// Bus ties, units that are cut off, and loads that are given as generators.
class HardCasesTest : public QObject {
    Q_OBJECT

    static constexpr Settings secureRescheduling{.dispatch = Dispatch::Reschedule, .security = Security::SingleOutage};

    static Study fault(const QString& name) { return openStudy(sourcePath("tests/validation/faults/" + name)).study; }
    /// Infinite unless it is proven.
    static double optimumOf(const Case& network, const Settings& settings, const char* algorithm = "auto") {
        const Run run = solve(std::make_shared<const Case>(network), settings, {.algorithm = algorithm});
        return run.status == Status::Optimal ? run.verdict->cost : infinity;
    }
    static double sheddingOf(const Case& network, const Settings& settings) {
        return check(std::make_shared<const Case>(network), settings, planOf(network, {})).verdict.value().shedMw;
    }

    /// The case with each bus split into a ring of three, joined by unrated ties. Its answers stay the same.
    static Case withRingBuses(Case network, double tiePu) {
        const int buses = countOf(network.buses);
        for (int bus = buses; bus < 3 * buses; ++bus)
            network.buses.push_back({.label = "section " + std::to_string(bus)});
        for (int row = 0; Corridor & corridor : network.corridors) {
            corridor.from += buses * (++row % 3);
            corridor.to += buses * (row % 2);
        }
        for (int bus = 0; bus < 3 * buses; ++bus)
            network.corridors.push_back(
                {.from = bus, .to = (bus + buses) % (3 * buses), .existing = 1, .reactancePu = tiePu * (1 + bus % 4)});
        return network;
    }

private slots:
    void theFaultyInputsGiveTheRightResults_data() {
        QTest::addColumn<QString>("algorithm");
        for (const char* name : {"auto", "exact"})
            QTest::newRow(name) << QString(name);
    }
    void theFaultyInputsGiveTheRightResults() {
        const QByteArray algorithm = QTest::currentDataTag();
        QCOMPARE(optimumOf(fault("tiny-reactance").network, {.security = Security::SingleOutage}, algorithm), 76.0);
        QCOMPARE(optimumOf(fault("tiny-loop").network, {}, algorithm), 0.0);
        QCOMPARE(optimumOf(fault("islanded-unit.m").network, secureRescheduling, algorithm), 0.0);
        const Study load = fault("dispatchable-load.m");
        QCOMPARE(optimumOf(load.network, load.settings, algorithm), 7.0);
    }

    void tiesChangeNoOptimum() {
        QCOMPARE(optimumOf(withRingBuses(*namedCase("garver6"), 1e-9), {.security = Security::SingleOutage}), 298.0);
        QCOMPARE(optimumOf(withRingBuses(*namedCase("ieee24-a"), 1e-9), {.dispatch = Dispatch::Reschedule}), 152.0);
        // With 138 buses, this one goes through the screened LP.
        const Case south = withRingBuses(*namedCase("south46"), 1e-9);
        const Run run = check(std::make_shared<const Case>(south), {.dispatch = Dispatch::Reschedule}, [&] {
            Plan plan = planOf(south, {});
            const Plan best = planOf(*namedCase("south46"), "2-5,5-6=2,13-20,20-21=2,20-23,42-43,46-6");
            std::ranges::copy(best.counts(), plan.counts().begin());
            return plan;
        }());
        QCOMPARE(run.status, Status::Feasible);
    }

    void parallelTiesShareTheirFlowByReactance() {
        // Beyond a weak line the angles are vast, and their last digits say nothing of the ties.
        Case network = emptyBuses(3);
        network.generators.push_back({.bus = 0, .scheduledMw = {900}});
        network.loads.push_back({.bus = 2, .mw = {900}});
        network.corridors = {{.from = 0, .to = 1, .existing = 2, .reactancePu = 10},
                             {.from = 1, .to = 2, .existing = 1, .reactancePu = 1e-9, .capacityMw = 600},
                             {.from = 1, .to = 2, .existing = 1, .reactancePu = 2e-9, .capacityMw = 600}};
        QVERIFY(std::abs(flowReport(network, {}, {}, {}).corridors[1].flowMw - 600) < 1e-9);
        QCOMPARE(sheddingOf(network, {}), 0.0);
        for (const OutageEffect& effect : rankOutages(network, {}, {}, 0, 0))
            QVERIFY(std::abs(effect.peakLoading - (effect.outage == 0 ? 1 : 1.5)) < 1e-9);
        network.corridors[1].capacityMw = 599.99;
        QVERIFY(std::abs(sheddingOf(network, {}) - 0.015) < 1e-6);
    }

    void aUnitThatTripsTakesItsOwnLoadWithIt() {
        Case network = fault("islanded-unit.m").network;
        network.loads.push_back({.bus = 2, .mw = {4}}); // Below the unit's minimum of 10 MW.
        QCOMPARE(sheddingOf(network, secureRescheduling), 4.0);
        network.corridors[2].maxNew = 1;
        network.corridors[2].cost = 3;
        QCOMPARE(optimumOf(network, secureRescheduling), 3.0);
        network.generators.push_back({.bus = 2, .scheduledMw = {4}, .maxMw = {5}, .minMw = {2}});
        QCOMPARE(optimumOf(network, secureRescheduling), 0.0);
    }

    void aCandidateBetweenSelfSufficientIslandsIsNotNeeded() {
        Case network = emptyBuses(4);
        for (const int first : {0, 2}) {
            network.generators.push_back({.bus = first, .scheduledMw = {50}, .maxMw = {250}});
            network.loads.push_back({.bus = first + 1, .mw = {first == 0 ? 100.0 : 50.0}});
            network.corridors.push_back({.from = first, .to = first + 1, .existing = 1, .capacityMw = 200});
        }
        network.generators.push_back({.bus = 1, .scheduledMw = {50}, .maxMw = {50}});
        network.corridors.push_back({.from = 1, .to = 3, .capacityMw = 10, .cost = 99, .maxNew = 1});
        network.contingencies.push_back({"unit", "generator", {}, 3});
        QCOMPARE(optimumOf(network, {.security = Security::SingleOutage, .outages = Outages::Listed}), 0.0);
    }

    void aNegativeLoadTripsToo() {
        Case network = fault("islanded-unit.m").network;
        network.generators.pop_back();
        network.loads.push_back({.bus = 2, .mw = {-30}});
        QCOMPARE(optimumOf(network, secureRescheduling), 0.0);
    }

    void aNegativeGeneratorIsShedLikeALoad() {
        Case network = fault("dispatchable-load.m").network;
        QCOMPARE(sheddingOf(network, {.dispatch = Dispatch::Reschedule}), 50.0);
        network.generators[1].scheduledMw = {0};
        QCOMPARE(sheddingOf(network, {.dispatch = Dispatch::Reschedule}), 50.0);
        network.generators[1].maxMw = {150}; // Now it is a store, which may rest.
        QCOMPARE(sheddingOf(network, {.dispatch = Dispatch::Reschedule}), 0.0);
    }

    void whatCannotBeDecidedIsNeitherOptimalNorInfeasible() {
        // The minimum exceeds the rating by less than a watt: too much to pass, and too little to prove.
        Case network = emptyBuses(2);
        network.generators.push_back({.bus = 0, .maxMw = {200}, .minMw = {100 + 8e-7}});
        network.generators.push_back({.bus = 1, .maxMw = {200}});
        network.loads.push_back({.bus = 1, .mw = {150}});
        network.corridors.push_back({.from = 0, .to = 1, .existing = 1, .capacityMw = 100, .cost = 5});
        const Settings settings{.dispatch = Dispatch::Reschedule};
        const Run checked = check(std::make_shared<const Case>(network), settings, planOf(network, {}));
        QCOMPARE(checked.status, Status::Unknown);
        QVERIFY(verdictInWords(network, settings, checked.verdict.value()).front().find("could not decide") !=
                std::string::npos);
        QCOMPARE(solve(std::make_shared<const Case>(network), settings, {}).status, Status::NoPlan);
        network.corridors[0].maxNew = 1;
        const Run run = solve(std::make_shared<const Case>(network), settings, {});
        QCOMPARE(run.status, Status::Feasible);
        QCOMPARE(run.verdict->cost, 5.0);
        QCOMPARE(run.bound, 0.0);
    }
};

GRIDWRIGHT_TEST(HardCasesTest)
#include "hard_cases_test.moc"
