#pragma once

#include "ui/diagram/diagram_editor.h"

#include <QMenu>

namespace gridwright::diagram {

/// The commands that act on what is selected in the diagram. It is the context menu too.
class SelectionMenu : public QMenu {
    Q_OBJECT

public:
    SelectionMenu(DiagramEditor& editor, QWidget* parent);

private:
    /// What must be selected for a command to make sense.
    using Need = std::function<bool(const Selection&)>;

    QAction* addCommand(QMenu& menu, const QString& name, const QString& text, const QList<QKeySequence>& keys,
                        const Need& need, const std::function<void()>& act);
    void addClipboardCommands();
    void addAlignCommands();
    void addShapeCommands();
    void enableCommands();

    void copy();
    void paste();
    void insert(const QString& text, const Case& fragment, std::optional<QPointF> centre,
                const std::vector<int>& targets);
    void reshapeBars(const QString& text, const std::function<void(Bus&, const Busbar&)>& change);

    DiagramEditor& editor_;
    Document& document_;
    std::vector<std::pair<QAction*, Need>> needs_;
    QAction* pin_ = nullptr;
};

} // namespace gridwright::diagram
