#include "ui/common/word_filter.h"

#include "engine/model/text.h"
#include "ui/common/inputs.h"

#include <algorithm>
#include <cmath>

namespace gridwright {
namespace {

QString wholeNumberPattern(const QString& word) {
    // The # of 2-6#14 comes before a row's number, which is no bus.
    const QString before = word.front().isDigit() ? R"((?<![\w#])(?<!\d\.))" : "";
    const QString after = word.back().isDigit() ? R"((?!\w|\.\d))" : "";
    return before + QRegularExpression::escape(word) + after;
}

QString patternOfWord(const QString& word) {
    static const QRegularExpression numeric(R"(^[-\d.#]+$)");
    const auto pattern = [](const QString& text) {
        return text.contains(numeric) ? wholeNumberPattern(text) : QRegularExpression::escape(text);
    };
    const QStringList ends = word.split('-');
    if (ends.size() != 2 || ends.contains(QString()))
        return pattern(word);
    return pattern(word) + '|' + pattern(ends[1] + '-' + ends[0]);
}

} // namespace

WordFilter::WordFilter(const QString& typed) {
    static const QRegularExpression dash(R"(\s+[-–]\s+|–)");
    static const QRegularExpression whole(R"(^-?\d+(\.\d+)?$)");
    for (const QString& word : QString(typed).replace(dash, "-").split(' ', Qt::SkipEmptyParts)) {
        words_.emplace_back(patternOfWord(word), QRegularExpression::CaseInsensitiveOption);
        if (const std::optional<double> number = parseNumber(word.toStdString()); number && word.contains(whole))
            numbers_.push_back(std::abs(*number));
        else if (number)
            seeksDigits_ = true;
    }
}

bool WordFilter::mayFind(double number) const {
    return seeksDigits_ || std::ranges::any_of(numbers_, [&](double sought) {
               return std::abs(std::abs(number) - sought) <= 1e-6 * sought;
           });
}

bool WordFilter::admits(const QStringList& cells) const {
    const QString row = cells.join('\n').replace(" – ", "-");
    return std::ranges::all_of(words_, [&](const QRegularExpression& word) { return row.contains(word); });
}

QLineEdit* filterField(const QString& name) {
    auto* field = new TextEdit;
    field->setObjectName(name);
    field->setPlaceholderText(QObject::tr("Filter"));
    field->setAccessibleName(field->placeholderText());
    field->setToolTip(QObject::tr("Show only the rows that hold all these words, numbers or corridors, such as 2-6"));
    field->setClearButtonEnabled(true);
    field->setMaximumWidth(24 * field->fontMetrics().averageCharWidth());
    return field;
}

} // namespace gridwright
