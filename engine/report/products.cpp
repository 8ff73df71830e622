#include "engine/report/products.h"

#include "engine/model/bus_filter.h"
#include "engine/model/finding.h"
#include "engine/model/text.h"
#include "engine/study/insight.h"

namespace gridwright {
namespace {

/// The last one of that name.
template <class Named>
std::shared_ptr<const Named> findNamed(const std::vector<std::shared_ptr<const Named>>& all, const std::string& name,
                                       const char* kind) {
    std::vector<std::string> names;
    std::ranges::transform(all, std::back_inserter(names),
                           [](const auto& own) { return concat("\"", own->name, "\""); });
    const auto found = std::ranges::find(all.rbegin(), all.rend(), name, &Named::name);
    if (found == all.rend())
        throw InputError(concat("The study has no ", kind, " \"", name, "\". It has ",
                                names.empty() ? "none" : listInWords(names), "."));
    return *found;
}

} // namespace

Comparison Subject::runAlone() const {
    return run ? compare({{run->name, {run}}}) : Comparison();
}

bool Subject::comparesRuns() const {
    const std::vector<Standing>& standings = comparison.standings;
    return standings.size() > 1 || (standings.size() == 1 && standings.front().series.runs.size() > 1);
}

Subject subjectOf(const Study& study, const std::shared_ptr<const Run>& run, Comparison comparison) {
    const bool current = !run || sameElectricalData(*run->network, study.network);
    Subject subject{.network = current ? std::make_shared<const Case>(study.network) : run->network,
                    .settings = run ? run->settings : study.settings,
                    .run = run ? std::make_shared<const Run>(withBestBound(*run, study.runs)) : nullptr,
                    .comparison = std::move(comparison)};
    subject.situation = finalSituation(*subject.network, subject.settings);
    return subject;
}

Comparison comparisonOf(const Campaign& campaign, const RunList& runs) {
    RunList chosen = runsOf(campaign, runs);
    for (const auto& run : runs) {
        if (!chosen.empty() && run->request.algorithm.empty() && sameQuestion(*run, *chosen.front()))
            chosen.push_back(run);
    }
    return compare(seriesOf(chosen), runs);
}

Subject chooseSubject(const Study& study, const std::string& runName, const std::string& campaignName) {
    const auto campaigns = campaignsOf(study.runs);
    std::shared_ptr<const Campaign> campaign = campaigns.empty() ? nullptr : campaigns.back();
    if (!campaignName.empty())
        campaign = findNamed(campaigns, campaignName, "comparison");
    Comparison comparison = campaign ? comparisonOf(*campaign, study.runs) : compare(seriesOf(study.runs));

    std::shared_ptr<const Run> run = study.runs.empty() ? nullptr : study.runs.back();
    if (!runName.empty()) {
        run = findNamed(campaignName.empty() ? study.runs : runsOf(*campaign, study.runs), runName, "run");
        if (campaignName.empty())
            comparison = compare({{run->name, {run}}}, study.runs);
    } else if (comparison.leader && (run->campaign || !campaignName.empty())) {
        run = comparison.bestRun();
    }
    return subjectOf(study, run, std::move(comparison));
}

std::span<const ProductSpec> products() {
    using enum Product;
    const QStringList csv{"csv"};
    const QStringList picture{"png", "svg", "pdf"};
    static const std::vector<ProductSpec> all{
        {Plan, "plan", "Plan", "What the run builds.", csv},
        {Schedule, "schedule", "Schedule", "A generation plan's units, reliability, costs and fuel mix by stage.", csv,
         &generationKind()},
        {Flows, "flows", "Flows", "Flows before and after the plan, in every stage and scenario.", csv,
         &transmissionKind()},
        {Overloads, "overloads", "Overloads by corridor",
         "Each corridor's intact and worst loading, before and after the plan.", csv, &transmissionKind()},
        {Transfers, "transfers", "Transfers between areas", "What flows between areas, in every stage and scenario.",
         csv, &transmissionKind()},
        {Matpower, "matpower", "MATPOWER case", "The network with the plan as built.", {"m"}, &transmissionKind()},
        {Curves, "curves", "Convergence curves", "Best, mean and bound in the course of each run.", csv},
        {Table, "table", "Comparison table", "The statistics of each algorithm.", csv},
        {Runs, "runs", "Result of each run", "Seed, cost, effort and plan of each run.", csv},
        {Plans, "plans", "Plans side by side", "What each algorithm's best plan builds.", csv},
        {Diagram, "diagram", "Diagram", "The diagram with plan and flows; for generation, capacity by fuel.", picture},
        {Convergence, "convergence", "Convergence plot", "Each algorithm's median and spread.", picture},
        {BoxPlot, "box-plot", "Box plot", "The final costs of each algorithm.", picture},
        {TimeToTarget, "time-to-target", "Time-to-target plot", "How many runs had succeeded when.", picture},
        {Report, "report", "Report", "Assumptions, plan, verification, diagram and convergence.", {"pdf", "html"}}};
    return all;
}

std::optional<std::string> whyUnavailable(Product product, const Subject& subject) {
    const StudyKind& kind = kindOf(*subject.network);
    if (const ProductSpec& spec = specOf(product); spec.onlyFor && spec.onlyFor != &kind)
        return !kind.hasNetwork() ? concat("A generation case has no network, and so no ", spec.option, " to export.")
                                  : "Only a generation case has a schedule. Export the plan instead.";
    if (!kind.hasNetwork() && product == Product::Diagram)
        return subject.run && subject.run->verdict ? std::nullopt : std::optional("There is no plan to draw yet.");
    if (subject.settings.objective == Objective::TotalCost &&
        (product == Product::Flows || product == Product::Overloads || product == Product::Transfers))
        return concat("The ", specOf(product).option,
                      " are those of the peak, and a study of total cost is judged on its hours. Simulate the plan, "
                      "and export the flows and the congestion from there.");
    if (product == Product::Transfers)
        return areasOf(*subject.network).size() < 2
                   ? std::optional("The case has fewer than two areas. Fill in the buses' column area.")
                   : std::nullopt;
    if (product == Product::Diagram || product == Product::Flows || product == Product::Overloads ||
        product == Product::Matpower)
        return subject.network->buses.empty() ? std::optional("The case has no buses.") : std::nullopt;
    const bool ofPlan = product == Product::Plan || product == Product::Schedule;
    const bool ofOneRun = ofPlan || product == Product::Report;
    if (ofOneRun ? !subject.run : subject.comparison.standings.empty())
        return "There is no run to export. Solve the case or compare algorithms first, and keep the runs in the study.";
    if (ofPlan && !(subject.run->plan && subject.run->verdict))
        return concat(subject.run->name, " has no plan. Choose another run.");
    return std::nullopt;
}

} // namespace gridwright
