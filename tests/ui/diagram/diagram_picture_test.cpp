#include "tests/support/suite.h"
#include "tests/ui/diagram/diagram_rig.h"
#include "ui/diagram/picture.h"

#include <QTextDocumentFragment>
#include <QToolTip>

using namespace gridwright;
using namespace gridwright::diagram;
using test::DiagramRig;

namespace {

/// Garver's optimal plan, and flows made up to overload 1-2 and load 1-4 heavily.
Overlay garverOverlay(const DiagramRig& rig) {
    Plan plan(1, 15);
    plan.at(0, rig.corridor("2-6")) = 4;
    plan.at(0, rig.corridor("3-5")) = 1;
    plan.at(0, rig.corridor("4-6")) = 2;
    FlowReport flows{std::vector<CorridorFlow>(15), {50, 0, 165, 0, 0, 545}, {0, 0, 0, 0, 30, 0}};
    flows.corridors[rig.corridor("1-2")] = {1, -132, 1.32};
    flows.corridors[rig.corridor("1-4")] = {1, 72, 0.9};
    return {std::make_shared<Plan>(plan), std::make_shared<FlowReport>(flows), {}, "VGS: 200 k$"};
}

int pixelsOf(const QImage& image, const QColor& colour) {
    int count = 0;
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x)
            count += image.pixel(x, y) == colour.rgb() ? 1 : 0;
    }
    return count;
}

/// Empty if no label lies on another, on a busbar or on a generator.
QString firstCollision(DiagramView& view) {
    const double zoom = view.camera().zoom;
    for (const Label& label : view.labels()) {
        for (const Label& other : view.labels()) {
            if (&other != &label && other.box.intersects(label.box))
                return label.text + " lies on " + other.text;
        }
        if (!Look(view.palette(), view.font(), zoom).showsSymbols())
            continue;
        for (const Busbar& bar : view.sheet().bars) {
            if (grown(QRectF(bar.line().p1() * zoom, bar.line().p2() * zoom).normalized(), 0.1).intersects(label.box))
                return label.text + " lies on a busbar";
        }
        for (const diagram::Symbol& symbol : view.sheet().symbols) {
            if (distanceToBox(symbol.head() * zoom, label.box) < 3 * zoom)
                return label.text + " lies on a symbol";
        }
    }
    return {};
}

} // namespace

class DiagramPictureTest : public QObject {
    Q_OBJECT

private slots:
    void examplesAreFullyLabelledWhenFitted() {
        for (const QString& name : exampleNames()) {
            const Study study = loadExample(name);
            if (study.network.generation)
                continue;
            DiagramRig rig(study);
            QVERIFY2(rig.network() == study.network, qPrintable(name + " lacks positions"));
            QCOMPARE(rig.texts(Label::Kind::Bus).size(), countOf(study.network.buses));
            QCOMPARE(rig.texts(Label::Kind::Load).size(), countOf(study.network.loads));
            QSet<int> generatingBuses;
            for (const Generator& generator : study.network.generators) {
                if (study.network.isLive(generator))
                    generatingBuses << generator.bus;
            }
            QCOMPARE(rig.texts(Label::Kind::Generation).size(), generatingBuses.size());
            QCOMPARE(firstCollision(rig.editor), QString());
        }
    }

    void aNameThatHoldsTheLabelStandsAlone() {
        Study study = loadExample("garver6");
        study.network.buses[0].name = "Bus 1 HV";
        study.network.buses[1].name = "Pit 21";
        DiagramRig rig(study);
        QVERIFY(rig.texts(Label::Kind::Bus).contains("Bus 1 HV"));
        QVERIFY(rig.texts(Label::Kind::Bus).contains("2 Pit 21"));
    }

    void showsPlanAndFlows() {
        DiagramRig rig("garver6");
        const Look look(rig.editor.palette(), rig.editor.font(), 1);
        QCOMPARE(rig.editor.frame().legendTexts(), QStringList({"Generator", "Load", "Candidate", "Existing"}));
        QCOMPARE(pixelsOf(rig.editor.grab().toImage(), look.accent), 0);

        Overlay overlay = garverOverlay(rig);
        overlay.outage = rig.corridor("2-3");
        rig.panel.setOverlay(overlay);
        QCOMPARE(rig.panel.highlightedCorridors(),
                 QList({rig.corridor("2-6"), rig.corridor("3-5"), rig.corridor("4-6")}));
        QCOMPARE(rig.texts(Label::Kind::Added), QStringList({"+4", "+1", "+2"}));
        QCOMPARE(rig.texts(Label::Kind::Overload), QStringList("! 132 %"));
        QCOMPARE(rig.texts(Label::Kind::Outage), QStringList("out"));
        QCOMPARE(rig.texts(Label::Kind::Unserved), QStringList("30 MW unserved"));
        QVERIFY(rig.editor.frame().legendTexts().contains("Added"));
        QVERIFY(rig.editor.frame().legendTexts().contains("Outage"));
        const QImage network = rig.editor.grab(rig.editor.frame().content().toRect()).toImage();
        for (const QColor& colour : {look.accent, look.alarm, look.colourOf(rig.editor.sheet().key.swatches[1])})
            QVERIFY(pixelsOf(network, colour) > 30);
    }

    void labelsAdditionsByStage() {
        DiagramRig rig("garver6-staged");
        Plan plan(3, 15);
        plan.at(0, rig.corridor("2-6")) = 2;
        plan.at(2, rig.corridor("2-6")) = 1;
        plan.at(1, rig.corridor("4-6")) = 1;
        rig.panel.setOverlay({.plan = std::make_shared<Plan>(plan)});
        QCOMPARE(rig.texts(Label::Kind::Added), QStringList({"+2 S1, +1 S3", "+1 S2"}));
        QVERIFY(rig.texts(Label::Kind::Load).contains("240 MW"));
        rig.document.showCondition(0, 0);
        QCOMPARE(rig.texts(Label::Kind::Added), QStringList("+2 S1"));
        QCOMPARE(rig.editor.sheet().routeOf(rig.corridor("2-6"))->lines(), 2);
        QVERIFY(!rig.texts(Label::Kind::Load).contains("240 MW"));
    }

    void shortensABadgeThatHasNoRoom() {
        DiagramRig rig("ieee24-staged");
        Plan plan(3, countOf(rig.network().corridors));
        for (const char* label : {"6-10", "7-8", "10-12", "14-16", "15-21", "16-17", "17-18"}) {
            for (int stage = 0; stage < 3; ++stage)
                plan.at(stage, rig.corridor(label)) = 1;
        }
        rig.panel.setOverlay({.plan = std::make_shared<Plan>(plan)});
        const QStringList badges = rig.texts(Label::Kind::Added);
        QCOMPARE(badges.size(), 7);
        QVERIFY(badges.contains("+1 S1, +1 S2, +1 S3") && badges.contains("+3 S1,2,3"));
        QCOMPARE(firstCollision(rig.editor), QString());
    }

    void leavesOutAnOverlayThatNoLongerFits() {
        DiagramRig rig("garver6");
        rig.panel.setOverlay(garverOverlay(rig));
        rig.click(rig.atBus(0));
        rig.key(Qt::Key_Delete);
        rig.editor.grab();
        QVERIFY(rig.panel.highlightedCorridors().empty());
        QVERIFY(rig.texts(Label::Kind::Overload).empty());
    }

    void aSlightOverloadDoesNotReadAsFull() {
        QCOMPARE(loadingText({1, 100.02, 1.0002}), "100.1 %");
        QCOMPARE(loadingText({1, 100, 1}), "100 %");
    }

    void tooltipsKeepNamesAsText() {
        DiagramRig rig("garver6");
        rig.document.edit("", [](Case& network) { network.buses[0].name = "<b>Mill</b> & Co"; });
        rig.panel.setOverlay(garverOverlay(rig));
        const auto tipAt = [&](QPoint point) {
            QHelpEvent event(QEvent::ToolTip, point, rig.editor.mapToGlobal(point));
            QCoreApplication::sendEvent(&rig.editor, &event);
            return QTextDocumentFragment::fromHtml(QToolTip::text()).toPlainText();
        };
        QVERIFY(tipAt(rig.atBus(0)).startsWith("Bus 1: <b>Mill</b> & Co\nLoad: 80 MW"));
        QVERIFY(tipAt(rig.atCorridor(rig.corridor("1-2")))
                    .contains("132 MW from bus 2 to bus 1\nLoading: 132 %, overloaded"));
    }

    void followsADarkPalette() {
        DiagramRig rig("garver6");
        QPalette dark;
        dark.setColor(QPalette::Base, 0x202020);
        rig.panel.setPalette(dark);
        const QImage image = rig.editor.grab().toImage();
        QCOMPARE(image.pixelColor(1, image.height() - 1), QColor(0x202020));
        QVERIFY(image.pixelColor(rig.atBus(1) * image.devicePixelRatio()).lightness() > 200);
    }

    void randomGridsHaveNoOverlaps() {
        std::mt19937 random(7);
        for (const int buses : {1, 2, 9, 30, 70}) {
            DiagramRig rig(Study{test::randomGrid(buses, random)});
            QVERIFY(leastGap(rig) >= 80);
            Plan plan(1, countOf(rig.network().corridors));
            for (int& count : plan.counts())
                count = random() % 4 == 0 ? 2 : 0;
            rig.panel.setOverlay({.plan = std::make_shared<Plan>(plan)});
            for (int step = 0; step < 6; ++step) {
                QCOMPARE(firstCollision(rig.editor), QString());
                rig.editor.zoomBy(1.4, rig.atBus(0));
            }
            // Every circuit ends on its own point of its busbar.
            std::vector<QPointF> ends;
            for (const Route& route : rig.editor.sheet().routes) {
                const Corridor& corridor = rig.network().corridors[route.corridor];
                QCOMPARE(route.lines(), std::max(1, corridor.existing + plan.total(route.corridor)));
                for (int line = 0; line < route.lines(); ++line) {
                    for (const auto& [end, bus] : {std::pair(route.circuit(line).constFirst(), corridor.from),
                                                   std::pair(route.circuit(line).constLast(), corridor.to)}) {
                        const Busbar& bar = rig.editor.sheet().bars[bus];
                        QVERIFY(distanceToSegment(end, bar.line().p1(), bar.line().p2()) < 0.01);
                        const QPolygonF& path = route.path;
                        ends.push_back(end + 3 * unitOf(bus == corridor.from ? path[1] - path[0]
                                                                             : path[path.size() - 2] - path.last()));
                    }
                }
            }
            for (const QPointF end : ends)
                QCOMPARE(std::ranges::count_if(ends, [&](QPointF other) { return lengthOf(other - end) < 4; }), 1);
        }
    }

    void layersHideTheirPart() {
        DiagramRig rig("garver6");
        rig.panel.setOverlay(garverOverlay(rig));
        rig.key(Qt::Key_3);
        QCOMPARE(rig.editor.sheet().routes.size(), 6 + 2);
        rig.key(Qt::Key_2);
        QVERIFY(rig.texts(Label::Kind::Overload).empty());
        rig.key(Qt::Key_1);
        QCOMPARE(rig.editor.labels().size(), rig.texts(Label::Kind::Added).size());
        QVERIFY(!rig.action("showCandidates")->isChecked());
        rig.key(Qt::Key_C);
        QVERIFY(rig.action("showCandidates")->isChecked());
        QCOMPARE(rig.editor.sheet().routes.size(), 15);
    }

    void showsANeighbourhood() {
        DiagramRig rig("ieee24-a");
        rig.click(rig.atBus(21));
        rig.key(Qt::Key_N);
        QCOMPARE(rig.texts(Label::Kind::Bus), QStringList({"17 ›", "21 ›", "22"}));
        QVERIFY(rig.editor.note().startsWith("3 of 24 buses"));
        rig.key(Qt::Key_W);
        QCOMPARE(rig.texts(Label::Kind::Bus), QStringList({"15 ›", "16 ›", "17", "18", "21", "22"}));
        rig.document.edit("", [](Case& network) { removeBuses(network, {0}); });
        rig.document.select({.buses = {0}});
        QCOMPARE(rig.texts(Label::Kind::Bus), QStringList({"2 ›", "15 ›", "16 ›", "17", "18", "21", "22"}));

        Plan plan(1, countOf(rig.network().corridors));
        plan.at(0, rig.corridor("3-24")) = 1;
        rig.panel.setOverlay({.plan = std::make_shared<Plan>(plan)});
        rig.key(Qt::Key_N, Qt::ShiftModifier);
        QCOMPARE(rig.texts(Label::Kind::Bus), QStringList({"3", "9 ›", "15 ›", "24"}));
        QVERIFY(rig.document.selection().empty());
        rig.key(Qt::Key_A);
        QCOMPARE(rig.texts(Label::Kind::Bus).size(), 23);
    }

    void paintsAPictureWithoutAWidget() {
        DiagramRig rig("garver6");
        Case unplaced = rig.network();
        unplaced.buses[0].x.reset();
        const Picture picture({.network = std::make_shared<Case>(unplaced), .overlay = garverOverlay(rig)});
        QImage image(picture.naturalSize().toSize() * 2, QImage::Format_RGB32);
        QPainter painter(&image);
        picture.paint(painter, image.rect());
        QVERIFY(painter.transform().isIdentity());
        const Look look(QPalette(Qt::white), {}, 1);
        const QImage legend = image.copy(0, image.height() - 44, image.width(), 44);
        QVERIFY(pixelsOf(legend, look.alarm) > 50);
        // The overloaded corridor starts at the bus that had no position.
        QVERIFY(pixelsOf(image, look.alarm) > pixelsOf(legend, look.alarm) + 1500);
    }

    void linkedViewsMoveAsOne() {
        Scene scene{.network = std::make_shared<Case>(loadExample("garver6").network)};
        DiagramView left;
        DiagramView right;
        for (DiagramView* view : {&left, &right}) {
            view->setScene(scene);
            view->show();
        }
        left.linkWith(right);
        const double fitted = left.camera().zoom;
        QTest::keyClick(&left, Qt::Key_Plus);
        QTest::keyClick(&right, Qt::Key_Left);
        QVERIFY(right.camera().zoom > fitted);
        QCOMPARE(left.camera().offset, right.camera().offset);
        QCOMPARE(left.grab().toImage(), right.grab().toImage());
        QTest::keyClick(&right, Qt::Key_0);
        QCOMPARE(left.camera().zoom, fitted);

        scene.marked = {0};
        scene.markedMeaning = "Only in this plan";
        left.setScene(scene);
        QVERIFY(left.frame().legendTexts().contains("Only in this plan"));
        const QPoint onCorridor =
            left.camera().toView(alongPath(left.sheet().routes[0].path, 0.5).point).toPoint() + QPoint(0, 3);
        QVERIFY(left.grab().toImage().pixel(onCorridor) != right.grab().toImage().pixel(onCorridor));
    }

    void positionsOnAnyScaleAreLegible() {
        for (const double scale : {1e-3, 1e4}) {
            Study study = loadExample("garver6");
            for (Bus& bus : study.network.buses)
                setPosition(bus, positionOf(bus).value_or(QPointF()) * scale);
            DiagramRig rig(study);
            QCOMPARE(rig.texts(Label::Kind::Load).size(), 5);
            QVERIFY(rig.network() == study.network);
            const QPoint target = rig.atBus(1) + QPoint(60, 30);
            rig.drag(rig.atBus(1), target);
            QVERIFY((rig.atBus(1) - target).manhattanLength() < 16);
        }
    }
};

GRIDWRIGHT_TEST(DiagramPictureTest)
#include "diagram_picture_test.moc"
