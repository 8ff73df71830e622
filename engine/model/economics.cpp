#include "engine/model/economics.h"

#include "engine/model/cost_unit.h"
#include "engine/model/spelling.h"
#include "engine/model/text.h"

#include <array>
#include <cmath>
#include <sstream>

namespace gridwright {

Settings forHours(Settings settings) {
    settings.objective = Objective::TotalCost;
    settings.dispatch = Dispatch::Reschedule;
    settings.redispatch = Redispatch::Preventive;
    return settings;
}

double currencyPerCostUnit(const Case& network) {
    return readCostUnit(network.costUnit).value_or(CostUnit{1e6}).multiple;
}

std::string currencyOf(const Case& network) {
    return readCostUnit(network.costUnit).value_or(CostUnit()).currency;
}

double yearsOf(const Case& network, int stage) {
    const int last = countOf(network.stages) - 1;
    const Stage& own = network.stages[stage];
    if (last == 0)
        return 1;
    if (own.years)
        return *own.years;
    if (stage == last)
        return yearsOf(network, stage - 1);
    const std::optional<double> next = network.stages[stage + 1].year;
    return own.year && next ? *next - *own.year : 1;
}

std::vector<double> probabilitiesOf(const Case& network) {
    double stated = 0;
    int unstated = 0;
    for (const Scenario& scenario : network.scenarios) {
        stated += scenario.probability.value_or(0);
        unstated += scenario.probability ? 0 : 1;
    }
    const double left = unstated > 0 ? std::max(1 - stated, 0.0) : 0;
    std::vector<double> probabilities;
    probabilities.reserve(network.scenarios.size());
    for (const Scenario& scenario : network.scenarios)
        probabilities.push_back((scenario.probability ? *scenario.probability : left / unstated) / (stated + left));
    return probabilities;
}

bool isCurtailable(const Generator& generator) {
    std::string fuel = generator.fuel;
    for (char& letter : fuel)
        letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    const auto isNamed = [&](const char* word) { return fuel.find(word) != std::string::npos; };
    const bool isFree = generator.costPerMwh.value_or(0) <= 0 && generator.quadraticCost == 0 &&
                        generator.costSteps.empty() && generator.co2TPerMwh == 0;
    return !generator.profile.empty() &&
           (isFree || isNamed("wind") || isNamed("solar") || isNamed("pv") || isNamed("sun"));
}

bool isRenewable(const Generator& generator) {
    const std::string fuel = plainSpelling(generator.fuel);
    const auto isNamed = [&](const char* word) { return fuel.find(word) != std::string::npos; };
    constexpr std::array words{"wind",  "solar",    "pv",  "sun",   "hydro", "water",
                               "river", "geotherm", "bio", "tidal", "wave",  "renewable"};
    if (fuel.empty())
        return isCurtailable(generator);
    return std::ranges::any_of(words, isNamed) && !isNamed("hydrogen") && !isNamed("nonrenewable");
}

std::optional<std::vector<CostStep>> parseCostSteps(std::string_view text) {
    std::vector<CostStep> steps;
    std::istringstream stream{std::string(text)};
    stream.imbue(std::locale::classic());
    for (CostStep last{0, -infinity}; !(stream >> std::ws).eof(); last = steps.back()) {
        CostStep& step = steps.emplace_back();
        char mark = 0;
        if (!(stream >> step.upToMw >> mark >> step.costPerMwh) || mark != '@' || !(step.upToMw > last.upToMw) ||
            !(step.costPerMwh >= last.costPerMwh))
            return std::nullopt;
    }
    return steps;
}

std::string costStepsText(const std::vector<CostStep>& steps) {
    std::string text;
    for (const CostStep& step : steps)
        text += concat(text.empty() ? "" : " ", formatExact(step.upToMw), "@", formatExact(step.costPerMwh));
    return text;
}

std::vector<CostStep> costStepsOf(const Generator& generator, double maxMw) {
    std::vector<CostStep> steps;
    if (!generator.costSteps.empty())
        steps = parseCostSteps(generator.costSteps).value_or(steps);
    if (!steps.empty()) {
        const auto last = std::ranges::lower_bound(steps.begin(), steps.end() - 1, maxMw, {}, &CostStep::upToMw);
        steps.erase(last + 1, steps.end());
        steps.back().upToMw = maxMw;
        return steps;
    }
    // Over a step of width w, the chord of a·P² lies at most a·w²/4 above it. So steps widen as the cost rises.
    constexpr double mostError = 1e-5;
    const double linear = generator.costPerMwh.value_or(0);
    const double square = generator.quadraticCost;
    for (double fromMw = 0; steps.empty() || fromMw < maxMw; fromMw = steps.back().upToMw) {
        const double mw = std::max(fromMw, std::min(1.0, maxMw / 100));
        const double widthMw =
            square > 0 && mw > 0 ? 2 * std::sqrt(mostError * mw * (mw + std::abs(linear) / square)) : maxMw;
        const double toMw = std::min(fromMw + widthMw, maxMw);
        steps.push_back({toMw, linear + square * (fromMw + toMw)});
    }
    return steps;
}

} // namespace gridwright
