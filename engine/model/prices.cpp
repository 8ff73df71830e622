#include "engine/model/prices.h"

#include "engine/model/economics.h"
#include "engine/model/text.h"

#include <utility>

namespace gridwright {

void scaleCostCurve(Generator& generator, double factor) {
    constexpr int digits = 12;
    generator.mustRunMw = roundToDigits(generator.mustRunMw * factor, digits);
    generator.quadraticCost = roundToDigits(generator.quadraticCost / factor, digits);
    if (std::optional<std::vector<CostStep>> steps = parseCostSteps(generator.costSteps)) {
        for (CostStep& step : *steps)
            step.upToMw = roundToDigits(step.upToMw * factor, digits);
        generator.costSteps = costStepsText(*steps);
    }
}

Generator asOneUnit(Generator generator) {
    const int count = std::exchange(generator.existing, 1);
    generator.inService = generator.inService && count > 0;
    if (count <= 1)
        return generator;
    for (Profile* profile : {&generator.scheduledMw, &generator.maxMw, &generator.minMw}) {
        for (double& mw : *profile)
            mw *= count;
    }
    for (std::optional<double>* mvar : {&generator.minMvar, &generator.maxMvar}) {
        if (*mvar)
            **mvar *= count;
    }
    scaleCostCurve(generator, count);
    return generator;
}

} // namespace gridwright
