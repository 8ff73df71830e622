#include "engine/formats/csv/cost_table_csv.h"
#include "engine/prepare/preparation.h"
#include "tests/support/cases.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

class PreparationTest : public QObject {
    Q_OBJECT

    /// The triangle without ratings or candidates: 100 MW in 1-3, which is the first row, and 50 MW in the others.
    static Case snapshot(std::optional<double> kv) {
        Case network = triangle();
        for (Corridor& corridor : network.corridors)
            corridor = {.from = corridor.from, .to = corridor.to, .existing = 1};
        for (Bus& bus : network.buses)
            bus.baseKv = kv;
        return network;
    }

    template <class Value>
    static std::vector<Value> columnOf(const Prepared& prepared, Value Corridor::*member) {
        std::vector<Value> values;
        std::ranges::transform(prepared.network.corridors, std::back_inserter(values), member);
        return values;
    }

private slots:
    void loadAndGenerationGrowAlike() {
        const Case grown = prepareStudy(triangle(), {}, {.growthPercent = 30}).network;
        QCOMPARE(grown.loads[0].mw, Profile{195});
        QCOMPARE(grown.generators[0].scheduledMw, Profile{195});
        QCOMPARE(grown.generators[0].maxMw, Profile{520});
        const Case staged = prepareStudy(triangle(), {}, {.growthPercent = 21, .stageCount = 2}).network;
        QCOMPARE(staged.loads[0].mw, (Profile{165, 181.5}));
        QCOMPARE(staged.stages[1].year, 2035);
    }

    void ratingsFollowTheRule() {
        using Ratings = std::vector<std::optional<double>>;
        const auto ratings = [](const Case& network, RatingRule rule) {
            return columnOf(prepareStudy(network, {}, {.growthPercent = 50, .ratings = rule}), &Corridor::capacityMw);
        };
        // 125 and 62.5 MW, rounded up; the growth has no part in it.
        QCOMPARE(ratings(snapshot({}), RatingRule::Voltage), (Ratings{130, 63, 63}));
        QCOMPARE(ratings(snapshot(230), RatingRule::Flow), (Ratings{130, 63, 63}));
        QCOMPARE(ratings(snapshot(230), RatingRule::Voltage), (Ratings{500, 500, 500}));
        // The class has 70 MW, which the first line's flow exceeds.
        QCOMPARE(ratings(snapshot(69), RatingRule::Voltage), (Ratings{130, 70, 70}));
        // 52.9 Ω are 110.2 km, so 230² / 375 · 3 · (80 / 110.2)^0.6 = 349.2 MW.
        QCOMPARE(ratings(snapshot(230), RatingRule::SurgeImpedance), (Ratings{350, 350, 350}));
        QCOMPARE(ratings(snapshot(230), RatingRule::None), Ratings(3));
        QCOMPARE(ratings(triangle(), RatingRule::Flow), (Ratings{100, 100, 100}));
    }

    void candidatesArePricedByLengthOrRating() {
        Case network = snapshot(230);
        network.corridors[1].lengthKm = 10;
        network.corridors[2].tap = 1.05;
        network.corridors[2].capacityMw = 300;
        const Prepared prepared = prepareStudy(network, {}, {.parallels = Parallels::All});
        // 4 + 1.2 · 110.2, 4 + 1.2 · 10, and 4 + 0.014 · 300
        QCOMPARE(columnOf(prepared, &Corridor::cost), (std::vector<double>{136, 16, 8.2}));
        QCOMPARE(prepared.network.costUnit, "M$");
        VERIFY_CONTAINS(prepared.cautions.back().c_str(), "rough placeholders");

        network.costUnit = "k$";
        network.corridors[0].cost = 7;
        network.corridors[0].maxNew = 1;
        const Prepared mixed = prepareStudy(network, {}, {.parallels = Parallels::All});
        QCOMPARE(columnOf(mixed, &Corridor::cost), (std::vector<double>{7, 16000, 8200}));
        QCOMPARE(columnOf(mixed, &Corridor::maxNew), (std::vector{1, 2, 2}));
        const Prepared repriced = prepareStudy(mixed.network, {}, {.parallels = Parallels::None, .reprices = true});
        QCOMPARE(columnOf(repriced, &Corridor::cost), (std::vector<double>{136, 16, 8.2}));
        QCOMPARE(repriced.network.costUnit, "M$");
    }

    void onlyCongestedCorridorsBecomeCandidates() {
        Case network = snapshot(230);
        network.corridors[0].capacityMw = 105;
        network.corridors[1].capacityMw = 120;
        const auto candidates = [&](Parallels parallels) {
            return columnOf(prepareStudy(network, {}, {.parallels = parallels}), &Corridor::maxNew);
        };
        QCOMPARE(candidates(Parallels::Congested), (std::vector{2, 0, 0}));
        // An outage sends all 150 MW the other way.
        QCOMPARE(candidates(Parallels::CongestedInOutages), (std::vector{2, 2, 0}));
        QCOMPARE(candidates(Parallels::None), (std::vector{0, 0, 0}));
    }

    void newCorridorsJoinNearBuses() {
        Case chain = emptyBuses(4);
        for (int bus = 0; bus < 3; ++bus)
            chain.corridors.push_back({.from = bus, .to = bus + 1, .existing = 1, .lengthKm = 40 + 40 * bus});
        for (Bus& bus : chain.buses)
            bus.baseKv = 230;
        const Case along = prepareStudy(chain, {}, {.longestKm = 100}).network;
        QCOMPARE(countOf(along.corridors), 4);
        QCOMPARE(along.corridorLabel(3), "1-3");
        QCOMPARE(along.corridors[3].lengthKm, 90);         // 0.75 · (40 + 80)
        QCOMPARE(along.corridors[3].reactancePu, 0.08166); // 90 · 0.48 / 529
        QCOMPARE(along.corridors[3].cost, 112);

        for (int bus = 0; const double longitude : {0.0, 2.0, 4.0, 0.5}) {
            chain.buses[bus].latitude = 0;
            chain.buses[bus++].longitude = longitude;
        }
        const Case overLand = prepareStudy(chain, {}, {.longestKm = 100}).network;
        QCOMPARE(overLand.corridorLabel(3), "1-4");
        QCOMPARE(overLand.corridors[3].lengthKm, 66.7); // 1.2 · 55.6
        chain.buses[0].baseKv = 138;
        QCOMPARE(countOf(prepareStudy(chain, {}, {.longestKm = 100}).network.corridors), 3);
    }

    void withoutAnAcFlowRatingsAllowForTheLoadsPowerFactor() {
        Case network = snapshot({});
        network.loads[0].mvar = {200}; // 250 MVA for 150 MW, and no unit holds a voltage.
        const Prepared prepared = prepareStudy(network, {}, {.marginPercent = 0});
        QCOMPARE(prepared.network.corridors[0].capacityMw, 170); // 100 · 250 / 150, rounded up
        VERIFY_CONTAINS(prepared.cautions.front().c_str(), "power factor");
    }

    void aThreeWindingTransformerIsOnePiece() {
        Case network = emptyBuses(5);
        for (int bus = 0; const double kv : {230.0, 400.0, 20.0, 230.0, 230.0}) {
            network.buses[bus].baseKv = kv;
            network.buses[bus].latitude = 0;
            network.buses[bus].longitude = 0.1 * bus;
            ++bus;
        }
        for (int bus = 0; bus < 3; ++bus)
            network.corridors.push_back({.from = bus, .to = 3, .existing = 1, .transformer = "T"});
        network.corridors.push_back({.from = 0, .to = 4, .existing = 2});
        network.generators = {{.bus = 1, .scheduledMw = {100}}};
        network.loads = {{.bus = 4, .mw = {100}}};
        const Prepared prepared = prepareStudy(network, {}, {});
        // No route ends at the star bus, though it has the voltage of its neighbours.
        QCOMPARE(columnOf(prepared, &Corridor::maxNew), (std::vector{2, 2, 2, 0}));
        QCOMPARE(columnOf(prepared, &Corridor::capacityMw), std::vector<std::optional<double>>(4, 500));
        QCOMPARE(projectCost(prepared.network, 0), 12.5); // 7 + 0.011 · 500, at 400 kV
        QCOMPARE(countOf(prepared.corridors), 2);
        QVERIFY(prepared.corridors[0].worstLoading.cutsOff);
    }

    void tiesAreNeitherCandidatesNorOutages() {
        Case network = snapshot(230);
        network.corridors[1].kind = "tie";
        network.corridors[2].reactancePu = 1e-6;
        const Prepared prepared = prepareStudy(network, {}, {.parallels = Parallels::All});
        QCOMPARE(columnOf(prepared, &Corridor::maxNew), (std::vector{2, 0, 0}));
        QCOMPARE(columnOf(prepared, &Corridor::outage), (std::vector{true, false, false}));
        QVERIFY(!prepared.network.corridors[1].capacityMw);

        Case edited = prepared.network;
        edited.corridors[1].outage = true;
        QVERIFY(prepareStudy(edited, {}, {}).network.corridors[1].outage);
    }

    void aPlannersRulesAreOfferedOnce() {
        QCOMPARE(plannersRules(triangle(), {}), (Settings{.outages = Outages::Meshed, .slack = Slack::Distributed}));
        QCOMPARE(plannersRules(triangle(), {.outages = Outages::Listed}).outages, Outages::Listed);
        QCOMPARE(plannersRules(prepareStudy(triangle(), {}, {}).network, {}), Settings());
        Case radial = triangle();
        radial.corridors[0].existing = 0;
        QCOMPARE(plannersRules(radial, {}).outages, Outages::All);
    }

    void theEmergencyFactorIsSuggestedWhereNoLimitRises() {
        const auto advice = [](const Case& network, double factor) {
            return QString::fromStdString(prepareStudy(network, {.emergencyFactor = factor}, {}).emergencyAdvice);
        };
        Case network = triangle();
        VERIFY_CONTAINS(advice(network, 1), "no emergency ratings");
        QCOMPARE(advice(network, 1.1), "");
        network.corridors[0].emergencyMw = 100;
        VERIFY_CONTAINS(advice(network, 1), "switch emergency ratings off");
        network.corridors[0].emergencyMw = 120;
        QCOMPARE(advice(network, 1), "");
    }

    void aCostTableSurvivesItsFile() {
        const Scratch folder;
        std::vector<std::string> warnings;
        writeCostTable(placeholderCosts(), folder.path("costs.csv"));
        QVERIFY(readCostTable(folder.path("costs.csv"), warnings) == placeholderCosts());
        const QByteArray header = "kV;line_cost_per_km;bays_cost;transformer_cost_per_mva;cost_unit\n";
        const CostTable own = readCostTable(folder.write("own.csv", header + "220;0,5;1;0,01;M€\n"), warnings);
        QVERIFY((own == CostTable{"M€", {{220, 0.5, 1, 0.01, 500, 0.48, 375}}}));
        const QString negative = folder.write("bad.csv", header + "220;-1;1;1;M€\n");
        VERIFY_CONTAINS(inputErrorOf([&] { readCostTable(negative, warnings); }), "line_cost_per_km = -1");
    }
};

GRIDWRIGHT_TEST(PreparationTest)
#include "preparation_test.moc"
