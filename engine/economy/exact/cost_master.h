#pragma once

#include "engine/economy/fast/cost_model.h"
#include "engine/lp/dual_simplex.h"
#include "engine/lp/sparse_lp.h"

namespace gridwright {

/// A cut on one part of the operating cost; see CostModel::partOf.
struct PartCut {
    int stage = 0;
    int part = 0;
    CostCut cut;
};

/// The LP that finds the fractional plan of a node whose charges and cuts add up to least. A variable is how often one
/// project has been built by one stage; they come stage by stage.
class CostMaster {
public:
    struct HeldCut {
        std::shared_ptr<const PartCut> cut;
        int idle = 0; ///< The solves since it last counted.
    };
    struct Answer {
        double bound = -infinity; ///< On every plan of the node. It holds whatever became of the simplex.
        std::vector<double> counts;
        std::vector<double> reducedCosts; ///< What the bound gains for each unit away from the variable's cheaper end.
    };

    explicit CostMaster(const CostModel& model) : model_(&model) {}

    /// Gives up once the bound reaches the cutoff. Keeps the cuts' idleness up to date.
    Answer solve(std::span<const CountRange> ranges, std::vector<HeldCut>& cuts, double cutoff);

private:
    struct Line {
        int cut = 0;
        int part = 0;
        double lower = 0;
        bool isInLp = false;
    };

    void addColumns(std::span<const CountRange> ranges);
    /// The terms are on the variables.
    void addRule(std::span<const CountRange> ranges, std::span<const Term> terms, double upper);
    void addRules(std::span<const CountRange> ranges);
    void addLine(const PartCut& own, int cut, std::span<const CountRange> ranges);
    void addToLp(int line);
    bool addViolated();

    const CostModel* model_;
    DualSimplex lp_;
    double scale_ = 1; ///< From the cost unit to the LP's.
    double fixedCost_ = 0;
    std::vector<int> columns_; ///< By variable; −1 for a fixed one.
    std::vector<double> costs_;
    int openCount_ = 0;
    std::vector<Line> lines_;
    std::vector<double> slopes_; ///< By line, and then by open variable.
    std::vector<int> rowLines_;  ///< By row; −1 for a rule.
    std::vector<double> row_;
};

} // namespace gridwright
