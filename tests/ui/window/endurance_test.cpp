#include "engine/formats/common/files.h"
#include "engine/formats/study/study_file.h"
#include "tests/support/suite.h"
#include "tests/ui/diagram/diagram_rig.h"
#include "tests/ui/window/studio_driver.h"
#include "ui/tables/case_table_model.h"

#include <QAbstractProxyModel>
#include <QProcess>
#include <QScopeGuard>
#include <QScreen>
#include <QSettings>

#include <linux/input.h>
#include <sys/resource.h>

using namespace gridwright;
using test::StudioDriver;

namespace {

/// The studio as a process of its own, on a saved copy of Garver's system. Its standard input is its keyboard.
class StudioProcess {
public:
    static constexpr int autosaveMs = 200;

    StudioProcess() {
        saveStudy(loadExample("garver6"), path);
        QSettings(home_.filePath("Gridwright/Gridwright.conf"), QSettings::IniFormat)
            .setValue("autosave/seconds", autosaveMs / 1000.0);
        QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
        environment.insert("XDG_CONFIG_HOME", home_.path());
        environment.insert("QT_QPA_PLATFORM", "offscreen");
        environment.insert("QT_QPA_EVDEV_KEYBOARD_PARAMETERS", "/dev/stdin");
        process_.setProcessEnvironment(environment);
        process_.start(GRIDWRIGHT_BIN_DIR "/gridwright", {"-plugin", "evdevkeyboard", path});
        // Keys do nothing until the study is open, so this rotates the busbars until an edit shows.
        StudioDriver::waitUntil(
            [this] {
                press({KEY_LEFTCTRL, KEY_A});
                press({KEY_R});
                QTest::qWait(50);
                return !copies().isEmpty();
            },
            "the studio to start");
    }
    ~StudioProcess() { kill(); }

    void press(std::initializer_list<std::uint16_t> keys) {
        for (const int down : {1, 0}) {
            for (const std::uint16_t key : keys) {
                const input_event event{.type = EV_KEY, .code = key, .value = down};
                process_.write(reinterpret_cast<const char*>(&event), sizeof event);
            }
        }
        process_.waitForBytesWritten();
    }
    void kill() {
        process_.kill();
        process_.waitForFinished();
    }
    /// The system kills the studio as soon as it has written so many bytes of any file.
    void killAtByte(rlim_t bytes) {
        const rlimit none{};
        const rlimit most{bytes, bytes};
        const auto id = static_cast<pid_t>(process_.processId());
        StudioDriver::require(prlimit(id, RLIMIT_CORE, &none, nullptr) == 0 &&
                                  prlimit(id, RLIMIT_FSIZE, &most, nullptr) == 0,
                              "no limit on the file size");
    }
    bool dies() { return process_.waitForFinished(30'000) && process_.exitStatus() == QProcess::CrashExit; }

    /// How often the right arrow has moved the buses of a case.
    static int movesIn(const Case& network) {
        static const double start = loadExample("garver6").network.buses[0].x.value_or(0);
        return qRound((network.buses[0].x.value_or(0) - start) / diagram::gridPitch);
    }
    int movesAutosaved() const { return movesIn(studyFromJson(readFile(copies().front().filePath()), "").network); }

private:
    static QFileInfoList copies() {
        return QDir(qEnvironmentVariable("XDG_DATA_HOME") + "/Gridwright/Gridwright/recovery")
            .entryInfoList({"*.gridwright"});
    }

    QTemporaryDir home_;
    QProcess process_;

public:
    const QString path = home_.filePath("mine.gridwright");
};

/// Starts a studio after the crash, accepts its offer, and counts the moves that come back.
int movesRecovered(const QString& path) {
    const QString ownName = QCoreApplication::applicationName();
    const auto rename = qScopeGuard([&] { QCoreApplication::setApplicationName(ownName); });
    QCoreApplication::setApplicationName("Gridwright");
    StudioDriver user;
    user.willAnswer(QMessageBox::Open);
    user.window.files().offerRecovery();
    StudioDriver::require(user.document.path() == QFileInfo(path).canonicalFilePath(), "nothing was recovered");
    return StudioProcess::movesIn(user.document.network());
}

using TableModels = QMap<QString, CaseTableModel*>;

TableModels modelsOf(StudioDriver& user, const QStringList& tables) {
    TableModels models;
    for (const QString& table : tables)
        models[table] =
            qobject_cast<CaseTableModel*>(qobject_cast<QAbstractProxyModel*>(user.table(table).model())->sourceModel());
    return models;
}

void editATableAtRandom(CaseTableModel& model, std::mt19937& random) {
    static const QStringList entries{"", "0", "1", "2", "3", "-3", "0,25", "140", "x"};
    const auto below = [&](qsizetype count) { return static_cast<int>(random() % count); };
    const auto entry = [&] { return entries[below(entries.size())]; };
    const int action = below(10);
    if (action == 0 || model.rowCount() == 0) {
        model.addRow(below(model.rowCount() + 1));
        return;
    }
    const int row = below(model.rowCount());
    const int column = below(std::min(model.columnCount(), below(2) == 0 ? 5 : 99));
    if (action == 1)
        model.deleteRows({row});
    else if (action == 2)
        model.paste({{entry()}, {entry()}}, {{row}, {column}});
    else
        model.setData(model.index(row, column), entry(), Qt::EditRole);
}

/// Where the cells of the tables and the shapes of the diagram differ; empty if nowhere.
QString disagreement(const TableModels& models, const diagram::Sheet& sheet, bool showsAll) {
    const auto number = [](const CaseTableModel& model, int row, const char* key) {
        return model.numberAt(row, model.columnOf(key)).value_or(0);
    };
    const CaseTableModel& buses = *models["buses"];
    if (buses.rowCount() != countOf(sheet.bars))
        return "the number of buses";
    QMap<QString, int> busLabelled;
    for (int bus = 0; bus < buses.rowCount(); ++bus) {
        busLabelled[buses.exactText(bus, 0)] = bus;
        const QPointF listed(number(buses, bus, "x"), number(buses, bus, "y"));
        if (sheet.bars[bus].shown ? diagram::lengthOf(listed * sheet.spread - sheet.bars[bus].centre) > 1e-6 : showsAll)
            return "the place of a bus";
    }
    const CaseTableModel& corridors = *models["corridors"];
    if (showsAll && corridors.rowCount() != countOf(sheet.routes))
        return "the number of corridors";
    for (const diagram::Route& route : sheet.routes) {
        const auto touches = [&](QPointF end, int column) {
            const QLineF bar = sheet.bars[busLabelled.value(corridors.exactText(route.corridor, column))].line();
            return diagram::distanceToSegment(end, bar.p1(), bar.p2()) < 1;
        };
        if (!touches(route.path.front(), 0) || !touches(route.path.back(), 1))
            return "the ends of a corridor";
        if (route.existing != std::clamp(number(corridors, route.corridor, "existing"), 0.0, 6.0))
            return "the circuits of a corridor";
    }
    int drawnRows = 0;
    for (const diagram::Symbol& symbol : sheet.symbols) {
        const bool isLoad = symbol.kind == diagram::Symbol::Kind::Load;
        const CaseTableModel& table = *models[isLoad ? "loads" : "generators"];
        double listedMw = 0;
        for (const int row : symbol.rows) {
            ++drawnRows;
            listedMw += isLoad ? number(table, row, "load_mw") : 0;
            if (busLabelled.value(table.exactText(row, 0), -1) != symbol.bus)
                return "the bus of a load or generator";
        }
        if (isLoad && std::abs(listedMw - symbol.mw) > 1e-6)
            return "a load";
    }
    const int listedRows = models["loads"]->rowCount() + models["generators"]->rowCount();
    return showsAll && drawnRows != listedRows ? "the number of loads and generators" : "";
}

} // namespace

/// Work survives long editing, crashes and restarts.
class EnduranceTest : public QObject {
    Q_OBJECT

private slots:
    void diagramAndTablesAgreeThroughThousandsOfEdits() {
        StudioDriver user("garver6-staged");
        test::DiagramHands hands(*user.window.workspace().diagram);
        QUndoStack& history = user.document.undoStack();
        const QByteArray original = studyToJson(user.document.study());
        const QStringList tables{"buses", "buses", "generators", "loads", "corridors", "corridors", "stages"};
        const TableModels models = modelsOf(user, tables);
        std::mt19937 random(5);
        int plannedActs = 0;
        for (int act = 0; act < 3000; ++act) {
            if (const auto kind = random() % 10; kind < 5)
                test::actAtRandom(hands, random);
            else if (kind < 8)
                editATableAtRandom(*models[tables[static_cast<int>(random() % tables.size())]], random);
            else if (kind == 8 && !hands.network().corridors.empty())
                user.document.select({.corridors = {static_cast<int>(random() % hands.network().corridors.size())}});
            else
                history.setIndex(history.index() + static_cast<int>(random() % 7) - 3);
            hands.waitForLayout();
            const QString fault =
                disagreement(models, hands.editor.sheet(),
                             hands.editor.scene().hiddenBuses.empty() && hands.editor.scene().layers.candidates);
            QVERIFY2(fault.isEmpty(), qPrintable(QString("After act %1 they differ in %2.").arg(act).arg(fault)));
            plannedActs += user.document.whatIf().empty() ? 0 : 1;
        }
        const int steps = history.index();
        QVERIFY2(steps > 300 && plannedActs > 300, qPrintable(QString("%1, %2").arg(steps).arg(plannedActs)));
        const Study edited = user.document.study();
        QVERIFY(studyFromJson(studyToJson(edited), "").whatIf == edited.whatIf);
        history.setIndex(0);
        Study undone = user.document.study();
        // Runs join outside the undo history.
        undone.runs.clear();
        QCOMPARE(studyToJson(undone), original);
        history.setIndex(steps);
        QVERIFY(sameElectricalData(hands.network(), edited.network) && user.document.whatIf() == edited.whatIf);
    }

    void aKillWhileEditingLosesAtMostOneInterval() {
        StudioProcess studio;
        const QByteArray saved = readFile(studio.path);
        QElapsedTimer clock;
        clock.start();
        std::vector<qint64> pressedAtMs;
        // The edits never pause, and must not put the autosave off.
        while (clock.elapsed() < 12 * StudioProcess::autosaveMs) {
            studio.press({KEY_RIGHT});
            pressedAtMs.push_back(clock.elapsed());
            QTest::qWait(StudioProcess::autosaveMs / 4);
        }
        studio.press({KEY_RIGHT});
        pressedAtMs.push_back(clock.elapsed());
        studio.kill();
        QCOMPARE(readFile(studio.path), saved);
        const int recovered = movesRecovered(studio.path);
        constexpr int busyMachineMs = 1000;
        QVERIFY(recovered > 0 && recovered <= countOf(pressedAtMs));
        QVERIFY(pressedAtMs.back() - pressedAtMs[std::min(recovered, countOf(pressedAtMs) - 1)] <=
                StudioProcess::autosaveMs + busyMachineMs);
    }

    void aKillHalfwayThroughAWriteLeavesBothFilesWhole_data() {
        QTest::addColumn<bool>("saves");
        QTest::newRow("save") << true;
        QTest::newRow("autosave") << false;
    }

    void aKillHalfwayThroughAWriteLeavesBothFilesWhole() {
        QFETCH(bool, saves);
        StudioProcess studio;
        const QByteArray saved = readFile(studio.path);
        studio.press({KEY_RIGHT});
        QTRY_COMPARE_WITH_TIMEOUT(studio.movesAutosaved(), 1, 30'000);
        studio.killAtByte(saved.size() / 2);
        saves ? studio.press({KEY_LEFTCTRL, KEY_S}) : studio.press({KEY_RIGHT});
        QVERIFY(studio.dies());
        QCOMPARE(readFile(studio.path), saved);
        QCOMPARE(movesRecovered(studio.path), 1);
    }

    void drawingAndWindowSurviveARestart() {
        const auto forget = qScopeGuard([] { QSettings().remove("layout"); });
        const auto panelSizes = [](MainWindow& window) {
            QCoreApplication::processEvents();
            const Workspace& workspace = window.workspace();
            return QList{window.size(), workspace.centre->size(), workspace.bottom->size()};
        };
        StudioDriver user("garver6");
        test::DiagramHands hands(*user.window.workspace().diagram);
        const Case before = hands.network();
        const int row = hands.corridor("1-4");
        hands.drag(hands.atCorridor(row), hands.atCorridor(row) + QPoint(30, -20));
        hands.drag(hands.atBus(1), hands.atBus(1) + QPoint(25, 15));
        hands.key(Qt::Key_R);
        QVERIFY(!hands.network().corridors[row].bends.empty() && hands.network().buses[1].x != before.buses[1].x);
        // A window is only restored to a size that fits its screen.
        user.window.resize(user.window.screen()->availableSize() - QSize(20, 90));
        const QList<QSize> standard = panelSizes(user.window);
        auto* stack = static_cast<QSplitter*>(user.window.workspace().bottom->parentWidget());
        stack->setSizes({stack->sizes()[0] - 60, stack->sizes()[1] + 60});
        const QList<QSize> chosen = panelSizes(user.window);
        QVERIFY(chosen != standard);
        const QString path = user.folder.filePath("drawn.gridwright");
        user.willAnswer(QMessageBox::Save);
        user.willChooseFile(path);
        QVERIFY(user.window.close());

        MainWindow restarted;
        restarted.show();
        restarted.files().open(path);
        QTRY_VERIFY(!restarted.files().isOpening());
        QVERIFY(restarted.studio().document.network() == hands.network());
        QCOMPARE(restarted.workspace().diagram->editor().sheet().routeOf(row)->path,
                 hands.editor.sheet().routeOf(row)->path);
        QCOMPARE(panelSizes(restarted), chosen);
        restarted.workspace().bottom->hide();
        QVERIFY(restarted.close());
        QVERIFY(MainWindow().workspace().bottom->isHidden());
    }
};

GRIDWRIGHT_TEST(EnduranceTest)
#include "endurance_test.moc"
