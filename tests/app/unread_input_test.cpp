#include "engine/formats/study/examples.h"
#include "tests/support/imports.h"
#include "tests/support/programs.h"
#include "tests/support/suite.h"

#include <QJsonArray>

using namespace gridwright;
using namespace gridwright::test;

/// Every table beside a case, and every column of a table or a plan, is read or named.
class UnreadInputTest : public QObject {
    Q_OBJECT

    /// A copy of that faulty input, as the folder "case".
    static void copyFault(const Workshop& shop, const QString& name) {
        QCOMPARE(shop.run("cp", {"-r", sourcePath("tests/validation/faults/" + name), "case"}).exit, 0);
    }

    static QString lineNaming(const QString& text, const QString& part) {
        return text.split('\n').filter(part).join('\n');
    }

private slots:
    /// 1-2 would carry 150 MW. The candidate 1-3, at 1, takes 60 MW of them; a second 1-2 costs 10.
    void candidatesAreRead() {
        const Workshop shop;
        copyFault(shop, "candidates-file");
        const Workshop::Outcome solved = shop.cli("solve case --json --quiet --csv plan.csv");
        QCOMPARE(solved.json()["cost"], 1);
        QCOMPARE(solved.errors, "");
        const Workshop::Outcome checked = shop.cli("check case --plan plan.csv --json");
        QCOMPARE(checked.json()["cost"], 1);
        QVERIFY(!checked.errors.contains("Warning"));
    }

    void candidatesHaveTheirOwnDefaultsAndErrors() {
        const Workshop shop;
        copyFault(shop, "candidates-file");
        const auto openWith = [&](const QByteArray& candidates) {
            writeFile(shop.filePath("case/candidates.csv"), candidates);
            return openStudy(shop.filePath("case"));
        };
        const OpenedStudy opened = openWith("From;To;X (pu);Rating (MW);Cost (k$)\n1;3;0,2;100;4\n");
        QVERIFY(opened.study.network.corridors.at(2) ==
                (Corridor{.from = 0, .to = 2, .reactancePu = 0.2, .capacityMw = 100, .cost = 4, .maxNew = 1}));
        VERIFY_CONTAINS(joined(opened.notes.adjusted), "each row offers one new circuit");
        const QByteArray header = "from,to,reactance_pu,capacity_mw,cost,existing\n";
        VERIFY_CONTAINS(inputErrorOf([&] { openWith(header + "1,3,0.2,100,4,1\n"); }), "line 2, column existing");
        VERIFY_CONTAINS(inputErrorOf([&] { openWith(header + "1,3,0.2,100,-4,0\n"); }), "candidates.csv, line 2");
        VERIFY_CONTAINS(joined(openWith("plant,fuel,capital_cost_per_kw\nA,oil,9\n").notes.leftOut),
                        "Not read: candidates.csv.");
    }

    void aFolderWithCandidatesReopensAsItWasWritten() {
        const Workshop shop;
        copyFault(shop, "candidates-file");
        const QString folder = shop.filePath("case");
        for (const Study& study : {openStudy(folder).study, loadExample("garver6"), loadExample("south46")}) {
            writeStudy(study, folder);
            QVERIFY(openStudy(folder).study.network.corridors == study.network.corridors);
        }
    }

    void anUnknownColumnIsNamedAndDemandsNothing() {
        const Workshop shop;
        copyFault(shop, "extra-column");
        const OpenedStudy opened = openStudy(shop.filePath("case"));
        VERIFY_NEAR(dcFlowsMw(opened.study.network), {90, 60, 30});
        VERIFY_CONTAINS(joined(opened.notes.leftOut), "left out: \"rateB\". This table's columns are from, to,");
        writeFile(shop.filePath("case/branches.csv"), "from,to,reactance_pu,owner\n1,2,0.1,A\n2,3,0.1,B\n");
        VERIFY_NEAR(dcFlowsMw(openStudy(shop.filePath("case")).study.network), {150, 90});
    }

    void unreadFilesOfANetworkAreNamedWithAHint() {
        const Workshop shop;
        copyFault(shop, "candidates-file");
        const std::vector<std::tuple<QString, QByteArray, QString>> files{
            {"batteries.csv", "bus,mwh\n1,4\n", "name the file storage.csv"},
            {"owners.csv", "bus,mwh\n1,4\n", "is read from buses.csv, candidates.csv"},
            {"generaters.csv", "bus,gen_max_mw\n1,4\n", "name the file generators.csv"},
            {"loads.txt", "bus\tload_mw\n2\t4\n", "name the file loads.csv"},
            {"buses.tsv", "bus\tload_mw\n2\t4\n", "read from buses.csv alone"},
            {"Transformers.CSV", "from,to,x\n1,2,0.1\n", "read from lines.csv alone"},
            {"wind.txt", "Wind\nbus;mw\n1;4\n2;5\n", "is read from buses.csv"},
            {"more.xlsx", "PK\3\4", "Save each table"},
            {"mine.csv", "from,to,circuits\n1,3,1\n", "A plan is no part"}};
        for (const auto& [name, contents, hint] : files)
            writeFile(shop.filePath("case/" + name), contents);
        writeFile(shop.filePath("case/README.txt"), "Three buses, for a test.\nNothing else.\nAsk us.\n");
        QVERIFY(QFile::link("gone.csv", shop.filePath("case/stages.csv")));
        const Workshop::Outcome outcome = shop.cli("solve case --quiet");
        QCOMPARE(outcome.exit, 0);
        for (const auto& [name, contents, hint] : files)
            VERIFY_CONTAINS(lineNaming(outcome.errors, name), hint);
        VERIFY_CONTAINS(lineNaming(outcome.errors, "Not read: stages.csv"), "broken link");
        QVERIFY(!outcome.errors.contains("README"));
    }

    void unreadFilesOfAGenerationCaseAreNamed() {
        const Workshop shop;
        writeStudy(loadExample("generation-14y"), shop.filePath("case"));
        QVERIFY(openStudy(shop.filePath("case")).notes.leftOut.empty());
        writeFile(shop.filePath("case/load-curve.csv"), "duration,load_fraction\n0,1\n1,0.4\n");
        VERIFY_CONTAINS(joined(openStudy(shop.filePath("case")).notes.leftOut),
                        "Not read: load-curve.csv. If these are the case's load_curve, name the file load_curve.csv");
    }

    void anExtraColumnOfAnyTableIsNamed() {
        for (const char* example : {"garver6-staged", "generation-14y"}) {
            const Scratch folder;
            writeStudy(loadExample(example), folder.path());
            const QStringList names = QDir(folder.path()).entryList(QDir::Files);
            for (const QString& name : names)
                folder.write(name, edited(readFile(folder.path(name)), "\n", ",remark\n"));
            const QString notes = joined(openStudy(folder.path()).notes.leftOut);
            for (const QString& name : names)
                VERIFY_CONTAINS(notes, name + ": not known, and left out: \"remark\". This table's columns are");
        }
    }

    void everyVerbNamesTheUnreadColumnsOfAPlan() {
        const Workshop shop;
        writeFile(shop.filePath("p.csv"), "from,to,circuits,stge,unit_cost\n2,6,4,1,31\n");
        for (const QString verb :
             {"check garver6", "flow garver6", "convert garver6 a.m", "compare garver6 --algorithms vgs --seeds 1"}) {
            const QString errors = shop.cli(verb + " --plan p.csv").errors;
            VERIFY_CONTAINS(errors, "If \"stge\" means stage");
            VERIFY_CONTAINS(errors, "unit_cost differs from the case in line 2 (31, not 30)");
        }
        writeFile(shop.filePath("p.csv"), "stage,plant,count,year,site\n1,Oil,3,2020,North\n");
        const QString errors = shop.cli("check generation-14y --plan p.csv").errors;
        VERIFY_CONTAINS(errors, "left out: \"site\"");
        VERIFY_CONTAINS(errors, "line 2 (2020, not 2014)");
        shop.cli("solve generation-14y --algorithm tunnel-dp --csv p.csv");
        const Workshop::Outcome own = shop.cli("check generation-14y --plan p.csv");
        QVERIFY(own.exit == 0 && !own.errors.contains("p.csv"));
    }
};

GRIDWRIGHT_TEST(UnreadInputTest)
#include "unread_input_test.moc"
