// The sheet of a very large case is built in the background.
#include "tests/support/suite.h"
#include "tests/ui/diagram/diagram_rig.h"

using namespace gridwright;
using namespace gridwright::diagram;
using test::DiagramRig;

namespace {

constexpr int chainBuses = 3200;

/// Corridor n joins bus n to the next. Only the last hundred buses are in area B.
Study longChain() {
    Case network;
    for (int bus = 0; bus < chainBuses; ++bus) {
        network.buses.push_back({.label = std::to_string(bus),
                                 .x = bus % 60 * 100,
                                 .y = 2 * (bus - bus % 60),
                                 .area = bus < chainBuses - 100 ? "A" : "B"});
        if (bus > 0)
            network.corridors.push_back({.from = bus - 1, .to = bus, .existing = 1});
    }
    return {network};
}

} // namespace

class LargeDrawingTest : public QObject {
    Q_OBJECT

private slots:
    void thePictureCatchesUpWithQuickEdits() {
        DiagramRig rig(longChain());
        rig.editor.goToBus(70);
        const QPointF before = rig.position(70);
        for (int step = 0; step < 3; ++step)
            rig.key(Qt::Key_Down);
        QVERIFY(rig.editor.isDrawing());
        QCOMPARE(rig.editor.sheet().bars[70].centre, before);
        rig.waitForLayout();
        QCOMPARE(rig.editor.sheet().bars[70].centre, before + QPointF(0, 30));
        rig.document.undoStack().undo();
        QCOMPARE(rig.position(70), before);
        rig.document.undoStack().redo();
        QCOMPARE(rig.position(70), before + QPointF(0, 30));
    }

    void theOldPictureCannotBeUsedOnceRowsHaveGone() {
        DiagramRig rig(longChain());
        rig.editor.goToBus(70);
        const QPoint neighbour = rig.atBus(71);
        rig.key(Qt::Key_Delete);
        QCOMPARE(countOf(rig.editor.sheet().bars), chainBuses - 1);
        QVERIFY(rig.texts(Label::Kind::Bus).contains("70"));
        QVERIFY(rig.editor.itemAt(neighbour).empty());
        rig.document.pointAt({.buses = {chainBuses - 2}});
        rig.editor.repaint();
        rig.waitForLayout();
        QCOMPARE(rig.texts(Label::Kind::Spotlight), QStringList("3199"));
        QCOMPARE(countOf(rig.editor.sheet().routes), chainBuses - 3);
    }

    void whatFollowsAFilterWaitsForItsPicture() {
        DiagramRig rig(longChain());
        rig.document.select({.buses = {3150}});
        rig.document.setFilter({.areas = {"A"}});
        rig.waitForLayout();
        QVERIFY(rig.document.selection().empty());
        rig.document.pointAt({.corridors = {3170}});
        rig.waitForLayout();
        QCOMPARE(rig.editor.camera().zoom, 1);
        QVERIFY(rig.editor.frame().content().contains(rig.atCorridor(3170)));

        // A small part is drawn at once, and the large one that was under way does not replace it.
        rig.document.setFilter({});
        rig.document.setFilter({.areas = {"B"}});
        QVERIFY(!rig.editor.isDrawing());
        QTest::qWait(50);
        QCOMPARE(countOf(rig.editor.sheet().routes), 100);
    }
};

GRIDWRIGHT_TEST(LargeDrawingTest)
#include "large_drawing_test.moc"
