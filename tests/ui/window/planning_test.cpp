#include "engine/formats/csv/plan_csv.h"
#include "engine/formats/study/examples.h"
#include "engine/model/edits.h"
#include "engine/study/registry.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"
#include "tests/ui/window/studio_driver.h"
#include "ui/diagram/diagram_panel.h"

#include <QDialogButtonBox>
#include <QListWidget>
#include <QMenu>
#include <QPushButton>
#include <qcustomplot.h>

using namespace gridwright;
using test::StudioDriver;

/// From an example to a plan, through the real window. Garver's figures are those of his paper.
class PlanningTest : public QObject {
    Q_OBJECT

private slots:
    void southernBrazilFromWelcomeToCsv() {
        StudioDriver user("south46");
        const int bus = user.document.network().findBus("2").value_or(-1);
        QCOMPARE(user.cellText("buses", bus, "Load"), "443.1");
        user.typeInCell("buses", bus, "Load", "500");
        QCOMPARE(busLoadsMw(user.document.network(), 0)[bus], 500);
        QVERIFY(user.window.isWindowModified());

        int rowsBeforeTheResult = 0;
        connect(&user.worker, &RunWorker::progressed, this, [&] { rowsBeforeTheResult = user.rowCount("iterations"); });
        const Run& run = user.run("vgs");
        QVERIFY(run.verdict && run.verdict->feasible);
        QCOMPARE(busLoadsMw(*run.network, 0)[bus], 500);
        const std::vector<Addition> additions = run.plan.value_or(Plan()).additions();
        QVERIFY(!additions.empty());
        QVERIFY(rowsBeforeTheResult >= countOf(additions));
        QCOMPARE(user.rowCount("iterations"), rowsBeforeTheResult);
        QVERIFY(user.cellText("iterations", 0, "Circuit").startsWith("Add "));
        QVERIFY(user.cellText("iterations", 0, "Fractional").contains(": "));
        QCOMPARE(user.find<QCustomPlot>("convergence").graph(0)->dataCount(), rowsBeforeTheResult);

        QList<int> built;
        double cost = 0;
        for (const Addition& addition : additions) {
            built << addition.project;
            cost += addition.count * run.network->corridors[addition.project].cost;
        }
        QCOMPARE(user.window.workspace().diagram->highlightedCorridors(), built);
        QCOMPARE(user.rowCount("projects"), built.size());
        QCOMPARE(user.text("outcome").toStdString(), run.network->costText(cost));

        user.exportTo("Plan as CSV", user.folder.filePath("plan"));
        QVERIFY(test::planIn(user.document.network(), user.folder.filePath("plan.csv")) == run.plan);
    }

    void twoClicksGiveAPlan() {
        StudioDriver user("garver6");
        QTRY_VERIFY(user.text("resultNote").contains("Bus 6 is not connected"));
        user.run();
        QCOMPARE(user.text("outcome"), "200 k$");
        QVERIFY(!user.text("verification").isEmpty());
        QVERIFY(user.find<QPushButton>("exportResult").menu()->actions().front()->text().startsWith("Report"));
    }

    void flowsBeforeAndAfter() {
        StudioDriver user("garver6");
        user.run("vgs");
        const int row = user.rowWith("flows", "Corridor", "2-6");
        QCOMPARE(user.cellText("flows", row, "Circuits"), "0 → 4");
        // Bus 6 exports its whole schedule over its two new corridors.
        const double exportMw =
            -user.cellText("flows", row, "Flow after").toDouble() -
            user.cellText("flows", user.rowWith("flows", "Corridor", "4-6"), "Flow after").toDouble();
        QVERIFY(std::abs(exportMw - 545) < 0.11);
        user.clickCell("flows", row, "Corridor");
        QCOMPARE(user.document.network().corridorLabel(user.document.selection().corridors.at(0)), "2-6");
        user.press(Qt::Key_Delete);
        QCOMPARE(user.document.network().corridors.size(), 15);

        user.press(Qt::CTRL | Qt::Key_1);
        user.choose("shownFlows", "Flows before");
        user.awaitFlows();
        QVERIFY(user.window.workspace().diagram->highlightedCorridors().isEmpty());
    }

    void runsAreMarkedOnceTheDataChange() {
        StudioDriver user("garver6");
        user.run("vgs");
        const auto& runs = user.find<QListWidget>("runs");
        const auto isMarked = [&] {
            return runs.item(0)->data(Qt::AccessibleTextRole).toString().contains("Outdated. Changed");
        };
        user.typeInCell("buses", 0, "Name", "Harbour");
        QVERIFY(!isMarked());
        user.typeInCell("buses", 0, "Load", "90");
        QVERIFY(isMarked());
        QVERIFY(user.find<QLabel>("outdated").isVisible());
        user.press(Qt::CTRL | Qt::Key_Z);
        QVERIFY(!isMarked());
    }

    void earlierRunsCanBeShownRenamedAndDeleted() {
        StudioDriver user("garver6");
        user.run("vgs");
        user.choose("dispatch", "Rescheduling");
        QVERIFY(user.run().settings.dispatch == Dispatch::Reschedule);
        QVERIFY(user.text("outcome") != "200 k$");
        user.find<QListWidget>("runs").setFocus();
        user.press(Qt::Key_Down);
        QCOMPARE(user.text("outcome"), "200 k$");
        user.press(Qt::Key_F2);
        QTest::keyClicks(user.window.focusWidget(), "Base");
        user.press(Qt::Key_Return);
        QTRY_COMPARE(user.shown.run()->name, "Base");
        user.press(Qt::Key_Delete);
        QCOMPARE(user.document.runs().size(), 1);
        QCOMPARE(user.shown.run()->name, "Run 2");
        user.press(Qt::CTRL | Qt::Key_Z);
        QCOMPARE(user.document.runs().front()->name, "Base");
    }

    void securityShowsTheWorstOutage() {
        StudioDriver user("garver6");
        user.choose("security", "N-1");
        const Verdict verdict = user.run("vgs").verdict.value_or(Verdict());
        QVERIFY(verdict.feasible && verdict.cost >= 298);
        QVERIFY(user.text("verification").contains("outage"));
        user.choose("shownFlows", "Flows in the worst outage");
        user.awaitFlows();
        const std::optional<int> outage = user.window.workspace().diagram->overlay().outage;
        QVERIFY(outage && outage == verdict.worstOutage.value_or(WorstOutage()).situation.outage);
    }

    void stagesFromAGrowthRate() {
        StudioDriver user("garver6");
        QVERIFY(!user.find<QWidget>("shownStage").isVisible());
        user.trigger("Edit/Make stages");
        user.type("stage_count", "2");
        user.type("years_per_stage", "2");
        user.type("growth", "100");
        StudioDriver::click(*user.find<QDialogButtonBox>({}).button(QDialogButtonBox::Ok));
        QCOMPARE(user.cellText("stages", 0, "Total load"), "190");
        QCOMPARE(user.cellText("stages", 1, "Total load"), "760");

        user.run("vgs");
        const DiagramPanel& diagram = *user.window.workspace().diagram;
        const QList<int> atHorizon = diagram.highlightedCorridors();
        user.choose("shownStage", "Stage 1");
        user.awaitFlows();
        QCOMPARE(user.cellText("buses", 0, "Load"), "20");
        QVERIFY(!diagram.highlightedCorridors().isEmpty());
        QVERIFY(diagram.highlightedCorridors().size() < atHorizon.size());
        QCOMPARE(user.cellText("projects", 0, "Stage"), "1");
    }

    void eachScenarioHasItsOwnValues() {
        StudioDriver user("ieee24-scenarios");
        const Case before = user.document.network();
        user.choose("shownScenario", "Scenario " + QString::fromStdString(before.scenarios[2].name));
        user.typeInCell("generators", 0, "Schedule", "123");
        Profile expected = before.generators[0].scheduledMw;
        expected[2] = 123;
        QCOMPARE(user.document.network().generators[0].scheduledMw, expected);
    }

    void anUnsupportedAlgorithmSaysWhy() {
        StudioDriver user("garver6");
        user.choose("algorithm", "vgs:");
        user.choose("objective", "Most years");
        user.type("budget", "300");
        const QString reason = QString::fromStdString(findAlgorithm("vgs", transmissionKind())->whyNotAdequacy);
        QTRY_VERIFY(user.text("obstacle").contains(reason));
        QVERIFY(!user.find<QPushButton>("run").isEnabled());
        const auto& choice = user.find<QComboBox>("algorithm");
        QVERIFY(!choice.model()->index(choice.findData("vgs"), 0).flags().testFlag(Qt::ItemIsEnabled));
        user.choose("objective", "Least cost");
        QTRY_VERIFY(user.find<QPushButton>("run").isEnabled());
    }

    void runTakesTheBudgetThatIsBeingTyped() {
        StudioDriver user("garver6");
        user.choose("algorithm", "ega:");
        user.choose("objective", "Most years");
        QTRY_VERIFY(!user.find<QPushButton>("run").isEnabled());
        user.find<QWidget>("budget").setFocus();
        QTest::keyClicks(user.window.focusWidget(), "280");
        user.run();
        QCOMPARE(user.text("outcome"), "7 years for 280 k$");
    }

    void theFormOffersEveryParameterOfTheRegistry() {
        StudioDriver user("garver6");
        user.click("more");
        for (const Algorithm& algorithm : transmissionKind().algorithms()) {
            if (whyUnsupported(algorithm, user.document.settings()))
                continue;
            user.choose("algorithm", QString::fromStdString(algorithm.name) + ':');
            QVERIFY(user.document.request().parameters.empty());
            for (const ParameterSpec& spec : algorithm.parameters) {
                const QString name = QString::fromStdString(spec.name);
                if (spec.type == ParameterSpec::Type::Switch) {
                    user.click(name);
                } else {
                    user.type(name, QString::number(spec.min - 1));
                    QVERIFY(!user.document.request().parameters.contains(spec.name));
                    user.type(name, QString::number(spec.min));
                }
                QVERIFY2(user.document.request().parameters.contains(spec.name), spec.name.c_str());
            }
        }
    }

    void everyExampleOpensWithoutAnError() {
        StudioDriver user;
        for (const QString& name : exampleNames()) {
            user.window.files().open(name);
            user.awaitOpening();
            QCOMPARE(user.document.network().name, loadExample(name).network.name);
            user.awaitFlows();
            QCOMPARE(user.window.studio().review.errorCount(), 0);
            QVERIFY(!user.document.isModified());
        }
    }

    void theWindowFitsASmallScreen() {
        StudioDriver user("south46-staged");
        user.click("more");
        const QSize least = user.window.minimumSizeHint();
        QVERIFY2(least.width() <= 1366 && least.height() <= 700, qPrintable(QDebug::toString(least)));
    }
};

GRIDWRIGHT_TEST(PlanningTest)
#include "planning_test.moc"
