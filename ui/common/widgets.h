#pragma once

#include "ui/common/theme.h"

#include <QLabel>
#include <QMessageBox>

class QPushButton;
class QScrollArea;
class QTableView;

namespace gridwright {

/// A wrapping label that never reads its text as markup.
QLabel* plainLabel(const QString& text = {});
QLabel* mutedLabel(const QString& text = {});
QLabel* headingLabel(const QString& text, double scale = 1.1);

/// A message on a tinted ground, in the place that it is about. Hidden while it has no text.
class Notice : public QLabel {
    Q_OBJECT

public:
    explicit Notice(QWidget* parent = nullptr);
    void say(const QString& message, Tone tone = Tone::Bad);
    void dismiss() { say({}); }
    /// Says why a field of a dialog took no new value.
    void refuse(const QString& reason);
    /// True once for a refusal that still shows: the keystroke or click that got a number refused must not also
    /// accept the dialog with the old number.
    bool holdsBack();

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Tone tone_ = Tone::Bad;
    bool holdsBack_ = false;
};

/// Opens a message box over the window, without waiting for it. Both texts are plain.
void tellUser(QWidget* parent, QMessageBox::Icon icon, const QString& headline, const QString& detail);

/// Asks a question and waits for the answer. Both texts are plain.
QMessageBox::StandardButton askUser(QWidget* parent, const QString& headline, const QString& detail,
                                    QMessageBox::StandardButtons answers);

/// Asks where to write a file with that suffix. Empty if the user declines.
QString askSavePath(QWidget* parent, const QString& title, const QString& name, const QString& kind,
                    const QString& suffix);

/// The folder in which file dialogs start.
QString lastFolder();
void rememberFolderOf(const QString& path);

/// Makes the field being typed in hand over its text, as it would on losing the focus.
void finishTyping();

/// Says in the middle of an empty view why it is empty. Call it from the paint event.
void paintPlaceholder(QWidget& view, const QString& text);

/// Scrolls the content up and down, without a frame.
QScrollArea* scrolling(QWidget* content);

/// A narrow column of text beside a table.
QScrollArea* sideNote(QLabel* label);

/// Says something in the status bar of the widget's window.
void announce(QWidget* widget, const QString& message);

/// A button that does what the action does, and is enabled when it is.
QPushButton* buttonFor(QAction* action);

/// The compact look that all the studio's tables share.
void styleTable(QTableView& view);

/// A click on a heading sorts, a second reverses, and a third restores the table's own order.
void allowSorting(QTableView& view);

} // namespace gridwright
