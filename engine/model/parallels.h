#pragma once

#include "engine/model/case.h"

#include <map>

// Files often give each of several parallel circuits a row of its own. Readers want to see them once.
namespace gridwright {

/// The same for all rows between two buses, whichever way they run.
using BusPair = std::pair<int, int>;

inline BusPair busPairOf(const Corridor& corridor) {
    return std::minmax(corridor.from, corridor.to);
}

/// Gathers the items that have the same key. Groups, and the items in each, keep the order in which they came.
template <class Items, class KeyOf>
auto groupedBy(const Items& items, KeyOf keyOf) {
    using Item = std::ranges::range_value_t<Items>;
    std::map<std::remove_cvref_t<std::invoke_result_t<KeyOf, const Item&>>, std::size_t> places;
    std::vector<std::vector<Item>> groups;
    for (const Item& item : items) {
        const auto [place, isNew] = places.try_emplace(keyOf(item), groups.size());
        if (isNew)
            groups.emplace_back();
        groups[place->second].push_back(item);
    }
    return groups;
}

/// Every row of the corridors' table, with those between the same two buses together.
std::vector<std::vector<int>> parallelRows(const Case& network);

/// "2-6", or "2-6 (3 in parallel)".
std::string withParallelCount(const std::string& label, int count);

} // namespace gridwright
