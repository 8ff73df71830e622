#include "engine/formats/csv/csv_case.h"
#include "engine/formats/matpower/matpower.h"
#include "engine/formats/study/study_file.h"
#include "engine/model/bus_filter.h"
#include "tests/support/cases.h"
#include "tests/support/imports.h"
#include "tests/support/programs.h"
#include "tests/support/suite.h"

using namespace gridwright;
using namespace gridwright::test;

class AreasTest : public QObject {
    Q_OBJECT

    using Texts = std::vector<std::string>;

    static Texts labelsOf(const Case& network, std::string Bus::*label) {
        Texts labels(network.buses.size());
        std::ranges::transform(network.buses, labels.begin(), label);
        return labels;
    }

    static Case placedTriangle() {
        Case network = triangle();
        network.costUnit = "M€";
        network.buses = {{.label = "1", .name = "Ash", .baseKv = 230, .area = "North", .zone = "7"},
                         {.label = "2", .name = "=Birch", .baseKv = 230, .area = "1 O'Hara", .zone = "7"},
                         {.label = "3", .baseKv = 138, .latitude = 48.5, .longitude = -2.25, .zone = "9"}};
        network.corridors[1].lengthKm = 40.5;
        return network;
    }

    /// Three buses and two lines. At 60 Hz, a line of 0.1 pu with 0.1 pu of charging is 77 km long.
    static QByteArray rawFile(const QByteArray& length, const QByteArray& substations = {}) {
        const QByteArray line = ", '1', 0, 0.1, 0.1, 100, 0, 0, 0, 0, 0, 0, 1, 1, " + length + "\n";
        return "0, 100, 33, 0, 0, 60\n\n\n1, 'A', 200, 3, 4, 1\n2, 'B', 200, 1, 12, 1\n3, 'C', 200, 1, 5, 1\n0\n0\n0\n"
               "1, '1', 0\n0\n1, 2" +
               line + "2, 3" + line + "0\n0\n4, 0, 0, 10, 'COAST '\n12, 0, 0, 10, '12'\n0\n" +
               QByteArray("0\n").repeated(5) + "1, 'ALL'\n0\n" + QByteArray("0\n").repeated(6) + substations + "Q\n";
    }

private slots:
    void aRawFileKeepsItsAreasWithTheirNames() {
        const Case network = openText("a.raw", rawFile("0")).study.network;
        QCOMPARE(labelsOf(network, &Bus::area), (Texts{"4 COAST", "12", "5"}));
        QCOMPARE(zonesOf(network), Texts{"1 ALL"});
        QVERIFY(!network.corridors[0].lengthKm);
    }

    void theLinesOfARawFileShowItsUnitOfLength() {
        QCOMPARE(openText("a.raw", rawFile("80")).study.network.corridors[1].lengthKm, 80);
        const OpenedStudy inMiles = openText("a.raw", rawFile("50"));
        QCOMPARE(inMiles.study.network.corridors[1].lengthKm, 80.4672);
        VERIFY_CONTAINS(joined(inMiles.notes.adjusted), "taken as miles");
        const OpenedStudy placeholder = openText("a.raw", rawFile("1"));
        QVERIFY(!placeholder.study.network.corridors[1].lengthKm);
        VERIFY_CONTAINS(joined(placeholder.notes.leftOut), "Line lengths are left out");
    }

    void busesLieAtTheirSubstations() {
        const QByteArray substations = "1, 'WEST', 33.5, -112.25, 0.1\n1, 'N1', 1, 1\n2, 'N2', 3, 1\n0\n1, 2, '1'\n0\n"
                                       "1, 1, 'M', '1'\n0\n2, 'NOWHERE', 0, 0\n1, 'N1', 2, 1\n0\n0\n0\n0\n";
        const std::vector<Bus> buses = openText("a.raw", rawFile("0", substations)).study.network.buses;
        QVERIFY(buses[0].latitude == 33.5 && buses[2].longitude == -112.25 && !buses[1].latitude);
    }

    void aMatpowerFileThatUsesNoAreasHasNone() {
        const Case network = openText("a.m", sampleFile("triangle.m")).study.network;
        QVERIFY(areasOf(network).empty() && zonesOf(network).empty());
    }

    void placesSurviveEveryFormat() {
        const Case original = placedTriangle();
        const Scratch folder;
        writeCsvCase(original, folder.path("csv"));
        saveStudy({original}, folder.path("a.gridwright"));
        const QByteArray exported = QByteArray::fromStdString(toMatpower(original, {}, {}, {}, "a").text);
        folder.write("a.m", exported);
        for (const char* name : {"csv", "a.gridwright", "a.m"}) {
            const Case back = openStudy(folder.path(name)).study.network;
            QCOMPARE(labelsOf(back, &Bus::area), labelsOf(original, &Bus::area));
            QCOMPARE(labelsOf(back, &Bus::zone), labelsOf(original, &Bus::zone));
            QVERIFY2(back.buses[2].latitude == 48.5 && back.buses[2].longitude == -2.25 && !back.buses[0].latitude,
                     name);
            QCOMPARE(back.corridors[1].lengthKm, 40.5);
        }
        // What MATPOWER itself sees: a label keeps its number, and the others get free ones.
        const Case plain = openText("b.m", edited(exported, "gridwright_bus_area", "other")).study.network;
        QCOMPARE(labelsOf(plain, &Bus::area), (Texts{"2", "1", "3"}));
        QVERIFY(!exported.contains("gridwright_bus_zone"));
    }

    void areasWrittenAsNumbersLoseTheirDecimals() {
        const Scratch folder;
        folder.write("buses.csv", "bus,load_mw,gen_fixed_mw,Area Num,Zone\n1,0,5,1.0,1.0\n2,5,0,2.0,1.5\n");
        folder.write("corridors.csv", "from,to,reactance_pu\n1,2,0.1\n");
        const Case network = openStudy(folder.path()).study.network;
        QCOMPARE(areasOf(network), (Texts{"1", "2"}));
        QCOMPARE(zonesOf(network), (Texts{"1.0", "1.5"}));
    }

    void preparingARealGridKeepsItsAreas() {
        const QString path = sharedPath("formats/matpower/case_RTS_GMLC.m");
        SKIP_WITHOUT(path);
        const Workshop files;
        QFile::copy(path, files.filePath("rts.m"));
        QCOMPARE(files.cli("prepare rts.m --output p.gridwright").exit, 0);
        const Case network = openStudy(files.filePath("p.gridwright")).study.network;
        QCOMPARE(areasOf(network), (Texts{"1", "2", "3"}));
        // The RTS numbers each bus after its area.
        for (const Bus& bus : network.buses)
            QCOMPARE(bus.area, bus.label.substr(0, 1));
    }

    void aPlanNamesItsProjects() {
        const Case network = placedTriangle();
        const Plan plan = planOf(network, "1-3=1,1-2=2");
        const Scratch folder;
        writePlanCsv(network, plan, folder.path("plan.csv"));
        const QStringList lines = QString(readFile(folder.path("plan.csv"))).remove('\r').split('\n');
        VERIFY_CONTAINS(lines[0], "stage,from,to,circuits,unit_cost,cost,corridor,transformer,driver,");
        QVERIFY(lines[0].endsWith(",reason,name,from_name,to_name,kv,low_kv,kind,length_km,area,cost_unit"));
        VERIFY_CONTAINS(lines[1], ",Ash – 3,Ash,,230,138,transformer,,North,M€");
        VERIFY_CONTAINS(lines[2], ",Ash,'=Birch,230,,line,40.5,1 O'Hara – North,M€");
        std::vector<std::string> warnings;
        QVERIFY(readPlanCsv(network, folder.path("plan.csv"), warnings) == plan);
        QCOMPARE(joined(warnings), "");
    }
};

GRIDWRIGHT_TEST(AreasTest)
#include "areas_test.moc"
