#include "engine/search/session.h"
#include "engine/search/transmission_search.h"
#include "tests/support/cases.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

class SessionTest : public QObject {
    Q_OBJECT

private slots:
    void aPlanThatTheVerifierRejectsTakesTheProofWithIt() {
        const auto garver = namedCase("garver6");
        const Problem problem(*garver, {});
        TransmissionSession session(std::make_unique<TransmissionSearch>(Evaluator(problem)), {.threads = 1});
        session.offer({planOf(*garver, "2-6=4,3-5=2,4-6=2"), {.cost = 220}});
        session.conclude();
        session.setBound(25);
        session.offer({planOf(*garver, "2-6"), {.cost = 30}}); // It claims to be feasible, and is not.
        QCOMPARE(session.conclude().value().verdict.value().cost, 220.0);
        session.setBound(220);
        session.declareProof();
        QVERIFY(!session.proven());
        QCOMPARE(session.bound(), 25.0);
        QCOMPARE(session.notes().size(), 1U);
    }

    void anAbandonedPlanGivesWayToTheLastVerified() {
        const auto garver = namedCase("garver6");
        const Problem problem(*garver, {});
        const std::stop_source abandon;
        TransmissionSession session(std::make_unique<TransmissionSearch>(Evaluator(problem)),
                                    {.threads = 1, .stopVerifying = abandon.get_token()});
        session.offer({planOf(*garver, "2-6=4,3-5=2,4-6=2"), {.cost = 220}});
        session.conclude();
        session.offer({planOf(*garver, "2-6=4,3-5=1,4-6=2"), {.cost = 200}});
        session.declareProof();
        abandon.request_stop();
        QCOMPARE(session.conclude().value().verdict.value().cost, 220.0);
        QVERIFY(session.abandoned() && !session.proven());
    }

    void aRejectedPlanGivesWayToTheNextBest_data() {
        QTest::addColumn<bool>("offeredFirst");
        QTest::newRow("offered before the rejected ones") << true;
        QTest::newRow("offered after them") << false;
    }
    void aRejectedPlanGivesWayToTheNextBest() {
        QFETCH(bool, offeredFirst);
        const auto garver = namedCase("garver6");
        const Problem problem(*garver, {});
        TransmissionSession session(std::make_unique<TransmissionSearch>(Evaluator(problem)), {.threads = 1});
        const ScoredPlan optimum{planOf(*garver, "2-6=4,3-5=1,4-6=2"), {.cost = 200}};
        session.offer({planOf(*garver, "2-6=4,3-5=3,4-6=2"), {.cost = 240}});
        session.conclude();
        session.offer({planOf(*garver, "2-6=4,3-5=2,4-6=2"), {.cost = 220}});
        if (offeredFirst)
            session.offer(optimum);
        for (int iteration = 0; iteration < 10; ++iteration) {
            session.offer({planOf(*garver, "2-6=2"), {.cost = 60}});
            session.offer({planOf(*garver, "2-6"), {.cost = 30}});
        }
        if (!offeredFirst)
            session.offer(optimum);
        QCOMPARE(session.conclude().value().verdict.value().cost, 200.0);
        QCOMPARE(session.notes().size(), 1U);
    }
};

GRIDWRIGHT_TEST(SessionTest)
#include "session_test.moc"
