#pragma once

#include <atomic>
#include <bit>
#include <cstdint>
#include <optional>
#include <vector>

namespace gridwright {

/// Remembers numbers by 64-bit hash, for all threads and without locks. It never grows: a newcomer evicts.
class AnswerCache {
public:
    explicit AnswerCache(std::size_t size) : slots_(std::bit_ceil(size)) {}

    std::optional<double> find(std::uint64_t hash) const {
        const Slot& slot = slots_[hash & (slots_.size() - 1)];
        const std::uint64_t bits = slot.bits.load(std::memory_order_relaxed);
        const bool matches = (slot.seal.load(std::memory_order_relaxed) ^ bits) == hash && hash != 0;
        return matches ? std::optional(std::bit_cast<double>(bits)) : std::nullopt;
    }

    void store(std::uint64_t hash, double answer) {
        Slot& slot = slots_[hash & (slots_.size() - 1)];
        const auto bits = std::bit_cast<std::uint64_t>(answer);
        slot.bits.store(bits, std::memory_order_relaxed);
        slot.seal.store(hash ^ bits, std::memory_order_relaxed);
    }

private:
    /// The seal is hash ^ bits, so a slot that two threads wrote at once matches neither's hash.
    struct Slot {
        std::atomic<std::uint64_t> seal;
        std::atomic<std::uint64_t> bits;
    };

    std::vector<Slot> slots_;
};

} // namespace gridwright
