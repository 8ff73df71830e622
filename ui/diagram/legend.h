#pragma once

#include "ui/diagram/look.h"
#include "ui/diagram/sheet.h"

#include <QCoreApplication>
#include <QPainter>

namespace gridwright::diagram {

/// Rows of samples that explain what a sheet has, and nothing else.
class Legend {
    Q_DECLARE_TR_FUNCTIONS(Legend)

public:
    enum class Distance { Near, Far };

    Legend(const Scene& scene, const Sheet& sheet, const Look& look, Distance distance, double width);

    double height() const { return entries_.empty() ? 0 : entries_.back().box.bottom(); }
    QStringList texts() const;
    /// What has faded on the diagram at that zoom fades here too.
    void paint(QPainter& painter, QPointF corner, double zoom) const;

private:
    enum class Sample {
        Generator,
        Store,
        Load,
        Transformer,
        Substation,
        Line,
        Link,
        Added,
        Overload,
        Outage,
        Marked,
        None
    };
    struct Entry {
        QString text;
        Sample sample = Sample::None;
        QPen pen;
        std::optional<NodeShape> shape;
        double fadesBelow = 0;
        QRectF box;
    };

    void addEquipment(const Scene& scene, const Sheet& sheet);
    void addColours(const Sheet& sheet);
    void addWeights(const Sheet& sheet);
    void addRemarks(const Scene& scene, const Sheet& sheet);
    void paintSample(QPainter& painter, const Entry& entry, double zoom) const;
    static double sampleWidth(const Entry& entry);

    Look look_;
    Distance distance_;
    std::vector<Entry> entries_;
};

} // namespace gridwright::diagram
