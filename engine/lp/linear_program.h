#pragma once

#include "engine/model/basics.h"

#include <cstdint>
#include <stdexcept>
#include <stop_token>
#include <vector>

struct glp_prob;

namespace gridwright {

struct Term {
    int column = 0;
    double coefficient = 0;
};

/// GLPK gave up. Every LinearProgram of the thread is lost, and says so when it is next used.
class SolverError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A minimisation on GLPK. It must be made, used and destroyed in one thread. Bounds may be infinite.
class LinearProgram {
public:
    enum class Outcome { Optimal, Infeasible, Unbounded, Stopped };

    LinearProgram();
    ~LinearProgram();
    LinearProgram(const LinearProgram&) = delete;
    LinearProgram& operator=(const LinearProgram&) = delete;

    int addColumn(double lower, double upper, double cost = 0);
    /// Terms of the same column add up.
    int addRow(std::vector<Term> terms, double lower, double upper);
    void setTerms(int row, std::vector<Term> terms);
    void setColumnBounds(int column, double lower, double upper);
    void setRowBounds(int row, double lower, double upper);

    /// Starts from the last basis, if there is one.
    Outcome solve(const std::stop_token& stop = {});

    double objective() const;
    double value(int column) const;
    double reducedCost(int column) const;

private:
    template <class Call>
    auto guarded(Call call) const;
    int simplex(int method, const std::stop_token& stop);

    glp_prob* problem_ = nullptr;
    std::uint64_t environment_ = 0;
    bool hasBasis_ = false;
};

} // namespace gridwright
