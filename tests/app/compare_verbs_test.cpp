#include "engine/formats/common/files.h"
#include "engine/formats/open.h"
#include "engine/formats/study/examples.h"
#include "engine/formats/study/study_file.h"
#include "engine/study/campaign.h"
#include "tests/support/programs.h"
#include "tests/support/suite.h"

#include <QJsonArray>
#include <QTest>

using namespace gridwright;

/// compare, merge and export, through the real program.
class CompareVerbsTest : public QObject {
    Q_OBJECT

    const QString campaign_ = "compare garver6 --algorithms ga,ga:population=12,cbga,dpso --seeds 5 "
                              "--max-evaluations 1500 --quiet ";

    /// A study as text, without what the clock decides.
    static QByteArray timeless(const QString& path) {
        Study study = openStudy(path).study;
        auto campaign = std::make_shared<Campaign>(*study.runs.back()->campaign);
        campaign->parts = 1;
        for (auto& shared : study.runs) {
            auto run = std::make_shared<Run>(*shared);
            run->campaign = campaign;
            run->seconds = run->secondsToBest = 0;
            for (Progress& progress : run->curve)
                progress.seconds = 0;
            shared = run;
        }
        return studyToJson(study);
    }

private slots:
    void ranksAlgorithms() {
        const test::Workshop folder;
        writeFile(folder.filePath("short.csv"), "from,to,circuits\n2,6,1\n");
        const auto outcome = folder.cli("compare garver6 --algorithms vgs,exact --seeds 5 --dispatch reschedule "
                                        "--plan short.csv --json");
        QCOMPARE(outcome.exit, 0);
        QVERIFY(outcome.errors.contains("[10/10]"));
        const QJsonArray rows = outcome.json()["algorithms"].toArray();
        QCOMPARE(rows[1]["name"], "exact");
        QCOMPARE(rows[1]["runs"], 5);
        for (const char* key : {"best", "median", "worst"})
            QCOMPARE(rows[1][key], 110);
        QCOMPARE(rows[1]["success_rate"], 1);
        QCOMPARE(rows[0]["success_rate"], 0);
        QCOMPARE(rows[0]["against_leader"], "significant");
        QCOMPARE(rows[2]["name"], "short");
        QVERIFY(rows[2]["best"].isNull());
        QCOMPARE(outcome.json()["proven"], true);
    }

    void shardsUnderGnuParallelMergeToTheWhole() {
        const test::Workshop folder;
        QCOMPARE(folder.cli(campaign_ + "--output whole.gridwright").exit, 0);
        const auto sharded = folder.run(
            "parallel", QStringList{"--quote", test::cliProgram} +
                            QProcess::splitCommand(campaign_ + "--threads 1 --shard {}/3 --output part{} ::: 1 2 3")
                                .replaceInStrings("part{}", "part{}.gridwright"));
        QVERIFY2(sharded.exit == 0, qPrintable("GNU parallel: " + sharded.errors));
        const auto merged = folder.cli("merge part3.gridwright part1.gridwright part2.gridwright part1.gridwright "
                                       "--output merged.gridwright");
        QCOMPARE(merged.exit, 0);
        QCOMPARE(countOf(openStudy(folder.filePath("merged.gridwright")).study.runs), 20);
        QCOMPARE(timeless(folder.filePath("merged.gridwright")), timeless(folder.filePath("whole.gridwright")));

        const auto lacking =
            folder.cli("merge part1.gridwright part2.x part3.gridwright --output some.gridwright --json");
        QCOMPARE(lacking.exit, 2);
        QVERIFY(lacking.errors.contains("Part 2/3 is missing."));
        QCOMPARE(lacking.json()["missing_runs"], 7);
        QCOMPARE(countOf(openStudy(folder.filePath("some.gridwright")).study.runs), 13);

        QCOMPARE(folder.cli(campaign_ + "--dispatch reschedule --shard 2/3 --output other.gridwright").exit, 0);
        for (const QString stranger : {"other.gridwright", "whole.gridwright"}) {
            const auto mixed = folder.cli("merge part1.gridwright " + stranger + " --output mixed.gridwright");
            QCOMPARE(mixed.exit, 2);
            QVERIFY(mixed.errors.contains(stranger + ": it was run with other") &&
                    folder.read("mixed.gridwright").isEmpty());
        }
    }

    void refusesBadInput() {
        const test::Workshop folder;
        for (const auto& [line, words] :
             {std::pair("compare garver6 --algorithms ga,nope", "no algorithm \"nope\""),
              std::pair("compare garver6 --algorithms ga,ga", "chosen twice"),
              std::pair("compare garver6 --algorithms ga:size=3", "no parameter \"size\""),
              std::pair("compare garver6 --seeds 0", "--seeds"), std::pair("compare garver6 --shard 0/4", "--shard"),
              std::pair("compare garver6 --algorithms ga --seeds 2 --shard 1/3", "2 runs"),
              std::pair("compare garver6 --time-limit -1", "time limit"),
              std::pair("compare garver6 --output no/such.gridwright", "no folder"),
              std::pair("merge absent.gridwright", "nothing to merge"),
              std::pair("export garver6 --report r.pdf", "no run"),
              std::pair("export garver6 --diagram d.jpg", ".png or .svg or .pdf"),
              std::pair("export garver6 --flows no/such.csv", "cannot be written"),
              std::pair("export garver6", "Say what to export")}) {
            const auto outcome = folder.cli(line);
            QVERIFY2(outcome.exit == 2 && outcome.errors.contains(words), qPrintable(line + (": " + outcome.errors)));
        }
    }

    void csvIsSafeInSpreadsheets() {
        const test::Workshop folder;
        Study study = loadExample("garver6");
        for (int row = 0; row < countOf(study.network.corridors); ++row)
            study.network.corridors[row].name = row == 0 ? "São João" : "=1+1";
        saveStudy(study, folder.filePath("s.gridwright"));
        QCOMPARE(folder.cli("compare s.gridwright --algorithms vgs,exact --seeds 2 --output s.gridwright").exit, 0);
        const auto outcome = folder.cli("export s.gridwright --flows f.csv --plans p.csv --table t.csv --runs r.csv "
                                        "--curves c.csv --plan plan.csv");
        QCOMPARE(outcome.exit, 0);
        const QByteArray flows = folder.read("f.csv");
        QVERIFY(flows.startsWith("\xEF\xBB\xBF") && flows.contains("São João"));
        QVERIFY(flows.contains(",'2-6,'=1+1,2,6,0,0,,4,-356.88"));
        QCOMPARE(folder.read("p.csv"),
                 "corridor,vgs,exact\n'2-6,4,4\n'3-5,1,1\n'4-6,2,2\nCost (k$),200,200\nFeasible,yes,yes\n");
        QVERIFY(folder.read("t.csv").contains("\nvgs,2,2,200,200,200,0,k$,0,1,"));
        QCOMPARE(folder.read("r.csv").count("\"2-6=4, 3-5, 4-6=2\""), 4);
        QVERIFY(folder.read("c.csv").startsWith("name,run,iteration,seconds,evaluations,best,mean,bound\nvgs,"));
        QCOMPARE(folder.cli("check garver6 --plan plan.csv --json").json()["cost"], 200);
    }
};

GRIDWRIGHT_TEST(CompareVerbsTest)
#include "compare_verbs_test.moc"
