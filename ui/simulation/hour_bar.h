#pragma once

#include "ui/simulation/shown_year.h"

#include <QWidget>

class QCheckBox;
class QLabel;
class QSlider;
class QToolButton;

namespace gridwright {

/// The slider for the hour, whose first position is the whole year. It is hidden while it has nothing to move.
class HourBar : public QWidget {
    Q_OBJECT

public:
    enum class Under { Diagram, Plots };

    HourBar(ShownYear& shown, Under place);

private:
    void refresh();
    QString figures() const;

    ShownYear& shown_;
    Under place_;
    QCheckBox* drawn_;
    QToolButton* wholeYear_;
    QSlider* slider_;
    QLabel* words_;
    QTimer pace_; ///< A drag may move the slider more often than a large diagram can be drawn.
};

} // namespace gridwright
