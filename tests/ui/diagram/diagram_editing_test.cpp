#include "engine/formats/study/study_file.h"
#include "tests/support/suite.h"
#include "tests/ui/diagram/diagram_rig.h"
#include "tests/ui/window/studio_driver.h"

#include <QCheckBox>
#include <QClipboard>
#include <QMenu>
#include <QMimeData>

using namespace gridwright;
using namespace gridwright::diagram;
using test::DiagramRig;

class DiagramEditingTest : public QObject {
    Q_OBJECT

private slots:
    void drawsGarversSystemAndSolvesIt() {
        const Case garver = loadExample("garver6").network;
        test::StudioDriver user;
        user.trigger("File/New");
        test::DiagramHands hands(*user.window.findChild<DiagramPanel*>());
        hands.key(Qt::Key_B);
        QCoreApplication::processEvents();
        for (const Bus& bus : garver.buses)
            hands.click((QPointF(60, 80) + positionOf(bus).value_or(QPointF())).toPoint());
        hands.key(Qt::Key_L);
        for (const Load& load : garver.loads) {
            hands.click(hands.atBus(load.bus));
            hands.typeProperty("loads.load_mw", QString::number(load.mw[0]));
        }
        hands.key(Qt::Key_G);
        for (const Generator& generator : garver.generators) {
            hands.click(hands.atBus(generator.bus));
            hands.typeProperty("generators.gen_fixed_mw", QString::number(generator.scheduledMw[0]));
            hands.typeProperty("generators.gen_max_mw", QString::number(generator.maxMw[0]));
        }
        for (const Corridor& corridor : garver.corridors) {
            hands.key(corridor.existing > 0 ? Qt::Key_E : Qt::Key_C);
            hands.drag(hands.atBus(corridor.from), hands.atBus(corridor.to));
            hands.typeProperty("corridors.reactance_pu", QString::number(corridor.reactancePu));
            hands.typeProperty("corridors.capacity_mw", QString::number(corridor.capacityMw.value_or(0)));
            hands.typeProperty("corridors.cost", QString::number(corridor.cost));
        }
        QVERIFY(sameElectricalData(hands.network(), garver));
        QCOMPARE(user.run().verdict.value_or(Verdict()).cost, 200);
        QCOMPARE(hands.texts(Label::Kind::Added), QStringList({"+4", "+1", "+2"}));
    }

    void propertiesEditManyAtOnce() {
        DiagramRig rig("garver6");
        rig.key(Qt::Key_I);
        rig.document.select({.corridors = {0, 1, 3}});
        QCOMPARE(rig.field("corridors.capacity_mw").text(), "100");
        QCOMPARE(rig.field("corridors.cost").placeholderText(), "various");
        QTest::keyClick(&rig.field("corridors.cost"), Qt::Key_Return);
        QCOMPARE(rig.steps(), 0);
        rig.typeProperty("corridors.cost", "12,5");
        QCOMPARE(std::ranges::count(rig.network().corridors, 12.5, &Corridor::cost), 3);
        QCOMPARE(rig.steps(), 1);

        rig.typeProperty("corridors.cost", "dear");
        QVERIFY(rig.panel.findChild<QLabel*>("propertyNotice")->text().contains("“dear” is not a number"));
        QCOMPARE(rig.field("corridors.cost").text(), "12.5");

        QVERIFY(!rig.field("corridors.tap").isVisible());
        rig.panel.findChild<QCheckBox*>("allProperties")->click();
        rig.panel.findChild<QCheckBox*>("property.corridors.in_service")->click();
        QCOMPARE(std::ranges::count(rig.network().corridors, false, &Corridor::inService), 3);

        QTest::keyClicks(&rig.field("corridors.cost"), "9");
        rig.document.select({.buses = {0, 1}});
        QTest::keyClick(&rig.field("corridors.cost"), Qt::Key_Return);
        rig.typeProperty("buses.bus", "twin");
        QCOMPARE(rig.steps(), 2);
    }

    void theCostUnitIsNoMarkup() {
        DiagramRig rig("garver6");
        rig.document.edit("", [](Case& network) { network.costUnit = "<b>R&D"; });
        rig.key(Qt::Key_I);
        rig.document.select({.corridors = {0}});
        const QList<QLabel*> labels = rig.panel.findChildren<QLabel*>();
        const auto label = std::ranges::find(labels, &rig.field("corridors.cost"), &QLabel::buddy);
        QVERIFY(label != labels.end());
        QCOMPARE((*label)->textFormat(), Qt::PlainText);
        QVERIFY((*label)->text().endsWith("(<b>R&&D)"));
    }

    void rotatesAndResizesBusbars() {
        DiagramRig rig("garver6");
        const auto bar = [&] { return rig.editor.sheet().bars[1].line(); };
        const QLineF before = bar();
        rig.click(rig.atBus(1));
        rig.drag(rig.inView(before.p2()), rig.inView(before.p2() + QPointF(41, 15)));
        QCOMPARE(bar(), QLineF(before.p1(), before.p2() + QPointF(40, 0)));
        rig.key(Qt::Key_R);
        rig.key(Qt::Key_Period);
        QCOMPARE(QPointF(bar().dx(), bar().dy()), QPointF(0, before.length() + 60));
        rig.key(Qt::Key_Comma);
        QCOMPARE(bar().length(), before.length() + 40);
        rig.action("resetShape")->trigger();
        QVERIFY(!rig.network().buses[1].barLength && !rig.network().buses[1].barAngleDeg);
        QCOMPARE(rig.steps(), 5);
    }

    void bendsCorridors() {
        DiagramRig rig("garver6");
        const int row = rig.corridor("1-4");
        rig.drag(rig.atCorridor(row), rig.inView({481, 79}));
        rig.drag(rig.atCorridor(row, 0.75), rig.inView({480, 160}));
        rig.drag(rig.inView({480, 80}), rig.inView({490, 50}));
        QCOMPARE(rig.network().corridors[row].bends, "490,50 480,160");
        QVERIFY(rig.editor.sheet().routeOf(row)->path.contains(QPointF(490, 50)));
        QCOMPARE(rig.steps(), 3);
        QVERIFY(studyFromJson(studyToJson(rig.document.study()), "").network == rig.network());

        rig.drag(rig.inView({490, 50}), rig.inView((rig.position(0) + QPointF(480, 160)) / 2));
        QCOMPARE(rig.network().corridors[row].bends, "480,160");
        rig.document.select({.buses = {0, 3}});
        rig.key(Qt::Key_Up);
        QCOMPARE(rig.network().corridors[row].bends, "480,150");
    }

    void aligns() {
        DiagramRig rig("garver6");
        rig.document.edit("", [](Case& network) {
            setPosition(network.buses[0], {400, 3});
            setPosition(network.buses[1], {51, 110});
            setPosition(network.buses[2], {0, 60});
        });
        rig.document.select({.buses = {0, 1}});
        QVERIFY(!rig.action("spaceAcross")->isEnabled());
        rig.document.select({.buses = {0, 1, 2}});
        rig.action("alignGrid")->trigger();
        QCOMPARE(rig.position(1), QPointF(50, 110));
        rig.action("spaceAcross")->trigger();
        QCOMPARE(rig.position(1), QPointF(200, 110));
        rig.action("alignRow")->trigger();
        for (int bus = 0; bus < 3; ++bus)
            QCOMPARE(rig.position(bus), QPointF(400 - 200 * bus, 60));
    }

    void copiesBusesWithWhatHangsOnThem() {
        DiagramRig rig("garver6");
        rig.document.select({.buses = {2, 4}});
        rig.key(Qt::Key_D, Qt::ControlModifier);
        QVERIFY((rig.document.selection() == Selection{{6, 7}, {5, 6}, {3}, {15}}));
        QCOMPARE(rig.network().corridorLabel(15), "7-8");
        QCOMPARE(rig.position(6), rig.position(2) + QPointF(40, 40));
        QCOMPARE(rig.steps(), 1);

        rig.document.select({.buses = {5}});
        rig.key(Qt::Key_X, Qt::ControlModifier);
        QCOMPARE(rig.editor.note(), "Deleted 1 bus, 1 generator and 5 corridors.");
        rig.moveTo(rig.inView({300, 200}));
        rig.key(Qt::Key_V, Qt::ControlModifier);
        QCOMPARE(rig.network().buses.back().label, "6");
        QCOMPARE(rig.position(7), QPointF(300, 200));

        rig.document.select({.loads = {0}});
        rig.key(Qt::Key_C, Qt::ControlModifier);
        rig.document.select({.buses = {1, 7}});
        rig.key(Qt::Key_V, Qt::ControlModifier);
        QCOMPARE(busLoadsMw(rig.network(), 0)[1], 240 + 80);
        QCOMPARE(busLoadsMw(rig.network(), 0)[7], 80);
    }

    void pastesIntoAnotherKindOfCase() {
        DiagramRig source("garver6");
        source.document.select({.buses = {0, 1}});
        source.key(Qt::Key_C, Qt::ControlModifier);
        Study other;
        other.network.baseMva = 1000;
        addStage(other.network);
        DiagramRig rig(other);
        rig.key(Qt::Key_V, Qt::ControlModifier);
        QCOMPARE(rig.network().loads.at(1).mw, Profile({240, 240}));
        QCOMPARE(rig.network().corridors.at(0).reactancePu, 4);
        QVERIFY(rig.editor.note().contains("another cost unit"));

        auto* broken = new QMimeData;
        broken->setData("application/x-gridwright-fragment", "{\"format\":");
        QGuiApplication::clipboard()->setMimeData(broken);
        rig.key(Qt::Key_V, Qt::ControlModifier);
        QVERIFY(rig.editor.note().contains("clipboard"));
        QCOMPARE(rig.steps(), 1);
    }

    void theContextMenuActsOnWhatWasClicked() {
        DiagramRig rig("garver6");
        QContextMenuEvent event(QContextMenuEvent::Mouse, rig.atBus(3), rig.editor.mapToGlobal(rig.atBus(3)));
        QCoreApplication::sendEvent(&rig.editor, &event);
        QMenu& menu = *rig.panel.selectionMenu();
        QVERIFY(menu.isVisible());
        QTest::mouseClick(&menu, Qt::LeftButton, {}, menu.actionGeometry(rig.action("diagramDelete")).center());
        QVERIFY(!rig.network().findBus("4"));
        QVERIFY(!rig.action("diagramDelete")->isEnabled());
    }

    void findsABus() {
        DiagramRig rig("south46");
        rig.document.edit("", [](Case& network) { network.buses[41].name = "Gravataí"; });
        auto& finder = *rig.panel.findChild<QLineEdit*>("busFinder");
        const auto find = [&](const QString& text) {
            rig.key(Qt::Key_F, Qt::ControlModifier);
            QTest::keyClicks(&finder, text);
            QTest::keyClick(&finder, Qt::Key_Return);
        };
        find("4");
        QVERIFY(rig.document.selection() == Selection{.buses = {3}});
        find("VATAI");
        QVERIFY(rig.document.selection() == Selection{.buses = {41}});
        QVERIFY(lengthOf(rig.atBus(41) - rig.editor.frame().content().center()) < 2);
        QVERIFY(finder.isHidden());
        find("nowhere");
        QCOMPARE(rig.editor.note(), "No bus has that label or name.");
        QCOMPARE(rig.steps(), 1);
    }

    void thousandsOfRandomActsUndoToTheSameFile() {
        DiagramRig rig("garver6-staged");
        const QByteArray original = studyToJson(rig.document.study());
        std::mt19937 random(11);
        for (int act = 0; act < 4000; ++act) {
            test::actAtRandom(rig, random);
            rig.waitForLayout();
            QVERIFY(rig.editor.scene().network == rig.document.snapshot());
            if (act % 20 == 0)
                rig.editor.grab();
        }
        QVERIFY(rig.steps() > 100);
        const int steps = rig.steps();
        const Case edited = rig.network();
        QVERIFY(studyFromJson(studyToJson(rig.document.study()), "").network == edited);
        rig.document.undoStack().setIndex(0);
        QCOMPARE(studyToJson(rig.document.study()), original);
        rig.document.undoStack().setIndex(steps);
        QVERIFY(sameElectricalData(rig.network(), edited));
    }
};

GRIDWRIGHT_TEST(DiagramEditingTest)
#include "diagram_editing_test.moc"
