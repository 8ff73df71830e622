#include "engine/search/transmission_search.h"
#include "engine/search/tree_search.h"
#include "engine/study/insight.h"
#include "engine/study/runner.h"
#include "engine/transmission/plain/verifier.h"
#include "tests/support/cases.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

/// The expected values are those of the plain verifier on every plan in turn.
class ExactTest : public QObject {
    Q_OBJECT

    static std::vector<Plan> plansByCost(const Case& network, const Problem& problem) {
        std::vector<Plan> plans = allPlans(network);
        std::ranges::stable_sort(plans, {}, [&](const Plan& plan) { return problem.cost(plan); });
        return plans;
    }

    static std::optional<Verdict> bruteForce(const RandomStudy& study, const std::vector<Plan>& excluded = {}) {
        const Problem problem(*study.network, study.settings);
        std::optional<Verdict> best;
        for (const Plan& plan : plansByCost(*study.network, problem)) {
            if (problem.cost(plan) > problem.mostCost() || (best && !problem.pursuesAdequacy()))
                break;
            if (std::ranges::any_of(excluded, [&](const Plan& other) { return plan.contains(other); }))
                continue;
            const Verdict verdict = verify(problem, plan).value();
            if (verdict.feasible && (!best || verdict.adequateYears > best->adequateYears))
                best = verdict;
        }
        return best;
    }

    /// Returns whether the study needed any circuit.
    static bool compare(const RandomStudy& study, int seed, QStringList& faults) {
        const std::optional<Verdict> expected = bruteForce(study);
        const bool years = study.settings.objective == Objective::Adequacy;
        for (const char* algorithm : {"exact", "auto"}) {
            const auto fault = [&](const char* what) {
                faults << QString("seed %1, %2: %3").arg(seed).arg(algorithm, what);
            };
            const Run run = solve(
                study.network, study.settings, {.algorithm = algorithm, .threads = 1}, {},
                [&](const Progress& progress) {
                    if (expected && progress.bound &&
                        (years ? *progress.bound < expected->adequateYears : *progress.bound > expected->cost + 1e-7))
                        fault("the bound passed the optimum");
                });
            if (run.status != (expected ? Status::Optimal : Status::Infeasible))
                fault("wrong status");
            else if (expected && (std::abs(run.verdict->cost - expected->cost) > 1e-6 ||
                                  run.verdict->adequateYears != expected->adequateYears))
                fault("wrong optimum");
        }
        return expected && expected->cost > 0;
    }

    /// GRIDWRIGHT_SEEDS=20 runs twenty times as many.
    static int seeds(int count) { return count * std::max(qEnvironmentVariableIntValue("GRIDWRIGHT_SEEDS"), 1); }

private slots:
    void leastCostEqualsBruteForce() {
        QStringList faults;
        int interesting = 0;
        for (int seed = 1; seed <= seeds(600); ++seed) {
            RandomStudy study = randomStudy(seed, 600);
            if (seed % 10 == 0)
                study.settings.budget = 30;
            interesting += compare(study, seed, faults) ? 1 : 0;
        }
        QVERIFY2(faults.empty(), qPrintable(faults.join('\n')));
        QVERIFY(interesting > 200);
    }

    void adequacyEqualsBruteForce() {
        QStringList faults;
        int interesting = 0;
        for (int seed = 1; seed <= seeds(200); ++seed) {
            RandomStudy study = randomStudy(1'000'000 + seed, 150);
            study.settings.objective = Objective::Adequacy;
            study.settings.budget = 20 + seed % 7 * 15;
            interesting += compare(study, seed, faults) ? 1 : 0;
        }
        QVERIFY2(faults.empty(), qPrintable(faults.join('\n')));
        QVERIFY(interesting > 60);
    }

    void aTreeWithoutMemoryToSpareEqualsBruteForce() {
        for (int seed = 1; seed <= seeds(100); ++seed) {
            const RandomStudy study = randomStudy(seed, 600);
            const std::optional<Verdict> expected = bruteForce(study);
            const double least = expected ? expected->cost : infinity;
            const Problem problem(*study.network, study.settings);
            TransmissionSession session(std::make_unique<TransmissionSearch>(Evaluator(problem)), {.threads = 1});
            TreeSearch tree(session, 0, {.bytesWithCuts = 0, .mostBytes = 0});
            const auto best = [&] { return session.best() ? session.best()->score.cost : infinity; };
            const auto cutoff = [&] { return session.best() ? justBelow(problem, best()) : infinity; };
            while (!tree.rulesOut(cutoff())) {
                for (const ScoredPlan& scored : tree.step(cutoff()))
                    session.offer(scored);
                QVERIFY2(std::min(tree.bound(), best()) <= least + 1e-6, QByteArray::number(seed));
            }
            QVERIFY2(best() == least || std::abs(best() - least) < 1e-6, QByteArray::number(seed));
        }
    }

    /// Too large to enumerate, but no heuristic may beat a proof.
    void noHeuristicBeatsAProof() {
        for (int seed = 1; seed <= seeds(40); ++seed) {
            const RandomStudy study = randomStudy(2'000'000 + seed, 1e12);
            const Run exact = solve(study.network, study.settings, {.algorithm = "exact", .maxEvaluations = 100'000});
            const Run ega = solve(study.network, study.settings, {.algorithm = "ega", .maxEvaluations = 10'000});
            QVERIFY2(!ega.verdict || (exact.bound && *exact.bound <= ega.verdict->cost + 1e-6),
                     QByteArray::number(seed));
        }
    }

    void alternativesAreTheNextBestPlans() {
        int compared = 0;
        for (int seed = 1; seed <= seeds(250); ++seed) {
            const RandomStudy study = randomStudy(3'000'000 + seed, 300);
            const Run best = solve(study.network, study.settings, {});
            if (!best.plan || std::ranges::count(study.network->corridors, 0, &Corridor::cost) > 0)
                continue;
            std::vector<Plan> listed{*best.plan};
            for (const Run& alternative : findAlternatives(best, 3)) {
                for (const Plan& earlier : listed)
                    QVERIFY(!alternative.plan->contains(earlier) && !earlier.contains(*alternative.plan));
                QVERIFY(alternative.verdict->feasible && alternative.status == Status::Feasible);
                if (study.network->stages.size() == 1) {
                    QVERIFY2(std::abs(alternative.verdict->cost - bruteForce(study, listed).value().cost) < 1e-6,
                             QByteArray::number(seed));
                    ++compared;
                }
                listed.push_back(*alternative.plan);
            }
        }
        QVERIFY(compared > 15);
    }
};

GRIDWRIGHT_TEST(ExactTest)
#include "exact_test.moc"
