#include "engine/formats/csv/plan_csv.h"
#include "engine/formats/open.h"
#include "engine/formats/study/examples.h"
#include "tests/support/cases.h"
#include "tests/support/paths.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

#include <QStringEncoder>

using namespace gridwright;
using namespace gridwright::test;

class CsvTest : public QObject {
    Q_OBJECT

    static inline const QString buses = "bus,load_mw,gen_fixed_mw\nSão Paulo,0,80.5\nB,80.5,0\n";
    static inline const QString corridors =
        "from,to,existing,reactance_pu,capacity_mw,cost,max_new\nSão Paulo,B,1,0.25,100,7,2\n";

    static Case read(const QByteArray& busFile, const QByteArray& corridorFile) {
        const Scratch folder;
        folder.write("buses.csv", busFile);
        folder.write("corridors.csv", corridorFile);
        Case network = openStudy(folder.path()).study.network;
        network.name.clear();
        return network;
    }

private slots:
    void filesAsPeopleSaveThemReadAlike() {
        const Case clean = read(buses.toUtf8(), corridors.toUtf8());
        QCOMPARE(clean.buses[0].label, "São Paulo");
        QCOMPARE(clean.loads[0].mw, Profile{80.5});
        QCOMPARE(clean.corridors[0].reactancePu, 0.25);
        const std::vector<std::function<QByteArray(QString)>> habits{
            [](QString text) { return "\xEF\xBB\xBF" + text.replace("\n", "\r\n").toUtf8(); },
            [](QString text) { return text.replace(',', ';').replace('.', ',').toLatin1(); },
            [](QString text) { return ("My network\n\n" + text.replace("\n", "\n,,\n")).toUtf8(); },
            [](QString text) { return text.replace("load_mw", "Load (MW)").replace(",", " , ").toUtf8(); },
            [](QString text) -> QByteArray {
                return QStringEncoder(QStringEncoder::Utf16LE, QStringEncoder::Flag::WriteBom)(text.replace(',', '\t'));
            }};
        for (const auto& save : habits)
            QVERIFY(read(save(buses), save(corridors)) == clean);
    }

    void badCellsAreNamed_data() {
        QTest::addColumn<QString>("good");
        QTest::addColumn<QString>("bad");
        QTest::addColumn<QString>("place");
        QTest::addColumn<QString>("cause");
        QTest::newRow("unknown bus") << ",B,1"
                                     << ",C,1"
                                     << "corridors.csv, line 2, column to"
                                     << "no bus \"C\"";
        QTest::newRow("zero reactance") << "0.25"
                                        << "0"
                                        << "line 2, column reactance_pu"
                                        << "zero reactance";
        QTest::newRow("negative rating") << "100"
                                         << "-5"
                                         << "line 2, column capacity_mw"
                                         << "-5 MW";
        QTest::newRow("text") << "B,80.5"
                              << "B,much"
                              << "buses.csv, line 3, column load_mw"
                              << "much";
        QTest::newRow("not a number") << "0.25"
                                      << "nan"
                                      << "line 2, column reactance_pu"
                                      << "nan";
        QTest::newRow("half a circuit") << "B,1,"
                                        << "B,1.5,"
                                        << "line 2, column existing"
                                        << "whole";
        QTest::newRow("loop") << "São Paulo,B"
                              << "B,B"
                              << "corridors.csv, line 2"
                              << "to itself";
        QTest::newRow("duplicate") << "\nB,80.5,0"
                                   << "\nB,80.5,0\nB,1,0"
                                   << "buses.csv, line 4"
                                   << "line 3";
        QTest::newRow("missing column") << "max_new"
                                        << "other"
                                        << "corridors.csv, line 1"
                                        << "lacks max_new";
        QTest::newRow("cut short") << ",100,7,2\n"
                                   << ""
                                   << "corridors.csv, line 2"
                                   << "";
    }
    void badCellsAreNamed() {
        QFETCH(QString, good);
        QFETCH(QString, bad);
        QFETCH(QString, place);
        QFETCH(QString, cause);
        const QString message = inputErrorOf(
            [&] { read(QString(buses).replace(good, bad).toUtf8(), QString(corridors).replace(good, bad).toUtf8()); });
        VERIFY_CONTAINS(message, place);
        VERIFY_CONTAINS(message, cause);
    }

    void aCaseSurvivesAFolder() {
        for (int seed = 1; seed <= 60; ++seed) {
            const Case network = *randomStudy(seed, 1e9).network;
            const Scratch folder;
            writeStudy({network}, folder.path("case"));
            QVERIFY2(sameElectricalData(openStudy(folder.path("case")).study.network, network),
                     QByteArray::number(seed));
        }
    }

    void theExamplesHoldThePublishedFigures() {
        SKIP_WITHOUT(sharedPath("data"));
        for (const QString& name : exampleNames())
            QVERIFY2(sameElectricalData(*namedCase(name), openStudy(sharedPath("data/" + name)).study.network),
                     qPrintable(name));
    }

    void aPlanSurvivesItsFile() {
        Case network = triangle();
        network.buses[0].label = "=1+1";
        network.corridors.push_back(network.corridors[0]);
        network.stages.resize(2);
        Plan plan(2, 4);
        plan.at(0, 1) = 1;
        plan.at(1, 3) = 2;
        const Scratch folder;
        writePlanCsv(network, plan, folder.path("plan.csv"));
        VERIFY_CONTAINS(readFile(folder.path("plan.csv")), "stage,from,to,circuits,unit_cost,cost,corridor");
        VERIFY_CONTAINS(readFile(folder.path("plan.csv")), "2,'=1+1,3,2,10,20,4");
        QVERIFY(planIn(network, folder.path("plan.csv")) == plan);
        const QString vague = folder.write("vague.csv", "stage,from,to,circuits\n1,3,=1+1,1\n");
        VERIFY_CONTAINS(inputErrorOf([&] { planIn(network, vague); }), "corridors 1 and 4 all join");
    }
};

GRIDWRIGHT_TEST(CsvTest)
#include "csv_test.moc"
