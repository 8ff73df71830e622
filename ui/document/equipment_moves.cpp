#include "ui/document/equipment_moves.h"

#include <algorithm>
#include <map>
#include <numeric>

namespace gridwright {
namespace {

constexpr int removedRow = -1;

/// Pairs each old row with a new one: first those that are unchanged, then those that have the same identity, and
/// last, unless the table has shrunk, those that stand in the same place.
template <class Row, class Identity>
std::vector<int> pairRows(const std::vector<Row>& before, const std::vector<Row>& after,
                          const std::vector<int>& selected, Identity identityOf) {
    std::vector<int> places(before.size(), removedRow);
    std::vector<bool> taken(after.size());
    const auto pair = [&](int old, int now) {
        places[old] = now;
        taken[now] = true;
    };
    for (int row = 0; row < countOf(before) && before.size() == after.size(); ++row) {
        if (before[row] == after[row])
            pair(row, row);
    }
    std::map<decltype(identityOf(Row())), std::vector<int>> namesakes;
    for (int row = 0; row < countOf(after); ++row) {
        if (!taken[row])
            namesakes[identityOf(after[row])].push_back(row);
    }
    std::vector<int> order(before.size());
    std::iota(order.begin(), order.end(), 0);
    if (after.size() < before.size())
        std::stable_partition(order.begin(), order.end(),
                              [&](int row) { return !std::ranges::binary_search(selected, row); });
    for (const bool unchanged : {true, false}) {
        for (const int old : order) {
            if (places[old] != removedRow)
                continue;
            const std::vector<int>& rows = namesakes[identityOf(before[old])];
            const auto found = std::ranges::find_if(
                rows, [&](int row) { return !taken[row] && (!unchanged || after[row] == before[old]); });
            if (found != rows.end())
                pair(old, *found);
        }
    }
    for (int row = 0; row < countOf(before) && after.size() >= before.size(); ++row) {
        if (places[row] == removedRow && !taken[row])
            pair(row, row);
    }
    return places;
}

std::vector<int> pairBuses(const Case& before, const Case& after) {
    if (before.buses.size() != after.buses.size())
        return pairRows(before.buses, after.buses, {}, [](const Bus& bus) { return bus.label; });
    // A bus keeps its connections whatever is typed or pasted over it.
    std::vector<int> places(before.buses.size());
    std::iota(places.begin(), places.end(), 0);
    return places;
}

/// The rows with their buses numbered as after the edit.
template <class Row, class... Ends>
std::vector<Row> onNewBuses(std::vector<Row> rows, const std::vector<int>& buses, Ends... ends) {
    for (Row& row : rows)
        ((row.*ends = buses[row.*ends]), ...);
    return rows;
}

} // namespace

EquipmentMoves::EquipmentMoves(const Case& before, const Case& after, const Selection& selected) {
    const auto rowsOf = [this](EquipmentKind kind) -> std::vector<int>& { return rows_[static_cast<int>(kind)]; };
    const std::vector<int>& buses = rowsOf(EquipmentKind::Bus) = pairBuses(before, after);
    rowsOf(EquipmentKind::Corridor) = pairRows(
        onNewBuses(before.corridors, buses, &Corridor::from, &Corridor::to), after.corridors, selected.corridors,
        [](const Corridor& own) { return std::tuple(own.from, own.to, own.name, own.circuit); });
    rowsOf(EquipmentKind::Generator) =
        pairRows(onNewBuses(before.generators, buses, &Generator::bus), after.generators, selected.generators,
                 [](const Generator& own) { return std::tuple(own.bus, own.name, own.unit); });
    rowsOf(EquipmentKind::Link) =
        pairRows(onNewBuses(before.links, buses, &Link::from, &Link::to), after.links, selected.links,
                 [](const Link& own) { return std::tuple(own.from, own.to, own.name); });
}

std::optional<int> EquipmentMoves::rowAfter(EquipmentKind kind, int row) const {
    const int place = rows_[static_cast<int>(kind)][row];
    return place == removedRow ? std::nullopt : std::optional(place);
}

bool EquipmentMoves::keepsEveryRow() const {
    return std::ranges::all_of(rows_, [](const std::vector<int>& places) {
        return std::ranges::is_sorted(places) &&
               (places.empty() || (places.front() == 0 && places.back() == countOf(places) - 1));
    });
}

} // namespace gridwright
