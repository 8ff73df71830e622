#include "engine/search/thread_pool.h"

#include <algorithm>
#include <chrono>
#include <utility>

namespace gridwright {
namespace {

/// Batches follow each other within microseconds, sooner than a sleeping thread would wake.
void awaitChange(const std::atomic<int>& value, int old) {
    const auto patience = std::chrono::steady_clock::now() + std::chrono::microseconds(500);
    while (value.load() == old) {
        if (std::chrono::steady_clock::now() < patience)
            std::this_thread::yield();
        else
            value.wait(old);
    }
}

} // namespace

ThreadPool::ThreadPool(int size)
    : size_(size > 0 ? size : std::max(static_cast<int>(std::thread::hardware_concurrency()), 1)) {}

ThreadPool::~ThreadPool() {
    batch_ = -1;
    batch_.notify_all();
}

void ThreadPool::forEach(int count, const std::function<void(int, int)>& task) {
    for (int worker = static_cast<int>(threads_.size()) + 1; worker < std::min(size_, count); ++worker)
        threads_.emplace_back([this, worker] { serve(worker); });
    task_ = &task;
    count_ = count;
    unfinished_ = count;
    unclaimed_ = count;
    if (count > 1) {
        batch_ = batch_ % 1'000'000 + 1;
        batch_.notify_all();
    }
    work(0);
    for (int left = unfinished_; left > 0; left = unfinished_)
        awaitChange(unfinished_, left);
    if (failure_)
        std::rethrow_exception(std::exchange(failure_, nullptr));
}

void ThreadPool::serve(int worker) {
    for (int seen = batch_; seen >= 0; seen = batch_) {
        work(worker);
        awaitChange(batch_, seen);
    }
}

void ThreadPool::work(int worker) {
    for (int left = unclaimed_; left > 0; left = unclaimed_) {
        if (!unclaimed_.compare_exchange_weak(left, left - 1))
            continue;
        try {
            (*task_)(worker, count_ - left);
        } catch (...) {
            const std::scoped_lock lock(failureMutex_);
            if (!failure_)
                failure_ = std::current_exception();
        }
        if (--unfinished_ == 0)
            unfinished_.notify_all();
    }
}

} // namespace gridwright
