#pragma once

#include "engine/model/case.h"
#include "engine/model/plan.h"
#include "engine/model/settings.h"
#include "engine/model/total_cost.h"

#include <cstdint>
#include <functional>
#include <memory>
#include <stop_token>

// The least-cost dispatch of every hour. Prices are in the currency for each MWh, and sums of money in the cost unit.
namespace gridwright {

/// A value for each hour and each row of one of the case's tables.
class HourlyValues {
public:
    HourlyValues() = default;
    HourlyValues(int hours, int rows) : rows_(rows), values_(static_cast<std::size_t>(hours) * rows) {}

    bool empty() const { return values_.empty(); }
    std::span<float> in(int hour) { return {values_.data() + offset(hour), static_cast<std::size_t>(rows_)}; }
    std::span<const float> in(int hour) const {
        return {values_.data() + offset(hour), static_cast<std::size_t>(rows_)};
    }

private:
    std::ptrdiff_t offset(int hour) const { return static_cast<std::ptrdiff_t>(hour) * rows_; }

    int rows_ = 0;
    std::vector<float> values_;
};

struct BusYear {
    double meanPrice = 0; ///< Over the hours, by their weights.
    double lowestPrice = infinity;
    double highestPrice = -infinity;
    double demandMwh = 0;
    double unservedMwh = 0;
};

struct GeneratorYear {
    double energyMwh = 0;
    double curtailedMwh = 0;
    double cost = 0; ///< Of fuel and CO2.
    double co2T = 0;
    double revenue = 0; ///< At its bus's prices.
};

/// Of a row of stores.
struct StoreYear {
    double chargedMwh = 0; ///< This and the next are as the network sees them.
    double dischargedMwh = 0;
    double revenue = 0; ///< What it sells less what it buys, at its bus's prices.
};

/// Of a corridor with all its circuits, or of a row of links.
struct FlowYear {
    double forwardMwh = 0; ///< From the From bus.
    double backwardMwh = 0;
    double peakMw = 0;         ///< In either direction.
    double congestedHours = 0; ///< Those of the year in which its limit, intact or after an outage, raises the cost.
    double congestionRent = 0; ///< Flow times the difference between the prices at its ends.
};

/// The whole system in one row of the hours.
struct SystemHour {
    enum class State : std::uint8_t { Dispatched, Impossible, Undecided }; ///< See YearCost. The last two hold zeros.

    State state = State::Dispatched;
    double costPerHour = 0; ///< In the currency.
    double demandMw = 0;
    double unservedMw = 0;
    double curtailedMw = 0;
    double co2TPerHour = 0;
    double meanPrice = 0; ///< Over the buses, by their demand.
    int congestedCorridors = 0;
    double storageMw = 0; ///< Discharge less charge.
};

/// One year of one scenario in one stage. Each list follows the case's table.
struct SimulatedYear {
    int stage = 0;
    int scenario = 0;
    std::vector<int> circuits; ///< In service, by corridor.
    std::vector<BusYear> buses;
    std::vector<GeneratorYear> generators;
    std::vector<FlowYear> corridors;
    std::vector<FlowYear> links;
    std::vector<StoreYear> storage;
    std::vector<SystemHour> hours;

    // These are empty unless the request asks for them.
    HourlyValues prices;      ///< By bus: what one more MWh of load there costs.
    HourlyValues unservedMw;  ///< By bus.
    HourlyValues outputsMw;   ///< By generator.
    HourlyValues flowsMw;     ///< By corridor.
    HourlyValues linkFlowsMw; ///< As sent.
    HourlyValues storageMw;   ///< By row of stores: discharge less charge.
    HourlyValues levelsMwh;   ///< At the end of the hour.
};

struct Simulation {
    std::shared_ptr<const Case> network;
    Settings settings; ///< After forHours.
    Plan plan;         ///< Over all the case's stages.
    TotalCost cost;
    std::vector<SimulatedYear> years; ///< In the order of `cost.years`.
    std::vector<std::string> notes;   ///< What the user must be told.
    double seconds = 0;
};

/// Takes the share of the work that is done, from 0 to 1. It is called from any thread, never from two at once.
using ShareSink = std::function<void(double)>;

struct SimulationRequest {
    int threads = 0; ///< 0 for all cores. The result does not depend on it.
    bool keepsHourlyValues = false;
    std::stop_token stop;
    ShareSink sink;
};

/// Plan() builds nothing. Nothing if stopped. Throws InputError if the study is not valid, or the hourly values would
/// take too much memory.
std::optional<Simulation> simulate(std::shared_ptr<const Case> network, const Settings& settings, const Plan& plan,
                                   const SimulationRequest& request = {});

/// What the user must be told of a valid study of the hours, such as prices that look wrong.
std::vector<std::string> notesOnHours(const Case& network, const Settings& settings);

} // namespace gridwright
