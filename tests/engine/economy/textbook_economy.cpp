#include "tests/engine/economy/textbook_economy.h"

#include "engine/flow/power_flow.h"
#include "engine/lp/linear_program.h"
#include "engine/model/economics.h"
#include "engine/model/projects.h"

#include <cmath>
#include <utility>

namespace gridwright::test {
namespace {

class TextbookYear {
public:
    TextbookYear(const Case& network, const Settings& settings, int stage, int scenario)
        : network_(network), settings_(settings), stage_(network.stages[stage]),
          condition_(network.condition(stage, scenario)), levels_(network.storage.size()) {}

    double cost() {
        for (hour_ = 0; hour_ < network_.hours.count(); ++hour_) {
            feeds_.assign(network_.buses.size(), {});
            addLoads();
            addGenerators();
            addLinks();
            addStores();
            addNetwork(std::nullopt);
            for (int lost = 0; lost < countOf(network_.corridors) && settings_.security != Security::None; ++lost)
                addNetwork(lost);
        }
        lp_.addRow(emissions_, -infinity, stage_.co2CapT.value_or(infinity) / 1e3);
        lp_.addRow(conventional_, -infinity,
                   stage_.renewableShare ? (1 - *stage_.renewableShare) * demandGwh_ : infinity);
        const LinearProgram::Outcome outcome = isDetermined_ ? lp_.solve() : LinearProgram::Outcome::Unknown;
        return outcome == LinearProgram::Outcome::Optimal      ? lp_.objective() / 1e3
               : outcome == LinearProgram::Outcome::Infeasible ? infinity
                                                               : NAN;
    }

private:
    double share(const std::string& profile) const {
        return profile.empty() ? 1 : network_.hours.profiles[*network_.hours.findProfile(profile)].shares[hour_];
    }
    /// Costs are in thousands.
    double weighted(double price) const { return network_.hours.weight(hour_) * price / 1e3; }
    int feed(int bus, double lower, double upper, double price) {
        const int column = lp_.addColumn(lower, upper, weighted(price));
        feeds_[bus].push_back({column, 1});
        return column;
    }

    void addLoads() {
        for (const Load& load : network_.loads) {
            const double mw = load.mw[condition_] * share(load.profile);
            feed(load.bus, mw > 0 ? -mw : 0, -mw, 0);
            demandGwh_ += weighted(std::max(mw, 0.0));
            if (mw > 0)
                feed(load.bus, 0, mw, network_.unservedCostPerMwh);
        }
    }

    void addGenerators() {
        for (const Generator& own : network_.generators) {
            const double size = own.existing * share(own.profile);
            std::vector<CostStep> steps = *parseCostSteps(own.costSteps);
            if (steps.empty())
                steps.push_back({0, *own.costPerMwh});
            steps.back().upToMw = infinity;
            std::vector<Term> output;
            for (double fromMw = 0; const CostStep& step : steps) {
                const double toMw = std::min(step.upToMw, own.maxMw[condition_]);
                output.push_back(
                    {feed(own.bus, 0, size * (toMw - fromMw), step.costPerMwh + network_.co2PricePerT * own.co2TPerMwh),
                     1});
                emissions_.push_back({output.back().column, weighted(own.co2TPerMwh)});
                conventional_.push_back({output.back().column, weighted(own.fuel == "gas" ? 1 : 0)});
                fromMw = toMw;
            }
            output.push_back({lp_.addColumn(0, infinity, weighted(network_.unservedCostPerMwh)), 1});
            lp_.addRow(output, size * own.mustRunMw, infinity);
        }
    }

    void addLinks() {
        for (const Link& own : network_.links) {
            const double minMw = own.existing * own.minMw.value_or(-own.capacityMw);
            feeds_[own.to].push_back(
                {feed(own.from, -own.existing * own.capacityMw, std::min(-minMw, 0.0), 0), own.lossShare - 1});
            feeds_[own.from].push_back({feed(own.to, std::min(minMw, 0.0), 0, 0), own.lossShare - 1});
        }
    }

    void addStores() {
        const std::vector<Hour> hours = network_.hours.empty() ? std::vector<Hour>(1) : network_.hours.rows;
        const double duration = hours[hour_].duration;
        for (int row = 0; const Store& own : network_.storage) {
            auto& [start, level] = levels_[row++];
            if (hour_ == 0 || hours[hour_ - 1].period != hours[hour_].period)
                start = level = lp_.addColumn(own.existing * own.startMwh.value_or(0),
                                              own.existing * own.startMwh.value_or(own.energyMwh));
            const int before = std::exchange(level, lp_.addColumn(0, own.existing * own.energyMwh));
            lp_.addRow({{level, 1},
                        {before, -std::pow(1 - own.lossShare, duration)},
                        {feed(own.bus, -own.existing * own.powerMw, 0, 0), duration * own.chargeEfficiency},
                        {feed(own.bus, 0, own.existing * own.powerMw, 0), duration / own.dischargeEfficiency}},
                       0, duration * own.existing * own.inflowMw * share(own.profile));
            if (!own.startMwh && (hour_ + 1 == countOf(hours) || hours[hour_ + 1].period != hours[hour_].period))
                lp_.addRow({{level, 1}, {start, -1}}, 0, 0);
        }
    }

    void addNetwork(std::optional<int> lost) {
        std::vector<std::vector<Term>> balances = feeds_;
        std::vector<int> standing(network_.corridors.size());
        std::vector<int> angles(balances.size());
        std::ranges::generate(angles, [&] { return lp_.addColumn(-infinity, infinity); });
        for (int row = 0; row < countOf(network_.corridors); ++row) {
            const Corridor& own = network_.corridors[row];
            const int circuits = own.existing - (lost == row ? 1 : 0);
            if (circuits <= 0 || !own.inService)
                continue;
            standing[row] = circuits;
            const double ratingMw = own.capacityMw.value_or(infinity) * (lost ? settings_.emergencyFactor : 1);
            const double susceptance = network_.baseMva / (own.reactancePu * own.tap);
            const double shiftMw = susceptance * own.shiftDeg * radiansPerDegree;
            const int flow = lp_.addColumn(-ratingMw, ratingMw);
            lp_.addRow({{flow, 1}, {angles[own.from], -susceptance}, {angles[own.to], susceptance}}, -shiftMw,
                       -shiftMw);
            if (own.minAngleDeg || own.maxAngleDeg)
                lp_.addRow({{angles[own.from], 1 / radiansPerDegree}, {angles[own.to], -1 / radiansPerDegree}},
                           own.minAngleDeg.value_or(-infinity), own.maxAngleDeg.value_or(infinity));
            balances[own.from].push_back({flow, -1.0 * circuits});
            balances[own.to].push_back({flow, 1.0 * circuits});
        }
        for (std::vector<Term>& terms : balances)
            lp_.addRow(std::move(terms), 0, 0);
        const Grid grid(network_);
        isDetermined_ = isDetermined_ && DcFactors(grid).factorise(standing);
    }

    const Case& network_;
    const Settings& settings_;
    const Stage& stage_;
    int condition_;
    std::vector<std::pair<int, int>> levels_; ///< By store: the columns of the period's start and of the last hour.
    std::vector<Term> emissions_;
    std::vector<Term> conventional_;
    double demandGwh_ = 0;
    int hour_ = 0;
    bool isDetermined_ = true;
    LinearProgram lp_;
    std::vector<std::vector<Term>> feeds_;
};

} // namespace

double TextbookEconomy::totalCost(const Plan& plan) {
    const Case& network = *study_.network;
    const double first = network.scenarios.front().probability.value_or(1);
    std::vector<int> built(plan.projects());
    double total = 0;
    double investment = 0;
    for (int stage = 0; stage < plan.stages(); ++stage) {
        for (int row = 0; row < plan.projects(); ++row) {
            built[row] += plan.at(stage, row);
            investment += plan.at(stage, row) * projectCost(network, row);
        }
        double year = network.annualChargeRate * investment;
        for (int scenario = 0; scenario < countOf(network.scenarios); ++scenario) {
            const int condition = network.condition(stage, scenario);
            const auto [found, isNew] = known_.try_emplace({condition, built});
            if (isNew)
                found->second = TextbookYear(builtOut(network, plan, stage), study_.settings, stage, scenario).cost();
            year += (scenario == 0 ? first : 1 - first) * found->second;
        }
        total += year * network.discountFactor(stage) * (plan.stages() > 1 ? *network.stages[stage].years : 1);
    }
    return total;
}

} // namespace gridwright::test
