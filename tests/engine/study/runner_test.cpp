#include "engine/study/insight.h"
#include "engine/study/registry.h"
#include "engine/study/runner.h"
#include "engine/study/wording.h"
#include "tests/support/cases.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

class RunnerTest : public QObject {
    Q_OBJECT

    static void addAlgorithms() {
        QTest::addColumn<std::string>("algorithm");
        for (const char* name : {"auto", "exact", "vgs", "ega", "cbga", "ga", "dica", "dpso", "adpso"})
            QTest::newRow(name) << std::string(name);
    }

    static QString refusal(const Settings& settings, const RunRequest& request) {
        return inputErrorOf([&] { solve(namedCase("garver6"), settings, request); });
    }

private slots:
    void theThreadCountChangesNothing_data() { addAlgorithms(); }
    void theThreadCountChangesNothing() {
        QFETCH(std::string, algorithm);
        const auto runWith = [&](int threads) {
            Run run = solve(namedCase("ieee24-staged"),
                            {.dispatch = Dispatch::Reschedule, .security = Security::SingleOutage},
                            {.algorithm = algorithm,
                             .seed = 7,
                             .threads = threads,
                             .maxEvaluations = algorithm.ends_with("pso") || algorithm == "ga" ? 2500 : 8000});
            for (Progress& point : run.curve)
                point.seconds = 0;
            return run;
        };
        const Run alone = runWith(1);
        const Run crowd = runWith(3);
        QVERIFY(alone.plan);
        QVERIFY(alone.plan == crowd.plan);
        QVERIFY(alone.curve == crowd.curve);
    }

    void everyAlgorithmCopesWithAwkwardStudies_data() { addAlgorithms(); }
    void everyAlgorithmCopesWithAwkwardStudies() {
        QFETCH(std::string, algorithm);
        int solvable = 0;
        int solved = 0;
        for (int seed = 1; seed <= 60; ++seed) {
            RandomStudy study = randomStudy(seed, seed % 20 == 0 ? 1 : 1e4);
            if (seed % 4 == 0 && algorithm != "vgs") {
                study.settings.objective = Objective::Adequacy;
                study.settings.budget = 60;
            }
            const Run proof = solve(study.network, study.settings, {.algorithm = "exact"});
            const Run run = solve(study.network, study.settings, {.algorithm = algorithm, .maxEvaluations = 3000});
            solvable += proof.plan ? 1 : 0;
            if (!run.plan)
                continue;
            ++solved;
            QCOMPARE(check(study.network, study.settings, *run.plan).status, Status::Feasible);
            QVERIFY(std::pair(-run.verdict->adequateYears.value_or(0), run.verdict->cost + 1e-6) >=
                    std::pair(-proof.verdict.value().adequateYears.value_or(0), proof.verdict->cost));
        }
        QVERIFY(solved >= 0.9 * solvable && solvable > 25);
    }

    void aStopKeepsTheBestVerifiedPlan_data() { addAlgorithms(); }
    void aStopKeepsTheBestVerifiedPlan() {
        QFETCH(std::string, algorithm);
        std::stop_source stop;
        std::optional<double> best;
        const Run run = solve(namedCase("south46"), {}, {.algorithm = algorithm}, {stop.get_token()},
                              [&](const Progress& progress) {
                                  if (!best && (best = progress.best))
                                      stop.request_stop();
                              });
        QCOMPARE(run.status, Status::Feasible);
        QCOMPARE(run.verdict->cost, best.value());
        QVERIFY(run.bound < 154.4201);
        QVERIFY(run.ending == Ending::Stopped || algorithm == "vgs");
    }

    void aTimeLimitEndsAnEndlessSearch() {
        const Run run = solve(namedCase("garver6"), {}, {"ega", {{"stall", 1e9}}, 1, 0, 0.2});
        QCOMPARE(run.ending, Ending::TimeLimit);
    }

    void anUnfinishedProofLeavesAValidBound() {
        const Run run = solve(namedCase("south46"), {}, {.maxEvaluations = 5000});
        QCOMPARE(run.ending, Ending::EvaluationLimit);
        QCOMPARE(run.status, Status::Feasible);
        QVERIFY(run.bound.value() > 0 && *run.bound < 154.42);
        QVERIFY(statusInWords(run).starts_with("At most "));
    }

    void oneStageIsPlannedAloneAndUndiscounted() {
        const Run run = solve(namedCase("garver6-staged"), {.onlyStage = 2}, {});
        QCOMPARE(run.verdict->cost, 200.0);
        QCOMPARE(run.plan->additions().front().stage, 2);
    }

    void circuitsCanBeRequiredAndForbidden() {
        Case network = triangle();
        network.loads[0].mw = network.generators[0].scheduledMw = {180};
        const auto planned = [&] {
            return planInWords(network, solve(std::make_shared<const Case>(network), {}, {}).plan.value());
        };
        QCOMPARE(planned(), "1-3");
        // The way round must take 80 of 180 MW, so it needs 0.125 pu or less.
        network.corridors[0].maxNew = 0;
        QCOMPARE(planned(), "1-2, 2-3");
        network.corridors[1].minNew = 2;
        QCOMPARE(planned(), "1-2 ×2, 2-3");
    }

    void eachCircuitIsExplained() {
        Case network = triangle();
        network.loads[0].mw = network.generators[0].scheduledMw = {180};
        const std::vector<CircuitRole> roles = explainPlan(solve(std::make_shared<const Case>(network), {}, {}));
        QCOMPARE(roles.size(), 1U);
        QCOMPARE(roleInWords(network, roles.front()), "Without it, 30 MW are shed, or 1-3 carries 120 %.");
    }

    void anAlternativeClaimsOnlyWhatWasSearched() {
        Case network = triangle();
        network.loads[0].mw = network.generators[0].scheduledMw = {180};
        network.corridors[0].cost = 5;
        // 1-3 would do by itself. That bars 1-3 ×2, which costs 10 and does not contain the given plan.
        const Run given = check(std::make_shared<const Case>(network), {}, planOf(network, "1-3,1-2"));
        const Run alternative = findAlternatives(given, 1, 600).at(0);
        QCOMPARE(planInWords(network, alternative.plan.value()), "1-2, 2-3");
        VERIFY_CONTAINS(alternative.notes.back().c_str(), "nor a part of one that would do by itself");
    }

    void theLeastSheddingThatFailsAPlanIsStated() {
        Case network = triangle();
        network.loads[0].mw = network.generators[0].scheduledMw = {150.0003}; // The triangle carries 150 MW.
        const Run run = check(std::make_shared<const Case>(network), {.shedToleranceMw = 0}, planOf(network, {}));
        QCOMPARE(run.status, Status::Infeasible);
        QCOMPARE(verdictInWords(network, run.settings, run.verdict.value()).front(),
                 "Checked by an independent LP: 0.0003 MW must be shed.");
    }

    void aHeuristicBorrowsABoundOnlyFromTheSameQuestion() {
        const Settings reschedule{.dispatch = Dispatch::Reschedule};
        const Run vgs = solve(namedCase("ieee24-a"), reschedule, {.algorithm = "vgs"});
        std::vector runs{std::make_shared<const Run>(solve(namedCase("ieee24-a"), {}, {})),
                         std::make_shared<const Run>(solve(namedCase("garver6"), reschedule, {}))};
        QVERIFY(!withBestBound(vgs, runs).bound);
        runs.push_back(std::make_shared<const Run>(solve(namedCase("ieee24-a"), reschedule, {})));
        QCOMPARE(statusInWords(withBestBound(vgs, runs)), "At most 78.3 % above the optimum"); // 271 over 152
        QCOMPARE(withBestBound(vgs, runs).notes.back(), "It costs 119 M$ more than the optimum of auto.");
    }

    void impossibleRequestsAreExplained() {
        QVERIFY(refusal({}, {.algorithm = "magic"}).contains("The choices are auto, exact"));
        QVERIFY(refusal({}, {"ega", {{"population", 1}}}).contains("whole number from 2"));
        QVERIFY(refusal({}, {"ega", {{"colour", 1}}}).contains("no parameter \"colour\""));
        QVERIFY(refusal({.objective = Objective::Adequacy}, {}).contains("Give a budget"));
        QVERIFY(refusal({.objective = Objective::Adequacy, .budget = 300}, {"vgs"}).contains("cannot spend a budget"));
        QVERIFY(refusal({.onlyStage = 3}, {}).contains("no stage 4"));
        QVERIFY(refusal({}, {.timeLimitSeconds = -1}).contains("time limit"));
    }

    void defaultsAreWithinTheirRangesAtAnySize() {
        for (const Algorithm& algorithm : transmissionKind().algorithms()) {
            for (const ProblemSize size : {ProblemSize{0, 1}, {15, 1}, {155, 3}, {20000, 100}})
                QCOMPARE(resolveParameters(algorithm, {}, size).size(), algorithm.parameters.size());
        }
    }
};

GRIDWRIGHT_TEST(RunnerTest)
#include "runner_test.moc"
