#include "engine/economy/plain/hour_verifier.h"
#include "engine/model/economics.h"
#include "engine/model/names.h"
#include "engine/study/appraisal.h"
#include "engine/study/runner.h"
#include "tests/engine/economy/textbook_economy.h"
#include "tests/support/suite.h"

#include <QTest>

using namespace gridwright;
using namespace gridwright::test;

class SimulationTest : public QObject {
    Q_OBJECT

    static bool near(double found, double wanted, double within = 1e-4) { return std::abs(found - wanted) <= within; }

    /// Bus 1 sells at 10 and bus 2 at 30, and bus 3 takes 180 MW. Of a MW from bus 1, the direct line carries 2/3, and
    /// of one from bus 2 it carries 1/3. So its 100 MW allow 120 MW from bus 1, and 60 MW come from bus 2. One more MW
    /// at bus 3 takes two more from bus 2 and one less from bus 1, and costs 50.
    static Case congestedTriangle() {
        Case network = triangle();
        network.costUnit = "$";
        network.generators = {{.bus = 0, .maxMw = {400}, .costPerMwh = 10, .co2TPerMwh = 1},
                              {.bus = 1, .maxMw = {400}, .costPerMwh = 30}};
        network.loads[0].mw = {180};
        network.hours.rows = {{.weight = 2}};
        return network;
    }

    static Simulation simulated(Case network, const Settings& settings = {}, const Plan& plan = {}) {
        return *simulate(std::make_shared<const Case>(std::move(network)), settings, plan, {.keepsHourlyValues = true});
    }

private slots:
    void pricesAndRentsFollowTheHandCalculation() {
        const Simulation result = simulated(congestedTriangle());
        const SimulatedYear& year = result.years[0];
        QVERIFY(near(result.cost.total(), 2 * (120 * 10 + 60 * 30)));
        QVERIFY(near(result.cost.operation.co2T, 240));
        for (const auto& [bus, price] : {std::pair(0, 10.0), std::pair(1, 30.0), std::pair(2, 50.0)})
            QVERIFY(near(year.prices.in(0)[bus], price) && near(year.buses[bus].meanPrice, price));
        QVERIFY(near(year.flowsMw.in(0)[0], 100) && near(year.flowsMw.in(0)[1], 20) && near(year.flowsMw.in(0)[2], 80));
        QVERIFY(near(year.corridors[0].congestionRent, 2 * 100 * 40, 1e-3));
        QCOMPARE(year.corridors[0].congestedHours, 2);
        QCOMPARE(year.corridors[1].congestedHours + year.corridors[2].congestedHours, 0);
    }

    void parallelRowsAreCongestedTogether() {
        Case network = congestedTriangle();
        network.corridors[0].reactancePu = 0.2;
        network.corridors[0].capacityMw = 50;
        network.corridors.push_back(network.corridors[0]);
        const Simulation result = simulated(network);
        QCOMPARE(result.years[0].corridors[0].congestedHours, 2);
        QCOMPARE(result.years[0].corridors[3].congestedHours, 2);
    }

    void aCaseWithoutHoursIsOneHourForTheYear() {
        Case network = congestedTriangle();
        network.hours = {};
        QVERIFY(near(simulated(network).cost.total(), 8760 * 3000, 1e-2));
    }

    /// Equal marginal costs: 10 + 0.2 · P₁ = 30 + 0.1 · (180 − P₁) gives P₁ = 126.67.
    void quadraticCostsMeetAtEqualMarginalCost() {
        Case network = congestedTriangle();
        network.corridors[0].capacityMw.reset();
        network.generators[0].quadraticCost = 0.1;
        network.generators[1].quadraticCost = 0.05;
        const double first = 380.0 / 3;
        const double second = 180 - first;
        const double wanted = 2 * (10 * first + 0.1 * first * first + 30 * second + 0.05 * second * second);
        for (const double maxMw : {400.0, 9999.0, 1e6}) {
            network.generators[0].maxMw = network.generators[1].maxMw = {maxMw};
            const Simulation result = simulated(network);
            QVERIFY(near(result.cost.total(), wanted, 1e-5 * wanted));
            QVERIFY(near(result.years[0].buses[2].meanPrice, 10 + 0.2 * first, 0.2));
        }
    }

    /// If the unit at bus 2 fails, bus 1 gives all, of which the direct line carries 2/3. So only 150 MW can be served,
    /// and the cheapest way is from bus 1 alone.
    void aLostGeneratorIsPickedUpByTheOthers() {
        Case network = congestedTriangle();
        network.contingencies = {{"Unit", "generator", "", 2}};
        const Settings settings{
            .security = Security::SingleOutage, .objective = Objective::TotalCost, .outages = Outages::Listed};
        const auto shared = std::make_shared<const Case>(network);
        QVERIFY(near(simulated(network, settings).cost.total(), 2 * (150 * 10 + 30 * 5000), 1e-2));
        QVERIFY(near(check(shared, settings, Plan(1, 3)).verdict->cost, 2 * (150 * 10 + 30 * 5000), 1e-2));
    }

    /// A second direct circuit, or one from 2 to 3, and what each saves of 6,000. With the first, bus 1 gives all
    /// 180 MW for 3,600. With the second, the direct line carries 3/5 of a MW from bus 1 and 1/5 from bus 2, so bus 1
    /// gives 160 MW, for 4,400 in all. With both it gives all.
    void appraisalFollowsBothTests() {
        const auto network = std::make_shared<const Case>(congestedTriangle());
        const Appraisal appraisal = *appraise(network, {}, planOf(*network, "1-3=1,2-3=1"));
        QCOMPARE(appraisal.projects.size(), 2);
        QVERIFY(near(appraisal.projects[0].yearlyCharge, 0.8));
        QVERIFY(near(appraisal.projects[0].putIn->cost(), 2400) && near(appraisal.projects[0].takenOut->cost(), 800));
        QVERIFY(near(appraisal.projects[1].putIn->cost(), 1600) && near(appraisal.projects[1].takenOut->cost(), 0));
    }

    /// Energy costs 10 at night and 30 by day. The store buys 50 MWh, keeps 45 and sells 36, which saves 1,080 − 500.
    void aStoreMovesCheapEnergyToTheDearHour() {
        Case network = congestedTriangle();
        network.corridors[0].capacityMw = network.corridors[1].capacityMw = network.corridors[2].capacityMw =
            std::nullopt;
        network.hours = {{{.weight = 1}, {.weight = 1}}, {{"night", {1, 0}}}};
        network.generators[0].profile = "night";
        network.storage = {
            {.bus = 2, .powerMw = 50, .energyMwh = 100, .chargeEfficiency = 0.9, .dischargeEfficiency = 0.8}};
        const Simulation result = simulated(network);
        QVERIFY(near(result.cost.total(), 1800 + 5400 - 580, 1e-2));
        QVERIFY(near(result.years[0].storageMw.in(0)[0], -50, 1e-2) &&
                near(result.years[0].storageMw.in(1)[0], 36, 1e-2));
        QVERIFY(near(result.years[0].storage[0].revenue, 580, 1e-1));
    }

    /// 200 t allow bus 1 only 100 MW in each of the two hours. A tonne more would save 30 − 10.
    void aCapOnCo2HasAPrice() {
        Case network = congestedTriangle();
        network.stages[0].co2CapT = 200;
        const Simulation result = simulated(network);
        QVERIFY(near(result.cost.total(), 2 * (100 * 10 + 80 * 30), 0.03) &&
                near(result.cost.operation.co2T, 200, 0.0015));
        QVERIFY(near(result.cost.years[0].co2CapPrice, 20) && near(result.years[0].prices.in(0)[2], 30));
        // No CO2 at all is reached at the same price, though any higher one would do too.
        network.stages[0].co2CapT = 0;
        network.corridors[2].capacityMw = 200;
        QVERIFY(near(simulated(network).cost.years[0].co2CapPrice, 20));
    }

    /// Half of each further MWh comes at 10, and half at 30.
    void aRenewableShareBlendsThePrice() {
        Case network = congestedTriangle();
        network.generators[1].fuel = "hydro";
        network.stages[0].renewableShare = 0.5;
        QVERIFY(near(simulated(network).years[0].prices.in(0)[2], 20));
    }

    /// The link must carry 20 MW from bus 1, whose only unit emits CO2.
    void aCapThatNothingMeetsIsImpossible() {
        Case network = congestedTriangle();
        network.corridors[0].existing = network.corridors[1].existing = 0;
        network.links = {{.from = 0, .to = 2, .minMw = 20}};
        network.stages[0].co2CapT = 10;
        const Run run = check(std::make_shared<const Case>(network), forHours({}), Plan(1, 3));
        QCOMPARE(run.status, Status::Infeasible);
        QCOMPARE(simulated(network).cost.years[0].impossibleHours, 1);
    }

    void theVerifierBelievesNoFalseClaim() {
        const Economy economy(congestedTriangle(), forHours({}));
        const StudiedYear studied(economy, 0, 0, Plan(1, 3), {});
        // Too much for the direct line; within the limits but dear; and out of balance.
        for (const std::vector<double>& dispatchMw :
             {std::vector{180.0, 0.0, -180.0}, {90.0, 90.0, -180.0}, {100.0, 0.0, -180.0}}) {
            const ClaimedHour claim{dispatchMw, {{std::nullopt, {10, 10, 10}}}};
            QVERIFY(near(HourVerifier(studied, {}).price(0, {&claim, 1}, false).year.operation.cost(), 6000));
        }
    }

    void reproducesTheReference_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("rows");
        QTest::addColumn<bool>("isSecure");
        QTest::addColumn<double>("total");
        const auto add = [](const char* name, const char* rows, double total, bool isSecure = false) {
            QTest::addRow("%s: %s%s", name, rows, isSecure ? ", N-1" : "") << name << rows << isSecure << total;
        };
        add("garver6-days", "", 5137.3341);
        add("garver6-days", "9 9 9 11 14 14", 91.3853);
        add("garver6-days", "9 9 9 11 14 14", 217.9290, true);
        add("garver6-joint", "9 9 9 generator 5 5 5 5 storage 1 1 link 1", 85.2085);
        add("rts73-days", "", 958.9709);
        add("rts73-days", "29 30 36 77 77 100 100 107", 890.1929);
        add("rts73-joint", "", 956.4330);
        add("rts73-joint", "29 30 36 77 77 78 78 100 107 generator 104 105 storage 4 4 4 5 5 5", 881.8539);
        add("rts73-year", "", 934.9836);
        add("rts73-year", "29 30 36 77 77 100 100 107", 838.7495);
        add("rts73-year", "29 30 36 77 77 78 100 107", 837.5407);
    }

    void reproducesTheReference() {
        QFETCH(QString, name);
        QFETCH(QString, rows);
        QFETCH(bool, isSecure);
        QFETCH(double, total);
        const std::shared_ptr<const Case> network = namedCase(name);
        if (!network)
            QSKIP("This test needs a case from ../shared.");
        Plan plan(1, projectCountOf(*network));
        ProjectKind kind = ProjectKind::Corridor;
        for (const QString& word : rows.split(' ', Qt::SkipEmptyParts)) {
            kind = fromName<ProjectKind>(word.toStdString()).value_or(kind);
            if (word.toInt() > 0)
                ++plan.at(0, *findProject(*network, {kind, word.toInt() - 1}));
        }
        const Settings settings{.security = isSecure ? Security::SingleOutage : Security::None,
                                .objective = Objective::TotalCost};
        const TotalCost cost = simulate(network, settings, plan, {.threads = 1})->cost;
        QVERIFY(near(cost.total(), total));
        QVERIFY(simulate(network, settings, plan, {.threads = 3})->cost == cost);
        QVERIFY(near(check(network, settings, plan).verdict->cost, total));
    }
};

GRIDWRIGHT_TEST(SimulationTest)
#include "simulation_test.moc"
