#pragma once

#include <vector>

namespace gridwright {

/// Rows of the case, each list in ascending order.
struct Selection {
    std::vector<int> buses;
    std::vector<int> loads;
    std::vector<int> generators;
    std::vector<int> corridors;
    std::vector<int> links;
    std::vector<int> storage;

    bool operator==(const Selection&) const = default;
    bool empty() const { return *this == Selection(); }
};

} // namespace gridwright
