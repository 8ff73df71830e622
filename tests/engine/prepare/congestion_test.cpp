#include "engine/prepare/preparation.h"
#include "engine/prepare/trial.h"
#include "engine/transmission/flow_report.h"
#include "engine/transmission/plain/verifier.h"
#include "tests/support/cases.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

class CongestionTest : public QObject {
    Q_OBJECT

    static constexpr Settings secure{.security = Security::SingleOutage};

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

    /// With emergency ratings, a link, a three-winding transformer and listed contingencies of every kind.
    static Case equippedSnapshot(int seed) {
        Case network = randomSnapshot(seed);
        Random random(seed);
        const int buses = countOf(network.buses);
        for (Corridor& corridor : network.corridors) {
            corridor.outage = random.chance(0.9);
            if (random.chance(0.5))
                corridor.emergencyMw = *corridor.capacityMw * random.uniform(1, 1.4);
        }
        network.buses.push_back({.label = "star"});
        for (const int bus : {0, 2, 4})
            network.corridors.push_back(
                {.from = bus, .to = buses, .existing = 1, .capacityMw = 60, .transformer = "T"});
        network.generators = {{.bus = 0, .scheduledMw = {100}, .maxMw = {1500}},
                              {.bus = 3, .scheduledMw = {50}, .maxMw = {900}},
                              {.bus = buses - 1, .scheduledMw = {20}, .maxMw = {700}}};
        network.links = {{.from = 1, .to = 5, .scheduledMw = {40}, .lossMw = 1}};
        network.contingencies = {{"tower", "corridor", "", 1},
                                 {"tower", "corridor", "", 3},
                                 {"unit", "generator", "", random.between(1, 3)},
                                 {"pole", "link", "", 1},
                                 {"busbar", "bus", "", buses}};
        return network;
    }

    static bool passesVerifier(const Case& network, const Settings& settings, const std::vector<int>& built) {
        const Problem problem(network, settings);
        Plan plan = problem.emptyPlan();
        std::ranges::copy(built, plan.counts().begin());
        return verify(problem, plan, {})->feasible;
    }

    /// The triangle, and 30 MW at the end of a spur from bus 2. No candidates.
    static Case withSpur() {
        Case network = triangle();
        network.buses.push_back({.label = "4"});
        network.loads.push_back({.bus = 3, .mw = {30}});
        network.corridors.push_back({.from = 1, .to = 3, .existing = 1});
        for (Corridor& corridor : network.corridors)
            corridor = {.from = corridor.from, .to = corridor.to, .existing = 1, .capacityMw = 300, .lengthKm = 20};
        return network;
    }

    static std::vector<int> mostNew(const Prepared& prepared) {
        std::vector<int> counts;
        std::ranges::transform(prepared.network.corridors, std::back_inserter(counts), &Corridor::maxNew);
        return counts;
    }

private slots:
    void theScreeningAgreesWithOnePowerFlowForEachOutage() {
        for (int seed = 1; seed <= 20; ++seed) {
            const Prepared prepared =
                prepareStudy(randomSnapshot(seed), {}, {.parallels = Parallels::All, .newCorridors = 0});
            const Case& network = prepared.network;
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
            QCOMPARE(prepared.corridors.size(), worst.size());
            for (const CorridorChange& change : prepared.corridors) {
                QVERIFY2(std::abs(change.worstLoading.loading - worst[change.corridor]) < 1e-7,
                         QByteArray::number(seed));
                QVERIFY2(change.worstLoading.cutsOff == splits[change.corridor], QByteArray::number(seed));
            }
        }
    }

    void whatIsProposedPassesTheVerifierUnderEveryRule() {
        for (int seed = 1; seed <= 24; ++seed) {
            const Settings rules{.security = Security::SingleOutage,
                                 .emergencyFactor = seed % 4 < 2 ? 1 : 1.15,
                                 .outages = static_cast<Outages>(seed % 3),
                                 .emergencyRatings = seed % 8 < 4,
                                 .slack = static_cast<Slack>(seed % 2)};
            const Prepared prepared = prepareStudy(equippedSnapshot(seed), rules, {.growthPercent = 20});
            const QByteArray name = QByteArray::number(seed);
            QVERIFY2(prepared.shortfall.empty(), name);
            const std::vector<int> built = tryCandidates(prepared.network, rules, {}).added;
            QVERIFY2(passesVerifier(prepared.network, rules, built), name);
            QCOMPARE(passesVerifier(prepared.network, rules, {}), std::ranges::max(built) == 0);
        }
    }

    void theOutageListDecidesWhetherASpurIsDoubled() {
        const auto spur = [](const Case& network, Security security, Outages outages) {
            return mostNew(prepareStudy(network, {.security = security, .outages = outages}, {.newCorridors = 0}))[3];
        };
        Case network = withSpur();
        QCOMPARE(spur(network, Security::SingleOutage, Outages::All), 2);
        QCOMPARE(spur(network, Security::SingleOutage, Outages::Meshed), 0);
        QCOMPARE(spur(network, Security::None, Outages::Meshed), 2); // For whichever are studied later.
        network.contingencies = {{"spur", "corridor", "", 4}};
        QCOMPARE(spur(network, Security::SingleOutage, Outages::Listed), 2);
    }

    void emergencyRatingsSpareCandidates() {
        Case network = triangle();
        for (Corridor& corridor : network.corridors) {
            corridor.maxNew = 0;
            corridor.capacityMw = 120;
            corridor.emergencyMw = 170; // An outage brings 150 MW.
        }
        Settings rules = secure;
        QCOMPARE(mostNew(prepareStudy(network, rules, {})), (std::vector{0, 0, 0}));
        rules.emergencyRatings = false;
        QCOMPARE(mostNew(prepareStudy(network, rules, {})), (std::vector{2, 2, 2}));
    }

    void tooFewCandidatesAreWarnedOfAndMended() {
        // Three circuits of 100 MW in each corridor cannot bring 900 MW to bus 3.
        Preparation wanted = usualPreparation(triangle());
        QCOMPARE(prepareStudy(triangle(), secure, wanted).shortfall, "");
        wanted.growthPercent = 500;
        const Prepared wanting = prepareStudy(triangle(), secure, wanted);
        VERIFY_CONTAINS(wanting.shortfall.c_str(), "1-3");
        QVERIFY(wanting.offersMore);
        QCOMPARE(mostNew(wanting), (std::vector{2, 2, 2}));

        wanted.moreCandidates = true;
        const Prepared mended = prepareStudy(triangle(), secure, wanted);
        QCOMPARE(mended.shortfall, "");
        QCOMPARE(mended.network.corridors[0].cost, 10);
        QVERIFY(passesVerifier(mended.network, secure, tryCandidates(mended.network, secure, {}).added));
    }

    void aBusThatAListedOutageCutsOffGetsARoute() {
        Case network = withSpur();
        network.contingencies = {{"busbar", "bus", "", 2}};
        const Settings rules{.security = Security::SingleOutage, .outages = Outages::Listed};
        const Prepared wanting = prepareStudy(network, rules, {.newCorridors = 0});
        VERIFY_CONTAINS(wanting.shortfall.c_str(), "bus 4 is cut off by the loss of contingency busbar");
        QVERIFY(wanting.offersMore);
        const Prepared mended = prepareStudy(network, rules, {.newCorridors = 0, .moreCandidates = true});
        QCOMPARE(mended.shortfall, "");
        QVERIFY(passesVerifier(mended.network, rules, {0, 0, 0, 0, 1}));
        QVERIFY(!passesVerifier(mended.network, rules, {}));
    }

    void nothingIsOfferedThatWouldNotHelp() {
        Case network = withSpur();
        network.corridors[3].kind = "tie";
        network.corridors[3].capacityMw = 20;
        const Prepared prepared = prepareStudy(network, {}, {.newCorridors = 0});
        VERIFY_CONTAINS(prepared.shortfall.c_str(), "2-4 stays overloaded");
        QVERIFY(!prepared.offersMore);
    }

    void examplesThatHaveAPlanRaiseNoAlarm() {
        for (const char* name : {"garver6", "south46", "ieee24-a"}) {
            for (const Dispatch dispatch : {Dispatch::Fixed, Dispatch::Reschedule}) {
                const Case network = *namedCase(name);
                QCOMPARE(prepareStudy(network, {.dispatch = dispatch}, usualPreparation(network)).shortfall, "");
            }
        }
    }
};

GRIDWRIGHT_TEST(CongestionTest)
#include "congestion_test.moc"
