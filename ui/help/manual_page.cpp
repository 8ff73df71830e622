#include "ui/help/manual_page.h"

#include "ui/common/theme.h"

#include <QRegularExpression>
#include <QTextBlock>
#include <QTextTable>

namespace gridwright {
namespace {

constexpr int pageMargin = 18;

QString anchorOf(const QString& heading) {
    static const QRegularExpression punctuation("[^\\w\\- ]", QRegularExpression::UseUnicodePropertiesOption);
    return heading.toLower().remove(punctuation).replace(' ', '-');
}

} // namespace

ManualPage::ManualPage() {
    setObjectName("manualPage");
    setOpenExternalLinks(true);
    document()->setDocumentMargin(pageMargin);
    connect(this, &QTextBrowser::sourceChanged, this, &ManualPage::dress);
}

void ManualPage::dress(const QUrl& url) {
    url_ = url;
    dressBlocks();
    dressTables();
    fitPictures();
    if (url.hasFragment())
        scrollToAnchor(url.fragment());
}

void ManualPage::resizeEvent(QResizeEvent* event) {
    QTextBrowser::resizeEvent(event);
    fitPictures();
}

void ManualPage::dressBlocks() {
    for (QTextBlock block = document()->begin(); block.isValid(); block = block.next()) {
        QTextCursor cursor(block);
        QTextBlockFormat format = block.blockFormat();
        if (format.headingLevel() > 0) {
            format.setTopMargin(pageMargin);
            format.setBottomMargin(pageMargin / 3.0);
            QTextCharFormat anchor;
            anchor.setAnchor(true);
            anchor.setAnchorNames({anchorOf(block.text())});
            cursor.movePosition(QTextCursor::NextCharacter, QTextCursor::KeepAnchor);
            cursor.mergeCharFormat(anchor);
        } else if (format.hasProperty(QTextFormat::BlockCodeLanguage)) {
            format.setBackground(toneWash(Tone::Muted));
            format.setNonBreakableLines(false);
        }
        cursor.setBlockFormat(format);
    }
}

void ManualPage::dressTables() {
    for (QTextFrame* frame : document()->rootFrame()->childFrames()) {
        if (auto* table = qobject_cast<QTextTable*>(frame)) {
            QTextTableFormat format = table->format();
            format.setBorderCollapse(true);
            format.setBorder(1);
            format.setBorderStyle(QTextFrameFormat::BorderStyle_Solid);
            format.setBorderBrush(palette().mid());
            format.setCellPadding(4);
            format.setTopMargin(pageMargin / 3.0);
            format.setBottomMargin(pageMargin / 3.0);
            table->setFormat(format);
        }
    }
}

/// The layout would scale a picture without smoothing, so it gets one of the right size.
void ManualPage::fitPictures() {
    const double room = std::max(viewport()->width() - 3 * pageMargin, 100) * devicePixelRatioF();
    for (const QTextFormat& format : document()->allFormats()) {
        if (!format.isImageFormat())
            continue;
        const QUrl name(format.toImageFormat().name());
        QImage picture(':' + url_.resolved(name).path());
        if (picture.isNull())
            continue;
        const double width = std::min(room, picture.width() * devicePixelRatioF());
        picture = picture.scaledToWidth(static_cast<int>(width), Qt::SmoothTransformation);
        picture.setDevicePixelRatio(devicePixelRatioF());
        document()->addResource(QTextDocument::ImageResource, name, picture);
        document()->addResource(QTextDocument::ImageResource, document()->baseUrl().resolved(name), picture);
    }
    document()->markContentsDirty(0, document()->characterCount());
}

} // namespace gridwright
