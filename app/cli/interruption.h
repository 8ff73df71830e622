#pragma once

#include <atomic>
#include <condition_variable>
#include <csignal>
#include <stop_token>
#include <thread>

namespace gridwright::cli {

/// While it lives, the first Ctrl+C or SIGTERM acts as the studio's Stop button; a second ends the program.
class Interruption {
public:
    Interruption() {
        for (const int number : {SIGINT, SIGTERM})
            std::signal(number, [](int received) {
                signalled = true;
                std::signal(received, SIG_DFL);
            });
    }
    ~Interruption() {
        for (const int number : {SIGINT, SIGTERM})
            std::signal(number, SIG_DFL);
    }
    Interruption(const Interruption&) = delete;
    Interruption& operator=(const Interruption&) = delete;

    std::stop_token token() const { return source_.get_token(); }

private:
    static inline std::atomic<bool> signalled = false;

    std::stop_source source_;
    /// A signal handler may do no more than set a flag.
    std::jthread poller_{[this](const std::stop_token& dismissed) {
        std::mutex mutex;
        std::unique_lock lock(mutex);
        std::condition_variable_any never;
        while (!signalled && !dismissed.stop_requested())
            never.wait_for(lock, dismissed, std::chrono::milliseconds(20), [] { return false; });
        source_.request_stop();
    }};
};

} // namespace gridwright::cli
