#include "engine/formats/plan_text.h"
#include "engine/formats/study/study_file.h"
#include "engine/model/finding.h"
#include "engine/report/comparison_tables.h"
#include "engine/report/products.h"
#include "engine/study/runner.h"
#include "engine/study/statistics.h"
#include "tests/support/cases.h"
#include "tests/support/suite.h"

#include <QTest>

#include <mutex>

using namespace gridwright;

class ComparisonTest : public QObject {
    Q_OBJECT

    using Sample = std::vector<double>;

    const std::shared_ptr<const Case> garver_ = test::namedCase("garver6");

    /// A run with that result, infinity being no plan. Its curve has those best values at 1 s, 2 s and so on.
    Run madeUp(double cost, const Sample& bests = {}) const {
        Run run{.network = garver_, .request = {.algorithm = "ga"}};
        if (cost != infinity) {
            run.status = Status::Feasible;
            run.plan = Plan(1, countOf(garver_->corridors));
            run.verdict = Verdict{.feasible = true, .cost = cost};
        }
        for (const double best : bests) {
            const int step = countOf(run.curve) + 1;
            run.curve.push_back({step, 1.0 * step, 10 * step, best == infinity ? std::nullopt : std::optional(best)});
        }
        return run;
    }

    static Series seriesWith(const std::string& name, const std::vector<Run>& runs) {
        Series series{name};
        for (const Run& run : runs)
            series.runs.push_back(std::make_shared<const Run>(run));
        return series;
    }

    Series costing(const std::string& name, const Sample& costs) const {
        std::vector<Run> runs;
        std::ranges::transform(costs, std::back_inserter(runs), [this](double cost) { return madeUp(cost); });
        return seriesWith(name, runs);
    }

    RunList runAll(const Campaign& campaign, int threads, int stopAfter = 0) const {
        RunList runs;
        std::mutex mutex;
        std::stop_source stop;
        const auto shared = std::make_shared<const Campaign>(campaign);
        runCampaign(garver_, {}, shared, campaign.tasksOfPart(0), threads, stop.get_token(), {.finished = [&](Run run) {
                        const std::scoped_lock lock(mutex);
                        runs.push_back(std::make_shared<const Run>(std::move(run)));
                        if (countOf(runs) == stopAfter)
                            stop.request_stop();
                    }});
        return runsOf(*shared, runs);
    }

    static Sample counting(double first, int count) {
        Sample values(count);
        std::iota(values.begin(), values.end(), first);
        return values;
    }

private slots:
    /// The p-values are those of scipy.stats.mannwhitneyu 1.10.1.
    void rankSumTestAgreesWithSciPy() {
        const std::vector<std::tuple<Sample, Sample, double>> known{
            {{1, 2, 3}, {4, 5, 6}, 0.1},
            {{1.1, 2.2, 3.3, 4.4, 9.5}, {0.5, 5, 6, 7, 8, 10, 11}, 0.20202020202020204},
            {{1, 4, 5}, {2, 3, 6}, 1},
            {{3, 9}, counting(4.5, 20), 0.1038961038961039},
            {counting(1, 10), counting(4.5, 12), 0.011129227614007952},
            {{200, 200, 200, 200, 200, 200, 200, 200, 231, 231},
             {200, 200, 231, 231, 231, 238, 260, 260, 261, 291},
             0.004923691901396418},
            {Sample(5, 200), Sample(5, 200), 1},
            {{200, 200, 231, infinity}, {231, infinity, infinity, infinity, 260}, 0.15558034779219784},
            {Sample(20, 72.87), Sample(20, 95.795), 4.682682358742056e-10}};
        for (const auto& [first, second, pValue] : known) {
            QVERIFY2(std::abs(rankSumTest(first, second) / pValue - 1) < 1e-10, qPrintable(QString::number(pValue)));
            QCOMPARE(rankSumTest(second, first), rankSumTest(first, second));
        }
    }

    void holmCorrection() {
        // In rising order: 4 × 0.005, 3 × 0.01, 2 × 0.03, and 0.04 raised to the one before it.
        const Sample adjusted = holmAdjusted(Sample{0.01, 0.04, 0.03, 0.005});
        const Sample expected{0.03, 0.06, 0.06, 0.02};
        for (int test = 0; test < countOf(expected); ++test)
            QCOMPARE(adjusted[test], expected[test]);
    }

    void standingsByHand() {
        const Comparison comparison =
            compare({costing("wide", {200, 260, 230, 310}), costing("steady", {200, 200, 200, 230, 200}),
                     costing("lost", {250, infinity, infinity})});
        QCOMPARE(comparison.leader, 1);
        QVERIFY(!comparison.proven);
        const Standing& wide = comparison.standings[0];
        QCOMPARE(wide.best, 200);
        QCOMPARE(wide.median, 245);
        QCOMPARE(wide.worst, 310);
        QCOMPARE(wide.betterQuartile, 222.5);
        QCOMPARE(wide.deviation.value_or(0), std::sqrt((2500.0 + 100 + 400 + 3600) / 3));
        QCOMPARE(wide.gap.value_or(0), 0.225);
        QCOMPARE(wide.successRate, 0.25);
        QVERIFY(wide.pValue && !wide.differsFromLeader());
        const Standing& lost = comparison.standings[2];
        QCOMPARE(lost.best, 250);
        QVERIFY(!lost.median && !lost.worst && !lost.gap);
        QCOMPARE(standingsTable(comparison).forReaders().rows[2][3].text, "no plan");
    }

    void aProofElsewhereSetsTheYardstick() {
        Run proof = madeUp(160);
        proof.status = Status::Optimal;
        Run foreign = madeUp(100);
        foreign.settings.dispatch = Dispatch::Reschedule;
        const Comparison comparison = compare({costing("ga", {200, 200})}, seriesWith("", {proof, foreign}).runs);
        QVERIFY(comparison.proven);
        QCOMPARE(comparison.standings[0].gap, 0.25);
        QCOMPARE(comparison.standings[0].successRate, 0);
    }

    void moreYearsAreBetter() {
        const auto lasting = [this](int years) {
            Run run = madeUp(300);
            run.settings = {.objective = Objective::Adequacy, .budget = 350};
            run.verdict = Verdict{.feasible = true, .cost = 300, .adequateYears = years};
            return run;
        };
        const Comparison comparison = compare(
            {seriesWith("short", {lasting(3), lasting(6), lasting(9)}), seriesWith("long", {lasting(9), lasting(8)})});
        QCOMPARE(comparison.leader, 1);
        QCOMPARE(comparison.standings[0].best, 9);
        QCOMPARE(comparison.standings[0].worst, 3);
        QCOMPARE(comparison.standings[0].gap.value_or(0), 1.0 / 3);
    }

    void otherDataOrSettingsAreNotRanked() {
        Run rescheduled = madeUp(110);
        rescheduled.settings.dispatch = Dispatch::Reschedule;
        Run edited = madeUp(90);
        auto lighter = std::make_shared<Case>(*garver_);
        lighter->loads[0].mw[0] -= 10;
        edited.network = lighter;
        const Comparison comparison =
            compare({seriesWith("A", {rescheduled}), costing("B", {200, 230}), seriesWith("C", {edited})});
        QCOMPARE(comparison.leader, 1);
        QCOMPARE(comparison.bestKnown, 200);
        QVERIFY(!comparison.standings[0].successRate && !comparison.standings[2].gap);
        QCOMPARE(
            comparison.warnings,
            std::vector<std::string>{
                "Not ranked with the rest: A has other settings "
                "(rescheduling instead of fixed dispatch) and C has other data (load at bus 1: Load 80 MW → 70 MW)."});
        QCOMPARE(compare({seriesWith("A", {rescheduled}), seriesWith("C", {edited})}).leader,
                 1); // The later of equals.
    }

    void runsAreToldApartByWhatDiffersAlone() {
        const auto differenceOf = [&](const Settings& own, const Settings& usual, double lessMw = 0) {
            Run odd = madeUp(200);
            Run reference = odd;
            auto network = std::make_shared<Case>(*garver_);
            network->loads[0].mw[0] -= lessMw;
            odd.network = network;
            odd.settings = own;
            reference.settings = usual;
            return compare({seriesWith("A", {odd}), seriesWith("B", {reference})}).standings[0].difference;
        };
        const Settings secure{.security = Security::SingleOutage};
        QCOMPARE(differenceOf({}, secure), "other settings (the intact network alone instead of N-1)");
        QCOMPARE(differenceOf(secure, {}, 10), "other data (load at bus 1: Load 80 MW → 70 MW) and other settings (N-1 "
                                               "instead of the intact network alone)");
        QCOMPARE(differenceOf({.emergencyFactor = 1.2}, {}),
                 "other settings (an emergency factor of 120 % instead of an emergency factor of 100 %, which neither "
                 "run uses)");
        for (const Settings& own : std::vector<Settings>{{.shedToleranceMw = 0.0010001},
                                                         {.onlyStage = 0},
                                                         {.objective = Objective::Adequacy},
                                                         {.budget = 300},
                                                         {.growthRate = 0.05001},
                                                         {.outages = Outages::Meshed},
                                                         {.emergencyRatings = false},
                                                         {.redispatch = Redispatch::Preventive},
                                                         {.slack = Slack::Distributed}}) {
            const QString text = QString::fromStdString(differenceOf(own, {}));
            QVERIFY2(text.count("instead of") == 1 && !text.contains("fixed dispatch"), qPrintable(text));
        }
    }

    void curvesHoldOnlyFeasibleCosts() {
        const std::vector<CurvePoint> plain{{2, 300}, {4, 200}};
        QCOMPARE(improvementsOf(madeUp(200, {infinity, 300, 300, 200, 200}), Effort::Seconds), plain);
        // The verifier rejected the plan at 150, and the search went back to 300.
        const std::vector<CurvePoint> corrected{{10, 300}, {40, 200}};
        QCOMPARE(improvementsOf(madeUp(200, {300, 150, 300, 200}), Effort::Evaluations), corrected);
        QVERIFY(improvementsOf(madeUp(infinity, {300, 150}), Effort::Seconds).empty());
    }

    void medianWaitsForMostRuns() {
        const Series series = seriesWith("ga", {madeUp(200, {400, 200}), madeUp(250, {infinity, infinity, 250}),
                                                madeUp(infinity, {infinity, infinity, infinity, infinity})});
        const std::vector<SpreadPoint> spread = spreadOf(series, Effort::Seconds);
        QCOMPARE(countOf(spread), 4);
        QVERIFY(spread[1].best == 200 && !spread[1].median);
        QVERIFY(spread[2].median == 250 && !spread[2].worseQuartile && spread[2].withPlan == 2);
        QCOMPARE(spread[3].effort, 4);
        QCOMPARE(effortsToTarget(compare({series}, {}, 250), series, Effort::Seconds), (Sample{2, 3}));
    }

    void aCampaignEqualsItsRunsAlone() {
        const Campaign campaign{"C", {{"ga"}, {"ga", {{"population", 10}}}}, 3, 7, {}, 500};
        const RunList runs = runAll(campaign, 2);
        QCOMPARE(countOf(runs), 6);
        const Run alone = solve(garver_, {}, {"ga", {{"population", 10}}, 9, 2, {}, {}, 500});
        QCOMPARE(runs.back()->name, "ga:population=10, seed 9");
        QVERIFY(runs.back()->plan == alone.plan);
        QCOMPARE(runs.back()->evaluations, alone.evaluations);

        const Study read = studyFromJson(studyToJson({*garver_, {}, {}, runs}), "study");
        QCOMPARE(countOf(campaignsOf(read.runs)), 1);
        QVERIFY(*read.runs.back()->campaign == campaign);
        QVERIFY(read.runs.back()->request == runs.back()->request && read.runs.back()->curve == runs.back()->curve);
        QCOMPARE(seriesOf(read.runs).back().name, "ga:population=10");
    }

    void aFailedRunDoesNotEndTheRest() {
        const RunList runs = runAll({"C", {{"ga", {{"nonsense", 1}}}, {"vgs"}}, 2}, 1);
        const Comparison comparison = compare(seriesOf(runs));
        QCOMPARE(runs[2]->ending, Ending::Failed);
        QCOMPARE(comparison.standings[1].feasible, 2);
        QVERIFY(comparison.warnings.front().starts_with("2 runs of ga:nonsense=1 failed"));
    }

    void stoppingKeepsOnlyWholeRuns() {
        const RunList runs = runAll({"C", {{"vgs"}}, 50}, 1, 3);
        QCOMPARE(countOf(runs), 3);
        QCOMPARE(missingTasks(*runs.front()->campaign, runs).front(), 3);
    }

    void partsCoverEveryTaskOnce() {
        Campaign campaign{"C", {{"a"}, {"b"}, {"c"}}, 7};
        for (campaign.parts = 1; campaign.parts <= 21; ++campaign.parts) {
            int next = 0;
            for (int part = 0; part < campaign.parts; ++part) {
                QVERIFY(!campaign.tasksOfPart(part).empty());
                for (const int task : campaign.tasksOfPart(part))
                    QCOMPARE(task, next++);
            }
            QCOMPARE(next, 21);
        }
    }

    /// The paper's plans belong to a network with 19-22 in place of 17-22. The shedding is from an independent LP.
    void dicaPlansFailOnTheRealNetwork() {
        for (const auto& [name, text, cost, shedMw] :
             {std::tuple("ieee24-a", "1-5, 3-24, 6-10, 7-8=2, 14-16, 15-24, 16-17, 17-18, 21-22", 396, 301),
              std::tuple("ieee24-b", "1-5, 3-24, 6-10, 7-8, 10-11, 14-16, 15-24, 16-17, 17-18", 336, 301),
              std::tuple("ieee24-c", "6-10, 7-8=2, 10-12, 14-16, 16-19, 20-23", 214, 31)}) {
            const auto network = test::namedCase(name);
            const Run run = check(network, {}, planFromText(*network, text));
            const Comparison comparison = compare({seriesWith("paper", {run})});
            QVERIFY(!comparison.leader && !comparison.standings[0].best);
            const ResultTable plans = plansTable(comparison);
            QCOMPARE(plans.rows.end()[-3][1].number, cost);
            QCOMPARE(std::lround(plans.rows.end()[-2][1].number.value_or(0)), shedMw);
            QCOMPARE(plans.rows.back()[1].text, "no");
        }
    }

    void typedPlans() {
        const Plan optimum = test::planOf(*garver_, "2-6=4,3-5=1,4-6=2");
        QVERIFY(planFromText(*garver_, " 6–2 × 4;\n3-5, 4-6, 4 - 6 x1,") == optimum);
        for (const char* bad : {"2-7", "2-6=", "2-6=-1", "2-6=1.5", "2-6=99999999999999999999", "stage 2: 2-6"})
            QVERIFY_THROWS_EXCEPTION(InputError, planFromText(*garver_, bad));
        QVERIFY_THROWS_EXCEPTION(InputError, planFromText(*test::namedCase("garver6-staged"), "2-6"));
        for (std::uint64_t seed = 1; seed <= 40; ++seed) {
            const auto network = test::randomStudy(seed, 30).network;
            for (const Plan& plan : test::allPlans(*network))
                QVERIFY2(planFromText(*network, planAsText(*network, plan)) == plan,
                         planAsText(*network, plan).c_str());
        }
    }
};

GRIDWRIGHT_TEST(ComparisonTest)
#include "comparison_test.moc"
