#include "engine/model/validation.h"
#include "engine/prepare/preparation.h"

#include <cmath>

namespace gridwright {

std::span<const PreparationNumber> preparationNumbers() {
    using Own = Preparation;
    static const std::vector<PreparationNumber> numbers{
        {"grow-percent", "Growth", "%", &Own::growthPercent, -90, 1000,
         "How much every load and generator grows up to the last stage, in per cent."},
        {"stages", "Stages", "", &Own::stageCount, 1, limits::stages,
         "With more than one, the growth comes in steps, and circuits can be built at each."},
        {"first-year", "First year", "", &Own::firstYear, 0, 9999, "The year of the first of several stages."},
        {"stage-years", "Time between stages", "years", &Own::yearsPerStage, 0.1, 100,
         "The years from one stage to the next."},
        {"margin-percent", "Least margin", "%", &Own::marginPercent, 0, 1000,
         "An estimated rating exceeds the snapshot's flow by at least so many per cent."},
        {"congested-percent", "Congested from", "%", &Own::congestedPercent, 1, 100,
         "The loading, in per cent, from which a corridor counts as congested."},
        {"max-new", "Circuits in each", "", &Own::mostNew, 1, limits::circuitsInCorridor,
         "The most new circuits in a corridor; raised where an overload needs more."},
        {"new-corridors", "New corridors", "", &Own::newCorridors, 0, 10000,
         "How many routes to propose between near buses, the most congested first."},
        {"longest-km", "Longest new corridor", "km", &Own::longestKm, 1, 5000, "No new corridor is longer, in km."},
        {"assume-kv", "Unknown voltages are", "kV", &Own::assumedKv, 1, 1500,
         "The voltage, in kV, at which circuits are priced where buses have none."},
    };
    return numbers;
}

double PreparationNumber::valueIn(const Preparation& preparation) const {
    return std::visit([&](auto own) -> double { return preparation.*own; }, member);
}

void PreparationNumber::set(Preparation& preparation, double value) const {
    if (value < min || value > max || (isWhole() && value != std::round(value)))
        throw InputError(concat(formatExact(value), " will not do. Give a ", isWhole() ? "whole " : "", "number from ",
                                min, " to ", max, "."));
    std::visit([&]<class Number>(Number Preparation::*own) { preparation.*own = static_cast<Number>(value); }, member);
}

} // namespace gridwright
