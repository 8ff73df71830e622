#include "engine/formats/contingency_file.h"
#include "engine/formats/psse/psse.h"
#include "engine/model/contingencies.h"
#include "engine/model/validation.h"
#include "tests/support/cases.h"
#include "tests/support/imports.h"
#include "tests/support/suite.h"

using namespace gridwright;
using namespace gridwright::test;

class ContingencyFileTest : public QObject {
    Q_OBJECT

    static Case records() { return openText("a.raw", sampleFile("records-34.raw")).study.network; }
    static ContingencyFile read(const QString& name, const QByteArray& text, const Case& network) {
        return readContingencyFile(Scratch().write(name, text), network);
    }
    /// "A: corridor 1; A: bus 3"
    static QString listing(const ContingencyFile& file, const Case& network) {
        QStringList rows;
        for (const ContingencyItem& item : file.items)
            rows << QString::fromStdString(
                concat(item.contingency, ": ", item.kind, " ", findEquipment(network, item).value() + 1));
        return rows.join("; ");
    }

private slots:
    void readsTheCommonFormsOfCon() {
        const Case network = records();
        const ContingencyFile file = read("a.con", sampleFile("outages.con"), network);
        QCOMPARE(listing(file, network),
                 "Both to O'Hara: corridor 1; Both to O'Hara: corridor 2; T/AUTO: corridor 4; By name: corridor 3; "
                 "UNIT: generator 2; LINKS: link 1; LINKS: link 2; CITY: bus 3");
        QCOMPARE(joined(file.notes.read), "6 contingencies from a PSS/E contingency file; 2 more are left out.");
        QCOMPARE(countOf(file.notes.leftOut), 3);
        for (const char* part :
             {"a.con, line 30: contingency SHEDS is left out: \"SET BUS 3 LOAD TO 10 MW\" is no outage",
              "line 33: contingency ABSENT is left out: the case has no circuit 3 between buses 1 and 2.",
              "line 35: Gridwright does not read \"DOUBLE BRANCH"})
            VERIFY_CONTAINS(joined(file.notes.leftOut), part);
        for (const char* part : {"By name is studied without \"REMOVE SWSHUNT", "UNIT is studied without its DISPATCH"})
            VERIFY_CONTAINS(joined(file.notes.adjusted), part);
    }

    void leavesOutAWholeContingency_data() {
        QTest::addColumn<QByteArray>("action");
        QTest::addColumn<QString>("reason");
        const auto add = [](const char* action, const char* reason) {
            QTest::newRow(action) << QByteArray(action) << reason;
        };
        add("OPEN BUS 9", "no bus 9");
        add("OPEN BUS 'CITY 230'", "no bus CITY 230");
        add("OPEN BUS", "ends too early");
        add("REMOVE UNIT G1 FROM BUS 4", "no unit G1 at bus 4");
        add("REMOVE UNIT 1 FROM BUS 1", "no unit 1 at bus 1");
        add("REMOVE LOAD 1 FROM BUS 3", "is no outage");
        add("CLOSE LINE FROM BUS 1 TO BUS 2 CKT 2", "is no outage");
        add("OPEN LINE FROM BUS 1 TO BUS 2 CKT 1 AT BUS 1", "does not read");
        add("OPEN LINE FROM BUS 1 TO BUS 3", "no circuit between buses 1 and 3");
        add("OPEN LINE FROM BUS 1 TO BUS 2 TO BUS 3", "no transformer between buses 1, 2 and 3");
        add("BLOCK TWOTERMDC 'MESH'", "no DC line MESH");
    }
    void leavesOutAWholeContingency() {
        QFETCH(QByteArray, action);
        QFETCH(QString, reason);
        const ContingencyFile file = read("a.con", "CONTINGENCY X\nOPEN BUS 2\n" + action + "\nEND\nEND\n", records());
        QVERIFY(file.items.empty());
        VERIFY_CONTAINS(joined(file.notes.leftOut), "line 3: contingency X is left out");
        VERIFY_CONTAINS(joined(file.notes.leftOut), reason);
    }

    void tellsOfBrokenBlocks() {
        const Case network = triangle();
        const QByteArray open = "CONTINGENCY A\nOPEN BUS 2\n";
        ContingencyFile file = read("a.con", open + open + "END\n" + open, network);
        QCOMPARE(listing(file, network), "A: bus 2; A #2: bus 2");
        VERIFY_CONTAINS(joined(file.notes.adjusted), "A has no END");
        VERIFY_CONTAINS(joined(file.notes.leftOut), "A #3 is left out: the file ends before its END");
        file = read("a.con", "CONTINGENCY B\nEND\nEND\n" + open + "END\n", network);
        QVERIFY(file.items.empty());
        VERIFY_CONTAINS(joined(file.notes.leftOut), "B is left out: it takes out no");
        VERIFY_CONTAINS(joined(file.notes.leftOut), "A is left out: it stands after the END of the file in line 3");
        VERIFY_CONTAINS(inputErrorOf([&] { read("a.con", "Dear colleague", network); }), "a.con: The file has no line");
    }

    void circuitsWithoutIdentifiersCountInOrder() {
        Case network = triangle();
        network.corridors = {{.from = 0, .to = 1, .maxNew = 1},
                             {.from = 0, .to = 1, .existing = 2},
                             {.from = 1, .to = 0, .existing = 1}};
        const QByteArray line = "OPEN LINE FROM BUS 1 TO BUS 2 CKT ";
        const ContingencyFile file = read(
            "a.con", "CONTINGENCY A\n" + line + "1\n" + line + "2\nEND\nCONTINGENCY B\n" + line + "3\nEND\n", network);
        QCOMPARE(listing(file, network), "A: corridor 2; A: corridor 2; B: corridor 3");
    }

    void singleSpecificationsCoverTheCase() {
        const Case network = records();
        const ContingencyFile file = read("list",
                                          "SKIP\n3 TO 2 CKT 1\nEND\nSINGLE BRANCH IN SUBSYSTEM 'A'\n"
                                          "SINGLE LINE IN SUBSYSTEM 'B'\nSINGLE MACHINE IN SUBSYSTEM 'A'\nEND\n",
                                          network);
        QCOMPARE(listing(file, network), "Branch 1-2 (1): corridor 1; Branch 1-3-4 (1): corridor 4; "
                                         "Unit G1 at bus 1: generator 1; Unit G4 at bus 4: generator 2");
        VERIFY_CONTAINS(joined(file.notes.adjusted), "taken for the whole case");
    }

    void readsAChangeTable() {
        const Case network = openText("a.m", sampleFile("triangle.m")).study.network;
        for (const char* name : {"contab.m", "piped"}) {
            const ContingencyFile file = read(name, sampleFile("triangle-contab.m"), network);
            QCOMPARE(listing(file, network), "1: corridor 1; 1: corridor 3; 2: generator 2; 3: bus 2");
            for (const char* part : {"line 11: contingency 4 is left out: it makes another change",
                                     "contingency 5 is left out: there is no branch in row 6; the case has 5.",
                                     "contingency 6 is left out: row 0"})
                VERIFY_CONTAINS(joined(file.notes.leftOut), part);
        }
        VERIFY_CONTAINS(inputErrorOf([&] { read("a.m", "\nchgtab = [1 0 3 1 11 1];", network); }),
                        "a.m, line 2: A change table has 7 columns");
        VERIFY_CONTAINS(inputErrorOf([&] { read("a.m", sampleFile("triangle.m"), network); }),
                        "returns no change table");
    }

    void windingsInAChangeTableMeanOneTransformer() {
        const Case network = records();
        const ContingencyFile file =
            read("a.m", "contab = [1 0 3 4 11 1 0; 1 0 3 5 11 1 0; 1 0 3 6 11 1 0; 2 0 3 5 11 1 0];", network);
        QCOMPARE(listing(file, network), "1: corridor 4; 2: corridor 4");
        QCOMPARE(countOf(file.notes.adjusted), 1);
        VERIFY_CONTAINS(joined(file.notes.adjusted), "contingency 2 takes out all of transformer 1-3-4");
    }

    void readsATableByItself() {
        const Case network = records();
        const ContingencyFile file = read("list.csv",
                                          "Contingency;Kind;Name;Row\nA;LINK;VSC;\nB;Bus;CITY;\nA;;T23;\nC;bus;2;\n"
                                          "C;corridor;1-2;\nD;generator;;3\nE;bus;1;2\n",
                                          network);
        QCOMPARE(listing(file, network), "A: link 2; A: corridor 3; B: bus 3; D: generator 3; E: bus 2");
        VERIFY_CONTAINS(joined(file.notes.leftOut), "line 6: contingency C is left out: \"1-2\" could be the corridor");
        VERIFY_CONTAINS(joined(file.notes.adjusted), "the bus 1 is in row 1, not 2");
    }

    void addingTwiceReplaces() {
        Case network = records();
        network.contingencies = {{"Own", "bus", "2"}};
        ContingencyFile file = read("a.con", sampleFile("outages.con"), network);
        addContingencies(network, file.items, file.notes);
        const Case once = network;
        addContingencies(network, file.items, file.notes);
        QVERIFY(network == once && countOf(listedContingencies(network)) == 7 && !hasErrors(validateCase(network)));
        VERIFY_CONTAINS(joined(file.notes.adjusted), "replaces contingencies");
    }

    void noCutOfAFileGivesPartOfAContingency() {
        const Case network = records();
        const std::string whole = sampleFile("outages.con").toStdString();
        for (std::size_t length = whole.find("END") + 3; length < whole.size(); ++length) {
            const ContingencyFile file = readPsseCon(std::string_view(whole).substr(0, length), "a.con", network);
            QVERIFY(countOf(file.items) >= 2 &&
                    std::ranges::count(file.items, "SHEDS", &ContingencyItem::contingency) == 0);
            QVERIFY(std::ranges::count(file.items, "LINKS", &ContingencyItem::contingency) != 1);
        }
    }
};

GRIDWRIGHT_TEST(ContingencyFileTest)
#include "contingency_file_test.moc"
