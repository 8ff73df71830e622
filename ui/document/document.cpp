#include "ui/document/document.h"

#include "engine/model/edits.h"
#include "engine/model/fields.h"
#include "engine/model/projects.h"
#include "engine/model/text.h"
#include "engine/model/what_if.h"
#include "engine/study/registry.h"
#include "ui/document/commands.h"
#include "ui/document/contingency_edits.h"

#include <QAction>

#include <algorithm>

namespace gridwright {
namespace {

std::string lossesWithBuses(const Case& before, const Case& after) {
    std::vector<std::string> others;
    const auto count = [&](auto table, std::string_view noun) {
        if (const int lost = countOf(before.*table) - countOf(after.*table); lost > 0)
            others.push_back(countInWords(lost, noun));
    };
    count(&Case::corridors, "corridor");
    count(&Case::generators, "generator");
    count(&Case::loads, "load");
    count(&Case::links, "link");
    count(&Case::storage, "store");
    const int buses = countOf(before.buses) - countOf(after.buses);
    if (buses <= 0 || others.empty())
        return {};
    return concat("Removed ", countInWords(buses, "bus", "buses"), " with ", listInWords(others),
                  ". Undo brings them back.");
}

} // namespace

Document::Document(QObject* parent) : QObject(parent) {
    connect(&undoStack_, &QUndoStack::cleanChanged, this, &Document::modifiedChanged);
}

Document::~Document() {
    // The stack signals as it is cleared, when the rest of the document is already gone.
    undoStack_.blockSignals(true);
}

Study Document::study() const {
    return {*network_, settings_, request_, runs_, whatIf_};
}

void Document::reset(Study study, const QString& path) {
    network_ = std::make_shared<const Case>(std::move(study.network));
    settings_ = study.settings;
    request_ = std::move(study.request);
    runs_ = std::move(study.runs);
    whatIf_ = std::move(study.whatIf);
    selection_ = {};
    filter_ = {};
    stage_ = countOf(network_->stages) - 1;
    scenario_ = 0;
    undoStack_.clear();
    markSaved(path);
    emit wasReset();
}

QAction* Document::createUndoAction(QObject* parent, const QString& prefix) {
    QAction* action = undoStack_.createUndoAction(parent, prefix);
    action->disconnect(&undoStack_);
    connect(action, &QAction::triggered, this, [this] {
        bool done = false;
        emit undoRequested(done);
        if (!done)
            undoStack_.undo();
    });
    return action;
}

void Document::markSaved(const QString& path) {
    path_ = path;
    unsaved_ = false;
    undoStack_.setClean();
    emit modifiedChanged();
}

void Document::markUnsaved() {
    unsaved_ = true;
    emit modifiedChanged();
}

void Document::edit(const QString& text, const std::function<void(Case&)>& change, int gesture) {
    Case edited = *network_;
    change(edited);
    if (edited == *network_)
        return;
    const int listed = countOf(edited.contingencies);
    keepContingencies(*network_, edited, selection_);
    std::string losses = lossesWithBuses(*network_, edited);
    if (const int dropped = listed - countOf(edited.contingencies); dropped > 0)
        losses += concat(losses.empty() ? "" : " ", "The contingencies lost ", countInWords(dropped, "row"),
                         " that named the removed equipment.");
    const int rules = countOf(edited.rules);
    keepRules(*network_, edited);
    if (const int dropped = rules - countOf(edited.rules); dropped > 0)
        losses +=
            concat(losses.empty() ? "" : " ", countInWords(dropped, "rule"), " that named a removed project went too.");
    undoStack_.push(new EditCaseCommand(*this, text, std::move(edited), gesture));
    if (!losses.empty())
        emit dependentsRemoved(QString::fromStdString(losses));
}

void Document::setSettings(const QString& text, const Settings& settings, const RunRequest& request) {
    if (settings != settings_ || request != request_)
        undoStack_.push(new SetSettingsCommand(*this, text, settings, request));
}

void Document::useSettingsOf(const Run& run) {
    setSettings(tr("Use a run's settings"), run.settings,
                run.request.algorithm.empty() ? request_ : requestAsGiven(run));
}

void Document::setWhatIf(const QString& text, std::vector<Addition> additions) {
    if (additions != whatIf_)
        undoStack_.push(new SetWhatIfCommand(*this, text, std::move(additions)));
}

void Document::adoptPositions(Case placed) {
    setNetwork(std::move(placed));
}

void Document::setNetwork(Case network) {
    Change change{.electrical = !sameElectricalData(*network_, network)};
    const auto countRows = [&](Table, auto table) {
        change.rows |= (network.*table).size() != ((*network_).*table).size();
    };
    forEachTable(countRows);
    forEachGenerationTable(countRows);
    network_ = std::make_shared<const Case>(std::move(network));

    const bool dropsSelection = change.rows && !selection_.empty();
    if (dropsSelection)
        selection_ = {};
    const auto shown = std::pair(stage_, scenario_);
    stage_ = std::min(stage_, countOf(network_->stages) - 1);
    scenario_ = std::min(scenario_, countOf(network_->scenarios) - 1);

    emit caseChanged(change);
    if (dropsSelection)
        emit selectionChanged();
    if (shown != std::pair(stage_, scenario_))
        emit conditionChanged();
}

void Document::addRuns(const RunList& runs) {
    runs_.insert(runs_.end(), runs.begin(), runs.end());
    emit runsChanged();
    markUnsaved();
}

void Document::replaceRuns(const QString& text, const RunReplacements& replacements) {
    undoStack_.push(new ReplaceRunCommand(*this, text, replacements));
}

bool Document::isOutdated(const Run& run) const {
    return run.network != network_ && !sameElectricalData(*run.network, *network_);
}

std::vector<int> Document::selectedProjects() const {
    std::vector<int> projects;
    for (const int corridor : selection_.corridors) {
        if (const int project = projectOf(*network_, corridor); projects.empty() || projects.back() != project)
            projects.push_back(project);
    }
    return projects;
}

void Document::select(Selection selection) {
    for (std::vector<int>* rows : {&selection.buses, &selection.loads, &selection.generators, &selection.corridors,
                                   &selection.links, &selection.storage}) {
        std::ranges::sort(*rows);
        rows->erase(std::unique(rows->begin(), rows->end()), rows->end());
    }
    if (selection == selection_)
        return;
    selection_ = std::move(selection);
    emit selectionChanged();
}

void Document::pointAt(Selection items) {
    select(std::move(items));
    emit pointedAt();
}

void Document::setFilter(BusFilter filter) {
    if (filter == filter_)
        return;
    filter_ = std::move(filter);
    emit filterChanged();
}

void Document::deleteSelection() {
    edit(tr("Delete"), [doomed = selection_](Case& network) {
        removeRows(network.loads, doomed.loads);
        removeRows(network.generators, doomed.generators);
        removeRows(network.corridors, doomed.corridors);
        removeRows(network.links, doomed.links);
        removeRows(network.storage, doomed.storage);
        removeBuses(network, doomed.buses);
    });
}

void Document::showCondition(int stage, int scenario) {
    stage = std::clamp(stage, 0, countOf(network_->stages) - 1);
    scenario = std::clamp(scenario, 0, countOf(network_->scenarios) - 1);
    if (stage == stage_ && scenario == scenario_)
        return;
    stage_ = stage;
    scenario_ = scenario;
    emit conditionChanged();
}

} // namespace gridwright
