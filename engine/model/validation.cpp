#include "engine/model/validation.h"

#include "engine/model/asset_validation.h"
#include "engine/model/contingencies.h"
#include "engine/model/economics_validation.h"
#include "engine/model/hours_validation.h"
#include "engine/model/names.h"
#include "engine/model/projects.h"
#include "engine/model/text.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace gridwright {
namespace {

class CaseValidator {
public:
    explicit CaseValidator(const Case& network) : network_(network) {}

    std::vector<Finding> run() && {
        checkWhole();
        forEachTable([&](Table table, auto rows) { checkCells(table, network_.*rows); });
        if (hasErrors(findings_))
            return std::move(findings_);
        checkUnique(Table::Buses, "bus", network_.buses, &Bus::label);
        if (network_.scenarios.size() > 1)
            checkUnique(Table::Scenarios, "scenario", network_.scenarios, &Scenario::name);
        for (int row = 0; row < countOf(network_.corridors); ++row)
            checkCorridor(row);
        checkWindings();
        checkPrices();
        for (int row = 0; row < countOf(network_.links); ++row)
            checkLink(row);
        checkContingencies();
        for (int row = 0; row < countOf(network_.generators); ++row)
            checkGenerator(row);
        for (int row = 0; row < countOf(network_.stages); ++row)
            checkStage(row);
        std::ranges::move(validateAssets(network_), std::back_inserter(findings_));
        std::ranges::move(validateEconomics(network_), std::back_inserter(findings_));
        std::ranges::move(validateHours(network_), std::back_inserter(findings_));
        return std::move(findings_);
    }

private:
    void error(Place place, std::string message) {
        findings_.push_back({Severity::Error, std::move(place), std::move(message)});
    }

    void warn(Place place, std::string message) {
        findings_.push_back({Severity::Warning, std::move(place), std::move(message)});
    }

    void checkWhole() {
        if (network_.buses.empty())
            error({Table::Buses}, "The case has no buses. Add some, or open an example.");
        if (!(network_.baseMva >= 1e-3 && network_.baseMva <= 1e6))
            error({.key = "base_mva"}, "The base power must be a positive number of MVA, usually 100.");
        if (!(network_.discountRate >= 0 && network_.discountRate < 1))
            error({.key = "discount_rate"}, "The discount rate must be at least 0 and below 1: write 10 % as 0.1.");
        if (network_.stages.empty() || countOf(network_.stages) > limits::stages)
            error({Table::Stages}, concat("A case needs between 1 and ", limits::stages, " stages."));
        if (network_.scenarios.empty() || countOf(network_.scenarios) > limits::scenarios)
            error({Table::Scenarios}, concat("A case needs between 1 and ", limits::scenarios, " scenarios."));
        const std::size_t rows = network_.buses.size() + network_.loads.size() + network_.generators.size();
        if (rows * network_.stages.size() * network_.scenarios.size() > limits::values)
            error({Table::Scenarios}, tooManyConditionValues());
    }

    /// What every other check relies on: bus references that exist, whole profiles and numbers of sane size.
    template <class Row>
    void checkCells(Table table, const std::vector<Row>& rows) {
        const auto sane = [](double value) { return std::abs(value) <= limits::magnitude; };
        for (int row = 0; row < countOf(rows); ++row) {
            const Row& cells = rows[row];
            for (const Field<Row>& field : fieldsOf<Row>()) {
                const char* const outOfRange = "the number is too large. Check its unit.";
                const char* fault = std::visit(
                    Overloaded{[&](BusMember<Row> bus) -> const char* {
                                   const int index = cells.*bus.index;
                                   return index >= 0 && index < countOf(network_.buses) ? nullptr
                                                                                        : "there is no such bus.";
                               },
                               [&](double Row::*number) { return sane(cells.*number) ? nullptr : outOfRange; },
                               [&](std::optional<double> Row::*number) {
                                   return sane((cells.*number).value_or(0)) ? nullptr : outOfRange;
                               },
                               [&](Profile Row::*profile) -> const char* {
                                   const Profile& values = cells.*profile;
                                   if (!values.empty() && countOf(values) != network_.conditionCount())
                                       return "give one value for each scenario of each stage.";
                                   return std::ranges::all_of(values, sane) ? nullptr : outOfRange;
                               },
                               [](auto) -> const char* { return nullptr; }},
                    field.member);
                if (fault)
                    error({table, row, std::string(field.key)},
                          concat("Row ", row + 1, " of the ", tableKey(table), ", ", field.key, ": ", fault));
            }
        }
    }

    template <class Row>
    void checkUnique(Table table, const std::string& key, const std::vector<Row>& rows, std::string Row::*label) {
        std::set<std::string_view> seen;
        for (int row = 0; row < countOf(rows); ++row) {
            const std::string& text = rows[row].*label;
            if (text.empty())
                error({table, row, key}, concat("The ", key, " in row ", row + 1, " has no label. Give it one."));
            else if (!seen.insert(text).second)
                error({table, row, key}, concat("There is more than one ", key, " ", text, ". Rename or remove one."));
        }
    }

    void checkCorridor(int row) {
        const Corridor& corridor = network_.corridors[row];
        const auto require = [&](bool holds, const char* key, const std::string& fault) {
            if (!holds)
                error({Table::Corridors, row, key}, concat("Corridor ", network_.corridorLabel(row), " ", fault));
        };
        require(corridor.from != corridor.to, "to", "runs from a bus to itself. Choose two different buses.");
        require(std::abs(corridor.reactancePu) >= 1e-9, "reactance_pu",
                "has zero reactance. Give its reactance in per unit; 0.0001 will do for a bus tie.");
        require(corridor.capacityMw.value_or(1) > 0, "capacity_mw",
                concat("has a rating of ", corridor.capacityMw.value_or(0),
                       " MW. Give a positive rating, or leave it empty for no limit."));
        require(corridor.cost >= 0, "cost", "has a negative cost. Give zero or more.");
        require(corridor.tap >= 1e-3, "tap", "needs a positive tap ratio; a line has 1.");
        for (const auto& [count, key] : {std::pair(corridor.existing, "existing"),
                                         std::pair(corridor.maxNew, "max_new"), std::pair(corridor.minNew, "min_new")})
            require(count >= 0 && count <= limits::circuitsInCorridor, key,
                    concat("has ", key, " = ", count, ". Give 0 to ", limits::circuitsInCorridor, " circuits."));
        require(corridor.minNew <= std::max(corridor.maxNew, 0), "min_new",
                concat("must get at least ", countInWords(corridor.minNew, "new circuit"), " but may get at most ",
                       corridor.maxNew, ". Lower min_new or raise max_new."));
        require(corridor.minAngleDeg.value_or(-infinity) <= corridor.maxAngleDeg.value_or(infinity), "angle_min_deg",
                "has its lowest angle above its highest. Swap them.");
        require(corridor.emergencyMw.value_or(1) > 0, "emergency_mw",
                concat("has an emergency rating of ", corridor.emergencyMw.value_or(0),
                       " MW. Give a positive one, or leave it empty."));
        require(corridor.kind.empty() || fromName<CorridorKind>(corridor.kind), "kind",
                concat("has a kind that will not do: ", unknownNameMessage<CorridorKind>(corridor.kind)));
        if (corridor.emergencyMw > 0 && corridor.emergencyMw < corridor.capacityMw)
            warn({Table::Corridors, row, "emergency_mw"},
                 concat("Corridor ", network_.corridorLabel(row), " has an emergency rating of ", *corridor.emergencyMw,
                        " MW, below its rating of ", corridor.capacityMw.value_or(0),
                        " MW. The lower one counts during outages."));
    }

    void checkWindings() {
        std::set<std::string_view> seen;
        for (int row = 0; row < countOf(network_.corridors); ++row) {
            const Corridor& own = network_.corridors[row];
            const Corridor& first = network_.corridors[projectOf(network_, row)];
            const auto require = [&](bool holds, const char* key, const char* rule) {
                if (!holds)
                    error({Table::Corridors, row, key}, concat("The windings of transformer ", own.transformer, rule));
            };
            if (own.transformer.empty())
                continue;
            require(&first != &own || seen.insert(own.transformer).second, "transformer",
                    " are not in neighbouring rows. Put them together, or give each transformer its own label.");
            require(own.to == first.to, "to", " end at different buses. Let each run to the star bus.");
            require(own.existing == first.existing, "existing", " differ in existing. Give them all the same.");
            require(own.maxNew == first.maxNew, "max_new", " differ in max_new. Give them all the same.");
            require(own.minNew == first.minNew, "min_new", " differ in min_new. Give them all the same.");
        }
    }

    void checkLink(int row) {
        const Link& link = network_.links[row];
        const std::string who = concat("Link ", equipmentLabel(network_, EquipmentKind::Link, row), " ");
        const auto require = [&](bool holds, const char* key, const std::string& fault) {
            if (!holds)
                error({Table::Links, row, key}, who + fault);
        };
        require(link.from != link.to, "to", "runs from a bus to itself. Choose two different buses.");
        require(link.capacityMw >= 0, "capacity_mw", "has a negative rating. Give zero or more.");
        require(std::abs(link.minMw.value_or(0)) <= std::abs(link.capacityMw), "min_mw",
                "has a minimum beyond its rating. Change one of them.");
        require(link.lossMw >= 0, "loss_mw", "has a negative loss. Give zero or more.");
        require(link.existing >= 0 && link.existing <= limits::circuitsInCorridor, "existing",
                concat("has existing = ", link.existing, ". Give 0 to ", limits::circuitsInCorridor, " links."));
        for (int condition = 0; condition < countOf(link.scheduledMw); ++condition) {
            if (const double mw = link.scheduledMw[condition]; std::abs(mw) > std::abs(link.capacityMw) + 1e-6)
                return error({Table::Links, row, "scheduled_mw", condition},
                             concat(who, "is scheduled at ", mw, " MW, beyond its rating of ", link.capacityMw,
                                    " MW. Lower the schedule or raise the rating."));
        }
    }

    void checkContingencies() {
        for (int row = 0; row < countOf(network_.contingencies); ++row) {
            const ContingencyItem& item = network_.contingencies[row];
            if (item.contingency.empty())
                error({Table::Contingencies, row, "contingency"},
                      concat("Row ", row + 1, " of the contingencies has no label. Give it one."));
            else if (const std::optional<ItemFault> fault = faultOf(network_, item))
                error({Table::Contingencies, row, fault->key},
                      concat("Contingency ", item.contingency, ": ", fault->message));
        }
    }

    void checkPrices() {
        const auto isFree = [&](const Corridor& own) {
            const auto row = static_cast<int>(&own - network_.corridors.data());
            return own.inService && own.maxNew > 0 && projectOf(network_, row) == row &&
                   projectCost(network_, row) == 0;
        };
        const auto first = std::ranges::find_if(network_.corridors, isFree);
        if (first == network_.corridors.end())
            return;
        const auto row = static_cast<int>(first - network_.corridors.begin());
        const auto others = std::ranges::count_if(network_.corridors, isFree) - 1;
        warn({Table::Corridors, row, "cost"},
             concat("New circuits cost nothing in corridor ", network_.corridorLabel(row),
                    others > 0 ? concat(" and ", countInWords(others, "other")) : "",
                    ". Give the cost of one, or have the candidates priced in preparing the study."));
    }

    void checkGenerator(int row) {
        const Generator& generator = network_.generators[row];
        const Profile& maxMw = generator.maxMw.empty() ? generator.scheduledMw : generator.maxMw;
        const std::string who = concat("The generator at bus ", network_.buses[generator.bus].label);
        for (int condition = 0; condition < network_.conditionCount(); ++condition) {
            const double least = valueAt(generator.minMw, condition);
            const double most = valueAt(maxMw, condition);
            const double scheduled = valueAt(generator.scheduledMw, condition);
            if (least > most) {
                error({Table::Generators, row, generator.minMw.empty() ? "gen_max_mw" : "gen_min_mw", condition},
                      concat(who, " has a maximum of ", most, " MW, below its minimum of ", least,
                             " MW. Raise the maximum or lower the minimum."));
                return;
            }
            if (scheduled > most + 1e-6) {
                warn({Table::Generators, row, "gen_fixed_mw", condition},
                     concat(who, " is scheduled at ", scheduled, " MW, above its maximum of ", most,
                            " MW. Fixed dispatch follows the schedule."));
                return;
            }
        }
    }

    void checkStage(int row) {
        const Stage& stage = network_.stages[row];
        if (row > 0 && stage.year && *stage.year < network_.stages[row - 1].year.value_or(-infinity))
            error({Table::Stages, row, "year"},
                  concat("Stage ", row + 1, " comes before stage ", row, ". Put the years in rising order."));
        else if (const double factor = network_.discountFactor(row); !(factor > 0 && factor <= limits::magnitude))
            error({Table::Stages, row, "discount_factor"},
                  concat("Stage ", row + 1, " has a discount factor of ", factor, ". Give a positive one, such as 1."));
    }

    const Case& network_;
    std::vector<Finding> findings_;
};

} // namespace

std::vector<Finding> validateCase(const Case& network) {
    return network.generation ? validateGenerationCase(network) : CaseValidator(network).run();
}

std::vector<Finding> validateSettings(const Case& network, const Settings& settings) {
    if (network.generation)
        return validateGenerationSettings(settings);
    std::vector<Finding> findings;
    const SettingRule require{findings};
    const bool isTotalCost = settings.objective == Objective::TotalCost;
    require(isTotalCost || settings.dispatch != Dispatch::Fixed || network.generators.empty() || network.hasSchedule(),
            "dispatch",
            "Fixed dispatch needs a schedule, and no generator has one. Fill in gen_fixed_mw, or choose rescheduling.");
    require(settings.shedToleranceMw >= 0 && settings.shedToleranceMw <= limits::magnitude, "shed_tolerance_mw",
            "The shedding tolerance must be 0 MW or more.");
    require(settings.emergencyFactor >= 1 && settings.emergencyFactor <= 10, "emergency_factor",
            "The emergency rating factor must lie between 1 and 10: write 120 % as 1.2.");
    require(settings.security == Security::None || settings.outages != Outages::Listed ||
                !network.contingencies.empty(),
            "outages",
            "Only listed outages are to be studied, and the case lists none. Add contingencies, or study all or meshed "
            "outages.");
    const int stage = settings.onlyStage.value_or(0);
    require(stage >= 0 && stage < countOf(network.stages), "stage",
            concat("There is no stage ", stage + 1, ": the case has ", countInWords(countOf(network.stages), "stage"),
                   "."));
    require(settings.budget.value_or(0) >= 0, "budget", "The budget must be 0 or more.");
    if (settings.objective == Objective::Adequacy) {
        require(settings.budget.has_value(), "budget",
                "The adequacy objective looks for the most years within a budget. Give a budget.");
        require(settings.growthRate > 0 && settings.growthRate <= 1, "growth_rate",
                "The growth rate must be above 0 and at most 1: write 5 % a year as 0.05.");
    }
    std::ranges::move(reviewAssets(network, settings), std::back_inserter(findings));
    if (isTotalCost) {
        std::ranges::move(reviewHours(network), std::back_inserter(findings));
        std::ranges::move(reviewEconomics(network), std::back_inserter(findings));
    }
    return findings;
}

std::string tooManyConditionValues() {
    return concat("Buses, loads and generators, times stages and scenarios, come to more than ", limits::values,
                  ", the most that Gridwright takes. Use fewer scenarios or stages.");
}

bool hasErrors(const std::vector<Finding>& findings) {
    return std::ranges::find(findings, Severity::Error, &Finding::severity) != findings.end();
}

void throwIfErrors(const std::vector<Finding>& findings, const std::function<std::string(const Place&)>& locate) {
    constexpr int mostShown = 10;
    std::string text;
    int errors = 0;
    for (const Finding& finding : findings) {
        if (finding.severity == Severity::Error && ++errors <= mostShown)
            text += concat(errors > 1 ? "\n" : "", locate ? locate(finding.place) + ": " : "", finding.message);
    }
    if (errors > mostShown)
        text += concat("\n… and ", errors - mostShown, " more.");
    if (errors > 0)
        throw InputError(text);
}

} // namespace gridwright
