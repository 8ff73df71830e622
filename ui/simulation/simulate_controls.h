#pragma once

#include "ui/simulation/shown_year.h"

#include <QWidget>

class QProgressBar;

namespace gridwright {

class Notice;

/// The commands of the simulation. As a widget, it shows the progress, or why a simulation failed.
class SimulateControls : public QWidget {
    Q_OBJECT

public:
    SimulateControls(Simulator& simulator, ShownYear& shown, const RunWorker& worker);

    QAction* simulateAction() const { return simulate_; }
    /// The next hour, the previous one, and the whole year.
    QList<QAction*> hourActions() const { return hourActions_; }

private:
    void refresh();

    Simulator& simulator_;
    const RunWorker& worker_;
    QAction* simulate_;
    QList<QAction*> hourActions_;
    QProgressBar* progress_;
    Notice* failure_;
    QTimer ticker_;
};

} // namespace gridwright
