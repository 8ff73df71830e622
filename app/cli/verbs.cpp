#include "app/cli/verbs.h"

#include "app/cli/text_table.h"
#include "engine/model/finding.h"
#include "engine/model/text.h"

#include <iostream>

namespace gridwright::cli {
namespace {

std::string usageOf(const Verb& verb) {
    return (QStringList{verb.name} + verb.operands).join(' ').toStdString();
}

void printOverview(std::ostream& out, const std::vector<Verb>& verbs) {
    out << "Gridwright plans the expansion of power systems.\n\nUsage: gridwright-cli VERB [OPTIONS]\n\n";
    TextTable rows;
    for (const Verb& verb : verbs)
        rows.push_back({usageOf(verb), verb.summary});
    print(out, rows, "ll");
    out << "\nCASE is a study file, a folder of CSV files, a .m or .raw file, or an example such as garver6.\n"
           "gridwright-cli VERB --help lists a verb's options, and --version prints the version.\n"
           "Exit status: 0 done, 1 no feasible plan, 2 bad input.\n";
}

void printHelp(const Verb& verb) {
    std::cout << verb.summary << "\n\nUsage: gridwright-cli " << usageOf(verb) << " [OPTIONS]\n\n";
    TextTable rows;
    for (const Option& option : verb.options)
        rows.push_back({concat("--", option.name, " ", option.value), option.help});
    print(std::cout, rows, "ll");
}

Exit dispatch(const QStringList& words) {
    const std::vector<Verb> verbs{listVerb(),    prepareVerb(), solveVerb(),  checkVerb(),  flowVerb(),
                                  compareVerb(), mergeVerb(),   exportVerb(), convertVerb()};
    if (words.empty()) {
        printOverview(std::cerr, verbs);
        return Exit::BadInput;
    }
    if (words.contains("--version")) {
        std::cout << "Gridwright " GRIDWRIGHT_VERSION "\n";
        return Exit::Done;
    }
    const bool wantsHelp = words.contains("--help") || words.contains("-h") || words.front() == "help";
    const auto verb = std::ranges::find_if(verbs, [&](const Verb& known) { return words.front() == known.name; });
    if (wantsHelp) {
        verb == verbs.end() ? printOverview(std::cout, verbs) : printHelp(*verb);
        return Exit::Done;
    }
    if (verb == verbs.end())
        throw InputError(concat("There is no verb \"", words.front().toStdString(), "\". --help lists them."));
    const Arguments arguments(words.mid(1), verb->options);
    const qsizetype given = arguments.operands().size();
    const bool repeats = !verb->operands.empty() && verb->operands.back().endsWith("...");
    if (given < verb->operands.size() || (given > verb->operands.size() && !repeats))
        throw InputError(
            concat(given < verb->operands.size()
                       ? concat(verb->operands[given].toStdString(), " is missing.")
                       : concat("\"", arguments.operands().back().toStdString(), "\" is one word too many."),
                   " Usage: gridwright-cli ", usageOf(*verb), " [OPTIONS]"));
    return verb->run(arguments);
}

} // namespace

Exit run(const QStringList& words) {
    try {
        const Exit exit = dispatch(words);
        if (!std::cout.flush())
            throw InputError("The output could not be written. Check the space on the disk.");
        return exit;
    } catch (const std::bad_alloc&) {
        std::cerr << "Error: there is not enough memory for this study.\n";
    } catch (const std::exception& error) {
        std::cerr << "Error: " << error.what() << '\n';
    }
    return Exit::BadInput;
}

} // namespace gridwright::cli
