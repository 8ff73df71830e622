#pragma once

#include "engine/study/watchdog.h"

#include <atomic>
#include <csignal>
#include <cstdio>

namespace gridwright::cli {

/// While it lives, Ctrl+C and SIGTERM act as the studio's Stop button, twice, and the third ends the program. SIGHUP
/// acts as the first Stop only. Let it live until the result is saved.
class Interruption {
public:
    /// The texts go to standard error at the first Stop and the second.
    explicit Interruption(const char* atFirst = "", const char* atSecond = "") {
        received = 0;
        lastSignal = Clock::now() - echo;
        for (const int number : {SIGINT, SIGTERM})
            std::signal(number, receive);
        // Under nohup, a closed terminal is no reason to stop.
        if (onHangUp_ != SIG_IGN)
            std::signal(SIGHUP, receive);
        // A signal handler may do little more than count.
        poller_ = std::jthread([this, atFirst, atSecond](const std::stop_token& dismissed) {
            while (!dismissed.stop_requested()) {
                awaitStop(dismissed, 0.02);
                const int stops = received;
                if (stops >= 1 && search_.request_stop())
                    std::fputs(atFirst, stderr);
                if (stops >= 2 && verifying_.request_stop())
                    std::fputs(atSecond, stderr);
            }
        });
    }
    ~Interruption() {
        for (const int number : {SIGINT, SIGTERM})
            std::signal(number, SIG_DFL);
        std::signal(SIGHUP, onHangUp_);
    }
    Interruption(const Interruption&) = delete;
    Interruption& operator=(const Interruption&) = delete;

    /// One that tells the user what becomes of the best plan.
    static Interruption ofSearch() {
        return Interruption("\nStopping. The best plan so far is being verified. Press Ctrl+C again to abandon that "
                            "and keep the last verified plan, if there is one.\n",
                            "\nThe verification is abandoned. One more Ctrl+C ends the program without saving.\n");
    }

    /// The first Stop.
    std::stop_token token() const { return search_.get_token(); }
    Stops stops() const { return {search_.get_token(), verifying_.get_token()}; }

private:
    using Clock = std::chrono::steady_clock;

    /// Signals closer together than this are one Stop: `timeout` signals the program and then its whole group.
    static constexpr std::chrono::milliseconds echo{100};

    static void receive(int number) {
        const Clock::time_point now = Clock::now();
        if ((number == SIGHUP && received > 0) || now - lastSignal.exchange(now) < echo)
            return;
        if (++received > 2) {
            std::signal(number, SIG_DFL);
            std::raise(number);
        }
    }

    static inline std::atomic<int> received = 0;
    static inline std::atomic<Clock::time_point> lastSignal;
    static_assert(std::atomic<Clock::time_point>::is_always_lock_free);

    void (*onHangUp_)(int) = std::signal(SIGHUP, SIG_IGN);
    std::stop_source search_;
    std::stop_source verifying_;
    std::jthread poller_;
};

} // namespace gridwright::cli
