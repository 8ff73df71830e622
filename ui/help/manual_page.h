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
    void resizeEvent(QResizeEvent* event) override;

private:
    void dress(const QUrl& url);
    void dressBlocks();
    void dressTables();
    void fitPictures();

    QUrl url_; ///< source() lags behind while the page changes.
};

} // namespace gridwright
