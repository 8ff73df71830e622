#pragma once

#include "engine/model/basics.h"

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <stop_token>
#include <vector>

struct glp_prob;

namespace gridwright {

struct Term {
    int column = 0;
    double coefficient = 0;
};

/// GLPK gave up.
class SolverError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A minimisation on GLPK. It must be made, used and destroyed in one thread. Bounds may be infinite.
class LinearProgram {
public:
    enum class Outcome { Optimal, Infeasible, Unbounded, Stopped };

    LinearProgram() = default;
    ~LinearProgram();
    LinearProgram(const LinearProgram&) = delete;
    LinearProgram& operator=(const LinearProgram&) = delete;

    int addColumn(double lower, double upper, double cost = 0);
    /// Terms of the same column add up.
    int addRow(std::vector<Term> terms, double lower, double upper);
    void setTerms(int row, std::vector<Term> terms);
    void setColumnBounds(int column, double lower, double upper);
    void setRowBounds(int row, double lower, double upper);

    /// Starts from the last basis, if there is one. Throws SolverError.
    Outcome solve(const std::stop_token& stop = {});

    double objective() const { return objective_; }
    double value(int column) const { return columns_[column].value; }
    double reducedCost(int column) const { return columns_[column].reducedCost; }

private:
    // An error in GLPK destroys all the thread's problems, so the model is kept here and loaded again when need be.
    struct Column {
        double lower = 0;
        double upper = 0;
        double cost = 0;
        double value = 0;
        double reducedCost = 0;
    };
    struct Row {
        double lower = 0;
        double upper = 0;
        std::vector<int> numbers; ///< As GLPK wants them: columns and entries both count from 1.
        std::vector<double> coefficients;
        bool changed = true;
    };
    enum class Start { Warm, Crash, Slack };

    bool isLoaded() const;
    void load();
    std::optional<Outcome> attempt(Start start, const std::stop_token& stop);
    std::optional<Outcome> simplex(Start start, const std::stop_token& stop);

    std::vector<Column> columns_;
    std::vector<Row> rows_;
    double objective_ = 0;
    glp_prob* problem_ = nullptr;
    std::uint64_t environment_ = 0;
};

} // namespace gridwright
