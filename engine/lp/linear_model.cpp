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
    std::string text = terms.empty() ? " 0 " + model.columns.front().name : "";
    for (int written = 0; const Term& term : terms)
        text += concat(++written % 6 == 0 ? "\n  " : "", term.coefficient < 0 ? " - " : " + ",
                       formatExact(std::abs(term.coefficient)), " ", model.columns[term.column].name);
    return text;
}

} // namespace

std::string toLpText(const LinearModel& model) {
    std::vector<Term> objective;
    std::string bounds;
    std::string integers;
    const auto bound = [](double value) {
        return std::isfinite(value) ? formatExact(value) : value < 0 ? "-inf" : "+inf";
    };
    for (int index = 0; const LinearModel::Column& column : model.columns) {
        if (column.cost != 0)
            objective.push_back({index, column.cost});
        bounds += concat(" ", bound(column.lower), " <= ", column.name, " <= ", bound(column.upper), "\n");
        if (column.integer)
            integers += concat(" ", column.name, "\n");
        ++index;
    }
    std::string text = concat(commentLines(model, "\\"), "Minimize\n cost:", lpSum(model, objective), "\nSubject To\n");
    constexpr std::array relations{" >= ", " <= ", " = "};
    for (const LinearModel::Row& row : model.rows)
        text += concat(" ", row.name, ":", lpSum(model, row.terms), relations[static_cast<int>(row.sense)],
                       formatExact(row.side), "\n");
    return concat(text, "Bounds\n", bounds, integers.empty() ? "" : "General\n", integers, "End\n");
}

std::string toMpsText(const LinearModel& model) {
    std::string text = commentLines(model, "*") + "NAME gridwright FREE\nROWS\n N cost\n";
    std::string sides;
    std::vector<std::string> entries(model.columns.size());
    for (const LinearModel::Row& row : model.rows) {
        constexpr std::array kinds{" G ", " L ", " E "};
        text += concat(kinds[static_cast<int>(row.sense)], row.name, "\n");
        if (row.side != 0)
            sides += concat(" side ", row.name, " ", formatExact(row.side), "\n");
        for (const Term& term : row.terms)
            entries[term.column] +=
                concat(" ", model.columns[term.column].name, " ", row.name, " ", formatExact(term.coefficient), "\n");
    }
    text += "COLUMNS\n";
    std::string bounds;
    for (int index = 0; const LinearModel::Column& column : model.columns) {
        text += concat(column.integer ? " whole 'MARKER' 'INTORG'\n" : "", " ", column.name, " cost ",
                       formatExact(column.cost), "\n", entries[index++],
                       column.integer ? " whole 'MARKER' 'INTEND'\n" : "");
        bounds += std::isfinite(column.lower) ? concat(" LO bound ", column.name, " ", formatExact(column.lower), "\n")
                                              : concat(" MI bound ", column.name, "\n");
        bounds += std::isfinite(column.upper) ? concat(" UP bound ", column.name, " ", formatExact(column.upper), "\n")
                                              : concat(" PL bound ", column.name, "\n");
    }
    return concat(text, "RHS\n", sides, "BOUNDS\n", bounds, "ENDATA\n");
}

} // namespace gridwright
