#include "engine/formats/common/case_import.h"

#include "engine/flow/grid.h"
#include "engine/formats/common/area_labels.h"
#include "engine/formats/common/corridor_kinds.h"
#include "engine/model/bus_filter.h"
#include "engine/model/text.h"
#include "engine/model/validation.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace gridwright {
namespace {

constexpr int elementsNamed = 3;

bool isBusNumber(double number) {
    return number >= 0 && number < 1e15 && number == std::floor(number);
}

std::string countOfNoun(long long count, const std::string& noun) {
    return countInWords(count, noun, noun.ends_with("ch") || noun.ends_with('s') ? noun + "es" : "");
}

std::string placeInFile(const std::string& file, int line) {
    return line > 0 ? concat(file, ", line ", line) : file;
}

} // namespace

std::optional<double> boundedLimit(double limit) {
    return std::abs(limit) >= limits::magnitude ? std::nullopt : std::optional(limit);
}

void failAtLine(const std::string& file, int line, const std::string& message) {
    throw InputError(concat(placeInFile(file, line), ": ", message));
}

void CaseImport::noteRow(Table table) {
    std::vector<int>& lines = lines_[table];
    if (countOf(lines) == limits::rows)
        fail(concat("There are more than ", limits::rows, " ", tableKey(table),
                    ", the most that Gridwright reads. Reduce the network first."));
    lines.push_back(line_);
}

int CaseImport::addBus(double number, double type, Bus bus) {
    if (!isBusNumber(number))
        fail(concat(formatExact(number), " is no bus number. Give a positive whole number."));
    const auto key = static_cast<long long>(number);
    if (type != 1 && type != 2 && type != 3 && type != 4)
        fail(concat("Bus ", key, " has type ", type, ". Give 1 (load), 2 (generator), 3 (reference) or 4 (isolated)."));
    const auto [entry, isNew] = positions_.emplace(key, countOf(types_));
    if (!isNew)
        fail(concat("Bus ", key, " is already on line ", lines_[Table::Buses][entry->second],
                    ". Renumber or remove one."));
    noteRow(Table::Buses);
    highestNumber_ = std::max(highestNumber_, key);
    types_.push_back(static_cast<BusType>(type));
    bus.label = concat(key);
    bus.inService = types_.back() != BusType::Isolated;
    for (std::optional<double>* voltage : {&bus.baseKv, &bus.voltagePu, &bus.minVoltagePu, &bus.maxVoltagePu}) {
        if (*voltage && (**voltage <= 0 || std::isinf(**voltage)))
            voltage->reset();
    }
    network().buses.push_back(std::move(bus));
    return entry->second;
}

int CaseImport::busAt(double number, std::string_view who) const {
    const auto found = isBusNumber(number) ? positions_.find(static_cast<long long>(number)) : positions_.end();
    if (found == positions_.end())
        fail(concat(who, " is at bus ", formatExact(number),
                    ", which is not in the bus data. Add the bus, or correct the number."));
    return found->second;
}

void CaseImport::addLoad(Load load) {
    noteRow(Table::Loads);
    network().loads.push_back(std::move(load));
}

void CaseImport::addUnit(UnitRecord unit) {
    noteRow(Table::Generators);
    const std::string where = "bus " + network().buses[unit.bus].label;
    if (!boundedLimit(unit.minMw) || !boundedLimit(unit.maxMw)) {
        adjust("An infinite limit on output is taken as 1,000,000 MW", "generator", where);
        unit.minMw = std::clamp(unit.minMw, -unlimitedMw, unlimitedMw);
        unit.maxMw = std::clamp(unit.maxMw, -unlimitedMw, unlimitedMw);
    }
    if (unit.minMw > unit.maxMw) {
        adjust("A minimum output above the maximum is lowered to it", "generator", where);
        unit.minMw = unit.maxMw;
    }
    units_.push_back(std::move(unit));
}

void CaseImport::addCorridor(Corridor corridor, const BranchRatings& ratings) {
    const auto label = [&] {
        return concat(network().buses[corridor.from].label, "-", network().buses[corridor.to].label);
    };
    if (corridor.from == corridor.to)
        return leaveOut("A branch from a bus to itself is left out, so later ones move up a row", "branch", label());
    noteRow(Table::Corridors);
    if (std::abs(corridor.reactancePu) < 1e-9) {
        adjust("Zero reactance is taken as 0.000001 pu, which joins the two buses", "branch", label());
        corridor.reactancePu = 1e-6;
    }
    if (corridor.kind.empty())
        setKind(corridor, likelyKind(network(), corridor));
    if (corridor.kind == nameOf(CorridorKind::Tie) && !corridor.outage)
        adjust("Breakers and bus ties are branches of small reactance that N-1 does not take out", "branch", label());
    if (emergency_.isTooLow(ratings))
        leaveOut("An emergency rating is left out where the first rating is higher or unlimited", "branch", label());
    corridor.emergencyMw = emergency_.take(ratings);
    if (ratings.first < 0)
        adjust("A negative rating is taken as no limit", "branch", label());
    else if (ratings.first != 0)
        corridor.capacityMw = boundedLimit(ratings.first);
    network().corridors.push_back(std::move(corridor));
}

void CaseImport::addLink(Link link) {
    const std::string label = concat(network().buses[link.from].label, "-", network().buses[link.to].label);
    if (link.from == link.to)
        return leaveOut("A DC line from a bus to itself is left out", "DC line", label);
    noteRow(Table::Links);
    if (const double mw = std::abs(link.scheduledMw[0]); mw > link.capacityMw) {
        adjust("A rating below the scheduled transfer is raised to it", "DC line", label);
        link.minMw = link.minMw.value_or(-link.capacityMw);
        link.capacityMw = mw;
    }
    if (link.lossMw < 0) {
        adjust("A negative loss is taken as 0", "DC line", label);
        link.lossMw = 0;
    }
    if (link.minMw == -link.capacityMw)
        link.minMw.reset();
    for (const auto& [bus, setpoint] :
         {std::pair(link.from, &link.fromVoltagePu), std::pair(link.to, &link.toVoltagePu)}) {
        if (setpoint->value_or(0) <= 0)
            setpoint->reset();
        else if (link.inService && types_[bus] == BusType::Load)
            types_[bus] = BusType::Voltage;
    }
    network().links.push_back(std::move(link));
}

void CaseImport::tally(std::vector<std::string> ImportNotes::*list, const std::string& what, const std::string& noun,
                       std::string element) {
    auto found = std::ranges::find(tallies_, what, &Tally::what);
    if (found == tallies_.end())
        found = tallies_.insert(found, {list, what, noun});
    if (++found->count <= elementsNamed)
        found->first.push_back(std::move(element));
}

void CaseImport::adjust(const std::string& what, const std::string& noun, std::string element) {
    tally(&ImportNotes::adjusted, what, noun, std::move(element));
}

void CaseImport::leaveOut(const std::string& what, const std::string& noun, std::string element) {
    tally(&ImportNotes::leftOut, what, noun, std::move(element));
}

void CaseImport::addGenerators() {
    const auto holdsVoltage = [&](const UnitRecord& unit) {
        return types_[unit.bus] != BusType::Load && unit.voltagePu.value_or(0) > 0;
    };
    std::vector<std::optional<double>> setpoints(types_.size());
    for (const UnitRecord& unit : units_) {
        if (unit.inService && holdsVoltage(unit))
            setpoints[unit.bus] = unit.voltagePu;
    }
    for (UnitRecord& unit : units_) {
        Generator generator{.bus = unit.bus,
                            .name = std::move(unit.name),
                            .scheduledMw = {unit.mw},
                            .maxMw = {unit.maxMw},
                            .minMw = {unit.minMw},
                            .costPerMwh = unit.costPerMwh,
                            .minMvar = unit.mvar,
                            .maxMvar = unit.mvar,
                            .inService = unit.inService,
                            .unit = std::move(unit.unit),
                            .fuel = std::move(unit.fuel),
                            .quadraticCost = unit.quadraticCost,
                            .costSteps = std::move(unit.costSteps)};
        if (holdsVoltage(unit)) {
            generator.voltagePu = unit.inService ? setpoints[unit.bus] : unit.voltagePu;
            generator.minMvar = boundedLimit(unit.minMvar);
            generator.maxMvar = boundedLimit(unit.maxMvar);
            if (generator.voltagePu != unit.voltagePu)
                adjust("Where units on one bus have different voltage setpoints, the last one counts", "generator",
                       "bus " + network().buses[unit.bus].label);
        }
        network().generators.push_back(std::move(generator));
    }
}

/// As in MATPOWER, a reference needs a running generator, and the first bus that holds its voltage stands in.
void CaseImport::chooseReferences() {
    std::vector<Bus>& buses = network().buses;
    std::vector<bool> generates(buses.size());
    for (const Generator& generator : network().generators)
        generates[generator.bus] = generates[generator.bus] || network().isLive(generator);
    // A converter that holds a voltage can balance an island too.
    for (const Link& link : network().links) {
        generates[link.from] = generates[link.from] || (network().isLive(link) && link.fromVoltagePu);
        generates[link.to] = generates[link.to] || (network().isLive(link) && link.toVoltagePu);
    }
    const Grid grid(network());
    const std::vector<int> islandOf = grid.islands(grid.existingCircuits());
    const std::vector<int> systemOf = grid.islands(grid.mostCircuits());
    std::vector<bool> islandHasOne(buses.size());
    std::vector<bool> systemHasOne(buses.size());
    for (const BusType type : {BusType::Reference, BusType::Voltage, BusType::Load}) {
        for (int bus = 0; bus < countOf(buses); ++bus) {
            if (types_[bus] != type)
                continue;
            const bool named = type == BusType::Reference;
            buses[bus].reference =
                generates[bus] && !(named ? islandHasOne[islandOf[bus]] : systemHasOne[systemOf[bus]]);
            if (buses[bus].reference)
                islandHasOne[islandOf[bus]] = systemHasOne[systemOf[bus]] = true;
            if (named != buses[bus].reference)
                adjust(!named ? "An island without a reference takes its first generator bus as one"
                       : generates[bus]
                           ? "An island has one reference; further ones keep their schedule, not their angle"
                           : "A reference bus without a running generator becomes an ordinary bus",
                       "bus", buses[bus].label);
        }
    }
    const std::vector<double> loadsMw = busLoadsMw(network(), 0);
    for (int bus = 0; bus < countOf(buses); ++bus) {
        if (loadsMw[bus] != 0 && buses[bus].inService && !systemHasOne[systemOf[bus]])
            leaveOut("Load that no generator can reach stays unserved", "bus", buses[bus].label);
    }
}

/// Feeders are often published with an output of 0 for the power flow to fill in. Returns whether the case is better
/// rescheduled, because other units stand idle.
bool CaseImport::scheduleReferences() {
    Case& own = network();
    if (own.hasSchedule())
        return false;
    const Grid grid(own);
    const std::vector<int> islandOf = grid.islands(grid.existingCircuits());
    const std::vector<double> loadsMw = busLoadsMw(own, 0);
    std::vector<double> islandMw(loadsMw.size());
    for (int bus = 0; bus < countOf(loadsMw); ++bus)
        islandMw[islandOf[bus]] += loadsMw[bus] + own.buses[bus].shuntMw;
    for (const Link& link : own.links) {
        if (own.isLive(link)) {
            islandMw[islandOf[link.from]] += link.scheduledMw[0];
            islandMw[islandOf[link.to]] -= link.scheduledMw[0] - link.lossMw;
        }
    }
    bool othersIdle = false;
    for (Generator& generator : own.generators) {
        if (!own.isLive(generator))
            continue;
        const Bus& bus = own.buses[generator.bus];
        if (!bus.reference) {
            othersIdle = othersIdle || generator.maxMw[0] > 0;
        } else if (const double mw = std::exchange(islandMw[islandOf[generator.bus]], 0); mw != 0) {
            generator.scheduledMw = {mw};
            adjust("No output is scheduled, so each reference is given the load of its island", "bus", bus.label);
        }
    }
    return othersIdle || !own.hasSchedule();
}

void CaseImport::summarise(const std::string& format) {
    const Case& own = network();
    const auto branches = std::ranges::count(own.corridors, 1, &Corridor::existing);
    const std::vector<double> loadsMw = busLoadsMw(own, 0);
    double loadMw = 0;
    for (int bus = 0; bus < countOf(loadsMw); ++bus)
        loadMw += own.buses[bus].inService ? loadsMw[bus] : 0;
    std::vector<std::string> read{concat(format, ": ", countOfNoun(countOf(own.buses), "bus"), ", ",
                                         countOfNoun(branches, "branch"), ", ",
                                         countOfNoun(countOf(own.generators), "generator"), " and ",
                                         countOfNoun(countOf(own.loads), "load"), " of ", loadMw, " MW.")};
    const int candidates = std::transform_reduce(own.corridors.begin(), own.corridors.end(), 0, std::plus(),
                                                 [](const Corridor& corridor) { return corridor.maxNew; });
    read.push_back(candidates > 0 ? countOfNoun(candidates, "candidate circuit") + "." : "No candidate circuits.");
    if (const auto unrated = std::ranges::count_if(own.corridors, [](const Corridor& one) { return !one.capacityMw; }))
        read.push_back(concat("Without a rating, and so without a limit: ", countOfNoun(unrated, "branch"), "."));
    std::ranges::copy(emergency_.summary(), std::back_inserter(read));
    if (!own.links.empty())
        read.push_back(concat("DC lines, as links: ", countOf(own.links), "."));
    std::vector<std::string> regions;
    for (const auto& [count, noun] : {std::pair(countOf(areasOf(own)), "area"), {countOf(zonesOf(own)), "zone"}}) {
        if (count > 0)
            regions.push_back(countOfNoun(count, noun));
    }
    if (!regions.empty())
        read.push_back(listInWords(regions) + ".");
    std::vector<std::string> off;
    const auto countOff = [&](const auto& rows, const char* noun) {
        if (const auto count = std::ranges::count_if(rows, [](const auto& row) { return !row.inService; }))
            off.push_back(countOfNoun(count, noun));
    };
    countOff(own.buses, "bus");
    countOff(own.corridors, "branch");
    countOff(own.generators, "generator");
    countOff(own.loads, "load");
    countOff(own.links, "DC line");
    if (!off.empty())
        read.push_back(concat("Kept, but out of service: ", listInWords(off), "."));
    notes().read.insert(notes().read.begin(), read.begin(), read.end());

    for (Tally& tally : tallies_) {
        if (tally.count > elementsNamed)
            tally.first.push_back(concat(tally.count - elementsNamed, " more"));
        (notes().*tally.list)
            .push_back(
                concat(tally.what, ": ", countOfNoun(tally.count, tally.noun), " (", listInWords(tally.first), ")."));
    }
}

ImportedCase CaseImport::finish(const std::string& format) && {
    addGenerators();
    dropUnusedAreas(network());
    throwIfErrors(validateCase(network()), [&](const Place& place) {
        const std::vector<int>& lines = lines_[place.table];
        return placeInFile(file_, place.row < countOf(lines) ? lines[place.row] : 0);
    });
    chooseReferences();
    const bool hasCandidates = std::ranges::any_of(network().corridors, &Corridor::maxNew);
    // A schedule belongs to the network as it stands; PowerModels, too, plans candidates with generation free.
    if (scheduleReferences() || hasCandidates)
        imported_.settings.dispatch = Dispatch::Reschedule;
    summarise(format);
    imported_.offersEmergencyChoice = emergency_.choiceMatters();
    return std::move(imported_);
}

} // namespace gridwright
