#include "engine/formats/csv/csv_economics.h"

#include "engine/formats/common/files.h"
#include "engine/formats/csv/csv_corridors.h"
#include "engine/model/profile_users.h"
#include "engine/model/spelling.h"
#include "engine/model/text.h"

#include <set>

namespace gridwright {
namespace {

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

void settleGeneratorCosts(CsvCaseDraft& draft, const CsvTable& generators) {
    if (!generators.has("cost") || generators.has("max_new") || generators.has("cost_per_mwh") ||
        headerKey(generators.header("cost")) != "cost") {
        adoptCostUnit(draft.network, generators);
        return;
    }
    draft.notes.adjusted.push_back(concat(generators.shortName(), " has no column max_new, so its column cost was read "
                                                                  "as the running cost per MWh."));
    const std::vector<ElementRows>& sources = draft.sources[Table::Generators];
    for (int index = 0; index < countOf(sources); ++index) {
        const auto isFilled = [&](int row) { return !generators.text(row, "cost").empty(); };
        Generator& unit = draft.network.generators[index];
        if (sources[index].file == &generators && std::ranges::any_of(sources[index].rows, isFilled))
            unit.costPerMwh = std::exchange(unit.cost, 0);
    }
}

} // namespace gridwright
