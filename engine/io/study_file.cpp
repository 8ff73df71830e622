#include "engine/io/study_file.h"

#include "engine/io/campaign_json.h"
#include "engine/io/case_json.h"
#include "engine/io/files.h"
#include "engine/io/run_json.h"
#include "engine/io/settings_json.h"

namespace gridwright {
namespace {

constexpr const char* formatName = "gridwright-study";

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
    const Json file =
        Json::block({{"format", formatName},
                     {"version", studyFormatVersion},
                     {"case", caseToJson(study.network)},
                     {"settings", settingsToJson(study.settings)},
                     {"request", requestToJson(study.request)},
                     {"comparisons", Json::list(campaigns, [](const auto& own) { return campaignToJson(*own); })},
                     {"runs", runs},
                     {"snapshots", Json::list(snapshots, [](const Case* network) { return caseToJson(*network); })}});
    return QByteArray::fromStdString(file.text()) + '\n';
}

Study studyFromJson(const QByteArray& json, const QString& fileName) {
    const JsonNode file = JsonNode::parse(json, fileName);
    if (file.isArray() || file["format"].value() != formatName)
        file.fail("this is not a Gridwright study. Choose a .gridwright file or a folder of CSV files.");
    if (const auto version = file["version"].integer(1, std::numeric_limits<int>::max()); version > studyFormatVersion)
        file["version"].fail(concat("the file was saved by a newer Gridwright, in format ", version,
                                    "; this one reads up to format ", studyFormatVersion, ". Update Gridwright."));
    file.allowOnly({"format", "version", "case", "settings", "request", "comparisons", "runs", "snapshots"});

    Study study{caseFromJson(file["case"]), settingsFromJson(file["settings"]), requestFromJson(file["request"])};
    const auto current = std::make_shared<const Case>(study.network);
    std::vector<std::shared_ptr<const Case>> snapshots;
    for (const JsonNode& snapshot : file["snapshots"].items())
        snapshots.push_back(std::make_shared<const Case>(caseFromJson(snapshot)));
    std::vector<std::shared_ptr<const Campaign>> campaigns;
    for (const JsonNode& campaign : file["comparisons"].items())
        campaigns.push_back(std::make_shared<const Campaign>(campaignFromJson(campaign)));
    for (const JsonNode& node : file["runs"].items()) {
        const JsonNode snapshot = node["snapshot"];
        Run run = runFromJson(node, snapshot.given() ? snapshots[snapshot.position(countOf(snapshots))] : current);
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
