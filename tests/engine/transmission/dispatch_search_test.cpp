#include "engine/study/runner.h"
#include "engine/transmission/fast/evaluator.h"
#include "engine/transmission/large/dispatch_search.h"
#include "engine/transmission/move_lp.h"
#include "engine/transmission/plain/verifier.h"
#include "tests/engine/oracle/ruled_networks.h"
#include "tests/engine/transmission/lattice.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

/// Large grids with rescheduling.
class DispatchSearchTest : public QObject {
    Q_OBJECT

    /// With one stage, and any of the security rules.
    static RandomStudy rescheduledStudy(int seed) {
        RandomStudy study = seed % 3 == 0 ? randomStudy(seed, 400) : oracle::ruledStudy(seed);
        study.settings.dispatch = Dispatch::Reschedule;
        study.settings.objective = Objective::Cost;
        study.settings.budget.reset();
        study.settings.onlyStage = countOf(study.network->stages) - 1;
        return study;
    }

    static Settings rescheduling(Redispatch redispatch) {
        return {.dispatch = Dispatch::Reschedule, .security = Security::SingleOutage, .redispatch = redispatch};
    }

    static Run solved(const Case& network, const Settings& settings, int threads = 0) {
        return solve(std::make_shared<const Case>(network), settings, {.threads = threads, .maxEvaluations = 6000});
    }

private slots:
    /// Two units share 100 MW, and the first's line takes 60. The second can give 41, so a margin of 9 % (54.6 MW) or
    /// 3 % (58.2 MW) is too much, and one of 1 % (59.4 MW) is kept.
    void aMarginGivesWayStepByStep() {
        const std::vector<Control> units{{.bus = 0, .range = {0, 100}}, {.bus = 1, .range = {0, 41}}};
        MoveLp lp(units, {100, 0});
        lp.addBalances(std::array{0, 0}, std::array{100.0, -100.0}, 0);
        lp.addFlow(std::array{1.0, 0.0}, 100, {-60, 60}, 0.09);
        QCOMPARE(lp.solve(), DualSimplex::Outcome::Optimal);
        QVERIFY(std::abs(lp.settingsMw()[0] - 59.4) < 1e-9 && std::abs(lp.settingsMw()[1] - 40.6) < 1e-9);
        lp.addFlow(std::array{1.0, 0.0}, 59.4, {-50, 50}, 0);
        QCOMPARE(lp.solve(), DualSimplex::Outcome::Infeasible);
        QVERIFY(std::abs(lp.violationMw() / lp.weight(2) - 9) < 1e-6);
    }

    void aPassAgreesWithTheVerifier() {
        int served = 0;
        int missed = 0;
        int failed = 0;
        for (int seed = 1; seed <= 400; ++seed) {
            const RandomStudy study = rescheduledStudy(seed);
            const Problem problem(*study.network, study.settings);
            Random random(seed);
            for (int trial = 0; trial < 4; ++trial) {
                Plan plan = problem.emptyPlan();
                for (int project = 0; const Project& own : problem.projects())
                    plan.at(0, project++) = trial == 0 ? own.most : random.between(own.least, own.most);
                const bool feasible = verify(problem, plan).value().feasible;
                const bool passes = DispatchSearch(problem, 0, countsOf(problem, plan), {}).mend(0, random);
                QVERIFY2(feasible || !passes, QByteArray::number(seed));
                ++(passes ? served : feasible ? missed : failed);
            }
        }
        // It misses plans that need the shedding tolerance in a held dispatch.
        QVERIFY2(served > 200 && failed > 200 && missed < served / 25,
                 qPrintable(QString("%1, %2, %3").arg(served).arg(failed).arg(missed)));
    }

    void itNearlyAlwaysFindsASmallOptimum() {
        int solvable = 0;
        int found = 0;
        for (int seed = 1; seed <= 300; ++seed) {
            const RandomStudy study = rescheduledStudy(seed);
            const Run proof = solveRestricted(study.network, study.settings, {.algorithm = "exact", .threads = 1}, {});
            if (!proof.plan || proof.verdict->cost == 0)
                continue;
            const Problem problem(*study.network, study.settings);
            StageCounts counts = countsOf(problem, problem.emptyPlan());
            counts.built = counts.least;
            DispatchSearch search(problem, 0, counts, {});
            Random random(seed);
            ++solvable;
            for (int round = 0; round < 3 && search.mend(50, random); ++round) {
                search.thinOut(50, random);
                search.improve(10, random);
            }
            if (!search.mend(50, random))
                continue;
            QVERIFY2(search.cost() > proof.verdict->cost - 1e-6, QByteArray::number(seed));
            found += search.cost() < proof.verdict->cost + 1e-6 ? 1 : 0;
        }
        QVERIFY2(solvable > 40 && found > 0.85 * solvable, qPrintable(QString("%1 of %2").arg(found).arg(solvable)));
    }

    /// Two of its outages disagree on a circuit. The preventive plan of 797.25 serves here too.
    void mendingComesToAnEndOnARealGrid() {
        const auto network = namedCase("real500");
        if (!network)
            QSKIP("The shared cases are absent.");
        const Run run = solve(network, rescheduling(Redispatch::Corrective), {.maxEvaluations = 25'000});
        QVERIFY(run.verdict && run.verdict->cost < 797.25);
    }

    void aFreerDispatchCostsLessOnAnyNumberOfThreads() {
        const Case network = lattice(2);
        double dearer =
            solve(std::make_shared<const Case>(network), {.security = Security::SingleOutage}, {.maxEvaluations = 700})
                .verdict.value()
                .cost;
        for (const Redispatch redispatch : {Redispatch::Preventive, Redispatch::Corrective}) {
            const Run alone = solved(network, rescheduling(redispatch), 1);
            const Run crowd = solved(network, rescheduling(redispatch), 3);
            QVERIFY(alone.plan && alone.plan == crowd.plan && alone.bound == crowd.bound);
            QVERIFY(alone.notes.empty());
            QVERIFY(alone.bound > 0 && alone.bound <= alone.verdict->cost);
            QVERIFY2(alone.verdict->cost < dearer, qPrintable(QString("%1, %2").arg(alone.verdict->cost).arg(dearer)));
            dearer = alone.verdict->cost;
        }
    }

    /// The verifier starts from proposed dispatches at this size, the drivers come from the search's LPs, and the
    /// evaluator uses neither.
    void allAgreeOnWhichCircuitsAreNeeded() {
        for (const Redispatch redispatch : {Redispatch::Corrective, Redispatch::Preventive}) {
            const Run run = solved(lattice(5), rescheduling(redispatch));
            Plan plan = run.plan.value();
            ++plan.at(0, static_cast<int>(std::ranges::find(run.network->corridors, 160, &Corridor::from) -
                                          run.network->corridors.begin()));
            const Problem problem(*run.network, run.settings);
            Evaluator evaluator(problem);
            const std::vector<Driver> drivers = check(run.network, run.settings, plan).verdict.value().drivers;
            std::array<int, 2> counts{};
            for (const Driver& driver : drivers) {
                Plan fewer = plan;
                --fewer.at(0, driver.addition.project);
                const bool isNeeded = !evaluator.serves(fewer);
                QCOMPARE(driver.violation.has_value(), isNeeded);
                if (++counts[isNeeded ? 1 : 0] <= 3)
                    QCOMPARE(verify(problem, fewer).value().feasible, !isNeeded);
            }
            QVERIFY(counts[0] > 0 && counts[1] > 5);
        }
    }
};

GRIDWRIGHT_TEST(DispatchSearchTest)
#include "dispatch_search_test.moc"
