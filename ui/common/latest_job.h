#pragma once

#include <QObject>
#include <QThreadPool>

#include <functional>
#include <memory>
#include <stop_token>

namespace gridwright {

/// Work off the GUI thread of which only the latest answer matters: starting again stops and silences the last job.
class LatestJob {
public:
    using Failure = std::function<void(const QString& message)>;

    LatestJob() { pool_.setMaxThreadCount(2); }
    ~LatestJob() { cancel(); }

    /// Runs `work(stop_token)` on another thread, then `done(result)` or `failed(message)` on this one.
    template <class Work, class Done>
    void start(Work work, Done done, const Failure& failed) {
        cancel();
        stop_ = {};
        busy_ = true;
        pool_.start([this, job = job_, stop = stop_.get_token(), work = std::move(work), done, failed] {
            giveWayToWindow();
            try {
                deliver(job, [done, result = std::make_shared<decltype(work(stop))>(work(stop))] {
                    done(std::move(*result));
                });
            } catch (const std::exception& error) {
                deliver(job, [failed, message = QString::fromUtf8(error.what())] { failed(message); });
            }
        });
    }

    /// Whether an answer is still to come.
    bool busy() const { return busy_; }

    /// Asks the work to stop, and still takes its answer.
    void cutShort() { stop_.request_stop(); }

    void cancel() {
        ++job_;
        busy_ = false;
        stop_.request_stop();
        pool_.clear();
    }

private:
    /// Lowers the calling thread's priority. An edit starts more jobs than there may be cores.
    static void giveWayToWindow();

    void deliver(int job, const std::function<void()>& answer) {
        const auto ifLatest = [this, job, answer] {
            if (job != job_)
                return;
            busy_ = false;
            answer();
        };
        QMetaObject::invokeMethod(&receiver_, ifLatest, Qt::QueuedConnection);
    }

    int job_ = 0;
    bool busy_ = false;
    QObject receiver_;
    std::stop_source stop_;
    QThreadPool pool_; ///< Last, so that it waits for its jobs while the rest still exists.
};

} // namespace gridwright
