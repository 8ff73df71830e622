#include "ui/document/commands.h"

namespace gridwright {

EditCaseCommand::EditCaseCommand(Document& document, const QString& text, const Case& edited, int gesture)
    : QUndoCommand(text), document_(document), patch_(document.network(), edited), gesture_(gesture) {}

void EditCaseCommand::redo() {
    Case network = document_.network();
    patch_.apply(network);
    document_.setNetwork(std::move(network));
}

void EditCaseCommand::undo() {
    Case network = document_.network();
    patch_.revert(network);
    document_.setNetwork(std::move(network));
}

bool EditCaseCommand::mergeWith(const QUndoCommand* other) {
    Case original = document_.network();
    static_cast<const EditCaseCommand*>(other)->patch_.revert(original);
    patch_.revert(original);
    patch_ = CasePatch(original, document_.network());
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

ReplaceRunCommand::ReplaceRunCommand(Document& document, const QString& text, int index,
                                     std::shared_ptr<const Run> replacement)
    : QUndoCommand(text), document_(document), index_(index), before_(document.runs()[index]),
      after_(std::move(replacement)) {}

void ReplaceRunCommand::replace(const std::shared_ptr<const Run>& outgoing,
                                const std::shared_ptr<const Run>& incoming) {
    RunList& runs = document_.runs_;
    if (outgoing)
        runs.erase(runs.begin() + index_);
    if (incoming)
        runs.insert(runs.begin() + index_, incoming);
    emit document_.runsChanged();
}

} // namespace gridwright
