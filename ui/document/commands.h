#pragma once

#include "ui/document/case_patch.h"
#include "ui/document/document.h"

#include <QUndoCommand>

namespace gridwright {

class EditCaseCommand : public QUndoCommand {
public:
    EditCaseCommand(Document& document, const QString& text, Case edited, int gesture);

    void redo() override;
    void undo() override;
    int id() const override { return gesture_ == 0 ? -1 : gesture_; }
    bool mergeWith(const QUndoCommand* other) override;

private:
    Document& document_;
    CasePatch patch_;
    std::vector<Addition> otherWhatIf_; ///< For the case on the far side of the patch.
    int gesture_;
    std::unique_ptr<Case> edited_; ///< Only until the first redo, which it spares a copy of a large case.
};

/// Swaps the document's settings with its own, both ways.
class SetSettingsCommand : public QUndoCommand {
public:
    SetSettingsCommand(Document& document, const QString& text, const Settings& settings, RunRequest request);

    void redo() override;
    void undo() override { redo(); }

private:
    Document& document_;
    Settings settings_;
    RunRequest request_;
};

/// Swaps the document's what-if plan with its own, both ways.
class SetWhatIfCommand : public QUndoCommand {
public:
    SetWhatIfCommand(Document& document, const QString& text, std::vector<Addition> additions);

    void redo() override;
    void undo() override { redo(); }

private:
    Document& document_;
    std::vector<Addition> additions_;
};

class ReplaceRunCommand : public QUndoCommand {
public:
    ReplaceRunCommand(Document& document, const QString& text, RunReplacements replacements);

    void redo() override;
    void undo() override;

private:
    Document& document_;
    RunReplacements before_;
    RunReplacements after_;
};

} // namespace gridwright
