#include "engine/model/case.h"

#include "engine/model/contingencies.h"
#include "engine/model/economics.h"
#include "engine/model/fields.h"
#include "engine/model/names.h"
#include "engine/model/portfolio.h"
#include "engine/model/prices.h"
#include "engine/model/text.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace gridwright {
namespace {

template <class Row>
bool sameElectricalRows(const std::vector<Row>& a, const std::vector<Row>& b) {
    return std::ranges::equal(a, b, [](const Row& left, const Row& right) {
        return std::ranges::all_of(fieldsOf<Row>(), [&](const Field<Row>& field) {
            return field.role == FieldRole::Descriptive || field.equal(left, right) || field.key.ends_with("profile");
        });
    });
}

/// Profiles count by their shares, and only through the loads and generators that name them.
bool sameHours(const Case& a, const Case& b) {
    std::set<std::pair<std::string_view, std::string_view>> compared;
    const auto sameShares = [&](const auto& left, const auto& right) {
        if (!compared.emplace(left.profile, right.profile).second)
            return true;
        const std::optional<int> one = a.hours.findProfile(left.profile);
        const std::optional<int> other = b.hours.findProfile(right.profile);
        return one && other ? a.hours.profiles[*one].shares == b.hours.profiles[*other].shares
                            : !one && !other && left.profile == right.profile;
    };
    const auto sameRow = [](const Hour& left, const Hour& right) {
        return left.weight == right.weight && left.duration == right.duration && left.period == right.period;
    };
    return std::ranges::equal(a.hours.rows, b.hours.rows, sameRow) &&
           std::ranges::equal(a.loads, b.loads, sameShares) &&
           std::ranges::equal(a.generators, b.generators, sameShares) &&
           std::ranges::equal(a.storage, b.storage, sameShares);
}

/// Names and fuels count only through the projects that they stand for, and the share that they count toward.
bool sameRules(const Case& a, const Case& b) {
    const auto sameRule = [&](const ProjectRule& left, const ProjectRule& right) {
        return left.rule == right.rule && projectsNamed(a, left.project) == projectsNamed(b, right.project) &&
               projectsNamed(a, left.other) == projectsNamed(b, right.other);
    };
    const auto limitsOf = [](const Stage& own) { return std::tuple(own.budget, own.co2CapT, own.renewableShare); };
    const bool hasShare =
        std::ranges::any_of(a.stages, [](const Stage& own) { return own.renewableShare.has_value(); });
    return std::ranges::equal(a.rules, b.rules, sameRule) &&
           std::ranges::equal(a.stages, b.stages, {}, limitsOf, limitsOf) &&
           (!hasShare || std::ranges::equal(a.generators, b.generators, {}, isRenewable, isRenewable));
}

bool samePrices(const Case& a, const Case& b) {
    // The cost unit sets running costs against investment.
    return std::ranges::all_of(casePrices, [&](const CasePrice& own) { return a.*own.member == b.*own.member; }) &&
           sameElectricalRows(a.scenarios, b.scenarios) &&
           (std::ranges::none_of(a.generators, hasRunningCost) || currencyPerCostUnit(a) == currencyPerCostUnit(b));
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
        if (a.discountFactor(stage) != b.discountFactor(stage) || yearsOf(a, stage) != yearsOf(b, stage))
            return false;
    }
    bool sameGeneration = a.generation == b.generation;
    forEachGenerationTable([&](Table, auto rows) { sameGeneration &= sameElectricalRows(a.*rows, b.*rows); });
    // Names count only through the equipment that they stand for.
    const bool sameContingencies = std::ranges::equal(
        a.contingencies, b.contingencies, [&](const ContingencyItem& left, const ContingencyItem& right) {
            return left == right && (left.row != 0 || findEquipment(a, left) == findEquipment(b, right));
        });
    return sameGeneration && sameContingencies && samePrices(a, b) && sameRules(a, b) &&
           sameElectricalRows(a.storage, b.storage) && sameHours(a, b) && sameElectricalRows(a.links, b.links) &&
           sameElectricalRows(a.buses, b.buses) && sameElectricalRows(a.loads, b.loads) &&
           sameElectricalRows(a.generators, b.generators) && sameElectricalRows(a.corridors, b.corridors);
}

} // namespace gridwright
