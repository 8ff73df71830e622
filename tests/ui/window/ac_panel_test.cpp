#include "engine/formats/common/files.h"
#include "tests/support/suite.h"
#include "tests/ui/window/studio_driver.h"

using namespace gridwright;
using test::StudioDriver;

class AcPanelTest : public QObject {
    Q_OBJECT

    static void awaitHeadline(StudioDriver& user, const QString& words) {
        StudioDriver::reveal(user.table("acTable"));
        StudioDriver::waitUntil([&] { return user.text("acHeadline").contains(words); }, words);
    }

private slots:
    /// 150 MW and 150 Mvar over 0.1 pu leave |V|² = 0.35 + √(0.35² − 0.045), and over two circuits
    /// 0.425 + √(0.425² − 0.01125). The DC plan has those two, and carries 150 MW on 200.
    void aPlanThatHoldsInDcFailsInAc() {
        StudioDriver user;
        writeFile(user.folder.filePath("feeder.m"),
                  "function mpc = feeder\nmpc.version = '2';\nmpc.baseMVA = 100;\n"
                  "mpc.bus = [1 3 0 0 0 0 1 1 0 220 1 1.1 0.9; 2 1 150 150 0 0 1 1 0 220 1 1.1 0.9];\n"
                  "mpc.gen = [1 150 0 900 -900 1 100 1 900 0];\n"
                  "mpc.branch = [1 2 0 0.1 0 100 0 0 0 0 1 -360 360];\n");
        user.drop(user.folder.filePath("feeder.m"));
        user.document.edit("Allow a circuit", [](Case& network) {
            network.corridors[0].maxNew = 1;
            network.corridors[0].cost = 1;
        });
        awaitHeadline(user, "breaks 2 limits");
        QCOMPARE(user.cellText("acTable", user.rowWith("acTable", "Finding", "Voltage too low"), "Value"), "0.7927 pu");

        QVERIFY(!user.find<QLabel>("acWarning").isVisible());
        user.run();
        QTRY_COMPARE(user.text("acWarning"), "The AC power flow breaks 1 limit. See AC check.");
        awaitHeadline(user, "breaks 1 limit");
        QCOMPARE(user.cellText("acTable", 0, "Without the plan"), "267.6 %"); // |150 + j150| / 0.7927
        QVERIFY(user.text("acDetails").startsWith("With the plan"));
        QCOMPARE(user.cellText("acTable", 0, "Finding"), "Overload");
        user.clickCell("acTable", 0, "Where");
        QCOMPARE(user.document.selection().corridors, std::vector{0});
        user.choose("acPage", "Bus voltages");
        QCOMPARE(user.cellText("acTable", 1, "Voltage"), "0.9146");
        // The warning belongs to the run, whatever the diagram draws.
        user.choose("shownFlows", "Flows before");
        awaitHeadline(user, "breaks 2 limits");
        QCOMPARE(user.text("acWarning"), "The AC power flow breaks 1 limit. See AC check.");
        user.choose("shownFlows", "Flows with");
        user.shown.playOutage(0);
        awaitHeadline(user, "breaks 2 limits");
        QCOMPARE(user.text("acWarning"), "The AC power flow breaks 1 limit. See AC check.");
        user.click("backToPlan");

        user.exportTo("Report as HTML", user.folder.filePath("r.html"));
        const QByteArray report = readFile(user.folder.filePath("r.html"));
        QVERIFY(report.left(report.indexOf("Assumptions")).contains("The AC power flow breaks 1 limit."));
    }

    void aCaseWithoutTheDataGetsNoVerdict() {
        StudioDriver user("garver6");
        user.run("vgs");
        awaitHeadline(user, "No AC check is possible");
        QVERIFY(user.text("acDetails").contains("voltage setpoint"));
        QCOMPARE(user.rowCount("acTable"), 0);
    }
};

GRIDWRIGHT_TEST(AcPanelTest)
#include "ac_panel_test.moc"
