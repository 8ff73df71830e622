#include "engine/lp/dual_simplex.h"
#include "engine/lp/linear_program.h"
#include "engine/model/random.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;

class LpTest : public QObject {
    Q_OBJECT

private slots:
    void duplicateTermsAndEqualBoundsAreFine() {
        LinearProgram lp;
        const int x = lp.addColumn(0, infinity, 1);
        const int y = lp.addColumn(2, 2);
        lp.addRow({{x, 1}, {y, 1}, {x, 3}}, 10, infinity);
        QCOMPARE(lp.solve(), LinearProgram::Outcome::Optimal);
        QCOMPARE(lp.objective(), 2.0);
        lp.addRow({{x, 1}}, 0, 1);
        QCOMPARE(lp.solve(), LinearProgram::Outcome::Infeasible);
    }

    void anErrorInGlpkSparesTheProcessAndOtherProblems() {
        LinearProgram sound;
        sound.addRow({{sound.addColumn(0, 9, 1), 1}}, 3, infinity);
        sound.solve();
        LinearProgram broken;
        broken.addColumn(0, 1);
        broken.addRow({{7, 1}}, 0, 1);
        QCOMPARE(broken.solve(), LinearProgram::Outcome::Unknown);
        sound.addRow({{0, 1}}, 4, infinity);
        QCOMPARE(sound.solve(), LinearProgram::Outcome::Optimal);
        QCOMPARE(sound.objective(), 4.0);
    }

    void onlyATrueOptimumPassesTheCheck() {
        // Minimise x + 2y with x + y ≥ 3 and x ≤ 2: x = 2 and y = 1, at a price of 2.
        const SparseLp lp{{{0, 2, 1}, {0, infinity, 2}}, {{3, infinity, {{0, 1}, {1, 1}}}}};
        QVERIFY(isOptimalPair(lp, std::array{2.0, 1.0}, std::array{2.0}));
        QVERIFY(!isOptimalPair(lp, std::array{2.0, 0.999}, std::array{2.0}));
        QVERIFY(!isOptimalPair(lp, std::array{1.0, 2.0}, std::array{2.0}));
        QVERIFY(!isOptimalPair(lp, std::array{0.0, 3.0}, std::array{3.0})); // A price that y could profit from.
    }

    void exactArithmeticKeepsEveryDigit() {
        // The two rows differ in the twelfth digit, and meet at x = y = 1.
        const double step = 0x1p-40;
        const SparseLp lp{{{-9, 9, 1}, {-9, 9, 0}},
                          {{2, 2, {{0, 1}, {1, 1}}}, {2 + step, 2 + step, {{0, 1}, {1, 1 + step}}}}};
        GlpkProblem glpk;
        QCOMPARE(glpk.solve(lp, GlpkProblem::Method::Exact, {}), GlpkProblem::Claim::Optimal);
        QCOMPARE(glpk.values()[0], 1.0);
    }

    void aSliverOfInfeasibilityIsNoProof() {
        LinearProgram lp;
        lp.addRow({{lp.addColumn(0, 1), 1}}, 1 + 8e-7, infinity);
        QCOMPARE(lp.solve(), LinearProgram::Outcome::Unknown);
    }

    void theDualSimplexAgreesWithGlpk() {
        int infeasible = 0;
        for (int seed = 1; seed <= 300; ++seed) {
            Random random(seed);
            LinearProgram plain;
            DualSimplex fast;
            std::vector<double> coefficients(random.between(1, 12));
            std::vector<double> costs;
            for (int column = 0; column < countOf(coefficients); ++column) {
                const double cost = costs.emplace_back(random.between(-2, 5));
                const double lower = random.between(-3, 0);
                const double upper = lower + random.between(0, 6);
                plain.addColumn(lower, upper, cost);
                fast.addColumn(cost, lower, upper);
            }
            for (int row = 0; row < 8; ++row) {
                std::vector<Term> terms;
                terms.reserve(coefficients.size());
                for (int column = 0; column < countOf(coefficients); ++column)
                    terms.push_back({column, coefficients[column] = random.between(-2, 2)});
                const double lower = random.between(-6, 3);
                const double upper = random.chance(0.5) ? infinity : lower + random.between(0, 5);
                plain.addRow(terms, lower, upper);
                fast.addRow(coefficients, lower, upper);
                if (plain.solve() == LinearProgram::Outcome::Infeasible) {
                    QCOMPARE(fast.solve(), DualSimplex::Outcome::Infeasible);
                    ++infeasible;
                    break;
                }
                QCOMPARE(fast.solve(), DualSimplex::Outcome::Optimal);
                QVERIFY(std::abs(fast.objective() - plain.objective()) < 1e-7);
                std::vector<double> reducedCosts = costs;
                QVERIFY(std::abs(fast.provenBound(reducedCosts) - plain.objective()) < 1e-7);
            }
        }
        QVERIFY(infeasible > 20 && infeasible < 280);
    }
};

GRIDWRIGHT_TEST(LpTest)
#include "lp_test.moc"
