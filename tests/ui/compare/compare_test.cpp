#include "engine/formats/common/files.h"
#include "tests/support/programs.h"
#include "tests/support/suite.h"
#include "tests/ui/window/studio_driver.h"
#include "ui/compare/compare_panel.h"
#include "ui/compare/comparison_plots.h"
#include "ui/compare/runs_tree.h"
#include "ui/diagram/diagram_view.h"
#include "ui/window/exporter.h"

#include <QClipboard>
#include <QFileDialog>
#include <QInputDialog>
#include <QListWidget>
#include <QMenu>
#include <QPlainTextEdit>
#include <QProgressBar>
#include <QSvgRenderer>

using namespace gridwright;
using test::StudioDriver;

/// The Compare tab and the exports, through the real window. On Garver's system with rescheduling, 110 is optimal.
class CompareTest : public QObject {
    Q_OBJECT

    static ComparePanel& panelOf(StudioDriver& user) { return *user.window.workspace().compare; }

    static void settle() {
        QTest::qWait(20);
        QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
    }

    /// Opens the dialog, and leaves the last of the algorithms selected.
    static void pick(StudioDriver& user, const QStringList& algorithms, int seeds) {
        user.click("newCampaign");
        user.click("noConfigurations");
        auto& list = user.find<QListWidget>("configurations");
        for (const QString& algorithm : algorithms) {
            list.setCurrentItem(list.findItems(algorithm + ' ', Qt::MatchStartsWith).at(0));
            QTest::keyClick(&list, Qt::Key_Space);
        }
        user.type("seeds", QString::number(seeds));
        user.choose("budgetKind", "Equal evaluations");
        user.type("evaluationsEach", "3000");
    }

    static void awaitCampaign(StudioDriver& user) {
        StudioDriver::waitUntil([&] { return !panelOf(user).worker().isRunning(); }, "the comparison to end");
        settle();
    }

    static void runCampaign(StudioDriver& user, const QStringList& algorithms, int seeds) {
        pick(user, algorithms, seeds);
        user.click("startCampaign");
        awaitCampaign(user);
    }

    static void checkPlan(StudioDriver& user, const QString& name, const QString& text) {
        const std::size_t before = user.document.runs().size();
        user.click("checkPlan");
        user.type("planName", name);
        QTest::keyClicks(&user.find<QPlainTextEdit>("planText"), text);
        user.click("verifyPlan");
        StudioDriver::waitUntil([&] { return user.document.runs().size() > before; }, "the plan's check");
        settle();
    }

    static QString standing(StudioDriver& user, const QString& name, const QString& column) {
        return user.cellText("standings", user.rowWith("standings", "Algorithm", name), column);
    }

    static ComparisonPlot& plot(StudioDriver& user, const QString& name) {
        auto& found = dynamic_cast<ComparisonPlot&>(user.find<QCustomPlot>(name));
        StudioDriver::reveal(found);
        settle();
        return found;
    }

    static QColor colourOf(const QCustomPlot& plot, const QString& name) {
        for (int index = 0; index < plot.graphCount(); ++index) {
            if (plot.graph(index)->name() == name && plot.legend->hasItemWithPlottable(plot.graph(index)))
                return plot.graph(index)->pen().color();
        }
        return {};
    }

    static QTreeWidgetItem& selectInTree(StudioDriver& user, const QString& text) {
        RunsTree& tree = panelOf(user).tree();
        const QList<QTreeWidgetItem*> found = tree.findItems(text, Qt::MatchStartsWith | Qt::MatchRecursive);
        StudioDriver::require(!found.isEmpty(), "the tree has no " + text);
        tree.setCurrentItem(found.front());
        return *found.front();
    }

    static double inkShare(const QImage& image) {
        double inked = 0;
        for (int y = 0; y < image.height(); y += 3) {
            for (int x = 0; x < image.width(); x += 3)
                inked += qGray(image.pixel(x, y)) < 200 ? 9 : 0;
        }
        return inked / std::max(1, image.width() * image.height());
    }

private slots:
    void aComparisonFromDialogToFile() {
        StudioDriver user("garver6");
        user.choose("dispatch", "Resched");
        pick(user, {"exact", "vgs", "ga"}, 6);
        user.click("addVariant");
        user.click("startCampaign");
        QVERIFY(user.text("campaignRefusal").contains("chosen twice"));
        user.type("configuration population", "8");
        user.click("startCampaign");
        QVERIFY(user.find<QProgressBar>("campaignProgress").isVisible());
        awaitCampaign(user);

        QCOMPARE(countOf(user.document.runs()), 24);
        QCOMPARE(user.rowCount("standings"), 4);
        QCOMPARE(standing(user, "exact", "Median"), "110");
        QCOMPARE(standing(user, "vgs", "Success"), "0");
        QCOMPARE(standing(user, "vgs", "Difference"), "significantly behind");
        QVERIFY(user.text("comparisonBasis").contains("the proven optimum, 110 k$"));
        QVERIFY(user.table("standings").isSortingEnabled());
        user.table("standings").sortByColumn(user.cell("standings", 0, "Success").column(), Qt::DescendingOrder);
        QCOMPARE(user.cellText("standings", 0, "Success"), "100");
        QCOMPARE(user.cellText("standings", 3, "Success"), "0");

        ComparisonPlot& curves = plot(user, "compared convergence");
        const QColor vgs = colourOf(curves, "vgs");
        QVERIFY(vgs.isValid() && vgs != colourOf(curves, "exact") && colourOf(curves, "Optimum, 110 k$").isValid());
        user.choose("effort", "Against evaluations");
        QCOMPARE(curves.xAxis->label(), "Evaluations");
        QVERIFY(curves.describe(curves.axisRect()->topRight()).contains("exact: median 110 k$"));
        selectInTree(user, "exact").setCheckState(0, Qt::Unchecked);
        settle();
        QVERIFY(!colourOf(curves, "exact").isValid());
        QCOMPARE(colourOf(curves, "vgs"), vgs);
        ComparisonPlot& boxes = plot(user, "box plot");
        QVERIFY(boxes.describe({0, boxes.yAxis->coordToPixel(0)}).startsWith("vgs\nBest: "));
        ComparisonPlot& target = plot(user, "time to target");
        QVERIFY(target.describe(target.axisRect()->topRight()).contains("vgs: 0 of 6 runs"));

        user.willChooseFile(user.folder.filePath("s.gridwright"));
        user.trigger("File/Save as");
        user.drop(user.folder.filePath("s.gridwright"));
        settle();
        QVERIFY(panelOf(user).isVisible());
        QCOMPARE(standing(user, "ga:population=8", "Feasible").right(4), "of 6");
        QCOMPARE(user.rowCount("standings"), 4);
    }

    void aRefusedNumberHoldsStartBack() {
        StudioDriver user("garver6");
        pick(user, {"vgs"}, 2);
        user.type("seeds", "0");
        user.click("startCampaign");
        QVERIFY(!panelOf(user).worker().isRunning());
        QVERIFY(user.text("campaignRefusal").contains("out of range"));
    }

    void stopThenFinishTheRest() {
        StudioDriver user("south46");
        pick(user, {"vgs", "ga"}, 500);
        user.click("startCampaign");
        StudioDriver::waitUntil([&] { return user.document.runs().size() >= 2; }, "the first runs");
        settle();
        QVERIFY(panelOf(user).worker().isRunning() && user.rowCount("standings") > 0);
        user.click("stopCampaign");
        awaitCampaign(user);
        const int kept = countOf(user.document.runs());
        QCOMPARE(std::ranges::count(user.document.runs(), Ending::Stopped, &Run::ending), 0);
        QCOMPARE(user.find<QAbstractButton>("resumeCampaign").text(),
                 QString("Do the %1 missing runs").arg(1000 - kept));
        user.click("resumeCampaign");
        StudioDriver::waitUntil([&] { return countOf(user.document.runs()) > kept; }, "more runs");
        const RunList runs = runsOf(*panelOf(user).worker().campaign(), user.document.runs());
        QCOMPARE(runs.size(), user.document.runs().size());
        QVERIFY(std::ranges::adjacent_find(runs, {}, &Run::task) == runs.end());
        user.document.reset({});
        QTest::qWait(300);
        QVERIFY(!panelOf(user).worker().isRunning() && user.document.runs().empty());
    }

    void renameRepeatAndDelete() {
        StudioDriver user("garver6");
        runCampaign(user, {"ga", "dpso"}, 2);
        selectInTree(user, "Comparison 1");
        user.whenOpen<QInputDialog>([](QInputDialog& dialog) {
            dialog.setTextValue("First try");
            dialog.accept();
        });
        user.click("renameCompared");
        settle();
        selectInTree(user, "First try");
        user.click("repeatCompared");
        awaitCampaign(user);
        const auto campaigns = campaignsOf(user.document.runs());
        QCOMPARE(countOf(campaigns), 2);
        const RunList first = runsOf(*campaigns[0], user.document.runs());
        QVERIFY(std::ranges::equal(first, runsOf(*campaigns[1], user.document.runs()), {}, &Run::plan, &Run::plan));
        QCOMPARE(user.rowCount("standings"), 2);

        const RunList before = user.document.runs();
        selectInTree(user, "ga");
        user.click("deleteCompared");
        QCOMPARE(countOf(user.document.runs()), 6);
        user.trigger("Edit/Undo");
        QVERIFY(user.document.runs() == before);
        settle();
        selectInTree(user, "dpso").setExpanded(true);
        selectInTree(user, "Seed 2");
        user.click("repeatCompared");
        QVERIFY(user.awaitResult().plan == first.back()->plan);
    }

    void aPapersPlanBesideARun() {
        StudioDriver user("ieee24-c");
        const QString found = QString::number(user.run("vgs").verdict.value_or(Verdict()).cost);
        checkPlan(user, "DICA", "6-10, 7-8=2, 10-12, 14-16, 16-19, 20-23");
        QCOMPARE(standing(user, "DICA", "Best"), "infeasible");
        QCOMPARE(standing(user, "Run 1 (vgs)", "Difference"), "leader");
        QVERIFY(!colourOf(plot(user, "compared convergence"), "DICA").isValid());
        StudioDriver::reveal(user.table("plans"));
        QCOMPARE(user.cellText("plans", user.rowWith("plans", "Corridor", "7-8"), "DICA"), "2");
        const int costRow = user.rowWith("plans", "Corridor", "Cost (M$)");
        QCOMPARE(user.cellText("plans", costRow, "Run 1"), found);
        QCOMPARE(user.cellText("plans", costRow, "DICA"), "214");
        QCOMPARE(qRound(user.cellText("plans", costRow + 1, "DICA").toDouble()), 31);

        user.choose("dispatch", "Resched");
        user.run("vgs");
        settle();
        QVERIFY(user.text("comparisonWarnings").contains("has other settings (rescheduling instead of fixed"));

        user.click("checkPlan");
        QTest::keyClicks(&user.find<QPlainTextEdit>("planText"), "10-13");
        user.click("verifyPlan");
        QTRY_VERIFY(user.text("planNotice").contains("“10-13” names no corridor"));
        writeFile(user.folder.filePath("paper.csv"), "from,to,circuits\n8,7,2\n");
        user.willChooseFile(user.folder.filePath("paper.csv"));
        user.click("readPlan");
        QCOMPARE(user.find<QPlainTextEdit>("planText").toPlainText(), "7-8=2");
        QCOMPARE(user.text("planNotice"), "");
        writeFile(user.folder.filePath("paper.csv"), "from,to,circuits,stge\n8,7,2,1\n");
        user.willChooseFile(user.folder.filePath("paper.csv"));
        user.click("readPlan");
        QVERIFY(user.text("planNotice").contains("If \"stge\" means stage"));
    }

    void aComparisonThatCouldNotBeSavedDoesNotStart() {
        StudioDriver user("garver6");
        Study study = user.document.study();
        study.network.stages.assign(100, {});
        study.network.loads.clear();
        study.network.generators.clear();
        study.network.corridors.resize(200, study.network.corridors.front());
        user.document.reset(study);
        pick(user, {"ga"}, 5001); // 100 stages × 200 corridors × 5,000 runs are the limit.
        user.click("startCampaign");
        QVERIFY(!panelOf(user).worker().isRunning());
        const auto labels = QApplication::activeModalWidget()->findChildren<QLabel*>();
        QVERIFY(std::ranges::any_of(labels, [](auto* label) { return label->text().contains("at most 5000."); }));
    }

    void linkedDiagramsMarkTheDifference() {
        StudioDriver user("garver6");
        checkPlan(user, "A", "2-6=4, 3-5, 4-6=2");
        checkPlan(user, "B", "2-6=4, 3-5=2, 3-6");
        auto& left = user.find<diagram::DiagramView>("leftDiagram");
        auto& right = user.find<diagram::DiagramView>("rightDiagram");
        StudioDriver::reveal(left);
        const auto markedIn = [](const diagram::DiagramView& view) {
            QStringList labels;
            for (const int corridor : view.scene().marked)
                labels << QString::fromStdString(view.scene().network->corridorLabel(corridor));
            return labels.join(' ');
        };
        QCOMPARE(markedIn(left), "4-6");
        QCOMPARE(markedIn(right), "3-5 3-6");
        const double zoom = right.camera().zoom;
        QTest::keyClick(&left, Qt::Key_Plus);
        QVERIFY(right.camera().zoom > zoom);
        user.choose("rightPlan", "A");
        QCOMPARE(markedIn(left), "");
    }

    /// The optimum and its schedule are from an independent dynamic programme.
    void generationRunsCompareToo() {
        StudioDriver user("generation-14y");
        runCampaign(user, {"tunnel-dp", "ica"}, 2);
        checkPlan(user, "Known",
                  "stage 1: Oil=3, LNG=2, Coal=2, PWR; stage 2: Oil, Coal=2, PWR; stage 3: Oil, LNG=2; stage 4: Oil, "
                  "Coal=2, PWR; stage 5: Oil=3, Coal; stage 6: Oil=3, LNG; stage 7: Oil, PWR");
        QCOMPARE(standing(user, "Known", "Best"), "15097.028");
        QCOMPARE(user.rowCount("standings"), 3);
        QVERIFY(colourOf(plot(user, "compared convergence"), "ica").isValid());
        const test::Workshop files;
        user.exportTo("Report as PDF", files.filePath("r.pdf"));
        const QString report = files.run("pdftotext", {"-layout", "r.pdf", "-"}).out;
        for (const char* words : {"15097.028 M$", "LOLP at most 0.01", "Capacity (MW)", "PWR, 20", "tunnel-dp"})
            QVERIFY2(report.contains(words), words);
    }

    void exportsFromTheStudio() {
        StudioDriver user("garver6");
        const test::Workshop files;
        QVERIFY(!user.menuItem("File/Export/Report as PDF").isEnabled());
        user.document.edit("Rename", [](Case& network) { network.name = "<b>São & %1</b>"; });
        user.run("ga");
        user.exportTo("Flows as CSV", files.filePath("flows.csv"));
        QVERIFY(files.read("flows.csv").contains("'2-6"));
        user.exportTo("Optimisation model as LP", files.filePath("model.lp"));
        QVERIFY(files.read("model.lp").contains("build_1_9_4"));
        user.exportTo("Diagram/PNG", files.filePath("diagram.png"));
        QVERIFY(inkShare(QImage(files.filePath("diagram.png"))) > 0.005);
        user.exportTo("Report as HTML", files.filePath("report.html"));
        const QString html = files.read("report.html");
        QVERIFY(html.contains("<h1>&lt;b&gt;São &amp; %1&lt;/b&gt;") && !html.contains("<b>"));
        QCOMPARE(html.count("src=\"data:image/svg+xml;base64,"), 2);
        QCOMPARE(html.count("src="), 2);

        StudioDriver::chooseFromContextMenu(*user.table("flows").viewport(), "Copy the table");
        QVERIFY(QGuiApplication::clipboard()->text().contains("\n'2-6\t"));
        StudioDriver::chooseFromContextMenu(user.find<QCustomPlot>("convergence"), "Copy as a picture");
        QVERIFY(inkShare(QGuiApplication::clipboard()->image()) > 0.002);

        // The folder goes away while the file is being chosen.
        const QString doomed = files.filePath("gone");
        QDir().mkdir(doomed);
        user.whenOpen<QFileDialog>([&](QFileDialog& dialog) {
            dialog.findChild<QLineEdit*>("fileNameEdit")->setText(doomed + "/report.pdf");
            static_cast<QDialog&>(dialog).accept();
            QDir().rmdir(doomed);
        });
        user.trigger("File/Export/Report as PDF");
        QTRY_VERIFY(!user.window.workspace().exporter().isBusy());
        QVERIFY(user.takeMessage().contains("report.pdf: cannot be written"));
    }

    void theCommandLineDrawsWithoutADisplay() {
        const test::Workshop files;
        QCOMPARE(files.cli("compare garver6 --algorithms exact,ga --seeds 3 --output s.gridwright").exit, 0);
        const auto outcome = files.cli("export s.gridwright --report r.pdf --diagram d.svg --convergence c.png "
                                       "--box-plot b.pdf --time-to-target t.svg --against evaluations");
        QVERIFY2(outcome.exit == 0, qPrintable(outcome.errors));
        const QString report = files.run("pdftotext", {"-layout", "r.pdf", "-"}).out;
        for (const char* words :
             {"200 k$. Proven optimal.", "Assumptions", "760 MW", "Verification", "no load is shed", "Diagram",
              "Convergence", "Optimum, 200 k$", "Runs that reached", "The best plan of each"})
            QVERIFY2(report.contains(words), words);
        QVERIFY(files.run("pdftotext", {"b.pdf", "-"}).out.contains("Cost (k$)"));
        QVERIFY(QSvgRenderer(files.read("d.svg")).isValid() && files.read("d.svg").contains(">+4<"));
        QVERIFY(files.read("t.svg").contains(">Evaluations<"));
        QVERIFY(inkShare(QImage(files.filePath("c.png"))) > 0.005);

        // With room for only 4 kB, the new report cannot be written.
        const QByteArray old = files.read("r.pdf");
        const auto full =
            files.run("sh", {"-c", "trap '' XFSZ; ulimit -f 8; exec \"$0\" export s.gridwright --report r.pdf",
                             test::cliProgram});
        QCOMPARE(full.exit, 2);
        QVERIFY2(full.errors.contains("r.pdf: cannot be written"), qPrintable(full.errors));
        QCOMPARE(files.read("r.pdf"), old);
    }
};

GRIDWRIGHT_TEST(CompareTest)
#include "compare_test.moc"
