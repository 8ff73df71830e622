#pragma once

#include "engine/transmission/exact/subproblem.h"

#include <array>

namespace gridwright {

/// How a node came from its parent.
struct Split {
    int variable = -1;
    bool up = false;
    double distance = 0;   ///< From the parent's fractional plan.
    bool observed = false; ///< Its gain is already among the pseudo-costs.
};

/// An open part of the search tree.
struct Node {
    PlanBounds bounds;
    double bound = 0;
    CutList cuts;
    Split split;
};

/// By how much splitting on each variable has raised the bound so far.
class PseudoCosts {
public:
    struct Observation {
        Split split;
        double gain = 0;
    };

    explicit PseudoCosts(const Problem& problem);

    void record(const Observation& observation);
    /// Whether the variable has been split on often enough for its estimates to be believed.
    bool knows(int variable) const;
    double estimate(const Split& split) const;

private:
    struct Mean {
        double sum = 0;
        double weight = 0;
        int count = 0;
    };

    std::vector<double> variableCosts_;
    std::vector<std::array<Mean, 2>> byVariable_;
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
    /// One child has at least `least` circuits in the variable, and the other fewer.
    struct Choice {
        int variable = 0;
        int least = 0;
        double value = 0; ///< In the fractional plan.
        double score = 0;
    };

    bool separate();
    Answer examine(const Plan& plan, int years);
    bool tighten(Node& node, int years, double cutoff);
    Plan roundedPlan(const PlanBounds& bounds) const;
    std::vector<Choice> rankChoices(const PlanBounds& bounds, const PseudoCosts& pseudoCosts) const;
    std::optional<Choice> splitOffExclusion(const PlanBounds& bounds, const Plan& excluded) const;
    void splitAtBest(const Node& node, int years, double cutoff, const PseudoCosts& pseudoCosts, Result& result);
    static std::vector<Node> childrenOf(const Node& node, const Choice& choice);

    Evaluator& evaluator_;
    const Problem& problem_;
    Master master_;
    std::vector<std::unique_ptr<Subproblem>> subproblems_;
};

} // namespace gridwright
