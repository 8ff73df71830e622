// The dual simplex method for bounded variables, with Bland's rule against cycling.
//
// Each row of the tableau states one basic variable, and the last row the cost, in whole numbers:
//   denominator · x(basic) = Σ entry · x(nonbasic) + constant
// All entries are minors of the first tableau, so a pivot divides without a remainder and needs no gcd (Bareiss).
// Each equation starts with its residual as the basic variable, which must become 0. With costs of 0 or more and every
// column at its lower end, that start is dual feasible.
#include "tests/engine/oracle/rational_lp.h"

#include "engine/model/basics.h"

#include <numeric>

namespace gridwright::oracle {
namespace {

void includeDenominator(mpz_class& multiple, const Rational& number) {
    if (mpz_cmp_ui(number.get_den_mpz_t(), 1) != 0)
        mpz_lcm(multiple.get_mpz_t(), multiple.get_mpz_t(), number.get_den_mpz_t());
}

/// The factor must be a multiple of the number's denominator.
mpz_class wholeProduct(const Rational& number, const mpz_class& factor) {
    mpz_class product;
    mpz_divexact(product.get_mpz_t(), factor.get_mpz_t(), number.get_den_mpz_t());
    mpz_mul(product.get_mpz_t(), product.get_mpz_t(), number.get_num_mpz_t());
    return product;
}

class Tableau {
public:
    explicit Tableau(const RationalLp& lp)
        : constant_(countOf(lp.columns)), costRow_(countOf(lp.equations)), storage_((costRow_ + 1) * (constant_ + 1)),
          entries_(storage_.data()), basic_(costRow_, residual), nonbasic_(constant_), rows_(costRow_),
          columns_(constant_) {
        std::iota(nonbasic_.begin(), nonbasic_.end(), 0);
        std::iota(rows_.begin(), rows_.end(), 0);
        std::iota(columns_.begin(), columns_.end(), 0);
        chooseScale(lp);
        variables_.reserve(lp.columns.size());
        for (int column = 0; column < constant_; ++column)
            addVariable(lp.columns[column], column);
        for (int row = 0; row < costRow_; ++row)
            addEquation(lp.equations[row], row);
    }

    std::optional<Rational> minimum() {
        if (std::ranges::any_of(variables_, [](const Variable& x) { return x.least && x.most && *x.least > *x.most; }))
            return std::nullopt;
        removeResiduals(true);
        removeResiduals(false);
        while (const std::optional<Violation> violation = firstViolation()) {
            const std::optional<int> column = enteringColumn(*violation);
            if (!column)
                return std::nullopt;
            if (basic_[violation->row] != residual) {
                Variable& leaving = variables_[basic_[violation->row]];
                leaving.value = violation->direction > 0 ? leaving.least.value() : leaving.most.value();
            }
            pivot(violation->row, *column);
        }
        Rational cost(rowValue(costRow_), denominator_ * scale_);
        cost.canonicalize();
        return cost;
    }

private:
    static constexpr int residual = -1;

    struct Variable {
        std::optional<mpz_class> least;
        std::optional<mpz_class> most;
        mpz_class value; ///< While it is nonbasic.

        bool isFree() const { return !least && !most; }
        bool canMove(int direction) const { return direction > 0 ? !most || value < *most : !least || value > *least; }
    };

    struct Violation {
        int row = 0;
        int direction = 0; ///< In which the row's variable must move: 1 or −1.
    };

    mpz_ptr at(int row, int column) const { return entries_[row * (constant_ + 1) + column].get_mpz_t(); }
    int signAt(int row, int column) const {
        const mpz_srcptr entry = at(row, column);
        return mpz_sgn(entry);
    }

    /// Variables count in units of 1/scale, which makes all ends and right sides whole.
    void chooseScale(const RationalLp& lp) {
        for (const RationalLp::Column& column : lp.columns) {
            if (column.range.least)
                includeDenominator(scale_, *column.range.least);
            if (column.range.most)
                includeDenominator(scale_, *column.range.most);
        }
        for (const RationalLp::Equation& equation : lp.equations)
            includeDenominator(scale_, equation.rightSide);
    }

    void addVariable(const RationalLp::Column& given, int column) {
        Variable& variable = variables_.emplace_back();
        if (given.range.most)
            variable.value = variable.most.emplace(wholeProduct(*given.range.most, scale_));
        if (given.range.least)
            variable.value = variable.least.emplace(wholeProduct(*given.range.least, scale_));
        if (given.cost != 0)
            mpz_set_si(at(costRow_, column), given.cost);
    }

    void addEquation(const RationalLp::Equation& equation, int row) {
        mpz_class factor = 1;
        for (const RationalLp::Term& term : equation.terms)
            includeDenominator(factor, term.coefficient);
        for (const RationalLp::Term& term : equation.terms)
            mpz_add(at(row, term.column), at(row, term.column), wholeProduct(term.coefficient, factor).get_mpz_t());
        mpz_submul(at(row, constant_), wholeProduct(equation.rightSide, scale_).get_mpz_t(), factor.get_mpz_t());
    }

    /// A column without a reduced cost may enter anywhere, since the other reduced costs stay as they are.
    /// Pivots of ±1 leave most rows untouched.
    void removeResiduals(bool unitPivotsOnly) {
        for (int row = 0; row < costRow_; ++row) {
            if (basic_[row] != residual)
                continue;
            for (const int column : columns_) {
                if (signAt(row, column) != 0 && signAt(costRow_, column) == 0 &&
                    (!unitPivotsOnly || mpz_cmpabs(at(row, column), denominator_.get_mpz_t()) == 0)) {
                    pivot(row, column);
                    break;
                }
            }
        }
    }

    /// Times the denominator.
    mpz_class rowValue(int row) const {
        mpz_class sum(at(row, constant_));
        for (const int column : columns_) {
            if (signAt(row, column) != 0)
                mpz_addmul(sum.get_mpz_t(), at(row, column), variables_[nonbasic_[column]].value.get_mpz_t());
        }
        return sum;
    }

    int neededDirection(int row) const {
        const mpz_class value = rowValue(row);
        if (basic_[row] == residual)
            return -sgn(value);
        const Variable& variable = variables_[basic_[row]];
        if (variable.least && value < *variable.least * denominator_)
            return 1;
        return variable.most && value > *variable.most * denominator_ ? -1 : 0;
    }

    std::optional<Violation> firstViolation() const {
        std::optional<Violation> first;
        for (const int row : rows_) {
            if (first && basic_[first->row] <= basic_[row])
                continue;
            if (const int direction = neededDirection(row); direction != 0)
                first = {row, direction};
        }
        return first;
    }

    /// Of the columns that can mend the row, the one with the least |reduced cost / entry|.
    std::optional<int> enteringColumn(const Violation& violation) const {
        std::optional<int> best;
        mpz_class own;
        mpz_class rival;
        for (const int column : columns_) {
            const int direction = signAt(violation.row, column) * violation.direction;
            if (direction == 0 || !variables_[nonbasic_[column]].canMove(direction))
                continue;
            if (best) {
                mpz_mul(own.get_mpz_t(), at(costRow_, column), at(violation.row, *best));
                mpz_mul(rival.get_mpz_t(), at(costRow_, *best), at(violation.row, column));
                const int order = mpz_cmpabs(own.get_mpz_t(), rival.get_mpz_t());
                if (order > 0 || (order == 0 && nonbasic_[column] > nonbasic_[*best]))
                    continue;
            }
            best = column;
        }
        return best;
    }

    void pivot(int row, int column) {
        const int sign = signAt(row, column);
        const mpz_class next = abs(mpz_class(at(row, column)));
        const bool sameDenominator = next == denominator_;
        std::vector<int> others = columns_;
        *std::ranges::find(others, column) = constant_;
        if (sign > 0) {
            for (const int other : others)
                mpz_neg(at(row, other), at(row, other));
        }
        const auto update = [&](int target) {
            if (target == row || (sameDenominator && signAt(target, column) == 0))
                return;
            eliminate(target, row, column, others, next);
            mpz_mul_si(at(target, column), at(target, column), sign);
        };
        for (const int target : rows_)
            update(target);
        update(costRow_);
        mpz_mul_si(at(row, column), denominator_.get_mpz_t(), sign);
        denominator_ = next;

        // A free variable never leaves the basis, and a residual never comes back, so their row and column can go.
        std::swap(basic_[row], nonbasic_[column]);
        if (variables_[basic_[row]].isFree())
            std::erase(rows_, row);
        if (nonbasic_[column] == residual)
            std::erase(columns_, column);
    }

    /// entry ← (entry · next + the target's entry in the pivot column · the pivot row's entry) / denominator
    void eliminate(int target, int row, int column, const std::vector<int>& others, const mpz_class& next) {
        const mpz_srcptr factor = at(target, column);
        const mpz_srcptr multiplier = next.get_mpz_t();
        const mpz_srcptr divisor = denominator_.get_mpz_t();
        const int* const end = others.data() + others.size();
        for (const int* other = others.data(); other != end; ++other) {
            mpz_ptr entry = at(target, *other);
            const mpz_srcptr source = at(row, *other);
            if (mpz_sgn(entry) == 0 && mpz_sgn(source) == 0)
                continue;
            mpz_mul(entry, entry, multiplier);
            mpz_addmul(entry, factor, source);
            mpz_divexact(entry, entry, divisor);
        }
    }

    int constant_; ///< The last column.
    int costRow_;  ///< The last row.
    std::vector<mpz_class> storage_;
    mpz_class* entries_; ///< Tests are not optimised, and a vector's brackets would cost a call.
    std::vector<Variable> variables_;
    std::vector<int> basic_;    ///< The variable of each row.
    std::vector<int> nonbasic_; ///< The variable of each column.
    std::vector<int> rows_;     ///< Those that still matter.
    std::vector<int> columns_;
    mpz_class scale_ = 1;
    mpz_class denominator_ = 1;
};

} // namespace

int RationalLp::addColumn(Range range, int cost) {
    columns.push_back({std::move(range), cost});
    return countOf(columns) - 1;
}

std::optional<Rational> RationalLp::minimum() const {
    return Tableau(*this).minimum();
}

} // namespace gridwright::oracle
