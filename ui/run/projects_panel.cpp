#include "ui/run/projects_panel.h"

#include "engine/model/projects.h"
#include "engine/model/text.h"
#include "ui/common/inputs.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/document/project_places.h"
#include "ui/run/place_table.h"

#include <QCheckBox>
#include <QMenu>
#include <QScrollBar>

namespace gridwright {
namespace {

/// An outdated run keeps its own costs and ratings, but its equipment goes by the present names and areas.
std::shared_ptr<const Case> withNamesOf(const Case& present, Case network) {
    for (int bus = 0; bus < std::min(countOf(network.buses), countOf(present.buses)); ++bus) {
        Bus& own = network.buses[bus];
        const Bus& now = present.buses[bus];
        std::tie(own.label, own.name, own.area, own.zone) = std::tie(now.label, now.name, now.area, now.zone);
    }
    for (int row = 0; Corridor & corridor : network.corridors)
        corridor.name = present.corridors[row++].name;
    return std::make_shared<const Case>(std::move(network));
}

} // namespace

ProjectsPanel::ProjectsPanel(Document& document, ShownPlan& shown, const RunWorker& worker, QMenu* menu)
    : document_(document), shown_(shown), grouping_(new Choice), folded_(new QCheckBox(tr("Subtotals only"))),
      summary_(plainLabel()),
      table_(new PlaceTable("projects", document, [this](int row) { return placeOf(std::array{row}); })) {
    grouping_->setObjectName("projectGrouping");
    grouping_->setAccessibleName(tr("Grouping"));
    grouping_->setToolTip(tr("Groups the projects, and gives each group its subtotals"));
    grouping_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    folded_->setObjectName("subtotalsOnly");
    folded_->setToolTip(tr("Hides the projects, and leaves the headings of their groups"));
    summary_->setObjectName("projectTotals");
    table_->fill(*this, {grouping_, folded_}, summary_);
    table_->setContextMenuPolicy(Qt::CustomContextMenu);

    connect(table_, &QWidget::customContextMenuRequested, menu,
            [this, menu](const QPoint& at) { menu->popup(table_->viewport()->mapToGlobal(at)); });
    connect(&shown, &ShownPlan::runChanged, this, &ProjectsPanel::list);
    connect(&worker, &RunWorker::progressed, this, &ProjectsPanel::followSearch);
    connect(&document, &Document::caseChanged, this, [this](Document::Change change) {
        fits_ = shown_.fitsDocument();
        if (change.rows || isVisible())
            list();
    });
    connect(&document, &Document::selectionChanged, this, &ProjectsPanel::followSelection);
    connect(grouping_, &Choice::activated, this, [this](int item) {
        chosenGrouping_ = groupings_[item];
        group();
    });
    connect(folded_, &QCheckBox::toggled, this, &ProjectsPanel::group);
    connect(table_, &ReportTable::rearranged, this, &ProjectsPanel::summarise);
    connect(table_, &ReportTable::rowChosen, this, &ProjectsPanel::showProject);
    connect(table_, &ReportTable::groupChosen, this, [this](const std::vector<int>& rows) {
        if (!fits_)
            return;
        const int lastStage = projects_[rows.back()].addition.stage;
        shown_.showSituation({std::max(lastStage, document_.stage()), document_.scenario()});
        document_.pointAt(placeOf(rows));
    });
    list();
}

bool ProjectsPanel::isCramped() const {
    return table_->verticalScrollBar()->maximum() > 0;
}

void ProjectsPanel::showEvent(QShowEvent* event) {
    QWidget::showEvent(event);
    list();
}

void ProjectsPanel::followSearch() {
    if (isVisible() && shown_.isLive() &&
        !std::ranges::equal(shown_.run()->plan.value_or(Plan()).additions(), projects_, {}, {},
                            &PlannedProject::addition))
        list();
}

void ProjectsPanel::list() {
    const std::shared_ptr<const Run> run = shown_.run();
    const std::optional<int> chosen = table_->chosenRow();
    const int scrolled = table_->verticalScrollBar()->value();
    table_->clearReport();
    projects_.clear();
    fits_ = shown_.fitsDocument();
    const bool hasPlan = run && run->plan && document_.kind().hasNetwork();
    table_->setPlaceholder(hasPlan           ? tr("This plan builds nothing.")
                           : shown_.isLive() ? tr("The projects are listed as soon as there is a plan.")
                           : run             ? tr("This run found no plan.")
                                             : tr("Press Run, and the plan's projects are listed here."));
    if (hasPlan) {
        network_ = !document_.isOutdated(*run) ? document_.snapshot()
                   : fits_                     ? withNamesOf(document_.network(), *run->network)
                                               : run->network;
        projects_ = listProjects(*network_, run->settings, *run->plan, run->verdict.value_or(Verdict()));
    }
    if (!projects_.empty())
        table_->setReport(columns(), countOf(projects_));
    offerGroupings();
    group();
    table_->markRow(chosen < countOf(projects_) ? chosen : std::nullopt);
    table_->verticalScrollBar()->setValue(scrolled);
    followSelection();
}

std::vector<ReportColumn> ProjectsPanel::columns() const {
    using enum ReportColumn::Kind;
    const auto anyHas = [this](auto test) { return std::ranges::any_of(projects_, test); };
    const auto sumOf = [this](auto figure, int decimals) {
        return [=, this](std::span<const int> rows) {
            const double sum = std::invoke(figure, totalOf(projectsIn(rows)));
            return sum > 0 ? numberCell(sum, decimals) : ReportCell();
        };
    };
    const bool onlyCircuits = std::ranges::all_of(projects_, &PlannedProject::isCircuit);
    std::vector<ReportColumn> columns{
        {onlyCircuits ? tr("Corridor") : tr("Project"),
         onlyCircuits ? tr("The buses that the project joins.") : tr("Its name, or the buses that it joins."), Label,
         [this](int row) {
             return ReportCell{toQt(projects_[row].label), row};
         }}};
    PlaceTable::addFactColumns(columns, network_, [this](int row) { return projects_[row].addition.project; });
    if (anyHas([](const PlannedProject& own) { return !own.facts.area.empty(); })) {
        columns.push_back({tr("Area"), tr("That of its buses."), Label, [this](int row) {
                               const std::string& area = projects_[row].facts.area;
                               return ReportCell{toQt(area), parseNumber(area)};
                           }});
    }
    columns.push_back(
        {tr("Kind"), tr("A parallel circuit joins buses that are joined already."), Label, [this](int row) {
             return ReportCell{.text = toQt(projects_[row].kind), .tip = toQt(projects_[row].detail)};
         }});
    columns.push_back({tr("New"), tr("The circuits or units to be added."), Number,
                       [this](int row) { return numberCell(projects_[row].addition.count); },
                       sumOf(&ProjectGroup::circuits, 0)});
    if (anyHas([](const PlannedProject& own) { return own.lengthKm > 0; })) {
        columns.push_back({tr("Length (km)"),
                           tr("Of the route, where the case gives it. A subtotal counts each circuit, and is left "
                              "empty if a line has no length."),
                           Number, [this](int row) { return numberCell(projects_[row].lengthKm, 1); },
                           sumOf(&ProjectGroup::wholeKm, 1)});
    }
    if (network_->stages.size() > 1) {
        columns.push_back({tr("Stage"), tr("When it is built."), Number,
                           [this](int row) { return numberCell(projects_[row].addition.stage + 1); }});
    }
    const bool ofTotalCost = shown_.run()->settings.objective == Objective::TotalCost;
    columns.push_back({withUnit(ofTotalCost ? tr("Investment") : tr("Cost"), toQt(network_->costUnit)),
                       tr("The investment in the project, before discounting."), Number,
                       [this](int row) { return numberCell(projects_[row].cost); }, sumOf(&ProjectGroup::cost, 3)});
    const auto countProjects = [](std::span<const int> rows) {
        return ReportCell{toQt(countInWords(countOf(rows), "project"))};
    };
    if (ofTotalCost) {
        columns.push_back({tr("Reason"), tr("What a project saves in a year, against its charge, is under Appraisal."),
                           Prose, [](int) { return ReportCell{.text = tr("see “Appraisal”"), .tone = Tone::Muted}; },
                           countProjects});
        return columns;
    }
    columns.push_back({onlyCircuits ? tr("Reason: with one circuit fewer") : tr("Reason: with one fewer"),
                       tr("The limit that would be broken, and the outage in which."), Prose,
                       [this](int row) {
                           if (!projects_[row].driver)
                               return ReportCell{.text = shown_.isPending() ? tr("follows when the plan is verified")
                                                                            : tr("see “Why this plan?”"),
                                                 .tone = Tone::Muted};
                           return ReportCell{.text = withColumnTitles(toQt(projects_[row].briefReason)),
                                             .tip = withColumnTitles(toQt(projects_[row].reason))};
                       },
                       countProjects});
    return columns;
}

void ProjectsPanel::offerGroupings() {
    using enum ProjectGrouping;
    groupings_ = {std::nullopt};
    QStringList titles{tr("Not grouped")};
    for (const auto& [by, title] :
         {std::pair(Area, tr("By area")), std::pair(Voltage, tr("By voltage")), std::pair(Stage, tr("By stage")),
          std::pair(Kind, tr("By kind")), std::pair(Need, tr("By need"))}) {
        if (!projects_.empty() && subtotals(*network_, projects_, by).size() > 1) {
            groupings_.emplace_back(by);
            titles << title;
        }
    }
    grouping_->offer(titles, placeIn(groupings_, [this](auto by) { return by == chosenGrouping_; }).value_or(0));
    grouping_->setVisible(titles.size() > 1);
}

void ProjectsPanel::group() {
    const std::optional<ProjectGrouping> by = groupings_[grouping_->currentIndex()];
    std::vector<ReportGroup> groups;
    if (by) {
        for (const ProjectGroup& own : subtotals(*network_, projects_, *by))
            groups.push_back({toQt(own.title), own.members});
    }
    folded_->setVisible(by.has_value());
    table_->setGroups(std::move(groups), folded_->isChecked());
}

void ProjectsPanel::summarise() {
    const std::vector<PlannedProject> admitted = projectsIn(table_->admittedRows());
    if (admitted.empty())
        return summary_->clear();
    const QString all = toQt(countInWords(countOf(projects_), "project"));
    summary_->setText(tr("%1: %2, for %3.")
                          .arg(admitted.size() == projects_.size() ? all : tr("%1 of %2").arg(admitted.size()).arg(all),
                               toQt(projectsInWords(admitted)), toQt(network_->costText(totalOf(admitted).cost))));
}

std::vector<PlannedProject> ProjectsPanel::projectsIn(std::span<const int> rows) const {
    std::vector<PlannedProject> some;
    for (const int row : rows)
        some.push_back(projects_[row]);
    return some;
}

Selection ProjectsPanel::placeOf(std::span<const int> rows) const {
    std::vector<int> projects;
    for (const int row : fits_ ? rows : std::span<const int>())
        projects.push_back(projects_[row].addition.project);
    return placeOfProjects(document_.network(), projects);
}

void ProjectsPanel::showProject(int row) {
    if (!fits_)
        return announce(
            this, tr("Corridors, candidates or stages have changed since this run, so its plan cannot be drawn."));
    const PlannedProject& project = projects_[row];
    const Selection place = placeOf(std::array{row});
    Situation situation{std::max(project.addition.stage, document_.stage()), document_.scenario()};
    if (project.driver && project.driver->violation) {
        situation = project.driver->violation->situation;
        situation.outage = shown_.presentOutage(situation.outage);
    }
    shown_.showSituation(situation);
    document_.pointAt(place);
}

void ProjectsPanel::followSelection() {
    const std::vector<int> units = unitProjectsIn(document_.network(), document_.selection());
    const auto isSelected = [&](const PlannedProject& project) {
        const bool isOfCorridor = project.isCircuit() || project.asset.kind == ProjectKind::Uprating;
        return fits_ && (isOfCorridor ? std::ranges::binary_search(document_.selection().corridors, project.asset.row)
                                      : std::ranges::binary_search(units, project.addition.project));
    };
    const std::optional<int> row = table_->chosenRow();
    const bool isOfHeading = !row && table_->hasFocus() && table_->selectionModel()->hasSelection();
    if (!isOfHeading && !(row && isSelected(projects_[*row])))
        table_->markRow(placeIn(projects_, isSelected));
}

} // namespace gridwright
