#include "engine/transmission/fast/evaluator.h"
#include "engine/transmission/plain/screened_lp.h"
#include "engine/transmission/plain/verifier.h"
#include "tests/support/cases.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

class EvaluatorTest : public QObject {
    Q_OBJECT

    /// One circuit more or fewer.
    static void wander(Plan& plan, const Problem& problem, Random& random) {
        const int corridor = random.below(plan.projects());
        int& count = plan.at(random.below(plan.stages()), corridor);
        if (count > 0 && random.chance(0.4))
            --count;
        else if (plan.total(corridor) < problem.branch(corridor).maxNew)
            ++count;
    }

    /// The total overload, and the peak loading if there is none.
    static std::pair<double, double> strain(const Problem& problem, const std::vector<int>& circuits,
                                            const Situation& situation, const PlainOperation& operation) {
        double overloadMw = 0;
        double peak = 0;
        for (int corridor = 0; corridor < countOf(circuits); ++corridor) {
            const int inService = problem.inService(circuits, situation)[corridor];
            const double ratingMw = inService * problem.ratingMw(corridor, situation);
            if (inService > 0) {
                overloadMw += std::max(std::abs(operation.solution().flowsMw[corridor]) - ratingMw, 0.0);
                peak = std::max(peak, std::abs(operation.solution().flowsMw[corridor]) / ratingMw);
            }
        }
        return {overloadMw, std::min(peak, 1.0)};
    }

private slots:
    void screeningAgreesWithThePlainLp() {
        int solves = 0;
        int shedding = 0;
        for (std::uint64_t seed = 1; seed <= 400; ++seed) {
            const RandomStudy study = randomStudy(seed, 1e30);
            const Problem problem(*study.network, study.settings);
            const auto goal = seed % 2 == 0 ? PlainOperation::Goal::LeastShedding : PlainOperation::Goal::LeastOverload;
            OperationLp plain(problem, goal);
            ScreenedLp screened(problem, goal);
            if (seed % 4 == 0)
                screened.acceptAnyDispatch();
            Random random(seed);
            Plan plan = problem.emptyPlan();
            std::vector<int> circuits;
            for (int step = 0; step < 20; ++step, ++solves) {
                wander(plan, problem, random);
                const Situation situation{
                    0, 0, step % 3 == 0 ? std::nullopt : std::optional(random.below(problem.corridorCount())),
                    step < 12 ? 1 : 1.3};
                problem.circuitsIn(plan, 0, circuits);
                const QByteArray where = QString("seed %1, step %2").arg(seed).arg(step).toUtf8();
                const LinearProgram::Outcome outcome = plain.solve(circuits, situation, {});
                QVERIFY2(screened.solve(circuits, situation, {}) == outcome, where);
                if (outcome != LinearProgram::Outcome::Optimal)
                    continue;
                QVERIFY2(std::abs(screened.sheddingMw() - plain.sheddingMw()) < 1e-5, where);
                shedding += plain.sheddingMw() > 0 ? 1 : 0;
                const auto [overloadMw, peak] = strain(problem, circuits, situation, screened);
                const auto [leastOverloadMw, leastPeak] = strain(problem, circuits, situation, plain);
                QVERIFY2(std::abs(overloadMw - leastOverloadMw) < 1e-4, where);
                // It does not move hundreds of megawatts for a hundredth of the peak.
                QVERIFY2(goal == PlainOperation::Goal::LeastShedding || peak < leastPeak + 0.01, where);
            }
        }
        QVERIFY(shedding > solves / 10);
    }

    void shedsAsMuchAsThePlainLp() {
        int shedding = 0;
        for (int seed = 1; seed <= 300; ++seed) {
            const RandomStudy study = randomStudy(seed, 1e30);
            const Problem problem(*study.network, study.settings);
            Evaluator evaluator(problem);
            OperationLp plain(problem, OperationLp::Goal::LeastShedding);
            Random random(seed);
            Plan plan = problem.emptyPlan();
            std::vector<int> circuits;
            for (int step = 0; step < 40; ++step) {
                wander(plan, problem, random);
                const Situation situation{random.below(problem.stageCount()), random.below(problem.scenarioCount()),
                                          random.chance(0.5) ? std::nullopt
                                                             : std::optional(random.below(problem.corridorCount())),
                                          random.chance(0.8) ? 1 : 1.7};
                problem.circuitsIn(plan, situation.stage, circuits);
                plain.solve(circuits, situation, {});
                const double expectedMw = plain.sheddingMw();
                const double fastMw = evaluator.sheddingMw(circuits, situation).value();
                QVERIFY2(fastMw == expectedMw || std::abs(fastMw - expectedMw) < 1e-5,
                         qPrintable(
                             QString("seed %1, step %2: %3, not %4").arg(seed).arg(step).arg(fastMw).arg(expectedMw)));
                shedding += expectedMw > 0 ? 1 : 0;
            }
        }
        QVERIFY(shedding > 2000 && shedding < 11000);
    }

    void acceptsWhatTheVerifierAccepts() {
        int accepted = 0;
        for (int seed = 301; seed <= 500; ++seed) {
            RandomStudy study = randomStudy(seed, 1e30);
            study.settings.objective = Objective::Adequacy;
            const Problem problem(*study.network, study.settings);
            Evaluator evaluator(problem);
            Random random(seed);
            Plan plan = problem.emptyPlan();
            for (int step = 0; step < 15; ++step) {
                for (int move = 0; move < 4; ++move)
                    wander(plan, problem, random);
                const std::optional<int> years = verify(problem, plan).value().adequateYears;
                const QByteArray where = QString("seed %1, step %2").arg(seed).arg(step).toUtf8();
                QVERIFY2(evaluator.serves(plan) == years.has_value(), where);
                QVERIFY2((evaluator.totalSheddingMw(plan) == 0) == years.has_value(), where);
                if (years) {
                    QVERIFY2(static_cast<int>(evaluator.adequateYears(plan)) == *years, where);
                    QVERIFY2(evaluator.serves(plan, *years), where);
                    ++accepted;
                }
            }
        }
        QVERIFY(accepted > 500 && accepted < 2500);
    }

    void longChainsOfUpdatesLeaveNoTrace() {
        const Problem problem(*namedCase("south46"), {.dispatch = Dispatch::Reschedule});
        Evaluator veteran(problem);
        Random random(1);
        std::vector<int> circuits = problem.grid().existingCircuits();
        for (int step = 1; step <= 20000; ++step) {
            const int corridor = random.below(problem.corridorCount());
            circuits[corridor] = problem.branch(corridor).existing + (random.chance(0.2) ? 1 : 0);
            const double afterUpdatesMw = veteran.sheddingMw(circuits, {}).value();
            if (step % 1000 == 0)
                QVERIFY(afterUpdatesMw == Evaluator(problem).sheddingMw(circuits, {}));
        }
    }

    void cancellingReactancesFallBackToThePlainLp() {
        // In parallel, +0.1 and −0.1 pu carry nothing between them, whatever the angles.
        Case network = triangle();
        network.corridors.resize(1);
        network.corridors.push_back(network.corridors.front());
        network.corridors.back().reactancePu = -0.1;
        const Problem problem(network, {});
        QCOMPARE(Evaluator(problem).sheddingMw(problem.grid().existingCircuits(), {}).value(), 150.0);
    }

    void theCacheForgetsRatherThanGrows() {
        AnswerCache cache(4);
        cache.store(1, 2.5);
        QCOMPARE(cache.find(1), 2.5);
        QVERIFY(!cache.find(5));
        cache.store(5, 0);
        QVERIFY(!cache.find(1));
        QCOMPARE(cache.find(5), 0.0);
    }
};

GRIDWRIGHT_TEST(EvaluatorTest)
#include "evaluator_test.moc"
