#include "engine/formats/csv/cost_table_csv.h"
#include "engine/prepare/preparation.h"
#include "engine/transmission/flow_report.h"
#include "engine/transmission/plain/verifier.h"
#include "tests/support/cases.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

#include <QTest>

#include <numeric>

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

    /// A meshed network with a few radial buses and phase shifters, and no candidates.
    static Case randomSnapshot(int seed) {
        Random random(seed);
        const int buses = random.between(6, 20);
        Case network = emptyBuses(buses);
        const auto feed = [&](int bus) {
            network.corridors.push_back({.from = random.between(0, bus - 1),
                                         .to = bus,
                                         .existing = random.chance(0.2) ? 2 : 1,
                                         .reactancePu = random.uniform(0.02, 0.3),
                                         .capacityMw = random.uniform(40, 140),
                                         .shiftDeg = random.chance(0.1) ? 2.0 : 0.0});
        };
        for (int bus = 1; bus < buses; ++bus) {
            feed(bus);
            if (random.chance(0.7))
                feed(bus);
            network.loads.push_back({.bus = bus, .mw = {random.uniform(10, 50)}});
        }
        network.generators = {{.bus = 0, .scheduledMw = {100}}, {.bus = buses - 1, .scheduledMw = {20}}};
        return network;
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

    void theScreeningAgreesWithOnePowerFlowForEachOutage() {
        for (int seed = 1; seed <= 20; ++seed) {
            const Case network = randomSnapshot(seed);
            std::vector<double> worst(network.corridors.size());
            const FlowReport intact = flowReport(network, {}, Plan(), {});
            std::vector<bool> splits;
            for (int out = 0; out < countOf(worst); ++out) {
                const FlowReport report = flowReport(network, {}, Plan(), {0, 0, out});
                splits.push_back(report.notes.size() > intact.notes.size());
                for (int row = 0; row < countOf(worst); ++row)
                    worst[row] = std::max({worst[row], *intact.corridors[row].loading,
                                           splits.back() ? 0 : report.corridors[row].loading.value_or(0)});
            }
            const Prepared prepared = prepareStudy(network, {}, {.parallels = Parallels::All, .newCorridors = 0});
            QCOMPARE(prepared.corridors.size(), worst.size());
            for (const CorridorChange& change : prepared.corridors) {
                QVERIFY2(std::abs(change.worstLoading.loading - worst[change.corridor]) < 1e-7,
                         QByteArray::number(seed));
                QVERIFY2(change.worstLoading.cutsOff == splits[change.corridor], QByteArray::number(seed));
            }
        }
    }

    void theParallelsThatRelieveAGridPassTheVerifier() {
        for (int seed = 1; seed <= 20; ++seed) {
            Case network = randomSnapshot(seed);
            const Grid grid(network);
            const FlowReport flows = flowReport(network, {}, Plan(), {});
            std::vector<double> injectionsMw = busLoadsMw(network, 0);
            std::ranges::transform(flows.generationMw, injectionsMw, injectionsMw.begin(), std::minus());
            std::vector<int> twins(grid.branches.size());
            std::iota(twins.begin(), twins.end(), 0);
            const auto relief = Congestion(grid, {injectionsMw}, 1, {}).relieve(twins, std::vector(twins.size(), 50));
            QCOMPARE(relief.unrelieved, 0);
            Plan plan(1, countOf(twins));
            for (const int row : twins)
                plan.at(0, row) = network.corridors[row].maxNew = relief.added[row];
            const Problem problem(network, {.security = Security::SingleOutage});
            QVERIFY2(verify(problem, plan, {})->feasible, QByteArray::number(seed));
            QCOMPARE(verify(problem, problem.emptyPlan(), {})->feasible, plan.additions().empty());
        }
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
