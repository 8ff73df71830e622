#pragma once

#include <QTextBrowser>

namespace gridwright {

/// A page of the manual, with the anchors that its headings have on the web, and pictures that fit the width.
class ManualPage : public QTextBrowser {
    Q_OBJECT

public:
    ManualPage();

    /// "docs/studio.md"
    static QUrl urlOf(const QString& page) { return {"qrc:/" + page}; }

protected:
    void doSetSource(const QUrl& url, QTextDocument::ResourceType type) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void dressBlocks();
    void dressTables();
    void fitPictures();
};

} // namespace gridwright
