#include "engine/formats/csv/csv_economics.h"

#include "engine/formats/common/files.h"
#include "engine/model/prices.h"
#include "engine/model/profile_users.h"
#include "engine/model/spelling.h"
#include "engine/model/text.h"

#include <set>

namespace gridwright {
namespace {

void multiplyUnits(Generator& unit, int count) {
    for (Profile* profile : {&unit.scheduledMw, &unit.maxMw, &unit.minMw}) {
        for (double& mw : *profile)
            mw *= count;
    }
    for (std::optional<double>* mvar : {&unit.minMvar, &unit.maxMvar}) {
        if (*mvar)
            **mvar *= count;
    }
    scaleCostCurve(unit, count);
}

/// Letter case and spaces do not tell profiles apart, unless the hours have both spellings.
void adoptProfileSpellings(Case& network) {
    std::set<std::string> names;
    std::multimap<std::string, std::string> byPlainSpelling;
    for (const HourlyProfile& profile : network.hours.profiles) {
        names.insert(profile.name);
        byPlainSpelling.emplace(plainSpelling(profile.name), profile.name);
    }
    forEachProfileName(network, [&](std::string& name) {
        if (!name.empty() && !names.contains(name) && byPlainSpelling.count(plainSpelling(name)) == 1)
            name = byPlainSpelling.find(plainSpelling(name))->second;
    });
}

} // namespace

void readHoursFile(CsvCaseDraft& draft) {
    const std::optional<QString> path = draft.folder.claim("hours");
    if (!path)
        return;
    draft.hours = readHoursTable(readFile(*path), path->toStdString(), draft.network, draft.notes);
    draft.network.hours = std::move(draft.hours.hours);
    adoptProfileSpellings(draft.network);
}

void readProbabilities(CsvCaseDraft& draft) {
    std::vector<Scenario>& scenarios = draft.network.scenarios;
    std::vector<ElementRows>& sources = draft.sources[Table::Scenarios];
    for (int scenario = 0; scenario < countOf(sources); ++scenario)
        scenarios[scenario].probability =
            sources[scenario].file->optionalNumber(sources[scenario].rows.front(), "probability");
    const CsvTable* file = draft.folder.open("scenarios", {"scenario"}, {"probability"});
    if (!file || file->rowCount() == 0)
        return;
    // One scenario needs no column in the other tables.
    if (sources.empty() && file->rowCount() == 1)
        scenarios.front().name = file->text(0, "scenario");
    sources.resize(scenarios.size(), {file, {0}});
    std::set<std::string> seen;
    for (int row = 0; row < file->rowCount(); ++row) {
        const std::string name = file->text(row, "scenario");
        const auto found = std::ranges::find(scenarios, name, &Scenario::name);
        if (found == scenarios.end())
            file->fail(row, "scenario",
                       concat("no other table has a row for scenario \"", name,
                              "\". Correct its name, or give its loads in a column scenario."));
        if (!seen.insert(name).second)
            file->fail(row, "scenario", concat("scenario ", name, " stands twice. Remove one."));
        found->probability = file->optionalNumber(row, "probability");
        sources[found - scenarios.begin()] = {file, {row}};
    }
}

void countExistingUnits(CsvCaseDraft& draft, const CsvTable& generators) {
    // Beside max_new, "cost" is that of a new unit. Elsewhere it stands for the running cost.
    const bool pricesNewUnits = generators.has("max_new") && generators.has("cost");
    const bool lacksRunningCost =
        generators.has("max_new") && !pricesNewUnits && headerKey(generators.header("cost_per_mwh")) == "cost";
    if (lacksRunningCost)
        draft.notes.adjusted.push_back(concat(generators.shortName(),
                                              ": beside max_new, the column cost is that of a new unit after all. "
                                              "If it is the running cost, head it cost_per_mwh."));
    std::vector<std::string> candidates;
    std::vector<std::string> absent;
    const std::vector<ElementRows>& sources = draft.sources[Table::Generators];
    for (int index = 0; index < countOf(sources); ++index) {
        if (sources[index].file != &generators)
            continue;
        Generator& unit = draft.network.generators[index];
        const int row = sources[index].rows.front();
        const auto countIn = [&](std::string_view column, int fallback) {
            const int count = generators.text(row, column).empty() ? fallback : generators.integer(row, column);
            if (count < 0)
                generators.fail(row, column, "a number of units cannot be negative. Give 0 or more.");
            for (const int other : sources[index].rows) {
                if (!generators.agrees(other, column, count))
                    generators.fail(other, column, "it must be the same in every stage and scenario.");
            }
            return count;
        };
        const std::string label = unit.name.empty() ? concat("line ", generators.line(row)) : unit.name;
        const int existing = countIn("existing", 1);
        if (countIn("max_new", 0) > 0)
            candidates.push_back(label);
        if (lacksRunningCost)
            unit.costPerMwh.reset();
        if (existing > 1)
            multiplyUnits(unit, existing);
        if (existing == 0) {
            unit.inService = false;
            absent.push_back(label);
        }
    }
    if (!absent.empty())
        draft.notes.adjusted.push_back(concat(generators.shortName(), ": existing is 0 for ", listInWords(absent),
                                              ", so ", absent.size() > 1 ? "they are" : "it is", " out of service."));
    if (!candidates.empty())
        draft.notes.leftOut.push_back(concat(generators.shortName(),
                                             ": plans build circuits only, so the cost and "
                                             "max_new of ",
                                             listInWords(candidates),
                                             " were left out. To try a new plant, count it in existing."));
}

} // namespace gridwright
