#include "engine/formats/study/study_file.h"

#include "engine/formats/common/files.h"
#include "engine/formats/study/campaign_json.h"
#include "engine/formats/study/case_json.h"
#include "engine/formats/study/hours_json.h"
#include "engine/formats/study/run_json.h"
#include "engine/formats/study/settings_json.h"
#include "engine/model/validation.h"
#include "engine/model/what_if.h"

#include <set>
#include <span>

namespace gridwright {
namespace {

constexpr const char* formatName = "gridwright-study";

constexpr qint64 mostStudyBytes = qint64{limits::fileMegabytes} << 20;

std::vector<JsonNode> casesIn(const JsonNode& file) {
    std::vector<JsonNode> cases = file["snapshots"].items();
    cases.push_back(file["case"]);
    return cases;
}

double stagesIn(const JsonNode& network) {
    return std::clamp<double>(network["stages"].itemCount(), 1, limits::stages);
}

/// Each set of hours is written once. A later case with the same names the first: 0 is the case, 1 the first snapshot.
Json caseWithHoursToJson(const std::vector<const Case*>& cases, const Case* network) {
    const auto first = std::ranges::find(cases, network->hours, &Case::hours);
    const bool isFirst = first == cases.end() || *first == network;
    return caseToJson(*network, isFirst ? hoursToJson(network->hours) : Json::row({{"as_in", first - cases.begin()}}));
}

JsonNode hoursOf(const JsonNode& file, const JsonNode& network) {
    const JsonNode source = network["hours"]["as_in"];
    if (!source.given())
        return network["hours"];
    const auto position = static_cast<int>(source.integer(0, file["snapshots"].itemCount()));
    return (position == 0 ? file["case"] : file["snapshots"].item(position - 1))["hours"];
}

Case caseWithHoursFromJson(const JsonNode& file, const JsonNode& node) {
    Case network = caseFromJson(node);
    network.hours = hoursFromJson(hoursOf(file, node));
    return network;
}

double otherProjectsIn(const JsonNode& network) {
    double count = 0;
    for (const auto& [table, key] : {std::pair("generators", "max_new"),
                                     {"storage", "max_new"},
                                     {"links", "max_new"},
                                     {"corridors", "uprate_mw"}}) {
        for (const auto& row : network[table].value().toArray())
            count += row.toObject().contains(QLatin1String(key)) ? 1 : 0;
    }
    return count;
}

/// A few numbers stand for a whole plan, which takes a cell for each corridor in each stage.
int mostRunsIn(const JsonNode& file) {
    double cells = 1;
    for (const JsonNode& node : casesIn(file)) {
        const auto count = [&](std::string_view table) -> double { return node[table].itemCount(); };
        cells = std::max(cells, stagesIn(node) * (count("corridors") + otherProjectsIn(node)) +
                                    count("demand") * (count("candidates") + count("plants")));
    }
    return static_cast<int>(std::min<double>(limits::planCells / cells, limits::rows));
}

/// One number stands for a whole profile, so a short file can describe a huge study.
void requireFittingStudy(const JsonNode& file) {
    double values = 0;
    double hourly = 0;
    for (const JsonNode& node : casesIn(file)) {
        const auto count = [&](std::string_view table) -> double { return node[table].itemCount(); };
        const double own = (count("buses") + count("loads") + count("generators") + count("links")) * stagesIn(node) *
                           std::clamp<double>(count("scenarios"), 1, limits::scenarios);
        if (own > limits::values)
            node.fail(tooManyConditionValues());
        values += own;
        hourly += valuesInHours(hoursOf(file, node));
        if (hourly > 2.0 * limits::hourlyShares)
            node["hours"].fail(concat(
                "the hours of the case and of its earlier versions, which runs keep, hold more than ",
                2 * limits::hourlyShares, " values, the most that Gridwright reads. Remove some outdated runs."));
    }
    if (values > limits::values)
        file["snapshots"].fail(concat("the case and its earlier versions, which runs keep, hold more than ",
                                      limits::values,
                                      " values, the most that Gridwright reads. Remove some outdated runs."));
    if (file["runs"].itemCount() > mostRunsIn(file))
        file["runs"].fail(concat("runs times stages times corridors come to more than ", limits::planCells,
                                 ", the most that Gridwright reads. Remove some runs."));
}

/// Reading the text back applies every rule of the reader, with no second list of them to keep up.
QByteArray reopenableJson(const Study& study, const QString& path) {
    QByteArray json = studyToJson(study);
    try {
        if (json.size() > mostStudyBytes)
            throw InputError(concat("It is larger than ", limits::fileMegabytes,
                                    " MB, the most that Gridwright reads. Remove some runs."));
        studyFromJson(json, "In the study");
    } catch (const InputError& error) {
        const QString reason = QString(error.what()).replace("Check that it is the right file.", "Remove some runs.");
        throw InputError(concat(path.toStdString(), ": nothing was written, because the study would not open again. ",
                                reason.toStdString()));
    }
    return json;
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
    std::vector cases{&study.network};
    cases.insert(cases.end(), snapshots.begin(), snapshots.end());
    Json::Members file{
        {"format", formatName},
        {"version", studyFormatVersion},
        {"case", caseWithHoursToJson(cases, &study.network)},
        {"settings", settingsToJson(study.settings)},
        {"request", requestToJson(study.request)},
        {"comparisons", Json::list(campaigns, [](const auto& own) { return campaignToJson(*own); })},
        {"runs", runs},
        {"snapshots", Json::list(snapshots, [&](const Case* network) { return caseWithHoursToJson(cases, network); })}};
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

    Study study{caseWithHoursFromJson(file, file["case"]), settingsFromJson(file["settings"]),
                requestFromJson(file["request"])};
    if (file["what_if"].given())
        study.whatIf = planFromJson(file["what_if"], study.network).additions();
    const auto current = std::make_shared<const Case>(study.network);
    std::vector<std::shared_ptr<const Case>> snapshots;
    for (const JsonNode& snapshot : file["snapshots"].items())
        snapshots.push_back(std::make_shared<const Case>(caseWithHoursFromJson(file, snapshot)));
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
    writeFile(path, reopenableJson(study, path));
}

std::vector<std::string> saveStudyWithNewRuns(Study study, int newRuns, const QString& path) {
    QByteArray json;
    std::vector<std::string> remarks;
    try {
        json = reopenableJson(study, path);
    } catch (const InputError&) {
        for (std::shared_ptr<const Run>& run : std::span(study.runs).last(newRuns)) {
            auto shortened = std::make_shared<Run>(*run);
            if (!run->curve.empty())
                shortened->curve = std::vector{run->curve.back()};
            run = std::move(shortened);
        }
        json = reopenableJson(study, path);
        remarks.push_back(concat(path.toStdString(), " would have been too large to open again, so the new runs were "
                                                     "saved with only the last point of their convergence curves."));
    }
    writeFile(path, json);
    return remarks;
}

void requireRoomForRuns(const Study& study, int moreRuns) {
    const QByteArray json = studyToJson(study);
    // Of the limits on the text, runs reach the one on its size first.
    const auto leastRunBytes = std::ssize(Json::block(runToJson({.settings = study.settings})).text());
    const qint64 room = std::min<qint64>(mostRunsIn(JsonNode::parse(json, "The study")) - countOf(study.runs),
                                         (mostStudyBytes - json.size()) / leastRunBytes);
    if (moreRuns > room)
        throw InputError(concat("The study could not be saved with ", countInWords(moreRuns, "more run"),
                                ": its file has room for at most ", std::max<qint64>(room, 0), ". ",
                                room > 0 ? "Ask for fewer runs" : "Start a new study from the case",
                                study.runs.empty() ? "." : ", or remove earlier runs."));
}

} // namespace gridwright
