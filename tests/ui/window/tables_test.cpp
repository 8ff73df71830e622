#include "engine/formats/study/examples.h"
#include "engine/model/edits.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"
#include "tests/ui/window/studio_driver.h"
#include "ui/common/widgets.h"
#include "ui/diagram/diagram_panel.h"

#include <QClipboard>
#include <QInputDialog>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QStatusBar>

#include <random>

using namespace gridwright;
using test::StudioDriver;

class TablesTest : public QObject {
    Q_OBJECT

    static void clickIn(StudioDriver& user, const QString& table, const QString& button) {
        StudioDriver::click(*user.find<QWidget>(table).findChild<QAbstractButton*>(button));
    }

    static QString refusal(StudioDriver& user, const QString& table) {
        return user.find<QWidget>(table).findChild<Notice*>()->text();
    }

private slots:
    void aCaseTypedFromNothingIsSolved() {
        StudioDriver user;
        user.trigger("File/New");
        for (const char* table : {"buses", "buses", "generators", "corridors"})
            clickIn(user, table, "add");
        user.typeInCell("buses", 1, "Load", "250");
        user.typeInCell("generators", 0, "Bus", "1");
        user.typeInCell("generators", 0, "Schedule", "250");
        user.typeInCell("corridors", 0, "Rating", "100");
        user.typeInCell("corridors", 0, "Cost", "7,5");
        user.run("vgs");
        QCOMPARE(user.text("outcome"), "22.5");
    }

    void badCellsAreRefusedWithTheReason_data() {
        QTest::addColumn<QString>("table");
        QTest::addColumn<QString>("column");
        QTest::addColumn<QString>("typed");
        QTest::addColumn<QString>("reason");
        QTest::newRow("text") << "buses"
                              << "Load"
                              << "much"
                              << "not a number";
        QTest::newRow("ambiguous") << "buses"
                                   << "Load"
                                   << "1,200"
                                   << "two ways";
        QTest::newRow("duplicate") << "buses"
                                   << "Bus"
                                   << "2"
                                   << "already";
        QTest::newRow("unknown bus") << "corridors"
                                     << "To"
                                     << "9"
                                     << "no bus";
        QTest::newRow("loop") << "corridors"
                              << "To"
                              << "1"
                              << "itself";
        QTest::newRow("fraction") << "corridors"
                                  << "Existing"
                                  << "1.5"
                                  << "whole";
    }

    void badCellsAreRefusedWithTheReason() {
        QFETCH(QString, table);
        QFETCH(QString, column);
        QFETCH(QString, typed);
        QFETCH(QString, reason);
        StudioDriver user("garver6");
        user.typeInCell(table, 0, column, typed);
        QVERIFY2(refusal(user, table).contains(reason), qPrintable(refusal(user, table)));
        QVERIFY(!user.document.isModified());
    }

    void aProblemLeadsToItsCell() {
        StudioDriver user("garver6");
        user.typeInCell("corridors", 8, "Reactance", "0");
        QTRY_VERIFY(user.rowCount("problems") > 0);
        QVERIFY(!user.find<QPushButton>("run").isEnabled());
        user.clickCell("buses", 0, "Bus");
        user.clickCell("problems", 0, "Problem");
        QVERIFY(user.table("corridors").hasFocus());
        QCOMPARE(user.table("corridors").currentIndex(), user.cell("corridors", 8, "Reactance"));
        QVERIFY(user.cell("corridors", 8, "Reactance").data(Qt::ToolTipRole).toString().contains("reactance"));
        user.press(Qt::CTRL | Qt::Key_Z);
        QTRY_COMPARE(user.rowCount("problems"), 0);
    }

    void selectionFollowsBothWays() {
        StudioDriver user("garver6");
        user.clickCell("buses", 3, "Bus");
        QCOMPARE(user.document.selection().buses, std::vector{3});
        user.document.select({.corridors = {4}});
        QVERIFY(!user.table("buses").selectionModel()->hasSelection());
        emit user.window.workspace().diagram->editRequested();
        QVERIFY(user.table("corridors").isVisible());
        QVERIFY(user.table("corridors").selectionModel()->isRowSelected(4));
    }

    void removingABusTakesItsCorridors() {
        StudioDriver user("garver6");
        user.clickCell("buses", 5, "Bus");
        clickIn(user, "buses", "remove");
        QCOMPARE(user.rowCount("corridors"), 10);
        QCOMPARE(user.rowCount("generators"), 2);
        QVERIFY(user.window.statusBar()->currentMessage().contains("1 bus with 5 corridors and 1 generator"));
        user.press(Qt::CTRL | Qt::Key_Z);
        QCOMPARE(user.rowCount("corridors"), 15);
    }

    void sortedAndFilteredRowsStillEditTheRightBus() {
        StudioDriver user("garver6");
        user.table("buses").sortByColumn(user.cell("buses", 0, "Load").column(), Qt::AscendingOrder);
        QCOMPARE(user.cellText("buses", 1, "Bus"), "3");
        user.typeInCell("buses", 1, "Load", "999");
        QCOMPARE(busLoadsMw(user.document.network(), 0)[2], 999);
        QCOMPARE(user.cellText("buses", 1, "Bus"), "3");
        QCOMPARE(user.document.selection().buses, std::vector{2});
        user.type("busesFilter", "240");
        QCOMPARE(user.rowCount("buses"), 2);
        QVERIFY2(user.text("busesTotals").contains("Load: 480 MW"), qPrintable(user.text("busesTotals")));
    }

    void theFilterFindsACorridorAsResultsCallIt_data() {
        QTest::addColumn<QString>("typed");
        QTest::addColumn<QStringList>("found");
        QTest::newRow("as written") << "2-6" << QStringList{"2-6"};
        QTest::newRow("from the other end") << "6-2" << QStringList{"2-6"};
        QTest::newRow("spaced") << "2 - 6" << QStringList{"2-6"};
        QTest::newRow("with its row") << "2-6#9" << QStringList{"2-6"};
        QTest::newRow("with another row") << "2-6#1" << QStringList();
        QTest::newRow("not as part of 1-16") << "1-1" << QStringList();
        QTest::newRow("not as part of 16-2") << "6-1" << QStringList{"1-6"};
        QTest::newRow("a row's number is no bus") << "14" << QStringList();
    }

    void theFilterFindsACorridorAsResultsCallIt() {
        QFETCH(QString, typed);
        QFETCH(QStringList, found);
        StudioDriver user("garver6");
        user.typeInCell("buses", 4, "Bus", "16");
        user.type("corridorsFilter", typed);
        QStringList shown;
        for (int row = 0; row < user.rowCount("corridors"); ++row)
            shown << user.cellText("corridors", row, "From") + '-' + user.cellText("corridors", row, "To");
        QCOMPARE(shown, found);
    }

    void aPasteAddsNoRowsBehindAFilter() {
        StudioDriver user("garver6");
        user.type("corridorsFilter", "6");
        QCOMPARE(user.rowCount("corridors"), 5);
        user.clickCell("corridors", 0, "Rating");
        user.paste("1\n2\n3\n4\n5\n6\n7\n");
        VERIFY_CONTAINS(refusal(user, "corridors"), "7 rows, and would add 2");
        QVERIFY(!user.document.isModified());
        user.paste("11\n12\n13\n14\n15\n");
        QCOMPARE(user.document.network().corridors.size(), 15);
        QCOMPARE(user.document.network().corridors.back().capacityMw, 15.0);

        user.type("busesFilter", "240");
        user.clickCell("buses", 0, "Load");
        user.paste("Bus\tLoad\nNew\t5\n");
        VERIFY_CONTAINS(refusal(user, "buses"), "would add 1");
        user.press(Qt::CTRL | Qt::Key_I);
        QCOMPARE(user.rowCount("buses"), 7);
    }

    void aBlockWithHeadingsFindsItsBuses() {
        StudioDriver user("garver6");
        user.clickCell("buses", 0, "Name");
        QGuiApplication::clipboard()->setText("load_mw\tBus\r\n1,250\t4\r\n0,5\tNew\r\n");
        user.press(Qt::CTRL | Qt::Key_V);
        QCOMPARE(busLoadsMw(user.document.network(), 0), (std::vector<double>{80, 240, 40, 1.25, 240, 0, 0.5}));
        QCOMPARE(user.document.network().buses.back().label, "New");
        QCOMPARE(user.document.undoStack().count(), 1);
    }

    void aBlockIsRefusedAsAWhole() {
        StudioDriver user("garver6");
        user.clickCell("corridors", 0, "From");
        QGuiApplication::clipboard()->setText("2\t1\n3\t9\n");
        user.press(Qt::CTRL | Qt::Key_V);
        QVERIFY(refusal(user, "corridors").startsWith("Row 2, To"));
        QVERIFY(!user.document.isModified());
        QGuiApplication::clipboard()->setText("2\t1\n");
        user.press(Qt::CTRL | Qt::Key_V);
        QCOMPARE(user.document.network().corridorLabel(0), "2-1");
    }

    void copiedTablesRebuildTheCase() {
        StudioDriver source("ieee24-a");
        source.typeInCell("buses", 0, "Name", "=\"North\"");
        StudioDriver copy;
        copy.trigger("File/New");
        for (const char* table : {"buses", "generators", "corridors"}) {
            source.clickCell(table, 0, "Name");
            source.press(Qt::CTRL | Qt::Key_A);
            source.press(Qt::CTRL | Qt::SHIFT | Qt::Key_C);
            QVERIFY(!QGuiApplication::clipboard()->text().contains("\"="));
            StudioDriver::reveal(copy.table(table));
            copy.table(table).setFocus();
            copy.press(Qt::CTRL | Qt::Key_V);
        }
        QVERIFY(sameElectricalData(copy.document.network(), source.document.network()));
        QCOMPARE(copy.cellText("buses", 0, "Name"), "=\"North\"");
    }

    void fillDownAndScale() {
        StudioDriver user("garver6");
        user.clickCell("buses", 0, "Load");
        user.clickCell("buses", 2, "Load", Qt::ShiftModifier);
        user.press(Qt::CTRL | Qt::Key_D);
        user.press(Qt::CTRL | Qt::Key_Space);
        user.whenOpen<QInputDialog>([](QInputDialog& dialog) {
            dialog.setDoubleValue(-25);
            dialog.accept();
        });
        user.press(Qt::CTRL | Qt::Key_M);
        QCOMPARE(busLoadsMw(user.document.network(), 0), (std::vector<double>{60, 60, 60, 120, 180, 0}));
        QCOMPARE(user.document.undoStack().count(), 2);
    }

    void insertingOrRenamingABusKeepsTheCorridors() {
        StudioDriver user("garver6");
        user.clickCell("buses", 1, "Bus");
        user.press(Qt::CTRL | Qt::Key_I);
        QCOMPARE(user.cellText("buses", 1, "Bus"), "7");
        user.typeInCell("buses", 2, "Bus", "Mill");
        QCOMPARE(user.document.network().corridorLabel(0), "1-Mill");
        QCOMPARE(user.cellText("buses", 2, "Load"), "240");
    }

    void typingSurvivesALayoutInTheBackground() {
        StudioDriver user("garver6");
        const auto typeWhileABusMoves = [&](const QString& text) {
            QTest::keyClicks(user.window.focusWidget(), text);
            Case network = user.document.network();
            network.buses[0].x = network.buses[0].x.value_or(0) + 10;
            user.document.adoptPositions(std::move(network));
            user.press(Qt::Key_Tab);
        };
        user.clickCell("buses", 0, "Name");
        user.press(Qt::Key_F2);
        typeWhileABusMoves("Harbour");
        QTRY_COMPARE(user.cellText("buses", 0, "Name"), "Harbour");
        for (const char* key : {"credit", "description"}) {
            StudioDriver::reveal(user.find<QWidget>(key));
            user.find<QWidget>(key).setFocus();
            user.press(Qt::CTRL | Qt::Key_A);
            typeWhileABusMoves("Mine");
        }
        QCOMPARE(user.document.network().credit + user.document.network().description, "MineMine");
        user.press(Qt::CTRL | Qt::Key_Z);
        QVERIFY(user.find<QPlainTextEdit>("description").toPlainText().startsWith("The classic"));
    }

    void randomEditsUndoToTheStart() {
        StudioDriver user("garver6-staged");
        const Case start = user.document.network();
        const QStringList tables{"buses", "generators", "loads", "corridors", "stages", "scenarios"};
        const QStringList entries{"", "0", "1", "2", "-3", "0.25", "1e9", "x"};
        std::mt19937 random(7);
        const auto below = [&](qsizetype count) { return static_cast<int>(random() % count); };
        for (int edit = 0; edit < 300; ++edit) {
            const QString& name = tables[below(tables.size())];
            QAbstractItemModel& model = *user.table(name).model();
            const int action = below(10);
            if (action == 0 || model.rowCount() == 0) {
                clickIn(user, name, "add");
            } else if (action == 1) {
                user.table(name).selectRow(below(model.rowCount()));
                clickIn(user, name, "remove");
            } else if (action == 2) {
                user.document.undoStack().undo();
            } else {
                model.setData(model.index(below(model.rowCount()), below(model.columnCount())),
                              entries[below(entries.size())]);
            }
            QCOMPARE(user.rowCount("corridors"), countOf(user.document.network().corridors));
        }
        QVERIFY(user.document.undoStack().index() > 50);
        const Case end = user.document.network();
        const int last = user.document.undoStack().index();
        user.document.undoStack().setIndex(0);
        QVERIFY(sameElectricalData(user.document.network(), start));
        user.document.undoStack().setIndex(last);
        QVERIFY(sameElectricalData(user.document.network(), end));
    }
};

GRIDWRIGHT_TEST(TablesTest)
#include "tables_test.moc"
