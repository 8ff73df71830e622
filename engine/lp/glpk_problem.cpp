#include "engine/lp/glpk_problem.h"

#include <glpk.h>

#include <algorithm>
#include <cmath>
#include <csetjmp>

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

/// GLPK's exact simplex replaces each number by a fraction up to 1e-10 away from it, unless it is whole. Multiplying
/// coefficients and columns by this power of two makes every number that matters whole, and changes no digit.
constexpr double wholeScale = 0x1p100;

} // namespace

GlpkProblem::~GlpkProblem() {
    if (hasBasis())
        glp_delete_prob(problem_);
}

/// An error in GLPK destroys all the thread's problems.
bool GlpkProblem::hasBasis() const {
    return environment_ == environment.generation;
}

void GlpkProblem::markChanged(int row) {
    if (row < countOf(loadedRows_))
        loadedRows_[row] = false;
}

void GlpkProblem::load(const SparseLp& lp, bool inWholeNumbers) {
    if (!hasBasis() || inWholeNumbers)
        loadedRows_.clear();
    if (!hasBasis()) {
        environment.prepare();
        problem_ = glp_create_prob();
        environment_ = environment.generation;
    }
    loadedRows_.resize(lp.rows.size());
    if (const int missing = countOf(lp.columns) - glp_get_num_cols(problem_); missing > 0)
        glp_add_cols(problem_, missing);
    if (const int missing = countOf(lp.rows) - glp_get_num_rows(problem_); missing > 0)
        glp_add_rows(problem_, missing);
    const auto scaled = [=](double number) { return inWholeNumbers ? std::round(number * wholeScale) : number; };
    for (int number = 1; const SparseLp::Column& column : lp.columns) {
        const double lower = scaled(column.lower);
        const double upper = scaled(column.upper);
        glp_set_obj_coef(problem_, number, scaled(column.cost));
        glp_set_col_bnds(problem_, number++, boundType(lower, upper), lower, upper);
    }
    for (int number = 1; const SparseLp::Row& row : lp.rows) {
        if (!loadedRows_[number - 1]) {
            numbers_.resize(1);
            coefficients_.resize(1);
            for (const Term& term : row.terms) {
                numbers_.push_back(term.column + 1);
                coefficients_.push_back(scaled(term.coefficient));
            }
            glp_set_mat_row(problem_, number, countOf(row.terms), numbers_.data(), coefficients_.data());
            loadedRows_[number - 1] = !inWholeNumbers;
        }
        const double lower = scaled(scaled(row.lower));
        const double upper = scaled(scaled(row.upper));
        glp_set_row_bnds(problem_, number++, boundType(lower, upper), lower, upper);
    }
}

/// An error jumps back to here, so nothing below may own anything with a destructor.
GlpkProblem::Claim GlpkProblem::solve(const SparseLp& lp, Method method, const std::stop_token& stop) {
    if (setjmp(environment.escape) != 0) {
        environment.close();
        return Claim::Failed;
    }
    return run(lp, method, stop);
}

/// No callback runs inside GLPK's simplex, so it runs in slices. They are counted in pivots, not time, so that the
/// result does not depend on the machine's speed.
int GlpkProblem::iterate(const SparseLp& lp, Method method, const std::stop_token& stop) {
    glp_smcp options;
    glp_init_smcp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.meth = method == Method::Warm ? GLP_DUALP : GLP_PRIMAL;
    options.it_lim = method == Method::Exact ? 25 : 250;
    if (method == Method::Careful)
        options.tol_bnd = options.tol_dj = 1e-10;
    int code = GLP_EITLIM;
    for (int slicesLeft = 40 + countOf(lp.rows) / 5; slicesLeft > 0 && code == GLP_EITLIM && !stop.stop_requested();
         --slicesLeft)
        code = method == Method::Exact ? glp_exact(problem_, &options) : glp_simplex(problem_, &options);
    return code;
}

[[gnu::noinline]] GlpkProblem::Claim GlpkProblem::run(const SparseLp& lp, Method method, const std::stop_token& stop) {
    load(lp, method == Method::Exact);
    if (method == Method::Crash) {
        glp_scale_prob(problem_, GLP_SF_EQ | GLP_SF_2N);
        glp_adv_basis(problem_, 0);
    } else if (method == Method::Careful) {
        glp_unscale_prob(problem_);
        glp_std_basis(problem_);
    }
    int code = iterate(lp, method, stop);
    if (method == Method::Exact && (code == GLP_ESING || code == GLP_EBADB)) {
        glp_std_basis(problem_);
        code = iterate(lp, method, stop);
    }
    if (code == GLP_EITLIM && stop.stop_requested())
        return Claim::Stopped;
    const int status = code == 0 ? glp_get_status(problem_) : GLP_UNDEF;
    if (status != GLP_OPT)
        return status == GLP_NOFEAS ? Claim::Infeasible : Claim::Failed;
    const double scale = method == Method::Exact ? wholeScale : 1;
    values_.resize(lp.columns.size());
    reducedCosts_.resize(lp.columns.size());
    prices_.resize(lp.rows.size());
    for (int column = 0; column < countOf(values_); ++column) {
        values_[column] = glp_get_col_prim(problem_, column + 1) / scale;
        reducedCosts_[column] = glp_get_col_dual(problem_, column + 1) / scale;
    }
    for (int row = 0; row < countOf(prices_); ++row)
        prices_[row] = glp_get_row_dual(problem_, row + 1);
    return Claim::Optimal;
}

} // namespace gridwright
