#include "engine/io/report.h"

#include "engine/io/ac_tables.h"
#include "engine/io/comparison_tables.h"
#include "engine/io/plan_content.h"
#include "engine/study/generation_wording.h"
#include "engine/study/registry.h"
#include "engine/study/wording.h"

#include <QDate>

namespace gridwright {
namespace {

constexpr const char* styleSheet = R"(
body { font-family: 'DejaVu Sans', Verdana, sans-serif; color: #1c2128; background: white; }
h1 { font-size: x-large; margin-bottom: 2px; }
h2 { font-size: large; color: #1f66c1; margin-top: 22px; margin-bottom: 6px; }
p { margin-top: 6px; margin-bottom: 6px; }
table { border-collapse: collapse; margin-top: 6px; margin-bottom: 6px; }
th { border-bottom: 1px solid #656d78; vertical-align: bottom; }
td { border-bottom: 1px solid #dde1e6; }
th, td { padding: 3px 6px; }
.note { color: #656d78; }
.outcome { font-size: large; font-weight: bold; margin-top: 12px; }
.warning { color: #9a5f00; }
)";

/// QTextDocument would apply these too, and badly.
constexpr const char* browserStyleSheet = R"(
body { font-size: 14px; line-height: 1.45; max-width: 860px; margin: 24px auto; padding: 0 16px; }
img { max-width: 100%; height: auto; }
h2 { break-after: avoid; }
)";

QString escaped(const std::string& text) {
    return QString::fromStdString(text).toHtmlEscaped().replace('\n', "<br>");
}

/// All text that it is given is plain.
class ReportWriter {
public:
    explicit ReportWriter(const FigureMaker& makeFigure) : makeFigure_(makeFigure) {}

    void element(const char* tag, const std::string& text, const QString& style = {}) {
        if (!text.empty())
            html_ +=
                QString("<%1%2>%3</%1>\n").arg(tag, style.isEmpty() ? "" : " class=\"" + style + '"', escaped(text));
    }
    void heading(const std::string& text) { element("h2", text); }
    void paragraph(const std::string& text, const QString& style = {}) { element("p", text, style); }

    /// A wide table is cut into several, which repeat its first column.
    void table(const ResultTable& whole) {
        constexpr int mostBesideFirst = 6;
        const ResultTable shown = whole.forReaders();
        const int others = countOf(shown.columns) - 1;
        const int pieces = std::max(1, (others + mostBesideFirst - 1) / mostBesideFirst);
        const int width = (others + pieces - 1) / pieces;
        for (int piece = 0; piece < pieces; ++piece) {
            std::vector<int> columns{0};
            for (int column = 1 + piece * width; column <= std::min(others, (piece + 1) * width); ++column)
                columns.push_back(column);
            addColumns(shown, columns);
        }
    }

    void figure(Product product, const Subject& subject, const std::string& caption) {
        const ReportFigure made = makeFigure_(product, subject);
        html_ +=
            QString("<p><img src=\"%1\" width=\"%2\" height=\"%3\" alt=\"%4\"></p>\n")
                .arg(made.source, QString::number(made.width), QString::number(made.height), specOf(product).title);
        paragraph(caption, "note");
    }

    const QString& html() const { return html_; }

private:
    void addColumns(const ResultTable& shown, const std::vector<int>& columns) {
        const auto addRow = [&](const char* tag, const std::function<std::string(int)>& textIn) {
            html_ += "<tr>";
            for (const int column : columns)
                html_ += QString("<%1 align=\"%2\">%3</%1>")
                             .arg(tag, shown.columns[column].numeric ? "right" : "left", escaped(textIn(column)));
            html_ += "</tr>\n";
        };
        html_ += "<table width=\"100%\">\n<thead>";
        addRow("th", [&](int column) { return shown.columns[column].title; });
        html_ += "</thead>";
        for (const std::vector<ResultCell>& cells : shown.rows)
            addRow("td", [&](int column) { return cells[column].text; });
        html_ += "</table>\n";
    }

    const FigureMaker& makeFigure_;
    QString html_;
};

std::string methodInWords(const Run& run) {
    const RunRequest& request = run.request;
    if (request.algorithm.empty())
        return "The plan was given, and checked.";
    const Algorithm* algorithm = findAlgorithm(request.algorithm, run.network->kind());
    std::vector<std::string> values;
    if (!algorithm || algorithm->usesSeed)
        values.push_back(concat("seed ", request.seed));
    for (const auto& [name, value] : request.parameters)
        values.push_back(concat(name, " ", formatExact(value)));
    const std::string ending = endingInWords(run.ending);
    return concat("The algorithm was ", request.algorithm, algorithm ? concat(" (", algorithm->title, ")") : "",
                  values.empty() ? "" : concat(", with ", listInWords(values, 50)), ". It made ",
                  countInWords(run.evaluations, "evaluation"), " in ", run.seconds, " s",
                  run.plan ? concat(", and found its plan after ", run.secondsToBest, " s") : "",
                  ending.empty() ? "." : concat(" (", ending, ")."));
}

void writeOutcome(ReportWriter& out, const Run& run) {
    std::string outcome;
    if (run.verdict && run.verdict->adequateYears && run.verdict->feasible)
        outcome = concat(countInWords(*run.verdict->adequateYears, "year"), " of adequacy for ");
    if (run.verdict)
        outcome += run.network->costText(run.verdict->cost) + ". ";
    out.paragraph(concat(outcome, statusInWords(run), "."), "outcome");
}

void writeVerification(ReportWriter& out, const Subject& subject, const FlowComparison& flows) {
    const Run& run = *subject.run;
    out.heading("Verification");
    if (run.verdict) {
        for (const std::string& sentence : verdictInWords(*subject.network, run.settings, *run.verdict))
            out.paragraph(sentence);
    }
    for (const std::string& note : run.notes)
        out.paragraph(note, "warning");
    ResultTable loaded = flowsTable(*subject.network, subject.situation, flows);
    if (loaded.rows.empty())
        return;
    std::ranges::stable_sort(loaded.rows, std::greater(), [](const std::vector<ResultCell>& cells) {
        const double loading = cells.back().number.value_or(0);
        return loading == infinity ? -1 : loading;
    });
    loaded.rows.resize(std::min<std::size_t>(loaded.rows.size(), 10));
    const std::string condition = subject.network->conditionLabel(subject.situation.stage, subject.situation.scenario);
    out.paragraph(concat("The most heavily loaded corridors of the intact network",
                         condition.empty() ? "" : concat(" (", condition, ")"), ":"));
    out.table(loaded);
}

void writeAcCheck(ReportWriter& out, const Case& network, const AcCheck& ac) {
    if (ac.outcome == AcCheck::Outcome::MissingData)
        return out.paragraph("These checks are on the DC model. The case lacks the data for an AC check.", "note");
    out.heading("AC check");
    out.paragraph(acHeadline(ac), ac.outcome == AcCheck::Outcome::WithinLimits ? "" : "warning");
    std::string details = "It is that of the intact network.";
    for (const std::string& sentence : acDetails(network, ac))
        details += ' ' + sentence;
    out.paragraph(details);
    constexpr int mostRows = 20;
    ResultTable broken = acViolationsTable(network, ac);
    if (broken.rows.empty())
        return;
    const int more = countOf(broken.rows) - mostRows;
    broken.rows.resize(std::min(countOf(broken.rows), mostRows));
    out.table(broken);
    out.paragraph(more > 0 ? concat("And ", more, " more.") : "", "note");
}

void writeCostBreakdown(ReportWriter& out, const Case& system, const Verdict& verdict) {
    ResultTable table{{{"part", "All stages", "", false}, {"cost", titleWithUnit("Discounted cost", system.costUnit)}}};
    for (const NamedCost& part : costBreakdown(verdict))
        table.rows.push_back({part.name, ResultCell(part.millions, 1)});
    table.rows.push_back({std::string("Total"), ResultCell(verdict.cost, 1)});
    out.heading("Costs");
    out.table(table);
}

void writeComparison(ReportWriter& out, const Subject& subject) {
    const Comparison& comparison = subject.comparison;
    out.heading("Comparison");
    RunList samples;
    for (const Standing& standing : comparison.standings)
        samples.push_back(standing.series.runs.front());
    for (const auto& campaign : campaignsOf(samples))
        out.paragraph(concat(campaign->name, ": ", campaign->budgetInWords(), ", each on one thread."));
    out.paragraph(concat("The ranked runs are on ", comparison.reference->network->name, ", with ",
                         settingsInWords(*comparison.reference->network, comparison.reference->settings), ". ",
                         comparison.basisInWords()));
    for (const std::string& warning : comparison.warnings)
        out.paragraph(warning, "warning");
    out.table(standingsTable(comparison));
    out.paragraph("Time and evaluations are the medians up to each run's best plan. p is that of the two-sided "
                  "rank-sum test against the leader, with Holm's correction.",
                  "note");
    out.figure(Product::Convergence, subject,
               concat("The median of the best feasible plan so far. The band spans ",
                      subject.plot.wholeRange ? "all" : "the middle half", " of the runs."));
    out.figure(Product::BoxPlot, subject, "Each run's result, with the median, the quartiles and the range.");
    out.figure(Product::TimeToTarget, subject, "The share of the runs that had succeeded.");
    if (const ResultTable plans = plansTable(comparison); !plans.rows.empty()) {
        out.heading("The best plan of each");
        out.table(plans);
    }
}

} // namespace

QString reportTitle(const Subject& subject) {
    const QString name = QString::fromStdString(subject.network->name);
    return name.isEmpty() ? "Expansion study" : name + ": expansion study";
}

QString reportHtml(const Subject& subject, const FlowComparison& flows, const AcCheck& ac, bool forBrowser,
                   const FigureMaker& makeFigure) {
    const Case& network = *subject.network;
    const Run& run = *subject.run;
    ReportWriter out(makeFigure);
    out.element("h1", reportTitle(subject).toStdString());
    out.paragraph(concat(run.name, " · ", QDate::currentDate().toString(Qt::ISODate).toStdString(),
                         " · Gridwright " GRIDWRIGHT_VERSION),
                  "note");
    writeOutcome(out, run);
    out.paragraph(network.description);
    out.paragraph(network.credit, "note");

    out.heading("Assumptions");
    out.table(assumptionsTable(network, run.settings));
    if (run.plan && run.verdict) {
        out.heading("Plan");
        const ResultTable plan = planTable(network, *run.plan, *run.verdict);
        plan.rows.empty() ? out.paragraph("It builds nothing.") : out.table(plan);
    }
    if (network.generation && run.verdict)
        writeCostBreakdown(out, network, *run.verdict);
    writeVerification(out, subject, flows);
    if (!network.generation)
        writeAcCheck(out, network, ac);
    if (!whyUnavailable(Product::Diagram, subject)) {
        out.heading(network.generation ? "Capacity" : "Diagram");
        out.figure(Product::Diagram, subject, "");
    }

    out.heading("Convergence");
    out.paragraph(methodInWords(run));
    if (!improvementsOf(run, subject.plot.effort).empty()) {
        Subject alone = subject;
        alone.comparison = subject.runAlone();
        out.figure(Product::Convergence, alone, "The best feasible plan in the course of this run.");
    }
    if (subject.comparesRuns())
        writeComparison(out, subject);
    return QString("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                   "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                   "<title>%1</title>\n<style>%2</style>\n</head>\n<body>\n%3</body>\n</html>\n")
        .arg(reportTitle(subject).toHtmlEscaped(), QString(styleSheet) + (forBrowser ? browserStyleSheet : ""),
             out.html());
}

} // namespace gridwright
