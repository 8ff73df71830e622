#include "engine/report/html_writer.h"

#include "engine/model/basics.h"
#include "engine/model/text.h"

#include <cmath>
#include <numeric>

namespace gridwright {
namespace {

constexpr const char* styleSheet = R"(
body { font-family: 'DejaVu Sans', Verdana, sans-serif; color: #1c2128; background: white; }
h1 { font-size: x-large; margin-bottom: 2px; }
h2 { font-size: large; color: #1f66c1; margin-top: 22px; margin-bottom: 6px; }
h3 { font-size: medium; margin-top: 16px; margin-bottom: 2px; }
.page { page-break-before: always; }
p { margin-top: 6px; margin-bottom: 6px; }
table { border-collapse: collapse; margin-top: 6px; margin-bottom: 6px; }
th { border-bottom: 1px solid #656d78; vertical-align: bottom; }
td { border-bottom: 1px solid #dde1e6; }
th, td { padding: 3px 6px; }
.sum { font-weight: bold; background-color: #eef1f5; }
.note { color: #656d78; }
.outcome { font-size: large; font-weight: bold; margin-top: 12px; }
.warning { color: #9a5f00; }
)";

/// QTextDocument would apply these too, and badly.
constexpr const char* browserStyleSheet = R"(
body { font-size: 14px; line-height: 1.45; max-width: 860px; margin: 24px auto; padding: 0 16px; }
img { max-width: 100%; height: auto; }
h2, h3 { break-after: avoid; }
)";

QString escaped(const std::string& text) {
    return QString::fromStdString(text).toHtmlEscaped().replace('\n', "<br>");
}

/// Gives the numbers of a column the same decimals, so that they line up.
void alignDecimals(ResultTable& table, int column) {
    const auto decimalsOf = [](const std::string& text) {
        const std::size_t point = text.find('.');
        return point == std::string::npos ? 0 : text.size() - point - 1;
    };
    std::size_t most = 0;
    for (const std::vector<ResultCell>& cells : table.rows)
        most = std::max(most, parseNumber(cells[column].text) ? decimalsOf(cells[column].text) : 0);
    for (std::vector<ResultCell>& cells : table.rows) {
        std::string& text = cells[column].text;
        if (const std::size_t own = decimalsOf(text); own < most && parseNumber(text))
            text += concat(own == 0 ? "." : "", std::string(most - own, '0'));
    }
}

/// The longest piece of the text between any of those separators, in characters.
double longestPiece(const std::string& text, const QString& separators) {
    qsizetype longest = 0;
    for (qsizetype length = 0; const QChar character : QString::fromStdString(text)) {
        length = separators.contains(character) ? 0 : length + 1;
        longest = std::max(longest, length);
    }
    return static_cast<double>(longest);
}

/// Each column's share of a page, in per cent; empty if no cell needs to wrap. Left to itself, QTextDocument gives the
/// room to long headings and wraps the cells instead.
std::vector<double> columnShares(const ResultTable& shown, const std::vector<int>& columns) {
    constexpr double charactersOnALine = 92;
    constexpr double padding = 2;
    constexpr double boldWidening = 1.3;
    std::vector<double> least;
    std::vector<double> wanted;
    double unwrapped = 0;
    for (const int column : columns) {
        const std::string& title = shown.columns[column].title;
        double word = boldWidening * longestPiece(title, " ");
        double line = word;
        for (const std::vector<ResultCell>& cells : shown.rows) {
            const std::string& text = cells[column].text;
            word = std::max(word, shown.columns[column].numeric ? boldWidening * longestPiece(text, "")
                                                                : longestPiece(text, " \n"));
            line = std::max({line, word, longestPiece(text, "\n")});
        }
        least.push_back(word + padding);
        wanted.push_back(std::min(line, charactersOnALine / 2) + padding);
        unwrapped += std::max(line, boldWidening * longestPiece(title, "")) + padding;
    }
    const double leastSum = std::reduce(least.begin(), least.end());
    const double wantedSum = std::reduce(wanted.begin(), wanted.end());
    if (unwrapped <= charactersOnALine || leastSum >= std::min(charactersOnALine, wantedSum))
        return {};
    const double granted = std::min((charactersOnALine - leastSum) / (wantedSum - leastSum), 1.0);
    std::ranges::transform(least, wanted, wanted.begin(), [&](double low, double high) {
        return 100 * std::lerp(low, high, granted) / std::min(charactersOnALine, wantedSum);
    });
    return wanted;
}

} // namespace

HtmlWriter::HtmlWriter(const QString& title) : title_(title) {
    element("h1", title.toStdString());
}

void HtmlWriter::element(const char* tag, const std::string& text, const QString& style) {
    if (!text.empty())
        body_ += QString("<%1%2>%3</%1>\n").arg(tag, style.isEmpty() ? "" : " class=\"" + style + '"', escaped(text));
}

void HtmlWriter::table(const ResultTable& whole, const std::set<int>& accented) {
    constexpr int mostBesideFirst = 6;
    ResultTable shown = whole.forReaders();
    const int others = countOf(shown.columns) - 1;
    for (int column = 1; column <= others; ++column) {
        if (shown.columns[column].numeric && !shown.columns[column].mixesUnits)
            alignDecimals(shown, column);
    }
    const int pieces = std::max(1, (others + mostBesideFirst - 1) / mostBesideFirst);
    const int width = (others + pieces - 1) / pieces;
    for (int piece = 0; piece < pieces; ++piece) {
        std::vector<int> columns{0};
        for (int column = 1 + piece * width; column <= std::min(others, (piece + 1) * width); ++column)
            columns.push_back(column);
        addColumns(shown, columns, accented);
    }
}

void HtmlWriter::addColumns(const ResultTable& shown, const std::vector<int>& columns, const std::set<int>& accented) {
    const auto addCell = [&](const char* tag, int column, const QString& attributes, const std::string& text) {
        body_ += QString("<%1 align=\"%2\"%3>%4</%1>")
                     .arg(tag, shown.columns[column].numeric ? "right" : "left", attributes, escaped(text));
    };
    const std::vector<double> shares = columnShares(shown, columns);
    body_ += "<table width=\"100%\">\n<thead><tr>";
    for (int place = 0; place < countOf(columns); ++place)
        addCell("th", columns[place],
                shares.empty() ? "" : " width=\"" + QString::number(shares[place], 'f', 1) + "%\"",
                shown.columns[columns[place]].title);
    body_ += "</tr>\n</thead>";
    for (int row = 0; row < countOf(shown.rows); ++row) {
        body_ += "<tr>";
        for (const int column : columns)
            addCell("td", column, accented.contains(row) ? " class=\"sum\"" : "", shown.rows[row][column].text);
        body_ += "</tr>\n";
    }
    body_ += "</table>\n";
}

void HtmlWriter::picture(const Picture& picture, const QString& description, const std::string& caption) {
    body_ += QString("<p><img src=\"%1\" width=\"%2\" height=\"%3\" alt=\"%4\"></p>\n")
                 .arg(picture.source, QString::number(picture.width), QString::number(picture.height),
                      description.toHtmlEscaped());
    paragraph(caption, "note");
}

QString HtmlWriter::page(bool forBrowser) const {
    return QString("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                   "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                   "<title>%1</title>\n<style>%2</style>\n</head>\n<body>\n%3</body>\n</html>\n")
        .arg(title_.toHtmlEscaped(), QString(styleSheet) + (forBrowser ? browserStyleSheet : ""), body_);
}

} // namespace gridwright
