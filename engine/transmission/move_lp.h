#pragma once

#include "engine/lp/dual_simplex.h"
#include "engine/transmission/controls.h"

#include <functional>

namespace gridwright {

/// A small LP that moves some controls as little as it can, and sheds nothing. Its rows come one at a time. It only
/// proposes settings: whoever uses them must check them against the network.
class MoveLp {
public:
    /// The controls must outlive it.
    MoveLp(std::span<const Control> controls, std::vector<double> startMw);

    /// Adds a row for each island that needs one, and returns the buses that stand for them. It must come first.
    /// An island without controls may lack up to `allowedMw`.
    std::vector<int> addBalances(std::span<const int> islands, std::span<const double> injectionsMw, double allowedMw);
    /// Keeps something within the range that is `nowMw` at the present settings. Where it can, it also keeps clear of
    /// the range's ends, by the margin's share.
    void addRow(const std::function<double(const Control&)>& slopeOf, double nowMw, FlowRange range, double margin);
    /// The same for a flow that has these shares of the buses' injections.
    void addFlow(std::span<const double> shares, double nowMw, FlowRange range, double margin) {
        addRow([shares](const Control& control) { return control.priceAt(shares); }, nowMw, range, margin);
    }
    int rowCount() const { return simplex_.rowCount(); }

    DualSimplex::Outcome solve();
    std::vector<double> settingsMw() const;
    /// After an infeasible outcome: the row's weight in the proof, positive at its upper end.
    double weight(int row) const { return -simplex_.multiplier(row); }
    /// After an infeasible outcome: by how much the weighted rows are passed at least.
    double violationMw() const;

private:
    struct Column {
        int control = 0;
        double sign = 1;
    };
    struct Row {
        FlowRange range; ///< Of the moves' effect.
        double reachMw = 0;
        double margin = 0;

        FlowRange aim() const { return {range.minMw + margin * reachMw, range.maxMw - margin * reachMw}; }
    };

    bool giveUpMargins();

    std::span<const Control> controls_;
    std::vector<double> startMw_;
    DualSimplex simplex_;
    std::vector<Column> columns_;
    std::vector<Row> rows_;
};

} // namespace gridwright
