#include "ui/run/run_controls.h"

#include "ui/common/icons.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"

#include <QApplication>
#include <QBoxLayout>
#include <QLineEdit>
#include <QPushButton>

namespace gridwright {
namespace {

/// A coloured button that turns plain while it is disabled.
QPushButton* strongButton(QAction* action, const QString& color) {
    QPushButton* button = buttonFor(action);
    button->setFocusPolicy(Qt::TabFocus);
    button->setStyleSheet(QString("QPushButton { background: %1; color: white; font-weight: bold; padding: 5px 10px;"
                                  "  border: 2px solid %1; border-radius: 4px; }"
                                  "QPushButton:hover, QPushButton:pressed { background: %2; }"
                                  "QPushButton:focus { border-color: #f0b44c; }"
                                  "QPushButton:disabled { background: rgba(128, 128, 128, 40); color: #8a919b;"
                                  "  border-color: transparent; }")
                              .arg(color, QColor(color).darker(115).name()));
    return button;
}

} // namespace

RunControls::RunControls(const Document& document, const CaseReview& review, RunWorker& worker)
    : review_(review), worker_(worker), run_(new QAction(symbolIcon(Symbol::Run), tr("&Run"), this)),
      stop_(new QAction(symbolIcon(Symbol::Stop), tr("&Stop"), this)), buttons_(new QHBoxLayout),
      obstacle_(new Notice) {
    run_->setObjectName("run");
    run_->setShortcuts({Qt::Key_F5, Qt::CTRL | Qt::Key_R});
    run_->setToolTip(tr("Search for a plan (F5)"));
    stop_->setObjectName("stop");
    stop_->setShortcuts({Qt::SHIFT | Qt::Key_F5, Qt::CTRL | Qt::Key_Period});
    stop_->setAutoRepeat(false);
    stopButton_ = strongButton(stop_, "#c0271f");
    stopButton_->installEventFilter(this);
    for (QAction* action : {run_, stop_})
        action->setIconVisibleInMenu(false);
    obstacle_->setObjectName("obstacle");

    buttons_->addWidget(strongButton(run_, "#1f66c1"), 1);
    buttons_->addWidget(stopButton_);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 2, 0, 0);
    layout->addLayout(buttons_);
    layout->addWidget(obstacle_);

    connect(run_, &QAction::triggered, this, [&worker] {
        finishTyping();
        worker.start();
    });
    connect(stop_, &QAction::triggered, &worker, &RunWorker::stop);
    connect(&worker, &RunWorker::stateChanged, this, &RunControls::refresh);
    connect(&worker, &RunWorker::failed, this,
            [this](const QString& message) { obstacle_->say(tr("The run failed. %1").arg(message)); });
    connect(qApp, &QApplication::focusChanged, this, [this](QWidget*, QWidget* focused) { followTyping(focused); });
    connect(&review, &CaseReview::changed, this, &RunControls::refresh);
    connect(&document, &Document::wasReset, this, &RunControls::refresh);
    refresh();
}

void RunControls::offerSimulation(QAction* simulate, QWidget* status) {
    QPushButton* button = strongButton(simulate, "#17775a");
    buttons_->insertWidget(1, button, 1);
    setTabOrder(buttons_->itemAt(0)->widget(), button);
    layout()->addWidget(status);
    // "Stop verifying" needs its room.
    const auto follow = [this, simulate, button] {
        button->setVisible(simulate->isVisible() && !worker_.isStopping());
    };
    connect(simulate, &QAction::visibleChanged, button, follow);
    connect(&worker_, &RunWorker::stateChanged, button, follow);
    follow();
}

void RunControls::setSimulating(bool simulating) {
    if (std::exchange(simulating_, simulating) != simulating)
        refresh();
}

/// A double click is one Stop, like a key that is held down, so that neither costs the best plan.
bool RunControls::eventFilter(QObject* watched, QEvent* event) {
    return event->type() == QEvent::MouseButtonDblClick || QWidget::eventFilter(watched, event);
}

void RunControls::followTyping(QWidget* focused) {
    disconnect(typingWatch_);
    if (const auto* field = qobject_cast<QLineEdit*>(focused))
        typingWatch_ = connect(field, &QLineEdit::textChanged, this, &RunControls::enableActions);
    enableActions();
}

void RunControls::enableActions() {
    // What is being typed may be the remedy, and pressing Run enters it.
    const auto* field = qobject_cast<QLineEdit*>(QApplication::focusWidget());
    run_->setEnabled(!worker_.isRunning() && (review_.errorCount() == 0 || (field && field->isModified())));
    stop_->setEnabled(simulating_ || (worker_.isRunning() && !worker_.isAbandoning()));
}

void RunControls::refresh() {
    enableActions();
    stop_->setText(worker_.isStopping() ? tr("&Stop verifying") : tr("&Stop"));
    stop_->setToolTip(simulating_ && !worker_.isRunning() ? tr("End the simulation (Shift+F5)")
                      : worker_.isStopping()
                          ? tr("Abandon the verification of the best plan, and keep the last verified one (Shift+F5)")
                          : tr("End the search, verify its best plan, and keep it (Shift+F5)"));
    stopButton_->setText(stop_->iconText());
    const int errors = review_.errorCount();
    const QString first = errors == 0 ? QString() : toQt(review_.findings().front().message);
    obstacle_->say(errors < 2 ? first : tr("%1\nSee Problems for %2 more.").arg(first, QString::number(errors - 1)),
                   Tone::Caution);
}

} // namespace gridwright
