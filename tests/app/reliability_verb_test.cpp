#include "tests/support/programs.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

#include <QJsonArray>

using namespace gridwright;
using namespace gridwright::test;

class ReliabilityVerbTest : public QObject {
    Q_OBJECT

    Workshop shop_;

private slots:
    /// A plant that is out 10 % of the time feeds 80 MW over a circuit that is out 5 % of the time.
    void initTestCase() {
        QVERIFY(QDir(shop_.path()).mkdir("feeder"));
        writeFile(shop_.filePath("feeder/buses.csv"), "bus,load_mw\nHill,0\nTown,80\n");
        writeFile(shop_.filePath("feeder/generators.csv"),
                  "name,bus,gen_max_mw,forced_outage_rate\nPlant,Hill,100,0.1\n");
        writeFile(shop_.filePath("feeder/corridors.csv"),
                  "from,to,existing,reactance_pu,capacity_mw,cost,max_new,forced_outage_rate\n"
                  "Hill,Town,1,0.1,100,10,1,0.05\n");
        writeFile(shop_.filePath("plan.csv"), "from,to,circuits\nHill,Town,1\n");
    }

    void jsonHasTheIndicesOfThePlan() {
        const Workshop::Outcome outcome =
            shop_.cli("reliability feeder --plan plan.csv --precision 0.01 --seed 7 --json");
        QVERIFY2(outcome.exit == 0, qPrintable(outcome.errors));
        const QJsonObject json = outcome.json();
        const double hours = 8760 * (1 - 0.9 * 0.9975);
        QVERIFY(std::abs(json["lole_hours"].toDouble() / hours - 1) < 0.02);
        QVERIFY(std::abs(json["eens_mwh"].toDouble() / (80 * hours) - 1) < 0.02);
        QVERIFY(json["precision"].toDouble() <= 0.01);
        QCOMPARE(json["ending"].toString(), "precise");
        QCOMPARE(json["seed"].toInt(), 7);
        QCOMPARE(json["buses"][0]["bus"].toString(), "Town");
        QCOMPARE(json["outages"][0]["name"].toString(), "Plant");
        QCOMPARE(json["outages"][1]["count"].toInt(), 2);
        VERIFY_CONTAINS(outcome.errors, "has no hours");
    }

    void textAndFilesNameTheCauses() {
        const Workshop::Outcome outcome =
            shop_.cli("reliability feeder --csv all.csv --by-bus at.csv --by-outage out.csv --curve curve.csv");
        QVERIFY2(outcome.exit == 0, qPrintable(outcome.errors));
        VERIFY_CONTAINS(outcome.out, "Reached ±5 %");
        VERIFY_CONTAINS(outcome.out, "Islanding");
        QVERIFY(shop_.read("all.csv").startsWith("cause,share,lole_hours,lole_hours_low,lole_hours_high,eens_mwh,"));
        VERIFY_CONTAINS(shop_.read("at.csv"), "\nTown,,1,");
        VERIFY_CONTAINS(shop_.read("out.csv"), "\ncorridor,1,Hill-Town,");
        QVERIFY(shop_.read("curve.csv").count('\n') > 5);
    }

    void theTimeLimitIsToldFromPrecision() {
        const QJsonObject json = shop_.cli("reliability feeder --precision 0.000001 --time-limit 0.5 --json").json();
        QCOMPARE(json["ending"].toString(), "time_limit");
    }

    void badInputIsExplained() {
        for (const auto& [line, cause] : {std::pair("garver6", "forced_outage_rate"),
                                          {"feeder --precision 5", "such as 0.05"},
                                          {"feeder --stage 2", "no stage 2"},
                                          {"feeder --csv feeder/buses.csv", "would overwrite"}}) {
            const Workshop::Outcome outcome = shop_.cli(QString("reliability ") + line);
            QCOMPARE(outcome.exit, 2);
            VERIFY_CONTAINS(outcome.errors, cause);
        }
    }
};

GRIDWRIGHT_TEST(ReliabilityVerbTest)
#include "reliability_verb_test.moc"
