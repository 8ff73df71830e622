// The verbs that solve nothing.
#include "app/cli/text_table.h"
#include "app/cli/verbs.h"
#include "engine/formats/common/json_text.h"
#include "engine/formats/matpower/matpower_file.h"
#include "engine/formats/open.h"
#include "engine/formats/study/examples.h"
#include "engine/report/products.h"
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
    return Json::block({{"algorithms", Json::list(transmissionKind().algorithms(), algorithmToJson)},
                        {"generation_algorithms", Json::list(generationKind().algorithms(), algorithmToJson)},
                        {"examples", Json::list(exampleNames(), exampleToJson)}});
}

void printAlgorithms(const StudyKind& kind) {
    for (const Algorithm& algorithm : kind.algorithms()) {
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
    printAlgorithms(transmissionKind());
    std::cout << "\nAlgorithms for generation cases.\n";
    printAlgorithms(generationKind());
    return Exit::Done;
}

Exit runConvert(const Arguments& arguments) {
    const Study study = arguments.openStudy();
    const QString path = arguments.operands().back();
    if (!arguments.has("plan") && !arguments.has("run") && !arguments.has("scenario")) {
        std::ranges::for_each(writeStudy(study, path), warn);
        return Exit::Done;
    }
    if (!path.endsWith(".m", Qt::CaseInsensitive))
        throw InputError("--plan, --run and --scenario are for a MATPOWER case. End OUT in .m, or leave them out.");
    if (arguments.has("plan") && arguments.has("run"))
        throw InputError("Only one plan can be built. Give --plan or --run, not both.");
    Subject subject = arguments.has("run") ? chooseSubject(study, arguments.text("run").toStdString(), {})
                                           : subjectOf(study, nullptr, {});
    if (const auto reason = whyUnavailable(arguments.has("run") ? Product::Plan : Product::Matpower, subject))
        throw InputError(*reason);
    if (subject.run && arguments.has("stage"))
        subject.situation.stage = static_cast<int>(arguments.integer("stage", 1, countOf(subject.network->stages))) - 1;
    subject.situation.scenario = scenarioOf(arguments, *subject.network);
    const Plan plan = arguments.has("plan") ? readPlan(study.network, arguments.text("plan")) : subject.plan();
    std::ranges::for_each(writeMatpower(*subject.network, subject.settings, plan, subject.situation, path), warn);
    return Exit::Done;
}

} // namespace

Verb listVerb() {
    return {"list", {}, "List the examples, the algorithms and their parameters.", {jsonOption}, runList};
}

Verb convertVerb() {
    const std::vector<Option> ofMatpower{{"plan", "PLAN.csv", "For .m: write this plan's circuits as built."},
                                         {"run", "NAME", "For .m: write the plan of this run of the study as built."},
                                         {"scenario", "NAME", "For .m: the scenario (default: the first)."}};
    return {"convert",
            {"IN", "OUT"},
            "Write a .gridwright study, a CSV folder, a MATPOWER .m case, or the model as .lp or .mps.",
            studyOptions() + ofMatpower,
            runConvert,
            true};
}

} // namespace gridwright::cli
