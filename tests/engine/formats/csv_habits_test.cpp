#include "engine/formats/common/decoding.h"
#include "engine/formats/csv/csv_table.h"
#include "engine/formats/csv/plan_csv.h"
#include "engine/formats/open.h"
#include "engine/formats/study/examples.h"
#include "tests/support/cases.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

class CsvHabitsTest : public QObject {
    Q_OBJECT

    static inline const QString buses = "bus,kv,load_mw,gen_max_mw\n1,200,0,1500\n2,200,1250.5,0\n";
    static inline const QString corridors =
        "from,to,existing,reactance_pu,capacity_mw,cost,max_new\n1,2,1,0.25,100,7,2\n";

    static OpenedStudy open(const QString& busFile, const QString& corridorFile, const CsvOptions& options = {}) {
        const Scratch folder;
        folder.write("buses.csv", (busFile.isEmpty() ? buses : busFile).toUtf8());
        folder.write("Lines.CSV", (corridorFile.isEmpty() ? corridors : corridorFile).toUtf8());
        OpenedStudy opened = openStudy(folder.path(), options);
        opened.study.network.name.clear();
        return opened;
    }

    static QString allOf(const ImportNotes& notes) {
        QString text;
        for (const auto& [title, list] :
             {std::pair("read", notes.read), std::pair("adjusted", notes.adjusted), std::pair("out", notes.leftOut)}) {
            for (const std::string& note : list)
                text += QString("%1: %2\n").arg(title, note.c_str());
        }
        return text;
    }

    struct Habit {
        const char* buses;
        const char* corridors;
        const char* said;
    };

private slots:
    void eachHabitGivesTheCleanCaseAndIsMentioned() {
        const Case clean = open({}, {}).study.network;
        QCOMPARE(clean.loads[0].mw, Profile{1250.5});
        QVERIFY(open({}, {}).notes.warnings().empty());
        const std::vector<Habit> habits{
            {"PMAX,Bus No.,Base kV,Pd\n1500,1,200,0\n0,2,200,1250.5\n", "", "\"Pd\" in MW"},
            {"Node,Voltage [V],Demand (kW),Capacity in GW\n1,200000,0,1.5\n2,200000,1250500,0\n", "",
             "\"Demand (kW)\" from kW to MW"},
            {"Load\nPeak of 2030\n\nBus;Voltage;Load;Pmax\n-;kV;[kW];MW\n1;200;0;1 500\n;;;\n2;200;1.250.500,0;0\n", "",
             "below the header in line 4"},
            {"bus,kv,load_mw,gen_max_mw\n1.0,200,0,\"1,500.00\"\n2.0,200,1'250.5,0\n", "", "written as 1.0"},
            {"bus,kv,load_mw,gen_max_mw\n1,200,0,1500\n2,200,1250.5,0\nTotal,,1250.5,1500\nSource: us\n", "",
             "out: buses.csv: left out line 5 (a remark) and line 4 (totals)"},
            {"bus,kv,load_mw,gen_max_mw\n1,200,0,1500\n2,200,1250.5,0\nTotal (MW),,1250.5,1500\n", "", "(totals)"},
            {"bus,kv,load_mw,gen_max_mw\n1,200,0,1500\n2,200,1250.5,0\nSum,,1250.5,1500\nMean,200,625.25,750\n", "",
             "line 5 (totals)"},
            {"bus,kv,load_mw,gen_max_mw\n1.00E+00,200,0,1500\n2.000000,200,1250.5,0\n", "", "written as 1.0"},
            {"bus,kv,load_mw,gen_max_mw\n-,-,-,-\n1,200 kV,0,\"1,500\"\n2,200,\"1,250.5\",0 MW\n", "", "2 rows"},
            {"bus,kv,Load,load_mw,gen_max_mw,Owner\n1,200,9,0,1500,A\n2,200,9,1250.5,0,B\n", "",
             "left out: \"Load\" and \"Owner\""},
            // 100 Ω on a base of 200² / 100 = 400 Ω
            {"", "FromBus,To Bus,n0,X (Ω),Rate A (MVA),Investment,nmax\n1.0,2.0,1,100,100,7,2\n", "from ohm to pu"},
            {"", "fbus\ttbus\texisting\tx %\trating_kw\tcost\tmax new\tR (ohm/km)\n1\t2\t1\t25\t1e5\t7\t2\t3\n",
             "\"R (ohm/km)\" was left out"}};
        for (const Habit& habit : habits) {
            const OpenedStudy opened = open(habit.buses, habit.corridors);
            QVERIFY2(opened.study.network == clean, habit.said);
            VERIFY_CONTAINS(allOf(opened.notes), habit.said);
        }
    }

    void whatCouldBeMisreadIsRefused() {
        const std::vector<Habit> habits{
            {"bus,load_mw,gen_max_mw\n,kW,MW\n1,0,9\n2,5,0\n", "", "both in MW and in kW"},
            {"bus,load_mw (kW),gen_max_mw\n1,0,9\n2,5,0\n", "", "both in MW and in kW"},
            {"bus,Load (MWh),gen_max_mw\n1,0,9\n2,5,0\n", "", "\"Load (MWh)\" is in MWh"},
            {"bus,Load,Demand,gen_max_mw\n1,0,0,9\n2,5,6,0\n", "", "stands twice"},
            {"bus;load_mw;gen_max_mw\n1;0.5;9\n2;1,250;0\n", "", "line 3, column load_mw: \"1,250\" is ambiguous"},
            {"bus;load_mw;gen_max_mw\n1;0;9\n2;1.250;0\n", "", "\"1.250\" is ambiguous"},
            {"bus,load_mw,gen_max_mw\n1,0,9\n2,5 kW,0\n", "", "\"5 kW\" is not a number"},
            {"1,0,9\n2,5,0\n", "", "no header"},
            {"bus,load_mw,gen_max_mw\n1,0,9\n2,5,0\n", "from,to,x_ohm\n1,2,30\n",
             "column x_ohm: ohms can be converted"},
            {"", "from,to,existing,x,Rating (A),cost,max_new\n1,2,1,0.2,900,7,2\n", "\"Rating (A)\" is in A"},
            {"", "from,to,existing,x,rating,Cost (k$/km),max_new\n1,2,1,0.2,90,7,2\n", "the whole cost"},
            {"", "from,to,x,Grenze\n1,2,0.2,90\n", "Not known: \"Grenze\""}};
        for (const Habit& habit : habits)
            VERIFY_CONTAINS(inputErrorOf([&] { open(habit.buses, habit.corridors); }), habit.said);
    }

    void aTableBeyondTheLimitsIsRefused() {
        VERIFY_CONTAINS(inputErrorOf([] { open(buses + QString(20'000, ','), {}); }), "16384 columns");
    }

    void theCodePageIsGuessed() {
        QCOMPARE(decodeText("Z\xFCrich \x80").text, "Zürich €");
        QCOMPARE(decodeText("1;\xCC\xE8\xED\xF1\xEA").text, "1;Минск");
        QLocale::setDefault(QLocale::Polish);
        const DecodedText polish = decodeText("\xA3\xF3"
                                              "d\x9F");
        QLocale::setDefault(QLocale::system());
        QCOMPARE(polish.text, "Łódź");
        QCOMPARE(polish.guessedCodePage, 1250);
    }

    void labelsWithDecimalsStayApart() {
        const Case network =
            open("bus,load_mw,gen_max_mw\n1,0,9\n1.0,5,0\n1.1,1,0\n", "from,to,x\n1.0,1,0.2\n").study.network;
        QCOMPARE(network.corridorLabel(0), "1.0-1");
        QCOMPARE(network.corridors[0].existing, 1);
        QCOMPARE(network.corridors[0].maxNew, 0);
    }

    void theUserSaysWhatAColumnHolds() {
        const QString german = "Knoten;kv;Last (kW);Leistung;Notiz\n1;200;0;1,5;\n2;200;1250500;0;neu\n";
        CsvOptions options{
            {{"", "knoten", "bus"}, {"buses.csv", "Last (kW)", "load_mw"}, {"buses.csv", "#4", "gen_max_mw", "GW"}}};
        QVERIFY(open(german, {}, options).study.network == open({}, {}).study.network);
        options.askAboutUnknownColumns = true;
        QVERIFY_THROWS_EXCEPTION(ColumnError, open(german, {}, options));
        options.columns.push_back({"", "Notiz", ""});
        VERIFY_CONTAINS(allOf(open(german, {}, options).notes), "left out: \"Notiz\"");
        QCOMPARE(open({}, QString(corridors).replace("cost", "Cost (k€)")).study.network.costUnit, "k€");
    }

    void plansAndGenerationTablesAreReadAlike() {
        const Scratch folder;
        const QString plan = folder.write("plan.csv", "My plan\n\nNew circuits;To bus;From bus;Why\n2;3.0;1.0;load\n");
        QVERIFY(planIn(triangle(), plan) == planOf(triangle(), "1-3=2"));
        folder.write("plan.csv", "From,To,Circuits,New circuits\n1,3,2,1\n");
        VERIFY_CONTAINS(inputErrorOf([&] { planIn(triangle(), plan); }), "both circuits and new circuits");

        writeStudy(loadExample("generation-14y"), folder.path("case"));
        folder.write("case/candidates.csv",
                     "Technology;Fuel;Max per stage;Size (GW);FOR;Variable cost ($/MWh);Fixed O&M ($/kW-yr);"
                     "Capex (USD/kW);Lifetime\nSteam;oil;5;0,2;7 %;21;24;812,5;25\n");
        const PlantType type = openStudy(folder.path("case")).study.network.plantTypes.at(0);
        QCOMPARE(type.name, "Steam");
        QCOMPARE(type.unitMw, 200);
        QCOMPARE(type.forcedOutageRate, 0.07);
        QCOMPARE(type.operatingCostPerKwh, 0.021);
        QCOMPARE(type.fixedCostPerKwMonth, 2);
        QCOMPARE(type.capitalCostPerKw, 812.5);
    }

    void settingsMayHoldUnitsAndPercentages() {
        const Scratch folder;
        folder.write("buses.csv", buses.toUtf8());
        folder.write("corridors.csv", corridors.toUtf8());
        folder.write("case.csv", "setting,value\ncost_unit,k$\ndiscount_rate,8.5%\n");
        const Case network = openStudy(folder.path()).study.network;
        QCOMPARE(network.costUnit, "k$");
        QCOMPARE(network.discountRate, 0.085);
    }

    void filesThatCompeteAreMentioned() {
        const Scratch folder;
        folder.write("corridors.csv", corridors.toUtf8());
        QVERIFY(openStudy(folder.write("buses.csv", buses.toUtf8())).notes.warnings().empty());
        VERIFY_CONTAINS(allOf(openStudy(folder.write("buses-2040.csv", buses.toUtf8())).notes),
                        "out: buses-2040.csv itself was not read");
        VERIFY_CONTAINS(allOf(openStudy(folder.write("loads.csv", "bus,load_mw\n2,1250.5\n")).notes),
                        "adjusted: The loads in buses.csv and in loads.csv add up");
    }

    void everyKeyAndEveryHeadingOfTheStudioNamesItsColumn() {
        const auto check = []<class Row>(Table, std::vector<Row> Case::*) {
            for (const Field<Row>& field : fieldsOf<Row>()) {
                const ColumnMeaning byKey = meaningOf(std::string(field.key), keysOf<Row>());
                QVERIFY2(byKey.exact && byKey.key == field.key && byKey.factor == 1, field.key.data());
                const std::string heading = std::string(field.title) + " (" + std::string(field.unit) + ")";
                const ColumnMeaning byHeading = meaningOf(heading, keysOf<Row>());
                QVERIFY2(!byHeading.isUsable() || (byHeading.key == field.key && byHeading.factor == 1),
                         heading.c_str());
            }
        };
        forEachTable(check);
        forEachGenerationTable(check);
    }
};

GRIDWRIGHT_TEST(CsvHabitsTest)
#include "csv_habits_test.moc"
