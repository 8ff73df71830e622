#include "app/cli/delivery.h"
#include "app/cli/verbs.h"
#include "engine/formats/common/json_text.h"
#include "engine/formats/csv/cost_table_csv.h"
#include "engine/formats/open.h"
#include "engine/model/validation.h"
#include "engine/model/what_if.h"
#include "engine/prepare/preparation.h"

#include <iostream>

namespace gridwright::cli {
namespace {

Preparation preparationOf(const Arguments& arguments, const Case& snapshot) {
    Preparation preparation = usualPreparation(snapshot);
    for (const PreparationNumber& number : preparationNumbers()) {
        if (!arguments.has(number.key))
            continue;
        const double value = arguments.number(number.key);
        try {
            number.set(preparation, value);
        } catch (const InputError& error) {
            throw InputError(concat("--", number.key, ": ", error.what()));
        }
    }
    arguments.readChoice("ratings", preparation.ratings);
    arguments.readChoice("parallels", preparation.parallels);
    preparation.moreCandidates = arguments.has("more-candidates");
    preparation.reprices = arguments.has("reprice");
    if (arguments.has("costs")) {
        std::vector<std::string> warnings;
        preparation.costs = readCostTable(arguments.text("costs"), warnings);
        std::ranges::for_each(warnings, warn);
    }
    return preparation;
}

/// A planner's choices, where no option gives another.
Settings rulesOf(const Arguments& arguments, const Study& study) {
    Settings rules = plannersRules(study.network, study.settings);
    if (arguments.has("outages"))
        rules.outages = study.settings.outages;
    if (arguments.has("slack"))
        rules.slack = study.settings.slack;
    return rules;
}

/// The cautions, with the options that answer them.
std::vector<std::string> notesOf(const Prepared& prepared) {
    std::vector<std::string> notes = prepared.cautions;
    if (!prepared.emergencyAdvice.empty())
        notes.push_back(prepared.emergencyAdvice + " The options are --emergency-ratings and --emergency-factor.");
    if (!prepared.shortfall.empty())
        notes.push_back(prepared.shortfall + (prepared.offersMore ? " Add --more-candidates to get them." : ""));
    return notes;
}

Json preparedToJson(const Prepared& prepared, const Settings& rules) {
    const Case& network = prepared.network;
    const auto changeToJson = [&](const CorridorChange& change) {
        const Corridor& corridor = network.corridors[change.corridor];
        const std::vector<int> rows = corridorsOf(network, change.corridor);
        const int to = rows.size() > 1 ? network.corridors[rows[1]].from : corridor.to; // Never a star bus.
        return Json::row({{"corridor", change.corridor + 1},
                          {"label", projectLabel(network, change.corridor)},
                          {"from", network.buses[corridor.from].label},
                          {"to", network.buses[to].label},
                          {"existing", corridor.existing},
                          {"capacity_mw", projectRatingMw(network, change.corridor)},
                          {"rating_estimated", change.rated},
                          {"loading", change.worstLoading.loading},
                          {"max_new", corridor.maxNew},
                          {"length_km", change.lengthKm},
                          {"cost", projectCost(network, change.corridor)}});
    };
    const std::vector<std::string> notes = notesOf(prepared);
    return Json::block({{"changes", Json::list({prepared.changes.begin(), prepared.changes.end()})},
                        {"notes", Json::list({notes.begin(), notes.end()})},
                        {"outages", rules.outages},
                        {"emergency_ratings", rules.emergencyRatings},
                        {"slack", rules.slack},
                        {"candidates_serve", prepared.shortfall.empty()},
                        {"more_candidates_help", prepared.offersMore},
                        {"cost_unit", network.costUnit},
                        {"corridors", Json::list(prepared.corridors, changeToJson)}});
}

Exit printPrepared(const Arguments& arguments, const Prepared& prepared, const Settings& rules) {
    std::ranges::for_each(notesOf(prepared), warn);
    if (!arguments.has("output"))
        warn("This is a preview. Add --output STUDY.gridwright to keep it.");
    if (arguments.has("json")) {
        std::cout << preparedToJson(prepared, rules).text() << '\n';
    } else {
        for (const std::string& change : prepared.changes)
            std::cout << change << '\n';
    }
    return Exit::Done;
}

Exit runPrepare(const Arguments& arguments) {
    requireWritableFolders(arguments);
    Study study = arguments.openStudy();
    const Preparation preparation = preparationOf(arguments, study.network);
    study.settings = rulesOf(arguments, study);
    const Prepared prepared = prepareStudy(study.network, study.settings, preparation);
    study.whatIf = carriedOver(study.whatIf, study.network, prepared.network);
    study.network = prepared.network;
    throwIfErrors(validateSettings(study.network, study.settings));
    std::vector<OutputFile> files;
    if (arguments.has("write-costs"))
        files.push_back({arguments.text("write-costs"), [&](const QString& path) {
                             writeCostTable(preparation.costs, path);
                             return std::vector<std::string>();
                         }});
    if (arguments.has("output"))
        files.push_back({arguments.text("output"), [&](const QString& path) { return writeStudy(study, path); }});
    return saveThenPrint(std::move(files), [&] { return printPrepared(arguments, prepared, study.settings); });
}

} // namespace

Verb prepareVerb() {
    static const std::vector<std::string> helps = [] {
        std::vector<std::string> texts;
        for (const PreparationNumber& number : preparationNumbers())
            texts.push_back(concat(number.help, " Default: ", number.valueIn({}), "."));
        return texts;
    }();
    std::vector<Option> options{
        {"output", "STUDY", "Write the study. Without it, the changes are only described."},
        {"ratings", "voltage|sil|flow|none", "How to estimate missing ratings (default voltage)."},
        {"parallels", "outages|congested|all|none",
         "Which existing corridors may get more circuits (default outages: those congested with one circuit out)."},
        {"more-candidates", "",
         "Add whatever further candidates the study needs, and raise max_new where it is too low."},
        {"costs", "COSTS.csv", "The cost table by voltage. The default one holds rough placeholders."},
        {"reprice", "", "Price the case's own candidates from the cost table too."},
        {"write-costs", "COSTS.csv", "Write the cost table, to edit it."}};
    for (int index = 0; const PreparationNumber& number : preparationNumbers())
        options.push_back({number.key, "N", helps[index++].c_str()});
    return {"prepare",
            {"CASE"},
            "Make a study of a snapshot: grow it, fill in ratings and propose candidates.",
            options + studyOptions() + std::vector{jsonOption},
            runPrepare};
}

} // namespace gridwright::cli
