#include "ui/help/manual_window.h"

#include "engine/formats/common/files.h"
#include "ui/help/manual_page.h"

#include <QBoxLayout>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>
#include <QRegularExpression>
#include <QScreen>
#include <QShortcut>

namespace gridwright {
namespace {

constexpr int pageRole = Qt::UserRole;

QString markdownOf(const QString& page) {
    return QString::fromUtf8(readFile(":/" + page));
}

/// The README's table of pages is the table of contents.
void listPages(QListWidget& contents) {
    const auto add = [&](const QString& title, const QString& page) {
        contents.addItem(title);
        contents.item(contents.count() - 1)->setData(pageRole, page);
    };
    add(QObject::tr("Overview"), "README.md");
    static const QRegularExpression row(R"(^\| \[(.+?)\]\((docs/.+?)\))", QRegularExpression::MultilineOption);
    for (const QRegularExpressionMatch& match : row.globalMatch(markdownOf("README.md")))
        add(match.captured(1), match.captured(2));
}

} // namespace

void ManualWindow::open(QWidget& window, const QString& page) {
    auto* manual = window.findChild<ManualWindow*>();
    if (!manual)
        manual = new ManualWindow(window);
    manual->show();
    manual->search_->clear();
    manual->page_->setSource(ManualPage::urlOf(page));
    manual->page_->setFocus();
    manual->raise();
    manual->activateWindow();
}

ManualWindow::ManualWindow(QWidget& window)
    : QWidget(&window, Qt::Window), search_(new QLineEdit), contents_(new QListWidget), page_(new ManualPage) {
    setObjectName("manual");
    setWindowTitle(tr("Gridwright manual"));
    search_->setObjectName("manualSearch");
    search_->setPlaceholderText(tr("Search the manual"));
    search_->setToolTip(tr("Lists the pages that hold these words. Enter goes to the next place."));
    search_->setClearButtonEnabled(true);
    contents_->setObjectName("manualContents");
    listPages(*contents_);
    auto* back = new QPushButton(tr("Back"));
    back->setShortcut(QKeySequence::Back);
    back->setToolTip(tr("To the page that you came from."));
    back->setEnabled(false);

    auto* side = new QWidget;
    side->setFixedWidth(14 * fontMetrics().height());
    auto* column = new QVBoxLayout(side);
    column->setContentsMargins({});
    column->addWidget(search_);
    column->addWidget(contents_, 1);
    column->addWidget(back);
    auto* layout = new QHBoxLayout(this);
    layout->addWidget(side);
    layout->addWidget(page_, 1);
    resize(QSize(1150, 850).boundedTo(screen()->availableSize() * 0.92));

    connect(back, &QPushButton::clicked, page_, &QTextBrowser::backward);
    connect(page_, &QTextBrowser::backwardAvailable, back, &QWidget::setEnabled);
    connect(page_, &QTextBrowser::sourceChanged, this, &ManualWindow::markPage);
    connect(contents_, &QListWidget::currentItemChanged, this, [this](const QListWidgetItem* item) {
        if (!item)
            return;
        page_->setSource(ManualPage::urlOf(item->data(pageRole).toString()));
        page_->find(search_->text());
    });
    connect(search_, &QLineEdit::textChanged, this, &ManualWindow::filterPages);
    connect(search_, &QLineEdit::returnPressed, this, &ManualWindow::findNext);
    connect(new QShortcut(QKeySequence::Find, this), &QShortcut::activated, this, [this] {
        search_->setFocus();
        search_->selectAll();
    });
    connect(new QShortcut(QKeySequence::Cancel, this), &QShortcut::activated, this, &QWidget::close);
}

void ManualWindow::markPage(const QUrl& url) {
    const QSignalBlocker quiet(contents_);
    for (int row = 0; row < contents_->count(); ++row) {
        if (url.path() == '/' + contents_->item(row)->data(pageRole).toString())
            contents_->setCurrentRow(row);
    }
}

void ManualWindow::filterPages() {
    for (int row = 0; row < contents_->count(); ++row) {
        const QString text = markdownOf(contents_->item(row)->data(pageRole).toString()).simplified();
        contents_->setRowHidden(row, !text.contains(search_->text(), Qt::CaseInsensitive));
    }
}

/// Goes on through the pages that are listed, and round to the first.
void ManualWindow::findNext() {
    if (page_->find(search_->text()))
        return;
    for (int step = 1; step < contents_->count(); ++step) {
        if (const int row = (contents_->currentRow() + step) % contents_->count(); !contents_->isRowHidden(row))
            return contents_->setCurrentRow(row);
    }
    page_->moveCursor(QTextCursor::Start);
    page_->find(search_->text());
}

} // namespace gridwright
