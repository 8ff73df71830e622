#pragma once

#include "ui/diagram/diagram_editor.h"

#include <QLineEdit>
#include <QStringListModel>

namespace gridwright::diagram {

/// A box in the diagram's corner that goes to a bus by its label or name.
class BusFinder : public QLineEdit {
    Q_OBJECT

public:
    explicit BusFinder(DiagramEditor& editor);
    void open();

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void focusOutEvent(QFocusEvent* event) override;

private:
    void offerMatches();
    void goTo(int match);

    DiagramEditor& editor_;
    QStringListModel titles_;
    std::vector<std::string> labels_; ///< Of the matches, the best first.
};

} // namespace gridwright::diagram
