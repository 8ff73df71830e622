#pragma once

#include "engine/model/bus_filter.h"
#include "engine/study/study_kind.h"
#include "ui/document/selection.h"

#include <QObject>
#include <QUndoStack>

namespace gridwright {

/// By position among the runs. Null deletes the run.
using RunReplacements = std::map<int, std::shared_ptr<const Run>>;

/// The open study. Every view reads it, and every edit goes through its undo stack.
class Document : public QObject {
    Q_OBJECT

public:
    /// What an edit did to the case. With none of these, only names or positions changed.
    struct Change {
        bool rows = false;       ///< A table gained or lost rows, so row numbers no longer hold.
        bool electrical = false; ///< Results may differ.
    };

    explicit Document(QObject* parent = nullptr);
    ~Document() override;

    const Case& network() const { return *network_; }
    const StudyKind& kind() const { return kindOf(network()); }
    /// Immutable, so a worker may keep it while the user edits.
    std::shared_ptr<const Case> snapshot() const { return network_; }
    const Settings& settings() const { return settings_; }
    const RunRequest& request() const { return request_; }
    const RunList& runs() const { return runs_; }
    /// The plan that the user is making by hand. It follows its corridors and stages through edits.
    const std::vector<Addition>& whatIf() const { return whatIf_; }
    Study study() const;

    /// Replaces everything, and forgets the undo history. `path` is empty unless Save may write there.
    void reset(Study study, const QString& path = {});
    const QString& path() const { return path_; }
    void markSaved(const QString& path);
    /// For content that differs from its file without any edit to undo, such as a recovered study.
    void markUnsaved();
    bool isModified() const { return unsaved_ || !undoStack_.isClean(); }
    QUndoStack& undoStack() { return undoStack_; }
    /// Takes back what the user has begun and not finished, or else the last step.
    QAction* createUndoAction(QObject* parent, const QString& prefix);

    /// Applies `change` as one undo step; none if it changes nothing. Successive edits with the same nonzero
    /// `gesture` (see newGesture) merge, as in a drag. The contingencies go on meaning the same equipment.
    void edit(const QString& text, const std::function<void(Case&)>& change, int gesture = 0);
    int newGesture() { return ++gestures_; }
    void setSettings(const QString& text, const Settings& settings, const RunRequest& request);
    /// A checked plan has no algorithm, and leaves the present one.
    void useSettingsOf(const Run& run);
    void setWhatIf(const QString& text, std::vector<Addition> additions);

    /// Takes the case with the positions of its first layout. It is no edit: not undoable, and no unsaved change.
    void adoptPositions(Case placed);

    /// A finished run joins outside the undo history, so that Undo still takes back the user's last edit.
    void addRun(std::shared_ptr<const Run> run) { addRuns({std::move(run)}); }
    void addRuns(const RunList& runs);
    /// Undoable. A null replacement deletes the run.
    void replaceRun(const QString& text, int index, std::shared_ptr<const Run> replacement) {
        replaceRuns(text, {{index, std::move(replacement)}});
    }
    void replaceRuns(const QString& text, const RunReplacements& replacements);
    /// Whether the electrical data have changed since the run.
    bool isOutdated(const Run& run) const;

    const Selection& selection() const { return selection_; }
    /// Those of the selected corridors, in ascending order. The windings of a transformer are one project.
    std::vector<int> selectedProjects() const;
    void select(Selection selection);
    /// Selects the items, and asks the views to mark them and bring them into sight.
    void pointAt(Selection items);
    /// Deletes the selected rows, and whatever hangs on a selected bus, as one undo step.
    void deleteSelection();

    /// The part of the network that the views show. It is neither saved nor undone.
    const BusFilter& filter() const { return filter_; }
    void setFilter(BusFilter filter);

    /// The stage and scenario that the views show.
    int stage() const { return stage_; }
    int scenario() const { return scenario_; }
    int condition() const { return network_->condition(stage_, scenario_); }
    void showCondition(int stage, int scenario);

signals:
    /// Another study was opened. No other signal accompanies it but modifiedChanged.
    void wasReset();
    void caseChanged(gridwright::Document::Change change);
    void settingsChanged();
    /// By setWhatIf or its undoing. An edit of the case that renumbers the plan signals only caseChanged.
    void whatIfChanged();
    void runsChanged();
    void selectionChanged();
    /// By pointAt, even if the selection is the same as before.
    void pointedAt();
    void filterChanged();
    void conditionChanged();
    /// A view that drops an unfinished gesture in answer sets `done`. It must be connected directly.
    void undoRequested(bool& done);
    /// An edit removed equipment and, with it, rows that depended on it. The sentence says how many.
    void dependentsRemoved(const QString& sentence);
    /// The path or isModified() may have changed.
    void modifiedChanged();

private:
    friend class EditCaseCommand;
    friend class SetSettingsCommand;
    friend class SetWhatIfCommand;
    friend class ReplaceRunCommand;

    void setNetwork(Case network);

    std::shared_ptr<const Case> network_ = std::make_shared<const Case>();
    Settings settings_;
    RunRequest request_;
    RunList runs_;
    std::vector<Addition> whatIf_;
    QString path_;
    QUndoStack undoStack_;
    Selection selection_;
    BusFilter filter_;
    int stage_ = 0;
    int scenario_ = 0;
    int gestures_ = 0;
    bool unsaved_ = false;
};

} // namespace gridwright
