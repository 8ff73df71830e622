#include "tests/support/suite.h"
#include "tests/ui/diagram/diagram_rig.h"

using namespace gridwright;
using namespace gridwright::diagram;
using test::DiagramRig;

namespace {

int crossings(const DiagramRig& rig) {
    int count = 0;
    for (const Corridor& a : rig.network().corridors) {
        for (const Corridor& b : rig.network().corridors)
            count += segmentsCross(rig.position(a.from), rig.position(a.to), rig.position(b.from), rig.position(b.to));
    }
    return count / 2;
}

} // namespace

class DiagramLayoutTest : public QObject {
    Q_OBJECT

private slots:
    void laysOutAMeshWithoutCrossingsAndWithoutAnEdit() {
        Study study;
        for (int bus = 0; bus < 20; ++bus) {
            addBus(study.network);
            if (bus % 5 > 0)
                study.network.corridors.push_back({.from = bus - 1, .to = bus, .existing = 1});
            if (bus >= 5)
                study.network.corridors.push_back({.from = bus - 5, .to = bus, .existing = 1});
        }
        DiagramRig rig(study);
        QCOMPARE(crossings(rig), 0);
        QVERIFY(leastGap(rig) >= 80);
        QVERIFY(!rig.document.isModified());
        QVERIFY(DiagramRig(study).network() == rig.network());
    }

    void laysOutALargeGridOfRegions() {
        // Twelve meshes of 7 by 7 buses, each tied to two others.
        Study study;
        const auto join = [&](int from, int to) {
            study.network.corridors.push_back({.from = from, .to = to, .existing = 1});
        };
        for (int bus = 0; bus < 12 * 49; ++bus) {
            addBus(study.network);
            if (bus % 7 > 0)
                join(bus - 1, bus);
            if (bus % 49 >= 7 && bus % 7 % 2 == 0)
                join(bus - 7, bus);
            if (bus % 49 == 0)
                join(bus, (bus + 97) % (12 * 49));
        }
        DiagramRig rig(study);
        QVERIFY(leastGap(rig) >= 80);
        QVERIFY(crossings(rig) < countOf(study.network.corridors) / 10);
        QVERIFY(rig.editor.labels().empty());
        rig.editor.goToBus(100);
        QVERIFY(rig.texts(Label::Kind::Bus).contains("101"));

        const int unpinned = crossings(rig);
        for (const std::vector<int>& pins : {std::vector{100}, std::vector{3, 300, 500}}) {
            rig.document.select({.buses = pins});
            rig.key(Qt::Key_P);
            rig.key(Qt::Key_Right, Qt::ShiftModifier);
            const QPointF pinned = rig.position(pins.back());
            rig.action("arrange")->trigger();
            rig.waitForLayout();
            QCOMPARE(rig.position(pins.back()), pinned);
            QVERIFY2(crossings(rig) <= 1.5 * unpinned + 10, QByteArray::number(crossings(rig)));
        }
    }

    void placesANewBusAndLeavesTheOthers() {
        DiagramRig rig("garver6");
        const Case before = rig.network();
        rig.document.edit("", [](Case& network) { addCorridor(network, addBus(network), 3); });
        rig.waitForLayout();
        QVERIFY(std::equal(before.buses.begin(), before.buses.end(), rig.network().buses.begin()));
        QVERIFY(lengthOf(rig.position(6) - rig.position(3)) < 170);
        QVERIFY(leastGap(rig) >= 79);
    }

    void dropsALayoutWhenItsCaseIsGone() {
        std::mt19937 random(3);
        DiagramRig rig;
        rig.document.reset({test::randomGrid(300, random)});
        QVERIFY(rig.editor.isArranging());
        rig.document.edit("", [](Case& network) {
            network.buses.resize(2), network.corridors = {}, network.loads = {}, network.generators = {};
        });
        rig.waitForLayout();
        QVERIFY(leastGap(rig) >= 80 && leastGap(rig) < 300);
        rig.document.reset({test::randomGrid(300, random)});
        rig.document.reset(loadExample("garver6"));
        QVERIFY(!rig.editor.isArranging());
    }

    void arrangeIsOneUndoStep() {
        DiagramRig rig("ieee24-a");
        const Case before = rig.network();
        rig.action("arrange")->trigger();
        rig.waitForLayout();
        QVERIFY(rig.network() != before);
        QVERIFY(sameElectricalData(rig.network(), before));
        QVERIFY(crossings(rig) <= 6);
        QCOMPARE(rig.steps(), 1);
        rig.document.undoStack().undo();
        QVERIFY(rig.network() == before);
    }

    void arrangingKeepsPinnedBuses() {
        DiagramRig rig("ieee24-a");
        rig.document.select({.buses = {0, 17}});
        rig.key(Qt::Key_P);
        QVERIFY(rig.action("pin")->isChecked());
        const Case before = rig.network();
        rig.action("arrange")->trigger();
        rig.waitForLayout();
        QVERIFY(rig.network() != before);
        QVERIFY(rig.network().buses[0] == before.buses[0] && rig.network().buses[17] == before.buses[17]);
        QVERIFY(leastGap(rig) >= 79);
    }

    void placesBusesOnAMap() {
        DiagramRig rig("garver6");
        rig.action("arrangeOnMap")->trigger();
        QVERIFY(rig.editor.note().startsWith("No bus has a latitude"));
        // At 60° north, two degrees of longitude are as long as one of latitude. The square spans the date line.
        rig.document.edit("", [](Case& network) {
            const std::array<QPointF, 5> places{{{179, 60.5}, {-179, 60.5}, {179, 59.5}, {-179, 59.5}, {-179, 59.5}}};
            for (int bus = 0; bus < 5; ++bus) {
                network.buses[bus].longitude = places[bus].x();
                network.buses[bus].latitude = places[bus].y();
            }
        });
        rig.action("arrangeOnMap")->trigger();
        rig.waitForLayout();
        const double side = rig.position(1).x() - rig.position(0).x();
        QVERIFY(side >= 160);
        QCOMPARE(rig.position(2), rig.position(0) + QPointF(0, side));
        QCOMPARE(rig.position(3), rig.position(0) + QPointF(side, side));
        QVERIFY(leastGap(rig) >= 80);
    }
};

GRIDWRIGHT_TEST(DiagramLayoutTest)
#include "diagram_layout_test.moc"
