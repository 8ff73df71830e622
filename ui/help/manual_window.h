#pragma once

#include <QWidget>

class QLineEdit;
class QListWidget;

namespace gridwright {

class ManualPage;

/// The README and the pages under docs/, which are built into the program.
class ManualWindow : public QWidget {
    Q_OBJECT

public:
    /// Brings up the one manual of that window. `page` is as in the README's links: "docs/studio.md".
    static void open(QWidget& window, const QString& page);

private:
    explicit ManualWindow(QWidget& window);

    void markPage(const QUrl& url);
    void filterPages();
    void findNext();

    QLineEdit* search_;
    QListWidget* contents_;
    ManualPage* page_;
};

} // namespace gridwright
