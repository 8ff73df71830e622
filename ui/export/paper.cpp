#include "ui/export/paper.h"

#include <QAbstractTextDocumentLayout>
#include <QBuffer>
#include <QLocale>
#include <QPainter>
#include <QPdfWriter>
#include <QTextBlock>
#include <QTextCursor>
#include <QTextTable>

namespace gridwright {
namespace {

/// Takes the place of the document's own handler, which knows only raster images.
class FigureHandler : public QObject, public QTextObjectInterface {
public:
    FigureHandler(const std::map<QString, Figure>& figures, QSizeF room) : figures_(figures), room_(room) {}

    QSizeF intrinsicSize(QTextDocument* /*document*/, int /*position*/, const QTextFormat& format) override {
        const QSizeF size = figureIn(format).size;
        return size.scaled(room_.boundedTo(size), Qt::KeepAspectRatio);
    }
    void drawObject(QPainter* painter, const QRectF& frame, QTextDocument* /*document*/, int /*position*/,
                    const QTextFormat& format) override {
        figureIn(format).paint(*painter, frame);
    }
    /// What Q_INTERFACES would generate.
    void* qt_metacast(const char* name) override {
        if (qstrcmp(name, qobject_interface_iid<QTextObjectInterface*>()) == 0)
            return static_cast<QTextObjectInterface*>(this);
        return QObject::qt_metacast(name);
    }

private:
    const Figure& figureIn(const QTextFormat& format) const { return figures_.at(format.toImageFormat().name()); }

    const std::map<QString, Figure>& figures_;
    QSizeF room_;
};

/// A heading moves to the next page if what follows it would start there, or have no room for its first lines.
void keepHeadingsWithTheirText(QTextDocument& document) {
    const double pageHeight = document.pageSize().height();
    const auto extentOf = [&](const QTextBlock& block) {
        const double top = document.documentLayout()->blockBoundingRect(block).top();
        const QTextLine line = block.layout()->lineAt(0);
        return line.isValid() ? line.rect().translated(0, top) : QRectF(0, top, 1, 1);
    };
    for (QTextBlock block = document.begin(); block.next().isValid(); block = block.next()) {
        if (block.blockFormat().headingLevel() == 0)
            continue;
        const QRectF heading = extentOf(block);
        const double end = std::max(extentOf(block.next()).bottom(), heading.bottom() + 4 * heading.height());
        if (std::floor(heading.top() / pageHeight) != std::floor(end / pageHeight)) {
            QTextBlockFormat format;
            format.setPageBreakPolicy(QTextFormat::PageBreak_AlwaysBefore);
            QTextCursor(block).mergeBlockFormat(format);
        }
    }
}

} // namespace

QByteArray htmlToPdf(const QString& html, const QString& title, const std::map<QString, Figure>& figures) {
    QBuffer file;
    file.open(QIODevice::WriteOnly);
    QPdfWriter pdf(&file);
    preparePdf(pdf);
    pdf.setTitle(title);
    pdf.setPageSize(QLocale().measurementSystem() == QLocale::ImperialUSSystem ? QPageSize::Letter : QPageSize::A4);
    const double margin = 0.7 * pdf.resolution();
    const QRectF body = QRectF(0, 0, pdf.width(), pdf.height()).adjusted(margin, margin, -margin, -margin);

    FigureHandler handler(figures, {body.width() - 2, 0.85 * body.height()});
    QTextDocument document;
    document.documentLayout()->setPaintDevice(&pdf);
    document.documentLayout()->registerHandler(QTextFormat::ImageObject, &handler);
    document.setUseDesignMetrics(true);
    document.setDocumentMargin(0);
    QFont font("DejaVu Sans", 9);
    font.setHintingPreference(QFont::PreferNoHinting);
    document.setDefaultFont(font);
    document.setHtml(html);
    document.setPageSize(body.size());
    keepHeadingsWithTheirText(document);

    QPainter painter(&pdf);
    for (int page = 0; page < document.pageCount(); ++page) {
        if (page > 0)
            pdf.newPage();
        painter.save();
        painter.translate(body.left(), body.top() - page * body.height());
        QAbstractTextDocumentLayout::PaintContext context;
        context.clip = QRectF(0, page * body.height(), body.width(), body.height());
        context.palette.setColor(QPalette::Text, Qt::black);
        painter.setClipRect(context.clip);
        document.documentLayout()->draw(&painter, context);
        painter.restore();
        const QRectF footer(body.left(), body.bottom(), body.width(), margin);
        painter.setFont(font);
        painter.setPen(Qt::darkGray);
        painter.drawText(footer, Qt::AlignVCenter,
                         painter.fontMetrics().elidedText(title, Qt::ElideRight, qRound(0.8 * body.width())));
        painter.drawText(footer, Qt::AlignVCenter | Qt::AlignRight,
                         QString("%1 / %2").arg(page + 1).arg(document.pageCount()));
    }
    painter.end();
    return file.data();
}

} // namespace gridwright
