#include "engine/study/wording.h"
#include "tests/support/paths.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"
#include "tests/ui/diagram/diagram_rig.h"
#include "tests/ui/window/studio_driver.h"
#include "ui/common/text.h"
#include "ui/import/prepare_dialog.h"

#include <QHeaderView>

using namespace gridwright;

namespace {

const char* const texas = "data/real2000";
const char* const rts = "formats/matpower/case_RTS_GMLC.m";

/// A planner with three questions. Each is one function, whose clicks are counted in its comments.
class GridReader : public test::StudioDriver {
public:
    explicit GridReader(const QString& path) {
        drop(test::sharedPath(path));
        hands.waitForLayout();
    }

    double number(const QString& tableName, int row, const QString& column) {
        return cellText(tableName, row, column).remove('!').toDouble();
    }

    bool sees(int corridor) const {
        return hands.editor.isVisible() && hands.editor.sheet().routeOf(corridor) &&
               hands.editor.rect().contains(hands.atCorridor(corridor, 0.5));
    }

    void askWhereTheOverloadsAre() {
        clickTab("Overloads"); // 1
        awaitRows("overloads");
        const double worst = number("overloads", 0, "Worst");
        QVERIFY(worst > 100);
        for (int row = 1; row < rowCount("overloads"); ++row)
            QVERIFY(number("overloads", row, "Worst") <= worst);
        int row = 0;
        while (cellText("overloads", row, "Outage") == "none")
            ++row;
        clickCell("overloads", row, "Corridor"); // 2
        awaitFlows();
        // The diagram's flows come from a power flow of that one outage, and not from the table's factors.
        const Overlay& drawn = hands.panel.overlay();
        QCOMPARE(toQt(outageName(document.network(), drawn.outage.value_or(0))), cellText("overloads", row, "Outage"));
        double loading = 0;
        for (const int corridor : document.selection().corridors)
            loading = std::max(loading, drawn.flows->corridors[corridor].loading.value_or(0));
        QVERIFY(std::abs(100 * loading - number("overloads", row, "Worst")) < 0.06);
        const int corridor = document.selection().corridors.at(0);
        QCOMPARE(toQt(document.network().corridorLabel(corridor)), cellText("overloads", row, "Corridor"));
        QTRY_VERIFY(sees(corridor) && sees(drawn.outage.value_or(0)));

        press(Qt::Key_N);
        QTRY_VERIFY(corridorsDrawn() < countOf(document.network().corridors) / 2);
        QVERIFY(sees(corridor));
        press(Qt::Key_A);
        press(Qt::Key_Escape);
        QVERIFY(document.selection().empty());
    }

    void askWhatIsBuilt() {
        const Verdict verdict = run("vgs").verdict.value_or(Verdict());
        QVERIFY(verdict.feasible && verdict.cost > 0);
        click("listProjects"); // 1
        double cost = 0;
        for (int row = 0; row < rowCount("projects"); ++row) {
            cost += number("projects", row, "Cost");
            QVERIFY(cellText("projects", row, "Reason").contains(QRegularExpression(" at .* %|cut off")));
            for (const char* column : {"Name", "kV", "Kind"})
                QVERIFY2(!cellText("projects", row, column).isEmpty(), column);
        }
        QVERIFY(std::abs(cost - verdict.cost) < 0.1);
        const int row = rowCount("projects") - 1;
        clickCell("projects", row, "Corridor"); // 2
        const int corridor = document.selection().corridors.at(0);
        const Case& network = document.network();
        const Bus& from = network.buses[network.corridors[corridor].from];
        VERIFY_CONTAINS(cellText("projects", row, "Name"), toQt(from.name));
        VERIFY_CONTAINS(cellText("projects", row, "kV"), QString::number(from.baseKv.value_or(0)));
        awaitFlows();
        QTRY_VERIFY(sees(corridor) && hands.panel.highlightedCorridors().contains(corridor));
        QCOMPARE(hands.panel.overlay().outage, verdict.drivers.back().violation.value_or(Violation()).situation.outage);
    }

    /// In both grids, the first digit of a bus's number is its area.
    void askForAreaTwo(int buses) {
        clickTab("Diagram");
        choose("areaFilter", "Area 2"); // 1 and 2
        QCOMPARE(rowCount("buses"), buses);
        const Case& network = document.network();
        const auto touchesIt = [&](int corridor) {
            return network.buses[network.corridors[corridor].from].label.starts_with('2') ||
                   network.buses[network.corridors[corridor].to].label.starts_with('2');
        };
        int inside = 0;
        for (int corridor = 0; corridor < countOf(network.corridors); ++corridor)
            inside += touchesIt(corridor) ? 1 : 0;
        QCOMPARE(rowCount("corridors"), inside);
        QTRY_VERIFY(corridorsDrawn() > 0 && corridorsDrawn() <= inside);
        clickTab("Areas"); // 3
        awaitRows("transfers");
        double exportMw = 0;
        for (int row = 0; row < rowCount("transfers"); ++row) {
            const bool exports = cellText("transfers", row, "From") == "2";
            QVERIFY(exports || cellText("transfers", row, "To") == "2");
            exportMw += (exports ? 1 : -1) * number("transfers", row, "Transfer");
        }
        QVERIFY(std::abs(exportMw - number("balances", rowWith("balances", "Area", "2"), "Export")) < 1);
    }

    void prepare() {
        click("offerPreparation");
        waitUntil([this] { return window.findChild<PrepareDialog*>(); }, "the dialog");
        waitUntil([this] { return find<PrepareDialog>("prepareDialog").isUpToDate(); }, "the preview");
        click("applyPreparation");
        waitUntil([this] { return document.undoStack().canUndo(); }, "the preparation");
    }

    test::DiagramHands hands{*window.workspace().diagram};

private:
    int corridorsDrawn() const {
        int drawn = 0;
        for (int corridor = 0; corridor < countOf(document.network().corridors); ++corridor)
            drawn += hands.editor.sheet().routeOf(corridor) ? 1 : 0;
        return drawn;
    }
};

/// The first heading or marked cell that its column cuts short; empty if there is none.
QString firstClipped(QTableView& view) {
    test::StudioDriver::reveal(view);
    for (int column = 0; column < view.model()->columnCount(); ++column) {
        if (view.isColumnHidden(column))
            continue;
        if (view.columnWidth(column) < view.horizontalHeader()->sectionSizeHint(column))
            return view.model()->headerData(column, Qt::Horizontal).toString();
        for (int row = 0; row < view.model()->rowCount(); ++row) {
            const QModelIndex cell = view.model()->index(row, column);
            if (cell.data(Qt::DecorationRole).isValid() &&
                view.columnWidth(column) < view.sizeHintForIndex(cell).width())
                return cell.data().toString();
        }
    }
    return {};
}

} // namespace

class RealGridsTest : public QObject {
    Q_OBJECT

private slots:
    void threeQuestionsOnTheReliabilityTestSystem() {
        SKIP_WITHOUT(test::sharedPath(rts));
        GridReader user(rts);
        user.prepare();
        user.askWhereTheOverloadsAre();
        user.askWhatIsBuilt();
        user.askForAreaTwo(24);
    }

    void threeQuestionsOnTwoThousandBuses() {
        SKIP_WITHOUT(test::sharedPath(texas));
        GridReader user(texas);
        user.askWhereTheOverloadsAre();
        user.askWhatIsBuilt();
        // These files have no areas, so the planner pastes them in.
        QString areas = "Bus\tArea\n";
        for (const Bus& bus : user.document.network().buses)
            areas += toQt(bus.label + '\t' + bus.label.front() + '\n');
        user.clickCell("buses", 0, "Bus");
        user.paste(areas);
        user.askForAreaTwo(static_cast<int>(areas.count("\t2\n")));
    }

    void untilThereIsAPlanTheRunSaysWhatRemains() {
        SKIP_WITHOUT(test::sharedPath(texas));
        test::StudioDriver user;
        user.drop(test::sharedPath(texas));
        user.choose("security", "N-1");
        // With rescheduling, the first plan takes long enough for the window to be seen waiting.
        user.choose("dispatch", "Rescheduling");
        user.startRun();
        test::StudioDriver::waitUntil([&] { return user.text("status").contains("MW of overload remain"); }, "news");
        QVERIFY(user.find<QWidget>("mended").isVisible());
        QVERIFY(!user.text("resultNote").contains(" 0 evaluations"));
        user.worker.abandon();
        QVERIFY(!user.awaitResult().plan);
        QVERIFY(user.find<QWidget>("remedies").isVisible() && !user.find<QWidget>("mended").isVisible());
    }

    void noIconOrNarrowColumnHidesWhatItHolds() {
        SKIP_WITHOUT(test::sharedPath(rts));
        GridReader user(rts);
        QTRY_VERIFY(user.cell("buses", 12, "Bus").data(Qt::DecorationRole).isValid());
        QCOMPARE(firstClipped(user.table("buses")), "");
        // The cost's heading gains its unit while the table is in view.
        QCOMPARE(firstClipped(user.table("corridors")), "");
        user.prepare();
        user.run("vgs");
        for (const char* table : {"buses", "generators", "loads", "corridors", "links", "projects", "problems"})
            QCOMPARE(firstClipped(user.table(table)), "");
    }
};

GRIDWRIGHT_TEST(RealGridsTest)
#include "real_grids_test.moc"
