#include "engine/formats/csv/plan_csv.h"
#include "engine/formats/open.h"
#include "engine/formats/study/examples.h"
#include "engine/formats/study/study_file.h"
#include "engine/model/validation.h"
#include "engine/study/runner.h"
#include "tests/engine/generation/small_systems.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

using namespace gridwright;
using namespace gridwright::test;

class GenerationFilesTest : public QObject {
    Q_OBJECT

private slots:
    void aCaseSurvivesBothFormats() {
        const Scratch folder;
        for (std::uint64_t seed = 1; seed <= 25; ++seed) {
            const Study study{randomSystem(seed)};
            QVERIFY(studyFromJson(studyToJson(study), "a").network == study.network);
            QVERIFY(writeStudy(study, folder.path()).empty());
            QVERIFY(openStudy(folder.path()).study.network == study.network);
        }
    }

    void aRunAndItsPlanSurviveTheirFiles() {
        Study study = loadExample("generation-14y");
        const Run run = solve(std::make_shared<const Case>(study.network), {}, {"tunnel-dp"});
        study.runs = {std::make_shared<const Run>(run)};
        study.network.demand.pop_back();
        const Run read = *studyFromJson(studyToJson(study), "a").runs.front();
        QVERIFY(read.plan == run.plan && read.verdict == run.verdict && *read.network == *run.network);

        const Scratch folder;
        writePlanCsv(*run.network, *run.plan, folder.path("plan.csv"));
        QVERIFY(check(run.network, {}, planIn(*run.network, folder.path("plan.csv"))).verdict == run.verdict);
        folder.write("plan.csv", "stage,plant,count\n1,Wind,2\n");
        VERIFY_CONTAINS(inputErrorOf([&] { planIn(*run.network, folder.path("plan.csv")); }),
                        "line 2, column plant: the case has no candidate \"Wind\"");
    }

    void aFaultNamesItsCell_data() {
        QTest::addColumn<QString>("file");
        QTest::addColumn<QString>("before");
        QTest::addColumn<QString>("after");
        QTest::addColumn<QString>("message");
        QTest::newRow("percent") << "candidates"
                                 << ",0.07,"
                                 << ",7,"
                                 << "candidates.csv, line 2, column forced_outage_rate: Candidate Oil: "
                                    "forced_outage_rate is 7. Give a fraction from 0 to below 1: write 7 % as 0.07.";
        QTest::newRow("empty") << "plants"
                               << ",0.068,"
                               << ",,"
                               << "plants.csv, line 3, column forced_outage_rate";
        QTest::newRow("least shares") << "fuels"
                                      << "lng,0,0.4"
                                      << "lng,0.55,0.6"
                                      << "line 3, column min_share: The fuels' least shares add up to 105 %";
        QTest::newRow("greatest shares") << "fuels"
                                         << ",0.6"
                                         << ",0.1"
                                         << "line 4, column min_share";
        QTest::newRow("fuel") << "plants"
                              << "Oil 3,oil"
                              << "Oil 3,oyl"
                              << "line 4, column fuel";
        QTest::newRow("years") << "demand"
                               << "2018"
                               << "2015"
                               << "demand.csv, line 4, column year";
        QTest::newRow("stages") << "demand"
                                << "3,2018"
                                << "4,2018"
                                << "demand.csv, line 4, column stage";
        QTest::newRow("rate") << "settings"
                              << "0.085"
                              << "8.5"
                              << "settings.csv, line 4, column value";
        QTest::newRow("misspelt") << "settings"
                                  << "lolp_max"
                                  << "lolp"
                                  << "\"lolp\" is not a known setting";
        QTest::newRow("missing") << "settings"
                                 << "lolp_max,0.01"
                                 << ""
                                 << "there is no row for lolp_max";
        QTest::newRow("twins") << "candidates"
                               << "PHWR"
                               << "PWR"
                               << "candidates.csv, line 6, column plant";
        QTest::newRow("curve") << "load_curve"
                               << "1,0.4"
                               << "1,0.9"
                               << "line 4, column load_fraction";
    }
    void aFaultNamesItsCell() {
        QFETCH(QString, file);
        QFETCH(QString, before);
        QFETCH(QString, after);
        QFETCH(QString, message);
        const Scratch folder;
        Study study = loadExample("generation-14y");
        study.network.loadCurve = {{0, 1}, {0.5, 0.7}, {1, 0.4}};
        writeStudy(study, folder.path());
        folder.write(file + ".csv", readFile(folder.path(file + ".csv")).replace(before.toUtf8(), after.toUtf8()));
        VERIFY_CONTAINS(inputErrorOf([&] { openStudy(folder.path()); }), message);
    }

    void sharesMustBeAbleToFillTheMix() {
        Case system = tinySystem();
        system.fuels = {{"coal", 0, 0.5}, {"gas", 0, 0.4}};
        VERIFY_CONTAINS(validateCase(system).at(0).message.c_str(), "greatest shares add up to 90 %");
    }

    void whatBelongsToTransmissionIsRefused() {
        const auto system = std::make_shared<const Case>(tinySystem());
        VERIFY_CONTAINS(inputErrorOf([&] { solve(system, {.security = Security::SingleOutage}, {}); }),
                        "security is for transmission studies");
        VERIFY_CONTAINS(inputErrorOf([&] { solve(system, {}, {"ega"}); }), "auto, dp, tunnel-dp, ica and ga");
        const Scratch folder;
        VERIFY_CONTAINS(inputErrorOf([&] { writeStudy({*system}, folder.path("a.lp")); }), "needs a network");
        writeStudy(loadExample("garver6"), folder.path());
        VERIFY_CONTAINS(inputErrorOf([&] { writeStudy({*system}, folder.path()); }), "a case of the other kind");
    }
};

GRIDWRIGHT_TEST(GenerationFilesTest)
#include "generation_files_test.moc"
