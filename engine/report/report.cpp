#include "engine/report/report.h"

#include "engine/report/ac_tables.h"
#include "engine/report/comparison_tables.h"
#include "engine/report/cost_sections.h"
#include "engine/report/grid_tables.h"
#include "engine/report/plan_tables.h"
#include "engine/report/run_sentences.h"
#include "engine/report/summary_page.h"
#include "engine/study/violation_wording.h"
#include "engine/study/wording.h"

#include <QDate>

#include <numeric>

namespace gridwright {
namespace {

class Report {
public:
    Report(const Subject& subject, const PlanExamination& findings, const FigureMaker& makeFigure,
           const MapMaker& makeMap, const PriceFigureMaker& drawPrices)
        : subject_(subject), network_(*subject.network), kind_(kindOf(network_)), run_(*subject.run), found_(findings),
          makeFigure_(makeFigure), makeMap_(makeMap), drawPrices_(drawPrices), out_(reportTitle(subject)) {}

    QString write(bool forBrowser) && {
        writeOpening();
        if (run_.settings.objective == Objective::TotalCost) {
            writeCostStudy();
            return out_.page(forBrowser);
        }
        const bool hasLargePlan = found_.isLarge && run_.plan && run_.verdict;
        if (hasLargePlan)
            writeLargePlan();
        else
            writeWholeStudy();
        if (kind_.hasNetwork())
            writeNeed();
        writeTransfers();
        writeVerification();
        if (kind_.hasNetwork())
            writeAcCheck();
        writeMethod();
        if (hasLargePlan && !found_.projects.empty())
            writeProjects();
        return out_.page(forBrowser);
    }

private:
    void figure(Product product, const Subject& shown, const std::string& caption) {
        out_.picture(makeFigure_(product, shown), specOf(product).title, caption);
    }

    /// " (stage 2, scenario B)", or nothing.
    std::string condition() const {
        const std::string label = network_.conditionLabel(subject_.situation.stage, subject_.situation.scenario);
        return label.empty() ? "" : concat(" (", label, ")");
    }

    void writeOpening() {
        out_.paragraph(concat(subject_.comparesRuns() ? "A comparison, and its best plan: " : "", run_.name, " · ",
                              QDate::currentDate().toString(Qt::ISODate).toStdString(),
                              " · Gridwright " GRIDWRIGHT_VERSION),
                       "note");
        out_.paragraph(outcomeInWords(run_), "outcome");
    }

    void writeDescription() {
        out_.paragraph(network_.description);
        out_.paragraph(network_.credit, "note");
    }

    void writeWholeStudy() {
        if (found_.ac.check.fails())
            out_.paragraph(concat("That is on the DC model. ", acHeadline(found_.ac.check), " See the AC check."),
                           "warning");
        writeDescription();
        if (!run_.plan)
            writeLackOfPlan();
        out_.heading("Assumptions");
        out_.table(assumptionsTable(network_, run_.settings));
        if (subject_.comparesRuns())
            writeComparison();
        if (run_.plan && run_.verdict)
            writePlan(*run_.plan, *run_.verdict);
        if (!whyUnavailable(Product::Diagram, subject_)) {
            out_.heading(kind_.hasNetwork() ? "Diagram" : "Capacity");
            figure(Product::Diagram, subject_, "");
        }
    }

    /// Nothing in it comes from the peak: the plan was judged on the hours.
    void writeCostStudy() {
        writeDescription();
        found_.costs ? writeCostSection(out_, *found_.costs) : writeLackOfPlan();
        out_.heading("Assumptions");
        out_.table(assumptionsTable(network_, run_.settings));
        if (subject_.comparesRuns())
            writeComparison();
        if (found_.costs && run_.plan && run_.verdict) {
            writePlan(*run_.plan, *run_.verdict);
            writeBenefitSection(out_, *found_.costs);
            writeOperationSections(out_, *found_.costs, subject_.situation, drawPrices_);
            writeMaps();
        }
        writeVerification();
        out_.paragraph(
            "The study uses the DC model, and takes the case's costs, demand and weather as given. It counts "
            "no benefit from losses, voltages, stability, reserves or competition.",
            "note");
        if (!run_.request.algorithm.empty())
            writeMethod();
    }

    /// The answer comes before what was asked.
    void writeLargePlan() {
        writeSummaryPage(out_, network_, run_, subject_.situation.stage, found_);
        writeMaps();
        out_.heading("Assumptions");
        writeDescription();
        out_.table(assumptionsTable(network_, run_.settings));
        if (subject_.comparesRuns())
            writeComparison();
    }

    /// It may run to many pages, and so comes last.
    void writeProjects() {
        out_.headingOnNewPage(subject_.comparesRuns() ? concat("All projects of ", run_.name) : "All projects");
        for (const ProjectGrouping by : {ProjectGrouping::Area, ProjectGrouping::Stage}) {
            if (subtotals(network_, found_.projects, by).size() > 1)
                out_.table(subtotalsTable(network_, found_.projects, by, countOf(found_.projects)));
        }
        out_.paragraph("A project that is not marked as new adds circuits beside existing ones.", "note");
        out_.table(projectsTable(network_, found_));
    }

    void writeMaps() {
        out_.headingOnNewPage("Where it is built");
        figure(Product::Diagram, subject_, "");
        int unmapped = countOf(found_.projects);
        for (int number = 0; const PlanMap& map : found_.maps) {
            out_.subheading(concat("Map ", number + 1, ": ", map.title));
            out_.picture(makeMap_(number++), QString::fromStdString(map.title),
                         concat(countInWords(countOf(map.built.members), "project"), " for ",
                                network_.costText(map.built.cost), "."));
            unmapped -= countOf(map.built.members);
        }
        if (unmapped > 0 && !found_.maps.empty())
            out_.paragraph(concat("The maps show the places where most is spent. The ",
                                  found_.costs ? "plan" : "list at the end", " has ",
                                  countInWords(unmapped, "further project"), "."),
                           "note");
    }

    void writePlan(const Plan& plan, const Verdict& verdict) {
        out_.heading(subject_.comparesRuns() ? concat("Plan of ", run_.name) : "Plan");
        const ResultTable built = planTable(network_, plan, verdict);
        built.rows.empty() ? out_.paragraph("It builds nothing.") : out_.table(built);
        if (verdict.stages.empty())
            return;
        out_.heading("Fuel mix");
        out_.paragraph("Each fuel's share of the installed capacity, in per cent, under its limits:");
        out_.table(asResultTable(fuelMixTable(network_, verdict)));
        ResultTable costs{{{"", "All stages", "", false}, {"", titleWithUnit("Discounted cost", network_.costUnit)}}};
        for (const NamedCost& part : costBreakdown(verdict))
            costs.rows.push_back({part.name, ResultCell(part.millions, 1)});
        costs.rows.push_back({std::string("Total"), ResultCell(verdict.cost, 1)});
        out_.heading("Costs");
        out_.table(costs);
    }

    void writeSentences(const std::string& title, const std::vector<std::string>& sentences) {
        ResultTable table{{{"", title, "", false}}};
        for (const std::string& sentence : sentences)
            table.rows.push_back({sentence});
        out_.table(table);
    }

    void writeLackOfPlan() {
        const std::vector<std::string> remedies = remediesInWords(run_);
        if (remedies.empty())
            return;
        out_.heading("Why there is no plan");
        if (run_.partial)
            writeSentences("Exceptions", exceptionsInWords(run_));
        else
            out_.paragraph(run_.notes.empty() ? "" : run_.notes.back());
        writeSentences("What to try", remedies);
        if (!run_.partial)
            return;
        out_.heading("A plan for all the rest");
        out_.paragraph(partialPlanInWords(network_, *run_.partial), "warning");
        if (found_.projects.empty())
            return;
        found_.isLarge ? out_.table(projectsTable(network_, found_))
                       : out_.table(planTable(network_, run_.partial->plan, {}));
        out_.paragraph("The diagram and the flows below are those of the existing network, without this plan.", "note");
    }

    void writeLoadings() {
        constexpr int mostRows = 25;
        const CorridorLoadings& loadings = found_.loadings;
        const auto overloaded =
            static_cast<int>(std::ranges::count_if(loadings.corridors, [](const CorridorStrain& own) {
                return own.before.overloaded() || own.after.overloaded();
            }));
        const std::string summary = overloadsSummary(network_, subject_.situation.stage, loadings);
        if (overloaded == 0)
            return out_.paragraph(summary);
        out_.paragraph(
            concat(summary, " Parallel circuits share a row, with the rating and loading of the most loaded one:"));
        out_.table(loadingsTable(network_, loadings, std::min(overloaded, mostRows)));
        if (overloaded > mostRows)
            out_.paragraph(
                concat("And ", overloaded - mostRows, " more, which the export “Overloads by corridor” lists."),
                "note");
    }

    void writeTransfers() {
        if (found_.transfers.empty())
            return;
        out_.heading("Transfers between areas");
        out_.paragraph(concat("With every circuit in service", condition(), ":"));
        out_.table(transfersTable(network_, subject_.situation, found_.transfersBefore, found_.transfers));
    }

    void writeOutages(const std::string& whose, const std::vector<OutageEffect>& ranked, int most) {
        if (ranked.empty())
            return;
        const auto harmful = std::ranges::count_if(ranked, &OutageEffect::doesHarm);
        out_.paragraph(concat(
            whose, condition(), ", ", harmful == 0 ? "none" : toText(harmful), " of ",
            countInWords(countOf(ranked), "outage"), " would overload a further corridor or leave load short",
            run_.settings.dispatch == Dispatch::Fixed ? "" : " until generators are rescheduled", ". The worst:"));
        out_.table(outagesTable(network_, withParallelsGrouped(network_, ranked), most));
    }

    void writeNeed() {
        out_.heading("Why it is needed");
        writeLoadings();
        const std::vector<double>& unservedMw = found_.flows.before.unservedMw;
        if (const double mw = std::reduce(unservedMw.begin(), unservedMw.end()); mw >= 0.05)
            out_.paragraph(
                concat("The existing network", condition(), " leaves ", formatNumber(mw, 1), " MW unserved."));
        writeOutages(buildsOnlyCircuits(network_, subject_.plan()) ? "Without new circuits" : "Without the plan",
                     found_.outagesBefore, 8);
        ResultTable roles{{{"", "Addition", "", false}, {"", "What drives it", "", false}}};
        const ProjectLabels labelOf = kind_.projectLabels(network_);
        const auto addRole = [&](const Addition& own, const std::string& reason) {
            roles.rows.push_back({concat(labelOf(own.project), kind_.stageSuffix(network_, own.stage)), reason});
        };
        // A large plan's list of projects has given its drivers.
        const Verdict verdict = found_.isLarge ? Verdict() : run_.verdict.value_or(Verdict());
        for (const Driver& driver : verdict.drivers)
            addRole(driver.addition, driverInWords(network_, run_.settings, driver));
        for (const CircuitRole& role : found_.roles)
            addRole(role.addition, roleInWords(network_, role));
        if (roles.rows.empty())
            return;
        out_.paragraph(concat(buildsOnlyCircuits(network_, subject_.plan()) ? "One circuit" : "One unit",
                              " of each addition was taken out of the plan in turn:"));
        out_.table(roles);
        if (const int others = countOf(subject_.plan().additions()) - countOf(roles.rows); others > 0)
            out_.paragraph(concat("The other ", others,
                                  " would have taken too long. In the studio, “Why this plan?” "
                                  "examines them all."),
                           "note");
    }

    void writeVerification() {
        out_.heading("Verification");
        if (run_.verdict) {
            for (const std::string& sentence : verdictInWords(network_, run_.settings, *run_.verdict))
                out_.paragraph(sentence);
        }
        out_.paragraph(run_.status == Status::Feasible ? boundInWords(run_) : "");
        for (const std::string& note : notesBesideRemedies(run_))
            out_.paragraph(note, "warning");
        if (const ResultTable loaded = busiestTable(network_, found_.flows, 10); !loaded.rows.empty()) {
            out_.paragraph(concat("The most heavily loaded corridors of the intact network", condition(),
                                  ", before or after the plan:"));
            out_.table(loaded);
        }
        writeOutages("With the plan", found_.outages, 5);
    }

    void writeAcCheck() {
        const AcCheck& ac = found_.ac.check;
        if (ac.outcome == AcCheck::Outcome::MissingData)
            return out_.paragraph("These checks are on the DC model. The case lacks the data for an AC check.", "note");
        out_.heading("AC check");
        std::string text = concat(acHeadline(ac), " It is that of the intact network", condition(), ".");
        for (const std::string& sentence : acDetails(network_, ac))
            text += ' ' + sentence;
        out_.paragraph(text);
        constexpr int mostRows = 20;
        ResultTable broken =
            withParallelsGrouped(network_, ac, acViolationsAgainst(network_, ac, found_.ac.withoutPlan));
        if (broken.rows.empty())
            return;
        const int more = countOf(broken.rows) - mostRows;
        broken.rows.resize(std::min(countOf(broken.rows), mostRows));
        out_.table(broken);
        out_.paragraph(more > 0 ? concat("And ", more, " more.") : "", "note");
    }

    void writeMethod() {
        out_.heading("Convergence");
        out_.paragraph(methodInWords(run_));
        if (improvementsOf(run_, subject_.plot.effort).empty())
            return;
        Subject alone = subject_;
        alone.comparison = subject_.runAlone();
        figure(Product::Convergence, alone, "The best feasible plan in the course of this run.");
    }

    void writeComparison() {
        const Comparison& comparison = subject_.comparison;
        out_.heading("Comparison");
        RunList samples;
        ResultTable configurations{{{"", "Name", "", false}, {"", "Algorithm and parameters", "", false}}};
        for (const Standing& standing : comparison.standings) {
            const Series& series = standing.series;
            samples.push_back(series.runs.front());
            configurations.rows.push_back(
                {series.name, series.isGivenPlan() ? "A given plan" : algorithmInWords(series.sample(), false)});
        }
        std::string terms;
        for (const auto& campaign : campaignsOf(samples))
            terms += concat(campaign->name, ": ", campaign->budgetInWords(), ", each on one thread. ");
        out_.paragraph(concat(terms, "The ranked runs are on ", comparison.reference->network->name, ", with ",
                              settingsInWords(*comparison.reference->network, comparison.reference->settings), ". ",
                              comparison.basisInWords()));
        for (const std::string& warning : comparison.warnings)
            out_.paragraph(warning, "warning");
        out_.table(standingsTable(comparison));
        out_.paragraph("Time and evaluations are the medians up to each run's best plan. p is that of the two-sided "
                       "rank-sum test against the leader, with Holm's correction.",
                       "note");
        out_.table(configurations);
        figure(Product::Convergence, subject_,
               concat("The median of the best feasible plan so far. The band spans ",
                      subject_.plot.wholeRange ? "all" : "the middle half", " of the runs."));
        figure(Product::BoxPlot, subject_, "Each run's result, with the median, the quartiles and the range.");
        figure(Product::TimeToTarget, subject_, "The share of the runs that had succeeded.");
        if (const ResultTable plans = plansForReaders(comparison); !plans.rows.empty()) {
            out_.heading("The best plan of each");
            out_.table(plans);
        }
    }

    const Subject& subject_;
    const Case& network_;
    const StudyKind& kind_;
    const Run& run_;
    const PlanExamination& found_;
    const FigureMaker& makeFigure_;
    const MapMaker& makeMap_;
    const PriceFigureMaker& drawPrices_;
    HtmlWriter out_;
};

} // namespace

QString reportTitle(const Subject& subject) {
    const QString name = QString::fromStdString(subject.network->name);
    if (subject.settings.objective == Objective::TotalCost)
        return name.isEmpty() ? "Cost-benefit study" : name + ": cost-benefit study";
    return name.isEmpty() ? "Expansion study" : name + ": expansion study";
}

QString reportHtml(const Subject& subject, const PlanExamination& findings, bool forBrowser,
                   const FigureMaker& makeFigure, const MapMaker& makeMap, const PriceFigureMaker& drawPrices) {
    return Report(subject, findings, makeFigure, makeMap, drawPrices).write(forBrowser);
}

} // namespace gridwright
