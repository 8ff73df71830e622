#include "engine/formats/study/examples.h"
#include "engine/model/cost_unit.h"
#include "engine/model/economics.h"
#include "engine/model/edits.h"
#include "engine/model/validation.h"
#include "engine/prepare/preparation.h"
#include "tests/support/imports.h"
#include "tests/support/suite.h"

using namespace gridwright;
using namespace gridwright::test;

class RunningCostsTest : public QObject {
    Q_OBJECT

    using Edit = std::function<void(Case&)>;

    /// With a generator of 20 to 100 MW.
    static OpenedStudy withCurve(const QByteArray& row) {
        return openText("a.m", "function mpc = a\nmpc.version = '2';\nmpc.baseMVA = 100;\n"
                               "mpc.bus = [1 3 50 0 0 0 1 1 0 100 1 1.1 0.9];\nmpc.branch = zeros(0, 13);\n"
                               "mpc.gen = [1 50 0 9 -9 1 100 1 100 20];\nmpc.genfuel = {'coal'};\nmpc.gencost = [" +
                                   row + "];");
    }

    static QString messagesOf(const std::vector<Finding>& findings, Severity severity) {
        QStringList messages;
        for (const Finding& finding : findings) {
            if (finding.severity == severity)
                messages << QString::fromStdString(concat(finding.place.key, ": ", finding.message));
        }
        return messages.join('\n');
    }

    static Case daysWith(const Edit& edit) {
        Case network = loadExample("garver6-days").network;
        edit(network);
        return network;
    }

    static Edit scalingCosts(double factor) {
        return [factor](Case& own) {
            for (Generator& unit : own.generators)
                unit.costPerMwh = *unit.costPerMwh * factor;
        };
    }

private slots:
    void costUnitsAreReadAsPeopleWriteThem() {
        const std::vector<std::pair<CostUnit, std::vector<std::string>>> spellings{
            {{1e6, "$"}, {"M$", "$M", "$m", "MM$", "$ million", "10^6 $", "M$ (2020)"}},
            {{1e6, "USD"}, {"MUSD", "mUSD", "USD mn", "millions of USD", "1e6 USD"}},
            {{1e6, "EUR"}, {"MEUR", "million EUR", "Mio. EUR"}},
            {{1e6, "€"}, {"M€", "€m"}},
            {{1e3, "$"}, {"k$", "K$", "$'000", "x1000 $"}},
            {{1e3, "EUR"}, {"kEUR", "TEUR"}},
            {{1e3, "US$"}, {"10^3 US$", "10³ US$", "US$ 1,000"}},
            {{1e9, "£"}, {"£bn", "billion £"}},
            {{1e9, ""}, {"bn"}},
            {{1e6, "MXN"}, {"MMXN", "M MXN"}},
            {{1e3, "KRW"}, {"kKRW"}}};
        for (const auto& [unit, texts] : spellings) {
            for (const std::string& text : texts)
                QVERIFY2(readCostUnit(text) == unit, text.c_str());
        }
        for (const char* currency : {"$", "EUR", "MXN", "KRW", "MYR", "KES", "BRL", "GBP", "MX$", "R$", "kr", "RMB"})
            QVERIFY2(readCostUnit(currency) == CostUnit({1, currency}), currency);
        for (const char* text : {"points", "MW", "MWh", "pu", "M$/km", "Mshells", "100 $"})
            QVERIFY2(!readCostUnit(text), text);
    }

    void impossibleFiguresAreErrors() {
        const std::vector<std::pair<Edit, QString>> faults{
            {[](Case& own) { own.annualChargeRate = 8; }, "write 8 % as 0.08"},
            {[](Case& own) { own.unservedCostPerMwh = 0; }, "unserved_cost_per_mwh: "},
            {[](Case& own) { own.co2PricePerT = -1; }, "co2_price_per_t: "},
            {[](Case& own) { own.generators[0].costSteps = "50@30 100@20"; },
             "cost_steps: The generator Gas 1 at bus 1"},
            {[](Case& own) { own.generators[0].quadraticCost = -1; }, "cost_per_mw2h: "},
            {[](Case& own) { own.generators[0].mustRunMw = 151; }, "above its maximum of 150 MW"},
            {[](Case& own) { own.links = {{.to = 1, .lossShare = 1}}; }, "loss_share: "},
            {[](Case& own) { own.stages[0].years = 0; }, "years: Stage 1"},
            {[](Case& own) { own.scenarios[0].probability = 0; }, "Every probability is 0"},
            {[](Case& own) { own.hours.profiles[2].shares[9] = std::nan(""); }, "sun: "},
            {[](Case& own) { own.hours.profiles[0].shares.pop_back(); }, "one share for each row"}};
        for (const auto& [edit, message] : faults)
            VERIFY_CONTAINS(messagesOf(validateCase(daysWith(edit)), Severity::Error), message);
        const Case odd = daysWith([](Case& own) { own.costUnit = "points"; });
        VERIFY_CONTAINS(messagesOf(validateSettings(odd, forHours({})), Severity::Error),
                        "\"points\" is not understood");
        QVERIFY(validateSettings(odd, {.dispatch = Dispatch::Reschedule}).empty());
    }

    void doubtfulFiguresAreWarnedOfUnderTotalCostAlone() {
        const std::vector<std::pair<Edit, QString>> doubts{
            {scalingCosts(1e-3), "per kWh"},
            {scalingCosts(1e-6), "not in the cost unit"},
            {scalingCosts(0), "No generator has a running cost"},
            {[](Case& own) { own.generators[1].costPerMwh.reset(); }, "Coal 3 at bus 3 has no running cost"},
            {[](Case& own) { own.unservedCostPerMwh = 80; }, "less than the 85 of the generator Gas 1"},
            {[](Case& own) { own.generators[0].co2TPerMwh = 500; }, "kg/MWh"},
            {[](Case& own) { own.co2PricePerT = 0.03; }, "per kg"},
            {[](Case& own) { own.costUnit = "$"; }, "very little"},
            {[](Case& own) { own.hours.rows[0].weight += 8736; }, "add up to 17472 h"},
            {[](Case& own) { own.hours.profiles[1].shares[4] = 1.5; }, "wind reaches 1.5 in row 5"},
            {[](Case& own) { own.hours = {}; }, "the case has no hours"},
            {[](Case& own) { own.scenarios[0].probability = 0.9; }, "add up to 0.9"},
            {addStage, "how long stage 1 lasts"}};
        for (const auto& [edit, message] : doubts) {
            const Case network = daysWith(edit);
            VERIFY_CONTAINS(messagesOf(validateSettings(network, forHours({})), Severity::Warning), message);
            QVERIFY(validateCase(network).empty() &&
                    validateSettings(network, {.dispatch = Dispatch::Reschedule}).empty());
        }
        for (const char* name : {"garver6-days", "ieee24-year"})
            QVERIFY(validateSettings(loadExample(name).network, {.objective = Objective::TotalCost}).empty());
    }

    void matpowerCurvesGoInAndOut() {
        const std::vector<std::tuple<QByteArray, std::optional<double>, double, std::string, QString>> curves{
            {"2 0 0 2 14 0", 14, 0, "", "Running costs."},
            {"2 0 0 4 0 0.02 14 300", 14, 0.02, "", "constant term"},
            {"2 0 0 1 300", 0, 0, "", "constant term"},
            {"1 0 0 3 20 500 60 900 100 1700", {}, 0, "60@10 100@20", "1 in steps"},
            {"1 0 0 4 20 200 40 800 60 900 100 1700", {}, 0, "60@17.5 100@20", "whose slope falls"},
            // From 20 to 100 MW, the cost rises from 360 to 1000.
            {"2 0 0 3 -0.1 20 0", 8, 0, "", "bends down"},
            {"1 0 0 9 20 500", {}, 0, "", "gives no curve"}};
        for (const auto& [row, linear, quadratic, steps, note] : curves) {
            const OpenedStudy opened = withCurve(row);
            VERIFY_CONTAINS(joined(opened.notes.read) + joined(opened.notes.warnings()), note);
            const Generator& unit = opened.study.network.generators[0];
            QVERIFY2(unit.costPerMwh == linear && unit.quadraticCost == quadratic && unit.costSteps == steps, row);
            const Scratch folder;
            writeStudy(opened.study, folder.path("b.m"));
            const Generator again = openStudy(folder.path("b.m")).study.network.generators[0];
            QVERIFY2(costStepsOf(again, 100) == costStepsOf(unit, 100) && again.fuel == "coal", row);
        }
        // The chord of P³ from 20 to 28 MW has the slope 20² + 20 · 28 + 28².
        const std::vector<CostStep> cubic = costStepsOf(withCurve("2 0 0 4 1 0 0 0").study.network.generators[0], 100);
        QVERIFY(cubic.size() == 10 && cubic.front() == CostStep({28, 1744}));
    }

    void preparingKeepsHoursAndGrowsTheCurves() {
        const Case before = daysWith([](Case& own) {
            own.generators[0].costSteps = "100@70 150@80";
            own.generators[1].quadraticCost = 0.03;
        });
        Preparation wanted = usualPreparation(before);
        wanted.growthPercent = 50;
        const Case after = prepareStudy(before, {.objective = Objective::TotalCost}, wanted).network;
        QVERIFY(after.hours == before.hours && after.co2PricePerT == 30 && after.loads[0].profile == "demand");
        QVERIFY(after.generators[0].costSteps == "150@70 225@80" && after.generators[1].quadraticCost == 0.02);
    }
};

GRIDWRIGHT_TEST(RunningCostsTest)
#include "running_costs_test.moc"
