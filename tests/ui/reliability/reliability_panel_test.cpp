#include "tests/support/ieee_rts.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"
#include "tests/ui/window/studio_driver.h"

#include "engine/formats/study/study_file.h"

#include <QPushButton>
#include <QTabWidget>

using namespace gridwright;
using namespace gridwright::test;

class ReliabilityPanelTest : public QObject {
    Q_OBJECT

    static void openFeeder(StudioDriver& user) {
        const QString path = user.folder.filePath("feeder.gridwright");
        saveStudy({singleFeeder(), {.dispatch = Dispatch::Reschedule}}, path);
        user.drop(path);
        user.clickTab("Reliability");
    }
    static bool isInSight(StudioDriver& user) {
        const auto& centre = user.find<QTabWidget>("centre");
        return centre.isTabVisible(centre.count() - 1) && centre.tabText(centre.count() - 1) == "Reliability";
    }
    static void awaitEstimate(StudioDriver& user) {
        StudioDriver::waitUntil([&] { return user.find<QPushButton>("reliabilityStart").isEnabled(); }, "the estimate");
    }
    static double shownHours(StudioDriver& user) {
        return user.text("lossHours").section(": ", 1).section(' ', 0, 0).toDouble();
    }

private slots:
    void withoutRatesOnlyTheMenuLeadsThere() {
        StudioDriver user("garver6");
        QVERIFY(!isInSight(user));
        user.trigger("Study/Reliability…");
        QVERIFY(user.find<QLabel>("reliabilityInvitation").isVisible());
        VERIFY_CONTAINS(user.text("reliabilityInvitation"), "Outage rate");
        user.click("generatorRates");
        user.typeInCell("generators", 0, "Outage rate", "0.1");
        user.clickTab("Reliability");
        QVERIFY(user.find<QPushButton>("reliabilityStart").isVisible());
        QVERIFY(!user.find<QLabel>("reliabilityInvitation").isVisible());
    }

    void aPlanIsComparedWithTheExistingNetwork() {
        StudioDriver user;
        openFeeder(user);
        user.type("reliabilityPrecision", "1");
        user.click("reliabilityStart");
        awaitEstimate(user);
        QVERIFY(std::abs(shownHours(user) / (8760 * 0.145) - 1) < 0.025);
        VERIFY_CONTAINS(user.text("reliabilityWords"), "Existing network. Reached ±1 %");
        user.clickCell("lossBuses", 0, "Bus");
        QCOMPARE(user.document.selection().buses, std::vector{1});
        user.clickCell("lossOutages", 1, "Name");
        QCOMPARE(user.document.selection().corridors, std::vector{0});
        user.willChooseFile(user.folder.filePath("outages.csv"));
        user.click("exportReliability");
        VERIFY_CONTAINS(readFile(user.folder.filePath("outages.csv")), "generator,1,Plant");

        user.document.setWhatIf("Add a circuit", {{0, 0, 1}});
        user.shown.showWhatIf();
        StudioDriver::waitUntil([&] { return user.text("reliabilityNotice").contains("not for the present"); },
                                "a notice");
        user.click("reliabilityStart");
        awaitEstimate(user);
        QVERIFY(std::abs(shownHours(user) / (8760 * 0.10225) - 1) < 0.025);
        StudioDriver::reveal(user.table("lossEstimates"));
        QCOMPARE(user.rowCount("lossEstimates"), 2);

        user.typeInCell("corridors", 0, "Outage rate", "0.2");
        VERIFY_CONTAINS(user.text("reliabilityNotice"), "Outdated");
    }

    void theIntervalShowsLiveAndStopKeepsIt() {
        StudioDriver user;
        openFeeder(user);
        user.type("reliabilityPrecision", "0.01");
        user.click("reliabilityStart");
        StudioDriver::waitUntil([&] { return user.text("reliabilityWords").contains("Sampling… Within"); }, "a report");
        VERIFY_CONTAINS(user.text("lossHoursInterval"), " to ");
        user.click("reliabilityStop");
        awaitEstimate(user);
        VERIFY_CONTAINS(user.text("reliabilityWords"), "Stopped before ±0.01 %");
        QVERIFY(shownHours(user) > 0);

        user.click("reliabilityStart");
        user.document.reset({triangle()});
        QVERIFY(!isInSight(user));
        QVERIFY(user.find<QPushButton>("reliabilityStart").isEnabled());
        QCOMPARE(shownHours(user), 0);
    }
};

GRIDWRIGHT_TEST(ReliabilityPanelTest)
#include "reliability_panel_test.moc"
