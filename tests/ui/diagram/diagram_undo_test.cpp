#include "tests/support/suite.h"
#include "tests/ui/diagram/diagram_rig.h"
#include "tests/ui/window/studio_driver.h"

using namespace gridwright;

class DiagramUndoTest : public QObject {
    Q_OBJECT

private slots:
    void undoTakesBackOnlyWhatIsUnfinished_data() {
        QTest::addColumn<QString>("gesture");
        QTest::addColumn<bool>("byMenu");
        for (const char* gesture : {"circuit", "candidate", "box", "move"}) {
            QTest::addRow("%s, key", gesture) << gesture << false;
            QTest::addRow("%s, menu", gesture) << gesture << true;
        }
    }

    void undoTakesBackOnlyWhatIsUnfinished() {
        QFETCH(QString, gesture);
        QFETCH(bool, byMenu);
        test::StudioDriver user("garver6");
        test::DiagramHands hands(*user.window.findChild<DiagramPanel*>());
        const auto undo = [&] { byMenu ? user.trigger("Edit/Undo") : user.press(Qt::CTRL | Qt::Key_Z); };
        const Case untouched = hands.network();
        hands.key(Qt::Key_E);
        QCoreApplication::processEvents();
        hands.click(hands.atBus(0));
        hands.click(hands.atBus(5));
        const Case drawn = hands.network();
        QCOMPARE(drawn.corridors[hands.corridor("1-6")].existing, 1);

        hands.key(gesture == "circuit" ? Qt::Key_E : gesture == "candidate" ? Qt::Key_C : Qt::Key_S);
        const QPoint start = gesture == "box" ? QPoint(5, 40) : hands.atBus(1);
        if (hands.editor.tool() == diagram::Tool::Select)
            hands.press(start);
        else
            hands.click(start);
        hands.moveTo(start + QPoint(40, 40));
        undo();
        hands.release(hands.atBus(3));
        QVERIFY(hands.network() == drawn);
        undo();
        QVERIFY(hands.network() == untouched);
    }

    void undoDropsTheFirstCircuitOfAll() {
        test::StudioDriver user("garver6");
        test::DiagramHands hands(*user.window.findChild<DiagramPanel*>());
        hands.key(Qt::Key_E);
        QCoreApplication::processEvents();
        hands.click(hands.atBus(0));
        user.press(Qt::CTRL | Qt::Key_Z);
        hands.click(hands.atBus(5));
        QCOMPARE(hands.steps(), 0);
    }
};

GRIDWRIGHT_TEST(DiagramUndoTest)
#include "diagram_undo_test.moc"
