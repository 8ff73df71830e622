#include "engine/formats/common/files.h"
#include "tests/support/suite.h"
#include "tests/ui/simulation/hours_user.h"
#include "ui/simulation/hour_picture.h"
#include "ui/whatif/what_if_actions.h"

#include <numeric>
#include <random>

using namespace gridwright;
using test::HoursUser;
using test::StudioDriver;

class SimulationStudioTest : public QObject {
    Q_OBJECT

private slots:
    void everyKindOfProjectIsPlannedDrawnAndPointedAt() {
        Study study = test::HoursUser::windyStudy(Objective::TotalCost);
        study.network.generators.push_back(
            {.bus = 1, .maxMw = {10}, .costPerMwh = 1, .existing = 0, .cost = 3, .maxNew = 2});
        study.network.storage = {{.bus = 1, .existing = 0, .cost = 2, .maxNew = 1}};
        study.network.links = {{.from = 0, .to = 1, .capacityMw = 5, .existing = 0, .cost = 1, .maxNew = 1}};
        study.network.corridors[0].uprateMw = 65;
        test::HoursUser user(study);
        user.reveal(user.editor);
        const auto symbolAtB = [&](diagram::Symbol::Kind kind) {
            const std::vector<diagram::Symbol>& all = user.editor.sheet().symbols;
            const auto found =
                std::ranges::find_if(all, [&](const auto& own) { return own.bus == 1 && own.kind == kind; });
            user.require(found != all.end(), "there is no such symbol");
            return *found;
        };
        QVERIFY(symbolAtB(diagram::Symbol::Kind::Store).isCandidate);
        for (const Selection& item : {Selection{.generators = {3}}, Selection{.generators = {3}},
                                      Selection{.storage = {0}}, Selection{.links = {0}}}) {
            user.document.select(item);
            user.trigger("Edit/On the diagram/Plan one unit more");
        }
        user.document.select({.corridors = {0}});
        user.trigger("Edit/On the diagram/Plan the uprating");
        QTRY_VERIFY(user.editor.sheet().routes[0].isUprated);
        QCOMPARE(symbolAtB(diagram::Symbol::Kind::Generator).added, 2);
        QCOMPARE(symbolAtB(diagram::Symbol::Kind::Store).added, 1);
        QCOMPARE(user.editor.sheet().links[0].added, 1);
        QVERIFY(diagram::describeItem(user.editor.scene(), {.storage = {0}}).contains("0 existing, 1 added"));
        user.clickCell("projects", 1, "Project");
        QCOMPARE(user.document.selection().storage, std::vector{0});

        user.document.select({.buses = {0}});
        user.trigger("Edit/On the diagram/Add a store");
        QCOMPARE(user.document.network().storage.back().bus, 0);
        QCOMPARE(user.document.selection().storage, std::vector{1});
    }

    void aStudyWithoutHoursShowsNothingOfIt() {
        StudioDriver user("garver6");
        user.run();
        for (const char* name : {"simulate", "diagramHour", "costSummary"})
            QVERIFY2(!user.find<QWidget>(name).isVisible(), name);
        for (const char* item :
             {"Study/Simulate", "Study/Next hour", "View/Simulation", "View/Operation", "View/Appraisal"})
            QVERIFY2(!user.menuItem(item).isVisible(), item);
        QCOMPARE(user.find<QComboBox>("objective").count(), 2);
        QVERIFY(!user.window.findChild<QAction*>("colourBy.price")->isVisible());
    }

    void theExistingNetworkIsPlottedHourByHour() {
        HoursUser user(HoursUser::windyStudy(Objective::Cost));
        user.simulate();
        QVERIFY2(user.costs().endsWith("Total 14.21"), qPrintable(user.costs()));
        QCOMPARE(user.cellText("operation", 0, "Congested").toDouble(), 4380.0);
        QCOMPARE(user.cellText("operation", 0, "Congestion rent").toDouble(), 7.884);

        // Coal lies under gas, and gas under wind.
        QCustomPlot& stack = user.plot(0, "generation by fuel");
        QCOMPARE(user.heightOf(stack, "coal", 1.5), 30.0);
        QCOMPARE(user.heightOf(stack, "gas", 1.5), 50.0);
        QCOMPARE(user.heightOf(stack, "wind", 1.5), 80.0);
        QCOMPARE(user.heightOf(stack, "Curtailed", 0.5), 100.0);
        QCOMPARE(user.heightOf(stack, "Unserved", 0.5), -1.0);
        QVERIFY(std::isnan(user.heightOf(stack, "Demand", 2.01)));
        user.clickAt(stack, 2.6, 50);
        QCOMPARE(user.text("plotHourWords"), "Period winter, 00:00: demand 100 MW at 50 $/MWh");
        QTest::keyClick(&stack, Qt::Key_Plus);
        QVERIFY(stack.xAxis->range().size() < 2.1);
        user.click("plotAll");
        QVERIFY(stack.xAxis->range().size() > 4);

        QCustomPlot& duration = user.plot(1, "duration curve");
        QCOMPARE(user.heightOf(duration, "Existing network", 2999), 100.0);
        QCOMPARE(user.heightOf(duration, "Existing network", 3001), 80.0);
        user.choose("plottedQuantity", "Flow in corridor");
        QCOMPARE(user.heightOf(duration, "Existing network", 5000), 50.0);
        QCOMPARE(user.heightOf(duration, "Rating", 5000), 60.0);
        user.clickAt(duration, 8000, 30);
        QCOMPARE(user.year.hour(), 3);

        user.choose("plottedQuantity", "Price at bus");
        QCustomPlot& heat = user.plot(2, "heat map");
        QCPColorMapData& cells = *qobject_cast<QCPColorMap*>(heat.plottable(0))->data();
        QCOMPARE(std::round(cells.cell(0, 1)), 50.0);
        QCOMPARE(std::round(cells.cell(1, 1)), 20.0);
        QVERIFY(std::isnan(cells.cell(1, 2)));
        user.clickAt(heat, 1, 1.5);
        QCOMPARE(user.year.hour(), 1);
        QCOMPARE(user.cellText("operation", 0, "This hour"), "60");

        user.exportTo("Simulation/By corridor", user.folder.filePath("corridors.csv"));
        QVERIFY(readFile(user.folder.filePath("corridors.csv")).contains(",4380,"));
        user.willChooseFile(user.folder.filePath("heat.png"));
        user.chooseFromContextMenu(heat, "PNG");
        QTRY_VERIFY(QImage(user.folder.filePath("heat.png")).width() > 700);
    }

    void theDiagramFollowsTheSlider() {
        HoursUser user(HoursUser::windyStudy(Objective::Cost));
        user.simulate();
        user.choose("operationOf", "Buses");
        QHeaderView& header = *user.table("operation").horizontalHeader();
        const int column = user.cell("operation", 0, "Mean price").column();
        QTest::mouseClick(header.viewport(), Qt::LeftButton, {}, {header.sectionViewportPosition(column) + 20, 8});
        user.clickCell("operation", 0, "Bus");
        QCOMPARE(user.document.selection().buses, std::vector{1});
        QVERIFY(user.editor.isVisible());
        QVERIFY(user.tooltip({.buses = {1}}).contains("Mean price: 31.8 $/MWh\nMean load: 68.425 MW"));

        auto& slider = user.find<QSlider>("diagramHour");
        QTest::keyClick(&slider, Qt::Key_Right);
        QTest::keyClick(&slider, Qt::Key_Right);
        QTRY_COMPARE(user.editor.scene().overlay.caption, "The existing network · Period summer, 01:00");
        QVERIFY(user.tooltip({.buses = {1}}).contains("Price: 50 $/MWh\nLoad: 80 MW\nGeneration: 20 MW"));
        QVERIFY(user.tooltip({.corridors = {0}}).contains("Flow: 60 MW from bus A to bus B\nLoading: 100 %"));
        const diagram::ColourKey& key = user.editor.sheet().key;
        QCOMPARE(key.title, "Price ($/MWh)");
        QCOMPARE(user.swatchOf(key.ofBus, 0), "20–50");
        QCOMPARE(user.swatchOf(key.ofBus, 1), "from 50");
        QCOMPARE(user.swatchOf(key.ofCorridor, 0), "line at its rating");
        user.window.findChild<QAction*>("colourBy.congestion")->trigger();
        QCOMPARE(user.swatchOf(key.ofCorridor, 0), "over 4000");

        user.clickTab("Overloads");
        QVERIFY(user.tooltip({.buses = {1}}).contains("Load: 100 MW"));
        user.click("diagramHourDrawn");
        user.press(Qt::ALT | Qt::Key_Comma);
        QVERIFY(user.tooltip({.buses = {1}}).contains("Load: 50 MW"));
    }

    void aTotalCostRunShowsWhatItSaves() {
        HoursUser user(HoursUser::windyStudy(Objective::Cost));
        user.choose("objective", "Least total cost");
        QVERIFY(!user.find<QWidget>("dispatch").isVisible());
        user.startRun();
        user.awaitSimulation();
        QCOMPARE(user.text("outcome"), "10.58 M$ a year");
        QCOMPARE(user.costs(), "M$ a year Before After Investment charge 0.00 0.80 Fuel 14.21 9.78 Total 14.21 10.58");
        for (const char* tab : {"Overloads", "Flows", "AC check", "Why this plan?", "Budget curve"})
            QVERIFY2(!user.offersTab(tab), tab);
        QVERIFY(!user.shown.flows());
        QVERIFY(!user.text("verification").contains("discounted from"));

        user.clickTab("Appraisal");
        user.awaitRows("appraisal");
        QCOMPARE(user.cellText("appraisal", 0, "Taken out").toDouble(), 4.428);
        QCOMPARE(user.cellText("appraisal", 0, "Charge").toDouble(), 0.8);
        QCustomPlot& duration = user.plot(1, "duration curve");
        user.choose("plottedQuantity", "Flow in corridor");
        QCOMPARE(user.heightOf(duration, "Before the plan", 100), 60.0);
        QCOMPARE(user.heightOf(duration, "With the plan", 100), 100.0);

        // Under N-1, two circuits carry what one did.
        user.choose("security", "N-1");
        QVERIFY(user.text("simulationStale").startsWith("Outdated"));
        user.simulate();
        QCOMPARE(user.text("simulationStale"), "");
        user.plot(3, "cost before and after");
        QCOMPARE(user.cellText("costs", 0, "With the plan").toDouble(), 14.208);
        QVERIFY(user.costs().endsWith("Total 14.21 10.58"));

        user.choose("security", "Intact");
        user.awaitRows("appraisal");
        user.clickCell("appraisal", 0, "Project");
        user.click("planFewer");
        QTRY_COMPARE(user.text("outcome"), "14.208 M$ a year");
        user.awaitSimulation();
        QCOMPARE(user.year.inWords(), "The existing network");
    }

    void resultsSayWhenTheyNoLongerHold() {
        HoursUser user(HoursUser::windyStudy(Objective::Cost));
        user.simulate();
        user.document.edit("Dearer gas", [](Case& network) { network.generators[2].costPerMwh = 60; });
        QVERIFY(user.text("simulationStale").startsWith("Outdated. Changed since this simulation"));
        QVERIFY(user.editor.scene().overlay.caption.contains("outdated"));
        QVERIFY(user.text("operationCaption").startsWith("Outdated"));
        user.document.undoStack().undo();
        QCOMPARE(user.text("simulationStale"), "");

        user.document.select({.corridors = {0}});
        user.window.findChild<QAction*>("planMore")->trigger();
        QVERIFY(user.text("simulationStale").contains("without the plan that is shown"));
        QVERIFY(!user.editor.scene().simulated());
        user.simulate();
        QVERIFY(user.costs().endsWith("Total 14.21 10.58"));

        user.document.select({.buses = {0}});
        user.document.deleteSelection();
        user.clickCell("operation", 0, "Corridor");
        QVERIFY(user.document.selection().empty());
        QVERIFY(!user.editor.scene().simulated());
        user.document.edit("No such profile", [](Case& network) { network.loads[0].profile = "demnad"; });
        user.click("simulate");
        QTRY_VERIFY(user.text("simulationFailure").contains("demnad"));
    }

    void stagesAndScenariosEachHaveTheirYear() {
        Study study = HoursUser::windyStudy(Objective::TotalCost);
        study.network.stages = {{.year = 2030}, {.year = 2035}};
        study.network.scenarios = {{"Low"}, {"High"}};
        study.network.loads[0].mw = {50, 60, 70, 120};
        HoursUser user(study);
        user.simulate();
        QCustomPlot& duration = user.plot(1, "duration curve");
        user.choose("shownStage", "Stage 1");
        QCOMPARE(user.heightOf(duration, "Existing network", 1), 50.0);
        QCOMPARE(user.cellText("operation", 0, "Congested").toDouble(), 0.0);
        user.choose("shownStage", "Stage 2");
        user.choose("shownScenario", "Scenario High");
        QCOMPARE(user.text("simulationCaption"), "The existing network, stage 2, scenario High");
        QCOMPARE(user.heightOf(duration, "Existing network", 1), 120.0);
        QCOMPARE(user.cellText("operation", 0, "Peak").toDouble(), 60.0);
        QVERIFY(user.costs().startsWith("M$, discounted"));
    }

    void aCaseWithoutHoursIsOneHourOfTotalCost() {
        Study study = HoursUser::windyStudy(Objective::TotalCost);
        study.network.hours = {};
        study.network.loads[0].profile.clear();
        study.network.generators[0].profile.clear();
        HoursUser user(study);
        user.simulate();
        // Gas gives the 40 MW that the circuit cannot carry, all year.
        QVERIFY(user.costs().endsWith("Total 17.52"));
        QCOMPARE(user.heightOf(user.plot(0, "generation by fuel"), "gas", 0.5), 40.0);
        user.clickAt(user.plot(2, "heat map"), 1, 0.5);
        QVERIFY(user.tooltip({.buses = {1}}).contains("Price: 50 $/MWh"));
    }

    void theFirstClickPutsTheHighestLoadingFirst() {
        StudioDriver user("garver6");
        user.run();
        user.clickTab("Flows");
        QHeaderView& header = *user.table("flows").horizontalHeader();
        const QPoint heading(header.sectionViewportPosition(user.cell("flows", 0, "Loading after").column()) + 20, 8);
        QTest::mouseClick(header.viewport(), Qt::LeftButton, {}, heading);
        QCOMPARE(user.cellText("flows", 0, "Corridor"), "4-6");
        QTest::mouseClick(header.viewport(), Qt::LeftButton, {}, heading);
        QCOMPARE(user.cellText("flows", user.rowCount("flows") - 1, "Corridor"), "4-6");
    }

    void stopAndAnotherStudyEndIt() {
        HoursUser user(HoursUser::windyStudy(Objective::TotalCost));
        // No event is handled in between, so the answer cannot have come.
        user.trigger("Study/Simulate");
        QVERIFY(user.simulator.isBusy());
        user.trigger("Study/Stop");
        QVERIFY(!user.simulator.isBusy());
        QVERIFY(!user.simulator.result());
        user.simulate();
        user.trigger("Study/Simulate");
        user.document.reset({});
        QVERIFY(!user.simulator.isBusy());
        QVERIFY(!user.simulator.result());
        QVERIFY(!user.offersTab("Simulation"));
    }

    void aYearIsDrawnAsDailyMeansUntilOneZoomsIn() {
        Study study = HoursUser::windyStudy(Objective::TotalCost);
        Hours& hours =
            study.network.hours = {std::vector<Hour>(8784), {{"demand", {}}, {"wind", std::vector(8784, 0.0)}}};
        for (int hour = 0; hour < hours.count(); ++hour)
            hours.profiles[0].shares.push_back(hour % 24 < 6 ? 0.2 : 1);
        HoursUser user(study);
        user.simulate();
        QCustomPlot& stack = user.plot(0, "generation by fuel");
        QCOMPARE(user.heightOf(stack, "Demand", 4802.5), 80.0);
        QCOMPARE(stack.yAxis->label(), "Power (MW), daily means");
        stack.xAxis->setRange(4800, 4848);
        QCOMPARE(user.heightOf(stack, "Demand", 4802.5), 20.0);
        user.clickAt(stack, 4813.5, 10);
        QVERIFY(user.text("plotHourWords").startsWith("Day 201, 13:00"));
        stack.xAxis->setRange(-500, 20000);
        QCOMPARE(stack.xAxis->range(), QCPRange(0, 8784));
    }

    void whateverTheUserDoesTheDrawnHourBalances() {
        StudioDriver user("garver6-days");
        user.run();
        Studio& studio = user.window.studio();
        const Workspace& workspace = user.window.workspace();
        std::mt19937 random(18);
        const auto below = [&](auto count) { return static_cast<int>(random() % std::max<int>(count, 1)); };
        const auto remove = [&](Selection items) {
            user.document.select(std::move(items));
            user.document.deleteSelection();
        };
        const std::vector<std::function<void()>> acts{
            [&] { user.trigger("View/Operation"); },
            [&] { user.trigger("View/Appraisal"); },
            [&] { user.trigger("View/Simulation"); },
            [&] { user.find<QTabBar>("simulationPages").setCurrentIndex(below(4)); },
            [&] { studio.year.stepHour(below(60) - 20); },
            [&] { studio.year.showAfterPlan(below(2) == 0); },
            [&] { studio.simulator.start(); },
            [&] { studio.simulator.start(); },
            [&] { user.document.undoStack().undo(); },
            [&] { user.document.undoStack().setIndex(0); },
            [&] { remove({.corridors = {below(countOf(user.document.network().corridors))}}); },
            [&] { remove({.generators = {0}}); },
            [&] {
                user.document.edit("Fewer hours", [](Case& network) {
                    network.hours.rows.resize(30);
                    for (HourlyProfile& profile : network.hours.profiles)
                        profile.shares.resize(30);
                });
            },
            [&] {
                user.document.select({.corridors = {below(countOf(user.document.network().corridors))}});
                workspace.whatIf->add->trigger();
            },
            [&] {
                auto& choice = user.find<QComboBox>(below(2) == 0 ? "plottedQuantity" : "operationOf");
                choice.setCurrentIndex(below(choice.count()));
                emit choice.activated(choice.currentIndex());
            }};
        int balanced = 0;
        for (int step = 0; step < 200; ++step) {
            acts[below(countOf(acts))]();
            QTest::qWait(below(2) * 5);
            const diagram::Scene& scene = workspace.diagram->editor().scene();
            if (!scene.simulated() || !scene.flows())
                continue;
            const auto sum = [](const std::vector<double>& mw) { return std::reduce(mw.begin(), mw.end()); };
            QVERIFY(std::abs(sum(scene.flows()->generationMw) + sum(scene.flows()->unservedMw) -
                             sum(scene.simulated()->loadsMw)) < 0.01);
            ++balanced;
        }
        QVERIFY(balanced > 0);
    }

    void priceClassesRiseAndPartThePrices() {
        QVERIFY(priceStepsFor({35, 35.0001, 35}).empty());
        std::mt19937 random(18);
        for (int trial = 0; trial < 200; ++trial) {
            const double spread = std::pow(10, trial % 5 - 1);
            std::vector<double> prices{30, 30 + spread};
            for (int more = 0; more < trial; ++more)
                prices.push_back(30 + spread * std::uniform_int_distribution(-5, 9)(random) / 3);
            const std::vector<double> steps = priceStepsFor(prices);
            QVERIFY(!steps.empty() && countOf(steps) <= mostPriceSteps);
            QVERIFY(std::ranges::adjacent_find(steps, std::greater_equal()) == steps.end());
            QVERIFY(steps.front() > std::ranges::min(prices));
            QVERIFY(steps.back() <= std::ranges::max(prices) + priceNoise);
        }
    }
};

GRIDWRIGHT_TEST(SimulationStudioTest)
#include "simulation_studio_test.moc"
