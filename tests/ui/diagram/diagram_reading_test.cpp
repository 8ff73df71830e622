// How a real grid is read: voltage, substations, the backbone, parts and the spotlight.
#include "engine/formats/open.h"
#include "engine/model/text.h"
#include "tests/support/paths.h"
#include "tests/support/suite.h"
#include "tests/ui/diagram/diagram_rig.h"
#include "ui/diagram/picture.h"

#include <QToolButton>

using namespace gridwright;
using namespace gridwright::diagram;
using test::DiagramRig;

namespace {

constexpr int townsAcross = 16;
constexpr int towns = townsAcross * townsAcross;

/// A square mesh of towns at 110 kV, whose west half is area W. Every third town of every third row has a 400 kV bus
/// too, and those make a mesh of their own.
Study meshOfTowns() {
    Case network;
    const auto add = [&](int town, double kv, QPointF shift) {
        Bus& bus = network.buses[addBus(network)];
        bus.name = concat("Town ", town, kv > 110 ? " HV" : " LV");
        bus.baseKv = kv;
        bus.area = town % townsAcross < townsAcross / 2 ? "W" : "E";
        const int row = town / townsAcross;
        setPosition(bus, QPointF(town % townsAcross, row) * 240 + shift);
        return countOf(network.buses) - 1;
    };
    const auto join = [&](int from, int to) {
        network.corridors.push_back({.from = from, .to = to, .existing = 1, .capacityMw = 100, .maxNew = 2});
    };
    for (int town = 0; town < towns; ++town) {
        add(town, 110, {});
        if (town % townsAcross > 0)
            join(town - 1, town);
        if (town >= townsAcross)
            join(town - townsAcross, town);
    }
    std::map<int, int> high;
    for (int town = 0; town < towns; ++town) {
        if (town % townsAcross % 3 > 0 || town / townsAcross % 3 > 0)
            continue;
        high[town] = add(town, 400, {80, 80});
        join(high[town], town);
        if (town % townsAcross > 0)
            join(high[town - 3], high[town]);
        if (town >= townsAcross)
            join(high[town - 3 * townsAcross], high[town]);
    }
    return {network};
}

Overlay overlayWith(const Case& network, int overloaded, int added) {
    const std::vector<double> none(network.buses.size());
    FlowReport flows{std::vector<CorridorFlow>(network.corridors.size(), {1, 40, 0.4}), none, none};
    flows.corridors[overloaded] = {1, 150, 1.5};
    Plan plan(1, countOf(network.corridors));
    plan.at(0, added) = 1;
    return {std::make_shared<Plan>(plan), std::make_shared<FlowReport>(flows)};
}

/// Whether the view has about that colour within a few pixels of a point.
bool showsColourAt(DiagramView& view, QPoint point, const QColor& colour) {
    const QImage image = view.grab(squareAround(point, 9).toRect()).toImage();
    for (int pixel = 0; pixel < image.width() * image.height(); ++pixel) {
        const QColor own = image.pixelColor(pixel % image.width(), pixel / image.width());
        if (std::abs(own.red() - colour.red()) + std::abs(own.green() - colour.green()) +
                std::abs(own.blue() - colour.blue()) <
            40)
            return true;
    }
    return false;
}

QPoint onSpan(const DiagramRig& rig, int corridor) {
    return rig.inView(alongPath(rig.editor.sheet().routeOf(corridor)->span, 0.5).point);
}

/// CIE L*, from 0 to 100.
double lightnessOf(const QColor& colour) {
    const auto linear = [](double part) {
        return part <= 0.04045 ? part / 12.92 : std::pow((part + 0.055) / 1.055, 2.4);
    };
    return 116 * std::cbrt(0.2126 * linear(colour.redF()) + 0.7152 * linear(colour.greenF()) +
                           0.0722 * linear(colour.blueF())) -
           16;
}

QStringList levelTexts(const std::vector<std::optional<double>>& voltagesKv) {
    Case network;
    for (const std::optional<double> kv : voltagesKv)
        network.buses[addBus(network)].baseKv = kv;
    QStringList texts;
    for (const VoltageLevels::Level& level : VoltageLevels(network).levels)
        texts.append(level.text);
    return texts;
}

} // namespace

class DiagramReadingTest : public QObject {
    Q_OBJECT

private slots:
    void gathersVoltagesIntoFewLevels() {
        QCOMPARE(levelTexts({110, 400, 380, {}}), QStringList({"380–400 kV", "110 kV", "kV not given"}));
        QCOMPARE(levelTexts({750, 400, 380, 330, 220, 154, 150, 120, 110}),
                 QStringList({"750 kV", "330–400 kV", "220 kV", "150–154 kV", "110–120 kV"}));
        QCOMPARE(levelTexts({20, 0.4}), QStringList({"20 kV", "0.4 kV"}));
    }

    void manyLowVoltagesLeaveTheBackboneItsColours() {
        // The buses of the IEEE 300-bus case, by voltage.
        const std::map<double, int> counts{{345, 14}, {230, 74}, {138, 17},  {115, 116}, {86, 2},  {66, 19}, {27, 1},
                                           {20, 5},   {16.5, 1}, {13.8, 23}, {6.6, 10},  {2.3, 3}, {0.6, 15}};
        std::vector<std::optional<double>> voltagesKv;
        for (const auto& [kv, buses] : counts)
            voltagesKv.insert(voltagesKv.end(), buses, kv);
        QCOMPARE(levelTexts(voltagesKv), QStringList({"345 kV", "230 kV", "115–138 kV", "66–86 kV", "0.6–27 kV"}));
        QCOMPARE(levelTexts({400, 275, 132, 33, 11, 3.3, 0.4}),
                 QStringList({"400 kV", "275 kV", "132 kV", "33 kV", "0.4–11 kV"}));
    }

    void coloursDifferInGreyToo() {
        Study study = meshOfTowns();
        for (int bus = 0; bus < towns; ++bus) {
            study.network.buses[bus].baseKv = 20 << bus % 4;
            study.network.buses[bus].zone = toText(bus % 28);
        }
        DiagramRig rig(study);
        rig.panel.setOverlay(overlayWith(rig.network(), 0, 0));
        for (const char* colouring : {"colourBy.voltage", "colourBy.loading", "colourBy.zone"}) {
            rig.action(colouring)->trigger();
            const std::vector<Swatch>& swatches = rig.editor.sheet().key.swatches;
            QVERIFY(swatches.size() >= 3);
            for (const Swatch& a : swatches) {
                for (const Swatch& b : swatches) {
                    // Regions are told apart by the names on the map, and those of one colour by shape.
                    const bool differ = a.shape || b.shape
                                            ? a.shape != b.shape || a.onLight != b.onLight
                                            : std::abs(lightnessOf(a.onLight) - lightnessOf(b.onLight)) > 9 &&
                                                  std::abs(lightnessOf(a.onDark) - lightnessOf(b.onDark)) > 9;
                    QVERIFY2(&a == &b || differ, qPrintable(a.text + " and " + b.text));
                }
            }
        }
    }

    void eachColouringHasItsLegend() {
        DiagramRig rig(meshOfTowns());
        rig.panel.setOverlay(overlayWith(rig.network(), 0, 1));
        const auto legend = [&] { return rig.editor.frame().legendTexts().join('|'); };
        QCOMPARE(legend(), "Transformer|Added|400 kV|110 kV|! overload");
        QCOMPARE(rig.panel.findChild<QToolButton*>("colouring")->text().trimmed(), "Colour: voltage");
        rig.key(Qt::Key_V);
        QCOMPARE(legend(), "Transformer|Added|400 kV|110 kV|Loading:|below 80 %|80–100 %|! overload");
        rig.key(Qt::Key_V);
        QVERIFY(legend().contains("Area:|E|W|"));
        QCOMPARE(rig.texts(Label::Kind::Region), QStringList({"Area E", "Area W"}));
        QVERIFY(!rig.action("colourBy.zone")->isVisible());
        rig.key(Qt::Key_V);
        QVERIFY(rig.action("colourBy.voltage")->isChecked());
        QVERIFY(DiagramRig("garver6").panel.findChild<QToolButton*>("colouring")->isHidden());
    }

    void farOutTheBackboneStandsAndNothingNotableHides() {
        DiagramRig rig(meshOfTowns());
        const int low = rig.corridor("18-19");
        const int high = rig.corridor("257-258");
        const int transformer = rig.corridor("264-52");
        rig.key(Qt::Key_1);
        rig.editor.zoomBy(0.055 / rig.editor.camera().zoom);
        const Look look(rig.editor.palette(), rig.editor.font(), rig.editor.camera().zoom);
        const std::vector<Swatch> swatches = rig.editor.sheet().key.swatches;
        QVERIFY(showsColourAt(rig.editor, onSpan(rig, high), look.faded(look.colourOf(swatches[0]), 0.15F)));
        QVERIFY(!showsColourAt(rig.editor, onSpan(rig, low), look.colourOf(swatches[1])));
        for (const auto& [overloaded, added] : {std::pair(low, transformer), std::pair(transformer, low)}) {
            rig.panel.setOverlay(overlayWith(rig.network(), overloaded, added));
            QVERIFY(showsColourAt(rig.editor, onSpan(rig, overloaded), look.alarm));
            QVERIFY(showsColourAt(rig.editor, onSpan(rig, added), look.accent));
        }
        rig.panel.setOverlay({});
        rig.editor.zoomBy(5, onSpan(rig, low));
        QVERIFY(showsColourAt(rig.editor, rig.atBus(17), look.colourOf(swatches[1])));
    }

    void aSubstationOpensAsYouComeCloser() {
        DiagramRig rig(meshOfTowns());
        const int high = 263;
        rig.editor.zoomBy(0.3 / rig.editor.camera().zoom, rig.atBus(high));
        QVERIFY(rig.texts(Label::Kind::Bus).contains("Town 51"));
        rig.click(rig.atBus(high));
        QCOMPARE(rig.document.selection().buses, std::vector({51, high}));
        rig.key(Qt::Key_Escape);
        rig.editor.zoomBy(4, rig.atBus(high));
        QVERIFY(rig.texts(Label::Kind::Bus).contains("264 Town 51 HV"));
        rig.click(rig.atBus(high));
        QCOMPARE(rig.document.selection().buses, std::vector{high});
        // The line gives way to the rings of the transformer's symbol.
        const QPolygonF& path = rig.editor.sheet().routeOf(rig.corridor("264-52"))->path;
        QCOMPARE(rig.editor.grab().toImage().pixelColor(rig.inView(alongPath(path, 0.5 - 5 / pathLength(path)).point)),
                 rig.editor.palette().color(QPalette::Base));
    }

    void showsAnAreaByItself() {
        DiagramRig rig(meshOfTowns());
        rig.click(rig.atBus(14));
        rig.document.setFilter({.areas = {"W"}});
        QVERIFY(rig.document.selection().empty());
        // Half of the 256 towns and of the 36 high-voltage buses, with 16 + 6 ties to the east.
        QVERIFY(rig.editor.note().startsWith("146 of 292 buses"));
        QCOMPARE(std::ranges::count(rig.editor.sheet().routes, true, &Route::leadsOutside), 22);
        QCOMPARE(std::ranges::count(rig.editor.sheet().bars, true, &Busbar::shown), 146 + 22);
        QVERIFY(rig.editor.sheet().bounds.right() < 8 * 240);
        QVERIFY(rig.editor.frame().legendTexts().contains("Tie to the outside"));
        const QSizeF picture = Picture(rig.editor.scene()).naturalSize();
        QVERIFY(picture.width() < 0.6 * picture.height());

        rig.document.setFilter({.voltagesKv = {400}});
        QCOMPARE(rig.editor.frame().legendTexts(), QStringList("400 kV"));
        rig.panel.setOverlay(overlayWith(rig.network(), rig.corridor("264-52"), 0));
        QVERIFY(rig.editor.sheet().routeOf(rig.corridor("264-52")));
        rig.key(Qt::Key_B);
        rig.key(Qt::Key_Return);
        rig.document.select({});
        QVERIFY(rig.editor.sheet().bars.back().shown);
        rig.key(Qt::Key_A);
        QVERIFY(rig.document.filter().isEmpty());
        QCOMPARE(std::ranges::count(rig.editor.sheet().bars, false, &Busbar::shown), 0);
    }

    void namesTheFarEndsOfTies() {
        DiagramRig rig(meshOfTowns());
        rig.document.setFilter({.areas = {"W"}});
        QVERIFY(rig.texts(Label::Kind::Flow).contains("to 260 Town 9 HV"));
        // Close up, bus 259 is in view, and bus 260 lies beyond the right edge.
        rig.editor.goToBus(258);
        rig.editor.zoomBy(1.2 / rig.editor.camera().zoom);
        const auto label = std::ranges::find(rig.editor.labels(), "to 260 Town 9 HV", &Label::text);
        QVERIFY(label != rig.editor.labels().end());
        const QPoint place = (label->box.center() + rig.editor.camera().offset).toPoint();
        QVERIFY(rig.editor.frame().content().contains(label->box.translated(rig.editor.camera().offset)));
        QVERIFY(place.x() > rig.atBus(258).x() && std::abs(place.y() - rig.atBus(258).y()) < 40);
        rig.key(Qt::Key_A);
        QVERIFY(rig.texts(Label::Kind::Flow).empty());
    }

    void aDensePlaceFadesAndOpensLater() {
        Study study = meshOfTowns();
        const auto opensAt = [](DiagramRig& rig, double zoom) {
            rig.editor.zoomBy(zoom / rig.editor.camera().zoom, rig.atBus(263));
            return rig.editor.itemAt(rig.atBus(263)).buses.size() == 1;
        };
        DiagramRig sparse(study);
        QVERIFY(opensAt(sparse, 0.4));
        // The last six towns of the last six rows become a city, in which each has a line to all in its row and column.
        const auto isInCity = [](int town) { return town % townsAcross >= 10 && town / townsAcross >= 10; };
        for (int from = 0; from < towns; ++from) {
            for (int to = 0; to < from; ++to) {
                const bool isInLine = from % townsAcross == to % townsAcross || from / townsAcross == to / townsAcross;
                if (isInCity(from) && isInCity(to) && isInLine)
                    study.network.corridors.push_back({.from = from, .to = to, .existing = 1});
            }
        }
        DiagramRig dense(study);
        QVERIFY(!opensAt(dense, 0.4));
        QVERIFY(opensAt(dense, 0.75));
        const auto showsInFull = [&](int town) {
            dense.editor.goToBus(town);
            dense.document.select({});
            dense.editor.zoomBy(0.42 / dense.editor.camera().zoom);
            return showsColourAt(dense.editor, dense.atBus(town), dense.editor.sheet().key.swatches[1].onLight);
        };
        dense.key(Qt::Key_1);
        QVERIFY(showsInFull(4 * townsAcross + 4));
        QVERIFY(!showsInFull(13 * townsAcross + 13));
    }

    void aSecondLineGivesWayToACircuit() {
        Study study = meshOfTowns();
        Bus& farm = study.network.buses[addBus(study.network)];
        farm.name = "Farm";
        farm.baseKv = 110;
        setPosition(farm, {-600, 0});
        const auto detailOfFarm = [&] {
            DiagramRig rig(study);
            rig.editor.goToBus(292);
            const auto label = std::ranges::find(rig.editor.labels(), "293 Farm", &Label::text);
            return label == rig.editor.labels().end() ? "no name" : label->detail;
        };
        QCOMPARE(detailOfFarm(), "110 kV");
        // Level lines, too close together for two lines of text, pass above and below the bus.
        for (const double y : {-30, -10, 10, 30}) {
            Corridor passing{.from = 64, .to = 66, .existing = 1};
            setBends(passing, {{-900, y}, {-300, y}});
            study.network.corridors.push_back(passing);
        }
        QCOMPARE(detailOfFarm(), "");
    }

    void pointsAtACorridorAndItsOutage() {
        DiagramRig rig(meshOfTowns());
        const int overloaded = rig.corridor("30-31");
        const int lost = rig.corridor("78-79");
        rig.document.setFilter({.areas = {"W"}});
        rig.document.pointAt({.corridors = {overloaded}});
        QCOMPARE(rig.editor.camera().zoom, 1);
        QVERIFY(showsColourAt(rig.editor, rig.atCorridor(overloaded), Look(rig.editor.palette(), {}, 1).spotlight));
        Overlay overlay = overlayWith(rig.network(), overloaded, 0);
        overlay.outage = lost;
        rig.panel.setOverlay(overlay);
        QCOMPARE(rig.texts(Label::Kind::Spotlight), QStringList("30-31, 110 kV, 150 %"));
        for (const int corridor : {overloaded, lost})
            QVERIFY(rig.editor.frame().content().contains(rig.atCorridor(corridor)));

        rig.key(Qt::Key_N);
        QVERIFY(rig.editor.sheet().routeOf(overloaded) && rig.editor.sheet().routeOf(lost));
        rig.document.pointAt({.buses = {200}});
        QVERIFY(rig.editor.sheet().bars[201].shown && !rig.editor.sheet().routeOf(overloaded));
        rig.click(rig.atBus(201));
        QVERIFY(rig.texts(Label::Kind::Spotlight).empty());
    }

    void aSmallNeighbourhoodShowsNamesVoltagesAndFlows() {
        DiagramRig rig(meshOfTowns());
        rig.panel.setOverlay(overlayWith(rig.network(), 0, 0));
        const Case before = rig.network();
        rig.document.select({.buses = {263}});
        rig.key(Qt::Key_N);
        QStringList buses;
        for (const Label& label : rig.editor.labels()) {
            if (label.kind == Label::Kind::Bus)
                buses.append(label.text + ' ' + label.detail);
        }
        QCOMPARE(buses, QStringList({"52 Town 51 LV › 110 kV", "258 Town 3 HV › 400 kV", "263 Town 48 HV › 400 kV",
                                     "264 Town 51 HV 400 kV", "265 Town 54 HV › 400 kV", "270 Town 99 HV › 400 kV"}));
        QCOMPARE(rig.texts(Label::Kind::Flow).filter("40 MW").size(), 5);
        rig.drag(rig.atBus(263), rig.atBus(263) + QPoint(50, 50));
        rig.key(Qt::Key_Right);
        QVERIFY(rig.editor.note().contains("closer than they lie"));
        QVERIFY(rig.network() == before);
    }

    void aRealGridKeepsItsSubstationsTogether() {
        const QString folder = test::sharedPath("data/real2000");
        SKIP_WITHOUT(folder);
        const DiagramRig rig(openStudy(folder).study);
        int transformers = 0;
        int folded = 0;
        for (const Route& route : rig.editor.sheet().routes) {
            const bool counts = route.kind == CorridorKind::Transformer && route.existing > 0;
            transformers += counts ? 1 : 0;
            folded += counts && pathLength(route.span) == 0 ? 1 : 0;
        }
        QVERIFY(transformers > 500);
        QVERIFY2(folded > 0.9 * transformers, QByteArray::number(folded));
        QVERIFY(rig.editor.frame().legendTexts().join('|').contains("500 kV|230 kV|161 kV|115 kV"));
    }
};

GRIDWRIGHT_TEST(DiagramReadingTest)
#include "diagram_reading_test.moc"
