#pragma once

#include <cstdint>
#include <utility>

namespace gridwright {

/// The finaliser of SplitMix64.
constexpr std::uint64_t mixBits(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
}

/// SplitMix64. The standard library's distributions differ between vendors, and a seed must give one plan everywhere.
class Random {
public:
    explicit Random(std::uint64_t seed) : state_(mixBits(seed)) {}

    std::uint64_t bits() { return mixBits(state_ += 0x9e3779b97f4a7c15); }
    /// In [0, 1).
    double uniform() { return static_cast<double>(bits() >> 11) * 0x1p-53; }
    double uniform(double from, double to) { return from + (to - from) * uniform(); }
    bool chance(double probability) { return uniform() < probability; }
    /// From 0 to count − 1.
    int below(int count) { return static_cast<int>(uniform() * count); }
    /// Both included.
    int between(int first, int last) { return first + below(last - first + 1); }

    template <class Container>
    void shuffle(Container& items) {
        for (int last = static_cast<int>(items.size()) - 1; last > 0; --last)
            std::swap(items[last], items[below(last + 1)]);
    }

private:
    std::uint64_t state_;
};

} // namespace gridwright
