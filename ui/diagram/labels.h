#pragma once

#include "ui/diagram/look.h"
#include "ui/diagram/sheet.h"

// Labels keep a readable size at any zoom, so they are placed on the page: the sheet times the zoom, in pixels.
namespace gridwright::diagram {

struct Label {
    enum class Kind { Added, Overload, Outage, Bus, Generation, Load, Unserved, Flow, Link };

    Kind kind = Kind::Bus;
    int row = 0; ///< The bus, corridor or link that it speaks of.
    QString text;
    QRectF box;

    bool isBadge() const { return kind == Kind::Added || kind == Kind::Overload || kind == Kind::Outage; }
    bool isBold() const { return isBadge() || kind == Kind::Bus || kind == Kind::Unserved; }
    bool isOnCorridor() const { return isBadge() || kind == Kind::Flow; }
};

QSizeF labelSize(const Label& label, const Look& look);

/// Places labels inside `area`, the most important first, clear of busbars, symbols and each other, and of lines
/// where it can. A label that finds no room is left out.
std::vector<Label> placeLabels(const Scene& scene, const Sheet& sheet, const Look& look, const QRectF& area);

/// Where along its route a corridor has its flow arrow.
inline constexpr double arrowShare = 0.5;

} // namespace gridwright::diagram
