#include "engine/formats/study/examples.h"
#include "engine/formats/study/study_file.h"
#include "tests/support/cases.h"
#include "tests/support/imports.h"
#include "tests/support/programs.h"
#include "tests/support/suite.h"

#include <QJsonArray>

#include <csignal>
#include <fcntl.h>

using namespace gridwright;
using namespace gridwright::test;

/// Results reach their files, and cases are read, through pipes, links and failures.
class SavingTest : public QObject {
    Q_OBJECT

    static inline const QString comparison = "compare garver6 --algorithms vgs --seeds 2";
    /// Descriptor 4 becomes a pipe whose reader has gone.
    static inline const QString deadPipe = "mkfifo dead; exec 3<>dead 4>dead 3<&-; ";

    static void addInputs(const Workshop& shop) {
        writeFile(shop.filePath("p.csv"), "from,to,circuits\n2,6,4\n3,5,1\n4,6,2\n");
        writeFile(shop.filePath("t.m"), sampleFile("triangle.m"));
        writeFile(shop.filePath("t.raw"), sampleFile("records-35.raw"));
        QCOMPARE(shop.cli(comparison + " --output part.gridwright").exit, 0);
    }

    static int runsIn(const Workshop& shop, const QString& name) {
        return shop.read(name).isEmpty() ? -1 : countOf(openStudy(shop.filePath(name)).study.runs);
    }

private slots:
    void aPlanNeverOverwritesItsCase() {
        const Workshop shop;
        QCOMPARE(shop.cli("convert garver6 s.gridwright").exit, 0);
        QCOMPARE(shop.cli("convert garver6 folder").exit, 0);
        for (const auto& [source, target] :
             {std::pair("s.gridwright", "s.gridwright"), std::pair("folder", "folder/corridors.csv")}) {
            const QByteArray before = shop.read(target);
            VERIFY_CONTAINS(shop.cli(QString("solve %1 --csv %2").arg(source, target)).errors, "which holds the case");
            QVERIFY(!before.isEmpty() && shop.read(target) == before);
        }
        for (int time = 0; time < 2; ++time)
            QCOMPARE(shop.cli("solve folder --csv folder/plan.csv").exit, 0);
    }

    void aClosedPipeCostsNoFile_data() {
        QTest::addColumn<int>("runs");
        QTest::newRow("solve garver6 --output") << 1;
        QTest::newRow("check garver6 --plan p.csv --output") << 1;
        QTest::newRow(qPrintable(comparison + " --output")) << 2;
        QTest::newRow("merge part.gridwright absent --output") << 2;
        QTest::newRow("prepare t.m --output") << 0;
        QTest::newRow("convert t.m") << 0;
    }
    void aClosedPipeCostsNoFile() {
        QFETCH(int, runs);
        const Workshop shop;
        addInputs(shop);
        QCOMPARE(shop.shell(deadPipe + "cli " + QTest::currentDataTag() + " s.gridwright >&4 2>&4").exit, 0);
        QCOMPARE(runsIn(shop, "s.gridwright"), runs);
    }

    void withNothingToSaveOnlyTheOutputMatters() {
        const Workshop shop;
        QCOMPARE(shop.shell(deadPipe + "cli solve garver6 --json 2>&4").json()["cost"], 200);
        const Workshop::Outcome unread = shop.shell(deadPipe + "cli list >&4; exit $?");
        QCOMPARE(unread.exit, 128 + SIGPIPE);
    }

    void aClosedTerminalCostsNoFile() {
        const Workshop shop;
        QFile terminal;
        QVERIFY(terminal.open(posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC), QIODevice::ReadOnly | QIODevice::Unbuffered,
                              QFile::AutoCloseHandle));
        QVERIFY(grantpt(terminal.handle()) == 0 && unlockpt(terminal.handle()) == 0);
        QProcess process;
        process.setProcessChannelMode(QProcess::MergedChannels);
        process.setStandardOutputFile(ptsname(terminal.handle()));
        process.start(cliProgram, {"solve", "south46", "--algorithm", "ega", "--set", "stall=1e9", "--time-limit", "1",
                                   "--output", shop.filePath("s.gridwright")});
        QVERIFY(!terminal.read(1).isEmpty()); // The search is under way.
        terminal.close();
        kill(static_cast<pid_t>(process.processId()), SIGHUP);
        QVERIFY(process.waitForFinished(120'000));
        QCOMPARE(process.exitStatus(), QProcess::NormalExit);
        QCOMPARE(runsIn(shop, "s.gridwright"), 1);
    }

    void oneFailingFileCostsNoOther_data() {
        QTest::addColumn<QString>("kept");
        for (const QString& verb : QStringList{"solve garver6", comparison, "merge part.gridwright"}) {
            QTest::newRow(qPrintable(verb + " --csv folder.csv --output s.gridwright")) << "s.gridwright";
            QTest::newRow(qPrintable(verb + " --output folder.csv --csv s.csv")) << "s.csv";
        }
        QTest::newRow("prepare t.m --write-costs folder.csv --output s.gridwright") << "s.gridwright";
        QTest::newRow("export part.gridwright --plan folder.csv --runs s.csv") << "s.csv";
    }
    void oneFailingFileCostsNoOther() {
        QFETCH(QString, kept);
        const Workshop shop;
        addInputs(shop);
        QDir(shop.path()).mkdir("folder.csv");
        const Workshop::Outcome outcome = shop.cli(QTest::currentDataTag());
        QCOMPARE(outcome.exit, 2);
        VERIFY_CONTAINS(outcome.errors, "folder.csv: cannot be written");
        QVERIFY(!shop.read(kept).isEmpty());
    }

    void aStudyReopensUnderAnyName() {
        const Workshop shop;
        for (const QString name : {"s.csv", "s.txt", "s.xlsx", "s.mat", "s.rawx", "s"}) {
            const Workshop::Outcome outcome = shop.cli("solve garver6 --output " + name);
            QCOMPARE(outcome.exit, 0);
            QCOMPARE(outcome.errors.contains("will not be a table"), name == "s.csv" || name == "s.xlsx");
            QCOMPARE(runsIn(shop, name), 1);
        }
        VERIFY_CONTAINS(shop.cli("solve garver6 --output a.csv --csv ./a.csv").errors, "the same file");
    }

    /// 100 stages × 200 corridors × 5,000 runs are the limit.
    void aComparisonThatCouldNotBeSavedDoesNotStart() {
        const Workshop shop;
        Case network = emptyBuses(2);
        network.stages.assign(100, {});
        network.corridors.assign(200, {.from = 0, .to = 1, .existing = 1});
        saveStudy({network}, shop.filePath("big.gridwright"));
        const Workshop::Outcome outcome = shop.cli("compare big.gridwright --algorithms vgs --seeds 5001 --output s");
        QCOMPARE(outcome.exit, 2);
        VERIFY_CONTAINS(outcome.errors, "room for at most 5000.");
        QVERIFY(!outcome.errors.contains("seed 1"));
    }

    void pipesAreWrittenInPlace() {
        const Workshop shop;
        addInputs(shop);
        const QString row = "1,2,6,4,30,120,9";
        const QString solve = "cli solve garver6 --quiet ";
        const Workshop::Outcome named =
            shop.shell("mkfifo f; timeout 20 cat f & " + solve + "--csv f >log; wait; test -p f");
        QCOMPARE(named.exit, 0);
        VERIFY_CONTAINS(named.out, row);
        VERIFY_CONTAINS(shop.shell(solve + "--csv >(cat); wait $!").out, row);
        VERIFY_CONTAINS(shop.shell("cli export part.gridwright --plan >(cat); wait $!").out, "stage,from,to");
        const QString appended = shop.shell("echo first >all; " + solve + "--csv /dev/fd/1 >>all; cat all").out;
        QVERIFY2(appended.startsWith("first\nstage,") && appended.contains("Cost: 200"), qPrintable(appended));
        QCOMPARE(shop.shell("cli convert garver6 /dev/fd/1 | cli solve /dev/fd/0 --json").json()["cost"], 200);
        QCOMPARE(shop.shell(deadPipe + solve + "--csv /dev/fd/4 --output s.gridwright").exit, 2);
        QCOMPARE(runsIn(shop, "s.gridwright"), 1);
    }

    void linksAreKept() {
        const Workshop shop;
        QCOMPARE(shop.shell("mkdir -p real/deep; ln -s real/deep short; ln -s ../s.gridwright short/link; "
                            "ln -s short/link chain; ln -s loop loop")
                     .exit,
                 0);
        QCOMPARE(shop.cli("solve garver6 --output chain").exit, 0);
        QCOMPARE(shop.cli("solve chain --output short/link").exit, 0);
        QCOMPARE(runsIn(shop, "real/s.gridwright"), 2);
        VERIFY_CONTAINS(shop.cli("solve garver6 --output loop").errors, "form a loop");
        QCOMPARE(shop.shell("test -L chain -a -L short/link -a -L loop").exit, 0);
    }

    void aCaseIsKnownByItsContent() {
        const Workshop shop;
        addInputs(shop);
        for (const QString name : {"t.m", "t.raw", "part.gridwright"}) {
            const QJsonArray flows = shop.cli("flow --json " + name).json()["branches"].toArray();
            QVERIFY(!flows.isEmpty());
            for (const QString line : {"gzip -kf %1; cli flow --json <(zcat %1.gz)", "cp %1 c; cli flow --json c",
                                       "cp %1 c.txt; cli flow --json c.txt"})
                QCOMPARE(shop.shell(line.arg(name)).json()["branches"].toArray(), flows);
        }
        VERIFY_CONTAINS(shop.shell("cli flow <(cat t.m)").out, "triangle, DC power flow");
        VERIFY_CONTAINS(shop.cli("flow t.m.gz").errors, "compressed");
        VERIFY_CONTAINS(shop.shell("cli flow <(cat p.csv)").errors, "A CSV case is a folder");
        VERIFY_CONTAINS(shop.shell("cli flow <(true)").errors, "it is empty");
    }
};

GRIDWRIGHT_TEST(SavingTest)
#include "saving_test.moc"
