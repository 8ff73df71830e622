#include "engine/formats/matpower/matpower.h"
#include "engine/formats/plan_text.h"
#include "engine/model/contingencies.h"
#include "engine/model/projects.h"
#include "tests/support/cases.h"
#include "tests/support/imports.h"
#include "tests/support/suite.h"

using namespace gridwright;
using namespace gridwright::test;

/// Emergency ratings, kinds of corridor, windings and links in CSV, MATPOWER and PSS/E files.
class EquipmentFilesTest : public QObject {
    Q_OBJECT

    static QByteArray twoBusesWith(const QByteArray& tables) {
        return "mpc.baseMVA = 100;\nmpc.bus = [1 3 0 0 0 0 1 1 0 0 1 1.1 0.9; 2 1 40 8 0 0 1 1 0 0 1 1.1 0.9];\n"
               "mpc.gen = [1 40 0 9 -9 1 100 1 90 0];\nmpc.branch = [1 2 0 0.1 0 0 0 0 0 0 1];\n" +
               tables;
    }
    static Case records() { return openText("a.raw", sampleFile("records-34.raw")).study.network; }
    static Case throughMatpower(const Case& network, const Plan& plan = {}) {
        return readMatpower(toMatpower(network, {}, plan, {}, "a").text, "a.m").network;
    }
    /// records-34.raw, whose three-winding transformer may be built twice more for 1 + 2 + 4.
    static Case withTransformersOnOffer() {
        Case network = records();
        for (const int winding : {0, 1, 2}) {
            network.corridors[3 + winding].maxNew = 2;
            network.corridors[3 + winding].cost = 1 << winding;
        }
        return network;
    }
    static std::vector<double> emergencyRatings(const Case& network) {
        std::vector<double> ratingsMw;
        for (const Corridor& corridor : network.corridors)
            ratingsMw.push_back(corridor.emergencyMw.value_or(0));
        return ratingsMw;
    }
    static OpenedStudy openCsv(const std::map<QString, QByteArray>& files) {
        const Scratch folder;
        folder.write("buses.csv", "bus,load_mw,gen_max_mw\n1,0,90\n2,40,0\n");
        folder.write("corridors.csv", "from,to,reactance_pu\n1,2,0.1\n");
        for (const auto& [name, text] : files)
            folder.write(name, text);
        return openStudy(folder.path());
    }

private slots:
    void emergencyRatingsComeFromTheSecondOrThird() {
        QByteArray rows;
        for (const char* ratings :
             {"100 120 130", "100 0 130", "100 120 0", "100 100 130", "100 90 130", "0 120 130", "100 0 0"})
            rows += "1 2 0 0.1 0 " + QByteArray(ratings) + " 0 0 1;";
        const Scratch folder;
        const QString path = folder.write("a.m", twoBusesWith("mpc.branch = [" + rows + "];"));
        const OpenedStudy second = openStudy(path);
        const Case& network = second.study.network;
        VERIFY_NEAR(emergencyRatings(network), {120, 130, 120, 0, 0, 0, 0});
        VERIFY_NEAR(emergencyRatings(openStudy(path, {}, EmergencyFrom::Third).study.network),
                    {130, 130, 120, 130, 130, 0, 0});
        for (const char* part : {"from the second rating: 2 branches", "where the second is empty: 1 branch",
                                 "only repeats the first rating: 1 branch", "It differs in 3 branches"})
            VERIFY_CONTAINS(joined(second.notes.read), part);
        VERIFY_CONTAINS(joined(second.notes.leftOut), "higher or unlimited: 2 branches");
        QVERIFY(second.offersEmergencyChoice && !openText("a.m", twoBusesWith("")).offersEmergencyChoice);
        QCOMPARE(outageRatingMw(network.corridors[3], {.emergencyFactor = 1.1}), 110.0);
        QVERIFY(throughMatpower(network).corridors == network.corridors);
    }

    void rawHasThemForLinesAndWindings() {
        for (const int version : {33, 34, 35}) {
            QByteArray text = edited(sampleFile(QString("records-%1.raw").arg(version)), "200, 0, 0", "200, 220, 240");
            text = edited(edited(text, "0, 150, 0, 0", "0, 150, 0, 170"), "0, 0, 50, 0, 0", "0, 0, 50, 55, 60");
            const Scratch folder;
            const QString path = folder.write("a.raw", text);
            VERIFY_NEAR(emergencyRatings(openStudy(path).study.network), {220, 0, 55, 170, 0, 0});
            VERIFY_NEAR(emergencyRatings(openStudy(path, {}, EmergencyFrom::Third).study.network),
                        {240, 0, 60, 170, 0, 0});
        }
    }

    void rawGivesKindsAndIdentifiers() {
        QStringList rows;
        for (const Corridor& own : records().corridors)
            rows << QString::fromStdString(
                        concat(own.kind, " ", own.circuit, own.outage ? "" : " spared", " ", own.transformer))
                        .trimmed();
        QCOMPARE(rows, (QStringList{"line 1", "tie 2 spared", "transformer 1", "transformer 1 1-3-4",
                                    "transformer 1 1-3-4", "transformer 1 1-3-4"}));
        const Case breaker =
            openText("a.raw", edited(sampleFile("records-33.raw"), "-2, '1'", "-2, '@1'")).study.network;
        QVERIFY(breaker.corridors[0].kind == "tie" && !breaker.corridors[0].outage);
    }

    void equipmentSurvivesMatpower() {
        Case network = records();
        network.corridors[0].outage = false;
        network.corridors[1].outage = true;
        network.corridors[2].kind = "line";
        const Case back = throughMatpower(network);
        QVERIFY(back.corridors == network.corridors);
        QCOMPARE(back.generators.at(1).unit, "G4");
        QCOMPARE(countOf(back.links), 2);
        for (const int row : {0, 1}) {
            const auto parts = [](const Link& own) {
                return std::tie(own.from, own.to, own.name, own.capacityMw, own.scheduledMw, own.minMw, own.lossMw,
                                own.fromVoltagePu, own.toVoltagePu);
            };
            QVERIFY(parts(back.links[row]) == parts(network.links[row]));
        }
    }

    void eachTransformerAsBuiltStaysWhole() {
        const Case network = withTransformersOnOffer();
        Plan plan(1, 6);
        plan.at(0, 3) = 1;
        const Case back = throughMatpower(network, plan);
        QCOMPARE(countOf(back.corridors), 3 + 3 * 3);
        for (const int project : {3, 6, 9}) {
            QCOMPARE(corridorsOf(back, project), (std::vector{project, project + 1, project + 2}));
            QCOMPARE(projectLabel(back, project), "1-3-4");
        }
        QVERIFY(projectCost(back, 9) == 7 && back.corridors[9].maxNew == 1);
        QVERIFY(std::abs(2 * dcFlowsMw(back)[3] - dcFlowsMw(network, {}, plan)[3]) < 1e-6);
    }

    void anyWindingInAPlanMeansTheTransformer() {
        const Case network = withTransformersOnOffer();
        Plan one(1, 6);
        one.at(0, 3) = 1;
        const Scratch folder;
        for (const char* rows : {"1,11,1", "11,4,1", "1,11,1\n3,11,1\n4,11,1", "4,3,1"})
            QVERIFY2(planIn(network, folder.write("p.csv", "from,to,circuits\n" + QByteArray(rows))) == one, rows);
        QVERIFY(planFromText(network, planAsText(network, one)) == one);
        QVERIFY(planFromText(network, "1-3-4") == one && planFromText(network, "3-11") == one);
        writePlanCsv(network, one, folder.path("p.csv"));
        std::vector<std::string> warnings;
        QVERIFY(readPlanCsv(network, folder.path("p.csv"), warnings) == one && warnings.empty());
    }

    void dcLinesBecomeLinks() {
        const QByteArray on = "mpc = toggle_dcline(mpc, 'on');";
        const auto linkOf = [](const QByteArray& tables) {
            return openText("a.m", twoBusesWith(tables)).study.network.links.at(0);
        };
        const QByteArray forwards = "mpc.dcline = [1 2 1 30 0 0 0 1.02 0.98 10 50 -5 6 -Inf Inf 1 0.1];";
        QVERIFY(linkOf(forwards + on) == Link({0, 1, "", 50, {30}, 10, 1 + 3, 1, 0, 0, true, 1.02, -5, 6, 0.98}));
        QVERIFY(linkOf(forwards) ==
                Link({.from = 0, .to = 1, .capacityMw = 50, .scheduledMw = {0}, .minMw = 10, .lossShare = 0.1}));
        // Bus 1 gets 30 MW for the 32 that bus 2 gives, and at most 200 for 202.
        QVERIFY(linkOf("mpc.dcline = [1 2 1 -30 0 0 0 1.02 0.98 -200 0 -5 6 -7 8 2 0];" + on) ==
                Link({1, 0, "", 202, {32}, 2, 2, 1, 0, 0, true, 0.98, -7, 8, 1.02, -5, 6}));
        QCOMPARE(linkOf("mpc.dcline = [1 2 1 30 0 0 0 1 1 0 20];" + on).capacityMw, 30.0);

        const Case raw = openText("a.raw", edited(sampleFile("records-33.raw"), "10, 1.0, 50", "10, 1.0, 50, 0, 0, 80"))
                             .study.network;
        QVERIFY(raw.links.at(0).minMw == 0.0 && raw.links[0].capacityMw == raw.links[0].scheduledMw[0]);
        QVERIFY(!raw.links.at(1).minMw && raw.links[1].capacityMw == 80);
    }

    /// The line takes 20 MW at most, so the two links must bring the other 20 and their losses.
    void exportHoldsTheLinksDispatch() {
        Case network = openText("a.m", twoBusesWith("")).study.network;
        network.corridors[0].capacityMw = 20;
        network.links = {{.from = 0, .to = 1, .capacityMw = 11, .lossMw = 1, .existing = 2}};
        const MatpowerFile file = toMatpower(network, {.dispatch = Dispatch::Reschedule}, Plan(1, 1), {}, "a");
        const Case back = readMatpower(file.text, "a.m").network;
        VERIFY_NEAR(
            {back.links.at(0).scheduledMw[0], back.links.at(1).scheduledMw[0], back.generators[0].scheduledMw[0]},
            {11, 11, 42});
        VERIFY_NEAR(dcFlowsMw(back), {20});
    }

    void csvHoldsAllOfIt() {
        Case network = withTransformersOnOffer();
        network.corridors[0].emergencyMw = 230;
        network.corridors[1].outage = true;
        network.contingencies = {{"Tower 7", "corridor", "", 1}, {"Tower 7", "link", "VSC"}, {"=2", "bus", "3"}};
        const Scratch folder;
        writeCsvCase(network, folder.path());
        const OpenedStudy opened = openStudy(folder.path());
        const Case& back = opened.study.network;
        QVERIFY(back.corridors == network.corridors && back.links == network.links);
        QVERIFY(back.generators == network.generators && back.contingencies == network.contingencies);
        QCOMPARE(joined(opened.notes.leftOut), "");

        // Another case in the same folder must not inherit the two tables.
        Case staged = *namedCase("garver6-staged");
        writeCsvCase(staged, folder.path());
        QVERIFY(openStudy(folder.path()).study.network.links.empty());
        staged.links = {{.from = 0, .to = 5, .scheduledMw = {10, 20, -30}}};
        writeCsvCase(staged, folder.path());
        QVERIFY(openStudy(folder.path()).study.network.links == staged.links);
    }

    void csvTakesAnyLetterCaseAndEmptyCells() {
        const OpenedStudy opened =
            openCsv({{"corridors.csv", "from,to,reactance_pu,Kind,Outage,Emergency (kW)\n1,2,0.1,LINE,,5000\n"
                                       "1,2,0.1,Tie,,\n1,2,0.1,Bus tie,1,\n1,2,0.1,,0,\n1,2,0.1,XLPE,,\n"},
                     {"links.csv", "name,from,to,capacity_mw,existing,cost,max_new\nDC1,1,2,70,,,\n"},
                     {"contingencies.csv", "contingency,kind,name,row\nA,Link,DC1,\nA,,,2\nB,BUS,2,\n"}});
        const Case& network = opened.study.network;
        QStringList rows;
        for (const Corridor& own : network.corridors)
            rows << QString::fromStdString(concat(own.kind, own.outage ? "+" : "-", own.emergencyMw.value_or(0)));
        QCOMPARE(rows, (QStringList{"line+5", "tie-0", "tie+0", "-0", "+0"}));
        VERIFY_CONTAINS(joined(opened.notes.leftOut), "not known as a kind, and left out: \"XLPE\"");
        QVERIFY(network.links == std::vector<Link>({{0, 1, "DC1", 70}}));
        QVERIFY(network.contingencies ==
                std::vector<ContingencyItem>({{"A", "link", "DC1"}, {"A", "corridor", "", 2}, {"B", "bus", "2"}}));
    }

    void aColumnOfYesAndNoMakesNoWindings() {
        const Case network =
            openCsv(
                {{"corridors.csv", "from,to,reactance_pu,transformer\n1,2,0.1,false\n1,2,0.1,false\n1,2,0.1,true\n"}})
                .study.network;
        QVERIFY(projectOf(network, 1) == 1 && network.corridors[1].kind.empty());
        QVERIFY(network.corridors[2].transformer.empty() && network.corridors[2].kind == "transformer");
    }

    void csvFaultsNameTheirCell() {
        const auto errorIn = [](const char* name, const char* text) {
            return inputErrorOf([&] { openCsv({{name, text}}); });
        };
        VERIFY_CONTAINS(errorIn("links.csv", "from,to,capacity_mw\n1,2,\n"), "links.csv, line 2, column capacity_mw");
        VERIFY_CONTAINS(errorIn("links.csv", "from,to,capacity_mw,scheduled_mw\n1,2,5,9\n"),
                        "line 2, column scheduled_mw");
        VERIFY_CONTAINS(errorIn("contingencies.csv", "contingency,kind,name\nA,bus,7\n"),
                        "contingencies.csv, line 2, column name");
        VERIFY_CONTAINS(errorIn("contingencies.csv", "contingency,kind,row\nA,pylon,1\n"), "line 2, column kind");
        VERIFY_CONTAINS(errorIn("contingencies.csv", "contingency,kind\nA,bus\n"), "neither name nor row");
    }
};

GRIDWRIGHT_TEST(EquipmentFilesTest)
#include "equipment_files_test.moc"
