// The verbs that dispatch the hours for a given plan.
#include "app/cli/delivery.h"
#include "app/cli/drawing.h"
#include "app/cli/hours_output.h"
#include "app/cli/interruption.h"
#include "app/cli/verbs.h"
#include "engine/export/exports.h"
#include "engine/export/simulation_export.h"
#include "engine/formats/plan_text.h"
#include "engine/model/economics.h"
#include "engine/model/validation.h"
#include "engine/report/cost_tables.h"
#include "engine/study/insight.h"
#include "engine/study/runner.h"
#include "engine/study/total_cost_wording.h"

#include <QFileInfo>

#include <iostream>

namespace gridwright::cli {
namespace {

/// What both verbs are asked about.
struct PlanInHours {
    std::shared_ptr<const Case> network;
    Settings settings;
    Plan plan;
    int threads = 0;
};

Plan planOfRun(const Study& study, const std::string& name) {
    const Subject subject = chooseSubject(study, name, {});
    if (const auto reason = whyUnavailable(Product::Plan, subject))
        throw InputError(*reason);
    // By its buses, since the study's corridors may have been edited after the run.
    return planFromText(study.network, planAsText(*subject.network, subject.plan()));
}

PlanInHours openForHours(const Arguments& arguments, const char* task) {
    if (arguments.has("plan") && arguments.has("run"))
        throw InputError("Only one plan can be built. Give --plan or --run, not both.");
    Study study = arguments.openForHours();
    requireNetwork(study.network, task);
    const std::vector<Finding> findings = validateCase(study.network);
    throwIfErrors(findings);
    for (const Finding& finding : findings)
        warn(finding.message);
    Plan plan = arguments.has("plan")  ? readPlan(study.network, arguments.text("plan"))
                : arguments.has("run") ? planOfRun(study, arguments.text("run").toStdString())
                                       : Plan();
    return {std::make_shared<const Case>(std::move(study.network)), forHours(study.settings), std::move(plan),
            study.request.threads};
}

/// An hour without a dispatch is no success.
Exit concludeHours(const Case& network, const TotalCost& cost, const std::vector<std::string>& notes) {
    std::cout.flush();
    for (const std::string& note : notes)
        std::cerr << note << '\n';
    if (cost.isComplete())
        return Exit::Done;
    std::cerr << missingHoursInWords(network, cost) << '\n';
    return Exit::NoFeasiblePlan;
}

template <class Write>
OutputFile withoutWarnings(const QString& path, Write write) {
    return {path, [write](const QString& own) {
                write(own);
                return std::vector<std::string>();
            }};
}

void requireResultFolder(const Arguments& arguments) {
    if (!arguments.has("csv"))
        return;
    const QFileInfo folder(arguments.text("csv"));
    if (!folder.isDir() && (folder.exists() || folder.suffix().toLower() == "csv" || folder.filePath().isEmpty()))
        throw InputError("--csv takes a folder, since a simulation has many tables. For one of them, use an option "
                         "such as --summary FILE.csv or --by-corridor FILE.csv.");
}

Exit runSimulate(const Arguments& arguments) {
    requireResultFolder(arguments);
    QStringList options;
    bool keepsHourlyValues = arguments.has("csv");
    for (const SimulationFileSpec& spec : simulationFiles()) {
        options << spec.option;
        keepsHourlyValues = keepsHourlyValues || (arguments.has(spec.option) && spec.needsHourlyValues());
    }
    requireResultFiles(arguments, options);
    const PlanInHours asked = openForHours(arguments, "A simulation of the hours");

    const Interruption interruption;
    const std::stop_token stop = interruption.token();
    const std::optional<Simulation> simulation =
        simulate(asked.network, asked.settings, asked.plan,
                 {asked.threads, keepsHourlyValues, stop, ShareLine("Simulating", arguments.has("quiet")).sink()});
    if (!simulation)
        throw InputError("The simulation was stopped before its last hour.");

    std::vector<OutputFile> files;
    for (const SimulationFileSpec& spec : simulationFiles()) {
        if (arguments.has(spec.option))
            files.push_back(withoutWarnings(arguments.text(spec.option), [&, file = spec.file](const QString& path) {
                writeSimulationFile(file, *simulation, path, stop);
            }));
    }
    if (arguments.has("csv"))
        files.push_back(withoutWarnings(arguments.text("csv"),
                                        [&](const QString& path) { writeSimulationFolder(*simulation, path, stop); }));
    const bool hasFiles = !files.empty();
    return saveThenPrint(std::move(files), [&] {
        if (hasFiles && stop.stop_requested())
            throw InputError("The program was stopped before it had written all the files.");
        if (arguments.has("json"))
            std::cout << Json::block(simulationToJson(*simulation)).text() << '\n';
        else
            printSimulation(*simulation);
        return concludeHours(*asked.network, simulation->cost, simulation->notes);
    });
}

/// The report is that of the plan as a checked run, so that its total is the verifier's.
void writeAppraisalReport(const PlanInHours& asked, const Appraisal& appraisal, const QString& path,
                          const std::stop_token& stop) {
    Run run = check(asked.network, asked.settings, asked.plan, stop);
    if (run.ending == Ending::Stopped)
        throw InputError("The program was stopped before it had written the report.");
    run.name = "Appraised plan";
    DrawingRequest request{.study = {*asked.network, asked.settings, {}, {std::make_shared<const Run>(std::move(run))}},
                           .situation = finalSituation(*asked.network, asked.settings),
                           .files = {{Product::Report, path}},
                           .appraised = appraisal.projects};
    if (drawInStudio(request) != Exit::Done)
        throw InputError(concat(path.toStdString(), ": the report was not written."));
}

Exit runAppraise(const Arguments& arguments) {
    if (!arguments.has("plan") && !arguments.has("run"))
        throw InputError("There is no plan to appraise. Add --plan PLAN.csv.");
    requireResultFiles(arguments, {"csv", "summary", "report"});
    if (arguments.has("report"))
        requireSuffix(Product::Report, arguments.text("report"));
    const PlanInHours asked = openForHours(arguments, "An appraisal");
    const Case& network = *asked.network;

    const Interruption interruption;
    const auto start = std::chrono::steady_clock::now();
    const std::optional<Appraisal> appraisal =
        appraise(asked.network, asked.settings, asked.plan,
                 {asked.threads, false, interruption.token(), ShareLine("Appraising", arguments.has("quiet")).sink()});
    if (!appraisal)
        throw InputError("The appraisal was stopped before its last project.");
    const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();

    std::vector<OutputFile> files;
    const auto addFile = [&](const char* option, auto write) {
        if (arguments.has(option))
            files.push_back(withoutWarnings(arguments.text(option), write));
    };
    addFile("csv", [&](const QString& path) { appraisalTable(network, appraisal->projects).saveAsCsv(path); });
    addFile("summary", [&](const QString& path) {
        costTable(network, appraisal->before, appraisal->after).table.saveAsCsv(path);
    });
    addFile("report",
            [&](const QString& path) { writeAppraisalReport(asked, *appraisal, path, interruption.token()); });
    return saveThenPrint(std::move(files), [&] {
        if (arguments.has("json"))
            std::cout << Json::block(appraisalToJson(network, asked.settings, asked.plan, *appraisal, seconds)).text()
                      << '\n';
        else
            printAppraisal(network, asked.settings, *appraisal);
        return concludeHours(network, appraisal->after, appraisal->notes);
    });
}

/// Both verbs take every study option, so that one list of them serves a whole script, but show only those that count.
std::vector<Option> optionsForHours(const std::vector<Option>& files) {
    const std::vector<Option> first{
        {"plan", "PLAN.csv", "The plan, with the columns from, to and circuits, or kind, row and count."},
        {"run", "NAME", "Take the plan of this run of a study file instead."}};
    std::vector<Option> rules = studyOptions();
    for (Option& option : rules)
        option.isHidden =
            QStringList{"dispatch", "redispatch", "slack", "shed-tolerance", "objective", "budget", "growth"}.contains(
                option.name);
    const std::vector<Option> last{threadsOption, {"quiet", "", "Print no progress."}, jsonOption};
    return first + rules + files + last;
}

} // namespace

Verb simulateVerb() {
    std::vector<Option> files{{"csv", "FOLDER", "Write all the following tables into this folder."}};
    for (const SimulationFileSpec& spec : simulationFiles())
        files.push_back({spec.option, "FILE.csv", spec.help});
    return {"simulate",
            {"CASE"},
            "Dispatch every hour at least cost, with or without a plan.",
            optionsForHours(files),
            runSimulate};
}

Verb appraiseVerb() {
    const std::vector<Option> files{
        {"csv", "FILE.csv", "Write each project's charge, benefits and their parts."},
        {"summary", "FILE.csv", "Write the cost without the plan and with it, part by part."},
        {"report", "FILE.pdf|html", "Write the cost-benefit report."}};
    return {"appraise",
            {"CASE"},
            "Set each project's yearly benefit against its charge.",
            optionsForHours(files),
            runAppraise};
}

} // namespace gridwright::cli
