#include "engine/model/bus_filter.h"
#include "engine/model/contingencies.h"
#include "engine/model/finding.h"
#include "engine/study/area_transfers.h"
#include "engine/study/corridor_loadings.h"
#include "engine/study/plan_maps.h"
#include "engine/study/runner.h"
#include "tests/support/small_networks.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

class PlanReadingTest : public QObject {
    Q_OBJECT

    using Texts = std::vector<std::string>;

    static constexpr Settings secure{.security = Security::SingleOutage};

    /// Buses 1 and 2 are at 230 kV in area 2, and bus 3 is at 138 kV in area 10.
    static Case namedTriangle() {
        Case network = triangle();
        network.buses = {{.label = "1", .name = "Ash", .baseKv = 230, .area = "2", .zone = "North"},
                         {.label = "2", .name = "Birch", .baseKv = 230, .area = "2"},
                         {.label = "3", .name = "Cedar", .baseKv = 138, .area = "10"}};
        network.corridors[1].lengthKm = 40;
        return network;
    }

    static Texts summaries(const std::vector<ProjectGroup>& groups) {
        Texts lines;
        for (const ProjectGroup& own : groups)
            lines.push_back(own.title + ": " + std::to_string(own.circuits) + " for " + std::to_string(int(own.cost)));
        return lines;
    }

    /// The highest loading of these rows in any situation, each solved afresh.
    static double solvedWorst(const std::vector<FlowReport>& reports, const std::vector<int>& rows) {
        double worst = 0;
        for (const FlowReport& report : reports) {
            for (const int row : rows)
                worst = std::max(worst, report.corridors[row].loading.value_or(0));
        }
        return worst;
    }

private slots:
    void aFilterWantsEachOfItsSets() {
        const Case network = namedTriangle();
        QCOMPARE(areasOf(network), (Texts{"2", "10"}));
        QCOMPARE(zonesOf(network), Texts{"North"});
        QCOMPARE(voltageLevelsOf(network), (std::vector<double>{230, 138}));
        const BusFilter filter{.areas = {"10", "2"}, .zones = {""}, .voltagesKv = {230}};
        QVERIFY(!filter.admits(network.buses[0]) && filter.admits(network.buses[1]) &&
                !filter.admits(network.buses[2]));
        QVERIFY(!filter.admitsEitherEnd(network, network.corridors[0]));
        QVERIFY(filter.admitsEitherEnd(network, network.corridors[2]));
        QCOMPARE(filter.inWords(), "areas 2 and 10; no zone; 230 kV");
    }

    void projectsHaveNamesAndSubtotals() {
        Case network = namedTriangle();
        network.corridors[2].existing = 0;
        const auto projects = listProjects(network, {}, planOf(network, "1-3=1,1-2=2,2-3=1"), {});
        QCOMPARE(projects.size(), 3U);
        QCOMPARE(projects[0].facts.name, "Ash – Cedar");
        QCOMPARE(projects[0].facts.voltage, "230/138");
        QCOMPARE(projects[0].facts.area, "2 – 10");
        QCOMPARE(projects[1].lengthKm, 40);
        QCOMPARE(projects[1].cost, 20);
        QCOMPARE(summaries(subtotals(network, projects, ProjectGrouping::Area)),
                 (Texts{"Area 2: 2 for 20", "Between areas: 2 for 20"}));
        QCOMPARE(summaries(subtotals(network, projects, ProjectGrouping::Voltage)), Texts{"230 kV: 4 for 40"});
        QCOMPARE(summaries(subtotals(network, projects, ProjectGrouping::Kind)),
                 (Texts{"Parallel line: 2 for 20", "New transformer: 1 for 10", "Parallel transformer: 1 for 10"}));
        QCOMPARE(totalOf(projects).circuitKm, 80);
        QCOMPARE(projectsInWords(projects), "2 lines (80 km) and 2 transformers");
    }

    void aSumOfLengthsIsWholeOrAbsent() {
        Case network = triangle();
        network.corridors[0].lengthKm = 30;
        for (Bus& bus : network.buses)
            bus.name = bus.label;
        const auto projects = listProjects(network, {}, planOf(network, "1-3=2,1-2=1"), {});
        QCOMPARE(groupOf(projects, std::array{0}).wholeKm(), 60);
        QCOMPARE(totalOf(projects).wholeKm(), 0);
        QCOMPARE(projects[0].facts.name, ""); // It would only repeat the numbers.
    }

    void aTransformerWithThreeWindingsIsOneProject() {
        auto network = std::make_shared<Case>(threeWindings());
        for (int bus = 0; const double kv : {400, 220, 33})
            network->buses[bus++].baseKv = kv;
        const Run run = solve(network, {}, {});
        const auto projects = listProjects(*network, {}, run.plan.value(), run.verdict.value());
        QCOMPARE(projects.size(), 1U);
        QCOMPARE(projects[0].facts.voltage, "400/220/33");
        QCOMPARE(projects[0].cost, 10);
        QCOMPARE(projects[0].existing, 1);
        QCOMPARE(projects[0].briefReason, "1-2-3 (winding at 2) at 120 %");
    }

    void mapsShowWhereMostIsBuilt() {
        const auto mapsOf = [](const Case& network) {
            Plan plan(1, countOf(network.corridors));
            std::ranges::transform(network.corridors, plan.counts().begin(), &Corridor::maxNew);
            return planMaps(network, listProjects(network, {}, plan, {}));
        };
        const std::vector<PlanMap> areas = mapsOf(feeders(20));
        QCOMPARE(areas.size(), 2U);
        QCOMPARE(areas[0].title, "Area North");
        QCOMPARE(areas[0].buses.size(), 51U);
        QCOMPARE(areas[1].built.cost, 245);

        // The areas are too large, and the projects too far apart to share a map. The cheaper area still gets one.
        Case network = feeders(40);
        const std::vector<PlanMap> places = mapsOf(network);
        QCOMPARE(places.size(), 12U);
        QCOMPARE(places[0].title, "Area North, around Town 99");
        QCOMPARE(places[1].built.cost, 49);
        QCOMPARE(places[11].built.cost, 39);

        // A tie between the ends of the two costliest feeders brings their projects together.
        network.corridors.push_back({.from = 195, .to = 200, .existing = 1});
        for (Bus& bus : network.buses)
            bus.area.clear();
        const PlanMap joint = mapsOf(network).front();
        QCOMPARE(joint.title, "Around Town 199");
        QCOMPARE(joint.built.cost, 49 + 48);
        QVERIFY(std::ranges::includes(joint.buses, std::vector{193, 194, 195, 198, 199, 200}));
    }

    void aCorridorShowsItsWorstOutageBeforeAndAfter() {
        // The new circuit has a row of its own, and runs the other way.
        Case network = triangle();
        network.corridors.push_back({.from = 2, .to = 0, .capacityMw = 100, .cost = 10, .maxNew = 1});
        Plan plan(1, 4);
        plan.at(0, 3) = 1;
        const CorridorLoadings found = corridorLoadings(network, secure, plan, 0, 0);
        QCOMPARE(found.corridors.size(), 3U);
        QCOMPARE(found.overloadedBefore(), 3);
        QCOMPARE(found.overloadedAfter(), 0);
        const auto& [rows, before, after] = found.corridors[0];
        QCOMPARE(rows, (std::vector{0, 3}));
        QCOMPARE(before.circuits, 1);
        QCOMPARE(before.ratingMw, 100);
        QCOMPARE(before.intact.value(), 1.0);
        QCOMPARE(before.worst.value(), 1.5);
        QCOMPARE(before.worstIn.outage, 1);
        QCOMPARE(after.circuits, 2);
        QCOMPARE(after.intact.value(), 0.6);
        QCOMPARE(after.worst.value(), 1.0);
        QCOMPARE(after.worstIn.outage, 3);
        QCOMPARE(corridorLoadings(network, {}, plan, 0, 0).corridors[0].before.worst.value(), 1.0);
        const std::stop_source stop;
        stop.request_stop();
        QVERIFY(corridorLoadings(network, secure, plan, 0, 0, stop.get_token()).corridors.empty());
    }

    void worstLoadingsAgreeWithSolvingEveryOutage() {
        int compared = 0;
        for (int seed = 1; seed <= 60; ++seed) {
            RandomStudy study = randomStudy(seed, 300);
            const Case& network = *study.network;
            study.settings.security = Security::SingleOutage;
            study.settings.onlyStage.reset();
            const Plan plan = allPlans(network).back();
            const int stage = countOf(network.stages) - 1;
            std::vector<FlowReport> before;
            std::vector<FlowReport> after;
            try {
                std::vector<std::optional<int>> outages(1);
                std::ranges::copy(studiedOutages(network, study.settings), std::back_inserter(outages));
                for (int scenario = 0; scenario < countOf(network.scenarios); ++scenario) {
                    for (const std::optional<int> outage : outages) {
                        const FlowComparison flows = compareFlows(network, study.settings, plan,
                                                                  {stage, scenario, outage}, {}, AfterOutage::Hold);
                        before.push_back(flows.before);
                        after.push_back(flows.after);
                    }
                }
            } catch (const InputError&) {
                continue;
            }
            for (const CorridorStrain& own : corridorLoadings(network, study.settings, plan, stage, {}).corridors) {
                QVERIFY2(std::abs(own.before.worst.value_or(0) - solvedWorst(before, own.rows)) < 1e-6 &&
                             std::abs(own.after.worst.value_or(0) - solvedWorst(after, own.rows)) < 1e-6,
                         qPrintable(QString("seed %1, row %2").arg(seed).arg(own.rows.front())));
                ++compared;
            }
        }
        QVERIFY(compared > 150);
    }

    void transfersAddUpToEachAreasExport() {
        Case network = namedTriangle();
        std::swap(network.corridors[2].from, network.corridors[2].to);
        network.links.push_back({.from = 2, .to = 0, .capacityMw = 50, .scheduledMw = {-30}});
        const FlowReport flows = flowReport(network, {}, {}, {});
        const std::vector<AreaTransfer> transfers = areaTransfers(network, flows);
        QCOMPARE(transfers.size(), 1U);
        QCOMPARE(transfers[0].from + " " + transfers[0].to, "2 10");
        QCOMPARE(transfers[0].flowMw, 150.0);
        QCOMPARE(transfers[0].circuits, 3);
        QCOMPARE(transfers[0].ratingMw, 250);
        QCOMPARE(transfers[0].mostLoaded, 0);
        QCOMPARE(transfers[0].peakLoading.value(), 0.8);
        const std::vector<AreaBalance> balances = areaBalances(network, flows);
        QCOMPARE(balances.size(), 2U);
        QCOMPARE(balances[0].exportMw, 150.0);
        QCOMPARE(balances[1].loadMw, 150.0);
        QVERIFY(areaTransfers(triangle(), flowReport(triangle(), {}, {}, {})).empty());
    }
};

GRIDWRIGHT_TEST(PlanReadingTest)
#include "plan_reading_test.moc"
