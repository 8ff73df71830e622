#include "engine/formats/common/files.h"
#include "engine/formats/study/study_file.h"
#include "tests/support/cases.h"
#include "tests/support/programs.h"
#include "tests/support/suite.h"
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
