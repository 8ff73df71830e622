#include "engine/study/campaign.h"

#include "engine/model/text.h"
#include "engine/model/validation.h"
#include "engine/study/insight.h"
#include "engine/study/registry.h"
#include "engine/study/runner.h"

#include <algorithm>
#include <atomic>
#include <map>
#include <thread>

namespace gridwright {
namespace {

/// A study holds hundreds of these curves. Each keeps its improvements and steps, and a sample of the rest.
std::vector<Progress> thinned(const std::vector<Progress>& curve) {
    const int stride = 1 + countOf(curve) / 50;
    std::vector<Progress> kept;
    for (int index = 0; index < countOf(curve); ++index) {
        const Progress& point = curve[index];
        if (index % stride == 0 || index == countOf(curve) - 1 || point.step || point.best != curve[index - 1].best)
            kept.push_back(point);
    }
    return kept;
}

Run runTask(const std::shared_ptr<const Case>& network, const Settings& settings, const RunRequest& request,
            const std::stop_token& stop, const ProgressSink& sink) {
    try {
        // A stopped run is dropped, so its plan is not worth verifying.
        Run run = solveRestricted(network, settings, request, {}, {stop, stop}, sink);
        run.curve = thinned(run.curve);
        return run;
    } catch (const std::exception& error) {
        return {.network = network,
                .settings = settings,
                .request = request,
                .ending = Ending::Failed,
                .notes = {concat("The run failed: ", error.what())}};
    }
}

std::vector<std::string> gapsInWords(const Campaign& campaign, const RunList& runs) {
    const std::vector<int> missing = missingTasks(campaign, runs);
    std::vector<std::string> absent;
    std::vector<std::string> gaps;
    for (int part = 0; part < campaign.parts; ++part) {
        const std::vector<int> tasks = campaign.tasksOfPart(part);
        const auto lacking =
            std::ranges::count_if(tasks, [&](int task) { return std::ranges::binary_search(missing, task); });
        const std::string name = concat(part + 1, "/", campaign.parts);
        if (lacking == countOf(tasks))
            absent.push_back(name);
        else if (lacking > 0)
            gaps.push_back(
                concat("Part ", name, " is unfinished: it lacks ", lacking, " of its ", tasks.size(), " runs."));
    }
    if (!absent.empty())
        gaps.insert(gaps.begin(), concat(absent.size() == 1 ? "Part " : "Parts ", listInWords(absent, campaign.parts),
                                         absent.size() == 1 ? " is missing." : " are missing."));
    return gaps;
}

const Run& lastRunOf(const StudyPart& part) {
    if (part.study.runs.empty() || !part.study.runs.back()->campaign)
        throw InputError(concat(part.fileName, ": this is no part of a comparison. Give the files that "
                                               "`compare --shard K/N --output FILE` wrote."));
    return *part.study.runs.back();
}

} // namespace

std::string Configuration::label() const {
    std::string text = algorithm;
    for (const auto& [name, value] : parameters)
        text += concat(":", name, "=", formatExact(value));
    return text;
}

RunRequest Campaign::requestOf(int task) const {
    const Configuration& configuration = configurations[configurationOf(task)];
    return {.algorithm = configuration.algorithm,
            .parameters = configuration.parameters,
            .seed = firstSeed + static_cast<std::uint32_t>(task / countOf(configurations)),
            .threads = 1,
            .timeLimitSeconds = timeLimitSeconds,
            .targetCost = targetCost,
            .maxEvaluations = maxEvaluations};
}

std::string Campaign::runName(int task) const {
    return concat(configurations[configurationOf(task)].label(), ", seed ", requestOf(task).seed);
}

std::vector<int> Campaign::tasksOfPart(int part) const {
    const auto startOf = [this](std::int64_t index) { return static_cast<int>(index * taskCount() / parts); };
    std::vector<int> tasks;
    for (int task = startOf(part); task < startOf(part + 1); ++task)
        tasks.push_back(task);
    return tasks;
}

std::string Campaign::budgetInWords() const {
    std::vector<std::string> limits;
    if (timeLimitSeconds)
        limits.push_back(concat(*timeLimitSeconds, " s"));
    if (maxEvaluations)
        limits.push_back(countInWords(*maxEvaluations, "evaluation"));
    return concat(countInWords(seeds, "seed"),
                  limits.empty() ? ", no common budget" : concat(", at most ", listInWords(limits), " a run"));
}

std::optional<std::string> whyExcluded(const std::string& algorithm, const Case& network, const Settings& settings) {
    return whyUnsupported(algorithmNamed(algorithm, kindOf(network)), settings);
}

void validateCampaign(const Case& network, const Settings& settings, const Campaign& campaign) {
    if (campaign.configurations.empty() || countOf(campaign.configurations) > Campaign::mostConfigurations)
        throw InputError(concat("Choose from 1 to ", Campaign::mostConfigurations, " algorithms to compare."));
    if (campaign.seeds < 1 || campaign.seeds > Campaign::mostSeeds)
        throw InputError(concat("The number of seeds must lie between 1 and ", Campaign::mostSeeds, "."));
    if (campaign.parts > campaign.taskCount())
        throw InputError(concat("The comparison has only ", countInWords(campaign.taskCount(), "run"),
                                ", so it cannot have ", campaign.parts, " parts. Use fewer parts."));
    for (const Configuration& configuration : campaign.configurations) {
        if (const auto reason = whyExcluded(configuration.algorithm, network, settings))
            throw InputError(concat(configuration.algorithm, " cannot take part. ", *reason));
        resolveParameters(algorithmNamed(configuration.algorithm, kindOf(network)), configuration.parameters,
                          problemSize(network, settings));
        if (std::ranges::count(campaign.configurations, configuration) > 1)
            throw InputError(concat(configuration.label(), " is chosen twice. Give one of the two other parameters."));
    }
    throwIfErrors(review(network, settings, campaign.requestOf(0)));
}

void runCampaign(const std::shared_ptr<const Case>& network, const Settings& settings,
                 const std::shared_ptr<const Campaign>& campaign, std::span<const int> tasks, int threads,
                 const std::stop_token& stop, const CampaignSink& sink) {
    std::atomic<int> next = 0;
    const auto work = [&] {
        for (int turn = next++; turn < countOf(tasks) && !stop.stop_requested(); turn = next++) {
            const int task = tasks[turn];
            Run run = runTask(network, settings, campaign->requestOf(task), stop, [&](const Progress& progress) {
                if (sink.progressed)
                    sink.progressed(task, progress);
            });
            if (stop.stop_requested())
                return;
            run.name = campaign->runName(task);
            run.campaign = campaign;
            run.task = task;
            sink.finished(std::move(run));
        }
    };
    const int cores = std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
    std::vector<std::jthread> workers(std::min(threads > 0 ? threads : cores, countOf(tasks)));
    for (std::jthread& worker : workers)
        worker = std::jthread(work);
}

std::optional<double> secondsRemaining(double secondsSoFar, int finished, int total) {
    return finished > 0 ? std::optional(secondsSoFar * (total - finished) / finished) : std::nullopt;
}

std::vector<std::shared_ptr<const Campaign>> campaignsOf(const RunList& runs) {
    std::vector<std::shared_ptr<const Campaign>> campaigns;
    for (const auto& run : runs) {
        if (run->campaign && std::ranges::count(campaigns, run->campaign) == 0)
            campaigns.push_back(run->campaign);
    }
    return campaigns;
}

RunList runsOf(const Campaign& campaign, const RunList& runs) {
    RunList own;
    std::ranges::copy_if(runs, std::back_inserter(own),
                         [&](const auto& run) { return run->campaign.get() == &campaign; });
    std::ranges::sort(own, {}, &Run::task);
    return own;
}

std::vector<int> missingTasks(const Campaign& campaign, const RunList& runs) {
    const RunList own = runsOf(campaign, runs);
    std::vector<int> missing;
    for (int task = 0; task < campaign.taskCount(); ++task) {
        if (!std::ranges::binary_search(own, task, {}, &Run::task))
            missing.push_back(task);
    }
    return missing;
}

std::string nextCampaignName(const RunList& runs) {
    const auto campaigns = campaignsOf(runs);
    for (int number = countOf(campaigns) + 1;; ++number) {
        if (std::string name = concat("Comparison ", number); std::ranges::count(campaigns, name, &Campaign::name) == 0)
            return name;
    }
}

MergedStudy mergeParts(std::span<const StudyPart> parts) {
    const Run& model = lastRunOf(parts.front());
    std::map<int, std::shared_ptr<const Run>> byTask;
    for (const StudyPart& part : parts) {
        const Run& last = lastRunOf(part);
        const std::string difference = !sameQuestion(last, model) ? "other data or settings"
                                       : *last.campaign != *model.campaign
                                           ? "other algorithms, seeds, limits or number of parts"
                                           : "";
        if (!difference.empty())
            throw InputError(concat(part.fileName, ": it was run with ", difference, " than ", parts.front().fileName,
                                    ". Merge only the parts of one comparison."));
        for (const auto& run : runsOf(*last.campaign, part.study.runs)) {
            auto joined = std::make_shared<Run>(*run);
            joined->network = model.network;
            joined->campaign = model.campaign;
            // Of a part that was run twice, a run that did not fail counts.
            if (auto& kept = byTask[run->task]; !kept || kept->ending == Ending::Failed)
                kept = std::move(joined);
        }
    }
    MergedStudy merged{parts.front().study, model.campaign};
    std::erase_if(merged.study.runs, [&](const auto& run) { return run->campaign == merged.campaign; });
    for (const auto& [task, run] : byTask)
        merged.study.runs.push_back(run);
    merged.gaps = gapsInWords(*merged.campaign, merged.study.runs);
    return merged;
}

} // namespace gridwright
