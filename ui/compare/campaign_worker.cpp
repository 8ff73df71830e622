#include "ui/compare/campaign_worker.h"

#include <mutex>

namespace gridwright {

/// Progress and finished runs on their way to the window.
class CampaignWorker::Inbox {
public:
    explicit Inbox(Run pattern) : pattern_(std::move(pattern)) {}

    /// A live curve holds the improvements and the latest record.
    void post(int task, const Progress& progress) {
        const std::scoped_lock lock(mutex_);
        std::vector<Progress>& curve = curves_[task];
        if (curve.size() >= 2 && curve.back().best == curve[curve.size() - 2].best)
            curve.pop_back();
        curve.push_back({progress.iteration, progress.seconds, progress.evaluations, progress.best});
    }

    void post(Run run) {
        const std::scoped_lock lock(mutex_);
        curves_.erase(run.task);
        finished_.push_back(std::make_shared<const Run>(std::move(run)));
    }

    /// The runs finished since the last call, and those in progress.
    std::pair<RunList, RunList> take() {
        const std::scoped_lock lock(mutex_);
        RunList live;
        for (const auto& [task, curve] : curves_) {
            auto run = std::make_shared<Run>(pattern_);
            run->request = pattern_.campaign->requestOf(task);
            run->curve = curve;
            live.push_back(std::move(run));
        }
        return {std::exchange(finished_, {}), live};
    }

private:
    Run pattern_;
    std::mutex mutex_;
    std::map<int, std::vector<Progress>> curves_;
    RunList finished_;
};

CampaignWorker::CampaignWorker(Document& document) : document_(document) {
    ticker_.setInterval(250);
    connect(&ticker_, &QTimer::timeout, this, &CampaignWorker::collect);
    connect(&document, &Document::wasReset, this, [this] {
        job_.cancel();
        end();
    });
}

void CampaignWorker::start(const std::shared_ptr<const Case>& network, const Settings& settings,
                           const std::shared_ptr<const Campaign>& campaign, int threads) {
    if (isRunning())
        return;
    const std::vector<int> tasks = missingTasks(*campaign, document_.runs());
    campaign_ = campaign;
    inbox_ = std::make_shared<Inbox>(Run{.network = network, .settings = settings, .campaign = campaign});
    queued_ = countOf(tasks);
    delivered_ = 0;
    stopping_ = false;
    job_.start(
        [=, inbox = inbox_](const std::stop_token& stop) {
            validateCampaign(*network, settings, *campaign);
            runCampaign(network, settings, campaign, tasks, threads, stop,
                        {[&](int task, const Progress& progress) { inbox->post(task, progress); },
                         [&](Run run) { inbox->post(std::move(run)); }});
            return true;
        },
        [this](bool /*ended*/) {
            collect();
            end();
            emit finished();
        },
        [this](const QString& message) {
            collect();
            end();
            emit failed(message);
        });
    clock_.start();
    ticker_.start();
    emit changed();
}

void CampaignWorker::stop() {
    stopping_ = true;
    job_.cutShort();
    emit changed();
}

int CampaignWorker::finishedCount() const {
    return campaign_ ? campaign_->taskCount() - queued_ + delivered_ : 0;
}

std::optional<double> CampaignWorker::secondsLeft() const {
    // Counting down from the last delivery keeps the estimate from growing while long runs go on.
    const std::optional<double> left = secondsRemaining(secondsAtDelivery_, delivered_, queued_);
    const double since = static_cast<double>(clock_.elapsed()) / 1000 - secondsAtDelivery_;
    return left && *left > since ? std::optional(*left - since) : std::nullopt;
}

void CampaignWorker::collect() {
    RunList finished;
    std::tie(finished, live_) = inbox_->take();
    if (!finished.empty()) {
        delivered_ += countOf(finished);
        secondsAtDelivery_ = static_cast<double>(clock_.elapsed()) / 1000;
        document_.addRuns(finished);
    }
    emit changed();
}

void CampaignWorker::end() {
    ticker_.stop();
    campaign_.reset();
    live_.clear();
    emit changed();
}

} // namespace gridwright
