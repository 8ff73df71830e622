#include "ui/export/drawn_products.h"

#include "engine/export/drawing_request.h"
#include "engine/formats/common/files.h"
#include "engine/report/report.h"
#include "engine/report/simulation_tables.h"
#include "ui/common/text.h"
#include "ui/compare/comparison_plots.h"
#include "ui/export/map_figure.h"
#include "ui/export/paper.h"
#include "ui/export/price_figure.h"
#include "ui/generation/stage_chart.h"
#include "ui/run/run_text.h"
#include "ui/simulation/hour_picture.h"

#include <QApplication>
#include <QLoggingCategory>

#include <iostream>

namespace gridwright {
namespace {

QString diagramCaption(const Subject& subject) {
    QStringList parts{toQt(subject.network->name),
                      toQt(subject.network->conditionLabel(subject.situation.stage, subject.situation.scenario)),
                      subject.run ? QString("%1: %2").arg(toQt(subject.run->name), outcomeText(*subject.run))
                                  : QObject::tr("the existing network")};
    parts.removeAll(QString());
    return capitalised(parts.join(", "));
}

Figure figureOf(Product product, const Subject& subject, const DrawingInputs& inputs) {
    if (product == Product::Diagram && !kindOf(*subject.network).hasNetwork()) {
        StageChart chart(StageChart::Kind::Capacity);
        chart.setPalette(paperPalette());
        chart.present(*subject.network, subject.run->verdict.value_or(Verdict()));
        return plotFigure(chart, {760, 400});
    }
    if (product == Product::Diagram)
        return inputs.diagram;
    const std::unique_ptr<ComparisonPlot> plot(makeComparisonPlot(product));
    plot->setPalette(paperPalette());
    plot->present(subject.comparison, subject.plot);
    return plotFigure(*plot, plot->paperSize());
}

/// The mean flows and prices, as the studio shows a whole year.
void showYearsMeans(diagram::Scene& scene, const Simulation& simulation, const Situation& situation) {
    const SimulatedYear& year = simulatedYearOf(simulation, situation);
    if (year.stage != situation.stage)
        return;
    HourPicture picture = pictureOfYear(*standingIn(simulation, year), year, Timeline(simulation.network->hours));
    picture.state.priceSteps = meanPriceSteps(year);
    scene.overlay.simulated = std::make_shared<const SimulatedState>(std::move(picture.state));
    scene.overlay.flows = std::make_shared<const FlowReport>(std::move(picture.flows));
    scene.overlay.caption += QObject::tr(" · means over the year");
}

QByteArray withFiguresInside(QString html, const std::map<QString, Figure>& figures) {
    for (const auto& [name, figure] : figures)
        html.replace(QString("src=\"%1\"").arg(name),
                     "src=\"data:image/svg+xml;base64," + figure.toFile("svg").toBase64() + '"');
    return html.toUtf8();
}

} // namespace

DrawingInputs prepareDrawing(Product product, const Subject& subject, const std::stop_token& stop) {
    if (!kindOf(*subject.network).hasNetwork() || (product != Product::Diagram && product != Product::Report))
        return {};
    const bool inReport = product == Product::Report;
    const bool isOfPeak = subject.settings.objective != Objective::TotalCost;
    DrawingInputs inputs;
    if (inReport)
        inputs.findings = examinePlan(*subject.network, *subject.run, subject.situation, stop, subject.appraised);
    else if (isOfPeak)
        inputs.findings.flows =
            checkedFlows(*subject.network, subject.settings, subject.plan(), subject.situation, stop);
    diagram::Scene scene{
        .network = subject.network,
        .overlay = {.plan = std::make_shared<const Plan>(subject.plan()),
                    .flows = isOfPeak ? std::make_shared<const FlowReport>(inputs.findings.flows.after) : nullptr,
                    .caption = diagramCaption(subject)},
        .stage = subject.situation.stage,
        .scenario = subject.situation.scenario,
        .dispatch = subject.settings.dispatch};
    if (!isOfPeak && inputs.findings.costs)
        showYearsMeans(scene, inputs.findings.costs->after, subject.situation);
    else if (const auto simulation = !isOfPeak && !inReport
                                         ? simulate(subject.network, subject.settings, subject.plan(), {.stop = stop})
                                         : std::nullopt)
        showYearsMeans(scene, *simulation, subject.situation);
    if (!stop.stop_requested())
        inputs.diagram = diagramFigure(scene, inReport ? diagram::Picture::pageSize : diagram::Picture::posterSize);
    for (const PlanMap& map : inputs.findings.maps) {
        if (!stop.stop_requested())
            inputs.maps.push_back(mapFigure(scene, map));
    }
    return inputs;
}

std::function<QByteArray()> composeProduct(Product product, const Subject& subject, const DrawingInputs& inputs,
                                           const QString& suffix) {
    if (product != Product::Report)
        return [figure = figureOf(product, subject, inputs), suffix] { return figure.toFile(suffix); };
    std::map<QString, Figure> figures;
    const auto keep = [&](const Figure& figure) {
        const QString name = QString("figure%1").arg(figures.size());
        figures[name] = figure;
        return HtmlWriter::Picture{name, figure.size.width(), figure.size.height()};
    };
    const QString html = reportHtml(
        subject, inputs.findings, suffix == "html",
        [&](Product drawn, const Subject& own) { return keep(figureOf(drawn, own, inputs)); },
        [&](int map) { return keep(inputs.maps.at(map)); },
        [&] {
            return keep(inputs.findings.costs ? priceFigure(*inputs.findings.costs, subject.situation) : Figure());
        });
    return [html, figures, suffix, title = reportTitle(subject)] {
        return suffix == "pdf" ? htmlToPdf(html, title, figures) : withFiguresInside(html, figures);
    };
}

int drawForCommandLine(int argc, char** argv) {
    qputenv("QT_QPA_PLATFORM", "offscreen");
    // A desktop's theme would look for its display.
    qunsetenv("QT_QPA_PLATFORMTHEME");
    QApplication::setDesktopSettingsAware(false);
    // Such as that on a missing XDG_RUNTIME_DIR, which a batch job does not need.
    QLoggingCategory::setFilterRules("default.warning=false");
    const QApplication application(argc, argv);
    QApplication::setFont(QFont("DejaVu Sans", 9));
    try {
        QFile input;
        input.open(stdin, QIODevice::ReadOnly);
        const DrawingRequest request = drawingRequestFromBytes(input.readAll());
        const Subject subject = request.subject();
        std::string failures;
        for (const auto& [product, path] : request.files) {
            try {
                writeFile(path, composeProduct(product, subject, prepareDrawing(product, subject),
                                               QFileInfo(path).suffix().toLower())());
            } catch (const InputError& error) {
                failures += concat("Error: ", error.what(), "\n");
            }
        }
        std::cerr << failures;
        return failures.empty() ? 0 : 2;
    } catch (const std::exception& error) {
        std::cerr << "Error: " << error.what() << '\n';
        return 2;
    }
}

} // namespace gridwright
