#pragma once

#include "engine/formats/open.h"
#include "engine/model/finding.h"
#include "engine/model/names.h"
#include "engine/study/run.h"
#include "engine/study/study_kind.h"

#include <QCommandLineParser>

namespace gridwright::cli {

struct Option {
    const char* name;
    const char* value; ///< As --help shows it; empty for a flag.
    const char* help;
    bool isHidden = false; ///< It is taken, but --help leaves it out.
};

inline constexpr Option threadsOption{"threads", "N", "How many threads to use (default: all cores)."};

/// How the case is read.
std::vector<Option> caseOptions();
std::vector<Option> studyOptions();
std::vector<Option> requestOptions();

/// A verb's arguments. Whatever is wrong with them is an InputError.
class Arguments {
public:
    Arguments(const QStringList& words, const std::vector<Option>& options);

    QStringList operands() const { return parser_.positionalArguments(); }
    bool has(const QString& option) const { return parser_.optionNames().contains(option); }
    QString text(const QString& option) const { return parser_.value(option); }
    /// Of an option that may be repeated.
    QStringList texts(const QString& option) const { return has(option) ? parser_.values(option) : QStringList(); }
    double number(const QString& option) const;
    std::int64_t integer(const QString& option, std::int64_t least, std::int64_t most) const;
    /// Leaves the target alone if the option is not given.
    template <class Enum>
    void readChoice(const QString& option, Enum& target) const;

    /// The case that the first operand names, with the options laid over its own settings. Warns on standard error.
    /// If `request` is given, the options of a run go there, and the study keeps its own.
    OpenedStudy open(RunRequest* request = nullptr) const;
    Study openStudy(RunRequest* request = nullptr) const { return open(request).study; }
    /// The same for a verb that dispatches the hours, whatever the study's own objective.
    Study openForHours() const;

private:
    OpenedStudy openWithOptions(RunRequest* request) const;
    void applyTo(Case& network) const;
    void addListedContingencies(Study& study) const;
    void applyTo(Settings& settings) const;
    void applyTo(RunRequest& request, const StudyKind& kind) const;

    void requireFreeDispatch(const Settings& settings) const;
    void warnOfIdleRules(const Settings& settings) const;

    QCommandLineParser parser_;
    bool takesRequest_ = false;   ///< Whether the verb searches for plans.
    bool takesObjective_ = false; ///< One that does not, such as `flow`, is about the peak in any study.
};

template <class Enum>
void Arguments::readChoice(const QString& option, Enum& target) const {
    if (!has(option))
        return;
    const std::optional<Enum> choice = fromName<Enum>(text(option).toLower().toStdString());
    if (!choice)
        throw InputError(
            concat("--", option.toStdString(), ": ", unknownNameMessage<Enum>(text(option).toStdString())));
    target = *choice;
}

/// Adds "PARAMETER=VALUE" to the values. `option` is for the message.
void readAssignment(const char* option, const QString& assignment, ParameterValues& values);

/// The scenario that --scenario names or numbers; without it, the first.
int scenarioOf(const Arguments& arguments, const Case& network);

/// Reads a plan, and warns of what it leaves out.
Plan readPlan(const Case& network, const QString& path);

/// A mistyped folder should not cost the whole run.
void requireWritableFolders(const Arguments& arguments);

/// The same for the files that these options name. None may be a part of the case, the plan, or another of them.
void requireResultFiles(const Arguments& arguments, const QStringList& options);

/// The same, and --output must not put a study file in the place of a MATPOWER or PSS/E case, or of the --csv.
void requireStudyOutput(const Arguments& arguments);

void warn(const std::string& message);

} // namespace gridwright::cli
