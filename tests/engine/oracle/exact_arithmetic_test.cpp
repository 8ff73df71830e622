#include "tests/engine/oracle/hard_networks.h"
#include "tests/engine/oracle/study_text.h"
#include "tests/engine/oracle/trial.h"
#include "tests/support/suite.h"

#include <QTest>

#include <map>

using namespace gridwright;

/// Sets `solve` and `check` against exact rational arithmetic.
///   GRIDWRIGHT_SEEDS=10        runs ten times as many cases: 20,000.
///   GRIDWRIGHT_FIRST_SEED=501  starts at that seed.
///   GRIDWRIGHT_SEED=77         runs that case alone, and prints it.
class ExactArithmeticTest : public QObject {
    Q_OBJECT

    static constexpr int casesInBatch = 2000;
    static constexpr int mostPrintedCases = 10;

    int cases_ = 0;
    int wrong_ = 0;
    int excused_ = 0;
    int unknown_ = 0;
    std::map<oracle::Need, int> needs_;

    static int onlySeed() { return qEnvironmentVariableIntValue("GRIDWRIGHT_SEED"); }

    /// A case counts once in each tally, however many of its answers belong there.
    static void tally(int& count, int seed, const char* kind, const QStringList& answers) {
        if (answers.empty())
            return;
        ++count;
        qInfo("seed %d, %s: %s", seed, kind, qPrintable(answers.join("; ")));
    }

    void trySeed(int seed) {
        const test::RandomStudy study = oracle::hardStudy(seed);
        if (onlySeed() > 0)
            qInfo("seed %d:\n%s", seed, qPrintable(oracle::studyText(study)));
        const oracle::Trial trial = oracle::tryStudy(study, seed);
        ++cases_;
        ++needs_[trial.need];
        tally(unknown_, seed, "unknown", trial.unknown);
        tally(excused_, seed, "excused", trial.excused);
        tally(wrong_, seed, "WRONG", trial.wrong);
        if (!trial.wrong.empty() && wrong_ <= mostPrintedCases && onlySeed() == 0)
            qInfo("seed %d:\n%s", seed, qPrintable(oracle::studyText(study)));
    }

private slots:
    /// In batches, since QtTest limits the time of each row.
    void noAnswerIsWrong_data() {
        QTest::addColumn<int>("first");
        QTest::addColumn<int>("count");
        if (onlySeed() > 0) {
            QTest::addRow("seed %d", onlySeed()) << onlySeed() << 1;
            return;
        }
        int first = std::max(qEnvironmentVariableIntValue("GRIDWRIGHT_FIRST_SEED"), 1);
        for (int batch = 0; batch < std::max(qEnvironmentVariableIntValue("GRIDWRIGHT_SEEDS"), 1); ++batch) {
            QTest::addRow("from %d", first) << first << casesInBatch;
            first += casesInBatch;
        }
    }

    void noAnswerIsWrong() {
        QFETCH(const int, first);
        QFETCH(const int, count);
        const int wrongBefore = wrong_;
        for (int seed = first; seed < first + count; ++seed)
            trySeed(seed);
        QCOMPARE(wrong_ - wrongBefore, 0);
    }

    void cleanupTestCase() {
        using enum oracle::Need;
        const QString summary = QString::asprintf(
            "%d cases: %d wrong, %d unknown, %d excused. %d need circuits, %d need none, and %d have no plan.", cases_,
            wrong_, unknown_, excused_, needs_[Circuits], needs_[Nothing], needs_[NoPlan]);
        // QtTest drops messages after the first 2,000, but never a failure.
        QVERIFY2(wrong_ == 0, qPrintable(summary));
        qInfo("%s", qPrintable(summary));
        if (cases_ < casesInBatch)
            return;
        QVERIFY2(unknown_ * 100 < cases_, "1 % of the cases or more have an unknown answer.");
        QVERIFY2(excused_ * 100 < cases_, "1 % of the cases or more need an excuse.");
        QVERIFY(needs_[Circuits] > cases_ / 3 && needs_[Nothing] > cases_ / 6 && needs_[NoPlan] > cases_ / 10);
    }
};

GRIDWRIGHT_TEST(ExactArithmeticTest)
#include "exact_arithmetic_test.moc"
