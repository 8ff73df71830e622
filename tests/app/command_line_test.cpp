#include "tests/support/paths.h"
#include "tests/support/programs.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

#include <QJsonArray>

using namespace gridwright;
using namespace gridwright::test;

class CommandLineTest : public QObject {
    Q_OBJECT

private slots:
    void aRuleWithoutEffectIsNamed() {
        VERIFY_CONTAINS(Workshop().cli("solve garver6 --outages meshed").errors, "--outages has no effect");
        QVERIFY(!Workshop().cli("solve garver6 --outages meshed --security n-1").errors.contains("no effect"));
    }

    void plansAndChecksGeneration() {
        const Workshop shop;
        QCOMPARE(shop.cli("convert generation-14y case").exit, 0);
        const Workshop::Outcome solved = shop.cli("solve case --algorithm dp --json --csv plan.csv");
        QCOMPARE(solved.json()["status"], "optimal");
        QVERIFY(std::abs(solved.json()["cost"].toDouble() - 15097.028) < 6e-4);
        QCOMPARE(solved.json()["additions"][0].toObject(),
                 (QJsonObject{{"stage", 1}, {"year", 2014}, {"plant", "Oil"}, {"count", 3}}));
        QCOMPARE(shop.cli("check generation-14y --plan plan.csv --json").json()["cost"], solved.json()["cost"]);
        const Workshop::Outcome tooLittle = shop.cli("check generation-24y --plan plan.csv");
        QCOMPARE(tooLittle.exit, 1);
        VERIFY_CONTAINS(tooLittle.out, "Stage 8 (2028): the reserve is 4.71 %");
        QCOMPARE(shop.cli("flow generation-14y").exit, 2);
        VERIFY_CONTAINS(shop.cli("list").out, "tunnel-dp");
    }

    void solveCheckAndFlowAgree() {
        const Workshop shop;
        const Workshop::Outcome solved = shop.cli("solve garver6 --json --csv plan.csv --output a.gridwright");
        QCOMPARE(solved.exit, 0);
        QCOMPARE(solved.json()["status"], "optimal");
        QCOMPARE(solved.json()["cost"], 200);
        QCOMPARE(solved.json()["bound"], 200);
        for (const char* key : {"shed_mw", "seconds", "seconds_to_best", "evaluations"})
            QVERIFY(solved.json()[key].isDouble());
        QCOMPARE(solved.json()["additions"][0].toObject(), (QJsonObject{{"stage", 1},
                                                                        {"corridor", 9},
                                                                        {"from", "2"},
                                                                        {"to", "6"},
                                                                        {"count", 4},
                                                                        {"kind", "corridor"},
                                                                        {"row", 9}}));

        const Workshop::Outcome checked = shop.cli("check a.gridwright --plan plan.csv --json");
        QCOMPARE(checked.json()["status"], "feasible");
        QVERIFY(checked.json()["bound"].isNull());
        const Workshop::Outcome insecure = shop.cli("check garver6 --plan plan.csv --security n-1 --json");
        QCOMPARE(insecure.exit, 1);
        QCOMPARE(insecure.json()["status"], "infeasible");

        // All 545 MW of bus 6 leave over 2-6 and 4-6.
        const QJsonArray branches = shop.cli("flow garver6 --plan plan.csv --json").json()["branches"].toArray();
        QCOMPARE(branches.size(), 15);
        QCOMPARE(branches[8]["flow_mw"].toDouble() + branches[13]["flow_mw"].toDouble(), -545.0);
        QCOMPARE(branches[8]["loading"].toDouble(), -branches[8]["flow_mw"].toDouble() / 400);
    }

    void studyOptionsReachTheSolver() {
        const Workshop shop;
        const Workshop::Outcome years =
            shop.cli("solve garver6 --objective adequacy --budget 310 --growth 0.05 --json");
        QCOMPARE(years.json()["adequate_years"], 8);
        QCOMPARE(shop.cli("solve garver6 --dispatch reschedule --security n-1 --json").json()["cost"], 180);
        QCOMPARE(shop.cli("solve garver6 --budget 199 --json").json()["status"], "infeasible");
        const Workshop::Outcome none = shop.cli("solve garver6 --budget 199 --algorithm vgs --json");
        QCOMPARE(none.json()["status"], "no-plan");
        QCOMPARE(none.exit, 1);
    }

    void convertKeepsTheCase() {
        const Workshop shop;
        QCOMPARE(shop.cli("convert garver6-staged csv").exit, 0);
        QCOMPARE(shop.cli("convert csv b.gridwright").exit, 0);
        QCOMPARE(shop.cli("solve b.gridwright --json").json()["cost"], 170.79);
    }

    void anInterruptKeepsThePlan() {
        const Workshop shop;
        QProcess process;
        shop.start(process, cliProgram, {"solve", "south46", "--algorithm", "ega", "--set", "stall=1e9", "--json"});
        process.setReadChannel(QProcess::StandardError);
        QVERIFY(process.waitForReadyRead());
        process.terminate();
        const Workshop::Outcome answer = Workshop::finish(process);
        QCOMPARE(answer.json()["ending"], "stopped");
        QCOMPARE(answer.json()["status"], "feasible");
    }

    void helpListsWhatThereIs() {
        const Workshop shop;
        VERIFY_CONTAINS(shop.cli("--help").out, "solve CASE");
        VERIFY_CONTAINS(shop.cli("solve --help").out, "--time-limit SECONDS");
        VERIFY_CONTAINS(shop.cli("--version").out, GRIDWRIGHT_VERSION);
        VERIFY_CONTAINS(shop.cli("list").out, "south46");
        VERIFY_CONTAINS(shop.cli("list").out, "revolution");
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
        const Workshop shop;
        QFETCH(QString, message);
        const Workshop::Outcome answer = shop.cli(QTest::currentDataTag());
        QCOMPARE(answer.exit, 2);
        QVERIFY(answer.out.isEmpty());
        VERIFY_CONTAINS(answer.errors, message);
    }
};

GRIDWRIGHT_TEST(CommandLineTest)
#include "command_line_test.moc"
