#pragma once

#include "engine/report/result_table.h"

namespace gridwright {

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
    /// The style is note, outcome or warning. An empty paragraph is left out.
    void paragraph(const std::string& text, const QString& style = {}) { element("p", text, style); }
    /// A wide table is cut into several, which repeat its first column.
    void table(const ResultTable& whole);
    void picture(const Picture& picture, const QString& description, const std::string& caption);

    QString page(bool forBrowser) const;

private:
    void element(const char* tag, const std::string& text, const QString& style = {});
    void addColumns(const ResultTable& shown, const std::vector<int>& columns);

    QString title_;
    QString body_;
};

} // namespace gridwright
