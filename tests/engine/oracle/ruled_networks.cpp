#include "tests/engine/oracle/ruled_networks.h"

#include "tests/engine/oracle/exact_dispatch.h"
#include "tests/engine/oracle/rough_flows.h"

#include <cmath>
#include <numeric>

namespace gridwright::oracle {
namespace {

/// About what each circuit carries when the peak's schedule is followed.
std::vector<double> scheduledFlowsMw(const Case& network, Settings settings, const std::vector<int>& circuits,
                                     const Outage& outage) {
    settings.slack = settings.dispatch == Dispatch::Fixed ? settings.slack : Slack::Distributed;
    settings.dispatch = Dispatch::Fixed;
    const Injections injections = injectionsOf(network, settings, network.conditionCount() - 1, outage);
    Case drawn{.buses = network.buses, .corridors = network.corridors};
    const auto draw = [&](int bus, const Rational& mw) { drawn.loads.push_back({.bus = bus, .mw = {mw.get_d()}}); };
    for (int bus = 0; const Rational& mw : injections.demandMw)
        draw(bus++, mw);
    for (const Unit& unit : injections.units)
        draw(unit.bus, -unit.maxMw);
    for (const Transfer& transfer : injections.transfers) {
        draw(transfer.from, transfer.maxMw);
        draw(transfer.to, -transfer.maxMw);
    }
    return roughFlowsMw(drawn, outage.circuitsLeft(circuits));
}

class RuledStudyMaker {
public:
    explicit RuledStudyMaker(std::uint64_t seed) : random_(seed) {}

    test::RandomStudy make() && {
        chooseSettings();
        mainBuses_ = random_.between(3, 5);
        const int otherBuses = random_.chance(0.25) ? random_.between(1, 3) : 0;
        buses_ = mainBuses_ + otherBuses;
        network_.buses = test::emptyBuses(buses_).buses;
        addSystem(0, mainBuses_);
        if (otherBuses > 0)
            addSystem(mainBuses_, otherBuses);
        addLinks();
        if (random_.chance(0.3))
            addTransformer();
        switchOffSome();
        addCandidates();
        addContingencies();
        addRatings();
        return {std::make_shared<const Case>(std::move(network_)), settings_};
    }

private:
    template <class Value>
    Value oneOf(std::initializer_list<Value> values) {
        return values.begin()[random_.below(countOf(values))];
    }
    int otherThan(int bus, int first, int count) {
        return first + (bus - first + 1 + random_.below(count - 1)) % count;
    }

    void chooseSettings() {
        settings_.dispatch = oneOf({Dispatch::Fixed, Dispatch::Reschedule});
        settings_.security = random_.chance(0.88) ? Security::SingleOutage : Security::None;
        settings_.outages = oneOf({Outages::All, Outages::Meshed, Outages::Listed});
        settings_.emergencyRatings = random_.chance(0.6);
        settings_.emergencyFactor = oneOf({1.0, 1.0, 1.1, 1.25});
        settings_.redispatch = random_.chance(0.6) ? Redispatch::Preventive : Redispatch::Corrective;
        settings_.slack = oneOf({Slack::Reference, Slack::Distributed});
        if (random_.chance(0.1))
            settings_.shedToleranceMw = random_.between(0, 12);
        if (random_.chance(0.1))
            network_.stages.push_back({.discountFactor = oneOf({0.5, 0.8})});
        if (random_.chance(0.08))
            network_.scenarios = {{"A"}, {"B"}};
    }

    /// In whole MW. The last condition is the peak.
    Profile profile(double peakMw) {
        Profile values(network_.conditionCount());
        for (double& mw : values)
            mw = std::round(peakMw * random_.uniform(0.65, 1));
        values.back() = std::round(peakMw);
        return values;
    }
    Profile constant(double mw) const {
        Profile values(network_.conditionCount(), std::round(mw));
        return values;
    }

    Corridor& addCorridor(int from, int to) {
        const int existing = random_.chance(0.12) ? 0 : random_.chance(0.8) ? 1 : 2;
        return network_.corridors.emplace_back(Corridor{.from = from,
                                                        .to = to,
                                                        .existing = existing,
                                                        .reactancePu = random_.between(1, 8) / 20.0,
                                                        .cost = 1.0 * random_.between(5, 60),
                                                        .outage = random_.chance(0.88)});
    }

    /// A preventive dispatch matters only in a meshed network whose units stand apart, and have room.
    void addSystem(int first, int count) {
        const bool preventive = settings_.isPreventive();
        const auto anyBus = [&] { return first + random_.below(count); };
        double demandMw = 0;
        for (int bus = first, loaded = anyBus(); bus < first + count; ++bus) {
            if (bus == loaded || random_.chance(preventive ? 0.8 : 0.6))
                demandMw +=
                    network_.loads.emplace_back(Load{.bus = bus, .mw = profile(random_.between(20, 120))}).mw.back();
        }
        if (random_.chance(0.08))
            network_.loads.push_back({.bus = anyBus(), .mw = profile(-demandMw * random_.uniform(0.05, 0.3))});
        if (random_.chance(0.06))
            network_.generators.push_back(
                {.bus = anyBus(), .scheduledMw = constant(-10), .maxMw = constant(0), .minMw = constant(-15)});
        const int units = first == 0 ? random_.between(2, 4) : random_.between(random_.chance(0.2) ? 0 : 1, 2);
        const bool hasMinimums = random_.chance(0.5);
        for (int unit = 0; unit < units; ++unit) {
            const double mw = demandMw / units * random_.uniform(0.4, 1.4);
            Generator generator{.bus = preventive ? first + unit % count : anyBus(), .scheduledMw = profile(mw)};
            if (random_.chance(0.96))
                generator.maxMw = constant(mw + demandMw * random_.uniform(0, preventive ? 2.5 : 1.3));
            if (hasMinimums && random_.chance(0.75)) {
                for (const double scheduledMw : generator.scheduledMw)
                    generator.minMw.push_back(std::round(scheduledMw * random_.uniform(0.5, 1)));
            } else if (random_.chance(0.08)) {
                generator.minMw = constant(-mw * random_.uniform(0.2, 1));
            }
            network_.generators.push_back(generator);
        }
        if (random_.chance(0.5))
            network_.buses[anyBus()].reference = true;

        for (int bus = first + 1; bus < first + count; ++bus)
            addCorridor(random_.between(first, bus - 1), bus);
        const int chords =
            first > 0 ? random_.between(0, std::min(count - 1, 1)) : random_.between(preventive ? 3 : 1, 3);
        for (int added = 0; added < chords; ++added) {
            const int bus = anyBus();
            Corridor& chord = addCorridor(bus, otherThan(bus, first, count));
            chord.shiftDeg = random_.chance(0.05) ? random_.between(-3, 3) : 0;
        }
    }

    void addLink(int from, int to) {
        if (random_.chance(0.5))
            std::swap(from, to);
        Link link{.from = from,
                  .to = to,
                  .capacityMw = 1.0 * random_.between(15, to < mainBuses_ && from < mainBuses_ ? 90 : 60)};
        link.scheduledMw = profile(link.capacityMw * random_.uniform(-0.5, 0.7));
        if (random_.chance(0.3))
            link.minMw = oneOf({0, 0, 5, -5});
        link.lossMw = oneOf({0, 0, 1, 4});
        link.existing = oneOf({1, 1, 2, 3});
        network_.links.push_back(link);
    }

    void addLinks() {
        if (buses_ > mainBuses_) {
            for (int links = oneOf({0, 1, 1, 1, 2}); links > 0; --links) {
                const int bus = random_.below(mainBuses_);
                addLink(bus, random_.between(mainBuses_, buses_ - 1));
            }
            if (random_.chance(0.2))
                addCorridor(random_.below(mainBuses_), mainBuses_).existing = 0;
        }
        if (const int bus = random_.below(mainBuses_); random_.chance(0.35))
            addLink(bus, otherThan(bus, 0, mainBuses_));
    }

    /// Its third winding may end at a bus of its own, with or without a load.
    void addTransformer() {
        std::vector<int> ends(mainBuses_);
        std::ranges::generate(ends, [bus = 0]() mutable { return bus++; });
        random_.shuffle(ends);
        if (random_.chance(0.4)) {
            ends[2] = buses_++;
            if (random_.chance(0.5))
                network_.loads.push_back({.bus = ends[2], .mw = profile(random_.between(5, 30))});
        }
        for (int bus = countOf(network_.buses); bus <= buses_; ++bus)
            network_.buses.push_back({.label = std::to_string(bus + 1)});
        ends.resize(3);
        random_.shuffle(ends);
        const int existing = oneOf({0, 1, 1, 1, 2});
        for (const int bus : ends) {
            Corridor& winding = addCorridor(bus, buses_);
            winding.existing = existing;
            winding.cost = random_.between(1, 20);
            winding.transformer = "T";
        }
        std::vector<Corridor>& rows = network_.corridors;
        std::rotate(rows.begin() + random_.below(countOf(rows) - 2), rows.end() - 3, rows.end());
    }

    void switchOffSome() {
        for (Generator& generator : network_.generators)
            generator.inService = random_.chance(0.97);
        for (Link& link : network_.links)
            link.inService = random_.chance(0.95);
        for (Corridor& corridor : network_.corridors)
            corridor.inService = !corridor.transformer.empty() || random_.chance(0.98);
    }

    /// Most go where the network lacks a circuit, or would split without one.
    void addCandidates() {
        const auto ways = [&](int most) {
            return network_.stages.size() == 1 ? most + 1 : (most + 1) * (most + 2) / 2;
        };
        int plans = 1;
        const auto allowOneMore = [&](int row) {
            const int most = network_.corridors[row].maxNew;
            const int more = plans / ways(most) * ways(most + 1);
            if (more > 64 || !network_.corridors[row].inService)
                return;
            plans = more;
            const int required = random_.chance(0.02) ? 1 : 0;
            for (int other = 0; other < countOf(network_.corridors); ++other) {
                if (leadingRow(network_, other) == leadingRow(network_, row)) {
                    ++network_.corridors[other].maxNew;
                    network_.corridors[other].minNew += required;
                }
            }
        };
        for (const int lost : {0, 1}) {
            for (int row = 0; row < countOf(network_.corridors); ++row) {
                std::vector<int> circuits = circuitsWithAllBuilt(network_);
                circuits[row] -= lost;
                const std::vector<int> islandOf = islandsOf(network_, circuits);
                const Corridor& own = network_.corridors[row];
                if (lost == 0 ? circuits[row] == 0 : islandOf[own.from] != islandOf[own.to] && random_.chance(0.85))
                    allowOneMore(row);
            }
        }
        for (int attempt = 0; attempt < 8; ++attempt)
            allowOneMore(random_.below(countOf(network_.corridors)));
    }

    ContingencyItem anyItem(const std::string& label) {
        const double draw = random_.uniform();
        if (draw < 0.12)
            return {.contingency = label, .kind = "bus", .row = random_.between(1, buses_)};
        if (draw < 0.42)
            return {.contingency = label, .kind = "generator", .row = random_.between(1, countOf(network_.generators))};
        if (draw < 0.78 && !network_.links.empty())
            return {.contingency = label, .kind = "link", .row = random_.between(1, countOf(network_.links))};
        return {.contingency = label, .kind = "corridor", .row = random_.between(1, countOf(network_.corridors))};
    }

    void addContingencies() {
        std::vector<ContingencyItem>& items = network_.contingencies;
        for (int count = settings_.outages == Outages::Listed ? random_.between(1, 4) : random_.between(0, 2);
             count > 0; --count) {
            const std::string label = "K" + std::to_string(count);
            items.push_back(anyItem(label));
            while (random_.chance(0.3))
                items.push_back(random_.chance(0.25) ? ContingencyItem(items.back()) : anyItem(label));
        }
        random_.shuffle(items);
    }

    /// The case itself and, for a preventive study, copies with other schedules.
    std::vector<Case> dispatchesToRateFor() {
        std::vector<Case> dispatches(settings_.isPreventive() ? 6 : 1, network_);
        for (int index = 1; index < countOf(dispatches); ++index) {
            for (Generator& own : dispatches[index].generators) {
                const Profile& extreme = random_.chance(0.5) ? own.maxMw : own.minMw;
                if (!own.maxMw.empty())
                    own.scheduledMw = extreme;
            }
        }
        return dispatches;
    }

    /// Each situation gets the dispatch that adds least to the ratings. So one dispatch may not hold in all.
    std::vector<double> neededRatingsMw(const std::vector<int>& circuits) {
        const std::vector<Case> dispatches = dispatchesToRateFor();
        std::vector<Outage> outages = outagesToWithstand(network_, settings_);
        outages.emplace_back(network_);
        const auto sumOf = [](const std::vector<double>& mw) { return std::reduce(mw.begin(), mw.end()); };
        std::vector<double> neededMw(circuits.size());
        for (const Outage& outage : outages) {
            std::vector<std::vector<double>> choices;
            for (const Case& dispatch : dispatches) {
                std::vector<double>& mw = choices.emplace_back(scheduledFlowsMw(dispatch, settings_, circuits, outage));
                for (int row = 0; row < countOf(mw); ++row)
                    mw[row] =
                        std::max(neededMw[row], std::abs(mw[row]) / (outage.place ? settings_.emergencyFactor : 1));
            }
            neededMw = *std::ranges::min_element(choices, {}, sumOf);
        }
        return neededMw;
    }

    /// They lie near what one plan needs, so that they decide the answer.
    void addRatings() {
        const bool preventive = settings_.isPreventive();
        Plan plan(1, countOf(network_.corridors));
        for (int row = 0; row < plan.projects(); ++row)
            plan.at(0, row) = random_.chance(preventive ? 0.4 : 0.75) ? network_.corridors[row].maxNew : 0;
        const std::vector<double> neededMw = neededRatingsMw(circuitsUnder(network_, plan, 0));
        const double tightness =
            settings_.dispatch == Dispatch::Fixed ? 1 : random_.uniform(0.75, 1) * (preventive ? 1.05 : 1);
        for (int row = 0; Corridor & corridor : network_.corridors) {
            const double mw =
                std::max(neededMw[row++], preventive ? 3.0 : 15.0) * tightness * random_.uniform(0.97, 1.3);
            if (random_.chance(0.95))
                corridor.capacityMw = std::ceil(mw);
            if (random_.chance(0.6))
                corridor.emergencyMw = std::ceil(mw * random_.uniform(0.95, 1.6));
        }
    }

    Random random_;
    Case network_;
    Settings settings_;
    int mainBuses_ = 0;
    int buses_ = 0; ///< But for the star bus.
};

} // namespace

test::RandomStudy ruledStudy(std::uint64_t seed) {
    return RuledStudyMaker(seed).make();
}

} // namespace gridwright::oracle
