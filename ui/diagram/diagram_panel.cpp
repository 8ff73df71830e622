#include "ui/diagram/diagram_panel.h"

namespace gridwright {

DiagramPanel::DiagramPanel(Document& document, QWidget* parent) : QWidget(parent), document_(document) {}

void DiagramPanel::setOverlay(Overlay overlay) {
    overlay_ = std::move(overlay);
}

QList<int> DiagramPanel::highlightedCorridors() const {
    QList<int> corridors;
    for (int corridor = 0; overlay_.plan && corridor < overlay_.plan->options(); ++corridor) {
        if (overlay_.plan->builtBy(std::min(document_.stage(), overlay_.plan->stages() - 1), corridor) > 0)
            corridors.append(corridor);
    }
    return corridors;
}

} // namespace gridwright
