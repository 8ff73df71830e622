#include "engine/formats/common/files.h"
#include "engine/formats/study/examples.h"
#include "engine/formats/study/study_file.h"
#include "engine/model/edits.h"
#include "engine/study/runner.h"
#include "tests/support/suite.h"
#include "tests/ui/window/studio_driver.h"
#include "ui/diagram/diagram_panel.h"

#include <QPushButton>
#include <QStandardPaths>
#include <QStatusBar>

using namespace gridwright;
using test::StudioDriver;

/// Nothing is lost and nothing breaks: during runs, with bad files, and on leaving.
class SafetyTest : public QObject {
    Q_OBJECT

    /// A search that would go on for minutes, and already has a plan.
    static void startLongRun(StudioDriver& user) {
        user.choose("algorithm", "ega:");
        user.type("stall", "1000000");
        user.document.markSaved({});
        user.startRun();
        StudioDriver::waitUntil([&] { return user.text("status").contains("best so far"); }, "a first plan");
    }

private slots:
    void stopKeepsTheBestVerifiedPlan() {
        StudioDriver user("south46");
        startLongRun(user);
        const double bestSoFar = user.worker.live()->curve.back().best.value_or(0);
        QVERIFY(!user.window.workspace().diagram->highlightedCorridors().isEmpty());
        const int iterations = user.rowCount("iterations");
        QTRY_VERIFY(user.rowCount("iterations") > iterations);
        QVERIFY(user.cellText("iterations", iterations, "Mean").toDouble() >=
                user.cellText("iterations", iterations, "Best").toDouble());
        QVERIFY(!user.find<QPushButton>("run").isEnabled());
        user.click("stop");
        QCOMPARE(user.text("status").left(8), "Stopping");
        const Run& run = user.awaitResult();
        QVERIFY(run.ending == Ending::Stopped);
        QVERIFY(run.plan && run.verdict && run.verdict->feasible && run.verdict->cost <= bestSoFar + 1e-9);
        QVERIFY(user.find<QPushButton>("run").isEnabled());
    }

    // The run's end reaches the window only through the event loop, which does not turn between these clicks.
    void stopStaysLiveAndOffersToAbandonTheVerification() {
        StudioDriver user("south46");
        startLongRun(user);
        auto& stop = user.find<QPushButton>("stop");
        user.click("stop");
        QVERIFY(stop.isEnabled());
        QCOMPARE(stop.text(), "Stop verifying");
        QVERIFY(user.text("status").contains("being verified") && user.text("status").contains("second Stop"));
        QTest::mouseDClick(&stop, Qt::LeftButton); // What the second half of a double click sends.
        QTest::mouseRelease(&stop, Qt::LeftButton);
        QVERIFY(!user.worker.isAbandoning());
        QTest::mouseClick(&stop, Qt::LeftButton);
        QVERIFY(user.worker.isAbandoning() && !stop.isEnabled());
        QCOMPARE(user.text("status"), "Stopping…");
        QVERIFY(user.awaitResult().ending == Ending::Stopped);
        QCOMPARE(user.document.runs().size(), 1);
        QCOMPARE(stop.text(), "Stop");

        startLongRun(user);
        QVERIFY(stop.isEnabled() && !user.worker.isStopping());
    }

    void editingDuringARunLeavesItsSnapshotAlone() {
        StudioDriver user("south46");
        startLongRun(user);
        user.document.select({.buses = {0, 1, 2, 3, 4, 5}});
        user.window.workspace().diagram->setFocus();
        user.trigger("Edit/Delete");
        QCOMPARE(user.document.network().buses.size(), 40);
        QTest::qWait(200);
        QVERIFY(user.window.workspace().diagram->highlightedCorridors().isEmpty());
        user.trigger("Study/Stop");
        const Run& run = user.awaitResult();
        QCOMPARE(run.network->buses.size(), 46);
        QVERIFY(user.find<QLabel>("outdated").isVisible());
    }

    void openingAnotherCaseDropsTheRun() {
        StudioDriver user("south46");
        startLongRun(user);
        user.willAnswer(QMessageBox::Discard);
        user.trigger("File/Examples/Garver");
        user.awaitOpening();
        QVERIFY(user.question.contains("run in progress"));
        QVERIFY(!user.worker.isRunning());
        QCOMPARE(user.rowCount("iterations"), 0);
        user.run("vgs");
        QCOMPARE(user.document.runs().size(), 1);
        QCOMPARE(user.text("outcome"), "200 k$");
    }

    void closingDuringARunAsksFirst() {
        StudioDriver user("south46");
        startLongRun(user);
        user.willAnswer(QMessageBox::Cancel);
        QVERIFY(!user.window.close());
        QVERIFY(!user.worker.isStopping());
        user.willAnswer(QMessageBox::Discard);
        QVERIFY(user.window.close());
        QVERIFY(user.worker.isAbandoning() || !user.worker.isRunning());
    }

    void aStudyThatWouldNotReopenLeavesItsFileAlone() {
        StudioDriver user("garver6");
        const QString path = user.folder.filePath("s.gridwright");
        Study study = user.document.study();
        saveStudy(study, path);
        const QByteArray before = readFile(path);
        user.drop(path);
        study.whatIf = {{.stage = 0, .project = 0, .count = 101}};
        user.document.reset(study, path);
        user.document.markUnsaved();
        user.press(Qt::CTRL | Qt::Key_S);
        QVERIFY(user.takeMessage().contains("would not open again"));
        QCOMPARE(readFile(path), before);
        QVERIFY(user.document.isModified());
    }

    void aBadFileLeavesTheDocumentAlone_data() {
        const QByteArray study = studyToJson(loadExample("garver6"));
        const QByteArray header = "from,to,existing,reactance_pu,capacity_mw,cost,max_new\n";
        QTest::addColumn<QString>("name");
        QTest::addColumn<QByteArray>("contents");
        QTest::addColumn<QString>("place");
        QTest::newRow("truncated") << "cut.gridwright" << study.left(study.size() / 2) << "cut.gridwright";
        QTest::newRow("newer") << "new.gridwright" << QByteArray(study).replace("\"version\": ", "\"version\": 99")
                               << "99";
        QTest::newRow("unknown bus") << "corridors.csv" << header + "1,<b>77,1,0.1,100,10,2\n"
                                     << "<b>77";
        QTest::newRow("zero reactance") << "corridors.csv" << header + "1,2,1,0,100,10,2\n"
                                        << "reactance";
        QTest::newRow("text for a number") << "corridors.csv" << header + "1,2,1,0.1,lots,10,2\n"
                                           << "lots";
    }

    void aBadFileLeavesTheDocumentAlone() {
        QFETCH(QString, name);
        QFETCH(QByteArray, contents);
        QFETCH(QString, place);
        StudioDriver user("garver6");
        user.typeInCell("buses", 0, "Load", "90");
        const Case before = user.document.network();
        writeFile(user.folder.filePath("buses.csv"), "bus,load_mw,gen_max_mw\n1,0,100\n2,50,0\n");
        writeFile(user.folder.filePath(name), contents);
        user.drop(user.folder.filePath(name));
        const QString message = user.takeMessage();
        QVERIFY2(message.contains(place), qPrintable(message));
        QVERIFY(sameElectricalData(user.document.network(), before));
        QVERIFY(user.document.undoStack().canUndo());
    }

    void aSavedStudyComesBackWithItsRuns() {
        StudioDriver user("garver6");
        user.run("vgs");
        const QString path = user.folder.filePath("mine.gridwright");
        user.willAnswer(QMessageBox::Save);
        user.willChooseFile(path);
        user.trigger("File/New");
        QVERIFY(user.document.network().buses.empty());

        user.trigger("File/Open recent/mine.gridwright");
        user.awaitOpening();
        QVERIFY(user.window.windowTitle().startsWith("mine"));
        QVERIFY(!user.window.isWindowModified());
        QCOMPARE(user.text("outcome"), "200 k$");
        QVERIFY(user.rowCount("iterations") >= 7);
    }

    void savingTakesWhatIsStillBeingTyped() {
        StudioDriver user("garver6");
        const QString path = user.folder.filePath("typed.gridwright");
        user.willChooseFile(path);
        user.trigger("File/Save as");
        user.clickCell("buses", 0, "Load");
        user.press(Qt::Key_7);
        user.press(Qt::CTRL | Qt::Key_S);
        QCOMPARE(busLoadsMw(openStudy(path).study.network, 0)[0], 7);
    }

    void reopeningAfterSavingKeepsTheChanges() {
        StudioDriver user("garver6");
        const QString path = user.folder.filePath("same.gridwright");
        user.willChooseFile(path);
        user.trigger("File/Save");
        user.typeInCell("buses", 0, "Load", "90");
        user.willAnswer(QMessageBox::Save);
        user.drop(path);
        QCOMPARE(user.cellText("buses", 0, "Load"), "90");
    }

    void aFailedSaveKeepsTheStudyOpen() {
        StudioDriver user("garver6");
        user.document.markSaved(user.folder.filePath("gone/lost.gridwright"));
        user.typeInCell("buses", 0, "Load", "90");
        user.willAnswer(QMessageBox::Save);
        QVERIFY(!user.window.close());
        QVERIFY(user.takeMessage().contains("lost.gridwright"));
        QVERIFY(user.window.isWindowModified());
    }

    void aChangeOnDiskIsNeverOverwrittenUnasked() {
        StudioDriver user("garver6");
        const QString path = user.folder.filePath("shared.gridwright");
        user.willChooseFile(path);
        user.trigger("File/Save");
        QTest::qWait(50);
        QVERIFY(user.text("diskNews").isEmpty());
        saveStudy(loadExample("south46"), path);
        QTRY_VERIFY(user.text("diskNews").contains("shared.gridwright"));
        user.willAnswer(QMessageBox::Cancel);
        user.trigger("File/Save");
        user.willAnswer(QMessageBox::Discard);
        user.trigger("File/Reload");
        user.awaitOpening();
        QCOMPARE(user.rowCount("buses"), 46);
        QVERIFY(user.text("diskNews").isEmpty());
    }

    void unsavedWorkIsRecoveredAfterACrash() {
        const QDir recovery(QStandardPaths::writableLocation(QStandardPaths::AppDataLocation) + "/recovery");
        const auto copies = [&] { return QDir(recovery.path()).entryList({"*.gridwright"}); };
        {
            StudioDriver user("garver6");
            user.window.files().autosave().setInterval(std::chrono::milliseconds(10));
            user.typeInCell("buses", 0, "Load", "91");
            QTRY_COMPARE(copies().size(), 1);
            QVERIFY2(!LostWork::claim(), "The copy of a living studio is not lost.");
            // A crash leaves the copy behind, with no one holding its lock.
            QVERIFY(QFile::copy(recovery.filePath(copies().front()), recovery.filePath("crashed.gridwright")));
        }
        QCOMPARE(copies(), QStringList("crashed.gridwright"));
        StudioDriver user;
        user.willAnswer(QMessageBox::Open);
        user.window.files().offerRecovery();
        QCOMPARE(user.cellText("buses", 0, "Load"), "91");
        QVERIFY(user.window.isWindowModified());
        QCOMPARE(copies().size(), 1);
        user.willChooseFile(user.folder.filePath("back.gridwright"));
        user.trigger("File/Save");
        QTRY_VERIFY(copies().isEmpty());
    }

    void aCaseGoesOutAndComesBackAsCsv() {
        StudioDriver user("garver6");
        const Case before = user.document.network();
        user.willChooseFile(user.folder.path());
        user.trigger("File/Export/Case as a CSV folder");
        QTRY_VERIFY(user.window.statusBar()->currentMessage().startsWith("Exported to"));
        user.trigger("File/New");
        user.drop(user.folder.path());
        QVERIFY(sameElectricalData(user.document.network(), before));
        QVERIFY(user.document.path().isEmpty());
    }
};

GRIDWRIGHT_TEST(SafetyTest)
#include "safety_test.moc"
