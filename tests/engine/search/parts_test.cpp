#include "engine/search/part_search.h"
#include "engine/search/prover.h"
#include "engine/study/runner.h"
#include "engine/transmission/exact/presolve.h"
#include "engine/transmission/exact/price_sum.h"
#include "engine/transmission/plain/verifier.h"
#include "tests/support/cases.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

namespace {

/// Spokes, rings and transformers that hang on each other at single buses or stand apart, under all kinds of rules.
class JointedStudy {
public:
    explicit JointedStudy(std::uint64_t seed) : random_(seed) {
        network_.stages.resize(random_.chance(0.35) ? 2 : 1);
        if (network_.stages.size() > 1)
            network_.stages[1].discountFactor = random_.uniform(0.4, 1.1);
        if (random_.chance(0.15))
            network_.scenarios = {{"A"}, {"B"}};
        for (int piece = 0, pieces = random_.between(2, 3); piece < pieces; ++piece)
            addPiece(piece == 0 || random_.chance(0.45) ? addPlant() : anyBus());
        if (const int from = anyBus(), to = anyBus(); from != to && random_.chance(0.15))
            network_.links.push_back({.from = from, .to = to, .capacityMw = 30, .scheduledMw = profile(0, 20)});
        for (int item = 0, items = random_.chance(0.4) ? 2 : 0; item < items; ++item)
            addToContingency();
        for (int candidate = 0; candidate < (network_.stages.size() > 1 ? 4 : 7); ++candidate)
            addCandidate();
    }

    RandomStudy study() {
        Settings settings{.dispatch = random_.chance(0.6) ? Dispatch::Fixed : Dispatch::Reschedule,
                          .security = random_.chance(0.5) ? Security::SingleOutage : Security::None,
                          .emergencyFactor = random_.chance(0.5) ? 1 : 1.5,
                          .shedToleranceMw = random_.chance(0.3) ? random_.uniform(0, 25) : 0.001,
                          .outages = random_.chance(0.3) ? Outages::Meshed : Outages::All};
        if (settings.dispatch == Dispatch::Reschedule && random_.chance(0.4))
            settings.redispatch = Redispatch::Preventive;
        if (random_.chance(0.1))
            settings.budget = 25;
        return {std::make_shared<const Case>(network_), settings};
    }

private:
    int anyBus() { return random_.below(countOf(network_.buses)); }

    Profile profile(double least, double most) {
        Profile values(network_.conditionCount());
        std::ranges::generate(values, [&] { return random_.uniform(least, most); });
        return values;
    }

    int addBus() {
        network_.buses.push_back({.label = std::to_string(network_.buses.size() + 1)});
        return countOf(network_.buses) - 1;
    }

    int addPlant() {
        const int bus = addBus();
        network_.buses[bus].reference = true;
        network_.generators.push_back({.bus = bus, .scheduledMw = profile(40, 60), .maxMw = profile(400, 500)});
        return bus;
    }

    int addTown() {
        const int bus = addBus();
        network_.loads.push_back({.bus = bus, .mw = profile(10, 50)});
        if (random_.chance(0.25))
            network_.generators.push_back(
                {.bus = bus, .scheduledMw = profile(10, 60), .maxMw = profile(60, 70), .minMw = profile(0, 10)});
        return bus;
    }

    void connect(int from, int to, const std::string& transformer = {}) {
        if (transformer.empty() && random_.chance(0.5))
            std::swap(from, to);
        network_.corridors.push_back({.from = from,
                                      .to = to,
                                      .existing = transformer.empty() ? random_.between(1, 2) : 1,
                                      .reactancePu = random_.uniform(0.1, 0.4),
                                      .capacityMw = random_.uniform(25, 90),
                                      .cost = static_cast<double>(random_.between(3, 20)),
                                      .outage = !transformer.empty() || random_.chance(0.7),
                                      .transformer = transformer});
    }

    void addPiece(int hub) {
        const int town = addTown();
        if (random_.chance(0.12)) {
            const int other = addTown();
            const int star = addBus();
            for (const int bus : {hub, town, other})
                connect(bus, star, "T" + std::to_string(star));
            return;
        }
        connect(hub, town);
        if (random_.chance(0.5)) {
            const int other = addTown();
            connect(town, other);
            connect(other, hub);
        }
    }

    void addToContingency() {
        const auto add = [&](const char* kind, int rows) {
            network_.contingencies.push_back({.contingency = "Storm", .kind = kind, .row = 1 + random_.below(rows)});
        };
        if (random_.chance(0.7))
            add("corridor", countOf(network_.corridors));
        else if (random_.chance(0.5))
            add("generator", countOf(network_.generators));
        else
            add("bus", countOf(network_.buses));
    }

    void addCandidate() {
        const int project = projectOf(network_, random_.below(countOf(network_.corridors)));
        const int required = random_.chance(0.03) ? 1 : 0;
        for (const int row : corridorsOf(network_, project)) {
            ++network_.corridors[row].maxNew;
            network_.corridors[row].minNew += required;
        }
    }

    Random random_;
    Case network_;
};

/// By the plain verifier, the cheapest first.
std::vector<Plan> feasiblePlansOf(const Case& network, const Problem& problem) {
    Case firstWindings = network;
    for (int row = 0; row < countOf(network.corridors); ++row) {
        if (projectOf(network, row) != row)
            firstWindings.corridors[row].maxNew = firstWindings.corridors[row].minNew = 0;
    }
    std::vector<Plan> plans = allPlans(firstWindings);
    std::erase_if(plans, [&](const Plan& plan) {
        return problem.cost(plan) > problem.mostCost() || !verify(problem, plan).value().feasible;
    });
    std::ranges::stable_sort(plans, {}, [&](const Plan& plan) { return problem.cost(plan); });
    return plans;
}

/// A hub that feeds `loadMw` down each spoke. A spoke has one circuit of 100 MW, and may get two more at 1.
Case starOf(int spokes, double loadMw) {
    Case network = emptyBuses(spokes + 1);
    network.generators.push_back({.bus = 0, .scheduledMw = {spokes * loadMw}, .maxMw = {1e6}});
    for (int bus = 1; bus <= spokes; ++bus) {
        network.loads.push_back({.bus = bus, .mw = {loadMw}});
        network.corridors.push_back({.from = 0, .to = bus, .existing = 1, .capacityMw = 100, .cost = 1, .maxNew = 2});
    }
    return network;
}

Case copiesOf(const Case& one, int copies) {
    Case network = emptyBuses(copies * countOf(one.buses));
    for (int offset = 0; offset < countOf(network.buses); offset += countOf(one.buses)) {
        for (const Load& load : one.loads)
            network.loads.emplace_back(load).bus += offset;
        for (const Generator& generator : one.generators)
            network.generators.emplace_back(generator).bus += offset;
        for (const Corridor& corridor : one.corridors) {
            network.corridors.emplace_back(corridor).from += offset;
            network.corridors.back().to += offset;
        }
    }
    return network;
}

} // namespace

class PartsTest : public QObject {
    Q_OBJECT

    /// How many studies put each rule to the test.
    struct Coverage {
        int forced = 0;
        int blocks = 0;
        int islands = 0;
        int settled = 0;
        int coupled = 0;
        int stages = 0;
    };

    static TransmissionSession sessionFor(const Problem& problem) {
        return {std::make_unique<TransmissionSearch>(Evaluator(problem)), {.threads = 1}};
    }

    static bool presolveKeeps(const Problem& problem, const std::vector<Plan>& plans, Coverage& coverage) {
        const Plan forced = leastPlan(problem, presolvedBounds(problem));
        coverage.forced += !plans.empty() && forced != leastPlan(problem, PlanBounds(problem)) ? 1 : 0;
        return std::ranges::all_of(plans, [&](const Plan& plan) {
            return std::ranges::all_of(forced.additions(), [&](const Addition& own) {
                return plan.builtBy(own.stage, own.project) >= forced.builtBy(own.stage, own.project);
            });
        });
    }

    static bool partsKeep(const Problem& problem, const std::vector<Plan>& plans) {
        const Blocks blocks(problem);
        std::vector<Part> parts{stageAlone(problem, 0)};
        for (const Blocks::Group& group : independentGroups(problem, blocks))
            parts.push_back(partOf(blocks, group));
        return std::ranges::all_of(parts, [&](const Part& part) {
            const Problem own(problem, part);
            std::set<Plan> shares;
            for (const Plan& plan : plans)
                shares.insert(part.shareOf(plan));
            return std::ranges::all_of(shares, [&](const Plan& plan) { return verify(own, plan).value().feasible; });
        });
    }

    static void countSplit(const Problem& problem, Coverage& coverage) {
        TransmissionSession session = sessionFor(problem);
        PartSearch parts(session);
        if (!parts.isWorthwhile())
            return;
        const Blocks blocks(problem);
        coverage.islands += blocks.islands().size() > 1 ? 1 : 0;
        coverage.blocks += independentGroups(problem, blocks).size() > blocks.islands().size() ? 1 : 0;
        ++(parts.run(exactSteps) ? coverage.settled : coverage.coupled);
    }

    /// The sum over the stages, each by brute force on the case itself.
    static double boundByStages(const RandomStudy& study, const Problem& problem) {
        double sum = 0;
        for (int stage = 0; stage < problem.stageCount(); ++stage) {
            Case network = *study.network;
            for (Corridor& corridor : network.corridors)
                corridor.minNew *= stage == problem.horizon() ? 1 : 0;
            Settings settings = study.settings;
            settings.onlyStage = stage;
            settings.budget.reset();
            const Problem alone(network, settings);
            network.stages.resize(1);
            const double next = stage < problem.horizon() ? problem.weight(stage + 1) : 0;
            sum += (problem.weight(stage) - next) * alone.cost(feasiblePlansOf(network, alone).at(0));
        }
        return sum;
    }

    static const char* faultIn(const RandomStudy& study, Coverage& coverage) {
        const Problem problem(*study.network, study.settings);
        const std::vector<Plan> plans = feasiblePlansOf(*study.network, problem);
        const double least = plans.empty() ? infinity : problem.cost(plans.front());
        if (!presolveKeeps(problem, plans, coverage))
            return "presolve rules out a feasible plan";
        if (!partsKeep(problem, plans))
            return "a part rules out a feasible plan";
        for (const char* algorithm : {"exact", "auto"}) {
            double highest = 0;
            const Run run = solveRestricted(
                study.network, study.settings, {.algorithm = algorithm, .threads = 1}, {}, {},
                [&](const Progress& progress) { highest = std::max(highest, progress.bound.value_or(0)); });
            if (run.status != (plans.empty() ? Status::Infeasible : Status::Optimal))
                return "wrong status";
            if (highest > least + 1e-7 || (run.verdict && std::abs(run.verdict->cost - least) > 1e-6))
                return "wrong bound or optimum";
        }
        if (plans.empty() || least == 0)
            return nullptr;
        countSplit(problem, coverage);
        if (!StageBound::appliesTo(problem))
            return nullptr;
        ++coverage.stages;
        TransmissionSession session = sessionFor(problem);
        StageBound stages(session, exactSteps);
        while (!stages.finished())
            stages.step();
        const bool right =
            stages.bound() <= least + 1e-7 && std::abs(stages.bound() - boundByStages(study, problem)) < 1e-6;
        return right ? nullptr : "wrong bound by stages";
    }

    static Run solved(const Case& network, const Settings& settings, RunRequest request) {
        request.maxEvaluations = request.maxEvaluations.value_or(1'000'000);
        return solve(std::make_shared<const Case>(network), settings, request);
    }

private slots:
    void presolvePartsAndStagesEqualBruteForce() {
        QStringList faults;
        Coverage seen;
        for (int seed = 1; seed <= 500 * std::max(qEnvironmentVariableIntValue("GRIDWRIGHT_SEEDS"), 1); ++seed) {
            if (const char* fault = faultIn(JointedStudy(seed).study(), seen))
                faults << QString("seed %1: %2").arg(seed).arg(fault);
        }
        QVERIFY2(faults.empty(), qPrintable(faults.join('\n')));
        QVERIFY(seen.forced > 20 && seen.blocks > 20 && seen.islands > 20);
        QVERIFY(seen.settled > 40 && seen.coupled > 0 && seen.stages > 10);
    }

    void everySpokeOfAStarIsDoubled() {
        for (const Dispatch dispatch : {Dispatch::Fixed, Dispatch::Reschedule}) {
            const Run run = solved(starOf(120, 50), {.dispatch = dispatch, .security = Security::SingleOutage},
                                   {.maxEvaluations = 2000});
            QCOMPARE(run.status, Status::Optimal);
            QCOMPARE(run.verdict->cost, 120);
        }
    }

    /// Each spoke alone could shed its 4 MW too many, but only two of the five can at once.
    void partsShareTheSheddingTolerance() {
        const Run run = solved(starOf(5, 104), {.shedToleranceMw = 9}, {});
        QCOMPARE(run.status, Status::Optimal);
        QCOMPARE(run.verdict->cost, 3);
    }

    void partsShareTheBudget() {
        QCOMPARE(solved(starOf(5, 150), {.budget = 4}, {}).status, Status::Infeasible);
        QCOMPARE(solved(starOf(5, 150), {.budget = 5}, {}).status, Status::Optimal);
    }

    void islandsAreProvenApartOnAnyNumberOfThreads() {
        const Case network = copiesOf(*namedCase("garver6"), 8);
        for (const auto& [dispatch, cost] : {std::pair(Dispatch::Fixed, 298), std::pair(Dispatch::Reschedule, 180)}) {
            const Settings settings{.dispatch = dispatch, .security = Security::SingleOutage};
            const Run one = solved(network, settings, {.threads = 1});
            const Run three = solved(network, settings, {.threads = 3});
            QCOMPARE(one.status, Status::Optimal);
            QCOMPARE(one.verdict->cost, 8 * cost);
            QVERIFY(one.plan == three.plan && one.evaluations == three.evaluations);
        }
    }

    void aLargePartIsLeftToTheCaller() {
        Case network = *namedCase("garver6");
        network.buses.push_back({.label = "7"});
        network.loads.push_back({.bus = 6, .mw = {10}});
        network.corridors.push_back({.from = 0, .to = 6, .capacityMw = 100, .cost = 7, .maxNew = 1});
        const Problem problem(network, {});
        TransmissionSession session = sessionFor(problem);
        PartSearch parts(session, 5);
        QCOMPARE(parts.largestPartLeft(), 6);
        QVERIFY(!parts.run(exactSteps) && !session.proven());
        QCOMPARE(session.bound(), 7);
        QCOMPARE(problem.cost(parts.plan()), 7);
    }

    /// A ring for each of 100 towns, so that 200 outages fail. Each town needs one more circuit, and they differ in
    /// price.
    void theFirstBoundDoesNotDependOnTheOrderOfRows() {
        constexpr int towns = 100;
        Case network = emptyBuses(1 + 2 * towns);
        network.generators.push_back({.bus = 0, .scheduledMw = {0}, .maxMw = {1e6}});
        for (int town = 1; town <= towns; ++town) {
            network.loads.push_back({.bus = town, .mw = {150}});
            network.corridors.push_back({.from = 0, .to = towns + town, .existing = 2, .capacityMw = 200});
            for (const int from : {0, towns + town})
                network.corridors.push_back(
                    {.from = from, .to = town, .existing = 1, .capacityMw = 120, .cost = 1.0 * town, .maxNew = 1});
        }
        for (int order = 0; order < 2; ++order) {
            const Problem problem(network, {.dispatch = Dispatch::Reschedule, .security = Security::SingleOutage});
            TransmissionSession session = sessionFor(problem);
            TreeSearch tree(session, 0);
            tree.step(infinity);
            QVERIFY(tree.bound() > 0.99 * towns * (towns + 1) / 2);
            std::ranges::reverse(network.corridors);
        }
    }
};

GRIDWRIGHT_TEST(PartsTest)
#include "parts_test.moc"
