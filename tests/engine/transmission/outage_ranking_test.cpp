#include "engine/model/edits.h"
#include "engine/transmission/outage_ranking.h"
#include "tests/support/cases.h"
#include "tests/support/paths.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

class OutageRankingTest : public QObject {
    Q_OBJECT

    /// Solves the network afresh without the circuit, and says how the ranked effect differs. Empty if it does not.
    static QString difference(const Case& network, const Settings& settings, const Plan& plan, int stage,
                              const OutageEffect& effect) {
        const FlowReport solved = flowReport(network, settings, plan, {stage, 0, effect.outage}, {}, AfterOutage::Hold);
        int overloads = 0;
        double overloadMw = 0;
        double peak = 0;
        for (const CorridorFlow& flow : solved.corridors) {
            peak = std::max(peak, flow.loading.value_or(0));
            if (flow.overloaded()) {
                ++overloads;
                overloadMw += std::abs(flow.flowMw) * (1 - 1 / flow.loading.value_or(1));
            }
        }
        const double named = effect.mostLoaded ? solved.corridors[*effect.mostLoaded].loading.value_or(-1) : 0;
        if (overloads == effect.overloads && std::abs(overloadMw - effect.overloadMw) < 1e-4 &&
            std::abs(peak - effect.peakLoading) < 1e-6 && std::abs(peak - named) < 1e-6)
            return {};
        return QString("corridor %1: %2 MW and a peak of %3, but ranked with %4 MW and %5")
            .arg(effect.outage)
            .arg(overloadMw)
            .arg(peak)
            .arg(effect.overloadMw)
            .arg(effect.peakLoading);
    }

private slots:
    void ranksATriangleWithASpur() {
        // Bus 4 draws 20 MW through bus 3, so 170 MW cross the triangle, and any detour carries them all.
        Case network = triangle();
        network.loads.push_back({.bus = addBus(network), .mw = {20}});
        network.generators.front().scheduledMw = network.generators.front().maxMw = {170};
        network.corridors.push_back({.from = 2, .to = 3, .existing = 1, .capacityMw = 100});
        const std::vector<OutageEffect> effects = rankOutages(network, {}, {}, 0, 0);
        QCOMPARE(effects.size(), 4U);
        QCOMPARE(network.corridorLabel(effects[0].outage), "1-3");
        QCOMPARE(effects[0].lostFlowMw, 170.0 * 2 / 3);
        QCOMPARE(effects[0].overloads, 2);
        QCOMPARE(effects[0].newOverloads, 2);
        QCOMPARE(effects[1].newOverloads, 0); // 1-3 carries 113 MW even in the intact network.
        QCOMPARE(effects[0].severityMw(), 140.0);
        QCOMPARE(effects[1].severityMw(), 70.0);
        QCOMPARE(effects[1].peakLoading, 1.7);
        QCOMPARE(effects[1].busesCutOff, 0);
        QCOMPARE(effects[3].outage, 3);
        QCOMPARE(effects[3].busesCutOff, 1);
        QCOMPARE(effects[3].shortfallMw, 20.0);
        QCOMPARE(effects[3].overloads, 0);
        QCOMPARE(rankOutages(network, {.emergencyFactor = 1.7}, {}, 0, 0).front().outage, 3);
    }

    void agreesWithResolvedFlowsOnAwkwardNetworks() {
        int splits = 0;
        int overloading = 0;
        for (int seed = 0; seed < 400; ++seed) {
            const RandomStudy study = randomStudy(4'000'000 + seed, 1e12);
            const Case& network = *study.network;
            Random random(seed);
            Plan plan(countOf(network.stages), countOf(network.corridors));
            for (int corridor = 0; corridor < plan.projects(); ++corridor)
                plan.at(0, corridor) = random.between(0, Grid(network).branches[corridor].maxNew);
            const int stage = random.below(plan.stages());
            double severityMw = infinity;
            for (const OutageEffect& effect : rankOutages(network, study.settings, plan, stage, 0)) {
                QVERIFY(effect.severityMw() <= severityMw + 1e-4);
                severityMw = effect.severityMw();
                const QString fault = difference(network, study.settings, plan, stage, effect);
                QVERIFY2(fault.isEmpty(), qPrintable(QString("seed %1, %2").arg(seed).arg(fault)));
                splits += effect.busesCutOff > 0 ? 1 : 0;
                overloading += effect.overloads > 0 ? 1 : 0;
            }
        }
        QVERIFY(splits > 100 && overloading > 100);
    }

    void saysWhenWhatIsLeftCancels() {
        Case network = triangle();
        network.corridors = {{.from = 0, .to = 2, .existing = 1, .reactancePu = 0.1},
                             {.from = 0, .to = 2, .existing = 1, .reactancePu = -0.1},
                             {.from = 0, .to = 2, .existing = 1, .reactancePu = 0.3}};
        const std::vector<OutageEffect> effects = rankOutages(network, {}, {}, 0, 0);
        QCOMPARE(effects[0].outage, 2);
        QVERIFY(!effects[0].determined && effects[1].determined);
    }

    void agreesWithResolvedFlowsOnALargeGrid() {
        SKIP_WITHOUT(sharedPath("data/grid2383"));
        const auto network = namedCase("grid2383");
        const std::vector<OutageEffect> effects = rankOutages(*network, {}, {}, 0, 0);
        QCOMPARE(countOf(effects),
                 std::ranges::count_if(network->corridors, [](const Corridor& own) { return own.existing > 0; }));
        for (int rank = 0; rank < countOf(effects); rank += 1 + rank / 4)
            QCOMPARE(difference(*network, {}, {}, 0, effects[rank]), QString());
    }

    void endsAtAStop() {
        const std::stop_source stop;
        stop.request_stop();
        QVERIFY(rankOutages(triangle(), {}, {}, 0, 0, stop.get_token()).empty());
    }
};

GRIDWRIGHT_TEST(OutageRankingTest)
#include "outage_ranking_test.moc"
