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

    /// Writes s.gridwright.
    static Workshop::Outcome prepareFault(const Workshop& shop, const QString& name, const QString& options = {}) {
        QFile::copy(sourcePath("tests/validation/faults/" + name), shop.filePath(name));
        return shop.cli(QString("prepare %1 %2 --output s.gridwright").arg(name, options));
    }

    static double solvedCost(const Workshop& shop, const QString& options = {}) {
        return shop.cli("solve s.gridwright --json " + options).json().value("cost").toDouble(-1);
    }

private slots:
    void theReferenceUnitStaysWithinItsMaximum() {
        const Workshop shop;
        VERIFY_CONTAINS(prepareFault(shop, "reference-past-maximum.m").out, "generation rises by 125 MW");
        QCOMPARE(solvedCost(shop), 0);
        QCOMPARE(solvedCost(shop, "--slack reference"), 0);
    }

    void anEstimatedRatingCoversTheReactiveFlow() {
        const Workshop shop;
        // The line carries 46 MVA, and the margin is 25 %.
        const QJsonObject prepared = prepareFault(shop, "reactive-rating.m", "--json").json();
        QCOMPARE(prepared["corridors"][0]["capacity_mw"].toDouble(), 58);
    }

    void aLinkDoesNotGrow() {
        const Workshop shop;
        // 260 MW less the link's 100 pass the line's 140. Its 52.9 Ω are 110.2 km, at 4 + 1.2 a km.
        const QJsonObject prepared = prepareFault(shop, "dc-line-grows.m", "--grow-percent 30 --json").json();
        QCOMPARE(prepared["corridors"][0]["loading"].toDouble(), 160.0 / 140);
        QCOMPARE(solvedCost(shop), 136);
    }

    void aThreeWindingTransformerIsBuiltWhole() {
        const Workshop shop;
        const QJsonArray proposed =
            prepareFault(shop, "three-windings.raw", "--grow-percent 30 --json").json()["corridors"].toArray();
        QCOMPARE(proposed.size(), 1);
        QCOMPARE(proposed[0]["label"].toString(), "1-2-3");
        QCOMPARE(proposed[0]["to"].toString(), "2");
        QCOMPARE(solvedCost(shop), 10.3); // 7 + 0.011 · 300
        QCOMPARE(solvedCost(shop, "--security n-1"), 20.6);
    }

    void aPlannersChoicesGiveWayToTheUsers() {
        const Workshop shop;
        const auto rules = [&](const QString& words) {
            const QJsonObject json = shop.cli("prepare --json " + words).json();
            return json["outages"].toString() + " " + json["slack"].toString();
        };
        QCOMPARE(rules("ieee24-a --output offered.gridwright"), "meshed distributed");
        QCOMPARE(rules("offered.gridwright"), "meshed distributed");
        QCOMPARE(rules("ieee24-a --outages all --slack reference --output own.gridwright"), "all reference");
        QCOMPARE(rules("own.gridwright"), "all reference");
    }

    void moreCandidatesMendWhatGrowthBroke() {
        const Workshop shop;
        writeFile(shop.filePath("buses.csv"), "bus,load_mw,gen_fixed_mw\nA,0,100\nB,100,0\n");
        writeFile(shop.filePath("corridors.csv"),
                  "from,to,existing,reactance_pu,capacity_mw,cost,max_new\nA,B,1,0.1,100,7,1\n");
        const QString grow = "prepare . --grow-percent 250 --output s.gridwright";
        VERIFY_CONTAINS(shop.cli(grow).errors, "Add --more-candidates");
        QCOMPARE(shop.cli("solve s.gridwright --json").json()["status"].toString(), "infeasible");
        QVERIFY(!shop.cli(grow + " --more-candidates").errors.contains("may not serve"));
        QCOMPARE(solvedCost(shop), 21); // 350 MW need four circuits.
    }

    void candidatesProposedWithoutSecurityServeItLater() {
        SKIP_WITHOUT(sharedPath("formats/psse"));
        const Workshop shop;
        const QString file = sharedPath("formats/psse/case73.raw");
        QCOMPARE(shop.cli(QString("prepare \"%1\" --grow-percent 30 --output s.gridwright").arg(file)).exit, 0);
        QVERIFY(solvedCost(shop, "--security n-1 --target 1e9") >= 0);
        QVERIFY(solvedCost(shop, "--security n-1 --outages all --target 1e9") > 0);
    }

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
