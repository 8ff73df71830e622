#pragma once

#include "ui/diagram/look.h"
#include "ui/document/document.h"

#include <QPainter>

// What the mouse does between press and release. Points are in the case's own x and y.
namespace gridwright::diagram {

class Drag {
public:
    explicit Drag(Document& document) : document_(document), seen_(document.snapshot()) {}
    virtual ~Drag() = default;

    /// Something else, such as Undo or Delete, has changed the case. The drag must then be dropped.
    bool isStale() const { return document_.snapshot() != seen_; }

    virtual void moveTo(QPointF point, bool snaps) = 0;
    virtual void finish() {}
    virtual void cancel() {}
    /// `pixels` on the page make a unit of x and y.
    virtual void paint(QPainter& /*painter*/, const Look& /*look*/, double /*pixels*/) const {}

protected:
    Document& document_;
    std::shared_ptr<const Case> seen_;
};

/// Edits the case as the mouse moves, always from how it was at the start, as one undo step.
class ReshapeDrag : public Drag {
public:
    using Reshape = std::function<void(Case&, QPointF point, bool snaps)>;

    ReshapeDrag(Document& document, QString text, Reshape reshape);
    void moveTo(QPointF point, bool snaps) override;
    void cancel() override;

private:
    void editOriginal(const std::function<void(Case&)>& change);

    std::shared_ptr<const Case> original_;
    QString text_;
    Reshape reshape_;
    int gesture_;
};

/// Shows a line or a box from a fixed point to the mouse, and acts on release.
class StretchDrag : public Drag {
public:
    enum class Shape { Line, Box };
    using Done = std::function<void(QPointF start, QPointF end)>;

    StretchDrag(Document& document, Shape shape, QPointF start, Done done)
        : Drag(document), shape_(shape), start_(start), end_(start), done_(std::move(done)) {}
    void moveTo(QPointF point, bool /*snaps*/) override { end_ = point; }
    void finish() override { done_(start_, end_); }
    void paint(QPainter& painter, const Look& look, double pixels) const override;

private:
    Shape shape_;
    QPointF start_;
    QPointF end_;
    Done done_;
};

} // namespace gridwright::diagram
