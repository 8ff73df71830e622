#include "ui/common/report_model.h"

#include "engine/model/basics.h"
#include "ui/common/text.h"

#include <QFont>

namespace gridwright {
namespace {

int alignmentOfCells(const ReportColumn& column) {
    return (Qt::AlignVCenter | (column.kind == ReportColumn::Kind::Number ? Qt::AlignRight : Qt::AlignLeft)).toInt();
}

QVariant boldFont() {
    QFont font;
    font.setBold(true);
    return font;
}

} // namespace

void ReportModel::setReport(std::vector<ReportColumn> columns, int rows) {
    rearrange([&] {
        columns_ = std::move(columns);
        rows_ = rows;
        groups_.clear();
    });
}

void ReportModel::growTo(int rows) {
    if (rows <= rows_)
        return;
    if (sortColumn_ >= 0 || !groups_.empty())
        return rearrange([&] { rows_ = rows; });
    const int known = countOf(admitted_);
    for (; rows_ < rows; ++rows_) {
        if (admits(rows_))
            admitted_.push_back(rows_);
    }
    if (countOf(admitted_) == known)
        return;
    beginInsertRows({}, known, countOf(admitted_) - 1);
    for (const int row : std::span(admitted_).subspan(known))
        lines_.push_back({row});
    endInsertRows();
}

void ReportModel::setWords(const QString& typed) {
    rearrange([&] { words_ = WordFilter(typed); });
}

void ReportModel::setRowTest(std::function<bool(int row)> admits) {
    rearrange([&] { rowTest_ = std::move(admits); });
}

void ReportModel::setGroups(std::vector<ReportGroup> groups, bool folded) {
    rearrange([&] {
        groups_ = std::move(groups);
        folded_ = folded;
    });
}

void ReportModel::sort(int column, Qt::SortOrder order) {
    rearrange([&] {
        sortColumn_ = column;
        sortOrder_ = order;
    });
}

bool ReportModel::admits(int row) const {
    if (rowTest_ && !rowTest_(row))
        return false;
    if (words_.isEmpty())
        return true;
    QStringList cells;
    for (const ReportColumn& column : columns_) {
        if (column.kind != ReportColumn::Kind::Number)
            cells << column.cell(row).text;
    }
    return words_.admits(cells);
}

std::vector<int> ReportModel::sorted(std::vector<int> rows) const {
    if (sortColumn_ < 0 || sortColumn_ >= countOf(columns_))
        return rows;
    std::vector<std::pair<double, QString>> keys(rows_);
    for (const int row : rows) {
        const ReportCell cell = columns_[sortColumn_].cell(row);
        keys[row] = {cell.number.value_or(infinity), cell.text.toCaseFolded()};
    }
    std::ranges::stable_sort(
        rows, [&](int a, int b) { return sortOrder_ == Qt::AscendingOrder ? keys[a] < keys[b] : keys[b] < keys[a]; });
    return rows;
}

void ReportModel::rearrange(const std::function<void()>& change) {
    beginResetModel();
    change();
    admitted_.clear();
    for (int row = 0; row < rows_; ++row) {
        if (admits(row))
            admitted_.push_back(row);
    }
    lines_.clear();
    shownGroups_.clear();
    const auto list = [this](const std::vector<int>& rows) {
        for (const int row : sorted(rows))
            lines_.push_back({row});
    };
    if (groups_.empty())
        list(admitted_);
    for (ReportGroup group : groups_) {
        std::erase_if(group.rows, [this](int row) { return !std::ranges::binary_search(admitted_, row); });
        if (group.rows.empty())
            continue;
        lines_.push_back({countOf(shownGroups_), true});
        if (!folded_)
            list(group.rows);
        shownGroups_.push_back(std::move(group));
    }
    endResetModel();
}

std::optional<int> ReportModel::rowAt(int line) const {
    return lines_[line].isHeading ? std::nullopt : std::optional(lines_[line].index);
}

std::vector<int> ReportModel::rowsAt(int line) const {
    return lines_[line].isHeading ? shownGroups_[lines_[line].index].rows : std::vector{lines_[line].index};
}

int ReportModel::lineOf(int row) const {
    const auto found = std::ranges::find_if(lines_, [row](Line line) { return !line.isHeading && line.index == row; });
    return found == lines_.end() ? -1 : static_cast<int>(found - lines_.begin());
}

int ReportModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : countOf(lines_);
}

int ReportModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : countOf(columns_);
}

ReportCell ReportModel::cellAt(const QModelIndex& index) const {
    const ReportColumn& column = columns_[index.column()];
    const Line line = lines_[index.row()];
    if (!line.isHeading)
        return column.cell(line.index);
    const ReportGroup& group = shownGroups_[line.index];
    return index.column() == 0 ? ReportCell{group.title} : column.subtotal ? column.subtotal(group.rows) : ReportCell();
}

QVariant ReportModel::data(const QModelIndex& index, int role) const {
    const ReportColumn& column = columns_[index.column()];
    const bool isHeading = lines_[index.row()].isHeading;
    switch (role) {
    case Qt::DisplayRole:
        return cellAt(index).text;
    case Qt::ToolTipRole: {
        const ReportCell cell = cellAt(index);
        return asRichText(cell.tip.isEmpty() && column.kind != ReportColumn::Kind::Number ? cell.text : cell.tip);
    }
    case Qt::ForegroundRole: {
        const std::optional<Tone> tone = cellAt(index).tone;
        return tone ? toneColor(*tone) : QVariant();
    }
    case Qt::DecorationRole: {
        const QIcon icon = cellAt(index).icon;
        return icon.isNull() ? QVariant() : icon;
    }
    case Qt::FontRole:
        return isHeading ? boldFont() : QVariant();
    case Qt::BackgroundRole:
        return isHeading ? toneWash(Tone::Accent) : QVariant();
    case Qt::TextAlignmentRole:
        return alignmentOfCells(column);
    default:
        return {};
    }
}

QVariant ReportModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation == Qt::Vertical || section < 0 || section >= countOf(columns_))
        return {};
    const ReportColumn& column = columns_[section];
    if (role == Qt::DisplayRole)
        return column.title;
    if (role == Qt::TextAlignmentRole)
        return alignmentOfCells(column);
    if (role == Qt::InitialSortOrderRole)
        return column.sortsDownFirst ? Qt::DescendingOrder : Qt::AscendingOrder;
    return role == Qt::ToolTipRole ? asRichText(column.help) : QVariant();
}

} // namespace gridwright
