#include "engine/study/runner.h"
#include "engine/transmission/flow_report.h"
#include "tests/support/cases.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

/// Power flow, verifier and diagnosis on a triangle, where two thirds of the power take the direct corridor.
class OperationTest : public QObject {
    Q_OBJECT

    static Verdict verdictOn(const Case& network, const Settings& settings = {}, const QString& plan = {}) {
        return check(std::make_shared<const Case>(network), settings, planOf(network, plan)).verdict.value();
    }
    static Case triangleWith(double loadMw) {
        Case network = triangle();
        network.loads[0].mw = network.generators[0].scheduledMw = {loadMw};
        return network;
    }
    static QString whyNone(const Case& network, const Settings& settings = {}) {
        const Run run = solve(std::make_shared<const Case>(network), settings, {});
        return run.status == Status::Infeasible ? QString::fromStdString(run.notes.front()) : "not infeasible";
    }
    static bool near(double a, double b) { return std::abs(a - b) < 1e-6; }

private slots:
    void flowsDivideByReactance() {
        const FlowComparison flows = compareFlows(triangle(), {}, planOf(triangle(), "1-3"), {});
        QCOMPARE(flows.before.corridors[0].flowMw, 100.0);
        QCOMPARE(flows.before.corridors[1].loading.value(), 0.5);
        QCOMPARE(flows.after.corridors[0].flowMw, 120.0);
        QCOMPARE(flows.after.corridors[0].loading.value(), 0.6);
    }

    void tapShiftAndNegativeReactanceCount() {
        Case network = triangle();
        network.corridors[0].tap = 2;
        QCOMPARE(flowReport(network, {}, {}, {}).corridors[0].flowMw, 75.0);
        network = triangle();
        network.corridors[0].shiftDeg = 0.03 / radiansPerDegree; // 0.03 rad around 0.3 pu is 10 MW.
        QCOMPARE(flowReport(network, {}, {}, {}).corridors[0].flowMw, 90.0);
        network = triangle();
        network.corridors[1].reactancePu = -0.05;
        QCOMPARE(flowReport(network, {}, {}, {}).corridors[0].flowMw, 50.0);
    }

    void islandsBalanceThemselvesOrGoDark() {
        const auto garver = namedCase("garver6");
        const FlowReport report = flowReport(*garver, {}, {}, {});
        QCOMPARE(report.generationMw[5], 0.0);
        QCOMPARE(report.generationMw[2], 165.0 + 545);
        Case network = triangle();
        network.corridors[0].existing = network.corridors[2].existing = 0;
        QCOMPARE(flowReport(network, {}, {}, {}).unservedMw[2], 150.0);
        QCOMPARE(verdictOn(network).shedMw, 150.0);
    }

    void sheddingIsTheLeastPossible() {
        QVERIFY(verdictOn(triangle()).feasible);
        QVERIFY(near(verdictOn(triangleWith(180)).shedMw, 30));
        QVERIFY(!verdictOn(triangleWith(180), {.shedToleranceMw = 29.9}).feasible);
        QVERIFY(verdictOn(triangleWith(180), {.shedToleranceMw = 30}).feasible);
    }

    void angleLimitsBind() {
        Case network = triangle();
        network.corridors[0].maxAngleDeg = 0.08 / radiansPerDegree; // 80 MW
        QVERIFY(near(verdictOn(network).shedMw, 30));
    }

    void reschedulingUsesOtherGenerators() {
        Case network = triangleWith(180);
        network.generators.push_back({.bus = 2, .scheduledMw = {0}, .maxMw = {20}});
        QVERIFY(near(verdictOn(network).shedMw, 30));
        QVERIFY(near(verdictOn(network, {.dispatch = Dispatch::Reschedule}).shedMw, 10));
    }

    void outagesUseTheEmergencyRating() {
        const Verdict verdict = verdictOn(triangle(), {.security = Security::SingleOutage});
        QCOMPARE(verdict.situations, 4);
        QVERIFY(near(verdict.shedMw, 50));
        const Verdict secure = verdictOn(triangle(), {.security = Security::SingleOutage, .emergencyFactor = 2});
        QVERIFY(secure.feasible);
        QVERIFY(near(secure.worstOutage.value().loading, 0.75));
    }

    void adequacyCountsWholeYears() {
        // 150 / 120 = 1.25, which lies between 1.05⁴ and 1.05⁵.
        const Verdict verdict = verdictOn(triangleWith(120), {.objective = Objective::Adequacy});
        QCOMPARE(verdict.adequateYears, 4);
        QCOMPARE(verdict.firstOverload.value().corridor, 0);
        QVERIFY(std::abs(verdict.firstOverload->growth - 1.25) < 1e-3);
    }

    void limitsAndBudgetArePartOfFeasibility() {
        QVERIFY(!verdictOn(triangle(), {}, "1-3=3").feasible);
        QVERIFY(!verdictOn(triangle(), {.budget = 9}, "1-3").feasible);
        QVERIFY(verdictOn(triangle(), {.budget = 10}, "1-3").feasible);
    }

    void theReferenceBusTakesTheDifference() {
        Case network = triangle();
        network.loads[0].mw = {120};
        const Run run = solve(std::make_shared<const Case>(network), {}, {});
        QCOMPARE(run.status, Status::Optimal);
        QVERIFY(QString::fromStdString(run.notes.front()).contains("bus 1 generates 30 MW less"));
    }

    void aHopelessCaseSaysWhy() {
        Case network = triangle();
        network.loads[0].mw = {520};
        QVERIFY(whyNone(network).contains("generation is 120 MW short"));
        QVERIFY(whyNone(network, {.dispatch = Dispatch::Reschedule}).contains("generation is 120 MW short"));
        network = triangleWith(375);
        network.corridors[0].maxNew = network.corridors[2].maxNew = 0;
        network.corridors[0].capacityMw = 250;
        QVERIFY(whyNone(network).contains("bus 3 needs 375 MW and its corridors can carry 350"));
        network.corridors = {network.corridors[1]};
        QVERIFY(whyNone(network).contains("bus 3 must import 375 MW, and no corridor leads"));
        QVERIFY(whyNone(triangleWith(180), {.budget = 5}).contains("within the budget of 5"));
    }
};

GRIDWRIGHT_TEST(OperationTest)
#include "operation_test.moc"
