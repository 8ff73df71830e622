#pragma once

#include "ui/common/theme.h"

#include <QIcon>

#include <functional>
#include <optional>
#include <span>

namespace gridwright {

struct ReportCell {
    QString text;
    std::optional<double> number; ///< What it sorts by; text sorts by itself.
    std::optional<Tone> tone;
    QIcon icon;
    QString tip; ///< Plain text; the cell's own if this is empty.
};

/// Rounded to at most `decimals` places; empty for nothing.
ReportCell numberCell(std::optional<double> number, int decimals = 3);

/// A share of the rating in per cent. An overload is marked by more than its colour.
ReportCell loadingCell(std::optional<double> loading, bool overloaded);

/// "2", or "2 → 3" where a plan adds one.
ReportCell circuitsCell(int before, int after);

struct ReportColumn {
    enum class Kind {
        Label,
        Number, ///< The filter does not search these.
        Name,   ///< As wide as its cells where there is room, and shortened where there is not.
        Prose,  ///< Takes the width that is left.
    };

    QString title; ///< It may have two lines.
    QString help;
    Kind kind = Kind::Number;
    std::function<ReportCell(int row)> cell;
    /// What the heading of a group shows for those of its rows that pass the filters. It may be null.
    std::function<ReportCell(std::span<const int> rows)> subtotal;
    bool sortsDownFirst = false;
};

/// For a column whose highest values matter most, such as loadings: the first click on its heading puts them on top.
inline ReportColumn highestFirst(ReportColumn column) {
    column.sortsDownFirst = true;
    return column;
}

struct ReportGroup {
    QString title;
    std::vector<int> rows;
};

} // namespace gridwright
