#include "tests/support/imports.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

class PsseTest : public QObject {
    Q_OBJECT

    static std::vector<double> electrics(const Corridor& corridor) {
        return {corridor.resistancePu, corridor.reactancePu, corridor.tap, corridor.shiftDeg,
                corridor.capacityMw.value_or(0)};
    }

    /// Bus 1 feeds 100 MW to bus 2 over a line of 0.1 pu and the given transformer.
    static QByteArray besideALine(const QByteArray& transformer) {
        return "0, 100, 33\n\n\n1, 'A', 200, 3\n2, 'B', 100\n3, 'C', 10\n0\n2, '1', 1, 1, 1, 100\n0\n0\n1, '1', "
               "100\n0\n"
               "1, 2, '1', 0, 0.1\n0\n" +
               transformer + "0\nQ";
    }

private slots:
    void readsEachRecord_data() {
        QTest::addColumn<int>("version");
        for (const int version : {33, 34, 35})
            QTest::addRow("%d", version) << version;
    }
    void readsEachRecord() {
        QFETCH(int, version);
        const OpenedStudy opened = openText("a.raw", sampleFile(QString("records-%1.raw").arg(version)));
        const Case& network = opened.study.network;
        const std::vector<Bus>& buses = network.buses;
        QCOMPARE(network.description, "One record of each kind");
        QCOMPARE(buses[1].name, "O'HARA, A/B");
        QCOMPARE(buses[3].name, "4' DEEP");
        QCOMPARE(buses[3].area, "1 AREA");
        QVERIFY(buses[0].reference && !buses[4].inService && buses[1].maxVoltagePu == 1.05 && buses[2].angleDeg == -7);
        QVERIFY(buses[5].label == "11" && buses[5].voltagePu == 0.99);

        // At 0.9 pu: 50 + 10 · 0.9 + 20 · 0.81 MW, and 10 + 5 · 0.9 + 10 · 0.81 Mvar.
        VERIFY_NEAR(busLoadsMw(network, 0), {0, 75.2, 40, 3, 0, 0});
        QCOMPARE(network.loads[0].mvar[0], 22.6);
        // Line and core at bus 1; line and a core of 0.3 MW in 0.5 MVA at bus 2; fixed and switched at bus 3.
        VERIFY_NEAR({buses[0].shuntMw, buses[1].shuntMw, buses[2].shuntMw}, {1 + 0.1, 0.3, 2});
        VERIFY_NEAR({buses[0].shuntMvar, buses[1].shuntMvar, buses[2].shuntMvar}, {5 - 2, -20 - 0.4, 30 - 12});

        QVERIFY(network.generators[1] == Generator({3, "", {20}, {25}, {-5}, std::nullopt, 1.01, -30, 80, true, "G4"}));
        QVERIFY(!network.generators[2].inService);
        std::vector<double> outputsMw;
        for (const Generator& generator : network.generators)
            outputsMw.push_back(generator.scheduledMw[0]);
        for (const Link& link : network.links)
            outputsMw.insert(outputsMw.end(), {-link.scheduledMw[0], link.scheduledMw[0] - link.lossMw});
        // 100 A lose 0.1 MW in 10 ohms, and 0.01 MW in 1 ohm; each VSC loses 50 kW.
        VERIFY_NEAR(outputsMw, {100, 20, 9, -50.1, 50, -10.11, 10});

        QCOMPARE(countOf(network.corridors), 6);
        VERIFY_NEAR(electrics(network.corridors[0]), {0.01, 0.1, 1, 0, 200});
        QVERIFY(network.corridors[0].chargingPu == 0.02 && !network.corridors[1].inService);
        // 3 MW of loss in 0.1 pu of 50 MVA are 0.06 + 0.08j, behind a second ratio of 1.1.
        VERIFY_NEAR(electrics(network.corridors[2]), {0.12 * 1.21, 0.16 * 1.21, 1.05 / 1.1, 0, 50});
        // The pairs have 0.1, 0.3 and 0.1 pu; at −30° the table gives 1.5.
        VERIFY_NEAR(electrics(network.corridors[3]), {0, -0.05, 1.1, 0, 150});
        VERIFY_NEAR(electrics(network.corridors[4]), {0, 0.15, 1, 0, 100});
        VERIFY_NEAR(electrics(network.corridors[5]), {0, 0.15 * 1.5, 0.95, -30, 30});
        QCOMPARE(network.corridorLabel(5), "4-11");

        VERIFY_CONTAINS(joined(opened.notes.read), QString("version %1: 6 buses, 6 branches").arg(version));
        for (const char* part :
             {"constant power", "line's shunts", "Magnetising", "Switched shunts", "Impedance is corrected",
              "regulates another bus", "2 DC lines (1-3 and 2-3)", "Zero reactance", "induction machine"})
            VERIFY_CONTAINS(joined(opened.notes.adjusted), part);
        for (const char* part : {"1 DC line (MESH)", "Series FACTS", "(USER)", "switched off"})
            VERIFY_CONTAINS(joined(opened.notes.leftOut), part);
    }

    void readsSwitchesAndDistributedGeneration() {
        QByteArray text = edited(sampleFile("records-34.raw"), "4.0D1", "40, 0, 0, 0, 0, 0, 1, 1, 0, 15, 2, 1");
        text = edited(text, "0 / switching",
                      "2, 5, '@1', 0.0002, 77, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 2, 'TIE'\n0 /");
        const Case network = openText("a.raw", text).study.network;
        QCOMPARE(busLoadsMw(network, 0)[2], 25.0);
        QVERIFY(network.corridors[2] == Corridor({.from = 1,
                                                  .to = 4,
                                                  .name = "TIE",
                                                  .existing = 1,
                                                  .reactancePu = 0.0002,
                                                  .capacityMw = 77,
                                                  .inService = false,
                                                  .outage = false,
                                                  .kind = "tie",
                                                  .circuit = "@1"}));
    }

    void powerOfADcLineIsSetAtEitherEnd() {
        // 100 A again: 50.1 MW at the rectifier, or 50 MW at the inverter.
        for (const char* setting : {"'LINK', 1, 10, 50.1", "'LINK', 1, 10, -50"}) {
            const Case network =
                openText("a.raw", edited(sampleFile("records-33.raw"), "'LINK', 2, 10, 100", setting)).study.network;
            VERIFY_NEAR({network.links.at(0).scheduledMw[0], network.links[0].lossMw}, {50.1, 0.1});
        }
    }

    void everyCodeGivesTheSameTransformer() {
        // Ratios of 1.2 and 1.25 make 0.1 pu act as 0.15, so the line carries 60 MW.
        const std::array<const char*, 3> windings{"1.2\n1.25\n", "240\n125\n", "1, 240\n1.25, 0\n"};
        const std::array<const char*, 3> impedances{"0.075, 0.1\n", "0.15, 0.2, 200\n", "1.2e6, 0.05, 40\n"};
        for (int cw = 1; cw <= 3; ++cw) {
            for (int cz = 1; cz <= 3; ++cz) {
                const QByteArray head = QString("1, 2, 0, '1', %1, %2\n").arg(cw).arg(cz).toUtf8();
                const Case network =
                    openText("a.raw", besideALine(head + impedances[cz - 1] + windings[cw - 1])).study.network;
                VERIFY_NEAR(dcFlowsMw(network), {60, 40});
                QCOMPARE(network.corridors[1].resistancePu, 0.075 * 1.25 * 1.25);
            }
        }
    }

    void statusOpensOneWinding() {
        // Windings 1 and 2 have 0.3 pu between them, and nothing is on the third.
        const std::array<double, 5> throughMw{0, 25, 0, 25, 0};
        for (int status = 0; status <= 4; ++status) {
            const QByteArray record =
                "1, 2, 3,,,,,,,,," + QByteArray::number(status) + "\n, 0.3,,, 0.5,,, 0.4\n1\n1\n1\n";
            const Case network = openText("a.raw", besideALine(record)).study.network;
            VERIFY_NEAR(dcFlowsMw(network), {100 - throughMw[status], throughMw[status], -throughMw[status], 0});
            QCOMPARE(network.corridors[3].inService, status != 0 && status != 3);
        }
    }

    void refuses_data() {
        QTest::addColumn<QByteArray>("text");
        QTest::addColumn<QString>("message");
        const auto add = [](const QByteArray& text, const char* message) { QTest::newRow(message) << text << message; };
        const QByteArray base = besideALine("1, 2, 0, '1', 2, 3\n0, 0.1\n200\n100\n");
        add(edited(base, "33", "30"),
            "a.raw, line 1: The file is of version 30. Gridwright reads RAW versions 33, 34 and 35");
        add(edited(base, "33", "36"), "line 1: The file is of version 36");
        add("0, 100 / old\n\n\n1, 'A', 200, 3, 0, 0, 1, 1, 1.0, 0, 1\n0\n", "line 4: The file states no version");
        add(edited(base, "0, 100", "1, 100"), "line 1: With IC = 1, the file holds changes");
        add("function mpc = a\n", "line 1: A RAW file begins with");
        add(edited(base, "'B', 100", "'B', 1OO"),
            "line 5: BASKV (field 3) is \"1OO\", which is not a number. Correct it");
        add(edited(base, "'B'", "'B"), "line 5: A quote is never closed");
        add(edited(base, "2, '1', 1", "8, '1', 1"),
            "line 8: The load is at bus 8, which is not in the bus data. Add the bus");
        add(edited(base, "0, 0.1\n0", "0\n0"), "line 13: X (field 5) is missing");
        add(edited(base, "2, 3\n", "2, 4\n"), "line 15: CZ (field 6) is 4. Give a whole number from 1 to 3");
        add(edited(base, "\n0, 0.1", "\n2e7, 0.1"), "line 16: The load loss is more than the impedance allows");
        add(edited(base, "'B', 100", "'B', 0"),
            "line 18: The winding's voltage is in kV, but bus 2 has no base voltage");
        add(base.left(base.indexOf("200\n100")), "line 16: The file ends within transformer 1-2");
        add(base.left(base.indexOf("0\n1, 2, 0")), "line 13: The file ends within the branch data");
        add(base.left(base.indexOf("1, '1', 100")), "The file ends before its generator data");
    }
    void refuses() {
        QFETCH(QByteArray, text);
        QFETCH(QString, message);
        VERIFY_CONTAINS(refusalOf("a.raw", text), message);
    }

    void fileThatEndsEarlyIsNoted() {
        VERIFY_CONTAINS(joined(openText("a.raw", besideALine("").chopped(1)).notes.leftOut),
                        "ends before its area data");
        QVERIFY(openText("a.raw", besideALine("")).notes.leftOut.empty());
    }
};

GRIDWRIGHT_TEST(PsseTest)
#include "psse_test.moc"
