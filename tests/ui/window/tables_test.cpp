#include "engine/io/examples.h"
#include "engine/model/edits.h"
#include "tests/support/suite.h"
#include "tests/ui/window/studio_driver.h"
#include "ui/common/widgets.h"
#include "ui/diagram/diagram_panel.h"

#include <QPushButton>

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
        QTest::newRow("text") << "buses" << "Load" << "much" << "not a number";
        QTest::newRow("ambiguous") << "buses" << "Load" << "1,200" << "two ways";
        QTest::newRow("duplicate") << "buses" << "Bus" << "2" << "already";
        QTest::newRow("unknown bus") << "corridors" << "To" << "9" << "no bus";
        QTest::newRow("loop") << "corridors" << "To" << "1" << "itself";
        QTest::newRow("fraction") << "corridors" << "Existing" << "1.5" << "whole";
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
        user.press(Qt::CTRL | Qt::Key_Z);
        QCOMPARE(user.rowCount("corridors"), 15);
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
                model.setData(model.index(below(model.rowCount()), below(model.columnCount())), entries[below(entries.size())]);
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
