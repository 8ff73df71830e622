#include "tests/support/cases.h"
#include "tests/support/imports.h"
#include "tests/support/programs.h"
#include "tests/support/suite.h"

#include <QJsonArray>

using namespace gridwright;
using namespace gridwright::test;

class SecurityOptionsTest : public QObject {
    Q_OBJECT

    static QString fault(const char* name) { return '"' + sourcePath("tests/validation/faults/") + name + '"'; }

private slots:
    void theRulesAreSavedWithTheStudy() {
        const Workshop shop;
        QCOMPARE(shop.cli("convert garver6 a.gridwright --outages meshed --emergency-ratings OFF --redispatch "
                          "preventive --slack distributed")
                     .exit,
                 0);
        QVERIFY(openStudy(shop.filePath("a.gridwright")).study.settings ==
                Settings({.outages = Outages::Meshed,
                          .emergencyRatings = false,
                          .redispatch = Redispatch::Preventive,
                          .slack = Slack::Distributed}));
        for (const QString option : {"--outages", "--emergency-ratings", "--redispatch", "--slack", "--emergency-from"})
            VERIFY_CONTAINS(shop.cli("solve garver6 " + option + " maybe").errors,
                            option + ": \"maybe\" is not known. The choices are");
    }

    /// One of two circuits carries all 110 MW, at ratings of 100, 120 and 130.
    void emergencyRatingsLeaveNothingToBuild() {
        const Workshop shop;
        const QString file = fault("emergency-ratings.m");
        const auto solved = shop.cli("solve " + file + " --security n-1 --json");
        QCOMPARE(solved.json()["status"].toString(), "optimal");
        QCOMPARE(solved.json()["cost"].toDouble(-1), 0.0);
        VERIFY_CONTAINS(solved.errors, "Emergency ratings from the second rating: 2 branches");
        QCOMPARE(shop.cli("solve " + file + " --security n-1 --emergency-ratings off").exit, 1);
        const auto loading = [&](const char* options) {
            return shop.cli("flow " + file + " --outage 1-2#1 --json " + options)
                .json()["branches"][1]["loading"]
                .toDouble();
        };
        VERIFY_NEAR({loading(""), loading("--emergency-from third"), loading("--emergency-ratings off")},
                    {110.0 / 120, 110.0 / 130, 1.1});
    }

    /// The line carries 100 of the 150 MW, so the link must carry the rest.
    void aDispatchedLinkSparesTheCircuit() {
        const Workshop shop;
        const QString file = fault("dc-line-spares-circuit.m");
        const QJsonObject solved = shop.cli("solve " + file + " --json").json();
        QCOMPARE(solved["status"].toString(), "optimal");
        QCOMPARE(solved["cost"].toDouble(-1), 0.0);
        QCOMPARE(shop.cli("solve " + file + " --dispatch fixed --json").json()["cost"].toDouble(), 7.0);
        const QJsonObject flow = shop.cli("flow " + file + " --dispatch reschedule --json").json();
        const double linkMw = flow["links"][0]["flow_mw"].toDouble();
        QVERIFY(linkMw > 50 - 1e-6 && linkMw < 100 + 1e-6);
        VERIFY_NEAR({flow["branches"][0]["flow_mw"].toDouble() + linkMw}, {150});
        VERIFY_CONTAINS(shop.cli("flow " + file).out, "Link");
    }

    void listedContingenciesDecideThePlanAndTheFlow() {
        const Workshop shop;
        writeStudy({triangle()}, shop.filePath("a.gridwright"));
        writeFile(shop.filePath("a.con"),
                  "CONTINGENCY 'Bus two'\nDISCONNECT BUS 2\nEND\nCONTINGENCY X\nOPEN BUS 7\nEND\nEND\n");
        const QString study = " a.gridwright --contingencies a.con ";
        // All 150 MW then take the direct corridor, which needs a second circuit.
        const auto solved = shop.cli("solve" + study + "--security n-1 --outages listed --json --output b.gridwright");
        QCOMPARE(solved.json()["cost"].toDouble(), 10.0);
        VERIFY_CONTAINS(solved.errors, "a.con, line 5: contingency X is left out");
        VERIFY_CONTAINS(shop.cli("solve" + study).errors, "only with --security n-1");

        const QJsonObject flow = shop.cli("flow b.gridwright --outage \"Bus two\" --json").json();
        QCOMPARE(flow["outage_label"].toString(), "contingency Bus two");
        for (const QJsonValueRef entry : flow["branches"].toArray()) {
            const QJsonObject branch = entry.toObject();
            VERIFY_NEAR({std::abs(branch["flow_mw"].toDouble())},
                        {branch["from"] == "2" || branch["to"] == "2" ? 0.0 : 150.0});
        }
        VERIFY_CONTAINS(shop.cli("flow b.gridwright --outage Tower").errors, "The case lists Bus two.");
    }
};

GRIDWRIGHT_TEST(SecurityOptionsTest)
#include "security_options_test.moc"
