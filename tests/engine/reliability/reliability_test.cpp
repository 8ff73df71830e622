#include "engine/model/projects.h"
#include "engine/reliability/least_shedding.h"
#include "engine/study/reliability_wording.h"
#include "tests/engine/reliability/enumeration.h"
#include "tests/support/ieee_rts.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

using namespace gridwright;
using namespace gridwright::test;

namespace {

Reliability estimateOf(const Case& network, const ReliabilityRequest& request = {}, const Plan& plan = {}) {
    return estimateReliability(std::make_shared<const Case>(network), plan, request);
}

bool covers(const Estimate& estimate, double truth) {
    return estimate.low <= truth && truth <= estimate.high;
}

/// Within twice the interval, which a sound estimate misses about once in ten thousand times.
bool agrees(const Estimate& estimate, double truth) {
    return covers({estimate.value, 2 * estimate.low - estimate.value, 2 * estimate.high - estimate.value}, truth);
}

int timesTheSeeds() {
    return std::max(qEnvironmentVariableIntValue("GRIDWRIGHT_SEEDS"), 1);
}

} // namespace

#define VERIFY_AGREES(estimate, truth)                                                                                 \
    QVERIFY2(agrees(estimate, truth),                                                                                  \
             qPrintable(QString("%1 for %2").arg(intervalInWords(estimate).c_str()).arg(static_cast<double>(truth))))

class ReliabilityTest : public QObject {
    Q_OBJECT

private slots:
    /// The one unit is out for a tenth of the year, and nothing else can serve the load.
    void anEmptyStoreAndAnUnpoweredLinkChangeNothing() {
        Case network = emptyBuses(3);
        network.generators.push_back({.maxMw = {100}, .forcedOutageRate = 0.1});
        network.loads.push_back({.mw = {80}});
        network.storage.push_back({.powerMw = 80, .energyMwh = 0});
        network.links.push_back({.from = 1, .to = 2, .lossMw = 2});
        const Reliability result = estimateReliability(std::make_shared<const Case>(network), {}, {});
        QVERIFY(std::abs(result.indices.total.hours.value - 876) < 80);
    }

    void theRtsAgreesWithConvolution() {
        const Reliability result = estimateOf(ieeeRts(false));
        const LossIndices& total = result.indices.total;
        QCOMPARE(result.end, SamplingEnd::Precise);
        QVERIFY(covers(total.hours, rtsLossHours) && covers(total.energyMwh, rtsUnservedMwh));
        QVERIFY(total.hours.precision() <= 0.05 && total.energyMwh.precision() <= 0.05);
        QCOMPARE(result.indices.lpSamples, 0);
        QCOMPARE(result.indices.of(LossCause::Shortage).hours.value, total.hours.value);
        QCOMPARE(result.network->generators[result.indices.outages.front().row].maxMw[0], 400);
        // Bus 18 has 333 MW of the 2,850.
        QCOMPARE(result.network->buses[result.indices.buses.front().bus].label, "18");
        QVERIFY(std::abs(result.indices.buses.front().loss.energyMwh.value / total.energyMwh.value - 333.0 / 2850) <
                1e-6);

        const LossIndices finer = estimateOf(ieeeRts(false), {.precision = 0.01}).indices.total;
        VERIFY_AGREES(finer.hours, rtsLossHours);
        VERIFY_AGREES(finer.energyMwh, rtsUnservedMwh);
    }

    void threadsChangeNothing() {
        const Case network = randomFailingNetwork(3);
        const ReliabilityIndices alone = estimateOf(network, {.threads = 1}).indices;
        QVERIFY(alone.lpSamples > 0);
        QVERIFY(estimateOf(network, {.threads = 3}).indices == alone);
        QVERIFY(estimateOf(network, {.seed = 2, .threads = 1}).indices != alone);
    }

    void everyStateShedsWhatTheTextbookLpDoes() {
        int limited = 0;
        for (int seed = 1; seed <= 60 * timesTheSeeds(); ++seed) {
            const Case whole = randomFailingNetwork(seed);
            const AdequacyModel model(whole, Plan(1, countOf(whole.corridors)), 0, true);
            LeastShedding judge(model);
            Random random(seed);
            for (int trial = 0; trial < 20; ++trial) {
                SystemState state{random.below(2), random.below(2)};
                Case network = whole;
                for (int place = 0; const FailingRow& row : model.failingRows()) {
                    const int out = random.chance(0.6) ? 0 : random.between(1, row.count);
                    state.outages.insert(state.outages.end(), out, place++);
                    (row.kind == EquipmentKind::Generator ? network.generators[row.row].existing
                     : row.kind == EquipmentKind::Link    ? network.links[row.row].existing
                                                          : network.corridors[row.row].existing) -= out;
                }
                const double expectedMw = textbookSheddingMw(network, state.scenario, state.hour).value_or(-1);
                const Shedding found = judge.judge(state).value_or(Shedding{-1});
                QVERIFY2(std::abs(found.mw - expectedMw) <= servedToleranceMw,
                         qPrintable(QString("seed %1: %2 for %3").arg(seed).arg(found.mw).arg(expectedMw)));
                limited += found.mw > found.unconnectedMw + 1 ? 1 : 0;
            }
        }
        QVERIFY(limited > 100);
    }

    void smallNetworksAgreeWithEnumeration() {
        int intervals = 0;
        int covering = 0;
        for (int seed = 1; seed <= 8 * timesTheSeeds(); ++seed) {
            const Case network = randomFailingNetwork(seed);
            const EnumeratedLoss truth = enumeratedLoss(network);
            const LossIndices fine = estimateOf(network, {.precision = 0.02}).indices.total;
            VERIFY_AGREES(fine.hours, truth.hours);
            VERIFY_AGREES(fine.energyMwh, truth.energyMwh);
            for (std::uint32_t sampling = 0; sampling < 25; ++sampling, intervals += 2) {
                const LossIndices rough =
                    estimateOf(network, {.seed = 100 * seed + sampling, .precision = 0.1, .threads = 1}).indices.total;
                covering +=
                    (covers(rough.hours, truth.hours) ? 1 : 0) + (covers(rough.energyMwh, truth.energyMwh) ? 1 : 0);
            }
        }
        qInfo("%d of %d intervals cover the truth.", covering, intervals);
        QVERIFY(covering >= 0.92 * intervals && covering <= 0.99 * intervals);
    }

    void outagesAreBlamedForWhatTheirAbsenceWouldSpare() {
        int blamed = 0;
        for (int seed = 1; seed <= 4; ++seed) {
            Case network = randomFailingNetwork(seed);
            network.corridors[0].forcedOutageRate = 0; // It lies in a loop, where an outage may prevent a loss.
            const double wholeMwh = enumeratedLoss(network).energyMwh;
            const Reliability result = estimateOf(network, {.precision = 0.02});
            for (const OutageLoss& outage : result.indices.outages) {
                Case firm = network;
                (outage.kind == EquipmentKind::Generator ? firm.generators[outage.row].forcedOutageRate
                 : outage.kind == EquipmentKind::Link    ? firm.links[outage.row].forcedOutageRate
                                                         : firm.corridors[outage.row].forcedOutageRate) = 0;
                VERIFY_AGREES(outage.sparedMwh, wholeMwh - enumeratedLoss(firm).energyMwh);
                ++blamed;
            }
        }
        QVERIFY(blamed >= 8);
    }

    void causesAreToldApart() {
        Case network = singleFeeder();
        network.corridors[0].capacityMw = 60;
        network.corridors[0].emergencyMw = 100;
        const ReliabilityIndices indices = estimateOf(network, {.precision = 0.01}).indices;
        VERIFY_AGREES(indices.of(LossCause::Shortage).hours, 8760 * 0.1);
        VERIFY_AGREES(indices.of(LossCause::Islanding).energyMwh, 8760 * 0.9 * 0.05 * 80);
        VERIFY_AGREES(indices.of(LossCause::Limits).energyMwh, 8760 * 0.9 * 0.95 * 20);
        QVERIFY(indices.total.hours.high <= 8760);
    }

    void busesBehindOneLimitShedInProportion() {
        Case network = singleFeeder();
        network.buses = emptyBuses(3).buses;
        network.generators[0].maxMw = {500};
        network.loads = {{.bus = 0, .mw = {50}}, {.bus = 1, .mw = {90}}, {.bus = 2, .mw = {30}}};
        network.corridors.push_back({.from = 1, .to = 2, .existing = 1});
        network.generators[0].forcedOutageRate = 0;
        const std::vector<BusLoss> buses = estimateOf(network).indices.buses;
        QCOMPARE(countOf(buses), 2);
        QVERIFY(std::abs(buses[0].loss.energyMwh.value / buses[1].loss.energyMwh.value - 3) < 1e-6);
    }

    void everyKindOfProjectCountsFromItsStage() {
        Case network = singleFeeder();
        network.stages.resize(2);
        network.loads[0].mw = {80, 80};
        network.generators[0].maxMw = {100, 100};
        network.generators[0].maxNew = 1;
        network.links = {{.from = 0, .to = 1, .existing = 0, .maxNew = 1, .forcedOutageRate = 0.2}};
        network.storage = {{.bus = 1, .powerMw = 30, .existing = 0, .maxNew = 1}};
        network.corridors[0].uprateMw = 200;
        const auto energyWith = [&](ProjectKind kind, ReliabilityRequest request = {}) {
            Plan plan(2, projectCountOf(network));
            plan.at(1, findProject(network, {kind, 0}).value_or(0)) = 1;
            request.precision = 0.02;
            return estimateOf(network, request, plan).indices.total.energyMwh;
        };
        const double yearMwh = 8760 * 80;
        VERIFY_AGREES(energyWith(ProjectKind::Corridor), yearMwh * (1 - 0.9 * 0.9975));
        VERIFY_AGREES(energyWith(ProjectKind::Corridor, {.stage = 0}), yearMwh * (1 - 0.9 * 0.95));
        VERIFY_AGREES(energyWith(ProjectKind::Generator), yearMwh * (1 - 0.99 * 0.95));
        VERIFY_AGREES(energyWith(ProjectKind::Link), yearMwh * (1 - 0.9 * 0.99));
        VERIFY_AGREES(energyWith(ProjectKind::Storage), 8760 * 50 * (1 - 0.9 * 0.95));
        VERIFY_AGREES(energyWith(ProjectKind::Storage, {.countsStorage = false}), yearMwh * (1 - 0.9 * 0.95));
        network.corridors[0].capacityMw = 40;
        VERIFY_AGREES(energyWith(ProjectKind::Uprating), yearMwh * (1 - 0.9 * 0.95));
    }

    void theWindingsOfATransformerFailTogether() {
        Case network = singleFeeder();
        network.buses = emptyBuses(4).buses;
        network.generators[0].forcedOutageRate = 0;
        network.corridors.clear();
        for (int bus = 0; bus < 3; ++bus)
            network.corridors.push_back(
                {.from = bus, .to = 3, .existing = 1, .transformer = "T", .forcedOutageRate = 0.05});
        VERIFY_AGREES(estimateOf(network).indices.total.hours, 8760 * 0.05);
    }

    void rareLossesAreMeasured() {
        Case network = singleFeeder();
        network.corridors[0] = {.from = 0, .to = 1, .existing = 1};
        network.generators[0].existing = 3;
        network.generators[0].forcedOutageRate = 0.01;
        const Reliability ofUnits = estimateOf(network);
        QCOMPARE(ofUnits.end, SamplingEnd::Precise);
        VERIFY_AGREES(ofUnits.indices.total.hours, 8760e-6);
        QVERIFY(ofUnits.indices.samples < 100'000);
    }

    void aNetworkThatNeverLosesLoadGetsABound() {
        Case network = singleFeeder();
        network.generators.push_back({.bus = 1, .maxMw = {80}});
        const Reliability result = estimateOf(network, {.timeLimitSeconds = std::nullopt});
        QCOMPARE(result.end, SamplingEnd::Negligible);
        QCOMPARE(result.indices.total.hours.value, 0);
        // The rule of three: no loss in n samples leaves a chance of up to 3 / n.
        QVERIFY(result.indices.total.hours.high > 8760 * 3 / static_cast<double>(result.indices.samples));
        QVERIFY(result.indices.total.hours.high < negligibleLossHours);
        VERIFY_CONTAINS(samplingInWords(result).c_str(), "below 0.01 h a year");
    }

    void aStateWithoutADispatchIsNeverServed() {
        Case network = singleFeeder();
        network.generators[0].forcedOutageRate = 0;
        network.corridors.push_back({.from = 0, .to = 1, .existing = 1, .capacityMw = 100, .shiftDeg = 30});
        const ReliabilityIndices indices = estimateOf(network).indices;
        VERIFY_AGREES(indices.of(LossCause::Undecided).hours, 8760 * 0.95);
        VERIFY_AGREES(indices.total.energyMwh, 8760 * 0.95 * 80);
        QCOMPARE(indices.total.hours.low, 0);
        VERIFY_CONTAINS(undecidedInWords(indices).c_str(), "counts as lost");
    }

    void stopAndTheTimeLimitKeepWhatThereIs() {
        const auto network = std::make_shared<const Case>(singleFeeder());
        std::stop_source stop;
        const Reliability stopped = estimateReliability(network, {}, {.precision = 1e-6}, stop.get_token(),
                                                        [&](const Reliability&) { stop.request_stop(); });
        QCOMPARE(stopped.end, SamplingEnd::Stopped);
        VERIFY_AGREES(stopped.indices.total.hours, 8760 * 0.145);
        QCOMPARE(estimateOf(*network, {.precision = 1e-6, .timeLimitSeconds = 0.05}).end, SamplingEnd::TimeLimit);
        QCOMPARE(estimateReliability(network, {}, {}, stop.get_token()).indices.total.hours, (Estimate{0, 0, 8760}));
    }

    void badRequestsAreRefused() {
        VERIFY_CONTAINS(inputErrorOf([] { estimateOf(triangle()); }), "forced_outage_rate");
        VERIFY_CONTAINS(inputErrorOf([] { estimateOf(singleFeeder(), {.stage = 1}); }), "no stage 2");
        VERIFY_CONTAINS(inputErrorOf([] { estimateOf(singleFeeder(), {.precision = 5}); }), "0.05 for");
        VERIFY_CONTAINS(inputErrorOf([] { estimateOf(singleFeeder(), {.timeLimitSeconds = 0}); }), "time limit");
        VERIFY_CONTAINS(inputErrorOf([] { estimateOf(singleFeeder(), {}, Plan(1, 7)); }), "other stages or projects");
    }
};

GRIDWRIGHT_TEST(ReliabilityTest)
#include "reliability_test.moc"
