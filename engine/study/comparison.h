#pragma once

#include "engine/study/campaign.h"

// Runs side by side. A run's value is its verified cost or, with the adequacy objective, its years.
namespace gridwright {

/// Nothing unless the run has a plan that passed the verifier.
std::optional<double> valueOf(const Run& run);

/// Runs that differ only in their seeds: a configuration's, or a single run or checked plan.
struct Series {
    std::string name;
    RunList runs; ///< Never empty.

    const Run& sample() const { return *runs.front(); }
    bool isGivenPlan() const { return sample().request.algorithm.empty(); }
};

/// A series for each configuration that has runs among these, and one for each other run. Where there are several
/// campaigns, their names tell the series apart.
std::vector<Series> seriesOf(const RunList& runs);

/// A run without a feasible plan counts as worse than any other, so `median` and `worst` may be nothing.
struct Standing {
    Series series;
    /// How its data or settings differ from those of the comparison. If they do, it is not ranked: it has no gap,
    /// success rate or test.
    std::string difference;
    int feasible = 0;
    std::shared_ptr<const Run> bestRun; ///< Has a plan if any run has, feasible or not.
    std::optional<double> best;
    std::optional<double> median;
    std::optional<double> worst;
    std::optional<double> betterQuartile;
    std::optional<double> worseQuartile;
    std::optional<double> deviation; ///< Of the feasible runs, as are the two medians below.
    std::optional<double> secondsToBest;
    std::optional<double> evaluationsToBest;
    std::optional<double> gap; ///< How far the median falls short of Comparison::yardstick, as a share of it.
    std::optional<double> successRate;
    std::optional<double> pValue; ///< Of the rank-sum test against the leader.
    std::optional<double> adjustedPValue;

    bool isRanked() const { return difference.empty(); }
    bool differsFromLeader() const { return adjustedPValue.value_or(1) < 0.05; }
};

struct Comparison {
    std::vector<Standing> standings;
    std::shared_ptr<const Run> reference; ///< Its data and settings are those of the ranked series. Null if empty.
    std::optional<int> leader;            ///< By median, then share of feasible runs, mean, and time to the best.
    std::optional<double> bestKnown;      ///< Of any run on the same data and settings.
    bool proven = false;                  ///< Whether `bestKnown` is the optimum.
    std::optional<double> bound;
    std::optional<double> target; ///< What counts as success: the one asked for, or else the best known.
    std::vector<std::string> warnings;

    bool countsYears() const { return reference && reference->settings.objective == Objective::Adequacy; }
    bool countsTotalCost() const { return reference && reference->settings.objective == Objective::TotalCost; }
    /// Whether the series' values are of the same kind and unit, and so can share an axis.
    bool sharesAxis(const Series& series) const;
    /// Turns a value into one of which less is better, and back.
    double oriented(double value) const { return countsYears() ? -value : value; }
    bool reachesTarget(double value) const;
    /// The run with the best plan among the ranked series; null if none has a feasible one.
    std::shared_ptr<const Run> bestRun() const;
    std::optional<double> yardstick() const { return proven || !bound ? bestKnown : bound; }

    /// "Cost (M$)", "Total cost (M$)" or "Adequacy (years)"
    std::string valueTitle() const;
    /// "72.87 M$" or "9 years"
    std::string valueText(double value) const;
    /// What gap and success are measured against, as sentences.
    std::string basisInWords() const;
};

/// `known` are further runs, whose proofs and bounds count where their data and settings are the same.
Comparison compare(const std::vector<Series>& series, const RunList& known = {}, std::optional<double> target = {});

enum class Effort { Seconds, Evaluations, Iterations };

struct CurvePoint {
    double effort = 0;
    double value = 0;

    bool operator==(const CurvePoint&) const = default;
};

double effortAt(const Progress& progress, Effort effort);

/// Each improvement of a run's best feasible value. Plans that the verifier rejected later are left out.
std::vector<CurvePoint> improvementsOf(const Run& run, Effort effort);

/// The values of a series' runs from this effort on. Each is nothing while a run without a plan decides it.
struct SpreadPoint {
    double effort = 0;
    int withPlan = 0;
    std::optional<double> best;
    std::optional<double> betterQuartile;
    std::optional<double> median;
    std::optional<double> worseQuartile;
    std::optional<double> worst;
};

/// A run that has ended keeps its last value. The last point is where the longest run ended.
std::vector<SpreadPoint> spreadOf(const Series& series, Effort effort);

/// The effort at which each run that reached the target did so, in rising order.
std::vector<double> effortsToTarget(const Comparison& comparison, const Series& series, Effort effort);

} // namespace gridwright
