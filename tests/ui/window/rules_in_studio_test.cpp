#include "engine/formats/common/files.h"
#include "engine/formats/open.h"
#include "engine/model/contingencies.h"
#include "tests/support/imports.h"
#include "tests/support/small_networks.h"
#include "tests/support/suite.h"
#include "tests/ui/diagram/diagram_rig.h"
#include "tests/ui/window/studio_driver.h"
#include "ui/tables/tables_panel.h"

#include <QClipboard>
#include <QTabWidget>
#include <QTextBrowser>

using namespace gridwright;
using test::StudioDriver;

struct RulesUser : StudioDriver {
    using StudioDriver::StudioDriver;
    explicit RulesUser(const Study& study) {
        writeStudy(study, folder.filePath("given.gridwright"));
        drop(folder.filePath("given.gridwright"));
        hands.waitForLayout();
    }

    bool offers(const QString& setting) { return find<QComboBox>(setting).isVisible(); }
    bool hasTab(const QString& table) {
        const QTabWidget& tabs = *window.findChild<TablesPanel*>();
        return tabs.isTabVisible(tabs.indexOf(&find<QWidget>(table)));
    }
    QStringList takenOut() {
        QStringList equipment;
        for (int row = 0; row < rowCount("contingencies"); ++row)
            equipment << cellText("contingencies", row, "Takes out");
        return equipment;
    }
    void removeRow(const QString& name, int row) {
        clickCell(name, row, "Name");
        click(*find<QWidget>(name).findChild<QAbstractButton*>("remove"));
    }
    void clickCorridor(int row, Qt::KeyboardModifiers held = {}) {
        reveal(hands.editor);
        hands.click(hands.atCorridor(row), held);
    }
    QString report() {
        exportTo("Report as HTML", folder.filePath("report.html"));
        return readFile(folder.filePath("report.html"));
    }
    void undo() { press(Qt::CTRL | Qt::Key_Z); }

    test::DiagramHands hands{*window.workspace().diagram};
};

class RulesInStudioTest : public QObject {
    Q_OBJECT

    static Case linkedTriangle() {
        Case network = test::triangle();
        network.links = {{.from = 0, .to = 2, .name = "Cable", .capacityMw = 60, .scheduledMw = {30}}};
        return network;
    }

private slots:
    void aNewcomerMeetsNoneOfIt() {
        RulesUser user("garver6");
        user.click("more");
        for (const char* setting : {"outages", "redispatch", "slack", "emergency_ratings"})
            QVERIFY2(!user.offers(setting), setting);
        QVERIFY(!user.hasTab("links") && !user.hasTab("contingencies"));
        QVERIFY(user.table("corridors").isColumnHidden(user.cell("corridors", 0, "Kind").column()));
        user.trigger("Edit/DC links");
        QVERIFY(user.hasTab("links") && !user.hasTab("contingencies"));
    }

    void eachRuleShowsWhereItApplies() {
        Case network = test::triangle();
        network.corridors[0].emergencyMw = 150;
        network.generators[0].scheduledMw = {140};
        network.contingencies = {{"Tower", "corridor", "1-2"}};
        RulesUser user(Study{network});
        user.click("more");
        QVERIFY(user.offers("slack") && !user.offers("outages") && !user.offers("emergency_ratings"));
        user.choose("security", "N-1");
        user.choose("outages", "Listed");
        QVERIFY(!user.offers("redispatch"));
        // With 1-2 out, 1-3 carries all 150 MW: its emergency rating, and half as much again as its normal one.
        QCOMPARE(user.run().verdict.value_or(Verdict{.cost = -1}).cost, 0.0);
        user.choose("emergency_ratings", "Off");
        QCOMPARE(user.run().verdict.value_or(Verdict()).cost, 10.0);
        VERIFY_CONTAINS(user.cell("projects", 0, "Reason").data(Qt::ToolTipRole).toString(),
                        "1-3 carries 150 % of its rating when contingency Tower is out");
        user.choose("dispatch", "Rescheduling");
        user.choose("redispatch", "Preventive");
        QVERIFY(!user.offers("slack") && user.document.settings().isPreventive());
        user.run();
        const QString report = user.report();
        for (const char* part : {"only 1 listed contingency (Tower)", "emergency ratings are not used", "Preventive",
                                 "50 MW must be shed to keep 1-3 within its rating"})
            VERIFY_CONTAINS(report, part);
    }

    void theSelectionBecomesAContingencyThatCanBePlayed() {
        RulesUser user(Study{linkedTriangle()});
        user.awaitFlows();
        QCOMPARE(user.hands.texts(diagram::Label::Kind::Link), QStringList{"DC 30 MW"});
        user.clickCorridor(1);
        user.hands.click(user.hands.inView(diagram::alongPath(user.hands.editor.sheet().links[0].path, 0.4).point),
                         Qt::ShiftModifier);
        user.press(Qt::Key_K);
        QVERIFY(user.hasTab("contingencies"));
        QCOMPARE(user.takenOut(), QStringList({"a circuit of 1-2", "link Cable"}));

        user.trigger("View/What-if");
        QTRY_COMPARE(user.rowCount("outages"), 4);
        const int row = user.rowWith("outages", "Outage", "1-2 and link Cable");
        QCOMPARE(user.cellText("outages", row, "Peak"), "! 150");
        user.clickCell("outages", row, "Outage");
        user.awaitFlows();
        QCOMPARE(user.hands.editor.sheet().outageMarks.size(), 2);
        QCOMPARE(user.hands.texts(diagram::Label::Kind::Overload), QStringList{"! 150 %"});
        user.undo();
        user.awaitFlows();
        QVERIFY(user.hands.editor.sheet().outageMarks.empty());
        QTRY_COMPARE(user.rowCount("outages"), 3);
    }

    void theWorstOutageMayLeaveTheList() {
        Case network = test::triangle();
        network.contingencies = {{"Tower", "corridor", "1-2"}};
        RulesUser user(Study{network, {.security = Security::SingleOutage, .outages = Outages::Listed}});
        user.run();
        user.choose("shownFlows", "Flows in the worst");
        user.awaitFlows();
        QCOMPARE(user.hands.editor.sheet().outageMarks.size(), 1);
        user.removeRow("contingencies", 0);
        QVERIFY(!user.shown.worstOutage() && !user.shown.situation().outage);
    }

    void rowsKeepMeaningTheirEquipment() {
        Case network = linkedTriangle();
        network.generators.resize(3, {.bus = 1, .scheduledMw = {0}});
        network.contingencies = {{"A", "corridor", "", 3},
                                 {"B", "corridor", "1-2"},
                                 {"C", "bus", "2"},
                                 {"D", "generator", "", 3},
                                 {"E", "link", "Cable"}};
        RulesUser user(Study{network});
        const auto rowMeant = [&](int item) {
            return findEquipment(user.hands.network(), user.hands.network().contingencies[item]);
        };

        user.typeInCell("buses", 1, "Bus", "Mid");
        user.typeInCell("links", 0, "Name", "Sea");
        const QStringList renamed{"a circuit of Mid-3", "a circuit of 1-Mid", "bus Mid", "generator at bus Mid",
                                  "link Sea"};
        QCOMPARE(user.takenOut(), renamed);
        user.removeRow("generators", 1); // The twin of the one that D names.
        QCOMPARE(rowMeant(3), 1);
        user.clickCell("buses", 0, "Bus");
        user.press(Qt::CTRL | Qt::Key_I);
        QCOMPARE(user.takenOut(), renamed);
        QCOMPARE(user.cellText("links", 0, "To"), "3");

        user.clickCell("corridors", 0, "From");
        QGuiApplication::clipboard()->setText("Mid\t3\n1\t3\n1\tMid\n1\tMid\n");
        user.press(Qt::CTRL | Qt::Key_V);
        QCOMPARE(user.takenOut(), renamed);
        QCOMPARE(rowMeant(0), 0);
        user.removeRow("corridors", 0);
        QCOMPARE(user.takenOut(), renamed.mid(1));
        while (user.document.undoStack().canUndo())
            user.undo();
        QVERIFY(user.hands.network().contingencies == network.contingencies);
    }

    void theTableOffersKindsAndMarksFaults() {
        RulesUser user(Study{test::triangle()});
        user.trigger("Edit/Contingencies");
        StudioDriver::click(*user.find<QWidget>("contingencies").findChild<QAbstractButton*>("add"));
        user.typeInCell("contingencies", 0, "Name", "3");
        const auto fault = [&] { return user.cell("contingencies", 0, "Name").data(Qt::ToolTipRole).toString(); };
        QTRY_VERIFY(fault().contains("there is no corridor"));
        user.clickCell("contingencies", 0, "Kind");
        user.press(Qt::Key_F2);
        auto* kinds = qobject_cast<QComboBox*>(user.window.focusWidget());
        QVERIFY(kinds && kinds->count() == 4);
        QTest::keyClick(kinds, Qt::Key_B);
        QTest::keyClick(kinds, Qt::Key_Return);
        QTRY_VERIFY(fault().isEmpty());
        QCOMPARE(user.takenOut(), QStringList{"bus 3"});
        user.typeInCell("contingencies", 0, "Row", "1");
        QCOMPARE(user.takenOut(), QStringList{"bus 1"});
        user.typeInCell("contingencies", 0, "Name", "2");
        QCOMPARE(user.takenOut(), QStringList{"bus 2"});
    }

    void aFileAddsItsContingencies() {
        RulesUser user(Study{test::triangle()});
        const test::Scratch scratch;
        user.willChooseFile(scratch.write("list.con", "CONTINGENCY Known\nDISCONNECT BUS 2\nEND\n"
                                                      "CONTINGENCY Stray\nDISCONNECT BUS 9\nEND\nEND\n"));
        user.trigger("File/Read contingencies");
        user.awaitOpening();
        VERIFY_CONTAINS(user.find<QTextBrowser>("importNotes").toPlainText(), "Stray");
        QCOMPARE(user.takenOut(), QStringList{"bus 2"});
        user.trigger("Edit/Undo");
        QCOMPARE(user.rowCount("contingencies"), 0);
    }

    void theThirdRatingCanBeChosenOnImport() {
        RulesUser user;
        user.drop(test::sourcePath("tests/validation/faults/emergency-ratings.m"));
        QCOMPARE(user.hands.network().corridors[0].emergencyMw, 120.0);
        QTest::keyClick(&user.find<QComboBox>("emergencyFrom"), Qt::Key_Down);
        QTRY_COMPARE(user.hands.network().corridors[0].emergencyMw, 130.0);
        QCOMPARE(user.find<QComboBox>("emergencyFrom").currentIndex(), 1);
    }

    void thePlanWithExceptionsIsOneClickAway() {
        RulesUser user(Study{test::triangleWithSpur(), {.security = Security::SingleOutage}});
        user.startRun();
        QTRY_VERIFY(user.shown.run() && user.shown.run()->partial);
        const QString exception = "With a circuit of 3-4 out, bus 4 is cut off and lacks 20 MW.";
        VERIFY_CONTAINS(user.text("reasons"), exception);
        VERIFY_CONTAINS(user.text("remedies"), "meshed outages");
        VERIFY_CONTAINS(user.text("partialPlan"), "Not secure: a plan for 20 ");
        const QString report = user.report();
        for (const QString& part : QStringList{exception, "meshed outages", "Not secure: a plan for 20 "})
            VERIFY_CONTAINS(report, part);
        user.click("showPartialPlan");
        QTRY_COMPARE(user.text("outcome"), "20, infeasible");
        QTRY_COMPARE(user.hands.texts(diagram::Label::Kind::Added), QStringList{"+2"});
        user.undo();
        QVERIFY(user.shown.run()->partial && user.document.whatIf().empty());
    }

    void aTransformerIsPlannedAndLostWhole() {
        RulesUser user(Study{test::threeWindings()});
        QCOMPARE(user.hands.texts(diagram::Label::Kind::Bus), QStringList({"1", "2", "3"}));
        user.clickCorridor(2);
        user.press(Qt::SHIFT | Qt::Key_Plus);
        QTRY_COMPARE(user.text("outcome"), "10");
        QCOMPARE(user.cellText("projects", 0, "Corridor"), "1-2-3");
        QTRY_COMPARE(user.hands.panel.highlightedCorridors().size(), 3);
        user.press(Qt::Key_O);
        QTRY_COMPARE(user.hands.editor.sheet().outageMarks.size(), 3);
        user.clickCorridor(1);
        user.press(Qt::Key_Minus);
        QVERIFY(user.document.whatIf().empty());

        user.press(Qt::Key_C);
        user.hands.click(user.hands.atBus(0));
        user.hands.click(user.hands.atBus(3));
        QCOMPARE(user.hands.network().corridors.size(), 3);
    }
};

GRIDWRIGHT_TEST(RulesInStudioTest)
#include "rules_in_studio_test.moc"
