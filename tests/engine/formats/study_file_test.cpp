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

    /// Frozen too. Without the link and one transformer, the rest carry 150 MW at 120 each, so two more are needed at
    /// 1 + 2 + 4. Nothing can save bus 4 from the loss of its only line.
    void version3StillOpens() {
        const Study study = openStudy(sourcePath("tests/validation/formats/version-3.gridwright")).study;
        const Case& network = study.network;
        QVERIFY(network.corridors.at(1).emergencyMw == 120.0 && network.corridors[1].transformer == "T1");
        QVERIFY(network.corridors.at(4).kind == "tie" && !network.corridors[4].outage &&
                network.corridors[4].circuit == "@1");
        QVERIFY(network.links == (std::vector<Link>{{0, 1, "DC", 40, {40}, 0, 0, 1, 0, 0, true, 1.02}}));
        QVERIFY(network.contingencies ==
                (std::vector<ContingencyItem>{{"Fire", "link", "DC"}, {"Fire", "corridor", "", 1}}));
        QCOMPARE(network.generators.at(0).unit, "G1");

        const Run& meshed = *study.runs.at(0);
        QVERIFY(meshed.settings.outages == Outages::Meshed && meshed.settings.slack == Slack::Distributed);
        const Violation reason = meshed.verdict.value().drivers.at(0).violation.value();
        QVERIFY(reason.situation.outage == 5 && reason.corridor == 1 && std::abs(reason.mw - 30) < 1e-6);
        QCOMPARE(solve(meshed.network, meshed.settings, {"exact"}).verdict.value().cost, 14.0);

        const PartialPlan partial = study.runs.at(1)->partial.value();
        QVERIFY(partial.plan == meshed.plan && partial.cost == 14);
        QVERIFY(partial.exceptions.at(0).kind == Violation::Kind::CutOff &&
                partial.exceptions[0].buses == std::vector{3});
    }

    /// Formats 1 and 2 knew one rule: every circuit fails, a bus tie or a transformer's leg too, at its normal rating.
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
