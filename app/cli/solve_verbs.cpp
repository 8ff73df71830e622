#include "app/cli/delivery.h"
#include "app/cli/interruption.h"
#include "app/cli/run_output.h"
#include "app/cli/verbs.h"
#include "engine/formats/csv/plan_csv.h"
#include "engine/formats/open.h"
#include "engine/formats/study/study_file.h"
#include "engine/model/validation.h"
#include "engine/study/runner.h"
#include "engine/study/violation_wording.h"

#include <iostream>

namespace gridwright::cli {
namespace {

constexpr Option outputOption{"output", "STUDY", "Save the case with this run as a study file."};

Exit printRun(const Arguments& arguments, const Run& run) {
    for (const Finding& finding : validateCase(*run.network))
        warn(finding.message);
    for (const std::string& note : arguments.has("json") ? run.notes : notesBesideRemedies(run))
        std::cerr << note << '\n';
    if (arguments.has("json"))
        std::cout << Json::block(summaryToJson(run)).text() << '\n';
    else
        printSummary(run);
    return run.verdict && run.verdict->feasible ? Exit::Done : Exit::NoFeasiblePlan;
}

Exit deliver(const Arguments& arguments, Study study, const Run& run) {
    study.runs.push_back(std::make_shared<const Run>(run));
    std::vector<OutputFile> files;
    if (arguments.has("output"))
        files.push_back(
            {arguments.text("output"), [&](const QString& path) { return saveStudyWithNewRuns(study, 1, path); }});
    if (const char* option = run.plan ? "csv" : "partial-csv"; arguments.has(option) && (run.plan || run.partial))
        files.push_back({arguments.text(option), [&](const QString& path) {
                             writePlanCsv(study.network, run, path);
                             return std::vector<std::string>();
                         }});
    return saveThenPrint(std::move(files), [&] { return printRun(arguments, run); });
}

Study openForOneRun(const Arguments& arguments) {
    Study study = arguments.openStudy();
    requireStudyOutput(arguments);
    if (arguments.has("output"))
        requireRoomForRuns(study, 1);
    return study;
}

Exit runSolve(const Arguments& arguments) {
    Study study = openForOneRun(arguments);
    const auto network = std::make_shared<const Case>(study.network);
    const Interruption interruption = Interruption::ofSearch();
    const Run run = solve(network, study.settings, study.request, interruption.stops(),
                          arguments.has("quiet") ? ProgressSink() : progressPrinter(network));
    return deliver(arguments, std::move(study), run);
}

Exit runCheck(const Arguments& arguments) {
    if (!arguments.has("plan"))
        throw InputError("There is no plan to check. Add --plan PLAN.csv.");
    Study study = openForOneRun(arguments);
    throwIfErrors(validateCase(study.network));
    const Plan plan = readPlan(study.network, arguments.text("plan"));
    const Interruption interruption;
    const Run run = check(std::make_shared<const Case>(study.network), study.settings, plan, interruption.token());
    if (run.ending == Ending::Stopped)
        throw InputError("The check was stopped before it had a verdict.");
    return deliver(arguments, std::move(study), run);
}

} // namespace

Verb solveVerb() {
    const std::vector<Option> first{{"algorithm", "NAME", "One of those that `gridwright-cli list` shows."},
                                    {"set", "PARAMETER=VALUE", "Set a parameter of the algorithm; may be repeated."}};
    const std::vector<Option> last{
        {"csv", "PLAN.csv", "Write the plan as CSV."},
        {"partial-csv", "PLAN.csv", "If no plan can exist, write the one that mends all but the exceptions."},
        outputOption,
        {"quiet", "", "Print no progress."},
        jsonOption};
    return {
        "solve", {"CASE"}, "Find a plan, and verify it.", first + studyOptions() + requestOptions() + last, runSolve};
}

Verb checkVerb() {
    const std::vector<Option> first{{"plan", "PLAN.csv",
                                     "The plan, with the columns from, to and circuits, or kind, row and count; for "
                                     "generation, stage, plant and count."}};
    const std::vector<Option> last{outputOption, jsonOption};
    return {"check", {"CASE"}, "Verify a given plan.", first + studyOptions() + last, runCheck};
}

} // namespace gridwright::cli
