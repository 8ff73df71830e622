#include "tests/ui/window/soak.h"

#include "tests/support/suite.h"

/// The benchmark `soak` has 500 runs, and watches the memory.
class SoakTest : public QObject {
    Q_OBJECT

private slots:
    void runsStartAndStopAmidEdits() {
        gridwright::test::Soak soak;
        for (int run = 0; run < 25; ++run)
            soak.runOnce();
        QCOMPARE(soak.failures, QStringList());
        QCOMPARE(soak.started, 25);
    }
};

GRIDWRIGHT_TEST(SoakTest)
#include "soak_test.moc"
