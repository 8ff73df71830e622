#include "ui/window/main_window.h"

#include "ui/common/icons.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/compare/compare_panel.h"
#include "ui/diagram/diagram_panel.h"
#include "ui/help/manual_window.h"
#include "ui/run/result_panel.h"
#include "ui/run/run_controls.h"
#include "ui/run/runs_list.h"
#include "ui/simulation/simulate_controls.h"
#include "ui/tables/tables_panel.h"
#include "ui/whatif/what_if_actions.h"
#include "ui/window/exporter.h"
#include "ui/window/welcome_page.h"

#include <QActionGroup>
#include <QBoxLayout>
#include <QCloseEvent>
#include <QMenuBar>
#include <QScreen>
#include <QSettings>
#include <QStackedWidget>
#include <QStatusBar>

namespace gridwright {
namespace {

void addThemeMenu(QMenu& view) {
    QMenu* menu = view.addMenu(QObject::tr("&Theme"));
    auto* group = new QActionGroup(menu);
    for (const auto& [theme, text] :
         {std::pair(Theme::System, QObject::tr("As the &desktop")), std::pair(Theme::Light, QObject::tr("&Light")),
          std::pair(Theme::Dark, QObject::tr("Dar&k"))}) {
        QAction* action = menu->addAction(text, [chosen = theme] { applyTheme(chosen); });
        action->setCheckable(true);
        action->setChecked(theme == savedTheme());
        group->addAction(action);
    }
}

} // namespace

MainWindow::MainWindow()
    : files_(studio_.document, studio_.worker, this), pages_(new QStackedWidget), workspace_(new Workspace(studio_)) {
    setWindowIcon(symbolIcon(Symbol::Application));
    setAcceptDrops(true);
    pages_->addWidget(new WelcomePage(files_));
    pages_->addWidget(workspace_);
    auto* diskNews = new Notice;
    diskNews->setObjectName("diskNews");
    setCentralWidget(new QWidget);
    auto* layout = new QVBoxLayout(centralWidget());
    layout->setContentsMargins({});
    layout->addWidget(diskNews);
    layout->addWidget(pages_, 1);
    connect(&files_, &StudyFiles::diskNews, diskNews,
            [diskNews](const QString& news) { diskNews->say(news, Tone::Caution); });
    statusBar()->setSizeGripEnabled(false);
    addFileMenu();
    addEditMenu();
    addViewMenu();
    addStudyMenu();
    addHelpMenu();

    connect(&files_, &StudyFiles::opened, this, [this](const QStringList& warnings) {
        setStudyOpen(true);
        workspace_->begin(warnings);
    });
    connect(&files_, &StudyFiles::contingenciesRead, this, [this] { workspace_->showTable(Table::Contingencies); });
    connect(&studio_.document, &Document::modifiedChanged, this, &MainWindow::refreshTitle);
    connect(&studio_.document, &Document::caseChanged, this, &MainWindow::refreshTitle);
    connect(&studio_.document, &Document::caseChanged, statusBar(), &QStatusBar::clearMessage);
    connect(&studio_.document, &Document::dependentsRemoved, this,
            [this](const QString& sentence) { announce(this, sentence); });
    setStudyOpen(false);
    pages_->currentWidget()->setFocus();
    if (!restoreGeometry(QSettings().value("layout/window").toByteArray())) {
        const QSize wanted(1500, 920);
        resize(wanted.boundedTo(screen()->availableSize()));
        if (size() != wanted)
            setWindowState(Qt::WindowMaximized);
    }
}

MainWindow::~MainWindow() {
    // The panels refer to the studio, which would otherwise go first.
    pages_->hide();
    delete pages_;
}

void MainWindow::setStudyOpen(bool open) {
    pages_->setCurrentIndex(open ? 1 : 0);
    for (QAction* action : std::as_const(needStudy_))
        action->setEnabled(open);
    for (QAction* action : std::as_const(needNetwork_))
        action->setVisible(studio_.document.kind().hasNetwork());
    refreshTitle();
}

void MainWindow::refreshTitle() {
    if (pages_->currentWidget() != workspace_)
        return setWindowTitle("Gridwright");
    setWindowTitle(files_.title().replace("[*]", "[*][*]") + "[*] – Gridwright");
    setWindowModified(studio_.document.isModified());
}

void MainWindow::addFileMenu() {
    QMenu* menu = menuBar()->addMenu(tr("&File"));
    menu->addAction(tr("&New"), QKeySequence::New, &files_, &StudyFiles::startNew);
    menu->addAction(tr("New &generation study"), &files_, &StudyFiles::startNewGeneration);
    menu->addAction(tr("&Open…"), QKeySequence::Open, &files_, &StudyFiles::askToOpen);
    menu->addAction(tr("Open CSV &folder…"), Qt::CTRL | Qt::SHIFT | Qt::Key_O, &files_, &StudyFiles::askToOpenFolder);
    QMenu* recent = menu->addMenu(tr("Open &recent"));
    connect(menu, &QMenu::aboutToShow, recent, [this, recent] {
        recent->clear();
        for (const QString& path : StudyFiles::recentPaths())
            recent->addAction(asMenuText(path), this, [this, path] { files_.open(path); });
        recent->setEnabled(!recent->isEmpty());
    });
    QMenu* examples = menu->addMenu(tr("E&xamples"));
    for (const ExampleEntry& example : exampleEntries())
        examples->addAction(asMenuText(example.title), this, [this, &example] { files_.open(example.name); });
    QAction* reload = menu->addAction(tr("Re&load"), this, [this] { files_.open(studio_.document.path()); });
    connect(menu, &QMenu::aboutToShow, reload,
            [this, reload] { reload->setEnabled(!studio_.document.path().isEmpty()); });
    QAction* readList = menu->addAction(tr("Read &contingencies…"), &files_, &StudyFiles::askToReadContingencies);
    needStudy_ << readList;
    needNetwork_ << readList;
    menu->addAction(files_.summaryAction());
    menu->addSeparator();
    needStudy_ << menu->addAction(tr("&Save"), QKeySequence::Save, &files_, &StudyFiles::save)
               << menu->addAction(tr("Save &as…"), Qt::CTRL | Qt::SHIFT | Qt::Key_S, &files_, &StudyFiles::saveAs);
    QMenu* exports = menu->addMenu(tr("&Export"));
    Exporter* exporter = &workspace_->exporter();
    exporter->addRunExports(*exports);
    exports->addSeparator();
    exporter->addComparisonExports(*exports);
    QMenu* simulated = exports->addMenu(tr("Simulation"));
    exporter->addSimulationExports(*simulated);
    connect(exports, &QMenu::aboutToShow, simulated,
            [this, simulated] { simulated->menuAction()->setVisible(studio_.simulator.isOffered()); });
    exports->addSeparator();
    exports->addAction(tr("&Case as a CSV folder…"), exporter, &Exporter::exportCaseAsCsv);
    needNetwork_ << exports->addAction(tr("Optimisation model as &LP…"), this, [=] { exporter->exportModel("lp"); });
    needNetwork_ << exports->addAction(tr("Optimisation model as &MPS…"), this, [=] { exporter->exportModel("mps"); });
    needStudy_ << exports->menuAction();
    menu->addSeparator();
    menu->addAction(tr("&Quit"), Qt::CTRL | Qt::Key_Q, this, &MainWindow::close);
}

void MainWindow::addEditMenu() {
    QMenu* menu = menuBar()->addMenu(tr("&Edit"));
    QAction* undo = studio_.document.createUndoAction(this, tr("&Undo"));
    undo->setIcon(symbolIcon(Symbol::Undo));
    undo->setShortcut(QKeySequence::Undo);
    QAction* redo = studio_.document.undoStack().createRedoAction(this, tr("&Redo"));
    redo->setIcon(symbolIcon(Symbol::Redo));
    redo->setShortcuts({Qt::CTRL | Qt::SHIFT | Qt::Key_Z, Qt::CTRL | Qt::Key_Y});
    menu->addActions({undo, redo});
    menu->addSeparator();
    menu->addAction(tr("&Delete"), QKeySequence::Delete, workspace_, &Workspace::deleteSelected);
    menu->addSeparator();
    menu->addActions(workspace_->diagram->toolActions());
    needNetwork_ << menu->addMenu(workspace_->diagram->selectionMenu());
    menu->addSeparator();
    needNetwork_ << menu->addAction(tr("&Make stages from a growth rate…"), workspace_->tables,
                                    &TablesPanel::askForStages);
    needNetwork_ << menu->addAction(tr("Con&tingencies"), this, [this] { workspace_->showTable(Table::Contingencies); })
                 << menu->addAction(tr("DC lin&ks"), this, [this] { workspace_->showTable(Table::Links); })
                 << menu->addAction(tr("Stor&age"), this, [this] { workspace_->showTable(Table::Storage); })
                 << menu->addAction(tr("Rules between pro&jects"), this,
                                    [this] { workspace_->showTable(Table::ProjectRules); })
                 << menu->addAction(tr("&Hours"), this, [this] { workspace_->showTable(Table::Hours); });
    needStudy_ << menu->menuAction();
}

void MainWindow::addViewMenu() {
    QMenu* menu = menuBar()->addMenu(tr("&View"));
    int digit = 1;
    for (QTabWidget* tabs : {workspace_->centre, workspace_->bottom}) {
        for (int tab = 0; tab < tabs->count(); ++tab) {
            auto key = tabs->widget(tab)->property("key").value<QKeySequence>();
            if (key.isEmpty() && digit <= 9)
                key = QString("Ctrl+%1").arg(digit++);
            needStudy_ << menu->addAction(tabs->tabText(tab), key, this, [tabs, tab] {
                tabs->show();
                tabs->setCurrentIndex(tab);
                tabs->currentWidget()->setFocus();
            });
            const auto follow = [action = needStudy_.back(), tabs, tab] {
                action->setVisible(tabs->isTabVisible(tab));
                if (tab == 0)
                    action->setText(tabs->tabText(tab));
            };
            connect(&studio_.document, &Document::wasReset, this, follow);
            connect(workspace_, &Workspace::tabsChanged, this, follow);
            follow();
        }
        menu->addSeparator();
    }
    menu->addActions(workspace_->diagram->viewActions());
    needNetwork_ << workspace_->diagram->toolActions() << workspace_->diagram->viewActions();
    menu->addSeparator();
    needStudy_ << menu->addAction(tr("Show or hide the &bottom panel"), Qt::Key_F9, this,
                                  [this] { workspace_->bottom->setVisible(workspace_->bottom->isHidden()); });
    menu->addAction(workspace_->taller);
    needStudy_ << workspace_->taller;
    addThemeMenu(*menu);
}

void MainWindow::addStudyMenu() {
    QMenu* menu = menuBar()->addMenu(tr("&Study"));
    menu->addActions({workspace_->controls->runAction(), workspace_->simulating->simulateAction(),
                      workspace_->controls->stopAction()});
    needNetwork_ << menu->addAction(tr("Reliabilit&y…"), workspace_, &Workspace::showReliability);
    menu->addActions(workspace_->compare->studyActions());
    needNetwork_ << menu->addMenu(workspace_->judgement);
    const QList<QAction*> whatIf{workspace_->whatIf->startAfresh, workspace_->whatIf->search,
                                 workspace_->whatIf->build};
    menu->addActions(whatIf);
    needNetwork_ << whatIf;
    needNetwork_ << menu->addAction(tr("Prepare a study from this sn&apshot…"), &files_, &StudyFiles::askToPrepare);
    menu->addSeparator();
    Document& document = studio_.document;
    const auto addStep = [&](const QString& text, QKeyCombination key, int stages, int scenarios) {
        needNetwork_ << menu->addAction(text, key, this, [&document, stages, scenarios] {
            finishTyping();
            document.showCondition(document.stage() + stages, document.scenario() + scenarios);
        });
    };
    addStep(tr("&Next stage"), Qt::ALT | Qt::Key_Right, 1, 0);
    addStep(tr("&Previous stage"), Qt::ALT | Qt::Key_Left, -1, 0);
    addStep(tr("Next scenari&o"), Qt::ALT | Qt::Key_PageDown, 0, 1);
    addStep(tr("Previous sc&enario"), Qt::ALT | Qt::Key_PageUp, 0, -1);
    menu->addActions(workspace_->simulating->hourActions());
    needStudy_ << menu->menuAction();
}

void MainWindow::addHelpMenu() {
    QMenu* menu = menuBar()->addMenu(tr("&Help"));
    menu->addAction(tr("&Manual"), QKeySequence::HelpContents, this,
                    [this] { ManualWindow::open(*this, "docs/studio.md"); });
    menu->addAction(tr("Ten-minute &tutorial"), this, [this] { ManualWindow::open(*this, "docs/tutorial.md"); });
    menu->addAction(tr("&About Gridwright"), this, [this] {
        tellUser(this, QMessageBox::NoIcon, "Gridwright " GRIDWRIGHT_VERSION,
                 tr("A studio for planning the expansion of power systems.\n"
                    "Free software under the GNU GPL, version 3 or later.\n"
                    "Built with Qt, QCustomPlot, Eigen and GLPK."));
    });
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(workspace_->exporter().mayLeave() && files_.mayLeave());
    if (!event->isAccepted())
        return;
    studio_.worker.abandon();
    studio_.simulator.stop();
    QSettings().setValue("layout/window", saveGeometry());
    if (pages_->currentWidget() == workspace_)
        workspace_->saveLayout();
}

} // namespace gridwright
