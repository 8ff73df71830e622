#pragma once

#include "ui/diagram/labels.h"
#include "ui/diagram/occupancy.h"

namespace gridwright::diagram {

/// The labels placed so far on a part of the page, and the names that an overview gets. labels.cpp adds the others.
class LabelBoard {
protected:
    LabelBoard(const Scene& scene, const Sheet& sheet, const Look& look, const QRectF& area);

    QPointF onPage(QPointF point) const { return point * look_.zoom; }
    QString shortened(const QString& text, int lineHeights = 12) const;
    /// On the spot that hides least, if there is one that costs less than `mostCost`.
    bool place(Label label, const std::vector<Spot>& spots, double mostCost = infinity);

    void addNodeObstacles();
    void placeRegionNames();
    /// Of many nodes, only the main substations, and only by name.
    void placeNodeLabels();
    /// Says where the lines go that leave a part, the highest voltages first.
    void placeTieNames();

    const Scene& scene_;
    const Sheet& sheet_;
    const Look& look_;
    Occupancy occupancy_;
    QRectF visible_; ///< On the sheet.
    std::vector<Label> labels_;

private:
    bool isNodeInSight(int bus) const;
    /// Along what can be seen of it, and best at its far end if that is in sight.
    std::vector<Spot> spotsAlongTie(const Route& tie, bool leavesAtEnd) const;
};

} // namespace gridwright::diagram
