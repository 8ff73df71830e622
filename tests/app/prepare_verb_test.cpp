#include "tests/support/paths.h"
#include "tests/support/programs.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

#include <QJsonArray>
#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

class PrepareVerbTest : public QObject {
    Q_OBJECT

private slots:
    void aSpreadsheetBecomesASecurePlan() {
        const Workshop shop;
        writeFile(shop.filePath("buses.csv"), "Bus;kV;Verbrauch;Pg (MW)\nA;230;0;100\nB;230;100000;0\n");
        writeFile(shop.filePath("lines.csv"), "From;To;X (pu);Rating (MW);Length (km)\nA;B;0,1;120;50\n");
        const Workshop::Outcome refused = shop.cli("prepare .");
        QCOMPARE(refused.exit, 2);
        VERIFY_CONTAINS(refused.errors, "Not known: \"Verbrauch\"");
        VERIFY_CONTAINS(refused.errors, "--column");
        VERIFY_CONTAINS(shop.cli("prepare garver6 --stages 0").errors, "--stages: 0 will not do");

        writeFile(shop.filePath("costs.csv"), "kv,line_cost_per_km,bays_cost,transformer_cost_per_mva\n220,2,10,1\n");
        const Workshop::Outcome prepared = shop.cli("prepare . --column Verbrauch=load_mw:kW --grow-percent 30 "
                                                    "--costs costs.csv --security n-1 --output s.gridwright --json");
        QCOMPARE(prepared.exit, 0);
        VERIFY_CONTAINS(prepared.errors, "Read: A network in CSV files: 2 buses");
        VERIFY_CONTAINS(prepared.errors, "Adjusted: buses.csv: converted \"Verbrauch\" from kW to MW");
        QCOMPARE(prepared.json().value("corridors")[0]["loading"].toDouble(), 130.0 / 120);
        // 130 MW need two circuits, and a third for the outage; each costs 10 + 2 · 50.
        QCOMPARE(shop.cli("solve s.gridwright --json").json()["cost"].toDouble(), 220);
    }

    void matpowerCasesEndWithASecurePlan() {
        SKIP_WITHOUT(sharedPath("formats/matpower"));
        for (const char* name : {"case14", "case_RTS_GMLC", "case300"}) {
            const Workshop shop;
            const QString file = sharedPath(QString("formats/matpower/%1.m").arg(name));
            QCOMPARE(
                shop.cli(QString("prepare \"%1\" --grow-percent 30 --security n-1 --output s.gridwright").arg(file))
                    .exit,
                0);
            const Workshop::Outcome solved = shop.cli("solve s.gridwright --target 1e9 --json");
            QVERIFY2(solved.exit == 0 && solved.json()["cost"].toDouble() > 0, name);
        }
    }
};

GRIDWRIGHT_TEST(PrepareVerbTest)
#include "prepare_verb_test.moc"
