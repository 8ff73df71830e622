#include "app/cli/help.h"

#include "app/cli/text_table.h"
#include "engine/model/text.h"

namespace gridwright::cli {
namespace {

constexpr const char* aboutCases =
    "CASE is a study file, a MATPOWER (.m) or PSS/E (.raw) file, a folder of CSV files,\n"
    "or the name of an example, such as garver6.\n";
constexpr const char* aboutExit =
    "0 done, 1 no feasible plan, no AC solution or an hour without a dispatch, 2 bad input.\n";

std::string usageOf(const Option& option) {
    return concat("--", option.name, " ", option.value);
}

/// The empty character in front keeps a leading point or quote from being read as a command.
std::string asRoff(const std::string& text) {
    return "\\&" + QString::fromStdString(text).replace('\\', "\\e").replace('-', "\\-").toStdString() + '\n';
}

} // namespace

std::string usageOf(const Verb& verb) {
    return (QStringList{verb.name} + verb.operands).join(' ').toStdString();
}

void printOverview(std::ostream& out, const std::vector<Verb>& verbs) {
    out << "Gridwright plans the expansion of power systems.\n\nUsage: gridwright-cli VERB [OPTIONS]\n\n";
    TextTable rows;
    for (const Verb& verb : verbs)
        rows.push_back({usageOf(verb), verb.summary});
    print(out, rows, "ll");
    out << '\n'
        << aboutCases << "gridwright-cli VERB --help lists a verb's options, and --version prints the version.\n"
        << "Exit status: " << aboutExit;
}

void printHelp(std::ostream& out, const Verb& verb) {
    out << verb.summary << "\n\nUsage: gridwright-cli " << usageOf(verb) << " [OPTIONS]\n\n";
    TextTable rows;
    for (const Option& option : verb.options) {
        if (!option.isHidden)
            rows.push_back({usageOf(option), option.help});
    }
    print(out, rows, "ll");
}

void printManPage(std::ostream& out, const std::vector<Verb>& verbs) {
    out << ".TH GRIDWRIGHT-CLI 1 \"\" \"Gridwright " GRIDWRIGHT_VERSION "\"\n"
           ".SH NAME\ngridwright-cli \\- plan the expansion of power systems\n"
           ".SH SYNOPSIS\n.B gridwright\\-cli\n.I VERB\n.RI [ OPTIONS ]\n"
           ".SH DESCRIPTION\nResults go to standard output; progress and warnings go to standard error.\n"
        << aboutCases << ".SH VERBS\n";
    for (const Verb& verb : verbs) {
        out << ".SS " << asRoff(usageOf(verb)) << asRoff(verb.summary);
        for (const Option& option : verb.options) {
            if (!option.isHidden)
                out << ".TP\n.B " << asRoff(usageOf(option)) << asRoff(option.help);
        }
    }
    out << ".SH EXIT STATUS\n" << aboutExit << ".SH SEE ALSO\n.BR gridwright (1)\n";
}

} // namespace gridwright::cli
