#pragma once

#include <QRegularExpression>
#include <QStringList>

#include <vector>

class QLineEdit;

namespace gridwright {

/// What is typed into a table's Filter. A row passes if it holds every word, in whatever cell. A number must stand
/// whole, or 2 would find nearly every row, and 2-6 finds that corridor from either end.
class WordFilter {
public:
    WordFilter() = default;
    explicit WordFilter(const QString& typed);

    bool isEmpty() const { return words_.empty(); }
    /// If not, the cells that hold numbers need not be given.
    bool seeksNumber() const { return seeksDigits_ || !numbers_.empty(); }
    /// If not, a cell that shows that number to seven digits or more need not be given.
    bool mayFind(double number) const;
    bool admits(const QStringList& cells) const;

private:
    std::vector<QRegularExpression> words_;
    std::vector<double> numbers_; ///< Those that must stand whole, without their signs.
    bool seeksDigits_ = false;    ///< A word such as "0." is found in many numbers.
};

/// The field in which those words are typed.
QLineEdit* filterField(const QString& name);

} // namespace gridwright
