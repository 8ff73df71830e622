#include "engine/model/prices.h"

#include "engine/model/economics.h"
#include "engine/model/text.h"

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

} // namespace gridwright
