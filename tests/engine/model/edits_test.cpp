#include "engine/model/changes.h"
#include "engine/model/edits.h"
#include "engine/model/validation.h"
#include "tests/support/cases.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

class EditsTest : public QObject {
    Q_OBJECT

private slots:
    void aBusTakesItsCorridorsWithIt() {
        Case network = triangle();
        removeBuses(network, {1});
        QCOMPARE(network.corridors.size(), 1U);
        QCOMPARE(network.corridorLabel(0), "1-3");
        QCOMPARE(network.buses[network.loads[0].bus].label, "3");
    }

    void changesAreNamedAndCounted() {
        Case edited = triangle();
        edited.buses[0].name = "North";
        QCOMPARE(changesInWords(triangle(), edited), "");
        edited.corridors[0].capacityMw.reset();
        QCOMPARE(changesInWords(triangle(), edited), "corridor 1-3: Rating 100 MW → empty");
        for (Corridor& corridor : edited.corridors)
            corridor.existing = 2;
        QVERIFY(changesInWords(triangle(), edited).ends_with("Existing 1 → 2 and 1 more"));
        removeBuses(edited, {1});
        QCOMPARE(changesInWords(triangle(), edited), "3 → 2 buses and 3 → 1 corridors");
    }

    void everyTableThatChangedIsNamed() {
        Case before = triangle();
        before.loads.push_back({.bus = 1, .mw = {10}});
        Case grown = before;
        for (Load& load : grown.loads)
            load.mw[0] *= 2;
        grown.generators[0].scheduledMw = {320};
        grown.corridors.push_back(grown.corridors[0]);
        QCOMPARE(changesInWords(before, grown),
                 "2 loads (Load), generator at bus 1: Schedule 150 MW → 320 MW and 3 → 4 corridors");
        // Many changes in an earlier table do not crowd out a later one.
        grown = before;
        for (Bus& bus : grown.buses)
            bus.shuntMw = bus.shuntMvar = 1;
        grown.corridors[1].cost = 7;
        grown.baseMva = 50;
        QCOMPARE(changesInWords(before, grown),
                 "3 buses (Shunt), corridor 1-2: Cost 10 → 7 and power base 100 → 50 MVA");
    }

    void aCandidateWithoutAPriceIsPointedOut() {
        Case network = triangle();
        QVERIFY(validateCase(network).empty());
        network.corridors[1].cost = 0;
        const Finding finding = validateCase(network).at(0);
        QVERIFY(finding.severity == Severity::Warning && finding.place.row == 1 && finding.place.key == "cost");
    }

    void stagesFollowAGrowthRate() {
        Case network = triangle();
        makeStages(network, {.stageCount = 3, .yearsPerStage = 2, .growthRate = 0.1, .dataAreHorizon = false});
        QCOMPARE(network.loads[0].mw[1], 181.5);
        QCOMPARE(network.generators[0].maxMw[1], 484.0);
        QCOMPARE(network.discountFactor(1), 0.81);
        network.discounting = Discounting::Compound;
        QCOMPARE(network.discountFactor(1), 1 / 1.21);
    }

    void anyChainOfEditsLeavesAValidCase() {
        Random random(1);
        Case network = *namedCase("ieee24-a");
        for (int step = 0; step < 300; ++step) {
            const int bus = random.below(countOf(network.buses));
            const std::vector<std::function<void()>> edits{
                [&] { addCorridor(network, bus, addBus(network)); },
                [&] { removeBuses(network, network.buses.size() > 2 ? std::vector{bus} : std::vector<int>()); },
                [&] { setBusLoad(network, bus, random.below(network.conditionCount()), random.below(300)); },
                [&] { random.chance(0.4) ? addStage(network) : removeStage(network, 0); },
                [&] { random.chance(0.4) ? addScenario(network) : removeScenario(network, 0); }};
            edits[random.below(countOf(edits))]();
            QVERIFY(!hasErrors(validateCase(network)));
        }
    }
};

GRIDWRIGHT_TEST(EditsTest)
#include "edits_test.moc"
