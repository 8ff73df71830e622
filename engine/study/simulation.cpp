#include "engine/study/simulation.h"

#include "engine/model/economics.h"
#include "engine/model/text.h"
#include "engine/model/validation.h"
#include "engine/search/year_dispatcher.h"
#include "engine/study/run_steps.h"
#include "engine/study/year_ledger.h"

#include <chrono>

namespace gridwright {
namespace {

void requireRoomForHourlyValues(const Case& network, const Problem& problem) {
    constexpr double mostGigabytes = 4;
    const std::size_t rows =
        2 * network.buses.size() + network.generators.size() + network.corridors.size() + network.links.size();
    const double gigabytes = 1e-9 * sizeof(float) * static_cast<double>(rows) * network.hours.count() *
                             problem.stageCount() * problem.scenarioCount();
    if (gigabytes > mostGigabytes)
        throw InputError(concat("The results of every hour would take ", formatNumber(gigabytes, 1),
                                " GB, and Gridwright keeps at most ", mostGigabytes,
                                " GB. Simulate one stage at a time, or fewer hours."));
}

class Simulator {
public:
    Simulator(const Case& network, const Economy& economy, const SimulationRequest& request)
        : network_(network), economy_(economy), request_(request), dispatcher_(economy, request.threads, request.stop) {
    }

    YearCost simulate(SimulatedYear& year, const Plan& plan, int stage) {
        prepareYear(year, network_, request_.keepsHourlyValues);
        dispatcher_.start(plan, stage, year.scenario);
        year.circuits.resize(network_.corridors.size());
        for (int corridor = 0; const int circuits : dispatcher_.circuits())
            year.circuits[economy_.rowOf(corridor++)] += circuits;
        YearLedger whole(network_, economy_);
        // The ledgers of a few blocks at a time are added up in their order.
        constexpr int blocksAtOnce = 128;
        for (int first = 0; first < dispatcher_.blockCount(); first += blocksAtOnce) {
            std::vector<YearLedger> ledgers(std::min(blocksAtOnce, dispatcher_.blockCount() - first),
                                            YearLedger(network_, economy_));
            dispatcher_.dispatch(
                first, countOf(ledgers),
                [&](int block, int hour, const DispatchedHour& dispatch, const NetworkLimits& limits) {
                    ledgers[block - first].enter(hour, dispatch, limits, year);
                },
                [&](int, int begin, int end) { report(end - begin); });
            for (const YearLedger& ledger : ledgers)
                whole.add(ledger);
        }
        YearCost cost = whole.close(year);
        cost.co2CapPrice = dispatcher_.capPrices()[0];
        cost.renewableSharePrice = dispatcher_.capPrices()[1];
        return cost;
    }

private:
    void report(int hours) {
        const Problem& problem = economy_.problem();
        const std::scoped_lock lock(mutex_);
        hoursDone_ += hours;
        if (request_.sink)
            request_.sink(hoursDone_ / economy_.hours().count() / problem.stageCount() / problem.scenarioCount());
    }

    const Case& network_;
    const Economy& economy_;
    const SimulationRequest& request_;
    YearDispatcher dispatcher_;
    std::mutex mutex_;
    double hoursDone_ = 0;
};

} // namespace

std::optional<Simulation> simulate(std::shared_ptr<const Case> network, const Settings& settings, const Plan& plan,
                                   const SimulationRequest& request) {
    const auto start = std::chrono::steady_clock::now();
    Simulation result{.network = std::move(network), .settings = forHours(settings)};
    const Case& own = *result.network;
    requireNetwork(own, "A simulation");
    const std::vector<Finding> findings = validateStudy(own, result.settings);
    throwIfErrors(findings);
    if (plan != Plan())
        requirePlanFits(own, plan);
    const Economy economy(own, result.settings);
    const Problem& problem = economy.problem();
    if (request.keepsHourlyValues)
        requireRoomForHourlyValues(own, problem);
    result.notes = notesOnHours(own, result.settings);

    const Plan built = economy.portfolio().fromCasePlan(plan);
    result.plan = economy.portfolio().toCasePlan(built);
    std::ranges::move(economy.portfolio().brokenRules(own, built), std::back_inserter(result.notes));
    if (!built.additions().empty() && !economy.portfolio().withinCounts(built))
        result.notes.emplace_back(
            "The plan builds more than max_new allows, or less than min_new demands. It is simulated as given.");
    Simulator simulator(own, economy, request);
    std::vector<YearCost> costs;
    for (int stage = 0; stage < problem.stageCount(); ++stage) {
        for (int scenario = 0; scenario < problem.scenarioCount(); ++scenario) {
            SimulatedYear& year = result.years.emplace_back(SimulatedYear{problem.caseStage(stage), scenario});
            costs.push_back(simulator.simulate(year, built, stage));
            if (request.stop.stop_requested())
                return std::nullopt;
        }
    }
    result.cost = economy.totalOf(built, std::move(costs));
    result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return result;
}

std::vector<std::string> notesOnHours(const Case& network, const Settings& settings) {
    std::vector<std::string> notes;
    for (const Finding& finding : validateSettings(network, settings))
        notes.push_back(finding.message);
    if (settings.security != Security::None && std::ranges::any_of(contingenciesOf(network), &Contingency::movesPower))
        notes.emplace_back(
            "When a listed contingency takes out a generator, link or bus, the other generators pick up the "
            "difference. The hours check the flows that follow, but not whether those generators have room for it.");
    Settings meshed = settings;
    meshed.outages = Outages::Meshed;
    if (settings.security != Security::None && settings.outages == Outages::All) {
        if (const int radial = countOf(studiedOutages(network, settings)) - countOf(studiedOutages(network, meshed));
            radial > 0)
            notes.push_back(concat("The existing network has ", countInWords(radial, "radial circuit"),
                                   ". Under preventive N-1, such a circuit carries nothing until a plan adds a second "
                                   "path. To leave those outages out, study the meshed ones."));
    }
    return notes;
}

} // namespace gridwright
