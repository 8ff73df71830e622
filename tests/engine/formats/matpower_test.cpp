#include "engine/export/exports.h"
#include "engine/report/products.h"
#include "engine/study/runner.h"
#include "tests/support/cases.h"
#include "tests/support/imports.h"
#include "tests/support/programs.h"
#include "tests/support/suite.h"

#include <QJsonArray>
#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

class MatpowerTest : public QObject {
    Q_OBJECT

    /// Five lines; the load of bus 2 is 40 MW.
    static QByteArray twoBuses() {
        return "function mpc = two\nmpc.baseMVA = 100;\n"
               "mpc.bus = [1 3 0 0 0 0 1 1 0 0 1 1.1 0.9; 2 1 40 8 0 0 1 1 0 0 1 1.1 0.9];\n"
               "mpc.gen = [1 40 0 9 -9 1 100 1 90 0];\nmpc.branch = [1 2 0 0.1 0 0 0 0 0 0 1 -360 360];\n";
    }

    /// The flows between each pair of buses, whatever rows their circuits are in.
    static std::vector<double> flowsByPair(const Case& network, const Settings& settings, const Plan& plan) {
        const std::vector<double> flowsMw = dcFlowsMw(network, settings, plan);
        std::vector<double> sums(network.buses.size() * network.buses.size());
        for (int row = 0; row < countOf(flowsMw); ++row)
            sums[network.corridors[row].from * network.buses.size() + network.corridors[row].to] += flowsMw[row];
        return sums;
    }

private slots:
    void readsTablesAndConversions() {
        const OpenedStudy opened = openText("ring.m", sampleFile("triangle.m"));
        const Case& network = opened.study.network;
        QCOMPARE(network.name, "ring");
        QCOMPARE(network.description, "Three buses in a ring, in ohms and kW.");
        QCOMPARE(network.baseMva, 50.0);
        QVERIFY(network.buses[0].reference && !network.buses[3].inService && !network.buses[3].baseKv);
        QCOMPARE(network.buses[0].name, "North % of town");
        QCOMPARE(network.buses[1].name, "O'Hara; east");
        QVERIFY(network.buses[2] == Bus({"30", "Süd", 100, false, true, 10, 19, 0.95, 1.05, 0.98, -4}));
        VERIFY_NEAR(busLoadsMw(network, 0), {0, -20, 140, 7});
        QCOMPARE(network.loads[1].mvar[0], 30.0);

        Generator curved{0, "", {120}, {300}, {20}, 5, 1.02};
        curved.quadraticCost = 0.1;
        QVERIFY(network.generators[0] == curved);
        QVERIFY(network.generators[1] == Generator({1, "", {10}, {10}, {-10}, 30, std::nullopt, 4, 4}));
        QVERIFY(network.generators[2] == Generator({2, "", {60}, {1e6}, {0}, 12, 0.99, -20, 30, false}));

        // 200 ohms are 1 pu.
        const auto line = [](Corridor corridor) {
            corridor.kind = "line";
            return corridor;
        };
        QVERIFY(network.corridors[0] == line({0, 2, "", 1, 0.1, 90, 0, 0, 0, 0.01, 0.04, 1, 0, -30, 30}));
        QVERIFY(network.corridors[1] == line({0, 1, "", 1, -0.05}));
        QVERIFY(network.corridors[5] == line({0, 2, "", 0, 0.1, 90, 7, 2}));
        QVERIFY(network.corridors[6] == line({1, 2, "", 0, 0.2, std::nullopt, 3, 1}));
        QCOMPARE(network.corridors[2].kind, "transformer");
        QVERIFY(network.corridors[4].kind == "tie" && !network.corridors[4].outage);
        QCOMPARE(opened.study.settings.dispatch, Dispatch::Reschedule);

        // With f on 10-30, the ring's angles give 0.1 f = −0.05 (120 − f) + 0.25 (150 − f), so f = 105.
        VERIFY_NEAR(dcFlowsMw(network), {105, 15, -45, 0, 0, 0, 0});
        VERIFY_CONTAINS(joined(opened.notes.read), "4 buses, 5 branches, 3 generators and 3 loads of 120 MW");
        VERIFY_CONTAINS(joined(opened.notes.read), "3 candidate circuits");
        VERIFY_CONTAINS(joined(opened.notes.adjusted), "joins the two buses: 1 branch (30-40)");
        VERIFY_CONTAINS(joined(opened.notes.adjusted), "1 DC line (10-30 of 30 MW)");
        for (const char* part : {"mpc.A", "1 column (length)"})
            VERIFY_CONTAINS(joined(opened.notes.leftOut), part);
    }

    void dcLineRunsOnceSwitchedOn() {
        const QByteArray text = sampleFile("triangle.m") + "mpc = toggle_dcline(mpc, 'on');\n";
        // 30 MW bypass the ring: 0.1 f = −0.05 (90 − f) + 0.25 (120 − f).
        VERIFY_NEAR(dcFlowsMw(openText("a.m", text).study.network), {85, 5, -35, 0, 0, 0, 0});
    }

    void lineEndsAndEncodingsDoNotMatter() {
        const QByteArray text = sampleFile("triangle.m");
        const Case plain = openText("a.m", text).study.network;
        for (const QByteArray& other : {QByteArray(text).replace("\n", "\r\n"), QByteArray(text).replace("\n", "\r"),
                                        QByteArray("\xEF\xBB\xBF" + text), QString(text).toLatin1()})
            QVERIFY(openText("a.M", other).study.network == plain);
    }

    void readsVersionOne() {
        const OpenedStudy opened =
            openText("old.m", "function [base, b, g, br] = old\nbase = 10;\n"
                              "b = [1 3 0 0 0 0 1 1 0 0 1 1.1 0.9; 2 1 4 0 0 0 1 1 0 0 1 1.1 0.9];\n"
                              "g = [1 4 0 9 -9 1 100 1 9 0];\n"
                              "br = [2 1 0 0.1 0 0 0 0 0 0 1 -4 0.2 4 0.2];\nreturn;\nnonsense");
        VERIFY_NEAR(dcFlowsMw(opened.study.network), {-4});
        QVERIFY(!opened.study.network.corridors[0].maxAngleDeg);
    }

    void evaluates_data() {
        QTest::addColumn<QByteArray>("statements");
        QTest::addColumn<double>("loadMw");
        const std::vector<std::pair<const char*, double>> rows{
            {"mpc.bus(2, 3) = -2^2 + 2^-1 + 2^3^2;", 60.5},
            {"mpc.bus(2, 3) = numel([1 -2]) * 10 + numel([1 - 2]) + numel([1, -2 +3 (4)]) * 100;", 421},
            {"pf = 0.6; mpc.bus(:, 3) = mpc.bus(:, 3) * sin(acos(pf));", 32},
            {"mpc.bus(:, 3) = 1./[1; 4] .* [3 8]';", 2},
            {"mpc.bus(end, end - 10) = max(mpc.gen(1, :)) + sum(1:2:5);", 109},
            {"k = find(mpc.bus(:, 2) == 1 & ~isinf(mpc.bus(:, 3))); mpc.bus(k, 3) = 7;", 7},
            {"mpc.bus(mpc.bus(:, 3) > 10, [3 4]) = [5 6];", 5},
            {"v = [3 5 9]; v(end + 1) = 11; mpc.bus(2, 3) = v(end) + v(2);", 16},
            {"mpc.gen(end + 1, :) = mpc.gen(1, :); mpc.gen(1, :) = []; mpc.bus(2, 3) = size(mpc.gen, 1);", 1},
            {"mpc.bus = [mpc.bus, zeros(size(mpc.bus, 1), 4)]; mpc.bus(2, 3) = size(mpc.bus, 2);", 17},
            {"a = 0; if a, mpc.bus(2, 3) = 1; elseif a + 1, mpc.bus(2, 3) = 2; else, mpc.bus(2, 3) = 3; end", 2},
            {"if 0, if 1, mpc.bus(2, 3) = 1; else, x(end) = 1; end, else, mpc.bus(2, 3) = 4; end", 4},
            {"mpc.note = upper('50 % ]'); disp('read'); mpc.bus(2, 3) = 1.5e1; % mpc.bus(2, 3) = 1;", 15}};
        for (const auto& row : rows)
            QTest::newRow(row.first) << QByteArray(row.first) << row.second;
    }
    void evaluates() {
        QFETCH(QByteArray, statements);
        QFETCH(double, loadMw);
        QCOMPARE(busLoadsMw(openText("a.m", twoBuses() + statements).study.network, 0)[1], loadMw);
    }

    void refuses_data() {
        QTest::addColumn<QByteArray>("text");
        QTest::addColumn<QString>("message");
        const auto add = [](const QByteArray& text, const char* message) { QTest::newRow(message) << text << message; };
        const QByteArray base = twoBuses();
        add(base + "\nfor k = 1:2\nend",
            "a.m, line 7: Gridwright does not run \"for\", and it could change the data. Remove");
        add(base + "adjust_loads", "line 6: Gridwright does not run \"adjust_loads\"");
        add(base + "mpc = ext2int(mpc);", "line 6: Gridwright cannot work out \"ext2int(…)\". Write the numbers out");
        add(base + "f = rand(1);\nmpc.bus(:, 3) = f;", "line 6: Gridwright cannot work out \"rand(…)\"");
        add(base + "s = evalc('mpc.bus(2, 3) = 1');", "line 6: Gridwright does not run \"evalc\"");
        add(base + "[mpc.bus, x] = deal(1, 2);", "line 6: Gridwright does not run \"deal\"");
        add(base + "mpc.bus(2, 3) += 1;", "line 6: Gridwright does not expect \"+\"");
        add(base + "mpc.bus(:, 3) = mpc.bus(:, PD);", "line 6: Gridwright cannot work out \"PD\"");
        add(base + "mpc.bus(:, 3) = mpc.bus(:, 14);", "line 6: The subscript 14 is not a whole number from 1 to 13");
        add(base + "mpc.bus(:, 3) = [1 2 3];", "line 6: A 1×3 table is assigned to 2×1 cells");
        add(base + "mpc.bus = mpc.bus * mpc.bus;", "line 6: Gridwright does no matrix algebra");
        add(base + "mpc.bus(2, 3) = sqrt(-1);", "line 3: Column 3 is not a number");
        add(base + "mpc.areas = [1 2;\nmpc.bus(2, 3) = 1;", "line 6: A bracket is never closed");
        add(base + "if 0\nmpc.baseMVA = 1;", "line 6: This condition has no \"end\"");
        add(base.chopped(20), "line 5: The table that begins here is never closed");
        add(edited(base, "; 2 1 40 8", ";\n2 1 40"), "line 4: This row has 12 values, but the rows above have 13");
        add(edited(base, "; 2 1 40", ";\n1 1 40"), "line 4: Bus 1 is already on line 3. Renumber");
        add(edited(base, "[1 2 0", "[1 9 0"), "line 5: An end of the branch is at bus 9, which is not in the bus data");
        add(edited(base, "0 0 1 -360", "-1 0 1 -360"), "line 5: Corridor 1-2 needs a positive tap ratio");
        add(edited(base, " 90 0]", "]"), "line 4: mpc.gen has 8 columns but needs 10");
        add(edited(base, "mpc.gen", "mpc.gens"), "a.m: There is no mpc.gen");
        add(base + "%column_names% f_bus t_bus br_x\nmpc.ne_branch = [1 2 1];",
            "line 7: mpc.ne_branch has no column construction_cost");
        add("", "a.m: There is no mpc.bus");
    }
    void refuses() {
        QFETCH(QByteArray, text);
        QFETCH(QString, message);
        VERIFY_CONTAINS(refusalOf("a.m", text), message);
    }

    void eachIslandHasOneReference() {
        const QByteArray rest = " 0 0 0 1 1 0 0 1 1.1 0.9;";
        const QByteArray tail = " 0 0.1 0 0 0 0 0 0 1;";
        const OpenedStudy opened =
            openText("a.m", "mpc.baseMVA = 100;\nmpc.bus = [1 3 0" + rest + "2 3 30" + rest + "3 3 20" + rest +
                                "4 2 0" + rest + "5 1 9" + rest + "];\nmpc.branch = [1 2" + tail + "3 4" + tail +
                                "];\nmpc.gen = [[1; 2; 4], [0; 10; 0], ones(3, 6), [99; 99; 99], [0; 5; 100]];");
        VERIFY_NEAR(dcFlowsMw(opened.study.network), {20, -20});
        for (const char* part :
             {"not their angle: 1 bus (2)", "ordinary bus: 1 bus (3)", "as one: 1 bus (4)", "lowered to it"})
            VERIFY_CONTAINS(joined(opened.notes.adjusted), part);
        VERIFY_CONTAINS(joined(opened.notes.leftOut), "stays unserved: 1 bus (5)");
    }

    void feederWithoutScheduleIsServedBeyondItsLimit() {
        const Study study =
            openText("a.m", edited(twoBuses(), "[1 40 0 9 -9 1 100 1 90", "[1 0 0 9 -9 1 100 1 10")).study;
        VERIFY_NEAR(dcFlowsMw(study.network, study.settings), {40});
    }

    void exportReadsBackTheSame() {
        const Study study = openText("a.m", sampleFile("triangle.m")).study;
        const Scratch folder;
        QVERIFY(writeStudy(study, folder.path("a.m")).empty());
        const Study back = openStudy(folder.path("a.m")).study;
        QVERIFY(back.network.buses == study.network.buses && back.network.corridors == study.network.corridors);
        QVERIFY(back.network.loads == study.network.loads && back.settings == study.settings);
        QVERIFY(back.network.links == study.network.links);
        QVERIFY(back.network.generators[1] == study.network.generators[1]);
        VERIFY_NEAR(dcFlowsMw(back.network), {105, 15, -45, 0, 0, 0, 0});
    }

    void exportNamesWhatItCannotHold() {
        Case network = *namedCase("garver6-staged");
        network.buses[0].label = "It's\nnorth";
        const Scratch folder;
        const QString remarks = joined(writeStudy({network}, folder.path("6 buses.m")));
        for (const char* part : {"case_6_buses.m", "numbered in order", "this is stage 3", "positions"})
            VERIFY_CONTAINS(remarks, part);
        QCOMPARE(openStudy(folder.path("6 buses.m")).study.network.buses[0].name, "It's north");
    }

    void plansAsBuiltKeepTheirFlows() {
        int compared = 0;
        for (int seed = 1; seed <= 60; ++seed) {
            const RandomStudy study = randomStudy(seed, 1e3);
            const auto run = std::make_shared<const Run>(solve(study.network, study.settings, {"exact"}));
            if (!run->plan || run->verdict->shedMw > 1e-6 || study.settings.onlyStage)
                continue;
            const Scratch folder;
            writePlainProduct(Product::Matpower, subjectOf({*study.network}, run, {}), folder.path("a.m"));
            const Case back = openStudy(folder.path("a.m")).study.network;
            const QString fault =
                difference(flowsByPair(back, {}, {}), flowsByPair(*study.network, study.settings, *run->plan), 1e-4);
            QVERIFY2(fault.isEmpty(), qPrintable(QString("Seed %1: %2").arg(seed).arg(fault)));
            ++compared;
        }
        QVERIFY(compared > 15);
    }

    void commandLineWritesPlansAsBuilt() {
        const Workshop shop;
        QCOMPARE(shop.cli("solve garver6 --csv plan.csv --output solved.gridwright").exit, 0);
        QCOMPARE(shop.cli("convert garver6 open.m").exit, 0);
        QCOMPARE(shop.cli("solve open.m --json").json()["cost"].toDouble(), 200.0);
        QCOMPARE(shop.cli("convert garver6 built.m --plan plan.csv").exit, 0);
        QCOMPARE(shop.cli("solve built.m --json").json()["cost"].toDouble(-1), 0.0);
        const QByteArray built = shop.read("built.m");
        const QString name = QString::fromStdString(openStudy(shop.filePath("solved.gridwright")).study.runs[0]->name);
        for (const QString& line : {QString("export solved.gridwright --matpower built.m"),
                                    QString("convert solved.gridwright built.m --run \"%1\"").arg(name)}) {
            QVERIFY(QFile::remove(shop.filePath("built.m")));
            QCOMPARE(shop.cli(line).exit, 0);
            QCOMPARE(shop.read("built.m"), built);
        }
        VERIFY_CONTAINS(shop.cli("convert garver6 a.lp --plan plan.csv").errors, "End OUT in .m");
        VERIFY_CONTAINS(shop.cli("convert generation-14y a.m").errors, "needs a network");
    }

    void exportWritesTheChosenStage() {
        const Workshop shop;
        QCOMPARE(shop.cli("export garver6-staged --matpower a.m --show-stage 1").exit, 0);
        // 60 % of the last stage's 240 MW.
        QCOMPARE(busLoadsMw(openStudy(shop.filePath("a.m")).study.network, 0)[1], 144.0);
    }

    void flowOfAFileFollowsItsSchedule() {
        const Workshop shop;
        writeFile(shop.filePath("a.m"), sampleFile("triangle.m"));
        const QJsonObject report = shop.cli("flow a.m --json").json();
        QCOMPARE(report["branches"][0]["flow_mw"].toDouble(), 105.0);
    }
};

GRIDWRIGHT_TEST(MatpowerTest)
#include "matpower_test.moc"
