#include "engine/formats/plan_text.h"
#include "engine/formats/study/study_file.h"
#include "engine/model/changes.h"
#include "engine/model/edits.h"
#include "engine/model/projects.h"
#include "engine/model/validation.h"
#include "engine/model/what_if.h"
#include "engine/prepare/schedule.h"
#include "tests/support/imports.h"
#include "tests/support/suite.h"

using namespace gridwright;
using namespace gridwright::test;

class AssetsTest : public QObject {
    Q_OBJECT

    /// Its projects are 1-2 and 2-3, then Sun, Battery and Cable, and last the uprating of 1-2.
    static Case mixed(const QString& file = {}, const QByteArray& old = {}, const QByteArray& replacement = {}) {
        const std::map<QString, QByteArray> files{
            {"buses.csv", "bus,load_mw\n1,0\n2,0\n3,150\n"},
            {"corridors.csv",
             "from,to,existing,reactance_pu,capacity_mw,cost,max_new,name,uprate_mw,uprate_cost,forced_outage_rate\n"
             "1,2,1,0.1,100,10,2,West,160,4,1%\n2,3,1,0.1,200,20,2,,,,\n"},
            {"generators.csv", "name,bus,gen_max_mw,cost_per_mwh,existing,cost,max_new,earliest_stage\n"
                               "Coal,1,60,30,3,0,0,\nSun,3,50,0,0,35,4,2\n"},
            {"storage.csv", "name,bus,Power (kW),energy_mwh,charge_efficiency,existing,cost,max_new,start_mwh\n"
                            "Battery,3,25000,100,93 %,0,15,2,40\n"},
            {"links.csv", "name,from,to,capacity_mw,existing,cost,max_new\nCable,1,3,80,0,60,1\n"},
            {"rules.csv", "project,rule,other\nSun,Requires,Battery\nCable,excludes,2-3\n"},
            {"stages.csv", "stage,year,budget,co2_cap_t,renewable_share\n1,2030,90,,\n2,2035,,5e5,0.3\n"},
            {"hours.csv", "weight,flat\n8000,1\n760,1\n"}};
        const Scratch folder;
        for (const auto& [name, text] : files)
            folder.write(name, name == file ? edited(text, old, replacement) : text);
        return openStudy(folder.path()).study.network;
    }

    const std::vector<Addition> additions_{{0, 1, 1}, {0, 3, 2}, {0, 5, 1}, {1, 2, 3}, {1, 4, 1}};

private slots:
    void everyKindIsReadAndSurvivesItsFiles() {
        Study study{mixed()};
        const Case& network = study.network;
        QVERIFY(network.storage.at(0) == Store({2, "Battery", 25, 100, 0.93, 1, 0, 15, 2, 1, true, 40}));
        QVERIFY(network.rules.at(0) == ProjectRule({"Sun", "requires", "Battery"}));
        QVERIFY(network.corridors[0].uprateMw == 160 && network.corridors[0].forcedOutageRate == 0.01);
        QVERIFY(network.generators[1].cost == 35 && network.generators[1].earliestStage == 2);
        QVERIFY(network.stages[0].budget == 90 && network.stages[1].co2CapT == 5e5);
        const Scratch folder;
        writeStudy(study, folder.path("case"));
        QVERIFY(openStudy(folder.path("case")).study.network == network);

        study.whatIf = additions_;
        const YearCost year{.operation = {.conventionalMwh = 7}, .co2CapPrice = 3, .renewableSharePrice = 4};
        const Verdict verdict{.totalCost = TotalCost{.years = {year}}, .brokenRules = {"One.", "Two."}};
        study.runs = {std::make_shared<const Run>(Run{.network = std::make_shared<const Case>(network),
                                                      .settings = {.objective = Objective::TotalCost},
                                                      .plan = planWith(network, additions_),
                                                      .verdict = verdict})};
        const Study again = studyFromJson(studyToJson(study), "a");
        QVERIFY(again.network == network && again.whatIf == additions_);
        QVERIFY(again.runs[0]->plan == study.runs[0]->plan && again.runs[0]->verdict == verdict);
    }

    void faultsNameTheirCell() {
        const std::vector<std::tuple<QString, QByteArray, QByteArray, QString>> faults{
            {"storage.csv", "93 %", "93",
             "line 2, column charge_efficiency: The store Battery has an efficiency of 93"},
            {"storage.csv", ",40", ",101", "column start_mwh"},
            {"storage.csv", ",100,", ",,", "column energy_mwh: the cell is empty"},
            {"generators.csv", "30,3", "30,-1", "line 2, column existing"},
            {"generators.csv", "35,4", "35,0",
             "rules.csv, line 2, column project: Rule 1 names \"Sun\", which is no project. Its max_new is 0"},
            {"rules.csv", "Battery", "Batery", "If \"Battery\" is meant"},
            {"rules.csv", "Requires", "needs", "column rule"},
            {"rules.csv", "2-3", "Cable", "names Cable twice"},
            {"links.csv", "Cable", "Sun", "stands for 2 projects"},
            {"corridors.csv", "1,2,1,0.1,100", "1,2,0,0.1,100", "no existing circuits to uprate"},
            {"corridors.csv", "0.1,100", "0.1,", "no rating to raise"},
            {"corridors.csv", "1%", "4", "column forced_outage_rate"},
            {"stages.csv", "0.3", "30", "stages.csv, line 3, column renewable_share"},
            {"hours.csv", "760", "0", "hours.csv, line 3, column weight"}};
        for (const auto& fault : faults)
            VERIFY_CONTAINS(inputErrorOf([&] { mixed(std::get<0>(fault), std::get<1>(fault), std::get<2>(fault)); }),
                            std::get<3>(fault));
        QVERIFY(mixed("stages.csv", "co2_cap_t", "CO2 cap (kt)").stages[1].co2CapT == 5e8);
        const std::vector<Finding> uneven = validateSettings(mixed(), {.objective = Objective::TotalCost});
        QVERIFY(std::ranges::count(uneven, Place{Table::Hours, 1, "weight"}, &Finding::place) == 1);
        std::vector<Table> leftOut;
        for (const Finding& finding : validateSettings(mixed(), {.dispatch = Dispatch::Reschedule}))
            leftOut.push_back(finding.place.table);
        QVERIFY(leftOut == std::vector({Table::Storage, Table::Stages}));
    }

    void plansNameEveryKind() {
        const Case network = mixed();
        const Plan plan = planWith(network, additions_);
        QVERIFY(planFromText(network, "stage 1: corridor:2, Battery x2, 1-2 uprating; stage 2: generator 2=3, Cable") ==
                plan);
        const Scratch folder;
        for (const char* text :
             {"stage,kind,row,count\n1,corridor,2,1\n1,Storage,1,2\n1,uprating,1,1\n2,generator,2,3\n2,link,1,1\n",
              "stage,kind,name,from,to,circuits\n1,line,,3,2,1\n1,storage,,3,,2\n1,uprating,West uprating,,,1\n"
              "2,generator,Sun,,,3\n2,link,,3,1,1\n"})
            QVERIFY2(planIn(network, folder.write("plan.csv", text)) == plan, text);
        const auto refusal = [&](const QByteArray& row) {
            return inputErrorOf([&] { planIn(network, folder.write("plan.csv", "stage,kind,row,count\n" + row)); });
        };
        VERIFY_CONTAINS(refusal("1,generator,1,1"), "no candidate generator in row 1");
        VERIFY_CONTAINS(refusal("1,uprating,1,2"), "give 0 to 1");
        VERIFY_CONTAINS(refusal("1,reactor,1,1"), "column kind");
    }

    void plansAndRulesFollowEdits() {
        const Case before = mixed();
        Case after = before;
        removeRows(after.generators, {0});
        after.storage[0].name = "Lake";
        after.links.clear();
        keepRules(before, after);
        QVERIFY(after.rules == std::vector<ProjectRule>({{"Sun", "requires", "Lake"}}));
        QVERIFY(carriedOver(additions_, before, after) ==
                std::vector<Addition>({{0, 1, 1}, {0, 3, 2}, {0, 4, 1}, {1, 2, 3}}));

        after = before;
        after.generators[1].name = "Solar";
        keepRules(before, after);
        QCOMPARE(changesInWords(before, after), "");
        after = before;
        after.storage[0].powerMw = 30;
        QCOMPARE(changesInWords(before, after), "store at bus 3: Power 25 MW → 30 MW");
        removeBuses(after, {1});
        QCOMPARE(after.storage.at(0).bus, 1);
        removeStage(after, 0);
        QCOMPARE(after.generators[1].earliestStage, 1);
    }

    void whatIsBuiltSettlesItsRules() {
        Case network = mixed();
        // The new circuit in 2-3 rules out the cable, and the uprating further circuits in 1-2.
        QVERIFY(buildAsExisting(network, planWith(network, additions_), 0) == std::vector<Addition>({{1, 2, 3}}));
        QVERIFY(network.corridors[0].capacityMw == 160 && !network.corridors[0].uprateMw &&
                network.corridors[0].maxNew == 0);
        QVERIFY(network.storage[0].existing == 2 && network.links[0].maxNew == 0 && network.corridors[1].existing == 2);
        QVERIFY(network.rules.empty() && !hasErrors(validateCase(network)));
    }

    void aRowCountsForItsExistingUnits() {
        Case network = mixed();
        network.generators[0].scheduledMw = {10, 10};
        network.generators[1].scheduledMw = {50, 50};
        balanceSchedules(network);
        VERIFY_NEAR(network.generators[0].scheduledMw, {50, 50});
        VERIFY_NEAR(dcFlowsMw(network), {150, 150});
        const Scratch folder;
        writeStudy({network}, folder.path("a.m"));
        const std::vector<Generator> exported = openStudy(folder.path("a.m")).study.network.generators;
        QVERIFY(exported[0].maxMw[0] == 180 && exported[0].scheduledMw[0] == 150 && !exported[1].inService);
    }
};

GRIDWRIGHT_TEST(AssetsTest)
#include "assets_test.moc"
