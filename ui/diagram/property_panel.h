#pragma once

#include "ui/document/document.h"
#include "ui/tables/table_spec.h"

#include <QWidget>

class QCheckBox;
class QFormLayout;
class QLabel;

namespace gridwright {
class Notice;
}

namespace gridwright::diagram {

/// The data of the selected items. What is typed into a field goes to all of them, as one undo step.
class PropertyPanel : public QWidget {
    Q_OBJECT

public:
    explicit PropertyPanel(Document& document);
    void focusFirstField();

signals:
    /// The user pressed Esc.
    void left();

protected:
    void showEvent(QShowEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    struct Section {
        TableSpec spec;
        QWidget* box = nullptr;
        QLabel* heading = nullptr;
        QFormLayout* form = nullptr; ///< A row for each column of the spec.
    };

    QWidget* makeField(int section, int column);
    void refresh();
    void refreshSection(const Section& section);
    void write(const TableSpec& spec, int column, const QString& text);

    Document& document_;
    std::vector<Section> sections_;
    QLabel* hint_;
    QCheckBox* showsAll_;
    Notice* notice_;
};

} // namespace gridwright::diagram
