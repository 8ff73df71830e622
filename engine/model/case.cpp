#include "engine/model/case.h"

#include "engine/model/contingencies.h"
#include "engine/model/fields.h"
#include "engine/model/names.h"
#include "engine/model/text.h"

#include <algorithm>
#include <cmath>

namespace gridwright {
namespace {

template <class Row>
bool sameElectricalRows(const std::vector<Row>& a, const std::vector<Row>& b) {
    return std::ranges::equal(a, b, [](const Row& left, const Row& right) {
        return std::ranges::all_of(fieldsOf<Row>(), [&](const Field<Row>& field) {
            return field.role == FieldRole::Descriptive || field.equal(left, right);
        });
    });
}

} // namespace

double Case::discountFactor(int stage) const {
    const Stage& own = stages[stage];
    if (own.discountFactor)
        return *own.discountFactor;
    if (!own.year || !stages.front().year)
        return 1;
    const double years = *own.year - *stages.front().year;
    return discounting == Discounting::Declining ? std::pow(1 - discountRate, years)
                                                 : std::pow(1 + discountRate, -years);
}

std::optional<int> Case::findBus(std::string_view label) const {
    const auto found = std::ranges::find(buses, label, &Bus::label);
    return found == buses.end() ? std::nullopt : std::optional(static_cast<int>(found - buses.begin()));
}

bool Case::hasSchedule() const {
    return std::ranges::any_of(generators, [](const Generator& generator) {
        return std::ranges::any_of(generator.scheduledMw, [](double mw) { return mw != 0; });
    });
}

CorridorKind Case::corridorKind(int corridor) const {
    const Corridor& own = corridors[corridor];
    if (const std::optional<CorridorKind> stated = own.kind.empty() ? std::nullopt : fromName<CorridorKind>(own.kind))
        return *stated;
    const std::optional<double> fromKv = buses[own.from].baseKv;
    const std::optional<double> toKv = buses[own.to].baseKv;
    if (!own.transformer.empty() || own.tap != 1 || own.shiftDeg != 0 || (fromKv && toKv && *fromKv != *toKv))
        return CorridorKind::Transformer;
    return std::abs(own.reactancePu) < 1e-5 ? CorridorKind::Tie : CorridorKind::Line;
}

std::vector<bool> Case::starBuses() const {
    std::vector<bool> stars(buses.size());
    for (const Corridor& corridor : corridors)
        stars[corridor.to] = stars[corridor.to] || !corridor.transformer.empty();
    return stars;
}

std::string Case::corridorLabel(int corridor) const {
    return concat(buses[corridors[corridor].from].label, "-", buses[corridors[corridor].to].label);
}

std::string Case::conditionLabel(int stage, int scenario) const {
    std::string label = stages.size() > 1 ? concat("stage ", stage + 1) : "";
    if (scenarios.size() > 1)
        label += concat(label.empty() ? "" : ", ", "scenario ", scenarios[scenario].name);
    return label;
}

std::string Case::costText(double cost) const {
    return concat(cost, costUnit.empty() ? "" : " ", costUnit);
}

std::vector<double> busLoadsMw(const Case& network, int condition) {
    std::vector<double> loadsMw(network.buses.size());
    for (const Load& load : network.loads) {
        if (load.inService)
            loadsMw[load.bus] += valueAt(load.mw, condition);
    }
    return loadsMw;
}

bool sameElectricalData(const Case& a, const Case& b) {
    if (a.baseMva != b.baseMva || a.stages.size() != b.stages.size() || a.scenarios.size() != b.scenarios.size())
        return false;
    for (int stage = 0; stage < countOf(a.stages); ++stage) {
        if (a.discountFactor(stage) != b.discountFactor(stage))
            return false;
    }
    bool sameGeneration = a.generation == b.generation;
    forEachGenerationTable([&](Table, auto rows) { sameGeneration &= sameElectricalRows(a.*rows, b.*rows); });
    // Names count only through the equipment that they stand for.
    const bool sameContingencies = std::ranges::equal(
        a.contingencies, b.contingencies, [&](const ContingencyItem& left, const ContingencyItem& right) {
            return left == right && (left.row != 0 || findEquipment(a, left) == findEquipment(b, right));
        });
    return sameGeneration && sameContingencies && sameElectricalRows(a.links, b.links) &&
           sameElectricalRows(a.buses, b.buses) && sameElectricalRows(a.loads, b.loads) &&
           sameElectricalRows(a.generators, b.generators) && sameElectricalRows(a.corridors, b.corridors);
}

} // namespace gridwright
