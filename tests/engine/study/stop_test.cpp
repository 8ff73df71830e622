#include "engine/study/runner.h"
#include "engine/study/watchdog.h"
#include "tests/support/cases.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

/// VGS prunes its plan for ieee24-a, and has it verified only at the end. So a stop at the first plan finds it
/// unverified.
class StopTest : public QObject {
    Q_OBJECT

    static bool mentions(const Run& run, const std::string& words) {
        return std::ranges::any_of(run.notes, [&](const std::string& note) { return note.find(words) != note.npos; });
    }

    const std::shared_ptr<const Case> garver_ = namedCase("garver6");
    /// The optimum of 200, and two needless circuits at 20 each.
    const Plan generous_ = planOf(*garver_, "2-6=4,3-5=3,4-6=2");

private slots:
    void theBestPlanIsVerifiedHoweverLongAfterTheStop() {
        const std::stop_source stop;
        std::optional<double> shown;
        const Run run =
            solve(namedCase("ieee24-a"), {}, {.algorithm = "vgs"}, {stop.get_token()}, [&](const Progress& progress) {
                if (!shown && (shown = progress.best)) {
                    stop.request_stop();
                    QTest::qSleep(700); // As slow as a large case.
                }
            });
        QCOMPARE(run.status, Status::Feasible);
        QCOMPARE(run.verdict->cost, shown.value());
        QCOMPARE(run.ending, Ending::Stopped);
        QVERIFY(!mentions(run, "dropped"));
    }

    void aSecondStopAbandonsTheVerification() {
        const std::stop_source stop;
        std::optional<double> shown;
        const auto stopTwice = [&](const Progress& progress) {
            if (!shown && (shown = progress.best))
                stop.request_stop();
        };
        const Run run =
            solve(namedCase("ieee24-a"), {}, {.algorithm = "vgs"}, {stop.get_token(), stop.get_token()}, stopTwice);
        QVERIFY(shown && !run.plan);
        QCOMPARE(run.status, Status::NoPlan);
        QCOMPARE(run.ending, Ending::Stopped);
        QVERIFY(mentions(run, "abandoned"));
    }

    void aGivenStartIsVerifiedDespiteAStop() {
        const std::stop_source stop;
        stop.request_stop();
        const Run run = solveFrom(garver_, {}, {}, generous_, {stop.get_token()});
        QVERIFY(run.plan == generous_);
        QCOMPARE(run.ending, Ending::Stopped);
    }

    void aGraceEndsAfterTheFirstStopOrWithTheSecond() {
        const std::stop_source stop;
        const GracePeriod first({.search = stop.get_token()}, 0.01);
        const GracePeriod second({.verifying = stop.get_token()}, 1000);
        QVERIFY(!first.token().stop_requested() && !second.token().stop_requested());
        stop.request_stop();
        QVERIFY(second.token().stop_requested());
        awaitStop(first.token(), 60);
        QVERIFY(first.token().stop_requested());
    }
};

GRIDWRIGHT_TEST(StopTest)
#include "stop_test.moc"
