#pragma once

#include "ui/diagram/emphasis.h"
#include "ui/diagram/painting.h"

#include <map>

namespace gridwright::diagram {

/// Maps the shapes of a sheet to the page, and skips those out of sight.
class NetworkPainter {
public:
    NetworkPainter(QPainter& painter, const Scene& scene, const Sheet& sheet, const Look& look, const QRectF& area);

    /// Busbars, circuits and symbols.
    void paintInDetail();
    /// Nodes, and one line for each corridor.
    void paintOverview();

private:
    /// A line recedes where its voltage has no room, and is pale where it is beside the point.
    enum class Strength { Receded, Pale, Full };

    /// All that decides a line's pen. What sorts first is painted first.
    struct Ink {
        Strength strength = Strength::Full;
        Stroke stroke = Stroke::Existing;
        bool standsOut = false;
        int height = 0; ///< Minus the voltage level.
        int swatch = 0;

        bool operator<(const Ink& other) const {
            return std::tie(strength, stroke, standsOut, height, swatch) <
                   std::tie(other.strength, other.stroke, other.standsOut, other.height, other.swatch);
        }
    };

    Ink inkOf(const Route& route, Stroke stroke) const;
    Ink inkOfLink(const Route& link, int line) const;
    QPen penOf(const Ink& ink) const;
    QColor colourOfBus(int bus) const;
    bool isVisible(const Route& route) const { return route.reach.intersects(visible_); }
    bool isVisible(const Busbar& bar) const {
        return bar.shown && grown(visible_, bar.length / 2).contains(bar.centre);
    }
    void addLine(const Ink& ink, const QPolygonF& onSheet) { lines_[ink].push_back(toPage_.map(onSheet)); }
    void paintLines();

    void addCircuits(const Route& route);
    void paintEquipment(const Route& route);
    void paintConverters(const Route& link, const QPolygonF& path);
    void paintFlowArrow(const Route& route, double flowMw, const QColor& colour);
    void paintSymbol(const Symbol& symbol);
    void paintBar(int bus);

    void addSpan(const Route& route);
    void paintNodes();
    void paintSigns();

    QPainter& painter_;
    const Scene& scene_;
    const Sheet& sheet_;
    const Look& look_;
    Emphasis emphasis_;
    QTransform toPage_;
    QRectF visible_;
    std::map<Ink, std::vector<QPolygonF>> lines_;
};

} // namespace gridwright::diagram
