#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <stop_token>
#include <thread>

namespace gridwright {

/// Turns the user's stop and a time limit into two tokens. The search ends at either. Verification outlasts the time
/// limit, and outlasts a stop by a moment, which is enough to verify the newest plan of all but large cases.
class Watchdog {
public:
    Watchdog(const std::stop_token& userStop, std::optional<double> limitSeconds)
        : thread_([this, limitSeconds](const std::stop_token& dismissed) { watch(dismissed, limitSeconds); }),
          onUserStop_(userStop, Alert{this}) {}

    std::stop_token stopSearch() const { return search_.get_token(); }
    std::stop_token stopVerifying() const { return verifying_.get_token(); }

private:
    struct Alert {
        Watchdog* watchdog;

        void operator()() const {
            watchdog->search_.request_stop();
            const std::scoped_lock lock(watchdog->mutex_);
            watchdog->userStopped_ = true;
            watchdog->changed_.notify_all();
        }
    };

    void watch(const std::stop_token& dismissed, std::optional<double> limitSeconds) {
        std::unique_lock lock(mutex_);
        const auto userStopped = [this] { return userStopped_; };
        if (limitSeconds) {
            changed_.wait_for(lock, dismissed, std::chrono::duration<double>(*limitSeconds), userStopped);
            search_.request_stop();
        }
        changed_.wait(lock, dismissed, userStopped);
        changed_.wait_for(lock, dismissed, std::chrono::milliseconds(300), [] { return false; });
        verifying_.request_stop();
    }

    std::stop_source search_;
    std::stop_source verifying_;
    std::mutex mutex_;
    std::condition_variable_any changed_;
    bool userStopped_ = false;
    std::jthread thread_;
    std::stop_callback<Alert> onUserStop_;
};

} // namespace gridwright
