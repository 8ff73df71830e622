#include "engine/model/generation_fields.h"

namespace gridwright {
namespace {

/// The name and fuel, the count, the unit's data, and then the rest.
template <class Row>
std::vector<Field<Row>> unitFields(Field<Row> count, std::initializer_list<Field<Row>> rest) {
    using enum FieldRole;
    std::vector<Field<Row>> fields{{"plant", "Plant", "", &Row::name, Descriptive, "The plant's name."},
                                   {"fuel", "Fuel", "", &Row::fuel, Essential, "One of those in the table of fuels."},
                                   count,
                                   {"unit_mw", "Size", "MW", &Row::unitMw, Essential, "The capacity of one unit."},
                                   {"forced_outage_rate", "Outage rate", "", &Row::forcedOutageRate, Essential,
                                    "The probability that a unit is out of service: 0.07 for 7 %."},
                                   {"operating_cost_per_kwh", "Running", "per kWh", &Row::operatingCostPerKwh,
                                    Essential, "Fuel and other variable costs. Units are loaded in this order."},
                                   {"fixed_cost_per_kw_month", "Fixed", "per kW-month", &Row::fixedCostPerKwMonth,
                                    Essential, "Operation and maintenance, whether the unit runs or not."}};
    fields.insert(fields.end(), rest);
    return fields;
}

} // namespace

using enum FieldRole;

template <>
std::span<const Field<Plant>> fieldsOf() {
    static const auto fields = unitFields<Plant>(
        {"units", "Units", "", &Plant::units, Essential, "How many identical units the plant has."},
        {{"start_year", "Starts", "", &Plant::startYear, Essential,
          "For a committed plant: it serves the stages that start in this year or later. If empty, it exists already."},
         {"retire_year", "Retires", "", &Plant::retireYear, Essential,
          "It serves no stage that starts in this year or later. If empty, it stays."}});
    return fields;
}

template <>
std::span<const Field<PlantType>> fieldsOf() {
    static const auto fields = unitFields<PlantType>(
        {"max_new_per_stage", "Per stage", "", &PlantType::maxNewPerStage, Essential,
         "The most units that one stage may add. 0 forbids building it."},
        {{"capital_cost_per_kw", "Capital", "per kW", &PlantType::capitalCostPerKw, Essential,
          "The investment, paid at the start of the stage."},
         {"life_years", "Life", "years", &PlantType::lifeYears, Essential,
          "The investment is written off in a straight line over this time; what remains at the end is salvage."},
         {"first_year", "First year", "", &PlantType::firstYear, Essential,
          "No stage that starts before this year may add it. If empty, any may."},
         {"max_total", "Most in all", "", &PlantType::maxTotal, Essential,
          "The most units over all stages. If empty, only the limit per stage counts."}});
    return fields;
}

template <>
std::span<const Field<Demand>> fieldsOf() {
    static const std::vector<Field<Demand>> fields{
        {"year", "Year", "", &Demand::year, Essential, "The stage starts in this year, and lasts until the next."},
        {"peak_mw", "Peak", "MW", &Demand::peakMw, Essential, "The highest load in each year of the stage."},
    };
    return fields;
}

template <>
std::span<const Field<Fuel>> fieldsOf() {
    static const std::vector<Field<Fuel>> fields{
        {"fuel", "Fuel", "", &Fuel::name, Essential, "The name by which plants and candidates refer to it."},
        {"min_share", "Least share", "", &Fuel::minShare, Essential, "Of installed capacity: 0.2 for 20 %."},
        {"max_share", "Greatest share", "", &Fuel::maxShare, Essential, "Of installed capacity: 1 for no limit."},
    };
    return fields;
}

template <>
std::span<const Field<LoadPoint>> fieldsOf() {
    static const std::vector<Field<LoadPoint>> fields{
        {"duration", "Share of the year", "", &LoadPoint::duration, Essential,
         "From 0 in the first row to 1 in the last. Straight lines join the rows."},
        {"load_fraction", "Share of the peak", "", &LoadPoint::loadFraction, Essential,
         "The load that is reached for so long: 1 in the first row, and falling."},
    };
    return fields;
}

template <>
std::span<const Field<GenerationRules>> fieldsOf() {
    using Rules = GenerationRules;
    static const std::vector<Field<Rules>> fields{
        {"base_year", "Base year", "", &Rules::baseYear, Essential, "Money is discounted to the start of this year."},
        {"stage_years", "Length of the last stage", "years", &Rules::stageYears, Essential,
         "Every other stage lasts until the next one starts."},
        {"discount_rate", "Discount rate", "", &Rules::discountRate, Essential, "A year: 0.085 for 8.5 %."},
        {"lolp_max", "Highest LOLP", "", &Rules::lolpMax, Essential,
         "The loss-of-load probability: the share of the time for which load may exceed the available capacity."},
        {"reserve_min", "Least reserve", "", &Rules::reserveMin, Essential,
         "Installed capacity over the peak, less 1: 0.15 for 15 %."},
        {"reserve_max", "Greatest reserve", "", &Rules::reserveMax, Essential,
         "Installed capacity over the peak, less 1: 0.6 for 60 %."},
        {"base_load_fraction", "Base load", "", &Rules::baseLoadFraction, Essential,
         "The lowest load as a share of the peak. It counts only while the table of the load curve is empty."},
        {"unserved_cost_per_kwh", "Price of unserved energy", "per kWh", &Rules::unservedCostPerKwh, Essential,
         "What each kWh that is expected to go unserved adds to the cost."},
        {"capacity_step_mw", "Capacity step", "MW", &Rules::capacityStepMw, Essential,
         "The resolution of production costing. If empty, it follows from the unit sizes."},
    };
    return fields;
}

} // namespace gridwright
