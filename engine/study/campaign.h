#pragma once

#include "engine/study/run.h"

#include <span>
#include <stop_token>

namespace gridwright {

/// An algorithm with its parameters.
struct Configuration {
    std::string algorithm;
    ParameterValues parameters; ///< Those that differ from their defaults.

    /// "ga", "ga:population=50"; as --algorithms takes it.
    std::string label() const;

    bool operator==(const Configuration&) const = default;
};

/// Every configuration with every seed, each run on one thread and under the same limits. Users call it a comparison.
/// Tasks are numbered seed by seed, so that any stretch of them treats the configurations alike.
struct Campaign {
    static constexpr int mostSeeds = 10000;
    static constexpr int mostConfigurations = 100;

    std::string name;
    std::vector<Configuration> configurations;
    int seeds = 10;
    std::uint32_t firstSeed = 1;
    std::optional<double> timeLimitSeconds;
    std::optional<std::int64_t> maxEvaluations;
    std::optional<double> targetCost; ///< Ends a run, and is what counts as success.
    int parts = 1;                    ///< How many shards share the tasks.

    int taskCount() const { return seeds * countOf(configurations); }
    int configurationOf(int task) const { return task % countOf(configurations); }
    RunRequest requestOf(int task) const;
    /// "ga, seed 3"
    std::string runName(int task) const;
    /// Parts count from 0.
    std::vector<int> tasksOfPart(int part) const;
    /// "20 seeds, at most 2 s a run"
    std::string budgetInWords() const;

    bool operator==(const Campaign&) const = default;
};

/// Why the algorithm cannot enter a campaign on this study, if it cannot.
std::optional<std::string> whyExcluded(const std::string& algorithm, const Case& network, const Settings& settings);

/// Throws InputError unless every task can start.
void validateCampaign(const Case& network, const Settings& settings, const Campaign& campaign);

/// Both are called from the campaign's threads, perhaps at once.
struct CampaignSink {
    std::function<void(int task, const Progress&)> progressed;
    std::function<void(Run)> finished;
};

/// Runs the tasks, `threads` at a time or 0 for all cores, and blocks. A run that throws finishes as Ending::Failed.
/// Runs that a stop cuts short are dropped, since they have not had their budget.
void runCampaign(const std::shared_ptr<const Case>& network, const Settings& settings,
                 const std::shared_ptr<const Campaign>& campaign, std::span<const int> tasks, int threads,
                 const std::stop_token& stop, const CampaignSink& sink);

/// From the share of the runs that took that long; nothing before the first has finished.
std::optional<double> secondsRemaining(double secondsSoFar, int finished, int total);

/// In order of their first runs.
std::vector<std::shared_ptr<const Campaign>> campaignsOf(const RunList& runs);

/// By task.
RunList runsOf(const Campaign& campaign, const RunList& runs);

std::vector<int> missingTasks(const Campaign& campaign, const RunList& runs);

/// "Comparison 2": the first such name that is free.
std::string nextCampaignName(const RunList& runs);

/// The study that one shard wrote. Its campaign is that of its last run.
struct StudyPart {
    std::string fileName;
    Study study;
};

struct MergedStudy {
    Study study;
    std::shared_ptr<const Campaign> campaign;
    std::vector<std::string> gaps; ///< A sentence on the parts that are missing, and one on each that is unfinished.
};

/// The first part's study with every part's runs, each once. Throws InputError if they are not parts of one campaign.
MergedStudy mergeParts(std::span<const StudyPart> parts);

} // namespace gridwright
