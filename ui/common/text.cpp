#include "ui/common/text.h"

#include "engine/model/fields.h"
#include "engine/model/finding.h"
#include "engine/model/text.h"

#include <QLocale>
#include <QRegularExpression>

#include <cmath>

namespace gridwright {

QStringList toQt(const std::vector<std::string>& lines) {
    QStringList list;
    for (const std::string& line : lines)
        list << toQt(line);
    return list;
}

QString capitalised(QString text) {
    if (!text.isEmpty())
        text[0] = text[0].toUpper();
    return text;
}

QString asRichText(const QString& plain) {
    return plain.isEmpty() ? plain : "<qt>" + plain.toHtmlEscaped().replace('\n', "<br>") + "</qt>";
}

QString withUnit(const QString& title, const QString& unit) {
    return unit.isEmpty() ? title : QString("%1 (%2)").arg(title, unit);
}

QString withColumnTitles(const QString& message) {
    static const auto titles = [] {
        std::map<QString, QString> all;
        const auto add = [&](auto fields) {
            for (const auto& field : fields)
                all.emplace(toQt(field.key), QString("“%1”").arg(toQt(field.title)));
        };
        const auto addTable = [&]<class Row>(Table, std::vector<Row> Case::*) { add(fieldsOf<Row>()); };
        forEachTable(addTable);
        forEachGenerationTable(addTable);
        add(fieldsOf<GenerationRules>());
        return all;
    }();
    static const QRegularExpression key(R"(\b[a-z]+(?:_[a-z]+)+\b)");
    QString text = message;
    qsizetype shift = 0;
    for (const QRegularExpressionMatch& match : key.globalMatch(message)) {
        if (const auto found = titles.find(match.captured()); found != titles.end()) {
            text.replace(match.capturedStart() + shift, match.capturedLength(), found->second);
            shift += found->second.size() - match.capturedLength();
        }
    }
    return text;
}

QString yearsText(double years) {
    return toQt(concat(years, years == 1 ? " year" : " years"));
}

QString durationText(double seconds) {
    if (seconds < 60)
        return seconds < 0.001 ? "under 1 ms" : toQt(concat(formatNumber(seconds, seconds < 1 ? 3 : 1), " s"));
    const long long whole = std::llround(seconds);
    return toQt(concat(whole / 60, " min ", whole % 60, " s"));
}

QString editableNumber(double value) {
    return QString::number(value, 'g', 12);
}

double readNumber(const QString& typed) {
    QString text = typed.trimmed();
    if (text.isEmpty())
        throw InputError("A number is needed here.");
    static const QRegularExpression likeThousands(R"(^[+-]?[1-9]\d{0,2},\d{3}$)");
    if (QLocale().decimalPoint() != "," && likeThousands.match(text).hasMatch()) {
        throw InputError(QString("“%1” can be read in two ways. Type %2 or %3.")
                             .arg(text, QString(text).remove(','), QString(text).replace(',', '.'))
                             .toStdString());
    }
    const std::optional<double> value = parseNumber(text.replace(',', '.').replace(u'−', '-').toStdString());
    if (!value) {
        throw InputError(concat("“", typed.trimmed().toStdString(),
                                "” is not a number. Type one such as 12.5 or 12,5, without its unit."));
    }
    return *value;
}

int readWholeNumber(const QString& typed) {
    const double value = readNumber(typed);
    if (value != std::round(value))
        throw InputError(concat("“", typed.trimmed().toStdString(), "” is not a whole number."));
    if (std::abs(value) > 1e9)
        throw InputError(concat("“", typed.trimmed().toStdString(), "” is too large."));
    return static_cast<int>(value);
}

} // namespace gridwright
