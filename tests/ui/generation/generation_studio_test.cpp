#include "engine/formats/common/files.h"
#include "engine/formats/study/study_file.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"
#include "tests/ui/window/studio_driver.h"

#include <QClipboard>
#include <QListWidget>
#include <qcustomplot.h>

using namespace gridwright;
using namespace gridwright::test;

class GenerationStudioTest : public QObject {
    Q_OBJECT

    /// The value in a stage of the chart's series of that name; −1 if there is none.
    static double drawn(StudioDriver& user, const QString& chart, const QString& series, int stage) {
        auto& plot = user.find<QCustomPlot>(chart + " chart");
        for (int index = 0; index < plot.plottableCount(); ++index) {
            if (plot.plottable(index)->name() == series)
                return plot.plottable(index)->interface1D()->dataMainValue(stage);
        }
        return -1;
    }

private slots:
    void anExampleIsPlannedAndDrawn() {
        StudioDriver user("generation-14y");
        QTRY_COMPARE(drawn(user, "capacity", "nuclear", 6), 2000.0);
        QVERIFY(drawn(user, "reserve", "Limit broken", 0) < -20);
        QVERIFY(!user.find<QWidget>("dispatch").isVisible());
        QVERIFY(!user.menuItem("Study/Next stage").isVisible());

        user.run();
        QCOMPARE(user.text("outcome"), "15097.028 M$");
        QCOMPARE(user.text("status"), "Proven optimal");
        QCOMPARE(user.cellText("units", 0, "New units"), "Oil ×3, LNG ×2, Coal ×2, PWR");
        QTRY_COMPARE(drawn(user, "capacity", "nuclear", 6), 6000.0);
        QCOMPARE(drawn(user, "capacity", "Peak demand", 6), 15000.0);
        QCOMPARE(drawn(user, "reserve", "Limit broken", 0), -1.0);
        QVERIFY(std::abs(drawn(user, "lolp", "Loss-of-load probability", 0) - 0.0081202) < 1e-7);
        QCOMPARE(drawn(user, "energy", "Demand", 0), 0.75 * 7000 * 8.76);
        QCOMPARE(user.cellText("schedule", 4, "Oil"), "+3");
        QCOMPARE(user.cellText("costBreakdown", user.rowWith("costBreakdown", "All", "Total"), "Cost"), "15097.0");
        QVERIFY(user.run("ica").curve.size() > 10);

        const QString path = user.folder.filePath("plants.gridwright");
        saveStudy(user.document.study(), path);
        user.willAnswer(QMessageBox::Discard);
        user.window.files().open("garver6");
        user.awaitOpening();
        QVERIFY(user.find<QWidget>("dispatch").isVisible());
        QCOMPARE(user.run().verdict->cost, 200.0);
        user.willAnswer(QMessageBox::Discard);
        user.drop(path);
        QCOMPARE(user.document.runs().size(), 2U);
        QVERIFY(user.find<QWidget>("capacity chart").isVisible());
    }

    void anAnalystCapsAFuelAndExportsTheSchedule() {
        StudioDriver user("generation-14y");
        user.run();
        user.typeInCell("fuels", 2, "Greatest", "25 %");
        QCOMPARE(user.text("outdated"), "Outdated. Changed since this run: coal: Greatest share 0.6 → 0.25.");
        user.run();
        QTRY_VERIFY(user.cellText("fuelMix", 0, "coal").toDouble() <= 25);
        user.exportTo("Schedule as CSV", user.folder.filePath("schedule.csv"));
        const QByteArrayList lines = readFile(user.folder.filePath("schedule.csv")).trimmed().split('\n');
        QCOMPARE(lines.size(), 1 + 7);
        const auto valueIn = [&](const QByteArray& line, const char* column) {
            return line.split(',').value(lines[0].split(',').indexOf(column)).toDouble();
        };
        QCOMPARE(valueIn(lines[7], "peak_mw"), 15000.0);
        for (const QByteArray& line : lines.mid(1))
            QVERIFY(valueIn(line, "coal_percent") >= 20 && valueIn(line, "coal_percent") <= 25);

        auto& runs = user.find<QListWidget>("runs");
        runs.setCurrentRow(1);
        StudioDriver::chooseFromContextMenu(*runs.viewport(), "Use its settings");
        QVERIFY(user.document.request().parameters.empty() && !user.document.request().timeLimitSeconds);
        StudioDriver::chooseFromContextMenu(*runs.viewport(), "Go back to its data");
        QCOMPARE(user.document.network().fuels[2].maxShare, 0.6);

        user.typeInCell("fuels", 3, "Least", "0");
        user.typeInCell("fuels", 3, "Greatest", "0.1");
        QTRY_VERIFY(user.rowCount("problems") == 1 &&
                    user.cellText("problems", 0, "Problem").contains("Raise its “Greatest share”"));
        QCOMPARE(user.cellText("problems", 0, "Where"), "Fuels, row 4");
    }

    void aFaultLeadsToItsCellAndUndoMendsIt() {
        StudioDriver user("generation-14y");
        user.run("tunnel-dp");
        user.typeInCell("candidates", 0, "Outage rate", "7");
        QTRY_VERIFY(user.text("obstacle").contains("write 7 % as 0.07"));
        QVERIFY(user.text("outdated").startsWith("Outdated"));
        StudioDriver::reveal(user.table("fuels"));
        user.clickCell("problems", 0, "Problem");
        QVERIFY(user.table("candidates").isVisible());
        QCOMPARE(user.table("candidates").currentIndex(), user.cell("candidates", 0, "Outage rate"));
        user.document.undoStack().undo();
        QTRY_COMPARE(user.window.studio().review.errorCount(), 0);
        QVERIFY(user.text("outdated").isEmpty());

        user.type("rule lolp_max", "0.002");
        QCOMPARE(user.document.network().generation->lolpMax, 0.002);
        QVERIFY(user.run("dp").verdict->cost > 15100);
        user.typeInCell("demand", 0, "Peak", "70000");
        QTRY_COMPARE(user.rowCount("problems"), 1);
        VERIFY_CONTAINS(user.cellText("problems", 0, "Problem"), "Stage 1 (2014) cannot be served");
        QCOMPARE(user.run().status, Status::Infeasible);
    }

    void aChartTakesItsColoursFromItsOwnPalette() {
        StudioDriver user("generation-14y");
        QTRY_COMPARE(drawn(user, "capacity", "nuclear", 6), 2000.0);
        auto& chart = user.find<QCustomPlot>("capacity chart");
        QPalette dark;
        dark.setColor(QPalette::Base, Qt::black);
        chart.setPalette(dark);
        QCOMPARE(chart.plottable(0)->brush().color(), QColor(0x56b4e9));
    }

    void aPastedLoadCurveKeepsEveryPoint() {
        StudioDriver user;
        user.trigger("File/New generation study");
        StudioDriver::reveal(user.table("load_curve"));
        user.table("load_curve").setFocus();
        QGuiApplication::clipboard()->setText("0\t1\n0.1\t0.8\n0.7\t0.6\n1\t0.4\n");
        user.press(Qt::CTRL | Qt::Key_V);
        const std::vector<LoadPoint> pasted{{0, 1}, {0.1, 0.8}, {0.7, 0.6}, {1, 0.4}};
        QVERIFY(user.document.network().loadCurve == pasted);
    }

    void aNewStudyCanBeEditedAndRun() {
        StudioDriver user;
        user.trigger("File/New generation study");
        user.typeInCell("fuels", 0, "Fuel", "biogas");
        QCOMPARE(user.cellText("plants", 0, "Fuel"), "biogas");
        for (const QString table : {"plants", "candidates", "demand", "fuels", "load_curve"}) {
            const int before = user.rowCount(table);
            StudioDriver::click(*user.find<QWidget>(table).findChild<QAbstractButton*>("add"));
            QVERIFY(user.rowCount(table) > before);
        }
        QCOMPARE(user.run().status, Status::Optimal);
    }
};

GRIDWRIGHT_TEST(GenerationStudioTest)
#include "generation_studio_test.moc"
