#pragma once

#include "ui/diagram/look.h"
#include "ui/diagram/sheet.h"

// Labels keep a readable size at any zoom, so they are placed on the page: the sheet times the zoom, in pixels.
namespace gridwright::diagram {

struct Label {
    enum class Kind {
        Added,
        Overload,
        Outage,
        Bus,
        Generation,
        Load,
        Unserved,
        Flow,
        Link,
        Spotlight,
        Region,
        Storage,
        AddedUnits,
        AddedLink
    };
    static constexpr double linePitch = 1.15; ///< In heights of the font.

    Kind kind = Kind::Bus;
    int row = 0; ///< The bus, corridor or link that it speaks of; for AddedUnits, the symbol.
    QString text;
    QString detail; ///< A second line, or empty.
    QRectF box;

    bool isAddition() const { return kind == Kind::Added || kind == Kind::AddedUnits || kind == Kind::AddedLink; }
    bool isBadge() const { return isAddition() || kind == Kind::Overload || kind == Kind::Outage; }
    bool isFramed() const { return kind == Kind::Spotlight || kind == Kind::Region; }
    QSizeF padding() const { return isFramed() ? QSizeF(10, 7) : isBadge() ? QSizeF(7, 3) : QSizeF(0, 0); }
    bool isBold() const { return isBadge() || isFramed() || kind == Kind::Bus || kind == Kind::Unserved; }
    bool isOnCorridor() const {
        return kind == Kind::Added || kind == Kind::Overload || kind == Kind::Outage || kind == Kind::Flow;
    }
};

QSizeF labelSize(const Label& label, const Look& look);

/// Places labels inside `area`, the most important first, clear of busbars, symbols and each other, and of lines
/// where it can. A label that finds no room is left out.
std::vector<Label> placeLabels(const Scene& scene, const Sheet& sheet, const Look& look, const QRectF& area);

} // namespace gridwright::diagram
