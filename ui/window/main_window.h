#pragma once

#include "ui/window/study_files.h"
#include "ui/window/workspace.h"

#include <QMainWindow>

class QStackedWidget;

namespace gridwright {

/// The menus, the title and the welcome page around the workspace.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow();
    ~MainWindow() override;

    Studio& studio() { return studio_; }
    StudyFiles& files() { return files_; }
    Workspace& workspace() { return *workspace_; }

protected:
    void closeEvent(QCloseEvent* event) override;

private:
    void addFileMenu();
    void addEditMenu();
    void addViewMenu();
    void addStudyMenu();
    void addHelpMenu();
    void setStudyOpen(bool open);
    void refreshTitle();

    Studio studio_;
    StudyFiles files_;
    QStackedWidget* pages_;
    Workspace* workspace_;
    QList<QAction*> needStudy_;   ///< Actions and menus that have no use on the welcome page.
    QList<QAction*> needNetwork_; ///< Those that a generation study hides.
};

} // namespace gridwright
