#include "engine/economy/exact/cost_tree.h"
#include "engine/model/random.h"
#include "engine/study/runner.h"
#include "engine/study/simulation.h"
#include "engine/transmission/plain/verifier.h"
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
        for (const Plan& plan : allowedPlans(study)) {
            const double cost = textbook.totalCost(plan);
            least = std::isnan(cost) || cost < least ? cost : least;
        }
        return least;
    }

    static void addKinds() {
        QTest::addColumn<bool>("hasAllKinds");
        QTest::newRow("circuits") << false;
        QTest::newRow("every kind of project and rule") << true;
    }

    /// With a cutoff just above the optimum, and no heuristic, the tree must come across an optimal plan itself.
    static bool treeFindsOptimum(const RandomStudy& study, TextbookEconomy& textbook, double optimum) {
        const Economy economy(*study.network, study.settings);
        const CostModel model(economy);
        const std::vector<Plan> allowed = allowedPlans(study);
        BatchPricer pricer(model, {});
        CostTree tree(model, [&](int count, const std::function<void(BatchPricer&, int)>& task) {
            for (int index = 0; index < count; ++index)
                task(pricer, index);
        });
        while (!tree.isFinished() && tree.bound() <= optimum + slackOf(optimum)) {
            for (const Plan& plan : tree.step(optimum + 2 * slackOf(optimum)).plans) {
                if (std::ranges::count(allowed, plan) > 0 && textbook.totalCost(plan) <= optimum + 2 * slackOf(optimum))
                    return true;
            }
        }
        return false;
    }

private slots:
    void everyPlanCostsWhatTheTextbookSays_data() { addKinds(); }

    void everyPlanCostsWhatTheTextbookSays() {
        QFETCH(bool, hasAllKinds);
        QStringList faults;
        int impossible = 0;
        for (int seed = 1; seed <= seeds(150); ++seed) {
            const RandomStudy study = hasAllKinds ? randomPortfolio(seed) : randomEconomy(seed, 4);
            TextbookEconomy textbook(study);
            std::vector<Plan> plans = allowedPlans(study);
            Random(seed).shuffle(plans);
            for (const Plan& plan : std::span(plans).first(std::min(countOf(plans), 3))) {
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

    void costAndBoundAgreeWithBruteForce_data() { addKinds(); }

    void costAndBoundAgreeWithBruteForce() {
        QFETCH(bool, hasAllKinds);
        QStringList faults;
        int building = 0;
        for (int seed = 1; seed <= seeds(70); ++seed) {
            const RandomStudy study = hasAllKinds ? randomPortfolio(seed) : randomEconomy(seed, 80);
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
        QVERIFY(building > seeds(35));
    }

    /// The expected values are those of the verifier for circuits, on each stage's network as it would be built.
    void leastInvestmentAgreesWithBruteForce() {
        QStringList faults;
        int withOtherKinds = 0;
        for (int seed = 1; seed <= seeds(120); ++seed) {
            RandomStudy study = randomPortfolio(seed);
            study.settings.objective = Objective::Cost;
            study.settings.dispatch = seed % 4 == 0 ? Dispatch::Fixed : Dispatch::Reschedule;
            study.settings.redispatch = seed % 3 == 0 ? Redispatch::Preventive : Redispatch::Corrective;
            double optimum = infinity;
            for (const Plan& plan : allowedPlans(study)) {
                double cost = 0;
                for (const Addition& own : plan.additions())
                    cost +=
                        own.count * projectCost(*study.network, own.project) * study.network->discountFactor(own.stage);
                Settings settings = study.settings;
                for (settings.onlyStage = 0; *settings.onlyStage < plan.stages() && cost < optimum;
                     ++*settings.onlyStage) {
                    const Problem problem(builtOut(*study.network, plan, *settings.onlyStage), settings);
                    const Verdict verdict = *verify(problem, problem.emptyPlan());
                    cost = verdict.isUnknown(settings) ? NAN : verdict.feasible ? cost : infinity;
                }
                optimum = std::isnan(cost) || cost < optimum ? cost : optimum;
            }
            if (std::isnan(optimum))
                continue;
            // A limit on evaluations keeps the search for circuits alone from going first.
            for (const RunRequest& request : {RunRequest{.algorithm = "exact", .threads = 1, .maxEvaluations = 100'000},
                                              {.algorithm = "auto", .threads = 1},
                                              {.algorithm = "ega", .threads = 1, .maxEvaluations = 200}}) {
                const Run run = solve(study.network, study.settings, request);
                const bool isRight = request.algorithm == "ega"
                                         ? !run.plan || run.verdict->cost >= optimum - slackOf(optimum)
                                     : run.plan ? run.status == Status::Optimal && agree(run.verdict->cost, optimum)
                                                : run.status == Status::Infeasible && optimum == infinity;
                if (!isRight)
                    faults << QString("seed %1: %2").arg(seed).arg(request.algorithm.c_str());
                withOtherKinds += run.plan && !run.plan->additions().empty() &&
                                          run.plan->additions().back().project >= countOf(study.network->corridors)
                                      ? 1
                                      : 0;
            }
        }
        QCOMPARE(faults.join('\n'), "");
        QVERIFY(withOtherKinds > seeds(10));
    }

    void provesTheNamedCases_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<double>("cost");
        QTest::newRow("garver6-days") << "garver6-days" << 91.3853;
        QTest::newRow("garver6-joint") << "garver6-joint" << 85.2085;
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
