#include "engine/io/study_file.h"

#include "engine/io/campaign_json.h"
#include "engine/io/case_json.h"
#include "engine/io/files.h"
#include "engine/io/run_json.h"
#include "engine/io/settings_json.h"
#include "engine/model/validation.h"
#include "engine/model/what_if.h"

#include <set>

namespace gridwright {
namespace {

constexpr const char* formatName = "gridwright-study";

/// One number stands for a whole profile, and a few for a whole plan, so a short file can describe a huge study.
void requireFittingStudy(const JsonNode& file) {
    std::vector<JsonNode> cases = file["snapshots"].items();
    cases.push_back(file["case"]);
    double values = 0;
    std::vector<double> cellsOfPlan;
    for (const JsonNode& node : cases) {
        const auto count = [&](std::string_view table) -> double { return node[table].itemCount(); };
        const double stages = std::clamp<double>(count("stages"), 1, limits::stages);
        values += (count("buses") + count("loads") + count("generators")) * stages *
                  std::clamp<double>(count("scenarios"), 1, limits::scenarios);
        if (values > limits::values)
            node.fail(tooManyConditionValues());
        cellsOfPlan.push_back(stages * count("corridors") + count("demand") * (count("candidates") + count("plants")));
    }
    if (std::ranges::max(cellsOfPlan) * file["runs"].itemCount() > limits::planCells)
        file["runs"].fail(concat("runs times stages times corridors come to more than ", limits::planCells,
                                 ", the most that Gridwright reads. Remove some runs."));
}

} // namespace

QByteArray studyToJson(const Study& study) {
    // A run on data that have since been edited names its own case among the snapshots.
    std::vector<const Case*> snapshots;
    const auto campaigns = campaignsOf(study.runs);
    const Json runs = Json::list(study.runs, [&](const std::shared_ptr<const Run>& run) {
        Json::Members members = runToJson(*run);
        if (*run->network != study.network) {
            const auto position =
                std::ranges::find_if(snapshots, [&](const Case* known) { return *known == *run->network; }) -
                snapshots.begin();
            if (position == std::ssize(snapshots))
                snapshots.push_back(run->network.get());
            members.insert(members.begin() + 1, {"snapshot", position + 1});
        }
        if (run->campaign)
            members.insert(members.begin() + 1,
                           {{"comparison", std::ranges::find(campaigns, run->campaign) - campaigns.begin() + 1},
                            {"task", run->task + 1}});
        return Json::block(members);
    });
    Json::Members file{{"format", formatName},
                       {"version", studyFormatVersion},
                       {"case", caseToJson(study.network)},
                       {"settings", settingsToJson(study.settings)},
                       {"request", requestToJson(study.request)},
                       {"comparisons", Json::list(campaigns, [](const auto& own) { return campaignToJson(*own); })},
                       {"runs", runs},
                       {"snapshots", Json::list(snapshots, [](const Case* network) { return caseToJson(*network); })}};
    if (!study.whatIf.empty())
        file.emplace_back("what_if", planToJson(study.network, planWith(study.network, study.whatIf)));
    return QByteArray::fromStdString(Json::block(file).text()) + '\n';
}

Study studyFromJson(const QByteArray& json, const QString& fileName) {
    const JsonNode file = JsonNode::parse(json, fileName);
    if (file.isArray() || file["format"].value() != formatName)
        file.fail("this is not a Gridwright study. Choose a .gridwright file or a folder of CSV files.");
    if (const auto version = file["version"].integer(1, std::numeric_limits<int>::max()); version > studyFormatVersion)
        file["version"].fail(concat("the file was saved by a newer Gridwright, in format ", version,
                                    "; this one reads up to format ", studyFormatVersion, ". Update Gridwright."));
    file.allowOnly({"format", "version", "case", "settings", "request", "what_if", "comparisons", "runs", "snapshots"});
    requireFittingStudy(file);

    Study study{caseFromJson(file["case"]), settingsFromJson(file["settings"]), requestFromJson(file["request"])};
    if (file["what_if"].given())
        study.whatIf = planFromJson(file["what_if"], study.network).additions();
    const auto current = std::make_shared<const Case>(study.network);
    std::vector<std::shared_ptr<const Case>> snapshots;
    for (const JsonNode& snapshot : file["snapshots"].items())
        snapshots.push_back(std::make_shared<const Case>(caseFromJson(snapshot)));
    std::vector<std::shared_ptr<const Campaign>> campaigns;
    for (const JsonNode& campaign : file["comparisons"].items())
        campaigns.push_back(std::make_shared<const Campaign>(campaignFromJson(campaign)));
    std::set<const Case*> validated;
    for (const JsonNode& node : file["runs"].items()) {
        const JsonNode snapshot = node["snapshot"];
        const auto& network = snapshot.given() ? snapshots[snapshot.position(countOf(snapshots))] : current;
        if (validated.insert(network.get()).second && hasErrors(validateCase(*network)))
            node.fail("the run's case is not valid, so it cannot have run on it. Remove the run.");
        Run run = runFromJson(node, network);
        if (node["comparison"].given()) {
            run.campaign = campaigns[node["comparison"].position(countOf(campaigns))];
            run.task = node["task"].position(run.campaign->taskCount());
        }
        study.runs.push_back(std::make_shared<const Run>(std::move(run)));
    }
    return study;
}

void saveStudy(const Study& study, const QString& path) {
    writeFile(path, studyToJson(study));
}

} // namespace gridwright
