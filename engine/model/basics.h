#pragma once

#include <algorithm>
#include <iterator>
#include <limits>
#include <numbers>
#include <vector>

namespace gridwright {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double radiansPerDegree = std::numbers::pi / 180;

/// Rows, buses and corridors are counted in int throughout; validation keeps every table far below its range.
template <class Container>
constexpr int countOf(const Container& container) {
    return static_cast<int>(std::size(container));
}

/// Of an even number of values, the upper of the middle two: always one of the values.
inline double medianOr(std::vector<double> values, double fallback) {
    if (values.empty())
        return fallback;
    const auto middle = values.begin() + countOf(values) / 2;
    std::ranges::nth_element(values, middle);
    return *middle;
}

template <class... Visitors>
struct Overloaded : Visitors... {
    using Visitors::operator()...;
};
template <class... Visitors>
Overloaded(Visitors...) -> Overloaded<Visitors...>;

} // namespace gridwright
