#pragma once

#include "engine/lp/glpk_problem.h"

namespace gridwright {

/// A minimisation on GLPK whose every answer is checked. It must stay in the thread that first solves it.
class LinearProgram {
public:
    enum class Outcome {
        Optimal,
        Infeasible,
        Unknown, ///< No method gave an answer that passed its check. An unbounded LP ends here too.
        Stopped,
    };
    /// What to do when GLPK finds no feasible solution.
    enum class Refusal {
        Prove,
        GiveUp, ///< The outcome is unknown, for a caller that has something better to try.
    };

    LinearProgram() = default;
    explicit LinearProgram(SparseLp lp) : lp_(std::move(lp)) {}

    int addColumn(double lower, double upper, double cost = 0);
    /// Terms of the same column add up.
    int addRow(std::vector<Term> terms, double lower, double upper);
    /// Takes another LP with as many columns and rows, or more, and keeps the basis.
    void replace(SparseLp lp);

    /// Starts from the last basis, if there is one, and goes on to safer methods until an answer passes.
    Outcome solve(const std::stop_token& stop = {}, Refusal refusal = Refusal::Prove);

    /// After Outcome::Optimal.
    double objective() const;
    double value(int column) const { return glpk_.values()[column]; }
    std::vector<double> values(std::span<const int> columns) const;
    double reducedCost(int column) const { return glpk_.reducedCosts()[column]; }

private:
    bool suits(GlpkProblem::Method method) const;
    bool provesInfeasible(const std::stop_token& stop) const;

    SparseLp lp_;
    GlpkProblem glpk_;
    bool isKnownFeasible_ = false;
};

} // namespace gridwright
