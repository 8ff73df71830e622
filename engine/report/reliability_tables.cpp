#include "engine/report/reliability_tables.h"

#include "engine/model/projects.h"
#include "engine/model/text.h"
#include "engine/report/simulation_tables.h"
#include "engine/study/reliability_wording.h"

namespace gridwright {
namespace {

/// Readers get the interval in one column, and files in two.
void addEstimateColumns(std::vector<ResultColumn>& columns, ResultColumn value) {
    const std::string key = value.key;
    columns.insert(columns.end(), {std::move(value),
                                   {"", "95 % interval", "The confidence interval of the figure before it."},
                                   {key + "_low"},
                                   {key + "_high"}});
}

void addEstimateCells(std::vector<ResultCell>& cells, const Estimate& own) {
    cells.insert(cells.end(), {{estimateInWords(own.value), own.value},
                               {intervalInWords(own), own.high},
                               {std::string(), own.low},
                               {std::string(), own.high}});
}

ResultColumn energyShareColumn() {
    return {"share", "Share (%)", "Of all the expected unserved energy."};
}

ResultCell energyShareCell(const Reliability& reliability, const Estimate& energyMwh) {
    const double allMwh = reliability.indices.total.energyMwh.value;
    return percentCell(allMwh > 0 ? std::optional(energyMwh.value / allMwh) : std::nullopt, 1);
}

} // namespace

void addLossColumns(std::vector<ResultColumn>& columns) {
    addEstimateColumns(columns, {"lole_hours", "LOLE (h)", "The expected hours of a year in which load is shed."});
    addEstimateColumns(columns, {"eens_mwh", "EENS (MWh)", "The expected energy that is not served in a year."});
}

void addLossCells(std::vector<ResultCell>& cells, const LossIndices& loss) {
    addEstimateCells(cells, loss.hours);
    addEstimateCells(cells, loss.energyMwh);
}

ResultTable lossCausesTable(const Reliability& reliability) {
    const ReliabilityIndices& indices = reliability.indices;
    ResultTable table{{{"cause", "", "", false},
                       {"", "Cause", "An hour counts for the first cause that alone would shed load in it.", false},
                       energyShareColumn()}};
    addLossColumns(table.columns);
    const auto add = [&](std::string key, std::string title, const LossIndices& loss) {
        table.rows.push_back({std::move(key), std::move(title), energyShareCell(reliability, loss.energyMwh)});
        addLossCells(table.rows.back(), loss);
    };
    add("generation", "Too little generation", indices.of(LossCause::Shortage));
    add("islanding", "Islanding", indices.of(LossCause::Islanding));
    add("network_limits", "Network limits", indices.of(LossCause::Limits));
    if (indices.undecidedSamples > 0)
        add("undecided", "Undecided", indices.of(LossCause::Undecided));
    add("all", "All causes", indices.total);
    return table;
}

ResultTable lossBusesTable(const Reliability& reliability) {
    const std::vector<Bus>& buses = reliability.network->buses;
    const bool hasNames = !std::ranges::all_of(buses, &std::string::empty, &Bus::name);
    ResultTable table{{{"bus", "Bus", "", false}, {"name", hasNames ? "Name" : "", "", false}, energyShareColumn()}};
    addLossColumns(table.columns);
    for (const auto& [bus, loss] : reliability.indices.buses) {
        table.rows.push_back({buses[bus].label, buses[bus].name, energyShareCell(reliability, loss.energyMwh)});
        addLossCells(table.rows.back(), loss);
    }
    return table;
}

ResultTable lossOutagesTable(const Reliability& reliability) {
    const Case& network = *reliability.network;
    ResultTable table{{{"kind", "Kind", "", false},
                       {"row"},
                       {"name", "Name", "", false},
                       energyShareColumn(),
                       {"count", "Units", "The row's units, circuits or links in service. Each fails by itself."},
                       {"forced_outage_rate", "Out (%)", "The forced outage rate of each."}}};
    addEstimateColumns(table.columns,
                       {"spared_mwh", "Spared (MWh)",
                        "The unserved energy of a year that would be spared if this row never failed. A loss often "
                        "takes several outages, so the rows add up to more than the whole."});
    const std::vector<std::string> generators = generatorLabels(network);
    const std::vector<std::string> corridors = corridorLabels(network);
    const std::vector<std::string> links = linkLabels(network);
    for (const OutageLoss& own : reliability.indices.outages) {
        const std::string name = own.kind == EquipmentKind::Generator       ? generators[own.row]
                                 : own.kind == EquipmentKind::Link          ? links[own.row]
                                 : corridorsOf(network, own.row).size() > 1 ? projectLabel(network, own.row)
                                                                            : corridors[own.row];
        table.rows.push_back({std::string(nameOf(own.kind)), ResultCell(own.row + 1, 0), name,
                              energyShareCell(reliability, own.sparedMwh), ResultCell(own.count, 0),
                              percentCell(own.rate, 4)});
        addEstimateCells(table.rows.back(), own.sparedMwh);
    }
    return table;
}

ResultTable lossCurveTable(const Reliability& reliability) {
    ResultTable table{{{"samples", "Samples"}}};
    addLossColumns(table.columns);
    for (const Reliability::Step& step : reliability.curve) {
        table.rows.push_back({ResultCell(static_cast<double>(step.samples), 0)});
        addLossCells(table.rows.back(), step.total);
    }
    return table;
}

} // namespace gridwright
