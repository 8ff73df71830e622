#include "engine/formats/common/cell_scanner.h"
#include "engine/formats/study/examples.h"
#include "engine/formats/study/study_file.h"
#include "engine/model/changes.h"
#include "engine/model/hours_edits.h"
#include "tests/support/imports.h"
#include "tests/support/suite.h"

#include <QStringEncoder>

#include <random>

using namespace gridwright;
using namespace gridwright::test;

class HoursTest : public QObject {
    Q_OBJECT

    /// A load of 200 MW that follows "demand", and a plant of 50 MW that follows "wind".
    static OpenedStudy openWith(const QByteArray& hours, const std::map<QString, QByteArray>& others = {}) {
        const Scratch folder;
        folder.write("buses.csv", "bus,load_mw,load_profile\n1,0,\n2,200,demand\n");
        folder.write("corridors.csv", "from,to,existing,reactance_pu,capacity_mw\n1,2,1,0.1,100\n");
        folder.write("generators.csv", "bus,gen_max_mw,cost_per_mwh,profile\n1,300,40,\n2,50,0,wind\n");
        folder.write("hours.csv", hours);
        for (const auto& [name, contents] : others)
            folder.write(name, contents);
        return openStudy(folder.path());
    }

    static std::vector<double> columnOf(const Hours& hours, double Hour::*member) {
        std::vector<double> values(hours.rows.size());
        std::ranges::transform(hours.rows, values.begin(), member);
        return values;
    }

    static QByteArray timed(const QByteArrayList& times) {
        return "when,demand,wind\n" + times.join(",1,0\n") + ",1,0\n";
    }

    static Case richCase() {
        Case network = loadExample("garver6-days").network;
        network.hours.rows[1] = {"=one, \"two\"", 0.1, 0.25, "2030-01-01 01:00"};
        network.hours.profiles[1].shares[5] = 1.0 / 3;
        renameProfile(network, 0, "Süd; (MW)");
        network.generators[0].costSteps = "50@20 150@26.5";
        network.generators[1].quadraticCost = 0.01;
        network.generators[1].mustRunMw = 30;
        network.links = {{.from = 0, .to = 5, .lossShare = 0.03}};
        network.stages = {{.year = 2030, .years = 7}};
        network.scenarios = {{"only", 1}};
        network.annualChargeRate = 0.065;
        return network;
    }

    const QByteArray plain_ = "period,weight,demand,wind\nA,8000,0.5,0.125\nA,760,1,0\n";

private slots:
    void habitsGiveTheSameHours_data() {
        QTest::addColumn<QByteArray>("text");
        const QByteArray utf16 =
            QStringEncoder(QStringEncoder::Utf16LE, QStringEncoder::Flag::WriteBom)(QString(plain_).replace(',', '\t'));
        const std::map<QByteArray, QByteArray> habits{
            {"plain", plain_},
            {"Windows", "\xEF\xBB\xBF" + QByteArray(plain_).replace("\n", "\r\n")},
            {"old Mac", QByteArray(plain_).replace('\n', '\r')},
            {"UTF-16", utf16},
            {"decimal commas", "period;weight;demand;wind\nA;8 000;0,5;0,125\nA;760;1;0"},
            {"quotes", "\"period\", weight ,demand,wind\n\"A\",\"8000\",\"0,5\", \"0,125\" \nA,760,1,0\n"},
            {"capitals", "Period,Weight (h),DEMAND,Wind\nA,8e3,.5,+0.125\n,760,1.0,0\n"},
            {"title and totals", "Hours of 2030\n\n" + plain_ + ",,,\nTotal,8760,1.5,0.125\nNote: a draft\n"},
            {"per cent", "period,weight,demand (%),wind\nA,8000,50,12.5%\nA,760,100,0 %\n"},
            {"days", "period,weight (days),demand,wind\nA,333.33333333333333,0.5,0.125\nA,31.666666666666667,1,0\n"},
            {"minutes", "period,weight,duration_min,demand,wind\nA,8000,60,0.5,0.125\nA,760,60,1,0\n"},
            {"MW", "period,weight,demand_mw,wind [kW]\nA,8000,100,6250\nA,760,200,0\n"},
            {"row of units", "period,weight,demand,wind\n,h,GW,%\nA,8000,0.1,12.5\nA,760,0.2,0\n"},
            {"slip and remarks", "period,wieght,demand,wind,remark,\nA,8000,0.5,0.125,mild\nA,760,1,0,,\n"}};
        for (const auto& [name, text] : habits)
            QTest::newRow(name) << text;
    }

    void habitsGiveTheSameHours() {
        QFETCH(QByteArray, text);
        QVERIFY(openWith(text).study.network.hours ==
                Hours({{{"A", 8000}, {"A", 760}}, {{"demand", {0.5, 1}}, {"wind", {0.125, 0}}}}));
    }

    void faultsNameTheirCell() {
        const std::vector<std::tuple<QByteArray, QByteArray, QString>> faults{
            {"0.5", "", "hours.csv, line 2, column demand: the cell is empty"},
            {"0.125", "NaN", "line 2, column wind: \"NaN\" is not a number"},
            {"1,0\n", "1,#N/A\n", "line 3, column wind: \"#N/A\" is not"},
            {"1,0\n", "1\n", "line 3, column wind: it has 3 cells, but the header has 4"},
            {"0.125", "0,125", "line 2: it has 5 cells"},
            {"1,0\n", "1,-0.1\n", "line 3, column wind: The profile wind is -0.1"},
            {"760", "-760", "line 3, column weight: Row 2 of the hours has a weight of -760"},
            {"8000", "\"8,000\"", "line 2, column weight: \"8,000\" is ambiguous"},
            {"A,760", "\"A,760", "line 3: a quotation mark is never closed"},
            {"0.5,0.125\nA,760,1", "50,0.125\nA,760,100", "line 3, column demand: The profile demand reaches 100"},
            {"demand", "demnad",
             "buses.csv, line 3, column load_profile: The load at bus 2 names the profile \"demand\""},
            {"wind", "wnd", "If \"wnd\" is meant"},
            {"wind", "sun", "generators.csv, line 3, column profile"},
            {"wind", "demand", "more than one profile demand"},
            {"weight", "weight (moons)", "the unit of the column \"weight (moons)\" is not known"},
            {"period", "weight", "more than one column gives the weight"},
            {"period,weight,demand,wind\n", "", "there is no header"},
            {"A,8000,0.5,0.125\nA,760,1,0\n", "", "no rows"}};
        for (const auto& [old, replacement, message] : faults) {
            const QByteArray text = edited(plain_, old, replacement);
            VERIFY_CONTAINS(inputErrorOf([&] { openWith(text); }), message);
        }
    }

    void timesGiveDurationAndWeight() {
        const std::vector<std::pair<QByteArrayList, double>> series{
            {{"2030-01-31 21:00", "2030-02-01 00:00", "2030-02-01 03:00"}, 3},
            {{"31.01.2030 23:45", "01.02.2030 00:00", "01.02.2030 00:15"}, 0.25},
            {{"1/1/30 11:00 PM", "1/2/30 12:00 AM", "1/2/30 1:00 AM"}, 1},
            {{"2030-10-27T02:00:00+02:00", "2030-10-27T02:30:00+02:00", "2030-10-27T02:00:00+01:00"}, 0.5},
            {{"28-Feb-2030", "01-Mar-2030", "02-Mar-2030"}, 24},
            {{"31 Jan 2030 23:00", "1 Feb 2030 0:00", "1 Feb 2030 1:00"}, 1},
            {{"22:00", "00:00", "02:00"}, 2},
            {{"2030-03-31 00:00", "2030-03-31 01:00", "2030-03-31 03:00"}, 1},
            {{"2030-10-27 01:00", "2030-10-27 02:00", "2030-10-27 02:00"}, 1}};
        for (const auto& [times, step] : series) {
            const OpenedStudy opened = openWith(timed(times));
            const Hours& hours = opened.study.network.hours;
            QCOMPARE(joined(opened.notes.warnings()), "");
            QVERIFY2(hours.rows.back() == Hour({"1", step, step, times.back().toStdString()}), times.back());
        }
        const Hours serial = openWith("time,demand,wind\n47484,1,0\n47484.0833333,1,0\n").study.network.hours;
        VERIFY_NEAR(columnOf(serial, &Hour::weight), {2, 2});
        const Hours parted = openWith("month,day,hour,demand,wind\n1,1,1,1,0\n1,1,2,1,0\n").study.network.hours;
        VERIFY_NEAR(columnOf(parted, &Hour::weight), {1, 1});
        const Hours weighted = openWith("time,weight,demand,wind\n0:00,5,1,0\n3:00,7,1,0\n").study.network.hours;
        VERIFY_NEAR(columnOf(weighted, &Hour::weight), {5, 7});
        VERIFY_NEAR(columnOf(weighted, &Hour::duration), {3, 3});
    }

    void gapsAreNamedAndRepeatsRefused() {
        const OpenedStudy gap = openWith(timed({"2030-01-01 00:00", "2030-01-01 01:00", "2030-01-01 05:00"}));
        VERIFY_CONTAINS(joined(gap.notes.adjusted), "from 2030-01-01 01:00 to 2030-01-01 05:00 in line 4");
        QVERIFY(gap.study.network.hours.rows[2] == Hour({"2", 1, 1, "2030-01-01 05:00"}));
        VERIFY_CONTAINS(inputErrorOf([] {
                            openWith(timed({"2030-01-01 00:00", "2030-01-01 01:00", "2030-01-01 01:00"}));
                        }),
                        "line 4: the time 2030-01-01 01:00 stands in line 3 too");
    }

    void shortDecimalsAreRoundedAsTheLibraryRounds() {
        std::mt19937_64 random(18);
        for (int trial = 0; trial < 20000; ++trial) {
            std::string text = std::to_string(random() % 1'000'000'000'000'000 >> random() % 48);
            text.insert(random() % text.size(), ".");
            QVERIFY2(shortDecimal(text, '.') == parseNumber(text), text.c_str());
        }
        QVERIFY(!shortDecimal("1234567890123456", '.') && !shortDecimal(".", '.') && !shortDecimal("1.2.3", '.'));
    }

    void aPlainCostIsTheRunningCostUnlessUnitsAreOnOffer() {
        const auto runningCost = [&](const QByteArray& columns) {
            return openWith(plain_, {{"generators.csv", "bus,gen_max_mw," + columns + "\n1,9,30,1\n"}})
                .study.network.generators[0]
                .costPerMwh;
        };
        QVERIFY(!runningCost("cost,max_new"));
        QVERIFY(runningCost("cost,in_service") == 30 && runningCost("marginal_cost,max_new") == 30);
    }

    void settingsAndProbabilitiesAreRead() {
        const QByteArray loads = "bus,scenario,load_mw\n2,low,1\n2,high,2\n";
        const Case network =
            openWith(plain_, {{"case.csv", "setting,value\nannual_charge_rate,7 %\nCO2 price per t,45\n"},
                              {"loads.csv", loads},
                              {"scenarios.csv", "scenario,probability\nhigh,25%\n"}})
                .study.network;
        QVERIFY(network.annualChargeRate == 0.07 && network.co2PricePerT == 45);
        QVERIFY(network.scenarios == std::vector<Scenario>({{"low"}, {"high", 0.25}}));
        QCOMPARE(network.loads.back().profile, "demand");
        const auto refusal = [&](const QString& name, const QByteArray& text) {
            return inputErrorOf([&] { openWith(plain_, {{"loads.csv", loads}, {name, text}}); });
        };
        VERIFY_CONTAINS(refusal("case.csv", "setting,value\nannual_charge_rate,8\n"),
                        "case.csv, line 2, column value: The annual charge rate is 8");
        VERIFY_CONTAINS(refusal("case.csv", "setting,value\nco2_price_per_to,8\n"), "If co2_price_per_t is meant");
        VERIFY_CONTAINS(refusal("scenarios.csv", "scenario,probability\nlow,0.5\nhigh,50\n"),
                        "scenarios.csv, line 3, column probability");
        VERIFY_CONTAINS(refusal("scenarios.csv", "scenario,probability\nmid,0.5\n"),
                        "no other table has a row for scenario \"mid\"");
    }

    void everythingSurvivesCsvAndTheStudyFile() {
        const Study study{richCase()};
        const Scratch folder;
        writeStudy(study, folder.path("case"));
        QVERIFY(openStudy(folder.path("case")).study.network == study.network);
        QVERIFY(studyFromJson(studyToJson(study), "a").network == study.network);
        writeStudy(loadExample("garver6"), folder.path("case"));
        QVERIFY(openStudy(folder.path("case")).study.network.hours == Hours());
    }

    void runsShareTheirHoursAndKeepTheirTotalCost() {
        Study study{richCase(), {.objective = Objective::TotalCost}};
        const Operation operation{1, 2, 3, 4, 5, 6, 7, 8};
        const Verdict verdict{.cost = 10.5, .totalCost = TotalCost{9, 0.5, operation, {{0, 0, 0.5, operation, 2, 1}}}};
        for (int run = 0; run < 4; ++run) {
            Case earlier = study.network;
            earlier.co2PricePerT = run;
            earlier.hours.rows[0].weight += run < 2 ? 0 : 1;
            study.runs.push_back(std::make_shared<const Run>(Run{.network = std::make_shared<const Case>(earlier),
                                                                 .settings = study.settings,
                                                                 .plan = Plan(1, 15),
                                                                 .verdict = verdict}));
        }
        const QByteArray json = studyToJson(study);
        QCOMPARE(json.count("\"periods\""), 2);
        const Study again = studyFromJson(json, "a");
        for (int run = 0; run < 4; ++run)
            QVERIFY(*again.runs[run]->network == *study.runs[run]->network && again.runs[run]->verdict == verdict);
        const auto refusal = [&](const QByteArray& old, const QByteArray& wrong) {
            return inputErrorOf([&] { studyFromJson(edited(json, old, wrong), "a"); });
        };
        VERIFY_CONTAINS(refusal("24*179", "99999999999*179"), "weight: there are more than 72 values");
        VERIFY_CONTAINS(refusal("24*179", "23*179"), "weight: expected 72 values");
        VERIFY_CONTAINS(refusal("0.413", "x"), "shares: value 1 is not a number");
    }

    void onlyChangesThatCountOutdateARun() {
        const Case before = loadExample("garver6-days").network;
        const auto changeOf = [&](const std::function<void(Case&)>& edit) {
            Case after = before;
            edit(after);
            return changesInWords(before, after);
        };
        QCOMPARE(changeOf([](Case& own) { renameProfile(own, 0, "load"); }), "");
        QCOMPARE(changeOf([](Case& own) { addProfile(own.hours, "spare"); }), "");
        QCOMPARE(changeOf([](Case& own) { own.hours.profiles[1].shares[70] = 1; }), "hours (wind)");
        QCOMPARE(changeOf([](Case& own) { own.hours.rows[3].weight = 1; }), "hours (Weight)");
        QCOMPARE(changeOf([](Case& own) { removeHours(own, {0, 5}); }), "72 → 70 hours");
        QCOMPARE(changeOf([](Case& own) { own.co2PricePerT = 45; }), "CO2 price 30 → 45");
        QCOMPARE(changeOf([](Case& own) { own.costUnit = "k$"; }), "cost unit M$ → k$");
    }
};

GRIDWRIGHT_TEST(HoursTest)
#include "hours_test.moc"
