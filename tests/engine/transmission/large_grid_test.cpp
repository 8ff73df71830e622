#include "engine/flow/power_flow.h"
#include "engine/model/edits.h"
#include "engine/study/runner.h"
#include "engine/transmission/large/stage_search.h"
#include "engine/transmission/plain/verifier.h"
#include "tests/engine/transmission/lattice.h"
#include "tests/support/suite.h"

#include <QTest>

#include <numeric>

using namespace gridwright;
using namespace gridwright::test;

class LargeGridTest : public QObject {
    Q_OBJECT

    static Run solved(const Case& network, const Settings& settings, int threads = 0) {
        return solve(std::make_shared<const Case>(network), settings,
                     {.threads = threads, .maxEvaluations = settings.dispatch == Dispatch::Fixed ? 700 : 8000});
    }

    /// With one stage, fixed dispatch and no shedding to speak of.
    static std::optional<RandomStudy> plainStudy(int seed) {
        RandomStudy study = randomStudy(seed, 400);
        study.settings = {.security = seed % 3 == 0 ? Security::None : Security::SingleOutage, .emergencyFactor = 1.5};
        if (study.network->stages.size() > 1 || Grid(*study.network).hasNegativeReactance())
            return std::nullopt;
        return study;
    }

private slots:
    void aSweepAgreesWithTheVerifier() {
        int served = 0;
        int failed = 0;
        for (int seed = 1; seed <= 300; ++seed) {
            const std::optional<RandomStudy> study = plainStudy(seed);
            if (!study)
                continue;
            const Problem problem(*study->network, study->settings);
            const std::vector<Plan> plans = allPlans(*study->network);
            for (int index = 0; index < countOf(plans); index += 37) {
                const bool feasible = verify(problem, plans[index]).value().feasible;
                QVERIFY2(StageSearch(problem, 0, countsOf(problem, plans[index]), {}).serves() == feasible,
                         QByteArray::number(seed));
                ++(feasible ? served : failed);
            }
        }
        QVERIFY(served > 200 && failed > 200);
    }

    void followingChangesEqualsSweepingAfresh() {
        const Problem problem(lattice(1), {.security = Security::SingleOutage});
        std::vector<double> injectionsMw = problem.intactPoint({}).maxMw;
        std::ranges::transform(injectionsMw, problem.intactPoint({}).demandMw, injectionsMw.begin(), std::minus());
        WatchList list(problem, {}, injectionsMw, NetworkFactor(problem.grid()));
        std::vector<int> circuits(problem.corridorCount(), 1);
        list.sweep(circuits);
        Random random(1);
        for (int step = 0; step < 60; ++step) {
            std::vector<int> changed = circuits;
            for (int change = 0; change < 4; ++change)
                changed[random.below(countOf(changed))] = random.between(1, 3);
            list.follow(changed);
            if (step % 3 == 0) {
                list.undo(circuits);
            } else {
                list.keep();
                circuits = changed;
            }
        }
        int compared = 0;
        for (const WatchedPair& pair : list.pairs()) {
            if (pair.outage < 0 || pair.outage == pair.corridor || ++compared % 10 != 0)
                continue;
            std::vector<int> left = circuits;
            --left[pair.outage];
            const double mw =
                dcPowerFlow(problem.grid(), left, injectionsMw).value()[pair.corridor] / left[pair.corridor];
            QVERIFY(std::abs(list.loading(pair) - std::abs(mw) / problem.branch(pair.corridor).ratingMw) < 1e-9);
        }
        QVERIFY(compared > 100);
    }

    void theLocalSearchNearlyAlwaysFindsASmallOptimum() {
        int solvable = 0;
        int found = 0;
        for (int seed = 1; seed <= 250; ++seed) {
            const std::optional<RandomStudy> study = plainStudy(seed);
            const Run proof =
                study ? solveRestricted(study->network, study->settings, {.algorithm = "exact", .threads = 1}, {})
                      : Run();
            if (!proof.plan || proof.verdict->cost == 0)
                continue;
            const Problem problem(*study->network, study->settings);
            StageCounts counts = countsOf(problem, problem.emptyPlan());
            counts.built = counts.least;
            StageSearch search(problem, 0, counts, {});
            Random random(seed);
            search.roughIn();
            search.mend(50, random);
            search.improve(10, random);
            ++solvable;
            if (!search.mend(50, random))
                continue;
            QVERIFY2(search.cost() > proof.verdict->cost - 1e-6, QByteArray::number(seed));
            found += search.cost() < proof.verdict->cost + 1e-6 ? 1 : 0;
        }
        QVERIFY2(solvable > 40 && found > 0.9 * solvable, qPrintable(QString("%1 of %2").arg(found).arg(solvable)));
    }

    void aNeighbourhoodOfAllProjectsNeverMissesTheOptimum() {
        int solved = 0;
        int exact = 0;
        for (int seed = 1; seed <= 300; ++seed) {
            const std::optional<RandomStudy> study = plainStudy(seed);
            if (!study)
                continue;
            const Problem problem(*study->network, study->settings);
            std::vector<Plan> plans = allPlans(*study->network);
            std::ranges::stable_sort(plans, {}, [&](const Plan& plan) { return problem.cost(plan); });
            const auto serves = [&](const Plan& plan) { return verify(problem, plan).value().feasible; };
            if (!serves(plans.back()))
                continue;
            const StageCounts counts = countsOf(problem, plans.back());
            std::vector<double> injectionsMw = problem.intactPoint({}).maxMw;
            std::ranges::transform(injectionsMw, problem.intactPoint({}).demandMw, injectionsMw.begin(), std::minus());
            std::vector<WatchList> lists{{problem, {}, injectionsMw, NetworkFactor(problem.grid())}};
            // The list keeps the pairs that it has seen violated, so it comes to know all that matter.
            lists.front().season();
            std::vector<int> circuits;
            for (const Plan& plan : plans) {
                problem.circuitsIn(plan, 0, circuits);
                lists.front().sweep(circuits);
            }
            if (problem.scenarioCount() > 1 || lists.front().totalPenalty() > 0)
                continue;
            std::vector<int> projects(problem.projectCount());
            std::iota(projects.begin(), projects.end(), 0);
            double cost = problem.cost(plans.back());
            for (const auto& [project, times] : Neighbourhood(problem, counts, lists, projects, 1e4).solve(1000))
                cost += times * problem.project(project).cost;
            const double least = problem.cost(*std::ranges::find_if(plans, serves));
            // The model holds only the pairs near their limits, so it may allow too much, but never too little.
            QVERIFY2(cost < least + 1e-6, QByteArray::number(seed));
            ++solved;
            exact += cost > least - 1e-6 ? 1 : 0;
        }
        QVERIFY2(solved > 30 && exact > solved / 2, qPrintable(QString("%1 of %2").arg(exact).arg(solved)));
    }

    void saysWhatItIsDoingUntilThereIsAPlan() {
        std::vector<Progress> records;
        const Run run = solve(std::make_shared<const Case>(lattice(2)), {.security = Security::SingleOutage},
                              {.maxEvaluations = 300}, {}, [&](const Progress& now) { records.push_back(now); });
        QCOMPARE(records.front().phase, Phase::Screening);
        QVERIFY(records[1].phase == Phase::Mending && records[1].overloadMw > 0 && !records[1].best);
        QCOMPARE(records.back().phase, Phase::Examining);
        QCOMPARE(std::ranges::count(run.curve, Phase::Searching, &Progress::phase), countOf(run.curve));
    }

    void autoBeatsConstructionOnAnyNumberOfThreads() {
        const Settings settings{.security = Security::SingleOutage};
        const Run alone = solved(lattice(2), settings, 1);
        const Run crowd = solved(lattice(2), settings, 3);
        QVERIFY(alone.plan && alone.plan == crowd.plan && alone.bound == crowd.bound);
        QVERIFY(alone.bound > 0 && alone.bound <= alone.verdict->cost);
        const Run built = solve(alone.network, settings, {.algorithm = "vgs"});
        QVERIFY(alone.verdict->cost < built.verdict.value().cost);
        QCOMPARE(alone.plan->total(alone.plan->projects() - 1), 1); // The radial line.
    }

    void everyRuleIsObeyed() {
        Case network = lattice(3);
        const auto star = addBus(network);
        for (const int bus : {84, 70, 98})
            network.corridors.push_back({.from = bus,
                                         .to = star,
                                         .existing = 1,
                                         .reactancePu = 0.02,
                                         .capacityMw = 120,
                                         .cost = 4,
                                         .maxNew = 2,
                                         .transformer = "T"});
        network.links.push_back({.from = 28, .to = 160, .capacityMw = 60, .scheduledMw = {60}});
        network.contingencies = {{"unit", "generator", {}, 3},
                                 {"pole", "link", {}, 1},
                                 {"bus", "bus", "72"},
                                 {"tower", "corridor", {}, 54},
                                 {"tower", "corridor", {}, 55}};
        makeStages(network, {.stageCount = 2, .growthRate = 0.04});
        addScenario(network);
        for (const Dispatch dispatch : {Dispatch::Fixed, Dispatch::Reschedule}) {
            const Run run = solved(network, {.dispatch = dispatch,
                                             .security = Security::SingleOutage,
                                             .emergencyFactor = 1.2,
                                             .outages = Outages::Meshed,
                                             .slack = Slack::Distributed});
            QCOMPARE(run.status, Status::Feasible);
            QVERIFY(std::ranges::none_of(run.notes,
                                         [](const std::string& note) { return note.starts_with("The verifier"); }));
            QCOMPARE(run.plan->total(run.plan->projects() - 4), 0); // The radial line.
        }
    }

    void whatNoCandidateMendsIsNamed() {
        Case network = lattice(4);
        network.corridors.back().maxNew = 0;
        network.corridors.back().capacityMw = 2;
        for (const Dispatch dispatch : {Dispatch::Fixed, Dispatch::Reschedule}) {
            const Run run =
                solved(network, {.dispatch = dispatch, .security = Security::SingleOutage, .outages = Outages::Meshed});
            QVERIFY(!run.plan);
            const std::vector<Violation>& exceptions = run.partial.value().exceptions;
            QCOMPARE(exceptions.size(), 1U);
            QCOMPARE(exceptions.front().corridor, countOf(network.corridors) - 1);
            if (const double loadMw = network.loads.back().mw.front(); dispatch == Dispatch::Fixed)
                QVERIFY(std::abs(exceptions.front().loading - loadMw / 2) < 1e-6);
            else
                QVERIFY(std::abs(exceptions.front().mw - (loadMw - 2)) < 1e-3);
        }
    }
};

GRIDWRIGHT_TEST(LargeGridTest)
#include "large_grid_test.moc"
