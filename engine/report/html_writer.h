#pragma once

#include "engine/report/result_table.h"

#include <set>

namespace gridwright {

struct AccentedTable {
    ResultTable table;
    std::set<int> accented; ///< The rows that stand out, such as subtotals.
};

/// Writes one page of HTML, in the subset that QTextDocument can set on paper too. All text that it is given is plain.
class HtmlWriter {
public:
    struct Picture {
        QString source; ///< As in <img src>.
        int width = 0;
        int height = 0;
    };

    explicit HtmlWriter(const QString& title);

    void heading(const std::string& text) { element("h2", text); }
    /// On paper, it begins a new page.
    void headingOnNewPage(const std::string& text) { element("h2", text, "page"); }
    void subheading(const std::string& text) { element("h3", text); }
    /// The style is note, outcome or warning. An empty paragraph is left out.
    void paragraph(const std::string& text, const QString& style = {}) { element("p", text, style); }
    /// A wide table is cut into several, which repeat its first column.
    void table(const ResultTable& whole, const std::set<int>& accented = {});
    void table(const AccentedTable& whole) { table(whole.table, whole.accented); }
    void picture(const Picture& picture, const QString& description, const std::string& caption);

    QString page(bool forBrowser) const;

private:
    void element(const char* tag, const std::string& text, const QString& style = {});
    void addColumns(const ResultTable& shown, const std::vector<int>& columns, const std::set<int>& accented);

    QString title_;
    QString body_;
};

} // namespace gridwright
