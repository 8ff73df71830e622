#pragma once

#include <QString>
#include <QStringList>

#include <string>
#include <string_view>
#include <vector>

namespace gridwright {

inline QString toQt(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

QStringList toQt(const std::vector<std::string>& lines);

QString capitalised(QString text);

/// Plain text as rich text, so that it wraps in a tooltip and is never taken for markup.
QString asRichText(const QString& plain);

/// For menus and buttons, which take an ampersand for a shortcut's mark.
inline QString asMenuText(QString plain) {
    return plain.replace('&', "&&");
}

/// "Load (MW)"; the title alone where there is no unit.
QString withUnit(const QString& title, const QString& unit);

/// A message of the engine with its CSV keys, such as max_new, replaced by the titles that the tables show.
QString withColumnTitles(const QString& message);

/// "1 year", "19 years"
QString yearsText(double years);

/// "0.04 s", "12 s", "3 min 5 s"
QString durationText(double seconds);

/// A number as it is offered for editing: without the noise of binary fractions, such as 7.000000000000001.
QString editableNumber(double value);

/// A typed number, with a decimal point or comma. Throws InputError.
double readNumber(const QString& typed);

/// Throws InputError.
int readWholeNumber(const QString& typed);

} // namespace gridwright
