#include "engine/formats/common/files.h"
#include "engine/formats/study/study_file.h"
#include "tests/support/programs.h"
#include "tests/support/small_networks.h"
#include "tests/support/suite.h"
#include "tests/support/two_towns.h"
#include "ui/common/report_table.h"
#include "ui/export/paper.h"

#include <QClipboard>
#include <QSvgRenderer>
#include <QTest>
#include <qcustomplot.h>

using namespace gridwright;

class ExportTest : public QObject {
    Q_OBJECT

private slots:
    void aTableStaysOnThePageOfItsLeadIn() {
        constexpr int tables = 40;
        QString html;
        for (int table = 0; table < tables; ++table) {
            html += QString("<p>Lead%1.</p><table><tr><td>First%1.</td></tr>").arg(table) +
                    QString("<tr><td>row</td></tr>").repeated(5 + table % 7) + "</table>";
        }
        const test::Workshop files;
        writeFile(files.filePath("r.pdf"), htmlToPdf(html, "Tables", {}));
        const QStringList pages = files.run("pdftotext", {"r.pdf", "-"}).out.split('\f');
        QVERIFY(pages.size() > 5);
        for (int table = 0; table < tables; ++table) {
            const QStringList withLeadIn = pages.filter(QString("Lead%1.").arg(table));
            QCOMPARE(withLeadIn.filter(QString("First%1.").arg(table)).size(), 1);
        }
    }

    void aRowStaysOnOnePage() {
        constexpr int rows = 150;
        QString html = "<table><thead><tr><th>Head</th></tr></thead>";
        for (int row = 0; row < rows; ++row)
            html += QString("<tr><td>Top%1.<br>%2End%1.</td></tr>").arg(row).arg(QString("-<br>").repeated(row % 3));
        const test::Workshop files;
        writeFile(files.filePath("r.pdf"), htmlToPdf(html + "</table>", "Rows", {}));
        const QStringList pages = files.run("pdftotext", {"r.pdf", "-"}).out.split('\f');
        QVERIFY(pages.size() > 5);
        for (int row = 0; row < rows; ++row)
            QCOMPARE(pages.filter(QString("Top%1.").arg(row)).filter(QString("End%1.").arg(row)).size(), 1);
    }

    /// The figures are worked out in docs/total-cost.md. By day, the city's 180 MW come to cost 40 $/MWh less.
    void aCostBenefitReportHasNothingOfThePeak() {
        const test::Workshop files;
        test::writeTwoTowns(files);
        QCOMPARE(files.cli("appraise towns --plan plan.csv --report a.pdf").exit, 0);
        QCOMPARE(files.cli("solve towns --objective total-cost --output t.gridwright").exit, 0);
        QCOMPARE(files.cli("export t.gridwright --report r.pdf").exit, 0);
        for (const char* name : {"a.pdf", "r.pdf"}) {
            const QString report = files.run("pdftotext", {"-layout", name, "-"}).out.simplified();
            for (const char* words :
                 {"Total cost: 27.652 M$ a year.", "Operating cost (M$) 37.668 23.652 -14.016",
                  "Mine-City 50.000 4.000 14.016 3.50 14.016 3.50", "2 4380 0 17.520 0.000", "55.188 23.652 31.536"})
                QVERIFY2(report.contains(words), words);
            for (const char* words : {"AC check", "overload", "Why it is needed", "Other, such as"})
                QVERIFY2(!report.contains(words), words);
        }
    }

    /// In the triangle, losing any circuit puts all 150 MW on the other way. A second 1-3 leaves 100 MW there at most.
    void aReportSaysWhyThePlanIsNeeded() {
        const test::Workshop files;
        saveStudy({test::triangle()}, files.filePath("t.gridwright"));
        QCOMPARE(files.cli("solve t.gridwright --security n-1 --output t.gridwright").exit, 0);
        QCOMPARE(files.cli("export t.gridwright --report r.pdf").exit, 0);
        const QString report = files.run("pdftotext", {"-layout", "r.pdf", "-"}).out.simplified();
        for (const char* words : {"10. Proven optimal.", "Without new circuits, 3 of 3 outages", "1-3 Without it, ",
                                  "carries 150 % of its rating when a circuit of", "With the plan, none of 3 outages",
                                  "First to overload with no circuit out"})
            QVERIFY2(report.contains(words), words);
    }

    void aLargeReportOpensWithOnePageForAManager() {
        const test::Workshop files;
        saveStudy({test::feeders(20)}, files.filePath("f.gridwright"));
        QCOMPARE(files.cli("solve f.gridwright --output f.gridwright").exit, 0);
        QCOMPARE(files.cli("export f.gridwright --report r.pdf").exit, 0);
        const QStringList pages = files.run("pdftotext", {"-layout", "r.pdf", "-"}).out.split('\f');
        for (const char* words :
             {"390 M$. Proven optimal.", "adds 20 lines (200 km) in 20 projects", "138 kV 20 20 200 390 100",
              "245 M$ in area South and 145 M$ in area North", "99-100 (Town 99 – Town 100)",
              "Without the plan, 20 corridors are overloaded", "With the plan, none is.",
              "Against an overload 20 20 200 390 100", "no load is shed", "DC model"})
            QVERIFY2(pages.first().simplified().contains(words), words);
        QVERIFY(pages.value(1).simplified().startsWith("Where it is built"));
        const QString rest = pages.mid(1).join(' ').simplified();
        for (const char* words : {"Map 1: Area North", "Map 2: Area South", "10 projects for 245 M$", "4-5 at 120 %",
                                  "North South 1200 1200 10"})
            QVERIFY2(rest.contains(words), words);
    }

    void overloadsAndTransfersAreExported() {
        const test::Workshop files;
        saveStudy({test::feeders(2)}, files.filePath("f.gridwright"));
        QCOMPARE(files.cli("solve f.gridwright --output f.gridwright").exit, 0);
        QCOMPARE(files.cli("export f.gridwright --overloads o.csv --transfers t.csv").exit, 0);
        QVERIFY(QString(files.read("o.csv"))
                    .contains("\n'4-5,Town 4 – Town 5,138,line,North,1,100,1.2,1.2,,,2,100,0.6,0.6,,"));
        QVERIFY(files.read("t.csv").contains("\n1,,North,South,120,120,1,,"));
        QVERIFY(files.cli("export garver6 --transfers t.csv").errors.contains("fewer than two areas"));
    }

    void aZoomedPlotStaysWithinItsAxesInSvg() {
        QCustomPlot plot;
        plot.addGraph()->setData({0, 1}, {-10, 10});
        plot.graph()->setPen(QPen(Qt::red, 6));
        plot.xAxis->setRange(0, 1);
        plot.yAxis->setRange(-1, 1);
        QImage image(400, 300, QImage::Format_RGB32);
        image.fill(Qt::white);
        QPainter painter(&image);
        QSvgRenderer(plotFigure(plot, image.size()).toFile("svg")).render(&painter);
        painter.end();
        const auto crosses = [&](int y) {
            int red = 0;
            for (int x = 0; x < image.width(); ++x)
                red += image.pixelColor(x, y) == QColor(Qt::red) ? 1 : 0;
            return red > 0;
        };
        QVERIFY(crosses(150));
        QVERIFY(!crosses(5) && !crosses(295));
    }

    void aCopiedHeadingIsNoFormula() {
        ReportTable table("plans");
        table.setReport({{"=1+1", {}, ReportColumn::Kind::Number, [](int /*row*/) { return numberCell(-2); }}}, 1);
        table.copyRows();
        QCOMPARE(QGuiApplication::clipboard()->text(), "'=1+1\n-2\n");
    }
};

GRIDWRIGHT_TEST(ExportTest)
#include "export_test.moc"
