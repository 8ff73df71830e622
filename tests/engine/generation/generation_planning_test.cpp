#include "engine/formats/study/examples.h"
#include "engine/generation/programme.h"
#include "engine/generation/stage_verifier.h"
#include "engine/study/registry.h"
#include "engine/study/runner.h"
#include "tests/engine/generation/small_systems.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

class GenerationPlanningTest : public QObject {
    Q_OBJECT

    static Run solved(const Case& system, const RunRequest& request) {
        return solve(std::make_shared<const Case>(system), {}, request);
    }
    static Case fourteenYears() { return loadExample("generation-14y").network; }
    static QString notesOf(const Run& run) {
        QStringList notes;
        for (const std::string& note : run.notes)
            notes << note.c_str();
        return notes.join('\n');
    }
    static QString cumulative(const Plan& plan) {
        QStringList stages;
        for (int stage = 0; stage < plan.stages(); ++stage) {
            QStringList counts;
            for (const int count : stateOf(plan, stage))
                counts << QString::number(count);
            stages << counts.join(',');
        }
        return stages.join(' ');
    }

    /// Twelve candidates: far too many states for the exact programme.
    static Case wideSystem() {
        Case system = fourteenYears();
        for (int copy = 0; copy < 7; ++copy) {
            PlantType type = system.plantTypes[copy % 3];
            type.name += std::to_string(copy);
            type.unitMw = 100 + 50 * (copy % 2);
            system.plantTypes.push_back(type);
        }
        return system;
    }

private slots:
    void dpGivesTheReferenceSchedules_data() {
        QTest::addColumn<double>("cost");
        QTest::addColumn<QString>("schedule");
        QTest::newRow("generation-14y") << 15097.028
                                        << "3,2,2,1,0 4,2,4,2,0 5,4,4,2,0 6,4,6,3,0 9,4,7,3,0 12,5,7,3,0 13,5,7,4,0";
        QTest::newRow("generation-24y") << 22385.361
                                        << "1,2,1,2,0 2,2,3,3,0 5,3,3,3,0 6,3,5,4,0 7,5,5,4,0 8,5,5,5,0 11,6,5,5,0 "
                                           "12,7,8,5,0 15,7,9,5,0 16,8,12,5,0 18,10,12,6,0 19,11,13,7,0";
    }
    void dpGivesTheReferenceSchedules() {
        QFETCH(double, cost);
        QFETCH(QString, schedule);
        const Run run = solved(loadExample(QTest::currentDataTag()).network, {"dp"});
        QCOMPARE(run.status, Status::Optimal);
        QVERIFY(std::abs(run.verdict->cost - cost) < 6e-4);
        QVERIFY(std::abs(*run.bound - cost) < 6e-4);
        QCOMPARE(cumulative(*run.plan), schedule);
        for (const Progress& point : run.curve)
            QVERIFY(point.bound.value_or(0) < cost + 6e-4);
    }

    void theFirstStageAndTheCountOfStatesMatchTheReference() {
        const Case system = fourteenYears();
        const Costing costing(system);
        PathLimits limits;
        for (int stage = 0; stage < costing.stages(); ++stage)
            limits.boxes.push_back(everyState(costing, stage));
        const CheapestPath path = cheapestPath(costing, limits, {});
        QCOMPARE(path.kept, 401613);
        QVERIFY(std::abs(estimateStates(costing) / static_cast<double>(path.costed) - 1) < 0.5);
        const StageOutcome first = verifyGeneration(system, path.plan)->stages.front();
        QVERIFY(std::abs(first.lolp - 0.0081202) < 6e-8);
        QVERIFY(std::abs(first.yearlyCost - 879.472) < 6e-4);
    }

    void dpEqualsBruteForce() {
        int withPlan = 0;
        for (std::uint64_t seed = 1; seed <= 300; ++seed) {
            Case system = randomSystem(seed);
            if (seed % 4 == 0)
                system.generation->capacityStepMw = 8;
            double least = infinity;
            Plan plan = emptyPlanOf(system);
            do {
                if (const Verdict verdict = *verifyGeneration(system, plan); verdict.feasible)
                    least = std::min(least, verdict.cost);
            } while (nextPlan(system, plan));
            withPlan += std::isinf(least) ? 0 : 1;
            for (const double bounds : {0, 1}) {
                const Run run = solved(system, {"dp", {{"bounds", bounds}}, 1, 1});
                const QByteArray which = "seed " + QByteArray::number(seed);
                QVERIFY2(run.status == (std::isinf(least) ? Status::Infeasible : Status::Optimal), which);
                QVERIFY2(std::isinf(least) ? notesOf(run).contains("cannot be served")
                                           : std::abs(run.verdict->cost - least) <= 1e-9 * least,
                         which);
            }
        }
        QVERIFY(withPlan > 60 && withPlan < 240);
    }

    void boundsNeverChangeTheOptimum() {
        for (std::uint64_t seed = 1; seed <= 25; ++seed) {
            Random random(seed);
            Case system = fourteenYears();
            system.demand.resize(4);
            system.generation->unservedCostPerKwh = seed % 2 == 0 ? 0 : random.uniform(0, 1);
            system.generation->lolpMax = random.uniform(0.005, 0.2);
            system.generation->reserveMin = random.uniform(-0.1, 0.15);
            for (PlantType& type : system.plantTypes) {
                type.capitalCostPerKw *= random.uniform(0.3, 2);
                type.operatingCostPerKwh *= random.uniform(0.3, 3);
            }
            const double bounded = solved(system, {"dp"}).verdict->cost;
            QVERIFY(std::abs(bounded - solved(system, {"dp", {{"bounds", 0}}}).verdict->cost) < 1e-6);
        }
    }

    void everyAlgorithmComesCloseWhateverTheThreads() {
        for (const Algorithm& algorithm : generationKind().algorithms()) {
            const Run one = solved(fourteenYears(), {algorithm.name, {}, 3, 1});
            QVERIFY2(one.plan, algorithm.name.c_str());
            QVERIFY(one.verdict->cost > 15097.027);
            QVERIFY2(one.verdict->cost < 15097.028 * (algorithm.name == "ga" ? 1.05 : 1.005), algorithm.name.c_str());
            QCOMPARE(one.status == Status::Optimal, algorithm.name == "dp" || algorithm.name == "auto");
            const Run three = solved(fourteenYears(), {algorithm.name, {}, 3, 3});
            QVERIFY(three.plan == one.plan);
            QCOMPARE(three.evaluations, one.evaluations);
        }
    }

    void dpRefusesAHugeCaseAndAutoSaysWhatItUsed() {
        const Run refused = solved(wideSystem(), {"dp"});
        QCOMPARE(refused.status, Status::NoPlan);
        QCOMPARE(refused.evaluations, 0);
        VERIFY_CONTAINS(notesOf(refused), "too large for dp");
        const Run wide = solved(wideSystem(), {"auto", {{"iterations", 10}}});
        QCOMPARE(wide.status, Status::Feasible);
        VERIFY_CONTAINS(notesOf(wide), "auto used ica and then tunnel-dp");
        QVERIFY(wide.verdict->cost < 15097.028);
        VERIFY_CONTAINS(notesOf(solved(tinySystem(), {})), "auto used dp");
    }

    void theProgrammeGivesUpWhenItsStatesDoNotFit() {
        const Case system = fourteenYears();
        const Costing costing(system);
        PathLimits limits{.mostBytes = 100'000}; // It keeps 401,613 states.
        for (int stage = 0; stage < costing.stages(); ++stage)
            limits.boxes.push_back(everyState(costing, stage));
        QVERIFY(cheapestPath(costing, limits, {}).outcome == CheapestPath::Outcome::TooLarge);
    }

    void dpClaimsNothingWhenItGivesUp() {
        // Few states lie within the reserve band, but 22 counts of 0 to 4 take 66 bits.
        Case system = tinySystem();
        system.plantTypes.resize(22, PlantType(system.plantTypes.front()));
        for (int number = 1; PlantType & type : system.plantTypes)
            type.name += std::to_string(number++);
        const Run run = solved(system, {"dp", {{"bounds", 0}}});
        QCOMPARE(run.status, Status::NoPlan);
        VERIFY_CONTAINS(notesOf(run), "too large for dp: the states that no bound rules out");
    }

    void aStopKeepsThePlanAndClaimsNoProof() {
        std::stop_source stop;
        const Run run = solve(std::make_shared<const Case>(fourteenYears()), {}, {"dp"}, {stop.get_token()},
                              [&](const Progress& progress) {
                                  if (progress.bound)
                                      stop.request_stop();
                              });
        QCOMPARE(run.status, Status::Feasible);
        QCOMPARE(run.ending, Ending::Stopped);
        QVERIFY(*run.bound < 15097.028);
    }

    void aStageThatCannotBeServedIsNamedWithItsConstraint() {
        const auto why = [](const std::function<void(Case&)>& spoil) {
            Case system = tinySystem();
            spoil(system);
            const Run run = solved(system, {});
            return run.status == Status::Infeasible ? notesOf(run) : "it has a plan";
        };
        VERIFY_CONTAINS(why([](Case& system) { system.demand[1].peakMw = 400; }),
                        "Stage 2 (2031) cannot be served: the least reserve of 0 % needs 400 MW");
        VERIFY_CONTAINS(why([](Case& system) { system.demand[1].peakMw = 20; }), "the greatest reserve of 200 %");
        VERIFY_CONTAINS(why([](Case& system) { system.fuels[0].maxShare = 0.4; }),
                        "Stage 1 (2030) cannot be served: the greatest share of coal");
        VERIFY_CONTAINS(why([](Case& system) { system.generation->lolpMax = 0.001; }), "LOLP is still 0.036");
        VERIFY_CONTAINS(why([](Case& system) { system.generation->reserveMax = 0.05; }),
                        "Stage 2 (2031) cannot be served");
        VERIFY_CONTAINS(why([](Case& system) { system.fuels[1].maxShare = 0.3; }), "no whole numbers of units");
        VERIFY_CONTAINS(why([](Case& system) {
                            system.generation->reserveMax = 0.2;
                            system.demand[1].peakMw = 250;
                        }),
                        "Stage 2 (2031) cannot be served: no mix that meets its limits can be reached");
    }
};

GRIDWRIGHT_TEST(GenerationPlanningTest)
#include "generation_planning_test.moc"
