#include "engine/formats/open.h"
#include "engine/formats/study/study_file.h"
#include "engine/model/limits.h"
#include "engine/model/names.h"
#include "engine/model/projects.h"
#include "engine/model/what_if.h"
#include "engine/study/campaign.h"
#include "engine/study/runner.h"
#include "tests/engine/generation/small_systems.h"
#include "tests/support/cases.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

using namespace gridwright;
using namespace gridwright::test;

/// Whatever is saved opens again, and is the same.
class ReopeningTest : public QObject {
    Q_OBJECT

    static std::string awkwardText(Random& random) {
        static const std::vector<std::string> pieces{"a", " ", "\"",  "\\", "\n", "\t",   "{",
                                                     "]", ",", "São", "電", "😀",  "\x01", "null"};
        std::string text;
        for (int count = random.below(5); count > 0; --count)
            text += pieces[random.below(countOf(pieces))];
        return text;
    }

    static Plan randomPlan(const Case& network, Random& random) {
        Plan plan = network.generation ? Plan(countOf(network.demand), countOf(network.plantTypes))
                                       : Plan(countOf(network.stages), countOf(network.corridors));
        for (int& count : plan.counts())
            count = random.chance(0.3) ? random.between(1, 2) : 0;
        for (int row = 0; row < countOf(network.corridors); ++row) {
            for (int stage = 0; stage < plan.stages() && projectOf(network, row) != row; ++stage)
                plan.at(stage, row) = 0;
        }
        return plan;
    }

    /// Emergency ratings, a link, a transformer with three windings, listed contingencies and the rules for them.
    static void addSecurityData(Study& study, Random& random) {
        Case& network = study.network;
        const int buses = countOf(network.buses);
        for (Corridor& corridor : network.corridors) {
            if (corridor.capacityMw && random.chance(0.5))
                corridor.emergencyMw = *corridor.capacityMw * random.uniform(1, 1.5);
            corridor.outage = random.chance(0.8);
            corridor.kind = random.chance(0.5) ? "" : nameOf(static_cast<CorridorKind>(random.below(3)));
            corridor.circuit = awkwardText(random);
        }
        network.links.push_back({.from = 0,
                                 .to = random.between(1, buses - 1),
                                 .name = awkwardText(random),
                                 .capacityMw = random.chance(0.5) ? 100 : random.uniform(10, 50),
                                 .scheduledMw = Profile(network.conditionCount(), random.uniform(-5, 5)),
                                 .minMw = random.uniform(-10, 0),
                                 .toVoltagePu = random.uniform(0.9, 1.1)});
        network.buses.push_back({.label = "star"});
        for (const int bus : {0, 1, buses - 1})
            network.corridors.push_back({.from = bus,
                                         .to = buses,
                                         .existing = 1,
                                         .capacityMw = 60,
                                         .cost = 3,
                                         .maxNew = 1,
                                         .transformer = "T"});
        for (int count = random.between(1, 4); count > 0; --count) {
            const auto kind = static_cast<EquipmentKind>(random.below(4));
            if (kind != EquipmentKind::Generator || !network.generators.empty())
                network.contingencies.push_back({"c" + awkwardText(random), nameOf(kind), "", 1});
        }
        study.settings.outages = static_cast<Outages>(random.below(network.contingencies.empty() ? 2 : 3));
        study.settings.emergencyRatings = random.chance(0.5);
        study.settings.redispatch = static_cast<Redispatch>(random.below(2));
        study.settings.slack = static_cast<Slack>(random.below(2));
    }

    /// Solves, checks a plan, is stopped at once, or compares.
    static void addRuns(Study& study, Random& random) {
        const auto network = std::make_shared<const Case>(study.network);
        const auto add = [&](Run run) {
            run.name += awkwardText(random);
            study.runs.push_back(std::make_shared<const Run>(std::move(run)));
        };
        const RunRequest request{.algorithm = random.chance(0.5)    ? "ga"
                                              : network->generation ? "dp"
                                                                    : "auto",
                                 .seed = static_cast<std::uint32_t>(random.bits()),
                                 .threads = 1,
                                 .maxEvaluations = 200};
        std::stop_source stop;
        switch (random.below(4)) {
        case 0:
            return add(check(network, study.settings, randomPlan(*network, random)));
        case 1: {
            const auto campaign = std::make_shared<const Campaign>(
                Campaign{.name = nextCampaignName(study.runs),
                         .configurations = {{"ga", {{"population", 8}}}, {network->generation ? "dp" : "vgs"}},
                         .seeds = 2,
                         .maxEvaluations = 50,
                         .parts = random.between(1, 2)});
            return runCampaign(network, study.settings, campaign, campaign->tasksOfPart(0), 1, {}, {.finished = add});
        }
        default:
            if (random.chance(0.2))
                stop.request_stop();
            return add(solve(network, study.settings, request, {stop.get_token(), stop.get_token()}));
        }
    }

    static Study studyWithRuns(int seed) {
        Random random(seed);
        const RandomStudy start = randomStudy(seed, 1e3);
        Study study = seed % 4 == 0 ? Study{randomSystem(seed)} : Study{*start.network, start.settings};
        if (seed % 2 == 1)
            addSecurityData(study, random);
        study.request = {.parameters = {{"stall", random.uniform()}}, .timeLimitSeconds = random.uniform(1, 9)};
        for (int round = random.between(1, 4); round > 0; --round) {
            addRuns(study, random);
            // An edit turns the case of the runs so far into a snapshot.
            if (random.chance(0.5))
                study.network.description = awkwardText(random);
            if (!study.network.generation && random.chance(0.5)) {
                study.network.buses[0].name = awkwardText(random);
                study.network.buses[0].x = std::ldexp(random.uniform(-1, 1), random.between(-1070, 30));
            }
        }
        if (!study.network.generation)
            study.whatIf = randomPlan(study.network, random).additions();
        return study;
    }

    static bool areEqual(const Run& one, const Run& other) {
        const auto parts = [](const Run& run) {
            return std::tie(run.name, *run.network, run.settings, run.request, run.status, run.ending, run.plan,
                            run.verdict, run.partial, run.bound, run.seconds, run.secondsToBest, run.evaluations,
                            run.evaluationsToBest, run.curve, run.notes, run.task);
        };
        return parts(one) == parts(other) &&
               (one.campaign && other.campaign ? *one.campaign == *other.campaign : one.campaign == other.campaign);
    }

    static Run checkedTriangle() {
        return check(std::make_shared<const Case>(triangle()), {.security = Security::SingleOutage},
                     planOf(triangle(), "1-3=1"));
    }

private slots:
    void randomStudiesWithRunsReopenEqual() {
        const Scratch folder;
        const int seeds = 120 * std::max(qEnvironmentVariableIntValue("GRIDWRIGHT_SEEDS"), 1);
        int withDrivers = 0;
        int withPartialPlans = 0;
        for (int seed = 1; seed <= seeds; ++seed) {
            const Study study = studyWithRuns(seed);
            const QString path = folder.path(seed % 3 == 0 ? "study.csv" : "study.gridwright");
            saveStudy(study, path);
            const Study read = openStudy(path).study;
            const QByteArray which = "seed " + QByteArray::number(seed);
            QVERIFY2(read.network == study.network && read.settings == study.settings, which);
            QVERIFY2(read.request == study.request && read.whatIf == study.whatIf, which);
            QVERIFY2(std::ranges::equal(read.runs, study.runs,
                                        [](const auto& one, const auto& other) { return areEqual(*one, *other); }),
                     which);
            QCOMPARE(campaignsOf(read.runs).size(), campaignsOf(study.runs).size());
            for (const auto& run : read.runs) {
                withDrivers += run->verdict && !run->verdict->drivers.empty() ? 1 : 0;
                withPartialPlans += run->partial ? 1 : 0;
            }
        }
        QVERIFY(withDrivers > 0 && withPartialPlans > 0);
    }

    void driversPartialPlansAndListedOutagesSurvive() {
        Case network = triangle();
        network.contingencies = {{"A", "bus", "2"}, {"B", "corridor", "1-3"}};
        const Situation inB{.outage = 4};
        const Violation overload{Violation::Kind::Overload, inB, 1, 1.5, {}, 0, 50};
        const Violation cutOff{Violation::Kind::CutOff, {.outage = 3, .growth = 1.1}, std::nullopt, 0, {2, 1}, 7, -20};
        Run solved{.network = std::make_shared<const Case>(network),
                   .status = Status::Feasible,
                   .plan = planOf(network, "1-3=1")};
        solved.verdict = {.worst = inB,
                          .worstOutage = WorstOutage{inB},
                          .drivers = {{{0, 1, 1}, false, overload}, {{0, 2, 2}, true}}};
        solved.curve = {{.step = ConstructionStep{.outage = 4}}};
        const Run unsolved{
            .network = solved.network,
            .partial =
                PartialPlan{*solved.plan, 10, {overload, cutOff, {.kind = Violation::Kind::Shortage, .mw = infinity}}}};
        const QByteArray json = studyToJson(
            {network, {}, {}, {std::make_shared<const Run>(solved), std::make_shared<const Run>(unsolved)}});
        const Study read = studyFromJson(json, "s");
        QVERIFY(areEqual(*read.runs.at(0), solved) && areEqual(*read.runs.at(1), unsolved));
        VERIFY_CONTAINS(
            inputErrorOf([&] { studyFromJson(QByteArray(json).replace("\"outage\": 5", "\"outage\": 6"), "s"); }),
            "outage");
    }

    void infiniteFindingsSurvive() {
        Run run = checkedTriangle();
        run.verdict.value().shedMw = infinity;
        run.verdict->worstOutage = {.shedMw = infinity, .corridor = 1, .loading = infinity};
        run.verdict->firstOverload = {1, infinity};
        run.curve = {{.step = ConstructionStep{.fractional = {{0, infinity}}, .relaxedCost = infinity}}};
        const Scratch folder;
        saveStudy({triangle(), {}, {}, {std::make_shared<const Run>(run)}}, folder.path("s.gridwright"));
        QVERIFY(areEqual(*openStudy(folder.path("s.gridwright")).study.runs.at(0), run));
    }

    void whatTheReaderRefusesReplacesNothing() {
        const Scratch folder;
        const QString path = folder.write("s.gridwright", "the old study");
        const auto refusalOf = [&](const Study& study) { return inputErrorOf([&] { saveStudy(study, path); }); };

        Case wide = emptyBuses(2);
        wide.stages.assign(100, {});
        wide.corridors.assign(1000, {.from = 0, .to = 1, .existing = 1});
        const auto onWide = std::make_shared<const Run>(Run{.network = std::make_shared<const Case>(wide)});
        VERIFY_CONTAINS(refusalOf({wide, {}, {}, RunList(1001, onWide)}), "Remove some runs");

        // Each version has 150 buses × 100 stages × 1,000 scenarios, which is 15 of the 20 million values.
        Case deep = emptyBuses(150);
        deep.stages.assign(100, {});
        deep.scenarios.assign(1000, {});
        const auto onDeep = std::make_shared<const Run>(Run{.network = std::make_shared<const Case>(deep)});
        deep.name = "Edited";
        VERIFY_CONTAINS(refusalOf({deep, {}, {}, {onDeep}}), "Remove some outdated runs");

        Case unbounded = triangle();
        unbounded.corridors[0].reactancePu = infinity;
        VERIFY_CONTAINS(refusalOf({unbounded}), "corridors row 1, reactance_pu");
        QCOMPARE(readFile(path), "the old study");
    }

    void newRunsGiveUpTheirCurvesRatherThanTheirPlans() {
        Run earlier = checkedTriangle();
        earlier.curve.resize(3);
        Run latest = earlier;
        latest.curve.resize(limits::rows + 1);
        latest.curve.back().best = 10;
        const Scratch folder;
        const RunList runs{std::make_shared<const Run>(earlier), std::make_shared<const Run>(latest)};
        QCOMPARE(saveStudyWithNewRuns({triangle(), {}, {}, runs}, 1, folder.path("s.gridwright")).size(), 1U);
        const Study read = openStudy(folder.path("s.gridwright")).study;
        latest.curve = std::vector<Progress>{{.best = 10}};
        QVERIFY(areEqual(*read.runs.at(0), earlier) && areEqual(*read.runs.at(1), latest));
    }
};

GRIDWRIGHT_TEST(ReopeningTest)
#include "reopening_test.moc"
