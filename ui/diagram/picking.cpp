#include "ui/diagram/picking.h"

#include "engine/model/projects.h"
#include "engine/model/text.h"
#include "engine/study/wording.h"
#include "ui/common/text.h"
#include "ui/diagram/added_assets.h"
#include "ui/diagram/overview.h"
#include "ui/diagram/selections.h"

namespace gridwright::diagram {
namespace {

using Lines = std::vector<std::string>;

std::string titled(const std::string& title, const std::string& name) {
    return name.empty() ? title : concat(title, ": ", name);
}

/// "Flow: ", or for a whole simulated year "Mean flow: ".
std::string heading(const Scene& scene, const QString& quantity) {
    const bool isMean = scene.simulated() && scene.simulated()->isMean;
    return (isMean ? "Mean " + quantity : capitalised(quantity)).toStdString() + ": ";
}

/// "; 0 existing, 2 added, up to 4 new at 15 M$ each". Nothing for a single unit that is no candidate.
template <class Row>
std::string unitsOfRow(const Case& network, const Row& row, int added) {
    if (row.existing == 1 && row.maxNew == 0)
        return "";
    return concat("; ", row.existing, " existing", added > 0 ? concat(", ", added, " added") : "",
                  row.maxNew > 0 ? concat(", up to ", row.maxNew, " new at ", network.costText(row.cost), " each")
                                 : "");
}

Lines describeBus(const Scene& scene, int row) {
    const Bus& bus = scene.network->buses[row];
    if (scene.network->starBuses()[row])
        return {"The star point of a transformer", "It is no real bus, and nothing is built here."};
    Lines lines{titled("Bus " + bus.label, bus.name)};
    if (std::ranges::count(scene.lost().buses, row) > 0)
        lines.emplace_back("Lost in this outage");
    if (bus.baseKv)
        lines.push_back(concat(*bus.baseKv, " kV"));
    if (!bus.area.empty())
        lines.push_back("Area " + bus.area);
    if (!bus.zone.empty())
        lines.push_back("Zone " + bus.zone);
    if (const SimulatedState* state = scene.simulated())
        lines.push_back(heading(scene, "price") + priceText(*state, row).toStdString());
    double loadMw = 0;
    for (int load = 0; load < countOf(scene.network->loads); ++load) {
        const Load& own = scene.network->loads[load];
        loadMw += own.bus == row && own.inService ? scene.loadMw(load) : 0;
    }
    lines.push_back(concat(heading(scene, "load"), loadMw, " MW"));
    if (const FlowReport* flows = scene.flows()) {
        if (flows->generationMw[row] != 0)
            lines.push_back(concat(heading(scene, "generation"), formatNumber(flows->generationMw[row], 1), " MW"));
        if (flows->unservedMw[row] > 0)
            lines.push_back(concat(heading(scene, "unserved"), flows->unservedMw[row], " MW"));
    }
    if (bus.reference)
        lines.emplace_back("Reference bus");
    if (!bus.inService)
        lines.emplace_back("Out of service");
    if (bus.pinned)
        lines.emplace_back("Pinned");
    return lines;
}

Lines describeSubstation(const Case& network, const std::vector<int>& buses) {
    constexpr int mostBuses = 12;
    Lines lines{concat("A substation of ", countOf(buses), " buses. Zoom in to open it.")};
    for (int listed = 0; listed < std::min(countOf(buses), mostBuses); ++listed) {
        const Bus& bus = network.buses[buses[listed]];
        lines.push_back(titled("Bus " + bus.label, bus.name) + (bus.baseKv ? concat(", ", *bus.baseKv, " kV") : ""));
    }
    return lines;
}

Lines describeCorridor(const Scene& scene, int row) {
    const Case& network = *scene.network;
    const Corridor& corridor = network.corridors[row];
    const bool isWinding = !corridor.transformer.empty();
    const double cost = projectCost(network, projectOf(network, row));
    Lines lines{titled((network.corridorKind(row) == CorridorKind::Transformer ? "Transformer " : "Corridor ") +
                           branchLabel(network, row),
                       corridor.name),
                concat(countInWords(corridor.existing, isWinding ? "existing transformer" : "existing circuit"), "; ",
                       corridor.maxNew > 0
                           ? concat("up to ", corridor.maxNew, " new at ", network.costText(cost), " each")
                           : "none may be added"),
                concat("Each circuit: ", corridor.capacityMw ? concat(*corridor.capacityMw, " MW") : "unrated", ", ",
                       formatNumber(corridor.reactancePu, 5), " pu")};
    for (int stage = 0; stage <= scene.stage; ++stage) {
        if (const int count = scene.addedIn(stage, row); count > 0)
            lines.push_back(concat("Added", network.stages.size() > 1 ? concat(" in stage ", stage + 1) : "", ": ",
                                   countInWords(count, "circuit")));
    }
    if (corridor.uprateMw)
        lines.push_back(concat(AddedAssets(scene).count(ProjectKind::Uprating, row) > 0 ? "Uprated" : "May be uprated",
                               " to ", *corridor.uprateMw, " MW a circuit, for ",
                               network.costText(corridor.uprateCost)));
    if (const CorridorFlow* flow = scene.flow(row)) {
        const auto [from, to] =
            flow->flowMw < 0 ? std::pair(corridor.to, corridor.from) : std::pair(corridor.from, corridor.to);
        lines.push_back(concat(heading(scene, "flow"), formatNumber(std::abs(flow->flowMw), 1), " MW from bus ",
                               network.buses[from].label, " to bus ", network.buses[to].label));
        if (flow->loading)
            lines.push_back(concat(heading(scene, "loading"), loadingText(*flow).toStdString(),
                                   flow->overloaded() ? ", overloaded" : ""));
    }
    if (const SimulatedState* state = scene.simulated(); state && state->congestedHours[row] > 0)
        lines.push_back(concat("Congested: ", formatNumber(state->congestedHours[row], 0), " h a year"));
    if (const int lost = scene.lost().lostIn(row); lost > 0)
        lines.push_back(lost == 1 ? "One circuit is out"
                                  : concat(lost < Contingency::all ? toText(lost) : "All", " circuits are out"));
    if (!corridor.inService)
        lines.emplace_back("Out of service");
    if (!bendsOf(corridor))
        lines.emplace_back("Drawn straight: its bends must be points, as in 120,40 200,40");
    return lines;
}

Lines describeLink(const Scene& scene, int row) {
    const Case& network = *scene.network;
    const Link& link = network.links[row];
    const std::string& from = network.buses[link.from].label;
    const std::string& to = network.buses[link.to].label;
    Lines lines{titled(concat("DC link ", from, "-", to), link.name),
                link.maxNew > 0 ? concat("Each link: ", link.capacityMw, " MW",
                                         unitsOfRow(network, link, AddedAssets(scene).count(ProjectKind::Link, row)))
                                : concat(countInWords(link.existing, "link"), " of ", link.capacityMw, " MW")};
    if (const std::optional<double> mw = scene.linkFlowMw(row))
        lines.push_back(concat(heading(scene, "flow"), formatNumber(std::abs(*mw), 1), " MW from bus ",
                               *mw < 0 ? to : from, " to bus ", *mw < 0 ? from : to));
    if (!link.inService)
        lines.emplace_back("Out of service");
    return lines;
}

template <class Row, class Values>
Lines describeRows(const Scene& scene, const std::vector<Row>& table, const std::vector<int>& rows, const char* noun,
                   Values values) {
    constexpr int mostRows = 12;
    Lines lines{
        concat(noun, rows.size() > 1 ? "s" : "", " at bus ", scene.network->buses[table[rows.front()].bus].label)};
    for (int listed = 0; listed < std::min(countOf(rows), mostRows); ++listed) {
        const Row& row = table[rows[listed]];
        lines.push_back(concat(row.name, row.name.empty() ? "" : ": ", values(rows[listed]),
                               row.inService ? "" : " (out of service)"));
    }
    if (countOf(rows) > mostRows)
        lines.push_back(concat("and ", countOf(rows) - mostRows, " more"));
    return lines;
}

} // namespace

Selection itemOnSheet(const Sheet& sheet, const Look& look, const std::vector<Label>& labels, QPointF point) {
    Selection item;
    double nearest = 6 / look.zoom;
    const auto isNearer = [&](double distance) { return distance < nearest && (nearest = distance, true); };
    for (int bus = 0; bus < countOf(sheet.bars); ++bus) {
        const Busbar& bar = sheet.bars[bus];
        const QLineF line = look.showsSymbols() ? bar.line() : QLineF(bar.centre, bar.centre);
        if ((look.showsSymbols() ? bar.shown : bar.folded > 0) &&
            isNearer(distanceToSegment(point, line.p1(), line.p2())))
            item = {.buses = {bus}};
    }
    const auto drawnAt = [&](int bus) {
        return Selection{.buses = look.showsSymbols() ? std::vector{bus} : busesOfNode(sheet, bus)};
    };
    if (!item.empty())
        return drawnAt(item.buses.front());
    for (const Symbol& symbol : sheet.symbols) {
        if (look.showsSymbols() && isNearer(lengthOf(point - symbol.head()) - generatorRadius + 3 / look.zoom))
            item = rowsOf(symbol);
    }
    const auto isNearerTo = [&](const Route& route) {
        double distance = infinity;
        const QPolygonF& path = look.showsSymbols() ? route.path : route.span;
        for (int end = 1; end < path.size() && grown(route.reach, 6 / look.zoom).contains(point); ++end)
            distance = std::min(distance, distanceToSegment(point, path[end - 1], path[end]));
        return isNearer(std::max(0.0, distance - route.halfWidth()));
    };
    for (const Route& route : sheet.routes) {
        const bool isDrawn = look.showsSymbols() || !sheet.isCrowded || route.existing + route.added > 0;
        if (isDrawn && isNearerTo(route))
            item = {.corridors = {route.corridor}};
    }
    for (const Route& link : sheet.links) {
        if (isNearerTo(link))
            item = {.links = {link.corridor}};
    }
    const auto label =
        std::ranges::find_if(labels, [&](const Label& each) { return each.box.contains(point * look.zoom); });
    if (label == labels.end() || label->isFramed() || nearest < 1 / look.zoom)
        return item;
    if (label->isOnCorridor())
        return {.corridors = {label->row}};
    if (label->kind == Label::Kind::AddedUnits)
        return rowsOf(sheet.symbols[label->row]);
    if (label->kind == Label::Kind::Link || label->kind == Label::Kind::AddedLink)
        return {.links = {label->row}};
    if (label->kind == Label::Kind::Bus)
        return drawnAt(label->row);
    const auto kind = label->kind == Label::Kind::Generation ? Symbol::Kind::Generator
                      : label->kind == Label::Kind::Storage  ? Symbol::Kind::Store
                                                             : Symbol::Kind::Load;
    return rowsOf(*std::ranges::find_if(
        sheet.symbols, [&](const Symbol& each) { return each.bus == label->row && each.kind == kind; }));
}

QString describeItem(const Scene& scene, const Selection& item) {
    const auto power = [&](const Profile& profile) { return concat(valueAt(profile, scene.condition()), " MW"); };
    const AddedAssets assets(scene);
    Lines lines;
    if (item.buses.size() > 1) {
        lines = describeSubstation(*scene.network, item.buses);
    } else if (!item.buses.empty()) {
        lines = describeBus(scene, item.buses.front());
    } else if (!item.corridors.empty()) {
        lines = describeCorridor(scene, item.corridors.front());
    } else if (!item.links.empty()) {
        lines = describeLink(scene, item.links.front());
    } else if (!item.loads.empty()) {
        lines = describeRows(scene, scene.network->loads, item.loads, "Load",
                             [&](int load) { return concat(scene.loadMw(load), " MW"); });
    } else if (!item.storage.empty()) {
        lines = describeRows(scene, scene.network->storage, item.storage, "Store", [&](int row) {
            const Store& store = scene.network->storage[row];
            return concat(store.powerMw, " MW and ", store.energyMwh, " MWh",
                          unitsOfRow(*scene.network, store, assets.count(ProjectKind::Storage, row)));
        });
    } else if (!item.generators.empty()) {
        lines = describeRows(scene, scene.network->generators, item.generators, "Generator", [&](int row) {
            const Generator& unit = scene.network->generators[row];
            const std::string units = unitsOfRow(*scene.network, unit, assets.count(ProjectKind::Generator, row));
            if (const SimulatedState* state = scene.simulated())
                return concat(
                    formatNumber(state->outputsMw[row], 1), state->isMean ? " MW on average" : " MW",
                    unit.maxMw.empty() ? "" : ", of " + power(unit.maxMw) + (units.empty() ? " installed" : " a unit"),
                    units);
            return concat(unit.scheduledMw.empty() ? "No schedule" : power(unit.scheduledMw) + " scheduled",
                          unit.maxMw.empty() ? "" : ", at most " + power(unit.maxMw), units.empty() ? "" : " a unit",
                          units);
        });
    }
    return toQt(lines).join('\n');
}

} // namespace gridwright::diagram
