// States are the leaves of a tree with one level for each type, in merit order.
//
// Bands: each choice narrows the interval in which the total capacity must end, since a fuel with F MW needs a total
// between F / its greatest share and F / its least.
// Bounds: the weights are convex, so E[W(C)] ≥ W(E[C]) (Jensen), which needs no convolution. A branch is convolved only
// once a leaf below it has passed that test, and its neighbours then carry on from the same distribution.
#include "engine/generation/sweep.h"

#include "engine/model/random.h"

#include <algorithm>
#include <cmath>

namespace gridwright {
namespace {

double interpolate(const Weights& weights, double steps) {
    if (steps >= countOf(weights))
        return 0;
    const int below = static_cast<int>(steps);
    const double next = below + 1 < countOf(weights) ? weights[below + 1] : 0;
    return weights[below] + (steps - below) * (next - weights[below]);
}

/// Which counts can still end within the bands. Types that are not yet chosen stand at their least.
class BandTree {
public:
    struct Node {
        double totalMw = 0;
        double leastTotalMw = 0;
        double mostTotalMw = 0;
    };

    BandTree(const Costing& costing, int stage, const StateBox& box)
        : fuelMw_(costing.stage(stage).existingByFuelMw), levels_(costing.types()) {
        const StageCosting& limits = costing.stage(stage);
        root_ = {limits.existingMw, limits.leastMw, limits.mostMw};
        std::vector<double> fuelRoomMw(fuelMw_.size());
        double roomMw = 0;
        for (int rank = costing.types() - 1; rank >= 0; --rank) {
            const int type = costing.typeAtRank(rank);
            const int fuel = costing.fuel(type);
            const double unitMw = costing.unitMw(type);
            const int extras = box.most[type] - box.least[type];
            levels_[rank] = {
                fuel, extras, unitMw, roomMw, fuelRoomMw[fuel], costing.leastShare(fuel), costing.mostShare(fuel)};
            roomMw += extras * unitMw;
            fuelRoomMw[fuel] += extras * unitMw;
            root_.totalMw += box.least[type] * unitMw;
            fuelMw_[fuel] += box.least[type] * unitMw;
        }
        for (int fuel = 0; fuel < countOf(fuelMw_); ++fuel)
            narrow(root_, fuelMw_[fuel], fuelRoomMw[fuel], costing.leastShare(fuel), costing.mostShare(fuel));
    }

    const Node& root() const { return root_; }

    /// Calls visit(units beyond the least, child) for each choice at this rank, until it returns false.
    template <class Visit>
    void forEachChild(int rank, const Node& parent, Visit visit) {
        const Level& level = levels_[rank];
        const double fuelBeforeMw = fuelMw_[level.fuel];
        const double lackingMw = parent.leastTotalMw - parent.totalMw - level.roomMw;
        for (int extra = static_cast<int>(std::clamp(lackingMw / level.unitMw, 0.0, level.extras + 1.0));
             extra <= level.extras; ++extra) {
            Node child = parent;
            child.totalMw += extra * level.unitMw;
            fuelMw_[level.fuel] = fuelBeforeMw + extra * level.unitMw;
            narrow(child, fuelMw_[level.fuel], level.fuelRoomMw, level.leastShare, level.mostShare);
            const double neededMw = std::max(child.totalMw, child.leastTotalMw);
            if (neededMw > parent.mostTotalMw)
                break;
            if (neededMw <= std::min(child.mostTotalMw, child.totalMw + level.roomMw) && !visit(extra, child))
                break;
        }
        fuelMw_[level.fuel] = fuelBeforeMw;
    }

private:
    struct Level {
        int fuel = 0;
        int extras = 0;
        double unitMw = 0;
        double roomMw = 0;     ///< What the later ranks can add,
        double fuelRoomMw = 0; ///< and how much of that has this fuel.
        double leastShare = 0;
        double mostShare = 0;
    };

    static void narrow(Node& node, double fuelMw, double fuelRoomMw, double leastShare, double mostShare) {
        if (fuelMw > mostShare * node.leastTotalMw)
            node.leastTotalMw = mostShare > 0 ? fuelMw / mostShare : infinity;
        if (fuelMw + fuelRoomMw < leastShare * node.mostTotalMw)
            node.mostTotalMw = (fuelMw + fuelRoomMw) / leastShare;
    }

    Node root_;
    std::vector<double> fuelMw_;
    std::vector<Level> levels_;
};

class Sweep {
public:
    Sweep(const Costing& costing, int stage, const StateBox& box, double ceiling, const StateVisitor& visit,
          const std::stop_token& stop)
        : costing_(costing), stage_(costing.stage(stage)), box_(box), visit_(visit), stop_(stop), ceiling_(ceiling),
          last_(costing.types() - 1), tree_(costing, stage, box), state_(box.least), branches_(costing.types()) {}

    SweepTally run() && {
        double floor = stage_.baseCost - stage_.mostCredit;
        double rentPerMw = infinity;
        for (int rank = last_; rank >= 0; --rank) {
            const int type = costing_.typeAtRank(rank);
            branches_[rank].laterRentPerMw = std::isinf(rentPerMw) ? 0 : rentPerMw;
            if (box_.most[type] > box_.least[type])
                rentPerMw = std::min(rentPerMw, stage_.rent[type] / costing_.unitMw(type));
            floor += box_.least[type] * stage_.rent[type];
        }
        descend(0, tree_.root(), floor, 0);
        return tally_;
    }

private:
    struct Branch {
        Availability availability;
        int loaded = -1; ///< How many units of its type `availability` holds; −1 if it is that of another parent.
        double cost = 0; ///< Exact, of the ranks up to this.
        double laterRentPerMw = 0;
    };

    struct LastWeights {
        Weights running;
        Weights lolp;
    };

    bool isTooDear(double cost) {
        tally_.metCeiling |= cost > ceiling_;
        return cost > ceiling_;
    }

    void descend(int rank, const BandTree::Node& parent, double floor, double meanSteps) {
        const int type = costing_.typeAtRank(rank);
        const Weights& convex = rank == last_ ? stage_.lastRunningConvex : stage_.running[rank];
        branches_[rank].loaded = -1;
        tree_.forEachChild(rank, parent, [&](int extra, const BandTree::Node& child) {
            const double withRent = floor + extra * stage_.rent[type];
            if (isTooDear(withRent) || stop_.stop_requested())
                return false;
            state_[type] = box_.least[type] + extra;
            const double mean = meanSteps + state_[type] * costing_.unit(type).meanSteps;
            const double withRunning = withRent + interpolate(convex, mean);
            const double lackingMw = std::max(child.leastTotalMw - child.totalMw, 0.0);
            if (isTooDear(withRunning + lackingMw * branches_[rank].laterRentPerMw))
                return true;
            if (rank == last_)
                costLeaf();
            else
                descend(rank + 1, child, withRunning, mean);
            return true;
        });
    }

    /// Convolves what the path to this rank still lacks.
    const Branch& convolvedTo(int rank) {
        if (rank < 0)
            return trunk_;
        Branch& branch = branches_[rank];
        const int type = costing_.typeAtRank(rank);
        if (branch.loaded == state_[type])
            return branch;
        const Branch& parent = convolvedTo(rank - 1);
        if (branch.loaded < 0) {
            branch.availability.copy(parent.availability);
            branch.loaded = 0;
        }
        for (; branch.loaded < state_[type]; ++branch.loaded)
            branch.availability.add(costing_.unit(type), stage_.length());
        branch.cost =
            parent.cost + state_[type] * stage_.rent[type] + branch.availability.expected(stage_.running[rank]);
        return branch;
    }

    /// The units of the last type are folded into the weights, once for each count.
    const LastWeights& lastWeights(int type) {
        const auto addUnit = [&](LastWeights& weights) {
            foldInto(weights.running, costing_.unit(type));
            foldInto(weights.lolp, costing_.unit(type));
        };
        if (lastWeights_.empty()) {
            lastWeights_.push_back({stage_.running[last_], stage_.lolp});
            for (int count = 0; count < box_.least[type]; ++count)
                addUnit(lastWeights_.back());
        }
        while (countOf(lastWeights_) <= state_[type] - box_.least[type])
            addUnit(lastWeights_.emplace_back(LastWeights(lastWeights_.back())));
        return lastWeights_[state_[type] - box_.least[type]];
    }

    void costLeaf() {
        const int type = costing_.typeAtRank(last_);
        const Branch& parent = convolvedTo(last_ - 1);
        const LastWeights& weights = lastWeights(type);
        ++tally_.costed;
        const double cost = stage_.baseCost + parent.cost + state_[type] * stage_.rent[type] +
                            parent.availability.expected(weights.running);
        if (isTooDear(cost))
            return;
        const double lolp = parent.availability.expected(weights.lolp);
        tally_.leastLolp = std::min(tally_.leastLolp, lolp);
        if (lolp <= costing_.mostLolp())
            ceiling_ = visit_(state_, cost);
    }

    const Costing& costing_;
    const StageCosting& stage_;
    const StateBox& box_;
    const StateVisitor& visit_;
    const std::stop_token& stop_;
    double ceiling_;
    int last_;
    BandTree tree_;
    Counts state_;
    Branch trunk_;
    std::vector<Branch> branches_;
    std::vector<LastWeights> lastWeights_;
    SweepTally tally_;
};

/// Knuth's estimate of the widest level of a tree: the product of the numbers of children along a random path.
double widthAlongRandomPath(BandTree& tree, int rank, int ranks, const BandTree::Node& node, Random& random) {
    if (rank == ranks)
        return 1;
    int children = 0;
    tree.forEachChild(rank, node, [&](int, const BandTree::Node&) { return ++children > 0; });
    double width = 0;
    int skipped = random.below(children);
    tree.forEachChild(rank, node, [&](int, const BandTree::Node& child) {
        if (skipped-- > 0)
            return true;
        width = children * std::max(widthAlongRandomPath(tree, rank + 1, ranks, child, random), 1.0);
        return false;
    });
    return width;
}

} // namespace

StateBox everyState(const Costing& costing, int stage) {
    return {Counts(costing.types()), costing.stage(stage).mostBuilt};
}

SweepTally sweepStates(const Costing& costing, int stage, const StateBox& box, double ceiling,
                       const StateVisitor& visit, const std::stop_token& stop) {
    return Sweep(costing, stage, box, ceiling, visit, stop).run();
}

double estimateStates(const Costing& costing) {
    constexpr int paths = 400;
    Random random(1);
    double sum = 0;
    for (int stage = 0; stage < costing.stages(); ++stage) {
        BandTree tree(costing, stage, everyState(costing, stage));
        for (int path = 0; path < paths; ++path)
            sum += widthAlongRandomPath(tree, 0, costing.types(), tree.root(), random);
    }
    return sum / paths;
}

} // namespace gridwright
