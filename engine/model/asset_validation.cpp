#include "engine/model/asset_validation.h"

#include "engine/model/economics.h"
#include "engine/model/limits.h"
#include "engine/model/names.h"
#include "engine/model/portfolio.h"
#include "engine/model/spelling.h"

#include <cmath>

namespace gridwright {
namespace {

Finding assetFinding(Severity severity, Place place, std::string message) {
    return {severity, std::move(place), std::move(message)};
}

Table tableOfKind(ProjectKind kind) {
    return kind == ProjectKind::Generator ? Table::Generators
           : kind == ProjectKind::Storage ? Table::Storage
           : kind == ProjectKind::Link    ? Table::Links
                                          : Table::Corridors;
}

bool mayStand(const Store& store) {
    return store.inService && store.existing + static_cast<double>(store.maxNew) > 0;
}

/// The first row that recurs more or less often in the year than the one before it in its period.
std::optional<int> unevenRow(const std::vector<Hour>& rows) {
    const auto found = std::ranges::adjacent_find(rows, [](const Hour& one, const Hour& next) {
        return one.period == next.period &&
               std::abs(one.weight * next.duration - next.weight * one.duration) > 1e-3 * one.weight * next.duration;
    });
    return found == rows.end() ? std::nullopt : std::optional(static_cast<int>(found - rows.begin()) + 1);
}

class AssetValidator {
public:
    explicit AssetValidator(const Case& network) : network_(network) {}

    std::vector<Finding> run() && {
        const auto forEachRow = [&](ProjectKind kind, const auto& rows) {
            for (asset_ = {kind, 0}; asset_.row < countOf(rows); ++asset_.row) {
                checkCandidate(rows[asset_.row]);
                check(rows[asset_.row]);
            }
        };
        forEachRow(ProjectKind::Corridor, network_.corridors);
        forEachRow(ProjectKind::Generator, network_.generators);
        forEachRow(ProjectKind::Storage, network_.storage);
        forEachRow(ProjectKind::Link, network_.links);
        for (int row = 0; row < countOf(network_.stages); ++row)
            checkStageLimits(row);
        for (int row = 0; row < countOf(network_.rules); ++row)
            checkRule(row);
        checkWeights();
        return std::move(findings_);
    }

private:
    /// About the row that is being checked. The parts are put together only if there is something to say.
    template <class... Parts>
    void note(Severity severity, const char* key, const Parts&... parts) {
        const std::string name = assetName(network_, asset_);
        const std::string who =
            asset_.kind == ProjectKind::Corridor
                ? concat("Corridor ", network_.corridorLabel(asset_.row))
                : concat("The ", asset_.kind == ProjectKind::Storage ? "store" : nameOf(asset_.kind), " ",
                         name.empty() ? concat("in row ", asset_.row + 1) : name);
        findings_.push_back(
            assetFinding(severity, {tableOfKind(asset_.kind), asset_.row, key}, concat(who, " ", parts...)));
    }

    template <class... Parts>
    void require(bool holds, const char* key, const Parts&... parts) {
        if (!holds)
            note(Severity::Error, key, parts...);
    }

    void error(Place place, std::string message) {
        findings_.push_back(assetFinding(Severity::Error, std::move(place), std::move(message)));
    }

    template <class Row>
    void checkCandidate(const Row& row) {
        const int stages = countOf(network_.stages);
        require(row.earliestStage >= 1, "earliest_stage", "has an earliest stage of ", row.earliestStage,
                ". Number stages from 1.");
        bool isCandidate = row.maxNew > 0;
        if constexpr (std::same_as<Row, Corridor>) {
            isCandidate |= row.uprateMw.has_value();
            require(row.minNew <= 0 || row.earliestStage <= stages, "earliest_stage",
                    "must get new circuits, but not before stage ", row.earliestStage, ", and the last is stage ",
                    stages, ". Lower earliest_stage or min_new.");
        } else {
            require(row.cost >= 0, "cost", "has a negative cost. Give zero or more.");
            require(row.maxNew >= 0 && row.maxNew <= limits::circuitsInCorridor, "max_new",
                    "has max_new = ", row.maxNew, ". Give 0 to ", limits::circuitsInCorridor,
                    " units, and make them larger if that is too few.");
            if (isCandidate && row.inService && row.cost == 0)
                note(Severity::Warning, "cost", "may be built at no cost. Give the investment in one unit.");
        }
        if constexpr (std::same_as<Row, Generator> || std::same_as<Row, Store>) {
            constexpr int mostExisting = 100'000;
            require(row.existing >= 0 && row.existing <= mostExisting, "existing", "has existing = ", row.existing,
                    ". Give the number of units that stand, from 0 to ", mostExisting, ".");
        }
        if constexpr (!std::same_as<Row, Store>)
            require(row.forcedOutageRate >= 0 && row.forcedOutageRate < 1, "forced_outage_rate",
                    "has a forced outage rate of ", row.forcedOutageRate,
                    ". Give at least 0 and less than 1: write 4 % as 0.04.");
        if (isCandidate && row.earliestStage > stages)
            note(Severity::Warning, "earliest_stage", "cannot be built, because its earliest stage is ",
                 row.earliestStage, " and the last is stage ", stages, ". Give the number of a stage, not its year.");
    }

    void check(const Generator&) {}
    void check(const Link&) {}

    void check(const Corridor& corridor) {
        if (!corridor.uprateMw) {
            if (corridor.uprateReactancePu || corridor.uprateCost != 0)
                note(Severity::Warning, "uprate_mw",
                     "has data for an uprating, but no uprate_mw, so it has none. Give the new rating.");
            return;
        }
        require(*corridor.uprateMw > 0, "uprate_mw", "would be uprated to ", *corridor.uprateMw,
                " MW. Give a positive rating, or leave it empty.");
        require(corridor.transformer.empty(), "uprate_mw",
                "is a winding of a transformer, which cannot be uprated by itself. Empty uprate_mw.");
        require(corridor.capacityMw.has_value(), "uprate_mw",
                "has no rating to raise. Give capacity_mw, or empty uprate_mw.");
        require(corridor.existing > 0, "uprate_mw", "has no existing circuits to uprate. Empty uprate_mw.");
        require(std::abs(corridor.uprateReactancePu.value_or(1)) >= 1e-9, "uprate_reactance_pu",
                "would have zero reactance once uprated. Give the new reactance, or leave it empty to keep the old.");
        require(corridor.uprateCost >= 0, "uprate_cost", "has an uprating of negative cost. Give zero or more.");
        if (corridor.uprateMw <= corridor.capacityMw && !corridor.uprateReactancePu)
            note(Severity::Warning, "uprate_mw", "would be uprated from ", corridor.capacityMw.value_or(0), " to ",
                 *corridor.uprateMw, " MW, which gains nothing. Give the new rating, not the increase.");
        else if (corridor.minNew > 0)
            note(Severity::Warning, "uprate_mw",
                 "must get new circuits, which excludes its uprating. Put them in a row of their own.");
        else if (corridor.uprateCost == 0)
            note(Severity::Warning, "uprate_cost", "may be uprated at no cost. Give uprate_cost.");
    }

    void check(const Store& store) {
        require(store.powerMw >= 0, "power_mw", "has a negative power. Give 0 MW or more.");
        require(store.energyMwh >= 0, "energy_mwh", "has a negative energy. Give 0 MWh or more.");
        for (const auto& [share, key] : {std::pair(store.chargeEfficiency, "charge_efficiency"),
                                         std::pair(store.dischargeEfficiency, "discharge_efficiency")})
            require(share > 0 && share <= 1, key, "has an efficiency of ", share,
                    ". Give more than 0 and at most 1: write 92 % as 0.92.");
        require(store.startMwh.value_or(0) >= 0 && store.startMwh.value_or(0) <= std::max(store.energyMwh, 0.0),
                "start_mwh", "starts at ", store.startMwh.value_or(0), " MWh. Give 0 to its energy of ",
                store.energyMwh, " MWh, or leave it empty for periods that end as they began.");
        require(store.inflowMw >= 0, "inflow_mw", "has a negative inflow. Give 0 MW or more.");
        require(store.lossShare >= 0 && store.lossShare < 1, "loss_share", "has a loss share of ", store.lossShare,
                ". Give at least 0 and less than 1: write 0.1 % an hour as 0.001.");
    }

    void checkStageLimits(int row) {
        const Stage& stage = network_.stages[row];
        if (stage.budget.value_or(0) < 0)
            error({Table::Stages, row, "budget"},
                  concat("Stage ", row + 1, " has a negative budget. Give 0 or more, or leave it empty."));
        if (stage.co2CapT.value_or(0) < 0)
            error({Table::Stages, row, "co2_cap_t"},
                  concat("Stage ", row + 1, " has a negative cap on CO2. Give 0 t or more, or leave it empty."));
        if (const double share = stage.renewableShare.value_or(0); share < 0 || share > 1)
            error({Table::Stages, row, "renewable_share"},
                  concat("Stage ", row + 1, " has a renewable share of ", share,
                         ". Give one between 0 and 1: write 40 % as 0.4."));
    }

    std::string remedyForName(const std::string& name) const {
        const auto has = [&](const auto& rows) {
            return std::ranges::any_of(rows, [&](const auto& own) { return own.name == name; });
        };
        if (!name.empty() && (has(network_.generators) || has(network_.storage) || has(network_.links)))
            return "Its max_new is 0. Raise that, or remove the rule.";
        std::vector<std::string> names;
        for (const Asset asset : projectAssets(network_)) {
            if (std::string own = assetName(network_, asset); !own.empty())
                names.push_back(std::move(own));
        }
        const std::optional<std::string> near = nearestName(name, names);
        return near ? concat("If \"", *near, "\" is meant, write that.")
                    : "Give the name of a candidate, or a corridor's buses in the order of its row, as in 2-6.";
    }

    void checkRule(int row) {
        const ProjectRule& rule = network_.rules[row];
        const std::string who = concat("Rule ", row + 1);
        if (!fromName<RuleKind>(rule.rule))
            error({Table::ProjectRules, row, "rule"}, concat(who, ": ", unknownNameMessage<RuleKind>(rule.rule)));
        const auto resolve = [&](const std::string& name, const char* key) {
            std::vector<int> named = projectsNamed(network_, name);
            if (named.empty())
                error({Table::ProjectRules, row, key},
                      concat(who, " names \"", name, "\", which is no project. ", remedyForName(name)));
            else if (named.size() > 1)
                error({Table::ProjectRules, row, key},
                      concat(who, " names \"", name, "\", which stands for ", named.size(),
                             " projects. Give the one that is meant a name of its own."));
            return named;
        };
        const std::vector<int> first = resolve(rule.project, "project");
        if (resolve(rule.other, "other") == first && first.size() == 1)
            error({Table::ProjectRules, row, "other"},
                  concat(who, " names ", rule.project, " twice. Choose two different projects."));
    }

    /// In an hour that counts for nothing, a store could be filled for free.
    void checkWeights() {
        const std::vector<Hour>& rows = network_.hours.rows;
        if (std::ranges::none_of(network_.storage, mayStand))
            return;
        if (const auto row = static_cast<int>(std::ranges::find(rows, 0.0, &Hour::weight) - rows.begin());
            row < countOf(rows))
            error({Table::Hours, row, "weight"},
                  concat("Row ", row + 1,
                         " of the hours has a weight of 0, so storage could "
                         "be filled in it for nothing. Give it a weight, or remove the row."));
    }

    const Case& network_;
    Asset asset_;
    std::vector<Finding> findings_;
};

} // namespace

std::vector<Finding> validateAssets(const Case& network) {
    return AssetValidator(network).run();
}

std::vector<Finding> reviewAssets(const Case& network, const Settings& settings) {
    std::vector<Finding> findings;
    const auto warn = [&](Place place, std::string message) {
        findings.push_back(assetFinding(Severity::Warning, std::move(place), std::move(message)));
    };
    const std::vector<Asset> assets = projectAssets(network);
    for (const ProjectKind kind : {ProjectKind::Generator, ProjectKind::Storage, ProjectKind::Link}) {
        const auto first = std::ranges::find(assets, kind, &Asset::kind);
        if (first == assets.end() || Portfolio::canBuild(kind, settings))
            continue;
        warn({tableOfKind(kind), first->row, "max_new"},
             kind == ProjectKind::Storage ? "This study looks at the peak alone, so it builds no storage. Choose the "
                                            "total-cost objective for that."
                                          : concat("With fixed dispatch a new ", nameOf(kind),
                                                   " has no schedule, so this study builds none. Choose "
                                                   "rescheduling or the total-cost objective for that."));
    }
    const bool isTotalCost = settings.objective == Objective::TotalCost;
    const bool hasStorage = isTotalCost && std::ranges::any_of(network.storage, mayStand);
    if (hasStorage && network.hours.empty())
        warn({Table::Storage},
             "The case has no hours, so storage has none to move energy between, and a starting level "
             "is there anew in every hour of the year. Add the hours.");
    if (const std::optional<int> row = hasStorage ? unevenRow(network.hours.rows) : std::nullopt)
        warn({Table::Hours, *row, "weight"}, concat("Rows ", *row, " and ", *row + 1,
                                                    " of the hours are in one period but recur unequally often, so "
                                                    "storage can give more over the year than it takes. Give a "
                                                    "period's rows one weight for each hour of duration."));
    const auto isDoubtful = [](const Generator& own) {
        return own.inService && !own.profile.empty() && !isRenewable(own);
    };
    const auto doubtful = std::ranges::find_if(network.generators, isDoubtful);
    if (isTotalCost && doubtful != network.generators.end() &&
        std::ranges::any_of(network.stages, [](const Stage& own) { return own.renewableShare > 0; }))
        warn({Table::Generators, static_cast<int>(doubtful - network.generators.begin()), "fuel"},
             concat("The generator at bus ", network.buses[doubtful->bus].label, " follows a profile, but its fuel \"",
                    doubtful->fuel,
                    "\" does not count toward the renewable share. If it should, call the fuel wind, solar, hydro, "
                    "geothermal or biomass."));
    const auto capped =
        std::ranges::find_if(network.stages, [](const Stage& own) { return own.co2CapT || own.renewableShare; });
    if (!isTotalCost && capped != network.stages.end())
        warn({Table::Stages, static_cast<int>(capped - network.stages.begin()),
              capped->co2CapT ? "co2_cap_t" : "renewable_share"},
             "This study looks at the peak alone, so a cap on CO2 or a renewable share does not bind it. Choose the "
             "total-cost objective for that.");
    return findings;
}

} // namespace gridwright
