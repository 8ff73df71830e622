// length = x · (kV² / base MVA) / (Ω per km)
// line cost = bays + length · cost per km;  transformer cost = bays + rating · cost per MVA
// loadability = kV² / surge impedance · min(3, 3 · (80 km / length)^0.6)
#include "engine/prepare/cost_table.h"

#include "engine/model/cost_unit.h"
#include "engine/model/names.h"
#include "engine/model/validation.h"

#include <algorithm>
#include <cmath>

namespace gridwright {
const VoltageClass& CostTable::nearest(double kv) const {
    return *std::ranges::min_element(classes, {},
                                     [kv](const VoltageClass& own) { return std::max(own.kv / kv, kv / own.kv); });
}

CostTable placeholderCosts() {
    return {"M$",
            {{20, 0.15, 0.2, 0.04, 15, 0.38, 350},
             {69, 0.6, 1.5, 0.025, 70, 0.47, 380},
             {138, 0.9, 2.5, 0.018, 200, 0.48, 380},
             {230, 1.2, 4, 0.014, 500, 0.48, 375},
             {345, 1.8, 6, 0.012, 1200, 0.37, 290},
             {400, 2, 7, 0.011, 1500, 0.32, 270},
             {500, 2.5, 9, 0.01, 2400, 0.32, 260},
             {765, 3.5, 15, 0.01, 4500, 0.33, 260}}};
}

void requireValid(const CostTable& table) {
    if (table.classes.empty())
        throw InputError("The cost table has no rows. Give one for each voltage.");
    for (int row = 0; row < countOf(table.classes); ++row) {
        const VoltageClass& own = table.classes[row];
        for (const CostColumn& column : costColumns) {
            const double value = own.*column.member;
            if (value < (column.isMoney ? 0 : 1e-3) || value > 1e9)
                throw InputError(concat("Row ", row + 1, " of the cost table has ", column.key, " = ", value, ". Give ",
                                        column.isMoney ? "0" : "0.001", " to 1e9."));
        }
        if (std::ranges::count(table.classes, own.kv, &VoltageClass::kv) > 1)
            throw InputError(concat("The cost table has more than one row for ", own.kv, " kV. Remove one."));
    }
}

std::optional<CostTable> inUnit(CostTable table, const std::string& costUnit) {
    const auto [ownMultiple, ownCurrency] = readCostUnit(table.costUnit).value_or(CostUnit{1, table.costUnit});
    const auto [multiple, currency] = readCostUnit(costUnit).value_or(CostUnit{1, costUnit});
    if (currency != ownCurrency)
        return std::nullopt;
    for (VoltageClass& own : table.classes) {
        for (const CostColumn& column : costColumns)
            own.*column.member *= column.isMoney ? ownMultiple / multiple : 1;
    }
    table.costUnit = costUnit;
    return table;
}

Estimator::Estimator(const Case& network, const CostTable& table, double assumedKv)
    : network_(network), table_(table), assumedKv_(assumedKv),
      hasResistances_(
          std::ranges::any_of(network.corridors, [](const Corridor& own) { return own.resistancePu > 0; })) {
    for (const Corridor& corridor : network.corridors) {
        if (!corridor.transformer.empty())
            windingBuses_[corridor.transformer].push_back(corridor.from);
    }
}

std::vector<int> Estimator::terminals(const Corridor& corridor) const {
    const auto found = windingBuses_.find(corridor.transformer);
    return found == windingBuses_.end() || found->second.size() < 2 ? std::vector{corridor.from, corridor.to}
                                                                    : found->second;
}

std::vector<double> Estimator::voltagesKv(const Corridor& corridor) const {
    std::vector<double> voltages;
    std::ranges::transform(terminals(corridor), std::back_inserter(voltages), [&](int bus) { return busKv(bus); });
    std::ranges::sort(voltages, std::greater());
    return voltages;
}

bool Estimator::knowsVoltage(const Corridor& corridor) const {
    return std::ranges::all_of(terminals(corridor), [&](int bus) { return network_.buses[bus].baseKv > 0; });
}

double Estimator::busKv(int bus) const {
    const double kv = network_.buses[bus].baseKv.value_or(0);
    return kv > 0 ? kv : assumedKv_;
}

double Estimator::higherKv(const Corridor& corridor) const {
    return voltagesKv(corridor).front();
}

bool Estimator::sameVoltage(int bus, int other) const {
    constexpr double nearRatio = 1.1; // 380 and 400 kV are one level.
    return busKv(bus) < nearRatio * busKv(other) && busKv(other) < nearRatio * busKv(bus);
}

bool Estimator::isTransformer(const Corridor& corridor) const {
    if (!corridor.kind.empty())
        return fromName<CorridorKind>(corridor.kind) == CorridorKind::Transformer;
    if (!corridor.transformer.empty() || corridor.tap != 1 || corridor.shiftDeg != 0)
        return true;
    if (knowsVoltage(corridor))
        return !sameVoltage(corridor.from, corridor.to);
    return hasResistances_ && corridor.resistancePu == 0 && corridor.chargingPu == 0;
}

double Estimator::lengthKm(const Corridor& line) const {
    if (line.lengthKm.value_or(0) > 0)
        return *line.lengthKm;
    // Bus ties and network equivalents have reactances that no line has.
    const double kv = higherKv(line);
    return std::clamp(std::abs(line.reactancePu) * baseOhm(kv) / table_.nearest(kv).reactanceOhmPerKm, 1.0, 500.0);
}

double Estimator::typicalRatingMw(const Corridor& corridor) const {
    const double kv = voltagesKv(corridor)[1];
    const VoltageClass& typical = table_.nearest(kv);
    return typical.ratingMw * kv / typical.kv;
}

double Estimator::loadabilityMw(const Corridor& line) const {
    const double kv = higherKv(line);
    return kv * kv / table_.nearest(kv).surgeImpedanceOhm * 3 * std::min(1.0, std::pow(80 / lengthKm(line), 0.6));
}

double Estimator::cost(const Corridor& corridor) const {
    const VoltageClass& prices = table_.nearest(higherKv(corridor));
    const double own = isTransformer(corridor)
                           ? prices.transformerCostPerMva * corridor.capacityMw.value_or(typicalRatingMw(corridor))
                           : prices.lineCostPerKm * lengthKm(corridor);
    return roundToDigits(prices.baysCost + own, 3);
}

Corridor Estimator::newLine(int from, int to, double lengthKm) const {
    Corridor line{.from = from, .to = to, .lengthKm = roundToDigits(std::max(lengthKm, 1.0), 3)};
    const double kv = higherKv(line);
    const VoltageClass& typical = table_.nearest(kv);
    const double reactanceOhm = typical.reactanceOhmPerKm * *line.lengthKm;
    line.reactancePu = roundToDigits(reactanceOhm / baseOhm(kv), 4);
    if (hasResistances_) {
        constexpr double resistanceOverReactance = 0.1;
        line.resistancePu = roundToDigits(resistanceOverReactance * line.reactancePu, 4);
        line.chargingPu = roundToDigits(reactanceOhm / std::pow(typical.surgeImpedanceOhm, 2) * baseOhm(kv), 4);
    }
    return line;
}

} // namespace gridwright
