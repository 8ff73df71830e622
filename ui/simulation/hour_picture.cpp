#include "ui/simulation/hour_picture.h"

#include "engine/study/total_cost_wording.h"
#include "ui/common/text.h"

#include <array>
#include <cmath>

namespace gridwright {
namespace {

CorridorFlow simulatedFlow(const Corridor& corridor, int circuits, double netMw, double grossMw) {
    CorridorFlow flow{.circuits = circuits, .flowMw = netMw, .ratingMw = corridor.capacityMw};
    if (circuits > 0 && corridor.capacityMw && *corridor.capacityMw > 0)
        flow.loading = grossMw / (circuits * *corridor.capacityMw);
    return flow;
}

/// Adds what follows from the rest. `shareOf` gives the value of a profile.
template <class ShareOf>
HourPicture completed(HourPicture picture, const Case& network, const SimulatedYear& year, ShareOf shareOf) {
    const int condition = network.condition(year.stage, year.scenario);
    for (const Load& load : network.loads) {
        const std::optional<int> profile = network.hours.findProfile(load.profile);
        picture.state.loadsMw.push_back(valueAt(load.mw, condition) * (profile ? shareOf(*profile) : 1));
    }
    picture.flows.generationMw.resize(network.buses.size());
    for (int row = 0; const Generator& generator : network.generators)
        picture.flows.generationMw[generator.bus] += picture.state.outputsMw[row++];
    for (const FlowYear& corridor : year.corridors)
        picture.state.congestedHours.push_back(corridor.congestedHours);
    picture.state.priceUnit = toQt(priceUnit(network));
    return picture;
}

} // namespace

HourPicture pictureOfHour(const Case& network, const SimulatedYear& year, int hour) {
    const auto valuesOf = [hour](const HourlyValues& values) {
        return std::vector<double>(values.in(hour).begin(), values.in(hour).end());
    };
    HourPicture picture{{.unservedMw = valuesOf(year.unservedMw), .linksMw = valuesOf(year.linkFlowsMw)},
                        {.prices = valuesOf(year.prices), .outputsMw = valuesOf(year.outputsMw)}};
    for (int row = 0; row < countOf(network.corridors); ++row) {
        const double mw = year.flowsMw.in(hour)[row];
        picture.flows.corridors.push_back(simulatedFlow(network.corridors[row], year.circuits[row], mw, std::abs(mw)));
    }
    return completed(std::move(picture), network, year, [&](int profile) {
        return network.hours.empty() ? 1 : network.hours.profiles[profile].shares[hour];
    });
}

HourPicture pictureOfYear(const Case& network, const SimulatedYear& year, const Timeline& timeline) {
    const double hours = timeline.totalWeight();
    HourPicture picture{.state = {.isMean = true}};
    for (const BusYear& bus : year.buses) {
        picture.state.prices.push_back(bus.meanPrice);
        picture.flows.unservedMw.push_back(bus.unservedMwh / hours);
    }
    for (const GeneratorYear& generator : year.generators)
        picture.state.outputsMw.push_back(generator.energyMwh / hours);
    for (const FlowYear& link : year.links)
        picture.flows.linksMw.push_back((link.forwardMwh - link.backwardMwh) / hours);
    for (int row = 0; row < countOf(network.corridors); ++row) {
        const FlowYear& own = year.corridors[row];
        picture.flows.corridors.push_back(simulatedFlow(network.corridors[row], year.circuits[row],
                                                        (own.forwardMwh - own.backwardMwh) / hours,
                                                        (own.forwardMwh + own.backwardMwh) / hours));
    }
    std::vector<double> means;
    for (const HourlyProfile& profile : network.hours.profiles) {
        double& mean = means.emplace_back(profile.shares.empty() ? 1 : 0);
        for (int hour = 0; hour < countOf(profile.shares); ++hour)
            mean += profile.shares[hour] * timeline.weight(hour) / hours;
    }
    return completed(std::move(picture), network, year, [&](int profile) { return means[profile]; });
}

std::vector<double> priceStepsFor(std::vector<double> prices) {
    // The dearest class is narrow, because scarcity is what a planner looks for.
    constexpr std::array<double, mostPriceSteps> shares{0.1, 0.3, 0.55, 0.8, 0.95};
    constexpr double finestStep = 0.01;
    std::ranges::sort(prices);
    std::vector<double> steps;
    if (prices.empty())
        return steps;
    const auto ranked = [&](double share) { return prices[static_cast<std::size_t>(share * countOf(prices))]; };
    const double spread = ranked(shares.back()) - ranked(shares.front());
    for (const double share : shares) {
        const double floor = steps.empty() ? prices.front() : steps.back();
        const double narrowest = std::max(finestStep, steps.empty() ? 0 : 0.02 * std::abs(floor));
        const auto above = std::ranges::lower_bound(prices, std::max(ranked(share), floor + narrowest));
        for (auto price = above; price != prices.end(); ++price) {
            // Two digits of the price, or of the spread where the prices lie close together.
            const double scale = std::min(std::abs(*price), spread > 0 ? 2 * spread : infinity);
            const double unit =
                std::max(finestStep, std::pow(10, std::floor(std::log10(std::max(scale, finestStep))) - 1));
            if (const double step = unit * std::floor((*price + priceNoise) / unit); step > floor + priceNoise) {
                steps.push_back(step);
                break;
            }
        }
    }
    return steps;
}

std::vector<double> hourlyPriceSteps(const SimulatedYear& year, const Timeline& timeline) {
    // A prime stride meets every hour of the day and every bus.
    constexpr long long samples = 20'000;
    constexpr long long prime = 1'000'003;
    const long long buses = countOf(year.buses);
    const long long values = year.prices.empty() ? 0 : buses * timeline.count();
    std::vector<double> prices;
    for (long long sample = 0; sample < std::min(samples, values); ++sample) {
        const long long place = sample * prime % values;
        if (const auto hour = static_cast<int>(place / buses); year.hours[hour].state == SystemHour::State::Dispatched)
            prices.push_back(year.prices.in(hour)[place % buses]);
    }
    return priceStepsFor(std::move(prices));
}

std::vector<double> meanPriceSteps(const SimulatedYear& year) {
    std::vector<double> prices(year.buses.size());
    std::ranges::transform(year.buses, prices.begin(), &BusYear::meanPrice);
    return priceStepsFor(std::move(prices));
}

} // namespace gridwright
