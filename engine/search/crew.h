#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace gridwright {

/// Threads that share out batches of short tasks. The caller is member 0, and works too.
class Crew {
public:
    /// 0 for one member on each core.
    explicit Crew(int size);
    ~Crew();
    Crew(const Crew&) = delete;
    Crew& operator=(const Crew&) = delete;

    int size() const { return size_; }

    /// Calls task(member, index) once for each index below `count`, and rethrows the first exception.
    void forEach(int count, const std::function<void(int, int)>& task);

private:
    void serve(int member);
    void work(int member);

    int size_;
    const std::function<void(int, int)>* task_ = nullptr;
    int count_ = 0;
    std::atomic<int> unclaimed_ = 0;
    std::atomic<int> unfinished_ = 0;
    std::atomic<int> batch_ = 0; ///< Negative to dismiss the crew.
    std::mutex failureMutex_;
    std::exception_ptr failure_;
    std::vector<std::jthread> threads_;
};

} // namespace gridwright
