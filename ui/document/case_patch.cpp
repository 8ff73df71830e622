#include "ui/document/case_patch.h"

#include "engine/model/fields.h"

#include <algorithm>

namespace gridwright {
namespace {

using PatchStep = std::function<void(Case&, bool)>;

template <class Row>
PatchStep spliceStep(std::vector<Row> Case::*table, int first, std::vector<Row> before, std::vector<Row> after) {
    return [table, first, before = std::move(before), after = std::move(after)](Case& network, bool forward) {
        std::vector<Row>& rows = network.*table;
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
template <class Row>
void addTableSteps(std::vector<PatchStep>& steps, std::vector<Row> Case::*table, const Case& before,
                   const Case& after) {
    const std::vector<Row>& was = before.*table;
    const std::vector<Row>& now = after.*table;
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

Case withoutTables(Case network) {
    forEachTable([&]<class Row>(Table, std::vector<Row> Case::*table) { network.*table = std::vector<Row>(); });
    return network;
}

} // namespace

CasePatch::CasePatch(const Case& before, Case& after) {
    forEachTable([&](Table, auto table) { addTableSteps(steps_, table, before, after); });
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
        forEachTable([&](Table, auto table) { patched.*table = std::move(network.*table); });
        network = std::move(patched);
    });
}

void CasePatch::write(Case& network, bool forward) const {
    for (const PatchStep& step : steps_)
        step(network, forward);
}

} // namespace gridwright
