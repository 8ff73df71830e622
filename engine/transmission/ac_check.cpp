#include "engine/transmission/ac_check.h"

#include "engine/flow/ac_flow.h"
#include "engine/flow/power_flow.h"
#include "engine/model/contingencies.h"
#include "engine/model/prices.h"
#include "engine/model/text.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace gridwright {
namespace {

using Breach = AcViolation::Kind;

constexpr double noticeableMva = 0.01;

/// The loads, generators and converters in service at a bus.
struct Substation {
    Complex loadMva;
    double linksMw = 0;     ///< What the links bring.
    bool generates = false; ///< Whether it can keep an island alive.
    double maxMw = 0;       ///< Infinite if a generator states none.
    std::optional<double> setpointPu;
    double fixedMvar = 0; ///< Of the generators without a setpoint.
    double minMvar = 0;   ///< Of the others.
    double maxMvar = 0;
};

/// Adds a generator or a converter.
void addReactiveSource(Substation& station, std::optional<double> setpointPu, std::optional<double> least,
                       std::optional<double> most) {
    const double minMvar = least.value_or(-infinity);
    const double maxMvar = most.value_or(infinity);
    if (setpointPu) {
        station.generates = true;
        station.setpointPu = setpointPu;
        station.minMvar += minMvar;
        station.maxMvar += maxMvar;
    } else {
        station.fixedMvar += std::min(std::max(0.0, minMvar), maxMvar);
    }
}

void addConverters(std::vector<Substation>& stations, const Case& network, const Situation& situation,
                   const FlowReport& dc) {
    const bool mayLoseLinks = !network.links.empty() && situation.outage >= countOf(network.corridors);
    const std::vector<int> lost = mayLoseLinks ? contingenciesOf(network)[*situation.outage].links : std::vector<int>();
    for (int row = 0; row < countOf(dc.linksMw); ++row) {
        const Link& link = network.links[row];
        const auto running = network.isLive(link) ? link.existing - static_cast<int>(std::ranges::count(lost, row)) : 0;
        for (int copy = 0; copy < running; ++copy) {
            addReactiveSource(stations[link.from], link.fromVoltagePu, link.fromMinMvar, link.fromMaxMvar);
            addReactiveSource(stations[link.to], link.toVoltagePu, link.toMinMvar, link.toMaxMvar);
        }
        stations[link.from].linksMw -= dc.linksMw[row];
        stations[link.to].linksMw += dc.linksMw[row] - running * link.lossMw;
    }
    for (Substation& station : stations)
        station.generates = station.generates || station.linksMw > noticeableMva;
}

std::vector<Substation> substationsOf(const Case& network, const Situation& situation, const FlowReport& dc) {
    const int condition = network.condition(situation.stage, situation.scenario);
    std::vector<Substation> stations(network.buses.size());
    for (const Load& load : network.loads) {
        if (network.isLive(load))
            stations[load.bus].loadMva += Complex(valueAt(load.mw, condition), valueAt(load.mvar, condition));
    }
    for (int row = 0; row < countOf(network.generators); ++row) {
        const Generator generator = asOneUnit(network.generators[row]);
        if (!network.isLive(generator) || std::ranges::count(dc.lostGenerators, row) > 0)
            continue;
        Substation& station = stations[generator.bus];
        station.generates = true;
        station.maxMw += generator.maxMw.empty() ? infinity : generator.maxMw[condition];
        addReactiveSource(station, generator.voltagePu, generator.minMvar, generator.maxMvar);
    }
    addConverters(stations, network, situation, dc);
    for (const int bus : dc.lostBuses)
        stations[bus] = {};
    return stations;
}

std::vector<std::string> missingForAc(const Case& network, std::span<const Substation> stations) {
    std::vector<std::string> missing;
    if (std::ranges::none_of(stations, [](const Substation& station) { return station.setpointPu.has_value(); }))
        missing.emplace_back("No generator in service has a voltage setpoint (v_set_pu).");
    if (!network.loads.empty() && std::ranges::all_of(network.loads, &Profile::empty, &Load::mvar))
        missing.emplace_back("No load has a reactive part (load_mvar).");
    return missing;
}

class AcStudy {
public:
    AcStudy(const Case& network, const FlowReport& dc, std::vector<Substation> stations)
        : network_(network), dc_(dc), grid_(network), stations_(std::move(stations)), buses_(stations_.size()) {
        for (int corridor = 0; corridor < countOf(dc.corridors); ++corridor) {
            circuits_.push_back(dc.corridors[corridor].circuits);
            if (circuits_.back() > 0)
                branches_.emplace_back(network.corridors[corridor], circuits_.back());
        }
        std::map<int, std::vector<int>> islands;
        for (int bus = 0; const int first : grid_.islands(circuits_))
            islands[first].push_back(bus++);
        for (const auto& island : islands)
            energise(island.second);
    }

    AcCheck run(ReactiveLimits limits, const std::stop_token& stop) {
        AcSolution solution = solveFrom(snapshotStart(), stop);
        if (!solution.converged)
            solution = solveFrom(dcStart(), stop);
        while (solution.converged && limits == ReactiveLimits::Enforced && releaseVoltages(solution))
            solution = solveFrom(solution.voltages, stop);
        if (!solution.converged) {
            check_.outcome = AcCheck::Outcome::NotConverged;
            check_.mismatchMva = solution.mismatch * network_.baseMva;
            check_.weakestBus = solution.weakestBus;
            return std::move(check_);
        }
        for (int bus = 0; bus < countOf(buses_); ++bus)
            judgeBus(bus, solution);
        for (int corridor = 0; corridor < countOf(circuits_); ++corridor)
            judgeCorridor(corridor, solution.voltages);
        std::ranges::stable_sort(check_.violations, {}, [](const AcViolation& violation) {
            return std::pair(violation.kind, -std::abs(violation.value - violation.limit));
        });
        check_.outcome = check_.violations.empty() ? AcCheck::Outcome::WithinLimits : AcCheck::Outcome::LimitsBroken;
        noteGaps();
        return std::move(check_);
    }

private:
    void energise(const std::vector<int>& island) {
        const int slack = *std::ranges::max_element(island, {}, [&](int bus) {
            const Substation& station = stations_[bus];
            return std::tuple(station.setpointPu.has_value(), station.generates, network_.buses[bus].reference,
                              dc_.generationMw[bus]);
        });
        if (!stations_[slack].generates)
            return;
        if (!stations_[slack].setpointPu)
            check_.gaps.push_back(concat("No generator in the island of bus ", network_.buses[slack].label,
                                         " has a voltage setpoint, so that bus was held at 1 pu."));
        double spareMw = 0;
        for (const int bus : island)
            spareMw += dc_.spareMw[bus];
        for (const int bus : island) {
            Substation& station = stations_[bus];
            const Bus& data = network_.buses[bus];
            if (const double loadMw = station.loadMva.real(); loadMw > 0)
                station.loadMva *= std::max(1 - dc_.unservedMw[bus] / loadMw, 0.0);
            // The DC flow counts the shunt as load.
            const Complex injectionMva(dc_.injectionsMw[bus] + data.shuntMw,
                                       station.fixedMvar - station.loadMva.imag());
            const double slackOnly = bus == slack ? 1 : 0;
            buses_[bus] = {.injection = injectionMva / network_.baseMva,
                           .shunt = Complex(data.shuntMw, data.shuntMvar) / network_.baseMva,
                           .holdsVoltage = station.setpointPu || bus == slack,
                           .slack = slack,
                           .slackShare = spareMw > noticeableMva ? dc_.spareMw[bus] / spareMw : slackOnly};
        }
    }

    std::vector<AcVoltage> snapshotStart() const {
        std::vector<AcVoltage> start;
        for (const Bus& bus : network_.buses) {
            if (!bus.voltagePu || *bus.voltagePu <= 0)
                return dcStart();
            start.push_back({*bus.voltagePu, bus.angleDeg.value_or(0) * radiansPerDegree});
        }
        // Some files count a transformer's vector group in the angles alone. From there Newton finds collapsed
        // voltages.
        for (int corridor = 0; corridor < countOf(circuits_); ++corridor) {
            const Branch& branch = grid_.branches[corridor];
            if (circuits_[corridor] > 0 &&
                std::cos(start[branch.from].angle - start[branch.to].angle - branch.shiftRad) < 0)
                return dcStart();
        }
        return start;
    }

    std::vector<AcVoltage> dcStart() const {
        std::vector<AcVoltage> start(buses_.size());
        if (DcFactors factors(grid_); factors.factorise(circuits_)) {
            const std::vector<double> anglesRad = factors.flow(dc_.injectionsMw).anglesRad;
            for (int bus = 0; bus < countOf(start); ++bus) {
                const int slack = buses_[bus].slack.value_or(bus);
                start[bus].angle =
                    anglesRad[bus] - anglesRad[slack] + network_.buses[slack].angleDeg.value_or(0) * radiansPerDegree;
            }
        }
        return start;
    }

    AcSolution solveFrom(std::vector<AcVoltage> start, const std::stop_token& stop) {
        for (int bus = 0; bus < countOf(start); ++bus) {
            if (buses_[bus].holdsVoltage)
                start[bus].magnitude = stations_[bus].setpointPu.value_or(1);
        }
        AcSolution solution = acPowerFlow(buses_, branches_, std::move(start), stop);
        check_.iterations += solution.iterations;
        return solution;
    }

    Complex generationMva(int bus, const AcSolution& solution) const {
        return solution.injections[bus] * network_.baseMva + stations_[bus].loadMva - stations_[bus].linksMw;
    }

    /// Fixes each generator that has passed a reactive limit at that limit. Says whether there was one.
    bool releaseVoltages(const AcSolution& solution) {
        const int before = check_.busesAtReactiveLimit;
        for (int bus = 0; bus < countOf(buses_); ++bus) {
            const Substation& station = stations_[bus];
            const double mvar = generationMva(bus, solution).imag() - station.fixedMvar;
            const double allowedMvar = std::min(std::max(mvar, station.minMvar), station.maxMvar);
            if (buses_[bus].holdsVoltage && buses_[bus].slack != bus && std::abs(mvar - allowedMvar) > noticeableMva) {
                buses_[bus].holdsVoltage = false;
                buses_[bus].injection += Complex(0, allowedMvar / network_.baseMva);
                ++check_.busesAtReactiveLimit;
            }
        }
        return check_.busesAtReactiveLimit > before;
    }

    void require(Breach kind, int row, double value, std::pair<double, double> range, double tolerance) {
        if (value < range.first - tolerance || value > range.second + tolerance)
            check_.violations.push_back({kind, row, value, value < range.first ? range.first : range.second});
    }

    void judgeBus(int bus, const AcSolution& solution) {
        AcBusState& state = check_.buses.emplace_back();
        const Substation& station = stations_[bus];
        const bool live = buses_[bus].slack.has_value();
        require(Breach::Unserved, bus, live ? dc_.unservedMw[bus] : station.loadMva.real(), {-infinity, 0},
                noticeableMva);
        if (!live)
            return;
        const Bus& data = network_.buses[bus];
        const AcVoltage voltage = solution.voltages[bus];
        state = {voltage.magnitude, voltage.angle / radiansPerDegree};
        require(Breach::Voltage, bus, voltage.magnitude,
                {data.minVoltagePu.value_or(0), data.maxVoltagePu.value_or(infinity)}, 1e-4);
        if (!station.generates)
            return;
        state.generationMva = generationMva(bus, solution);
        require(Breach::ActiveOutput, bus, state.generationMva.real(), {-infinity, station.maxMw}, noticeableMva);
        if (station.setpointPu)
            require(Breach::ReactiveOutput, bus, state.generationMva.imag(),
                    {station.fixedMvar + station.minMvar, station.fixedMvar + station.maxMvar}, noticeableMva);
    }

    void judgeCorridor(int row, std::span<const AcVoltage> voltages) {
        const Corridor& corridor = network_.corridors[row];
        AcCorridorState& state = check_.corridors.emplace_back(AcCorridorState{circuits_[row]});
        if (state.circuits == 0 || !buses_[corridor.from].slack)
            return;
        const AcBranch branch(corridor, state.circuits);
        const AcVoltage from = voltages[corridor.from];
        const AcVoltage to = voltages[corridor.to];
        state.fromMva = branch.atFrom(from.phasor(), to.phasor()) * network_.baseMva;
        state.toMva = branch.atTo(from.phasor(), to.phasor()) * network_.baseMva;
        if (corridor.resistancePu != 0)
            check_.lossesMw = check_.lossesMw.value_or(0) + state.lossMw();
        require(Breach::Angle, row, std::remainder((from.angle - to.angle) / radiansPerDegree, 360),
                {corridor.minAngleDeg.value_or(-infinity), corridor.maxAngleDeg.value_or(infinity)}, 1e-3);
        if (const std::optional<double> ratingMw = dc_.corridors[row].ratingMw) {
            state.loading = std::max(std::abs(state.fromMva), std::abs(state.toMva)) / (state.circuits * *ratingMw);
            require(Breach::Overload, row, 100 * *state.loading, {0, 100}, 1e-3);
        }
    }

    void noteGaps() {
        const auto note = [&](int count, std::string_view one, std::string_view many, std::string_view what) {
            if (count > 0)
                check_.gaps.push_back(concat("Not checked: ", what, " of ", countInWords(count, one, many), "."));
        };
        int unbounded = 0;
        int unlimited = 0;
        for (int bus = 0; bus < countOf(buses_); ++bus) {
            const Bus& data = network_.buses[bus];
            unbounded += buses_[bus].slack && !(data.minVoltagePu && data.maxVoltagePu) ? 1 : 0;
            unlimited += std::isinf(stations_[bus].minMvar) || std::isinf(stations_[bus].maxMvar) ? 1 : 0;
        }
        int unrated = 0;
        int lossless = 0;
        for (int row = 0; row < countOf(circuits_); ++row) {
            const Corridor& corridor = network_.corridors[row];
            unrated += circuits_[row] > 0 && !corridor.capacityMw ? 1 : 0;
            lossless += circuits_[row] > 0 && corridor.existing == 0 && corridor.resistancePu == 0 ? 1 : 0;
        }
        note(unbounded, "bus without limits", "buses without limits", "the voltage");
        note(unrated, "unrated corridor", "unrated corridors", "the loading");
        note(unlimited, "bus without limits", "buses without limits", "the reactive output");
        if (!check_.lossesMw)
            check_.gaps.emplace_back("No circuit has a resistance, so the losses are not known.");
        else
            note(lossless, "new corridor without resistance", "new corridors without resistance", "the losses");
        const auto activeOnly =
            std::ranges::count_if(network_.loads, [](const Load& load) { return load.inService && load.mvar.empty(); });
        if (activeOnly > 0)
            check_.gaps.push_back(concat("The reactive part of ", countInWords(activeOnly, "load"),
                                         " is not given, and was taken as 0."));
    }

    const Case& network_;
    const FlowReport& dc_;
    Grid grid_;
    std::vector<Substation> stations_;
    std::vector<int> circuits_;
    std::vector<AcBus> buses_;
    std::vector<AcBranch> branches_;
    AcCheck check_;
};

} // namespace

AcCheck acCheck(const Case& network, const Situation& situation, const FlowReport& dc, ReactiveLimits limits,
                const std::stop_token& stop) {
    AcCheck refusal;
    refusal.gaps = missingForAc(network, substationsOf(network, situation.intact(), {.linksMw = dc.linksMw}));
    return refusal.gaps.empty() ? AcStudy(network, dc, substationsOf(network, situation, dc)).run(limits, stop)
                                : refusal;
}

} // namespace gridwright
