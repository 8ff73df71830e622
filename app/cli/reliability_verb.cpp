#include "app/cli/delivery.h"
#include "app/cli/interruption.h"
#include "app/cli/run_output.h"
#include "app/cli/text_table.h"
#include "app/cli/verbs.h"
#include "engine/model/validation.h"
#include "engine/report/reliability_tables.h"
#include "engine/study/reliability_wording.h"
#include "engine/study/wording.h"

#include <iostream>

#include <unistd.h>

namespace gridwright::cli {
namespace {

struct ReliabilityFile {
    Option option;
    ResultTable (*table)(const Reliability&);
};

constexpr std::array reliabilityFiles{
    ReliabilityFile{{"csv", "FILE.csv", "Write the two indices, by cause and in all."}, lossCausesTable},
    ReliabilityFile{{"by-bus", "FILE.csv", "Write them for each bus that sheds load."}, lossBusesTable},
    ReliabilityFile{{"by-outage", "FILE.csv", "Write what the outages of each generator, corridor and link cost."},
                    lossOutagesTable},
    ReliabilityFile{{"curve", "FILE.csv", "Write the indices and their intervals as the samples grow."},
                    lossCurveTable}};

ReliabilityRequest reliabilityRequestOf(const Arguments& arguments, const Study& study) {
    ReliabilityRequest request{.stage = study.settings.onlyStage, .threads = study.request.threads};
    // A study's own seed and time limit are those of its searches.
    if (arguments.has("seed"))
        request.seed = study.request.seed;
    if (arguments.has("time-limit"))
        request.timeLimitSeconds = arguments.number("time-limit");
    if (arguments.has("precision"))
        request.precision = arguments.number("precision");
    request.countsStorage = !arguments.has("without-storage");
    return request;
}

const char* samplingEndKey(SamplingEnd end) {
    return end == SamplingEnd::Precise      ? "precise"
           : end == SamplingEnd::Negligible ? "negligible"
           : end == SamplingEnd::TimeLimit  ? "time_limit"
                                            : "stopped";
}

Json reliabilityToJson(const Reliability& result) {
    const ReliabilityIndices& indices = result.indices;
    const auto& [hours, energyMwh] = indices.total;
    return Json::block({{"case", result.network->name},
                        {"stage", result.stage + 1},
                        {"additions", additionsToJson(*result.network, result.plan)},
                        {"lole_hours", hours.value},
                        {"lole_hours_low", hours.low},
                        {"lole_hours_high", hours.high},
                        {"eens_mwh", energyMwh.value},
                        {"eens_mwh_low", energyMwh.low},
                        {"eens_mwh_high", energyMwh.high},
                        {"lolp", hours.value / result.yearHours},
                        {"year_hours", figureToJson(result.yearHours)},
                        {"demand_mwh", figureToJson(result.demandMwh)},
                        {"confidence", 0.95},
                        {"precision", std::max(hours.precision(), energyMwh.precision())},
                        {"ending", samplingEndKey(result.end)},
                        {"seed", result.request.seed},
                        {"samples", indices.samples},
                        {"loss_samples", indices.lossSamples},
                        {"lp_samples", indices.lpSamples},
                        {"undecided_samples", indices.undecidedSamples},
                        {"seconds", figureToJson(result.seconds)},
                        {"notes", Json::list(result.notes, [](const std::string& note) { return Json(note); })},
                        {"causes", lossCausesTable(result).toJson()},
                        {"buses", lossBusesTable(result).toJson()},
                        {"outages", lossOutagesTable(result).toJson()}});
}

void printLeadingRows(const char* title, ResultTable table, const char* option) {
    constexpr int mostRows = 10;
    const int more = countOf(table.rows) - mostRows;
    if (table.rows.empty())
        return;
    table.rows.resize(std::min(countOf(table.rows), mostRows));
    std::cout << '\n' << title << '\n';
    print(std::cout, table);
    if (more > 0)
        std::cout << "  and " << more << " more, which --" << option << " FILE.csv writes\n";
}

void printReliability(const Reliability& result) {
    const Case& network = *result.network;
    const auto& [hours, energyMwh] = result.indices.total;
    std::cout << network.name << (network.stages.size() > 1 ? concat(", stage ", result.stage + 1) : "") << ", "
              << (result.plan.additions().empty() ? "the existing network"
                                                  : "with " + planInWords(network, result.plan))
              << "\n\n";
    print(std::cout,
          {{"Loss of load (LOLE)", indexInWords(hours, "h"), concat("95 % interval ", intervalInWords(hours), " h")},
           {"Unserved energy (EENS)", indexInWords(energyMwh, "MWh"),
            concat("95 % interval ", intervalInWords(energyMwh), " MWh")}},
          "lll");
    std::cout << '\n' << samplingInWords(result) << " It took " << formatNumber(result.seconds, 2) << " s.\n";
    if (result.indices.lossSamples == 0)
        return;
    printLeadingRows("By cause", lossCausesTable(result), "csv");
    printLeadingRows("The buses that lose most", lossBusesTable(result), "by-bus");
    printLeadingRows("The outages that matter most", lossOutagesTable(result), "by-outage");
}

/// On a terminal, one line of standard error shows the intervals as they narrow.
Reliability estimateWithProgress(std::shared_ptr<const Case> network, const Plan& plan,
                                 const ReliabilityRequest& request, const std::stop_token& stop, bool isQuiet) {
    std::size_t shownLength = 0;
    const ReliabilitySink show = [&](const Reliability& sofar) {
        std::string line = concat("LOLE ", intervalInWords(sofar.indices.total.hours), " h, EENS ",
                                  intervalInWords(sofar.indices.total.energyMwh), " MWh");
        shownLength = std::max(shownLength, line.size());
        line.resize(shownLength, ' ');
        std::cerr << '\r' + line;
    };
    Reliability result = estimateReliability(std::move(network), plan, request, stop,
                                             !isQuiet && isatty(STDERR_FILENO) != 0 ? show : nullptr);
    if (shownLength > 0)
        std::cerr << '\r' << std::string(shownLength, ' ') << '\r';
    return result;
}

Exit runReliability(const Arguments& arguments) {
    QStringList options;
    for (const ReliabilityFile& file : reliabilityFiles)
        options << file.option.name;
    requireResultFiles(arguments, options);
    Study study = arguments.openForHours();
    requireNetwork(study.network, "A reliability study");
    throwIfErrors(validateCase(study.network));
    const Plan plan = arguments.has("plan") ? readPlan(study.network, arguments.text("plan")) : Plan();
    const ReliabilityRequest request = reliabilityRequestOf(arguments, study);

    const Interruption interruption;
    const Reliability result = estimateWithProgress(std::make_shared<const Case>(std::move(study.network)), plan,
                                                    request, interruption.token(), arguments.has("quiet"));
    if (result.indices.samples == 0)
        throw InputError(samplingInWords(result));
    std::vector<OutputFile> files;
    for (const ReliabilityFile& file : reliabilityFiles) {
        if (arguments.has(file.option.name))
            files.push_back({arguments.text(file.option.name), [&](const QString& path) {
                                 file.table(result).saveAsCsv(path);
                                 return std::vector<std::string>();
                             }});
    }
    return saveThenPrint(std::move(files), [&] {
        if (arguments.has("json"))
            std::cout << reliabilityToJson(result).text() << '\n';
        else
            printReliability(result);
        std::cout.flush();
        for (const std::string& note : result.notes)
            std::cerr << note << '\n';
        if (result.indices.undecidedSamples == 0)
            return Exit::Done;
        std::cerr << undecidedInWords(result.indices) << '\n';
        return Exit::NoFeasiblePlan;
    });
}

} // namespace

Verb reliabilityVerb() {
    std::vector<Option> options{
        {"plan", "PLAN.csv", "The plan, with the columns from, to and circuits, or kind, row and count."},
        {"stage", "K", "Study this stage (default: the last)."},
        {"precision", "SHARE", "End once both 95 % intervals lie within this share; 0.05 is ±5 % (the default)."},
        {"time-limit", "SECONDS", "End then, with the intervals so far (default 60)."},
        {"seed", "N", "The same seed gives the same figures (default 1)."},
        {"without-storage", "", "Leave storage out, instead of counting on its full power."}};
    for (const ReliabilityFile& file : reliabilityFiles)
        options.push_back(file.option);
    return {"reliability",
            {"CASE"},
            "Estimate loss-of-load hours and unserved energy from forced outage rates.",
            options + std::vector<Option>{threadsOption, {"quiet", "", "Print no progress."}, jsonOption},
            runReliability};
}

} // namespace gridwright::cli
