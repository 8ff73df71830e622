#include "ui/tables/case_table_model.h"

#include "engine/model/text.h"
#include "ui/common/icons.h"
#include "ui/common/text.h"
#include "ui/common/theme.h"
#include "ui/tables/equipment_filter.h"
#include "ui/tables/pasted_table.h"

#include <algorithm>

namespace gridwright {
namespace {

int alignmentOf(const Column& column) {
    return (Qt::AlignVCenter | (column.kind == Column::Kind::Number ? Qt::AlignRight : Qt::AlignLeft)).toInt();
}

} // namespace

CaseTableModel::CaseTableModel(Document& document, const CaseReview& review, TableSpec spec)
    : document_(document), review_(review), spec_(std::move(spec)), network_(document.snapshot()),
      condition_(document.condition()) {
    if (spec_.columnsIn)
        spec_.columns = spec_.columnsIn(*network_);
    connect(&document, &Document::wasReset, this, [this] {
        beginResetModel();
        network_ = document_.snapshot();
        condition_ = document_.condition();
        if (spec_.columnsIn)
            spec_.columns = spec_.columnsIn(*network_);
        endResetModel();
    });
    connect(&document, &Document::caseChanged, this, &CaseTableModel::followDocument);
    connect(&document, &Document::conditionChanged, this, &CaseTableModel::followDocument);
    connect(&review, &CaseReview::changed, this, &CaseTableModel::followDocument);
}

void CaseTableModel::followDocument() {
    std::vector<Column> columns = spec_.columnsIn ? spec_.columnsIn(document_.network()) : std::vector<Column>();
    const bool resized =
        spec_.rowCount(document_.network()) != rowCount() || (spec_.columnsIn && countOf(columns) != columnCount());
    if (resized)
        beginResetModel();
    if (spec_.columnsIn)
        spec_.columns = std::move(columns);
    network_ = document_.snapshot();
    condition_ = document_.condition();
    markFindings();
    if (resized) {
        endResetModel();
    } else if (rowCount() > 0) {
        emit dataChanged(index(0, 0), index(rowCount() - 1, columnCount() - 1));
    }
    emit headerDataChanged(Qt::Horizontal, 0, columnCount() - 1);
}

void CaseTableModel::markFindings() {
    marks_.clear();
    for (const Finding& finding : review_.findings()) {
        const Place& place = finding.place;
        if (place.table != spec_.table)
            continue;
        const int column = std::max(0, columnOf(place.key));
        if (!spec_.columns[column].byCondition || place.condition == condition_)
            marks_.try_emplace({place.row, column}, finding);
    }
}

int CaseTableModel::columnOf(std::string_view key) const {
    const auto found = std::ranges::find(spec_.columns, key, &Column::key);
    return key.empty() || found == spec_.columns.end() ? -1 : static_cast<int>(found - spec_.columns.begin());
}

QStringList CaseTableModel::choicesIn(int column) const {
    const Column& own = spec_.columns[column];
    return own.choicesIn ? own.choicesIn(*network_) : own.choices;
}

bool CaseTableModel::hasFindingsIn(int column) const {
    return std::ranges::any_of(marks_, [&](const auto& mark) { return mark.first.second == column; });
}

QString CaseTableModel::labelOf(int row) const {
    return spec_.label ? toQt(spec_.label(*network_, row)) : QString();
}

bool CaseTableModel::isLimitedToPart() const {
    return !document_.filter().isEmpty() && (spec_.selected || spec_.equipment);
}

bool CaseTableModel::isInPart(int row) const {
    return !isLimitedToPart() || admitsAnyOf(document_.filter(), *network_, spec_.equipmentIn(*network_, row));
}

int CaseTableModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : spec_.rowCount(*network_);
}

int CaseTableModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : countOf(spec_.columns);
}

QVariant CaseTableModel::valueFor(const QModelIndex& index, int role) const {
    const Column& column = spec_.columns[index.column()];
    if ((column.kind == Column::Kind::Switch) != (role == Qt::CheckStateRole))
        return {};
    QVariant value = column.read(*network_, {index.row(), condition_});
    if (column.kind == Column::Kind::Switch)
        return value.toBool() ? Qt::Checked : Qt::Unchecked;
    if (column.kind == Column::Kind::Text || !value.isValid())
        return value.toString();
    return role == Qt::EditRole ? editableNumber(value.toDouble()) : QString::number(value.toDouble(), 'g', 7);
}

QVariant CaseTableModel::data(const QModelIndex& index, int role) const {
    const Column& column = spec_.columns[index.column()];
    const auto mark = marks_.find({index.row(), index.column()});
    const bool marked = mark != marks_.end();
    switch (role) {
    case Qt::DisplayRole:
    case Qt::EditRole:
    case Qt::CheckStateRole:
        return valueFor(index, role);
    case Qt::TextAlignmentRole:
        return alignmentOf(column);
    case Qt::ForegroundRole:
        return column.write ? QVariant() : toneColor(Tone::Muted);
    case Qt::BackgroundRole:
        return marked ? toneWash(toneOf(mark->second.severity)) : QVariant();
    case Qt::DecorationRole:
        return marked ? severityIcon(mark->second.severity) : QVariant();
    case Qt::ToolTipRole:
        return marked ? asRichText(toQt(mark->second.message)) : QVariant();
    default:
        return {};
    }
}

QVariant CaseTableModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation == Qt::Vertical)
        return QAbstractTableModel::headerData(section, orientation, role);
    const Column& column = spec_.columns[section];
    if (role == Qt::DisplayRole)
        return columnHeading(column, *network_);
    if (role == Qt::TextAlignmentRole)
        return alignmentOf(column);
    if (role != Qt::ToolTipRole)
        return {};
    const bool varies = column.byCondition && column.write && network_->conditionCount() > 1;
    return asRichText(column.help + (varies ? tr(" Each stage and scenario has its own value.") : QString()));
}

Qt::ItemFlags CaseTableModel::flags(const QModelIndex& index) const {
    const Qt::ItemFlags plain = QAbstractTableModel::flags(index);
    if (!index.isValid() || !spec_.columns[index.column()].write)
        return plain;
    return plain |
           (spec_.columns[index.column()].kind == Column::Kind::Switch ? Qt::ItemIsUserCheckable : Qt::ItemIsEditable);
}

std::optional<double> CaseTableModel::numberAt(int row, int column) const {
    const QVariant value = spec_.columns[column].read(*network_, {row, condition_});
    return value.typeId() == QMetaType::Double ? std::optional(value.toDouble()) : std::nullopt;
}

double CaseTableModel::sumOf(const std::vector<int>& rows, int column) const {
    const auto& readAll = spec_.columns[column].readAll;
    const std::vector<double> all = readAll && rows.size() > 1 ? readAll(*network_, condition_) : std::vector<double>();
    double sum = 0;
    for (const int row : rows)
        sum += all.empty() ? numberAt(row, column).value_or(0) : all[row];
    return sum;
}

double CaseTableModel::totalOf(const std::vector<int>& rows, int column) const {
    if (!spec_.unitsIn || !spec_.columns[column].byCondition)
        return sumOf(rows, column);
    double total = 0;
    for (const int row : rows)
        total += spec_.unitsIn(*network_, row) * numberAt(row, column).value_or(0);
    return total;
}

QString CaseTableModel::exactText(int row, int column) const {
    const std::optional<double> number = numberAt(row, column);
    return number ? toQt(formatExact(*number)) : spec_.columns[column].read(*network_, {row, condition_}).toString();
}

bool CaseTableModel::setData(const QModelIndex& index, const QVariant& value, int role) {
    if (!flags(index).testFlag(role == Qt::CheckStateRole ? Qt::ItemIsUserCheckable : Qt::ItemIsEditable))
        return false;
    // Merely opening a cell must not round the number in it.
    if (value == data(index, role))
        return true;
    const QString typed = role == Qt::CheckStateRole ? (value.toInt() == Qt::Checked ? "1" : "0") : value.toString();
    return editCells(tr("Change %1").arg(spec_.columns[index.column()].title.toLower()),
                     {{index.row(), index.column(), typed}});
}

bool CaseTableModel::addRow(int place) {
    return tryEdit(tr("Add %1").arg(spec_.rowName), [&](Case& network) {
        spec_.addRow(network, document_.selection());
        if (spec_.moveLastRow)
            spec_.moveLastRow(network, place);
    });
}

bool CaseTableModel::deleteRows(const std::vector<int>& rows) {
    return tryEdit(tr("Remove %1").arg(rows.size() == 1 ? spec_.rowName : spec_.title.toLower()),
                   [&](Case& network) { spec_.removeRows(network, rows); });
}

bool CaseTableModel::editCells(const QString& undoText, const std::vector<CellEdit>& edits) {
    return tryEdit(undoText, [&](Case& network) { applyCellEdits(network, spec_, condition_, edits); });
}

TextBlock CaseTableModel::blockToPaste(QWidget* view) {
    try {
        return clipboardBlockFor(*document_.snapshot(), spec_, view);
    } catch (const InputError& error) {
        emit refused(capitalised(toQt(error.what())));
        return {};
    }
}

bool CaseTableModel::paste(const TextBlock& block, const PasteTarget& target) {
    return tryEdit(tr("Paste"), [&](Case& network) {
        applyCellEdits(network, spec_, condition_, pastedCells(network, spec_, block, target));
    });
}

bool CaseTableModel::tryEdit(const QString& text, const std::function<void(Case&)>& change) {
    try {
        document_.edit(text, change);
        return true;
    } catch (const InputError& error) {
        emit refused(toQt(error.what()));
        return false;
    }
}

} // namespace gridwright
