#include "tests/support/paths.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>

using namespace gridwright;
using namespace gridwright::test;

class CommandLineTest : public QObject {
    Q_OBJECT

    struct Answer {
        int status = 0;
        QString output;
        QString errors;
        QJsonObject json;
    };

    static Answer answerOf(QProcess& process) {
        process.waitForFinished(120'000);
        const QByteArray output = process.readAllStandardOutput();
        return {process.exitStatus() == QProcess::NormalExit ? process.exitCode() : -1, output,
                process.readAllStandardError(), QJsonDocument::fromJson(output).object()};
    }
    static Answer cli(const QStringList& words) {
        QProcess process;
        process.start(GRIDWRIGHT_BIN_DIR "/gridwright-cli", words);
        return answerOf(process);
    }

private slots:
    void plansAndChecksGeneration() {
        const Scratch folder;
        const QString plan = folder.path("plan.csv");
        QCOMPARE(cli({"convert", "generation-14y", folder.path("case")}).status, 0);
        const Answer solved = cli({"solve", folder.path("case"), "--algorithm", "dp", "--json", "--csv", plan});
        QCOMPARE(solved.json["status"], "optimal");
        QVERIFY(std::abs(solved.json["cost"].toDouble() - 15097.028) < 6e-4);
        QCOMPARE(solved.json["additions"][0].toObject(),
                 (QJsonObject{{"stage", 1}, {"year", 2014}, {"plant", "Oil"}, {"count", 3}}));
        QCOMPARE(cli({"check", "generation-14y", "--plan", plan, "--json"}).json["cost"], solved.json["cost"]);
        const Answer tooLittle = cli({"check", "generation-24y", "--plan", plan});
        QCOMPARE(tooLittle.status, 1);
        VERIFY_CONTAINS(tooLittle.output, "Stage 8 (2028): the reserve is 4.71 %");
        QCOMPARE(cli({"flow", "generation-14y"}).status, 2);
        VERIFY_CONTAINS(cli({"list"}).output, "tunnel-dp");
    }

    void solveCheckAndFlowAgree() {
        const Scratch folder;
        const QString plan = folder.path("plan.csv");
        const Answer solved =
            cli({"solve", "garver6", "--json", "--csv", plan, "--output", folder.path("a.gridwright")});
        QCOMPARE(solved.status, 0);
        QCOMPARE(solved.json["status"], "optimal");
        QCOMPARE(solved.json["cost"], 200);
        QCOMPARE(solved.json["bound"], 200);
        for (const char* key : {"shed_mw", "seconds", "seconds_to_best", "evaluations"})
            QVERIFY(solved.json[key].isDouble());
        QCOMPARE(solved.json["additions"][0].toObject(),
                 (QJsonObject{{"stage", 1}, {"corridor", 9}, {"from", "2"}, {"to", "6"}, {"count", 4}}));

        const Answer checked = cli({"check", folder.path("a.gridwright"), "--plan", plan, "--json"});
        QCOMPARE(checked.json["status"], "feasible");
        QVERIFY(checked.json["bound"].isNull());
        const Answer insecure = cli({"check", "garver6", "--plan", plan, "--security", "n-1", "--json"});
        QCOMPARE(insecure.status, 1);
        QCOMPARE(insecure.json["status"], "infeasible");

        // All 545 MW of bus 6 leave over 2-6 and 4-6.
        const QJsonArray branches = cli({"flow", "garver6", "--plan", plan, "--json"}).json["branches"].toArray();
        QCOMPARE(branches.size(), 15);
        QCOMPARE(branches[8]["flow_mw"].toDouble() + branches[13]["flow_mw"].toDouble(), -545.0);
        QCOMPARE(branches[8]["loading"].toDouble(), -branches[8]["flow_mw"].toDouble() / 400);
    }

    void studyOptionsReachTheSolver() {
        const Answer years =
            cli({"solve", "garver6", "--objective", "adequacy", "--budget", "310", "--growth", "0.05", "--json"});
        QCOMPARE(years.json["adequate_years"], 8);
        QCOMPARE(cli({"solve", "garver6", "--dispatch", "reschedule", "--security", "n-1", "--json"}).json["cost"],
                 180);
        QCOMPARE(cli({"solve", "garver6", "--budget", "199", "--json"}).json["status"], "infeasible");
        const Answer none = cli({"solve", "garver6", "--budget", "199", "--algorithm", "vgs", "--json"});
        QCOMPARE(none.json["status"], "no-plan");
        QCOMPARE(none.status, 1);
    }

    void convertKeepsTheCase() {
        const Scratch folder;
        QCOMPARE(cli({"convert", "garver6-staged", folder.path("csv")}).status, 0);
        QCOMPARE(cli({"convert", folder.path("csv"), folder.path("b.gridwright")}).status, 0);
        QCOMPARE(cli({"solve", folder.path("b.gridwright"), "--json"}).json["cost"], 170.79);
    }

    void anInterruptKeepsThePlan() {
        QProcess process;
        process.start(GRIDWRIGHT_BIN_DIR "/gridwright-cli",
                      {"solve", "south46", "--algorithm", "ega", "--set", "stall=1e9", "--json"});
        process.setReadChannel(QProcess::StandardError);
        QVERIFY(process.waitForReadyRead());
        process.terminate();
        process.setReadChannel(QProcess::StandardOutput);
        const Answer answer = answerOf(process);
        QCOMPARE(answer.json["ending"], "stopped");
        QCOMPARE(answer.json["status"], "feasible");
    }

    void helpListsWhatThereIs() {
        VERIFY_CONTAINS(cli({"--help"}).output, "solve CASE");
        VERIFY_CONTAINS(cli({"solve", "--help"}).output, "--time-limit SECONDS");
        VERIFY_CONTAINS(cli({"--version"}).output, GRIDWRIGHT_VERSION);
        VERIFY_CONTAINS(cli({"list"}).output, "south46");
        VERIFY_CONTAINS(cli({"list"}).output, "revolution");
    }

    void badInputExitsWith2_data() {
        QTest::addColumn<QString>("message");
        QTest::newRow("dance") << "no verb";
        QTest::newRow("solve") << "CASE is missing";
        QTest::newRow("solve nowhere") << "no such file";
        QTest::newRow("solve garver6 --colour") << "colour";
        QTest::newRow("solve garver6 --seed 1.5") << "whole number";
        QTest::newRow("solve garver6 --dispatch free") << "fixed and reschedule";
        QTest::newRow("solve garver6 --budget 1,5") << "decimal point";
        QTest::newRow("solve garver6 --set population") << "PARAMETER=NUMBER";
        QTest::newRow("solve garver6 --csv absent/plan.csv") << "no folder";
        QTest::newRow("solve garver6 --output case.m") << ".gridwright";
        QTest::newRow("check garver6") << "--plan";
        QTest::newRow("convert garver6 case.xyz") << ".xyz";
    }
    void badInputExitsWith2() {
        QFETCH(QString, message);
        const Answer answer = cli(QString(QTest::currentDataTag()).split(' '));
        QCOMPARE(answer.status, 2);
        QVERIFY(answer.output.isEmpty());
        VERIFY_CONTAINS(answer.errors, message);
    }
};

GRIDWRIGHT_TEST(CommandLineTest)
#include "command_line_test.moc"
