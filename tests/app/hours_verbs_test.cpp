#include "engine/formats/open.h"
#include "engine/study/insight.h"
#include "tests/support/paths.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"
#include "tests/support/two_towns.h"

#include <QJsonArray>

using namespace gridwright;
using namespace gridwright::test;

#define COMPARE_FIGURE(value, expected)                                                                                \
    QVERIFY2(std::abs((value).toDouble(infinity) - (expected)) < 1e-3, qPrintable((value).toVariant().toString()))

/// Total cost on the command line. The figures of the two towns are worked out in docs/total-cost.md.
class HoursVerbsTest : public QObject {
    Q_OBJECT

    static QJsonObject itemOf(const QJsonObject& whole, const char* list, int place = 0) {
        return whole[list].toArray().at(place).toObject();
    }

private slots:
    void aYearIsPricedWithAndWithoutAPlan() {
        const Workshop shop;
        writeTwoTowns(shop);
        const Workshop::Outcome existing = shop.cli("simulate towns --json");
        QCOMPARE(existing.exit, 0);
        COMPARE_FIGURE(existing.json()["cost"], 37.668);
        COMPARE_FIGURE(existing.json()["co2_t"], (100 + 0.4 * 80 + 90) * 4380);
        COMPARE_FIGURE(itemOf(existing.json(), "corridors")["congested_hours"], 4380);
        COMPARE_FIGURE(itemOf(existing.json(), "corridors")["congestion_rent"], 100 * 40 * 4380 / 1e6);
        COMPARE_FIGURE(itemOf(existing.json(), "buses", 1)["mean_price"], 40);

        for (const char* line :
             {"simulate towns --plan plan.csv --json", "check towns --objective total-cost --plan plan.csv --json",
              "solve towns --objective total-cost --json"}) {
            const QJsonObject planned = shop.cli(line).json();
            COMPARE_FIGURE(planned["cost"], 27.652);
            COMPARE_FIGURE(planned["investment"], 50);
            COMPARE_FIGURE(planned["operating_cost"], 23.652);
            COMPARE_FIGURE(planned["unserved_mwh"], 0);
            COMPARE_FIGURE(planned["curtailed_mwh"], 0);
            COMPARE_FIGURE(planned["co2_t"], 270 * 4380);
            QCOMPARE(itemOf(planned, "additions")["kind"].toString(), "corridor");
            QCOMPARE(itemOf(planned, "additions")["row"].toInt(), 1);
        }
        VERIFY_CONTAINS(shop.cli("simulate towns").out.simplified(), "Total cost (M$) 37.668");
    }

    void optionsChangeThePricesAndTheSecurity() {
        const Workshop shop;
        writeTwoTowns(shop);
        // Coal then costs 120 and gas 100.
        COMPARE_FIGURE(shop.cli("simulate towns --co2-price 100 --json").json()["cost"], 270 * 100 * 4380 / 1e6);
        // Shedding is then cheaper than gas.
        COMPARE_FIGURE(shop.cli("simulate towns --unserved-cost 50 --json").json()["unserved_mwh"], 80 * 4380);
        COMPARE_FIGURE(shop.cli("simulate towns --plan plan.csv --charge-rate 0.1 --json").json()["cost"], 28.652);
        // Two circuits may then carry only what one can.
        COMPARE_FIGURE(shop.cli("simulate towns --plan plan.csv --security n-1 --json").json()["cost"], 41.668);
    }

    void theTablesAreWrittenWithUsersTextAsText() {
        const Workshop shop;
        writeTwoTowns(shop);
        writeFile(shop.filePath("towns/generators.csv"),
                  "name,bus,gen_max_mw,cost_per_mwh\n\"=Coal, old\",Mine,300,20.25\nGaz é,City,200,60\n");
        QCOMPARE(shop.cli("simulate towns --csv out").exit, 0);
        const QByteArray opening = "stage,scenario,hour,period,time,weight,";
        QCOMPARE(shop.read("out/hourly-prices.csv"),
                 opening + "Mine,City\n1,,1,day,,4380,20.25,60\n1,,2,night,,4380,20.25,20.25\n");
        QCOMPARE(shop.read("out/hourly-flows.csv"), opening + "Mine-City\n1,,1,day,,4380,100\n1,,2,night,,4380,90\n");
        QCOMPARE(shop.read("out/hourly-outputs.csv"),
                 "\xEF\xBB\xBF" + opening + "\"'=Coal, old\",Gaz é\n1,,1,day,,4380,100,80\n1,,2,night,,4380,90,0\n");
        VERIFY_CONTAINS(shop.read("out/by-corridor.csv"), ",Mine,City,1,100,100,832200,0,4380,17.41");
        QCOMPARE(shop.cli("simulate towns --hourly-flows f.csv").exit, 0);
        QCOMPARE(shop.read("f.csv"), shop.read("out/hourly-flows.csv"));
    }

    void aPlanMayNameRowsOrComeFromARun() {
        const Workshop shop;
        writeTwoTowns(shop);
        writeFile(shop.filePath("rows.csv"), "kind,row,count\ncorridor,1,2\n");
        const Workshop::Outcome byRow = shop.cli("simulate towns --plan rows.csv --json --quiet");
        QCOMPARE(byRow.errors, "");
        COMPARE_FIGURE(byRow.json()["cost"], 31.652);
        COMPARE_FIGURE(shop.shell("cat rows.csv | cli simulate towns --plan /dev/stdin --json").json()["cost"], 31.652);
        writeFile(shop.filePath("rows.csv"), "kind,row,count\ncorridor,1,3\n");
        VERIFY_CONTAINS(shop.cli("simulate towns --plan rows.csv").errors, "more than max_new allows");
        QCOMPARE(shop.cli("solve towns --objective total-cost --output t.gridwright").exit, 0);
        COMPARE_FIGURE(shop.cli("simulate t.gridwright --run auto --json").json()["cost"], 27.652);
    }

    /// The operating costs are those of HiGHS, on the plan, on it less each addition, and on each addition alone.
    void eachProjectHasBothBenefits() {
        const QString folder = sharedPath("data/garver6-days");
        SKIP_WITHOUT(folder);
        const Workshop shop;
        writeFile(shop.filePath("p.csv"), "row,count\n9,3\n11,1\n14,2\n");
        const Workshop::Outcome outcome = shop.cli("appraise \"" + folder + "\" --plan p.csv --json --csv a.csv");
        QCOMPARE(outcome.exit, 0);
        const std::array<std::array<double, 4>, 3> expected{
            {{9, 7.2, 211.5906, 552.2358}, {11, 1.6, 124.4839, 3551.0951}, {14, 4.8, 111.1529, 625.1742}}};
        QCOMPARE(outcome.json()["projects"].toArray().size(), 3);
        for (int place = 0; const auto& [row, charge, without, alone] : expected) {
            const QJsonObject project = itemOf(outcome.json(), "projects", place++);
            QCOMPARE(project["kind"].toString(), "corridor");
            COMPARE_FIGURE(project["row"], row);
            COMPARE_FIGURE(project["yearly_charge"], charge);
            COMPARE_FIGURE(project["benefit_taken_out"], without - 77.7853);
            COMPARE_FIGURE(project["benefit_put_in"], 5137.3341 - alone);
            COMPARE_FIGURE(project["ratio_taken_out"], (without - 77.7853) / charge);
        }
        COMPARE_FIGURE(outcome.json()["net_benefit"], 5137.3341 - 91.3853);
        QCOMPARE(shop.read("a.csv").count("\ncorridor,"), 3);
    }

    void anHourWithoutADispatchIsNoSuccess() {
        const Workshop shop;
        writeTwoTowns(shop);
        // The link must bring 250 MW to the city. By night, it takes 90 and can send only 100 back.
        writeFile(shop.filePath("towns/links.csv"), "from,to,capacity_mw,min_mw\nMine,City,300,250\n");
        const Workshop::Outcome outcome = shop.cli("simulate towns --json --hourly-prices p.csv");
        QCOMPARE(outcome.exit, 1);
        QVERIFY(outcome.json()["cost"].isNull());
        QVERIFY(itemOf(outcome.json(), "years")["cost"].isNull());
        VERIFY_CONTAINS(shop.cli("simulate towns").out.simplified(), "Total cost (M$) not known");
        QCOMPARE(outcome.json()["hours_without_dispatch"].toInt(), 1);
        VERIFY_CONTAINS(outcome.errors, "In 1 hour no dispatch keeps within the limits");
        QVERIFY(shop.read("p.csv").endsWith("night,,4380,,\n"));
    }

    void aRunOfTotalCostIsNotJudgedByThePeak() {
        const Workshop shop;
        writeTwoTowns(shop);
        // With unserved energy at 21 $/MWh, a circuit would save only 0.35 M$ a year.
        const Workshop::Outcome solved =
            shop.cli("solve towns --objective total-cost --unserved-cost 21 --output t.gridwright");
        QCOMPARE(solved.exit, 0);
        for (const char* part : {"No new circuits", "Total cost: 24.002 M$ a year. Proven optimal.",
                                 "350400 MWh are left unserved, and count at 21 $/MWh"})
            VERIFY_CONTAINS(solved.out, part);
        VERIFY_CONTAINS(shop.cli("export t.gridwright --flows f.csv").errors, "Simulate the plan");
        VERIFY_CONTAINS(shop.cli("convert t.gridwright model.lp").errors, "least total cost");
        QVERIFY(!QFile::exists(shop.filePath("model.lp")));
        VERIFY_CONTAINS(shop.cli("check towns --plan plan.csv").errors, "add --objective total-cost");

        const Workshop::Outcome compared = shop.cli("compare towns --objective total-cost --algorithms ega --seeds 2");
        VERIFY_CONTAINS(compared.out, "27.652 M$");
        QVERIFY(!compared.errors.contains("years"));
    }

    void buildingLessIsAnAlternative() {
        const Workshop shop;
        writeTwoTowns(shop);
        QCOMPARE(shop.cli("solve towns --objective total-cost --output t.gridwright").exit, 0);
        const std::shared_ptr<const Run> run = openStudy(shop.filePath("t.gridwright")).study.runs.at(0);
        // Two new circuits contain the run's one, so only the existing network is left.
        const std::vector<Run> others = findAlternatives(*run, 3);
        QCOMPARE(countOf(others), 1);
        QVERIFY(std::abs(others.front().verdict.value().cost - 37.668) < 1e-3);
        VERIFY_CONTAINS(inputErrorOf([&] { explainPlan(*run); }), "Appraise it");
        VERIFY_CONTAINS(inputErrorOf([&] { budgetCurve(run->network, run->settings, 3); }), "total cost");
    }

    void whatCannotBeMeantIsRefused_data() {
        QTest::addColumn<QString>("line");
        QTest::addColumn<QString>("message");
        const auto add = [](const char* line, const char* message) { QTest::newRow(line) << line << message; };
        add("simulate towns --dispatch fixed", "--dispatch fixed does not go with total cost");
        add("solve towns --objective total-cost --redispatch corrective", "must hold after every outage");
        add("simulate towns --charge-rate 8", "such as 0.08 for 8 %");
        add("simulate towns --by-bus towns/buses.csv", "holds the case");
        add("simulate towns --by-hour towns/hours.csv", "holds the case");
        add("appraise towns --plan plan.csv --csv plan.csv", "name the same file");
        add("simulate towns --csv all.csv", "--csv takes a folder");
        add("appraise towns", "no plan to appraise");
        add("simulate towns --plan plant.csv", "line 2, column kind");
        add("simulate towns --plan far.csv", "there is no corridor 2");
        add("simulate generation-14y", "generation case");
    }
    void whatCannotBeMeantIsRefused() {
        QFETCH(QString, line);
        QFETCH(QString, message);
        const Workshop shop;
        writeTwoTowns(shop);
        writeFile(shop.filePath("plant.csv"), "kind,row,count\ngenerator,1,1\n");
        writeFile(shop.filePath("far.csv"), "kind,row,count\ncorridor,2,1\n");
        const Workshop::Outcome outcome = shop.cli(line);
        QCOMPARE(outcome.exit, 2);
        VERIFY_CONTAINS(outcome.errors, message);
    }
};

GRIDWRIGHT_TEST(HoursVerbsTest)
#include "hours_verbs_test.moc"
