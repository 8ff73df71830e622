#include "tests/engine/oracle/hard_networks.h"

#include "tests/engine/oracle/rough_flows.h"

#include <array>
#include <charconv>
#include <cmath>
#include <numeric>

namespace gridwright::oracle {
namespace {

constexpr double leastReactancePu = 1e-9;
constexpr double mostTieReactancePu = 1e-5;

double toDigits(double value, int digits = 3) {
    std::array<char, 32> text{};
    const char* const end =
        std::to_chars(text.begin(), text.end(), value, std::chars_format::scientific, digits - 1).ptr;
    std::from_chars(text.data(), end, value);
    return value;
}

class StudyMaker {
public:
    explicit StudyMaker(std::uint64_t seed) : random_(seed), network_(test::emptyBuses(random_.between(3, 7))) {}

    test::RandomStudy make() && {
        chooseSettings();
        addGenerators(addLoads());
        addCorridors();
        if (random_.chance(0.12))
            addCancellingLoop();
        addCandidates();
        addCosts();
        addLimits();
        return {std::make_shared<const Case>(std::move(network_)), settings_};
    }

private:
    int busCount() const { return countOf(network_.buses); }
    int anyBus() { return random_.below(busCount()); }
    int busOtherThan(int bus) { return (bus + 1 + random_.below(busCount() - 1)) % busCount(); }
    Corridor& anyCorridor() { return network_.corridors[random_.below(countOf(network_.corridors))]; }
    bool hasOutages() const { return settings_.security == Security::SingleOutage; }
    double logUniform(double from, double to) { return from * std::pow(to / from, random_.uniform()); }
    double oneOf(std::initializer_list<double> values) { return values.begin()[random_.below(countOf(values))]; }

    void chooseSettings() {
        settings_.dispatch = random_.chance(0.45) ? Dispatch::Fixed : Dispatch::Reschedule;
        settings_.security = random_.chance(0.4) ? Security::SingleOutage : Security::None;
        if (hasOutages() && random_.chance(0.5))
            settings_.emergencyFactor = oneOf({1.1, 1.2, 1.35, 2});
        scaleMw_ = random_.chance(0.5) ? logUniform(30, 3000) : logUniform(0.05, 40'000);
        if (random_.chance(0.25))
            settings_.shedToleranceMw = random_.chance(0.4) ? 0 : toDigits(scaleMw_ * logUniform(1e-4, 0.3), 2);
        if (random_.chance(0.1))
            network_.stages.push_back({.discountFactor = toDigits(random_.uniform(0.3, 1), 2)});
        else if (random_.chance(0.04))
            network_.scenarios = {{"A"}, {"B"}};
        if (random_.chance(0.1))
            network_.baseMva = oneOf({1, 10, 1000});
        if (random_.chance(0.3))
            network_.buses[anyBus()].reference = true;
    }

    /// The last condition is the peak.
    Profile profile(double peakMw) const {
        Profile values(network_.conditionCount(), toDigits(peakMw * offPeak_));
        values.back() = toDigits(peakMw);
        return values;
    }
    Profile constant(double mw) const {
        Profile values(network_.conditionCount(), toDigits(mw));
        return values;
    }

    double anyPowerMw() {
        return std::max(scaleMw_ * (random_.chance(0.75) ? random_.uniform(0.1, 1) : logUniform(1e-6, 1)), 0.01);
    }

    /// Returns their sum at the peak.
    double addLoads() {
        offPeak_ = random_.uniform(0.5, 0.95);
        double totalMw = 0;
        const int loadedBus = anyBus();
        const auto add = [&](int bus, double mw) {
            totalMw += network_.loads.emplace_back(Load{.bus = bus, .mw = profile(mw)}).mw.back();
        };
        for (int bus = 0; bus < busCount(); ++bus) {
            if (bus == loadedBus || random_.chance(0.6))
                add(bus, anyPowerMw());
        }
        while (random_.chance(0.15))
            add(anyBus(), -std::min(anyPowerMw(), totalMw * random_.uniform(0.05, 0.6)));
        if (random_.chance(0.1)) {
            const Profile drawn = profile(-anyPowerMw());
            const double share = random_.chance(0.7) ? 0 : 0.4;
            network_.generators.push_back(
                {.bus = anyBus(), .scheduledMw = drawn, .maxMw = profile(drawn.back() * share), .minMw = drawn});
            totalMw -= drawn.back();
        }
        return totalMw;
    }

    void addGenerators(double demandMw) {
        std::vector<double> shares(random_.between(1, 4));
        for (double& share : shares)
            share = random_.chance(0.85) ? random_.uniform(0.2, 1) : logUniform(1e-4, 1);
        const double sum = std::accumulate(shares.begin(), shares.end(), 0.0);
        const bool hasMinimums = random_.chance(0.4);
        const std::optional<double> commonMaxMw =
            random_.chance(0.15) ? std::optional(demandMw * random_.uniform(1.02, 1.5)) : std::nullopt;
        for (const double share : shares) {
            const double mw = demandMw * share / sum;
            Generator generator{.bus = anyBus(), .scheduledMw = profile(mw)};
            generator.maxMw = constant(commonMaxMw.value_or(mw * logUniform(1.02, 4)));
            if (hasMinimums && random_.chance(0.7))
                generator.minMw = profile(mw * random_.uniform(0.1, 0.95));
            else if (random_.chance(0.05))
                generator.minMw = constant(-mw * random_.uniform(0.1, 1));
            network_.generators.push_back(generator);
        }
        random_.shuffle(network_.generators);
    }

    double tieReactance() {
        return random_.chance(0.25) ? leastReactancePu : logUniform(leastReactancePu, mostTieReactancePu);
    }

    Corridor& addCorridor(int from, int to, double reactancePu) {
        if (random_.chance(0.5))
            std::swap(from, to);
        Corridor corridor{.from = from, .to = to, .reactancePu = toDigits(reactancePu, random_.between(1, 3))};
        corridor.existing = random_.chance(0.15) ? 0 : random_.chance(0.7) ? 1 : random_.between(2, 3);
        if (random_.chance(0.04))
            corridor.reactancePu = -corridor.reactancePu;
        if (random_.chance(0.04))
            corridor.tap = toDigits(random_.uniform(0.9, 1.1));
        if (random_.chance(reactancePu > 1e-3 ? 0.06 : 0.004))
            corridor.shiftDeg = toDigits(oneOf({-1, 1}) * logUniform(0.1, 30), 2);
        return network_.corridors.emplace_back(corridor);
    }

    /// A tree or a ring, then chords and parallel corridors. Buses of one substation are joined by ties.
    void addCorridors() {
        const bool hasSubstations = random_.chance(0.6);
        std::vector<int> substation(busCount());
        for (int bus = 1; bus < busCount(); ++bus)
            substation[bus] = substation[bus - 1] + (hasSubstations && random_.chance(0.5) ? 0 : 1);
        const double wideShare = hasSubstations ? 0.15 : 0.9;
        const auto join = [&](int from, int to) {
            if (substation[from] == substation[to])
                addCorridor(from, to, tieReactance());
            else
                addCorridor(from, to, logUniform(random_.chance(wideShare) ? leastReactancePu : 0.003, 10));
        };
        const bool isRing = random_.chance(hasOutages() ? 0.6 : 0.3);
        for (int bus = 1; bus < busCount(); ++bus)
            join(isRing || random_.chance(0.5) ? bus - 1 : random_.below(bus), bus);
        if (isRing)
            join(busCount() - 1, 0);
        for (int bus = 2; bus < busCount(); ++bus) {
            if (substation[bus] == substation[bus - 2] && random_.chance(0.6))
                join(bus - 2, bus);
        }
        for (int chords = random_.between(0, 2); chords > 0; --chords) {
            const int bus = anyBus();
            join(bus, busOtherThan(bus));
        }
        while (random_.chance(0.25)) {
            const Corridor twin = anyCorridor();
            join(twin.from, twin.to);
        }
    }

    /// Closes a loop of two or three single circuits whose reactances add up to nothing, or nearly.
    void addCancellingLoop() {
        Corridor& first = anyCorridor();
        first.existing = 1;
        first.tap = 1;
        const int start = first.from;
        int end = first.to;
        double sumPu = first.reactancePu;
        const auto addPlain = [&](int from, int to, double reactancePu) {
            network_.corridors.push_back(
                {.from = from, .to = to, .existing = random_.chance(0.8) ? 1 : 0, .reactancePu = reactancePu});
        };
        if (const int third = busOtherThan(end); third != start && random_.chance(0.6)) {
            const double reactancePu = toDigits(sumPu * logUniform(1, 5), 2);
            if (std::abs(sumPu + reactancePu) <= 10) {
                addPlain(end, third, reactancePu);
                sumPu += reactancePu;
                end = third;
            }
        }
        const double excess = random_.chance(0.4) ? 0 : std::pow(10, -random_.between(1, 8));
        addPlain(end, start, toDigits(-sumPu * (1 + excess), 12));
    }

    void addCandidates() {
        const int mostPlans = random_.chance(0.9) ? 36 : 150;
        const auto ways = [&](int most) {
            return network_.stages.size() == 1 ? most + 1 : (most + 1) * (most + 2) / 2;
        };
        int plans = 1;
        const auto allowOneMore = [&](Corridor& corridor) {
            if (const int more = plans / ways(corridor.maxNew) * ways(corridor.maxNew + 1); more <= mostPlans) {
                plans = more;
                ++corridor.maxNew;
                corridor.minNew += random_.chance(0.01) ? 1 : 0;
            }
        };
        for (Corridor& corridor : network_.corridors) {
            if (corridor.existing == 0)
                allowOneMore(corridor);
        }
        for (int attempt = 0; attempt < 12; ++attempt)
            allowOneMore(anyCorridor());
    }

    /// They are of one size, or of all sizes, or differ only in the fifth to ninth digit.
    void addCosts() {
        const double typical = logUniform(0.01, 1e8);
        const double style = random_.uniform();
        const double step = std::pow(10, -random_.between(4, 8));
        for (Corridor& corridor : network_.corridors) {
            if (style < 0.45)
                corridor.cost = toDigits(typical * logUniform(0.1, 10));
            else if (style < 0.9)
                corridor.cost = toDigits(logUniform(0.001, 1e9));
            else
                corridor.cost = toDigits(toDigits(typical, 1) * (1 + step * random_.below(10)), 10);
            if (random_.chance(0.01))
                corridor.cost = 0;
        }
    }

    /// What each circuit must carry, over its rating's factor, in the network with these circuits.
    std::vector<double> neededRatingsMw(std::vector<int> circuits) const {
        std::vector<double> neededMw(circuits.size());
        const auto include = [&](double factor) {
            for (int row = 0; const double flowMw : roughFlowsMw(network_, circuits)) {
                neededMw[row] = std::max(neededMw[row], std::abs(flowMw) / factor);
                ++row;
            }
        };
        include(1);
        for (int& count : circuits) {
            if (hasOutages() && count > 0) {
                --count;
                include(settings_.emergencyFactor);
                ++count;
            }
        }
        return neededMw;
    }

    /// Most limits lie near what one plan needs, so that they decide the answer.
    void addLimits() {
        const double builtShare = oneOf({0, 0.5, 0.8, 1, 1});
        std::vector<int> circuits;
        for (const Corridor& corridor : network_.corridors) {
            const int least = corridor.existing == 0 ? std::min(corridor.maxNew, 1) : 0;
            circuits.push_back(corridor.existing + (random_.chance(builtShare) ? corridor.maxNew : least));
        }
        for (int row = 0; const double neededMw : neededRatingsMw(circuits)) {
            Corridor& corridor = network_.corridors[row++];
            const double mw = neededMw * (random_.chance(0.04)   ? random_.uniform(0.7, 1)
                                          : random_.chance(0.06) ? 1
                                          : random_.chance(0.75) ? random_.uniform(1.01, 1.3)
                                                                 : logUniform(1.3, 30));
            if (random_.chance(0.06))
                corridor.capacityMw = oneOf({9900, 9999, 99'999});
            else if (random_.chance(0.03))
                corridor.capacityMw = toDigits(logUniform(0.1, 99'000));
            else if (random_.chance(0.9) && mw < 99'000)
                corridor.capacityMw = toDigits(std::max(mw, 0.1), random_.chance(0.8) ? 3 : 6);
            if (random_.chance(0.1))
                addAngleLimits(corridor, neededMw);
        }
    }

    void addAngleLimits(Corridor& corridor, double neededMw) {
        const double neededDeg = std::abs(neededMw * corridor.reactancePu / network_.baseMva) / radiansPerDegree +
                                 std::abs(corridor.shiftDeg);
        const double limitDeg =
            neededDeg > 0.01 && neededDeg < 300 ? toDigits(neededDeg * random_.uniform(0.9, 1.5)) : oneOf({30, 60});
        if (random_.chance(0.8))
            corridor.minAngleDeg = -limitDeg;
        if (random_.chance(0.8))
            corridor.maxAngleDeg = limitDeg;
    }

    Random random_;
    Case network_;
    Settings settings_;
    double scaleMw_ = 0; ///< The largest that a load can be.
    double offPeak_ = 1;
};

} // namespace

test::RandomStudy hardStudy(std::uint64_t seed) {
    return StudyMaker(seed).make();
}

Plan randomPlan(const Case& network, Random& random) {
    Plan plan(countOf(network.stages), countOf(network.corridors));
    for (int row = 0; row < plan.projects(); ++row) {
        const Corridor& corridor = network.corridors[row];
        for (int count = random.between(corridor.minNew, corridor.maxNew); count > 0; --count)
            ++plan.at(random.below(plan.stages()), row);
    }
    return plan;
}

} // namespace gridwright::oracle
