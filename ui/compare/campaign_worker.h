#pragma once

#include "engine/study/campaign.h"
#include "ui/common/latest_job.h"
#include "ui/document/document.h"

#include <QElapsedTimer>
#include <QTimer>

namespace gridwright {

/// Runs a campaign on other threads, and adds its runs to the document as they finish.
/// Opening another study abandons it.
class CampaignWorker : public QObject {
    Q_OBJECT

public:
    explicit CampaignWorker(Document& document);

    /// Runs those of the campaign's tasks that have no run in the document.
    void start(const std::shared_ptr<const Case>& network, const Settings& settings,
               const std::shared_ptr<const Campaign>& campaign, int threads = 0);
    /// Keeps the finished runs, and drops those in progress.
    void stop();

    /// Null unless it is running.
    const std::shared_ptr<const Campaign>& campaign() const { return campaign_; }
    bool isRunning() const { return campaign_ != nullptr; }
    bool isStopping() const { return isRunning() && stopping_; }
    int finishedCount() const;
    std::optional<double> secondsLeft() const;
    /// The runs in progress, with their curves so far.
    const RunList& live() const { return live_; }

signals:
    /// It has started or ended; and a few times a second in between.
    void changed();
    /// It has done its runs, or was stopped.
    void finished();
    void failed(const QString& message);

private:
    class Inbox;

    void collect();
    void end();

    Document& document_;
    std::shared_ptr<const Campaign> campaign_;
    std::shared_ptr<Inbox> inbox_;
    RunList live_;
    int queued_ = 0;
    int delivered_ = 0;
    double secondsAtDelivery_ = 0;
    bool stopping_ = false;
    QTimer ticker_;
    QElapsedTimer clock_;
    LatestJob job_;
};

} // namespace gridwright
