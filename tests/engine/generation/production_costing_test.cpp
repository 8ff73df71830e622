#include "engine/generation/obstacles.h"
#include "engine/generation/repair.h"
#include "engine/generation/stage_verifier.h"
#include "tests/engine/generation/small_systems.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

class ProductionCostingTest : public QObject {
    Q_OBJECT

    static bool near(double a, double b, double tolerance = 1e-9) {
        return std::abs(a - b) <= tolerance * (1 + std::abs(b));
    }

    static Plan somePlan(const Case& system, std::uint64_t seed) {
        Random random(seed);
        Plan plan = emptyPlanOf(system);
        for (int& cell : plan.counts())
            cell = random.chance(0.6) ? 1 : 0;
        return plan;
    }

    /// The share of the year for which the load is above a level, and the mean of the load up to that level.
    static std::pair<double, double> cutAt(const Case& system, double peakMw, double levelMw) {
        const std::vector<LoadPoint> curve = loadDurationCurve(system);
        double above = 0;
        double servedMw = 0;
        for (int end = 1; end < countOf(curve); ++end) {
            const double highMw = peakMw * curve[end - 1].loadFraction;
            const double lowMw = peakMw * curve[end].loadFraction;
            const double span = curve[end].duration - curve[end - 1].duration;
            const double share = highMw == lowMw ? (highMw > levelMw + 1e-9 ? 1 : 0)
                                                 : std::clamp((highMw - levelMw) / (highMw - lowMw), 0.0, 1.0);
            above += span * share;
            servedMw += span * (share * levelMw + (1 - share) * (std::min(highMw, levelMw) + lowMw) / 2);
        }
        return {above, servedMw};
    }

    /// Dispatches each of the 2^n states of the units, at their true sizes.
    static StageOutcome enumerateOutages(const Case& system, const Plan& plan, int stage) {
        const auto year = system.demand[stage].year;
        const double peakMw = system.demand[stage].peakMw;
        std::vector<UnitData> units;
        for (const Plant& plant : system.plants) {
            if (plant.startYear.value_or(0) <= year && year < plant.retireYear.value_or(infinity))
                units.insert(units.end(), plant.units, plant);
        }
        for (int type = 0; type < plan.projects(); ++type)
            units.insert(units.end(), plan.builtBy(stage, type), system.plantTypes[type]);
        std::ranges::stable_sort(units, {}, &UnitData::operatingCostPerKwh);
        StageOutcome sum{.energyByFuelGwh = std::vector<double>(system.fuels.size())};
        const std::function<void(int, double, double)> branch = [&](int next, double mw, double odds) {
            const auto [above, servedMw] = cutAt(system, peakMw, mw);
            if (next == countOf(units)) {
                sum.lolp += odds * above;
                sum.unservedGwh += odds * 8.76 * (cutAt(system, peakMw, peakMw).second - servedMw);
                return;
            }
            const UnitData& unit = units[next];
            const double running = odds * (1 - unit.forcedOutageRate);
            sum.energyByFuelGwh[fuelOf(system, unit)] +=
                running * 8.76 * (cutAt(system, peakMw, mw + unit.unitMw).second - servedMw);
            branch(next + 1, mw + unit.unitMw, running);
            branch(next + 1, mw, odds - running);
        };
        branch(0, 0, 1);
        return sum;
    }

private slots:
    void matchesACalculationByHand() {
        Case system = tinySystem();
        system.demand.pop_back();
        system.generation->baseYear = 2029;
        system.generation->discountRate = 0.21;
        system.generation->unservedCostPerKwh = 1;
        Plan plan(1, 1);
        plan.at(0, 0) = 1;
        const StageOutcome stage = verifyGeneration(system, plan)->stages.front();
        // The load runs from 100 to 50 MW. The turbine runs flat out when the old unit is down, and never suffices.
        QVERIFY(near(stage.lolp, 0.1));
        QVERIFY(near(stage.energyByFuelGwh[0], 0.9 * 75 * 8.76));
        QVERIFY(near(stage.energyByFuelGwh[1], 0.1 * 0.8 * 50 * 8.76));
        QVERIFY(near(stage.unservedGwh, (0.08 * 25 + 0.02 * 75) * 8.76));
        QVERIFY(near(stage.reserve, 0.5));
        QVERIFY(near(stage.discounted.investment, 20 / 1.21));
        QVERIFY(near(stage.discounted.salvage, 18 / 1.21 / 1.21));
        QVERIFY(near(stage.discounted.fixed, 2.4 / 1.331));
        QVERIFY(near(stage.discounted.running, (591.3 * 0.02 + 35.04 * 0.05) / 1.331));
        QVERIFY(near(stage.discounted.unserved, 30.66 / 1.331));
    }

    void equalsAnEnumerationOfOutages() {
        for (std::uint64_t seed = 1; seed <= 150; ++seed) {
            const Case system = randomSystem(seed);
            const Plan plan = somePlan(system, seed);
            const Verdict verdict = *verifyGeneration(system, plan);
            const Costing costing(system);
            Availability scratch;
            for (int stage = 0; stage < plan.stages(); ++stage) {
                const StageOutcome expected = enumerateOutages(system, plan, stage);
                const StageOutcome& found = verdict.stages[stage];
                QVERIFY2(near(found.lolp, expected.lolp), qPrintable(QString::number(seed)));
                QVERIFY(near(costing.costOf(stage, stateOf(plan, stage), scratch).lolp, expected.lolp));
                QVERIFY(near(found.unservedGwh, expected.unservedGwh));
                for (int fuel = 0; fuel < countOf(system.fuels); ++fuel)
                    QVERIFY(near(found.energyByFuelGwh[fuel], expected.energyByFuelGwh[fuel]));
            }
            QVERIFY(!roundingNote(system));
        }
    }

    void theFastCostingAgreesWithTheVerifier() {
        int feasible = 0;
        for (std::uint64_t seed = 1; seed <= 400; ++seed) {
            Case system = randomSystem(seed);
            if (seed % 3 == 0)
                system.generation->capacityStepMw = 8;
            const Costing costing(system);
            PlanEvaluator evaluator(costing);
            Plan plan = somePlan(system, seed);
            if (seed % 2 == 0)
                evaluator.repair(plan, {});
            const Verdict verdict = *verifyGeneration(system, plan);
            QVERIFY2(near(evaluator.evaluate(plan).cost, verdict.cost), qPrintable(QString::number(seed)));
            QCOMPARE(evaluator.evaluate(plan).breachMw == 0, verdict.feasible);
            feasible += verdict.feasible ? 1 : 0;
        }
        QVERIFY(feasible > 40 && feasible < 360);
    }

    void roundingIsStatedAndSlight() {
        Case system = tinySystem();
        system.plants.front().unitMw = 61.337;
        system.plants.front().units = 2;
        system.plantTypes.front().unitMw = 100.0 / 3;
        Plan plan(2, 1);
        plan.at(0, 0) = 2;
        VERIFY_CONTAINS(roundingNote(system).value_or("").c_str(), "steps of 0.1 MW");
        VERIFY_CONTAINS(roundingNote(system).value_or("").c_str(), "Old (61.337 MW)");
        const StageOutcome found = verifyGeneration(system, plan)->stages.back();
        const StageOutcome exact = enumerateOutages(system, plan, 1);
        QVERIFY(near(found.lolp, exact.lolp, 1e-6));
        QVERIFY(near(found.unservedGwh, exact.unservedGwh, 1e-4));
        QVERIFY(near(found.capacityMw, 2 * 61.337 + 200.0 / 3));
    }

    void aUnitOfBillionsOfStepsServesAllWhileItRuns() {
        Case system = tinySystem();
        system.generation->capacityStepMw = 0.003;
        system.plants.front().unitMw = 1e7;
        const StageOutcome stage = verifyGeneration(system, emptyPlanOf(system))->stages.front();
        QVERIFY(near(stage.lolp, 0.1));
        QVERIFY(near(stage.unservedGwh, 0.1 * 75 * 8.76));
        Availability scratch;
        QVERIFY(near(Costing(system).costOf(0, Counts{0}, scratch).lolp, 0.1));
    }

    void namesEachBrokenLimit() {
        Case system = tinySystem();
        system.generation->lolpMax = 0.05;
        system.generation->reserveMax = 0.5;
        system.fuels.back().maxShare = 0.5;
        Plan plan(2, 1);
        plan.at(1, 0) = 3;
        const Verdict verdict = *verifyGeneration(system, plan);
        QVERIFY(!verdict.feasible);
        using Sentences = std::vector<std::string>;
        QCOMPARE(verdict.stages[0].breaches, Sentences{"Stage 1 (2030): LOLP is 0.1, above the limit of 0.05."});
        QCOMPARE(verdict.stages[1].breaches,
                 (Sentences{"Stage 2 (2031): the reserve is 78.57 %, above the greatest of 50 %.",
                            "Stage 2 (2031): gas has 60 % of the capacity, outside its band of 0 % to 50 %.",
                            "Stage 2 (2031): it adds 3 units of Turbine, and the limit is 2."}));
    }
};

GRIDWRIGHT_TEST(ProductionCostingTest)
#include "production_costing_test.moc"
