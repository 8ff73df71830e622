// GLPK's own writers print numbers in the user's locale, and write straight to a file.
#include "engine/lp/linear_model.h"

#include "engine/model/text.h"

#include <array>
#include <cmath>

namespace gridwright {
namespace {

std::string commentLines(const LinearModel& model, const char* mark) {
    std::string text;
    for (const std::string& comment : model.comments)
        text += concat(mark, " ", comment, "\n");
    return text;
}

/// The format has no empty sum.
std::string lpSum(const LinearModel& model, const std::vector<Term>& terms) {
    std::string text = terms.empty() ? " 0 " + model.columnNames.front() : "";
    for (int written = 0; const Term& term : terms)
        text += concat(++written % 6 == 0 ? "\n  " : "", term.coefficient < 0 ? " - " : " + ",
                       formatExact(std::abs(term.coefficient)), " ", model.columnNames[term.column]);
    return text;
}

/// At least, at most, or equal.
int senseOf(const SparseLp::Row& row) {
    return std::isinf(row.upper) ? 0 : std::isinf(row.lower) ? 1 : 2;
}

double sideOf(const SparseLp::Row& row) {
    return (std::isinf(row.lower) ? row.upper : row.lower) + 0.0; // Never −0.
}

} // namespace

int LinearModel::addColumn(std::string name, double lower, double upper, double cost) {
    lp.columns.push_back({lower, upper, cost});
    columnNames.push_back(std::move(name));
    integers.push_back(false);
    return countOf(lp.columns) - 1;
}

int LinearModel::addIntegerColumn(std::string name, double lower, double upper, double cost) {
    const int column = addColumn(std::move(name), lower, upper, cost);
    integers.back() = true;
    return column;
}

void LinearModel::addRow(std::string name, std::vector<Term> terms, double lower, double upper) {
    std::erase_if(terms, [](const Term& term) { return term.coefficient == 0; });
    lp.rows.push_back({lower, upper, std::move(terms)});
    rowNames.push_back(std::move(name));
}

std::string toLpText(const LinearModel& model) {
    std::vector<Term> objective;
    std::string bounds;
    std::string integers;
    const auto bound = [](double value) {
        return std::isfinite(value) ? formatExact(value) : value < 0 ? "-inf" : "+inf";
    };
    for (int index = 0; const SparseLp::Column& column : model.lp.columns) {
        const std::string& name = model.columnNames[index];
        if (column.cost != 0)
            objective.push_back({index, column.cost});
        bounds += concat(" ", bound(column.lower), " <= ", name, " <= ", bound(column.upper), "\n");
        if (model.integers[index])
            integers += concat(" ", name, "\n");
        ++index;
    }
    std::string text = concat(commentLines(model, "\\"), "Minimize\n cost:", lpSum(model, objective), "\nSubject To\n");
    constexpr std::array relations{" >= ", " <= ", " = "};
    for (int index = 0; const SparseLp::Row& row : model.lp.rows)
        text += concat(" ", model.rowNames[index++], ":", lpSum(model, row.terms), relations[senseOf(row)],
                       formatExact(sideOf(row)), "\n");
    return concat(text, "Bounds\n", bounds, integers.empty() ? "" : "General\n", integers, "End\n");
}

std::string toMpsText(const LinearModel& model) {
    std::string text = commentLines(model, "*") + "NAME gridwright FREE\nROWS\n N cost\n";
    std::string sides;
    std::vector<std::string> entries(model.lp.columns.size());
    for (int index = 0; const SparseLp::Row& row : model.lp.rows) {
        const std::string& name = model.rowNames[index++];
        constexpr std::array kinds{" G ", " L ", " E "};
        text += concat(kinds[senseOf(row)], name, "\n");
        if (sideOf(row) != 0)
            sides += concat(" side ", name, " ", formatExact(sideOf(row)), "\n");
        for (const Term& term : row.terms)
            entries[term.column] +=
                concat(" ", model.columnNames[term.column], " ", name, " ", formatExact(term.coefficient), "\n");
    }
    text += "COLUMNS\n";
    std::string bounds;
    for (int index = 0; const SparseLp::Column& column : model.lp.columns) {
        const std::string& name = model.columnNames[index];
        const bool integer = model.integers[index];
        text += concat(integer ? " whole 'MARKER' 'INTORG'\n" : "", " ", name, " cost ", formatExact(column.cost), "\n",
                       entries[index++], integer ? " whole 'MARKER' 'INTEND'\n" : "");
        bounds += std::isfinite(column.lower) ? concat(" LO bound ", name, " ", formatExact(column.lower), "\n")
                                              : concat(" MI bound ", name, "\n");
        bounds += std::isfinite(column.upper) ? concat(" UP bound ", name, " ", formatExact(column.upper), "\n")
                                              : concat(" PL bound ", name, "\n");
    }
    return concat(text, "RHS\n", sides, "BOUNDS\n", bounds, "ENDATA\n");
}

} // namespace gridwright
