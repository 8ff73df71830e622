#pragma once

#include "engine/lp/linear_model.h"
#include "engine/transmission/controls.h"
#include "engine/transmission/plain/angle_columns.h"

namespace gridwright {

/// The plain statement of the DC model for one situation, a family of constraints at a time. The verifier and the
/// exported model both write theirs with it.
class DcModel {
public:
    /// Adds the angles. `circuits` are those that are sure to be in service. Columns and rows get names that end in
    /// `suffix`, unless that is empty.
    DcModel(LinearModel& model, const Grid& grid, std::span<const int> circuits, std::string suffix = {});

    // Each returns the column that it adds.
    int addControl(const Control& control, double price = 0);
    /// `range` is that of one circuit. An empty corridor gets a column and a row too, which bind nothing.
    int addCircuits(int corridor, int circuits, const FlowRange& range);
    /// A circuit that stands if the column `built` is 1. `widestRad` bounds the angle across it while it does not.
    int addCandidateCircuit(int corridor, int number, int built, const FlowRange& range, double widestRad);

    void feed(int bus, int column, double share = 1) { balances_[bus].push_back({column, share}); }
    void fixReferenceAngle();
    /// Comes last.
    void addBusBalances(std::span<const double> demandMw, double growth);

private:
    template <class... Parts>
    std::string name(const Parts&... parts) const;
    int addFlow(const Branch& branch, std::string flowName, double minMw, double maxMw);
    AngleColumns::Sum voltageLaw(const Branch& branch, int flow, double susceptanceMw) const;

    LinearModel& model_;
    const Grid& grid_;
    std::string suffix_;
    int firstAngle_;
    AngleColumns angles_;
    std::vector<std::vector<Term>> balances_;
};

} // namespace gridwright
