#include "ui/document/commands.h"

#include "engine/model/what_if.h"

namespace gridwright {

EditCaseCommand::EditCaseCommand(Document& document, const QString& text, Case edited, int gesture)
    : QUndoCommand(text), document_(document), patch_(document.network(), edited),
      otherWhatIf_(carriedOver(document.whatIf(), document.network(), edited)), gesture_(gesture),
      edited_(std::make_unique<Case>(std::move(edited))) {}

void EditCaseCommand::redo() {
    const std::unique_ptr<Case> ready = std::move(edited_);
    Case network = ready ? std::move(*ready) : Case(document_.network());
    if (!ready)
        patch_.apply(network);
    std::swap(document_.whatIf_, otherWhatIf_);
    document_.setNetwork(std::move(network));
}

void EditCaseCommand::undo() {
    Case network = document_.network();
    patch_.revert(network);
    std::swap(document_.whatIf_, otherWhatIf_);
    document_.setNetwork(std::move(network));
}

bool EditCaseCommand::mergeWith(const QUndoCommand* other) {
    Case original = document_.network();
    static_cast<const EditCaseCommand*>(other)->patch_.revert(original);
    patch_.revert(original);
    // Made backward, since the document's case cannot be worked on and a large one is slow to copy.
    patch_ = CasePatch(document_.network(), original);
    patch_.reverse();
    setObsolete(original == document_.network());
    return true;
}

SetSettingsCommand::SetSettingsCommand(Document& document, const QString& text, const Settings& settings,
                                       RunRequest request)
    : QUndoCommand(text), document_(document), settings_(settings), request_(std::move(request)) {}

void SetSettingsCommand::redo() {
    std::swap(document_.settings_, settings_);
    std::swap(document_.request_, request_);
    emit document_.settingsChanged();
}

SetWhatIfCommand::SetWhatIfCommand(Document& document, const QString& text, std::vector<Addition> additions)
    : QUndoCommand(text), document_(document), additions_(std::move(additions)) {}

void SetWhatIfCommand::redo() {
    std::swap(document_.whatIf_, additions_);
    emit document_.whatIfChanged();
}

ReplaceRunCommand::ReplaceRunCommand(Document& document, const QString& text, RunReplacements replacements)
    : QUndoCommand(text), document_(document), after_(std::move(replacements)) {
    for (const auto& [index, run] : after_)
        before_[index] = document.runs()[index];
}

void ReplaceRunCommand::redo() {
    for (const auto& [index, run] : after_)
        document_.runs_[index] = run;
    std::erase(document_.runs_, nullptr);
    emit document_.runsChanged();
}

void ReplaceRunCommand::undo() {
    RunList& runs = document_.runs_;
    for (const auto& [index, run] : before_) {
        if (after_[index])
            runs[index] = run;
        else
            runs.insert(runs.begin() + index, run);
    }
    emit document_.runsChanged();
}

} // namespace gridwright
