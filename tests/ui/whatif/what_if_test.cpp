#include "engine/model/what_if.h"
#include "engine/study/wording.h"
#include "tests/support/cases.h"
#include "tests/support/suite.h"
#include "tests/ui/diagram/diagram_rig.h"
#include "tests/ui/window/studio_driver.h"

#include <QListWidget>
#include <QMenu>

using namespace gridwright;
using test::StudioDriver;

namespace {

/// Garver's optimum of 200 is 2-6 ×4, 3-5 and 4-6 ×2. A circuit costs 30 in 2-6 and 4-6, 20 in 3-5 and 40 in 1-2.
struct WhatIfUser : StudioDriver {
    using StudioDriver::StudioDriver;

    void select(const std::string& corridor) {
        reveal(hands.editor);
        hands.editor.setFocus();
        document.select({.corridors = {hands.corridor(corridor)}});
    }
    void plan(const std::string& corridor, int circuits) {
        select(corridor);
        for (int count = 0; count < std::abs(circuits); ++count)
            circuits > 0 ? press(Qt::SHIFT | Qt::Key_Plus) : press(Qt::Key_Minus);
    }
    void planTheOptimum() {
        plan("2-6", 4);
        plan("3-5", 1);
        plan("4-6", 2);
    }
    QString checkedOutcome() {
        waitUntil([this] { return shown.hasFinishedPlan() && shown.flows(); }, "the check");
        return text("outcome");
    }
    QString whatIf() {
        return QString::fromStdString(planInWords(hands.network(), planWith(hands.network(), document.whatIf())));
    }
    void awaitRanking() {
        waitUntil([this] { return shown.flows() && text("outageSummary").startsWith("N-1"); }, "the ranking");
    }
    void undo() { press(Qt::CTRL | Qt::Key_Z); }

    test::DiagramHands hands{*window.workspace().diagram};
};

} // namespace

class WhatIfTest : public QObject {
    Q_OBJECT

private slots:
    void theKeysWorkFromARowOfTheResult() {
        WhatIfUser user("garver6");
        user.run();
        user.clickCell("projects", 0, "Corridor");
        user.table("projects").setFocus();
        user.press(Qt::Key_Minus);
        QCOMPARE(user.whatIf(), "2-6 ×3, 3-5, 4-6 ×2");
    }

    void aPlanFromNothingShowsCostAndFeasibility() {
        WhatIfUser user("garver6");
        QVERIFY(!user.find<QWidget>("corridorButtons").isVisible());
        user.hands.click(user.hands.atCorridor(user.hands.corridor("3-5")));
        StudioDriver::click(*user.find<QWidget>("corridorButtons").findChild<QAbstractButton*>());
        QCOMPARE(user.text("outcome"), "20 k$, unchecked");
        QCOMPARE(user.checkedOutcome(), "20 k$, infeasible");
        user.plan("2-6", 4);
        user.plan("4-6", 1);
        QCOMPARE(user.checkedOutcome(), "170 k$, infeasible");
        QVERIFY(user.text("verification").contains("must be shed"));
        QVERIFY(!user.hands.texts(diagram::Label::Kind::Overload).isEmpty());
        user.trigger("Edit/On the diagram/Plan one circuit more");
        QCOMPARE(user.checkedOutcome(), "200 k$");
        QCOMPARE(user.hands.texts(diagram::Label::Kind::Added), QStringList({"+4", "+1", "+2"}));
        QVERIFY(user.hands.texts(diagram::Label::Kind::Overload).isEmpty());

        user.typeInCell("buses", 4, "Load", "400");
        QCOMPARE(user.checkedOutcome(), "200 k$, infeasible");
        QVERIFY(user.text("outdated").isEmpty());
        user.undo();
        user.undo();
        QCOMPARE(user.checkedOutcome(), "170 k$, infeasible");
        user.document.undoStack().setIndex(0);
        QVERIFY(!user.shown.run() && !user.document.isModified());
    }

    void underOutagesTheIntactNetworkIsAnsweredFirst() {
        WhatIfUser user("garver6");
        user.planTheOptimum();
        QStringList said;
        connect(&user.shown, &ShownPlan::assessed, &user.window,
                [&said, &status = user.find<QLabel>("status")] { said << status.text(); });
        user.choose("security", "N-1");
        QCOMPARE(user.checkedOutcome(), "200 k$, infeasible");
        QCOMPARE(said.filter("Feasible with the network intact").size(), 1);
        QVERIFY(user.text("verification").contains("Worst outage"));
    }

    void anOpenMenuKeepsItsLetters() {
        WhatIfUser user("garver6");
        user.select("2-6");
        QMenu& menu = *user.hands.panel.selectionMenu();
        menu.popup({});
        // On the diagram, C is the tool for candidates. In the menu, it is Copy.
        QTest::keyClick(user.window.windowHandle(), Qt::Key_C);
        QVERIFY(user.hands.editor.tool() == diagram::Tool::Select && !menu.isVisible());
    }

    void keepsWithinTheCorridorsLimit() {
        WhatIfUser user("garver6");
        const int most = user.hands.network().corridors[0].maxNew;
        user.plan("1-2", most + 1);
        QVERIFY(user.hands.editor.note().contains("at most"));
        QCOMPARE(user.hands.steps(), most);
        user.plan("1-2", -most - 1);
        QCOMPARE(user.hands.steps(), 2 * most);
        user.document.select({});
        const double zoom = user.hands.editor.camera().zoom;
        user.press(Qt::Key_Plus);
        QVERIFY(user.hands.editor.camera().zoom > zoom && user.document.whatIf().empty());
    }

    void startsFromARunAndKeepsTheEarlierPlan() {
        WhatIfUser user("garver6");
        user.plan("1-2", 1);
        user.checkedOutcome();
        user.run("exact");
        const auto optimal = user.shown.run();
        user.plan("3-5", 1);
        QCOMPARE(user.checkedOutcome(), "220 k$");
        QCOMPARE(user.text("status"), "At most 10 % above the optimum");
        QCOMPARE(user.document.runs().back()->name, "What-if 1");
        QCOMPARE(user.document.runs().back()->verdict.value().cost, 40.0);
        QCOMPARE(user.find<QListWidget>("runs").count(), 3);
        user.undo();
        QVERIFY(user.shown.run() == optimal);
        QCOMPARE(user.whatIf(), "1-2");
    }

    void followsItsCorridorsAndIsSaved() {
        WhatIfUser user("garver6");
        user.planTheOptimum();
        user.document.select({.buses = {0}});
        user.press(Qt::Key_Delete);
        QCOMPARE(user.whatIf(), "2-6 ×4, 3-5, 4-6 ×2");
        user.select("3-5");
        user.press(Qt::Key_Delete);
        QCOMPARE(user.whatIf(), "2-6 ×4, 4-6 ×2");
        user.undo();
        user.undo();
        const QString path = user.folder.filePath("mine.gridwright");
        user.willChooseFile(path);
        user.trigger("File/Save");
        QTRY_VERIFY(!user.document.isModified());
        user.trigger("File/New");
        QVERIFY(user.document.whatIf().empty());
        user.drop(path);
        QCOMPARE(user.checkedOutcome(), "200 k$");
    }

    void tellsParallelCorridorsAndStagesApart() {
        Case before = test::triangle();
        addStage(before);
        before.stages = {{2030}, {2035}};
        before.corridors.push_back(before.corridors[0]);
        before.corridors.back().cost = 99;
        const std::vector<Addition> additions{{0, 0, 1}, {0, 3, 1}, {1, 3, 2}};
        Case after = before;
        removeRows(after.corridors, {0});
        QVERIFY(carriedOver(additions, before, after) == std::vector<Addition>({{0, 2, 1}, {1, 2, 2}}));
        after = before;
        removeStage(after, 0);
        QVERIFY(carriedOver(additions, before, after) == std::vector<Addition>({{0, 0, 1}, {0, 3, 3}}));
    }

    void searchesFromThePlan() {
        WhatIfUser user("garver6");
        user.planTheOptimum();
        user.plan("1-2", 1);
        user.choose("algorithm", "ga:");
        user.type("max_evaluations", "1");
        user.click("searchFromPlan");
        QCOMPARE(user.awaitResult().name, "Run 1");
        QCOMPARE(user.text("outcome"), "200 k$");
        QCOMPARE(user.whatIf(), "1-2, 2-6 ×4, 3-5, 4-6 ×2");
    }

    void buildsThePlanAsOneStep() {
        WhatIfUser user("garver6");
        user.run("exact");
        const Case before = user.hands.network();
        const int steps = user.hands.steps();
        const int row = user.hands.corridor("2-6");
        user.click("buildPlan");
        QCOMPARE(user.hands.steps(), steps + 1);
        QCOMPARE(user.hands.network().corridors[row].existing, 4);
        QCOMPARE(user.hands.network().corridors[row].maxNew, before.corridors[row].maxNew - 4);
        QCOMPARE(user.checkedOutcome(), "0 k$");
        user.undo();
        QVERIFY(user.hands.network() == before);
        QCOMPARE(user.checkedOutcome(), "200 k$");
    }

    void plansAndBuildsByStage() {
        WhatIfUser user("garver6-staged");
        user.plan("2-6", 1);
        user.document.showCondition(0, 0);
        user.plan("2-6", 2);
        QCOMPARE(user.whatIf(), "stage 1: 2-6 ×2; stage 3: 2-6");
        const QString cost = user.text("outcome").section(',', 0, 0);
        QCOMPARE(user.checkedOutcome().section(',', 0, 0), cost);
        user.click("buildPlan");
        QCOMPARE(user.hands.network().corridors[user.hands.corridor("2-6")].existing, 2);
        QCOMPARE(user.whatIf(), "stage 3: 2-6");
    }

    void aRankedOutageIsShownAndCanBeCured() {
        WhatIfUser user("garver6");
        user.planTheOptimum();
        user.press(Qt::Key_F7);
        user.awaitRanking();
        QCOMPARE(user.rowCount("outages"), 8);
        const std::string worst = user.cellText("outages", 0, "Outage").toStdString();
        const int loaded = user.hands.corridor(user.cellText("outages", 0, "In").toStdString());
        const double peak = user.cellText("outages", 0, "Peak").mid(2).toDouble();
        user.clickCell("outages", 0, "Outage");
        user.awaitFlows();
        QVERIFY(user.hands.panel.overlay().outage == user.hands.corridor(worst));
        const auto loading = [&panel = user.hands.panel, loaded] {
            return 100 * panel.overlay().flows->corridors[loaded].loading.value();
        };
        QVERIFY(peak > 100 && std::abs(loading() - peak) < 0.06);

        user.plan(worst, 1);
        user.awaitRanking();
        QVERIFY(user.hands.panel.overlay().outage == user.hands.corridor(worst) && loading() < peak - 1);
        QVERIFY(user.cellText("outages", 0, "Outage").toStdString() != worst);
        user.click("backToPlan");
        user.awaitFlows();
        QVERIFY(!user.hands.panel.overlay().outage && !user.table("outages").selectionModel()->hasSelection());
    }

    void anOutageThatSplitsTheNetworkSaysSo() {
        WhatIfUser user("garver6");
        user.select("2-6");
        user.press(Qt::Key_O);
        QVERIFY(!user.shown.playedOutage() && user.hands.editor.note().contains("no circuit"));
        user.plan("2-6", 1);
        user.press(Qt::Key_O);
        user.press(Qt::Key_F7);
        user.awaitRanking();
        QCOMPARE(user.hands.texts(diagram::Label::Kind::Outage), QStringList("out"));
        // Bus 6 is to give 545 MW.
        QVERIFY(user.cellText("outages", user.rowWith("outages", "Outage", "2-6"), "Effect")
                    .startsWith("Splits off 1 bus, 545 MW short"));
    }

    void aCheckCanBeStoppedAndBadDataAreNamed() {
        WhatIfUser user("garver6");
        user.press(Qt::Key_F7);
        user.select("3-5");
        user.press(Qt::Key_Plus);
        user.find<QAbstractButton>("checking").click();
        QTest::qWait(50);
        QVERIFY(user.text("status").contains("stopped"));
        user.click("checking");
        QCOMPARE(user.checkedOutcome(), "20 k$, infeasible");
        user.document.edit({}, [](Case& network) { network.corridors[0].reactancePu = 0; });
        QTRY_VERIFY(user.text("status").contains("reactance"));
        QCOMPARE(user.text("outcome"), "20 k$, unchecked");
        QTRY_COMPARE(user.rowCount("outages"), 0);
    }
};

GRIDWRIGHT_TEST(WhatIfTest)
#include "what_if_test.moc"
