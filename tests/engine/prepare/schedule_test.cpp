#include "engine/prepare/preparation.h"
#include "tests/support/cases.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

class ScheduleTest : public QObject {
    Q_OBJECT

    /// The triangle's 150 MW of load, with these units at bus 1.
    static Prepared preparedWith(std::vector<Generator> units) {
        Case network = triangle();
        network.generators = std::move(units);
        return prepareStudy(network, {}, {});
    }

    static Profile outputsMw(const Prepared& prepared, int condition = 0) {
        Profile outputs;
        for (const Generator& unit : prepared.network.generators)
            outputs.push_back(unit.scheduledMw[condition]);
        return outputs;
    }

private slots:
    void unitsShareTheDifferenceByTheirRoom() {
        // 60 MW are missing, and the room is 40 and 80 MW.
        const Prepared raised =
            preparedWith({{.scheduledMw = {60}, .maxMw = {100}}, {.scheduledMw = {30}, .maxMw = {110}}});
        QCOMPARE(outputsMw(raised), (Profile{80, 70}));
        VERIFY_CONTAINS(raised.changes.front().c_str(), "generation rises by 60 MW");
        // 30 MW are too much, and the room is 20 and 80 MW: no unit is made to pump.
        QCOMPARE(outputsMw(preparedWith({{.scheduledMw = {100}, .maxMw = {100}, .minMw = {80}},
                                         {.scheduledMw = {80}, .maxMw = {100}, .minMw = {-9999}}})),
                 (Profile{94, 56}));
    }

    void unitsAreBroughtWithinTheirLimits() {
        const Prepared prepared = preparedWith({{.scheduledMw = {140}, .maxMw = {100}},
                                                {.scheduledMw = {30}, .maxMw = {100}},
                                                {.scheduledMw = {-20}, .maxMw = {0}, .minMw = {-20}},
                                                {.scheduledMw = {7}, .maxMw = {100}, .inService = false}});
        QCOMPARE(outputsMw(prepared), (Profile{100, 70, -20, 7}));
        VERIFY_CONTAINS(prepared.changes.front().c_str(), "1 unit is brought within its limits");
    }

    void unitsWithoutAMaximumTakeTheRest() {
        QCOMPARE(outputsMw(preparedWith(
                     {{.scheduledMw = {10}, .maxMw = {30}}, {.scheduledMw = {10}}, {.scheduledMw = {30}}})),
                 (Profile{30, 30, 90}));
    }

    void aShortageIsNamedAndNoCandidatesAreOffered() {
        const Prepared prepared = preparedWith({{.scheduledMw = {60}, .maxMw = {100}}});
        QCOMPARE(outputsMw(prepared), Profile{100});
        VERIFY_CONTAINS(prepared.cautions.front().c_str(), "fall short of the load by 50 MW");
        QVERIFY(!prepared.shortfall.empty() && !prepared.offersMore);
    }

    void systemsThatALinkJoinsBalanceApartInEveryStage() {
        Case network = emptyBuses(2);
        network.buses[0].reference = network.buses[1].reference = true;
        network.loads = {{.bus = 1, .mw = {200}}};
        network.generators = {{.bus = 0, .scheduledMw = {100}, .maxMw = {500}},
                              {.bus = 1, .scheduledMw = {102}, .maxMw = {500}}};
        network.links = {{.from = 0, .to = 1, .scheduledMw = {100}, .lossMw = 2}};
        const Prepared prepared = prepareStudy(network, {}, {.growthPercent = 21, .stageCount = 2});
        QCOMPARE(prepared.network.links[0].scheduledMw, (Profile{100, 100}));
        QCOMPARE(outputsMw(prepared, 0), (Profile{100, 122}));
        QCOMPARE(outputsMw(prepared, 1), (Profile{100, 144}));
    }
};

GRIDWRIGHT_TEST(ScheduleTest)
#include "schedule_test.moc"
