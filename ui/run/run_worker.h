#pragma once

#include "engine/search/algorithm.h"
#include "ui/common/latest_job.h"
#include "ui/document/document.h"
#include "ui/run/run_activity.h"

#include <QElapsedTimer>
#include <QTimer>

namespace gridwright {

/// Runs the document's study on another thread, and adds the finished run to the document.
/// It works on a snapshot, so the user may edit meanwhile. Opening another study drops the run.
class RunWorker : public QObject {
    Q_OBJECT

public:
    explicit RunWorker(Document& document);

    /// The search builds on the plan, if one is given.
    void start(std::optional<Plan> from = {});
    /// The first call ends the search, and the run ends once its best plan is verified. The second is abandon().
    void stop();
    /// The run ends as soon as it can, with the last plan that was verified.
    void abandon();
    bool isRunning() const { return live_ != nullptr; }
    bool isStopping() const { return isRunning() && stopSearch_.stop_requested(); }
    bool isAbandoning() const { return isRunning() && abandoning_; }

    /// The run in progress, or null. Its curve grows, and its plan is the latest reported; it has no verdict.
    std::shared_ptr<const Run> live() const { return live_; }
    const RunActivity& activity() const { return activity_; }

signals:
    void started();
    /// A few times a second while it runs, whether or not the curve has grown.
    void progressed();
    /// Null if the run failed or was dropped.
    void ended(const std::shared_ptr<const gridwright::Run>& run);
    void failed(const QString& message);
    /// isRunning(), isStopping() or isAbandoning() has changed.
    void stateChanged();

private:
    class Inbox;

    void collectProgress();
    void end(const std::shared_ptr<const Run>& run);

    Document& document_;
    std::shared_ptr<Run> live_;
    RunActivity activity_;
    std::shared_ptr<Inbox> inbox_;
    std::stop_source stopSearch_; ///< The first Stop. The job's own token is the second.
    bool abandoning_ = false;
    QTimer ticker_;
    QElapsedTimer clock_;
    LatestJob job_;
};

/// "Run 3": the first such name after those in the list.
std::string nextRunName(const RunList& runs);

/// The request's algorithm or the default one; null if this version has none of that name.
const Algorithm* algorithmOf(const RunRequest& request, const StudyKind& kind);

} // namespace gridwright
