#include "engine/study/runner.h"
#include "tests/engine/oracle/exact_check.h"
#include "tests/engine/oracle/exact_preventive.h"
#include "tests/engine/oracle/explanations.h"
#include "tests/engine/oracle/ruled_networks.h"
#include "tests/engine/oracle/study_text.h"
#include "tests/engine/oracle/trial.h"
#include "tests/support/glpsol.h"
#include "tests/support/suite.h"

#include <QStandardPaths>
#include <QTest>

#include <set>

using namespace gridwright;

/// Sets the planners, the verifier and the exported model against brute force, under every combination of the security
/// rules. GRIDWRIGHT_SEEDS, GRIDWRIGHT_FIRST_SEED and GRIDWRIGHT_SEED work as in exact_arithmetic_test.
class SecurityRulesTest : public QObject {
    Q_OBJECT

    static constexpr int casesInBatch = 400;

    /// Takes a rule out of a study.
    using Repeal = std::function<void(Case&, Settings&)>;

    int noPlans_ = 0; ///< For want of something other than generation.
    int partialPlans_ = 0;

    static void addBatches(int count) {
        QTest::addColumn<int>("first");
        QTest::addColumn<int>("count");
        if (const int seed = qEnvironmentVariableIntValue("GRIDWRIGHT_SEED"); seed > 0) {
            qInfo("seed %d:\n%s", seed, qPrintable(oracle::studyText(oracle::ruledStudy(seed))));
            QTest::addRow("seed %d", seed) << seed << 1;
            return;
        }
        const int first = std::max(qEnvironmentVariableIntValue("GRIDWRIGHT_FIRST_SEED"), 1);
        for (int batch = 0; batch < std::max(qEnvironmentVariableIntValue("GRIDWRIGHT_SEEDS"), 1); ++batch)
            QTest::addRow("from %d", first + batch * count) << first + batch * count << count;
    }

    static double optimumOf(const Case& network, const Settings& settings) {
        oracle::ExactCheck exact(network, settings);
        const std::optional<Plan>& plan = exact.cheapestPlan();
        return plan ? exact.cost(*plan).get_d() : infinity;
    }

    static bool isSecure(const Settings& settings) { return settings.security == Security::SingleOutage; }

    static Repeal withoutItems(const std::string& kind) {
        return [kind](Case& network, Settings&) {
            std::erase_if(network.contingencies, [&](const ContingencyItem& item) { return item.kind == kind; });
        };
    }

    /// Each changes only a study in which its rule applies.
    static std::map<QString, Repeal> repeals() {
        const auto replace = []<class Value>(Value Settings::*rule, Value from, Value to) -> Repeal {
            return [=](Case&, Settings& own) { own.*rule = own.*rule == from ? to : own.*rule; };
        };
        const auto inCorridors = [](auto change) -> Repeal {
            return [=](Case& network, Settings&) { std::ranges::for_each(network.corridors, change); };
        };
        return {
            {"meshed", replace(&Settings::outages, Outages::Meshed, Outages::All)},
            {"listed", replace(&Settings::outages, Outages::Listed, Outages::All)},
            {"emergency ratings", replace(&Settings::emergencyRatings, true, false)},
            {"preventive",
             [](Case&, Settings& own) {
                 own.redispatch = own.isPreventive() ? Redispatch::Corrective : own.redispatch;
             }},
            {"distributed",
             [](Case&, Settings& own) { own.slack = own.dispatch == Dispatch::Fixed ? Slack::Reference : own.slack; }},
            {"outage column", inCorridors([](Corridor& own) { own.outage = true; })},
            {"windings", inCorridors([](Corridor& own) { own.transformer.clear(); })},
            {"corridor items", withoutItems("corridor")},
            {"generator items", withoutItems("generator")},
            {"link items", withoutItems("link")},
            {"bus items", withoutItems("bus")},
            {"common labels",
             [](Case& network, Settings&) {
                 std::set<std::string> seen;
                 for (ContingencyItem& item : network.contingencies) {
                     while (!seen.insert(item.contingency).second)
                         item.contingency += '+';
                 }
             }},
            {"links",
             [](Case& network, Settings&) {
                 for (Link& link : network.links)
                     link.inService = false;
             }},
            {"minimums",
             [](Case& network, Settings&) {
                 for (Generator& generator : network.generators)
                     generator.minMw.clear();
             }},
        };
    }

    /// Whether units trip under some plan, or an outage that splits the existing network may come to be held.
    static bool mayExportLeniently(const Case& network, const Settings& settings) {
        const std::vector<int> existing = oracle::existingCircuits(network);
        const std::vector<Plan> plans = test::allPlans(oracle::withProjectsOnly(network));
        for (const oracle::Outage& outage : oracle::outagesToWithstand(network, settings)) {
            for (int condition = 0; condition < network.conditionCount(); ++condition) {
                const oracle::Injections injections = oracle::injectionsOf(network, settings, condition, outage);
                const auto tripsAmong = [&](const std::vector<int>& standing) {
                    const std::vector<int> islandOf = oracle::islandsOf(network, outage.circuitsLeft(standing));
                    return oracle::unitsAfterTrips(injections, islandOf).size() < injections.units.size();
                };
                bool isEverHeld = false;
                bool isAlwaysHeld = true;
                for (const Plan& plan : plans) {
                    const std::vector<int> standing = oracle::circuitsUnder(network, plan, plan.stages() - 1);
                    if (tripsAmong(standing) || tripsAmong(existing))
                        return true;
                    const bool isHeld = oracle::isHeld(network, condition, standing, outage);
                    isEverHeld = isEverHeld || isHeld;
                    isAlwaysHeld = isAlwaysHeld && isHeld && oracle::isHeld(network, condition, existing, outage);
                }
                if (settings.isPreventive() && isEverHeld && !isAlwaysHeld)
                    return true;
            }
        }
        return false;
    }

    /// Bus 3 draws 100 MW from units at buses 1 and 2, over lines of 70 MW. A transformer joins all three.
    static Case besideATransformer() {
        Case network = test::emptyBuses(4);
        network.loads = {{.bus = 2, .mw = {100}}};
        network.generators = {{.bus = 0, .maxMw = {100}}, {.bus = 1, .maxMw = {100}}};
        for (const int bus : {0, 1})
            network.corridors.push_back({.from = bus, .to = 2, .existing = 1, .capacityMw = 70});
        for (const int bus : {0, 1, 2})
            network.corridors.push_back({.from = bus, .to = 3, .existing = 1, .transformer = "T"});
        return network;
    }

    static std::vector<std::optional<int>> exceptedCorridors(const Case& network, const Settings& settings) {
        const Run run = solve(std::make_shared<const Case>(network), settings, {.algorithm = "exact"});
        std::vector<std::optional<int>> corridors;
        for (const Violation& exception : run.partial.value_or(PartialPlan()).exceptions)
            corridors.push_back(exception.corridor);
        std::ranges::sort(corridors);
        return corridors;
    }

private slots:
    void aPreventiveDispatchMustHoldWithoutATransformer() {
        // The unit at bus 2 gives 20 MW at most if its winding is to stay within 20 MW when line 2-3 is lost. Without
        // the transformer, line 1-3 takes 70 MW at most. Each outage can be served, but one dispatch lacks 10 MW.
        Case network = besideATransformer();
        network.corridors[3].capacityMw = 20;
        network.contingencies = {{.contingency = "Line", .row = 2}, {.contingency = "Transformer", .row = 3}};
        Settings settings{.dispatch = Dispatch::Reschedule, .security = Security::SingleOutage};
        settings.outages = Outages::Listed;
        const auto sheddingMw = [&] {
            return check(std::make_shared<const Case>(network), settings, Plan(1, 5)).verdict.value().shedMw;
        };
        QVERIFY(sheddingMw() < 1e-6);
        settings.redispatch = Redispatch::Preventive;
        QVERIFY(std::abs(sheddingMw() - 10) < 1e-6);
    }

    void aLimitBehindAnotherIsAnExceptionToo() {
        // 100 MW must pass 40 and then 60. Only the first limit binds.
        Case network = test::emptyBuses(3);
        network.loads = {{.bus = 2, .mw = {100}}};
        network.generators = {{.bus = 0, .maxMw = {200}}};
        network.corridors = {{.from = 0, .to = 1, .existing = 1, .capacityMw = 40},
                             {.from = 1, .to = 2, .existing = 1, .capacityMw = 60}};
        QVERIFY(exceptedCorridors(network, {.dispatch = Dispatch::Reschedule}) ==
                std::vector<std::optional<int>>({0, 1}));
    }

    void aCandidateThatIsTooWeakIsAnOverload() {
        Case network = test::emptyBuses(2);
        network.loads = {{.bus = 1, .mw = {100}}};
        network.generators = {{.bus = 0, .scheduledMw = {100}}};
        network.corridors = {{.from = 0, .to = 1, .capacityMw = 40, .cost = 1, .maxNew = 2}};
        QVERIFY(exceptedCorridors(network, {}) == std::vector<std::optional<int>>({0}));
    }

    void everyCombinationOccurs() {
        std::set<std::tuple<Dispatch, bool, Outages, bool>> secure;
        std::set<std::pair<Dispatch, Slack>> intact;
        for (int seed = 1; seed <= casesInBatch; ++seed) {
            const Settings own = oracle::ruledStudy(seed).settings;
            const bool isDistributed = own.dispatch == Dispatch::Fixed && own.slack == Slack::Distributed;
            if (isSecure(own))
                secure.emplace(own.dispatch, isDistributed || own.isPreventive(), own.outages, own.emergencyRatings);
            else
                intact.emplace(own.dispatch, own.slack);
        }
        QCOMPARE(countOf(secure), 2 * 2 * 3 * 2);
        QCOMPARE(countOf(intact), 2 * 2);
    }

    void eachRuleOftenChangesTheOptimum() {
        constexpr int enough = 6;
        std::vector<test::RandomStudy> studies(casesInBatch);
        std::ranges::generate(studies, [seed = 0]() mutable { return oracle::ruledStudy(++seed); });
        std::map<int, double> optima;
        for (const auto& [name, repeal] : repeals()) {
            int tried = 0;
            int changed = 0;
            for (int seed = 1; seed <= casesInBatch && changed < enough; ++seed) {
                const auto& [network, settings] = studies[seed - 1];
                Case otherNetwork = *network;
                Settings otherSettings = settings;
                repeal(otherNetwork, otherSettings);
                if (!isSecure(settings) || (otherNetwork == *network && otherSettings == settings))
                    continue;
                if (!optima.contains(seed))
                    optima[seed] = optimumOf(*network, settings);
                ++tried;
                changed += optimumOf(otherNetwork, otherSettings) != optima[seed] ? 1 : 0;
            }
            qInfo("%s: %d of %d", qPrintable(name), changed, tried);
            QVERIFY2(changed == enough && changed * 20 >= tried, qPrintable(name));
        }
    }

    void noAnswerIsWrong_data() { addBatches(casesInBatch); }

    void noAnswerIsWrong() {
        QFETCH(const int, first);
        QFETCH(const int, count);
        const std::array heuristics{"vgs", "ega", "cbga", "ga", "dica", "dpso", "adpso"};
        std::map<oracle::Need, int> needs;
        int faulty = 0;
        for (int seed = first; seed < first + count; ++seed) {
            const test::RandomStudy study = oracle::ruledStudy(seed);
            const oracle::Trial trial = oracle::tryStudy(
                study, seed, {.explanations = true, .heuristic = heuristics[seed % heuristics.size()]});
            ++needs[trial.need];
            if (trial.need == oracle::Need::NoPlan && oracle::hasEnoughGeneration(*study.network, study.settings)) {
                ++noPlans_;
                partialPlans_ += trial.hasPartialPlan ? 1 : 0;
                if (!trial.hasPartialPlan)
                    qInfo("seed %d has no partial plan", seed);
            }
            if (const QStringList faults = trial.wrong + trial.unknown; !faults.empty()) {
                qInfo("seed %d: %s", seed, qPrintable(faults.join("; ")));
                ++faulty;
            }
        }
        using enum oracle::Need;
        qInfo("%d need circuits, %d need none, and %d have no plan.", needs[Circuits], needs[Nothing], needs[NoPlan]);
        QCOMPARE(faulty, 0);
        QVERIFY(count == 1 ||
                (needs[Circuits] > count / 3 && needs[Nothing] > count / 20 && needs[NoPlan] > count / 10));
    }

    void nearlyEveryStudyWithoutAPlanGotAPartialOne() {
        if (noPlans_ < 20)
            QSKIP("This counts the studies of noAnswerIsWrong.");
        qInfo("%d of %d", partialPlans_, noPlans_);
        QVERIFY(partialPlans_ >= 0.95 * noPlans_);
    }

    void theExportedModelHasTheSameOptimum_data() { addBatches(casesInBatch / 4); }

    void theExportedModelHasTheSameOptimum() {
        if (QStandardPaths::findExecutable("glpsol").isEmpty())
            QSKIP("This test needs glpsol.");
        QFETCH(const int, first);
        QFETCH(const int, count);
        int faulty = 0;
        int matched = 0;
        for (int seed = first; seed < first + count; ++seed) {
            auto [network, settings] = oracle::ruledStudy(seed);
            // The model leaves the default tolerance out.
            settings.shedToleranceMw = std::floor(settings.shedToleranceMw);
            const double optimum = optimumOf(*network, settings);
            const double cost =
                test::solvedByGlpsol({*network, settings}, seed % 2 == 0 ? "lp" : "mps").value_or(infinity);
            matched += std::abs(cost - optimum) < 1e-5 ? 1 : 0;
            if (cost > optimum + 1e-5 || (cost < optimum - 1e-5 && !mayExportLeniently(*network, settings))) {
                qInfo("seed %d: the model gives %g, and brute force %g", seed, cost, optimum);
                ++faulty;
            }
        }
        QCOMPARE(faulty, 0);
        QVERIFY(matched >= count / 2);
    }
};

GRIDWRIGHT_TEST(SecurityRulesTest)
#include "security_rules_test.moc"
