#include "engine/report/ac_tables.h"

#include "engine/model/parallels.h"
#include "engine/model/text.h"
#include "engine/study/wording.h"

#include <algorithm>
#include <map>
#include <numeric>

namespace gridwright {
namespace {

struct BreachWords {
    const char* key;
    const char* below;
    const char* above;
    const char* unit;
    int decimals;
};

BreachWords wordsFor(AcViolation::Kind kind) {
    using enum AcViolation::Kind;
    switch (kind) {
    case Unserved:
        return {"unserved", "", "Load not served", " MW", 2};
    case Overload:
        return {"overload", "", "Overload", " %", 1};
    case Angle:
        return {"angle", "Angle too low", "Angle too high", "°", 2};
    case Voltage:
        return {"voltage", "Voltage too low", "Voltage too high", " pu", 4};
    case ActiveOutput:
        return {"active_output", "", "Output above the maximum", " MW", 2};
    case ReactiveOutput:
        break;
    }
    return {"reactive_output", "Reactive output too low", "Reactive output too high", " Mvar", 2};
}

ResultCell amountCell(AcViolation::Kind kind, double value) {
    const BreachWords words = wordsFor(kind);
    return {formatNumber(value, words.decimals) + words.unit, value};
}

std::string voltageRangeInWords(const Case& network, const AcCheck& check) {
    const auto voltageAt = [&](auto bus) {
        return concat(formatNumber(bus->voltagePu.value_or(0), 4), " pu at bus ",
                      network.buses[static_cast<std::size_t>(bus - check.buses.begin())].label);
    };
    const auto lowest = std::ranges::min_element(
        check.buses, {}, [](const AcBusState& bus) { return bus.voltagePu.value_or(infinity); });
    const auto highest = std::ranges::max_element(check.buses, {}, &AcBusState::voltagePu);
    return concat("Voltages range from ", voltageAt(lowest), " to ", voltageAt(highest), ".");
}

} // namespace

std::string acHeadline(const AcCheck& check) {
    switch (check.outcome) {
    case AcCheck::Outcome::MissingData:
        return "No AC check is possible with these data.";
    case AcCheck::Outcome::NotConverged:
        return "The AC power flow did not converge.";
    case AcCheck::Outcome::LimitsBroken:
        return concat("The AC power flow breaks ", countInWords(countOf(check.violations), "limit"), ".");
    case AcCheck::Outcome::WithinLimits:
        break;
    }
    return check.gaps.empty() ? "The AC power flow keeps within every limit."
                              : "The AC power flow keeps within the limits that the case states.";
}

std::vector<std::string> acDetails(const Case& network, const AcCheck& check) {
    std::vector<std::string> sentences;
    if (check.outcome == AcCheck::Outcome::NotConverged) {
        sentences.push_back(concat("At best, ", formatNumber(check.mismatchMva, 2),
                                   " MVA stayed unbalanced, with the lowest voltage at bus ",
                                   network.buses[check.weakestBus].label, ". No limit was checked."));
        sentences.emplace_back("The network may lack reactive support for this load. Try more circuits, a shunt "
                               "capacitor near that bus, or less load.");
    } else if (check.converged()) {
        if (check.lossesMw)
            sentences.push_back(concat("Losses are ", formatNumber(*check.lossesMw, 2), " MW."));
        sentences.push_back(voltageRangeInWords(network, check));
        const auto busiest = std::ranges::max_element(check.corridors, {}, &AcCorridorState::loading);
        if (busiest != check.corridors.end() && busiest->loading)
            sentences.push_back(concat("The highest loading is ", formatNumber(100 * *busiest->loading, 1), " % in ",
                                       branchLabel(network, static_cast<int>(busiest - check.corridors.begin())), "."));
    }
    if (check.busesAtReactiveLimit > 0)
        sentences.push_back(concat("Generators at ", countInWords(check.busesAtReactiveLimit, "bus", "buses"),
                                   " were held at a reactive limit."));
    sentences.insert(sentences.end(), check.gaps.begin(), check.gaps.end());
    if (check.outcome == AcCheck::Outcome::MissingData)
        sentences.emplace_back("Fill in these columns, or import a MATPOWER or PSS/E case.");
    return sentences;
}

ResultTable acViolationsTable(const Case& network, const AcCheck& check) {
    ResultTable table{{{"kind", "", "", false},
                       {"", "Finding", "", false},
                       {"where", "Where", "", false},
                       {"value", "Value"},
                       {"limit", "Limit"}}};
    for (const AcViolation& violation : check.violations) {
        const BreachWords words = wordsFor(violation.kind);
        table.rows.push_back(
            {std::string(words.key), std::string(violation.value < violation.limit ? words.below : words.above),
             violation.isAtCorridor() ? "Corridor " + branchLabel(network, violation.row)
                                      : "Bus " + network.buses[violation.row].label,
             amountCell(violation.kind, violation.value), amountCell(violation.kind, violation.limit)});
    }
    return table;
}

ResultTable acViolationsAgainst(const Case& network, const AcCheck& check, const AcCheck& before) {
    ResultTable table = acViolationsTable(network, check);
    if (!before.converged())
        return table;
    const auto limitOf = [](const AcViolation& own) { return std::tuple(own.kind, own.row, own.value < own.limit); };
    std::map<decltype(limitOf({})), double> earlier;
    for (const AcViolation& violation : before.violations)
        earlier.emplace(limitOf(violation), violation.value);
    table.columns.push_back(
        {"", "Without the plan", "The value in the existing network, if it breaks this limit too."});
    for (int row = 0; const AcViolation& violation : check.violations) {
        const auto found = earlier.find(limitOf(violation));
        table.rows[row++].push_back(found == earlier.end() ? ResultCell("not broken", -infinity)
                                                           : amountCell(violation.kind, found->second));
    }
    return table;
}

ResultTable withParallelsGrouped(const Case& network, const AcCheck& check, const ResultTable& violations) {
    const auto limitOf = [&](int place) {
        const AcViolation& own = check.violations[place];
        return std::pair(own.kind, own.isAtCorridor() ? busPairOf(network.corridors[own.row]) : BusPair(-1, place));
    };
    std::vector<int> places(check.violations.size());
    std::iota(places.begin(), places.end(), 0);
    const auto where = std::ranges::find(violations.columns, "where", &ResultColumn::key) - violations.columns.begin();
    ResultTable table{violations.columns};
    for (const std::vector<int>& group : groupedBy(places, limitOf)) {
        const int worst =
            std::ranges::max(group, {}, [&](int place) { return std::abs(check.violations[place].value); });
        std::string& text = table.rows.emplace_back(violations.rows[worst])[where].text;
        text = withParallelCount(text, countOf(group));
    }
    return table;
}

ResultTable acBusesTable(const Case& network, const AcCheck& check) {
    ResultTable table{{{"bus", "Bus", "", false},
                       {"voltage_pu", "Voltage (pu)", "Empty where no generator reaches the bus."},
                       {"angle_deg", "Angle (°)"},
                       {"generation_mw", "Generation (MW)", "With the bus's part of the losses."},
                       {"generation_mvar", "Generation (Mvar)"}}};
    for (int row = 0; const AcBusState& bus : check.buses) {
        table.rows.push_back({network.buses[row++].label, ResultCell(bus.voltagePu, 4),
                              ResultCell(bus.voltagePu ? std::optional(bus.angleDeg) : std::nullopt, 2),
                              ResultCell(bus.generationMva.real(), 2), ResultCell(bus.generationMva.imag(), 2)});
    }
    return table;
}

ResultTable acCorridorsTable(const Case& network, const AcCheck& check) {
    ResultTable table{{{"corridor", "Corridor", "", false},
                       {"circuits", "Circuits", "In service."},
                       {"flow_mw", "Flow (MW)", "At the first bus, over all circuits."},
                       {"flow_mvar", "Flow (Mvar)", "At the first bus, over all circuits."},
                       {"loss_mw", "Losses (MW)"},
                       {"loading", "Loading (%)", "Apparent power at the busier end, as a share of the rating."}}};
    for (int row = 0; const AcCorridorState& corridor : check.corridors) {
        table.rows.push_back({branchLabel(network, row++), ResultCell(corridor.circuits, 0),
                              ResultCell(corridor.fromMva.real(), 2), ResultCell(corridor.fromMva.imag(), 2),
                              ResultCell(corridor.lossMw(), 2), percentCell(corridor.loading, 1)});
    }
    return table;
}

} // namespace gridwright
