#pragma once

#include "engine/study/run.h"
#include "engine/transmission/flow_report.h"

#include <stop_token>

// Questions about a result. Each function that takes a stop token blocks, and returns what it has after a stop.
namespace gridwright {

/// Whether two runs had the same electrical data and settings, so that their results can be compared.
bool sameQuestion(const Run& a, const Run& b);

/// The run with the tightest bound that any run on the same data and settings has proven. Its status becomes optimal
/// if it ties with one that is, and a note names that run.
Run withBestBound(const Run& run, std::span<const std::shared_ptr<const Run>> others);

/// The projects in which `run` has built more than `other` by the stage. The cases may differ.
std::vector<int> builtOnlyBy(const Run& run, const Run& other, int stage);

/// The intact network in the first scenario of the last stage that the settings plan for.
Situation finalSituation(const Case& network, const Settings& settings);

/// What happens if the plan has one circuit fewer.
struct CircuitRole {
    Addition addition; ///< The circuit is one of these.
    bool needed = false;
    bool undecided = false;                 ///< It is unknown whether the plan would do without it.
    bool required = false;                  ///< By min_new.
    double shedMw = 0;                      ///< In `situation`; see Verdict::shedMw.
    Situation situation;                    ///< The worst or, on a large grid under N-1, the driver's.
    std::vector<CorridorLoading> overloads; ///< In that situation if nothing is shed, worst first.
    std::optional<int> adequateYears;       ///< With the adequacy objective, if the horizon is still served.
    bool byRule = false;                    ///< Another project of the plan requires it.
};

/// Sees each role as soon as it is found, in the caller's thread.
using RoleSink = std::function<void(const CircuitRole&)>;

/// One entry for each addition of the run's plan. Throws InputError for total cost, where `appraise` answers this.
std::vector<CircuitRole> explainPlan(const Run& run, const std::stop_token& stop = {}, const RoleSink& sink = {});

/// "Without it, 45 MW are shed, or 2-6 carries 118 % and 4-6 104 %."
std::string roleInWords(const Case& network, const CircuitRole& role);

/// Sees each result as soon as it is there, in the caller's thread.
using RunSink = std::function<void(const Run&)>;

/// Up to `count` further verified plans, best first; none contains another, or the run's own, though under total
/// cost one may be a part of an earlier one. Each search may take `secondsEach`, and its note says whether its rank is
/// proven.
std::vector<Run> findAlternatives(const Run& run, int count, double secondsEach = 10, const std::stop_token& stop = {},
                                  const RunSink& sink = {});

/// The cheapest plan for each number of adequate years, from none up to `mostYears`, by rising cost. Each is a run with
/// the adequacy objective whose budget is its cost; it is optimal if that is proven. The settings' own objective and
/// budget play no part. The sink sees a point before its proof is complete. Throws InputError like solve.
std::vector<Run> budgetCurve(const std::shared_ptr<const Case>& network, const Settings& settings, int mostYears,
                             double secondsEach = 10, const std::stop_token& stop = {}, const RunSink& sink = {});

} // namespace gridwright
