#include "engine/economy/exact/cost_tree.h"
#include "engine/study/runner.h"
#include "engine/study/simulation.h"
#include "tests/engine/economy/textbook_economy.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

/// The expected values are the textbook model's on every plan in turn, and HiGHS's on the named cases.
class TotalCostSearchTest : public QObject {
    Q_OBJECT

    static constexpr Settings totalCost{.objective = Objective::TotalCost};

    /// GRIDWRIGHT_SEEDS=20 runs twenty times as many.
    static int seeds(int count) { return count * std::max(qEnvironmentVariableIntValue("GRIDWRIGHT_SEEDS"), 1); }

    static double slackOf(double cost) { return 1e-6 * (1 + std::abs(cost)); }
    static bool agree(double found, double wanted) {
        return found == wanted || std::abs(found - wanted) <= slackOf(found);
    }

    /// Infinite if no plan will do.
    static double bruteForce(const RandomStudy& study, TextbookEconomy& textbook) {
        double least = infinity;
        for (const Plan& plan : allPlans(*study.network)) {
            const double cost = textbook.isWithinBudget(plan) ? textbook.totalCost(plan) : infinity;
            least = std::isnan(cost) || cost < least ? cost : least;
        }
        return least;
    }

    /// With a cutoff just above the optimum, and no heuristic, the tree must come across an optimal plan itself.
    static bool treeFindsOptimum(const RandomStudy& study, TextbookEconomy& textbook, double optimum) {
        const Economy economy(*study.network, study.settings);
        const CostModel model(economy);
        BatchPricer pricer(model, {});
        CostTree tree(model, [&](int count, const std::function<void(BatchPricer&, int)>& task) {
            for (int index = 0; index < count; ++index)
                task(pricer, index);
        });
        while (!tree.isFinished() && tree.bound() <= optimum + slackOf(optimum)) {
            for (const Plan& plan : tree.step(optimum + 2 * slackOf(optimum)).plans) {
                if (textbook.isWithinBudget(plan) && textbook.totalCost(plan) <= optimum + 2 * slackOf(optimum))
                    return true;
            }
        }
        return false;
    }

private slots:
    void everyPlanCostsWhatTheTextbookSays() {
        QStringList faults;
        int impossible = 0;
        for (int seed = 1; seed <= seeds(250); ++seed) {
            const RandomStudy study = randomEconomy(seed, 4);
            TextbookEconomy textbook(study);
            for (const Plan& plan : allPlans(*study.network)) {
                const double wanted = textbook.totalCost(plan);
                if (std::isnan(wanted))
 continue;
                impossible += wanted == infinity ? 1 : 0;
                for (const TotalCost& cost : {simulate(study.network, study.settings, plan, {.threads = 1})->cost,
                                              *check(study.network, study.settings, plan).verdict->totalCost}) {
                    const bool isImpossible = std::ranges::any_of(cost.years, &YearCost::impossibleHours);
                    if (const double found = cost.isComplete() ? cost.total()
                                             : isImpossible    ? infinity
                                                               : NAN;
                        !agree(found, wanted))
                        faults
                            << QString("seed %1: %2, not %3").arg(seed).arg(found, 0, 'g', 12).arg(wanted, 0, 'g', 12);
                }
            }
        }
        QCOMPARE(faults.join('\n'), "");
        QVERIFY(impossible > 0);
    }

    void costAndBoundAgreeWithBruteForce() {
        QStringList faults;
        int building = 0;
        for (int seed = 1; seed <= seeds(120); ++seed) {
            const RandomStudy study = randomEconomy(seed, 80);
            TextbookEconomy textbook(study);
            const double optimum = bruteForce(study, textbook);
            if (std::isnan(optimum))
 continue;
            const auto require = [&](bool holds, const char* what) {
                if (!holds)
                    faults << QString("seed %1: %2").arg(seed).arg(what);
            };
            for (const char* algorithm : {"exact", "auto"}) {
                const Run run = solve(study.network, study.settings, {.algorithm = algorithm, .threads = 1}, {},
                                      [&](const Progress& now) {
                                          require(now.bound.value_or(-infinity) <= optimum + slackOf(optimum),
                                                  "the bound passed the optimum");
                                      });
                require(run.status == (optimum < infinity ? Status::Optimal : Status::Infeasible), "wrong status");
                if (run.plan) {
                    require(agree(run.verdict->cost, optimum) && agree(textbook.totalCost(*run.plan), optimum),
                            "wrong optimum");
                    building += run.plan->additions().empty() ? 0 : 1;
                }
            }
            require(optimum == infinity || treeFindsOptimum(study, textbook, optimum), "the tree lost the optimum");
        }
        QCOMPARE(faults.join('\n'), "");
        QVERIFY(building > seeds(60));
    }

    void provesTheNamedCases_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<double>("cost");
        QTest::newRow("garver6-days") << "garver6-days" << 91.3853;
        QTest::newRow("rts73-days") << "rts73-days" << 890.1929;
    }

    void provesTheNamedCases() {
        QFETCH(QString, name);
        QFETCH(double, cost);
        const std::shared_ptr<const Case> network = namedCase(name);
        if (!network)
            QSKIP("This test needs a case from ../shared.");
        for (const char* algorithm : {"auto", "exact"}) {
            const Run run = solve(network, totalCost, {.algorithm = algorithm});
            QCOMPARE(run.status, Status::Optimal);
            QVERIFY(std::abs(run.verdict->cost - cost) < 1e-4);
        }
    }

    void everyPopulationAlgorithmComesClose() {
        const std::shared_ptr<const Case> network = namedCase("garver6-days");
        for (const char* algorithm : {"ega", "cbga", "ga", "dica", "dpso", "adpso"}) {
            const Run run = solve(network, totalCost, {.algorithm = algorithm, .maxEvaluations = 6000});
            QCOMPARE(run.status, Status::Feasible);
            QVERIFY2(run.verdict->cost > 91.385 && run.verdict->cost < 1.1 * 91.3853, algorithm);
        }
        QVERIFY_THROWS_EXCEPTION(InputError, solve(network, totalCost, {.algorithm = "vgs"}));
    }

    /// The year has more hours than typical ones, so the bound starts from the means.
    void aSeedGivesOnePlanAndOneBoundOnAnyThreads() {
        Case network = *namedCase("ieee24-year");
        network.hours.rows.resize(600, {});
        for (Hour& hour : network.hours.rows)
            hour.weight = 14.6;
        for (HourlyProfile& profile : network.hours.profiles)
            profile.shares.resize(600);
        const auto shared = std::make_shared<const Case>(std::move(network));
        const Run one = solve(shared, totalCost, {.threads = 1, .maxEvaluations = 1500});
        const Run three = solve(shared, totalCost, {.threads = 3, .maxEvaluations = 1500});
        QVERIFY(one.bound > 0 && one.bound <= one.verdict->cost);
        QVERIFY(one.plan == three.plan && one.bound == three.bound && one.verdict == three.verdict);
    }
};

GRIDWRIGHT_TEST(TotalCostSearchTest)
#include "total_cost_search_test.moc"
