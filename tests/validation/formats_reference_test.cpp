#include "tests/support/imports.h"
#include "tests/support/programs.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

/// Other projects' files against MATPOWER's and PowerModels' own results.
class FormatsReferenceTest : public QObject {
    Q_OBJECT

    static QString pathOf(const QString& name) {
        return sharedPath((name.endsWith(".m") ? "formats/matpower/" : "formats/psse/") + name);
    }

    /// The folder also holds samples of formats that Gridwright does not read: RAWX, and RAW before version 33.
    static bool isOfUnreadVersion(const QString& path) {
        const int version = readFile(path).split(',').value(2).trimmed().toInt();
        return path.endsWith(".rawx") || (path.endsWith(".raw") && version >= 29 && version < 33);
    }

private slots:
    void initTestCase() { SKIP_WITHOUT(sharedPath("formats/expected")); }

    void dcFlowsMatchMatpower_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("expected");
        for (const QFileInfo& file : QDir(sharedPath("formats/expected")).entryInfoList({"*.csv"})) {
            const QString name = file.baseName() + (QFileInfo::exists(pathOf(file.baseName() + ".m")) ? ".m" : ".raw");
            if (QFileInfo::exists(pathOf(name)) && !isOfUnreadVersion(pathOf(name)))
                // The others are for formats that Gridwright does not read.
                if (QFileInfo::exists(pathOf(name)))
                    QTest::newRow(qPrintable(name)) << name << file.fileName();
        }
        for (const char* name : {"IEEE_14_bus_rev35.raw", "IEEE_14_bus_whitespaceAsDelimiter.raw"})
            QTest::newRow(name) << name << "IEEE_14_bus.csv";
    }
    void dcFlowsMatchMatpower() {
        QFETCH(QString, name);
        QFETCH(QString, expected);
        const Study study = openStudy(pathOf(name)).study;
        std::vector<double> wantedMw;
        for (const QByteArray& line :
             readFile(sharedPath("formats/expected/" + expected)).trimmed().split('\n').mid(1)) {
            const QList<QByteArray> cells = line.split(',');
            QVERIFY(wantedMw.size() < study.network.corridors.size());
            QCOMPARE(study.network.corridorLabel(countOf(wantedMw)), (cells[1] + '-' + cells[2]).toStdString());
            wantedMw.push_back(cells[3].toDouble());
        }
        VERIFY_NEAR(dcFlowsMw(study.network, study.settings), wantedMw, 0.001);
    }

    void versions33And35Agree() {
        QVERIFY(sameElectricalData(openStudy(pathOf("IEEE_14_bus.raw")).study.network,
                                   openStudy(pathOf("IEEE_14_bus_rev35.raw")).study.network));
    }

    void candidatesGivePowerModelsOptima() {
        for (const auto& known : {std::pair("case3_tnep.m", 2.0), std::pair("case5_tnep.m", 1.0)}) {
            const QJsonObject result = Workshop().run(cliProgram, {"solve", pathOf(known.first), "--json"}).json();
            QCOMPARE(result["status"].toString(), "optimal");
            QCOMPARE(result["cost"].toDouble(), known.second);
        }
    }

    /// It is all but unloaded, so the ratios decide. The file's angles hold a vector group, and are no place to start.
    void threeWindingsStepTheVoltage() {
        const QJsonObject flow =
            Workshop().run(cliProgram, {"flow", pathOf("case4_3wtf_vnom0_cw2.raw"), "--ac", "--json"}).json();
        VERIFY_NEAR({flow["buses"][1]["voltage_pu"].toDouble(), flow["buses"][2]["voltage_pu"].toDouble()},
                    {120.0 / 110 * 380 / 400, 380.0 / 400}, 0.001);
    }

    void exportReadsBackWithTheSameFlows() {
        const Scratch folder;
        for (const char* kind : {"matpower", "psse"}) {
            for (const QFileInfo& file : QDir(sharedPath("formats/") + kind).entryInfoList(QDir::Files)) {
                if (isOfUnreadVersion(file.filePath()))
                    continue;
                const Study study = openStudy(file.filePath()).study;
                writeStudy(study, folder.path("a.m"));
                const QString fault =
                    difference(dcFlowsMw(openStudy(folder.path("a.m")).study.network), dcFlowsMw(study.network));
                QVERIFY2(fault.isEmpty(), qPrintable(file.fileName() + ": " + fault));
            }
        }
    }
};

GRIDWRIGHT_TEST(FormatsReferenceTest)
#include "formats_reference_test.moc"
