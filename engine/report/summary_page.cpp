#include "engine/report/summary_page.h"

#include "engine/formats/common/plain_text.h"
#include "engine/model/bus_filter.h"
#include "engine/model/contingencies.h"
#include "engine/model/text.h"
#include "engine/report/ac_tables.h"
#include "engine/report/grid_tables.h"
#include "engine/study/study_kind.h"
#include "engine/study/wording.h"

namespace gridwright {
namespace {

/// The page must hold whatever the size of the plan, so each list on it has a limit.
constexpr int mostSubtotalRows = 5;
constexpr int mostGroupsNamed = 4;
constexpr int mostProjectsNamed = 3;
constexpr std::size_t mostDescriptionBytes = 600;

/// "By area: Area 1 20 M$, Area 2 12 M$ and 3 more.", or nothing where there is only one group.
std::string costsInWords(const Case& network, const char* opening, const std::vector<ProjectGroup>& groups) {
    std::vector<std::string> parts(groups.size());
    std::ranges::transform(groups, parts.begin(), [&](const ProjectGroup& own) {
        std::string title = own.title;
        title.front() = static_cast<char>(std::tolower(title.front()));
        return concat(network.costText(own.cost), title.starts_with("between") ? " " : " in ", title);
    });
    return groups.size() < 2 ? "" : concat(" ", opening, listInWords(parts, mostGroupsNamed), ".");
}

void writeWhatIsBuilt(HtmlWriter& out, const Case& network, std::span<const PlannedProject> projects) {
    out.heading("What is built");
    if (projects.empty())
        return out.paragraph("The plan builds nothing.");
    const auto fresh = std::ranges::count(projects, 0, &PlannedProject::existing);
    const bool areCircuits = std::ranges::all_of(projects, &PlannedProject::isCircuit);
    out.paragraph(concat("The plan adds ", projectsInWords(projects), " in ",
                         countInWords(countOf(projects), "project"), ". ",
                         !areCircuits ? ""
                         : fresh == 0 ? "Nothing needs a new route: it all runs beside existing circuits."
                         : fresh == countOf(projects)
                             ? "It all lies on new routes."
                             : concat(fresh, fresh == 1 ? " of them opens a new route" : " of them open new routes",
                                      ", and the rest run beside existing circuits.")));
    out.table(subtotalsTable(network, projects,
                             voltageLevelsOf(network).empty() || !areCircuits ? ProjectGrouping::Kind
                                                                              : ProjectGrouping::Voltage,
                             mostSubtotalRows));
}

void writeWhatItCosts(HtmlWriter& out, const Case& network, const Run& run, std::span<const PlannedProject> projects) {
    if (projects.empty())
        return;
    out.heading("What it costs");
    std::vector<ProjectGroup> areas = subtotals(network, projects, ProjectGrouping::Area);
    std::ranges::stable_sort(areas, std::greater(), &ProjectGroup::cost);
    std::vector<int> largest = costliestFirst(projects);
    largest.resize(std::min(countOf(largest), mostProjectsNamed));
    out.paragraph(concat(
        "The investment is ", network.costText(totalOf(projects).cost),
        kindOf(network).discountsCost(network, run.settings)
            ? concat(", or ", network.costText(run.verdict.value_or(Verdict()).cost), " discounted to the first stage.")
            : ".",
        costsInWords(network, "By stage, that is ", subtotals(network, projects, ProjectGrouping::Stage)),
        costsInWords(network, "By area, it is ", areas), largest.size() > 1 ? " The largest projects:" : ""));
    ResultTable table{{{"", "Project", "", false},
                       {"", "Kind", "", false},
                       {"", std::ranges::all_of(projects, &PlannedProject::isCircuit) ? "Circuits" : "Units"},
                       {"", titleWithUnit("Cost", network.costUnit)}}};
    for (const int place : largest) {
        const PlannedProject& own = projects[place];
        table.rows.push_back({labelWithName(own.label, own.facts),
                              concat(own.kind, own.facts.voltage.empty() ? "" : concat(", ", own.facts.voltage, " kV")),
                              {own.addition.count, 0},
                              {own.cost, 3}});
    }
    out.table(table);
}

void writeHowSure(HtmlWriter& out, const Case& network, const Run& run, const AcExamination& ac) {
    out.heading("How sure it is");
    out.paragraph(
        concat(verdictInWords(network, run.settings, run.verdict.value_or(Verdict())).front(), " ", boundInWords(run)));
    std::string limits = "The study uses the DC model, which leaves out losses, voltages and stability, and takes the "
                         "case's costs and demand as given.";
    if (ac.check.outcome != AcCheck::Outcome::MissingData)
        limits += ' ' + acHeadline(ac.check);
    if (ac.check.fails() && ac.withoutPlan.converged())
        limits += concat(" Without the plan it breaks ", ac.withoutPlan.violations.size(), ".");
    out.paragraph(ac.check.fails() ? limits + " See the AC check." : limits, ac.check.fails() ? "warning" : "");
    // It is where a prepared study says that its costs are placeholders.
    out.paragraph(excerptOf(network.description, mostDescriptionBytes), "note");
}

} // namespace

std::string overloadsSummary(const Case& network, int stage, const CorridorLoadings& loadings) {
    const int count = loadings.overloadedBefore();
    const std::string opening = concat(loadings.hasPlan ? "Without the plan" : "In the existing network",
                                       network.stages.size() > 1 ? concat(", in stage ", stage + 1) : "", ", ");
    std::string text = opening + "no corridor is overloaded.";
    if (count > 0) {
        const auto always = std::ranges::count_if(loadings.corridors, [](const CorridorStrain& own) {
            return CorridorFlow{.loading = own.before.intact}.overloaded();
        });
        const Strain& worst = std::ranges::max_element(loadings.corridors, {}, [](const CorridorStrain& own) {
                                  return own.before.worst;
                              })->before;
        const std::optional<int> outage = worst.worstIn.outage;
        text = concat(opening, countInWords(count, "corridor is", "corridors are"), " overloaded",
                      !loadings.hasOutages ? ""
                      : always == 0        ? " in some outage"
                      : always == count    ? " even with every circuit in service"
                                        : concat(": ", always, " with every circuit in service, and ", count - always,
                                                 " only in an outage"),
                      count == 1 ? ". It is " : ". The worst is ",
                      labelWithName(branchLabel(network, worst.corridor), factsOf(network, worst.corridor)), ", at ",
                      formatNumber(100 * worst.worst.value_or(0), 1),
                      outage && worst.emergencyMw
                          ? concat(" % of its emergency rating of ", formatNumber(*worst.emergencyMw, 1), " MW")
                          : " % of its rating",
                      outage ? concat(" when ", outageLabel(network, *outage), " is out.") : ".");
    }
    if (const int left = loadings.overloadedAfter(); loadings.hasPlan && count + left > 0)
        text +=
            left == 0 ? " With the plan, none is." : concat(" With the plan, ", countInWords(left, "is", "are"), ".");
    if (loadings.beforeRescheduling && count + loadings.overloadedAfter() > 0)
        text +=
            " That is in the first moment of an outage, before the generators are rescheduled as this study allows.";
    return loadings.omission.empty() ? text : concat(text, " ", loadings.omission);
}

void writeSummaryPage(HtmlWriter& out, const Case& network, const Run& run, int stage, const PlanExamination& found) {
    writeWhatIsBuilt(out, network, found.projects);
    writeWhatItCosts(out, network, run, found.projects);
    out.heading("Why");
    out.paragraph(concat("The study covers ", countInWords(countOf(network.buses), "bus", "buses"), ", with ",
                         settingsInWords(network, run.settings), ". ",
                         overloadsSummary(network, stage, found.loadings)));
    if (!found.projects.empty() && found.projects.front().driver) {
        ResultTable needs = subtotalsTable(network, found.projects, ProjectGrouping::Need, mostSubtotalRows).table;
        needs.rows.pop_back(); // The total stands above.
        out.table(needs);
    }
    writeHowSure(out, network, run, found.ac);
}

} // namespace gridwright
