#include "engine/study/insight.h"
#include "engine/study/runner.h"
#include "tests/support/cases.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

/// Against optima.csv, whose column `proven` says where HiGHS proved the figure on the textbook model, and against
/// plans from the papers.
class ReferenceTest : public QObject {
    Q_OBJECT

    static void addRows(bool (*wanted)(const KnownOptimum&)) {
        QTest::addColumn<int>("index");
        for (int index = 0; const KnownOptimum& row : knownOptima()) {
            if (wanted(row))
                QTest::newRow(qPrintable(row.name)) << index;
            ++index;
        }
    }

    static bool bestRunMatches(const KnownOptimum& row, const char* algorithm) {
        for (std::uint32_t seed = 1; seed <= 20; ++seed) {
            const Run run = solve(namedCase(row.caseName), row.settings,
                                  {.algorithm = algorithm, .seed = seed, .targetCost = row.cost + 6e-4});
            if (run.verdict && row.isMatchedBy(run.verdict->cost))
                return true;
        }
        return false;
    }

#define FETCH_ROW                                                                                                      \
    QFETCH(int, index);                                                                                                \
    const KnownOptimum row = knownOptima()[index];                                                                     \
    const auto network = namedCase(row.caseName);                                                                      \
    if (!network)                                                                                                      \
    QSKIP("This case is in ../shared.")

private slots:
    void vgsStartsFromTheKnownLp_data() {
        addRows([](const KnownOptimum& row) { return row.firstLp.has_value(); });
    }
    void vgsStartsFromTheKnownLp() {
        FETCH_ROW;
        const Run run = solve(network, row.settings, {.algorithm = "vgs"});
        QVERIFY(std::abs(run.curve.front().step.value().relaxedCost - *row.firstLp) < 6e-4);
        QCOMPARE(run.status, Status::Feasible);
        QVERIFY(run.verdict->cost > row.cost - 6e-4);
        QVERIFY(std::abs(run.curve.back().best.value() - run.verdict->cost) < 1e-9);
    }

    void exactProvesTheOptimum_data() {
        addRows([](const KnownOptimum& row) { return row.caseName != "colombia93"; });
    }
    void exactProvesTheOptimum() {
        FETCH_ROW;
        const Run run = solve(network, row.settings, {.algorithm = "exact"});
        QCOMPARE(run.status, Status::Optimal);
        QVERIFY(row.isMatchedBy(run.verdict->cost));
        QVERIFY(row.isMatchedBy(run.bound.value()));
        for (const Progress& point : run.curve)
            QVERIFY(point.bound < row.cost + 6e-4);
    }

    void egaFindsTheOptimum_data() {
        addRows([](const KnownOptimum& row) { return !row.caseName.startsWith("grid"); });
    }
    void egaFindsTheOptimum() {
        FETCH_ROW;
        const Run run = solve(network, row.settings, {.algorithm = "ega", .targetCost = row.cost + 6e-4});
        QCOMPARE(run.ending, Ending::TargetReached);
        QVERIFY(row.isMatchedBy(run.verdict->cost));
    }

    void dicaFindsTheOptimumInItsBestRun_data() {
        addRows([](const KnownOptimum& row) {
            return row.quick && row.settings == Settings() && !row.caseName.contains("-s");
        });
    }
    void dicaFindsTheOptimumInItsBestRun() {
        FETCH_ROW;
        QVERIFY(bestRunMatches(row, "dica"));
    }

    void thePenaltyKeepsPopulationsAmongFeasiblePlans() {
        for (const char* algorithm : {"ga", "dpso", "adpso"})
            QVERIFY2(solve(namedCase("south46"), {}, {algorithm}).verdict.value().cost < 2 * 154.42, algorithm);
    }

    void adpsoReachesEachAdequacyStepInItsBestRun() {
        for (const AdequacyStep& step : garverAdequacySteps()) {
            int years = 0;
            for (std::uint32_t seed = 1; seed <= 20 && years < step.years; ++seed) {
                const Run run = solve(namedCase("garver6"), step.settings(), {.algorithm = "adpso", .seed = seed});
                years = run.verdict ? run.verdict->adequateYears.value() : 0;
            }
            QCOMPARE(years, step.years);
        }
    }

    void exactProvesEachAdequacyStep() {
        for (const AdequacyStep& step : garverAdequacySteps()) {
            Settings settings = step.settings();
            *settings.budget += 1;
            const Run run = solve(namedCase("garver6"), settings, {.algorithm = "exact"});
            QCOMPARE(run.status, Status::Optimal);
            QCOMPARE(run.verdict->adequateYears, step.years);
            QCOMPARE(run.verdict->cost, step.cost);
        }
    }

    void theBudgetCurveHasEachAdequacyStep() {
        for (const Security security : {Security::None, Security::SingleOutage}) {
            const std::vector<Run> curve = budgetCurve(namedCase("garver6"), {.security = security}, 12, 600);
            for (const AdequacyStep& step : garverAdequacySteps()) {
                if (step.security != security)
                    continue;
                const auto point = std::ranges::find_if(
                    curve, [&](const Run& run) { return run.verdict->adequateYears >= step.years; });
                QVERIFY(point != curve.end());
                QCOMPARE(point->verdict->cost, step.cost);
                QCOMPARE(point->status, Status::Optimal);
            }
        }
    }

    void theDicaPapersPlansFitOnlyItsMisprintedNetwork_data() {
        QTest::addColumn<QString>("schedule");
        QTest::addColumn<QString>("plan");
        QTest::addColumn<int>("shedMw");
        QTest::newRow("A") << "a"
                           << "1-5,3-24,6-10,7-8=2,14-16,15-24,16-17,17-18,21-22" << 301;
        QTest::newRow("B") << "b"
                           << "1-5,3-24,6-10,7-8,10-11,14-16,15-24,16-17,17-18" << 301;
        QTest::newRow("C") << "c"
                           << "6-10,7-8=2,10-12,14-16,16-19,20-23" << 31;
    }
    void theDicaPapersPlansFitOnlyItsMisprintedNetwork() {
        QFETCH(QString, schedule);
        QFETCH(QString, plan);
        QFETCH(int, shedMw);
        const auto real = namedCase("ieee24-" + schedule);
        const Run run = check(real, {}, planOf(*real, plan));
        QCOMPARE(run.status, Status::Infeasible);
        QCOMPARE(qRound(run.verdict->shedMw), shedMw);
        if (const auto printed = namedCase("ieee24-printed-" + schedule))
            QCOMPARE(check(printed, {}, planOf(*printed, plan)).status, Status::Feasible);
    }
};

GRIDWRIGHT_TEST(ReferenceTest)
#include "reference_test.moc"
