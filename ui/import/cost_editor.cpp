#include "ui/import/cost_editor.h"

#include "engine/formats/csv/cost_table_csv.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"

#include <QBoxLayout>
#include <QFileDialog>
#include <QHeaderView>
#include <QKeyEvent>
#include <QLineEdit>
#include <QPushButton>
#include <QTableWidget>

namespace gridwright {

CostEditor::CostEditor(CostTable costs)
    : costs_(std::move(costs)), table_(new QTableWidget(0, countOf(costColumns))), unit_(new QLineEdit),
      notice_(new Notice) {
    table_->setObjectName("costTable");
    table_->setAccessibleName(tr("Cost table"));
    styleTable(*table_);
    table_->verticalHeader()->hide();
    table_->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    connect(table_, &QTableWidget::itemChanged, this, [this](const QTableWidgetItem* item) {
        tryChange([item](CostTable& own) {
            own.classes[item->row()].*costColumns.at(item->column()).member = readNumber(item->text());
        });
    });
    unit_->setObjectName("costTableUnit");
    unit_->setAccessibleName(tr("Cost unit"));
    unit_->setToolTip(tr("What the figures are in. Changing it converts nothing."));
    unit_->setMaximumWidth(4 * fontMetrics().height());
    connect(unit_, &QLineEdit::editingFinished, this,
            [this] { tryChange([this](CostTable& own) { own.costUnit = unit_->text().trimmed().toStdString(); }); });
    notice_->setObjectName("costNotice");

    auto* tools = new QHBoxLayout;
    tools->addWidget(new QLabel(tr("Unit")));
    tools->addWidget(unit_);
    tools->addStretch();
    const auto addButton = [&](const char* name, const QString& text, const std::function<void()>& act) {
        auto* button = new QPushButton(text);
        button->setObjectName(name);
        button->setAutoDefault(false);
        connect(button, &QPushButton::clicked, this, act);
        tools->addWidget(button);
    };
    addButton("addVoltage", tr("Add row"), [this] {
        tryChange([](CostTable& own) {
            own.classes.push_back(*std::ranges::max_element(own.classes, {}, &VoltageClass::kv));
            own.classes.back().kv += 100;
        });
        table_->setCurrentCell(table_->rowCount() - 1, 0);
        table_->setFocus();
    });
    addButton("removeVoltage", tr("Remove row"), [this] {
        tryChange([row = table_->currentRow()](CostTable& own) {
            if (row < 0)
                throw InputError("Choose the row to remove first.");
            own.classes.erase(own.classes.begin() + row);
        });
    });
    addButton("loadCosts", tr("Load…"), [this] { load(); });
    addButton("saveCosts", tr("Save…"), [this] { save(); });

    auto* layout = new QVBoxLayout(this);
    layout->addWidget(plainLabel(tr("A line costs its bays plus its length times the cost per km. A transformer costs "
                                    "its bays plus its rating times the cost per MVA. The figures that Gridwright "
                                    "starts with are rough placeholders: type your own, or load them as CSV.")));
    layout->addLayout(tools);
    layout->addWidget(table_, 1);
    layout->addWidget(notice_);
    showCosts();
}

void CostEditor::keyPressEvent(QKeyEvent* event) {
    event->setAccepted(event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter);
}

void CostEditor::tryChange(const std::function<void(CostTable&)>& change) {
    notice_->dismiss();
    try {
        CostTable edited = costs_;
        change(edited);
        requireValid(edited);
        if (std::exchange(costs_, edited) != edited)
            emit changed();
    } catch (const InputError& error) {
        notice_->say(toQt(error.what()));
    }
    showCosts();
}

void CostEditor::showCosts() {
    const QSignalBlocker quiet(table_);
    unit_->setText(toQt(costs_.costUnit));
    table_->setRowCount(countOf(costs_.classes));
    for (int column = 0; const CostColumn& own : costColumns) {
        QString title = withUnit(toQt(own.title), own.isMoney ? unit_->text() : QString());
        auto* heading =
            new QTableWidgetItem(title.replace(" (", "\n(").replace(" per", "\nper").replace(" imp", "\nimp"));
        heading->setToolTip(asRichText(toQt(own.help)));
        table_->setHorizontalHeaderItem(column, heading);
        for (int row = 0; row < table_->rowCount(); ++row) {
            if (!table_->item(row, column))
                table_->setItem(row, column, new QTableWidgetItem);
            table_->item(row, column)->setText(editableNumber(costs_.classes[row].*own.member));
            table_->item(row, column)->setTextAlignment(Qt::AlignRight | Qt::AlignVCenter);
        }
        ++column;
    }
}

void CostEditor::load() {
    const QString path = QFileDialog::getOpenFileName(this, tr("Load a cost table"), lastFolder(),
                                                      tr("CSV files (*.csv);;All files (*)"));
    if (path.isEmpty())
        return;
    tryChange([&](CostTable& own) {
        std::vector<std::string> warnings;
        own = readCostTable(path, warnings);
        notice_->say(toQt(warnings).join('\n'), Tone::Caution);
    });
}

void CostEditor::save() {
    const QString path = askSavePath(this, tr("Save the cost table"), "costs", tr("CSV files"), "csv");
    if (path.isEmpty())
        return;
    tryChange([&](const CostTable& own) {
        writeCostTable(own, path);
        notice_->say(tr("Saved as %1").arg(path), Tone::Good);
    });
}

} // namespace gridwright
