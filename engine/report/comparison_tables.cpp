#include "engine/report/comparison_tables.h"

#include "engine/formats/plan_text.h"
#include "engine/report/plan_tables.h"
#include "engine/study/project_list.h"
#include "engine/study/run_names.h"

#include <map>

namespace gridwright {
namespace {

ResultCell countCell(std::int64_t count) {
    return {static_cast<double>(count), 0};
}

/// For values that are never quite 0.
ResultCell thousandthsCell(std::optional<double> value) {
    ResultCell cell(value, 3);
    if (value.value_or(1) < 0.001)
        cell.text = "< 0.001";
    return cell;
}

std::string rankInWords(const Comparison& comparison, int row) {
    const Standing& standing = comparison.standings[row];
    if (!standing.isRanked())
        return "not ranked";
    if (comparison.leader == row)
        return "leader";
    if (standing.adjustedPValue)
        return standing.differsFromLeader() ? "significant" : "not significant";
    if (standing.feasible == 0)
        return standing.bestRun->plan ? "not feasible" : "no plan";
    return "too few runs";
}

std::string unitOf(const Run& run) {
    return run.settings.objective == Objective::Adequacy ? "years" : run.network->costUnit;
}

bool hasCheckedPlan(const Standing& standing) {
    return standing.bestRun->plan && standing.bestRun->verdict;
}

std::vector<const Run*> plansCompared(const Comparison& comparison) {
    std::vector<const Run*> runs;
    for (const Standing& standing : comparison.standings) {
        if (hasCheckedPlan(standing))
            runs.push_back(standing.bestRun.get());
    }
    return runs;
}

void addRunRow(ResultTable& table, const std::vector<const Run*>& runs, const std::string& label,
               const std::function<ResultCell(const Run&)>& cell) {
    table.rows.push_back({label});
    for (const Run* run : runs)
        table.rows.back().push_back(cell(*run));
}

} // namespace

ResultTable standingsTable(const Comparison& comparison) {
    const std::string unit = comparison.reference ? unitOf(*comparison.reference) : "";
    ResultTable table{
        {{"name", "Algorithm", "", false},
         {"runs"},
         {"feasible", "Feasible", "The runs that ended with a verified plan."},
         {"best", titleWithUnit("Best", unit)},
         {"median", titleWithUnit("Median", unit), "A run without a plan counts as worse than any other."},
         {"worst", titleWithUnit("Worst", unit)},
         {"deviation", titleWithUnit("SD", unit), "The standard deviation of the feasible runs."},
         {"unit", "", "", false},
         {"gap", "Gap (%)", "How far the median lies from the optimum, the bound or the best plan found."},
         {"success_rate", "Success (%)", "The runs that reached the target or, without one, the best plan known."},
         {"seconds_to_best", "Time (s)", "The median time that a run took to find its best plan."},
         {"evaluations_to_best", "Evaluations", "The median evaluations that a run took to find its best plan."},
         {"p_value"},
         {"p_value_holm", "p", "Of the two-sided rank-sum test against the leader, with Holm's correction."},
         {"against_leader", "", "", false},
         {"", "Difference", "From the leader, which has the best median; significant if p is below 0.05.", false}}};
    for (int row = 0; row < countOf(comparison.standings); ++row) {
        const Standing& standing = comparison.standings[row];
        const std::string ownUnit = unitOf(standing.series.sample());
        const auto valueCell = [&](std::optional<double> value, const char* otherwise) {
            return ResultCell(value ? concat(*value, ownUnit == unit ? "" : " " + ownUnit) : otherwise,
                              value.value_or(comparison.oriented(infinity)));
        };
        const int runs = countOf(standing.series.runs);
        const char* none = standing.series.isGivenPlan() ? "infeasible" : "no plan";
        table.rows.push_back({standing.series.name,
                              countCell(runs),
                              {concat(standing.feasible, " of ", runs), standing.feasible},
                              valueCell(standing.best, none),
                              valueCell(standing.median, none),
                              valueCell(standing.worst, none),
                              valueCell(standing.deviation, ""),
                              ownUnit,
                              percentCell(standing.gap, 2),
                              percentCell(standing.successRate, 0),
                              thousandthsCell(standing.secondsToBest),
                              {standing.evaluationsToBest, 0},
                              thousandthsCell(standing.pValue),
                              thousandthsCell(standing.adjustedPValue),
                              rankInWords(comparison, row),
                              standing.differsFromLeader() ? "significantly behind" : rankInWords(comparison, row)});
    }
    return table;
}

ResultTable runsTable(const Comparison& comparison) {
    ResultTable table{{{"name"},
                       {"run"},
                       {"seed"},
                       {"status"},
                       {"ending"},
                       {"cost"},
                       {"adequate_years"},
                       {"bound"},
                       {"seconds"},
                       {"seconds_to_best"},
                       {"evaluations"},
                       {"evaluations_to_best"},
                       {"plan"}}};
    for (const Standing& standing : comparison.standings) {
        for (const auto& run : standing.series.runs) {
            const Verdict* passed = run->verdict && run->verdict->feasible ? &*run->verdict : nullptr;
            const auto ifPassed = [&](double value) { return ResultCell(passed ? value : infinity, 3); };
            table.rows.push_back({standing.series.name,
                                  run->name,
                                  {standing.series.isGivenPlan() ? infinity : run->request.seed, 0},
                                  nameOf(run->status),
                                  nameOf(run->ending),
                                  {passed ? passed->cost : infinity, 3},
                                  {passed ? passed->adequateYears : std::nullopt, 0},
                                  {run->bound, 3},
                                  {run->seconds, 3},
                                  ifPassed(run->secondsToBest),
                                  countCell(run->evaluations),
                                  ifPassed(static_cast<double>(run->evaluationsToBest)),
                                  run->plan ? planAsText(*run->network, *run->plan) : ""});
        }
    }
    return table;
}

ResultTable curvesTable(const Comparison& comparison) {
    ResultTable table{{{"name"}, {"run"}, {"iteration"}, {"seconds"}, {"evaluations"}, {"best"}, {"mean"}, {"bound"}}};
    for (const Standing& standing : comparison.standings) {
        for (const auto& run : standing.series.runs) {
            const std::vector<CurvePoint> improvements = improvementsOf(*run, Effort::Iterations);
            for (const Progress& point : run->curve) {
                const auto next = std::ranges::upper_bound(improvements, effortAt(point, Effort::Iterations), {},
                                                           &CurvePoint::effort);
                table.rows.push_back({standing.series.name,
                                      run->name,
                                      countCell(point.iteration),
                                      {point.seconds, 3},
                                      countCell(point.evaluations),
                                      {next == improvements.begin() ? infinity : std::prev(next)->value, 3},
                                      {point.mean, 3},
                                      {point.bound, 3}});
            }
        }
    }
    return table;
}

ResultTable plansTable(const Comparison& comparison) {
    if (!comparison.reference)
        return {};
    const std::vector<const Run*> runs = plansCompared(comparison);
    ResultTable table{{optionColumn(*comparison.reference->network)}};
    if (!offersOnlyCircuits(*comparison.reference->network))
        table.columns.front().title = "Project";
    for (const Standing& standing : comparison.standings) {
        if (hasCheckedPlan(standing))
            table.columns.push_back({standing.series.name, standing.series.name, standing.bestRun->name, true, true});
    }
    // Rows are matched by label, so that plans on networks that differ a little still line up.
    std::map<std::string, std::pair<int, int>> places;
    std::map<std::pair<int, int>, std::map<std::string, std::vector<ResultCell>>> rows;
    for (int column = 0; column < countOf(runs); ++column) {
        const Run& run = *runs[column];
        const StudyKind& kind = kindOf(*run.network);
        const ProjectLabels labelOf = kind.projectLabels(*run.network);
        for (const Addition& addition : run.plan.value_or(Plan()).additions()) {
            const std::string label = concat(labelOf(addition.project), kind.stageSuffix(*run.network, addition.stage));
            const auto place = places.try_emplace(label, addition.stage, addition.project).first->second;
            auto& cells = rows[place].try_emplace(label, runs.size() + 1, ResultCell("", 0)).first->second;
            cells.front() = label;
            cells[column + 1] = countCell(addition.count);
        }
    }
    for (const auto& [place, labelled] : rows) {
        for (const auto& [label, cells] : labelled)
            table.rows.push_back(cells);
    }
    const auto addRow = [&](const std::string& label, const std::function<ResultCell(const Verdict&)>& cell) {
        addRunRow(table, runs, label, [&](const Run& run) { return cell(run.verdict.value_or(Verdict())); });
    };
    if (runs.empty())
        return table;
    const std::string& unit = comparison.reference->network->costUnit;
    if (comparison.countsTotalCost()) {
        const auto addPart = [&](const std::string& label, double (*part)(const TotalCost&)) {
            addRow(label, [&](const Verdict& own) {
                return ResultCell(own.totalCost ? part(*own.totalCost) : std::optional<double>(), 3);
            });
        };
        addPart(titleWithUnit("Investment", unit), [](const TotalCost& own) { return own.investment; });
        addPart("Unserved energy (MWh)", [](const TotalCost& own) { return own.operation.unservedMwh; });
        addPart(titleWithUnit("Operating cost", unit), [](const TotalCost& own) { return own.operation.cost(); });
    }
    addRow(titleWithUnit(comparison.countsTotalCost() ? "Total cost" : "Cost", unit),
           [](const Verdict& verdict) { return ResultCell(verdict.cost, 3); });
    if (comparison.countsYears())
        addRow(comparison.valueTitle(), [](const Verdict& verdict) { return ResultCell(verdict.adequateYears, 0); });
    if (std::ranges::any_of(runs, [](const Run* run) { return run->verdict.value_or(Verdict()).shedMw >= 5e-4; }))
        addRow("Shed (MW)", [](const Verdict& verdict) { return ResultCell(verdict.shedMw, 3); });
    addRunRow(table, runs, "Feasible", [](const Run& run) {
        return ResultCell(run.status == Status::Unknown              ? "unknown"
                          : run.verdict.value_or(Verdict()).feasible ? "yes"
                                                                     : "no");
    });
    return table;
}

ResultTable plansForReaders(const Comparison& comparison) {
    ResultTable table = plansTable(comparison);
    const std::vector<const Run*> runs = plansCompared(comparison);
    if (runs.size() < 2)
        return table;
    const auto costOf = [](const Run* run) { return run->verdict.value_or(Verdict()).cost; };
    const double leastCost = costOf(std::ranges::min(runs, {}, costOf));
    addRunRow(table, runs, "Above the cheapest of these",
              [&](const Run& run) { return ResultCell(costOf(&run) - leastCost, 3); });
    for (const PlantType& type : comparison.reference->network->plantTypes) {
        addRunRow(table, runs, type.name + ", all years", [&](const Run& run) {
            const ProjectLabels labelOf = kindOf(*run.network).projectLabels(*run.network);
            int units = 0;
            for (const Addition& addition : run.plan.value_or(Plan()).additions())
                units += labelOf(addition.project) == type.name ? addition.count : 0;
            return countCell(units);
        });
    }
    return table;
}

} // namespace gridwright
