#include "app/cli/arguments.h"

#include "engine/formats/common/files.h"
#include "engine/formats/contingency_file.h"
#include "engine/formats/csv/csv_folder.h"
#include "engine/formats/csv/csv_table.h"
#include "engine/formats/csv/plan_csv.h"
#include "engine/model/names.h"
#include "engine/model/validation.h"
#include "engine/study/registry.h"

#include <QDir>
#include <QFileInfo>
#include <QRegularExpression>

#include <cmath>
#include <iostream>

namespace gridwright::cli {
namespace {

ColumnChoices columnChoices(const QStringList& assignments) {
    static const QRegularExpression form(R"(^(?:([^:=]+\.(?:csv|tsv|txt)):)?(.+)=\s*(\w*)(?::(.+))?$)",
                                         QRegularExpression::CaseInsensitiveOption);
    ColumnChoices choices;
    for (const QString& assignment : assignments) {
        const QRegularExpressionMatch match = form.match(assignment);
        if (!match.hasMatch())
            throw InputError(concat(
                "--column: \"", assignment.toStdString(),
                "\" will not do. Write HEADER=KEY, such as Verbrauch=load_mw or buses.csv:Verbrauch=load_mw:kW."));
        const auto part = [&](int group) { return match.captured(group).trimmed().toStdString(); };
        choices.push_back({part(1), part(2), headerKey(part(3)), part(4)});
    }
    return choices;
}

void printNotes(const char* title, const std::vector<std::string>& notes) {
    for (const std::string& note : notes)
        std::cerr << title << ": " << note << '\n';
}

void printNotes(const ImportNotes& notes, bool quiet) {
    printNotes("Read", quiet ? std::vector<std::string>() : notes.read);
    printNotes("Adjusted", notes.adjusted);
    printNotes("Left out", notes.leftOut);
}

} // namespace

std::vector<Option> caseOptions() {
    return {{"column", "HEADER=KEY[:UNIT]", "What a column of a CSV case holds. May be repeated."},
            {"emergency-from", "second|third",
             "Which rating of a MATPOWER or PSS/E file holds in an outage (default second)."},
            {"contingencies", "FILE",
             "Add those of a PSS/E .con file, a MATPOWER change table or a CSV file. May be repeated."}};
}

std::vector<Option> studyOptions() {
    return {
        {"dispatch", "fixed|reschedule", "Generators follow their schedule, or move within their limits."},
        {"security", "none|n-1", "With n-1, the plan must withstand each of the outages."},
        {"outages", "all|meshed|listed",
         "The listed contingencies, with every corridor (the default), all but the radial ones, or none."},
        {"emergency-ratings", "on|off", "Whether the corridors' emergency ratings count in an outage (default on)."},
        {"emergency-factor", "FACTOR", "Multiplies the other ratings during an outage (default 1)."},
        {"redispatch", "corrective|preventive", "A new dispatch after each outage (the default), or one for all."},
        {"slack", "reference|distributed", "Who balances a fixed dispatch: the reference (the default), or all units."},
        {"shed-tolerance", "MW", "The shedding that still counts as served (default 0.001)."},
        {"stage", "K", "Study this stage alone, undiscounted."},
        {"objective", "cost|adequacy|total-cost",
         "Least investment, most years without overload within the budget, or least cost over the hours."},
        {"budget", "COST", "The most that a plan may invest."},
        {"growth", "RATE", "Yearly growth after the horizon; 0.05 is 5 % (the default)."},
        {"co2-price", "PRICE", "For the hours: the price of a tonne of CO2, in place of the case's."},
        {"unserved-cost", "PRICE", "For the hours: the cost of a MWh of unserved load, in place of the case's."},
        {"charge-rate", "RATE", "For the hours: the share of an investment charged each year; 0.08 is 8 %."}};
}

std::vector<Option> requestOptions() {
    return {{"seed", "N", "The same seed gives the same plan (default 1)."},
            threadsOption,
            {"time-limit", "SECONDS", "End the search then, with the best plan so far."},
            {"max-evaluations", "N", "End the search after about so many evaluations."},
            {"target", "COST", "End the search once a verified plan costs this much or less."}};
}

Arguments::Arguments(const QStringList& words, const std::vector<Option>& options) {
    parser_.setSingleDashWordOptionMode(QCommandLineParser::ParseAsLongOptions);
    for (const Option& option : options) {
        parser_.addOption({option.name, option.help, option.value});
        takesRequest_ = takesRequest_ || QString(option.name) == "time-limit";
        takesObjective_ = takesObjective_ || QString(option.name) == "objective";
    }
    if (!parser_.parse(QStringList{"gridwright-cli"} + words))
        throw InputError(parser_.errorText().toStdString() + " Add --help to see the options.");
}

double Arguments::number(const QString& option) const {
    if (const std::optional<double> value = parseNumber(text(option).toStdString()))
        return *value;
    throw InputError(concat("--", option.toStdString(), ": \"", text(option).toStdString(),
                            "\" is not a number. Write it with a decimal point and no unit, such as 0.5."));
}

std::int64_t Arguments::integer(const QString& option, std::int64_t least, std::int64_t most) const {
    const double value = parseNumber(text(option).toStdString()).value_or(0.5);
    if (value != std::floor(value) || value < static_cast<double>(least) || value > static_cast<double>(most))
        throw InputError(concat("--", option.toStdString(), ": \"", text(option).toStdString(),
                                "\" will not do. Give a whole number from ", least, " to ", most, "."));
    return static_cast<std::int64_t>(value);
}

void Arguments::applyTo(Settings& settings) const {
    readChoice("dispatch", settings.dispatch);
    readChoice("security", settings.security);
    readChoice("objective", settings.objective);
    readChoice("outages", settings.outages);
    readChoice("redispatch", settings.redispatch);
    readChoice("slack", settings.slack);
    if (has("emergency-ratings")) {
        const QString state = text("emergency-ratings").toLower();
        if (state != "on" && state != "off")
            throw InputError(concat("--emergency-ratings: \"", text("emergency-ratings").toStdString(),
                                    "\" is not known. The choices are on and off."));
        settings.emergencyRatings = state == "on";
    }
    if (has("emergency-factor"))
        settings.emergencyFactor = number("emergency-factor");
    if (has("shed-tolerance"))
        settings.shedToleranceMw = number("shed-tolerance");
    if (has("stage"))
        settings.onlyStage = static_cast<int>(integer("stage", 1, limits::stages)) - 1;
    if (has("budget"))
        settings.budget = number("budget");
    if (has("growth"))
        settings.growthRate = number("growth");
}

void Arguments::applyTo(Case& network) const {
    const auto read = [&](const char* option, double& target, double most, const char* remedy) {
        if (!has(option))
            return;
        target = number(option);
        if (target < 0 || target > most)
            throw InputError(concat("--", option, ": \"", text(option).toStdString(), "\" will not do. ", remedy));
    };
    read("co2-price", network.co2PricePerT, limits::magnitude, "Give the price of a tonne, 0 or more.");
    read("unserved-cost", network.unservedCostPerMwh, limits::magnitude, "Give the cost of a MWh, such as 5000.");
    read("charge-rate", network.annualChargeRate, 1, "Give a share from 0 to 1, such as 0.08 for 8 %.");
}

void Arguments::applyTo(RunRequest& request, const StudyKind& kind) const {
    if (has("algorithm")) {
        const std::string name = algorithmNamed(text("algorithm").toLower().toStdString(), kind).name;
        if (name != (request.algorithm.empty() ? kind.algorithms().front().name : request.algorithm))
            request.parameters.clear();
        request.algorithm = name;
    }
    for (const QString& assignment : texts("set"))
        readAssignment("set", assignment, request.parameters);
    if (has("seed"))
        request.seed = static_cast<std::uint32_t>(integer("seed", 0, std::numeric_limits<std::uint32_t>::max()));
    if (has("threads"))
        request.threads = static_cast<int>(integer("threads", 0, 256));
    if (has("time-limit"))
        request.timeLimitSeconds = number("time-limit");
    if (has("max-evaluations"))
        request.maxEvaluations = integer("max-evaluations", 1, 1'000'000'000'000'000);
    if (has("target"))
        request.targetCost = number("target");
}

void Arguments::addListedContingencies(Study& study) const {
    for (const QString& path : texts("contingencies")) {
        ContingencyFile file = readContingencyFile(path, study.network);
        addContingencies(study.network, file.items, file.notes);
        printNotes(file.notes, has("quiet"));
    }
    if (has("contingencies") && study.settings.security == Security::None && !has("outage"))
        warn("Plans must withstand the listed contingencies only with --security n-1.");
}

/// A study's own dispatch gives way to that of the hours, but what the user asks for here must not be passed over.
void Arguments::requireFreeDispatch(const Settings& settings) const {
    if (has("dispatch") && settings.dispatch == Dispatch::Fixed)
        throw InputError("--dispatch fixed does not go with total cost, which dispatches every hour at least cost. "
                         "Leave it out or, to plan for the peak, solve with --objective cost.");
    if (has("redispatch") && settings.redispatch == Redispatch::Corrective)
        throw InputError(
            "--redispatch corrective does not go with total cost, in which each hour's one dispatch must "
            "hold after every outage. Leave it out or, to plan for the peak, solve with --objective cost.");
}

void Arguments::warnOfIdleRules(const Settings& settings) const {
    const auto warnUnless = [&](bool holds, const char* option, const char* condition) {
        if (has(option) && !holds)
            warn(concat("--", option, " has no effect ", condition, "."));
    };
    // A flow can be asked for during an outage.
    for (const char* option : {"outages", "emergency-ratings", "emergency-factor", "redispatch"})
        warnUnless(settings.security != Security::None || has("outage"), option, "without --security n-1");
    if (settings.objective == Objective::TotalCost && takesObjective_) {
        for (const char* option : {"slack", "shed-tolerance", "growth"})
            warnUnless(false, option, "on the total cost");
        return;
    }
    warnUnless(settings.dispatch == Dispatch::Reschedule, "redispatch", "without --dispatch reschedule");
    warnUnless(settings.dispatch == Dispatch::Fixed, "slack", "without --dispatch fixed");
    for (const char* option : {"co2-price", "unserved-cost", "charge-rate"})
        warnUnless(false, option, "without --objective total-cost");
}

OpenedStudy Arguments::open(RunRequest* request) const {
    OpenedStudy opened = openWithOptions(request);
    const Study& study = opened.study;
    if (study.settings.objective == Objective::TotalCost && takesObjective_) {
        requireNetwork(study.network, "The total cost over the hours");
        requireFreeDispatch(study.settings);
    }
    // A study that is only being written keeps its rules for later.
    if (has("plan") || takesRequest_)
        warnOfIdleRules(study.settings);
    const bool judgesPlans = takesRequest_ || (takesObjective_ && has("plan") && operands().size() == 1);
    if (judgesPlans && !study.network.hours.empty() && study.settings.objective != Objective::TotalCost &&
        !has("objective"))
        warn("This study is about the peak alone. To count the case's hours and running costs, add --objective "
             "total-cost.");
    return opened;
}

Study Arguments::openForHours() const {
    Study study = openWithOptions(nullptr).study;
    if (has("objective") && study.settings.objective != Objective::TotalCost)
        warn("--objective has no effect here: the hours are always priced by their total cost.");
    if (has("budget"))
        warn("--budget has no effect here. `check --objective total-cost` holds a plan against it.");
    study.settings.objective = Objective::TotalCost;
    study.settings.budget.reset();
    requireFreeDispatch(study.settings);
    warnOfIdleRules(study.settings);
    return study;
}

OpenedStudy Arguments::openWithOptions(RunRequest* request) const {
    EmergencyFrom emergencyFrom = EmergencyFrom::Second;
    readChoice("emergency-from", emergencyFrom);
    OpenedStudy opened;
    try {
        opened = gridwright::openStudy(operands().front(), {columnChoices(texts("column"))}, emergencyFrom);
    } catch (const ColumnError& error) {
        throw InputError(concat(error.what(),
                                "\nRename the header, or add --column \"HEADER=KEY\", --column \"HEADER=KEY:UNIT\" or, "
                                "to leave a column out, --column \"HEADER=\". The keys of ",
                                error.question->fileName, " are ", listInWords(error.question->known, 30), "."));
    }
    printNotes(opened.notes, has("quiet"));
    if (has("emergency-from") && !opened.isPowerFlowCase)
        warn("--emergency-from has no effect, since the case is no MATPOWER or PSS/E file.");
    applyTo(opened.study.settings);
    addListedContingencies(opened.study);
    applyTo(opened.study.network);
    applyTo(request ? *request : opened.study.request, kindOf(opened.study.network));
    return opened;
}

void readAssignment(const char* option, const QString& assignment, ParameterValues& values) {
    const QString value = assignment.section('=', 1).trimmed().toLower();
    const std::optional<double> parsed = value == "on" || value == "true"     ? 1
                                         : value == "off" || value == "false" ? 0
                                                                              : parseNumber(value.toStdString());
    if (!parsed)
        throw InputError(concat("--", option, ": \"", assignment.toStdString(),
                                "\" will not do. Write PARAMETER=NUMBER, such as population=50."));
    values[assignment.section('=', 0, 0).trimmed().toStdString()] = *parsed;
}

int scenarioOf(const Arguments& arguments, const Case& network) {
    if (!arguments.has("scenario"))
        return 0;
    const auto found = std::ranges::find(network.scenarios, arguments.text("scenario").toStdString(), &Scenario::name);
    if (found != network.scenarios.end())
        return static_cast<int>(found - network.scenarios.begin());
    return static_cast<int>(arguments.integer("scenario", 1, countOf(network.scenarios))) - 1;
}

Plan readPlan(const Case& network, const QString& path) {
    std::vector<std::string> warnings;
    Plan plan = readPlanCsv(network, path, warnings);
    std::ranges::for_each(warnings, warn);
    return plan;
}

static void requireFolderOf(const Arguments& arguments, const QString& option) {
    if (arguments.has(option) && !QFileInfo(arguments.text(option)).dir().exists())
        throw InputError(concat("--", option.toStdString(), ": there is no folder ",
                                QFileInfo(arguments.text(option)).path().toStdString(), ". Create it first."));
}

void requireWritableFolders(const Arguments& arguments) {
    for (const char* option : {"csv", "partial-csv", "output"})
        requireFolderOf(arguments, option);
}

/// Whether the file is the case, or a table of a case that is a folder of CSV files.
static bool isPartOfCase(const QString& path, const QString& source) {
    if (!QFileInfo(path).isFile())
        return false;
    const QFileInfo opened(source);
    const bool isFolder = opened.isDir() || QStringList{"csv", "tsv", "txt"}.contains(opened.suffix().toLower());
    const std::string stem = tableStemOf(QFileInfo(path).fileName());
    bool isTable = stem == tableKey(Table::Case) || stem == tableKey(Table::Hours);
    const auto compare = [&](Table table, auto) { isTable = isTable || stem == tableKey(table); };
    forEachTable(compare);
    forEachGenerationTable(compare);
    return isSameFile(path, source) ||
           (isFolder && isTable && QFileInfo(path).dir() == (opened.isDir() ? QDir(source) : opened.dir()));
}

static void requireCaseUntouched(const Arguments& arguments, const QString& option) {
    for (const QString& source : arguments.has(option) ? arguments.operands() : QStringList()) {
        if (isPartOfCase(arguments.text(option), source))
            throw InputError(concat("--", option.toStdString(), " would overwrite ",
                                    arguments.text(option).toStdString(),
                                    ", which holds the case. Choose another name."));
    }
}

void requireResultFiles(const Arguments& arguments, const QStringList& options) {
    QStringList taken{"plan"};
    for (const QString& option : options) {
        if (!arguments.has(option))
            continue;
        requireFolderOf(arguments, option);
        requireCaseUntouched(arguments, option);
        for (const QString& other : taken) {
            if (arguments.has(other) && isSameFile(arguments.text(option), arguments.text(other)))
                throw InputError(concat("--", other.toStdString(), " and --", option.toStdString(),
                                        " name the same file. Choose another name for the second."));
        }
        taken << option;
    }
}

void requireStudyOutput(const Arguments& arguments) {
    requireWritableFolders(arguments);
    for (const char* option : {"csv", "partial-csv"})
        requireCaseUntouched(arguments, option);
    if (!arguments.has("output"))
        return;
    const QString path = arguments.text("output");
    if (isPowerFlowFile(path))
        throw InputError("--output writes a study file. End its name in .gridwright; `export --matpower` then writes "
                         "the plan as a MATPOWER case.");
    for (const char* option : {"csv", "partial-csv"}) {
        if (arguments.has(option) && isSameFile(path, arguments.text(option)))
            throw InputError(concat("--output and --", option,
                                    " name the same file. Give the study a name that ends in .gridwright."));
    }
    if (QStringList{"csv", "tsv", "xlsx"}.contains(QFileInfo(path).suffix().toLower()))
        warn(concat("--output writes a study file, so ", path.toStdString(),
                    " will not be a table. End its name in .gridwright; `export` writes a study's tables."));
}

void warn(const std::string& message) {
    std::cerr << "Warning: " << message << '\n';
}

} // namespace gridwright::cli
