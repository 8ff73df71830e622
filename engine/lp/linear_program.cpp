#include "engine/lp/linear_program.h"

#include <algorithm>
#include <utility>

namespace gridwright {

int LinearProgram::addColumn(double lower, double upper, double cost) {
    lp_.columns.push_back({lower, upper, cost});
    return countOf(lp_.columns) - 1;
}

int LinearProgram::addRow(std::vector<Term> terms, double lower, double upper) {
    std::ranges::stable_sort(terms, {}, &Term::column);
    std::vector<Term>& own = lp_.rows.emplace_back(SparseLp::Row{lower, upper}).terms;
    own.reserve(terms.size());
    for (const Term& term : terms) {
        if (!own.empty() && own.back().column == term.column)
            own.back().coefficient += term.coefficient;
        else
            own.push_back(term);
    }
    return countOf(lp_.rows) - 1;
}

void LinearProgram::replace(SparseLp lp) {
    for (int row = 0; row < countOf(lp_.rows); ++row) {
        if (lp.rows[row].terms != lp_.rows[row].terms)
            glpk_.markChanged(row);
    }
    lp_ = std::move(lp);
}

std::vector<double> LinearProgram::values(std::span<const int> columns) const {
    std::vector<double> found(columns.size());
    std::ranges::transform(columns, found.begin(), [this](int column) { return value(column); });
    return found;
}

double LinearProgram::objective() const {
    double total = 0;
    for (int column = 0; column < countOf(lp_.columns); ++column)
        total += lp_.columns[column].cost * value(column);
    return total;
}

bool LinearProgram::suits(GlpkProblem::Method method) const {
    if (method != GlpkProblem::Method::Exact)
        return method != GlpkProblem::Method::Warm || glpk_.hasBasis();
    constexpr std::size_t mostExactTerms = 6000; // Beyond it, one rational pivot can take seconds.
    std::size_t terms = 0;
    for (const SparseLp::Row& row : lp_.rows)
        terms += row.terms.size();
    return terms <= mostExactTerms;
}

/// The proof is a checked optimum too: that of the least violation.
bool LinearProgram::provesInfeasible(const std::stop_token& stop) const {
    LinearProgram violation(leastViolationOf(lp_));
    violation.isKnownFeasible_ = true;
    return violation.solve(stop) == Outcome::Optimal && violation.objective() > 2 * lpFeasibilityTolerance;
}

LinearProgram::Outcome LinearProgram::solve(const std::stop_token& stop, Refusal refusal) {
    using Method = GlpkProblem::Method;
    using Claim = GlpkProblem::Claim;
    const auto isCrossed = [](const auto& own) { return own.lower > own.upper; };
    if (std::ranges::any_of(lp_.columns, isCrossed) || std::ranges::any_of(lp_.rows, isCrossed))
        return Outcome::Infeasible;
    bool mayBeInfeasible = !isKnownFeasible_;
    for (const Method method : {Method::Warm, Method::Crash, Method::Careful, Method::Exact}) {
        const Claim claim = suits(method) ? glpk_.solve(lp_, method, stop) : Claim::Failed;
        if (claim == Claim::Optimal && (method == Method::Exact || isOptimalPair(lp_, glpk_.values(), glpk_.prices())))
            return Outcome::Optimal;
        if (claim == Claim::Infeasible && refusal == Refusal::GiveUp)
            return Outcome::Unknown;
        if (claim == Claim::Infeasible && std::exchange(mayBeInfeasible, false) && provesInfeasible(stop))
            return Outcome::Infeasible;
        if (stop.stop_requested())
            return Outcome::Stopped;
    }
    return Outcome::Unknown;
}

} // namespace gridwright
