#include "engine/formats/common/files.h"
#include "tests/support/paths.h"
#include "tests/support/programs.h"
#include "tests/support/suite.h"

#include <QJsonArray>
#include <QTest>

using namespace gridwright;

/// `flow --ac` against MATPOWER's own results.
class AcReferenceTest : public QObject {
    Q_OBJECT

private slots:
    void matchesMatpower_data() {
        QTest::addColumn<QString>("file");
        for (const char* file :
             {"matpower/case14.m", "matpower/case33bw.m", "matpower/case300.m", "matpower/case_RTS_GMLC.m",
              "matpower/case1354pegase.m", "psse/IEEE_14_bus.raw", "psse/case73.raw"})
            QTest::newRow(file) << test::sharedPath(QString("formats/") + file);
    }

    void matchesMatpower() {
        QFETCH(QString, file);
        SKIP_WITHOUT(file);
        const auto outcome = test::Workshop().run(test::cliProgram, {"flow", file, "--ac", "--json"});
        QCOMPARE(outcome.exit, 0);
        const QJsonArray branches = outcome.json()["branches"].toArray();
        const QString expected = test::sharedPath("formats/expected/" + QFileInfo(file).baseName() + ".csv");
        const QByteArrayList lines = readFile(expected).trimmed().split('\n').mid(1);
        QCOMPARE(branches.size(), lines.size());
        for (int row = 0; row < lines.size(); ++row) {
            const QByteArrayList cells = lines[row].trimmed().split(',');
            const QJsonObject branch = branches[row].toObject();
            QVERIFY2(std::abs(branch["flow_mw"].toDouble() - cells[4].toDouble()) < 0.01, lines[row]);
            QVERIFY2(std::abs(branch["from_voltage_pu"].toDouble() - cells[5].toDouble()) < 1e-4, lines[row]);
        }
    }

    void failuresHaveTheirExitStatus() {
        const test::Workshop shop;
        const auto refused = shop.cli("flow garver6 --ac --json");
        QCOMPARE(refused.exit, 2);
        QVERIFY(refused.out.isEmpty() && refused.errors.contains("voltage setpoint"));

        // 600 MW over 0.1 pu, which carries 500 at most.
        writeFile(shop.filePath("far.m"),
                  "function mpc = far\nmpc.version = '2';\nmpc.baseMVA = 100;\n"
                  "mpc.bus = [1 3 0 0 0 0 1 1 0 220 1 1.1 0.9; 2 1 600 1 0 0 1 1 0 220 1 1.1 0.9];\n"
                  "mpc.gen = [1 600 0 900 -900 1 100 1 900 0];\n"
                  "mpc.branch = [1 2 0 0.1 0 0 0 0 0 0 1 -360 360];\n");
        const auto diverged = shop.cli("flow far.m --ac --json");
        QCOMPARE(diverged.exit, 1);
        QCOMPARE(diverged.json()["converged"], false);
        QVERIFY(!diverged.json().contains("branches") && diverged.errors.contains("did not converge"));
    }
};

GRIDWRIGHT_TEST(AcReferenceTest)
#include "ac_reference_test.moc"
