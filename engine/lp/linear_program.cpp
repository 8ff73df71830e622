#include "engine/lp/linear_program.h"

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

} // namespace

/// `call` must own nothing with a destructor, since an error jumps over it.
template <class Call>
[[gnu::noinline]] auto LinearProgram::guarded(Call call) const {
    if (environment_ != environment.generation)
        throw SolverError("The LP solver was reset after an error.");
    if (setjmp(environment.escape) != 0) {
        environment.close();
        throw SolverError("The LP solver refused the problem. Look for extreme reactances, ratings or loads.");
    }
    return call();
}

LinearProgram::LinearProgram() : environment_(environment.generation) {
    environment.prepare();
    problem_ = guarded(glp_create_prob);
}

LinearProgram::~LinearProgram() {
    if (environment_ == environment.generation)
        glp_delete_prob(problem_);
}

int LinearProgram::addColumn(double lower, double upper, double cost) {
    const int number = guarded([&] { return glp_add_cols(problem_, 1); });
    guarded([&] { glp_set_obj_coef(problem_, number, cost); });
    setColumnBounds(number - 1, lower, upper);
    return number - 1;
}

int LinearProgram::addRow(std::vector<Term> terms, double lower, double upper) {
    const int row = guarded([&] { return glp_add_rows(problem_, 1); }) - 1;
    setTerms(row, std::move(terms));
    setRowBounds(row, lower, upper);
    return row;
}

void LinearProgram::setTerms(int row, std::vector<Term> terms) {
    std::ranges::stable_sort(terms, {}, &Term::column);
    std::vector<int> numbers{0}; // GLPK counts from 1.
    std::vector<double> coefficients{0};
    for (const Term& term : terms) {
        if (numbers.size() > 1 && numbers.back() == term.column + 1) {
            coefficients.back() += term.coefficient;
        } else {
            numbers.push_back(term.column + 1);
            coefficients.push_back(term.coefficient);
        }
    }
    guarded([&] { glp_set_mat_row(problem_, row + 1, countOf(numbers) - 1, numbers.data(), coefficients.data()); });
}

void LinearProgram::setColumnBounds(int column, double lower, double upper) {
    guarded([&] { glp_set_col_bnds(problem_, column + 1, boundType(lower, upper), lower, upper); });
}

void LinearProgram::setRowBounds(int row, double lower, double upper) {
    guarded([&] { glp_set_row_bnds(problem_, row + 1, boundType(lower, upper), lower, upper); });
}

/// No callback runs inside GLPK's simplex, so it runs in slices. They are counted in pivots, not time, so that the
/// result does not depend on the machine's speed.
int LinearProgram::simplex(int method, const std::stop_token& stop) {
    glp_smcp options;
    glp_init_smcp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.meth = method;
    options.it_lim = 250;
    const int mostSlices = 40 + guarded([&] { return glp_get_num_rows(problem_); }) / 5;
    int code = GLP_EITLIM;
    for (int slice = 0; slice < mostSlices && code == GLP_EITLIM && !stop.stop_requested(); ++slice)
        code = guarded([&] { return glp_simplex(problem_, &options); });
    return code;
}

LinearProgram::Outcome LinearProgram::solve(const std::stop_token& stop) {
    enum class Start { Warm, Crash, Slack };
    for (const Start start : {Start::Warm, Start::Crash, Start::Slack}) {
        if (start == Start::Warm && !hasBasis_)
            continue;
        guarded([&] {
            if (start == Start::Crash) {
                glp_scale_prob(problem_, GLP_SF_EQ | GLP_SF_2N);
                glp_adv_basis(problem_, 0);
            } else if (start == Start::Slack) {
                glp_unscale_prob(problem_);
                glp_std_basis(problem_);
            }
        });
        hasBasis_ = true;
        const int code = simplex(start == Start::Warm ? GLP_DUALP : GLP_PRIMAL, stop);
        if (code == GLP_EITLIM && stop.stop_requested())
            return Outcome::Stopped;
        if (code == GLP_EBOUND)
            return Outcome::Infeasible;
        const int status = code == 0 ? glp_get_status(problem_) : GLP_UNDEF;
        if (status == GLP_OPT)
            return Outcome::Optimal;
        // Rounding can pass for infeasibility, so only the last attempt may declare it.
        if (start == Start::Slack && (status == GLP_NOFEAS || status == GLP_UNBND))
            return status == GLP_NOFEAS ? Outcome::Infeasible : Outcome::Unbounded;
    }
    throw SolverError("The LP solver could not solve the problem. Look for extreme reactances, ratings or loads.");
}

double LinearProgram::objective() const {
    return guarded([&] { return glp_get_obj_val(problem_); });
}

double LinearProgram::value(int column) const {
    return guarded([&] { return glp_get_col_prim(problem_, column + 1); });
}

double LinearProgram::reducedCost(int column) const {
    return guarded([&] { return glp_get_col_dual(problem_, column + 1); });
}

} // namespace gridwright
