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
        // A figure sets its own clipping, so one from the next page would show in the margin.
        if (painter->clipBoundingRect().contains(frame.center()))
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

bool isFigure(const QTextBlock& block) {
    return block.text() == QChar::ObjectReplacementCharacter;
}

/// Whether it belongs with what follows: a heading, a figure with its caption, or the text before a table or figure.
bool leadsIn(QTextFrame::iterator part) {
    if (part.currentFrame())
        return false;
    const QTextBlock block = part.currentBlock();
    if ((++part).atEnd())
        return false;
    if (block.blockFormat().headingLevel() > 0)
        return true;
    if (isFigure(block))
        return !part.currentFrame() && part.currentBlock().blockFormat().headingLevel() == 0;
    const bool isCaption = isFigure(block.previous());
    return !block.text().isEmpty() && !isCaption && (part.currentFrame() || isFigure(part.currentBlock()));
}

/// Layout is lazy, and a change before it has finished leaves the later paragraphs without lines.
void layOutAgain(QTextDocument& document) {
    document.markContentsDirty(0, document.characterCount());
    document.pageCount();
}

void beginPageAt(QTextDocument& document, const QTextFrame::iterator& part) {
    if (QTextFrame* table = part.currentFrame()) {
        QTextFrameFormat format = table->frameFormat();
        format.setPageBreakPolicy(QTextFormat::PageBreak_AlwaysBefore);
        table->setFrameFormat(format);
    } else {
        QTextBlockFormat format;
        format.setPageBreakPolicy(QTextFormat::PageBreak_AlwaysBefore);
        QTextCursor(part.currentBlock()).mergeBlockFormat(format);
    }
    layOutAgain(document);
}

/// Where a row's lines would fall on two pages, the row before it grows until the first of them no longer fits.
void keepRowsWhole(QTextDocument& document, QTextTable& table) {
    const double pageHeight = document.pageSize().height();
    for (int row = 2; row < table.rows(); ++row) {
        double top = infinity;
        double bottom = 0;
        double lineHeight = 0;
        for (int column = 0; column < table.columns(); ++column) {
            const QTextBlock block = table.cellAt(row, column).firstCursorPosition().block();
            const double blockTop = document.documentLayout()->blockBoundingRect(block).top();
            const QTextLayout& lines = *block.layout();
            if (lines.lineCount() == 0)
                continue;
            lineHeight = lines.lineAt(0).height();
            top = std::min(top, blockTop + lines.lineAt(0).y());
            bottom = std::max(bottom, blockTop + lines.lineAt(lines.lineCount() - 1).rect().center().y());
        }
        const double pageEnd = (std::floor(top / pageHeight) + 1) * pageHeight;
        if (bottom <= pageEnd || pageEnd - top > pageHeight / 4)
            continue;
        QTextCursor edit(&document);
        edit.beginEditBlock();
        for (int column = 0; column < table.columns(); ++column) {
            QTextTableCell cell = table.cellAt(row - 1, column);
            QTextTableCellFormat format = cell.format().toTableCellFormat();
            format.setBottomPadding(format.bottomPadding() + pageEnd - top - lineHeight / 2);
            cell.setFormat(format);
        }
        edit.endEditBlock();
        layOutAgain(document);
    }
}

/// Moves a short table to the next page rather than split it, and a lead-in rather than part it from what follows.
void avoidBadBreaks(QTextDocument& document) {
    const QAbstractTextDocumentLayout& layout = *document.documentLayout();
    const double pageHeight = document.pageSize().height();
    const auto wholeExtent = [&](const QTextFrame::iterator& part) {
        QTextFrame* table = part.currentFrame();
        QRectF extent = table ? layout.frameBoundingRect(table) : layout.blockBoundingRect(part.currentBlock());
        if (table && extent.height() > 0.4 * pageHeight)
            extent.setHeight(0.1 * pageHeight);
        return extent;
    };
    layOutAgain(document);
    for (QTextFrame::iterator part = document.rootFrame()->begin(); !part.atEnd(); ++part) {
        QTextFrame* table = part.currentFrame();
        QTextFrame::iterator last = part;
        while (leadsIn(last))
            ++last;
        if (!table && last == part)
            continue;
        if (std::floor(wholeExtent(part).top() / pageHeight) != std::floor(wholeExtent(last).bottom() / pageHeight))
            beginPageAt(document, part);
        if (auto* rows = qobject_cast<QTextTable*>(table))
            keepRowsWhole(document, *rows);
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
    font.setStyleStrategy(QFont::PreferNoShaping); // A search for "fi" would miss its ligature.
    document.setDefaultFont(font);
    document.setHtml(html);
    document.setPageSize(body.size());
    avoidBadBreaks(document);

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
