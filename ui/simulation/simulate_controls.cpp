#include "ui/simulation/simulate_controls.h"

#include "ui/common/widgets.h"

#include <QAction>
#include <QBoxLayout>
#include <QProgressBar>

namespace gridwright {

SimulateControls::SimulateControls(Simulator& simulator, ShownYear& shown, const RunWorker& worker)
    : simulator_(simulator), worker_(worker), simulate_(new QAction(tr("S&imulate"), this)),
      progress_(new QProgressBar), failure_(new Notice) {
    simulate_->setObjectName("simulate");
    simulate_->setShortcuts({Qt::CTRL | Qt::Key_F5, Qt::CTRL | Qt::SHIFT | Qt::Key_R});
    simulate_->setToolTip(tr("Dispatch every hour at least cost, without and with the plan that is shown (Ctrl+F5)"));
    connect(simulate_, &QAction::triggered, this, [&simulator] {
        finishTyping();
        simulator.start();
    });
    const auto addStep = [&](const QString& text, QKeyCombination key, const std::function<void()>& act) {
        hourActions_ << new QAction(text, this);
        hourActions_.back()->setShortcut(key);
        connect(hourActions_.back(), &QAction::triggered, this, act);
    };
    addStep(tr("Next ho&ur"), Qt::ALT | Qt::Key_Period, [&shown] { shown.stepHour(1); });
    addStep(tr("Pre&vious hour"), Qt::ALT | Qt::Key_Comma, [&shown] { shown.stepHour(-1); });
    addStep(tr("Whole &year"), Qt::ALT | Qt::Key_Home, [&shown] { shown.showHour({}); });

    progress_->setObjectName("simulationProgress");
    progress_->setFormat(tr("Simulating: %p %"));
    failure_->setObjectName("simulationFailure");
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(progress_);
    layout->addWidget(failure_);

    // A simulation that ends before the first tick shows no progress, and so shakes nothing below it.
    ticker_.setInterval(150);
    connect(&ticker_, &QTimer::timeout, this, [this] {
        progress_->setValue(static_cast<int>(100 * simulator_.shareDone()));
        progress_->show();
        show();
    });
    connect(&simulator, &Simulator::changed, this, &SimulateControls::refresh);
    connect(&worker, &RunWorker::stateChanged, this, &SimulateControls::refresh);
    refresh();
}

void SimulateControls::refresh() {
    const bool busy = simulator_.isBusy();
    simulate_->setVisible(simulator_.isOffered());
    simulate_->setEnabled(!busy && !worker_.isRunning());
    for (QAction* action : std::as_const(hourActions_)) {
        action->setVisible(simulator_.isOffered());
        action->setEnabled(simulator_.result() != nullptr);
    }
    if (!busy) {
        ticker_.stop();
        progress_->hide();
    } else if (!ticker_.isActive()) {
        ticker_.start();
    }
    const QString& failure = simulator_.failure();
    failure_->say(failure.isEmpty() ? failure : tr("The hours cannot be simulated. %1").arg(failure));
    setVisible(!progress_->isHidden() || !failure.isEmpty());
}

} // namespace gridwright
