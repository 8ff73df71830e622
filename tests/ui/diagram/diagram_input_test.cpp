#include "tests/support/suite.h"
#include "tests/ui/diagram/diagram_rig.h"

#include <QSignalSpy>

using namespace gridwright;
using namespace gridwright::diagram;
using test::DiagramRig;

class DiagramInputTest : public QObject {
    Q_OBJECT

private slots:
    void clicksSelect() {
        DiagramRig rig("garver6");
        rig.click(rig.atBus(2));
        QVERIFY(rig.document.selection() == Selection{.buses = {2}});
        rig.click(rig.atCorridor(0), Qt::ShiftModifier);
        QVERIFY((rig.document.selection() == Selection{.buses = {2}, .corridors = {0}}));
        rig.click(rig.atBus(2), Qt::ControlModifier);
        QVERIFY(rig.document.selection() == Selection{.corridors = {0}});
        rig.click(rig.inView(rig.editor.sheet().symbols.front().head()));
        QVERIFY(rig.document.selection() == Selection{.generators = {0}});
        rig.click({5, 40});
        QVERIFY(rig.document.selection().empty());
        QCOMPARE(rig.steps(), 0);

        const QSignalSpy edits(&rig.panel, &DiagramPanel::editRequested);
        QTest::mouseDClick(&rig.editor, Qt::LeftButton, {}, rig.atBus(3));
        QVERIFY(rig.document.selection() == Selection{.buses = {3}});
        rig.key(Qt::Key_Return);
        QCOMPARE(edits.size(), 2);
    }

    void showsWhatIsSelectedElsewhere() {
        DiagramRig rig("south46");
        const QImage plain = rig.editor.grab().toImage();
        rig.document.select({.corridors = {0}});
        QVERIFY(rig.editor.grab().toImage() != plain);
        rig.editor.zoomBy(4, rig.atBus(0));
        QVERIFY(!rig.editor.rect().contains(rig.atBus(34)));
        rig.document.select({.buses = {34}});
        QVERIFY(rig.editor.rect().contains(rig.atBus(34)));
    }

    void zoomsPansAndFits() {
        DiagramRig rig("south46");
        const QPoint fitted = rig.atBus(9);
        const double zoom = rig.editor.camera().zoom;
        QWheelEvent wheel(fitted, fitted, {}, {0, 360}, {}, {}, Qt::NoScrollPhase, false);
        QCoreApplication::sendEvent(&rig.editor, &wheel);
        QVERIFY(rig.editor.camera().zoom > 1.5 * zoom);
        QVERIFY((rig.atBus(9) - fitted).manhattanLength() <= 2);

        const QPoint zoomed = rig.atBus(9);
        rig.drag({300, 200}, {340, 170}, Qt::MiddleButton);
        rig.key(Qt::Key_H);
        rig.drag(rig.atBus(9), rig.atBus(9) + QPoint(10, 0));
        QCOMPARE(rig.atBus(9), zoomed + QPoint(50, -30));
        QCOMPARE(rig.steps(), 0);

        rig.key(Qt::Key_0, Qt::ControlModifier);
        QCOMPARE(rig.atBus(9), fitted);
        rig.panel.resize(1200, 700);
        QTRY_VERIFY(rig.editor.camera().zoom > 1.4 * zoom);
    }

    void aDragIsOneUndoStepOnTheGrid() {
        DiagramRig rig("garver6");
        const Case before = rig.network();
        const QPointF origin = rig.position(1);
        const QPoint bystander = rig.atBus(0);
        rig.drag(rig.atBus(1), rig.inView(origin + QPointF(42, -28)));
        QCOMPARE(rig.position(1), origin + QPointF(40, -30));
        QCOMPARE(rig.atBus(0), bystander);
        QCOMPARE(rig.steps(), 1);
        rig.document.undoStack().undo();
        QVERIFY(rig.network() == before);
    }

    void aRubberBandSelectsAndItsBusesMoveTogether() {
        DiagramRig rig("garver6");
        const Case before = rig.network();
        rig.drag({3, 25}, QPoint(rig.atBus(4).x() + 60, rig.atBus(2).y() + 50));
        QCOMPARE(rig.document.selection().buses, std::vector({2, 4}));
        QCOMPARE(rig.document.selection().corridors, std::vector{rig.corridor("3-5")});
        const QPointF other = rig.position(4);
        rig.drag(rig.atBus(2), rig.inView(rig.position(2) + QPointF(20, 0)));
        QCOMPARE(rig.position(4), other + QPointF(20, 0));
        QVERIFY(rig.network().buses[0] == before.buses[0]);
    }

    void aDragSurvivesEscapeUndoAndDelete_data() {
        QTest::addColumn<QString>("interruption");
        for (const char* name : {"escape", "undo", "delete", "open"})
            QTest::newRow(name) << name;
    }
    void aDragSurvivesEscapeUndoAndDelete() {
        QFETCH(QString, interruption);
        DiagramRig rig("garver6");
        const Case before = rig.network();
        rig.press(rig.atBus(5));
        rig.moveTo({400, 300});
        QVERIFY(rig.network() != before);
        if (interruption == "undo")
            rig.document.undoStack().undo();
        else if (interruption == "open")
            rig.document.reset({});
        else
            rig.key(interruption == "escape" ? Qt::Key_Escape : Qt::Key_Delete);
        const Case interrupted = rig.network();
        rig.moveTo({500, 200});
        rig.editor.grab();
        rig.release({500, 200});
        QVERIFY(rig.network() == interrupted);
        QCOMPARE(rig.steps(), interruption == "delete" ? 2 : 0);
        rig.document.undoStack().setIndex(0);
        QVERIFY(interruption == "open" || rig.network() == before);
    }

    void drawsAndDeletes() {
        DiagramRig rig;
        rig.key(Qt::Key_B);
        QVERIFY(rig.action("busTool")->isChecked());
        for (const QPoint point : {QPoint(150, 100), QPoint(450, 100), QPoint(300, 300), QPoint(300, 300)})
            rig.click(point);
        QCOMPARE(rig.network().buses.size(), 3);
        QVERIFY((rig.atBus(0) - QPoint(150, 100)).manhattanLength() <= 10);

        rig.key(Qt::Key_C);
        rig.drag(rig.atBus(0), rig.atBus(1));
        rig.drag(rig.atBus(0), {500, 350});
        rig.key(Qt::Key_E);
        for (const int bus : {2, 1, 1, 2})
            rig.click(rig.atBus(bus));
        QCOMPARE(rig.network().corridors.size(), 2);
        QCOMPARE(rig.network().corridors[rig.corridor("1-2")].existing, 0);
        QCOMPARE(rig.network().corridors[rig.corridor("3-2")].existing, 2);

        rig.key(Qt::Key_G);
        rig.click(rig.atBus(0));
        rig.key(Qt::Key_L);
        rig.click(rig.atBus(2));
        QCOMPARE(rig.network().generators.at(0).bus, 0);
        QCOMPARE(rig.network().loads.at(0).bus, 2);

        rig.key(Qt::Key_Escape);
        QVERIFY(rig.action("selectTool")->isChecked());
        rig.click(rig.atBus(2));
        rig.key(Qt::Key_Delete);
        QCOMPARE(rig.network().buses.size(), 2);
        QCOMPARE(rig.network().corridors.size(), 1);
        QVERIFY(rig.network().loads.empty());
        rig.document.undoStack().setIndex(0);
        QVERIFY(rig.network() == Case());
    }

    void worksFromTheKeyboardAlone() {
        DiagramRig rig;
        for (const Qt::Key key : {Qt::Key_B, Qt::Key_Return, Qt::Key_Return})
            rig.key(key);
        QCOMPARE(rig.position(1), rig.position(0) + QPointF(120, 0));
        const int steps = rig.steps();
        rig.key(Qt::Key_Down);
        rig.key(Qt::Key_Down, Qt::ShiftModifier);
        QCOMPARE(rig.position(1), rig.position(0) + QPointF(120, 60));
        QCOMPARE(rig.steps(), steps + 1);

        rig.key(Qt::Key_Left, Qt::ControlModifier | Qt::ShiftModifier);
        rig.key(Qt::Key_E);
        rig.key(Qt::Key_Return);
        QCOMPARE(rig.network().corridors.at(0).existing, 1);
        rig.key(Qt::Key_PageDown);
        QVERIFY(rig.document.selection() == Selection{.buses = {0}});
        rig.key(Qt::Key_L);
        rig.key(Qt::Key_Return);
        QCOMPARE(rig.network().loads.at(0).bus, 0);
        rig.key(Qt::Key_A, Qt::ControlModifier);
        rig.key(Qt::Key_Delete);
        QVERIFY(rig.network() == Case());
    }
};

GRIDWRIGHT_TEST(DiagramInputTest)
#include "diagram_input_test.moc"
