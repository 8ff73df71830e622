#include "tests/engine/oracle/exact_check.h"
#include "tests/engine/oracle/rational_lp.h"
#include "tests/support/cases.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;

/// The oracle itself, on examples small enough to work out on paper.
class OracleTest : public QObject {
    Q_OBJECT

    static constexpr Settings rescheduled{.dispatch = Dispatch::Reschedule};
    static constexpr Settings secure{.dispatch = Dispatch::Reschedule, .security = Security::SingleOutage};

    static QString textOf(const std::optional<oracle::Rational>& number) {
        return number ? QString::fromStdString(number->get_str()) : "none";
    }

    static QString sheddingOf(const Case& network, const Settings& settings = {}) {
        return textOf(oracle::ExactCheck(network, settings).worstShedding(Plan(1, countOf(network.corridors))));
    }

    /// Bus 1 has 500 MW of load and an ample generator. One unrated circuit joins it to bus 2.
    static Case spur() {
        Case network = test::emptyBuses(2);
        network.loads.push_back({.bus = 0, .mw = {500}});
        network.generators.push_back({.bus = 0, .maxMw = {1000}});
        network.corridors.push_back({.from = 0, .to = 1, .existing = 1});
        return network;
    }

private slots:
    void numbersAreTheDecimalsThatWereWritten() {
        QCOMPARE(textOf(oracle::decimal(-0.125)), "-1/8");
        QCOMPARE(textOf(oracle::decimal(1e-9)), "1/1000000000");
        QCOMPARE(textOf(oracle::decimal(99'900)), "99900");
        QCOMPARE(textOf(oracle::decimal(0)), "0");
    }

    void theSimplexFindsTheMinimumOrThatThereIsNone() {
        // x + 2y ≥ 4 and 3x + y ≥ 6 meet at (8/5, 6/5).
        oracle::RationalLp lp;
        const int x = lp.addColumn({.least = 0}, 1);
        const int y = lp.addColumn({.least = 0}, 1);
        lp.equations.push_back({{{x, 1}, {y, 2}, {lp.addColumn({.most = 0}), 1}}, 4});
        lp.equations.push_back({{{x, 1}, {y, oracle::Rational(1, 3)}, {lp.addColumn({.least = 0}), -1}}, 2});
        QCOMPARE(textOf(lp.minimum()), "14/5");
        lp.columns[x].range.most = 1;
        QCOMPARE(textOf(lp.minimum()), "4");
        lp.columns[y].range.most = 2;
        QCOMPARE(textOf(lp.minimum()), "none");
    }

    void aTieTakesItsExactShare() {
        // The tie carries 2e8 / (2e8 + 1) of what is served, up to 100 MW.
        Case network = test::triangle();
        network.corridors[0].reactancePu = 1e-9;
        QCOMPARE(sheddingOf(network), "99999999/2000000");
    }

    void aLoopWhoseReactancesCancelCarriesNothingAcross() {
        Case network = test::triangle();
        network.corridors[0].reactancePu = -0.3;
        network.corridors[1].reactancePu = 0.2;
        QCOMPARE(sheddingOf(network), "150");
    }

    void theCheapestPlanWithstandsEveryOutage() {
        // With 1-3 doubled, losing one of its circuits gives the triangle back, and losing another leaves 75 MW on
        // each.
        const Case network = test::triangle();
        QCOMPARE(sheddingOf(network, secure), "50");
        QVERIFY(oracle::ExactCheck(network, secure).cheapestPlan() == test::planOf(network, "1-3"));
        Settings emergency = secure;
        emergency.emergencyFactor = 1.5;
        QVERIFY(oracle::ExactCheck(network, emergency).cheapestPlan() == Plan(1, 3));
    }

    void aNegativeGeneratorIsALoad() {
        Case network = spur();
        network.corridors[0].capacityMw = 30;
        network.generators.push_back({.bus = 1, .maxMw = {0}, .minMw = {-80}});
        QCOMPARE(sheddingOf(network, rescheduled), "50");
        network.generators.back().maxMw = {1};
        QCOMPARE(sheddingOf(network, rescheduled), "0");
    }

    void unitsTripInAnIslandThatCannotTakeTheirMinimums() {
        // Of 50 MW, the largest unit needs too much. The next takes 20, which leaves no room for the third's 35.
        Case network = spur();
        network.loads.push_back({.bus = 1, .mw = {50}});
        network.generators.push_back({.bus = 1, .maxMw = {38}, .minMw = {35}});
        network.generators.push_back({.bus = 1, .maxMw = {200}, .minMw = {60}});
        network.generators.push_back({.bus = 1, .maxMw = {40}, .minMw = {20}});
        QCOMPARE(sheddingOf(network, secure), "10");
        network.corridors[0].existing = 0;
        QCOMPARE(sheddingOf(network, secure), "none");
    }

    void aNegativeLoadTripsLikeAUnit() {
        Case network = spur();
        network.loads.push_back({.bus = 1, .mw = {-40}});
        network.generators.push_back({.bus = 1, .maxMw = {0}, .minMw = {-25}});
        QCOMPARE(sheddingOf(network, secure), "25");
    }
};

GRIDWRIGHT_TEST(OracleTest)
#include "oracle_test.moc"
