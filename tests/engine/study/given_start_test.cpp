#include "engine/study/registry.h"
#include "engine/study/runner.h"
#include "tests/support/cases.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

/// Searches from a given plan. Garver's optimum of 200 is 2-6 ×4, 3-5 and 4-6 ×2.
class GivenStartTest : public QObject {
    Q_OBJECT

private slots:
    void noAlgorithmLosesAFeasibleStart() {
        const auto garver = namedCase("garver6");
        const Plan optimum = planOf(*garver, "2-6=4,3-5=1,4-6=2");
        for (const Algorithm& algorithm : transmissionKind().algorithms()) {
            for (const RunRequest& request : {RunRequest{.algorithm = algorithm.name, .timeLimitSeconds = 1e-6},
                                              RunRequest{.algorithm = algorithm.name, .maxEvaluations = 200}})
                QVERIFY2(solveFrom(garver, {}, request, optimum).plan == optimum, algorithm.name.c_str());
        }
    }

    void aStartIsRepairedAndPruned() {
        const auto garver = namedCase("garver6");
        for (const char* start : {"2-6=4,3-5=1,4-6=2,1-2=1", "2-6=4,4-6=2", "2-6=40,3-5=1,4-6=2"}) {
            const Run run = solveFrom(garver, {}, {.algorithm = "ga", .maxEvaluations = 1}, planOf(*garver, start));
            QVERIFY2(run.verdict && run.verdict->feasible && run.verdict->cost == 200, start);
            QVERIFY(run.notes.back().find("started from") != std::string::npos);
        }
    }

    void theProofDoesNotDependOnTheStart() {
        for (int seed = 0; seed < 60; ++seed) {
            RandomStudy study = randomStudy(5'000'000 + seed, 200);
            if (seed % 3 == 0) {
                study.settings.objective = Objective::Adequacy;
                study.settings.budget = 60;
            }
            const std::vector<Plan> plans = allPlans(*study.network);
            const Run plain = solve(study.network, study.settings, {.algorithm = "exact"});
            const Run run = solveFrom(study.network, study.settings, {}, plans[Random(seed).below(countOf(plans))]);
            QVERIFY2(run.status == plain.status, QByteArray::number(seed));
            if (run.verdict && plain.verdict) {
                QVERIFY(std::abs(run.verdict->cost - plain.verdict->cost) < 1e-6);
                QVERIFY(run.verdict->adequateYears == plain.verdict->adequateYears);
            }
        }
    }

    void refusesThePlanOfAnotherCase() {
        QVERIFY_THROWS_EXCEPTION(InputError, solveFrom(namedCase("garver6"), {}, {}, Plan(1, 3)));
    }
};

GRIDWRIGHT_TEST(GivenStartTest)
#include "given_start_test.moc"
