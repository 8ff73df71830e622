#include "engine/formats/open.h"
#include "engine/formats/study/study_file.h"
#include "engine/study/runner.h"
#include "tests/support/cases.h"
#include "tests/support/paths.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

using namespace gridwright;
using namespace gridwright::test;

class StudyFileTest : public QObject {
    Q_OBJECT

    static QString errorIn(const QByteArray& json) {
        return inputErrorOf([&] { studyFromJson(json, "study.gridwright"); });
    }

private slots:
    void aStudySurvivesWhole() {
        for (int seed = 1; seed <= 40; ++seed) {
            const RandomStudy random = randomStudy(seed, 1e4);
            Study study{*random.network,
                        random.settings,
                        {.algorithm = "ega", .parameters = {{"stall", 9}}, .seed = 4000000000}};
            for (const char* algorithm : {"vgs", "auto"})
                study.runs.push_back(std::make_shared<const Run>(solve(random.network, random.settings, {algorithm})));
            study.network.name = "\"Quoted\" \\ São\nPaulo";
            const Study read = studyFromJson(studyToJson(study), "study");
            QVERIFY(read.network == study.network && read.settings == study.settings && read.request == study.request);
            for (int index = 0; index < 2; ++index) {
                const Run& before = *study.runs[index];
                const Run& after = *read.runs.at(index);
                QVERIFY(*after.network == *before.network && after.plan == before.plan &&
                        after.verdict == before.verdict);
                QVERIFY(after.curve == before.curve && after.status == before.status && after.bound == before.bound);
            }
        }
    }

    /// The sample is frozen: never save it again.
    void version1StillOpens() {
        const Study study = openStudy(sourcePath("tests/validation/formats/version-1.gridwright")).study;
        QCOMPARE(study.network.buses.size(), 6U);
        QCOMPARE(study.network.stages.size(), 3U);
        QCOMPARE(study.network.loads[1].mw, (Profile{144, 192, 240}));
        QVERIFY(study.network.buses[0].x);
        QCOMPARE(study.runs.size(), 2U);
        QCOMPARE(study.runs[0]->curve.front().step.value().action, ConstructionStep::Action::Add);
        const Run& proven = *study.runs[1];
        QCOMPARE(proven.status, Status::Optimal);
        QCOMPARE(proven.settings.dispatch, Dispatch::Reschedule);
        QCOMPARE(check(proven.network, proven.settings, proven.plan.value()).verdict.value().cost, 96.45);
    }

    /// Frozen too. It is triangle.m, grown by 60 %, with a comparison and a what-if plan.
    void version2StillOpens() {
        const Study study = openStudy(sourcePath("tests/validation/formats/version-2.gridwright")).study;
        QCOMPARE(study.network.buses.at(2).name, "Süd");
        QCOMPARE(study.network.buses[2].voltagePu, 0.98);
        QCOMPARE(study.network.buses[2].angleDeg, -4.0);
        QCOMPARE(study.network.loads.at(1).mw, Profile{224});
        QVERIFY(study.whatIf == (std::vector<Addition>{{.stage = 0, .project = 5, .count = 2}}));
        QCOMPARE(study.runs.size(), 2U);
        const Run& proven = *study.runs[0];
        QVERIFY(proven.campaign && proven.campaign == study.runs[1]->campaign);
        QCOMPARE(proven.status, Status::Optimal);
        QCOMPARE(check(proven.network, proven.settings, proven.plan.value()).verdict.value().cost, 7.0 + 3.0);
    }

    /// Those formats knew one rule: every circuit fails, a bus tie or a transformer's leg too, at its normal rating.
    void olderFormatsKeepTheirRules() {
        for (const char* name : {"version-1", "version-2", "version-2-windings"}) {
            const Study study =
                openStudy(sourcePath(QString("tests/validation/formats/%1.gridwright").arg(name))).study;
            QVERIFY(study.network.links.empty() && study.network.contingencies.empty());
            for (const Corridor& corridor : study.network.corridors)
                QVERIFY(corridor.outage && !corridor.emergencyMw && corridor.transformer.empty());
            const Study migrated = studyFromJson(studyToJson(study), name);
            QVERIFY(migrated.network == study.network && migrated.settings == study.settings);
            for (int index = 0; index < countOf(study.runs); ++index) {
                const Run& saved = *study.runs[index];
                QVERIFY(migrated.runs.at(index)->plan == saved.plan && migrated.runs[index]->verdict == saved.verdict);
                if (saved.status != Status::Optimal)
                    continue;
                const Run again = solve(saved.network, saved.settings, {"exact"});
                QCOMPARE(again.verdict.value().cost, saved.verdict.value().cost);
                QCOMPARE(again.verdict->situations, saved.verdict->situations);
            }
        }
    }

    void everyTruncationIsRefused() {
        const QByteArray whole = studyToJson({triangle()}).trimmed();
        for (int length = 0; length < whole.size(); ++length)
            VERIFY_CONTAINS(errorIn(whole.left(length)), "study.gridwright");
    }

    void faultsAreNamed() {
        const auto errorAfter = [](const char* good, const char* bad) {
            return errorIn(studyToJson({triangle()}).replace(good, bad));
        };
        VERIFY_CONTAINS(errorAfter("\"version\": ", "\"version\": 99"), "newer Gridwright");
        VERIFY_CONTAINS(errorAfter("\"to\": \"3\"", "\"to\": \"9\""), "no bus \"9\"");
        VERIFY_CONTAINS(errorAfter("\"load_mw\": 150", "\"load_mw\": \"much\""), "load_mw");
        VERIFY_CONTAINS(errorAfter("capacity_mw", "capacity"), "capacity");
        VERIFY_CONTAINS(errorIn("[1]"), "not a Gridwright study");
    }

    void aFailedSaveSaysWhy() {
        const Scratch folder;
        VERIFY_CONTAINS(inputErrorOf([&] { saveStudy({triangle()}, folder.path("absent/a.gridwright")); }),
                        "absent/a.gridwright");
    }
};

GRIDWRIGHT_TEST(StudyFileTest)
#include "study_file_test.moc"
