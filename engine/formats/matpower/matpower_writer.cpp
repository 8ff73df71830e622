#include "engine/flow/grid.h"
#include "engine/formats/common/area_labels.h"
#include "engine/formats/common/corridor_kinds.h"
#include "engine/formats/common/plain_text.h"
#include "engine/formats/common/unique_labels.h"
#include "engine/formats/matpower/branch_rows.h"
#include "engine/formats/matpower/cost_curves.h"
#include "engine/formats/matpower/dc_lines.h"
#include "engine/formats/matpower/exported_dispatch.h"
#include "engine/formats/matpower/matpower.h"
#include "engine/model/prices.h"
#include "engine/model/projects.h"
#include "engine/model/text.h"
#include "engine/model/validation.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace gridwright::matpower {
namespace {

const char* const branchHeading = "f_bus t_bus br_r br_x br_b rate_a rate_b rate_c tap shift br_status angmin angmax";

std::string rowText(const std::vector<double>& numbers) {
    std::string text;
    for (const double number : numbers)
        text += concat("\t", std::isinf(number) ? (number > 0 ? "Inf" : "-Inf") : formatExact(number + 0.0));
    return text + ";\n";
}

std::string quoted(const std::string& text) {
    std::string result = "'";
    for (const char character : onOneLine(text))
        result.append(character == '\'' ? 2 : 1, character);
    return result + "'";
}

std::string exactOrEmpty(std::optional<double> number) {
    return number ? formatExact(*number) : "";
}

std::string identifierFor(std::string name) {
    const auto isPlain = [](char character) {
        return character > 0 && (std::isalnum(character) != 0 || character == '_');
    };
    std::ranges::replace_if(name, std::not_fn(isPlain), '_');
    return name.empty() || std::isalpha(name.front()) == 0 ? "case_" + name : name;
}

Case withUnitsJoined(Case network) {
    std::ranges::transform(network.generators, network.generators.begin(), asOneUnit);
    return network;
}

class Writer {
public:
    Writer(const Case& network, const Settings& settings, const Plan& plan, const Situation& situation)
        : network_(withUnitsJoined(network)), settings_(settings), plan_(plan), situation_(situation),
          condition_(network.condition(situation.stage, situation.scenario)) {}

    MatpowerFile run(const std::string& name, const std::stop_token& stop) && {
        const std::string function = identifierFor(name);
        if (function != name)
            remark("MATLAB loads only a file whose name is letters, digits and _. Rename it ", function, ".m.");
        file_.text = concat(
            "function mpc = ", function, "\n% ",
            onOneLine(network_.description.empty() ? network_.name : network_.description), "\n",
            network_.credit.empty() ? "" : concat("% ", onOneLine(network_.credit), "\n"),
            "% Written by Gridwright.\n\nmpc.version = '2';\nmpc.baseMVA = ", formatExact(network_.baseMva), ";\n");
        numberBuses();
        dispatch_ = dispatchToExport(network_, settings_, plan_, situation_, stop);
        if (!dispatch_.isSchedule)
            remark("The generators' outputs are those of the ",
                   settings_.dispatch == Dispatch::Fixed ? "distributed slack." : "rescheduled dispatch.");
        findSetpoints();
        writeBuses();
        writeGenerators();
        writeBranches();
        const bool dcLinesMatter = writeDcLines();
        writeNames("bus_name", network_.buses, [&](const Bus& bus) {
            return renumbered_ ? concat(bus.label, bus.name.empty() ? "" : " ", bus.name) : bus.name;
        });
        writeNames("gen_name", network_.generators, [](const Generator& generator) { return generator.name; });
        writeNames("gridwright_gen_unit", network_.generators, std::mem_fn(&Generator::unit));
        file_.text += concat("\n%% for Gridwright\nmpc.gridwright_dispatch = ",
                             settings_.dispatch == Dispatch::Fixed ? "'fixed'" : "'reschedule'", ";\n");
        if (!network_.costUnit.empty())
            file_.text += concat("mpc.gridwright_cost_unit = ", quoted(network_.costUnit), ";\n");
        if (dcLinesMatter)
            file_.text += "\nmpc = toggle_dcline(mpc, 'on');\n";
        remarkOnTheRest();
        return std::move(file_);
    }

private:
    template <class... Parts>
    void remark(const Parts&... parts) {
        file_.remarks.push_back(concat(parts...));
    }

    void writeTable(const char* field, const std::string& heading, const std::string& rows) {
        file_.text += concat("\n", heading, "\nmpc.", field, " = [\n", rows, "];\n");
    }

    template <class Rows, class Name>
    void writeNames(const std::string& field, const Rows& rows, Name nameOf) {
        if (std::ranges::all_of(rows, [&](const auto& row) { return nameOf(row).empty(); }))
            return;
        file_.text += concat("\nmpc.", field, " = {\n");
        for (const auto& row : rows)
            file_.text += concat("\t", quoted(nameOf(row)), ";\n");
        file_.text += "};\n";
    }

    void numberBuses() {
        for (const Bus& bus : network_.buses) {
            const double number = parseNumber(bus.label).value_or(0);
            renumbered_ = renumbered_ || number < 1 || number > 1e9 || formatNumber(number, 0) != bus.label;
            numbers_.push_back(number);
        }
        for (int bus = 0; renumbered_ && bus < countOf(numbers_); ++bus)
            numbers_[bus] = bus + 1;
        if (renumbered_)
            remark(
                "MATPOWER needs bus numbers, so the buses are numbered in order, with their labels in mpc.bus_name.");
    }

    int builtIn(int corridor) const { return newCircuits(network_, plan_, situation_.stage, corridor); }

    /// MATPOWER needs a reference with a generator in each island, and takes no island without one. The choice follows
    /// Gridwright's own flow: the marked bus, or else the largest output.
    std::vector<BusType> busTypes() {
        const Grid grid(network_);
        std::vector<int> circuits = grid.existingCircuits();
        for (int corridor = 0; corridor < countOf(circuits); ++corridor)
            circuits[corridor] += grid.branches[corridor].maxNew > 0 ? builtIn(corridor) : 0;
        const std::vector<int> islandOf = grid.islands(circuits);
        // A case without any setpoints is a DC case; for MATPOWER its generators hold 1 pu.
        const bool hasSetpoints =
            std::ranges::any_of(network_.generators, [](const Generator& own) { return own.voltagePu.has_value(); });
        std::vector<BusType> types(islandOf.size(), BusType::Load);
        std::map<int, double> outputAtBus;
        for (int row = 0; row < countOf(dispatch_.outputsMw); ++row) {
            if (const Generator& generator = network_.generators[row]; network_.isLive(generator)) {
                outputAtBus[generator.bus] += dispatch_.outputsMw[row];
                if (generator.voltagePu || !hasSetpoints)
                    types[generator.bus] = BusType::Voltage;
            }
        }
        // MATPOWER makes generators of the converters, so an island that only links feed has its reference at one.
        for (const Link& link : network_.links) {
            if (network_.isLive(link))
                outputAtBus.insert({{link.from, -infinity}, {link.to, -infinity}});
        }
        const auto rank = [&](int bus) { return std::pair(network_.buses[bus].reference, outputAtBus.at(bus)); };
        std::map<int, int> references;
        for (const auto& entry : outputAtBus) {
            int& reference = references.try_emplace(islandOf[entry.first], entry.first).first->second;
            if (rank(entry.first) > rank(reference))
                reference = entry.first;
        }
        for (const auto& entry : references)
            types[entry.second] = BusType::Reference;
        const std::vector<int> systemOf = grid.islands(grid.mostCircuits());
        std::set<int> suppliedSystems;
        for (const auto& entry : references)
            suppliedSystems.insert(systemOf[entry.second]);
        std::vector<std::string> waiting;
        std::vector<std::string> dead;
        for (int bus = 0; bus < countOf(types); ++bus) {
            const Bus& own = network_.buses[bus];
            if (own.inService && !references.contains(islandOf[bus]))
                (suppliedSystems.contains(systemOf[bus]) ? waiting : dead).push_back(own.label);
            if (!own.inService || !suppliedSystems.contains(systemOf[bus]))
                types[bus] = BusType::Isolated;
        }
        if (!dead.empty())
            remark("Marked as isolated, since no generator can reach them: buses ", listInWords(dead), ".");
        if (!waiting.empty())
            remark("MATPOWER's power flow fails until candidates connect buses ", listInWords(waiting), ".");
        return types;
    }

    void writeBuses() {
        const std::vector<double> loadsMw = busLoadsMw(network_, condition_);
        std::vector<double> loadsMvar(loadsMw.size());
        for (const Load& load : network_.loads)
            loadsMvar[load.bus] += load.inService ? valueAt(load.mvar, condition_) : 0;
        const std::vector<BusType> types = busTypes();
        const std::vector<double> areas = areaNumbers(network_, &Bus::area);
        const std::vector<double> zones = areaNumbers(network_, &Bus::zone);
        std::string rows;
        for (int row = 0; row < countOf(types); ++row) {
            const Bus& bus = network_.buses[row];
            rows += rowText({numbers_[row], static_cast<double>(types[row]), loadsMw[row], loadsMvar[row], bus.shuntMw,
                             bus.shuntMvar, areas[row], bus.voltagePu.value_or(1), bus.angleDeg.value_or(0),
                             bus.baseKv.value_or(0), zones[row], bus.maxVoltagePu.value_or(1.1),
                             bus.minVoltagePu.value_or(0.9)});
        }
        writeTable("bus", "% bus_i type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin", rows);
        const auto writeUnlessNumbers = [&](const char* field, std::string Bus::*label,
                                            const std::vector<double>& own) {
            if (!std::ranges::equal(network_.buses, own, {}, label, toText<double>))
                writeNames(field, network_.buses, std::mem_fn(label));
        };
        writeUnlessNumbers("gridwright_bus_area", &Bus::area, areas);
        writeUnlessNumbers("gridwright_bus_zone", &Bus::zone, zones);
        writeNames("gridwright_bus_latitude", network_.buses,
                   [](const Bus& bus) { return exactOrEmpty(bus.latitude); });
        writeNames("gridwright_bus_longitude", network_.buses,
                   [](const Bus& bus) { return exactOrEmpty(bus.longitude); });
    }

    void findSetpoints() {
        setpoints_.resize(network_.buses.size());
        for (const Generator& generator : network_.generators) {
            if (generator.inService && generator.voltagePu)
                setpoints_[generator.bus] = generator.voltagePu;
        }
    }
    /// For a unit or converter without a setpoint of its own.
    double voltageAt(int bus) const { return setpoints_[bus].value_or(network_.buses[bus].voltagePu.value_or(1)); }

    void writeGenerators() {
        std::string rows;
        std::vector<std::vector<double>> curves;
        std::size_t width = 0;
        for (int row = 0; row < countOf(dispatch_.outputsMw); ++row) {
            const Generator& generator = network_.generators[row];
            const double minMvar = generator.minMvar.value_or(-ampleMvar);
            const double maxMvar = generator.maxMvar.value_or(ampleMvar);
            const double voltagePu = generator.voltagePu.value_or(voltageAt(generator.bus));
            std::vector<double> cells{numbers_[generator.bus],
                                      dispatch_.outputsMw[row],
                                      std::min(std::max(0.0, minMvar), maxMvar),
                                      maxMvar,
                                      minMvar,
                                      voltagePu,
                                      network_.baseMva,
                                      generator.inService ? 1.0 : 0.0,
                                      maxMwOf(generator, condition_),
                                      valueAt(generator.minMw, condition_)};
            cells.resize(21);
            rows += rowText(cells);
            width = std::max(width, curves.emplace_back(costCurveRow(generator)).size());
        }
        writeTable("gen", "% bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin, then capability curve and ramps", rows);
        std::string costs;
        for (std::vector<double>& curve : curves) {
            curve.resize(width);
            costs += rowText(curve);
        }
        writeTable("gencost", "% model startup shutdown n, then coefficients or points", costs);
        writeNames("genfuel", network_.generators, std::mem_fn(&Generator::fuel));
    }

    std::vector<double> branchCells(const Corridor& corridor) const {
        const double ratingMw = corridor.capacityMw.value_or(0);
        return {numbers_[corridor.from],
                numbers_[corridor.to],
                corridor.resistancePu,
                corridor.reactancePu,
                corridor.chargingPu,
                ratingMw,
                corridor.emergencyMw.value_or(ratingMw),
                corridor.emergencyMw.value_or(ratingMw),
                corridor.tap == 1 && corridor.shiftDeg == 0 ? 0 : corridor.tap,
                corridor.shiftDeg,
                corridor.inService ? 1.0 : 0.0,
                corridor.minAngleDeg.value_or(-360),
                corridor.maxAngleDeg.value_or(360)};
    }

    void writeBranches() {
        const auto built =
            branchRows(network_, [&](int row) { return network_.corridors[row].existing + builtIn(row); });
        const auto open = branchRows(network_, [&](int row) { return network_.corridors[row].maxNew - builtIn(row); });
        std::string branches;
        for (const BranchRow& row : built)
            branches += rowText(branchCells(network_.corridors[row.corridor]));
        std::string candidates;
        for (const BranchRow& row : open) {
            std::vector<double> cells = branchCells(network_.corridors[row.corridor]);
            cells.push_back(network_.corridors[row.corridor].cost);
            candidates += rowText(cells);
        }
        if (branches.empty())
            file_.text += "\nmpc.branch = zeros(0, 13);\n";
        else
            writeTable("branch", concat("% ", branchHeading), branches);
        writeBranchLabels("branch", built);
        if (!candidates.empty())
            writeTable("ne_branch", concat("%column_names% ", branchHeading, " construction_cost"), candidates);
        writeBranchLabels("ne_branch", open);
    }

    /// What the columns do not hold, and a reader would not guess. Each copy of a transformer gets its own label.
    void writeBranchLabels(const std::string& table, const std::vector<BranchRow>& rows) {
        std::vector<Corridor> branches;
        for (const BranchRow& row : rows) {
            Corridor own = network_.corridors[row.corridor];
            if (!own.transformer.empty())
                own.transformer = projectOf(network_, row.corridor) == row.corridor
                                      ? transformers_.take(own.transformer)
                                      : branches.back().transformer;
            branches.push_back(std::move(own));
        }
        const auto kindOf = [&](const Corridor& own) {
            return fromName<CorridorKind>(own.kind).value_or(likelyKind(network_, own));
        };
        const std::string prefix = concat("gridwright_", table, "_");
        writeNames(table + "_name", branches, std::mem_fn(&Corridor::name));
        writeNames(prefix + "circuit", branches, std::mem_fn(&Corridor::circuit));
        writeNames(prefix + "transformer", branches, std::mem_fn(&Corridor::transformer));
        writeNames(prefix + "length_km", branches, [](const Corridor& own) { return exactOrEmpty(own.lengthKm); });
        writeNames(prefix + "kind", branches,
                   [&](const Corridor& own) { return kindOf(own) == likelyKind(network_, own) ? "" : own.kind; });
        writeNames(prefix + "outage", branches, [&](const Corridor& own) {
            return std::string(own.outage == (kindOf(own) != CorridorKind::Tie) ? "" : own.outage ? "1" : "0");
        });
    }

    /// Returns whether a power flow needs them.
    bool writeDcLines() {
        std::string rows;
        std::vector<std::string> names;
        bool matter = false;
        for (int row = 0; row < countOf(network_.links); ++row) {
            const Link& link = network_.links[row];
            for (int copy = 0; copy < link.existing; ++copy) {
                rows += rowText(dcLineRow(link, dispatch_.linksMw[row], {numbers_[link.from], numbers_[link.to]},
                                          {voltageAt(link.from), voltageAt(link.to)}));
                names.push_back(link.name);
                matter =
                    matter || dispatch_.linksMw[row] != 0 || link.lossMw != 0 || link.fromVoltagePu || link.toVoltagePu;
            }
        }
        if (!rows.empty())
            writeTable("dcline", "% fbus tbus status Pf Pt Qf Qt Vf Vt Pmin Pmax QminF QmaxF QminT QmaxT loss0 loss1",
                       rows);
        writeNames("dcline_name", names, std::identity());
        return matter;
    }

    void remarkOnTheRest() {
        if (network_.conditionCount() > 1)
            remark("A MATPOWER case is one snapshot: this is ",
                   network_.conditionLabel(situation_.stage, situation_.scenario), ".");
        std::vector<std::string> lost;
        const auto lose = [&](const auto& rows, auto holds, const char* what) {
            if (std::ranges::any_of(rows, holds))
                lost.emplace_back(what);
        };
        std::set<int> loaded;
        lose(
            network_.loads, [&](const Load& load) { return !loaded.insert(load.bus).second; },
            "separate loads on one bus (they are summed)");
        lose(
            network_.loads, [](const Load& load) { return !load.inService; }, "loads out of service");
        lose(
            network_.buses, [](const Bus& bus) { return bus.x.has_value(); }, "positions");
        lose(
            network_.corridors, [](const Corridor& own) { return own.minNew > 0; }, "least numbers of new circuits");
        lose(
            network_.links, [](const Link& own) { return own.maxNew > 0 || own.existing == 0; },
            "links that are not built");
        lose(
            network_.generators, [](const Generator& own) { return own.co2TPerMwh != 0; }, "emissions");
        lose(
            network_.generators, [](const Generator& own) { return own.mustRunMw != 0; }, "must-run output");
        if (!std::ranges::equal(network_.links, dispatch_.linksMw,
                                [](const Link& own, double mw) { return own.lossShare == 0 || mw == 0; }))
            lost.emplace_back("the loss shares of links that carry power");
        lose(
            network_.generators, [](const Generator& own) { return own.maxNew > 0; }, "candidate generators");
        lose(
            network_.corridors, [](const Corridor& own) { return own.uprateMw.has_value(); }, "upratings");
        lose(network_.storage, std::mem_fn(&Store::inService), "storage");
        if (!network_.rules.empty())
            lost.emplace_back("the rules between projects");
        if (!network_.hours.empty())
            lost.emplace_back("the hours (every profile is 1)");
        if (!network_.contingencies.empty())
            lost.emplace_back("the listed contingencies");
        if (settings_ != Settings{.dispatch = settings_.dispatch})
            lost.emplace_back("the study's settings other than the dispatch");
        if (!lost.empty())
            remark("MATPOWER has no place for ", listInWords(lost, countOf(lost)), ".");
    }

    const Case network_;
    const Settings& settings_;
    const Plan& plan_;
    Situation situation_;
    int condition_;
    MatpowerFile file_;
    std::vector<double> numbers_;
    bool renumbered_ = false;
    ExportedDispatch dispatch_;
    std::vector<std::optional<double>> setpoints_;
    UniqueLabels transformers_;
};

} // namespace
} // namespace gridwright::matpower

namespace gridwright {

MatpowerFile toMatpower(const Case& network, const Settings& settings, const Plan& plan, const Situation& situation,
                        const std::string& name, const std::stop_token& stop) {
    requireNetwork(network, "A MATPOWER case");
    throwIfErrors(validateCase(network));
    throwIfErrors(validateSettings(network, settings));
    return matpower::Writer(network, settings, plan, situation).run(name, stop);
}

} // namespace gridwright
