#include "engine/model/text.h"
#include "engine/model/validation.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace gridwright {
namespace {

constexpr double mostMw = 1e7;
constexpr double mostPrice = 1e9;
constexpr int mostExistingUnits = 5000;
constexpr int mostTypes = 100;
constexpr double mostCapacitySteps = 50000;

class GenerationValidator {
public:
    explicit GenerationValidator(const Case& system) : system_(system), rules_(*system.generation) {}

    std::vector<Finding> run() && {
        checkWhole();
        checkRules();
        eachRow(Table::Demand, system_.demand, &GenerationValidator::checkDemand);
        eachRow(Table::Fuels, system_.fuels, &GenerationValidator::checkFuel);
        eachRow(Table::Plants, system_.plants, &GenerationValidator::checkPlant);
        eachRow(Table::Candidates, system_.plantTypes, &GenerationValidator::checkType);
        eachRow(Table::LoadCurve, system_.loadCurve, &GenerationValidator::checkLoadPoint);
        if (!hasErrors(findings_))
            checkAcrossTables();
        return std::move(findings_);
    }

private:
    /// Reports a fault in a cell of the current row.
    template <class... Words>
    void require(bool holds, const char* key, const Words&... words) {
        if (!holds)
            report(Severity::Error, key, concat(subject_, words...));
    }

    void report(Severity severity, const char* key, std::string message) {
        Place place{table_, row_, key};
        findings_.push_back({severity, std::move(place), std::move(message)});
    }

    void requireWithin(double value, double least, double most, const char* key) {
        require(value >= least && value <= most, key, key, " is ", formatExact(value), ". Give a number from ", least,
                " to ", most, ".");
    }

    /// A share that was typed as a percentage gets the remedy spelled out.
    void requireShare(double value, bool holds, const char* key, const char* range) {
        require(holds, key, key, " is ", formatExact(value), ". Give a fraction ", range,
                value > 1 && value <= 100 ? concat(": write ", value, " % as ", formatNumber(value / 100, 6)) : "",
                ".");
    }

    void requireYear(std::optional<double> year, const char* key) { requireWithin(year.value_or(0), 0, 9999, key); }

    void about(Table table, int row = 0, std::string subject = {}) {
        table_ = table;
        row_ = row;
        subject_ = std::move(subject);
    }

    template <class Row>
    void eachRow(Table table, const std::vector<Row>& rows, void (GenerationValidator::*check)(const Row&)) {
        for (int row = 0; row < countOf(rows); ++row) {
            about(table, row, concat("Row ", row + 1, " of the ", tableKey(table), ": "));
            (this->*check)(rows[row]);
        }
    }

    void checkWhole() {
        about(Table::Case);
        require(system_.buses.empty() && system_.corridors.empty() && system_.loads.empty() &&
                    system_.generators.empty(),
                "", "A generation case has no network. Keep the buses and corridors in a study of their own.");
        about(Table::Demand);
        require(!system_.demand.empty() && countOf(system_.demand) <= limits::stages, "", "A case needs 1 to ",
                limits::stages, " stages of demand, and this has ", countOf(system_.demand), ".");
        about(Table::Candidates);
        require(!system_.plantTypes.empty() && countOf(system_.plantTypes) <= mostTypes, "", "A case needs 1 to ",
                mostTypes, " candidates, and this has ", countOf(system_.plantTypes), ".");
        about(Table::Plants);
        double units = 0;
        for (const Plant& plant : system_.plants)
            units += std::max(plant.units, 1);
        require(units <= mostExistingUnits, "", "A case can have at most ", mostExistingUnits,
                " existing units, and this has ", units, ". Merge small ones.");
    }

    void checkRules() {
        about(Table::Rules, 0, "The setting ");
        requireYear(rules_.baseYear, "base_year");
        requireWithin(rules_.stageYears, 1, 100, "stage_years");
        requireShare(rules_.discountRate, rules_.discountRate >= 0 && rules_.discountRate < 1, "discount_rate",
                     "from 0 to below 1");
        requireShare(rules_.lolpMax, rules_.lolpMax > 0 && rules_.lolpMax <= 1, "lolp_max", "above 0, up to 1");
        requireShare(rules_.reserveMin, rules_.reserveMin > -1 && rules_.reserveMin <= 3, "reserve_min",
                     "of the peak, above −1 and up to 3");
        requireShare(rules_.reserveMax, rules_.reserveMax > -1 && rules_.reserveMax <= 10, "reserve_max",
                     "of the peak, above −1 and up to 10");
        require(rules_.reserveMin <= rules_.reserveMax || rules_.reserveMin > 3, "reserve_max", "reserve_max is ",
                rules_.reserveMax, ", below the reserve_min of ", rules_.reserveMin, ". Raise it, or lower that.");
        requireShare(rules_.baseLoadFraction, rules_.baseLoadFraction >= 0 && rules_.baseLoadFraction <= 1,
                     "base_load_fraction", "from 0 to 1");
        requireWithin(rules_.unservedCostPerKwh, 0, mostPrice, "unserved_cost_per_kwh");
    }

    void checkDemand(const Demand& demand) {
        subject_ = concat("Stage ", row_ + 1, ": ");
        requireYear(demand.year, "year");
        requireWithin(demand.peakMw, 0.001, mostMw, "peak_mw");
        require(row_ == 0 || demand.year > system_.demand[row_ - 1].year, "year", "its year, ", demand.year,
                ", is not after that of stage ", row_, ". Put the years in rising order.");
        require(std::abs(static_cast<double>(demand.year) - rules_.baseYear) <= 200, "year", "its year, ", demand.year,
                ", is more than 200 years from the base_year, ", rules_.baseYear, ". Correct one of them.");
    }

    void checkFuel(const Fuel& fuel) {
        require(!fuel.name.empty(), "fuel", "the fuel has no name. Give it one.");
        if (!fuel.name.empty())
            subject_ = concat("Fuel ", fuel.name, ": ");
        require(fuels_.insert(fuel.name).second, "fuel", "it has more than one row. Rename or remove one.");
        requireShare(fuel.minShare, fuel.minShare >= 0 && fuel.minShare <= 1, "min_share", "from 0 to 1");
        requireShare(fuel.maxShare, fuel.maxShare >= 0 && fuel.maxShare <= 1, "max_share", "from 0 to 1");
        require(fuel.minShare <= fuel.maxShare || fuel.minShare > 1, "min_share", "min_share is ", fuel.minShare,
                ", above the max_share of ", fuel.maxShare, ". Lower it, or raise that.");
    }

    void checkUnit(const UnitData& unit, const char* noun) {
        if (!unit.name.empty())
            subject_ = concat(noun, " ", unit.name, ": ");
        require(fuels_.contains(unit.fuel), "fuel", "there is no fuel \"", unit.fuel,
                "\". Correct the name, or add it to the fuels.");
        requireWithin(unit.unitMw, 0.001, mostMw, "unit_mw");
        requireShare(unit.forcedOutageRate, unit.forcedOutageRate >= 0 && unit.forcedOutageRate < 1,
                     "forced_outage_rate", "from 0 to below 1");
        requireWithin(unit.operatingCostPerKwh, 0, mostPrice, "operating_cost_per_kwh");
        requireWithin(unit.fixedCostPerKwMonth, 0, mostPrice, "fixed_cost_per_kw_month");
    }

    void checkPlant(const Plant& plant) {
        checkUnit(plant, "Plant");
        requireWithin(plant.units, 0, 1000, "units");
        requireYear(plant.startYear, "start_year");
        requireYear(plant.retireYear, "retire_year");
        require(plant.startYear.value_or(-infinity) < plant.retireYear.value_or(infinity), "retire_year",
                "it retires no later than it starts. Correct one of the years.");
    }

    void checkType(const PlantType& type) {
        require(!type.name.empty(), "plant", "the candidate has no name. Give it one, since plans refer to it.");
        checkUnit(type, "Candidate");
        require(type.name.empty() || names_.insert(type.name).second, "plant",
                "there is more than one of that name. Rename or remove one.");
        requireWithin(type.maxNewPerStage, 0, limits::unitsInStage, "max_new_per_stage");
        requireWithin(type.capitalCostPerKw, 0, mostPrice, "capital_cost_per_kw");
        requireWithin(type.lifeYears, 1, 1000, "life_years");
        requireYear(type.firstYear, "first_year");
        const double total = type.maxTotal.value_or(0);
        require(total >= 0 && total == std::floor(total), "max_total", "max_total is ", total,
                ". Give a whole number, or leave it empty.");
    }

    void checkLoadPoint(const LoadPoint& point) {
        subject_ = concat("Row ", row_ + 1, " of the load curve: ");
        const std::size_t before = findings_.size();
        requireShare(point.duration, point.duration >= 0 && point.duration <= 1, "duration",
                     "of the year, from 0 to 1");
        requireShare(point.loadFraction, point.loadFraction >= 0 && point.loadFraction <= 1, "load_fraction",
                     "of the peak, from 0 to 1");
        if (findings_.size() > before)
            return;
        if (row_ == 0) {
            require(point == LoadPoint{0, 1}, point.duration != 0 ? "duration" : "load_fraction",
                    "the curve starts at the peak. Give a duration of 0 and a load_fraction of 1.");
        } else {
            const LoadPoint& last = system_.loadCurve[row_ - 1];
            require(point.duration >= last.duration, "duration", "the duration falls. Put the rows in rising order.");
            require(point.loadFraction <= last.loadFraction, "load_fraction",
                    "the load rises. A load-duration curve runs from the highest load to the lowest.");
        }
        require(row_ + 1 < countOf(system_.loadCurve) || point.duration == 1, "duration",
                "the curve must cover the year. End it with a duration of 1.");
    }

    void checkAcrossTables() {
        double least = 0;
        double most = 0;
        for (const Fuel& fuel : system_.fuels) {
            least += fuel.minShare;
            most += fuel.maxShare;
        }
        about(Table::Fuels,
              static_cast<int>(std::ranges::max_element(system_.fuels, {}, &Fuel::minShare) - system_.fuels.begin()));
        require(least <= 1 + 1e-9, "min_share", "The fuels' least shares add up to ", 100 * least,
                " %, so no mix can meet them. Lower them to 100 % or less in all.");
        require(most >= 1 - 1e-9, "max_share", "The fuels' greatest shares add up to ", 100 * most,
                " %, so no mix can meet them. Raise them to 100 % or more in all.");
        about(Table::Rules, 0, "The setting ");
        if (const double peakMw = std::ranges::max(system_.demand, {}, &Demand::peakMw).peakMw; rules_.capacityStepMw)
            requireWithin(*rules_.capacityStepMw, peakMw / mostCapacitySteps, peakMw, "capacity_step_mw");
        const int stages = countOf(system_.demand);
        if (const int gap = stages > 1 ? system_.demand[stages - 1].year - system_.demand[stages - 2].year : 0;
            gap > 0 && gap != rules_.stageYears)
            report(Severity::Warning, "stage_years",
                   concat("The last stage lasts ", countInWords(rules_.stageYears, "year"), " and the one before it ",
                          gap, ". If that is not meant, change stage_years."));
    }

    const Case& system_;
    const GenerationRules& rules_;
    Table table_ = Table::Case;
    int row_ = 0;
    std::string subject_;
    std::set<std::string_view> fuels_;
    std::set<std::string_view> names_;
    std::vector<Finding> findings_;
};

} // namespace

std::vector<Finding> validateGenerationCase(const Case& system) {
    return GenerationValidator(system).run();
}

std::vector<Finding> validateGenerationSettings(const Settings& settings) {
    std::vector<Finding> findings;
    const auto refuse = [&](bool given, const char* key) {
        SettingRule{findings}(
            !given, key,
            concat("The option ", key, " is for transmission studies, and this is a generation case. Leave it out."));
    };
    const Settings usual;
    refuse(settings.dispatch != usual.dispatch, "dispatch");
    refuse(settings.security != usual.security, "security");
    refuse(settings.emergencyFactor != usual.emergencyFactor, "emergency_factor");
    refuse(settings.shedToleranceMw != usual.shedToleranceMw, "shed_tolerance_mw");
    refuse(settings.onlyStage.has_value(), "stage");
    refuse(settings.objective != usual.objective, "objective");
    refuse(settings.budget.has_value(), "budget");
    refuse(settings.growthRate != usual.growthRate, "growth_rate");
    return findings;
}

void requireNetwork(const Case& network, std::string_view task) {
    if (network.generation)
        throw InputError(concat(task, " needs a network, and this is a generation case. Open a transmission case."));
}

} // namespace gridwright
