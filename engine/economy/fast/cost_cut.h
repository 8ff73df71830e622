#pragma once

#include "engine/economy/fast/dispatched_hour.h"

namespace gridwright {

/// How often a project may have been built.
struct CountRange {
    int least = 0;
    int most = 0;

    bool isFixed() const { return least == most; }
    bool operator==(const CountRange&) const = default;
};

/// The projects of one stage whose counts are open, and where a cut keeps its terms for them.
class CutLayout {
public:
    struct Entry {
        int project = 0;
        CountRange range;
        int first = 0; ///< The term of its least count.
    };

    /// By project.
    explicit CutLayout(std::span<const CountRange> ranges);

    std::span<const Entry> entries() const { return entries_; }
    int termCount() const { return termCount_; }

private:
    std::vector<Entry> entries_;
    int termCount_ = 0;
};

/// For every plan within the layout's ranges, some hours cost at least the constant plus a term for each project's
/// count. The terms are never positive, and are concave in the count.
struct CostCut {
    std::shared_ptr<const CutLayout> layout;
    double constant = 0;
    std::vector<float> terms;

    double termOf(const CutLayout::Entry& entry, int count) const {
        return terms[entry.first + count - entry.range.least];
    }
};

/// Adds up the cuts of single hours.
class CutBuilder {
public:
    explicit CutBuilder(const Economy& economy)
        : economy_(&economy), hasNegativeReactance_(economy.problem().grid().hasNegativeReactance()) {}

    void start(std::shared_ptr<const CutLayout> layout);
    /// The limits were set up with mixes that span the layout's ranges, and the hour is not undecided. With stores,
    /// only whole periods make a cut.
    void add(const DispatchedHour& hour, const NetworkLimits& limits, double weight);
    /// Such as what an undecided hour costs at least.
    void addConstant(double cost) { constant_ += cost; }
    CostCut finish() const;

    /// By entry: what one more unit would save if nothing else changed. It guides a search, and bounds nothing.
    std::span<const double> worths() const { return worths_; }

private:
    /// What the terms of one situation are made from.
    struct Pricing {
        const NetworkLimits& limits;
        Situation situation;
        std::span<const double> circuitFlowsMw;
        double weight = 0;
    };

    void addUnits(const DispatchedHour& hour, const DispatchSetup& setup, double weight);
    void addSituation(std::span<const DispatchedHour::Binding> bindings, const Pricing& pricing);
    void addCorridor(int place, int corridor, const Pricing& pricing);
    void addUprating(int place, int corridor, const Pricing& pricing);
    double gapAcross(int corridor) const;
    int lostIn(int corridor, const Situation& situation) const;

    const Economy* economy_;
    bool hasNegativeReactance_;
    std::shared_ptr<const CutLayout> layout_;
    double constant_ = 0;
    double magnitude_ = 0; ///< Of all that went into the constant, for its rounding.
    std::vector<double> terms_;
    std::vector<double> worths_;
    std::vector<double> prices_;
    std::vector<double> multipliers_; ///< By corridor; all 0 between situations.
};

} // namespace gridwright
