#include "engine/report/simulation_tables.h"

#include "engine/model/economics.h"
#include "engine/model/portfolio.h"
#include "engine/report/figure_cells.h"
#include "engine/study/project_list.h"
#include "engine/study/total_cost_wording.h"
#include "engine/study/wording.h"

#include <map>

namespace gridwright {
namespace {

/// Begins each row with the year's stage and scenario.
ResultTable inYear(ResultTable table, const Case& network, const SimulatedYear& year) {
    table.columns.insert(table.columns.begin(), {{"stage"}, {"scenario"}});
    const ResultCell stage(year.stage + 1, 0);
    for (std::vector<ResultCell>& cells : table.rows)
        cells.insert(cells.begin(), {stage, network.scenarios[year.scenario].name});
    return table;
}

template <class Item>
void extend(std::vector<Item>& items, std::vector<Item> more) {
    std::ranges::move(more, std::back_inserter(items));
}

std::vector<std::string> toldApart(std::vector<std::string> labels) {
    std::map<std::string, int> counts;
    for (const std::string& label : labels)
        ++counts[label];
    for (int row = 0; row < countOf(labels); ++row)
        labels[row] += counts[labels[row]] > 1 ? concat("#", row + 1) : "";
    return labels;
}

template <class Row>
std::vector<std::string> labelsAtBuses(const Case& network, const std::vector<Row>& rows) {
    std::vector<std::string> labels(rows.size());
    std::ranges::transform(rows, labels.begin(), [&](const Row& own) {
        return own.name.empty() ? "at " + network.buses[own.bus].label : own.name;
    });
    return toldApart(std::move(labels));
}

template <class Row>
ResultColumn unitsColumn(const std::vector<Row>& rows) {
    return {"units", std::ranges::count(rows, 1, &Row::existing) == countOf(rows) ? "" : "Units", "Those that stand."};
}

template <class Row>
bool hasAny(const std::vector<Row>& rows, std::string Row::*text) {
    return !std::ranges::all_of(rows, &std::string::empty, text);
}

std::vector<ResultColumn> outputColumns(const Case& network) {
    return {{"energy_mwh", "Energy (GWh)"},
            {"curtailed_mwh", "Curtailed (GWh)", "What wind, sun and other free plants could have given besides."},
            {"cost", titleWithUnit("Cost", moneyUnit(network)), "Of fuel and CO2."},
            {"co2_t", "CO2 (kt)"},
            {"revenue", titleWithUnit("Revenue", moneyUnit(network)), "The output at the prices of its own bus."}};
}

std::vector<ResultCell> outputCells(const GeneratorYear& own) {
    return {thousandsCell(own.energyMwh), thousandsCell(own.curtailedMwh), moneyCell(own.cost), thousandsCell(own.co2T),
            moneyCell(own.revenue)};
}

std::vector<ResultColumn> transportColumns(const Case& network) {
    return {{"rating_mw", "Rating (MW)", "Of all that are in service together."},
            {"peak_mw", "Peak (MW)", "The highest flow in either direction."},
            {"forward_mwh", "Forward (GWh)", "The energy carried from the first bus to the second."},
            {"backward_mwh", "Backward (GWh)", "The energy carried from the second bus to the first."},
            {"congested_hours", "Congested (h)",
             "The hours of the year in which its limit, intact or after an outage, raises the cost."},
            {"congestion_rent", titleWithUnit("Congestion rent", moneyUnit(network)),
             "The flow times the difference between the prices at its ends."}};
}

std::vector<ResultCell> transportCells(std::optional<double> ratingMw, const FlowYear& own) {
    return {fixedCell(ratingMw, 1),         fixedCell(own.peakMw, 1),         thousandsCell(own.forwardMwh),
            thousandsCell(own.backwardMwh), fixedCell(own.congestedHours, 0), moneyCell(own.congestionRent)};
}

} // namespace

std::shared_ptr<const Case> standingIn(const Simulation& simulation, const SimulatedYear& year) {
    return buildsOnlyCircuits(*simulation.network, simulation.plan)
               ? simulation.network
               : std::make_shared<const Case>(asBuilt(*simulation.network, simulation.plan, year.stage).network);
}

std::vector<FuelYear> fuelsOf(const Case& network, const SimulatedYear& year) {
    std::map<std::string, GeneratorYear> sums;
    for (int row = 0; row < countOf(network.generators); ++row) {
        const Generator& generator = network.generators[row];
        if (!network.isLive(generator) && year.generators[row].energyMwh == 0)
            continue;
        GeneratorYear& sum = sums[generator.fuel.empty() ? "other" : generator.fuel];
        for (const auto part : {&GeneratorYear::energyMwh, &GeneratorYear::curtailedMwh, &GeneratorYear::cost,
                                &GeneratorYear::co2T, &GeneratorYear::revenue})
            sum.*part += year.generators[row].*part;
    }
    std::vector<FuelYear> fuels;
    fuels.reserve(sums.size());
    for (const auto& [fuel, sum] : sums)
        fuels.push_back({fuel, sum});
    std::ranges::stable_sort(fuels, std::greater(), [](const FuelYear& own) { return own.sum.energyMwh; });
    return fuels;
}

std::vector<int> standingCorridors(const SimulatedYear& year) {
    std::vector<int> rows;
    for (int row = 0; row < countOf(year.circuits); ++row) {
        if (year.circuits[row] > 0)
            rows.push_back(row);
    }
    return rows;
}

std::vector<std::string> generatorLabels(const Case& network) {
    return labelsAtBuses(network, network.generators);
}

std::vector<std::string> storeLabels(const Case& network) {
    return labelsAtBuses(network, network.storage);
}

std::vector<std::string> linkLabels(const Case& network) {
    std::vector<std::string> labels(network.links.size());
    std::ranges::transform(network.links, labels.begin(), [&](const Link& own) {
        return own.name.empty() ? concat(network.buses[own.from].label, "-", network.buses[own.to].label) : own.name;
    });
    return toldApart(std::move(labels));
}

std::vector<std::string> corridorLabels(const Case& network) {
    const ProjectLabels labelOf = transmissionKind().projectLabels(network);
    std::vector<std::string> labels(network.corridors.size());
    for (int row = 0; row < countOf(labels); ++row)
        labels[row] = network.corridors[row].transformer.empty() ? labelOf(row) : branchLabel(network, row);
    return toldApart(std::move(labels));
}

ResultTable fuelsTable(const Case& network, const SimulatedYear& year) {
    ResultTable table{{{"fuel", "Fuel", "", false}, {"share", "Share (%)", "Of all the energy generated."}}};
    extend(table.columns, outputColumns(network));
    const std::vector<FuelYear> fuels = fuelsOf(network, year);
    double totalMwh = 0;
    for (const FuelYear& own : fuels)
        totalMwh += own.sum.energyMwh;
    for (const FuelYear& own : fuels) {
        table.rows.push_back({own.fuel, fixedCell(totalMwh > 0 ? own.sum.energyMwh / totalMwh : 0, 1, 0.01)});
        extend(table.rows.back(), outputCells(own.sum));
    }
    return inYear(std::move(table), network, year);
}

ResultTable generatorsTable(const Case& network, const SimulatedYear& year) {
    ResultTable table{{{"row"},
                       {"generator", "Generator", "", false},
                       {"bus", "Bus", "", false},
                       {"fuel", hasAny(network.generators, &Generator::fuel) ? "Fuel" : "", "", false},
                       unitsColumn(network.generators)}};
    extend(table.columns, outputColumns(network));
    const std::vector<std::string> labels = generatorLabels(network);
    for (int row = 0; row < countOf(labels); ++row) {
        const Generator& own = network.generators[row];
        table.rows.push_back({{row + 1, 0}, labels[row], network.buses[own.bus].label, own.fuel, {own.existing, 0}});
        extend(table.rows.back(), outputCells(year.generators[row]));
    }
    return inYear(std::move(table), network, year);
}

ResultTable busesTable(const Case& network, const SimulatedYear& year) {
    const std::string unit = priceUnit(network);
    ResultTable table{{{"bus", "Bus", "", false},
                       {"name", hasAny(network.buses, &Bus::name) ? "Name" : "", "", false},
                       {"area", hasAny(network.buses, &Bus::area) ? "Area" : "", "", false},
                       {"mean_price", titleWithUnit("Mean price", unit),
                        "What one more MWh of load here costs, on average over the hours of the year."},
                       {"lowest_price", titleWithUnit("Lowest", unit)},
                       {"highest_price", titleWithUnit("Highest", unit)},
                       {"demand_mwh", "Demand (GWh)"},
                       {"unserved_mwh", "Unserved (MWh)"}}};
    for (int row = 0; row < countOf(network.buses); ++row) {
        const Bus& bus = network.buses[row];
        const BusYear& own = year.buses[row];
        const auto price = [&](double value) {
            return priceCell(bus.inService && own.lowestPrice <= own.highestPrice ? value : infinity);
        };
        table.rows.push_back({bus.label, bus.name, bus.area, price(own.meanPrice), price(own.lowestPrice),
                              price(own.highestPrice), thousandsCell(own.demandMwh), fixedCell(own.unservedMwh, 1)});
    }
    return inYear(std::move(table), network, year);
}

ResultTable corridorsTable(const Case& network, const SimulatedYear& year) {
    ResultTable table{{{"row"},
                       {"corridor", "Corridor", "", false},
                       {"name", hasAny(network.corridors, &Corridor::name) ? "Name" : "", "", false},
                       {"from"},
                       {"to"},
                       {"circuits", "Circuits"}}};
    extend(table.columns, transportColumns(network));
    const std::vector<std::string> labels = corridorLabels(network);
    for (const int row : standingCorridors(year)) {
        const Corridor& own = network.corridors[row];
        const int circuits = year.circuits[row];
        table.rows.push_back({{row + 1, 0},
                              labels[row],
                              own.name,
                              network.buses[own.from].label,
                              network.buses[own.to].label,
                              {circuits, 0}});
        extend(table.rows.back(), transportCells(circuits * own.capacityMw.value_or(infinity), year.corridors[row]));
    }
    return inYear(std::move(table), network, year);
}

ResultTable linksTable(const Case& network, const SimulatedYear& year) {
    ResultTable table{{{"row"},
                       {"link", "Link", "", false},
                       {"from", "From", "", false},
                       {"to", "To", "", false},
                       unitsColumn(network.links)}};
    extend(table.columns, transportColumns(network));
    const std::vector<std::string> labels = linkLabels(network);
    for (int row = 0; row < countOf(labels); ++row) {
        const Link& own = network.links[row];
        table.rows.push_back(
            {{row + 1, 0}, labels[row], network.buses[own.from].label, network.buses[own.to].label, {own.existing, 0}});
        extend(table.rows.back(),
               transportCells(network.isLive(own) ? own.existing * own.capacityMw : 0, year.links[row]));
    }
    return inYear(std::move(table), network, year);
}

ResultTable storageTable(const Case& network, const SimulatedYear& year) {
    ResultTable table{{{"row"},
                       {"store", "Store", "", false},
                       {"bus", "Bus", "", false},
                       unitsColumn(network.storage),
                       {"charged_mwh", "Charged (GWh)", "Drawn from the network."},
                       {"discharged_mwh", "Discharged (GWh)", "Given to the network."},
                       {"cycles", "Full cycles", "The energy discharged over what it holds."},
                       {"revenue", titleWithUnit("Revenue", moneyUnit(network)),
                        "What it sells less what it buys, at the prices of its own bus."}}};
    const std::vector<std::string> labels = storeLabels(network);
    for (int row = 0; row < countOf(year.storage); ++row) {
        const Store& store = network.storage[row];
        const StoreYear& own = year.storage[row];
        const double heldMwh = store.existing * store.energyMwh;
        table.rows.push_back({{row + 1, 0},
                              labels[row],
                              network.buses[store.bus].label,
                              {store.existing, 0},
                              thousandsCell(own.chargedMwh),
                              thousandsCell(own.dischargedMwh),
                              fixedCell(heldMwh > 0 ? own.dischargedMwh / heldMwh : infinity, 1),
                              moneyCell(own.revenue)});
    }
    return inYear(std::move(table), network, year);
}

ResultTable hoursTable(const Case& network, const SimulatedYear& year) {
    const auto isDispatched = [](const SystemHour& own) { return own.state == SystemHour::State::Dispatched; };
    const std::vector<Hour>& rows = network.hours.rows;
    ResultTable table{
        {{"hour", "Hour", "The row of the hours."},
         {"period", hasAny(rows, &Hour::period) ? "Period" : "", "", false},
         {"time", hasAny(rows, &Hour::time) ? "Time" : "", "", false},
         {"weight", "Weight (h)", "The hours of the year that it stands for."},
         {"state", std::ranges::all_of(year.hours, isDispatched) ? "" : "State", "", false},
         {"cost_per_hour", titleWithUnit("Cost of an hour", currencyOf(network))},
         {"demand_mw", "Demand (MW)"},
         {"unserved_mw", "Unserved (MW)"},
         {"curtailed_mw", "Curtailed (MW)"},
         {"co2_t_per_hour", "CO2 (t/h)"},
         {"mean_price", titleWithUnit("Mean price", priceUnit(network)), "Over the buses, by their demand."},
         {"congested_corridors", "Congested corridors"},
         {"storage_mw", network.storage.empty() ? "" : "Storage (MW)", "Discharge less charge."}}};
    constexpr std::array states{"dispatched", "impossible", "undecided"};
    for (int hour = 0; hour < countOf(year.hours); ++hour) {
        const SystemHour& own = year.hours[hour];
        const auto figure = [&](double value, int decimals) {
            return fixedCell(isDispatched(own) ? value : infinity, decimals);
        };
        table.rows.push_back({{hour + 1, 0},
                              rows.empty() ? "" : rows[hour].period,
                              rows.empty() ? "" : rows[hour].time,
                              {network.hours.weight(hour), 3},
                              std::string(states.at(static_cast<std::size_t>(own.state))),
                              figure(own.costPerHour, 0),
                              figure(own.demandMw, 1),
                              figure(own.unservedMw, 1),
                              figure(own.curtailedMw, 1),
                              figure(own.co2TPerHour, 1),
                              figure(own.meanPrice, 2),
                              figure(own.congestedCorridors, 0),
                              figure(own.storageMw, 1)});
    }
    return inYear(std::move(table), network, year);
}

ResultTable ofAllYears(YearTable tableOf, const Simulation& simulation) {
    ResultTable all;
    for (const SimulatedYear& year : simulation.years) {
        ResultTable own = tableOf(*standingIn(simulation, year), year);
        all.columns = std::move(own.columns);
        extend(all.rows, std::move(own.rows));
    }
    return all;
}

} // namespace gridwright
