#pragma once

#include <iterator>
#include <limits>
#include <numbers>

namespace gridwright {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double radiansPerDegree = std::numbers::pi / 180;

/// Rows, buses and corridors are counted in int throughout; validation keeps every table far below its range.
template <class Container>
constexpr int countOf(const Container& container) {
    return static_cast<int>(std::size(container));
}

template <class... Visitors>
struct Overloaded : Visitors... {
    using Visitors::operator()...;
};
template <class... Visitors>
Overloaded(Visitors...) -> Overloaded<Visitors...>;

} // namespace gridwright
