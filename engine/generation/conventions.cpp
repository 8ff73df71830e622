#include "engine/generation/conventions.h"

#include "engine/model/text.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gridwright {

int endYear(const Case& system, int stage) {
    return stage + 1 < countOf(system.demand) ? system.demand[stage + 1].year
                                              : system.demand[stage].year + system.generation->stageYears;
}

std::vector<LoadPoint> loadDurationCurve(const Case& system) {
    if (!system.loadCurve.empty())
        return system.loadCurve;
    return {{0, 1}, {1, system.generation->baseLoadFraction}};
}

int fuelOf(const Case& system, const UnitData& unit) {
    return static_cast<int>(std::ranges::find(system.fuels, unit.fuel, &Fuel::name) - system.fuels.begin());
}

double highestPeakMw(const Case& system) {
    return std::ranges::max(system.demand, {}, &Demand::peakMw).peakMw;
}

double capacityStepMw(const Case& system) {
    if (system.generation->capacityStepMw)
        return *system.generation->capacityStepMw;
    const double finestMw = highestPeakMw(system) / 2000;
    long long divisorWatts = 0;
    const auto divide = [&](const UnitData& unit) {
        divisorWatts = std::gcd(divisorWatts, std::llround(unit.unitMw * 1e6));
    };
    std::ranges::for_each(system.plants, divide);
    std::ranges::for_each(system.plantTypes, divide);
    if (const double divisorMw = static_cast<double>(divisorWatts) / 1e6; divisorMw >= finestMw)
        return divisorMw;
    const double decade = std::pow(10, std::floor(std::log10(finestMw)));
    for (const double multiple : {1, 2, 5}) {
        if (multiple * decade >= finestMw)
            return multiple * decade;
    }
    return 10 * decade;
}

SteppedSize steppedSize(double unitMw, double stepMw) {
    constexpr double mostSteps = 1e9; // Far beyond any peak, where size makes no difference, and within an int.
    const double exact = std::min(unitMw / stepMw, mostSteps);
    const double whole = std::floor(exact + 1e-7);
    return {static_cast<int>(whole), exact - whole > 1e-7 ? exact - whole : 0};
}

std::string stageLabel(const Case& system, int stage) {
    return concat("Stage ", stage + 1, " (", system.demand[stage].year, ")");
}

std::string shareText(double share) {
    return formatNumber(100 * share, 2) + " %";
}

} // namespace gridwright
