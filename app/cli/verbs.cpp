#include "app/cli/verbs.h"

#include "app/cli/delivery.h"
#include "app/cli/help.h"
#include "engine/model/finding.h"
#include "engine/model/text.h"

#include <iostream>

namespace gridwright::cli {
namespace {

Exit dispatch(const QStringList& words) {
    std::vector<Verb> verbs{listVerb(),     prepareVerb(),  solveVerb(),       checkVerb(),
                            simulateVerb(), appraiseVerb(), reliabilityVerb(), flowVerb(),
                            compareVerb(),  mergeVerb(),    exportVerb(),      convertVerb()};
    for (Verb& verb : verbs) {
        if (verb.operands.contains("CASE") || verb.operands.contains("IN"))
            verb.options = verb.options + caseOptions();
    }
    if (words.empty()) {
        printOverview(std::cerr, verbs);
        return Exit::BadInput;
    }
    if (words.contains("--version")) {
        std::cout << "Gridwright " GRIDWRIGHT_VERSION "\n";
        return Exit::Done;
    }
    if (words.front() == "--man-page") {
        printManPage(std::cout, verbs);
        return Exit::Done;
    }
    const bool wantsHelp = words.contains("--help") || words.contains("-h") || words.front() == "help";
    const auto verb = std::ranges::find_if(verbs, [&](const Verb& known) { return words.front() == known.name; });
    if (wantsHelp) {
        verb == verbs.end() ? printOverview(std::cout, verbs) : printHelp(std::cout, *verb);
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
    const auto namesResult = [&](const Option& option) {
        return arguments.has(option.name) &&
               (QString(option.value).startsWith("FILE.") ||
                QStringList{"output", "csv", "partial-csv", "write-costs"}.contains(option.name));
    };
    outliveReaders(verb->alwaysWrites || std::ranges::any_of(verb->options, namesResult));
    return verb->run(arguments);
}

} // namespace

Exit run(const QStringList& words) {
    try {
        const Exit exit = dispatch(words);
        // A reader that has seen enough, such as `head`, is no failure.
        if (!std::cout.flush() && !outputIsAbandoned())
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
