#include "engine/formats/open.h"
#include "engine/study/runner.h"
#include "tests/support/cases.h"
#include "tests/support/glpsol.h"
#include "tests/support/suite.h"

#include <QStandardPaths>
#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

/// GLPK's own program reads and solves the written model, which also gives the exact solver a second opinion.
class ModelExportTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() {
        if (QStandardPaths::findExecutable("glpsol").isEmpty())
            QSKIP("This test needs glpsol.");
    }

    void garverGivesTheKnownOptima() {
        QCOMPARE(solvedByGlpsol({*namedCase("garver6")}, "lp"), 200.0);
        QCOMPARE(solvedByGlpsol({*namedCase("garver6-staged"), {.dispatch = Dispatch::Reschedule}}, "mps"), 96.45);
    }

    void randomStudiesGiveWhatExactProves() {
        int solved = 0;
        for (int seed = 1; seed <= 120; ++seed) {
            RandomStudy study = randomStudy(seed, 1e5);
            if (Grid(*study.network).hasNegativeReactance())
                continue;
            if (study.settings.shedToleranceMw < 0.01)
                study.settings.shedToleranceMw = 0;
            const Run run = solve(study.network, study.settings, {"exact"});
            const auto cost = solvedByGlpsol({*study.network, study.settings}, seed % 2 == 0 ? "lp" : "mps");
            QVERIFY2(cost.has_value() == run.plan.has_value(), QByteArray::number(seed));
            QVERIFY2(!cost || std::abs(*cost - run.verdict->cost) < 1e-5, QByteArray::number(seed));
            solved += cost ? 1 : 0;
        }
        QVERIFY(solved > 40);
    }
};

GRIDWRIGHT_TEST(ModelExportTest)
#include "model_export_test.moc"
