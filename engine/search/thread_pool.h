#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace gridwright {

/// Threads that share out batches of short tasks. The caller is worker 0, and works too.
class ThreadPool {
public:
    /// 0 for one worker on each core.
    explicit ThreadPool(int size);
    ~ThreadPool();
    ThreadPool(const ThreadPool&) = delete;
    ThreadPool& operator=(const ThreadPool&) = delete;

    int size() const { return size_; }

    /// Calls task(worker, index) once for each index below `count`, and rethrows the first exception.
    void forEach(int count, const std::function<void(int, int)>& task);

private:
    void serve(int worker);
    void work(int worker);

    int size_;
    const std::function<void(int, int)>* task_ = nullptr;
    int count_ = 0;
    std::atomic<int> unclaimed_ = 0;
    std::atomic<int> unfinished_ = 0;
    std::atomic<int> batch_ = 0; ///< Negative to end the threads.
    std::mutex failureMutex_;
    std::exception_ptr failure_;
    std::vector<std::jthread> threads_;
};

} // namespace gridwright
