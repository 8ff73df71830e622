#include "engine/formats/study/examples.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"
#include "tests/ui/window/studio_driver.h"
#include "ui/common/widgets.h"
#include "ui/tables/profile_plot.h"
#include "ui/tables/tables_panel.h"

#include <QClipboard>
#include <QInputDialog>
#include <QMenu>

using namespace gridwright;
using test::StudioDriver;

class HoursTableTest : public QObject {
    Q_OBJECT

    static QString noticeOf(StudioDriver& user) { return user.find<QWidget>("hours").findChild<Notice*>()->text(); }

    static void chooseForProfile(StudioDriver& user, int item, const QString& name = {}) {
        if (!name.isEmpty()) {
            user.whenOpen<QInputDialog>([name](QInputDialog& dialog) {
                dialog.setTextValue(name);
                dialog.accept();
            });
        }
        user.find<QMenu>("profileMenu").actions()[item]->trigger();
    }

private slots:
    void aStudyWithoutHoursShowsNoneUntilColumnsArePasted() {
        StudioDriver user("garver6");
        TablesPanel& tables = *user.window.findChild<TablesPanel*>();
        const auto showsHours = [&] {
            const int profile = user.cell("loads", 0, "Profile").column();
            return std::vector{tables.isTabVisible(tables.indexOf(&user.find<QWidget>("hours"))),
                               !user.find<QWidget>("loads").findChild<QTableView*>()->isColumnHidden(profile),
                               !user.find<QWidget>("co2_price_per_t").isHidden()};
        };
        QVERIFY(showsHours() == std::vector(3, false));
        tables.showTable(Table::Hours);
        QApplication::clipboard()->setText("2030-01-01 00:00\t0,5\n2030-01-01 03:00\t0,75\n");
        user.click("pasteHours");
        QVERIFY(
            user.document.network().hours ==
            Hours({{{"1", 3, 3, "2030-01-01 00:00"}, {"1", 3, 3, "2030-01-01 03:00"}}, {{"profile 1", {0.5, 0.75}}}}));
        QVERIFY(showsHours() == std::vector(3, true));
        user.type("annual_charge_rate", "6.5");
        QCOMPARE(user.document.network().annualChargeRate, 0.065);
        user.trigger("Edit/Undo");
        user.trigger("Edit/Undo");
        QVERIFY(user.document.network() == loadExample("garver6").network);
    }

    void pastedAndImportedColumnsFindTheirPlace() {
        StudioDriver user("garver6-days");
        const auto shares = [&](int profile) { return user.document.network().hours.profiles.at(profile).shares; };
        user.clickCell("hours", 70, "wind");
        user.paste("0.25\t50%\n0.5\t1\n0.75\t0\n");
        QVERIFY(shares(1).size() == 73 && shares(1)[72] == 0.75 && shares(2)[70] == 0.5);
        user.trigger("Edit/Undo");
        user.clickCell("hours", 9, "Weight");
        user.paste("Wind (%)\ttide\n" + QString("40\t0.1\n").repeated(72));
        QVERIFY(shares(1) == std::vector(72, 0.4) && shares(3) == std::vector(72, 0.1));
        QCOMPARE(user.cellText("hours", 0, "tide"), "0.1");
        QCOMPARE(user.cellText("hours", 0, "Weight"), "178");

        const test::Scratch folder;
        user.willChooseFile(folder.write("short.csv", "wind\n0.3\n0.2\n"));
        user.click("importHours");
        VERIFY_CONTAINS(noticeOf(user), "short.csv has 2 rows, and the hours have 72");
        user.willChooseFile(folder.write("all.csv", "weight,demand,wind,sun,tide\n8760,1,0.3,0,0\n"));
        user.click("importHours");
        QCOMPARE(user.rowCount("hours"), 1);
        QVERIFY(shares(1) == std::vector{0.3});
    }

    void storesAndRulesAreTypedAndFollowEachOther() {
        StudioDriver user("garver6-days");
        TablesPanel& tables = *user.window.findChild<TablesPanel*>();
        for (const Table table : {Table::Storage, Table::ProjectRules}) {
            auto& page = user.find<QWidget>(QString::fromStdString(std::string(tableKey(table))));
            QVERIFY(!tables.isTabVisible(tables.indexOf(&page)));
            tables.showTable(table);
            StudioDriver::click(*page.findChild<QAbstractButton*>("add"));
            if (table == Table::Storage) {
                user.typeInCell("storage", 0, "Efficiency in", "90%");
                user.typeInCell("storage", 0, "Max. new", "2");
                user.typeInCell("storage", 0, "Name", "Battery");
            }
        }
        QCOMPARE(user.document.network().storage.at(0).chargeEfficiency, 0.9);
        QCOMPARE(user.cellText("rules", 0, "Project"), "Battery");
        user.typeInCell("storage", 0, "Name", "Lake");
        QCOMPARE(user.cellText("rules", 0, "Project"), "Lake");
        StudioDriver::click(*user.find<QWidget>("storage").findChild<QAbstractButton*>("remove"));
        QCOMPARE(user.rowCount("rules"), 0);
        user.trigger("Edit/Undo");
        QCOMPARE(user.cellText("rules", 0, "Project"), "Lake");
    }

    void loadsAndGeneratorsFollowTheirProfile() {
        StudioDriver user("garver6-days");
        user.clickCell("hours", 3, "wind");
        const auto& plot = user.find<ProfilePlot>("profiles");
        QVERIFY(plot.graphCount() == 1 && plot.graph(0)->dataMainValue(3) == 0.155);
        chooseForProfile(user, 1, "sun");
        VERIFY_CONTAINS(noticeOf(user), "more than one profile sun");
        chooseForProfile(user, 1, "offshore");
        QCOMPARE(user.document.network().generators[3].profile, "offshore");
        QCOMPARE(plot.graph(0)->name(), "offshore");
        chooseForProfile(user, 3);
        QCOMPARE(user.document.network().generators[3].profile, "");
        VERIFY_CONTAINS(noticeOf(user), "1 load or generator");
        chooseForProfile(user, 0, "flat");
        chooseForProfile(user, 2);
        QCOMPARE(user.document.network().loads[4].profile, "flat");

        user.clickCell("generators", 0, "Profile");
        user.table("generators").edit(user.cell("generators", 0, "Profile"));
        auto* choice = user.table("generators").findChild<QComboBox*>();
        QVERIFY(choice && choice->count() == 4);
        QTest::keyClick(choice, Qt::Key_End);
        QCOMPARE(user.document.network().generators[0].profile, "flat");
        for (int step = 0; step < 5; ++step)
            user.trigger("Edit/Undo");
        QVERIFY(user.document.network() == loadExample("garver6-days").network);
    }
};

GRIDWRIGHT_TEST(HoursTableTest)
#include "hours_table_test.moc"
