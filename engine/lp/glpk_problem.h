#pragma once

#include "engine/lp/sparse_lp.h"

#include <cstdint>
#include <stop_token>

struct glp_prob;

namespace gridwright {

/// GLPK's copy of an LP, with its last basis. It must stay in the thread that first solves it.
class GlpkProblem {
public:
    /// From the quickest to the safest.
    enum class Method {
        Warm,    ///< The dual simplex from the last basis.
        Crash,   ///< The primal simplex on the scaled LP.
        Careful, ///< Unscaled, from the slack basis, with tight tolerances.
        Exact,   ///< In rational arithmetic, from the last basis.
    };
    /// What GLPK says, which may be wrong unless the method is exact.
    enum class Claim { Optimal, Infeasible, Failed, Stopped };

    GlpkProblem() = default;
    ~GlpkProblem();
    GlpkProblem(const GlpkProblem&) = delete;
    GlpkProblem& operator=(const GlpkProblem&) = delete;

    bool hasBasis() const;
    /// The row has other terms than when it was last solved.
    void markChanged(int row);
    /// The LP may have gained rows and columns since the last call.
    Claim solve(const SparseLp& lp, Method method, const std::stop_token& stop);

    /// After Claim::Optimal.
    std::span<const double> values() const { return values_; }
    std::span<const double> reducedCosts() const { return reducedCosts_; }
    std::span<const double> prices() const { return prices_; }

private:
    void load(const SparseLp& lp, bool inWholeNumbers);
    int iterate(const SparseLp& lp, Method method, const std::stop_token& stop);
    Claim run(const SparseLp& lp, Method method, const std::stop_token& stop);

    glp_prob* problem_ = nullptr;
    std::uint64_t environment_ = 0;
    std::vector<bool> loadedRows_;
    std::vector<int> numbers_; ///< Of one row, as GLPK wants them: columns and entries both count from 1.
    std::vector<double> coefficients_;
    std::vector<double> values_;
    std::vector<double> reducedCosts_;
    std::vector<double> prices_;
};

} // namespace gridwright
