#include "tests/support/suite.h"
#include "ui/common/word_filter.h"

#include <QTest>

#include <random>

using namespace gridwright;

class WordFilterTest : public QObject {
    Q_OBJECT

private slots:
    void skipsOnlyNumbersThatCannotBeFound() {
        std::mt19937 random(17);
        for (int trial = 0; trial < 200; ++trial) {
            const double number = std::uniform_real_distribution(-2000.0, 2000.0)(random);
            const QString shown = QString::number(number, 'g', 7);
            const auto point = shown.indexOf('.');
            for (const QString& typed : {shown, QString(shown).remove('-'), shown.left(point + 1), shown.mid(point)}) {
                const WordFilter filter(typed);
                QVERIFY2(filter.admits({shown}) && filter.mayFind(number), qPrintable(typed + " in " + shown));
            }
            QVERIFY(!WordFilter(shown).mayFind(number + 0.01));
        }
    }
};

GRIDWRIGHT_TEST(WordFilterTest)
#include "word_filter_test.moc"
