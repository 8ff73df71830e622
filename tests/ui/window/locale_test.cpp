#include "tests/support/programs.h"
#include "tests/support/suite.h"

#include <QDir>
#include <QTest>

using namespace gridwright;

/// Both real programs, with a decimal comma in the C library and in Qt, in a folder with spaces and accents.
class LocaleTest : public QObject {
    Q_OBJECT

    static void work(const test::Workshop& shop, const QString& locale, const QString& folder) {
        QVERIFY(QDir(shop.path()).mkpath(folder));
        for (const QString line :
             {"convert south46 tables",
              "solve tables --shed-tolerance 0.5 --algorithm vgs --csv plan.csv --output é.gridwright",
              "convert é.gridwright model.lp", "convert é.gridwright grid.m", "convert grid.m again",
              "export é.gridwright --flows flows.csv --diagram diagram.svg --report report.pdf"}) {
            const auto outcome = shop.run(
                "env", QStringList{"--chdir", folder, "LOCPATH=" + shop.path(), "LC_ALL=" + locale, test::cliProgram} +
                           QProcess::splitCommand(line));
            QVERIFY2(outcome.exit == 0, qPrintable(outcome.errors));
        }
    }

private slots:
    void filesAreTheSameInEveryLocale() {
        const test::Workshop shop;
        if (shop.run("localedef", {"-i", "de_DE", "-f", "UTF-8", "./de_DE.UTF-8"}).exit != 0)
            QSKIP("This test needs the sources of the locales.");
        QCOMPARE(shop.run("env", {"LOCPATH=" + shop.path(), "LC_ALL=de_DE.UTF-8", "printf", "%.1f", "2"}).out, "2,0");
        const QString folder = "Études de réseau/Süd 46";
        work(shop, "C.UTF-8", "plain");
        work(shop, "de_DE.UTF-8", folder);
        for (const QString file : {"/tables/corridors.csv", "/plan.csv", "/model.lp", "/grid.m", "/again/corridors.csv",
                                   "/flows.csv", "/diagram.svg"}) {
            QVERIFY2(shop.read("plain" + file).contains('.'), qPrintable(file));
            QVERIFY2(shop.read(folder + file) == shop.read("plain" + file), qPrintable(file));
        }
    }
};

GRIDWRIGHT_TEST(LocaleTest)
#include "locale_test.moc"
