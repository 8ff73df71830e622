#include "app/cli/delivery.h"
#include "app/cli/drawing.h"
#include "app/cli/verbs.h"
#include "engine/export/exports.h"
#include "engine/model/finding.h"
#include "engine/model/text.h"

namespace gridwright::cli {
namespace {

PlotOptions plotOptionsOf(const Arguments& arguments) {
    PlotOptions options{.logEffort = !arguments.has("linear-x"),
                        .logValue = !arguments.has("linear-y"),
                        .wholeRange = arguments.has("whole-range")};
    if (arguments.has("against")) {
        const qsizetype effort = QStringList{"time", "evaluations", "iterations"}.indexOf(arguments.text("against"));
        if (effort < 0)
            throw InputError(concat("--against: \"", arguments.text("against").toStdString(),
                                    "\" is not known. The choices are time, evaluations and iterations."));
        options.effort = static_cast<Effort>(effort);
    }
    return options;
}

Exit runExport(const Arguments& arguments) {
    DrawingRequest request{.study = arguments.openStudy(),
                           .runName = arguments.text("run").toStdString(),
                           .campaignName = arguments.text("comparison").toStdString(),
                           .plot = plotOptionsOf(arguments)};
    Subject subject = chooseSubject(request.study, request.runName, request.campaignName);
    subject.situation.scenario = scenarioOf(arguments, *subject.network);
    if (arguments.has("show-stage"))
        subject.situation.stage =
            static_cast<int>(arguments.integer("show-stage", 1, countOf(subject.network->stages))) - 1;
    request.situation = subject.situation;

    std::vector<OutputFile> tables;
    for (const ProductSpec& spec : products()) {
        for (const QString& path : arguments.texts(spec.option)) {
            requireExportable(spec.product, subject, path);
            if (spec.isDrawn())
                request.files.emplace_back(spec.product, path);
            else
                tables.push_back({path, [&subject, product = spec.product](const QString& own) {
                                      return writePlainProduct(product, subject, own);
                                  }});
        }
    }
    if (tables.empty() && request.files.empty())
        throw InputError("Say what to export, such as --report report.pdf. Add --help to see the options.");
    return saveThenPrint(std::move(tables), [&] {
        const Exit exit = request.files.empty() ? Exit::Done : drawInStudio(request);
        std::ranges::for_each(subject.comparison.warnings, warn);
        return exit;
    });
}

} // namespace

Verb exportVerb() {
    std::vector<Option> files;
    for (const ProductSpec& spec : products())
        files.push_back({spec.option,
                         spec.product == Product::Report     ? "FILE.pdf|html"
                         : spec.product == Product::Matpower ? "FILE.m"
                         : spec.isDrawn()                    ? "FILE.png|svg|pdf"
                                                             : "FILE.csv",
                         spec.help});
    const std::vector<Option> choices{
        {"run", "NAME", "The run (default: the last, or the best of a comparison)."},
        {"comparison", "NAME", "The comparison (default: the last)."},
        {"show-stage", "K", "The stage of the diagram or MATPOWER case (default: the last)."},
        {"scenario", "NAME", "Its scenario, by name or number (default: the first)."},
        {"against", "time|evaluations|iterations", "The horizontal axis of the plots (default: time)."},
        {"linear-x", "", "Make it linear, not logarithmic."},
        {"linear-y", "", "Make the cost axis linear."},
        {"whole-range", "", "Let the band span all runs, not their middle half."}};
    return {"export", {"STUDY"}, "Write tables, pictures and reports from a study.", files + choices, runExport, true};
}

} // namespace gridwright::cli
