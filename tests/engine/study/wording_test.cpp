#include "engine/prepare/trial.h"
#include "engine/study/insight.h"
#include "engine/study/runner.h"
#include "engine/study/violation_wording.h"
#include "engine/study/wording.h"
#include "tests/support/cases.h"
#include "tests/support/imports.h"
#include "tests/support/suite.h"

using namespace gridwright;
using namespace gridwright::test;

class WordingTest : public QObject {
    Q_OBJECT

    /// Three rows of 100 MW join two buses, and share 240 MW. None may be doubled.
    static Case threeInParallel() {
        Case network = emptyBuses(2);
        network.generators = {{.bus = 0, .scheduledMw = {240}}};
        network.loads = {{.bus = 1, .mw = {240}}};
        network.corridors.assign(3, {.from = 0, .to = 1, .existing = 1, .capacityMw = 100});
        return network;
    }

private slots:
    void parallelCircuitsAreNamedOnce() {
        const Case network = threeInParallel();
        const std::vector<OutageEffect> effects = withParallelsGrouped(network, rankOutages(network, {}, {}, 0, 0));
        QCOMPARE(effects.size(), 1U);
        QCOMPARE(effects[0].parallels, 3);
        QCOMPARE(consequenceInWords(effects[0]), "2 new overloads");
        QCOMPARE(overloadsInWords(network, effects[0], 3), "1-2 (2 in parallel) at 120 %");
        QCOMPARE(roleInWords(network, {.needed = true, .shedMw = 40, .overloads = effects[0].newlyOverloaded}),
                 "Without it, 40 MW are shed, or 1-2 (2 in parallel) carries 120 %.");
        QCOMPARE(faultsInWords(network, {.overloaded = {0, 1, 2}}), "1-2 (3 in parallel) stays overloaded");
        const Run run = solve(std::make_shared<Case>(network), {.security = Security::SingleOutage}, {});
        QCOMPARE(joined(exceptionsInWords(run)),
                 "With a circuit of 1-2 out, 1-2 (3 in parallel) carries 120 % of its rating.");
    }

    void anOutageNamesEveryOverloadThatItCounts() {
        Case network = triangle();
        network.corridors[2].capacityMw = 40;
        network.corridors.push_back({.from = 0, .to = 1, .existing = 1, .reactancePu = 1e6});
        const std::vector<OutageEffect> effects = rankOutages(network, {}, {}, 0, 0);
        const OutageEffect& direct = *std::ranges::find(effects, 0, &OutageEffect::outage);
        QCOMPARE(overloadsInWords(network, direct, 3), "1-2 at 150 %; still 2-3 at 375 %");
        const std::vector<CorridorLoading> many{{2, 1.5}, {0, 1.2}, {1, 1.1}, {3, 1.1}};
        QCOMPARE(loadingsInWords(network, many, 2, " at ", 5), "2-3 at 150 %, 1-3 120 % and 7 more");
    }

    void aWeakBoundIsNotHeldAgainstThePlan() {
        Run run{.network = namedCase("garver6"),
                .status = Status::Feasible,
                .verdict = Verdict{.feasible = true, .cost = 2893.5},
                .bound = 100};
        QCOMPARE(statusInWords(run), "Verified, not proven cheapest");
        VERIFY_CONTAINS(boundInWords(run).c_str(), "none costs less than 100");
        run.bound = 2700;
        QCOMPARE(statusInWords(run), "At most 7.2 % above the optimum");
        VERIFY_CONTAINS(boundInWords(run).c_str(), "would save at most 193.5");
    }

    void aRunWithoutAPlanSaysWhatToTry() {
        const std::stop_source stop;
        stop.request_stop();
        Run run = solve(namedCase("south46"), {.security = Security::SingleOutage}, {.algorithm = "ga"},
                        {stop.get_token(), stop.get_token()});
        QVERIFY(!run.plan);
        for (const char* advice : {"Run it again", "Use the algorithm auto", "intact network first"})
            VERIFY_CONTAINS(joined(remediesInWords(run)), advice);
        run.ending = Ending::TimeLimit;
        run.request.timeLimitSeconds = 3;
        VERIFY_CONTAINS(joined(remediesInWords(run)), "Raise the time limit, which was 3 s.");
        run.ending = Ending::EvaluationLimit;
        VERIFY_CONTAINS(joined(remediesInWords(run)), "limit on evaluations");
        run.status = Status::Infeasible;
        QVERIFY(!joined(remediesInWords(run)).contains("algorithm"));
        QVERIFY(remediesInWords(solve(namedCase("garver6"), {}, {})).empty());
    }
};

GRIDWRIGHT_TEST(WordingTest)
#include "wording_test.moc"
