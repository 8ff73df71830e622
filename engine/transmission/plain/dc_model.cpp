// With generation g, shedding r, links h, demand d, and n circuits of susceptance b in a corridor:
//   bus balance        g + r − Σ (F + h)(leaving) + Σ (F + h)(arriving) = d
//   voltage law        F = n·b·(θfrom − θto − shift)
//   flow limits        n·min ≤ F ≤ n·max
// A candidate circuit, built if y = 1, has the disjunctive form of the last two:
//   voltage law        |f − b·(θfrom − θto − shift)| ≤ M·(1 − y)
//   flow limits        y·min ≤ f ≤ y·max
#include "engine/transmission/plain/dc_model.h"

#include "engine/model/text.h"

#include <cmath>

namespace gridwright {

template <class... Parts>
std::string DcModel::name(const Parts&... parts) const {
    return suffix_.empty() ? std::string() : concat(parts..., suffix_);
}

DcModel::DcModel(LinearModel& model, const Grid& grid, std::span<const int> circuits, std::string suffix)
    : model_(model), grid_(grid), suffix_(std::move(suffix)), firstAngle_(countOf(model.lp.columns)),
      angles_(grid, circuits, firstAngle_), balances_(grid.busCount) {
    for (int bus = 0; bus < grid.busCount; ++bus) {
        model_.addColumn(name("angle_", bus + 1), -infinity, infinity);
        balances_[bus].reserve(8);
    }
}

void DcModel::fixReferenceAngle() {
    model_.lp.columns[firstAngle_] = {0, 0};
}

int DcModel::addControl(const Control& control, double price) {
    const char* const kind = control.kind == Control::Kind::Generation ? "gen_"
                             : control.kind == Control::Kind::Link     ? "link_"
                                                                       : "shed_";
    const int column = model_.addColumn(name(kind, control.row.value_or(control.bus) + 1), control.range.minMw,
                                        control.range.maxMw, price);
    feed(control.bus, column);
    if (control.fromBus)
        feed(*control.fromBus, column, -1);
    return column;
}

int DcModel::addFlow(const Branch& branch, std::string flowName, double minMw, double maxMw) {
    const int flow = model_.addColumn(std::move(flowName), minMw, maxMw);
    balances_[branch.from].push_back({flow, -1});
    balances_[branch.to].push_back({flow, 1});
    return flow;
}

/// flow − susceptance · (θfrom − θto − shift)
AngleColumns::Sum DcModel::voltageLaw(const Branch& branch, int flow, double susceptanceMw) const {
    AngleColumns::Sum law = angles_.across(branch, -susceptanceMw);
    law.terms.push_back({flow, 1});
    return law;
}

int DcModel::addCircuits(int corridor, int circuits, const FlowRange& range) {
    const Branch& branch = grid_.branches[corridor];
    const bool isEmpty = circuits == 0;
    const int flow = addFlow(branch, name("flow_", corridor + 1), isEmpty ? 0 : circuits * range.minMw,
                             isEmpty ? 0 : circuits * range.maxMw);
    // Taking an empty corridor's entries out of the matrix would leave the last basis singular, so its row goes free.
    AngleColumns::Sum law = voltageLaw(branch, flow, isEmpty ? grid_.baseMva : circuits * branch.susceptanceMw);
    model_.addRow(name("law_", corridor + 1), std::move(law.terms), isEmpty ? -infinity : -law.constant,
                  isEmpty ? infinity : -law.constant);
    return flow;
}

int DcModel::addCandidateCircuit(int corridor, int number, int built, const FlowRange& range, double widestRad) {
    const Branch& branch = grid_.branches[corridor];
    const auto nameOf = [&](const char* kind) { return name(kind, corridor + 1, "_", number + 1); };
    const int flow = addFlow(branch, nameOf("flow_"), std::min(range.minMw, 0.0), std::max(range.maxMw, 0.0));
    model_.addRow(nameOf("max_"), {{flow, 1}, {built, -range.maxMw}}, -infinity, 0);
    model_.addRow(nameOf("min_"), {{flow, 1}, {built, -range.minMw}}, 0, infinity);
    const double bigM = std::abs(branch.susceptanceMw) * (widestRad + std::abs(branch.shiftRad));
    AngleColumns::Sum law = voltageLaw(branch, flow, branch.susceptanceMw);
    law.terms.push_back({built, bigM});
    model_.addRow(nameOf("lawmax_"), law.terms, -infinity, bigM - law.constant);
    law.terms.back().coefficient = -bigM;
    model_.addRow(nameOf("lawmin_"), std::move(law.terms), -bigM - law.constant, infinity);
    return flow;
}

void DcModel::addBusBalances(std::span<const double> demandMw, double growth) {
    for (int bus = 0; bus < grid_.busCount; ++bus)
        model_.addRow(name("balance_", bus + 1), std::move(balances_[bus]), growth * demandMw[bus],
                      growth * demandMw[bus]);
}

} // namespace gridwright
