// The verbs that solve nothing.
#include "app/cli/text_table.h"
#include "app/cli/verbs.h"
#include "engine/io/examples.h"
#include "engine/io/json_text.h"
#include "engine/io/open.h"
#include "engine/study/registry.h"

#include <iostream>

namespace gridwright::cli {
namespace {

/// A default that scales with the case is given as a range.
std::pair<double, double> defaultsOf(const ParameterSpec& spec) {
    return {spec.defaultFor({1, 1}), spec.defaultFor({100000, 1})};
}

Json libraryToJson() {
    const auto parameterToJson = [](const ParameterSpec& spec) {
        const auto [small, large] = defaultsOf(spec);
        return Json::row({{"name", spec.name},
                          {"min", spec.min},
                          {"max", spec.max},
                          {"default_small_case", small},
                          {"default_large_case", large},
                          {"help", spec.help}});
    };
    const auto algorithmToJson = [&](const Algorithm& algorithm) {
        return Json::block({{"name", algorithm.name},
                            {"description", algorithm.description},
                            {"parameters", Json::list(algorithm.parameters, parameterToJson)}});
    };
    const auto exampleToJson = [](const QString& name) {
        const Case network = loadExample(name).network;
        return Json::row(
            {{"name", name.toStdString()}, {"description", network.description}, {"credit", network.credit}});
    };
    return Json::block({{"algorithms", Json::list(algorithms(), algorithmToJson)},
                        {"generation_algorithms", Json::list(algorithms(StudyKind::Generation), algorithmToJson)},
                        {"examples", Json::list(exampleNames(), exampleToJson)}});
}

void printAlgorithms(StudyKind kind) {
    for (const Algorithm& algorithm : algorithms(kind)) {
        std::cout << '\n' << algorithm.name << ": " << algorithm.description << '\n';
        TextTable rows;
        for (const ParameterSpec& spec : algorithm.parameters) {
            const auto [small, large] = defaultsOf(spec);
            rows.push_back({spec.name, small == large ? concat(small) : concat(small, " to ", large), spec.help});
        }
        print(std::cout, rows, "lrl");
    }
}

Exit runList(const Arguments& arguments) {
    if (arguments.has("json")) {
        std::cout << libraryToJson().text() << '\n';
        return Exit::Done;
    }
    TextTable examples;
    for (const QString& name : exampleNames())
        examples.push_back({name.toStdString(), loadExample(name).network.description});
    std::cout << "Examples\n\n";
    print(std::cout, examples, "ll");
    std::cout << "\nAlgorithms, the default first, with their parameters. A range of defaults scales with the case.\n";
    printAlgorithms(StudyKind::Transmission);
    std::cout << "\nAlgorithms for generation cases.\n";
    printAlgorithms(StudyKind::Generation);
    return Exit::Done;
}

Exit runConvert(const Arguments& arguments) {
    for (const std::string& warning : writeStudy(arguments.openStudy(), arguments.operands().back()))
        warn(warning);
    return Exit::Done;
}

} // namespace

Verb listVerb() {
    return {"list", {}, "List the examples, the algorithms and their parameters.", {jsonOption}, runList};
}

Verb convertVerb() {
    return {"convert",
            {"IN", "OUT"},
            "Write a .gridwright study, a CSV folder, or the model as .lp or .mps.",
            studyOptions(),
            runConvert};
}

} // namespace gridwright::cli
