#pragma once

#include "engine/transmission/large/reference_network.h"
#include "engine/transmission/large/situation_limits.h"

namespace gridwright {

struct Surcharge {
    int slot = 0;
    double mw = 0;
};

/// The flows that one circuit of each candidate can have at each of its levels, whatever else a feasible plan builds.
/// They are far narrower than the ratings, and often tell the direction.
class FlowEnclosures {
public:
    /// The problem and the levels must outlive it. Until it is restarted, it gives only the limits.
    FlowEnclosures(const Problem& problem, const PlanLevels& levels);

    /// Forgets all ranges, and starts from the levels that are now left.
    void restart();
    /// Turns to the situation of the limits. The dispatch must cover all of its scenario that lose only circuits.
    void enter(SituationLimits& limits, const DispatchRange& dispatch);
    /// Its least flow passes its greatest if no feasible plan has the level.
    const FlowRange& range(const Candidate& candidate, int level) const {
        return ranges_[candidate.firstLevel + level];
    }

    /// Until the next situation is entered, the ranges need only hold for plans without this level.
    void ruleOut(const Candidate& candidate, int level) {
        ranges_[candidate.firstLevel + level] = {infinity, -infinity};
    }
    /// Narrows these candidates' ranges further.
    void narrow(const SituationLimits& limits, std::span<const int> candidates, int passes);

    /// After narrow(): a bound on weight · flow at one level, which holds with the surcharges of the plan's other
    /// levels. Those are put on levels that are less likely than this one. Infinite if there is none.
    double splitBound(const SituationLimits& limits, int candidate, int level, double weight,
                      const LevelChances& chances, std::vector<Surcharge>& surcharges);

    /// Roughly, the candidate's factor on itself when it has so many circuits.
    std::pair<double, int> ownFactor(int candidate) const;
    /// Roughly, the multiplications so far.
    std::int64_t work() const { return work_ + network_.work(); }

private:
    /// What a situation makes of one open candidate's flow in the middle network.
    struct Row {
        Interval flowMw;
        float share = 0; ///< Of the lost circuit's flow.
        float error = 0; ///< In any of its factors.
    };
    struct Enclosure {
        std::vector<Row> rows; ///< Empty if only the limits are known.
        std::vector<float> lostFactors;
        std::vector<FlowRange> ranges;
    };

    std::vector<Row> solveIntact(const DispatchRange& dispatch);
    bool takeOut(const Contingency& contingency, const DispatchRange& dispatch, Enclosure& enclosure);
    double factorOf(int row, int column) const {
        return factors_[row * stride_ + column] + present_->rows[row].share * present_->lostFactors[column];
    }
    int changeAt(const SituationLimits& limits, const Candidate& candidate, int level) const;
    Interval furtherFlowAt(const SituationLimits& limits, const Candidate& candidate, int level) const;
    Interval takeFlowOf(int row);
    void encloseFurtherFlow(const SituationLimits& limits, int row);

    const Problem& problem_;
    const PlanLevels& levels_;
    ReferenceNetwork network_;
    std::vector<int> middle_; ///< By project.
    std::vector<int> circuits_;
    std::vector<int> open_;  ///< The candidate of each row and column.
    std::vector<int> rowOf_; ///< By candidate; −1 for the others.
    int stride_ = 0;
    std::vector<float> factors_;
    std::map<int, std::vector<Row>> intactRows_;                    ///< By scenario.
    std::map<std::pair<int, std::optional<int>>, Enclosure> known_; ///< By scenario and outage.
    std::int64_t work_ = 0;

    // The situation at hand.
    const Enclosure* present_ = nullptr;
    std::vector<FlowRange> ranges_;
    std::vector<float> centresMw_; ///< Of what each row's further circuits carry.
    std::vector<float> radiiMw_;
    double grossMw_ = 0;
    std::vector<int> unbounded_; ///< The rows for which that has no bound.
};

} // namespace gridwright
