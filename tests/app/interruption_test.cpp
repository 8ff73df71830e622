#include "app/cli/interruption.h"
#include "engine/formats/open.h"
#include "tests/support/programs.h"
#include "tests/support/suite.h"

#include <QTest>

#include <sys/wait.h>
#include <unistd.h>

using namespace gridwright;
using namespace gridwright::test;

class InterruptionTest : public QObject {
    Q_OBJECT

    /// Late enough not to pass for an echo of the signal before.
    static void raiseAnew(int number) {
        QTest::qSleep(150);
        std::raise(number);
    }

private slots:
    // The tests may themselves run under nohup.
    void init() { std::signal(SIGHUP, SIG_DFL); }

    void aSignalEndsTheSearchAndSavesTheBestPlan_data() {
        QTest::addColumn<int>("number");
        QTest::newRow("SIGINT") << SIGINT;
        QTest::newRow("SIGTERM") << SIGTERM;
        QTest::newRow("SIGHUP") << SIGHUP;
    }
    void aSignalEndsTheSearchAndSavesTheBestPlan() {
        QFETCH(int, number);
        const Workshop shop;
        QProcess process;
        process.setWorkingDirectory(shop.path());
        process.setReadChannel(QProcess::StandardError);
        process.start(cliProgram, QProcess::splitCommand(
                                      u"solve south46 --algorithm ega --set stall=1000000 --output s.gridwright"));
        QString errors;
        while (!errors.contains("best ") && process.waitForReadyRead(300'000))
            errors += process.readAll();
        const double shown = QRegularExpression(R"(best ([\d.]+))").match(errors).captured(1).toDouble();
        QVERIFY(shown > 0);
        kill(static_cast<pid_t>(process.processId()), number);
        QVERIFY(process.waitForFinished(300'000));
        QCOMPARE(process.exitStatus(), QProcess::NormalExit);
        QCOMPARE(process.exitCode(), 0);
        QVERIFY(process.readAll().contains("is being verified. Press Ctrl+C again to abandon"));
        const auto run = openStudy(shop.filePath("s.gridwright")).study.runs.at(0);
        QCOMPARE(run->ending, Ending::Stopped);
        QVERIFY(run->verdict.value().feasible && run->verdict->cost <= shown + 1e-3);
    }

    void theSecondSignalAbandonsTheVerificationUnlessItIsAHangUp() {
        const cli::Interruption interruption;
        const Stops stops = interruption.stops();
        std::raise(SIGINT);
        awaitStop(stops.search, 60);
        QVERIFY(stops.search.stop_requested());
        raiseAnew(SIGHUP);
        awaitStop(stops.verifying, 0.1);
        QVERIFY(!stops.verifying.stop_requested());
        raiseAnew(SIGINT);
        awaitStop(stops.verifying, 60);
        QVERIFY(stops.verifying.stop_requested());
    }

    void theThirdSignalEndsTheProgram() {
        const pid_t child = fork();
        QVERIFY(child >= 0);
        if (child == 0) {
            const cli::Interruption interruption;
            for (const int number : {SIGINT, SIGINT, SIGTERM})
                raiseAnew(number);
            _exit(0);
        }
        int status = 0;
        QCOMPARE(waitpid(child, &status, 0), child);
        QVERIFY(WIFSIGNALED(status));
        QCOMPARE(WTERMSIG(status), SIGTERM);
    }

    void underNohupAHangUpIsNoStop() {
        std::signal(SIGHUP, SIG_IGN);
        const cli::Interruption interruption;
        std::raise(SIGHUP);
        awaitStop(interruption.token(), 0.1);
        QVERIFY(!interruption.token().stop_requested());
    }
};

GRIDWRIGHT_TEST(InterruptionTest)
#include "interruption_test.moc"
