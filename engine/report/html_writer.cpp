#include "engine/report/html_writer.h"

#include "engine/model/basics.h"
#include "engine/model/text.h"

namespace gridwright {
namespace {

constexpr const char* styleSheet = R"(
body { font-family: 'DejaVu Sans', Verdana, sans-serif; color: #1c2128; background: white; }
h1 { font-size: x-large; margin-bottom: 2px; }
h2 { font-size: large; color: #1f66c1; margin-top: 22px; margin-bottom: 6px; }
p { margin-top: 6px; margin-bottom: 6px; }
table { border-collapse: collapse; margin-top: 6px; margin-bottom: 6px; }
th { border-bottom: 1px solid #656d78; vertical-align: bottom; }
td { border-bottom: 1px solid #dde1e6; }
th, td { padding: 3px 6px; }
.note { color: #656d78; }
.outcome { font-size: large; font-weight: bold; margin-top: 12px; }
.warning { color: #9a5f00; }
)";

/// QTextDocument would apply these too, and badly.
constexpr const char* browserStyleSheet = R"(
body { font-size: 14px; line-height: 1.45; max-width: 860px; margin: 24px auto; padding: 0 16px; }
img { max-width: 100%; height: auto; }
h2 { break-after: avoid; }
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

} // namespace

HtmlWriter::HtmlWriter(const QString& title) : title_(title) {
    element("h1", title.toStdString());
}

void HtmlWriter::element(const char* tag, const std::string& text, const QString& style) {
    if (!text.empty())
        body_ += QString("<%1%2>%3</%1>\n").arg(tag, style.isEmpty() ? "" : " class=\"" + style + '"', escaped(text));
}

void HtmlWriter::table(const ResultTable& whole) {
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
        addColumns(shown, columns);
    }
}

void HtmlWriter::addColumns(const ResultTable& shown, const std::vector<int>& columns) {
    const auto addRow = [&](const char* tag, const std::function<std::string(int)>& textIn) {
        body_ += "<tr>";
        for (const int column : columns)
            body_ += QString("<%1 align=\"%2\">%3</%1>")
                         .arg(tag, shown.columns[column].numeric ? "right" : "left", escaped(textIn(column)));
        body_ += "</tr>\n";
    };
    body_ += "<table width=\"100%\">\n<thead>";
    addRow("th", [&](int column) { return shown.columns[column].title; });
    body_ += "</thead>";
    for (const std::vector<ResultCell>& cells : shown.rows)
        addRow("td", [&](int column) { return cells[column].text; });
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
