#include "ui/run/run_worker.h"

#include "engine/model/text.h"
#include "engine/study/registry.h"
#include "engine/study/runner.h"
#include "engine/study/watchdog.h"

#include <mutex>

namespace gridwright {

/// Progress on its way from the run's threads to the window.
class RunWorker::Inbox {
public:
    void post(const Progress& progress) {
        // Early on every record is kept. Later, one that brings no news gives way to the next of its batch.
        constexpr int recordsKeptWhole = 2000;
        const std::scoped_lock lock(mutex_);
        if (lastIsSpare_ && !pending_.empty())
            pending_.pop_back();
        pending_.push_back(progress);
        lastIsSpare_ = ++received_ > recordsKeptWhole && !progress.step && progress.best == best_ &&
                       progress.phase == Phase::Searching;
        best_ = progress.best;
    }

    std::vector<Progress> take() {
        const std::scoped_lock lock(mutex_);
        return std::exchange(pending_, {});
    }

private:
    std::mutex mutex_;
    std::vector<Progress> pending_;
    std::int64_t received_ = 0;
    std::optional<double> best_;
    bool lastIsSpare_ = false;
};

std::string nextRunName(const RunList& runs) {
    constexpr std::string_view prefix = "Run ";
    double last = countOf(runs);
    for (const auto& run : runs) {
        if (run->name.starts_with(prefix))
            last = std::max(last, parseNumber(run->name.substr(prefix.size())).value_or(0));
    }
    return concat(prefix, last + 1);
}

const Algorithm* algorithmOf(const RunRequest& request, const StudyKind& kind) {
    return request.algorithm.empty() ? &kind.algorithms().front() : findAlgorithm(request.algorithm, kind);
}

RunWorker::RunWorker(Document& document) : document_(document) {
    ticker_.setInterval(80);
    connect(&ticker_, &QTimer::timeout, this, &RunWorker::collectProgress);
    connect(&document, &Document::wasReset, this, [this] {
        job_.cancel();
        if (isRunning())
            end(nullptr);
    });
}

void RunWorker::start(std::optional<Plan> from) {
    if (isRunning())
        return;
    live_ = std::make_shared<Run>(Run{.name = nextRunName(document_.runs()),
                                      .network = document_.snapshot(),
                                      .settings = document_.settings(),
                                      .request = document_.request()});
    if (const Algorithm* algorithm = algorithmOf(live_->request, kindOf(*live_->network)))
        live_->request.algorithm = algorithm->name;
    inbox_ = std::make_shared<Inbox>();
    activity_ = {};
    stopSearch_ = {};
    abandoning_ = false;
    job_.start(
        [order = *live_, from = std::move(from), inbox = inbox_,
         search = stopSearch_](const std::stop_token& abandoned) {
            const StopRelay endsTheSearchToo(abandoned, search);
            const Stops stops{search.get_token(), abandoned};
            const ProgressSink sink = [&](const Progress& progress) { inbox->post(progress); };
            return from ? solveFrom(order.network, order.settings, order.request, *from, stops, sink)
                        : solve(order.network, order.settings, order.request, stops, sink);
        },
        [this](Run run) {
            collectProgress();
            run.name = nextRunName(document_.runs());
            const auto finished = std::make_shared<const Run>(std::move(run));
            document_.addRun(finished);
            end(finished);
        },
        [this](const QString& message) {
            end(nullptr);
            emit failed(message);
        });
    clock_.start();
    ticker_.start();
    emit started();
    emit stateChanged();
}

void RunWorker::stop() {
    if (isStopping())
        return abandon();
    stopSearch_.request_stop();
    emit stateChanged();
}

void RunWorker::abandon() {
    abandoning_ = true;
    stopSearch_.request_stop();
    job_.cutShort();
    emit stateChanged();
}

void RunWorker::collectProgress() {
    std::shared_ptr<const Plan> latest;
    for (Progress& progress : inbox_->take()) {
        if (progress.plan)
            latest = std::move(progress.plan);
        live_->evaluations = progress.evaluations;
        live_->bound = progress.bound;
        activity_.follow(progress);
        if (progress.phase == Phase::Searching)
            live_->curve.push_back(std::move(progress));
    }
    if (latest)
        live_->plan = *latest;
    live_->seconds = static_cast<double>(clock_.elapsed()) / 1000;
    emit progressed();
}

void RunWorker::end(const std::shared_ptr<const Run>& run) {
    ticker_.stop();
    live_.reset();
    emit ended(run);
    emit stateChanged();
}

} // namespace gridwright
