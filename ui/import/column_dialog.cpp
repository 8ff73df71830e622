#include "ui/import/column_dialog.h"

#include "engine/model/text.h"
#include "ui/common/inputs.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"

#include <QBoxLayout>
#include <QDialogButtonBox>
#include <QHeaderView>
#include <QPushButton>
#include <QTableWidget>

namespace gridwright {
namespace {

enum MappingColumn { HeaderColumn, SampleColumn, KeyColumn, UnitColumn, PreviewColumn };

/// "Rating (capacity_mw)"
QString choiceText(const std::string& key) {
    QString title;
    const auto lookIn = [&]<class Row>(Table, std::vector<Row> Case::*) {
        for (const Field<Row>& field : fieldsOf<Row>()) {
            if (field.key == key && title.isEmpty())
                title = toQt(field.title);
        }
    };
    forEachTable(lookIn);
    forEachGenerationTable(lookIn);
    return title.isEmpty() || headerKey(title.toStdString()) == key ? capitalised(toQt(key))
                                                                    : withUnit(title, toQt(key));
}

} // namespace

ColumnDialog::ColumnDialog(ColumnQuestion question, QWidget* parent)
    : QDialog(parent), question_(std::move(question)), table_(new QTableWidget(0, PreviewColumn + 1)),
      obstacle_(new Notice) {
    setObjectName("columnDialog");
    setWindowTitle(tr("Match the columns"));
    table_->setObjectName("columnPreview");
    table_->setAccessibleName(windowTitle());
    table_->setHorizontalHeaderLabels({tr("Header"), tr("First rows"), tr("Holds"), tr("Unit"), tr("Read as")});
    styleTable(*table_);
    table_->setEditTriggers(QAbstractItemView::NoEditTriggers);
    table_->setSelectionMode(QAbstractItemView::NoSelection);
    table_->setFocusPolicy(Qt::NoFocus);
    table_->verticalHeader()->hide();
    const int em = fontMetrics().height();
    table_->verticalHeader()->setDefaultSectionSize(em + 14);
    table_->horizontalHeader()->setStretchLastSection(true);
    for (int column = 0; const int ems : {10, 11, 14, 7})
        table_->setColumnWidth(column++, ems * em);
    for (int column = 0; column < countOf(question_.columns); ++column) {
        if (!question_.columns[column].header.empty() || !sampleOf(column, {}).isEmpty())
            addLine(column);
    }

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    accept_ = buttons->button(QDialogButtonBox::Ok);
    accept_->setObjectName("readColumns");
    accept_->setText(tr("Read the table"));
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    obstacle_->setObjectName("columnObstacle");
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(headingLabel(tr("What do the columns of %1 hold?").arg(toQt(question_.fileName))));
    layout->addWidget(plainLabel(capitalised(toQt(question_.reason))));
    layout->addWidget(table_, 1);
    layout->addWidget(obstacle_);
    layout->addWidget(buttons);
    resize(58 * em, 12 * em + std::clamp(countOf(lines_), 4, 13) * (em + 14));
    refresh();
}

void ColumnDialog::addLine(int column) {
    const HeadedColumn& own = question_.columns[column];
    const int row = countOf(lines_);
    const Line line = lines_.emplace_back(Line{column, new Choice, new Choice});
    line.key->setObjectName(QString("key%1").arg(column + 1));
    line.key->setAccessibleName(tr("What %1 holds").arg(toQt(own.header)));
    line.key->addItem(tr("Leave out"), QString());
    for (const std::string& key : question_.known)
        line.key->addItem(choiceText(key), toQt(key));
    line.key->setMaxVisibleItems(25);
    line.key->setCurrentIndex(own.meaning.isUsable() ? line.key->findData(toQt(own.meaning.key)) : 0);
    line.unit->setObjectName(QString("unit%1").arg(column + 1));
    line.unit->setAccessibleName(tr("The unit of %1").arg(toQt(own.header)));
    line.unit->setPlaceholderText(tr("Choose"));
    offerUnits(line);
    connect(line.key, &Choice::currentIndexChanged, this, [this, line] {
        offerUnits(line);
        refresh();
    });
    connect(line.unit, &Choice::activated, this, &ColumnDialog::refresh);

    table_->insertRow(row);
    auto* header = new QTableWidgetItem(own.header.empty() ? tr("Column %1").arg(column + 1) : toQt(own.header));
    header->setToolTip(asRichText(header->text()));
    QFont font = header->font();
    font.setBold(!own.meaning.isUsable());
    header->setFont(font);
    table_->setItem(row, HeaderColumn, header);
    table_->setItem(row, SampleColumn, new QTableWidgetItem(sampleOf(column, {})));
    table_->setCellWidget(row, KeyColumn, line.key);
    table_->setCellWidget(row, UnitColumn, line.unit);
    table_->setItem(row, PreviewColumn, new QTableWidgetItem);
}

/// A unit that the file states and the key cannot have leaves the choice to the user.
void ColumnDialog::offerUnits(const Line& line) {
    const HeadedColumn& own = question_.columns[line.column];
    ColumnMeaning stated{line.key->currentData().toString().toStdString()};
    const QStringList units = toQt(unitsOf(stated.key));
    if (own.meaning.isUsable() && own.meaning.key == stated.key)
        stated = own.meaning;
    else
        stated.stateUnit(own.statedUnit);
    const auto named = static_cast<int>(units.indexOf(toQt(stated.unit)));
    if (units.isEmpty())
        line.unit->offer({toQt(stated.unit)}, 0);
    else
        line.unit->offer(units, stated.fault.empty() ? std::max(named, 0) : -1);
    line.unit->setEnabled(!units.isEmpty());
}

ColumnMeaning ColumnDialog::meaningIn(const Line& line) const {
    ColumnMeaning meaning{line.key->currentData().toString().toStdString()};
    if (meaning.key.empty())
        return meaning;
    if (line.unit->currentIndex() < 0)
        meaning.fault = "needs a unit";
    meaning.stateUnit(line.unit->isEnabled() ? line.unit->currentText().toStdString()
                                             : question_.columns[line.column].statedUnit);
    return meaning;
}

QString ColumnDialog::sampleOf(int column, const ColumnMeaning& meaning) const {
    QStringList cells;
    for (const CsvRecord& record : question_.firstRows) {
        if (column >= countOf(record.cells) || record.cells[column].empty())
            continue;
        const std::string& cell = record.cells[column];
        const std::optional<WrittenNumber> number = readWrittenNumber(cell);
        if (meaning.key.empty() || !holdsNumbers(meaning.key) || cell.ends_with('%'))
            cells << toQt(cell).left(40).simplified();
        else
            cells << (number ? editableNumber(meaning.convert(number->value)) : tr("no number"));
    }
    const std::vector<std::string> units = unitsOf(meaning.key);
    const QString unit = meaning.isInOhms() ? tr("ohm, to pu") : toQt(units.empty() ? meaning.unit : units.front());
    return (unit.isEmpty() ? QString() : unit + ":  ") + cells.join(" · ");
}

QString ColumnDialog::obstacle() const {
    std::vector<std::string> keys;
    for (const Line& line : lines_) {
        const ColumnMeaning meaning = meaningIn(line);
        if (!meaning.fault.empty())
            return tr("“%1” %2.").arg(toQt(question_.columns[line.column].header), toQt(meaning.fault));
        if (!meaning.key.empty() && std::ranges::count(keys, meaning.key) > 0)
            return tr("Two columns hold %1. Leave one out.").arg(choiceText(meaning.key));
        keys.push_back(meaning.key);
    }
    std::vector<std::string> missing;
    for (const std::string& key : question_.required) {
        if (std::ranges::count(keys, key) == 0)
            missing.push_back(choiceText(key).toStdString());
    }
    return missing.empty() ? QString() : tr("Still needed: %1.").arg(toQt(listInWords(missing)));
}

void ColumnDialog::refresh() {
    for (int row = 0; const Line& line : lines_) {
        const ColumnMeaning meaning = meaningIn(line);
        table_->item(row++, PreviewColumn)->setText(meaning.isUsable() ? sampleOf(line.column, meaning) : QString());
    }
    obstacle_->say(obstacle(), Tone::Caution);
    accept_->setEnabled(obstacle_->text().isEmpty());
}

ColumnChoices ColumnDialog::choices() const {
    ColumnChoices choices;
    for (const Line& line : lines_) {
        const ColumnMeaning& found = question_.columns[line.column].meaning;
        const ColumnMeaning meaning = meaningIn(line);
        if (!found.isUsable() || found.key != meaning.key || found.unit != meaning.unit)
            choices.push_back({question_.fileName, concat("#", line.column + 1), meaning.key, meaning.unit});
    }
    return choices;
}

} // namespace gridwright
