#pragma once

#include "engine/model/case.h"
#include "ui/common/plot.h"

#include <memory>

namespace gridwright {

/// Profiles against the rows of the hours. The wheel and dragging move along them, and a double click shows all.
class ProfilePlot : public Plot {
    Q_OBJECT

public:
    ProfilePlot();

    /// It keeps the rows in view while their number stays.
    void showProfiles(std::shared_ptr<const Case> network, std::vector<int> profiles);
    /// A negative row takes the mark away.
    void markRow(int row);

signals:
    void rowClicked(int row);

protected:
    void restyle() override;

private:
    QCPRange allRows() const { return {0.5, network_->hours.count() + 0.5}; }

    std::shared_ptr<const Case> network_ = std::make_shared<const Case>();
    std::vector<int> profiles_;
    QCPItemStraightLine* mark_;
    QPoint pressedAt_;
};

} // namespace gridwright
