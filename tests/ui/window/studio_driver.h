#pragma once

#include "ui/window/main_window.h"

#include <QAbstractButton>
#include <QApplication>
#include <QComboBox>
#include <QLabel>
#include <QMessageBox>
#include <QTableView>
#include <QTemporaryDir>
#include <QTest>

namespace gridwright::test {

/// The real window, worked as a user would: by clicks, keys and menus. Whatever cannot be done throws.
class StudioDriver {
public:
    /// Starts on the welcome page, or with that example chosen there.
    explicit StudioDriver(const QString& example = {});

    MainWindow window;
    Document& document = window.studio().document;
    RunWorker& worker = window.studio().worker;
    ShownPlan& shown = window.studio().shown;
    QTemporaryDir folder;

    template <class Widget>
    Widget& find(const QString& name) {
        auto* widget = window.findChild<Widget*>(name);
        require(widget, "there is no widget " + name);
        return *widget;
    }
    QString text(const QString& label) { return find<QLabel>(label).text(); }
    static void require(bool holds, const QString& otherwise);
    static void waitUntil(const std::function<bool()>& holds, const QString& what);

    /// Brings the widget into view by turning to its tabs.
    static void reveal(QWidget& widget);
    void click(const QString& button);
    static void click(QAbstractButton& button);
    /// Clicks the tab of the centre or of the bottom panel whose title starts with the text.
    void clickTab(const QString& title);
    void press(QKeyCombination key);
    /// "File/Export/Plan as CSV…"
    QAction& menuItem(const QString& path);
    void trigger(const QString& path);
    static void chooseFromContextMenu(QWidget& widget, const QString& text);
    /// Writes an item of File > Export, and waits for the file.
    void exportTo(const QString& item, const QString& path);
    /// Picks the item of a combo box that starts with the text.
    void choose(const QString& name, const QString& item);
    /// Types into a field and presses Enter, unfolding the settings if need be.
    void type(const QString& name, const QString& text);

    /// One of the case's tables by its key, such as "buses", or a report by its name.
    QTableView& table(const QString& name);
    /// The column is the first whose title starts with the text.
    QModelIndex cell(const QString& tableName, int row, const QString& column);
    QString cellText(const QString& tableName, int row, const QString& column);
    int rowCount(const QString& tableName) { return table(tableName).model()->rowCount(); }
    /// The first row whose cell reads so.
    int rowWith(const QString& tableName, const QString& column, const QString& text);
    void clickCell(const QString& tableName, int row, const QString& column, Qt::KeyboardModifiers keys = {});
    void typeInCell(const QString& tableName, int row, const QString& column, const QString& text);

    void paste(const QString& text);
    /// Waits until the table has rows.
    void awaitRows(const QString& tableName);

    /// Opens a file or folder by dropping it on the window, and waits until it has been read.
    void drop(const QString& path);
    void awaitOpening();
    void startRun();
    /// Presses Run, and waits for the result and its flows.
    const Run& run(const QString& algorithm = {});
    const Run& awaitResult();
    void awaitFlows();

    /// These two answer the next dialog of their kind when it opens.
    void willAnswer(QMessageBox::StandardButton answer);
    void willChooseFile(const QString& path);
    /// The text of the last question that was answered.
    QString question;
    /// The text of the message that is open, which it closes.
    QString takeMessage();

    template <class Dialog>
    void whenOpen(const std::function<void(Dialog&)>& answer) {
        auto* watch = new QTimer(&window);
        QObject::connect(watch, &QTimer::timeout, &window, [watch, answer] {
            if (auto* dialog = qobject_cast<Dialog*>(QApplication::activeModalWidget())) {
                watch->stop();
                answer(*dialog);
            }
        });
        watch->start(5);
    }
};

} // namespace gridwright::test
