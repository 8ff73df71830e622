#include "engine/transmission/ac_check.h"
#include "tests/support/cases.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

/// Mostly on one line from a source at 1 pu to a load S, where |V|⁴ + (2(Pr + Qx) − 1)|V|² + |S|²|z|² = 0.
class AcCheckTest : public QObject {
    Q_OBJECT

    static Case feeder(double mw, double mvar, double resistancePu) {
        Case network = emptyBuses(2);
        network.generators = {{.bus = 0, .scheduledMw = {mw}, .voltagePu = 1}};
        network.loads = {{.bus = 1, .mw = {mw}, .mvar = {mvar}}};
        network.corridors = {
            {.from = 0, .to = 1, .existing = 1, .reactancePu = 0.1, .maxNew = 1, .resistancePu = resistancePu}};
        return network;
    }
    static double farEndPu(std::complex<double> load, std::complex<double> impedance) {
        const double half = 0.5 - (load * std::conj(impedance)).real();
        return std::sqrt(half + std::sqrt(half * half - std::norm(load * impedance)));
    }
    static AcCheck checked(const Case& network, const QString& plan = {}, const Settings& settings = {},
                           ReactiveLimits limits = ReactiveLimits::Reported) {
        return acCheck(network, {}, flowReport(network, settings, planOf(network, plan), {}), limits);
    }
    static bool near(double a, double b) { return std::abs(a - b) < 1e-5; }

private slots:
    void matchesTheClosedForm() {
        const AcCheck check = checked(feeder(100, 50, 0.02));
        const double voltagePu = farEndPu({1, 0.5}, {0.02, 0.1});
        QVERIFY(near(check.buses[1].voltagePu.value(), voltagePu));
        QVERIFY(near(check.lossesMw.value(), 100 * 0.02 * 1.25 / (voltagePu * voltagePu)));
        QVERIFY(near(check.buses[0].generationMva.real(), 100 + *check.lossesMw));
        QVERIFY(near(check.corridors[0].toMva.imag(), -50));
        QVERIFY(
            near(checked(feeder(100, 50, 0.02), "1-2").buses[1].voltagePu.value(), farEndPu({1, 0.5}, {0.01, 0.05})));
    }

    void transformersAndShuntsCount() {
        Case network = feeder(0, 0, 0);
        network.corridors[0].tap = 1.25;
        network.corridors[0].shiftDeg = 150;
        AcCheck check = checked(network);
        QVERIFY(near(check.buses[1].voltagePu.value(), 0.8));
        QVERIFY(near(check.buses[1].angleDeg, -150));
        network = feeder(0, 0, 0);
        network.buses[1].shuntMvar = 30;
        network.corridors[0].chargingPu = 0.4; // With the shunt, 0.5 pu at the far end: V = 1 / (1 − 0.1 · 0.5).
        QVERIFY(near(checked(network).buses[1].voltagePu.value(), 1 / 0.95));
    }

    /// A line of 0.1 pu carries at most 1 / 2x = 500 MW.
    void saysWhenThereIsNoSolution() {
        QVERIFY(checked(feeder(499, 0, 0)).converged());
        const AcCheck beyond = checked(feeder(510, 0, 0));
        QCOMPARE(beyond.outcome, AcCheck::Outcome::NotConverged);
        QCOMPARE(beyond.weakestBus, 1);
        QVERIFY(beyond.buses.empty() && beyond.corridors.empty() && !beyond.lossesMw);
        QVERIFY(checked(feeder(510, 0, 0), "1-2").converged());
    }

    void findsWhatTheDcModelMisses() {
        Case network = feeder(95, 60, 0.01);
        network.corridors[0].capacityMw = 100;
        network.buses[1].minVoltagePu = 0.95;
        QVERIFY(!flowReport(network, {}, {}, {}).corridors[0].overloaded());
        const AcCheck check = checked(network);
        const double voltagePu = farEndPu({0.95, 0.6}, {0.01, 0.1});
        QCOMPARE(check.outcome, AcCheck::Outcome::LimitsBroken);
        QCOMPARE(countOf(check.violations), 2);
        QCOMPARE(check.violations[0].kind, AcViolation::Kind::Overload);
        QVERIFY(near(check.violations[0].value, std::hypot(95, 60) / voltagePu));
        QCOMPARE(check.violations[1].kind, AcViolation::Kind::Voltage);
        QCOMPARE(checked(network, "1-2").outcome, AcCheck::Outcome::WithinLimits);
    }

    void claimsNothingWithoutData() {
        const AcCheck none = checked(triangle());
        QCOMPARE(none.outcome, AcCheck::Outcome::MissingData);
        QCOMPARE(countOf(none.gaps), 2);
        const AcCheck partial = checked(feeder(100, 0, 0));
        QVERIFY(!partial.lossesMw && !partial.corridors[0].loading);
        QCOMPARE(partial.gaps, (std::vector<std::string>{"Not checked: the voltage of 2 buses without limits.",
                                                         "Not checked: the loading of 1 unrated corridor.",
                                                         "Not checked: the reactive output of 1 bus without limits.",
                                                         "No circuit has a resistance, so the losses are not known."}));
    }

    void aLoadThatIsCutOffFailsTheCheck() {
        Case network = feeder(100, 10, 0.01);
        network.corridors[0].existing = 0;
        const AcCheck check = checked(network);
        QVERIFY(!check.buses[1].voltagePu);
        QCOMPARE(check.violations.at(0).kind, AcViolation::Kind::Unserved);
        QCOMPARE(check.violations[0].value, 100.0);
    }

    void aGeneratorAtItsLimitLetsTheVoltageGo() {
        Case network = feeder(100, 50, 0.02);
        network.generators.push_back({.bus = 1, .scheduledMw = {0}, .voltagePu = 1, .minMvar = -20, .maxMvar = 20});
        const AcCheck held = checked(network);
        QVERIFY(near(held.buses[1].voltagePu.value(), 1));
        QCOMPARE(held.violations.at(0).kind, AcViolation::Kind::ReactiveOutput);
        const AcCheck released = checked(network, {}, {}, ReactiveLimits::Enforced);
        QVERIFY(near(released.buses[1].voltagePu.value(), farEndPu({1, 0.3}, {0.02, 0.1})));
        QVERIFY(released.violations.empty());
    }

    /// The link brings 38 of the 100 MW, so the line carries 62.
    void aLinkRelievesTheLineAndItsConverterMayHoldAVoltage() {
        Case network = feeder(100, 50, 0.02);
        network.generators[0].scheduledMw = {102};
        network.links = {{.from = 0, .to = 1, .scheduledMw = {40}, .lossMw = 2}};
        const AcCheck plain = checked(network);
        QVERIFY(near(plain.buses[1].voltagePu.value(), farEndPu({0.62, 0.5}, {0.02, 0.1})));
        QVERIFY(near(plain.buses[0].generationMva.real(), 102 + plain.lossesMw.value()));
        QVERIFY(plain.violations.empty());
        network.links[0].toVoltagePu = 1;
        network.links[0].toMaxMvar = 20;
        const AcCheck held = checked(network);
        QVERIFY(near(held.buses[1].voltagePu.value(), 1));
        QCOMPARE(held.violations.at(0).kind, AcViolation::Kind::ReactiveOutput);
        QVERIFY(near(checked(network, {}, {}, ReactiveLimits::Enforced).buses[1].voltagePu.value(),
                     farEndPu({0.62, 0.3}, {0.02, 0.1})));
    }

    void whatAContingencyTakesHoldsNoVoltageAndDrawsNoLoad() {
        const auto during = [](Case network, const char* kind, int row) {
            network.generators[0].maxMw = {500};
            network.contingencies = {{"A", kind, "", row}};
            const Situation outage{.outage = 1};
            return acCheck(network, outage, flowReport(network, {.security = Security::SingleOutage}, {}, outage));
        };
        const double alonePu = farEndPu({1, 0.5}, {0.02, 0.1});
        Case withUnit = feeder(100, 50, 0.02);
        withUnit.generators[0].scheduledMw = {70};
        withUnit.generators.push_back({.bus = 1, .scheduledMw = {30}, .voltagePu = 1});
        QVERIFY(near(during(withUnit, "generator", 2).buses.at(1).voltagePu.value(), alonePu));
        Case withLink = feeder(100, 50, 0.02);
        withLink.links = {{.from = 0, .to = 1, .scheduledMw = {40}, .toVoltagePu = 1}};
        QVERIFY(near(during(withLink, "link", 1).buses.at(1).voltagePu.value(), alonePu));
        const AcCheck withoutBus = during(withUnit, "bus", 2);
        QVERIFY(!withoutBus.buses.at(1).voltagePu && withoutBus.violations.empty());
    }

    void rescheduledGeneratorsShareTheLosses() {
        Case network = emptyBuses(3);
        network.generators = {{.bus = 0, .maxMw = {130}, .minMw = {100}, .voltagePu = 1},
                              {.bus = 1, .maxMw = {110}, .minMw = {100}, .voltagePu = 1}};
        network.loads = {{.bus = 2, .mw = {200}, .mvar = {20}}};
        for (const int from : {0, 1})
            network.corridors.push_back({.from = from, .to = 2, .existing = 1, .resistancePu = 0.02});
        const AcCheck check = checked(network, {}, {.dispatch = Dispatch::Reschedule});
        QVERIFY(check.lossesMw > 4);
        QVERIFY(near(check.buses[0].generationMva.real(), 100 + 0.75 * *check.lossesMw));
        QVERIFY(near(check.buses[1].generationMva.real(), 100 + 0.25 * *check.lossesMw));
    }
};

GRIDWRIGHT_TEST(AcCheckTest)
#include "ac_check_test.moc"
