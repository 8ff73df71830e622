#pragma once

#include "engine/transmission/exact/subproblem.h"

#include <array>

namespace gridwright {

/// How a node came from its parent.
struct Split {
    int cell = -1;
    bool up = false;
    double distance = 0;   ///< From the parent's fractional plan.
    bool observed = false; ///< Its gain is already among the pseudo-costs.
};

/// An open part of the search tree.
struct Node {
    Box box;
    double bound = 0;
    CutList cuts;
    Split split;
};

/// By how much splitting on each cell has raised the bound so far.
class PseudoCosts {
public:
    struct Observation {
        Split split;
        double gain = 0;
    };

    explicit PseudoCosts(const Problem& problem);

    void record(const Observation& observation);
    /// Whether the cell has been split on often enough for its estimates to be believed.
    bool knows(int cell) const;
    double estimate(const Split& split) const;

private:
    struct Mean {
        double sum = 0;
        double weight = 0;
        int count = 0;
    };

    std::vector<double> cellCosts_;
    std::vector<std::array<Mean, 2>> byCell_;
    std::array<Mean, 2> overall_;
};

/// Bounds a node by cuts, and splits it. It keeps nothing from one node to the next but memory.
class Explorer {
public:
    struct Result {
        std::vector<Node> children;   ///< None if the node is settled; the one with more circuits comes last.
        std::optional<Plan> solution; ///< The cheapest plan of the node, if it was found.
        Plan rounded;                 ///< The fractional plan's nearest whole one, as a start for heuristics.
        double bound = 0;
        bool undecided = false; ///< The node is down to one plan, of which it is unknown whether it serves.
        std::vector<PseudoCosts::Observation> observations; ///< From splits that were tried.
    };

    explicit Explorer(Evaluator& evaluator);

    /// Only plans that cost at most `cutoff` and last `years` count. After a stop, the result means nothing.
    Result explore(Node node, int years, double cutoff, const PseudoCosts& pseudoCosts);

private:
    /// One child has at least `least` circuits in the cell, and the other fewer.
    struct Choice {
        int cell = 0;
        int least = 0;
        double value = 0; ///< In the fractional plan.
        double score = 0;
    };

    bool separate();
    Answer examine(const Plan& plan, int years);
    bool tighten(Node& node, int years, double cutoff);
    Plan roundedPlan(const Box& box) const;
    std::vector<Choice> rankChoices(const Box& box, const PseudoCosts& pseudoCosts) const;
    std::optional<Choice> splitOffExclusion(const Box& box, const Plan& excluded) const;
    void splitAtBest(const Node& node, int years, double cutoff, const PseudoCosts& pseudoCosts, Result& result);
    static std::vector<Node> childrenOf(const Node& node, const Choice& choice);

    Evaluator& evaluator_;
    const Problem& problem_;
    Master master_;
    std::vector<std::unique_ptr<Subproblem>> subproblems_;
};

} // namespace gridwright
