#pragma once

#include "ui/document/case_review.h"
#include "ui/run/run_worker.h"

#include <QWidget>

class QHBoxLayout;
class QPushButton;

namespace gridwright {

class Notice;

/// The Run and Stop buttons, and the reason whenever a run cannot start.
class RunControls : public QWidget {
    Q_OBJECT

public:
    RunControls(const Document& document, const CaseReview& review, RunWorker& worker);

    QAction* runAction() const { return run_; }
    QAction* stopAction() const { return stop_; }
    /// Gives the action a button beside Run, and puts `status` below.
    void offerSimulation(QAction* simulate, QWidget* status);
    /// Stop is enabled meanwhile.
    void setSimulating(bool simulating);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void refresh();
    void followTyping(QWidget* focused);
    void enableActions();

    const CaseReview& review_;
    const RunWorker& worker_;
    QAction* run_;
    QAction* stop_;
    QPushButton* stopButton_ = nullptr;
    QHBoxLayout* buttons_;
    Notice* obstacle_;
    bool simulating_ = false;
    QMetaObject::Connection typingWatch_;
};

} // namespace gridwright
