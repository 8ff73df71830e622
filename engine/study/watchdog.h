#pragma once

#include "engine/study/stops.h"

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <thread>

namespace gridwright {

/// Sleeps until the stop or, if there is a limit, for that long at most.
inline void awaitStop(const std::stop_token& stop, std::optional<double> limitSeconds = {}) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any never;
    if (limitSeconds)
        never.wait_for(lock, stop, std::chrono::duration<double>(*limitSeconds), [] { return false; });
    else
        never.wait(lock, stop, [] { return false; });
}

/// While it lives, passes a token's stop on to a source.
class StopRelay {
public:
    StopRelay(const std::stop_token& from, std::stop_source to) : callback_(from, Request{std::move(to)}) {}

private:
    struct Request {
        std::stop_source source;

        void operator()() const { source.request_stop(); }
    };

    std::stop_callback<Request> callback_;
};

/// Ends a search at the user's stop or at a time limit, whichever comes first.
class Watchdog {
public:
    Watchdog(const std::stop_token& userStop, std::optional<double> limitSeconds)
        : onUserStop_(userStop, search_), thread_([this, limitSeconds](const std::stop_token& dismissed) {
              awaitStop(dismissed, limitSeconds);
              search_.request_stop();
          }) {}

    std::stop_token stopSearch() const { return search_.get_token(); }

private:
    std::stop_source search_;
    StopRelay onUserStop_;
    std::jthread thread_;
};

/// For work that is worth a short wait and no more. Its token stops with the second Stop, or `seconds` after the first.
/// If the first has come already, they count from now.
class GracePeriod {
public:
    GracePeriod(const Stops& stops, double seconds)
        : onFirst_(stops.search, begun_), onSecond_(stops.verifying, over_),
          thread_([this, seconds](const std::stop_token& dismissed) {
              const StopRelay onDismissal(dismissed, begun_);
              awaitStop(begun_.get_token());
              awaitStop(dismissed, seconds);
              over_.request_stop();
          }) {}

    std::stop_token token() const { return over_.get_token(); }

private:
    std::stop_source begun_;
    std::stop_source over_;
    StopRelay onFirst_;
    StopRelay onSecond_;
    std::jthread thread_;
};

} // namespace gridwright
