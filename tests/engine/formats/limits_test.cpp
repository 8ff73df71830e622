#include "engine/formats/common/files.h"
#include "engine/model/limits.h"
#include "tests/support/imports.h"
#include "tests/support/programs.h"
#include "tests/support/suite.h"

#include <QStandardPaths>
#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

/// The real program meets oversized and explosive files with 1 GB of memory and 20 s of processor time.
class LimitsTest : public QObject {
    Q_OBJECT

    Workshop shop_;

    QString refusal(const QString& line) const {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
        const QStringList caps{"--cpu=200"}; // Sanitizers reserve terabytes of addresses.
#else
        const QStringList caps{"--as=1000000000", "--cpu=20"};
#endif
        const Workshop::Outcome outcome = shop_.run("prlimit", caps + QStringList{cliProgram} + line.split(' '));
        return outcome.exit == 2 ? outcome.errors : QString("Exit status %1").arg(outcome.exit);
    }

    QString refusal(const QString& name, const QByteArray& contents) const {
        writeFile(shop_.filePath(name), contents);
        return refusal("flow " + name);
    }

    QString csvRefusal(const QByteArray& buses, const QByteArray& corridors = "1,2,1,0.1,100,1,1\n") const {
        QDir(shop_.path()).mkdir("case");
        writeFile(shop_.filePath("case/corridors.csv"),
                  "from,to,existing,reactance_pu,capacity_mw,cost,max_new\n" + corridors);
        return refusal("case/buses.csv", buses);
    }

    static QByteArray numbered(int count, const QByteArray& before, const QByteArray& after) {
        QByteArray text;
        for (int number = 1; number <= count; ++number)
            text.append(before).append(QByteArray::number(number)).append(after);
        return text;
    }

    static QByteArray listOf(const QByteArray& item, int count) {
        return '[' + QByteArray(item + ',').repeated(count).chopped(1) + ']';
    }

    static QByteArray study(const QByteArray& tables, const QByteArray& rest = {}) {
        return R"({"format": "gridwright-study", "version": 1, "case": {)" + tables + '}' + rest + '}';
    }

private slots:
    void initTestCase() {
        if (QStandardPaths::findExecutable("prlimit").isEmpty())
            QSKIP("This test needs prlimit.");
    }

    void hugeFilesAreNotRead() {
        for (const char* name : {"huge.m", "huge.raw", "huge.gridwright", "huge.csv"}) {
            QFile file(shop_.filePath(name));
            QVERIFY(file.open(QIODevice::WriteOnly) && file.resize(qint64{4} << 30)); // Sparse: it takes no room.
            const QString verb = file.fileName().endsWith("csv") ? "check garver6 --plan " : "flow ";
            VERIFY_CONTAINS(refusal(verb + name), "is larger than 256 MB");
        }
    }

    void matpower() {
        VERIFY_CONTAINS(refusal("a.m", "x = " + QByteArray(100'000, '(')), "line 1: The file nests more than 64");
        VERIFY_CONTAINS(refusal("a.m", "x = " + QByteArray(100'000, '-') + '1'), "nests more than 64");
        VERIFY_CONTAINS(refusal("a.m", "x = 1;" + QByteArray("x = [x x];\n").repeated(60)),
                        "more than 20000000 values");
        VERIFY_CONTAINS(refusal("a.m", "x = {'a'};" + QByteArray("x = [x x];\n").repeated(60)), "20000000 values");
        for (const char* statement :
             {"x = zeros(1e5, 1e5);", "x = 1:1e18;", "x(1e6, 1e6) = 1;", "x = (1:1e5)' + (1:1e5);"})
            VERIFY_CONTAINS(refusal("a.m", statement), "20000000 values");
        VERIFY_CONTAINS(refusal("a.m", QByteArray("x = 1;").repeated(limits::statements)),
                        "more than 200000 statements");
        VERIFY_CONTAINS(refusal("a.m", "x = [" + QByteArray("1;").repeated(limits::rows + 1) + ']'),
                        "more than 1000000 rows");
    }

    void psse() {
        VERIFY_CONTAINS(refusal("a.raw", "0, 100, 33\n\n\n" + numbered(limits::rows + 1, "", "\n")),
                        "line 1000004: The bus data have more than 1000000 records");
    }

    void studyFile() {
        const char* const name = "a.gridwright";
        VERIFY_CONTAINS(refusal(name, QByteArray(100'000, '[')), "nests more than 64 brackets");
        VERIFY_CONTAINS(refusal(name, listOf("{}", limits::records)), "more than 4000000 records");
        VERIFY_CONTAINS(refusal(name, listOf("0", limits::values + 2)), "more than 20000000 values");
        VERIFY_CONTAINS(refusal(name, study("\"buses\":" + listOf("0", limits::rows + 1))), "more than 1000000 rows");
        VERIFY_CONTAINS(refusal(name, study("\"stages\":" + listOf("{}", 101))), "at most 100 stages");
        VERIFY_CONTAINS(refusal(name, study("\"scenarios\":" + listOf("{}", 1001))), "at most 1000 scenarios");
        const QByteArray start = R"("buses": [{"bus": "1"}, {"bus": "2"}], "stages":)" + listOf("{}", 100);
        VERIFY_CONTAINS(refusal(name, study(start + ", \"scenarios\":" + listOf("{}", 1000) +
                                            ", \"loads\":" + listOf(R"({"bus": "1", "load_mw": 1})", 5000))),
                        "times stages and scenarios, come to more than 20000000");
        const QByteArray corridor = R"({"from": "1", "to": "2", "reactance_pu": 1)";
        VERIFY_CONTAINS(refusal(name, study(start + ", \"corridors\":" + listOf(corridor + '}', 2000),
                                            ", \"runs\":" + listOf("{}", 5000))),
                        "runs times stages times corridors");
        VERIFY_CONTAINS(refusal(name, study(start + ", \"corridors\": [" + corridor + ", \"max_new\": 2000000000}]")),
                        "Give 0 to 100 circuits");
    }

    void csv() {
        const QByteArray header = "bus,load_mw,gen_max_mw";
        VERIFY_CONTAINS(csvRefusal(header + "\n" + QByteArray("1,0,0\n").repeated(limits::rows + 1)),
                        "more than 1000000 rows");
        VERIFY_CONTAINS(csvRefusal(header + "\n1" + QByteArray(",1").repeated(limits::values)),
                        "the most that Gridwright reads");
        VERIFY_CONTAINS(csvRefusal(header + ",stage\n1,0,0,1000000000\n"), "from 1 to 100.");
        VERIFY_CONTAINS(csvRefusal(header + ",scenario\n" + numbered(1001, "1,0,0,s", "\n")), "at most 1000 scenarios");
        VERIFY_CONTAINS(csvRefusal(header + ",stage,scenario\n" + numbered(1000, "1,1,1,100,s", "\n") +
                                   numbered(5000, "b", ",1,1,1,s1\n")),
                        "times stages and scenarios");
        VERIFY_CONTAINS(csvRefusal(header + "\n1,0,9\n2,5,0\n", "1,2,1,0.1,100,1,999999\n"), "Give 0 to 100 circuits");
    }

    void plan() {
        writeFile(shop_.filePath("plan.csv"), "from,to,circuits\n2,6,999999\n");
        VERIFY_CONTAINS(refusal("check garver6 --plan plan.csv"), "0 to 100 circuits");
        writeFile(shop_.filePath("plan.csv"), "from,to,circuits\n" + QByteArray("2,6,0\n").repeated(limits::rows + 1));
        VERIFY_CONTAINS(refusal("check garver6 --plan plan.csv"), "more than 1000000 rows");
    }
};

GRIDWRIGHT_TEST(LimitsTest)
#include "limits_test.moc"
