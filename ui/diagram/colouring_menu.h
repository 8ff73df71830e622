#pragma once

#include "ui/diagram/diagram_editor.h"

#include <QMenu>

class QToolButton;

namespace gridwright::diagram {

/// Chooses among the colourings that suit the case. It also hangs on a button beside the legend, if there is a choice.
class ColouringMenu : public QMenu {
    Q_OBJECT

public:
    ColouringMenu(DiagramEditor& editor, QWidget* parent);

private:
    void refresh();
    void chooseNext();

    DiagramEditor& editor_;
    QToolButton* button_;
    QList<QAction*> choices_; ///< As in colourings().
};

} // namespace gridwright::diagram
