// A dispatch that sits on its limits breaks them again at the least change of the network. So each row first asks for
// a margin, and gives it up step by step when it takes part in a proof that there is no solution.
#include "engine/transmission/move_lp.h"

#include <cmath>

namespace gridwright {

MoveLp::MoveLp(std::span<const Control> controls, std::vector<double> startMw)
    : controls_(controls), startMw_(std::move(startMw)) {
    for (int index = 0; index < countOf(controls); ++index) {
        const FlowRange& range = controls[index].range;
        for (const auto& [sign, mostMw] :
             {std::pair(1.0, range.maxMw - startMw_[index]), std::pair(-1.0, startMw_[index] - range.minMw)}) {
            if (mostMw > 1e-10 && controls[index].kind != Control::Kind::Shedding) {
                // Unequal prices keep the simplex from stalling on ties.
                simplex_.addColumn(1 + (countOf(columns_) * 37 % 101) / 1000.0, 0, mostMw);
                columns_.push_back({index, sign});
            }
        }
    }
}

std::vector<int> MoveLp::addBalances(std::span<const int> islands, std::span<const double> injectionsMw,
                                     double allowedMw) {
    std::vector<double> surplusesMw(islands.size());
    std::vector<bool> isControlled(islands.size());
    for (int bus = 0; bus < countOf(islands); ++bus)
        surplusesMw[islands[bus]] += injectionsMw[bus];
    for (const Column& column : columns_) {
        const Control& control = controls_[column.control];
        isControlled[islands[control.bus]] = isControlled[islands[control.fromBus.value_or(control.bus)]] = true;
    }
    std::vector<int> roots;
    for (int root = 0; root < countOf(islands); ++root) {
        if (!isControlled[root] && surplusesMw[root] == 0)
            continue;
        roots.push_back(root);
        const auto feeds = [&](std::optional<int> bus) { return bus && islands[*bus] == root ? 1.0 : 0.0; };
        addRow([&](const Control& control) { return feeds(control.bus) - feeds(control.fromBus); }, surplusesMw[root],
               {isControlled[root] ? 0 : -allowedMw, 0}, 0);
    }
    return roots;
}

void MoveLp::addRow(const std::function<double(const Control&)>& slopeOf, double nowMw, FlowRange range,
                    double margin) {
    std::vector<double> coefficients(columns_.size());
    double startMw = nowMw;
    for (int index = 0; index < countOf(columns_); ++index) {
        coefficients[index] = columns_[index].sign * slopeOf(controls_[columns_[index].control]);
        startMw -= coefficients[index] * simplex_.value(index);
    }
    const double reachMw = std::min({std::abs(range.minMw), std::abs(range.maxMw), (range.maxMw - range.minMw) / 2});
    const FlowRange aim =
        rows_.emplace_back(Row{{range.minMw - startMw, range.maxMw - startMw}, reachMw, margin}).aim();
    simplex_.addRow(coefficients, aim.minMw, aim.maxMw);
}

bool MoveLp::giveUpMargins() {
    std::vector<int> given;
    for (int index = 0; index < countOf(rows_); ++index) {
        if (rows_[index].margin > 0 && std::abs(weight(index)) > 1e-9)
            given.push_back(index);
    }
    for (const int index : given) {
        Row& row = rows_[index];
        row.margin = row.margin > 0.01 ? row.margin / 3 : 0;
        simplex_.widenRow(index, row.aim().minMw, row.aim().maxMw);
    }
    return !given.empty();
}

DualSimplex::Outcome MoveLp::solve() {
    DualSimplex::Outcome outcome = simplex_.solve();
    while (outcome == DualSimplex::Outcome::Infeasible && giveUpMargins())
        outcome = simplex_.solve();
    return outcome;
}

std::vector<double> MoveLp::settingsMw() const {
    std::vector<double> settings = startMw_;
    for (int index = 0; const Column& column : columns_)
        settings[column.control] += column.sign * simplex_.value(index++);
    for (const Column& column : columns_)
        settings[column.control] = controls_[column.control].range.nearestTo(settings[column.control]);
    return settings;
}

double MoveLp::violationMw() const {
    std::vector<double> noCosts(columns_.size());
    return simplex_.provenBound(noCosts);
}

} // namespace gridwright
