#include "tests/ui/window/studio_driver.h"

#include "ui/window/exporter.h"

#include <QApplication>
#include <QClipboard>
#include <QFileDialog>
#include <QLineEdit>
#include <QMenuBar>
#include <QMimeData>
#include <QSettings>
#include <QTabBar>
#include <QTabWidget>

namespace gridwright::test {

StudioDriver::StudioDriver(const QString& example) {
    window.setWindowState(Qt::WindowNoState);
    window.resize(1366, 740);
    window.show();
    require(QTest::qWaitForWindowActive(&window), "the window did not become active");
    if (example.isEmpty())
        return;
    click(example);
    awaitOpening();
}

void StudioDriver::require(bool holds, const QString& otherwise) {
    if (holds)
        return;
    qCritical("%s", qPrintable(otherwise));
    throw std::runtime_error(otherwise.toStdString());
}

void StudioDriver::waitUntil(const std::function<bool()>& holds, const QString& what) {
    require(QTest::qWaitFor(holds, 60'000), "gave up waiting for " + what);
}

void StudioDriver::reveal(QWidget& widget) {
    for (QWidget* page = &widget; page->parentWidget(); page = page->parentWidget()) {
        if (auto* tabs = qobject_cast<QTabWidget*>(page->parentWidget()->parentWidget());
            tabs && tabs->indexOf(page) >= 0)
            tabs->setCurrentWidget(page);
    }
    // After a dialog, nothing offscreen hands the focus back.
    widget.window()->activateWindow();
    require(QTest::qWaitForWindowActive(widget.window()), "the window did not become active");
    QCoreApplication::processEvents();
    require(widget.isVisible(), widget.objectName() + " is hidden");
}

void StudioDriver::click(const QString& button) {
    click(find<QAbstractButton>(button));
}

void StudioDriver::click(QAbstractButton& button) {
    reveal(button);
    waitUntil([&] { return button.isEnabled(); }, button.objectName() + " to be enabled");
    QTest::mouseClick(&button, Qt::LeftButton, {}, QPoint(8, button.height() / 2));
}

void StudioDriver::clickTab(const QString& title) {
    reveal(window);
    for (QTabBar* bar : {window.workspace().centre->tabBar(), window.workspace().bottom->tabBar()}) {
        for (int tab = 0; tab < bar->count(); ++tab) {
            if (bar->isVisible() && bar->isTabVisible(tab) && bar->tabText(tab).startsWith(title))
                return QTest::mouseClick(bar, Qt::LeftButton, {}, bar->tabRect(tab).center());
        }
    }
    require(false, "there is no tab " + title);
}

void StudioDriver::press(QKeyCombination key) {
    reveal(window);
    QTest::keyClick(window.focusWidget() ? window.focusWidget() : &window, key.key(), key.keyboardModifiers());
}

QAction& StudioDriver::menuItem(const QString& path) {
    QWidget* menu = window.menuBar();
    QAction* item = nullptr;
    for (const QString& step : path.split('/')) {
        require(menu, "there is no menu on the way to " + path);
        if (auto* popup = qobject_cast<QMenu*>(menu))
            emit popup->aboutToShow();
        const QList<QAction*> items = menu->actions();
        const auto found =
            std::ranges::find_if(items, [&](QAction* own) { return own->text().remove('&').contains(step); });
        require(found != items.end(), "there is no menu item " + path);
        item = *found;
        menu = item->menu();
    }
    return *item;
}

void StudioDriver::chooseFromContextMenu(QWidget& widget, const QString& text) {
    reveal(widget);
    const QPoint middle = widget.rect().center();
    QContextMenuEvent request(QContextMenuEvent::Mouse, middle, widget.mapToGlobal(middle));
    QApplication::sendEvent(&widget, &request);
    auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
    for (QAction* item : menu ? menu->actions() : QList<QAction*>())
        if (item->text().contains(text))
            return QTest::mouseClick(menu, Qt::LeftButton, {}, menu->actionGeometry(item).center());
    require(false, "no context menu with " + text);
}

void StudioDriver::exportTo(const QString& item, const QString& path) {
    willChooseFile(path);
    trigger("File/Export/" + item);
    waitUntil([this] { return !window.workspace().exporter().isBusy(); }, "the export");
}

void StudioDriver::trigger(const QString& path) {
    QAction& item = menuItem(path);
    require(item.isEnabled(), path + " is disabled");
    item.trigger();
}

void StudioDriver::choose(const QString& name, const QString& item) {
    auto& choice = find<QComboBox>(name);
    reveal(choice);
    const int index = choice.findText(item, Qt::MatchStartsWith);
    require(index >= 0, name + " does not offer " + item);
    choice.showPopup();
    choice.view()->setCurrentIndex(choice.model()->index(index, 0));
    QTest::keyClick(choice.view(), Qt::Key_Return);
    require(choice.currentIndex() == index, name + " did not take " + item);
}

void StudioDriver::type(const QString& name, const QString& text) {
    auto& field = find<QLineEdit>(name);
    if (const auto& fold = find<QAbstractButton>("more");
        fold.parentWidget()->isAncestorOf(&field) && !fold.isChecked())
        click("more");
    reveal(field);
    field.setFocus();
    field.selectAll();
    QTest::keyClick(&field, Qt::Key_Backspace);
    QTest::keyClicks(&field, text);
    QTest::keyClick(&field, field.window() == &window ? Qt::Key_Return : Qt::Key_Tab);
}

QTableView& StudioDriver::table(const QString& name) {
    if (auto* report = window.findChild<QTableView*>(name))
        return *report;
    auto& named = find<QWidget>(name);
    auto* view = named.inherits("QTableView") ? static_cast<QTableView*>(&named) : named.findChild<QTableView*>();
    require(view, name + " is no table");
    return *view;
}

QModelIndex StudioDriver::cell(const QString& tableName, int row, const QString& column) {
    const QAbstractItemModel& model = *table(tableName).model();
    int section = 0;
    while (section < model.columnCount() &&
           !model.headerData(section, Qt::Horizontal).toString().simplified().startsWith(column))
        ++section;
    require(model.hasIndex(row, section),
            QString("%1 has no cell in row %2 under %3").arg(tableName).arg(row).arg(column));
    return model.index(row, section);
}

QString StudioDriver::cellText(const QString& tableName, int row, const QString& column) {
    return cell(tableName, row, column).data().toString();
}

int StudioDriver::rowWith(const QString& tableName, const QString& column, const QString& text) {
    int row = 0;
    while (cellText(tableName, row, column) != text)
        ++row;
    return row;
}

void StudioDriver::clickCell(const QString& tableName, int row, const QString& column, Qt::KeyboardModifiers keys) {
    QTableView& view = table(tableName);
    reveal(view);
    const QModelIndex index = cell(tableName, row, column);
    view.scrollTo(index);
    view.setFocus();
    QTest::mouseClick(view.viewport(), Qt::LeftButton, keys, view.visualRect(index).center());
}

void StudioDriver::typeInCell(const QString& tableName, int row, const QString& column, const QString& text) {
    clickCell(tableName, row, column);
    press(Qt::Key_F2);
    auto* editor = qobject_cast<QLineEdit*>(window.focusWidget());
    require(editor, "the cell did not open");
    editor->selectAll();
    QTest::keyClicks(editor, text);
    QTest::keyClick(editor, Qt::Key_Return);
    QCoreApplication::processEvents();
}

void StudioDriver::paste(const QString& text) {
    QGuiApplication::clipboard()->setText(text);
    press(Qt::CTRL | Qt::Key_V);
}

void StudioDriver::awaitRows(const QString& tableName) {
    waitUntil([&] { return rowCount(tableName) > 0; }, "the rows of " + tableName);
}

void StudioDriver::drop(const QString& path) {
    QMimeData files;
    files.setUrls({QUrl::fromLocalFile(path)});
    QDragEnterEvent enter({5, 5}, Qt::CopyAction, &files, Qt::LeftButton, {});
    QApplication::sendEvent(&window, &enter);
    require(enter.isAccepted(), "the window refused the drop");
    QDropEvent release({5, 5}, Qt::CopyAction, &files, Qt::LeftButton, {});
    QApplication::sendEvent(&window, &release);
    awaitOpening();
}

void StudioDriver::awaitOpening() {
    waitUntil([this] { return !window.files().isOpening(); }, "the study to open");
}

void StudioDriver::startRun() {
    click("run");
    require(worker.isRunning(), "the run did not start");
}

const Run& StudioDriver::run(const QString& algorithm) {
    if (!algorithm.isEmpty())
        choose("algorithm", algorithm + ':');
    startRun();
    return awaitResult();
}

const Run& StudioDriver::awaitResult() {
    waitUntil([this] { return !worker.isRunning(); }, "the run to end");
    require(shown.run() != nullptr, "the run left no result: " + text("obstacle"));
    awaitFlows();
    return *shown.run();
}

void StudioDriver::awaitFlows() {
    const Simulator& simulator = window.studio().simulator;
    waitUntil(
        [&] { return shown.isOfTotalCost() ? !simulator.isBusy() : shown.flows() || document.network().generation; },
        "the flows");
}

void StudioDriver::willAnswer(QMessageBox::StandardButton answer) {
    question.clear();
    whenOpen<QMessageBox>([this, answer](QMessageBox& box) {
        question = box.text();
        box.button(answer)->click();
    });
}

void StudioDriver::willChooseFile(const QString& path) {
    whenOpen<QFileDialog>([path](QFileDialog& dialog) {
        dialog.findChild<QLineEdit*>("fileNameEdit")->setText(path);
        static_cast<QDialog&>(dialog).accept();
    });
}

QString StudioDriver::takeMessage() {
    auto* box = qobject_cast<QMessageBox*>(QApplication::activeModalWidget());
    require(box, "no message is open");
    QString message = box->text();
    box->accept();
    return message;
}

} // namespace gridwright::test
