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
    preparation.reprices = arguments.has("reprice");
    if (arguments.has("costs")) {
        std::vector<std::string> warnings;
        preparation.costs = readCostTable(arguments.text("costs"), warnings);
        std::ranges::for_each(warnings, warn);
    }
    return preparation;
}

Json preparedToJson(const Prepared& prepared) {
    const Case& network = prepared.network;
    const auto changeToJson = [&](const CorridorChange& change) {
        const Corridor& corridor = network.corridors[change.corridor];
        return Json::row({{"corridor", change.corridor + 1},
                          {"from", network.buses[corridor.from].label},
                          {"to", network.buses[corridor.to].label},
                          {"existing", corridor.existing},
                          {"capacity_mw", corridor.capacityMw},
                          {"rating_estimated", change.rated},
                          {"loading", change.worstLoading.loading},
                          {"max_new", corridor.maxNew},
                          {"length_km", change.lengthKm},
                          {"cost", corridor.cost}});
    };
    return Json::block({{"changes", Json::list({prepared.changes.begin(), prepared.changes.end()})},
                        {"notes", Json::list({prepared.cautions.begin(), prepared.cautions.end()})},
                        {"cost_unit", network.costUnit},
                        {"corridors", Json::list(prepared.corridors, changeToJson)}});
}

Exit printPrepared(const Arguments& arguments, const Prepared& prepared) {
    std::ranges::for_each(prepared.cautions, warn);
    if (!arguments.has("output"))
        warn("This is a preview. Add --output STUDY.gridwright to keep it.");
    if (arguments.has("json")) {
        std::cout << preparedToJson(prepared).text() << '\n';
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
    return saveThenPrint(std::move(files), [&] { return printPrepared(arguments, prepared); });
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
