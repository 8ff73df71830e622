#include "ui/document/case_patch.h"

#include "engine/model/fields.h"

#include <algorithm>

namespace gridwright {
namespace {

using PatchStep = std::function<void(Case&, bool)>;

/// `table` leads from a case to its rows.
template <class Row, class RowsOf>
PatchStep spliceStep(RowsOf table, int first, std::vector<Row> before, std::vector<Row> after) {
    return [table, first, before = std::move(before), after = std::move(after)](Case& network, bool forward) {
        std::vector<Row>& rows = std::invoke(table, network);
        const std::vector<Row>& outgoing = forward ? before : after;
        const std::vector<Row>& incoming = forward ? after : before;
        const auto start = rows.begin() + first;
        if (outgoing.size() == incoming.size())
            std::ranges::copy(incoming, start);
        else
            rows.insert(rows.erase(start, start + countOf(outgoing)), incoming.begin(), incoming.end());
    };
}

/// One step for each changed row or, where the count of rows differs, one for the span between the common ends.
template <class RowsOf>
void addTableSteps(std::vector<PatchStep>& steps, RowsOf table, const Case& before, const Case& after) {
    const auto& was = std::invoke(table, before);
    const auto& now = std::invoke(table, after);
    using Row = std::ranges::range_value_t<decltype(was)>;
    if (was.size() == now.size()) {
        for (int row = 0; row < countOf(was); ++row) {
            if (was[row] != now[row])
                steps.push_back(spliceStep<Row>(table, row, {was[row]}, {now[row]}));
        }
        return;
    }
    const auto [wasFirst, nowFirst] = std::mismatch(was.begin(), was.end(), now.begin(), now.end());
    const auto [wasLast, nowLast] =
        std::mismatch(was.rbegin(), std::reverse_iterator(wasFirst), now.rbegin(), std::reverse_iterator(nowFirst));
    steps.push_back(spliceStep(table, static_cast<int>(wasFirst - was.begin()),
                               std::vector<Row>(wasFirst, wasLast.base()), std::vector<Row>(nowFirst, nowLast.base())));
}

template <class Visitor>
void forEachPatchedTable(Visitor visit) {
    forEachTable([&](Table, auto table) { visit(table); });
    visit([](auto& network) -> auto& { return network.hours.rows; });
    visit([](auto& network) -> auto& { return network.hours.profiles; });
}

Case withoutTables(Case network) {
    // Clearing alone would keep the memory.
    forEachPatchedTable([&](auto table) {
        std::invoke(table, network).clear();
        std::invoke(table, network).shrink_to_fit();
    });
    return network;
}

} // namespace

CasePatch::CasePatch(const Case& before, Case& after) {
    forEachPatchedTable([&](auto table) { addTableSteps(steps_, table, before, after); });
    // Comparing in place spares two copies of a large case, when only its tables have changed.
    revert(after);
    const bool onlyTablesDiffer = after == before;
    apply(after);
    if (onlyTablesDiffer)
        return;
    Case was = withoutTables(before);
    Case now = withoutTables(after);
    steps_.emplace_back([was = std::move(was), now = std::move(now)](Case& network, bool forward) {
        Case patched = forward ? now : was;
        forEachPatchedTable([&](auto table) { std::invoke(table, patched) = std::move(std::invoke(table, network)); });
        network = std::move(patched);
    });
}

void CasePatch::write(Case& network, bool forward) const {
    for (const PatchStep& step : steps_)
        step(network, forward);
}

} // namespace gridwright
