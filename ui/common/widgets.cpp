#include "ui/common/widgets.h"

#include <QApplication>
#include <QFileDialog>
#include <QHeaderView>
#include <QLineEdit>
#include <QPainter>
#include <QPlainTextEdit>
#include <QPointer>
#include <QPushButton>
#include <QRegularExpression>
#include <QScrollArea>
#include <QSettings>
#include <QStatusTipEvent>
#include <QTableView>

namespace gridwright {

QLabel* plainLabel(const QString& text) {
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    label->setText(text);
    return label;
}

QLabel* mutedLabel(const QString& text) {
    QLabel* label = plainLabel(text);
    label->setForegroundRole(QPalette::PlaceholderText);
    return label;
}

QLabel* headingLabel(const QString& text, double scale) {
    QLabel* label = plainLabel(text);
    QFont font = label->font();
    font.setBold(true);
    font.setPointSizeF(font.pointSizeF() * scale);
    label->setFont(font);
    return label;
}

Notice::Notice(QWidget* parent) : QLabel(parent) {
    setTextFormat(Qt::PlainText);
    setWordWrap(true);
    setContentsMargins(10, 5, 6, 5);
    hide();
}

void Notice::say(const QString& message, Tone tone) {
    tone_ = tone;
    holdsBack_ = false;
    setText(message);
    setVisible(!message.isEmpty());
    update();
}

void Notice::refuse(const QString& reason) {
    say(reason);
    holdsBack_ = true;
}

bool Notice::holdsBack() {
    return std::exchange(holdsBack_, false);
}

void Notice::paintEvent(QPaintEvent* event) {
    {
        QPainter painter(this);
        painter.fillRect(rect(), toneWash(tone_));
        painter.fillRect(0, 0, 3, height(), toneColor(tone_));
    }
    QLabel::paintEvent(event);
}

void tellUser(QWidget* parent, QMessageBox::Icon icon, const QString& headline, const QString& detail) {
    // The informative text of a QMessageBox ignores the text format, so both go into the main text.
    auto* box = new QMessageBox(icon, "Gridwright", headline + "\n\n" + detail, QMessageBox::Ok, parent);
    box->setTextFormat(Qt::PlainText);
    box->setTextInteractionFlags(Qt::TextSelectableByMouse);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->open();
}

QMessageBox::StandardButton askUser(QWidget* parent, const QString& headline, const QString& detail,
                                    QMessageBox::StandardButtons answers) {
    QMessageBox box(QMessageBox::Question, "Gridwright", headline + "\n\n" + detail, answers, parent);
    box.setTextFormat(Qt::PlainText);
    if (QAbstractButton* discard = box.button(QMessageBox::Discard))
        discard->setText(QObject::tr("&Discard"));
    return static_cast<QMessageBox::StandardButton>(box.exec());
}

QString askSavePath(QWidget* parent, const QString& title, const QString& name, const QString& kind,
                    const QString& suffix) {
    static const QRegularExpression unsafe(R"([/\\:*?"<>|])");
    QFileDialog dialog(parent, title, lastFolder(), QString("%1 (*.%2)").arg(kind, suffix));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(suffix);
    dialog.selectFile(QString(name).replace(unsafe, "-") + '.' + suffix);
    if (dialog.exec() != QDialog::Accepted)
        return {};
    QString path = dialog.selectedFiles().value(0);
    rememberFolderOf(path);
    return path;
}

QString lastFolder() {
    return QSettings().value("folder", QDir::homePath()).toString();
}

void rememberFolderOf(const QString& path) {
    QSettings().setValue("folder", QFileInfo(path).absolutePath());
}

void finishTyping() {
    const QPointer<QWidget> field = QApplication::focusWidget();
    if (!qobject_cast<QLineEdit*>(field) && !qobject_cast<QPlainTextEdit*>(field))
        return;
    field->clearFocus();
    // The editor of a cell has closed and passed the focus on. Any other field takes it back.
    if (field && field->isVisible() && !QApplication::focusWidget())
        field->setFocus();
}

void paintPlaceholder(QWidget& view, const QString& text) {
    QPainter painter(&view);
    painter.setPen(toneColor(Tone::Muted));
    painter.drawText(view.rect().adjusted(16, 4, -16, -4), Qt::AlignCenter | Qt::TextWordWrap, text);
}

QScrollArea* scrolling(QWidget* content) {
    auto* area = new QScrollArea;
    area->setFrameShape(QFrame::NoFrame);
    area->setFocusPolicy(Qt::NoFocus);
    area->setWidgetResizable(true);
    area->setWidget(content);
    return area;
}

QScrollArea* sideNote(QLabel* label) {
    label->setAlignment(Qt::AlignTop);
    label->setMargin(8);
    QScrollArea* area = scrolling(label);
    area->setFixedWidth(17 * label->fontMetrics().height());
    return area;
}

void announce(QWidget* widget, const QString& message) {
    QStatusTipEvent event(message);
    QApplication::sendEvent(widget->window(), &event);
}

QPushButton* buttonFor(QAction* action) {
    auto* button = new QPushButton(action->icon(), action->iconText());
    button->setObjectName(action->objectName());
    const auto follow = [button, action] {
        button->setEnabled(action->isEnabled());
        button->setToolTip(action->toolTip());
    };
    follow();
    QObject::connect(action, &QAction::changed, button, follow);
    QObject::connect(button, &QPushButton::clicked, action, &QAction::trigger);
    return button;
}

void allowSorting(QTableView& view) {
    QHeaderView* header = view.horizontalHeader();
    header->setSortIndicator(-1, Qt::AscendingOrder);
    header->setSortIndicatorClearable(true);
    view.setSortingEnabled(true);
    // Qt leaves room for the arrow in every heading, which pushes the last columns out of view.
    header->setSortIndicatorShown(false);
    QObject::connect(header, &QHeaderView::sortIndicatorChanged, header, [header](int column) {
        header->setSortIndicatorShown(column >= 0);
        if (column >= 0 && header->sectionSize(column) < header->sectionSizeHint(column))
            header->resizeSection(column, header->sectionSizeHint(column));
    });
}

void styleTable(QTableView& view) {
    view.setAlternatingRowColors(true);
    view.setWordWrap(false);
    view.setTabKeyNavigation(false);
    view.setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
    view.verticalHeader()->setDefaultSectionSize(view.fontMetrics().height() + 8);
    view.verticalHeader()->setSectionResizeMode(QHeaderView::Fixed);
    view.horizontalHeader()->setHighlightSections(false);
    view.horizontalHeader()->setResizeContentsPrecision(50);
}

} // namespace gridwright
