#include "engine/formats/common/files.h"
#include "tests/support/suite.h"
#include "tests/ui/window/studio_driver.h"
#include "ui/diagram/diagram_panel.h"
#include "ui/insight/inquiry.h"

#include <QStatusBar>
#include <qcustomplot.h>

using namespace gridwright;
using test::StudioDriver;

/// Proofs, reasons, alternatives and budgets, through the real window. The optima were proven by HiGHS.
class QuestionsTest : public QObject {
    Q_OBJECT

    static void awaitAnswer(StudioDriver& user, const QString& question) {
        const auto& inquiry = user.find<Inquiry>(question + "Inquiry");
        StudioDriver::waitUntil([&] { return !inquiry.busy(); }, "the answer to " + question);
    }

    static QCPGraphDataContainer series(StudioDriver& user, const QString& name) {
        const auto& plot = user.find<QCustomPlot>("convergence");
        for (int index = 0; index < plot.graphCount(); ++index) {
            if (plot.graph(index)->name() == name)
                return *plot.graph(index)->data();
        }
        return {};
    }

private slots:
    void theGapCloses() {
        StudioDriver user("south46");
        user.run("auto");
        QCOMPARE(user.text("status"), "Proven optimal");
        const QCPGraphDataContainer bound = series(user, "Bound");
        const QCPGraphDataContainer best = series(user, "Best");
        QVERIFY(!bound.isEmpty() && !best.isEmpty());
        QVERIFY(bound.at(0)->value < 154);
        QCOMPARE(bound.at(bound.size() - 1)->value, 154.42);
        QCOMPARE(best.at(best.size() - 1)->value, 154.42);
        QCOMPARE(user.cellText("iterations", user.rowCount("iterations") - 1, "Gap"), "0");
    }

    void aHeuristicShowsItsGapOnceABoundIsKnown() {
        StudioDriver user("ieee24-a");
        user.choose("dispatch", "Fixed");
        user.run("vgs");
        QCOMPARE(user.text("outcome"), "438 M$");
        user.run("exact");
        user.find<QWidget>("runs").setFocus();
        user.press(Qt::Key_Down);
        QCOMPARE(user.text("status"), "At most 12.4 % above the optimum");
        QCOMPARE(series(user, "Known bound").at(0)->value, 390);

        user.choose("dispatch", "Rescheduling");
        user.run("vgs");
        QVERIFY(series(user, "Known bound").isEmpty());
    }

    void eachCircuitIsExplainedAndDrawnAway() {
        StudioDriver user("garver6");
        user.run("vgs");
        user.trigger("View/Why this plan");
        awaitAnswer(user, "why");
        QCOMPARE(user.rowCount("roles"), 3);
        const int row = user.rowWith("roles", "Added", "3-5");
        QVERIFY(user.cellText("roles", row, "Why").contains("3-5 carries"));
        QTRY_VERIFY(user.cellText("roles", row, "Shed").toDouble() > 0);
        user.clickCell("roles", row, "Added");
        user.awaitFlows();
        const DiagramPanel& diagram = *user.window.workspace().diagram;
        QCOMPARE(diagram.highlightedCorridors().size(), 2);
        QVERIFY(std::ranges::any_of(diagram.overlay().flows->corridors, &CorridorFlow::overloaded));
        user.click("backToPlan");
        user.awaitFlows();
        QCOMPARE(diagram.highlightedCorridors().size(), 3);
    }

    void alternativesCanBeShownAndKept() {
        StudioDriver user("garver6");
        const Plan best = user.run("exact").plan.value_or(Plan());
        user.type("alternativeCount", "2");
        user.click("alternativesAsk");
        awaitAnswer(user, "alternatives");
        QCOMPARE(user.rowCount("alternatives"), 3);
        QVERIFY(user.cellText("alternatives", 1, "Difference").contains("drops"));
        user.clickCell("alternatives", 1, "Plan");
        user.awaitFlows();
        const Plan drawn = *user.window.workspace().diagram->overlay().plan;
        QVERIFY(drawn != best && drawn == user.shown.run()->plan);
        QCOMPARE(user.text("outcome"), user.cellText("alternatives", 1, "Cost"));
        QCOMPARE(user.document.runs().size(), 1);
        user.click("keep");
        QVERIFY(user.document.runs().back()->plan == drawn);
        QVERIFY(!user.find<QWidget>("keep").isVisible());
    }

    void aCorridorIsForbiddenOrRequired() {
        StudioDriver user("garver6");
        user.run("exact");
        const auto built = [&](const QString& corridor) {
            return user.cellText("projects", user.rowWith("projects", "Corridor", corridor), "New");
        };
        user.trigger("Study/Require or forbid/2-6/Allow at most 3");
        QVERIFY(user.awaitResult().verdict.value_or(Verdict()).cost > 200);
        QVERIFY(built("2-6").toInt() <= 3);
        user.press(Qt::CTRL | Qt::Key_Z);

        const int corridor = user.rowWith("corridors", "To", "6");
        user.clickCell("corridors", corridor, "From");
        user.trigger("Study/Require or forbid/Require 1 new circuit in 1-6");
        user.awaitResult();
        QCOMPARE(built("1-6"), "1");
        user.trigger("Study/Require or forbid/Forbid new circuits in 1-6");
        user.awaitResult();
        QCOMPARE(user.cellText("corridors", corridor, "Max. new"), "0");
        QCOMPARE(user.text("outcome"), "200 k$");
    }

    void theBudgetCurveOpensItsPlans() {
        StudioDriver user("garver6");
        user.type("curveYears", "8");
        user.click("budgetAsk");
        awaitAnswer(user, "budget");
        const auto leastCostFor = [&](int years) {
            int row = 0;
            while (user.cellText("budgets", row, "Years").toInt() < years)
                ++row;
            return user.cellText("budgets", row, "Cost").toInt();
        };
        QCOMPARE((QList{leastCostFor(1), leastCostFor(3), leastCostFor(7), leastCostFor(8)}),
                 (QList{200, 250, 280, 310}));
        auto& plot = user.find<QCustomPlot>("budgetCurve");
        plot.replot();
        QTest::mouseClick(&plot, Qt::LeftButton, {}, plot.graph(0)->coordsToPixels(280, 7).toPoint());
        QCOMPARE(user.text("outcome"), "7 years for 280 k$");
        user.awaitFlows();
        QVERIFY(!user.window.workspace().diagram->highlightedCorridors().isEmpty());
        user.typeInCell("buses", 0, "Load", "90");
        QVERIFY(user.text("budgetWords").startsWith("Outdated"));
    }

    void longQuestionsCanBeStoppedOrLeft() {
        StudioDriver user("south46-staged");
        user.choose("security", "N-1");
        user.type("budgetInquirySeconds", "100000");
        user.click("budgetAsk");
        QTest::qWait(100);
        user.click("budgetStop");
        awaitAnswer(user, "budget");
        QVERIFY(user.text("budgetWords").startsWith("Stopped"));
        user.click("budgetAsk");
        user.willAnswer(QMessageBox::Discard);
        user.trigger("File/New");
        QVERIFY(!user.find<Inquiry>("budgetInquiry").busy());
        QTest::qWait(100);
        QCOMPARE(user.rowCount("budgets"), 0);
    }

    void theModelIsExported_data() {
        QTest::addColumn<QString>("format");
        QTest::addColumn<QByteArray>("section");
        QTest::newRow("lp") << "LP" << QByteArray("subject to");
        QTest::newRow("mps") << "MPS" << QByteArray("endata");
    }

    void theModelIsExported() {
        QFETCH(QString, format);
        QFETCH(QByteArray, section);
        StudioDriver user("garver6");
        user.willChooseFile(user.folder.filePath("model"));
        user.trigger("File/Export/Optimisation model as " + format);
        QTRY_VERIFY(user.window.statusBar()->currentMessage().startsWith("Exported to"));
        QVERIFY(readFile(user.folder.filePath("model." + format.toLower())).toLower().contains(section));
    }
};

GRIDWRIGHT_TEST(QuestionsTest)
#include "questions_test.moc"
