#include "ui/tables/table_spec.h"

#include "engine/model/edits.h"
#include "engine/model/projects.h"
#include "engine/model/text.h"
#include "engine/model/validation.h"
#include "ui/tables/asset_tables.h"
#include "ui/tables/contingency_table.h"
#include "ui/tables/plain_spec.h"

#include <QObject>

#include <numeric>

namespace gridwright {
namespace {

/// The last bus must have nothing connected yet.
void moveNewBus(Case& network, int place) {
    moveLastTo(network.buses, place);
    const auto makeWay = [place](int& bus) { bus += bus >= place ? 1 : 0; };
    for (Load& load : network.loads)
        makeWay(load.bus);
    for (Generator& generator : network.generators)
        makeWay(generator.bus);
    for (Store& store : network.storage)
        makeWay(store.bus);
    for (Corridor& corridor : network.corridors) {
        makeWay(corridor.from);
        makeWay(corridor.to);
    }
    for (Link& link : network.links) {
        makeWay(link.from);
        makeWay(link.to);
    }
}

Column totalLoadColumn(const std::function<int(const Case&, RowAt)>& conditionOf) {
    return {.title = QObject::tr("Total load"),
            .unit = "MW",
            .help = QObject::tr("The sum of the loads in service. Change them in the Buses or Loads table."),
            .kind = Column::Kind::Number,
            .byCondition = true,
            .read = [conditionOf](const Case& network, RowAt at) {
                const std::vector<double> loadsMw = busLoadsMw(network, conditionOf(network, at));
                return std::reduce(loadsMw.begin(), loadsMw.end());
            }};
}

/// Stages and scenarios go one at a time, since each takes its part of every profile with it.
auto removingEach(const TableSpec& spec, void (*removeOne)(Case&, int)) {
    return [rowCount = spec.rowCount, rowName = spec.rowName.toStdString(), removeOne](Case& network,
                                                                                       const std::vector<int>& doomed) {
        if (countOf(doomed) == rowCount(network))
            throw InputError(concat("A case needs at least one ", rowName, "."));
        for (int last = countOf(doomed) - 1; last >= 0; --last)
            removeOne(network, doomed[last]);
    };
}

TableSpec busesSpec() {
    TableSpec spec = plainSpec(Table::Buses, &Case::buses, QObject::tr("bus"));
    spec.selected = &Selection::buses;
    spec.addRow = [](Case& network, const Selection&) { addBus(network); };
    spec.moveLastRow = moveNewBus;
    spec.removeRows = removeBuses;
    const Column load{
        .key = "load_mw",
        .title = QObject::tr("Load"),
        .unit = "MW",
        .help = QObject::tr("The demand at the bus. If it has several loads, a change scales them all alike."),
        .kind = Column::Kind::Number,
        .byCondition = true,
        .summed = true,
        .read =
            [](const Case& network, RowAt at) {
                double loadMw = 0;
                for (const Load& own : network.loads)
                    loadMw += own.bus == at.row && own.inService ? valueAt(own.mw, at.condition) : 0;
                return loadMw;
            },
        .readAll =
            [](const Case& network, int condition) {
                std::vector<double> loadsMw(network.buses.size());
                for (const Load& own : network.loads)
                    loadsMw[own.bus] += own.inService ? valueAt(own.mw, condition) : 0;
                return loadsMw;
            },
        .write =
            [](Case& network, RowAt at, const QString& typed) {
                setBusLoad(network, at.row, at.condition, typed.trimmed().isEmpty() ? 0 : readNumber(typed));
            }};
    spec.columns.insert(spec.columns.begin() + 2, load);
    // Area and zone come last in the files, but are wanted in sight.
    const auto columnOf = [&](std::string_view key) { return std::ranges::find(spec.columns, key, &Column::key); };
    std::rotate(columnOf("kv") + 1, columnOf("area"), columnOf("zone") + 1);
    return spec;
}

TableSpec generatorsSpec() {
    TableSpec spec = plainSpec(Table::Generators, &Case::generators, QObject::tr("generator"));
    spec.selected = &Selection::generators;
    // Neither counts in the hours.
    for (const auto& [key, member] :
         {std::pair("gen_fixed_mw", &Generator::scheduledMw), std::pair("gen_min_mw", &Generator::minMw)}) {
        std::ranges::find(spec.columns, key, &Column::key)->inUse = [profile = member](const Case& network) {
            return network.hours.empty() || !std::ranges::all_of(network.generators, &Profile::empty, profile);
        };
    }
    spec.unitsIn = [](const Case& network, int row) { return network.generators[row].existing; };
    spec.addRow = [](Case& network, const Selection& selection) {
        Generator generator{.bus = busForNewRow(network, selection)};
        const bool scheduled = network.generators.empty() || network.hasSchedule();
        (scheduled ? generator.scheduledMw : generator.maxMw).resize(network.conditionCount());
        network.generators.push_back(generator);
    };
    return spec;
}

TableSpec loadsSpec() {
    TableSpec spec = plainSpec(Table::Loads, &Case::loads, QObject::tr("load"));
    spec.selected = &Selection::loads;
    spec.addRow = [](Case& network, const Selection& selection) {
        network.loads.push_back({.bus = busForNewRow(network, selection), .mw = Profile(network.conditionCount())});
    };
    return spec;
}

TableSpec corridorsSpec() {
    TableSpec spec = plainSpec(Table::Corridors, &Case::corridors, QObject::tr("corridor"));
    spec.selected = &Selection::corridors;
    spec.label = [](const Case& network, int row) {
        const int project = projectOf(network, row);
        return concat(network.corridorLabel(row), " ", projectLabel(network, project), "#", project + 1);
    };
    spec.addRow = [](Case& network, const Selection& selection) {
        if (network.buses.size() < 2)
            throw InputError("A corridor joins two buses. Add them first.");
        const int from = busForNewRow(network, selection);
        addCorridor(network, from,
                    selection.buses.size() > 1 ? selection.buses[1] : (from + 1) % countOf(network.buses));
    };
    return spec;
}

TableSpec linksSpec() {
    TableSpec spec = plainSpec(Table::Links, &Case::links, QObject::tr("link"));
    spec.selected = &Selection::links;
    spec.label = [](const Case& network, int row) {
        return concat(network.buses[network.links[row].from].label, "-", network.buses[network.links[row].to].label);
    };
    spec.isRare = true;
    spec.whenEmpty = QObject::tr("A DC link carries its schedule or, with rescheduling, any flow within its rating.");
    spec.addRow = [](Case& network, const Selection& selection) {
        if (network.buses.size() < 2)
            throw InputError("A link joins two buses. Add them first.");
        const int from = busForNewRow(network, selection);
        network.links.push_back(
            {.from = from,
             .to = selection.buses.size() > 1 ? selection.buses[1] : (from + 1) % countOf(network.buses),
             .scheduledMw = Profile(network.conditionCount())});
    };
    return spec;
}

TableSpec stagesSpec() {
    TableSpec spec = plainSpec(Table::Stages, &Case::stages, QObject::tr("stage"));
    spec.addRow = [](Case& network, const Selection&) {
        if (countOf(network.stages) >= limits::stages)
            throw InputError(concat("A case can have at most ", limits::stages, " stages."));
        addStage(network);
    };
    spec.moveLastRow = nullptr;
    spec.removeRows = removingEach(spec, removeStage);
    spec.columns.push_back({.title = QObject::tr("Factor in use"),
                            .help = QObject::tr("The discount factor given, or the one that follows from the year."),
                            .kind = Column::Kind::Number,
                            .read = [](const Case& network, RowAt at) { return network.discountFactor(at.row); }});
    spec.columns.push_back(totalLoadColumn([](const Case& network, RowAt at) {
        return network.condition(at.row, at.condition % countOf(network.scenarios));
    }));
    return spec;
}

TableSpec scenariosSpec() {
    TableSpec spec = plainSpec(Table::Scenarios, &Case::scenarios, QObject::tr("scenario"));
    spec.addRow = [](Case& network, const Selection&) {
        if (countOf(network.scenarios) >= limits::scenarios)
            throw InputError(concat("A case can have at most ", limits::scenarios, " scenarios."));
        addScenario(network);
    };
    spec.moveLastRow = nullptr;
    spec.removeRows = removingEach(spec, removeScenario);
    spec.columns.push_back(totalLoadColumn([](const Case& network, RowAt at) {
        return network.condition(at.condition / countOf(network.scenarios), at.row);
    }));
    return spec;
}

} // namespace

int busForNewRow(const Case& network, const Selection& selection) {
    if (network.buses.empty())
        throw InputError("Add a bus first.");
    return selection.buses.empty() ? 0 : selection.buses.front();
}

Selection TableSpec::equipmentIn(const Case& network, int row) const {
    Selection found = equipment ? equipment(network, row) : Selection();
    if (selected)
        found.*selected = {row};
    return found;
}

std::vector<TableSpec> tableSpecs() {
    return {busesSpec(),   generatorsSpec(),   loadsSpec(),         corridorsSpec(), linksSpec(),
            storageSpec(), projectRulesSpec(), contingenciesSpec(), stagesSpec(),    scenariosSpec()};
}

} // namespace gridwright
