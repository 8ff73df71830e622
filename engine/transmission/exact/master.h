#pragma once

#include "engine/transmission/exact/cut.h"

#include <memory>

namespace gridwright {

using CutList = std::vector<std::shared_ptr<const Cut>>;

/// The cheapest fractional plan of a node that meets a list of cuts.
class Master {
public:
    explicit Master(const Problem& problem);

    void reset(const PlanBounds& bounds);
    void add(std::shared_ptr<const Cut> cut);

    /// False if the simplex failed; bound() holds even then.
    bool solve(double cutoff);

    /// No plan of the node that meets the cuts costs less. It is computed from the dual values and the cuts themselves,
    /// so the simplex's rounding cannot make it too high. Infinite if no plan meets them.
    double bound() const { return bound_; }
    /// By variable.
    std::span<const double> point() const { return point_; }
    /// Those that the point exceeds by at most this share of what they ask.
    CutList tightCuts(double slack) const;
    /// Lowers the upper bounds that no plan within the cutoff can reach.
    void narrow(PlanBounds& bounds, double cutoff) const;

private:
    struct Row {
        std::shared_ptr<const Cut> cut; ///< Null for "what is built stays", which each node finds again.
        double least = 0;
    };

    void addSigned(const Cut& cut, std::shared_ptr<const Cut> kept);
    void addRow(Row row);
    bool addStageOrderRows();
    double dualValue(bool withCosts);

    const Problem& problem_;
    std::vector<double> variableCosts_;
    PlanBounds bounds_;
    DualSimplex simplex_;
    std::vector<int> columnOf_; ///< By variable; −1 if it is fixed. A column counts circuits above the lower bound.
    std::vector<int> variables_;
    std::vector<Row> rows_;
    std::vector<double> coefficients_;
    std::vector<double> reducedCosts_;
    std::vector<double> point_;
    double costScale_ = 1;
    double fixedCost_ = 0;
    double bound_ = 0;
};

} // namespace gridwright
