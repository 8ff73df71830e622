#include "tests/support/cases.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"
#include "tests/ui/window/studio_driver.h"
#include "ui/diagram/diagram_panel.h"
#include "ui/import/prepare_dialog.h"

#include <QDialog>
#include <QListWidget>
#include <QSignalSpy>
#include <QTabBar>

using namespace gridwright;
using test::StudioDriver;

class ResultTablesTest : public QObject {
    Q_OBJECT

    static QStringList columnOf(StudioDriver& user, const QString& table, const QString& column) {
        QStringList cells;
        for (int row = 0; row < user.rowCount(table); ++row)
            cells << user.cellText(table, row, column);
        return cells;
    }

    /// Garver's optimum builds 2-6 ×4 for 120 k$, 3-5 for 20 k$ and 4-6 ×2 for 60 k$.
    static void divideGarver(StudioDriver& user) {
        user.clickCell("buses", 0, "Bus");
        user.paste("Bus\tName\tArea\tZone\tkv\n1\tAsh\tN\ta\t138\n2\tBirch\tS\ta\t230\n3\tCedar\tN\tb\t138\n"
                   "4\tDale\tS\tb\t230\n5\tElm\tN\tc\t138\n6\tFir\tS\tc\t230\n");
    }

    /// 150 MW go from bus 1 to bus 3 over three like lines of 100 MW: 100 directly, and 50 by way of bus 2.
    static void openTriangle(StudioDriver& user, Security security) {
        user.trigger("File/New");
        user.document.reset({test::triangle(), {.security = security}});
    }

private slots:
    void projectsSortFilterAndGroup() {
        StudioDriver user("garver6");
        QVERIFY(user.table("buses").isColumnHidden(user.cell("buses", 0, "Area").column()));
        user.run();
        VERIFY_CONTAINS(user.text("planSummary"), "2-6 ×4, 3-5, 4-6 ×2");
        divideGarver(user);
        QVERIFY(!user.table("buses").isColumnHidden(user.cell("buses", 0, "Area").column()));
        user.click("listProjects");
        QCOMPARE(columnOf(user, "projects", "Name"), QStringList({"Birch – Fir", "Cedar – Elm", "Dale – Fir"}));
        QCOMPARE(columnOf(user, "projects", "kV"), QStringList({"230", "138", "230"}));
        QCOMPARE(columnOf(user, "projects", "Kind"), QStringList({"New line", "Parallel line", "New line"}));
        user.table("projects").sortByColumn(user.cell("projects", 0, "Cost").column(), Qt::AscendingOrder);
        QCOMPARE(columnOf(user, "projects", "Cost"), QStringList({"20", "60", "120"}));

        user.choose("projectGrouping", "By voltage");
        QCOMPARE(columnOf(user, "projects", "Corridor"), QStringList({"230 kV", "4-6", "2-6", "138 kV", "3-5"}));
        QCOMPARE(columnOf(user, "projects", "Cost"), QStringList({"180", "60", "120", "20", "20"}));
        user.clickCell("projects", 0, "Corridor");
        QCOMPARE(user.document.selection().corridors, (std::vector{8, 13}));
        user.type("projectsFilter", "dale");
        QCOMPARE(columnOf(user, "projects", "Cost"), QStringList({"60", "60"}));
        VERIFY_CONTAINS(user.text("projectTotals"), "1 of 3 projects");
        user.type("projectsFilter", "");
        user.choose("projectGrouping", "By area");
        user.click("subtotalsOnly");
        QCOMPARE(columnOf(user, "projects", "Corridor"), QStringList({"Area N", "Area S"}));
        QCOMPARE(columnOf(user, "projects", "New"), QStringList({"1", "6"}));
    }

    void anOutdatedPlanGoesByThePresentNames() {
        StudioDriver user("garver6");
        user.run();
        divideGarver(user);
        user.clickCell("buses", 0, "Load");
        user.paste("81\n");
        user.click("listProjects");
        QVERIFY(user.document.isOutdated(*user.document.runs().front()));
        QCOMPARE(columnOf(user, "projects", "Name"), QStringList({"Birch – Fir", "Cedar – Elm", "Dale – Fir"}));
        QCOMPARE(columnOf(user, "projects", "Area"), QStringList({"S", "N", "S"}));
    }

    /// In an outage, the remaining path carries all 150 MW.
    void overloadsSayWhichRatingsAndOutagesCount() {
        StudioDriver user;
        user.trigger("File/New");
        user.document.reset({test::triangle(),
                             {.security = Security::SingleOutage, .emergencyFactor = 1.2, .outages = Outages::Meshed}});
        user.clickTab("Overloads");
        QTRY_COMPARE(user.rowCount("overloads"), 3);
        QCOMPARE(user.cellText("overloads", 0, "Emergency"), "120");
        VERIFY_CONTAINS(user.cellText("overloads", 0, "Worst"), "125");
        VERIFY_CONTAINS(user.text("overloadSummary"), "radial corridors are not studied");
    }

    void aProjectOfALaterStageIsShownInThatStage() {
        StudioDriver user("garver6-staged");
        user.run();
        user.choose("shownStage", "Stage 1");
        user.choose("projectGrouping", "By stage");
        QVERIFY(user.cellText("projects", 0, "Corridor").startsWith("Stage 1"));
        const int last = user.rowCount("projects") - 1;
        const int stage = user.cellText("projects", last, "Stage").toInt();
        QVERIFY(stage > 1);
        user.clickCell("projects", last, "Corridor");
        QVERIFY(user.document.stage() + 1 >= stage);
        QTRY_VERIFY(user.window.workspace().diagram->highlightedCorridors().contains(
            user.document.selection().corridors.at(0)));
    }

    void oneFilterServesAllTables() {
        StudioDriver user("garver6");
        QVERIFY(!user.find<QWidget>("areaFilter").isVisible());
        user.run();
        divideGarver(user);
        user.choose("areaFilter", "Area N");
        QCOMPARE(columnOf(user, "buses", "Bus"), QStringList({"1", "3", "5"}));
        QCOMPARE(columnOf(user, "generators", "Bus"), QStringList({"1", "3"}));
        QCOMPARE(user.rowCount("corridors"), 15 - 3);
        QCOMPARE(columnOf(user, "projects", "Corridor"), QStringList{"3-5"});
        QCOMPARE(columnOf(user, "flows", "Corridor"), QStringList({"1-2", "1-4", "1-5", "2-3", "3-5"}));
        user.choose("zoneFilter", "Several");
        auto& zones = user.find<QListWidget>("severalShown");
        zones.item(0)->setCheckState(Qt::Checked);
        zones.item(2)->setCheckState(Qt::Checked);
        static_cast<QDialog*>(zones.window())->accept();
        QCOMPARE(columnOf(user, "buses", "Bus"), QStringList({"1", "5"}));
        user.choose("areaFilter", "All");
        user.choose("voltageFilter", "230");
        QCOMPARE(columnOf(user, "buses", "Bus"), QStringList({"2", "6"}));

        user.clickCell("buses", 1, "Load");
        user.paste("1\n2\n");
        QCOMPARE(user.document.network().buses.size(), 6);
        StudioDriver::click(*user.find<QWidget>("buses").findChild<QAbstractButton*>("add"));
        QCOMPARE(user.rowCount("buses"), 7);
        QCOMPARE(user.find<QComboBox>("voltageFilter").currentText(), "All voltages");
    }

    void transfersFollowFromTheSchedule() {
        StudioDriver user("garver6");
        user.run();
        divideGarver(user);
        user.clickTab("Areas");
        user.awaitRows("transfers");
        // The south generates 545 MW, and takes 240 + 160.
        QCOMPARE(columnOf(user, "balances", "Export"), QStringList({"-145", "145"}));
        QCOMPARE(user.cellText("transfers", 0, "From"), "S");
        QCOMPARE(user.cellText("transfers", 0, "Transfer"), "145");
        user.clickCell("transfers", 0, "From");
        QCOMPARE(user.document.selection().corridors, (std::vector{0, 2, 5}));
        user.clickCell("balances", 1, "Area");
        QCOMPARE(user.find<QComboBox>("areaFilter").currentText(), "Area S");
    }

    void overloadsComeWorstFirstBeforeAndAfterThePlan() {
        StudioDriver user;
        openTriangle(user, Security::SingleOutage);
        user.clickTab("Overloads");
        user.awaitRows("overloads");
        QCOMPARE(columnOf(user, "overloads", "Worst"), QStringList(3, "! 150"));
        const int around = user.rowWith("overloads", "Corridor", "1-2");
        QCOMPARE(user.cellText("overloads", around, "Intact"), "50");
        QCOMPARE(user.cellText("overloads", around, "Outage"), "1-3");
        user.click("overloadsInOutages");
        user.awaitRows("overloads");
        QCOMPARE(columnOf(user, "overloads", "Intact"), QStringList({"100", "50", "50"}));
        user.click("overloadsInOutages");

        user.run();
        user.clickTab("Overloads");
        user.awaitRows("overloads");
        VERIFY_CONTAINS(user.text("overloadSummary"), "3 of 3 corridors before the plan, and none after");
        user.type("overloadsFilter", "2-1 1-3");
        const int row = user.rowWith("overloads", "Corridor", "1-2");
        const auto drawnLoading = [&](const QString& column) {
            user.clickCell("overloads", row, column);
            user.awaitFlows();
            const int corridor = user.document.selection().corridors.at(0);
            return qRound(100 *
                          user.window.workspace().diagram->overlay().flows->corridors[corridor].loading.value_or(0));
        };
        QCOMPARE(drawnLoading("Corridor"), 150);
        QCOMPARE(drawnLoading("Intact before"), 50);
        QCOMPARE(drawnLoading("Worst after"), qRound(user.cellText("overloads", row, "Worst after").toDouble()));
    }

    void anOutageNamesTheOverloadsThatItCounts() {
        StudioDriver user;
        openTriangle(user, Security::SingleOutage);
        user.clickTab("What-if");
        user.awaitRows("outages");
        const QString effect = user.cellText("outages", user.rowWith("outages", "Outage", "1-3"), "Effect");
        for (const char* part : {"2 new overloads", "1-2 at 150 %", "2-3"})
            VERIFY_CONTAINS(effect, part);
    }

    void everyRowLeadsToItsPlace_data() {
        QTest::addColumn<QString>("table");
        QTest::addColumn<QString>("column");
        QTest::addColumn<int>("row");
        QTest::newRow("steps") << "iterations"
                               << "Step" << 0;
        QTest::newRow("overloads") << "overloads"
                                   << "Corridor" << 0;
        QTest::newRow("projects") << "projects"
                                  << "Corridor" << 1;
        QTest::newRow("flows") << "flows"
                               << "Corridor" << 2;
        QTest::newRow("outages") << "outages"
                                 << "Outage" << 0;
        QTest::newRow("reasons") << "roles"
                                 << "Added" << 0;
    }

    void everyRowLeadsToItsPlace() {
        QFETCH(QString, table);
        QFETCH(QString, column);
        QFETCH(int, row);
        StudioDriver user("garver6");
        user.run("vgs");
        StudioDriver::reveal(user.table(table));
        user.awaitRows(table);
        const QSignalSpy pointed(&user.document, &Document::pointedAt);
        for (int time = 1; time <= 2; ++time) {
            user.clickTab("Tables");
            user.clickCell(table, row, column);
            QVERIFY(pointed.size() >= time && user.window.workspace().diagram->isVisible());
        }
        const QString label =
            QString::fromStdString(user.document.network().corridorLabel(user.document.selection().corridors.at(0)));
        VERIFY_CONTAINS(user.cellText(table, row, table == "iterations" ? "Circuit" : column), label);
    }

    void aProblemLeadsToItsEquipment() {
        StudioDriver user("garver6");
        user.typeInCell("corridors", 8, "Reactance", "0");
        user.clickCell("buses", 0, "Bus");
        user.awaitRows("problems");
        user.clickTab("Diagram");
        user.trigger("View/Problems");
        const QSignalSpy pointed(&user.document, &Document::pointedAt);
        user.press(Qt::CTRL | Qt::Key_A);
        QCOMPARE(user.document.selection(), Selection{.corridors = {8}});
        QVERIFY(!pointed.isEmpty() && user.window.workspace().diagram->isVisible());
    }

    void aComparedProjectLeadsToItsPlace() {
        StudioDriver user("garver6");
        user.run("vgs");
        StudioDriver::reveal(user.table("plans"));
        user.awaitRows("plans");
        user.clickCell("plans", user.rowWith("plans", "Corridor", "4-6"), "Corridor");
        QVERIFY(user.window.workspace().diagram->isVisible());
        QCOMPARE(user.document.selection().corridors, std::vector{13});
    }

    void noTabMovesWhenAnotherIsChosen() {
        StudioDriver user("garver6-staged");
        divideGarver(user);
        user.clickTab("Diagram");
        user.shown.playOutage(0);
        const QTabBar& bar = *user.window.workspace().centre->tabBar();
        const QPoint corner = bar.mapToGlobal(QPoint());
        for (const char* tab : {"Compare", "Tables", "Diagram"}) {
            user.clickTab(tab);
            QCoreApplication::processEvents();
            QCOMPARE(bar.mapToGlobal(QPoint()), corner);
            QVERIFY(bar.width() >= bar.sizeHint().width());
            QVERIFY(user.find<QWidget>("runs").isVisible());
        }
    }

    void theBottomPanelGrowsAndGivesItsRoomBack() {
        StudioDriver user("garver6");
        const QWidget& bottom = *user.window.workspace().bottom;
        const int height = bottom.height();
        user.click("taller");
        QTRY_VERIFY(bottom.height() > 1.5 * height);
        QVERIFY(user.window.workspace().diagram->isVisible());
        user.press(Qt::SHIFT | Qt::Key_F9);
        QTRY_COMPARE(bottom.height(), height);
    }

    void compareNamesOnlyTheSettingsThatDiffer() {
        StudioDriver user("garver6");
        user.run("vgs");
        user.choose("security", "N-1");
        user.run("vgs");
        user.clickTab("Compare");
        QTRY_VERIFY(user.text("comparisonWarnings").contains("other settings"));
        VERIFY_CONTAINS(user.text("comparisonWarnings"), "N-1");
        QVERIFY2(!user.text("comparisonWarnings").contains("dispatch"), qPrintable(user.text("comparisonWarnings")));
    }

    void outdatedNamesAllThatPreparationChanged() {
        StudioDriver user("garver6");
        user.trigger("Study/Prepare a study");
        user.type("grow-percent", "10");
        StudioDriver::waitUntil([&] { return user.find<PrepareDialog>("prepareDialog").isUpToDate(); }, "the preview");
        user.click("applyPreparation");
        QTRY_COMPARE(user.document.undoStack().count(), 1);
        user.run();
        user.trigger("Edit/Undo");
        VERIFY_CONTAINS(user.text("outdated"), "load");
    }

    void reasonsArriveOneByOne() {
        StudioDriver user("garver6");
        // As after a Stop that left no time to find them.
        Run run = user.run();
        run.verdict = Verdict{.feasible = true, .cost = 200};
        user.shown.showRun(std::make_shared<const Run>(run));
        VERIFY_CONTAINS(user.cellText("projects", 0, "Reason"), "Why this plan?");
        const QSignalSpy arrivals(user.table("roles").model(), &QAbstractItemModel::rowsInserted);
        user.clickTab("Why");
        QTRY_COMPARE(arrivals.size(), 3);
        VERIFY_CONTAINS(user.cellText("roles", 1, "Why"), "3-5 carries");
    }

    void anotherStudyStartsUnfiltered() {
        StudioDriver user("garver6");
        divideGarver(user);
        user.choose("areaFilter", "Area N");
        user.type("flowsFilter", "Ash");
        user.willAnswer(QMessageBox::Discard);
        user.trigger("File/Examples/Garver");
        user.awaitOpening();
        user.awaitFlows();
        QCOMPARE(user.rowCount("buses"), 6);
        QTRY_COMPARE(user.rowCount("flows"), 6);
    }

    void aRunWithoutAPlanSaysWhatToTry() {
        StudioDriver user("south46");
        user.choose("security", "N-1");
        user.choose("algorithm", "ga:");
        user.type("max_evaluations", "1");
        QVERIFY(!user.run().plan);
        QVERIFY(user.find<QWidget>("remedies").isVisible());
        VERIFY_CONTAINS(user.text("remedies"), "evaluations");
    }
};

GRIDWRIGHT_TEST(ResultTablesTest)
#include "result_tables_test.moc"
