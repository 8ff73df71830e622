#include "engine/lp/linear_program.h"

#include <glpk.h>

#include <algorithm>
#include <cmath>
#include <csetjmp>
#include <utility>

namespace gridwright {
namespace {

/// GLPK keeps one environment for each thread, and aborts on any error unless a hook jumps out.
struct Environment {
    std::jmp_buf escape{};
    std::uint64_t generation = 1;
    bool open = false;

    Environment() = default;
    Environment(const Environment&) = delete;
    Environment& operator=(const Environment&) = delete;
    ~Environment() { close(); }

    void prepare() {
        if (open)
            return;
        glp_term_hook([](void*, const char*) { return 1; }, nullptr);
        glp_error_hook([](void* self) { std::longjmp(static_cast<Environment*>(self)->escape, 1); }, this);
        open = true;
    }
    void close() {
        if (open)
            glp_free_env();
        open = false;
        ++generation;
    }
};

thread_local Environment environment;

int boundType(double lower, double upper) {
    if (std::isinf(lower))
        return std::isinf(upper) ? GLP_FR : GLP_UP;
    if (std::isinf(upper))
        return GLP_LO;
    return lower == upper ? GLP_FX : GLP_DB;
}

} // namespace

LinearProgram::~LinearProgram() {
    if (isLoaded())
        glp_delete_prob(problem_);
}

int LinearProgram::addColumn(double lower, double upper, double cost) {
    columns_.push_back({lower, upper, cost});
    return countOf(columns_) - 1;
}

int LinearProgram::addRow(std::vector<Term> terms, double lower, double upper) {
    rows_.push_back({lower, upper});
    setTerms(countOf(rows_) - 1, std::move(terms));
    return countOf(rows_) - 1;
}

void LinearProgram::setTerms(int row, std::vector<Term> terms) {
    std::ranges::stable_sort(terms, {}, &Term::column);
    Row& own = rows_[row];
    own.changed = true;
    own.numbers = {0};
    own.coefficients = {0};
    for (const Term& term : terms) {
        if (own.numbers.back() == term.column + 1) {
            own.coefficients.back() += term.coefficient;
        } else {
            own.numbers.push_back(term.column + 1);
            own.coefficients.push_back(term.coefficient);
        }
    }
}

void LinearProgram::setColumnBounds(int column, double lower, double upper) {
    columns_[column].lower = lower;
    columns_[column].upper = upper;
}

void LinearProgram::setRowBounds(int row, double lower, double upper) {
    rows_[row].lower = lower;
    rows_[row].upper = upper;
}

bool LinearProgram::isLoaded() const {
    return environment_ == environment.generation;
}

void LinearProgram::load() {
    const bool fresh = !isLoaded();
    if (fresh) {
        environment.prepare();
        problem_ = glp_create_prob();
        environment_ = environment.generation;
    }
    if (const int missing = countOf(columns_) - glp_get_num_cols(problem_); missing > 0)
        glp_add_cols(problem_, missing);
    if (const int missing = countOf(rows_) - glp_get_num_rows(problem_); missing > 0)
        glp_add_rows(problem_, missing);
    for (int number = 1; const Column& column : columns_) {
        glp_set_obj_coef(problem_, number, column.cost);
        glp_set_col_bnds(problem_, number++, boundType(column.lower, column.upper), column.lower, column.upper);
    }
    for (int number = 1; Row & row : rows_) {
        if (std::exchange(row.changed, false) || fresh)
            glp_set_mat_row(problem_, number, countOf(row.numbers) - 1, row.numbers.data(), row.coefficients.data());
        glp_set_row_bnds(problem_, number++, boundType(row.lower, row.upper), row.lower, row.upper);
    }
}

LinearProgram::Outcome LinearProgram::solve(const std::stop_token& stop) {
    for (const Start start : {Start::Warm, Start::Crash, Start::Slack}) {
        if (start == Start::Warm && !isLoaded())
            continue;
        if (const std::optional<Outcome> outcome = attempt(start, stop))
            return *outcome;
    }
    throw SolverError("The LP solver could not solve the problem. Look for extreme reactances, ratings or loads.");
}

/// An error jumps back to here, so nothing below may own anything with a destructor.
std::optional<LinearProgram::Outcome> LinearProgram::attempt(Start start, const std::stop_token& stop) {
    if (setjmp(environment.escape) != 0) {
        environment.close();
        return std::nullopt;
    }
    return simplex(start, stop);
}

[[gnu::noinline]] std::optional<LinearProgram::Outcome> LinearProgram::simplex(Start start,
                                                                               const std::stop_token& stop) {
    load();
    if (start == Start::Crash) {
        glp_scale_prob(problem_, GLP_SF_EQ | GLP_SF_2N);
        glp_adv_basis(problem_, 0);
    } else if (start == Start::Slack) {
        glp_unscale_prob(problem_);
        glp_std_basis(problem_);
    }
    // No callback runs inside GLPK's simplex, so it runs in slices. They are counted in pivots, not time, so that the
    // result does not depend on the machine's speed.
    glp_smcp options;
    glp_init_smcp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.meth = start == Start::Warm ? GLP_DUALP : GLP_PRIMAL;
    options.it_lim = 250;
    int code = GLP_EITLIM;
    for (int slicesLeft = 40 + countOf(rows_) / 5; slicesLeft > 0 && code == GLP_EITLIM; --slicesLeft) {
        if (stop.stop_requested())
            return Outcome::Stopped;
        code = glp_simplex(problem_, &options);
    }
    if (code == GLP_EBOUND)
        return Outcome::Infeasible;
    const int status = code == 0 ? glp_get_status(problem_) : GLP_UNDEF;
    // Rounding can pass for infeasibility, so only the last attempt may declare it.
    if (start == Start::Slack && (status == GLP_NOFEAS || status == GLP_UNBND))
        return status == GLP_NOFEAS ? Outcome::Infeasible : Outcome::Unbounded;
    if (status != GLP_OPT)
        return std::nullopt;
    objective_ = glp_get_obj_val(problem_);
    for (int number = 1; Column & column : columns_) {
        column.value = glp_get_col_prim(problem_, number);
        column.reducedCost = glp_get_col_dual(problem_, number++);
    }
    return Outcome::Optimal;
}

} // namespace gridwright
