#include "engine/model/fields.h"

namespace gridwright {

using enum FieldRole;

template <>
std::span<const Field<Bus>> fieldsOf() {
    static const std::vector<Field<Bus>> fields{
        {"bus", "Bus", "", &Bus::label, Descriptive, "The bus's label: any text, different for each bus."},
        {"name", "Name", "", &Bus::name, Descriptive, "The substation's name."},
        {"kv", "Voltage", "kV", &Bus::baseKv, Descriptive, "The nominal voltage."},
        {"reference", "Reference", "", &Bus::reference, Essential,
         "With fixed dispatch this bus takes any difference between schedule and load. If no bus is marked, the one "
         "with the most generation does."},
        {"in_service", "In service", "", &Bus::inService, Advanced,
         "A bus out of service takes its loads, generators and corridors with it."},
        {"shunt_mw", "Shunt", "MW", &Bus::shuntMw, Advanced, "Power drawn by shunts at 1 pu; it adds to the load."},
        {"shunt_mvar", "Shunt", "Mvar", &Bus::shuntMvar, Advanced, "Reactive power supplied by shunts at 1 pu."},
        {"v_min_pu", "Lowest voltage", "pu", &Bus::minVoltagePu, Advanced, "The lowest acceptable voltage."},
        {"v_max_pu", "Highest voltage", "pu", &Bus::maxVoltagePu, Advanced, "The highest acceptable voltage."},
        {"v_pu", "Solved voltage", "pu", &Bus::voltagePu, Advanced, "Where the AC power flow starts; 1 if empty."},
        {"angle_deg", "Solved angle", "°", &Bus::angleDeg, Advanced, "The voltage's angle in the imported snapshot."},
        {"x", "x", "", &Bus::x, Descriptive, "The position on the diagram, from left to right."},
        {"y", "y", "", &Bus::y, Descriptive, "The position on the diagram, from top to bottom."},
        {"latitude", "Latitude", "°", &Bus::latitude, Descriptive, "Degrees north of the equator."},
        {"longitude", "Longitude", "°", &Bus::longitude, Descriptive, "Degrees east of Greenwich."},
        {"bar_angle_deg", "Busbar angle", "°", &Bus::barAngleDeg, Descriptive,
         "0 draws the busbar level and 90 upright. If empty, it faces the bus's neighbours."},
        {"bar_length", "Busbar length", "", &Bus::barLength, Descriptive,
         "The busbar's least length on the diagram. It grows when its connections need more room."},
        {"pinned", "Pinned", "", &Bus::pinned, Descriptive, "Arranging the diagram leaves a pinned bus where it is."},
        {"area", "Area", "", &Bus::area, Descriptive, "The control area that the bus belongs to: any text."},
        {"zone", "Zone", "", &Bus::zone, Descriptive, "The zone that the bus belongs to: any text."},
    };
    return fields;
}

template <>
std::span<const Field<Load>> fieldsOf() {
    static const std::vector<Field<Load>> fields{
        {"bus", "Bus", "", BusMember<Load>{&Load::bus}, Essential, "The bus that feeds the load."},
        {"load_mw", "Load", "MW", &Load::mw, Essential, "The demand to be served. A negative load feeds the network."},
        {"name", "Name", "", &Load::name, Descriptive, "The load's name."},
        {"load_mvar", "Reactive load", "Mvar", &Load::mvar, Advanced, "The reactive demand."},
        {"in_service", "In service", "", &Load::inService, Advanced, "A load out of service is ignored."},
        {"load_profile", "Profile", "", &Load::profile, Advanced,
         "The column of the hours that multiplies the load. If empty, the load is the same in every hour."},
    };
    return fields;
}

template <>
std::span<const Field<Generator>> fieldsOf() {
    static const std::vector<Field<Generator>> fields{
        {"bus", "Bus", "", BusMember<Generator>{&Generator::bus}, Essential, "The bus that the generator feeds."},
        {"gen_fixed_mw", "Schedule", "MW", &Generator::scheduledMw, Essential, "The output with fixed dispatch."},
        {"gen_max_mw", "Maximum", "MW", &Generator::maxMw, Essential,
         "The highest output with rescheduling. If empty, the schedule is the maximum."},
        {"gen_min_mw", "Minimum", "MW", &Generator::minMw, Essential, "The lowest output with rescheduling."},
        {"name", "Name", "", &Generator::name, Descriptive, "The generator's name."},
        {"cost_per_mwh", "Running cost", "per MWh", &Generator::costPerMwh, Advanced,
         "The cost of energy, in the currency. It counts in simulations and in the total cost."},
        {"v_set_pu", "Voltage setpoint", "pu", &Generator::voltagePu, Advanced,
         "The voltage that it holds. If empty, it gives the reactive output nearest to 0 that its limits allow."},
        {"q_min_mvar", "Reactive minimum", "Mvar", &Generator::minMvar, Advanced, "The lowest reactive output."},
        {"q_max_mvar", "Reactive maximum", "Mvar", &Generator::maxMvar, Advanced, "The highest reactive output."},
        {"in_service", "In service", "", &Generator::inService, Advanced, "A generator out of service is ignored."},
        {"unit", "Unit", "", &Generator::unit, Descriptive,
         "What tells it from the other generators at its bus, such as 1 or G2."},
        {"fuel", "Fuel", "", &Generator::fuel, Descriptive, "What it runs on, such as gas or wind: any text."},
        {"profile", "Profile", "", &Generator::profile, Advanced,
         "The column of the hours that multiplies its maximum. If empty, all of it is available in every hour."},
        {"co2_t_per_mwh", "CO2", "t/MWh", &Generator::co2TPerMwh, Advanced, "The CO2 that it emits for each MWh."},
        {"cost_per_mw2h", "Quadratic cost", "per MW²h", &Generator::quadraticCost, Advanced,
         "An hour at P MW costs this times P², on top of the running cost."},
        {"cost_steps", "Cost steps", "", &Generator::costSteps, Advanced,
         "Running costs that rise with the output. 100@20 150@26 means 20 for each MWh up to 100 MW, and 26 from "
         "there to 150 MW. They replace the running cost and the quadratic cost."},
        {"must_run_mw", "Must run", "MW", &Generator::mustRunMw, Advanced,
         "What it must give in every hour, times its profile. Any part that finds no taker is priced like unserved "
         "energy."},
        {"existing", "Existing", "", &Generator::existing, Advanced,
         "How many such units stand. The row's outputs, limits and costs are those of one."},
        {"cost", "Cost", "", &Generator::cost, Advanced, "The investment in one new unit."},
        {"max_new", "Max. new", "", &Generator::maxNew, Advanced,
         "The most units that a plan may add, over all stages."},
        {"earliest_stage", "Earliest stage", "", &Generator::earliestStage, Advanced,
         "The first stage, counted from 1, in which a unit may be built."},
        {"forced_outage_rate", "Outage rate", "", &Generator::forcedOutageRate, Advanced,
         "The share of the time for which one unit is out, such as 0.04. It counts for reliability only."},
    };
    return fields;
}

template <>
std::span<const Field<Corridor>> fieldsOf() {
    static const std::vector<Field<Corridor>> fields{
        {"from", "From", "", BusMember<Corridor>{&Corridor::from}, Essential, "Flows count as positive from this bus."},
        {"to", "To", "", BusMember<Corridor>{&Corridor::to}, Essential, "The bus at the other end."},
        {"existing", "Existing", "", &Corridor::existing, Essential, "The circuits already built."},
        {"reactance_pu", "Reactance", "pu", &Corridor::reactancePu, Essential, "The series reactance of one circuit."},
        {"capacity_mw", "Rating", "MW", &Corridor::capacityMw, Essential,
         "The most that one circuit may carry. If empty, there is no limit."},
        {"cost", "Cost", "", &Corridor::cost, Essential, "The investment in one new circuit."},
        {"max_new", "Max. new", "", &Corridor::maxNew, Essential,
         "The most circuits that a plan may add, over all stages. 0 forbids building here."},
        {"min_new", "Min. new", "", &Corridor::minNew, Essential,
         "The circuits that a plan must add by the last stage, whatever they cost."},
        {"name", "Name", "", &Corridor::name, Descriptive, "The corridor's name."},
        {"resistance_pu", "Resistance", "pu", &Corridor::resistancePu, Advanced, "The resistance of one circuit."},
        {"charging_pu", "Charging", "pu", &Corridor::chargingPu, Advanced, "The line charging of one circuit."},
        {"tap", "Tap", "pu", &Corridor::tap, Advanced, "A transformer's ratio at the from end; 1 for a line."},
        {"shift_deg", "Phase shift", "°", &Corridor::shiftDeg, Advanced, "A phase shifter's angle at the from end."},
        {"angle_min_deg", "Lowest angle", "°", &Corridor::minAngleDeg, Advanced,
         "The lowest angle of the from bus less that of the to bus, while a circuit is in service."},
        {"angle_max_deg", "Highest angle", "°", &Corridor::maxAngleDeg, Advanced,
         "The highest angle of the from bus less that of the to bus, while a circuit is in service."},
        {"length_km", "Length", "km", &Corridor::lengthKm, Descriptive, "The length of the route."},
        {"in_service", "In service", "", &Corridor::inService, Advanced,
         "A corridor out of service carries nothing and takes no new circuits."},
        {"bends", "Bends", "", &Corridor::bends, Descriptive,
         "The points that the line passes on the diagram, as in 120,40 200,40."},
        {"emergency_mw", "Emergency rating", "MW", &Corridor::emergencyMw, Advanced,
         "The most that one circuit may carry during an outage. If empty, it is the rating times the emergency "
         "factor."},
        {"outage", "Outage", "", &Corridor::outage, Advanced, "Whether N-1 studies the loss of one of its circuits."},
        {"kind", "Kind", "", &Corridor::kind, Descriptive,
         "line, transformer or tie (a breaker or bus tie). If empty, it follows from the reactance, tap and voltages."},
        {"circuit", "Circuit", "", &Corridor::circuit, Descriptive,
         "What tells it from the other corridors between its buses, such as 1 or 2."},
        {"transformer", "Winding of", "", &Corridor::transformer, Advanced,
         "Neighbouring rows with the same label here are the windings of one transformer, and run to its star bus. "
         "They are built and lost together, and their costs add up."},
        {"uprate_mw", "Uprated rating", "MW", &Corridor::uprateMw, Advanced,
         "Offers an uprating: the rating that each existing circuit would then have. A plan either uprates this row or "
         "adds circuits to it."},
        {"uprate_reactance_pu", "Uprated reactance", "pu", &Corridor::uprateReactancePu, Advanced,
         "The reactance of one circuit once it is uprated. If empty, it stays as it is."},
        {"uprate_cost", "Uprating cost", "", &Corridor::uprateCost, Advanced,
         "The investment in uprating all the existing circuits."},
        {"earliest_stage", "Earliest stage", "", &Corridor::earliestStage, Advanced,
         "The first stage, counted from 1, in which a circuit or the uprating may be built."},
        {"forced_outage_rate", "Outage rate", "", &Corridor::forcedOutageRate, Advanced,
         "The share of the time for which one circuit is out, such as 0.04. It counts for reliability only."},
    };
    return fields;
}

template <>
std::span<const Field<Link>> fieldsOf() {
    static const std::vector<Field<Link>> fields{
        {"from", "From", "", BusMember<Link>{&Link::from}, Essential, "Flows count as positive from this bus."},
        {"to", "To", "", BusMember<Link>{&Link::to}, Essential, "The bus at the other end."},
        {"capacity_mw", "Rating", "MW", &Link::capacityMw, Essential, "The most that one link may carry."},
        {"scheduled_mw", "Schedule", "MW", &Link::scheduledMw, Essential,
         "What one link carries with fixed dispatch. It does not grow with the load."},
        {"name", "Name", "", &Link::name, Descriptive, "The link's name."},
        {"existing", "Existing", "", &Link::existing, Advanced, "How many such links stand."},
        {"min_mw", "Minimum", "MW", &Link::minMw, Advanced,
         "The lowest flow with rescheduling; 0 makes a one-way link. If empty, it is minus the rating."},
        {"loss_mw", "Loss", "MW", &Link::lossMw, Advanced,
         "What one link loses. It is drawn at the To bus, whatever the flow."},
        {"cost", "Cost", "", &Link::cost, Advanced, "The investment in one new link."},
        {"max_new", "Max. new", "", &Link::maxNew, Advanced, "The most links that a plan may add, over all stages."},
        {"in_service", "In service", "", &Link::inService, Advanced, "A link out of service is ignored."},
        {"from_v_set_pu", "From setpoint", "pu", &Link::fromVoltagePu, Advanced,
         "The voltage that the converter at the From bus holds. If empty, it holds none."},
        {"from_q_min_mvar", "From reactive minimum", "Mvar", &Link::fromMinMvar, Advanced,
         "The lowest reactive output of the converter at the From bus."},
        {"from_q_max_mvar", "From reactive maximum", "Mvar", &Link::fromMaxMvar, Advanced,
         "The highest reactive output of the converter at the From bus."},
        {"to_v_set_pu", "To setpoint", "pu", &Link::toVoltagePu, Advanced,
         "The voltage that the converter at the To bus holds. If empty, it holds none."},
        {"to_q_min_mvar", "To reactive minimum", "Mvar", &Link::toMinMvar, Advanced,
         "The lowest reactive output of the converter at the To bus."},
        {"to_q_max_mvar", "To reactive maximum", "Mvar", &Link::toMaxMvar, Advanced,
         "The highest reactive output of the converter at the To bus."},
        {"loss_share", "Loss share", "", &Link::lossShare, Advanced,
         "The share of what is sent that does not arrive, such as 0.03. It counts in the hours only."},
        {"earliest_stage", "Earliest stage", "", &Link::earliestStage, Advanced,
         "The first stage, counted from 1, in which a link may be built."},
        {"forced_outage_rate", "Outage rate", "", &Link::forcedOutageRate, Advanced,
         "The share of the time for which one link is out, such as 0.04. It counts for reliability only."},
    };
    return fields;
}

template <>
std::span<const Field<ContingencyItem>> fieldsOf() {
    using Item = ContingencyItem;
    static const std::vector<Field<Item>> fields{
        {"contingency", "Contingency", "", &Item::contingency, Essential,
         "Its label. Rows with the same label fail together."},
        {"kind", "Kind", "", &Item::kind, Essential,
         "What fails: corridor (one of its circuits), generator, link or bus."},
        {"name", "Name", "", &Item::name, Essential,
         "The equipment's name. A bus may go by its label, and a corridor or link by its buses, as in 2-6."},
        {"row", "Row", "", &Item::row, Essential,
         "The equipment's row in its own table, from 1. If it is 0, the name says which is meant."},
    };
    return fields;
}

template <>
std::span<const Field<Store>> fieldsOf() {
    static const std::vector<Field<Store>> fields{
        {"bus", "Bus", "", BusMember<Store>{&Store::bus}, Essential, "The bus at which it charges and discharges."},
        {"name", "Name", "", &Store::name, Descriptive, "The store's name."},
        {"power_mw", "Power", "MW", &Store::powerMw, Essential, "The most that one store takes or gives."},
        {"energy_mwh", "Energy", "MWh", &Store::energyMwh, Essential, "The most that one store holds."},
        {"charge_efficiency", "Efficiency in", "", &Store::chargeEfficiency, Essential,
         "The share of what it takes that is stored, such as 0.92."},
        {"discharge_efficiency", "Efficiency out", "", &Store::dischargeEfficiency, Essential,
         "The share of what it draws from its level that reaches the bus."},
        {"existing", "Existing", "", &Store::existing, Essential, "How many such stores stand."},
        {"cost", "Cost", "", &Store::cost, Essential, "The investment in one new store."},
        {"max_new", "Max. new", "", &Store::maxNew, Essential,
         "The most stores that a total-cost plan may add, over all stages."},
        {"earliest_stage", "Earliest stage", "", &Store::earliestStage, Advanced,
         "The first stage, counted from 1, in which a store may be built."},
        {"start_mwh", "Starting level", "MWh", &Store::startMwh, Advanced,
         "Each period begins at this level, and may end at any. If empty, a period ends at the level at which it "
         "began."},
        {"inflow_mw", "Inflow", "MW", &Store::inflowMw, Advanced,
         "What flows in by itself, as into a reservoir. It may be spilled."},
        {"profile", "Profile", "", &Store::profile, Advanced, "The column of the hours that multiplies the inflow."},
        {"loss_share", "Loss share", "", &Store::lossShare, Advanced,
         "The share of its level that it loses in each hour."},
        {"in_service", "In service", "", &Store::inService, Advanced, "A store out of service is ignored."},
    };
    return fields;
}

template <>
std::span<const Field<ProjectRule>> fieldsOf() {
    static const std::vector<Field<ProjectRule>> fields{
        {"project", "Project", "", &ProjectRule::project, Essential,
         "A candidate's name, or a corridor's buses, as in 2-6 or 2-6 uprating."},
        {"rule", "Rule", "", &ProjectRule::rule, Essential,
         "excludes: not both get something new. requires: the project gets something new only if the other has."},
        {"other", "Other", "", &ProjectRule::other, Essential, "The other project, named in the same way."},
    };
    return fields;
}

template <>
std::span<const Field<Stage>> fieldsOf() {
    static const std::vector<Field<Stage>> fields{
        {"year", "Year", "", &Stage::year, Essential, "The year in which the stage's circuits are paid for."},
        {"discount_factor", "Discount factor", "", &Stage::discountFactor, Essential,
         "What the stage's investment is multiplied by. If empty, it follows from the year and the discount rate."},
        {"years", "Lasts", "years", &Stage::years, Advanced,
         "How long the stage lasts, for the total cost. If empty, it lasts up to the next stage, and the last stage "
         "as long as the one before."},
        {"budget", "Budget", "", &Stage::budget, Advanced,
         "The most that a plan may invest in the stage, undiscounted. If empty, there is no limit."},
        {"co2_cap_t", "CO2 cap", "t a year", &Stage::co2CapT, Advanced,
         "The most CO2 that each of its years may emit, under total cost. If empty, there is no limit."},
        {"renewable_share", "Renewable share", "", &Stage::renewableShare, Advanced,
         "Under total cost, generators that are not renewable give at most the rest of each year's demand: 0.4 leaves "
         "them 60 %."},
    };
    return fields;
}

template <>
std::span<const Field<Scenario>> fieldsOf() {
    static const std::vector<Field<Scenario>> fields{
        {"scenario", "Scenario", "", &Scenario::name, Descriptive, "A pattern of load and generation to be served."},
        {"probability", "Probability", "", &Scenario::probability, Advanced,
         "Its weight in the total cost. Scenarios without one share equally what the others leave."},
    };
    return fields;
}

std::string_view tableKey(Table table) {
    switch (table) {
    case Table::Case:
        return "case";
    case Table::Buses:
        return "buses";
    case Table::Loads:
        return "loads";
    case Table::Generators:
        return "generators";
    case Table::Corridors:
        return "corridors";
    case Table::Links:
        return "links";
    case Table::Contingencies:
        return "contingencies";
    case Table::Storage:
        return "storage";
    case Table::ProjectRules:
        return "rules";
    case Table::Hours:
        return "hours";
    case Table::Stages:
        return "stages";
    case Table::Scenarios:
        return "scenarios";
    case Table::Plants:
        return "plants";
    case Table::Candidates:
        return "candidates";
    case Table::Demand:
        return "demand";
    case Table::Fuels:
        return "fuels";
    case Table::LoadCurve:
        return "load_curve";
    case Table::Rules:
    case Table::Settings:
        break;
    }
    return "settings";
}

} // namespace gridwright
