#include "engine/study/comparison.h"

#include "engine/model/changes.h"
#include "engine/model/text.h"
#include "engine/study/insight.h"
#include "engine/study/statistics.h"
#include "engine/study/wording.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gridwright {
namespace {

/// A value times this is one of which less is better.
double signOf(const Run& run) {
    return run.settings.objective == Objective::Adequacy ? -1 : 1;
}

/// Less is better, and no plan is worst.
double lossOf(const Run& run) {
    const std::optional<double> value = valueOf(run);
    return value ? signOf(run) * *value : infinity;
}

std::optional<double> valueOfLoss(const Run& run, double loss) {
    return std::isfinite(loss) ? std::optional(signOf(run) * loss) : std::nullopt;
}

std::vector<double> sortedLosses(const Series& series) {
    std::vector<double> losses;
    std::ranges::transform(series.runs, std::back_inserter(losses), [](const auto& run) { return lossOf(*run); });
    std::ranges::sort(losses);
    return losses;
}

/// Values that differ only by the order of a sum are equal.
bool isAtMost(double loss, double limit) {
    return loss <= limit + 1e-9 * std::abs(limit);
}

/// The question that most runs answer; of equals, the latest.
std::shared_ptr<const Run> referenceOf(const std::vector<Series>& all) {
    const auto support = [&](const Series& candidate) {
        int runs = 0;
        for (const Series& series : all)
            runs += sameQuestion(series.sample(), candidate.sample()) ? countOf(series.runs) : 0;
        return runs;
    };
    const Run& latest = std::ranges::max_element(all.rbegin(), all.rend(), {}, support)->sample();
    return std::ranges::find_if(all, [&](const Series& own) { return sameQuestion(own.sample(), latest); })
        ->runs.front();
}

std::string differenceInWords(const Run& run, const Run& reference) {
    if (sameQuestion(run, reference))
        return {};
    std::vector<std::string> parts;
    if (!sameElectricalData(*reference.network, *run.network))
        parts.push_back(concat("other data (", changesInWords(*reference.network, *run.network), ")"));
    if (run.settings != reference.settings)
        parts.push_back(
            concat("other settings (", settingsDifferenceInWords(*run.network, run.settings, reference.settings), ")"));
    return listInWords(parts);
}

void findYardsticks(Comparison& comparison, const RunList& runs) {
    for (const auto& run : runs) {
        if (!sameQuestion(*run, *comparison.reference))
            continue;
        const auto keepLeast = [](std::optional<double>& kept, std::optional<double> offered, double sign) {
            if (offered && std::isfinite(*offered) && (!kept || sign * *offered < sign * *kept))
                kept = offered;
        };
        keepLeast(comparison.bestKnown, valueOf(*run), signOf(*run));
        keepLeast(comparison.bound, run->bound, -signOf(*run));
        comparison.proven |= run->status == Status::Optimal;
    }
    if (comparison.bound.value_or(1) <= 0 && !comparison.countsYears())
        comparison.bound.reset();
}

Standing standingOf(const Series& series, const Comparison& comparison) {
    const Run& sample = series.sample();
    const std::vector<double> losses = sortedLosses(series);
    Standing standing{.series = series,
                      .difference = differenceInWords(sample, *comparison.reference),
                      .best = valueOfLoss(sample, losses.front()),
                      .median = valueOfLoss(sample, quantile(losses, 0.5)),
                      .worst = valueOfLoss(sample, losses.back()),
                      .betterQuartile = valueOfLoss(sample, quantile(losses, 0.25)),
                      .worseQuartile = valueOfLoss(sample, quantile(losses, 0.75))};
    standing.bestRun = *std::ranges::min_element(series.runs, {}, [](const auto& run) {
        return std::pair(lossOf(*run), run->verdict ? run->verdict->cost : infinity);
    });
    std::vector<double> values;
    std::vector<double> seconds;
    std::vector<double> evaluations;
    for (const auto& run : series.runs) {
        if (const std::optional<double> value = valueOf(*run)) {
            values.push_back(*value);
            seconds.push_back(run->secondsToBest);
            evaluations.push_back(static_cast<double>(run->evaluationsToBest));
        }
    }
    standing.feasible = countOf(values);
    if (values.size() > 1)
        standing.deviation = standardDeviation(values);
    if (!values.empty() && !series.isGivenPlan()) {
        standing.secondsToBest = median(seconds);
        standing.evaluationsToBest = median(evaluations);
    }
    if (!standing.isRanked())
        return standing;
    const auto successes = std::ranges::count_if(values, [&](double value) { return comparison.reachesTarget(value); });
    standing.successRate = static_cast<double>(successes) / countOf(series.runs);
    if (const std::optional<double> yardstick = comparison.yardstick(); yardstick && standing.median) {
        const double shortfall = std::max(0.0, comparison.oriented(*standing.median - *yardstick));
        if (shortfall == 0 || *yardstick > 0)
            standing.gap = shortfall == 0 ? 0 : shortfall / *yardstick;
    }
    return standing;
}

std::optional<int> leaderOf(const std::vector<Standing>& standings) {
    std::optional<int> leader;
    std::tuple<double, double, double, double> leading;
    for (int row = 0; row < countOf(standings); ++row) {
        const Standing& standing = standings[row];
        if (!standing.isRanked() || standing.feasible == 0)
            continue;
        const std::vector<double> losses = sortedLosses(standing.series);
        const double mean =
            std::accumulate(losses.begin(), losses.begin() + standing.feasible, 0.0) / standing.feasible;
        const std::tuple own(quantile(losses, 0.5), -1.0 * standing.feasible / countOf(losses),
                             static_cast<double>(static_cast<float>(mean)), standing.secondsToBest.value_or(infinity));
        if (!leader || own < leading) {
            leader = row;
            leading = own;
        }
    }
    return leader;
}

void testAgainst(const Standing& leader, std::vector<Standing>& standings) {
    const std::vector<double> leading = sortedLosses(leader.series);
    std::vector<Standing*> tested;
    std::vector<double> pValues;
    for (Standing& standing : standings) {
        if (&standing == &leader || !standing.isRanked() || standing.series.runs.size() < 2 || leading.size() < 2)
            continue;
        tested.push_back(&standing);
        pValues.push_back(rankSumTest(leading, sortedLosses(standing.series)));
    }
    const std::vector<double> adjusted = holmAdjusted(pValues);
    for (int test = 0; test < countOf(tested); ++test) {
        tested[test]->pValue = pValues[test];
        tested[test]->adjustedPValue = adjusted[test];
    }
}

/// The limits that were set for the run, as against an algorithm's own default.
std::pair<std::optional<double>, std::optional<std::int64_t>> budgetOf(const Run& run) {
    return {run.campaign ? run.campaign->timeLimitSeconds : run.request.timeLimitSeconds, run.request.maxEvaluations};
}

std::vector<std::string> warningsFor(const Comparison& comparison) {
    std::vector<std::string> warnings;
    std::vector<std::string> unranked;
    std::vector<std::string> overspent;
    std::vector<std::string> cutShort;
    const Run* searched = nullptr;
    bool unequal = false;
    for (const Standing& standing : comparison.standings) {
        const Series& series = standing.series;
        const auto count = [&](auto holds) { return std::ranges::count_if(series.runs, holds); };
        if (const auto failed = count([](const auto& run) { return run->ending == Ending::Failed; }))
            warnings.push_back(concat(countInWords(failed, "run"), " of ", series.name, " failed, and found no plan."));
        if (!standing.isRanked())
            unranked.push_back(concat(series.name, " has ", standing.difference));
        if (!standing.isRanked() || series.isGivenPlan())
            continue;
        searched = searched ? searched : &series.sample();
        const auto [seconds, evaluations] = budgetOf(series.sample());
        unequal |= budgetOf(series.sample()) != budgetOf(*searched);
        const std::int64_t spent = (*std::ranges::max_element(series.runs, {}, &Run::evaluations))->evaluations;
        if (evaluations && spent > *evaluations + *evaluations / 5)
            overspent.push_back(concat(series.name, " (up to ", spent, ")"));
        if (evaluations && !seconds && count([](const auto& run) { return run->ending == Ending::TimeLimit; }) > 0)
            cutShort.push_back(series.name);
    }
    if (!unranked.empty())
        warnings.push_back(concat("Not ranked with the rest: ", listInWords(unranked, 4), "."));
    if (unequal)
        warnings.emplace_back("These runs had different limits on time or evaluations, so the ranking may be unfair.");
    if (!overspent.empty())
        warnings.push_back(concat("An iteration is always finished, so the budget of evaluations was overspent by ",
                                  listInWords(overspent), "."));
    if (!cutShort.empty())
        warnings.push_back(concat("The default time limit cut runs of ", listInWords(cutShort), " short."));
    return warnings;
}

} // namespace

std::optional<double> valueOf(const Run& run) {
    if (!run.verdict || !run.verdict->feasible)
        return std::nullopt;
    if (run.settings.objective == Objective::Adequacy)
        return run.verdict->adequateYears;
    // Twelve digits, so that plans of equal cost tie whatever the order of the sum.
    const double cost = run.verdict->cost;
    const double digits = std::ceil(std::log10(std::max(std::abs(cost), 1.0)));
    return parseNumber(formatNumber(cost, std::max(0, 12 - static_cast<int>(digits))));
}

std::vector<Series> seriesOf(const RunList& runs) {
    const auto campaigns = campaignsOf(runs);
    std::vector<Series> all;
    for (const auto& campaign : campaigns) {
        std::vector<Series> configurations;
        for (const Configuration& configuration : campaign->configurations)
            configurations.push_back(
                {concat(configuration.label(), campaigns.size() > 1 ? concat(" (", campaign->name, ")") : "")});
        for (const auto& run : runsOf(*campaign, runs))
            configurations[campaign->configurationOf(run->task)].runs.push_back(run);
        std::ranges::copy_if(configurations, std::back_inserter(all),
                             [](const Series& own) { return !own.runs.empty(); });
    }
    for (const auto& run : runs) {
        const std::string& algorithm = run->request.algorithm;
        if (!run->campaign)
            all.push_back(
                {concat(run->name, run->name.starts_with(algorithm) ? "" : concat(" (", algorithm, ")")), {run}});
    }
    return all;
}

bool Comparison::sharesAxis(const Series& series) const {
    const Run& run = series.sample();
    return run.settings.objective == reference->settings.objective &&
           (countsYears() || run.network->costUnit == reference->network->costUnit);
}

bool Comparison::reachesTarget(double value) const {
    return target && isAtMost(oriented(value), oriented(*target));
}

std::shared_ptr<const Run> Comparison::bestRun() const {
    std::shared_ptr<const Run> best = leader ? standings[*leader].bestRun : nullptr;
    for (const Standing& standing : standings) {
        if (best && standing.isRanked() && lossOf(*standing.bestRun) < lossOf(*best))
            best = standing.bestRun;
    }
    return best;
}

std::string Comparison::valueTitle() const {
    if (countsYears())
        return "Adequacy (years)";
    const std::string title = countsTotalCost() ? "Total cost" : "Cost";
    return reference && !reference->network->costUnit.empty() ? concat(title, " (", reference->network->costUnit, ")")
                                                              : title;
}

std::string Comparison::valueText(double value) const {
    return countsYears() ? concat(value, value == 1 ? " year" : " years") : reference->network->costText(value);
}

std::string Comparison::basisInWords() const {
    if (!bestKnown || !target)
        return "No run has a feasible plan.";
    const std::string best = proven ? concat("the proven optimum, ", valueText(*bestKnown))
                                    : concat("the best plan found, ", valueText(*bestKnown), ", not proven optimal");
    const std::string success = *target == *bestKnown ? best : concat("the target, ", valueText(*target));
    const std::string gap = !proven && bound ? concat("the bound, ", valueText(*bound)) : best;
    return success == gap ? concat("Success and gap refer to ", gap, ".")
                          : concat("Success is reaching ", success, ". The gap refers to ", gap, ".");
}

Comparison compare(const std::vector<Series>& series, const RunList& known, std::optional<double> target) {
    if (series.empty())
        return {};
    Comparison comparison{.reference = referenceOf(series)};
    findYardsticks(comparison, known);
    for (const Series& own : series)
        findYardsticks(comparison, own.runs);
    if (const auto& campaign = comparison.reference->campaign; !target && campaign && !comparison.countsYears())
        target = campaign->targetCost;
    comparison.target = target ? target : comparison.bestKnown;
    for (const Series& own : series)
        comparison.standings.push_back(standingOf(own, comparison));
    comparison.leader = leaderOf(comparison.standings);
    if (comparison.leader)
        testAgainst(comparison.standings[*comparison.leader], comparison.standings);
    comparison.warnings = warningsFor(comparison);
    return comparison;
}

double effortAt(const Progress& progress, Effort effort) {
    if (effort == Effort::Seconds)
        return progress.seconds;
    return static_cast<double>(effort == Effort::Iterations ? progress.iteration : progress.evaluations);
}

std::vector<CurvePoint> improvementsOf(const Run& run, Effort effort) {
    // Backwards from the verified result: a value counts only if nothing worse came after it.
    std::vector<CurvePoint> points;
    double floor = lossOf(run);
    for (auto point = run.curve.rbegin(); point != run.curve.rend() && std::isfinite(floor); ++point) {
        const double loss = point->best ? signOf(run) * *point->best : infinity;
        if (!isAtMost(floor, loss) || std::isinf(loss)) {
            floor = std::max(floor, loss);
            continue;
        }
        if (!isAtMost(loss, floor))
            floor = loss;
        else if (!points.empty())
            points.pop_back();
        points.push_back({effortAt(*point, effort), signOf(run) * floor});
    }
    std::ranges::reverse(points);
    return points;
}

std::vector<SpreadPoint> spreadOf(const Series& series, Effort effort) {
    struct Event {
        CurvePoint point;
        int run = 0;
    };
    std::vector<Event> events;
    double end = 0;
    for (int run = 0; run < countOf(series.runs); ++run) {
        for (const CurvePoint& point : improvementsOf(*series.runs[run], effort))
            events.push_back({point, run});
        if (const std::vector<Progress>& curve = series.runs[run]->curve; !curve.empty())
            end = std::max(end, effortAt(curve.back(), effort));
    }
    std::ranges::stable_sort(events, {}, [](const Event& event) { return event.point.effort; });

    const Run& sample = series.sample();
    const int stride = 1 + countOf(events) / 500;
    std::vector<double> losses(series.runs.size(), infinity);
    std::vector<SpreadPoint> spread;
    for (int index = 0, unseen = 0; index < countOf(events); ++index) {
        const auto& [point, run] = events[index];
        losses[run] = signOf(sample) * point.value;
        const bool last = index == countOf(events) - 1;
        if (!last && (++unseen < stride || events[index + 1].point.effort == point.effort))
            continue;
        unseen = 0;
        std::vector<double> sorted = losses;
        std::ranges::sort(sorted);
        const auto at = [&](double share) { return valueOfLoss(sample, quantile(sorted, share)); };
        const auto withPlan = static_cast<int>(std::ranges::lower_bound(sorted, infinity) - sorted.begin());
        spread.push_back({point.effort, withPlan, at(0), at(0.25), at(0.5), at(0.75), at(1)});
    }
    if (!spread.empty() && end > spread.back().effort) {
        spread.push_back(spread.back());
        spread.back().effort = end;
    }
    return spread;
}

std::vector<double> effortsToTarget(const Comparison& comparison, const Series& series, Effort effort) {
    std::vector<double> efforts;
    for (const auto& run : series.runs) {
        const std::vector<CurvePoint> points = improvementsOf(*run, effort);
        const auto reached = std::ranges::find_if(
            points, [&](const CurvePoint& point) { return comparison.reachesTarget(point.value); });
        if (reached != points.end())
            efforts.push_back(reached->effort);
    }
    std::ranges::sort(efforts);
    return efforts;
}

} // namespace gridwright
