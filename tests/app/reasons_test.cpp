#include "engine/formats/open.h"
#include "tests/support/cases.h"
#include "tests/support/imports.h"
#include "tests/support/programs.h"
#include "tests/support/small_networks.h"
#include "tests/support/suite.h"

#include <QJsonArray>

using namespace gridwright;
using namespace gridwright::test;

/// What drives each project, and why there is no plan, as the command line says them.
class ReasonsTest : public QObject {
    Q_OBJECT

    static QString fault(const char* name) { return '"' + sourcePath("tests/validation/faults/") + name + '"'; }

private slots:
    void eachAdditionNamesItsLimitAndOutage() {
        // With one of the paths out, the other carries all 150 MW, which is 125 % of 120 MW.
        const Workshop shop;
        Case network = triangle();
        for (Corridor& corridor : network.corridors)
            corridor.emergencyMw = 120;
        network.contingencies = {{"Tower 7", "corridor", "1-2"}};
        writeStudy({network, {.security = Security::SingleOutage, .outages = Outages::Listed}},
                   shop.filePath("a.gridwright"));
        const QString reason = "Without it, 1-3 carries 125 % of its emergency rating when contingency Tower 7 is out.";

        const QString printed = shop.cli("solve a.gridwright --csv plan.csv").out;
        VERIFY_CONTAINS(printed, "N-1, only 1 listed contingency, emergency ratings");
        VERIFY_CONTAINS(printed, "1-3 at 125 % with Tower 7 out");
        VERIFY_CONTAINS(QString(shop.read("plan.csv")), ",overload,'1-3,contingency Tower 7,125,30,\"" + reason);
        const Workshop::Outcome checked = shop.cli("check a.gridwright --plan plan.csv --json");
        QCOMPARE(checked.exit, 0);
        QCOMPARE(checked.errors, "");
        QCOMPARE(checked.json()["reasons"].toArray(), QJsonArray{reason});
        QCOMPARE(checked.json()["verification"].toObject()["drivers"].toArray().size(), 1);
    }

    void thePlanForAllTheRestIsOfferedApart() {
        const Workshop shop;
        writeStudy({triangleWithSpur(), {.security = Security::SingleOutage}}, shop.filePath("a.gridwright"));
        const QString exception = "With a circuit of 3-4 out, bus 4 is cut off and lacks 20 MW.";
        const Workshop::Outcome printed = shop.cli("solve a.gridwright --csv plan.csv --partial-csv rest.csv");
        QCOMPARE(printed.exit, 1);
        for (const QString& part : QStringList{exception, "only the meshed outages", "Not secure: a plan for 20 "})
            VERIFY_CONTAINS(printed.out, part);
        QVERIFY(!QFile::exists(shop.filePath("plan.csv")));
        VERIFY_CONTAINS(QString(shop.read("rest.csv")), "Not secure");
        QCOMPARE(shop.cli("check a.gridwright --plan rest.csv").exit, 1);
        QCOMPARE(shop.cli("check a.gridwright --plan rest.csv --outages meshed").exit, 0);

        const Workshop::Outcome json = shop.cli("solve a.gridwright --json");
        QCOMPARE(json.exit, 1);
        QVERIFY(json.json()["additions"].toArray().isEmpty());
        // Two more circuits in 1-3 leave two, of 100 MW each, in any outage. One more would leave 120 MW on one.
        QCOMPARE(json.json()["partial"].toObject()["cost"].toDouble(), 20.0);
        QCOMPARE(json.json()["exceptions"].toArray(), QJsonArray{exception});
    }

    void aCaseWithoutCandidatesNamesItsOverload() {
        // 1-2 carries 90 MW, and is rated at 80.
        const Workshop::Outcome outcome = Workshop().cli("solve " + fault("no-candidates.m"));
        QCOMPARE(outcome.exit, 1);
        for (const char* part : {"1-2 carries 112 % of its rating", "has no candidates", "gridwright-cli prepare"})
            VERIFY_CONTAINS(outcome.out, part);
        QVERIFY(!(outcome.out + outcome.errors).contains("max_new"));
    }

    void candidatesThatAreSwitchedOffAreNamed() {
        const Workshop::Outcome outcome = Workshop().cli("solve " + fault("candidates-off.m"));
        QCOMPARE(outcome.exit, 1);
        for (const char* part : {"bus 3 is cut off and lacks 40 MW", "2-3 and 1-3 are switched off", "br_status"})
            VERIFY_CONTAINS(outcome.out, part);
        QVERIFY(!(outcome.out + outcome.errors).contains("Add a candidate"));
    }

    void aTransformerIsListedAndPricedWhole() {
        const Workshop shop;
        writeStudy({threeWindings()}, shop.filePath("a.gridwright"));
        const QString printed = shop.cli("solve a.gridwright --csv plan.csv").out;
        VERIFY_CONTAINS(printed.simplified(), "1 1-2-3 1 10 10 1-2-3 (winding at 2) at 120 %");
        const QString file = shop.read("plan.csv");
        VERIFY_CONTAINS(file, "1,1,2,1,10,10,1,'1-2-3,");
        QVERIFY(!(printed + file).contains("star"));
        const Workshop::Outcome checked = shop.cli("check a.gridwright --plan plan.csv");
        QCOMPARE(checked.exit, 0);
        QCOMPARE(checked.errors, "");
    }
};

GRIDWRIGHT_TEST(ReasonsTest)
#include "reasons_test.moc"
