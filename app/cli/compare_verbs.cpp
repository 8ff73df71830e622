#include "app/cli/delivery.h"
#include "app/cli/interruption.h"
#include "app/cli/text_table.h"
#include "app/cli/verbs.h"
#include "engine/formats/open.h"
#include "engine/formats/study/settings_json.h"
#include "engine/formats/study/study_file.h"
#include "engine/model/validation.h"
#include "engine/report/comparison_tables.h"
#include "engine/report/products.h"
#include "engine/study/registry.h"
#include "engine/study/runner.h"
#include "engine/study/wording.h"

#include <QElapsedTimer>
#include <QFileInfo>
#include <QRegularExpression>

#include <iostream>
#include <mutex>

namespace gridwright::cli {
namespace {

constexpr Option tableOption{"csv", "TABLE.csv", "Write the table as CSV."};

std::vector<Configuration> configurationsOf(const Arguments& arguments, const Study& study) {
    std::vector<Configuration> configurations;
    for (const QString& label : arguments.texts("algorithms").join(',').split(',', Qt::SkipEmptyParts)) {
        const QStringList parts = label.split(':');
        const std::string name = parts.front().trimmed().toLower().toStdString();
        Configuration& configuration =
            configurations.emplace_back(Configuration{algorithmNamed(name, kindOf(study.network)).name});
        for (const QString& assignment : parts.mid(1))
            readAssignment("algorithms", assignment, configuration.parameters);
    }
    for (const Algorithm& algorithm : kindOf(study.network).algorithms()) {
        if (!arguments.has("algorithms") && !whyExcluded(algorithm.name, study.network, study.settings))
            configurations.push_back({algorithm.name});
    }
    return configurations;
}

/// The part, from 0, and how many there are.
std::pair<int, int> shardOf(const Arguments& arguments) {
    if (!arguments.has("shard"))
        return {0, 1};
    const QRegularExpressionMatch match = QRegularExpression(R"(^(\d{1,7})/(\d{1,7})$)").match(arguments.text("shard"));
    const int part = match.captured(1).toInt();
    const int parts = match.captured(2).toInt();
    if (part < 1 || part > parts)
        throw InputError(concat("--shard: \"", arguments.text("shard").toStdString(),
                                "\" will not do. Write K/N with K from 1 to N, such as 2/8."));
    return {part - 1, parts};
}

Campaign campaignOf(const Arguments& arguments, const Study& study, const RunRequest& request) {
    Campaign campaign{.name = nextCampaignName(study.runs),
                      .configurations = configurationsOf(arguments, study),
                      .firstSeed = request.seed,
                      .timeLimitSeconds = request.timeLimitSeconds,
                      .maxEvaluations = request.maxEvaluations,
                      .targetCost = request.targetCost,
                      .parts = shardOf(arguments).second};
    if (arguments.has("seeds"))
        campaign.seeds = static_cast<int>(arguments.integer("seeds", 1, Campaign::mostSeeds));
    validateCampaign(study.network, study.settings, campaign);
    return campaign;
}

std::string progressLine(const Run& run, int finished, int total, double secondsSoFar) {
    std::string outcome = run.notes.empty() ? "no plan" : run.notes.back();
    if (const std::optional<double> value = valueOf(run))
        outcome =
            run.settings.objective == Objective::Adequacy ? concat(*value, " years") : run.network->costText(*value);
    const double left = secondsRemaining(secondsSoFar, finished, total).value_or(0);
    return concat("[", finished, "/", total, left >= 1 ? concat(", about ", formatNumber(left, 0), " s left") : "",
                  "] ", run.name, ": ", outcome, "\n");
}

void printComparison(const Comparison& comparison, const Campaign& campaign) {
    const Run& reference = *comparison.reference;
    std::cout << reference.network->name << ", " << settingsInWords(*reference.network, reference.settings) << "; "
              << campaign.budgetInWords() << "\n\n";
    print(std::cout, standingsTable(comparison));
    std::cout << '\n' << comparison.basisInWords() << '\n';
}

Exit reportComparison(const Arguments& arguments, const Study& study, const Campaign& campaign,
                      const Comparison& comparison, std::vector<std::string> warnings) {
    warnings.insert(warnings.end(), comparison.warnings.begin(), comparison.warnings.end());
    if (arguments.has("json"))
        std::cout << Json::block({{"algorithms", standingsTable(comparison).toJson()},
                                  {"best_known", comparison.bestKnown},
                                  {"proven", comparison.proven},
                                  {"bound", comparison.bound},
                                  {"target", comparison.target},
                                  {"missing_runs", missingTasks(campaign, study.runs).size()},
                                  {"settings", settingsToJson(comparison.reference ? comparison.reference->settings
                                                                                   : study.settings)},
                                  {"warnings", Json::list({warnings.begin(), warnings.end()})}})
                         .text()
                  << '\n';
    else if (comparison.reference)
        printComparison(comparison, campaign);
    std::ranges::for_each(warnings, warn);
    return comparison.leader ? Exit::Done : Exit::NoFeasiblePlan;
}

/// The campaign's runs are the study's last.
Exit deliverComparison(const Arguments& arguments, const Study& study, const Campaign& campaign,
                       const std::vector<std::string>& warnings) {
    const Comparison comparison = comparisonOf(campaign, study.runs);
    std::vector<OutputFile> files;
    if (arguments.has("output"))
        files.push_back({arguments.text("output"), [&](const QString& path) {
                             return saveStudyWithNewRuns(study, countOf(runsOf(campaign, study.runs)), path);
                         }});
    if (arguments.has("csv"))
        files.push_back({arguments.text("csv"), [&](const QString& path) {
                             standingsTable(comparison).saveAsCsv(path);
                             return std::vector<std::string>();
                         }});
    return saveThenPrint(std::move(files),
                         [&] { return reportComparison(arguments, study, campaign, comparison, warnings); });
}

/// A part that fits is still of use if the whole does not: `merge` can rank the runs without saving them.
void requireRoomForPart(const Study& study, const Campaign& campaign, int runs) {
    requireRoomForRuns(study, runs);
    try {
        if (campaign.parts > 1)
            requireRoomForRuns(study, campaign.taskCount());
    } catch (const InputError& error) {
        warn(concat("`merge` will not be able to save all parts as one study. ", error.what()));
    }
}

Exit runCompare(const Arguments& arguments) {
    RunRequest request;
    Study study = arguments.openStudy(&request);
    requireStudyOutput(arguments);
    const auto campaign = std::make_shared<const Campaign>(campaignOf(arguments, study, request));
    const auto network = std::make_shared<const Case>(study.network);
    for (const Finding& finding : validateCase(*network))
        warn(finding.message);
    for (const QString& path : arguments.texts("plan")) {
        Run checked = check(network, study.settings, readPlan(*network, path));
        checked.name = QFileInfo(path).completeBaseName().toStdString();
        study.runs.push_back(std::make_shared<const Run>(std::move(checked)));
    }

    const std::vector<int> tasks = campaign->tasksOfPart(shardOf(arguments).first);
    if (arguments.has("output"))
        requireRoomForPart(study, *campaign, countOf(tasks));
    const bool quiet = arguments.has("quiet");
    RunList finished;
    std::mutex mutex;
    QElapsedTimer clock;
    clock.start();
    const auto collect = [&](Run run) {
        const std::scoped_lock lock(mutex);
        finished.push_back(std::make_shared<const Run>(std::move(run)));
        if (!quiet)
            std::cerr << progressLine(*finished.back(), countOf(finished), countOf(tasks),
                                      static_cast<double>(clock.elapsed()) / 1000);
    };
    const Interruption interruption;
    runCampaign(network, study.settings, campaign, tasks, request.threads, interruption.token(), {.finished = collect});
    std::ranges::copy(runsOf(*campaign, finished), std::back_inserter(study.runs));
    std::vector<std::string> warnings;
    if (finished.size() < tasks.size())
        warnings.push_back(concat("Stopped after ", finished.size(), " of ", tasks.size(), " runs."));
    return deliverComparison(arguments, study, *campaign, warnings);
}

Exit runMerge(const Arguments& arguments) {
    if (!arguments.has("output") && !arguments.has("json") && !arguments.has("csv"))
        warn("Nothing is saved without --output STUDY.");
    requireStudyOutput(arguments);
    std::vector<StudyPart> parts;
    for (const QString& path : arguments.operands()) {
        if (!QFileInfo::exists(path))
            warn(concat(path.toStdString(), ": there is no such file."));
        else if (Study study = openStudy(path).study; study.runs.empty())
            warn(concat(path.toStdString(), ": it holds no runs."));
        else
            parts.push_back({path.toStdString(), std::move(study)});
    }
    if (parts.empty())
        throw InputError("There is nothing to merge. Give the files that `compare --shard K/N --output FILE` wrote.");
    const MergedStudy merged = mergeParts(parts);
    const Exit exit = deliverComparison(arguments, merged.study, *merged.campaign, merged.gaps);
    return merged.gaps.empty() ? exit : Exit::BadInput;
}

} // namespace

Verb compareVerb() {
    const std::vector<Option> first{
        {"algorithms", "A,B,...", "By default all. Parameters follow colons: ga,ga:population=50:elite=0."},
        {"seeds", "N", "How many runs each algorithm gets (default 10)."},
        {"seed", "N", "The first seed (default 1)."},
        {"time-limit", "SECONDS", "The most time for each run."},
        {"max-evaluations", "N", "The most evaluations for each run; the result is then the same on any machine."},
        {"target", "COST", "What counts as success. A run ends when it gets there."},
        {"plan", "PLAN.csv", "Check this plan and list it too; may be repeated."}};
    const std::vector<Option> last{{"threads", "N", "How many runs go at once (default: one on each core)."},
                                   {"shard", "K/N", "Do only part K of N; `merge` joins the parts."},
                                   {"output", "STUDY", "Save the case with all runs as a study file."},
                                   tableOption,
                                   {"quiet", "", "Print no progress."},
                                   jsonOption};
    return {
        "compare", {"CASE"}, "Run algorithms on many seeds, and rank them.", first + studyOptions() + last, runCompare};
}

Verb mergeVerb() {
    return {"merge",
            {"PART..."},
            "Join the parts of a comparison, and name those that are missing.",
            {{"output", "STUDY", "Save the joined study."}, tableOption, jsonOption},
            runMerge};
}

} // namespace gridwright::cli
