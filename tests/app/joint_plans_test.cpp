#include "tests/support/paths.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"
#include "tests/support/two_towns.h"

#include <QJsonArray>

using namespace gridwright;
using namespace gridwright::test;

/// Plans that build more than circuits, as the command line shows them.
class JointPlansTest : public QObject {
    Q_OBJECT

    static bool isNear(const QJsonValue& value, double expected) {
        return std::abs(value.toDouble(infinity) - expected) < 1e-3;
    }

    /// The two towns, whose circuit can be uprated to 200 MW for 30 M$.
    static void writeUpratableTowns(const Workshop& shop) {
        writeTwoTowns(shop);
        writeFile(shop.filePath("towns/corridors.csv"),
                  "from,to,existing,reactance_pu,capacity_mw,cost,max_new,uprate_mw,uprate_cost\n"
                  "Mine,City,1,0.1,100,50,2,200,30\n");
        writeFile(shop.filePath("uprating.csv"), "kind,row,count\nuprating,1,1\n");
    }

private slots:
    void flowsAndExportsAreThoseOfTheNetworkAsBuilt() {
        const Workshop shop;
        writeUpratableTowns(shop);
        writeFile(shop.filePath("towns/generators.csv"), "bus,gen_max_mw\nMine,300\n");
        const auto loadingOf = [&](const QString& line) {
            return shop.cli(line).json()["branches"].toArray().at(0).toObject()["loading"];
        };
        QVERIFY(isNear(loadingOf("flow towns --json"), 1.8));
        QVERIFY(isNear(loadingOf("flow towns --plan uprating.csv --json"), 0.9));
        QCOMPARE(shop.cli("convert towns built.m --plan uprating.csv").exit, 0);
        QVERIFY(isNear(loadingOf("flow built.m --json"), 0.9));
        VERIFY_CONTAINS(shop.cli("convert towns model.lp").errors, "builds only circuits");
    }

    /// The uprating saves what a second circuit would, for a charge of 2.4 M$ and not 4.
    void anUpratingIsNamedAndRatedInEveryResult() {
        const Workshop shop;
        writeUpratableTowns(shop);
        const Workshop::Outcome solved = shop.cli("solve towns --objective total-cost --output t.gridwright");
        VERIFY_CONTAINS(solved.out.simplified(), "1 Mine-City uprating 1 30 M$ 30 M$ from 100 to 200 MW a circuit");
        VERIFY_CONTAINS(solved.out, "Total cost: 26.052 M$ a year.");
        const QJsonObject simulated = shop.cli("simulate t.gridwright --run auto --json").json();
        QCOMPARE(simulated["additions"].toArray().at(0).toObject()["kind"].toString(), "uprating");
        QVERIFY(isNear(simulated["corridors"].toArray().at(0).toObject()["rating_mw"], 200));

        writeFile(shop.filePath("both.csv"), "kind,row,count\nuprating,1,1\ncorridor,1,1\n");
        const Workshop::Outcome checked = shop.cli("check t.gridwright --plan both.csv");
        QCOMPARE(checked.exit, 1);
        VERIFY_CONTAINS(checked.out, "which exclude each other");
        VERIFY_CONTAINS(shop.cli("simulate t.gridwright --plan both.csv").errors, "which exclude each other");
    }

    /// The stores move 8 MWh from night to day, and so replace gas at 60 $/MWh by coal at 20.
    void storageHasItsTables() {
        const Workshop shop;
        writeTwoTowns(shop);
        writeFile(shop.filePath("towns/hours.csv"), "period,weight,demand\n1,4380,1\n1,4380,0.5\n");
        writeFile(shop.filePath("towns/storage.csv"), "name,bus,power_mw,energy_mwh\nCell,City,5,5\nPond,City,3,3\n");
        const QJsonObject simulated = shop.cli("simulate towns --json --csv out").json();
        QVERIFY(isNear(simulated["cost"], 37.668 - 8 * 40 * 4380 / 1e6));
        QVERIFY(isNear(simulated["storage"].toArray().at(0).toObject()["revenue"], 5 * 40 * 4380 / 1e6));
        VERIFY_CONTAINS(shop.read("out/hourly-storage.csv"), "Cell,Pond\n1,,1,1,,4380,5,3\n1,,2,1,,4380,-5,-3\n");
        VERIFY_CONTAINS(shop.read("out/hourly-levels.csv"), "Cell,Pond\n1,,1,1,,4380,0,0\n1,,2,1,,4380,5,3\n");
    }

    /// Below the 972,360 t of the cheapest dispatch, each tonne less takes 1 / 0.6 MWh of gas for coal, at 40 $ more.
    void aCapHasItsPrice() {
        const Workshop shop;
        writeTwoTowns(shop);
        writeFile(shop.filePath("towns/stages.csv"), "stage,co2_cap_t\n1,900000\n");
        const QJsonObject year = shop.cli("simulate towns --json").json()["years"].toArray().at(0).toObject();
        QVERIFY(isNear(year["co2_cap_price"], 40 / 0.6));
        QVERIFY(isNear(year["cost"], 37.668 + 72'360 * 40 / 0.6 / 1e6));
        VERIFY_CONTAINS(shop.cli("simulate towns").out, "The cap on CO2 binds. Raising it would save 66.67 $/t.");
    }

    /// The operating costs are those of HiGHS, on the plan, on it less each addition, and on each addition alone.
    void everyKindIsAppraised() {
        const QString folder = sharedPath("data/garver6-joint");
        SKIP_WITHOUT(folder);
        const Workshop shop;
        writeFile(shop.filePath("p.csv"), "kind,row,count\ncorridor,9,3\ngenerator,5,4\nstorage,1,2\nlink,1,1\n");
        const QJsonArray projects =
            shop.cli("appraise \"" + folder + "\" --plan p.csv --json").json()["projects"].toArray();
        QCOMPARE(projects.size(), 4);
        const std::vector<std::tuple<QString, int, double, double, double>> expected{
            {"generator", 5, 14.4, 76.2882, 4226.8341},
            {"storage", 1, 2.4, 64.8884, 4915.8106},
            {"link", 1, 4.96, 121.5531, 2675.6409}};
        for (int place = 1; const auto& [kind, row, charge, without, alone] : expected) {
            const QJsonObject project = projects.at(place++).toObject();
            QCOMPARE(project["kind"].toString(), kind);
            QCOMPARE(project["row"].toInt(), row);
            QVERIFY(isNear(project["yearly_charge"], charge));
            QVERIFY(isNear(project["benefit_taken_out"], without - 56.2485));
            QVERIFY(isNear(project["benefit_put_in"], 5137.3341 - alone));
        }
    }
};

GRIDWRIGHT_TEST(JointPlansTest)
#include "joint_plans_test.moc"
