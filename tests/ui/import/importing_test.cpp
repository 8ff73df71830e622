#include "engine/formats/csv/cost_table_csv.h"
#include "engine/formats/study/examples.h"
#include "engine/formats/study/study_file.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"
#include "tests/ui/window/studio_driver.h"
#include "ui/common/widgets.h"
#include "ui/import/column_dialog.h"
#include "ui/import/prepare_dialog.h"

#include <QClipboard>
#include <QLineEdit>
#include <QMimeData>
#include <QProgressDialog>
#include <QPushButton>
#include <QScopeGuard>
#include <QTableWidget>
#include <QTest>
#include <QTextBrowser>

#include <sys/stat.h>

using namespace gridwright;
using test::StudioDriver;

class ImportingTest : public QObject {
    Q_OBJECT

    /// 100 MW over one unrated line of 0.252 pu at 138 kV, which is 48 Ω, or 100 km.
    static QString writeSnapshot(const StudioDriver& user) {
        QString path = user.folder.filePath("two <b>buses.m");
        writeFile(path, "function mpc = two\nmpc.version = '2';\nmpc.baseMVA = 100;\n"
                        "mpc.bus = [1 3 0 0 0 0 1 1 0 138 1 1.1 0.9; 2 1 100 0 0 0 1 1 0 138 1 1.1 0.9];\n"
                        "mpc.gen = [1 100 0 99 -99 1 100 1 400 0];\n"
                        "mpc.branch = [1 2 0.01 0.252 0 0 0 0 0 0 1 -360 360];\n");
        return path;
    }

    static void awaitPreview(StudioDriver& user) {
        StudioDriver::waitUntil([&] { return user.find<PrepareDialog>("prepareDialog").isUpToDate(); }, "the preview");
    }

    static void openPreparation(StudioDriver& user) {
        user.click("offerPreparation");
        StudioDriver::waitUntil([&] { return user.window.findChild<PrepareDialog*>(); }, "the dialog");
        awaitPreview(user);
    }

private slots:
    void aSnapshotBecomesASecurePlanInOneUndoStep() {
        StudioDriver user;
        user.drop(writeSnapshot(user));
        VERIFY_CONTAINS(user.find<QTextBrowser>("importNotes").toPlainText(), "2 buses");
        const Case imported = user.document.network();
        openPreparation(user);
        VERIFY_CONTAINS(user.text("preparedChanges"), "from 100 to 130 MW");
        QCOMPARE(user.cellText("preparedCorridors", 0, "Rating"), "200");
        QCOMPARE(user.cellText("preparedCorridors", 0, "Cost"), "92.5"); // 2.5 + 0.9 · 100
        user.type("grow-percent", "-500");
        VERIFY_CONTAINS(user.text("preparationRefusal"), "out of range");
        user.type("grow-percent", "150");
        QVERIFY(sameElectricalData(user.document.network(), imported));
        user.click("applyPreparation"); // Before the preview has caught up.
        QTRY_COMPARE(user.document.undoStack().count(), 1);
        QCOMPARE(user.document.network().loads[0].mw, Profile{250});
        QCOMPARE(user.document.settings().security, Security::SingleOutage);
        // 250 MW need two circuits of 200 MW, and a third for the outage.
        QCOMPARE(user.run().verdict->cost, 185);
        user.trigger("Edit/Undo");
        QVERIFY(sameElectricalData(user.document.network(), imported));
        QCOMPARE(user.document.settings().security, Security::None);
        for (const char* change : {"load at bus 2: Load 250 MW → 100 MW", "generator at bus 1", "corridor 1-2"})
            VERIFY_CONTAINS(user.text("outdated"), change);
    }

    void theDialogOffersAPlannersRules() {
        StudioDriver user("garver6");
        user.trigger("Study/Prepare a study");
        awaitPreview(user);
        VERIFY_CONTAINS(user.text("preparedChanges"), "meshed outages");
        VERIFY_CONTAINS(user.text("preparedCautions"), "no emergency ratings");
        user.choose("preparedSecurity", "Any one outage (N-1)");
        user.choose("preparedEmergencyRatings", "Off");
        user.type("preparedEmergencyFactor", "1.2");
        awaitPreview(user);
        QVERIFY(!user.text("preparedCautions").contains("no emergency ratings"));
        user.click("applyPreparation");
        QCOMPARE(user.document.settings(), (Settings{.security = Security::SingleOutage,
                                                     .emergencyFactor = 1.2,
                                                     .outages = Outages::Meshed,
                                                     .emergencyRatings = false,
                                                     .slack = Slack::Distributed}));
    }

    void aButtonAddsTheCandidatesThatGrowthNeeds() {
        StudioDriver user;
        writeFile(user.folder.filePath("buses.csv"), "bus,load_mw,gen_fixed_mw\nA,0,100\nB,100,0\n");
        writeFile(user.folder.filePath("corridors.csv"),
                  "from,to,existing,reactance_pu,capacity_mw,cost,max_new\nA,B,1,0.1,100,7,1\n");
        user.drop(user.folder.path());
        user.trigger("Study/Prepare a study");
        awaitPreview(user);
        QVERIFY(!user.find<QPushButton>("moreCandidates").isVisible());
        user.type("grow-percent", "250");
        user.click("applyPreparation"); // Before the warning shows, so the dialog stays.
        awaitPreview(user);
        VERIFY_CONTAINS(user.text("preparedShortfall"), "A-B stays overloaded");
        user.click("moreCandidates");
        awaitPreview(user);
        user.click("applyPreparation");
        QCOMPARE(user.run().verdict->cost, 21); // 350 MW need four circuits.
    }

    void theCostTableIsEditedSavedAndLoaded() {
        StudioDriver user;
        user.drop(writeSnapshot(user));
        openPreparation(user);
        auto& costs = user.find<QTableWidget>("costTable");
        costs.item(2, 1)->setText("-1");
        VERIFY_CONTAINS(user.text("costNotice"), "line_cost_per_km = -1");
        QCOMPARE(costs.item(2, 1)->text(), "0.9");
        costs.item(2, 1)->setText("0,5");
        awaitPreview(user);
        QCOMPARE(user.cellText("preparedCorridors", 0, "Cost"), "52.5");
        QVERIFY(!user.text("preparedCautions").contains("placeholders"));
        user.willChooseFile(user.folder.filePath("own.csv"));
        user.click("saveCosts");
        costs.item(2, 1)->setText("3");
        user.willChooseFile(user.folder.filePath("own.csv"));
        user.click("loadCosts");
        QCOMPARE(costs.item(2, 1)->text(), "0.5");
        user.find<QDialog>("prepareDialog").reject();
        QVERIFY(!user.document.undoStack().canUndo());
    }

    void unknownHeadersAreMatchedInADialog() {
        StudioDriver user;
        writeFile(user.folder.filePath("buses.csv"), "Bus;Last (kW);Pg (MW);<i>Notiz\n1;0;5;a\n2;4500;0;b\n");
        writeFile(user.folder.filePath("corridors.csv"), "from,to,x_pu\n1,2,0.1\n");
        user.drop(user.folder.path());
        VERIFY_CONTAINS(user.text("columnObstacle"), "Still needed: Load");
        QVERIFY(!user.find<QPushButton>("readColumns").isEnabled());
        user.choose("key2", "Load");
        QCOMPARE(user.find<QComboBox>("unit2").currentText(), "kW");
        QCOMPARE(user.find<QTableWidget>("columnPreview").item(1, 4)->text(), "MW:  0 · 4.5");
        user.click("readColumns");
        user.awaitOpening();
        QCOMPARE(user.document.network().loads.at(0).mw, Profile{4.5});

        user.find<QDialog>("importSummary").close();
        user.trigger("File/Import summary");
        VERIFY_CONTAINS(user.find<QTextBrowser>("importNotes").toPlainText(), "left out: \"<i>Notiz\"");
        user.trigger("File/New");
        QVERIFY(!user.menuItem("File/Import summary").isEnabled());
    }

    void aKeyThatNamesItsUnitDoesNotBlockTheDialog() {
        StudioDriver user;
        writeFile(user.folder.filePath("buses.csv"), "bus,Verbrauch,gen_fixed_mw,bar_angle_deg\n1,0,5,90\n2,5,0,0\n");
        writeFile(user.folder.filePath("corridors.csv"), "from,to,x_pu\n1,2,0.1\n");
        user.drop(user.folder.path());
        user.choose("key2", "Load");
        user.click("readColumns");
        user.awaitOpening();
        QCOMPARE(user.document.network().loads.at(0).mw, Profile{5});
    }

    void pastedTextGoesThroughTheSameReader() {
        StudioDriver user("garver6");
        const auto loadsMw = [&] { return busLoadsMw(user.document.network(), 0); };
        user.clickCell("buses", 0, "Load");
        user.paste("Forecast\n\nDemand;Node\nkW;\n1500,5;2.0\n\n7000;4.0\n");
        QCOMPARE(loadsMw(), (std::vector<double>{80, 1.5005, 40, 7, 240, 0}));
        user.clickCell("buses", 0, "Load");
        user.paste("load_mw\n1\n\n3\n");
        QCOMPARE(loadsMw(), (std::vector<double>{1, 0, 3, 7, 240, 0}));
        user.whenOpen<ColumnDialog>([](ColumnDialog& dialog) {
            auto* key = dialog.findChild<QComboBox*>("key2");
            key->setCurrentIndex(key->findData("load_mw"));
            dialog.findChild<QPushButton*>("readColumns")->click();
        });
        user.paste("Bus\tLast GW\n5\t0.25\n");
        QCOMPARE(loadsMw()[4], 250);
        user.clickCell("corridors", 0, "Reactance");
        user.paste("X (ohm)\n40\n");
        VERIFY_CONTAINS(user.find<QWidget>("corridors").findChild<Notice*>()->text(), "must be in per unit");
    }

    void aFileMayBeDroppedOnATextField() {
        StudioDriver user("garver6");
        QMimeData files;
        files.setUrls({QUrl::fromLocalFile(writeSnapshot(user))});
        auto& field = user.find<QLineEdit>("budget");
        QDragEnterEvent enter({5, 5}, Qt::CopyAction | Qt::MoveAction, &files, Qt::LeftButton, Qt::ShiftModifier);
        QApplication::sendEvent(&field, &enter);
        QDropEvent release({5, 5}, Qt::CopyAction | Qt::MoveAction, &files, Qt::LeftButton, Qt::ShiftModifier);
        QApplication::sendEvent(&field, &release);
        QCOMPARE(release.dropAction(), Qt::CopyAction);
        user.awaitOpening();
        QCOMPARE(countOf(user.document.network().buses), 2);
    }

    void theSummaryNamesUnreadFiles() {
        StudioDriver user;
        writeFile(user.folder.filePath("buses.csv"), "bus,load_mw,gen_max_mw\n1,0,9\n2,5,0\n");
        writeFile(user.folder.filePath("lines.csv"), "from,to,reactance_pu\n1,2,0.1\n");
        writeFile(user.folder.filePath("candidates.csv"), "from,to,reactance_pu,capacity_mw,cost\n1,2,0.1,9,3\n");
        writeFile(user.folder.filePath("storage.csv"), "bus,energy_mwh\n1,4\n");
        user.drop(user.folder.path());
        QCOMPARE(countOf(user.document.network().corridors), 2);
        VERIFY_CONTAINS(user.find<QTextBrowser>("importNotes").toPlainText(), "Not read: storage.csv.");
    }

    void aSlowOpeningCanBeCancelled() {
        StudioDriver user("garver6");
        // Reading a pipe lasts until the test writes to it.
        const QString pipe = user.folder.filePath("slow.gridwright");
        QCOMPARE(mkfifo(QFile::encodeName(pipe), 0600), 0);
        user.window.files().open(pipe);
        {
            const auto finish = qScopeGuard([&] {
                QFile file(pipe);
                file.open(QIODevice::WriteOnly);
                file.write(studyToJson(loadExample("south46")));
            });
            auto& progress = user.find<QProgressDialog>("openingProgress");
            QTRY_VERIFY(progress.isVisible());
            StudioDriver::click(*progress.findChild<QPushButton*>());
            QVERIFY(!user.window.files().isOpening());
        }
        QTest::qWait(200);
        QCOMPARE(countOf(user.document.network().buses), 6);
        QVERIFY(!QApplication::activeModalWidget());
    }
};

GRIDWRIGHT_TEST(ImportingTest)
#include "importing_test.moc"
